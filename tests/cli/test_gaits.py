"""Locomotion sets, cycles and one-off actions, judged by the joints' positions in the files."""

import json
from typing import Any

import numpy as np
import pytest

from tests.cli.program import Program
from tests.cli.takes import NAMES, read_take, write_turn

WAYS = {"forward": 0, "forward_left": 45, "left": 90, "backward_left": 135, "backward": 180}
WAYS |= {name.replace("left", "right"): -angle for name, angle in WAYS.items() if "left" in name}
ANKLES = {side: NAMES.index(f"{side}_ankle") for side in ("left", "right")}


class Set:
    """The clips as joint positions, and their rows of the sheet."""

    def __init__(self, program: Program, *options: str) -> None:
        self.told = program.run("gaits", *options, "-o=set.take").stderr
        rows = json.loads((program.folder / "set.gaits.json").read_text())["clips"]
        self.rows: dict[str, Any] = {row["name"]: row for row in rows}
        path = program.folder / "set.take"
        self.clips = {row["name"]: read_take(path, number=i).positions for i, row in enumerate(rows)}


@pytest.fixture(scope="module", params=["walk", "sneak", "walk like a penguin"])
def made(request: pytest.FixtureRequest, tmp_path_factory: pytest.TempPathFactory) -> Set:
    return Set(Program(tmp_path_factory.mktemp("gaits")), f"--prompt={request.param}", "--walk=1.1", "--run=3.3")


def shape(pose: np.ndarray) -> np.ndarray:
    return pose - pose[0] * [1, 0, 1]


def facing(clip: np.ndarray, joint: str) -> np.ndarray:
    across = clip[:, NAMES.index(f"left_{joint}")] - clip[:, NAMES.index(f"right_{joint}")]
    return np.degrees(np.arctan2(-across[:, 2], across[:, 0]))


@pytest.mark.parametrize(("gait", "speed"), [("walk", 1.1), ("run", 3.3)])
def test_a_gait_goes_eight_ways_in_phase_as_its_sheet_says(made: Set, gait: str, speed: float) -> None:
    forward = made.rows[f"{gait}_forward"]
    assert forward["speed"] == pytest.approx(speed, abs=0.002) and forward["footfalls"]["left"] == [0]
    for way, angle in WAYS.items():
        clip, row = made.clips[f"{gait}_{way}"], made.rows[f"{gait}_{way}"]
        heading = np.array([np.sin(np.radians(angle)), 0, np.cos(np.radians(angle))])
        assert (clip[-1, 0] - clip[0, 0]) * 30 / (len(clip) - 1) == pytest.approx(row["speed"] * heading, abs=0.005)
        assert row["direction"] == angle and row["speed"] > speed / 2
        assert all(row[field] == forward[field] for field in ("seconds", "footfalls", "lifts"))
        assert np.abs(clip[0, 0, [0, 2]]).max() < 0.002 and np.abs(shape(clip[-1]) - shape(clip[0])).max() < 1e-4
        assert np.abs(facing(clip, "shoulder")).mean() < 35
        for side, ankle in ANKLES.items():
            period = len(clip) - 1
            lands, lifts = (round(30 * row[field][side][0]) for field in ("footfalls", "lifts"))
            steps = np.roll(np.linalg.norm(np.diff(clip[:, ankle], axis=0), axis=1), -lands)
            stance = (lifts - lands) % period
            assert np.median(steps[:stance]) < 0.25 * np.median(steps[stance:]), (way, side)


def test_starts_stops_turns_and_the_jump_join_their_neighbours(made: Set) -> None:
    chains = [["idle", f"{gait}_start", f"{gait}_forward", f"{gait}_stop", "idle"] for gait in ("walk", "run")]
    chains += [["idle", "jump_start", "jump_fall", "jump_land", "idle"], ["idle", "turn_left"], ["idle", "turn_right"]]
    for chain in chains:
        for before, after in zip(chain, chain[1:], strict=False):
            assert np.abs(shape(made.clips[before][-1]) - shape(made.clips[after][0])).max() < 1e-3, (before, after)
    assert [facing(made.clips[f"turn_{side}"], "hip")[-1] for side in ANKLES] == pytest.approx([90, -90], abs=1)
    for name, clip in made.clips.items():
        assert np.abs(np.diff(clip, 2, axis=0)).max() < 0.16, f"{name} jerks"
    assert len(made.clips["idle"]) > 90 and np.ptp(made.clips["idle"][:, NAMES.index("head")], axis=0).max() > 0.005


def test_a_style_reaches_every_clip(program: Program) -> None:
    plain, sneaking, armed = (Set(program, *style) for style in ([], ["--prompt=sneak"], ["--prompt=holding a rifle"]))
    head, wrist = NAMES.index("head"), NAMES.index("left_wrist")
    for name, clip in plain.clips.items():
        assert sneaking.clips[name][:, head, 1].mean() < clip[:, head, 1].mean() - 0.04, name
        assert (armed.clips[name][:, wrist, 1] - armed.clips[name][:, 0, 1]).mean() > 0, name
    assert "warning" not in sneaking.told + armed.told


@pytest.mark.parametrize(("style", "told"), [("crawl", "two feet"), ("blorptastic", "blorptastic"), ("wave", "arms")])
def test_what_a_set_cannot_show_is_said(program: Program, style: str, told: str) -> None:
    assert told in program.run("gaits", f"--prompt={style}", "--strict", "-o=set.take", status=1).stderr


def test_a_format_of_one_clip_gets_a_file_for_each_at_its_own_rate(program: Program) -> None:
    program.run("gaits", "--walk=1", "--fps=24", "-o=hero.npz", "--report=sheet.json")
    rows = json.loads((program.folder / "sheet.json").read_text())["clips"]
    assert {path.name for path in program.folder.glob("*.npz")} == {f"hero_{row['name']}.npz" for row in rows}
    walk = np.load(program.folder / "hero_walk_forward.npz")["trans"]
    assert np.linalg.norm(walk[-1] - walk[0]) * 24 / (len(walk) - 1) == pytest.approx(1, abs=0.002)


def test_a_small_character_goes_at_the_speed_that_was_asked(program: Program) -> None:
    write_turn(program.folder / "actor.bvh", seconds=1)
    lines = (program.folder / "actor.bvh").read_text().splitlines()
    offsets = [f"OFFSET {' '.join(str(0.6 * float(x)) for x in s.split()[1:])}" if "OFFSET" in s else s for s in lines]
    (program.folder / "child.bvh").write_text("\n".join(offsets))
    program.run("gaits", "--character=child.bvh", "--walk=0.9", "-o=set.bvh")
    text = (program.folder / "set_walk_forward.bvh").read_text()
    frames = np.loadtxt(text.split("Frame Time")[1].splitlines()[1:])
    assert (frames[-1, 2] - frames[0, 2]) * 30 / (len(frames) - 1) == pytest.approx(90, rel=0.01)


@pytest.mark.parametrize(("prompt", "is_gait"), [("jog", True), ("march in place", True), ("jump forward", False)])
def test_cycle_says_when_there_is_no_gait(program: Program, prompt: str, is_gait: bool) -> None:
    told = program.run("perform", f"--prompt={prompt}", "--seconds=5", "--no-physics", "--cycle", "-o=a.take").stderr
    assert ("no whole cycle of a gait" in told) != is_gait


def test_an_action_is_made_to_end_as_it_began(program: Program) -> None:
    program.run("perform", "--prompt=kick", "--seconds=3", "--no-physics", "-o=kick.take")
    whole = read_take(program.folder / "kick.take").positions
    top = int(whole[:, list(ANKLES.values()), 1].max(axis=1).argmax())
    program.run("convert", "kick.take", f"--to={top / 30}", "--end-as-begun", "-o=back.take")
    back = read_take(program.folder / "back.take").positions
    assert np.array_equal(back[: top + 1], whole[: top + 1]) and np.abs(shape(back[-1]) - shape(back[0])).max() < 1e-4
    assert np.abs(np.diff(back[top:], axis=0)).max() < 0.15 and back[top:, list(ANKLES.values()), 1].min() > 0.05
