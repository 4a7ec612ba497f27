"""Builds everything that training reads, once, and keeps it in the cache folder."""

from __future__ import annotations

import hashlib
import pickle
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from train.corpus import FPS, Floats, load_clips, write_atomically
from train.planner.data.classes import (
    CANDIDATES,
    CAPTIONS,
    ONCE,
    WindowClass,
    balanced,
    family,
    plan_classes,
    whole_classes,
)
from train.planner.data.compose import composed_pieces
from train.planner.data.library import Indices, Library, Piece, captured_pieces
from train.planner.data.motifs import STRIDE, Bag, describe, learn_motifs
from train.planner.data.posture import straightened
from train.planner.data.prompts import Prompts
from train.planner.data.rules import Found, find_windows, impacts
from train.planner.data.whole_actions import PUPPET, WholeAction, frames_of, read_whole_actions
from train.planner.data.wordings import read_actions
from train.planner.model.text import BODY_SLOTS, GROUPS, Reader, SentenceEncoder
from train.planner.native import PREFIX

# Of an action that has both captured and composed windows.
COMPOSED_SHARE = 0.88
COMPOSED_SHARES = {
    **dict.fromkeys(["turn", "kneel", "jump_forward", "lunge", "throw", "golf", "hop"], 0.99),
    **dict.fromkeys(["march", "tiptoe", "skip", "crawl", "sweep", "lie_down"], 0.99),
    **dict.fromkeys(["wave", "wave_both", "clap", "nod", "shake_head"], 0.99),
    **dict.fromkeys(["step", "bend_down"], 0.6),
    "stand": 0.25,
    **dict.fromkeys(["kick", "high_kick", "punch", "squat", "sit", "sit_on_floor", "fall"], 0.8),
}
PLAIN = ("stand", "walk", "slow_walk", "fast_walk", "run", "steer", "halt")
FOCUS = 0.2  # How much less like a caption a window's motif is, for it to be shown e times less often.
REST = 30  # Frames after a one-off action at which a window may still start.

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
    ages: NDArray[np.int16]  # For each frame of a one-off action, the frames since it began; otherwise -1.
    clocks: Floats  # For each frame of a swing that keeps time with the pulse, its seconds; otherwise NaN.
    classes: list[WindowClass]
    embeddings: Floats  # For each row of prompts.
    slots: Indices  # For each row, its whole-body action and its gesture.
    reader: Reader
    foretold: Floats  # For each row, its motif.
    motifs: Floats  # For every STRIDEth frame, that of its window.
    keyed: NDArray[np.bool_]  # For each frame.
    actions: list[WholeAction]  # Their frames end `features`, in order.

    def whole_tracks(self) -> list[Floats]:
        ends = np.cumsum([PREFIX + action.frames for action in self.actions])
        return np.split(self.features[-ends[-1] :], ends[:-1])


def _composed_windows(lib: Library) -> dict[str, Found]:
    spans: dict[str, list[tuple[Indices, Indices]]] = {}
    for first, piece in zip(lib.firsts[:-1], lib.pieces, strict=True):
        for name in piece.action.split():
            starts, entries = (first + np.arange(*span) for span in (piece.starts, piece.entries))
            entries = entries[lib.usable[entries]]
            if len(starts):
                spans.setdefault(name, []).append((starts[lib.usable[starts]], entries))
            if piece.over:
                starts = first + np.arange(PREFIX - 1, piece.over + REST)
                spans.setdefault(ONCE + name, []).append((starts[lib.usable[starts]], entries))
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
    pools = {name: balanced(lib, sources, rng, name in PLAIN) for name, sources in parts.items() if sources}
    for name, pool in pools.items():
        if name.startswith(ONCE):  # However the body stands when it is over, it stays so.
            pool.starts = np.concatenate(
                [pool.starts, *(pools[rest].starts[::8] for rest in ("stand", "halt") if rest in pools)]
            )
    return pools


def _bags(classes: Sequence[WindowClass], prompts: Prompts) -> Iterator[Bag]:
    rng = np.random.default_rng(0)
    for window_class in classes:
        if window_class.name == CAPTIONS:
            yield from map(
                Bag, window_class.rows[::CANDIDATES].tolist(), window_class.body.starts.reshape(-1, CANDIDATES)
            )
        elif window_class.name in prompts.slots:
            pool = window_class.arms if window_class.arms and prompts.slots[window_class.name][1] else window_class.body
            yield from (
                Bag(row, rng.choice(pool.starts, CANDIDATES)) for row in rng.choice(window_class.rows, 16).tolist()
            )


def _focused(window_class: WindowClass, foretold: Floats, motifs: Floats) -> WindowClass:
    """Each caption's windows drawn again, with those most often that are most like it."""
    assert window_class.ages is not None
    likeness = np.einsum("ij,ij->i", foretold[window_class.rows], motifs[window_class.body.starts // STRIDE])
    weights = np.exp(likeness.reshape(-1, CANDIDATES).astype(np.float64) / FOCUS)
    weights = (weights / weights.sum(1, keepdims=True)).ravel()
    picks = np.random.default_rng(0).choice(len(weights), len(weights), p=weights / weights.sum())
    starts = window_class.body.starts[picks]
    return replace(
        window_class, body=Found(starts, starts), rows=window_class.rows[picks], ages=window_class.ages[picks]
    )


def build_dataset(data: Path, encoder: SentenceEncoder, reader: Reader | None, cache: Path, effort: float) -> Dataset:
    """A denoiser that goes on training keeps its `reader`. `effort` below 1 makes less of everything, for a trial."""
    clips = straightened(load_clips(data, "train", cache))
    actions = read_whole_actions()
    if effort < 1:
        names = {clip.name for clip in clips}
        actions = [action for action in actions if action.clip in names or action.clip.startswith(PUPPET)]
    tracks = frames_of(actions, clips)
    whole = [Piece(track, keyed=a.clip.startswith(PUPPET)) for a, track in zip(actions, tracks, strict=True)]
    captured = Library(captured_pieces(clips))
    found = find_windows(captured)
    lib = Library([*captured.pieces, *composed_pieces(captured, found, effort), *whole])
    prompts = Prompts(read_actions(), effort)
    classes = plan_classes(captured, found, _pools(lib, found), prompts)
    titles = prompts.add_titles([action.title for action in actions])
    classes += whole_classes(lib.firsts[-1 - len(whole) : -1], [len(track) for track in tracks], titles)
    keys = np.full(len(lib.features), -1, dtype=np.int8)
    ages = np.full(len(lib.features), -1, dtype=np.int16)
    clocks = np.full(len(lib.features), np.nan, dtype=np.float32)
    for first, piece in zip(lib.firsts[:-1], lib.pieces, strict=True):
        if piece.clock is not None:
            frames = np.arange(len(piece.features))
            clocks[first + frames] = piece.clock + (frames - PREFIX + 1) / FPS
        if piece.over:
            ages[first + PREFIX - 1 : first + piece.over + REST // 2] = np.arange(piece.over + REST // 2 - PREFIX + 1)
        for frame, joint in piece.keys:
            keys[first + frame] = joint
    for frame, joint in impacts(captured, found):
        keys[frame] = joint
    embeddings = encoder.embed(prompts.texts)
    known = reader.motif if reader else None
    reader = reader or prompts.fit_reader(embeddings, steps=max(20, round(2500 * effort)))
    for name, (body, gesture) in prompts.slots.items():
        if ends := [piece.over for piece in lib.pieces if piece.over and piece.action == name]:
            reader.seconds[body or BODY_SLOTS + gesture] = (sum(ends) / len(ends) - PREFIX + 1) / FPS
    slots = np.array(prompts.labels)[:, :2]
    guesses = reader(embeddings[prompts.compound]).split(GROUPS, -1)[:2]
    slots[prompts.compound] = np.stack([group.argmax(-1).numpy() for group in guesses], -1)
    bags = list(_bags(classes, prompts))
    reader.motif, motifs = learn_motifs(describe(lib), bags, embeddings, max(20, round(700 * effort)), known)
    foretold = reader.motif(embeddings).numpy()
    classes = [
        _focused(window_class, foretold, motifs) if window_class.name == CAPTIONS else window_class
        for window_class in classes
    ]
    by_frame = lib.features, lib.last, keys, ages, clocks
    keyed = np.array([piece.keyed for piece in lib.pieces])[lib.piece_of]
    return Dataset(*by_frame, classes, embeddings.numpy(), slots, reader, foretold, motifs, keyed, actions)


def load_dataset(data: Path, encoder: SentenceEncoder, reader: Reader | None, cache: Path, effort: float) -> Dataset:
    """From the cache, unless the corpus, the wordings or the code that prepares them has changed."""
    here = Path(__file__).parent
    modules = ("dataset", "classes", "library", "motifs", "posture", "prompts", "rules", "../model/text", "wordings")
    inputs = [*(here / f"{name}.py" for name in modules), *here.glob("compose/*.py"), *here.glob("wordings/*.txt")]
    inputs += [path for path in (data / "clips.tsv", data / "captions.tsv") if path.exists()]
    spans = repr([replace(action, wordings=action.wordings[:1]) for action in read_whole_actions()]).encode()
    read = reader.up.weight.numpy().tobytes() if reader else b""
    key = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(inputs)) + spans + read).hexdigest()[:12]
    stored = cache / f"planner-{key}-{effort:g}.pickle"
    if stored.exists():
        dataset: Dataset = pickle.loads(stored.read_bytes())
        return dataset
    print("Preparing the training data; this takes a few minutes the first time.", flush=True)
    dataset = build_dataset(data, encoder, reader, cache, effort)
    for stale in cache.glob("planner-*.pickle"):
        stale.unlink(missing_ok=True)
    write_atomically(stored, pickle.dumps(dataset, pickle.HIGHEST_PROTOCOL))
    return dataset
