"""SOAP (Vyas et al., 2024): Adam run in the eigenbasis of each weight matrix's gradient covariances.

The tracker's inputs are strongly correlated, which is what slows plain Adam down.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import torch
from torch import Tensor

MOMENTUM = 0.9
VARIANCE_MEMORY = 0.99
COVARIANCE_MEMORY = 0.95
COVARIANCE_EVERY = 3  # Steps.
BASIS_EVERY = 48  # Steps.


class Soap:
    def __init__(self, parameters: Iterable[Tensor], rate: float) -> None:
        self.parameters = list(parameters)
        self.rate = rate
        self.steps = 0
        self.states: list[dict[str, Any]] = [
            {
                "momentum": torch.zeros_like(p),
                "variance": torch.zeros_like(p),
                "covariances": [p.new_zeros(n, n) for n in p.shape] if p.ndim == 2 else [],
                "bases": [],
            }
            for p in self.parameters
        ]

    @torch.no_grad()
    def step(self) -> None:
        """Applies the gradients and clears them."""
        self.steps += 1
        size = self.rate * (1 - VARIANCE_MEMORY**self.steps) ** 0.5 / (1 - MOMENTUM**self.steps)
        for parameter, state in zip(self.parameters, self.states, strict=True):
            gradient, parameter.grad = parameter.grad, None
            assert gradient is not None
            if state["covariances"]:
                self._track_bases(gradient, state)
                gradient = state["bases"][0].T @ gradient @ state["bases"][1]
            state["momentum"].lerp_(gradient, 1 - MOMENTUM)
            state["variance"].lerp_(gradient.square(), 1 - VARIANCE_MEMORY)
            spread = state["variance"].sqrt()
            change = state["momentum"] / (spread + 0.02 * spread.mean() + 1e-12)
            if state["covariances"]:
                change = state["bases"][0] @ change @ state["bases"][1].T
            parameter.sub_(change, alpha=size)

    def _track_bases(self, gradient: Tensor, state: dict[str, Any]) -> None:
        if self.steps % COVARIANCE_EVERY == 1:
            for covariance, side in zip(state["covariances"], (gradient, gradient.T), strict=True):
                covariance.addmm_(side, side.T, beta=COVARIANCE_MEMORY, alpha=1 - COVARIANCE_MEMORY)
        if self.steps % BASIS_EVERY != 1 and self.steps not in (4, 10, 22):
            return
        old = state["bases"]
        state["bases"] = [_eigenvectors(covariance) for covariance in state["covariances"]]
        if old:
            rows, columns = (new.T @ basis for new, basis in zip(state["bases"], old, strict=True))
            state["momentum"] = rows @ state["momentum"] @ columns.T
            state["variance"] = rows.square() @ state["variance"] @ columns.square().T


def _eigenvectors(covariance: Tensor) -> Tensor:
    scaled = covariance / (covariance.diagonal().mean() + 1e-30)
    scaled.diagonal().add_(1e-4)
    vectors: Tensor = torch.linalg.eigh(scaled)[1]
    return vectors
