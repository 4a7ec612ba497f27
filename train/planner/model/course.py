"""The part of the denoiser's conditioning that tells the course of a whole action. core/planner/course.h is its twin.

From a title's embedding and the time since the action began, it sketches what the body is doing then. It reads no
noise and no prefix, so it is fitted first and alone, at a small share of the cost of a window.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from train.corpus import Floats
from train.planner.model.text import EMBEDDING
from train.planner.muon import Muon
from train.planner.native import CONTACTS, FEATURES, core
from train.progress import Progress

TOKEN_FRAMES: int = core.FRAMES_PER_TOKEN
CURVES = 4
WAVES = 16
BATCH = 56  # Actions.
CHANGE_WEIGHT = 3  # Of the error in each frame's change. With less, quick swings such as claps shrink.
RATE = 6e-3
RESUMED_RATE = 2.5e-3
WARM_UP_STEPS = 40


def _shapes() -> Tensor:
    """[2 x TOKEN_FRAMES, CURVES]: what a token writes over the frames before it and after it."""
    u = (torch.arange(2 * TOKEN_FRAMES) + 0.5) / TOKEN_FRAMES - 1
    curves = torch.stack([torch.ones_like(u), 1.2 * u, 2 * u**2 - 0.3, 4 * u**3 - 1.2 * u], -1)
    return torch.cos(u * torch.pi / 2)[:, None] ** 2 * curves


class Course(nn.Module):
    shapes: Tensor
    turns: Tensor

    def __init__(self, key: int = 384, gates: int = 768, width: int = 256, hidden: int = 1280, layers: int = 4) -> None:
        super().__init__()
        self.whiten = nn.Linear(EMBEDDING, key).requires_grad_(False)
        self.what = nn.Linear(key, gates)
        self.when = nn.Linear(2 * WAVES, gates)
        self.mix = nn.Linear(gates, width)
        self.up = nn.ModuleList(nn.Linear(width, hidden) for _ in range(layers))
        self.down = nn.ModuleList(nn.Linear(hidden, width, bias=False) for _ in range(layers))
        self.out = nn.Linear(width, CURVES * FEATURES)
        self.register_buffer("shapes", _shapes())
        self.register_buffer("turns", torch.pi * torch.linspace(0.18, 0.97, WAVES) ** 2)  # Radians a token.
        nn.init.normal_(self.what.weight, std=key**-0.5)
        nn.init.normal_(self.when.weight, std=0.2)
        nn.init.ones_(self.when.bias)
        nn.init.zeros_(self.out.weight)

    def fit_whitening(self, titles: Tensor) -> None:
        """Titles that differ in a word lie close together, and whitening parts them."""
        _, spread, axes = torch.linalg.svd(titles - titles.mean(0), full_matrices=False)
        key = self.whiten.out_features
        scaled = (axes / (spread + 0.02 * spread[0])[:, None])[:key]
        self.whiten.weight.copy_(functional.pad(scaled, (0, 0, 0, key - len(scaled))).half())
        self.whiten.bias.copy_(-self.whiten.weight @ titles.mean(0))

    def forward(self, titles: Tensor, lengths: Sequence[int]) -> Tensor:
        """That many frames of each action, end to end."""
        counts = torch.tensor([(length - 1) // TOKEN_FRAMES + 2 for length in lengths])
        angles = torch.cat([torch.arange(count) for count in counts.tolist()])[:, None] * self.turns
        keys = self.whiten(titles)
        what = self.what(functional.layer_norm(keys, keys.shape[-1:], eps=1e-9)).repeat_interleave(counts, 0)
        x = self.mix(what * self.when(torch.cat([angles.sin(), angles.cos()], -1)))
        for up, down in zip(self.up, self.down, strict=True):
            x = x + down(functional.silu(up(functional.layer_norm(x, x.shape[-1:]))))
        written = self.shapes @ self.out(functional.layer_norm(x, x.shape[-1:])).unflatten(-1, (CURVES, FEATURES))
        frames: Tensor = (written[:-1, TOKEN_FRAMES:] + written[1:, :TOKEN_FRAMES]).flatten(0, 1)
        firsts = (TOKEN_FRAMES * (counts.cumsum(0) - counts)).tolist()
        return frames[torch.cat([first + torch.arange(n) for first, n in zip(firsts, lengths, strict=True)])]

    @torch.no_grad()
    def sketches(self, titles: Tensor, lengths: Sequence[int]) -> Floats:
        frames: Floats = self(titles, lengths).numpy()
        return frames


def fit_course(course: Course, titles: Tensor, tracks: Sequence[Floats], seconds: float) -> None:
    rng = np.random.default_rng(0)
    targets = [torch.from_numpy(track) for track in tracks]
    weights = torch.where(torch.arange(FEATURES) < CONTACTS, 1, 0.5)
    optimiser = Muon(parameter for parameter in course.parameters() if parameter.requires_grad)
    rate = RESUMED_RATE if course.out.weight.any() else RATE
    progress, step, errors = Progress(seconds), 0, []
    while progress.share < 1:
        for batch in np.array_split(rng.permutation(len(tracks)), max(1, len(tracks) // BATCH)):
            lengths = [len(tracks[index]) for index in batch]
            error = weights * (course(titles[batch], lengths) - torch.cat([targets[index] for index in batch]))
            change = torch.cat([part.diff(dim=0) for part in error.split(lengths)])
            pose = (error.square().mean(-1) + 0.03**2).sqrt().mean()
            course.zero_grad()
            torch.autograd.backward(pose + CHANGE_WEIGHT * (change.square().mean(-1) + 0.02**2).sqrt().mean())
            step += 1
            optimiser.step(rate * min(1, step / WARM_UP_STEPS) * min(1, 0.01 + (1 - progress.share) / 0.8))
            errors.append(pose.item())
        if progress.due():
            progress.report(step=step, course=sum(errors) / len(errors))
            errors.clear()
