"""Run with Blender's Python module: imports each FILE at default settings, and writes what it finds to FILE.json.

ORIGINAL+ACTION plays one FBX's action on another's rig. FILE=fbx has Blender save the file as from_blender.fbx.
"""

import json
import os
import sys
from pathlib import Path
from typing import Any

import bpy
import numpy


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


def describe(mesh: Any) -> dict[str, Any]:
    shapes = mesh.data.shape_keys.key_blocks[1:] if mesh.data.shape_keys else []
    nodes = [node for material in mesh.data.materials for node in material.node_tree.nodes]
    return {
        "vertices": len(mesh.data.vertices),
        "uvs": sorted(
            {(round(corner.uv.x, 3), round(corner.uv.y, 3)) for layer in mesh.data.uv_layers for corner in layer.data}
        ),
        "materials": [material.name for material in mesh.data.materials],
        "images": [list(node.image.size) for node in nodes if node.type == "TEX_IMAGE"],
        "morphs": [shape.name for shape in shapes],
    }


def measure() -> dict[str, Any]:
    scene = bpy.context.scene
    (rig,) = (thing for thing in scene.objects if thing.type == "ARMATURE")
    meshes = [thing for thing in scene.objects if thing.type == "MESH" and thing.visible_get()]
    skins = [mesh for mesh in meshes if mesh.find_armature() == rig]
    props = [mesh for mesh in meshes if mesh not in skins]
    (strip,) = rig.animation_data.action.layers[0].strips
    curves = strip.channelbag(rig.animation_data.action_slot).fcurves
    keys = sorted({point.co.x for curve in curves for point in curve.keyframe_points})
    found: dict[str, Any] = {"scene_fps": scene.render.fps / scene.render.fps_base, "keys": keys}
    found["skins"] = {skin.name: describe(skin) for skin in skins}
    found["top_bones"] = [bone.name for bone in rig.data.bones if bone.parent is None]
    found["cameras"] = {
        thing.name: [thing.data.angle, *thing.matrix_world.translation, *-thing.matrix_world.col[2].xyz.normalized()]
        for thing in scene.objects
        if thing.type == "CAMERA"
    }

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


def play_on(original: str, action: str) -> None:
    """Leaves the original's rig in the scene, with the other file's action."""
    load(Path(original))
    own = set(bpy.data.objects)
    bpy.ops.import_scene.fbx(filepath=action)
    (rig,) = (thing for thing in own if thing.type == "ARMATURE")
    (other,) = (thing for thing in set(bpy.data.objects) - own if thing.type == "ARMATURE")
    data = rig.animation_data_create()
    data.action, data.action_slot = other.animation_data.action, other.animation_data.action_slot
    bpy.data.objects.remove(other)


for name in sys.argv[1:]:
    if name.endswith("=fbx"):
        load(Path(name.removesuffix("=fbx")))
        bpy.ops.export_scene.fbx(filepath="from_blender.fbx", use_visible=True, path_mode="COPY", embed_textures=True)
        continue
    if "+" in name:
        play_on(*name.split("+"))
    else:
        load(Path(name))
    Path(f"{name}.json").write_text(json.dumps(measure()))
# The module can hang or crash as Python shuts down.
os._exit(0)
