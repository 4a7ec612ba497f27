"""FBX curves of every kind of key, against ufbx's reading of them."""

import json
import os
import re
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest

from tests.cli.program import FAULTS, Program
from tests.cli.takes import NAMES, read_take

UFBX = """
import json, os, sys, ufbx
scenes = [ufbx.load_file(name) for name in sys.argv[1:]]
curves = [scene.anim_curves[1] for scene in scenes]
print(json.dumps([[ufbx.evaluate_curve(curve, frame / 30, 0) for frame in range(61)] for curve in curves]), flush=True)
os._exit(0)
"""
# Flags, then the slope out, the next key's slope in, and both weights in ten-thousandths.
KEYS = {
    "stepped": (0x2, 0, 0, 0),
    "stepped_early": (0x102, 0, 0, 0),
    "own_slopes": (0xC08, -60, 20, 0),
    "weighted": (0x3000C08, -20, 10, 7000 + (1000 << 16)),
    "automatic": (0x108, 0, 0, 0),
    "clamped": (0x6108, 0, 0, 0),
    "tension": (0x208, 0.5, 0.2, 0),
}
TICKS = [0, 23093079000, 92372316000]
VALUES = [-20, -70, -100]


def text_fbx(flags: int, out: float, into: float, weights: int) -> str:
    bits = struct.unpack("<4i", struct.pack("<2f2i", out, into, weights, 0))
    arrays = {"KeyTime": TICKS, "KeyValueFloat": VALUES, "KeyAttrFlags": [flags], "KeyAttrDataFloat": bits}
    before, curve = (FAULTS / "keys_cubic.fbx").read_text().split("AnimationCurve: 5")
    for name, numbers in arrays.items():
        curve = re.sub(rf"({name}: \*\d {{\s*a: )\S+", rf"\g<1>{','.join(map(str, numbers))}", curve, count=1)
    return f"{before}AnimationCurve: 5{curve}"


def elbow_degrees(program: Program, name: str) -> np.ndarray:
    program.run("convert", name, "-o=a.take")
    arm = [NAMES.index(f"left_{joint}") for joint in ("shoulder", "elbow", "wrist")]
    upper, lower = np.diff(read_take(program.folder / "a.take").positions[:, arm], axis=1).transpose(1, 0, 2)
    return np.degrees(np.arctan2(np.linalg.norm(np.cross(upper, lower), axis=1), (upper * lower).sum(axis=1)))


def test_each_kind_of_key_is_followed(tmp_path: Path) -> None:
    program = Program(tmp_path)
    for kind, key in KEYS.items():
        (tmp_path / f"{kind}.fbx").write_text(text_fbx(*key))
    command = [os.path.abspath(os.environ["UNDERSTUDY_BLENDER_PYTHON"]), "-c", UFBX, *(f"{kind}.fbx" for kind in KEYS)]
    wanted = json.loads(subprocess.run(command, cwd=tmp_path, check=True, capture_output=True).stdout)
    for kind, curve in zip(KEYS, wanted, strict=True):
        assert elbow_degrees(program, f"{kind}.fbx") == pytest.approx(-np.array(curve), abs=0.1), kind


def test_a_binary_files_steps_are_kept(tmp_path: Path) -> None:
    program = Program(tmp_path)
    program.run("convert", str(FAULTS / "keys_cubic.fbx"), "--fps=1", "--animation-only", "-o=sparse.fbx")
    flags = b"KeyAttrFlagsi" + struct.pack("<3I", 1, 0, 4)
    data = (
        (tmp_path / "sparse.fbx").read_bytes().replace(flags + struct.pack("<I", 0x104), flags + struct.pack("<I", 2))
    )
    (tmp_path / "stepped.fbx").write_bytes(data)
    assert elbow_degrees(program, "stepped.fbx") == pytest.approx([0] * 30 + [90] * 30 + [0], abs=0.1)
