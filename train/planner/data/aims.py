"""Chooses the targets that go with a training window, as the director would."""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from train.corpus import FPS, Floats
from train.planner.model.losses import POINTS, TARGET_JOINTS, Travel
from train.planner.native import HEAD, LEFT, PELVIS, PLAN, RIGHT, WRIST


class Aim(NamedTuple):
    frame: int
    joint: int
    axes: tuple[int, ...]  # Empty for a heading alone.
    heading: bool


def choose_aims(style: str, keys: Sequence[tuple[int, int]], end: int, dice: random.Random) -> list[Aim]:
    """For a window of `end` planned frames, whose `keys` are the frames and joints that make natural targets."""
    key_frames = [frame for frame, _ in keys]
    some = dice.choice(key_frames) if key_frames and dice.random() < 0.6 else dice.randint(min(4, end), end)
    frames = dice.choice(([end], [some], [some, end], [some, end], [(end + 1) // 2, end]))
    turned = dice.random() < 0.8
    if style == "path":
        axes = () if dice.random() < 0.05 else (0, 2)
        return [Aim(frame, PELVIS, axes, turned or not axes) for frame in frames]
    if style in ("seat", "bed"):
        joints = (PELVIS, HEAD) if style == "bed" and dice.random() < 0.7 else (PELVIS,)
        return [Aim(frame, joint, (0, 1, 2), turned and joint == PELVIS) for frame in frames for joint in joints]
    held = [Aim(frame, PELVIS, (0, 2), turned) for frame in frames] if dice.random() < 0.5 else []
    if style == "hands":
        frames = sorted({*frames, *(dice.randint(1, end) for _ in range(dice.randint(0, 2)))})
        hands = [Aim(frame, WRIST + side, (0, 1, 2), False) for frame in frames for side in (LEFT, RIGHT)]
        return held if held and dice.random() < 0.3 else hands + held
    if style == "keys" and keys:
        keys = keys if dice.random() < 0.4 else keys[:1]
        return [Aim(frame, joint, (0, 1, 2), False) for frame, joint in keys] + held * (dice.random() < 0.5)
    chosen = dice.choices(TARGET_JOINTS, k=dice.randint(1, 3))
    return [Aim(dice.randint(1, end), joint, (0, 1, 2), dice.random() < 0.25) for joint in chosen]


def targets_of(aims: Sequence[Sequence[Aim]], travel: Travel) -> tuple[list[Floats], Floats, Floats]:
    """For each window: its table of targets, as the bindings take it, and ones at the points and headings aimed at."""
    points, headings = travel.points.numpy(), travel.heading.numpy()
    point_targets = np.zeros((len(aims), PLAN + 1, 3, len(POINTS)), dtype=np.float32)
    heading_targets = np.zeros((len(aims), PLAN + 1), dtype=np.float32)
    targets = []
    for sample, chosen in enumerate(aims):
        table = np.full((len(chosen), 6), np.nan, dtype=np.float32)
        for row, (frame, joint, axes, heading) in zip(table, chosen, strict=True):
            row[:2] = joint, frame / FPS
            for axis in axes:
                row[2 + axis] = points[sample, frame, axis, POINTS.index(joint)]
                point_targets[sample, frame, axis, POINTS.index(joint)] = 1
            if heading and abs(headings[sample, frame]) < np.pi:
                row[5] = headings[sample, frame]
                heading_targets[sample, frame] = 1
        targets.append(table)
    return targets, point_targets, heading_targets
