"""Exports as Blender imports them, headless and at its default settings."""

import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
import pytest

from tests.cli.program import Program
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

    script = Path(__file__).with_name("measure.py")
    command = ["blender", "--background", "--factory-startup", "--python-exit-code", "1", "--python", str(script)]
    # Blender takes its Python from the first on the path.
    environment = {"PATH": os.defpath, "HOME": str(folder), "LANG": "C.UTF-8"}
    subprocess.run([*command, "--", *OPENED], cwd=folder, env=environment, check=True)
    return folder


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
