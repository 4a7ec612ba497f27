"""Writes and reads the weights files that core/nn/weights.h loads, where the layout is described."""

from __future__ import annotations

import struct
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from train.corpus import Floats, write_atomically

MAGIC = b"UNDRSTW1"
KINDS = ("f32", "f16", "int8", "bytes")


def _checksum(data: bytes) -> bytes:
    words = np.frombuffer(data, dtype="<u8")
    return struct.pack("<Q", int((words * (2 * np.arange(len(words), dtype=np.uint64) + np.uint64(1))).sum()))


def _padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 8)


def _encode(tensor: NDArray[Any], kind: str) -> bytes:
    if kind != "int8":
        return tensor.astype({"f32": "<f4", "f16": "<f2", "bytes": "u1"}[kind]).tobytes()
    rows = tensor.reshape(len(tensor), -1)
    scales = np.maximum(np.abs(rows).max(1, keepdims=True), 1e-12) / 127
    return scales.astype("<f4").tobytes() + np.rint(rows / scales).astype("i1").tobytes()


def write_weights(
    path: Path, tensors: Mapping[str, NDArray[Any]], matrices: str = "f32", coarse: Collection[str] = ()
) -> None:
    """Stores matrices as `matrices` (f32, f16 or int8) or, if named in `coarse`, int8. Bytes stay; the rest is f32."""
    parts = [MAGIC, struct.pack("<Q", len(tensors))]
    for name, tensor in tensors.items():
        kind = "bytes" if tensor.dtype == np.uint8 else matrices if tensor.ndim >= 2 else "f32"
        kind = "int8" if name in coarse and kind != "bytes" else kind
        header = struct.pack(f"<{3 + tensor.ndim}Q", len(name.encode()), KINDS.index(kind), tensor.ndim, *tensor.shape)
        parts += [header, _padded(name.encode()), _padded(_encode(tensor, kind))]
    body = b"".join(parts)
    write_atomically(path, body + _checksum(body))


def read_weights(path: Path) -> dict[str, Floats]:
    """Every tensor, as floats."""
    data = path.read_bytes()
    if not data.startswith(MAGIC) or len(data) % 8 or _checksum(data[:-8]) != data[-8:]:
        raise ValueError(f"{path}: the weights file is damaged")
    at = 16

    def take(dtype: str, count: int, align: bool = True) -> NDArray[Any]:
        nonlocal at
        values = np.frombuffer(data, dtype=dtype, count=count, offset=at)
        at += values.nbytes
        at += -at % 8 if align else 0
        return values

    tensors = {}
    for _ in range(struct.unpack_from("<Q", data, 8)[0]):
        length, kind, rank = take("<u8", 3).tolist()
        shape = take("<u8", rank).tolist()
        name = take("u1", length).tobytes().decode()
        scales = take("<f4", shape[0], align=False) if KINDS[kind] == "int8" else np.ones(1, dtype=np.float32)
        values = take(("<f4", "<f2", "i1", "u1")[kind], int(np.prod(shape))).astype(np.float32)
        tensors[name] = (values.reshape(len(scales), -1) * scales[:, None]).reshape(shape)
    return tensors
