"""Signals, full disks, several programs at once, and terminals."""

import contextlib
import fcntl
import json
import os
import pty
import signal
import struct
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest

from tests.cli.program import Program
from tests.cli.takes import write_turn


def start(program: Program, *words: str, stderr: int | None = None) -> subprocess.Popen[bytes]:
    return subprocess.Popen([program.path, *words], cwd=program.folder, env=program.environment, stderr=stderr)


def drafts(folder: Path) -> list[Path]:
    return sorted(folder.glob(".understudy-*"))


def start_long_export(program: Program, stderr: int | None = None) -> subprocess.Popen[bytes]:
    """Returns once the video has begun, with a finished draft of the BVH beside it."""
    write_turn(program.folder / "turn.bvh", seconds=10)
    words = ("convert", "turn.bvh", "--fps=240", "--size=320x180", "-o", "a.bvh", "-o", "a.mp4")
    process = start(program, *words, stderr=stderr)
    while not any(path.suffix == ".mp4" and path.stat().st_size for path in drafts(program.folder)[1:]):
        assert process.poll() is None
        time.sleep(0.02)
    return process


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGTERM])
def test_a_signal_leaves_nothing_behind(program: Program, tmp_path: Path, number: int) -> None:
    process = start_long_export(program)
    process.send_signal(number)
    assert process.wait() == -number
    assert [path.name for path in tmp_path.iterdir()] == ["turn.bvh"]


def test_the_next_export_removes_only_drafts_that_nobody_is_writing(program: Program, tmp_path: Path) -> None:
    write_turn(tmp_path / "turn.bvh", seconds=1)
    no_process = 2**22 + 1
    killed, elsewhere, running = (
        tmp_path / f".understudy-{name}.glb" for name in (f"{no_process}-0", f"{no_process}-1", f"{os.getpid()}-0")
    )
    for path in (killed, elsewhere, running):
        path.write_text("half")
    with elsewhere.open() as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        program.run("convert", "turn.bvh", "-o", "a.bvh")
    assert drafts(tmp_path) == sorted([elsewhere, running])


def test_a_terminal_is_shown_the_progress(program: Program) -> None:
    screen, terminal = pty.openpty()
    process = start_long_export(program, stderr=terminal)
    os.close(terminal)
    shown = b""
    with contextlib.suppress(OSError):
        while b"% writing .mp4" not in shown:
            shown += os.read(screen, 1000)
    process.terminate()
    process.wait()
    os.close(screen)
    assert b"% writing .mp4" in shown


def test_a_picture_that_does_not_fit_says_why(program: Program, tmp_path: Path) -> None:
    write_turn(tmp_path / "turn.bvh", seconds=1)
    program.launcher = ["prlimit", "--fsize=2000"]
    program.environment["MESA_SHADER_CACHE_DISABLE"] = "true"
    program.refuses(["convert", "turn.bvh", "--to=0", "-o", "a.png"], ["a.png", "file too large"])


def test_an_odd_video_size_is_refused_before_the_scene_is_read(program: Program) -> None:
    program.refuses(["perform", "missing.json", "--size=641x360", "-o", "a.mp4"], ["a.mp4", "even"])


def test_a_video_states_its_colours(program: Program, tmp_path: Path) -> None:
    write_turn(tmp_path / "turn.bvh", seconds=1)
    program.run("convert", "turn.bvh", "--to=0.1", "--size=64x64", "-o", "a.mp4")
    asked = "stream=color_primaries,color_transfer,color_space"
    tags = subprocess.check_output(["ffprobe", "-v", "error", "-show_entries", asked, "-of", "csv", tmp_path / "a.mp4"])
    assert tags.count(b"bt709") == 3


def test_many_props_of_one_large_model_are_refused(program: Program, tmp_path: Path) -> None:
    corners = np.random.default_rng(0).random((100_000, 12), dtype="f4").view("u1")
    (tmp_path / "rock.stl").write_bytes(
        bytes(80) + struct.pack("<I", 100_000) + np.pad(corners, ((0, 0), (0, 2))).tobytes()
    )
    rocks = [
        {"name": f"rock {i}", "type": "mesh", "file": "rock.stl", "position": [3 + 2 * i, 0, 0]} for i in range(200)
    ]
    words = ["perform", "scene.json", "--prompt=wave", "-o", "a.bvh"]
    (tmp_path / "scene.json").write_text(json.dumps({"props": rocks}))
    program.refuses(words, ["scene.json", "10000000 triangles"])
    (tmp_path / "scene.json").write_text(json.dumps({"props": rocks[:100]}))
    program.launcher = ["prlimit", "--data=400000000"]
    program.refuses(words, ["out of memory"])


def test_a_name_is_counted_in_characters(program: Program, tmp_path: Path) -> None:
    write_turn(tmp_path / "turn.bvh", seconds=1)
    program.run("convert", "turn.bvh", "--name", "歩" * 120, "-o", "a.take")
    assert json.loads(program.run("inspect", "a.take").stdout)["animations"][0]["name"] == "歩" * 120
    program.refuses(["convert", "turn.bvh", "--name", "歩" * 121, "-o", "b.take"], ["120 characters"])


def test_a_step_that_the_range_cuts_is_still_done(program: Program, tmp_path: Path) -> None:
    script = [{"do": "act", "prompt": prompt, "seconds": 1} for prompt in ("wave", "nod", "bow")]
    (tmp_path / "scene.json").write_text(json.dumps({"script": script}))
    program.run("perform", "scene.json", "--from=0.5", "--to=2.5", "--report=r.json")
    steps = json.loads((tmp_path / "r.json").read_text())["steps"]
    assert [(step["ok"], step["reason"]) for step in steps] == [(True, "")] * 3
    assert [step.get("cut", False) for step in steps] == [True, False, True]


def test_teaching_one_name_at_once_leaves_one_action_and_damage_is_named(program: Program, tmp_path: Path) -> None:
    write_turn(tmp_path / "turn.bvh", seconds=3)
    words = ("teach", "turn.bvh", "--as=zorp", "--library=library", "-q")
    assert [each.wait() for each in [start(program, *words, f"--to={2 + i / 5}") for i in range(4)]] == [0] * 4
    (action,) = (tmp_path / "library").iterdir()
    whole = action.read_bytes()
    action.with_name("copy.action").write_bytes(whole)
    assert program.run("actions", "--library=library").stdout.count("zorp\t") == 1
    action.with_name("copy.action").unlink()
    for kept in (10, len(whole) - 100):
        action.write_bytes(whole[:kept])
        asking = ("perform", "--prompt=zorp", "--seconds=1", "--library=library", "--strict", "-o", "a.bvh")
        process = start(program, *asking, stderr=subprocess.PIPE)
        assert action.name.encode() in process.communicate()[1] and process.returncode != 0
