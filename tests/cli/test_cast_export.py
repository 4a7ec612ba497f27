"""Several actors, what they hold and their cameras, in files."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pytest

from tests.cli.glb import Glb
from tests.cli.program import FAULTS, Program
from tests.cli.takes import read_take, write_cast, write_turn


@pytest.fixture(scope="module")
def take(tmp_path_factory: pytest.TempPathFactory) -> str:
    return str(write_cast(Program(tmp_path_factory.mktemp("cast"))))


def report_of(program: Program, *words: str) -> Any:
    program.run("convert", *words, "--report=r.json")
    return json.loads((program.folder / "r.json").read_text())


def test_a_file_of_one_body_says_whose_it_is(program: Program, tmp_path: Path, take: str) -> None:
    assert 'only "Anna"' in program.run("convert", take, "-o=a.npz", "--strict", status=1).stderr
    program.run("convert", take, "--actor=ben", "--strict", "-o=ben.npz")
    assert np.load(tmp_path / "ben.npz")["trans"][[0, -1], :2] == pytest.approx(np.array([[2, 0], [2, -1]]), abs=0.2)
    program.refuses(["convert", take, "--actor=Bo", "-o=a.bvh"], ["Bo", "Anna", "Ben"])


def test_the_report_tells_of_each_actor(program: Program, take: str) -> None:
    report = report_of(program, take, "--actor=Ben")
    anna, ben = report["actors"]
    assert (anna["name"], anna["steps"][0]["do"], anna["falls"], anna["holds"][0]["prop"]) == ("Anna", "act", 0, "cup")
    assert report["steps"] == ben["steps"] and ben["steps"][0]["do"] == "go"
    assert {len(report["props"][name]) for name in ("cup", "door")} == {report["frames"]}


def test_a_glb_has_each_actor_on_its_own_character(program: Program, tmp_path: Path, take: str) -> None:
    program.run("convert", take, "-o=a.glb")
    glb = Glb(tmp_path / "a.glb")
    assert np.abs(glb.path("Anna:pelvis") - read_take(Path(take), 2).roots).max() < 1e-3
    assert glb.skin("Ben:Body")[-1].mean(axis=0)[::2] == pytest.approx([2, 1], abs=0.25)
    owners = [{glb.names[joint].split(":")[0] for joint in skin["joints"]} for skin in glb.json["skins"]]
    assert owners[0] == {"Anna"} and all(owner == {"Ben"} for owner in owners[1:])
    assert {"Ben:Hips", "cup", "door"} < set(glb.names) and glb.json["images"]
    colours = glb.json["meshes"][0]["primitives"][0]["attributes"]["COLOR_0"]
    assert glb.numbers(colours).max(axis=0) == pytest.approx([1, 0, 0], abs=0.01)


def test_cameras_keep_their_keys_and_one_follows_the_cuts(program: Program, tmp_path: Path, take: str) -> None:
    program.run("convert", take, "-o=a.glb")
    glb = Glb(tmp_path / "a.glb")
    assert glb.path("dolly")[[0, 15, 30], 0] == pytest.approx([-2, -1, 0], abs=1e-3)
    views = glb.curves[f"/cameras/{glb.json['nodes'][glb.names.index('dolly')]['camera']}/perspective/yfov"]
    assert 36 * 9 / 16 / 2 / np.tan(views[[0, 30], 0] / 2) == pytest.approx([20, 60], abs=0.01)
    assert np.allclose(glb.world("Cuts"), np.concatenate([glb.world("dolly")[:45], glb.world("wide")[45:]]), atol=1e-4)


def test_an_item_can_hang_from_its_hand_and_keeps_its_path(program: Program, tmp_path: Path, take: str) -> None:
    report = report_of(program, take, "--parent-items", "-o=a.glb")
    glb = Glb(tmp_path / "a.glb")
    assert glb.parent("cup") == f"Anna:{report['holds'][0]['hand']}_wrist" and glb.parent("door") is None
    assert np.abs(glb.path("cup") - np.array(report["props"]["cup"])[:, :3]).max() < 1e-3


def test_a_mirrored_scene_holds_together(program: Program, tmp_path: Path, take: str) -> None:
    plain = report_of(program, take, "-o=plain.glb")
    mirrored = report_of(program, take, "--mirror", "-o=mirrored.glb")
    assert {plain["holds"][0]["hand"], mirrored["holds"][0]["hand"]} == {"left", "right"}
    for name in ("cup", "door", "dolly", "Ben:Hips"):
        paths = [Glb(tmp_path / f"{file}.glb").path(name) for file in ("plain", "mirrored")]
        assert np.abs(paths[0] * [-1, 1, 1] - paths[1]).max() < 0.01, name


def test_an_actor_is_hidden_in_a_clip_that_it_is_not_in(program: Program, tmp_path: Path, take: str) -> None:
    write_turn(tmp_path / "turn.bvh", seconds=1)
    program.run("convert", take, "turn.bvh", "-o=a.glb")
    assert [np.ptp(Glb(tmp_path / "a.glb", clip).skin("Ben:Body")[0]) > 0.01 for clip in (0, 1)] == [True, False]


def test_the_command_lines_character_comes_first(program: Program, tmp_path: Path, take: str) -> None:
    program.run(
        "convert", take, "--actor=Ben", "--animation-only", f"--character={FAULTS / 'ik_bones.glb'}", "-o=a.glb"
    )
    assert Glb(tmp_path / "a.glb").path("pelvis")[0, 0] == pytest.approx(2, abs=0.3)


@pytest.mark.parametrize("name", ["a.glb", "a.fbx"])
def test_each_actor_is_read_back_from_a_scene(program: Program, tmp_path: Path, take: str, name: str) -> None:
    program.run("convert", take, "-o", name)
    assert '"Anna" was read' in program.run("convert", name, "-o=anna.take").stderr
    assert np.abs(read_take(tmp_path / "anna.take", 2).positions - read_take(Path(take), 2).positions).max() < 1e-3
    program.run("convert", name, "--actor=ben", "--strict", "-o=ben.take")
    assert read_take(tmp_path / "ben.take", 2).roots[-1, ::2] == pytest.approx([2, 1], abs=0.25)


def test_a_held_item_goes_with_a_characters_own_hand(program: Program, tmp_path: Path, take: str) -> None:
    hand = report_of(program, take, "-o=plain.glb")["holds"][0]["hand"]
    program.run("convert", take, f"--character={FAULTS / 'wide_trunk.glb'}", "-o=wide.glb")
    plain, wide = Glb(tmp_path / "plain.glb"), Glb(tmp_path / "wide.glb")
    moved = wide.path(f"Anna:{hand.title()}Hand") - plain.path(f"Anna:{hand}_wrist")
    assert np.abs(moved).max() > 0.02 and np.abs(wide.path("cup") - plain.path("cup") - moved).max() < 1e-3


def test_hands_that_meet_do_so_on_other_bodies(program: Program, tmp_path: Path) -> None:
    actors = [{"name": name, "start": {"position": [0, z], "heading": 150 * z}} for name, z in (("Al", 0), ("Bo", 1.2))]
    (tmp_path / "two.json").write_text(json.dumps({"actors": actors}))
    program.run("perform", "two.json", "--prompt=Al shakes hands with Bo", "-o=two.take", "-o=plain.glb")
    program.run("convert", "two.take", f"--character={FAULTS / 'wide_trunk.glb'}", "-o=wide.glb")
    plain, wide = (
        np.linalg.norm(glb.path(f"Al:{hand}") - glb.path(f"Bo:{hand}"), axis=1)
        for glb, hand in ((Glb(tmp_path / "plain.glb"), "right_wrist"), (Glb(tmp_path / "wide.glb"), "RightHand"))
    )
    assert plain.min() < 0.2 and np.abs(wide - plain)[plain < plain.min() + 0.02].max() < 0.05


def test_a_scenes_characters_are_checked_first_and_never_replaced(program: Program, tmp_path: Path) -> None:
    (tmp_path / "al.glb").write_text("no model")
    script = [{"do": "act", "prompt": "wave", "seconds": 3000}]
    (tmp_path / "a.json").write_text(json.dumps({"actors": [{"name": "Al", "character": "al.glb", "script": script}]}))
    program.refuses(["perform", "a.json", "-o=b.glb"], ["al.glb"])
    program.refuses(["perform", "a.json", "-o=al.glb"], ["al.glb", "both an input and an output"])
