"""Turns what callers give into what the library takes, and its notices into warnings."""

import json
import os
import threading
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from understudy import _native, _text_model
from understudy._native import InputError

Floats: TypeAlias = NDArray[np.float32]
PathLike: TypeAlias = str | os.PathLike[str]
SceneLike: TypeAlias = PathLike | Mapping[str, Any]
Settings: TypeAlias = Mapping[str, float | bool | str]

LONGEST = 3600  # Seconds; this and the next two are the limits of scene files.
FARTHEST = 1000  # Metres.
HARDEST = 2000  # Newton seconds.

_native.set_assets(os.fsencode(Path(_native.__file__).resolve().parent / "assets"))
ASSETS = Path(os.fsdecode(_native.assets()))

_loading = threading.Lock()
_loaded: dict[bytes, _native.Models] = {}


class Notice(UserWarning):
    """Something that was asked for is not done, or is done otherwise."""


def tell(notices: Iterable[str]) -> None:
    """Warns at the line that called this function's caller."""
    for notice in notices:
        warnings.warn(notice, Notice, stacklevel=3)


def path_of(path: PathLike) -> bytes:
    name = os.fsencode(path)
    if b"\0" in name:
        raise InputError(f"{os.fspath(path)!r}: a null character cannot be used here")
    return name


def models_for(library: PathLike | None) -> _native.Models:
    """Reads the networks once for each library of taught actions."""
    if library is not None and not os.path.isdir(library):
        raise InputError(f"{os.fspath(library)}: no such library of taught actions")
    folder = b"" if library is None else path_of(os.path.abspath(library))
    with _loading:
        if folder not in _loaded:
            _text_model.provide(ASSETS)
            _loaded[folder] = _native.load_models(folder)
        return _loaded[folder]


def scene_of(scene: SceneLike | None, more_steps: bool) -> _native.Scene:
    if isinstance(scene, str | os.PathLike):
        return _native.read_scene(path_of(scene), more_steps)
    return _native.parse_scene(json.dumps(scene or {}, default=_as_json), more_steps)


def _as_json(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    raise InputError(f"a scene cannot hold a value of the type {type(value).__name__}")


def parameters_of(seed: int | None, settings: Settings | None) -> _native.Parameters:
    parameters = _native.Parameters()
    for key, value in (settings or {}).items():
        parameters.assign(f"{key}={value}")
    if seed is not None:
        parameters.assign(f"planner.seed={seed}")
    return parameters


def number(name: str, value: float, lowest: float, highest: float) -> float:
    if not lowest <= value <= highest:
        raise InputError(f"{name}: must be from {lowest:g} to {highest:g}, not {value}")
    return float(value)


def length(seconds: float) -> float:
    return number("seconds", seconds, 0.01, LONGEST)


def vector(name: str, value: ArrayLike, size: int, limit: float = FARTHEST) -> list[float]:
    """A point on the floor, which has two numbers, may be given with its height between them."""
    parts = np.asarray(value, dtype=float)
    if size == 2 and parts.shape == (3,):
        parts = parts[::2]
    if parts.shape != (size,):
        raise InputError(f"{name}: must have {size} numbers, not {value!r}")
    return [number(name, part, -limit, limit) for part in parts.tolist()]
