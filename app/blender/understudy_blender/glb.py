"""As much of binary glTF as carries a skeleton or a mesh to the program, and its curves back.

Blender's own exporter and importer would change the selection, add objects and turn the bones.
"""

import json
import struct
from pathlib import Path
from typing import Any

import numpy as np

WIDTHS = {"SCALAR": 1, "VEC3": 3, "VEC4": 4, "MAT4": 16}
COMPONENTS = {"float32": 5126, "uint32": 5125, "uint16": 5123}


class Writer:
    def __init__(self) -> None:
        self.document: dict[str, Any] = {"asset": {"version": "2.0"}, "accessors": [], "bufferViews": []}
        self._data = bytearray()

    def add(self, rows: np.ndarray, component: str, kind: str) -> int:
        """Returns the number of a new accessor."""
        rows = rows.astype(component).reshape(-1, WIDTHS[kind])
        number = len(self.document["accessors"])
        accessor = {"bufferView": number, "componentType": COMPONENTS[component], "count": len(rows), "type": kind}
        if kind == "VEC3":
            accessor |= {"min": rows.min(axis=0).tolist(), "max": rows.max(axis=0).tolist()}
        self.document["accessors"].append(accessor)
        self.document["bufferViews"].append({"buffer": 0, "byteOffset": len(self._data), "byteLength": rows.nbytes})
        self._data += rows.tobytes()
        return number

    def write(self, path: Path, nodes: list[dict[str, Any]]) -> None:
        children = {child for node in nodes for child in node.get("children", ())}
        scenes = [{"nodes": [number for number in range(len(nodes)) if number not in children]}]
        whole = self.document | {"nodes": nodes, "scenes": scenes, "buffers": [{"byteLength": len(self._data)}]}
        text = json.dumps(whole, ensure_ascii=False).encode()
        text += b" " * (-len(text) % 4)
        chunks = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(self._data), b"BIN\0")
        path.write_bytes(struct.pack("<4sII", b"glTF", 2, 12 + len(chunks) + len(self._data)) + chunks + self._data)


def read_curves(path: Path) -> dict[tuple[int, str], np.ndarray]:
    """The first clip's values by node and property: a row for each frame, or two for a curve that holds still."""
    data = path.read_bytes()
    (length,) = struct.unpack_from("<I", data, 12)
    document = json.loads(data[20 : 20 + length])
    clip = document["animations"][0]
    curves = {}
    for channel in clip["channels"]:
        accessor = document["accessors"][clip["samplers"][channel["sampler"]]["output"]]
        offset = document["bufferViews"][accessor["bufferView"]].get("byteOffset", 0) + accessor.get("byteOffset", 0)
        width = WIDTHS[accessor["type"]]
        values = np.frombuffer(data, "<f4", accessor["count"] * width, 28 + length + offset)
        curves[channel["target"]["node"], channel["target"]["path"]] = values.reshape(-1, width)
    return curves
