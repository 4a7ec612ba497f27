"""A scene of two actors, a held cup and a zooming camera, as Blender imports it."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

from tests.cli.glb import Glb
from tests.cli.program import Program
from tests.cli.takes import write_cast, z_up


def test_each_actor_is_a_rig_and_everything_is_in_its_place(tmp_path: Path) -> None:
    program = Program(tmp_path)
    program.run("convert", str(write_cast(program)), "--parent-items", "-o=a.glb", "-o=a.fbx")
    script = Path(__file__).with_name("measure_cast.py")
    command = [os.path.abspath(os.environ["UNDERSTUDY_BLENDER_PYTHON"]), str(script), "a.glb", "a.fbx"]
    subprocess.run(command, cwd=tmp_path, env={"HOME": str(tmp_path), "LANG": "C.UTF-8"}, check=True)
    glb = Glb(tmp_path / "a.glb")
    for file in ("a.glb", "a.fbx"):
        seen = json.loads((tmp_path / f"{file}.json").read_text())
        assert (seen["rigs"], seen["cup_bone"]) == (["Anna", "Ben"], glb.parent("cup")), file
        for name in ("Anna:right_wrist", "Ben:LeftFoot", "cup", "door", "dolly", "Cuts"):
            places = np.array([moment[name] for moment in seen["moments"]])
            assert np.abs(places - z_up(glb.path(name)[:46:15])).max() < 0.002, (file, name)
        lenses = [moment["lens"] for moment in seen["moments"]]
        assert np.array(lenses) / lenses[0] == pytest.approx([1, 2, 3, 3], abs=0.01), file
