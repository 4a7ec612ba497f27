"""Motion as captures, converters and other models write it."""

import json
import pickle
from pathlib import Path
from typing import Any

import numpy as np
import pytest

from tests.cli.glb import Glb
from tests.cli.program import FAULTS, Program
from tests.cli.takes import NAMES, read_take, rotation_matrices, write_turn

TOES = [NAMES.index("left_foot"), NAMES.index("right_foot")]
ANKLES = [NAMES.index("left_ankle"), NAMES.index("right_ankle")]
OTHER_SIDE = [NAMES.index(n.replace("left", "right") if "left" in n else n.replace("right", "left")) for n in NAMES]


def converted(program: Program, source: Path | str, *words: str, status: int = 0) -> np.ndarray:
    program.run("convert", str(source), *words, "--strict", "-o=out.take", status=status)
    return read_take(program.folder / "out.take").positions


def write_raised_walk(path: Path, metres: np.ndarray) -> None:
    header, rows = (FAULTS / "walk.bvh").read_text().split("Frame Time:")
    step, *lines = rows.splitlines()
    numbers = np.loadtxt(lines)
    numbers[:, 1] += 100 * metres
    np.savetxt(path, numbers, fmt="%.3f", header=f"{header}Frame Time:{step}", comments="")


@pytest.mark.parametrize("speed", [0.1, -0.06])
def test_drift_is_told_of_and_taken_out_and_a_jump_is_kept(program: Program, tmp_path: Path, speed: float) -> None:
    time = np.arange(91) / 30
    write_raised_walk(tmp_path / "a.bvh", speed * time + np.maximum(0.3 - 4.9 * (time - 1.5) ** 2, 0))
    assert "--ground" in program.run("convert", "a.bvh", "-o=b.bvh").stderr
    toes = converted(program, "a.bvh", "--ground")[:, TOES, 1].min(axis=1)
    assert np.abs(toes[np.abs(time - 1.5) > 0.3] - 0.02).max() < 0.02
    assert toes[45] - toes[0] == pytest.approx(0.3, abs=0.04)


def test_steps_up_are_not_taken_for_drift(program: Program, tmp_path: Path) -> None:
    write_raised_walk(tmp_path / "a.bvh", 0.17 * np.interp(np.arange(91), [20, 28, 50, 58], [0, 1, 1, 2]))
    assert converted(program, "a.bvh")[-1, TOES, 1].min() > 0.3


@pytest.mark.parametrize("name", ["connector_joints.bvh", "zero_positions.bvh"])
def test_other_dialects_of_bvh_give_the_same_walk(program: Program, name: str) -> None:
    assert np.abs(converted(program, FAULTS / name) - converted(program, FAULTS / "walk.bvh"))[:, ANKLES].max() < 0.06


def test_a_lean_in_place_keeps_its_feet_and_a_walk_its_pelvis(program: Program) -> None:
    assert np.ptp(converted(program, FAULTS / "lean_aside.bvh", "--in-place")[:, ANKLES], axis=0).max() < 0.01
    assert np.abs(converted(program, FAULTS / "walk.bvh", "--in-place")[:, 0, ::2]).max() < 0.05


def test_mirroring_exchanges_the_sides(program: Program, tmp_path: Path) -> None:
    positions = write_turn(tmp_path / "turn.bvh", seconds=1)
    assert np.abs(converted(program, "turn.bvh", "--mirror") - positions[:, OTHER_SIDE] * [-1, 1, 1]).max() < 1e-3


@pytest.mark.parametrize(("side", "words"), [("left", []), ("right", ["--mirror"])])
def test_spread_fingers_stay_spread_in_a_take(program: Program, tmp_path: Path, side: str, words: list[str]) -> None:
    converted(program, FAULTS / "v_sign.bvh", *words)
    program.run("convert", "out.take", "--fingers", "-o=a.glb")
    glb = Glb(tmp_path / "a.glb")
    a, b = ((glb.path(f"{side}_{f}3") - glb.path(f"{side}_{f}2"))[-1] for f in ("index", "middle"))
    assert np.degrees(np.arccos(a @ b / np.linalg.norm(a) / np.linalg.norm(b))) == pytest.approx(30, abs=3)


def humanml_features(places: np.ndarray) -> np.ndarray:
    """For a body whose frame turns a radian a second."""
    turns = rotation_matrices(np.arange(len(places))[:, None] * [0, 1 / 20, 0])
    features = np.zeros((len(places), 263))
    features[:, 0] = 1 / 40
    features[:-1, 1:3] = np.einsum("fij,fj->fi", turns[1:], np.diff(places[:, 0], axis=0))[:, ::2]
    features[:, 3] = places[:, 0, 1]
    features[:, 4:67] = np.einsum("fij,fkj->fki", turns, places[:, 1:] - places[:, :1] * [1, 0, 1]).reshape(-1, 63)
    return features


def test_joint_positions_are_read_in_each_layout(program: Program, tmp_path: Path) -> None:
    program.run("convert", str(FAULTS / "walk.bvh"), "-o=walk.take")
    walk = read_take(tmp_path / "walk.take").positions
    places = np.apply_along_axis(lambda curve: np.interp(1.5 * np.arange(61), np.arange(91), curve), 0, walk)
    limbs = [NAMES.index(name) for name in ("left_knee", "right_ankle", "left_elbow", "right_wrist", "head")]
    for array in (places, 100 * places[None].astype("f4"), places.transpose(1, 2, 0)[None], humanml_features(places)):
        np.save(tmp_path / "a.npy", array)
        assert np.abs(converted(program, "a.npy") - walk)[:, limbs].max() < 0.07, array.shape
    np.save(tmp_path / "a.npy", np.random.default_rng(0).normal(size=(30, 24, 3)))
    program.refuses(["convert", "a.npy", "-o=b.bvh"], ["a.npy", "no joint positions"])
    np.save(tmp_path / "a.npy", places[:, :21])
    program.refuses(["convert", "a.npy", "-o=b.bvh"], ["a.npy", "(61, 21, 3)"])


@pytest.mark.parametrize("protocol", [3, 4])
def test_mdms_results_give_a_clip_for_each_sample(program: Program, tmp_path: Path, protocol: int) -> None:
    motion = write_turn(tmp_path / "turn.bvh", seconds=2).transpose(1, 2, 0).astype("f4")
    results = {"motion": np.stack([motion] * 2), "text": ["a waltz", "踊り"], "lengths": np.array([61, 21]), "num": 2}
    with (tmp_path / "results.npy").open("wb") as file:
        np.lib.format.write_array_header_1_0(file, {"descr": "|O", "fortran_order": False, "shape": ()})
        pickle.dump(np.array(results), file, protocol)
    listed = json.loads(program.run("inspect", "results.npy").stdout)["animations"]
    assert listed == [{"name": "a waltz", "seconds": 3}, {"name": "踊り", "seconds": 1}]
    assert len(converted(program, "results.npy", "--animation=2")) == 31


def test_smpl_is_read_from_its_own_rest_in_each_unambiguous_form(program: Program, tmp_path: Path) -> None:
    def read(poses: np.ndarray) -> np.ndarray:
        np.savez(tmp_path / "a.npz", poses=poses, trans=np.zeros((3, 3)), fps=30)
        return converted(program, "a.npz")

    thigh = np.diff(read(np.zeros((3, 72)))[0, [NAMES.index("left_hip"), NAMES.index("left_knee")]], axis=0)[0]
    assert np.degrees(np.arctan2(thigh[0], -thigh[1])) == pytest.approx(6.4, abs=0.5)
    vectors = np.random.default_rng(1).normal(scale=0.2, size=(3, 24, 3))
    half = np.linalg.norm(vectors, axis=-1, keepdims=True) / 2
    real_last = np.concatenate([np.sin(half) * vectors / (2 * half), np.cos(half)], axis=-1)
    wanted = read(vectors)
    for form in (real_last, np.roll(real_last, 1, axis=-1).reshape(3, -1), rotation_matrices(vectors)):
        assert np.abs(read(form) - wanted).max() < 1e-3, form.shape
    np.savez(tmp_path / "a.npz", poses=rotation_matrices(vectors)[..., :2, :].reshape(3, 144))
    program.refuses(["convert", "a.npz", "-o=b.bvh"], ["a.npz", "6 numbers"])


def test_smplx_hands_are_read_by_their_own_keys(program: Program, tmp_path: Path) -> None:
    body: dict[str, Any] = {
        "global_orient": np.zeros((2, 3)),
        "body_pose": np.zeros((2, 63)),
        "transl": np.zeros((2, 3)),
        "fps": 30,
    }
    np.savez(tmp_path / "a.npz", **body, left_hand_pose=np.tile([0, 0, -1.1], (2, 15)))
    program.run("convert", "a.npz", "--fingers", "--strict", "-o=a.glb")
    glb = Glb(tmp_path / "a.glb")
    left, right = ((glb.path(f"{side}_index2") - glb.path(f"{side}_index1"))[0] for side in ("left", "right"))
    assert left[1] < -0.7 * np.linalg.norm(left) and right[1] > -0.3 * np.linalg.norm(right)
    np.savez(tmp_path / "a.npz", **body, left_hand_pose=np.ones((2, 12)))
    assert "principal components" in program.run("convert", "a.npz", "-o=a.bvh").stderr
    assert "add-on" in program.run("convert", "a.glb", "--smplx", "--preset=blender", "-o=b.npz").stderr
