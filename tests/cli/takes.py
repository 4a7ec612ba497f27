"""The skeleton, .take files and BVH files as the manual describes them, with none of the program's code."""

import json
import struct
import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from tests.cli.program import FAULTS, Program

SKELETON = [  # Name, parent, and offset in centimetres.
    ("pelvis", -1, (0, 0, 0)),
    ("left_hip", 0, (9, -9, 0)),
    ("right_hip", 0, (-9, -9, 0)),
    ("spine1", 0, (0, 10, -1)),
    ("left_knee", 1, (0, -41, 0)),
    ("right_knee", 2, (0, -41, 0)),
    ("spine2", 3, (0, 12, 0)),
    ("left_ankle", 4, (0, -41, 0)),
    ("right_ankle", 5, (0, -41, 0)),
    ("spine3", 6, (0, 8, 0)),
    ("left_foot", 7, (0, -5, 13)),
    ("right_foot", 8, (0, -5, 13)),
    ("neck", 9, (0, 20, -1)),
    ("left_collar", 9, (6, 13, 0)),
    ("right_collar", 9, (-6, 13, 0)),
    ("head", 12, (0, 9, 2)),
    ("left_shoulder", 13, (12, 3, -1)),
    ("right_shoulder", 14, (-12, 3, -1)),
    ("left_elbow", 16, (28, 0, 0)),
    ("right_elbow", 17, (-28, 0, 0)),
    ("left_wrist", 18, (25, 0, 0)),
    ("right_wrist", 19, (-25, 0, 0)),
]
NAMES = [name for name, _, _ in SKELETON]
OFFSETS = np.array([offset for _, _, offset in SKELETON]) / 100


def rotation_matrices(vectors: np.ndarray) -> np.ndarray:
    """Rodrigues' formula, on axis-angle vectors."""
    angle = np.linalg.norm(vectors, axis=-1)[..., None, None]
    cross = np.cross(np.eye(3), vectors[..., None, :]) / np.maximum(angle, 1e-12)
    return np.eye(3) + np.sin(angle) * cross + (1 - np.cos(angle)) * cross @ cross


def joint_positions(roots: np.ndarray, rotations: np.ndarray, offsets: np.ndarray = OFFSETS) -> np.ndarray:
    """Metres, by frame and joint, from each joint's rotation matrix in its parent's frame."""
    places, turns = [roots], [rotations[:, 0]]
    for joint, (_, parent, _) in enumerate(SKELETON[1:], 1):
        places.append(places[parent] + turns[parent] @ offsets[joint])
        turns.append(turns[parent] @ rotations[:, joint])
    return np.stack(places, axis=1)


def z_up(points: np.ndarray) -> np.ndarray:
    return points[..., [0, 2, 1]] * [1, -1, 1]


@dataclass
class Take:
    roots: np.ndarray
    quaternions: np.ndarray  # x, y, z, w

    @property
    def positions(self) -> np.ndarray:
        axes, w = self.quaternions[..., :3], self.quaternions[..., 3:]
        sine = np.maximum(np.linalg.norm(axes, axis=-1, keepdims=True), 1e-12)
        return joint_positions(self.roots, rotation_matrices(axes / sine * 2 * np.arctan2(sine, w)))


def read_take(path: Path, of_version: int = 1, number: int | None = None) -> Take:
    data = path.read_bytes()
    magic, version, checksum, index_size, data_size = struct.unpack_from("<16sIIQQ", data)
    assert (magic, version) == (b"\x89UNDERSTUDY\r\n\x1a\n\0", of_version)
    assert (checksum, len(data)) == (zlib.crc32(data[40:]), 40 + index_size + data_size)
    index = json.loads(data[40 : 40 + index_size])
    table = index["takes"][index["current"] if number is None else number]["poses"]
    numbers = np.frombuffer(data, "<f4", table["rows"] * table["stride"] // 4, 40 + index_size + table["offset"])
    rows = numbers.reshape(table["rows"], -1).astype(float)
    return Take(rows[:, :3], rows[:, 3:91].reshape(-1, 22, 4))


def write_turn(path: Path, seconds: int) -> np.ndarray:
    """Writes a BVH of a body that travels 0.6 m and turns 72 degrees a second, with every joint swinging.

    Returns its joint positions.
    """
    time = np.arange(30 * seconds + 1) / 30
    random = np.random.default_rng(0)
    angles = 40 * np.sin(time[:, None, None] * random.uniform(1, 5, (22, 3)) + random.uniform(0, 6, (22, 3)))
    angles[:, 0] /= 4
    angles[:, 0, 0] = 72 * time
    roots = np.stack([0 * time, 0 * time + 0.98, 0.6 * time], axis=1)
    columns = [100 * roots]

    def describe(joint: int) -> str:
        name, parent, (x, y, z) = SKELETON[joint]
        columns.append(angles[:, joint])
        kind, channels = ("JOINT", "3") if parent >= 0 else ("ROOT", "6 Xposition Yposition Zposition")
        children = "".join(describe(child) for child, (_, above, _) in enumerate(SKELETON) if above == joint)
        return (
            f"{kind} {name}\n{{\nOFFSET {x} {y} {z}\nCHANNELS {channels} Yrotation Xrotation Zrotation\n{children}}}\n"
        )

    header = f"HIERARCHY\n{describe(0)}MOTION\nFrames: {len(time)}\nFrame Time: 0.033333"
    np.savetxt(path, np.hstack(columns), fmt="%.5f", header=header, comments="")
    y, x, z = (
        rotation_matrices(np.radians(angles[..., i, None]) * np.eye(3)[axis]) for i, axis in enumerate((1, 0, 2))
    )
    return joint_positions(roots, y @ x @ z)


def write_cast(program: Program) -> Path:
    """Performs a scene in which red Anna waves with a cup, and Ben, a character, walks from (2, 0) to (2, 1)."""
    keys = [
        {"at": at, "position": [x, 1.5, 4], "look_at": [0, 1, 0], "focal_length": lens}
        for at, x, lens in ((0, -2, 20), (1, 0, 60))
    ]
    wave, go = {"do": "act", "prompt": "wave", "seconds": 1}, {"do": "go", "to": [2, 1]}
    scene = {
        "props": [
            {"name": name, "type": kind, "position": [-3, 0, z]}
            for name, kind, z in (("cup", "item", 1), ("door", "door", -2))
        ],
        "actors": [
            {"name": "Anna", "colour": "#ff0000", "start": {"position": [0, 0], "holding": "cup"}, "script": [wave]},
            {"name": "Ben", "character": str(FAULTS / "textured.glb"), "start": {"position": [2, 0]}, "script": [go]},
        ],
        "cameras": [{"name": "dolly", "keys": keys}, {"name": "wide", "position": [1, 2, 7], "look_at": [1, 1, 0]}],
        "cuts": [{"at": 0, "camera": "dolly"}, {"at": 1.5, "camera": "wide"}],
    }
    (program.folder / "cast.json").write_text(json.dumps(scene))
    program.run("perform", "cast.json", "-o=cast.take")
    return program.folder / "cast.take"
