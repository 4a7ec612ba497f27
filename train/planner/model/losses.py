"""What training minimises: features, their change, the root's path, planted feet and the targets."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from train.corpus import FPS, Floats
from train.planner.native import CONTACTS, FIRST_SOLE_POINT, FORWARD_SPEED, PREFIX, SIDE_SPEED, TURN_RATE, WINDOW, core

TARGET_JOINTS: list[int] = core.TARGET_JOINTS
POINTS = [*TARGET_JOINTS, *range(FIRST_SOLE_POINT, FIRST_SOLE_POINT + 4)]
WEIGHTS = {"features": 1.0, "change": 0.7, "path": 0.3, "planted": 0.12, "target": 2.5, "lift": 2.0}


class Travel(NamedTuple):
    points: Tensor  # [batch, planned frames and now, 3, POINTS], in the stance of now.
    heading: Tensor  # [batch, planned frames and now], radians, unwrapped.


class Kinematics(nn.Module):
    """Positions are linear in the joints' axes, so one matrix fitted to the C++ skeleton makes them differentiable."""

    matrix: Tensor
    offset: Tensor

    def __init__(self, frames: Floats) -> None:
        super().__init__()
        points = core.local_positions(frames)[:, POINTS].transpose(0, 2, 1).reshape(len(frames), -1)
        inputs = np.concatenate([frames, np.ones((len(frames), 1))], 1)
        inputs[:, [SIDE_SPEED, FORWARD_SPEED, TURN_RATE, *range(CONTACTS, frames.shape[1])]] = 0
        fit = np.linalg.solve(inputs.T @ inputs + 1e-2 * np.eye(inputs.shape[1]), inputs.T @ points)
        self.register_buffer("matrix", torch.tensor(fit[:-1], dtype=torch.float32))
        self.register_buffer("offset", torch.tensor(fit[-1], dtype=torch.float32))

    def forward(self, window: Tensor) -> Travel:
        frames = window[:, PREFIX - 1 :]
        side, forward, turn = nn.functional.pad(frames[:, 1:, :3], (0, 0, 1, 0)).unbind(-1)
        heading = turn.cumsum(1) / (FPS * core.TURN_SCALE)
        cos, sin = heading.cos(), heading.sin()
        root_x = (cos * side + sin * forward).cumsum(1) / (FPS * core.SPEED_SCALE)
        root_z = (cos * forward - sin * side).cumsum(1) / (FPS * core.SPEED_SCALE)
        x, y, z = (frames @ self.matrix + self.offset).unflatten(-1, (3, -1)).unbind(2)
        cos, sin = cos[..., None], sin[..., None]
        world = [root_x[..., None] + cos * x + sin * z, y, root_z[..., None] + cos * z - sin * x]
        return Travel(torch.stack(world, 2), heading)


class Truth(NamedTuple):
    window: Tensor  # [batch, WINDOW, FEATURES].
    valid: Tensor  # [batch, WINDOW]; 0 past the end of a short piece.
    points: Tensor
    heading: Tensor
    point_targets: Tensor  # Like `points`: 1 where a coordinate is a target.
    heading_targets: Tensor
    stress: Tensor  # [batch, 1, FEATURES]: what an error in each feature's change is multiplied by.


def _soft_distance(squared: Tensor, knee: float) -> Tensor:
    """Quadratic within `knee` of zero and linear beyond."""
    return (squared + knee**2).sqrt() - knee


def losses(predicted: Tensor, truth: Truth, kinematics: Kinematics) -> dict[str, Tensor]:
    # The start of a plan is what gets performed, so it counts for more.
    emphasis = truth.valid * torch.linspace(1.4, 0.6, WINDOW, device=predicted.device)
    error = predicted - truth.window
    change = truth.stress * error.diff(dim=1)
    travel = kinematics(predicted)
    valid = truth.valid[:, PREFIX - 1 :]
    miss = (travel.points - truth.points).square()
    turn_miss = (travel.heading - truth.heading).square()

    contacts = truth.window[:, PREFIX - 1 :, CONTACTS:] / core.CONTACT_SCALE
    planted = (contacts[:, 1:] * contacts[:, :-1]) * valid[:, 1:, None]
    slide = (FPS * travel.points[..., -4:].diff(dim=1)).square().sum(2)
    missed_points = _soft_distance((miss * truth.point_targets).sum(2), 0.05).sum()
    missed_headings = _soft_distance(turn_miss * truth.heading_targets, 0.1).sum()
    count = truth.point_targets[:, :, 0].sum() + truth.heading_targets.sum()
    return {
        "features": (_soft_distance(error.square().mean(-1), 0.07) * emphasis).mean(),
        "change": (_soft_distance(change.square().mean(-1), 0.015) * emphasis[:, 1:]).mean(),
        "path": (_soft_distance(miss[..., 0].sum(2) + 0.25 * turn_miss, 0.1) * valid).mean(),
        "planted": (_soft_distance(slide, 0.1) * planted).mean(),
        "lift": (_soft_distance(miss[:, :, 1, -4:], 0.02) * valid[..., None]).mean(),
        "target": 0.3 * (missed_points + 0.5 * missed_headings) / count.clamp(min=1),
    }
