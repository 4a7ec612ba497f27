# Run in Godot 3: prints what it made of clips.glb, as one line of JSON.
extends SceneTree


func find(node, type, found):
	if node.is_class(type):
		found.append(node)
	for child in node.get_children():
		find(child, type, found)
	return found


func _init():
	var scene = load("res://clips.glb").instance()
	var player = find(scene, "AnimationPlayer", [])[0]
	var seen = {"clips": {}, "meshes": {}}
	for name in player.get_animation_list():
		var clip = player.get_animation(name)
		var travel = 0
		for track in clip.get_track_count():
			if str(clip.track_get_path(track)).ends_with(":root"):
				var last = clip.track_get_key_count(track) - 1
				travel = clip.track_get_key_value(track, last).location.z - clip.track_get_key_value(track, 0).location.z
		seen.clips[name] = {"seconds": clip.length, "loops": clip.loop, "travel": travel}
	for node in find(scene, "MeshInstance", []):
		var textured = node.mesh.surface_get_material(0).albedo_texture != null
		seen.meshes[node.name] = {"morphs": node.mesh.get_blend_shape_count(), "textured": textured}
	print("SEEN ", to_json(seen))
	quit()
