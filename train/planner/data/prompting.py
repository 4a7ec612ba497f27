"""Makes the prompt that goes with a training window, blurred as a wording that training never saw would be."""

from __future__ import annotations

import random
from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor

from train.corpus import FPS
from train.planner.data.classes import WindowClass
from train.planner.data.dataset import Dataset
from train.planner.data.library import Indices
from train.planner.data.motifs import STRIDE
from train.planner.model.text import BODY_SLOTS, EMBEDDING_GAIN, MOTIF_GAIN, TAG_GAIN, TAGS, WIDTH
from train.planner.native import core

NO_PROMPT = 0.1


class Prompter:
    def __init__(self, dataset: Dataset, rng: np.random.Generator, dice: random.Random) -> None:
        self.data, self.rng, self.dice = dataset, rng, dice
        once = (window_class for window_class in dataset.classes if window_class.once)
        self.lengths = {
            window_class.name: np.quantile(dataset.ages[window_class.body.starts], 0.98) / FPS for window_class in once
        }

    def _age(self, window_class: WindowClass, index: int, lived: float) -> float:
        """The prompt's age in seconds, or NaN for none. The body runs a little behind its plans, and so ages faster."""
        dice = self.dice
        if window_class.once:
            if np.isnan(lived):
                return self.lengths[window_class.name] + dice.expovariate(1 / 3)
            # An action that is overdue must be wound up, from whatever looks like its last part.
            overdue = lived > 0.45 * self.lengths[window_class.name] and dice.random() < 0.4
            return lived * dice.uniform(0.95, 1.15) + dice.gauss(0.03, 0.07) + overdue * dice.expovariate(1 / 2)
        if window_class.endless or dice.random() < 0.25:
            return np.nan
        if window_class.ages is not None and (np.isnan(lived) or dice.random() < 0.3):
            return float(window_class.ages[index]) * dice.uniform(0.8, 1.25)
        return lived if lived < 1 and dice.random() < 0.7 else dice.expovariate(1 / 4)

    def timing(self, window_class: WindowClass, index: int, lived: float, clock: float) -> list[float]:
        """For the class's `index`th window, whose action was entered `lived` seconds ago. NaN is for unknown."""
        age = self._age(window_class, index, lived)
        clock = self.dice.random() / core.PULSE_HERTZ if np.isnan(clock) else clock
        timing: list[float] = core.encode_timing(None if np.isnan(age) else age, clock)
        return timing

    def prompts(self, rows: Indices, timings: Sequence[list[float]], paired: Indices) -> Tensor:
        """`paired` has the start of each window that comes with a caption of its own, and -1 for the others."""
        rng, count = self.rng, len(rows)
        slots = self.data.slots[rows]
        tags = np.zeros((count, TAGS), dtype=np.float32)
        for first, slot in zip((0, BODY_SLOTS), slots.T, strict=True):
            tags[np.arange(count), first + slot] = np.where(slot > 0, 1 - 0.4 * rng.random(count) ** 3, 0)
        # A wording that training never saw lies some way from all that it did, so the named actions must lead.
        named = np.where(paired < 0, np.any(slots, axis=1), rng.random(count) < 0.5).reshape(count, 1)
        embeddings, motifs = self.data.embeddings[rows], self.data.foretold[rows]
        strays, straying = rng.integers(len(self.data.embeddings), size=count), named * rng.random((count, 1)) ** 2
        embeddings += 0.8 * straying * (self.data.embeddings[strays] - embeddings)
        # Part of the way to the window's own motif, which teaches the denoiser to take a motif at its word.
        true = (paired >= 0)[:, None]
        aims = np.where(true, self.data.motifs[paired // STRIDE], self.data.foretold[strays])
        motifs += np.where(true, rng.random((count, 1)), 0.5 * straying) * (aims - motifs)
        motifs /= np.linalg.norm(motifs, axis=1, keepdims=True)
        embeddings += 0.3 * WIDTH**-0.5 * rng.standard_normal(embeddings.shape, "f")
        tags *= rng.random((count, 1)) > 0.05
        kept = rng.random((count, 1)) > NO_PROMPT
        parts = [EMBEDDING_GAIN * embeddings, TAG_GAIN * tags, MOTIF_GAIN * motifs, np.array(timings, "f")]
        return torch.from_numpy(np.concatenate(parts, 1) * kept)
