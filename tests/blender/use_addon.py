"""Runs in Blender: installs the add-on's zip, uses it as a person would, and writes what came of it to seen.json.

The arguments are the zip, the program, and the names of the functions to run.
"""

import json
import os
import sys
import threading
import time
from pathlib import Path
from typing import Any

import bpy
from mathutils import Matrix, Vector

FAULTS = Path(__file__).parents[1] / "io/faults"
ODD_NAME = '--it\'s "$(touch x)" {0} %s 椅子'
Seen = dict[str, Any]


def new_scene(character: str | None = "textured.glb") -> Any:
    bpy.data.batch_remove([*bpy.data.objects, *bpy.data.actions])
    bpy.context.scene.property_unset("understudy")
    settings = bpy.context.scene.understudy
    if character:
        bpy.ops.import_scene.gltf(filepath=str(FAULTS / character))
        (settings.rig,) = (each for each in bpy.context.scene.objects if each.type == "ARMATURE")
        settings.rig.rotation_mode = "XYZ"
    return settings


def cuboid(name: str, centre: tuple[float, ...], size: tuple[float, ...], parent: Any = None) -> Any:
    bpy.ops.mesh.primitive_cube_add(size=1, location=centre)
    made = bpy.context.object
    made.name, made.scale, made.parent = name, size, parent
    return made


def chair(name: str, place: Matrix) -> Any:
    """Its seat is 0.46 high, and it faces its own +X."""
    whole = bpy.data.objects.new(name, None)
    bpy.context.scene.collection.objects.link(whole)
    cuboid("seat", (0, 0, 0.44), (0.46, 0.48, 0.04), whole)
    cuboid("back", (-0.245, 0, 0.7), (0.03, 0.48, 0.5), whole)
    for x in (-0.2, 0.2):
        for y in (-0.2, 0.2):
            cuboid("leg", (x, y, 0.21), (0.04, 0.04, 0.42), whole)
    whole.matrix_world = place
    return whole


def add_props(*objects: Any) -> None:
    for each in bpy.context.scene.objects:
        each.select_set(each in objects)
    bpy.ops.understudy.add_props()


def perform(sentence: str) -> list[str]:
    bpy.context.scene.understudy.sentence = sentence
    try:
        bpy.ops.understudy.perform("EXEC_DEFAULT", True)
    except RuntimeError as error:
        assert "Traceback" not in str(error), error
    return [notice.text for notice in bpy.context.scene.understudy.notices]


def bones_at(frame: float, *names: str) -> list[Vector]:
    bpy.context.scene.frame_set(int(frame))
    rig = bpy.context.scene.understudy.rig
    return [rig.matrix_world @ rig.pose.bones[name].head for name in names]


def last_frame() -> float:
    return bpy.context.scene.understudy.rig.animation_data.action.frame_range[1]


def sitting() -> Seen:
    """The rig is turned, off the origin and on an upper floor, and some of its bones use Euler angles."""
    settings = new_scene()
    rig = settings.rig
    rig.location, rig.rotation_euler.z = (4, -2, 3), 1
    rig.pose.bones["Hips"].rotation_mode = "ZXY"
    rig.pose.bones["LeftUpLeg"].rotation_mode = "AXIS_ANGLE"
    rig.keyframe_insert("color")
    rig.animation_data.action.name = "earlier"
    place = Matrix.Translation((5.5, -3, 3)) @ Matrix.Rotation(2.2, 4, "Z")
    add_props(chair(ODD_NAME, place), cuboid("Floor", (4, -2, 2.95), (12, 12, 0.1)))
    settings.start = 11
    objects = len(bpy.data.objects)
    settings.sentence = "sit on the chair"
    bpy.ops.ed.undo_push()
    seen: Seen = {"notices": perform("sit on the chair"), "action": rig.animation_data.action.name}
    seen["added"] = len(bpy.data.objects) - objects
    seen["kept"] = bpy.data.actions["earlier"].use_fake_user
    seen["first_frame"] = rig.animation_data.action.frame_range[0]
    seen["start"] = list(bones_at(11, "Hips")[0])
    names = ("LeftUpLeg", "RightUpLeg", "LeftLeg", "RightLeg", "LeftFoot", "RightFoot", "Head")
    seen["on_chair"] = dict(
        zip(names, (list(place.inverted() @ at) for at in bones_at(last_frame(), *names)), strict=True)
    )
    bpy.ops.ed.undo()
    seen["undone"] = [action.name for action in bpy.data.actions]
    seen["action_after_undo"] = bpy.context.scene.understudy.rig.animation_data.action.name
    return seen


def carrying() -> Seen:
    """The scene is in centimetres, and the crate has a parent."""
    settings = new_scene()
    scene = bpy.context.scene
    scene.unit_settings.scale_length = 0.01
    settings.rig.scale *= 100
    table = cuboid("Table", (150, -150, 35), (100, 70, 70))
    crate = cuboid("Crate.001", (-30, -120, 15), (40, 30, 30))
    crate.rotation_euler.z = 0.4
    bpy.context.view_layer.update()
    crate.parent, crate.matrix_parent_inverse = table, table.matrix_world.inverted()
    add_props(table)
    add_props(crate)
    seen: Seen = {"notices": perform("put the crate on the table"), "table_has_keys": bool(table.animation_data)}
    for name, frame in (("before", 1), ("after", last_frame())):
        scene.frame_set(int(frame))
        seen[name] = [*crate.matrix_world.translation, *crate.dimensions]
    settings.seconds = 1
    perform("wave")
    seen["after_another"] = list(crate.matrix_world.translation)
    scene.unit_settings.scale_length = 1
    return seen


def walking() -> Seen:
    """A small rig, at a film's rate."""
    settings = new_scene()
    scene = bpy.context.scene
    settings.rig.scale *= 0.4
    scene.render.fps, scene.render.fps_base = 24, 1.001
    scene.cursor.location = (0.8, -0.6, 0)
    seen: Seen = {"notices": perform("walk to the cursor")}
    seen["end"] = list(bones_at(last_frame(), "Hips")[0])
    settings.physics = False
    perform("wave for 5 seconds")
    seen["frames"] = last_frame()
    return seen


def controls() -> Seen:
    """Blender's own control rig, whose deforming bones are all constrained."""
    settings = new_scene(None)
    bpy.ops.preferences.addon_enable(module="rigify")
    bpy.ops.object.armature_basic_human_metarig_add()
    bpy.ops.pose.rigify_generate()
    rig = settings.rig = bpy.data.objects["rig"]

    def active() -> int:
        return sum(constraint.enabled for bone in rig.pose.bones for constraint in bone.constraints)

    seen: Seen = {"constraints": active()}
    settings.seconds, settings.physics = 3, False
    seen["notices"] = perform("walk forward")
    seen["end"] = [list(at) for at in bones_at(last_frame(), "DEF-spine", "DEF-foot.L", "DEF-hand.R", "DEF-spine.006")]
    bpy.ops.understudy.restore_constraints()
    seen["restored"] = active()
    return seen


def refusals() -> Seen:
    settings = new_scene()
    seen: Seen = {"empty": perform(" ")}
    add_props(cuboid(ODD_NAME, (0, 0, 1), (1, 1, 2)))
    seen["in_the_way"] = perform("wave")
    settings.props[0].object.location.x = 3
    seen["unknown"] = perform("walk to the piano")
    settings.rig.scale.x *= -1
    seen["mirrored"] = perform("wave")
    bpy.ops.object.armature_add()
    settings.rig = bpy.context.object
    seen["no_humanoid"] = perform("wave")
    preferences = bpy.context.preferences.addons["understudy_blender"].preferences
    program, preferences.program = preferences.program, "/no/such/program"
    seen["no_program"] = perform("wave")
    preferences.program = program
    seen["actions"] = len(bpy.data.actions)

    settings = new_scene()
    settings.seconds, settings.physics = 1, False
    seen["odd"] = perform(ODD_NAME)
    seen["odd_action"] = settings.rig.animation_data.action.name
    return seen


def waiting() -> Seen:
    """What the button's timer does; a Blender with no window has no timers."""
    from understudy_blender.job import Job

    settings = new_scene()
    settings.sentence, settings.seconds = "dance", 3000
    job = Job(bpy.context)
    seen: Seen = {"ready": False, "processor_seconds": 0}
    for _ in range(30):
        began = time.thread_time()
        seen["ready"] |= job.advance()
        seen["processor_seconds"] = max(seen["processor_seconds"], time.thread_time() - began)
        time.sleep(0.02)
    seen["threads"] = threading.active_count()
    job.close()
    seen["left"] = [path.name for path in Path.cwd().glob("understudy-*") if path.is_dir()]
    return seen


def main() -> None:
    archive, program, *names = sys.argv[1:]
    bpy.ops.preferences.addon_install(filepath=archive)
    bpy.ops.preferences.addon_enable(module="understudy_blender")
    bpy.context.preferences.addons["understudy_blender"].preferences.program = program
    seen = {name: globals()[name]() for name in names}
    seen["version"] = ".".join(map(str, sys.modules["understudy_blender"].bl_info["version"]))
    bpy.ops.preferences.addon_disable(module="understudy_blender")
    seen["removed"] = not hasattr(bpy.types.Scene, "understudy")
    Path("seen.json").write_text(json.dumps(seen))
    os._exit(0)  # The modules before 5.0 may crash or hang as Python ends.


main()
