"""For Blender's Python module: imports each FILE, and writes where its things are twice a second to FILE.json."""

import json
import os
import sys
from pathlib import Path
from typing import Any

import bpy


def moment() -> dict[str, Any]:
    things = bpy.context.scene.objects
    found = {thing.name: list(thing.matrix_world.translation) for thing in things}
    for rig in (thing for thing in things if thing.type == "ARMATURE"):
        found |= {bone.name: list(rig.matrix_world @ bone.head) for bone in rig.pose.bones}
    return found | {"lens": things["dolly"].data.lens}


for name in sys.argv[1:]:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    (bpy.ops.import_scene.gltf if name.endswith(".glb") else bpy.ops.import_scene.fbx)(filepath=name)
    scene = bpy.context.scene
    first = min(action.frame_range[0] for action in bpy.data.actions)
    moments = []
    for half in range(4):
        scene.frame_set(round(first + half * scene.render.fps / 2))
        moments.append(moment())
    rigs = sorted(thing.name for thing in scene.objects if thing.type == "ARMATURE")
    Path(f"{name}.json").write_text(
        json.dumps({"rigs": rigs, "cup_bone": scene.objects["cup"].parent_bone, "moments": moments})
    )
# The module can hang or crash as Python shuts down.
os._exit(0)
