"""Characters as games rig them, and the names and formats that engines expect."""

from pathlib import Path

import numpy as np
import pytest

from tests.cli.glb import Glb
from tests.cli.program import FAULTS, Program
from tests.cli.takes import NAMES, read_take, write_turn

WALK = str(FAULTS / "walk.bvh")


def played_by(program: Program, character: str, *words: str, motion: str = WALK) -> Glb:
    program.run("convert", motion, f"--character={FAULTS / character}", *words, "-o=a.glb")
    return Glb(program.folder / "a.glb")


def degrees_between(a: np.ndarray, b: np.ndarray) -> float:
    return float(np.degrees(np.arccos(np.clip((np.trace(a[:3, :3].T @ b[:3, :3]) - 1) / 2, -1, 1))))


def test_a_twist_bone_takes_its_share_of_the_hands_roll(program: Program) -> None:
    glb = played_by(program, "twist_bones.glb", motion=str(FAULTS / "wrist_roll.bvh"))
    forearm, twist, hand = (glb.world(name)[-1] for name in ("lowerarm_l", "lowerarm_twist_01_l", "hand_l"))
    along = np.linalg.norm((twist - forearm)[:3, 3]) / np.linalg.norm((hand - forearm)[:3, 3])
    assert degrees_between(forearm, hand) == pytest.approx(80, abs=3)
    assert degrees_between(forearm, twist) == pytest.approx(80 * along, abs=3)


def test_unreals_ik_bones_lie_on_their_limbs_and_their_roots_on_the_root(program: Program) -> None:
    glb = played_by(program, "ik_bones.glb", "--root-motion", "--preset=unreal")
    pairs = {f"ik_{limb}": limb for limb in ("hand_l", "hand_r", "foot_l", "foot_r")}
    for bone, limb in (pairs | {"ik_hand_gun": "hand_r", "ik_foot_root": "root", "ik_hand_root": "root"}).items():
        assert np.abs(glb.world(bone) - glb.world(limb)).max() < 1e-3, bone


def test_skin_that_is_bound_to_the_root_is_not_left_behind(program: Program) -> None:
    glb = played_by(program, "root_weights.glb")
    assert np.abs(glb.skin("Body")[-1] - glb.path("pelvis")[-1])[:, 2].max() < 0.6
    told = program.run("convert", WALK, f"--character={FAULTS / 'root_weights.glb'}", "-o=b.fbx").stderr
    assert "bound to its root" in told


def test_arms_swing_clear_of_a_wide_trunk_and_smoothly(program: Program) -> None:
    glb = played_by(program, "wide_trunk.glb")
    pelvis = glb.path("Hips")
    # The trunk is a barrel: its half width and half depth at heights above the pelvis.
    heights, *halves = [-0.12, 0.04, 0.16, 0.3], [0.28, 0.37, 0.37, 0.28], [0.2, 0.28, 0.28, 0.2]
    for side in ("Left", "Right"):
        elbow, wrist = (glb.path(side + bone) - pelvis for bone in ("ForeArm", "Hand"))
        forearm = np.stack([elbow, (elbow + wrist) / 2, wrist])
        half = np.stack([np.interp(forearm[..., 1], heights, sizes) for sizes in halves], axis=-1)
        assert np.linalg.norm(forearm[..., ::2] / half, axis=-1).min() > 1
        assert np.abs(np.diff(wrist, 2, axis=0)).max() < 0.03


def test_a_skinned_meshs_own_node_does_not_tip_the_character(program: Program) -> None:
    assert played_by(program, "posed_armature.glb").path("mixamorig:Head")[:, 1].min() > 1.4


def test_what_draco_loses_is_named(program: Program) -> None:
    told = program.run("convert", WALK, f"--character={FAULTS / 'draco.glb'}", "-o=a.glb").stderr
    assert "KHR_materials_clearcoat" in told and "alpha cutoffs" in told
    material = Glb(program.folder / "a.glb").json["materials"][0]
    assert (material["doubleSided"], material["pbrMetallicRoughness"]["metallicFactor"]) == (True, 0.75)


@pytest.mark.parametrize(
    ("names", "chain"),
    [
        ("mixamo", [f"mixamorig:Right{bone}" for bone in ("HandPinky1", "Hand", "ForeArm", "Arm", "Shoulder")]),
        ("unreal", ["pinky_01_r", "hand_r", "lowerarm_r", "upperarm_r", "clavicle_r", "spine_03"]),
    ],
)
def test_bones_take_an_engines_names(program: Program, tmp_path: Path, names: str, chain: list[str]) -> None:
    positions = write_turn(tmp_path / "turn.bvh", seconds=1)
    program.run("convert", "turn.bvh", "--fingers", "--bone-names", names, "-o=a.glb", "-o=a.bvh")
    glb = Glb(tmp_path / "a.glb")
    assert [glb.parent(name) for name in chain[:-1]] == chain[1:]
    assert np.abs(glb.path(chain[1]) - positions[:, NAMES.index("right_wrist")]).max() < 1e-3
    program.run("convert", "a.bvh", "-o=back.take")
    assert np.abs(read_take(tmp_path / "back.take").positions - positions).max() < 1e-3
    program.refuses(["convert", "turn.bvh", "--bone-names", names, "-o=a.npz"], ["--bone-names"])


def test_a_vrm_animation_rests_in_a_t_pose_and_moves_only_its_hips(program: Program, tmp_path: Path) -> None:
    positions = write_turn(tmp_path / "turn.bvh", seconds=1)
    program.run("convert", "turn.bvh", "--fingers", "-o=a.vrma")
    glb = Glb(tmp_path / "a.vrma")
    assert glb.json["extensionsUsed"] == ["VRMC_vrm_animation"] and "meshes" not in glb.json
    bones = glb.json["extensions"]["VRMC_vrm_animation"]["humanoid"]["humanBones"]
    assert len(bones) == 52 and {"leftThumbMetacarpal", "leftThumbDistal", "rightLittleIntermediate"} < bones.keys()
    assert [key for key in glb.curves if key[1] != "rotation"] == [(bones["hips"]["node"], "translation")]
    assert not any("rotation" in node for node in glb.json["nodes"])
    assert np.abs(glb.path(glb.names[bones["leftFoot"]["node"]]) - positions[:, NAMES.index("left_ankle")]).max() < 1e-3
    program.run("convert", "a.vrma", "-o=back.take")
    assert np.abs(read_take(tmp_path / "back.take").positions - positions).max() < 1e-3
