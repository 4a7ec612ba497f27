"""Recoveries that worked: the simulated body is shoved during a motion, and what it then does is the truth to plan."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from train.corpus import FPS, Floats
from train.planner.data.classes import WindowClass
from train.planner.data.dataset import Dataset
from train.planner.data.examples import eased
from train.planner.native import HEIGHT, LEGS_PART, PART_OF, PLAN, PREFIX, core, load_module

LEAD = 12  # Frames before the shove.
LATEST = 18  # Frames after it by which a window has begun.
FOLLOWING = LATEST + PLAN
SHOVES = (30, 125)  # N s.
LOWEST = -0.2  # Metres of the pelvis from where it stands. Lower motions may rest on something.
SETTLED = (34, 20)  # Frames after the shove at which the truth begins to give way to the motion, and how long it takes.


class Recovery(NamedTuple):
    row: int  # The prompt.
    wanted: Floats  # [LEAD + FOLLOWING + 1, FEATURES]; the shove comes at row LEAD.
    done: Floats  # The same with the root and the legs as simulated.

    def window(self, since: int) -> tuple[Floats, Floats]:
        """What was wanted and what was done, where now is `since` frames after the shove."""
        rows = slice(LEAD + since + 1 - PREFIX, LEAD + since + 1 + PLAN)
        return self.wanted[rows].copy(), self.done[rows].copy()


def _upright_stretches(
    dataset: Dataset, classes: Sequence[WindowClass], count: int, dice: random.Random
) -> Iterator[tuple[int, int, Floats]]:
    """The frame of the shove, the prompt's row and the frames, for those of `count` draws that are long enough."""
    for window_class in dice.choices(classes, [each.share for each in classes], k=count):
        index = dice.randrange(len(window_class.body.starts))
        start = int(window_class.body.starts[index])
        if start < LEAD or dataset.last[start - LEAD] < start + FOLLOWING:
            continue
        frames = dataset.features[start - LEAD : start + FOLLOWING + 1]
        if frames[:, HEIGHT].min() > LOWEST * core.HEIGHT_SCALE:
            row = window_class.rows[index] if window_class.paired else dice.choice(window_class.rows)
            yield start, int(row), frames


def simulate_recoveries(
    tracker_weights: Path, dataset: Dataset, classes: Sequence[WindowClass], count: int, dice: random.Random
) -> dict[int, Recovery]:
    """By the dataset's frame at which the shove comes. Only those are kept in which the body stayed up."""
    gym = load_module("understudy_gym")
    policy = gym.Policy.load(str(tracker_weights))
    since = np.arange(-LEAD, FOLLOWING + 1)
    simulated = (1 - eased((since - SETTLED[0]) / SETTLED[1]))[:, None] * (PART_OF == LEGS_PART)
    recoveries = {}
    for start, row, wanted in _upright_stretches(dataset, classes, count, dice):
        way = dice.uniform(0, 2 * np.pi)
        shove = dice.uniform(*SHOVES) * np.array([np.sin(way), 0, np.cos(way)])
        if done := gym.recover(policy, *core.decode(wanted), FPS, LEAD / FPS, shove, dice.getrandbits(32)):
            recoveries[start] = Recovery(row, wanted, wanted + simulated * (core.encode(done, False) - wanted))
    return recoveries
