"""How the simulated body departs from the motion that it tracks, so that training prefixes depart likewise.

Simulating every training window would cost more than learning from it. So a sample of windows is simulated once, and
each training prefix takes on the departure that was measured in the most similar pose. The same
windows, knocked over, give the heaps from which the planner learns to get up.
"""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from train.corpus import FPS, Floats
from train.planner.data.library import held
from train.planner.native import CONTACTS, HEAD, PELVIS, PREFIX, WINDOW, core, load_module

SETTLING = 14  # Frames after which the body no longer shows that it started exactly on the motion.
LOST = 0.2  # Metres of mean joint error; past this the body is doing something else, as when a seat is missing.
CANDIDATES = 400


@dataclass
class Departures:
    poses: Floats  # [count, CONTACTS]: the tracked motion's features at the end of each prefix.
    offsets: Floats  # [count, PREFIX, FEATURES]: the body's features less the motion's.

    def like(self, poses: Floats, rng: np.random.Generator) -> Floats:
        """For each pose, the offsets of the nearest among some that were simulated."""
        drawn = rng.integers(len(self.poses), size=CANDIDATES)
        known = self.poses[drawn]
        distances = np.square(known).sum(1) - 2 * poses[:, :CONTACTS] @ known.T
        offsets: Floats = self.offsets[drawn[distances.argmin(1)]]
        return offsets


def measure_departures(tracker_weights: Path, windows: Floats) -> Departures:
    """Has the tracker perform each of `windows`, [count, WINDOW, FEATURES]."""
    gym = load_module("understudy_gym")
    policy = gym.Policy.load(str(tracker_weights))
    poses, offsets = [], []
    for window in windows:
        root, rotations, errors = gym.simulate(policy, *core.decode(window), FPS, 1, np.zeros(3), np.inf)
        offset = core.encode((root, rotations), False) - window
        offset[:, CONTACTS:] = 0
        for end in range(SETTLING, WINDOW, PREFIX):
            if errors[:end].max() < LOST:
                poses.append(window[end - 1, :CONTACTS])
                offsets.append(offset[end - PREFIX : end])
    if not poses:
        raise SystemExit(f"{tracker_weights}: this tracker follows none of the training motion")
    return Departures(np.stack(poses), np.stack(offsets))


def measure_heaps(tracker_weights: Path, windows: Floats, rng: np.random.Generator) -> list[Floats]:
    """Prefixes of a body that lies nearly still after a blow in each of `windows`, limp or struggling."""
    gym = load_module("understudy_gym")
    policy = gym.Policy.load(str(tracker_weights))
    heaps = []
    for window in windows:
        way = rng.uniform(0, 2 * np.pi)
        blow = rng.uniform(100, 280) * np.array([np.sin(way), 0, np.cos(way)])
        wanted = core.decode(np.concatenate([window, held(window[-1], FPS)]))
        root, rotations, _ = gym.simulate(policy, *wanted, FPS, 0, blow, rng.choice((0.6, 0.9, 1.3)))
        features, joints = core.encode((root, rotations), False), core.positions((root, rotations))
        for end in range(FPS, len(root), 2 * PREFIX):
            speed = FPS * np.linalg.norm(root[end] - root[end - 1])
            if joints[end, PELVIS, 1] < 0.55 and joints[end, HEAD, 1] < 0.8 and speed < 0.6:
                heaps.append(features[end + 1 - PREFIX : end + 1])
    return heaps
