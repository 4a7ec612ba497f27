"""How often each class is shown."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from train.planner.data.classes import LOW, TASKS, WindowClass, family
from train.planner.data.dataset import Dataset

MOST_KEYED = 0.195  # Of all windows.
# Tasks plan from a prompt and targets alone, so these keep their shares. Other keyed actions come from examples.
NEEDED = {*TASKS, *LOW[:7], "reach", "kick", "high_kick", "low_kick", "punch", "push", "shuffle", "halt", "stand"}
NEEDED |= {"steer carry", "step", "turn", "stop"}
GROWING = ("steer", "halt", "walk", "run", "backward", "slow_walk", "fast_walk", "openings", "stop")
SPARE = 0.2  # What is left of the share of a keyed class that no task needs.


def keyed_share(dataset: Dataset, window_class: WindowClass) -> float:
    """Of a class's windows, those in which the body or the arms were keyed on the puppet."""
    body, arms = (
        float(dataset.keyed[pool.starts].mean()) if pool else 0 for pool in (window_class.body, window_class.arms)
    )
    return 1 - (1 - body) * (1 - arms)


def shares_of(dataset: Dataset, stressed: Collection[str]) -> NDArray[np.float64]:
    """They sum to one. The classes on whole actions and on walking grow until the keyed share is within MOST_KEYED."""
    classes = dataset.classes
    if unknown := set(stressed) - {family(window_class.name) for window_class in classes}:
        raise SystemExit(f"there is no class named {min(unknown)}")
    keyed = np.array([keyed_share(dataset, window_class) for window_class in classes])
    shares = np.array(
        [window_class.share * (2 if family(window_class.name) in stressed else 1) for window_class in classes]
    )
    spare = np.array([family(window_class.name) not in NEEDED for window_class in classes]) & (keyed > 0.6)
    shares[spare] *= SPARE
    growing = np.array([window_class.name in GROWING or window_class.shown > 0.5 for window_class in classes]) & (
        keyed < 0.1
    )
    while growing.any() and shares @ keyed > MOST_KEYED * shares.sum():
        shares[growing] *= 1.01
    return np.asarray(shares / shares.sum())
