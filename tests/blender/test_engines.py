"""Game clips as Godot 3 imports them, and as ufbx reads them, which is how Godot 4 imports FBX."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from tests.cli.program import Program
from tests.cli.takes import write_turn

UFBX = """
import json, os, ufbx
scene = ufbx.load_file("clips.fbx")
print(json.dumps({stack.name: stack.time_end - stack.time_begin for stack in scene.anim_stacks}), flush=True)
os._exit(0)
"""
PRESET = """[preset.0]
name="pack"
platform="Linux/X11"
runnable=true
export_filter="all_resources"
include_filter=""
exclude_filter=""
patch_list=PoolStringArray()
[preset.0.options]
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """Holds a character with two clips: a loop over 1.2 m in 2 s, and a part that is no loop."""
    folder = tmp_path_factory.mktemp("engines")
    program = Program(folder)
    write_turn(folder / "turn.bvh", seconds=2)
    program.run("convert", "turn.bvh", "--to=0.7", "-o=part.take")
    program.run("convert", "turn.bvh", "--loop", "-o=loop.take")
    character = Path(__file__).parents[1] / "io/faults/textured.glb"
    options = ["--preset=godot", "--root-motion", "--name=spin", "--name=start", f"--character={character}"]
    program.run("convert", "loop.take", "part.take", *options, "-o=clips.glb", "-o=clips.fbx")
    return folder


def test_ufbx_finds_each_clip_and_its_length(folder: Path) -> None:
    command = [os.path.abspath(os.environ["UNDERSTUDY_BLENDER_PYTHON"]), "-c", UFBX]
    found = json.loads(subprocess.run(command, cwd=folder, check=True, capture_output=True).stdout)
    assert found == pytest.approx({"spin-loop": 2, "start": 0.7})


def test_godot_loops_only_the_loop_and_keeps_the_character(folder: Path, tmp_path: Path) -> None:
    project = tmp_path / "project"
    project.mkdir()
    (project / "clips.glb").write_bytes((folder / "clips.glb").read_bytes())
    (project / "project.godot").write_text("config_version=4\n")
    (project / "export_presets.cfg").write_text(PRESET)

    def godot(*words: str) -> str:
        environment = {"HOME": str(tmp_path), "PATH": os.defpath}
        return subprocess.run(
            ["godot3-server", *words], cwd=project, env=environment, capture_output=True, text=True, timeout=300
        ).stdout

    # Exporting is the one way to have this Godot import without a window, and then quit.
    godot("--export-pack", "pack", "unused.pck")
    seen = json.loads(godot("--script", str(Path(__file__).with_name("measure.gd"))).split("SEEN ")[1].splitlines()[0])
    spin, start = seen["clips"]["spin-loop"], seen["clips"]["start"]
    assert spin["loops"] and not start["loops"]
    assert (spin["seconds"], spin["travel"], start["seconds"]) == pytest.approx((2, 1.2, 0.7), abs=0.01)
    assert seen["meshes"] == {"Body": {"morphs": 0, "textured": True}, "Face": {"morphs": 1, "textured": True}}
