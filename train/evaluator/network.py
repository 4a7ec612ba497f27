"""Two encoders that put a caption and the motion that it describes near each other on a sphere."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import torch
from torch import Tensor, nn
from torch.nn import functional

from train.evaluator.passages import SIGNALS
from train.planner.model.text import EMBEDDING, WIDTH
from train.planner.native import PROJECT
from train.weights import read_weights, write_weights

SHIPPED = PROJECT / "bench" / "evaluator.weights"
CHANNELS = 128
SPACE = 64
DROPOUT = 0.15


class Evaluator(nn.Module):
    """It shares no trained weight with the planner. Both read sentences through the same frozen pretrained model."""

    mean: Tensor
    scale: Tensor

    def __init__(self) -> None:
        super().__init__()
        self.register_buffer("mean", torch.zeros(SIGNALS))
        self.register_buffer("scale", torch.ones(SIGNALS))
        # Each layer reads four rows of the one below, every second or third row.
        self.layers = nn.ModuleList(nn.Linear(4 * inputs, CHANNELS) for inputs in (SIGNALS, CHANNELS, CHANNELS))
        self.motion_head = nn.Sequential(nn.Dropout(DROPOUT), nn.Linear(6 * CHANNELS, SPACE))
        self.text_head = nn.Sequential(
            nn.Dropout(DROPOUT), nn.Linear(EMBEDDING, 256), nn.SiLU(), nn.Dropout(DROPOUT), nn.Linear(256, SPACE)
        )

    def of_text(self, embeddings: Tensor) -> Tensor:
        return functional.normalize(self.text_head(embeddings * WIDTH**0.5), dim=-1)

    def of_motion(self, signals: Sequence[Tensor]) -> Tensor:
        x = nn.utils.rnn.pad_sequence([(rows - self.mean) * self.scale for rows in signals], batch_first=True)
        lengths = torch.tensor([len(rows) for rows in signals])[:, None, None]
        pooled = []
        for depth, (layer, stride) in enumerate(zip(self.layers, (3, 2, 2), strict=True)):
            lengths = (lengths - 4) // stride + 1 if depth < 2 else ((lengths - 4) // stride + 1).clamp(min=1)
            x = functional.pad(x, (0, 0, 0, max(0, 4 - x.shape[1])))
            x = functional.silu(layer(x.unfold(1, 4, stride).flatten(2)))
            when = (torch.arange(x.shape[1])[:, None] + 0.5) / lengths
            x = x * (when < 1)
            if depth:  # How much, how much at most, and how much more late than early.
                pooled += [x.sum(1) / lengths[:, 0], x.amax(1).relu(), (x * (4 * when - 2)).sum(1) / lengths[:, 0]]
        return functional.normalize(self.motion_head(torch.cat(pooled, -1)), dim=-1)

    def save(self, path: Path) -> None:
        write_weights(path, {name: value.numpy() for name, value in self.state_dict().items()}, "f16")

    @classmethod
    def load(cls, path: Path = SHIPPED) -> Evaluator:
        evaluator = cls()
        evaluator.load_state_dict({name: torch.from_numpy(value) for name, value in read_weights(path).items()})
        return evaluator.eval().requires_grad_(False)
