"""The field's measures of text-to-motion quality (Guo et al., 2022), and PhysDiff's measures of artefacts."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from train.corpus import Floats

POOL = 32
TOLERANCE = 0.005  # Metres from the floor within which a sole touches it.


def r_precision(texts: Floats, motions: Floats, top: int = 3, draws: int = 20) -> float:
    """How often a motion's own caption is among the `top` nearest of 32, over random pools."""
    rng = np.random.default_rng(0)
    size = min(POOL, len(texts))
    hits = []
    for _ in range(draws):
        for pool in rng.permutation(len(texts))[: len(texts) // size * size].reshape(-1, size):
            distances = np.linalg.norm(motions[pool, None] - texts[pool], axis=-1)
            hits.append((distances < distances.diagonal()[:, None]).sum(1) < top)
    return float(np.mean(hits))


def frechet_distance(a: Floats, b: Floats) -> float:
    """FID: the squared Wasserstein distance between Gaussians fitted to the two sets of rows."""
    spread_a, spread_b = np.cov(a.T), np.cov(b.T)
    shared = np.sqrt(np.linalg.eigvals(spread_a @ spread_b).real.clip(0)).sum()
    return float(np.square(a.mean(0) - b.mean(0)).sum() + np.trace(spread_a + spread_b) - 2 * shared)


def diversity(motions: Floats) -> float:
    """The mean distance between two different motions."""
    total = sum(float(np.linalg.norm(motions - row, axis=1).sum()) for row in motions)
    return total / (len(motions) * (len(motions) - 1))


class Artefacts(NamedTuple):
    """Mean millimetres a frame."""

    penetration: float
    floating: float
    skating: float


def artefacts(soles: Floats) -> Artefacts:
    """Of sole points [frames, points, 3]. Skating is the least slide of those that touch in two frames running."""
    lowest = soles[..., 1].min(1)
    touching = np.maximum(soles[1:, :, 1], soles[:-1, :, 1]) < TOLERANCE
    slides = np.where(touching, np.linalg.norm(np.diff(soles[..., ::2], axis=0), axis=-1), np.inf).min(1)
    slides = slides[np.isfinite(slides)]
    means = (
        (-lowest - TOLERANCE).clip(0).mean(),
        (lowest - TOLERANCE).clip(0).mean(),
        slides.sum() / max(1, len(slides)),
    )
    return Artefacts(*(1000 * float(mean) for mean in means))
