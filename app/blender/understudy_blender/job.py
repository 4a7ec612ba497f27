"""One performance: reads the scene, has the program perform, and writes the keys."""

import json
import re
import time
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import bpy
from mathutils import Matrix, Quaternion

from . import keys, room
from .program import Program, Refusal
from .skeleton import Y_UP, Skeleton

LEAST_MOVE = 0.01  # Metres or radians. A prop that only settles gets no keys.
PAUSE = 0.02  # Seconds between looks at the program, for a caller that waits.


class Job:
    """Holds names and copies, never Blender's data, which an undo or a deletion may free while the program runs."""

    def __init__(self, context: bpy.types.Context) -> None:
        scene = context.scene
        settings = scene.understudy
        if not settings.rig or settings.rig.name not in scene.objects:
            raise Refusal("Choose an armature of this scene")
        if not settings.sentence.strip():
            raise Refusal("Type what the actor should do")
        _check_keyable(settings.rig)
        self._scene, self._rig = scene.name, settings.rig.name
        self._sentence, self._start = settings.sentence, settings.start
        self._metres_per_unit = scene.unit_settings.scale_length
        self._bone_map = bpy.path.abspath(settings.bone_map)
        self._options = [
            f"--prompt={settings.sentence}",
            f"--seconds={settings.seconds:g}",
            f"--seed={settings.seed}",
            f"--fps={scene.render.fps / scene.render.fps_base:g}",
            *([] if settings.physics else ["--no-physics"]),
        ]
        with _at_frame(scene, self._start):
            self._skeleton = Skeleton(settings.rig, scene)
            self._things = room.things_of(context)
        self._props: list[dict[str, Any]] = []
        self._program = Program(bpy.path.abspath(context.preferences.addons[__package__].preferences.program))
        self._steps = self._perform()

    def advance(self) -> bool:
        """Returns at once, with whether the performance is ready."""
        try:
            return next(self._steps, True) is True
        except Refusal as refusal:
            raise Refusal(self._in_blenders_terms(str(refusal))) from refusal
        except OSError as error:
            raise Refusal(f"A temporary file could not be written: {error}") from error

    def wait(self) -> None:
        while not self.advance():
            time.sleep(PAUSE)

    def close(self) -> None:
        self._program.close()

    def _perform(self) -> Generator[None, None, None]:
        folder = self._program.folder
        self._skeleton.write(folder / "rig.glb", Y_UP)
        inspection = yield from self._program.run("inspect", "rig.glb", *self._corrections("--bones"))
        joints = json.loads(inspection)["bone_map"]
        self._pelvis = joints["pelvis"]
        self._stage = self._skeleton.stage_around(joints, self._metres_per_unit)
        self._skeleton.write(folder / "rig.glb", self._stage)
        for number, thing in enumerate(self._things):
            if prop := room.prop_of(thing, self._stage, folder / f"prop{number}.glb"):
                self._props.append(prop)
            yield
        (folder / "scene.json").write_text(json.dumps({"props": self._props}, ensure_ascii=False), "utf-8")
        files = ["scene.json", "--character=rig.glb", "--output=take.glb", "--report=report.json"]
        yield from self._program.run("perform", *files, *self._corrections("--character-bones"), *self._options)

    def _corrections(self, option: str) -> list[str]:
        return [f"{option}={self._bone_map}"] if self._bone_map else []

    def _in_blenders_terms(self, message: str) -> str:
        """The user has seen none of the files."""
        if found := re.match(r"scene\.json, line \d+, props\[(\d+)\][^:]*: (prop\d+\.glb: )?(.*)", message):
            name = f'"{self._props[int(found[1])]["name"]}"'
            return found[3] if name in found[3] else f"{name}: {found[3]}"
        return f'"{self._rig}"{message.removeprefix("rig.glb")}' if message.startswith("rig.glb") else message

    def apply(self) -> list[str]:
        """Makes the actions, and returns the notices."""
        scene, rig = bpy.data.scenes.get(self._scene), bpy.data.objects.get(self._rig)
        if (
            not scene
            or not rig
            or rig.type != "ARMATURE"
            or not set(self._skeleton.names) <= set(rig.pose.bones.keys())
        ):
            raise Refusal(f'"{self._rig}", its bones or its scene were renamed or deleted during the performance')
        _check_keyable(rig)
        report = json.loads((self._program.folder / "report.json").read_text("utf-8"))
        notices = [self._in_blenders_terms(notice) for notice in report["notices"]]
        for step in report["steps"]:
            if not step["ok"] and not any(step["reason"] in notice for notice in notices):
                notices.append(f'"{step["understood"]}" failed: {step["reason"]}')
        with _at_frame(scene, self._start):
            poses = self._skeleton.read_poses(self._program.folder / "take.glb", self._stage, report["frames"])
            action = keys.NewAction(rig, self._sentence, rig, self._start)
            keyed = keys.key_rig(action, rig, self._skeleton.names, self._pelvis, poses)
            if muted := keys.mute_constraints(rig, keyed):
                notices.append(f"{muted} bone constraints would override the keys, and were switched off")
            for thing in self._things:
                notices += self._key_prop(thing, report["props"].get(thing.name.strip(), []), rig)
        if rig.data.pose_position == "REST":
            notices.append(f'"{rig.name}" is shown in its rest position, so the action cannot be seen')
        scene.frame_end = max(scene.frame_end, self._start + report["frames"] - 1)
        return notices

    def _key_prop(self, thing: room.Thing, rows: Sequence[Sequence[float]], rig: bpy.types.Object) -> Iterator[str]:
        """`rows` are the report's. Yields notices."""
        places = [Matrix.LocRotScale(row[:3], Quaternion((row[6], *row[3:6])), None) for row in rows]
        moves = any(abs(now - first) > LEAST_MOVE for row in rows for now, first in zip(row, rows[0], strict=True))
        prop = bpy.data.objects.get(thing.name)
        earlier = prop and keys.action_of(prop)
        own = earlier and earlier.get(keys.PERFORMER) == rig.name
        if not moves:
            if own:
                keys.put_action_aside(prop)
            elif earlier:
                yield f'"{thing.name}" is animated, but the actor saw it standing as at frame {self._start}'
            return
        if not prop or not _is_keyable(prop):
            yield f'"{thing.name}" moved, but it cannot be given keys'
            return
        if earlier and not own:
            yield f'"{thing.name}" has a new action in place of "{earlier.name}", which is kept in the file'
        if prop.rigid_body and prop.rigid_body.type == "ACTIVE" and not prop.rigid_body.kinematic:
            prop.rigid_body.kinematic = True
            yield f'The rigid body of "{thing.name}" was set to Animated, so that it follows its keys'
        if any(constraint.enabled for constraint in prop.constraints):
            yield f'"{thing.name}" has constraints, which may override its keys'
        above = prop.parent.matrix_world @ prop.matrix_parent_inverse if prop.parent else Matrix()
        before, after = (self._stage @ above).inverted(), places[0].inverted() @ self._stage @ thing.world
        action = keys.NewAction(prop, f"{thing.name}: {self._sentence}", rig, self._start)
        action.key(prop, [_without_scale(before @ place @ after, prop) for place in places])


def _without_scale(basis: Matrix, prop: bpy.types.Object) -> Matrix:
    """A matrix alone does not say along which axis an object is mirrored."""
    return basis @ Matrix.Diagonal((*prop.scale, 1)).inverted_safe()


def _is_keyable(owner: bpy.types.Object) -> bool:
    return not owner.library and not (owner.animation_data and owner.animation_data.use_tweak_mode)


def _check_keyable(rig: bpy.types.Object) -> None:
    if not _is_keyable(rig):
        cause = "is linked; make a library override" if rig.library else "has a strip in Tweak Mode; leave that"
        raise Refusal(f'"{rig.name}" {cause} first')


@contextmanager
def _at_frame(scene: bpy.types.Scene, frame: int) -> Iterator[None]:
    shown = scene.frame_current
    scene.frame_set(frame)
    try:
        yield
    finally:
        scene.frame_set(shown)
