"""Training motion for what the corpus has too little of: keyed on a balanced puppet, or cut from captured motion.

None of it is played back. It is only more for the planner to learn from.
"""

from __future__ import annotations

import random

from train.planner.compose import exercises, floor, gestures, steps, tasks
from train.planner.library import Library, Piece


def composed_pieces(lib: Library, variety: float = 1) -> list[Piece]:
    """`variety` scales how many variations of each motion are made."""
    rng = random.Random(0)
    pieces = list(floor.floor_pieces(lib, rng, variety))
    for make, count in (*gestures.MAKERS, *exercises.MAKERS, *steps.MAKERS, *tasks.MAKERS):
        for _ in range(max(1, round(count * variety))):
            pieces += make(rng)
    return pieces
