"""One way of doing each rare gait and activity: its liveliest captured stretch that closes on itself, repeated.

The corpus has a few clips of each, all different. Shown them evenly, a small planner learns their mean, which is hardly
any motion at all.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from train.corpus import FPS, runs_of
from train.planner.data.library import Library, Piece, repeated
from train.planner.data.rules import GAITS, Found
from train.planner.native import CONTACTS, HEAD, PLAN, PREFIX, TURN_RATE

PASTIMES = (
    *("dance", "ballet", "boxing", "karate", "dribble", "sword", "swim"),
    *("look_around", "sweep", "wipe", "dig", "talk", "monkey", "chicken", "dinosaur"),
)
LOOPED = (*(name for name in GAITS if name not in ("drunk", "march", "skip", "tiptoe")), *PASTIMES)
SHORTEST, LONGEST = FPS, 7 * FPS // 2  # Frames of a loop.
LONGEST_SEARCH = 40 * FPS
LIVELIEST = 1.5  # Times the activity's median. Livelier stretches are mostly beyond the body.


class Loop(NamedTuple):
    merit: float
    first: int
    end: int


def _best_loop(lib: Library, first: int, end: int, usual: float, travels: bool) -> Loop:
    frames = lib.features[first:end, :CONTACTS]
    states = np.concatenate([frames[:-2], frames[2:]], 1)
    squares = np.square(states).sum(1)
    a, b = np.triu_indices(len(states), SHORTEST)
    a, b = a[b - a <= LONGEST], b[b - a <= LONGEST]
    gaps = np.sqrt((squares[a] + squares[b] - 2 * (states @ states.T)[a, b]).clip(0))

    def mean(signal: np.ndarray) -> np.ndarray:
        sums = np.concatenate([[0], np.cumsum(signal[first:end])])
        return (sums[b] - sums[a]) / (b - a)

    wandering = np.abs(mean(lib.turning)) + np.abs(mean(lib.sideways)) + (0 if travels else np.abs(mean(lib.forward)))
    merits = np.minimum(mean(lib.activity) / usual, LIVELIEST) - gaps / 4 - 2 * wandering + (b - a) / (4 * LONGEST)
    best = merits.argmax()
    return Loop(float(merits[best]), first + int(a[best]), first + int(b[best]))


def exemplar_pieces(lib: Library, found: Mapping[str, Found]) -> Iterator[Piece]:
    original = ~np.array([piece.mirrored for piece in lib.pieces])[lib.piece_of]
    for name in LOOPED:
        if name not in found:
            continue
        shown = np.zeros(len(lib.index), dtype=bool)
        shown[found[name].starts] = True
        shown &= original & (lib.height(HEAD) > 0.8)
        loops = [
            _best_loop(
                lib,
                first,
                min(end, first + LONGEST_SEARCH),
                float(np.median(lib.activity[shown])),
                name not in PASTIMES,
            )
            for first, end in runs_of(shown, SHORTEST + 8)
        ]
        if loops:
            _, first, end = max(loops)
            frames = repeated(lib.features, first, end, PREFIX + end - first + 2 * PLAN)
            frames[:, TURN_RATE] -= lib.features[first:end, TURN_RATE].mean()
            span = PREFIX + 2, PREFIX + 2 + end - first
            yield Piece(frames, lib.pieces[lib.piece_of[first]].title, action=name, starts=span, entries=span)
