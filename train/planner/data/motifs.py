"""Motifs: a few numbers that say what a window of motion is like, and that can be foretold from a sentence.

A caption covers up to ten seconds, so it is matched with the sum of its windows' motifs. That finds the windows which
it speaks of, and gives the denoiser a condition that is far quicker to learn than a sentence's embedding.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from train.corpus import Floats
from train.planner.data.library import Indices, Library
from train.planner.model.text import MOTIF, MotifReader
from train.planner.native import ANKLE, CONTACTS, ELBOW, HEAD, HEIGHT, KNEE, PLAN, WRIST

STRIDE = 4  # Frames that share one motif.
JOINTS = [HEAD, *(joint + side for joint in (ELBOW, WRIST, KNEE, ANKLE) for side in (0, 1))]
BAG = 8  # Windows that stand for a sentence in one step.
BATCH = 256
TEMPERATURE = 0.1


class Bag(NamedTuple):
    row: int  # Of prompts.
    starts: Indices  # Windows, some of which show it.


def describe(lib: Library) -> Tensor:
    """For every STRIDEth window: each signal's mean in each third of it, its spread, and how fast it changes."""
    signals = [*lib.features[:, : HEIGHT + 1].T, *lib.features[:, CONTACTS:].T]
    signals += [lib.points[joint, axis] for joint in JOINTS for axis in range(3)]
    starts = lib.index[::STRIDE, None]
    frames = torch.from_numpy(np.minimum(starts + np.arange(2, PLAN + 1, 2), lib.last[starts]))
    columns = []
    for signal in signals:
        seen = torch.from_numpy(np.ascontiguousarray(signal))[frames]
        columns += [*seen.unflatten(1, (3, -1)).mean(2).T, seen.std(1).sqrt(), seen.diff().abs().mean(1).sqrt()]
    table = torch.stack(columns, 1)
    return table.sub_(table.mean(0)).div_(table.std(0) + 1e-3)


def learn_motifs(
    table: Tensor, bags: Sequence[Bag], embeddings: Tensor, steps: int, known: MotifReader | None
) -> tuple[MotifReader, Floats]:
    """The reader of sentences, which stays as it is if `known`, and the motif of each row of `table`."""
    torch.manual_seed(0)
    rng = np.random.default_rng(0)
    reader = known or MotifReader()
    viewer = nn.Sequential(nn.Linear(table.shape[1], 256), nn.SiLU(), nn.Linear(256, 128), nn.SiLU())
    viewer.append(nn.Linear(128, MOTIF))
    optimiser = torch.optim.AdamW([*reader.parameters(), *viewer.parameters()], weight_decay=0.1, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 3e-3, total_steps=steps, pct_start=0.1)
    own = torch.arange(BATCH)
    for _ in range(steps):
        batch = [bags[index] for index in rng.integers(len(bags), size=BATCH)]
        places = (np.arange(BAG) + rng.random((BATCH, BAG))) / BAG
        starts = [bag.starts[(at * len(bag.starts)).astype(np.intp)] for bag, at in zip(batch, places, strict=True)]
        windows = table[torch.from_numpy(np.stack(starts) // STRIDE)]
        # The same offset for a whole bag hides the posture of whoever was recorded.
        motions = functional.normalize(viewer(windows + 0.3 * torch.randn(BATCH, 1, table.shape[1])).sum(1), dim=-1)
        texts = reader(functional.dropout(embeddings[[bag.row for bag in batch]], 0.2))
        logits = texts @ motions.T / TEMPERATURE
        optimiser.zero_grad()
        torch.autograd.backward(functional.cross_entropy(logits, own) + functional.cross_entropy(logits.T, own))
        optimiser.step()
        schedule.step()
    with torch.no_grad():
        motifs = torch.cat([functional.normalize(viewer(part), dim=-1) for part in table.split(8192)])
    return reader.requires_grad_(False), motifs.numpy()
