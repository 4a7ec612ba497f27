"""Training motion for what the corpus has too little of: keyed on a balanced puppet, or cut from captured motion.

None of it is played back. It is only more for the planner to learn from.
"""

from __future__ import annotations

import random
from collections.abc import Mapping
from dataclasses import replace

from train.planner.data.compose import (
    exemplars,
    exercises,
    floor,
    floorwork,
    gaits,
    gestures,
    legwork,
    pastimes,
    steps,
    tasks,
)
from train.planner.data.library import Library, Piece
from train.planner.data.rules import Found


def composed_pieces(lib: Library, found: Mapping[str, Found], variety: float = 1) -> list[Piece]:
    """`variety` scales how many variations of each motion are made."""
    rng = random.Random(0)
    pieces = [*floor.floor_pieces(lib, rng, variety)]
    kinds = gestures, exercises, legwork, pastimes, steps, tasks, gaits, floorwork
    for make, count in (maker for kind in kinds for maker in kind.MAKERS):
        for _ in range(max(1, round(count * variety))):
            pieces += make(rng)
    return [*(replace(piece, keyed=True) for piece in pieces), *exemplars.exemplar_pieces(lib, found)]
