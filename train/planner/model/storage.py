"""What planner.weights holds: the denoiser, its course, the readers and the vocabulary.

bending.weights holds a denoiser alone.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn

from train.corpus import Floats
from train.planner.data.whole_actions import WholeAction
from train.planner.model.course import Course
from train.planner.model.network import Denoiser
from train.planner.model.text import Reader
from train.planner.native import PREFIX
from train.weights import read_weights, write_weights

Network = TypeVar("Network", bound=nn.Module)


@dataclass
class Knowledge:
    """The parts that stay as they are while the denoiser trains."""

    reader: Reader
    course: Course
    actions: list[WholeAction]
    vocabulary: dict[str, NDArray[Any]]

    @property
    def titles(self) -> Tensor:
        return torch.from_numpy(self.vocabulary["vocabulary.titles"])

    def sketches(self) -> Floats:
        return self.course.sketches(self.titles, [PREFIX + action.frames for action in self.actions])


def tensors_of(network: nn.Module, prefix: str = "") -> dict[str, Floats]:
    return {prefix + name: value.cpu().numpy() for name, value in network.state_dict().items()}


def restored(network: Network, stored: Mapping[str, Floats], prefix: str = "") -> Network:
    """A layer that the file lacks keeps its first values, so that a network can grow."""
    names = (name for name in network.state_dict() if prefix + name in stored)
    network.load_state_dict({name: torch.from_numpy(np.array(stored[prefix + name])) for name in names}, strict=False)
    return network


def load_denoiser(path: Path, bending: bool = False) -> Denoiser:
    return restored(Denoiser(bending=bending), read_weights(path))


def save_bending(path: Path, denoiser: Denoiser) -> None:
    """The layers that live plans multiply in eight bits are stored so, and the prompt's, which matters little here."""
    tensors = tensors_of(denoiser)
    coarse = [name for name in tensors if name.startswith(("blocks.", "style.weight", "prompt."))]
    write_weights(path, tensors, "f16", coarse)


def save_weights(path: Path, denoiser: Denoiser, known: Knowledge) -> None:
    networks = tensors_of(denoiser) | tensors_of(known.reader, "reader.") | tensors_of(known.course, "course.")
    write_weights(path, networks | known.vocabulary, "f16", coarse=known.vocabulary)
