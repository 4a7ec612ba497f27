"""Exports as Blender imports them, headless and at its default settings."""

import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
import pytest

from tests.cli.program import FAULTS, Program
from tests.cli.takes import NAMES, joint_positions, read_take, write_turn, z_up

ENDINGS = ("bvh", "glb", "fbx")
RATES = (24, 30, 60)
BALL = 'it\'s a "球" Ж'
EXPORTS = {
    "boxing": ["boxing.take", "--preset", "blender", "--fps", "30"],
    "unreal": ["boxing.take", "--preset", "unreal"],
    "hero": ["boxing.take", "--preset", "blender", "--fps", "30", "--character", "hero-rig.bvh"],
    **{f"turn{rate}": ["turn.take", "--preset", "blender", "--fps", str(rate)] for rate in RATES},
}
OPENED = [f"{name}.{ending}" for name in EXPORTS for ending in ENDINGS if name != "unreal" or ending == "fbx"]
TEXTURED = ["whole.glb", "whole.fbx", "again.fbx", "again.glb"]
ON_ORIGINAL = "from_blender.fbx+action.fbx"

each_format = pytest.mark.parametrize("ending", ENDINGS)


@pytest.fixture(scope="module")
def folder(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """Holds the takes, their exports, and what Blender saw in each."""
    folder = tmp_path_factory.mktemp("blender")
    program = Program(folder)
    # Four seconds of simulated boxing beside a falling ball. The left elbow passes gimbal lock in Z, X, Y order.
    shutil.copy(Path(__file__).with_name("boxing.take"), folder)
    program.run("convert", "boxing.take", "--report", "report.json")
    write_turn(folder / "turn.bvh", seconds=10)
    program.run("convert", "turn.bvh", "-o", "turn.take")
    (folder / "hero-rig.bvh").write_text(
        (folder / "turn.bvh").read_text().replace("OFFSET 0 -41 0", "OFFSET 0 -28.7 0")
    )
    for name, words in EXPORTS.items():
        program.run("convert", *words, *(f"-o={name}.{ending}" for ending in ENDINGS))

    shutil.copy(FAULTS / "textured.glb", folder)
    run_blender(folder, "textured.glb=fbx")
    write_turn(folder / "short.bvh", seconds=1)
    program.run("convert", "short.bvh", "--character=textured.glb", "--root-motion", "-o=whole.glb", "-o=whole.fbx")
    program.run("convert", "short.bvh", "--character=from_blender.fbx", "-o=again.glb", "-o=again.fbx")
    program.run("convert", "short.bvh", "--character=from_blender.fbx", "--animation-only", "-o=action.fbx")
    camera = {"name": "wide", "position": [3, 5, 0], "look_at": [0, 1, 0], "focal_length": 18}
    (folder / "shot.json").write_text(
        json.dumps({"cameras": [camera], "script": [{"do": "act", "prompt": "stand", "seconds": 0.5}]})
    )
    program.run("perform", "shot.json", "--no-physics", "-o=shot.glb", "-o=shot.fbx")
    shutil.copy(folder / "short.bvh", folder / "fist fight.bvh")
    program.run("convert", "fist fight.bvh", "--fingers", "--root-motion", "-o=fist.glb", "-o=fist.fbx")
    run_blender(folder, *OPENED, *TEXTURED, ON_ORIGINAL, "shot.glb", "shot.fbx", "fist.glb", "fist.fbx")
    return folder


def run_blender(folder: Path, *jobs: str) -> None:
    command = [os.path.abspath(os.environ["UNDERSTUDY_BLENDER_PYTHON"]), str(Path(__file__).with_name("measure.py"))]
    subprocess.run([*command, *jobs], cwd=folder, env={"HOME": str(folder), "LANG": "C.UTF-8"}, check=True)


def seen(folder: Path, name: str) -> dict[str, Any]:
    return json.loads((folder / f"{name}.json").read_text())


def in_order(frames: list[dict[str, list[float]]]) -> np.ndarray:
    return np.array([[frame[name] for name in NAMES] for frame in frames])


def greatest_gap(a: np.ndarray, b: np.ndarray) -> float:
    assert a.shape == b.shape
    gap = float(np.linalg.norm(a - b, axis=-1).max())
    print(f"greatest gap: {1000 * gap:.4f} mm")
    return gap


@pytest.mark.parametrize(
    ("name", "take"),
    [
        *((f"boxing.{ending}", "boxing") for ending in ENDINGS),
        *((f"turn30.{ending}", "turn") for ending in ENDINGS),
        ("unreal.fbx", "boxing"),
    ],
)
def test_every_joint_of_every_frame_is_within_a_millimetre(folder: Path, name: str, take: str) -> None:
    wanted = z_up(read_take(folder / f"{take}.take").positions)
    assert greatest_gap(in_order(seen(folder, name)["at_keys"]), wanted) < 0.001


@each_format
@pytest.mark.parametrize("name", ["boxing", "turn24", "turn30", "turn60"])
def test_nothing_flips_between_keys(folder: Path, name: str, ending: str) -> None:
    found = seen(folder, f"{name}.{ending}")
    keys, between = in_order(found["at_keys"]), in_order(found["between_keys"])[:-1]
    # A joint on an arc strays a little from the chord, by less the less it moves.
    steps = np.linalg.norm(np.diff(keys, axis=0), axis=-1).max(axis=1)
    strays = np.linalg.norm(between - (keys[:-1] + keys[1:]) / 2, axis=-1).max(axis=1)
    print(f"greatest stray: {1000 * strays.max():.1f} mm")
    assert (strays < 0.002 + steps / 5).all()


@pytest.mark.parametrize("name", [*(f"boxing.{ending}" for ending in ENDINGS), "unreal.fbx"])
def test_the_rest_pose_is_an_upright_t_on_the_floor(folder: Path, name: str) -> None:
    found = seen(folder, name)
    t_pose = joint_positions(np.array([[0, 0.98, 0]]), np.tile(np.eye(3), (1, 22, 1, 1)))
    assert greatest_gap(in_order([found["rest"]]), z_up(t_pose)) < 0.001
    if not name.endswith("bvh"):
        ((low, high),) = found["rest_skin"]
        assert (low[2], high[2]) == pytest.approx((0, 1.75), abs=0.01)


@each_format
@pytest.mark.parametrize("rate", RATES)
def test_six_metres_in_ten_seconds_stay_so(folder: Path, rate: int, ending: str) -> None:
    found = seen(folder, f"turn{rate}.{ending}")
    pelvis = in_order(found["at_keys"])[:, 0]
    assert len(pelvis) == 10 * rate + 1
    assert pelvis[-1] - pelvis[0] == pytest.approx([0, -6, 0], abs=0.001)
    # At its defaults Blender lays a BVH's frames on the timeline one for one, whatever the file's frame time.
    timeline_rate = rate if ending == "bvh" else found["scene_fps"]
    assert (found["keys"][-1] - found["keys"][0]) / timeline_rate == pytest.approx(10, abs=0.001)


@pytest.mark.parametrize("name", ["boxing.glb", "boxing.fbx", "unreal.fbx"])
def test_the_skin_follows_the_bones_and_props_move(folder: Path, name: str) -> None:
    found = seen(folder, name)
    ((low, high),) = found["last_skin"]
    joints = in_order(found["at_keys"])[-1]
    margins = np.concatenate([joints.min(axis=0) - low, high - joints.max(axis=0)])
    assert margins.min() > 0 and margins.max() < 0.25

    path = np.array(json.loads((folder / "report.json").read_text())["props"][BALL])[:, :3]
    assert path[0, 1] - path[-1, 1] > 1
    assert greatest_gap(np.array(found["props"][BALL]), z_up(path)) < 0.001


@each_format
def test_a_short_legged_character_keeps_its_size_and_its_feet_on_the_floor(folder: Path, ending: str) -> None:
    hero = in_order(seen(folder, f"hero.{ending}")["at_keys"])
    actor = z_up(read_take(folder / "boxing.take").positions)
    knee, ankle = NAMES.index("left_knee"), NAMES.index("left_ankle")
    assert np.linalg.norm(hero[:, knee] - hero[:, ankle], axis=-1) == pytest.approx(0.287, abs=0.001)
    assert hero[:, ankle, 2].min() == pytest.approx(0.07, abs=0.01)
    assert greatest_gap(hero[:, ankle, :2], 0.7 * actor[:, ankle, :2]) < 0.06


@pytest.mark.parametrize("name", TEXTURED)
def test_a_character_comes_back_whole(folder: Path, name: str) -> None:
    found, given = seen(folder, name), seen(folder, "whole.glb")
    body, face = found["skins"]["Body"], found["skins"]["Face"]
    assert (body["materials"], face["materials"], face["morphs"]) == (["Cloth"], ["Skin"], ["smile"])
    assert body["images"][0][0] > 0 and face["images"] == body["images"]
    assert body["uvs"] == given["skins"]["Body"]["uvs"] and len(body["uvs"]) > 1
    # glTF has to split a vertex that has several normals.
    assert name == "again.glb" or body["vertices"] <= given["skins"]["Body"]["vertices"]
    for moment in ("rest_skin", "last_skin"):
        assert np.array(sorted(found[moment])) == pytest.approx(np.array(sorted(given[moment])), abs=0.002)


def test_an_action_plays_on_the_original_rig(folder: Path) -> None:
    played, wanted = (seen(folder, name)["at_keys"] for name in (ON_ORIGINAL, "whole.glb"))
    for bone in ("Hips", "LeftHand", "RightFoot"):
        assert greatest_gap(*(np.array([frame[bone] for frame in frames]) for frames in (played, wanted))) < 0.001


@pytest.mark.parametrize("name", ["whole.glb", "whole.fbx", "fist.glb", "fist.fbx"])
def test_the_root_is_the_top_bone_and_travels_on_the_floor(folder: Path, name: str) -> None:
    found = seen(folder, name)
    assert found["top_bones"] == ["root"]
    root = np.array([frame["root"] for frame in found["at_keys"]])
    pelvis = np.array([frame.get("pelvis") or frame["Hips"] for frame in found["at_keys"]])
    assert np.abs(root[:, 2]).max() < 1e-4 and np.linalg.norm(root[-1] - root[0]) > 0.5
    assert greatest_gap(root[:, :2], pelvis[:, :2]) < 0.05
    assert (
        greatest_gap(
            pelvis,
            np.array([frame.get("pelvis") or frame["Hips"] for frame in seen(folder, name[:-3] + "glb")["at_keys"]]),
        )
        < 0.001
    )


@pytest.mark.parametrize("name", ["fist.glb", "fist.fbx"])
def test_fingers_close_for_a_fight(folder: Path, name: str) -> None:
    found = seen(folder, name)
    rest, closed = (
        np.linalg.norm(np.subtract(at["left_middle3"], at["left_wrist"])) for at in (found["rest"], found["at_keys"][5])
    )
    assert closed < rest - 0.03


@pytest.mark.parametrize("name", ["shot.glb", "shot.fbx"])
def test_a_camera_keeps_its_place_aim_and_lens(folder: Path, name: str) -> None:
    angle, *placed = seen(folder, name)["cameras"]["wide"]
    assert placed == pytest.approx([3, 0, 5, -0.6, 0, -0.8], abs=0.001)
    # glTF states the vertical angle of a 16:9 picture.
    assert np.tan(angle / 2) == pytest.approx(9 / 16 if name.endswith("glb") else 1, abs=0.001)
