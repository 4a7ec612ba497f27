"""Reads the motion corpus: a folder of clips.tsv, captions.tsv and bvh/, all on the default skeleton."""

from __future__ import annotations

import csv
import hashlib
import os
import pickle
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Span = tuple[float, float]

FPS = 24
JOINTS = (  # noqa: SIM905
    "pelvis left_hip right_hip spine1 left_knee right_knee spine2 left_ankle right_ankle spine3 left_foot right_foot "
    "neck left_collar right_collar head left_shoulder right_shoulder left_elbow right_elbow left_wrist right_wrist"
).split()
DEFAULT_CACHE = Path(__file__).resolve().parent.parent / "runs" / "cache"


@dataclass(frozen=True)
class Caption:
    start: float  # Seconds.
    end: float
    source: str
    text: str


@dataclass
class Clip:
    name: str
    root: Floats  # [frames, 3], metres.
    rotations: Floats  # [frames, 22, 4], local quaternions x, y, z, w in the order of JOINTS.
    off_floor: list[Span]  # Seconds spent on stairs and the like.
    flawed: list[Span]  # Seconds in which a joint jumps or planted feet slide.
    captions: list[Caption]

    def sound_runs(self, shortest: int = 1) -> list[tuple[int, int]]:
        """The frame ranges [first, past the last) that are neither off the floor nor flawed."""
        sound = np.ones(len(self.root), dtype=bool)
        for start, end in self.off_floor + self.flawed:
            sound[int(start * FPS) : int(end * FPS) + 2] = False
        return runs_of(sound, shortest)


def runs_of(flags: NDArray[np.bool_], shortest: int = 1) -> list[tuple[int, int]]:
    """The ranges [first, past the last) over which `flags` holds."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return [(int(a), int(b)) for a, b in zip(edges[::2], edges[1::2], strict=True) if b - a >= shortest]


def multiply(a: Floats, b: Floats) -> Floats:
    """Products of quaternions x, y, z, w along the last axis."""
    av, aw, bv, bw = a[..., :3], a[..., 3:], b[..., :3], b[..., 3:]
    return np.concatenate([aw * bv + bw * av + np.cross(av, bv), aw * bw - (av * bv).sum(-1, keepdims=True)], -1)


def read_bvh(path: Path) -> tuple[Floats, Floats]:
    """Root positions and local rotations of one corpus file, whose channels are always Z, X, Y."""
    head, body = path.read_text().split("MOTION")
    words = head.split()
    names = [words[i + 1] for i, word in enumerate(words) if word in ("ROOT", "JOINT")]
    values = np.loadtxt(body.strip().splitlines()[2:], dtype=np.float32, ndmin=2)
    half = np.radians(values[:, 3:].reshape(len(values), -1, 3)[:, [names.index(joint) for joint in JOINTS]]) / 2
    turns = np.zeros((3, *half.shape[:2], 4), dtype=np.float32)
    for channel, axis in enumerate((2, 0, 1)):
        turns[channel, ..., axis] = np.sin(half[..., channel])
        turns[channel, ..., 3] = np.cos(half[..., channel])
    return values[:, :3] / np.float32(100), multiply(multiply(turns[0], turns[1]), turns[2])


def _rows(path: Path) -> list[dict[str, str]]:
    if not path.is_file():
        raise SystemExit(f"{path}: not found; --data must name the unpacked motion corpus")
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def _spans(text: str | None) -> list[Span]:
    pairs = (span.split("-") for span in (text or "").split(",") if span)
    return [(float(start), float(end)) for start, end in pairs]


def load_clips(folder: Path, split: str = "train", cache: Path = DEFAULT_CACHE) -> list[Clip]:
    """Every clip of a split. Parsed motion is kept in `cache`, so that only the first call is slow."""
    rows = [row for row in _rows(folder / "clips.tsv") if row["split"] == split]
    captions: dict[str, list[Caption]] = {}
    for row in _rows(folder / "captions.tsv"):
        caption = Caption(float(row["start_s"]), float(row["end_s"]), row["source"], row["text"])
        captions.setdefault(row["clip"], []).append(caption)

    key = hashlib.sha256(repr((folder.resolve(), rows)).encode()).hexdigest()[:12]
    stored = cache / f"corpus-{split}-{key}.pickle"
    if stored.exists():
        motions = pickle.loads(stored.read_bytes())
    else:
        motions = [read_bvh(folder / "bvh" / f"{row['clip']}.bvh") for row in rows]
        write_atomically(stored, pickle.dumps(motions))
    return [
        Clip(
            row["clip"], root, turns, _spans(row["off_floor_s"]), _spans(row["flawed_s"]), captions.get(row["clip"], [])
        )
        for row, (root, turns) in zip(rows, motions, strict=True)
    ]


def write_atomically(path: Path, data: bytes) -> None:
    """A reader sees the old file or the new one, never a part."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    partial.write_bytes(data)
    partial.replace(path)
