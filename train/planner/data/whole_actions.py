"""The vocabulary's whole actions: spans of the corpus, each with model-labelled wordings.

A line of actions/*.tsv holds a clip, a start and an end in seconds, a kind, a part, a support and wordings:

- The clip `puppet NAME` is a motion keyed in compose/, for what the corpus lacks.
- The kind is `once`, `loop`, or `hold` for one that goes into a pose and stays there.
- The part is what carries the meaning: `body`, `arms`, `left`, `right` or `head`.
- The support is `floor` or `seat`.
- Wordings are parted by `;`, and `(a/b)` gives alternatives. The first is the title, by which the network knows the
  action, so it is unique and changing it needs training. Actions that share another are its performances.
"""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from train.corpus import FPS, Clip, Floats
from train.planner.data.compose import exercises, floorwork, gaits, gestures, legwork, steps, tasks
from train.planner.data.library import Piece
from train.planner.data.wordings import expand, read_actions
from train.planner.native import PREFIX, core

FOLDER = Path(__file__).with_name("actions")
PUPPET = "puppet "
MARGIN = FPS  # Frames on each side of a span that help to find its contacts.
GENERAL_VERBS = ("walk", "run", "stand", "turn", "jump", "hop", "throw", "sit", "stretch", "reach", "wave", "push")


@dataclass(frozen=True)
class WholeAction:
    clip: str
    first: int
    frames: int  # After the first.
    kind: str
    part: str
    support: str
    wordings: tuple[str, ...]

    @property
    def title(self) -> str:
        return self.wordings[0]


def read_whole_actions() -> list[WholeAction]:
    actions: dict[str, WholeAction] = {}
    for path in sorted(FOLDER.glob("*.tsv")):
        for line in path.read_text().splitlines():
            clip, start, end, kind, part, support, phrases = line.split("\t")
            first = round(float(start) * FPS)
            wordings = tuple(dict.fromkeys(text for phrase in phrases.split(";") for text in expand(phrase)))
            if wordings[0] in actions:
                raise SystemExit(f"{path}: the title {wordings[0]!r} is given twice")
            actions[wordings[0]] = WholeAction(
                clip, first, round(float(end) * FPS) - first, kind, part, support, wordings
            )
    return list(actions.values())


def performances(actions: Sequence[WholeAction]) -> dict[str, tuple[str, list[int]]]:
    """For each wording, the one that it stands for if it comes from wordings/, and the actions that answer to it."""
    own = defaultdict(list)
    for index, action in enumerate(actions):
        for wording in action.wordings:
            own[wording].append(index)
    table = {wording: ("", indices) for wording, indices in own.items()}
    basics = {action.name: action for action in read_actions()}
    for line in (FOLDER / "basics.txt").read_text().splitlines()[1:]:
        name, wording = line.split(" = ")
        if wording not in own:  # A trial run has few of the actions.
            continue
        for phrase in (phrase.lstrip("=") for phrase in basics[name].phrases):
            # "Sprint for the bus" is no wording of a run where there are sprints.
            others = own.get(phrase.split()[0], own[wording])
            if phrase not in table and (set(others) & set(own[wording]) or phrase.split()[0] in GENERAL_VERBS):
                table[phrase] = wording, own[wording]
    return table


def _keyed_pieces() -> dict[str, Piece]:
    rng = random.Random(0)
    kinds = gestures, exercises, legwork, steps, gaits, tasks, floorwork
    return {piece.action: piece for kind in kinds for make, _ in kind.MAKERS for piece in make(rng)}


def frames_of(actions: Sequence[WholeAction], clips: Sequence[Clip]) -> list[Floats]:
    """Each action's features: a prefix that ends with its first frame, and then the rest."""
    by_name, keyed = {clip.name: clip for clip in clips}, _keyed_pieces()
    tracks = []
    for action in actions:
        if action.clip.startswith(PUPPET):
            features, first = keyed[action.clip.removeprefix(PUPPET)].features, action.first + PREFIX - 1
        elif clip := by_name.get(action.clip):
            span = slice(max(0, action.first - MARGIN), action.first + action.frames + MARGIN)
            features, first = core.encode((clip.root[span], clip.rotations[span]), True), action.first - span.start
        else:
            raise SystemExit(f"the corpus has no training clip {action.clip}, which {action.title!r} needs")
        tracks.append(features[(first + np.arange(1 - PREFIX, action.frames + 1)).clip(0, len(features) - 1)])
    return tracks
