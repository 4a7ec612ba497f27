"""The text encoder: frozen all-MiniLM-L6-v2, and a small trained reader that names the action asked for."""

from __future__ import annotations

import functools
import pickle
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from train.corpus import write_atomically
from train.weights import read_weights, write_weights

PRETRAINED = "sentence-transformers/all-MiniLM-L6-v2"
WIDTH = 384
LAYERS = 6
HEADS = 12
LONGEST = 64  # Word pieces, with the two that open and close a sentence.
EMBEDDING = 2 * WIDTH
SPECIAL_PIECES = ("[UNK]", "[CLS]", "[SEP]")


def export_pretrained(path: Path) -> None:
    """Fetches the pretrained encoder and stores it in int8, with only the word pieces that ASCII text can use."""
    from transformers import AutoModel, AutoTokenizer  # noqa: PLC0415 - only this step needs the package.

    state = {name: value.numpy() for name, value in AutoModel.from_pretrained(PRETRAINED).state_dict().items()}
    ids = AutoTokenizer.from_pretrained(PRETRAINED).get_vocab()
    usable = [p for p in ids if p.isascii() and not re.fullmatch(r"\[.+\]|(##)?\d{4,}\w*", p)]
    pieces = [*SPECIAL_PIECES, *sorted(usable)]
    tensors = {
        "pieces": np.frombuffer("\n".join(pieces).encode(), dtype=np.uint8),
        "words": state["embeddings.word_embeddings.weight"][[ids[piece] for piece in pieces]],
        "places": (
            state["embeddings.position_embeddings.weight"][:LONGEST]
            + state["embeddings.token_type_embeddings.weight"][0]
        ).ravel(),
    }
    for part in ("weight", "bias"):
        tensors[f"norm.{part}"] = state[f"embeddings.LayerNorm.{part}"]
        for layer in range(LAYERS):
            source = f"encoder.layer.{layer}."
            tensors[f"{layer}.qkv.{part}"] = np.concatenate(
                [state[f"{source}attention.self.{name}.{part}"] for name in ("query", "key", "value")]
            )
            for ours, theirs in (
                ("mix", "attention.output.dense"),
                ("mix_norm", "attention.output.LayerNorm"),
                ("up", "intermediate.dense"),
                ("down", "output.dense"),
                ("down_norm", "output.LayerNorm"),
            ):
                tensors[f"{layer}.{ours}.{part}"] = state[f"{source}{theirs}.{part}"]
    write_weights(path, tensors, "int8")


class SentenceEncoder:
    """PyTorch's twin of core/planner/text_encoder.h, on the same file."""

    def __init__(self, path: Path) -> None:
        stored = read_weights(path)
        pieces = stored.pop("pieces").astype(np.uint8).tobytes().decode().split("\n")
        self.ids = {piece: index for index, piece in enumerate(pieces)}
        self.weights = {name: torch.from_numpy(value) for name, value in stored.items()}

    def _word_pieces(self, word: str) -> list[int]:
        found, start = [], 0
        while start < len(word):
            for end in range(len(word), start, -1):
                if (piece := ("##" if start else "") + word[start:end]) in self.ids:
                    break
            else:
                return [0]
            found.append(self.ids[piece])
            start = end
        return found

    def tokens(self, text: str) -> tuple[int, ...]:
        words = re.findall(r"[a-z0-9\x80-\U0010ffff]+|[!-~]", text.lower())
        return (1, *[piece for word in words for piece in self._word_pieces(word)][: LONGEST - 2], 2)

    def _run(self, tokens: Tensor) -> Tensor:
        def linear(x: Tensor, name: str) -> Tensor:
            return functional.linear(x, self.weights[f"{name}.weight"], self.weights[f"{name}.bias"])

        def norm(x: Tensor, name: str) -> Tensor:
            return functional.layer_norm(x, (WIDTH,), self.weights[f"{name}.weight"], self.weights[f"{name}.bias"])

        x = norm(self.weights["words"][tokens] + self.weights["places"].view(-1, WIDTH)[: tokens.shape[1]], "norm")
        for layer in range(LAYERS):
            q, k, v = linear(x, f"{layer}.qkv").unflatten(-1, (3, HEADS, -1)).permute(2, 0, 3, 1, 4)
            mixed = functional.scaled_dot_product_attention(q, k, v).transpose(1, 2).flatten(2)
            x = norm(x + linear(mixed, f"{layer}.mix"), f"{layer}.mix_norm")
            x = norm(x + linear(functional.gelu(linear(x, f"{layer}.up")), f"{layer}.down"), f"{layer}.down_norm")
        return functional.normalize(x.mean(1), dim=-1)

    @torch.no_grad()
    def embed(self, texts: Sequence[str], cache: Path | None = None) -> Tensor:
        """The sum and the difference of a sentence and its left-right mirror, each of length one or zero.

        A plain embedding barely tells left from right.
        """
        swap = {self.ids["left"]: self.ids["right"], self.ids["right"]: self.ids["left"]}
        plain = [self.tokens(text) for text in texts]
        mirror = [tuple(swap.get(token, token) for token in tokens) for tokens in plain]
        known: dict[tuple[int, ...], Any] = pickle.loads(cache.read_bytes()) if cache and cache.exists() else {}
        by_length: dict[int, list[tuple[int, ...]]] = {}
        for tokens in sorted(set(plain + mirror) - known.keys()):
            by_length.setdefault(len(tokens), []).append(tokens)
        for group in by_length.values():
            for start in range(0, len(group), 64):
                batch = group[start : start + 64]
                known.update(zip(batch, self._run(torch.tensor(batch)).numpy(), strict=True))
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
