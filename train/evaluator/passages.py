"""Captioned stretches of capture, and motion as the evaluator reads it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from train.corpus import FPS, JOINTS, Clip, Floats
from train.planner.data.library import mirrored_text
from train.planner.native import HEIGHT, core

Motion = tuple[Floats, Floats]  # Root and rotations, at FPS.

SHORTEST, LONGEST = 2, 10  # Seconds, as in HumanML3D's protocol.
STRIDE = 2  # Frames for each row of signals.
SIGNALS = HEIGHT + 3 * len(JOINTS)


class Passage(NamedTuple):
    text: str
    motion: Motion

    @property
    def seconds(self) -> float:
        return len(self.motion[0]) / FPS

    def mirrored(self) -> Passage:
        return Passage(mirrored_text(self.text), core.mirror(self.motion))


def passages_of(clips: Sequence[Clip], titles: bool = False) -> Iterator[Passage]:
    """One for each of HumanML3D's captions. With `titles`, one more for the start of each titled clip."""
    for clip in clips:
        for caption in clip.captions:
            first = round(caption.start * FPS)
            frames = slice(first, min(round(caption.end * FPS), first + LONGEST * FPS))
            if (titles or caption.source == "humanml3d") and len(clip.root[frames]) >= SHORTEST * FPS:
                yield Passage(caption.text.lower(), (clip.root[frames], clip.rotations[frames]))


def signals_of(motion: Motion) -> Floats:
    """[rows, SIGNALS]: the root's speeds and turn rate, and the joints in the frame of the body's heading."""
    features = core.encode(motion, False)
    joints = core.local_positions(features)[:, : len(JOINTS)].reshape(len(features), -1)
    frames = np.concatenate([features[:, :HEIGHT], joints], 1)
    rows: Floats = frames[: len(frames) // STRIDE * STRIDE].reshape(-1, STRIDE, SIGNALS).mean(1)
    return rows
