"""Recorded performances: making, changing and exporting them."""

import json
import math
import os
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from understudy import _inputs, _native
from understudy._inputs import Floats, PathLike, SceneLike, Settings
from understudy._native import InputError

# Options that the command line takes beside those for its outputs, and that would do nothing in an export.
_NOT_FOR_EXPORT = {"prompt", "seconds", "seed", "set", "no_physics", "library", "strict", "quiet", "verbose", "help"}


class Take:
    """A performance, from `perform`, `load` or `Stage.take`. It never changes, so its arrays are read-only."""

    def __init__(self, take: _native.Take, notices: Iterable[str]) -> None:
        self._take = take
        self.notices = tuple(notices)
        """What was asked for and not done."""

    def __len__(self) -> int:
        return self._take.frames()

    def __repr__(self) -> str:
        return f"<Take of {len(self)} frames at {self.fps:g} a second>"

    @property
    def fps(self) -> float:
        return self._take.fps()

    @property
    def actors(self) -> tuple[str, ...]:
        """The cast. The arrays are the first actor's."""
        return tuple(self._take.scene.actors())

    def solo(self, actor: str) -> "Take":
        """The take with this actor alone in it, and all the props."""
        return Take(self._take.solo(self._take.scene.actor_named(actor)), self.notices)

    @cached_property
    def positions(self) -> Floats:
        """Frames x 22 x 3: each joint in world space."""
        return _frozen(self._take.positions())

    @cached_property
    def rotations(self) -> Floats:
        """Frames x 22 x 4: each joint's quaternion x, y, z, w in its parent's frame; the pelvis's in the world's."""
        return _frozen(self._take.rotations())

    @cached_property
    def props(self) -> dict[str, Floats]:
        """For each prop, frames x 7: the middle of its underside, then its quaternion. NaN while it does not exist."""
        return {name: _frozen(rows) for name, rows in self._take.props().items()}

    @cached_property
    def report(self) -> dict[str, Any]:
        """The command line's report: steps, notices, falls and assist."""
        return json.loads(self._take.report(self.notices))

    @property
    def ok(self) -> bool:
        """Whether no step failed. One that was cut short by the user has not."""
        steps = (step for actor in self.report.get("actors", [self.report]) for step in actor["steps"])
        return all(step["ok"] or step["reason"] == "interrupted" for step in steps)

    def redo(
        self,
        start: float = 0,
        end: float = math.inf,
        prompt: str | None = None,
        *,
        seconds: float | None = None,
        seed: int | None = None,
        actor: str | None = None,
        physics: bool = True,
        library: PathLike | None = None,
    ) -> "Take":
        """A take in which these seconds are performed again, with another action, length or draw if given."""
        start = _inputs.number("start", start, 0, math.inf)
        end = _inputs.number("end", end, start, math.inf)
        seconds = None if seconds is None else _inputs.length(seconds)
        _inputs.parameters_of(seed, None)  # Checks the seed.
        who = 0 if actor is None else self._take.scene.actor_named(actor)
        take = Take(*self._take.redo(_inputs.models_for(library), who, start, end, prompt, seconds, seed, physics))
        _inputs.tell(take.notices)
        return take

    def export(
        self,
        path: PathLike,
        *,
        start: float | None = None,
        end: float | None = None,
        **options: PathLike | float | bool | None,
    ) -> list[str]:
        """Writes the format that the ending names, and returns notices of what it could not carry.

        `options` are the command line's, with underscores: `preset="godot", character="hero.glb", root_motion=True`.
        `start` and `end` are its `--from` and `--to`.
        """
        words = [b"--output=" + _inputs.path_of(path)]
        for name, value in {"from": start, "to": end, **options}.items():
            if name in _NOT_FOR_EXPORT:
                raise InputError(f"{name} does not apply to an export")
            word = "--" + name.replace("_", "-")
            if value is True:
                words.append(_inputs.path_of(word))
            elif value is not None and value is not False:
                words.append(_inputs.path_of(f"{word}={os.fspath(value) if isinstance(value, os.PathLike) else value}"))
        notices = self._take.export(words, self.notices)
        _inputs.tell(notices)
        return notices


def perform(
    prompt: str = "",
    scene: SceneLike | None = None,
    *,
    seconds: float = 6,
    seed: int | None = None,
    parameters: Settings | None = None,
    physics: bool = True,
    library: PathLike | None = None,
) -> Take:
    """Performs a scene's script and then the prompt. A prompt with no goal is acted for `seconds`.

    `scene` is a scene file, or a dictionary of the same. A step that fails is no error: see `Take.ok`.
    """
    if scene is None and not prompt.strip():
        raise InputError("perform needs a prompt or a scene")
    given = _inputs.scene_of(scene, bool(prompt)), _inputs.parameters_of(seed, parameters)
    seconds = _inputs.length(seconds)
    take = Take(*_native.perform(_inputs.models_for(library), *given, prompt, seconds, physics))
    _inputs.tell(take.notices)
    return take


def load(path: PathLike, animation: str | int | None = None) -> Take:
    """Reads a take, or an animation of any rig at its own frame rate. `animation` is a name, or a number from 1."""
    take = Take(*_native.load(_inputs.path_of(path), "" if animation is None else str(animation)))
    _inputs.tell(take.notices)
    return take


def _frozen(array: Floats) -> Floats:
    array.flags.writeable = False
    return array
