"""The add-on, installed from its zip in a Blender with no window."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
import pytest

from tests.cli.program import ASSETS, Program

ODD_NAME = '--it\'s "$(touch x)" {0} %s 椅子'
USES = ("sitting", "carrying", "walking", "controls", "refusals", "waiting")
Seen = dict[str, Any]


@pytest.fixture(scope="module")
def seen(tmp_path_factory: pytest.TempPathFactory) -> Seen:
    folder = tmp_path_factory.mktemp("add-on é")
    subprocess.run([ASSETS.parent / "packaging/make-addon", folder], check=True)
    (archive,) = folder.glob("*.zip")
    blender = os.path.abspath(os.environ["UNDERSTUDY_BLENDER_PYTHON"])
    environment = {name: value for name, value in os.environ.items() if name.startswith("UNDERSTUDY_")}
    environment |= {"HOME": str(folder), "TMPDIR": str(folder), "LANG": "C.UTF-8"}
    script = Path(__file__).with_name("use_addon.py")
    subprocess.run([blender, script, archive, Program(folder).path, *USES], cwd=folder, env=environment, check=True)
    return json.loads((folder / "seen.json").read_text())


def test_it_has_the_programs_version_and_can_be_switched_off(seen: Seen, tmp_path: Path) -> None:
    assert Program(tmp_path).run("--version").stdout.split()[-1] == seen["version"]
    assert seen["removed"]


def test_a_users_rig_sits_on_a_chair_of_the_scene(seen: Seen) -> None:
    sitting = seen["sitting"]
    assert (sitting["notices"], sitting["action"], sitting["added"]) == ([], "sit on the chair", 0)
    assert sitting["first_frame"] == 11 and sitting["start"] == pytest.approx([4, -2, 3.95], abs=0.1)
    at = {name: np.array(place) for name, place in sitting["on_chair"].items()}
    hips, knees = (at["LeftUpLeg"] + at["RightUpLeg"]) / 2, (at["LeftLeg"] + at["RightLeg"]) / 2
    assert np.abs(hips[:2]).max() < 0.2 and 0.5 < hips[2] < 0.65
    assert knees[0] - hips[0] > 0.3 and at["Head"][2] > 1
    assert all(0.03 < at[foot][2] < 0.16 for foot in ("LeftFoot", "RightFoot"))


def test_it_is_one_undo_step_and_keeps_the_action_before(seen: Seen) -> None:
    sitting = seen["sitting"]
    assert (sitting["kept"], sitting["undone"], sitting["action_after_undo"]) == (True, ["earlier"], "earlier")


def test_a_prop_that_moves_gets_keys_until_the_next_performance(seen: Seen) -> None:
    carrying = seen["carrying"]
    assert carrying["notices"] == [] and not carrying["table_has_keys"]
    assert carrying["before"][:3] == pytest.approx([-30, -120, 15], abs=0.01)
    x, y, z = carrying["after"][:3]
    assert abs(x - 150) < 50 and abs(y + 150) < 35 and z == pytest.approx(85, abs=1.5)
    assert carrying["after_another"] == pytest.approx([-30, -120, 15], abs=0.01)


def test_the_cursor_is_a_target_for_a_rig_of_any_size_at_the_scenes_rate(seen: Seen) -> None:
    walking = seen["walking"]
    assert walking["notices"] == []
    assert walking["end"] == pytest.approx([0.8, -0.6, 0.4 * 0.95], abs=0.08)
    assert walking["frames"] == pytest.approx(5 * 24, abs=1)


def test_a_control_rig_walks_and_gets_its_constraints_back(seen: Seen) -> None:
    controls = seen["controls"]
    (notice,) = controls["notices"]
    assert "constraints" in notice and controls["restored"] == controls["constraints"] > 0
    pelvis, foot, hand, head = np.array(controls["end"])
    assert pelvis[1] < -1.5 and all(np.linalg.norm(part[:2] - pelvis[:2]) < 0.7 for part in (foot, hand, head))
    assert foot[2] < 0.4 < hand[2] < 1.4 < head[2]


@pytest.mark.parametrize(
    ("case", "told"),
    [
        ("empty", "Type what"),
        ("in_the_way", f'"{ODD_NAME}" is on top of the actor'),
        ("unknown", "piano"),
        ("mirrored", "mirrored"),
        ("no_humanoid", '"Armature'),
        ("no_program", "/no/such/program"),
    ],
)
def test_a_refusal_names_its_cause_and_changes_nothing(seen: Seen, case: str, told: str) -> None:
    (message,) = seen["refusals"][case]
    assert told in message and ".json" not in message and ".glb" not in message
    assert seen["refusals"]["actions"] == 0


def test_a_sentence_stays_text(seen: Seen) -> None:
    assert seen["refusals"]["odd_action"] == ODD_NAME
    assert any("椅子" in notice for notice in seen["refusals"]["odd"])


def test_the_program_runs_beside_blender_and_can_be_stopped(seen: Seen) -> None:
    waiting = seen["waiting"]
    assert (waiting["ready"], waiting["threads"], waiting["left"]) == (False, 1, [])
    assert waiting["processor_seconds"] < 0.1
