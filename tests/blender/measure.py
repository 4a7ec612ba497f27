"""Run inside Blender: imports each file after `--` at default settings, and writes what it finds to FILE.json."""

import json
import sys
from pathlib import Path
from typing import Any

import bpy
import numpy
from io_anim_bvh import import_bvh

# As Debian 12 ships it, Blender 3.4 imports no glTF or BVH file at all: one importer uses a name that NumPy 1.24
# dropped, and the other a file mode that Python 3.11 dropped.
vars(numpy).setdefault("bool", bool)
import_bvh.open = lambda path, mode: Path(path).open(mode.replace("U", ""))  # noqa: SIM115


def load(path: Path) -> None:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    importers = {".bvh": bpy.ops.import_anim.bvh, ".glb": bpy.ops.import_scene.gltf, ".fbx": bpy.ops.import_scene.fbx}
    importers[path.suffix](filepath=str(path))


def joints(rig: Any) -> dict[str, list[float]]:
    return {bone.name: list(rig.matrix_world @ bone.head) for bone in rig.pose.bones}


def bounds(mesh: Any) -> list[list[float]]:
    posed = mesh.evaluated_get(bpy.context.evaluated_depsgraph_get())
    points = numpy.array([posed.matrix_world @ vertex.co for vertex in posed.data.vertices])
    return [points.min(axis=0).tolist(), points.max(axis=0).tolist()]


def measure() -> dict[str, Any]:
    scene = bpy.context.scene
    (rig,) = (thing for thing in scene.objects if thing.type == "ARMATURE")
    meshes = [thing for thing in scene.objects if thing.type == "MESH"]
    skins = [mesh for mesh in meshes if mesh.find_armature() == rig]
    props = [mesh for mesh in meshes if mesh not in skins]
    keys = sorted({point.co.x for curve in rig.animation_data.action.fcurves for point in curve.keyframe_points})
    found: dict[str, Any] = {"scene_fps": scene.render.fps / scene.render.fps_base, "keys": keys}

    def go_to(frame: float) -> None:
        scene.frame_set(int(frame), subframe=frame % 1)

    go_to(keys[-1])
    found["last_skin"] = [bounds(skin) for skin in skins]
    # Hidden skins are not deformed, which saves most of the time.
    for skin in skins:
        skin.hide_viewport = True
    found["at_keys"], found["between_keys"], found["props"] = [], [], {prop.name: [] for prop in props}
    for key, following in zip(keys, keys[1:] + keys[-1:], strict=True):
        go_to(key)
        found["at_keys"].append(joints(rig))
        for prop in props:
            found["props"][prop.name].append(list(prop.matrix_world.translation))
        go_to((key + following) / 2)
        found["between_keys"].append(joints(rig))

    rig.animation_data_clear()
    for bone in rig.pose.bones:
        bone.matrix_basis.identity()
    for skin in skins:
        skin.hide_viewport = False
    bpy.context.view_layer.update()
    found["rest"] = joints(rig)
    found["rest_skin"] = [bounds(skin) for skin in skins]
    return found


for name in sys.argv[sys.argv.index("--") + 1 :]:
    load(Path(name))
    Path(f"{name}.json").write_text(json.dumps(measure()))
