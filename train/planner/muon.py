"""Muon: momentum whose singular values are all set to about one before it is applied to a matrix."""

from __future__ import annotations

from collections.abc import Iterable

import torch
from torch import Tensor

MOMENTUM = 0.92
WEIGHT_DECAY = 0.02
# Odd quintics that, applied in turn, take singular values from 0.01-1 to near 1.
QUINTICS = ((4.6, -10.5, 6.7), (3.9, -6.3, 2.9), (3.2, -4.4, 1.9), (2.3, -2.0, 0.66))


def orthogonalised(matrix: Tensor) -> Tensor:
    """Iterates on the small Gram matrix, which costs a third of iterating on a wide matrix itself."""
    if matrix.shape[0] > matrix.shape[1]:
        return orthogonalised(matrix.T).T
    gram = matrix @ matrix.T
    bound = 1.05 * gram.norm() + 1e-20
    gram = gram / bound
    product = None
    for index, (a, b, c) in enumerate(QUINTICS):
        factor = torch.addmm(gram, gram, gram, beta=b, alpha=c)
        factor.diagonal().add_(a)
        product = factor * bound.rsqrt() if product is None else factor @ product
        if index + 1 < len(QUINTICS):
            gram = factor @ gram @ factor
    assert product is not None
    return product @ matrix


class Muon:
    """Muon for the large matrices and Adam for the rest, at one learning rate."""

    def __init__(self, parameters: Iterable[Tensor]) -> None:
        parameters = list(parameters)
        self.matrices = [p for p in parameters if p.ndim == 2 and min(p.shape) >= 32]
        self.momenta = [torch.zeros_like(matrix) for matrix in self.matrices]
        rest = [p for p in parameters if all(p is not matrix for matrix in self.matrices)]
        self.adam = torch.optim.Adam(rest, betas=(0.9, 0.98), fused=True)

    @torch.no_grad()
    def step(self, rate: float) -> None:
        self.adam.param_groups[0]["lr"] = rate
        self.adam.step()
        for matrix, momentum in zip(self.matrices, self.momenta, strict=True):
            assert matrix.grad is not None
            momentum.lerp_(matrix.grad, 1 - MOMENTUM)
            update = orthogonalised(matrix.grad.lerp_(momentum, MOMENTUM))
            # Scaled so that an update's entries are about as large as Adam's would be.
            matrix.mul_(1 - rate * WEIGHT_DECAY).add_(update, alpha=-rate * 0.2 * max(matrix.shape) ** 0.5)
