"""Fits the course of the actions that take two: two parts on one clock, which the planner's denoiser then rehearses.

A line of duets.tsv holds the first clip of a captured pair; the seconds at which the action starts, the hands touch,
they part and it ends; the hand of each that touches; its name; and a model-labelled title for each part.
"""

from __future__ import annotations

import argparse
import csv
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch

from train.corpus import FPS, Clip, Floats, read_bvh
from train.planner.data.posture import straightened
from train.planner.data.vocabulary import text_table, title_embeddings
from train.planner.data.whole_actions import WholeAction, frames_of
from train.planner.model.course import Course, fit_course
from train.planner.model.storage import tensors_of
from train.planner.model.text import SentenceEncoder, text_model_folder
from train.planner.native import PREFIX, PROJECT, core
from train.weights import write_weights


@dataclass(frozen=True)
class Duet:
    name: str
    parts: tuple[WholeAction, ...]
    hands: tuple[str, str]
    touch: int  # Frames from its start.
    release: int
    apart: float  # Metres between the pelvises as they touch.


def read_duets(corpus: Path) -> tuple[list[Duet], list[Clip]]:
    with (corpus / "pairs.tsv").open(encoding="utf-8", newline="") as file:
        pairs = {row["first"]: row for row in csv.DictReader(file, delimiter="\t") if row["split"] == "train"}
    duets, clips = [], {}
    for line in Path(__file__).with_suffix(".tsv").read_text().splitlines():
        clip, *times, hand, other_hand, name, title, other_title = line.split("\t")
        if clip not in pairs:
            raise SystemExit(f"the corpus has no training pair {clip}, which {name!r} needs")
        names = clip, pairs[clip]["second"]
        for own in names:
            clips[own] = Clip(own, *read_bvh(corpus / "bvh" / f"{own}.bvh"), [], [], [])
        first, touch, release, last = (round(float(time) * FPS) for time in times)
        parts = tuple(
            WholeAction(own, first, last - first, "once", "body", "floor", (wording,))
            for own, wording in zip(names, (title, other_title), strict=True)
        )
        between = clips[names[1]].root[touch] - clips[clip].root[touch]
        apart = float(np.hypot(between[0] + float(pairs[clip]["x"]), between[2] + float(pairs[clip]["z"])))
        duets.append(Duet(name, parts, (hand, other_hand), touch - first, release - first, apart))
    return duets, straightened(list(clips.values()))


def mean_error(sketches: Floats, tracks: Sequence[Floats]) -> float:
    """Of a joint, in metres."""
    return float(
        np.linalg.norm(core.local_positions(sketches) - core.local_positions(np.concatenate(tracks)), axis=-1).mean()
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m train.duets", description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="the unpacked motion corpus, with pairs.tsv")
    parser.add_argument("--minutes", type=float, default=1)
    parser.add_argument("--out", type=Path, default=PROJECT / "assets" / "duets.weights")
    options = parser.parse_args()
    torch.manual_seed(0)
    torch.set_num_threads(1)
    duets, clips = read_duets(options.data)
    parts = [part for duet in duets for part in duet.parts]
    titles = title_embeddings(parts, SentenceEncoder(text_model_folder(PROJECT / "assets")))
    tracks = frames_of(parts, clips)
    course = Course(key=32, gates=256, width=96, hidden=256, layers=2)
    course.fit_whitening(titles)
    fit_course(course, titles, tracks, 60 * options.minutes)
    sketches = course.sketches(titles, [PREFIX + part.frames for part in parts])
    print(f"a joint is sketched {1000 * mean_error(sketches, tracks):.1f} mm from the capture")
    rows = [(d.name, *(p.title for p in d.parts), *d.hands, d.parts[0].frames, d.touch, d.release) for d in duets]
    facts = {
        "duets.list": text_table(rows),
        "duets.titles": titles.numpy(),
        "duets.apart": np.array([d.apart for d in duets]),
    }
    write_weights(options.out, tensors_of(course, "course.") | facts, "f16", coarse=["duets.titles"])


if __name__ == "__main__":
    main()
