"""Every training sentence with the actions that it asks for, and the reader fitted to them."""

from __future__ import annotations

import random
import string
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import torch

from train.planner.data.library import Indices
from train.planner.data.rules import Found
from train.planner.data.wordings import Action, expand, gist, held_out_gists
from train.planner.model.text import BODY_SLOTS, GESTURE_SLOTS, Reader, train_reader

NOT_MOTION = expand(
    "(what is/tell me/explain/who knows/I wonder about/write an essay on) "
    "(the capital of Peru/the price of oil/quantum physics/the weather tomorrow/the meaning of life/tax law/pi)"
) + expand("(the/a/my/some) (blue/old/quarterly/wooden/digital) (report/teapot/database/planet/invoice/theory/cheese)")


@dataclass
class Prompts:
    """Rows of sentences. Slot 0 stands for no action; `trust` is a row's weight in fitting the reader."""

    actions: Sequence[Action]
    effort: float = 1  # The share of each group of sentences that is kept.
    texts: list[str] = field(default_factory=list)
    labels: list[tuple[int, int, int]] = field(default_factory=list)  # Body slot, gesture slot, 1 for nonsense.
    trust: list[float] = field(default_factory=list)
    compound: list[int] = field(default_factory=list)  # Rows too involved to label. They get the reader's own guess.

    def __post_init__(self) -> None:
        self.held_out = held_out_gists()
        self.slots: dict[str, tuple[int, int]] = {}
        for gesture, room in ((False, BODY_SLOTS), (True, GESTURE_SLOTS)):
            names = [action.name for action in self.actions if action.gesture == gesture]
            if len(names) >= room:
                raise ValueError("the wordings name more actions than the reader has slots")
            self.slots |= {name: (0, slot) if gesture else (slot, 0) for slot, name in enumerate(names, 1)}

    def add(self, texts: Sequence[str], names: Sequence[str], trust: float, nonsense: bool = False) -> Indices:
        """The new rows, which share `trust` between them. A held-out wording gets no row."""
        kept = [text for text in texts if gist(text) not in self.held_out][:: round(1 / self.effort)]
        body, gesture = (sum(self.slots[name][group] for name in names) for group in (0, 1))
        self.texts += kept
        self.labels += [(body, gesture, int(nonsense))] * len(kept)
        self.trust += [trust / max(len(kept), 1)] * len(kept)
        return np.arange(len(self.texts) - len(kept), len(self.texts))

    def add_titles(self, titles: Sequence[str]) -> Indices:
        """A row for each, with the reader's own guess of its action."""
        rows = np.arange(len(self.texts), len(self.texts) + len(titles))
        self.texts += titles
        self.labels += [(0, 0, 0)] * len(titles)
        self.trust += [0] * len(titles)
        self.compound += rows.tolist()
        return rows

    def add_nonsense(self) -> None:
        rng = random.Random(0)
        alphabets = (string.ascii_lowercase, "asdfghjkl", "qwertyuiop", string.digits, string.punctuation, "zxcvbnm")

        def mash(letters: str) -> str:
            return " ".join("".join(rng.choices(letters, k=rng.randint(3, 9))) for _ in range(rng.randint(1, 4)))

        self.add([mash(rng.choice(alphabets[:1] * 3 + alphabets)) for _ in range(400)], [], 2, nonsense=True)
        self.add(NOT_MOTION, [], 1, nonsense=True)

    def fit_reader(self, embeddings: torch.Tensor, steps: int) -> Reader:
        return train_reader(embeddings, torch.tensor(self.labels), torch.tensor(self.trust), steps)


def caption_action(
    text: str, span: tuple[int, int], on_topic: Sequence[Action], found: Mapping[str, Found]
) -> tuple[str, Indices] | None:
    """The one action that a caption both speaks of and shows, with its windows."""
    particular = [action for action in on_topic if action.name != "walk"] or on_topic
    if len({action.topic for action in particular}) != 1:
        return None
    shown = []
    for action in particular:
        side = action.name.rpartition("_")[2]
        if action.name in found and (side not in ("left", "right") or side in text):
            starts = found[action.name].starts
            inside = starts[slice(*np.searchsorted(starts, span))]
            shown += [(action.name, inside)] if len(inside) >= 5 else []
    return shown[0] if len(shown) == 1 else None
