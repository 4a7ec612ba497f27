"""How often each lesson is shown."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from train.planner.dataset import Dataset
from train.planner.lessons import LOW, TASKS, Lesson, family

MOST_KEYED = 0.195  # Of all windows.
# Tasks plan from a prompt and targets alone, so these keep their shares. Other keyed actions come from examples.
NEEDED = {*TASKS, *LOW[:7], "reach", "kick", "high_kick", "low_kick", "punch", "push", "shuffle", "halt", "stand"}
NEEDED |= {"steer carry", "step", "turn", "stop"}
GROWING = ("steer", "halt", "walk", "run", "backward", "slow_walk", "fast_walk", "openings", "stop")
SPARE = 0.2  # What is left of the share of a keyed lesson that no task needs.


def keyed_share(dataset: Dataset, lesson: Lesson) -> float:
    """Of a lesson's windows, those in which the body or the arms were keyed on the puppet."""
    body, arms = (float(dataset.keyed[pool.starts].mean()) if pool else 0 for pool in (lesson.body, lesson.arms))
    return 1 - (1 - body) * (1 - arms)


def shares_of(dataset: Dataset, stressed: Collection[str]) -> NDArray[np.float64]:
    """They sum to one. The lessons on whole actions and on walking grow until the keyed share is within MOST_KEYED."""
    lessons = dataset.lessons
    if unknown := set(stressed) - {family(lesson.name) for lesson in lessons}:
        raise SystemExit(f"there is no lesson named {min(unknown)}")
    keyed = np.array([keyed_share(dataset, lesson) for lesson in lessons])
    shares = np.array([lesson.share * (2 if family(lesson.name) in stressed else 1) for lesson in lessons])
    spare = np.array([family(lesson.name) not in NEEDED for lesson in lessons]) & (keyed > 0.6)
    shares[spare] *= SPARE
    growing = np.array([lesson.name in GROWING or lesson.shown > 0.5 for lesson in lessons]) & (keyed < 0.1)
    while growing.any() and shares @ keyed > MOST_KEYED * shares.sum():
        shares[growing] *= 1.01
    return np.asarray(shares / shares.sum())
