"""The actor and the critic. core/tracker/policy.cpp runs the same actor."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import torch
import understudy_gym as gym
from torch import Tensor, nn
from torch.nn.functional import silu

from train.weights import read_weights, write_weights

EVEN, ODD = gym.OBSERVATIONS
ACTOR_WIDTHS = (256, 160, 96)
CRITIC_WIDTHS = (160, 96)
LEAST_SPREAD = 0.04  # Keeps a quantity that is nearly always zero, such as a hand's load, from being magnified.


class MirrorNet(nn.Module):
    """A perceptron that commutes with the mirror: even inputs keep their sign under it, and odd ones change it.

    A width of n stands for n pairs of units that the mirror swaps, at half the cost of a plain layer of 2 n.
    """

    def __init__(self, inputs: tuple[int, int], widths: Sequence[int], outputs: tuple[int, int]) -> None:
        super().__init__()
        even, odd = ([first, *widths, last] for first, last in zip(inputs, outputs, strict=True))
        self.even = nn.ModuleList(nn.Linear(a, b) for a, b in pairwise(even))
        self.odd = nn.ModuleList(nn.Linear(a, b, bias=False) for a, b in pairwise(odd))
        for layers in (self.even, self.odd):
            for depth, layer in enumerate(layers):
                assert isinstance(layer, nn.Linear)
                nn.init.normal_(layer.weight, std=(0.01 if depth == len(widths) else 0.7) / layer.in_features**0.5)
                if layer.bias is not None:
                    nn.init.zeros_(layer.bias)

    def forward(self, even: Tensor, odd: Tensor) -> Tensor:
        for depth, (even_layer, odd_layer) in enumerate(zip(self.even, self.odd, strict=True)):
            if depth:
                one, other = silu(even + odd), silu(even - odd)
                even, odd = one + other, one - other
            even, odd = even_layer(even), odd_layer(odd)
        return torch.cat([even, odd], -1)


class Agent(nn.Module):
    mean: Tensor
    scale: Tensor

    def __init__(self) -> None:
        super().__init__()
        self.actor = MirrorNet((EVEN, ODD), ACTOR_WIDTHS, gym.ACTIONS)
        self.critic = MirrorNet((EVEN + 1, ODD), CRITIC_WIDTHS, (1, 1))
        self.register_buffer("mean", torch.zeros(EVEN + ODD))
        self.register_buffer("scale", torch.ones(EVEN + ODD))

    def calibrate(self, observations: Tensor) -> None:
        """Sets the input normalisation. Odd inputs keep a mean of zero, or the symmetry would be lost."""
        self.mean[:EVEN] = observations[:, :EVEN].mean(0)
        self.scale[:] = 1 / (observations - self.mean).square().mean(0).sqrt().clamp(min=LEAST_SPREAD)

    def normalised(self, observations: Tensor) -> Tensor:
        return ((observations - self.mean) * self.scale).clamp_(-gym.OBSERVATION_CLIP, gym.OBSERVATION_CLIP)

    def action(self, inputs: Tensor) -> Tensor:
        action: Tensor = self.actor(inputs[:, :EVEN], inputs[:, EVEN:])
        return action

    def effective(self, inputs: Tensor) -> Tensor:
        """For each row and action, 1 if the action has any effect: the arms' have none on an upright body."""
        free = inputs[:, EVEN - 1 : EVEN] > 1e-3 - self.mean[EVEN - 1] * self.scale[EVEN - 1]
        is_arm = torch.cat([torch.arange(count) >= count - gym.ARM_ACTIONS for count in gym.ACTIONS])
        return (free | ~is_arm.to(inputs.device)).float()

    def value(self, inputs: Tensor, forgiveness: Tensor) -> Tensor:
        """The expected mean reward from here on, 0 to 1."""
        out: Tensor = self.critic(torch.cat([inputs[:, :EVEN], 2 * forgiveness[:, None]], 1), inputs[:, EVEN:])
        return 0.4 + 0.2 * out[:, 0]

    def arrays(self) -> dict[str, Any]:
        return {name: tensor.detach().cpu().numpy() for name, tensor in self.state_dict().items()}

    def policy(self) -> Any:
        """A copy of the actor for the simulation."""
        a = self.arrays()
        layers = [
            gym.Layer(a[f"actor.even.{i}.weight"], a[f"actor.even.{i}.bias"], a[f"actor.odd.{i}.weight"])
            for i in range(len(self.actor.even))
        ]
        return gym.Policy(a["mean"], a["scale"], layers)

    def save(self, path: Path) -> None:
        """The critic is saved too, so that training can go on from this file alone."""
        write_weights(path, self.arrays())

    def load(self, path: Path) -> None:
        self.load_state_dict({name: torch.from_numpy(array) for name, array in read_weights(path).items()})
