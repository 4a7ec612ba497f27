"""Makes the example that goes with a training window: frames, and how far each part is to follow them."""

from __future__ import annotations

import random

import numpy as np
from numpy.typing import ArrayLike

from train.corpus import Floats
from train.planner.native import (
    LEFT_PART,
    LEGS_PART,
    PARTS,
    PREFIX,
    RIGHT_PART,
    TRUNK_PART,
    WINDOW,
)

SKETCH_MASK = 0.75  # A sketch is rough, so the denoiser keeps a say.
GAIT_MASK = 0.75  # Of the legs, as the director plays a gait.
RAMP = 8  # Frames over which a mask rises.
TIMES = np.arange(1 - PREFIX, WINDOW - PREFIX + 1, dtype=np.float32)
UPPER = ((LEFT_PART,), (RIGHT_PART,), (LEFT_PART, RIGHT_PART), (LEFT_PART, RIGHT_PART), (1, 2, 3), (TRUNK_PART,))


def eased(share: ArrayLike) -> Floats:
    t = np.asarray(share, dtype=np.float32).clip(0, 1)
    return t * t * (3 - 2 * t)


def _rising(hidden: float) -> Floats:
    return eased((TIMES - np.float32(hidden)) / np.float32(RAMP))


def whole_mask(dice: random.Random, ahead: int) -> Floats:
    """[WINDOW, PARTS]. The first frames are mostly hidden, so that the network learns real ways into a motion."""
    hidden = dice.uniform(-4, 1) if dice.random() < 0.25 else dice.uniform(2, min(24, max(3, ahead - 6)))
    mask = np.repeat(_rising(hidden)[:, None], PARTS, 1)
    if dice.random() < 0.2:  # It ends within the plan, or is a single pose.
        mask *= 1 - _rising(hidden + RAMP + dice.choice((0, dice.uniform(0, 30))))[:, None]
    if dice.random() < 0.1:
        mask[:, dice.randrange(1, PARTS)] = 0
    return mask


def upper_mask(dice: random.Random) -> Floats:
    """Of the arms or the trunk alone."""
    mask = np.zeros((WINDOW, PARTS), dtype=np.float32)
    mask[:, dice.choice(UPPER)] = _rising(dice.choice((-20, -4, dice.uniform(0, 14))))[:, None]
    return mask


def bending_mask(dice: random.Random, ahead: int, joining: bool) -> Floats:
    """It mostly leaves the legs a say. It rises in the first frames where the body is `joining` the example."""
    legs = dice.choices((GAIT_MASK, dice.uniform(0.4, 0.92), 1), (0.45, 0.5, 0.05))[0]
    peaks = np.array([legs, *3 * [dice.choice((1, legs))]], dtype=np.float32)
    if dice.random() < 0.1:
        peaks[list(dice.choice(UPPER))] = 0
    hidden = dice.uniform(-4, min(14, ahead - RAMP)) if joining or dice.random() < 0.3 else -2 * RAMP
    mask = _rising(hidden) * (ahead >= TIMES)
    if dice.random() < 0.12:
        mask *= 1 - _rising(max(hidden, 0) + RAMP + dice.uniform(0, 30))
    return mask[:, None] * peaks


def recovery_mask(dice: random.Random, since: int) -> Floats:
    """The legs are the denoiser's own for a while after a shove that came `since` frames ago."""
    legs = dice.choices((GAIT_MASK, 1, 0), (0.4, 0.4, 0.2))[0]
    mask = np.full((WINDOW, PARTS), dice.choice((1, 1, 0.65, legs)), dtype=np.float32)
    mask[:, LEGS_PART] = legs * _rising(dice.uniform(10, 30) - since * dice.random())
    return mask


def gait_mask(speeds: Floats, full: float, joining: bool, legs: float, least: float) -> Floats:
    """The legs follow a gait only while the body is under way, so first and last steps are the denoiser's own.

    Their mask is `legs` from `full` m/s up. The upper body's is then 1, and never falls below the eased `least`.
    """
    wanted = (1.5 * speeds / full - 0.5).clip(0, 1)
    under_way = np.full(WINDOW, 0 if joining else wanted[PREFIX - 1], dtype=np.float32)
    for row in range(PREFIX, WINDOW):
        under_way[row] = min(max(wanted[row], under_way[row - 1] - 1 / RAMP), under_way[row - 1] + 1 / RAMP)
    levels = np.repeat(np.maximum(under_way, least)[:, None], PARTS, 1)
    levels[:, LEGS_PART] = under_way
    mask = eased(levels)
    mask[:, LEGS_PART] *= legs
    return mask


def paced_mask(dice: random.Random, speeds: Floats, ahead: int, joining: bool) -> Floats:
    """A gait's mask, with its settings drawn at random."""
    full = min(dice.uniform(0.45, 0.9), max(0.2, dice.uniform(0.8, 1.6) * float(speeds.max())))
    legs, least = dice.choice((GAIT_MASK, dice.uniform(0.4, 0.92))), dice.choice((0, 0.6, 0.6, 1))
    return gait_mask(speeds, full, joining or dice.random() < 0.15, legs, least) * (ahead >= TIMES)[:, None]
