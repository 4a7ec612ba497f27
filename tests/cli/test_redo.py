"""Redoing a range, and cameras, from the command line."""

import json
import struct
from pathlib import Path

import numpy as np

from tests.cli.program import Program
from tests.cli.takes import read_take


def record(program: Program) -> None:
    script = [{"do": "act", "prompt": prompt, "seconds": 2} for prompt in ("walk", "wave", "clap")]
    cameras = [{"name": "wide", "position": [5, 2, 5]}]
    (program.folder / "scene.json").write_text(json.dumps({"script": script, "cameras": cameras}))
    program.run("perform", "scene.json", "-o", "old.take")


def test_redo_draws_a_range_anew_and_writes_the_whole_take(program: Program, tmp_path: Path) -> None:
    record(program)
    program.run("redo", "old.take", "--from=2", "--to=4", "--seed=5", "-o", "new.take", "--report", "report.json")
    old, new = (read_take(tmp_path / name).positions for name in ("old.take", "new.take"))
    assert old.shape == new.shape and np.array_equal(old[:61], new[:61])
    assert not np.allclose(old[90], new[90], atol=1e-3)
    spans = [np.linalg.norm(joints[120:] - joints[120:, :1], axis=-1) for joints in (old, new)]
    assert np.allclose(spans[0], spans[1], atol=1e-3)
    assert [step["end"] for step in json.loads((tmp_path / "report.json").read_text())["steps"]] == [2, 4, 6]
    program.refuses(["redo", "old.take", "-o", "a.take"], ["--from"])
    program.refuses(["redo", "old.take", "--from=9", "-o", "a.take"], ["6.00 s"])
    program.refuses(["redo", "old.take", "--from=2", "--to=2", "--prompt=jump", "-o", "a.take"], ["length"])


def test_a_picture_has_the_camera_and_size_that_are_asked_for(program: Program, tmp_path: Path) -> None:
    record(program)
    program.run("convert", "old.take", "--from=1", "--to=1", "--camera=Wide", "--size=120x80", "-o", "a.png")
    assert struct.unpack(">II", (tmp_path / "a.png").read_bytes()[16:24]) == (120, 80)
    program.refuses(["convert", "old.take", "--camera=close", "-o", "b.png"], ["close", "wide"])
    program.refuses(["convert", "old.take", "--size=9000x80", "-o", "b.png"], ["--size", "4096"])
    program.refuses(["convert", "old.take", "--size=121x80", "-o", "b.mp4"], ["even"])
