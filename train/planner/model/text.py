"""The text encoder: frozen all-MiniLM-L6-v2, and a small trained reader that names the action asked for."""

from __future__ import annotations

import functools
import os
import pickle
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from train.corpus import write_atomically

WIDTH = 384
LONGEST = 64  # Word pieces, with the two that open and close a sentence.
EMBEDDING = 2 * WIDTH


def text_model_folder(assets: Path) -> Path:
    return Path(os.environ.get("UNDERSTUDY_TEXT_MODEL") or assets / "text-model")


class SentenceEncoder:
    """The reference for core/planner/sentence_model.h, on the same files. `cache` remembers what it has embedded."""

    def __init__(self, folder: Path, cache: Path | None = None) -> None:
        from tokenizers import BertWordPieceTokenizer  # noqa: PLC0415 - these take seconds to import.
        from transformers import AutoModel  # noqa: PLC0415

        if not (folder / "model.safetensors").exists():
            raise SystemExit(f"{folder}: the text model is missing; ./run build downloads it")
        self.model = AutoModel.from_pretrained(folder).eval()
        self.tokenizer = BertWordPieceTokenizer(str(folder / "vocab.txt"))
        self.tokenizer.enable_truncation(LONGEST)
        self.cache = cache

    def tokens(self, text: str) -> tuple[int, ...]:
        return tuple(self.tokenizer.encode(text).ids)

    @torch.no_grad()
    def embed(self, texts: Sequence[str]) -> Tensor:
        """The sum and the difference of a sentence and its left-right mirror, each of length one or zero.

        A plain embedding barely tells left from right.
        """
        left, right = map(self.tokenizer.token_to_id, ("left", "right"))
        swap, cache = {left: right, right: left}, self.cache
        plain = [self.tokens(text) for text in texts]
        mirror = [tuple(swap.get(token, token) for token in tokens) for tokens in plain]
        known: dict[tuple[int, ...], Any] = pickle.loads(cache.read_bytes()) if cache and cache.exists() else {}
        by_length: dict[int, list[tuple[int, ...]]] = {}
        for tokens in sorted(set(plain + mirror) - known.keys()):
            by_length.setdefault(len(tokens), []).append(tokens)
        for group in by_length.values():
            for start in range(0, len(group), 64):
                batch = group[start : start + 64]
                means = self.model(torch.tensor(batch)).last_hidden_state.mean(1)
                known.update(zip(batch, functional.normalize(means, dim=-1).numpy(), strict=True))
        if cache and by_length:
            write_atomically(cache, pickle.dumps(known))
        a, b = (torch.from_numpy(np.stack([known[tokens] for tokens in side])) for side in (plain, mirror))
        unit = functools.partial(functional.normalize, dim=-1, eps=1e-4)
        return torch.cat([unit(a + b), unit(a - b)], -1)


# The reader's outputs: one softmax over whole-body actions, one over gestures, and one over sense and nonsense. Slot 0
# of each means "none of these", and spare slots let the vocabulary grow without reshaping the planner.
BODY_SLOTS = 112
GESTURE_SLOTS = 48
TAGS = BODY_SLOTS + GESTURE_SLOTS
GROUPS = (BODY_SLOTS, GESTURE_SLOTS, 2)
MOTIF = 48
EMBEDDING_GAIN, TAG_GAIN, MOTIF_GAIN = 0.6, 1.5, 1.5  # Of the parts of the prompt that the denoiser reads.


class MotifReader(nn.Module):
    """Foretells what a sentence's motion is like, as a unit vector. motifs.py trains it."""

    def __init__(self, hidden: int = 384) -> None:
        super().__init__()
        self.up = nn.Linear(EMBEDDING, hidden)
        self.down = nn.Linear(hidden, MOTIF)

    def forward(self, embedding: Tensor) -> Tensor:
        return functional.normalize(self.down(functional.silu(self.up(embedding * WIDTH**0.5))), dim=-1)


class Reader(nn.Module):
    seconds: Tensor  # For each tag, how long its action takes; 0 if it has no end of its own.

    def __init__(self, hidden: int = 384) -> None:
        super().__init__()
        self.register_buffer("seconds", torch.zeros(TAGS))
        self.up = nn.Linear(EMBEDDING, hidden)
        self.down = nn.Linear(hidden, sum(GROUPS))
        self.motif = MotifReader()

    def forward(self, embedding: Tensor) -> Tensor:
        logits: Tensor = self.down(functional.silu(self.up(embedding * WIDTH**0.5)))
        return logits

    def prompt(self, embedding: Tensor) -> Tensor:
        """What the denoiser reads. The chances are sharpened, since training showed it one action at a time."""
        groups = self(embedding).split(GROUPS, -1)[:2]
        tags = [functional.pad((3 * group).softmax(-1)[:, 1:], (1, 0)) for group in groups]
        parts = EMBEDDING_GAIN * embedding, TAG_GAIN * torch.cat(tags, -1), MOTIF_GAIN * self.motif(embedding)
        return torch.cat(parts, -1)


def train_reader(embeddings: Tensor, labels: Tensor, weights: Tensor, steps: int = 1500) -> Reader:
    """Fits a reader to `labels`, one column for each of GROUPS, drawing sentences in proportion to `weights`."""
    torch.manual_seed(0)
    reader = Reader()
    optimiser = torch.optim.AdamW(reader.parameters(), 2e-3, weight_decay=0.1, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 2e-3, total_steps=steps, pct_start=0.1)
    for rows in torch.multinomial(weights, steps * 192, replacement=True).view(steps, -1):
        # A share of some other sentence stands for the words of a prompt that say nothing about the motion.
        stray = embeddings[torch.randint(len(embeddings), rows.shape), :WIDTH]
        x = embeddings[rows]
        x[:, :WIDTH] = functional.normalize(x[:, :WIDTH] + 0.5 * torch.rand(len(x), 1) * stray, dim=-1)
        logits = reader(x + 0.03 * torch.randn_like(x)).split(GROUPS, -1)
        loss = torch.stack([functional.cross_entropy(group, labels[rows, i]) for i, group in enumerate(logits)]).sum()
        optimiser.zero_grad()
        torch.autograd.backward(loss)
        optimiser.step()
        schedule.step()
    return reader.requires_grad_(False)
