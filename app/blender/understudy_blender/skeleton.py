"""An armature as the program's character, and the stage that lies around it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from mathutils import Matrix, Quaternion, Vector

from . import glb
from .program import Refusal

Y_UP = Matrix.Rotation(-math.pi / 2, 4, "X")
ACTOR_LEG = 0.82  # Metres from hip to ankle.
FITTING_LEGS = (0.95, 1.1)  # Times the actor's; within these the program leaves a character its size.
LIKELY_ANKLES = (0.02, 0.3)  # Leg lengths above the floor.
SKIN_POINTS = 6000  # For each mesh; enough to tell the size of feet, head and trunk.


def rigid(matrix: Matrix) -> Matrix:
    return Matrix.LocRotScale(matrix.translation, matrix.to_quaternion(), None)


def moved(matrix: Matrix, points: np.ndarray) -> np.ndarray:
    array = np.array(matrix)
    return points @ array[:3, :3].T + array[:3, 3]


class Skeleton:
    """A copy of an armature at rest, in the world, which stays sound whatever the user does meanwhile."""

    def __init__(self, rig: bpy.types.Object, scene: bpy.types.Scene) -> None:
        self.world = rig.matrix_world.copy()
        scales = np.linalg.svd(np.array(self.world.to_3x3()), compute_uv=False)
        if self.world.determinant() <= 0 or scales[0] > 1.01 * scales[2]:
            raise Refusal(f'"{rig.name}" is mirrored or scaled unevenly; apply its scale first')
        bones = _performing_bones(rig)
        if not bones:
            raise Refusal(f'"{rig.name}" has no bones')
        self.names = [bone.name for bone in bones]
        numbers = {name: number for number, name in enumerate(self.names)}
        self._parents = [
            next((numbers[above.name] for above in bone.parent_recursive if above.name in numbers), None)
            for bone in bones
        ]
        self._rests = [self.world @ bone.matrix_local for bone in bones]
        self._tails = [self.world @ bone.tail_local for bone in bones]
        self._skin = list(_skin_points(rig, scene, numbers))

    def stage_around(self, joints: Mapping[str, str], metres_per_unit: float) -> Matrix:
        """From the world to a stage on which the rig stands at the origin, faces +Z and is of the actor's size."""
        at = {
            joint: self._rests[self.names.index(bone)].translation
            for joint, bone in joints.items()
            if bone in self.names
        }
        leg = (at["left_hip"] - at["left_knee"]).length + (at["left_knee"] - at["left_ankle"]).length
        hips = (at["left_hip"] + at["right_hip"]) / 2
        if hips.z - at["left_ankle"].z < leg / 2:
            raise Refusal("The armature's rest pose does not stand upright in the scene")
        floor = self.world.translation.z
        if not LIKELY_ANKLES[0] < (at["left_ankle"].z - floor) / leg < LIKELY_ANKLES[1]:
            toe = self.names.index(joints["left_foot" if "left_foot" in at else "left_ankle"])
            lows = [point.z for point, _ in self._skin] or [self._rests[toe].translation.z, self._tails[toe].z]
            floor = min(lows)
        fits = FITTING_LEGS[0] < leg * metres_per_unit / ACTOR_LEG < FITTING_LEGS[1]
        left = at["left_hip"] - at["right_hip"]
        return (
            Matrix.Scale(metres_per_unit if fits else ACTOR_LEG / leg, 4)
            @ Y_UP
            @ Matrix.Rotation(-math.atan2(left.y, left.x), 4, "Z")
            @ Matrix.Translation((-hips.x, -hips.y, -floor))
        )

    def write(self, path: Path, stage: Matrix) -> None:
        nodes: list[dict[str, Any]] = []
        for name, parent, local in zip(self.names, self._parents, self._locals(stage), strict=True):
            w, x, y, z = local.to_quaternion()
            if parent is not None:
                nodes[parent].setdefault("children", []).append(len(nodes))
            nodes.append({"name": name, "translation": list(local.translation), "rotation": [x, y, z, w]})
        file = glb.Writer()
        unbinds = np.array([rigid(stage @ rest).inverted().transposed() for rest in self._rests])
        file.document["skins"] = [
            {"joints": list(range(len(nodes))), "inverseBindMatrices": file.add(unbinds, "float32", "MAT4")}
        ]
        # Only the corners matter, so any three points make a triangle.
        if skin := self._skin[: len(self._skin) // 3 * 3]:
            attributes = {
                "POSITION": file.add(moved(stage, np.array([point for point, _ in skin])), "float32", "VEC3"),
                "JOINTS_0": file.add(np.array([(bone, 0, 0, 0) for _, bone in skin]), "uint16", "VEC4"),
                "WEIGHTS_0": file.add(np.tile((1, 0, 0, 0), len(skin)), "float32", "VEC4"),
            }
            file.document["meshes"] = [{"primitives": [{"attributes": attributes}]}]
            nodes.append({"mesh": 0, "skin": 0})
        file.write(path, nodes)

    def read_poses(self, path: Path, stage: Matrix, frames: int) -> Iterator[dict[str, Matrix]]:
        """For each frame of the program's clip, each bone's matrix in the armature's space."""
        curves = glb.read_curves(path)
        rests = [rest.decompose() for rest in self._locals(stage)]
        back = (stage @ self.world).inverted()
        for frame in range(frames):
            worlds: list[Matrix] = []
            for bone, (parent, (place, turn, _)) in enumerate(zip(self._parents, rests, strict=True)):
                if (rows := curves.get((bone, "translation"))) is not None:
                    place = Vector(rows[min(frame, len(rows) - 1)])
                if (rows := curves.get((bone, "rotation"))) is not None:
                    x, y, z, w = rows[min(frame, len(rows) - 1)]
                    turn = Quaternion((w, x, y, z))
                local = Matrix.LocRotScale(place, turn, None)
                worlds.append(local if parent is None else worlds[parent] @ local)
            yield {name: rigid(back @ world) for name, world in zip(self.names, worlds, strict=True)}

    def _locals(self, stage: Matrix) -> list[Matrix]:
        worlds = [rigid(stage @ rest) for rest in self._rests]
        return [
            world if parent is None else worlds[parent].inverted() @ world
            for world, parent in zip(worlds, self._parents, strict=True)
        ]


def _performing_bones(rig: bpy.types.Object) -> Sequence[bpy.types.Bone]:
    """Parents come first. Of a rig with controls, only the bones that deform are the body."""
    bones = sorted(rig.data.bones, key=lambda bone: len(bone.parent_recursive))
    deforming = [bone for bone in bones if bone.use_deform]
    return deforming if deforming and any(bone.constraints for bone in rig.pose.bones) else bones


def _skin_points(
    rig: bpy.types.Object, scene: bpy.types.Scene, numbers: Mapping[str, int]
) -> Iterator[tuple[Vector, int]]:
    """A sample of the rig's meshes at rest, each point with the bone that moves it most."""
    for body in scene.objects:
        if body.type != "MESH" or body.find_armature() != rig or not body.visible_get():
            continue
        bones = {group.index: numbers[group.name] for group in body.vertex_groups if group.name in numbers}
        vertices = body.data.vertices
        for index in range(0, len(vertices), len(vertices) // SKIN_POINTS + 1):
            shares = [(share.weight, bones[share.group]) for share in vertices[index].groups if share.group in bones]
            if shares:
                yield body.matrix_world @ vertices[index].co, max(shares)[1]
