"""Game clips as Godot 3 imports them, and as ufbx reads them, which is how Godot 4 imports FBX."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
import pytest

from tests.cli.program import Program
from tests.cli.takes import write_turn

UFBX = """
import json, os, ufbx
scene = ufbx.load_file("clips.fbx")
print(json.dumps({stack.name: stack.time_end - stack.time_begin for stack in scene.anim_stacks}), flush=True)
os._exit(0)
"""
PROJECT = """config_version=4
[importer_defaults]
scene={"animation/fps": 30, "animation/optimizer/enabled": false}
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


def seen_in_godot(script: str, files: list[Path], home: Path) -> Any:
    """What a script prints in a new project that has imported the files, at the rate of their keys."""
    project = home / "project"
    project.mkdir()
    for file in files:
        (project / file.name).write_bytes(file.read_bytes())
    (project / "project.godot").write_text(PROJECT)
    (project / "export_presets.cfg").write_text(PRESET)

    def godot(*words: str) -> str:
        environment = {"HOME": str(home), "PATH": os.defpath}
        return subprocess.run(
            ["godot3-server", *words], cwd=project, env=environment, capture_output=True, text=True, timeout=300
        ).stdout

    # Exporting is the one way to have this Godot import without a window, and then quit.
    godot("--export-pack", "pack", "unused.pck")
    return json.loads(godot("--script", str(Path(__file__).with_name(script))).split("SEEN ")[1].splitlines()[0])


def test_godot_loops_only_the_loop_and_keeps_the_character(folder: Path, tmp_path: Path) -> None:
    seen = seen_in_godot("measure.gd", [folder / "clips.glb"], tmp_path)
    spin, start = seen["clips"]["spin-loop"], seen["clips"]["start"]
    assert spin["loops"] and not start["loops"]
    assert (spin["seconds"], spin["travel"], start["seconds"]) == pytest.approx((2, 1.2, 0.7), abs=0.01)
    assert seen["meshes"] == {"Body": {"morphs": 0, "textured": True}, "Face": {"morphs": 1, "textured": True}}


def slides(soles: np.ndarray, down: np.ndarray) -> list[float]:
    """For each whole stance of a foot, the metres that its lower end goes over the floor, there and back."""
    lower = (soles[:-1, :, 1] + soles[1:, :, 1]).argmin(axis=1)
    steps = np.linalg.norm(np.diff(soles[..., [0, 2]], axis=0), axis=-1)[np.arange(len(lower)), lower]
    planted = down[:-1] & down[1:]
    stances = np.split(np.arange(len(planted)), np.flatnonzero(np.diff(planted)) + 1)[1:-1]
    return [float(steps[stance].sum()) for stance in stances if planted[stance[0]]]


@pytest.mark.parametrize("style", ["walk", "zombie"])
def test_planted_feet_hold_between_the_directions_of_a_blend_space(style: str, tmp_path: Path) -> None:
    options = ["--preset=godot", "--root-motion", "--walk=1.3", "--run=3.2"]
    Program(tmp_path).run("gaits", f"--prompt={style}", *options, "-o=set.glb")
    seen = seen_in_godot("blend_space.gd", [tmp_path / "set.glb", tmp_path / "set.gaits.json"], tmp_path)
    clips = {clip["name"]: clip for clip in json.loads((tmp_path / "set.gaits.json").read_text())["clips"]}
    assert len(seen) == 16
    worst = {}
    for pair, played in seen.items():
        frames, clip = np.array(played["frames"]), clips[pair.split()[0]]
        assert frames[-1, 0, [0, 2]] * 30 / len(frames) == pytest.approx(played["velocity"], abs=0.03), pair
        period = round(30 * clip["seconds"])
        for side, soles in (("left", frames[:, 1:3]), ("right", frames[:, 3:5])):
            lands, lifts = (round(30 * clip[field][side][0]) for field in ("footfalls", "lifts"))
            down = (np.arange(1, len(frames) + 1) - lands) % period <= (lifts - lands) % period
            assert np.abs(soles[down, :, 1].min(axis=1)).max() < 0.03, pair
            worst[pair, side] = max(slides(soles, down))
    print(f"{style}: worst {max(worst.values()):.4f} m, mean {np.mean(list(worst.values())):.4f} m")
    assert max(worst.values()) < 0.03, worst
