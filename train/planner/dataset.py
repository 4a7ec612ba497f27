"""Builds everything that training reads, once, and keeps it in the cache folder."""

from __future__ import annotations

import hashlib
import pickle
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from train.corpus import Floats, load_clips, write_atomically
from train.planner.compose import composed_pieces
from train.planner.lessons import Lesson, balanced, family, plan_lessons
from train.planner.library import Indices, Library, captured_pieces
from train.planner.prompts import Prompts
from train.planner.rules import Found, find_windows, impacts
from train.planner.text import Reader, SentenceEncoder
from train.planner.wordings import read_actions

# Of an action that has both captured and composed windows.
COMPOSED_SHARE = 0.7
COMPOSED_SHARES = {"turn": 0.99, "step": 0.5, "stand": 0.6, "bend_down": 0.6, "get_up": 0.85, "rise": 0.85, "sit": 0.8}

# Pools that are mixtures of others.
MIXTURES = {
    "shamble": {"slow_walk": 0.7, "limp": 0.15, "walk": 0.15},
    "laden": {"steer": 0.5, "slow_walk": 0.15, "halt": 0.15, "shuffle": 0.1, "stand": 0.1},
}


@dataclass
class Dataset:
    features: Floats
    last: Indices  # For each frame, the last of its piece.
    keys: NDArray[np.int8]  # For each frame, the joint that makes a natural target there, or -1.
    lessons: list[Lesson]
    embeddings: Floats  # For each row of prompts.
    slots: Indices  # For each row, its whole-body action and its gesture.
    reader: Reader


def _composed_windows(lib: Library) -> dict[str, Found]:
    spans: dict[str, list[tuple[Indices, Indices]]] = {}
    for first, piece in zip(lib.firsts[:-1], lib.pieces, strict=True):
        for name in piece.action.split():
            starts, entries = (first + np.arange(*span) for span in (piece.starts, piece.entries))
            spans.setdefault(name, []).append((starts[lib.usable[starts]], entries[lib.usable[entries]]))
    return {name: Found(*(np.concatenate(part) for part in zip(*parts, strict=True))) for name, parts in spans.items()}


def _pools(lib: Library, found: Mapping[str, Found]) -> dict[str, Found]:
    rng = np.random.default_rng(0)
    composed = _composed_windows(lib)
    parts = {}
    for name in sorted({*found, *composed}):
        made = COMPOSED_SHARES.get(family(name), COMPOSED_SHARE)
        parts[name] = [
            (source[name], share) for source, share in ((found, 1 - made), (composed, made)) if name in source
        ]
    for name, mixture in MIXTURES.items():
        parts[name] = [
            (windows, weight * share / sum(s for _, s in parts[other]))
            for other, weight in mixture.items()
            for windows, share in parts.get(other, [])
        ]
    return {name: balanced(lib, sources, rng) for name, sources in parts.items() if sources}


def build_dataset(data: Path, text_weights: Path, cache: Path, effort: float) -> Dataset:
    """`effort` below 1 makes fewer variations of motions and wordings, for a trial run."""
    captured = Library(captured_pieces(load_clips(data, "train", cache)))
    found = find_windows(captured)
    lib = Library([*captured.pieces, *composed_pieces(captured, effort)])
    prompts = Prompts(read_actions(), effort)
    lessons = plan_lessons(captured, found, _pools(lib, found), prompts)
    keys = np.full(len(lib.features), -1, dtype=np.int8)
    for first, piece in zip(lib.firsts[:-1], lib.pieces, strict=True):
        for frame, joint in piece.keys:
            keys[first + frame] = joint
    for frame, joint in impacts(captured, found):
        keys[frame] = joint
    embeddings = SentenceEncoder(text_weights).embed(prompts.texts, cache / "sentences.pickle")
    reader = prompts.fit_reader(embeddings, steps=max(20, round(2500 * effort)))
    slots = np.array(prompts.labels)[:, :2]
    return Dataset(lib.features, lib.last, keys, lessons, embeddings.numpy(), slots, reader)


def load_dataset(data: Path, text_weights: Path, cache: Path, effort: float = 1) -> Dataset:
    """From the cache, unless the corpus, the wordings or the code that prepares them has changed."""
    here = Path(__file__).parent
    modules = ("dataset", "lessons", "library", "prompts", "rules", "text", "wordings")
    inputs = [*(here / f"{name}.py" for name in modules), *here.glob("compose/*.py"), *here.glob("wordings/*.txt")]
    inputs += [path for path in (data / "clips.tsv", data / "captions.tsv") if path.exists()]
    key = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(inputs))).hexdigest()[:12]
    stored = cache / f"planner-{key}-{effort:g}.pickle"
    if stored.exists():
        dataset: Dataset = pickle.loads(stored.read_bytes())
        return dataset
    print("Preparing the training data; this takes a few minutes the first time.", flush=True)
    dataset = build_dataset(data, text_weights, cache, effort)
    for stale in cache.glob("planner-*.pickle"):
        stale.unlink(missing_ok=True)
    write_atomically(stored, pickle.dumps(dataset, pickle.HIGHEST_PROTOCOL))
    return dataset
