"""Takes out the crouch that many captured subjects seem to have, which comes from how their skeletons were fitted."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from train.corpus import Clip, Floats
from train.planner.native import ANKLE, KNEE, core

LEG = 0.84  # Metres from hip to ankle.
STRAIGHT = np.radians(3)  # The bend of a knee that is as straight as people hold it.
MOST_EXCESS = np.radians(26)  # Past this the subject really crouches.
UPRIGHT = (0.7, 0.88)  # Heights of the pelvis between which the correction fades in, metres.


def _subject(clip: Clip) -> str:
    return clip.name.partition("_")[0]


def _straighter_knee(clip: Clip) -> Floats:
    upright = clip.rotations[clip.root[:, 1] > UPRIGHT[1]]
    bends: Floats = 2 * np.arccos(np.abs(upright[:, KNEE : KNEE + 2, 3]).clip(0, 1)).min(1)
    return bends


def _raised(clip: Clip, rise: float) -> Clip:
    ankles = core.positions((clip.root, clip.rotations))[:, ANKLE : ANKLE + 2]
    root = clip.root.copy()
    root[:, 1] += rise * np.interp(root[:, 1], UPRIGHT, (0, 1))
    motion = root, clip.rotations
    for side in (0, 1):
        motion = core.reach(motion, ANKLE + side, ankles[:, side])
    return replace(clip, root=motion[0], rotations=motion[1])


def straightened(clips: Sequence[Clip]) -> list[Clip]:
    """Each subject's pelvis is raised until the straighter knee's 5th percentile is straight. The feet stay."""
    bends = defaultdict(list)
    for clip in clips:
        bends[_subject(clip)].append(_straighter_knee(clip))
    rises = {}
    for subject, parts in bends.items():
        seen = np.concatenate(parts)
        least = min(np.quantile(seen, 0.05), MOST_EXCESS) if len(seen) else 0
        rises[subject] = LEG * (np.cos(STRAIGHT / 2) - np.cos(least / 2))
    return [_raised(clip, rises[_subject(clip)]) if rises[_subject(clip)] > 0.002 else clip for clip in clips]
