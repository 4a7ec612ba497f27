"""The planner's trainer, on a corpus of three made-up clips."""

from __future__ import annotations

import subprocess
import sys
from pathlib import Path

import numpy as np
import torch

from train.corpus import FPS, JOINTS
from train.planner.data.examples import TIMES, eased
from train.planner.data.warps import Warp, warped
from train.planner.data.whole_actions import read_whole_actions
from train.planner.data.wordings import gist, held_out_gists, read_actions, sentences
from train.planner.native import (
    ANKLE,
    CONTACTS,
    FEATURES,
    HIP,
    KNEE,
    PELVIS,
    PLAN,
    PREFIX,
    PROJECT,
    SHOULDER,
    WINDOW,
    WRIST,
    core,
)
from train.weights import read_weights


def write_walk(path: Path, speed: float) -> None:
    """Only what the corpus reader looks at: the joints' names, and the rows."""
    time = np.arange(6 * FPS) / FPS
    angles = np.zeros((len(time), len(JOINTS), 3))  # About Z, X and Y.
    for side, sign in enumerate((1, -1)):
        angles[:, HIP + side, 1] = 18 * speed * sign * np.sin(6 * time)
        angles[:, KNEE + side, 1] = 30 * (-sign * np.cos(6 * time)).clip(0)
        angles[:, SHOULDER + side, 0] = -75 * sign
    rows = np.column_stack([0 * time, 96 + 0 * time, 100 * speed * time, angles.reshape(len(time), -1)])
    head = " ".join(f"JOINT {name}" for name in JOINTS)
    np.savetxt(path, rows, "%.3f", header=f"{head}\nMOTION\nFrames: {len(time)}\nFrame Time: {1 / FPS}", comments="")


def write_corpus(folder: Path) -> None:
    """The test clip has no file, so training fails if it reads any but the train split."""
    (folder / "bvh").mkdir(parents=True)
    write_walk(folder / "bvh" / "brisk.bvh", 1.1)
    write_walk(folder / "bvh" / "slow.bvh", 0.6)
    clips = ["clip\tseconds\tsplit\toff_floor_s\tflawed_s"]
    captions = ["clip\tstart_s\tend_s\tsource\ttext"]
    for name, split in (("brisk", "train"), ("slow", "train"), ("unseen", "test")):
        clips.append(f"{name}\t6\t{split}\t\t")
        captions.append(f"{name}\t0\t6\tcmu-index\twalk")
    (folder / "clips.tsv").write_text("\n".join(clips))
    (folder / "captions.tsv").write_text("\n".join(captions))


def test_two_ranks_train_then_one_resumes_on_simulated_prefixes(tmp_path: Path) -> None:
    write_corpus(tmp_path / "data")
    run = tmp_path / "run"

    def train(launcher: list[str], minutes: float, *more: str) -> dict[str, float]:
        options = {"data": tmp_path / "data", "out": run, "cache": tmp_path / "cache", "minutes": minutes}
        words = [f"--{name}={value}" for name, value in options.items()]
        command = [sys.executable, *launcher, "-m", "train.planner", *words, "--effort=0.01", "--batch=8", *more]
        subprocess.run(command, cwd=PROJECT, check=True, timeout=600)
        saved: dict[str, float] = torch.load(run / "checkpoint.pt")
        return saved

    torchrun = ["-m", "torch.distributed.run", "--nproc-per-node=2", "--rdzv-backend=c10d"]
    first = train([*torchrun, "--rdzv-endpoint=127.0.0.1:0", "--local-addr=127.0.0.1"], 0.02)
    assert first["steps"] > 0
    second = train(
        [], first["spent"] / 60 + 0.02, f"--tracker={PROJECT / 'assets' / 'tracker.weights'}", "--course=0.01"
    )
    assert second["steps"] > first["steps"]

    trained, shipped = (read_weights(folder / "planner.weights") for folder in (run, PROJECT / "assets"))
    assert 0 < np.abs(trained["out.weight"] - shipped["out.weight"]).max() < 0.1
    assert not np.array_equal(trained["course.out.weight"], shipped["course.out.weight"])
    assert np.isfinite(core.Planner(str(run)).encode("walk")[0]).all()

    command = [sys.executable, "-m", "train.planner", "--bending", "--fresh", "--minutes=0.01", "--effort=0.01"]
    command += [f"--data={tmp_path / 'data'}", f"--out={run}", f"--cache={tmp_path / 'cache'}", "--batch=32"]
    subprocess.run(command, cwd=PROJECT, check=True, timeout=600)
    bending = read_weights(run / "bending.weights")
    assert 0 < np.abs(bending["miss.weight"]).max() < 0.1
    assert 0 < np.abs(bending["out.weight"] - shipped["out.weight"]).max() < 0.1


def test_a_warp_moves_the_pelvis_and_leaves_planted_feet() -> None:
    standing = np.zeros((WINDOW, FEATURES), dtype=np.float32)
    standing[:, CONTACTS:] = core.CONTACT_SCALE
    before = core.positions(core.decode(standing))
    shift = np.array([0.04, 0, 0], dtype=np.float32)
    reach = PLAN, WRIST, np.array([0, 0.2, 0.1], dtype=np.float32)
    moved = core.positions(core.decode(warped(standing, Warp(eased(TIMES / 20), shift, 0, [reach])))) - before
    np.testing.assert_allclose(moved[-1, PELVIS], shift, atol=2e-3)
    np.testing.assert_allclose(moved[-1, WRIST], shift + reach[2], atol=5e-3)
    assert np.abs(moved[:, ANKLE : ANKLE + 2]).max() < 5e-3
    assert np.abs(moved[:PREFIX]).max() < 1e-4


def test_no_training_sentence_has_the_gist_of_a_held_out_wording() -> None:
    held_out = held_out_gists()
    assert len(held_out) == 100
    assert not held_out & {gist(text) for action in read_actions() for text in sentences(action)}
    assert not held_out & {gist(action.title) for action in read_whole_actions()}
