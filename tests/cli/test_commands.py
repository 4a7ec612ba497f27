"""The program as a script sees it: exit statuses, messages and files."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from tests.cli.program import ASSETS, Program
from tests.cli.takes import NAMES, joint_positions, read_take, rotation_matrices, write_turn, z_up

WAVE = ("--prompt", "wave", "--seconds", "1")
FORMATS = ("bvh", "glb", "fbx", "npz", "take")
AWKWARD = 'it\'s "箱" $(touch owned); `id` Ж'


def scene_file(folder: Path, **scene: object) -> str:
    (folder / "scene.json").write_text(json.dumps(scene))
    return "scene.json"


def test_read_adds_the_seat_that_perform_adds(program: Program) -> None:
    reading = json.loads(program.run("read", "--prompt", "sit on the chair").stdout)
    assert [(beat["do"], beat["prop"]) for beat in reading["beats"]] == [("sit", "chair")]
    assert len(reading["notices"]) == 1
    assert "a chair was put behind the actor" in reading["notices"][0]


def test_perform_writes_every_output_and_the_report(program: Program, tmp_path: Path) -> None:
    scene = scene_file(tmp_path, props=[{"name": "crate", "type": "box", "position": [2, 0, 2]}])
    program.run("perform", scene, *WAVE, "-o", "a.bvh", "-o", "a.PNG", "-o", "a.mp4", "--report", "report.json")
    report = json.loads((tmp_path / "report.json").read_text())
    assert [(step["do"], step["ok"], step["end"]) for step in report["steps"]] == [("act", True, 1)]
    assert (report["fps"], report["falls"]) == (30, 0)
    assert np.allclose(report["props"]["crate"], [[2, 0, 2, 0, 0, 0, 1]] * 31, atol=0.005)
    assert "Frames: 31\n" in (tmp_path / "a.bvh").read_text()
    assert (tmp_path / "a.PNG").read_bytes().startswith(b"\x89PNG")
    assert (tmp_path / "a.mp4").read_bytes()[4:8] == b"ftyp"


def test_a_seed_gives_the_same_bytes_in_every_format(program: Program, tmp_path: Path) -> None:
    for name, seed in (("a", "1"), ("b", "1"), ("c", "2")):
        program.run("perform", *WAVE, "--seed", seed, *(f"-o={name}.{ending}" for ending in FORMATS))
    for ending in FORMATS:
        first, again, other = ((tmp_path / f"{name}.{ending}").read_bytes() for name in "abc")
        assert first == again != other, ending


def test_a_failed_step_gives_status_1_and_the_outputs(program: Program, tmp_path: Path) -> None:
    house = {"name": "house", "type": "block", "position": [0, 0, 8], "size": [8, 3, 8]}
    scene = scene_file(tmp_path, props=[house], script=[{"do": "go", "to": [0, 8]}])
    result = program.run("perform", scene, "-o", "a.bvh", "--report", "report.json", status=1)
    (step,) = json.loads((tmp_path / "report.json").read_text())["steps"]
    assert not step["ok"] and step["reason"] and step["reason"] in result.stderr
    assert (tmp_path / "a.bvh").read_text().startswith("HIERARCHY")


@pytest.mark.parametrize(
    ("words", "told"),
    [
        (["perform", *WAVE, "--set", "planner.guidanse=3"], ["planner.guidanse", "planner.guidance"]),
        (["perform", *WAVE, "--set", "tracker.assist=2"], ["tracker.assist", "0 to 1"]),
        (["perform", *WAVE, "--seed", "-1"], ["--seed"]),
        (["perform", *WAVE, "--sed", "1"], ["--sed", 'did you mean "--seed"']),
        (["perform", *WAVE, "--fps", "0"], ["--fps", "1 to 240"]),
        (["perform", *WAVE, "--from", "5"], ["--from", "1.00 s long"]),
        (["perform", *WAVE, "-o", "nowhere/b.glb"], ["nowhere/b.glb", "folder does not exist"]),
        (["perform", *WAVE, "--report", "."], ["is a folder"]),
        (["perform", *WAVE, "-o", "b.obj"], ["b.obj", ".fbx"]),
        (["perform", *WAVE, "-o", "./old.bvh"], ["twice"]),
        (["perform", *WAVE, "--character", "hero.fbx"], ["hero.fbx", "no such file"]),
        (["perform", "--prompt", "wave", "hello", "there"], ["there", "quotes"]),
        (["perform", "missing.json"], ["missing.json", "no such file"]),
        (["perform"], ["scene file or --prompt"]),
        (["preform"], ['did you mean "perform"']),
        (["convert", "old.bvh"], ["both an input and an output"]),
        (["convert", "junk.fbx"], ["junk.fbx", "not a model"]),
        (["track", "junk.take"], ["junk.take", "not an Understudy take"]),
    ],
)
def test_bad_usage_touches_nothing(program: Program, tmp_path: Path, words: list[str], told: list[str]) -> None:
    for name in ("old.bvh", "junk.fbx", "junk.take"):
        (tmp_path / name).write_text("something else altogether")
    program.refuses([*words, "-o", "old.bvh", "-o", "new.npz"], told)


@pytest.mark.parametrize("name", sorted(path.name for path in ASSETS.glob("*.weights")))
@pytest.mark.parametrize("damage", ["missing", "cut short", "one bit"])
def test_unsound_weights_are_named(program: Program, tmp_path: Path, name: str, damage: str) -> None:
    assets = tmp_path / "assets"
    assets.mkdir()
    for path in ASSETS.iterdir():
        if path.name != name:
            (assets / path.name).symlink_to(path)
    data = bytearray((ASSETS / name).read_bytes())
    data[len(data) // 2] ^= 1
    if damage != "missing":
        (assets / name).write_bytes(data[: len(data) // 2] if damage == "cut short" else data)
    program.environment["UNDERSTUDY_ASSETS"] = str(assets)
    program.refuses(["perform", *WAVE, "--fingers", "-o", "a.bvh"], [name])


def test_a_write_that_fails_midway_leaves_every_output_as_it_was(program: Program, tmp_path: Path) -> None:
    write_turn(tmp_path / "turn.bvh", seconds=1)
    (tmp_path / "a.bvh").write_text("old")
    program.launcher = ["prlimit", "--fsize=50000"]
    program.refuses(["convert", "turn.bvh", "-o", "a.bvh", "-o", "a.fbx"], ["a.fbx", "too large"])


def test_awkward_names_stay_text(program: Program, tmp_path: Path) -> None:
    scene = scene_file(tmp_path, props=[{"name": AWKWARD, "type": "box", "position": [2, 0, 2]}])
    shutil.move(tmp_path / scene, tmp_path / f"{AWKWARD}.json")
    names = [f"-{AWKWARD}.{ending}" for ending in (*FORMATS, "png", "mp4")]
    outputs = [f"-o={name}" for name in names]
    program.run("perform", f"{AWKWARD}.json", "--prompt", "wave", "--seconds", "0.1", *outputs, "--report", "r.json")
    assert {path.name for path in tmp_path.iterdir()} == {*names, f"{AWKWARD}.json", "r.json"}
    assert list(json.loads((tmp_path / "r.json").read_text())["props"]) == [AWKWARD]
    for ending in ("glb", "fbx", "take"):
        summary = json.loads(program.run("inspect", "--", f"-{AWKWARD}.{ending}").stdout)
        assert [animation["name"] for animation in summary["animations"]] == [AWKWARD]


def test_a_bone_map_names_what_is_not_matched(program: Program, tmp_path: Path) -> None:
    positions = write_turn(tmp_path / "turn.bvh", seconds=1)
    (tmp_path / "odd.bvh").write_text((tmp_path / "turn.bvh").read_text().replace("left_wrist", "左 手首"))
    (tmp_path / "none.json").write_text(json.dumps({"left_wrist": "-"}))
    program.refuses(["convert", "odd.bvh", "--bones", "none.json", "-o", "a.take"], ["odd.bvh", "left_wrist"])
    (tmp_path / "map.json").write_text(json.dumps({"left_wrist": "左 手首"}))
    program.run("convert", "odd.bvh", "--bones", "map.json", "-o", "a.take")
    assert np.abs(read_take(tmp_path / "a.take").positions - positions).max() < 1e-4

    program.run("convert", "a.take", "--character", "odd.bvh", "--character-bones", "map.json", "-o", "b.bvh")
    assert "JOINT 左_手首\n" in (tmp_path / "b.bvh").read_text()


def test_a_range_can_be_cut_and_looped_in_place(program: Program, tmp_path: Path) -> None:
    positions = write_turn(tmp_path / "turn.bvh", seconds=10)
    program.run("convert", "turn.bvh", "--from", "1", "--to", "6", "-o", "cut.take")
    assert np.abs(read_take(tmp_path / "cut.take").positions - positions[30:181]).max() < 1e-4
    program.run("convert", "cut.take", "--loop", "--in-place", "-o", "loop.take")
    loop = read_take(tmp_path / "loop.take").positions
    assert np.abs(loop[-1] - loop[0]).max() < 1e-4
    assert np.abs(loop[:, 0, [0, 2]]).max() < 0.01


def test_track_starts_where_the_motion_does(program: Program, tmp_path: Path) -> None:
    program.run("perform", *WAVE, "--no-physics", "-o", "wave.take")
    program.run("track", "wave.take", "-o", "tracked.take")
    wanted, tracked = (read_take(tmp_path / name).positions for name in ("wave.take", "tracked.take"))
    errors = np.linalg.norm(tracked - wanted, axis=-1)
    assert errors[0].max() < 0.01
    assert 0.001 < errors.mean() < 0.1


def test_npz_is_laid_out_as_amass_is(program: Program, tmp_path: Path) -> None:
    positions = write_turn(tmp_path / "turn.bvh", seconds=10)
    program.run("convert", "turn.bvh", "--fps", "60", "-o", "a.npz")
    archive = np.load(tmp_path / "a.npz")
    shapes = {key: archive[key].shape for key in ("poses", "trans", "betas", "dmpls")}
    assert shapes == {"poses": (601, 156), "trans": (601, 3), "betas": (16,), "dmpls": (601, 8)}
    assert (str(archive["gender"]), archive["mocap_framerate"]) == ("neutral", 60)
    assert list(archive["joint_names"]) == NAMES
    assert np.array_equal(np.hstack([archive["root_orient"], archive["pose_body"]]), archive["poses"][:, :66])
    found = joint_positions(
        archive["trans"], rotation_matrices(archive["poses"][:, :66].reshape(-1, 22, 3)), archive["joint_offsets"]
    )
    assert np.abs(found[::2] - z_up(positions)).max() < 1e-4


def test_the_manual_has_every_option(program: Program) -> None:
    manual = (ASSETS.parent / "docs/command-line.md").read_text()
    options = [line.split()[0] for line in program.run("--help").stdout.splitlines() if line.startswith("  --")]
    assert options and [option for option in options if f"`{option}" not in manual] == []


def test_a_commands_help_has_only_its_own_options(program: Program) -> None:
    text = program.run("teach", "--help").stdout
    assert "understudy teach" in text and "--library" in text
    assert "understudy perform" not in text and "--camera" not in text


def test_read_shows_the_beats_and_what_is_left_out(program: Program, tmp_path: Path) -> None:
    scene = scene_file(tmp_path, props=[{"name": "crate", "type": "box", "position": [2, 0, 2]}])
    reading = json.loads(program.run("read", scene, "--prompt", "lift the crate after you wave underwater").stdout)
    assert [(beat["do"], beat.get("prop")) for beat in reading["beats"]] == [("act", None), ("pick_up", "crate")]
    assert (reading["unread"], len(reading["notices"])) == (["underwater"], 1)
    program.refuses(["perform", "--prompt", "wave for 6000 seconds", "-o", "a.bvh"], ["3600"])
