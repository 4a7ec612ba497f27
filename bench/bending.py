"""What the denoiser adds to a gait's loop, on unseen clips in which the performer starts, turns or stops."""

from __future__ import annotations

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from train.corpus import DEFAULT_CACHE, FPS, Floats, load_clips
from train.evaluator.metrics import artefacts
from train.planner.data.examples import GAIT_MASK, gait_mask
from train.planner.data.library import Library, captured_pieces
from train.planner.data.posture import straightened
from train.planner.data.rules import plain
from train.planner.data.strides import find_travels, played, smoothed, speed_of, steered
from train.planner.native import FIRST_SOLE_POINT, PELVIS, PLAN, PREFIX, PROJECT, TURN_RATE, WINDOW, core

APART = FPS  # Frames between two windows of one kind, at least.
COLUMNS = ("pose", "skating", "miss")
Motion = tuple[Floats, Floats]


class Case(NamedTuple):
    title: str
    prefix: Motion
    truth: Motion  # From the prefix's last pose on.
    targets: Floats
    example: Floats
    mask: Floats


def case_at(lib: Library, start: int, loop: Any) -> Case:
    """The loop is given the best steady phase and cadence, and the capture's smoothed turning, speed and stride."""
    frames = lib.features[start - PREFIX : start + PLAN + 1]
    root, rotations = core.decode(frames)
    headings = np.cumsum([0, *frames[1:, TURN_RATE]]) / (core.TURN_SCALE * FPS)
    rows = [(at, PREFIX + at) for at in (FPS, PLAN)]
    targets = np.array([[PELVIS, at / FPS, root[row, 0], np.nan, root[row, 2], headings[row]] for at, row in rows], "f")
    window = frames[1:]
    example = steered(played(lib.features, loop, window, np.linspace(1.5, 0.5, WINDOW, dtype="f")), window, 1, 1, 1)
    speeds = smoothed(speed_of(window))
    mask = gait_mask(speeds, min(0.6, 0.8 * speeds.max()), False, GAIT_MASK, 0.6)
    prefix, truth = ((root[span], rotations[span]) for span in (slice(PREFIX + 1), slice(PREFIX, None)))
    return Case(lib.pieces[lib.piece_of[start]].title, prefix, truth, targets, core.normalise_axes(example), mask)


def cases_of(lib: Library, with_plain: bool) -> Iterator[tuple[str, list[Case]]]:
    travels = find_travels(lib.features, lib.last)
    usable = (lib.last[travels.starts] - travels.starts >= PLAN) & (with_plain | ~plain(lib)[travels.starts])
    for name, kind in (("starts", travels.starting), ("turns", travels.turning), ("stops", travels.stopping)):
        kept: list[int] = []
        for index in np.flatnonzero(kind & usable):
            if not kept or travels.starts[index] - travels.starts[kept[-1]] >= APART:
                kept.append(int(index))
        yield name, [case_at(lib, travels.starts[index], travels.loops[index]) for index in kept]


def errors(case: Case, motion: Motion) -> list[float]:
    """In the order of COLUMNS, in mm."""
    own, true = (core.local_positions(core.encode(each, False))[:, :FIRST_SOLE_POINT] for each in (motion, case.truth))
    misses = (motion[0] - case.truth[0])[[FPS, PLAN]][:, [0, 2]]
    pose, miss = (1000 * float(np.linalg.norm(gaps, axis=-1).mean()) for gaps in (own - true, misses))
    return [pose, artefacts(core.positions(motion)[:, FIRST_SOLE_POINT:])[2], miss]


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run bench bending", description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="the unpacked motion corpus")
    parser.add_argument("--split", default="val", help="tune on val, and keep test for the result")
    parser.add_argument("--plain", action="store_true", help="also take the clips of ordinary walking")
    parser.add_argument("--assets", type=Path, default=PROJECT / "assets")
    parser.add_argument("--cache", type=Path, default=DEFAULT_CACHE)
    options = parser.parse_args()
    pieces = captured_pieces(straightened(load_clips(options.data, options.split, options.cache)))
    lib = Library([piece for piece in pieces if not piece.mirrored])
    with tempfile.TemporaryDirectory() as folder:
        for path in options.assets.resolve().iterdir():
            if path.name != "bending.weights":
                (Path(folder) / path.name).symlink_to(path)
        unbent, whole = core.Planner(folder), core.Planner(str(options.assets))

    def planned(planner: Any, case: Case, mask: Floats | None, steps: int = core.STEPS) -> Motion:
        shown = {} if mask is None else {"example": case.example, "mask": mask, "guidance": 1}
        motion: Motion = planner.plan(case.prefix, prompts[case.title], case.targets, 0, steps, **shown)
        return motion

    ways = {
        "captured": lambda case: case.truth,
        "the example as it is": lambda case: planned(unbent, case, np.ones_like(case.mask)),
        "words and targets alone": lambda case: planned(unbent, case, None),
        "without bending.weights": lambda case: planned(unbent, case, case.mask),
        "with bending.weights": lambda case: planned(whole, case, case.mask),
        "and four times the steps": lambda case: planned(whole, case, case.mask, 4 * core.STEPS),
    }
    if not (options.assets / "bending.weights").exists():
        del ways["with bending.weights"], ways["and four times the steps"]
    print("Means in mm: a joint's distance from the captured pose, skating a frame, and the pelvis's miss of a target.")
    for name, cases in cases_of(lib, options.plain):
        prompts = {title: whole.encode(title)[0] for title in {case.title for case in cases}}
        print(f"{f'{len(cases)} {name}':26}" + "".join(f"{column:>10}" for column in COLUMNS))
        for way, motion_for in ways.items() if cases else ():
            means = np.mean([errors(case, motion_for(case)) for case in cases], 0)
            print(f"  {way:24}" + "".join(f"{mean:10.2f}" for mean in means), flush=True)


if __name__ == "__main__":
    main()
