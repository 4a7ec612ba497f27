"""How well the program acts captions that it never trained on, beside the captured motion that they describe."""

from __future__ import annotations

import argparse
import os
import subprocess
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import torch

from train.corpus import DEFAULT_CACHE, FPS, load_clips, read_bvh
from train.evaluator.metrics import artefacts, diversity, frechet_distance, r_precision
from train.evaluator.network import Evaluator
from train.evaluator.passages import Motion, Passage, passages_of, signals_of
from train.planner.model.text import SentenceEncoder, text_model_folder
from train.planner.native import FIRST_SOLE_POINT, PROJECT, core

MODES = {"planner alone": ["--no-physics"], "closed loop": []}
COLUMNS = ("R-precision", "of captured", "FID", "diversity", "penetration", "floating", "skating")


def perform(program: Path, passages: Sequence[Passage], options: Sequence[str], jobs: int) -> list[Motion]:
    """Each caption, acted from standing for as long as its capture lasts."""
    with tempfile.TemporaryDirectory() as folder:

        def act(number: int) -> Motion:
            passage, path = passages[number], Path(folder) / f"{number}.bvh"
            words = [f"--prompt={passage.text}", f"--seconds={passage.seconds}", f"--seed={number}", f"--fps={FPS}"]
            done = subprocess.run([program, "perform", *words, *options, "-o", path], capture_output=True, text=True)
            if done.returncode not in (0, 1):
                raise SystemExit(done.stderr)
            root, rotations = read_bvh(path)
            return root[: len(passage.motion[0])], rotations[: len(passage.motion[0])]

        with ThreadPoolExecutor(jobs) as pool:
            return list(pool.map(act, range(len(passages))))


class Judge:
    def __init__(self, passages: Sequence[Passage]) -> None:
        self.evaluator = Evaluator.load()
        sentences = SentenceEncoder(text_model_folder(PROJECT / "assets")).embed([passage.text for passage in passages])
        self.texts = self.evaluator.of_text(sentences).numpy()
        self.captured = self._embed([passage.motion for passage in passages])

    def _embed(self, motions: Sequence[Motion]) -> np.ndarray:
        return self.evaluator.of_motion([torch.from_numpy(signals_of(motion)) for motion in motions]).numpy()

    def figures(self, motions: Sequence[Motion]) -> list[float]:
        """In the order of COLUMNS."""
        points = self._embed(motions)
        precision = r_precision(self.texts, points)
        flaws = np.mean([artefacts(core.positions(motion)[:, FIRST_SOLE_POINT:]) for motion in motions], 0)
        share = precision / r_precision(self.texts, self.captured)
        return [precision, share, frechet_distance(points, self.captured), diversity(points), *flaws]


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run bench quality", description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="the unpacked motion corpus")
    parser.add_argument("--program", type=Path, default=PROJECT / "build" / "understudy")
    parser.add_argument("--split", default="test", help="tune on val, and keep test for the result")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="use only every Nth caption")
    parser.add_argument("--modes", nargs="+", choices=MODES, default=list(MODES))
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="as for the program")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--cache", type=Path, default=DEFAULT_CACHE)
    options = parser.parse_args()
    passages = list(passages_of(load_clips(options.data, options.split, options.cache)))[:: options.every]
    judge = Judge(passages)

    def show(name: str, motions: Sequence[Motion]) -> None:
        print(f"{name:16}" + "".join(f"{figure:13.3f}" for figure in judge.figures(motions)), flush=True)

    print(f"{len(passages)} captions of the {options.split} split; R-precision is top 3 of 32, artefacts are in mm.")
    print("The evaluator and the corpus are this project's, so these are not comparable with HumanML3D's figures.")
    print(" " * 16 + "".join(f"{column:>13}" for column in COLUMNS))
    show("captured", [passage.motion for passage in passages])
    for mode in options.modes:
        settings = [*MODES[mode], *(f"--set={setting}" for setting in options.set)]
        show(mode, perform(options.program, passages, settings, options.jobs))


if __name__ == "__main__":
    main()
