"""Trains the evaluator on the train split, and keeps the epoch that does best on val."""

from __future__ import annotations

import argparse
import random
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import torch
from torch import Tensor
from torch.nn import functional

from train.corpus import DEFAULT_CACHE, load_clips
from train.evaluator.metrics import r_precision
from train.evaluator.network import Evaluator
from train.evaluator.passages import Passage, passages_of, signals_of
from train.planner.model.text import SentenceEncoder, text_model_folder
from train.planner.native import PROJECT

BATCH = 256
TEMPERATURE = 0.09


class Pairs(NamedTuple):
    texts: Tensor
    signals: list[Tensor]


def pairs_of(passages: Sequence[Passage], cache: Path) -> Pairs:
    encoder = SentenceEncoder(text_model_folder(PROJECT / "assets"), cache / "sentences.pickle")
    texts = encoder.embed([passage.text for passage in passages])
    return Pairs(texts, [torch.from_numpy(signals_of(passage.motion)) for passage in passages])


def varied(rows: Tensor, scale: Tensor) -> Tensor:
    """Trimmed, and with another actor's posture, so that a caption is not matched to whoever was recorded for it."""
    first, end = (random.randint(0, len(rows) // 8) for _ in range(2))
    return rows[first : len(rows) - end] + 0.2 * torch.randn(len(scale)) / scale


def contrast(texts: Tensor, motions: Tensor) -> Tensor:
    logits, own = texts @ motions.T / TEMPERATURE, torch.arange(len(texts))
    return functional.cross_entropy(logits, own) + functional.cross_entropy(logits.T, own)


def fit(train: Pairs, val: Pairs, epochs: int, path: Path) -> None:
    evaluator = Evaluator()
    rows = torch.cat(train.signals[::8])
    evaluator.mean[:], evaluator.scale[:] = rows.mean(0), 1 / rows.std(0).clamp(min=0.05)
    optimiser = torch.optim.AdamW(evaluator.parameters(), weight_decay=0.1, fused=True)
    steps = epochs * -(-len(train.signals) // BATCH)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 2e-3, total_steps=steps, pct_start=0.1)
    best = 0.0
    for epoch in range(1, epochs + 1):
        evaluator.train()
        for batch in torch.randperm(len(train.signals)).split(BATCH):
            motions = evaluator.of_motion([varied(train.signals[i], evaluator.scale) for i in batch.tolist()])
            optimiser.zero_grad()
            torch.autograd.backward(contrast(evaluator.of_text(train.texts[batch]), motions))
            optimiser.step()
            schedule.step()
        evaluator.eval()
        with torch.no_grad():
            score = r_precision(evaluator.of_text(val.texts).numpy(), evaluator.of_motion(val.signals).numpy())
        print(f"epoch {epoch}: val R-precision {score:.3f}", flush=True)
        if score > best:
            best = score
            evaluator.save(path)


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run train evaluator", description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="the unpacked motion corpus")
    parser.add_argument("--run", type=Path, default=PROJECT / "runs" / "evaluator", help="the folder for the weights")
    parser.add_argument("--cache", type=Path, default=DEFAULT_CACHE)
    parser.add_argument("--epochs", type=int, default=10)
    options = parser.parse_args()
    random.seed(0)
    torch.manual_seed(0)
    train = list(passages_of(load_clips(options.data, "train", options.cache), titles=True))
    train += [passage.mirrored() for passage in train]
    val = list(passages_of(load_clips(options.data, "val", options.cache)))
    weights = options.run / "evaluator.weights"
    fit(pairs_of(train, options.cache), pairs_of(val, options.cache), options.epochs, weights)
    print(f"Copy {weights} into bench to use it.")


if __name__ == "__main__":
    main()
