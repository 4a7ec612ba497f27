"""Plays a GLB file as glTF's specification says, with none of the program's code."""

import json
import struct
from pathlib import Path
from typing import Any

import numpy as np

WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}
TYPES = {5121: "u1", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
AT_REST = {"translation": [0, 0, 0], "rotation": [0, 0, 0, 1], "scale": [1, 1, 1]}


def placement(translation: np.ndarray, rotation: np.ndarray, scale: np.ndarray) -> np.ndarray:
    cross = np.cross(np.eye(3), rotation[:, None, :3])
    matrices = np.tile(np.eye(4), (len(rotation), 1, 1))
    matrices[:, :3, :3] = (np.eye(3) + 2 * rotation[:, 3, None, None] * cross + 2 * cross @ cross) * scale[:, None]
    matrices[:, :3, 3] = translation
    return matrices


class Glb:
    """One clip of a file that has a key in every frame of each curve that moves."""

    def __init__(self, path: Path, clip: int = 0) -> None:
        data = path.read_bytes()
        (size,) = struct.unpack_from("<I", data, 12)
        self.json: dict[str, Any] = json.loads(data[20 : 20 + size])
        self.binary = data[28 + size :]
        self.names = [node["name"] for node in self.json["nodes"]]
        self.parents = {child: i for i, node in enumerate(self.json["nodes"]) for child in node.get("children", [])}
        animation = self.json["animations"][clip]
        self.curves: dict[Any, np.ndarray] = {}
        for channel in animation["channels"]:
            target = channel["target"]
            key = target.get("extensions", {}).get("KHR_animation_pointer", {}).get("pointer")
            values = self.numbers(animation["samplers"][channel["sampler"]]["output"])
            self.curves[key or (target["node"], target["path"])] = values
        self.frames = max(map(len, self.curves.values()))

    def numbers(self, index: int) -> np.ndarray:
        accessor = self.json["accessors"][index]
        start = self.json["bufferViews"][accessor["bufferView"]].get("byteOffset", 0) + accessor.get("byteOffset", 0)
        width = WIDTHS[accessor["type"]]
        values = np.frombuffer(self.binary, TYPES[accessor["componentType"]], accessor["count"] * width, start)
        return values.reshape(-1, width)

    def parent(self, name: str) -> str | None:
        above = self.parents.get(self.names.index(name))
        return None if above is None else str(self.names[above])

    def world(self, name: str | None) -> np.ndarray:
        """A node's matrix in each frame."""
        if name is None:
            return np.eye(4)
        node = self.names.index(name)
        parts = [self.curves.get((node, key), [self.json["nodes"][node].get(key, at)]) for key, at in AT_REST.items()]
        return self.world(self.parent(name)) @ placement(*(np.resize(p, (self.frames, len(p[0]))) for p in parts))

    def path(self, name: str) -> np.ndarray:
        return self.world(name)[:, :3, 3]

    def skin(self, name: str) -> np.ndarray:
        """The vertices of a skinned mesh in each frame."""
        node = self.json["nodes"][self.names.index(name)]
        skin = self.json["skins"][node["skin"]]
        given = self.json["meshes"][node["mesh"]]["primitives"][0]["attributes"]
        points, joints, weights = (self.numbers(given[key]) for key in ("POSITION", "JOINTS_0", "WEIGHTS_0"))
        binds = self.numbers(skin["inverseBindMatrices"]).reshape(-1, 4, 4).transpose(0, 2, 1)
        moves = np.stack([self.world(self.names[joint]) for joint in skin["joints"]], axis=1) @ binds
        return np.einsum("vk,fvkij,vj->fvi", weights, moves[:, joints, :3], np.c_[points, np.ones(len(points))])
