"""Moves a window in space or in time, so that it and the original can be each other's example."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from train.corpus import Floats, multiply, runs_of
from train.planner.data.examples import TIMES, eased
from train.planner.native import ANKLE, CONTACTS, HEIGHT, PELVIS, PREFIX, WINDOW, core

ROWS = np.arange(WINDOW, dtype=np.float32)
REACH_FRAMES = 14  # Over which a limb's offset comes and goes.


class Warp(NamedTuple):
    progress: Floats  # [WINDOW]: the share of the shift and the turn made by each frame; 0 in the prefix.
    shift: Floats  # Of the pelvis, metres. Its height counts only as far as the body is low.
    turn: float  # Radians.
    reaches: Sequence[tuple[int, int, Floats]]  # A planned frame, a wrist or an ankle, and its offset then.


def retimed(frames: Floats, ahead: Floats) -> Floats:
    """Each frame is replaced by the one so many frames `ahead` of it, as far as the window has those."""
    at = (ROWS + ahead).clip(0, WINDOW - 1)
    whole = np.minimum(at.astype(np.intp), WINDOW - 2)
    out: Floats = frames[whole] + (at - whole).astype(np.float32)[:, None] * (frames[whole + 1] - frames[whole])
    out[:, :HEIGHT] *= 1 + np.diff(ahead, prepend=ahead[0])[:, None]
    return out


def _turned(points: Floats, angles: Floats) -> Floats:
    cos, sin = np.cos(angles), np.sin(angles)
    return np.column_stack(
        [cos * points[:, 0] + sin * points[:, 2], points[:, 1], cos * points[:, 2] - sin * points[:, 0]]
    )


def _placed_at(planted: Floats) -> Floats:
    """For each frame, the one whose warp a foot takes. It is the same throughout a stance, so the foot stays still."""
    rows, times = [0, PREFIX - 1], [0.0, 0.0]
    for first, end in runs_of(planted > 0.5 * core.CONTACT_SCALE):
        if end > PREFIX:
            rows += [max(first, PREFIX), end - 1]
            times += 2 * [0 if first <= PREFIX else (first + end - 1) / 2]
    return np.interp(ROWS, [*rows, WINDOW], [*times, WINDOW - 1]).astype(np.float32)


def warped(frames: Floats, warp: Warp) -> Floats:
    """The pelvis takes another path, on which steps land elsewhere and planted feet stay."""
    root, rotations = core.decode(frames)
    points = core.positions((root, rotations))
    angles = warp.turn * warp.progress
    offsets = warp.progress[:, None] * warp.shift
    offsets[:, 1] *= (-frames[:, HEIGHT] / (0.4 * core.HEIGHT_SCALE)).clip(0, 1)
    path = root[0] + np.cumsum(_turned(np.diff(root, axis=0, prepend=root[:1]), angles), 0) + offsets
    yaws = np.zeros((WINDOW, 4), dtype=np.float32)
    yaws[:, 1], yaws[:, 3] = np.sin(angles / 2), np.cos(angles / 2)
    rotations[:, PELVIS] = multiply(yaws, rotations[:, PELVIS])

    goals = {}
    for side in (0, 1):
        at = np.rint(_placed_at(frames[:, CONTACTS + 2 * side : CONTACTS + 2 * side + 2].max(1))).astype(np.intp)
        goals[ANKLE + side] = path[at] + _turned(points[:, ANKLE + side] - root[at], angles[at])
        goals[ANKLE + side][:, 1] = points[:, ANKLE + side, 1]
    for frame, joint, offset in warp.reaches:
        if joint not in goals:
            goals[joint] = path + _turned(points[:, joint] - root, angles)
        bump = eased(1 - np.abs(TIMES - frame) / REACH_FRAMES) * eased(TIMES / min(frame, REACH_FRAMES))
        goals[joint] += bump[:, None] * offset
    motion = path, rotations
    for joint, goal in goals.items():
        motion = core.reach(motion, joint, goal)
    out: Floats = core.encode(motion, False)
    out[:PREFIX], out[:, CONTACTS:] = frames[:PREFIX], frames[:, CONTACTS:]
    return out
