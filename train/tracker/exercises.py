"""Turns captured clips into exercises that a body on a flat floor can follow."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import understudy_gym as gym
from numpy.typing import NDArray

from train.corpus import FPS, JOINTS, Clip, Floats, runs_of
from train.planner.data.compose import floorwork, gaits
from train.planner.data.compose.floor import keyed_risings
from train.planner.data.compose.tasks import bed_passages
from train.planner.native import PREFIX, core
from train.tracker.prompts import practised_actions

PELVIS = JOINTS.index("pelvis")
HIPS = [JOINTS.index("left_hip"), JOINTS.index("right_hip")]
ANKLES = [JOINTS.index("left_ankle"), JOINTS.index("right_ankle")]
UPRIGHT_PELVIS = 0.62  # Metres.
SEAT_LEAD = 30  # Frames kept before sitting down and after standing up.
ACTION_WEIGHT = 2.0
RISINGS = 120
BEDS = 60
KEYED_WEIGHT = 3.0  # That of a clip of 6 seconds.
SEAT_INSET = 0.25  # Metres from a bed's edge back to the pelvis of one who sits on it.

Block = tuple[Floats, float, Floats]  # The underside's middle, the heading in radians, and the size.


@dataclass
class Exercise:
    root: Floats
    rotations: Floats
    weight: float
    blocks: list[Block] = field(default_factory=list)
    fps: float = FPS


def _widened(flags: NDArray[np.bool_], frames: int) -> NDArray[np.bool_]:
    return np.convolve(flags, np.ones(2 * frames + 1))[frames:-frames] > 0


def _seated(joints: Floats, centres: Floats, clearances: Floats) -> list[tuple[int, int]]:
    """Where the body rests with its weight behind its feet and nothing else on the floor: on an unrecorded seat."""
    across = joints[:, HIPS[0]] - joints[:, HIPS[1]]
    forward = np.stack([-across[:, 2], 0 * across[:, 1], across[:, 0]], 1)
    forward /= np.linalg.norm(forward, axis=1, keepdims=True) + 1e-6
    behind = ((joints[:, ANKLES] - centres[:, None]) * forward[:, None]).sum(-1).min(1) > 0.06
    dangling = clearances[:, ANKLES].min(1) > 0.08
    still = np.linalg.norm(np.gradient(joints[:, PELVIS], axis=0), axis=1) * FPS < 0.2
    aloft = np.delete(clearances, [*ANKLES, JOINTS.index("left_foot"), JOINTS.index("right_foot")], 1).min(1) > 0.08
    return runs_of((behind | dangling) & still & aloft & (joints[:, PELVIS, 1] < 0.92), FPS // 2)


def _seat_under(joints: Floats, clearances: Floats) -> Block:
    across = (joints[:, HIPS[0]] - joints[:, HIPS[1]]).mean(0)
    heading = float(np.arctan2(-across[2], across[0]))
    x, _, z = np.median(joints[:, PELVIS], 0)
    position = np.array([x - 0.1 * np.sin(heading), 0, z - 0.1 * np.cos(heading)], dtype=np.float32)
    return position, heading, np.array([0.6, np.median(clearances[:, PELVIS]), 0.42], dtype=np.float32)


def exercises_of(clips: Sequence[Clip]) -> Iterator[Exercise]:
    """Long clips weigh less for each second, since they repeat themselves."""
    for clip in clips:
        joints, centres, clearances = gym.measure(clip.root, clip.rotations)
        # Swimming and hanging: unsupported for longer than a jump.
        barred = np.zeros(len(joints), dtype=bool)
        for first, last in runs_of(clearances.min(1) > 0.07, FPS * 3 // 4):
            barred[first:last] = True
        usable = np.zeros(len(joints), dtype=bool)
        for first, last in clip.sound_runs():
            usable[first:last] = True
        usable &= ~_widened(barred, FPS // 4)

        free = usable.copy()
        for first, last in _seated(joints, centres, clearances):
            start, end = max(0, first - SEAT_LEAD), last + SEAT_LEAD
            free[max(0, first - FPS // 2) : last + FPS // 2] = False
            if usable[start:end].all():
                seat = _seat_under(joints[first:last], clearances[first:last])
                yield Exercise(clip.root[start:end], clip.rotations[start:end], 2.0, [seat])
        for first, last in runs_of(free, FPS * 3 // 4):
            yield Exercise(clip.root[first:last], clip.rotations[first:last], ((last - first) / FPS) ** 0.6)


def action_exercises(clips: Sequence[Clip], assets: Path) -> Iterator[Exercise]:
    """The spans that the planner learns as named actions of the whole body, which is what users ask for."""
    by_name = {clip.name: clip for clip in clips}
    for action, draws in practised_actions(assets):
        clip = by_name.get(action.clip)
        span = slice(action.first, action.first + action.frames + FPS // 2)
        if clip is not None and len(clip.root[span]) > FPS * 3 // 4:
            yield Exercise(clip.root[span], clip.rotations[span], ACTION_WEIGHT * draws**0.5)


def keyed_exercises() -> Iterator[Exercise]:
    """The keyed gaits, floor exercises, and ways off the floor and onto and off a bed, that the planner learns from."""
    rng = random.Random(0)
    for features in keyed_risings(rng, RISINGS):
        root, rotations = core.decode(features[:-FPS])
        yield Exercise(root, rotations, KEYED_WEIGHT)
    for make, count in (*gaits.MAKERS, *floorwork.MAKERS):
        for _ in range(count):
            root, rotations = core.decode(make(rng)[0].features[:-FPS])
            yield Exercise(root, rotations, (4 if make is gaits.crawl else 2) * KEYED_WEIGHT)
    for _ in range(BEDS):
        (lying, _, rising, _), height = bed_passages(rng)
        # Decoding starts a motion at the origin, so the two are joined to share one bed.
        down = PREFIX + 3 * FPS
        features = np.concatenate([lying.features[:down], rising.features[PREFIX : PREFIX + 4 * FPS]])
        root, rotations = core.decode(features)
        middle = np.array([0, 0, SEAT_INSET - 0.5], dtype=np.float32)
        yield Exercise(root, rotations, 8 * KEYED_WEIGHT, [(middle, 0, np.array([2.4, height, 1], dtype=np.float32))])


def held_out_exercises(clips: Sequence[Clip]) -> Iterator[Exercise]:
    """Up to two stretches of five seconds from each sound, upright clip."""
    for clip in clips:
        if clip.off_floor or clip.flawed or len(clip.root) < 2 * FPS or clip.root[:, 1].min() < UPRIGHT_PELVIS:
            continue
        for first in range(0, max(1, len(clip.root) - 4 * FPS), 5 * FPS)[:2]:
            yield Exercise(clip.root[first : first + 5 * FPS], clip.rotations[first : first + 5 * FPS], 1.0)
