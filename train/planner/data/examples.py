"""Makes the example that goes with a training window: frames, and how far each part is to follow them."""

from __future__ import annotations

import random

import numpy as np

from train.corpus import Floats
from train.planner.native import (
    LEFT_PART,
    PARTS,
    PREFIX,
    RIGHT_PART,
    TRUNK_PART,
    WINDOW,
)

SKETCH_MASK = 0.75  # A sketch is rough, so the denoiser keeps a say.
RAMP = 8  # Frames over which a mask rises.
TIMES = np.arange(1 - PREFIX, WINDOW - PREFIX + 1, dtype=np.float32)
UPPER = ((LEFT_PART,), (RIGHT_PART,), (LEFT_PART, RIGHT_PART), (LEFT_PART, RIGHT_PART), (1, 2, 3), (TRUNK_PART,))


def _rising(hidden: float) -> Floats:
    t = ((TIMES - hidden) / RAMP).clip(0, 1)
    rise: Floats = t * t * (3 - 2 * t)
    return rise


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
