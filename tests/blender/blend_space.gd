# Run in Godot 3: plays set.glb through a blend space of each gait, halfway between each two neighbouring directions.
# Prints where the root and the soles go, as one line of JSON.
extends SceneTree

const FRAME = 1.0 / 30
const SOLE_POINTS = [Vector3(0, -0.07, -0.05), Vector3(0, -0.07, 0.13)]


func velocity_of(clip):
	var angle = deg2rad(clip.direction if clip.direction else 0)
	return clip.speed * Vector2(sin(angle), cos(angle))


func first_of(node, type):
	if node.is_class(type):
		return node
	for child in node.get_children():
		var found = first_of(child, type)
		if found:
			return found


func play(clips, velocity, seconds):
	var scene = load("res://set.glb").instance()
	root.add_child(scene)
	var player = first_of(scene, "AnimationPlayer")
	var skeleton = first_of(scene, "Skeleton")
	var space = AnimationNodeBlendSpace2D.new()
	space.min_space = Vector2(-9, -9)
	space.max_space = Vector2(9, 9)
	for clip in clips:
		var node = AnimationNodeAnimation.new()
		node.animation = clip.name + "-loop"
		space.add_blend_point(node, velocity_of(clip))
	var tree = AnimationTree.new()
	scene.add_child(tree)
	tree.tree_root = space
	tree.anim_player = tree.get_path_to(player)
	tree.root_motion_track = str(scene.get_path_to(skeleton)) + ":root"
	tree.process_mode = AnimationTree.ANIMATION_PROCESS_MANUAL
	tree.active = true
	tree.set("parameters/blend_position", velocity)
	tree.advance(0)
	var body = Transform()
	var frames = []
	for _frame in int(round(seconds / FRAME)):
		tree.advance(FRAME)
		body = body * tree.get_root_motion_transform()
		var places = [body.origin]
		for ankle in ["left_ankle", "right_ankle"]:
			for point in SOLE_POINTS:
				places.append((body * skeleton.get_bone_global_pose(skeleton.find_bone(ankle))).xform(point))
		var row = []
		for place in places:
			row.append([place.x, place.y, place.z])
		frames.append(row)
	scene.free()
	return {"velocity": [velocity.x, velocity.y], "frames": frames}


func _idle(_delta):
	quit()  # After this frame, even if the script fails.
	var file = File.new()
	file.open("res://set.gaits.json", File.READ)
	var sheet = parse_json(file.get_as_text())
	var seen = {}
	for gait in ["walk", "run"]:
		var ring = []
		for clip in sheet.clips:
			if clip.loops and clip.name.begins_with(gait):
				ring.append(clip)
		for i in ring.size():
			var next = ring[(i + 1) % ring.size()]
			var between = (velocity_of(ring[i]) + velocity_of(next)) / 2
			seen[ring[i].name + " " + next.name] = play([sheet.clips[0]] + ring, between, 3 * next.seconds)
	print("SEEN ", to_json(seen))
