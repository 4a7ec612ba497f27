"""Writes motion into new actions."""

import json
from collections.abc import Iterable, Mapping, Sequence

import bpy
import numpy as np
from mathutils import Euler, Matrix

MUTED = "understudy_muted"  # On a rig: the constraints that were switched off.
PERFORMER = "understudy_rig"  # On an action: the rig whose performance made it.
LINEAR = 1  # The number of that interpolation.
STILL = 1e-5  # A curve that varies by less gets one key.


class NewAction:
    """Becomes an object's active action. The one that it had is kept in the file."""

    def __init__(self, owner: bpy.types.Object, name: str, rig: bpy.types.Object, start: int) -> None:
        put_action_aside(owner)
        self._start = start
        action = bpy.data.actions.new(name)
        action[PERFORMER] = rig.name
        animation = owner.animation_data_create()
        animation.action = action
        animation.action_blend_type, animation.action_influence = "REPLACE", 1
        self._curves = action
        if bpy.app.version >= (4, 4):  # Curves moved into slots, and from 5.0 are only there.
            animation.action_slot = action.slots.new("OBJECT", owner.name)
            strip = action.layers.new("Layer").strips.new(type="KEYFRAME")
            self._curves = strip.channelbag(animation.action_slot, ensure=True)

    def key(self, target: bpy.types.Object | bpy.types.PoseBone, bases: Sequence[Matrix]) -> None:
        """One key a frame, in the target's own rotation mode."""
        group = self._curves.groups.new(target.name)
        channels = {"location": [basis.translation for basis in bases], **_rotations(target.rotation_mode, bases)}
        if isinstance(target, bpy.types.PoseBone):
            channels["scale"] = [(1, 1, 1)]
        for name, rows in channels.items():
            for index, values in enumerate(np.array(rows).T):
                curve = self._curves.fcurves.new(target.path_from_id(name), index=index)
                curve.group = group
                count = len(values) if np.ptp(values) > STILL else 1
                curve.keyframe_points.add(count)
                points = np.column_stack([self._start + np.arange(count), values[:count]])
                curve.keyframe_points.foreach_set("co", points.astype(np.float32).ravel())
                curve.keyframe_points.foreach_set("interpolation", [LINEAR] * count)
                curve.update()


def action_of(owner: bpy.types.Object) -> bpy.types.Action | None:
    return owner.animation_data.action if owner.animation_data else None


def put_action_aside(owner: bpy.types.Object) -> None:
    if action := action_of(owner):
        if not action.library:
            action.use_fake_user = True
        owner.animation_data.action = None


def _rotations(mode: str, bases: Sequence[Matrix]) -> dict[str, list[Sequence[float]]]:
    """Each is the nearest to the last of the ways to write it, so that nothing spins between keys."""
    turns = [basis.to_quaternion() for basis in bases]
    for before, turn in zip(turns, turns[1:], strict=False):
        if before.dot(turn) < 0:
            turn.negate()
    if mode == "QUATERNION":
        return {"rotation_quaternion": turns}
    if mode == "AXIS_ANGLE":
        return {"rotation_axis_angle": [(angle, *axis) for axis, angle in (turn.to_axis_angle() for turn in turns)]}
    angles = [Euler((0, 0, 0), mode)]
    for turn in turns:
        angles.append(turn.to_euler(mode, angles[-1]))
    return {"rotation_euler": angles[1:]}


def key_rig(
    action: NewAction, rig: bpy.types.Object, body: Sequence[str], pelvis: str, poses: Iterable[Mapping[str, Matrix]]
) -> list[str]:
    """`poses` place the bones of the `body` in the armature's space. Returns the names of all that got keys."""
    bones = rig.data.bones
    riders = _riders(bones, body, pelvis)
    needed = {above for name in (*body, *riders) for above in (bones[name], *bones[name].parent_recursive)}
    ordered = sorted(needed, key=lambda bone: (len(bone.parent_recursive), bone.name))
    bases: dict[str, list[Matrix]] = {bone.name: [] for bone in ordered}
    for pose in poses:
        placed = dict(pose) | {name: pose[mount] @ offset for name, (mount, offset) in riders.items()}
        for bone in ordered:
            above = {}
            if parent := bone.parent:
                above = {"parent_matrix": placed[parent.name], "parent_matrix_local": parent.matrix_local}
            basis = Matrix()
            if bone.name in placed:
                basis = bone.convert_local_to_pose(placed[bone.name], bone.matrix_local, invert=True, **above)
            if bone.use_connect:
                basis.translation = (0, 0, 0)
            placed[bone.name] = bone.convert_local_to_pose(basis, bone.matrix_local, **above)
            bases[bone.name].append(basis)
    for name, track in bases.items():
        action.key(rig.pose.bones[name], track)
    return list(bases)


def _riders(bones: Mapping[str, bpy.types.Bone], body: Sequence[str], pelvis: str) -> dict[str, tuple[str, Matrix]]:
    """Bones that must go with one of the body's, each with that bone and its place on it."""
    mounts = {}
    for name in body:
        for handle in (bones[name].bbone_custom_handle_end, bones[name].bbone_custom_handle_start):
            if handle and handle.name not in body:
                mounts[handle.name] = name
    bone = bones[pelvis]
    while bone.use_connect:  # It cannot leave its parent, which has to come along.
        bone = bone.parent
        mounts[bone.name] = pelvis
    return {
        name: (mount, bones[mount].matrix_local.inverted() @ bones[name].matrix_local) for name, mount in mounts.items()
    }


def mute_constraints(rig: bpy.types.Object, bones: Iterable[str]) -> int:
    """They would override the keys. Returns how many were on."""
    active = [(name, each) for name in bones for each in rig.pose.bones[name].constraints if each.enabled]
    for _, constraint in active:
        constraint.enabled = False
    if active:
        rig[MUTED] = json.dumps(json.loads(rig.get(MUTED, "[]")) + [(name, each.name) for name, each in active])
    return len(active)


def restore_constraints(rig: bpy.types.Object) -> None:
    for bone, name in json.loads(rig.pop(MUTED)):
        if bone in rig.pose.bones and name in rig.pose.bones[bone].constraints:
            rig.pose.bones[bone].constraints[name].enabled = True
