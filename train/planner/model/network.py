"""The denoiser. core/planner/denoiser.h is its twin, and a test holds the two equal."""

from __future__ import annotations

from contextlib import nullcontext
from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

from train.corpus import FPS
from train.planner.model.text import BODY_SLOTS, EMBEDDING, GESTURE_SLOTS, MOTIF, TAGS
from train.planner.native import FEATURES, PART_OF, PARTS, PLAN, PREFIX, WINDOW, core
from train.precision import mixed_precision

TOKEN_FRAMES: int = core.FRAMES_PER_TOKEN
PLAN_TOKENS = PLAN // TOKEN_FRAMES
LATENT_FRAMES = PLAN // 2  # Noise lives on pairs of frames; what is finer than that is left to the network.
CURVES = 4  # Shapes in time that each token writes.
HEAD_WIDTH = 32
NOISE_WAVES = 8
DATA_VARIANCE = 0.5
MISS_GAIN = 8
PROMPT: int = EMBEDDING + TAGS + MOTIF + core.TIMING_WIDTH


class Conditions(NamedTuple):
    prefix: Tensor  # [batch, PREFIX, FEATURES], without contacts.
    targets: Tensor  # [batch, PLAN_TOKENS, TARGET_COLUMNS].
    prompt: Tensor  # [batch, PROMPT]: the embedding, the tags, the motif and the timing; zero for no prompt.
    example: Tensor | None  # [batch, WINDOW, FEATURES].
    mask: Tensor | None  # [batch, WINDOW, PARTS]: how far each part follows the example, from 0 to 1.
    misses: Tensor | None = None  # [batch, PLAN_TOKENS, MISS_COLUMNS]: how the example would miss the targets.


def latent_of(window: Tensor) -> Tensor:
    return window[:, PREFIX:].unflatten(1, (LATENT_FRAMES, 2)).mean(2)


def curve_basis() -> Tensor:
    """[WINDOW, tokens x CURVES]: polynomials over twice a token's span, cross-faded with its neighbours'."""
    middles = (torch.arange(PLAN_TOKENS + 1) + 0.5) * TOKEN_FRAMES - 0.5
    u = (torch.arange(WINDOW)[:, None] - middles) / TOKEN_FRAMES
    fade = torch.cos(u.clamp(-1, 1) * torch.pi / 2) ** 2
    shapes = torch.stack([torch.ones_like(u), 1.2 * u, 2 * u**2 - 0.3, 4 * u**3 - 1.2 * u], -1)
    return ((fade / fade.sum(1, keepdim=True))[..., None] * shapes).flatten(1)


def swings_of(prompt: Tensor) -> Tensor:
    """[batch, PLAN_TOKENS, 2 x GESTURE_SLOTS]: each gesture's tag times the sine, and the cosine, of the pulse then."""
    gestures = prompt[:, None, EMBEDDING + BODY_SLOTS : EMBEDDING + TAGS]
    sine, cosine = prompt[:, -2:-1], prompt[:, -1:]
    turn = 2 * torch.pi * core.PULSE_HERTZ * TOKEN_FRAMES / FPS * torch.arange(PLAN_TOKENS, device=prompt.device)
    waves = sine * turn.cos() + cosine * turn.sin(), cosine * turn.cos() - sine * turn.sin()
    return torch.cat([gestures * wave[..., None] for wave in waves], -1)


class Block(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        self.qkv = nn.Linear(width, 3 * width, bias=False)
        self.mix = nn.Linear(width, width, bias=False)
        self.up = nn.Linear(width, 3 * width, bias=False)
        self.down = nn.Linear(3 * width, width, bias=False)

    def forward(self, x: Tensor, style: tuple[Tensor, ...]) -> Tensor:
        def modulated(x: Tensor, scale: Tensor, shift: Tensor) -> Tensor:
            return torch.addcmul(shift, functional.layer_norm(x, x.shape[-1:]), 1 + scale)

        parts = self.qkv(modulated(x, style[0], style[1])).unflatten(-1, (3, -1, HEAD_WIDTH))
        q, k, v = parts.permute(2, 0, 3, 1, 4).contiguous().unbind()
        attention = (q @ k.transpose(-1, -2) * HEAD_WIDTH**-0.5).softmax(-1)
        x = x + self.mix((attention @ v).transpose(1, 2).flatten(2))
        out: Tensor = x + self.down(functional.silu(self.up(modulated(x, style[2], style[3]))))
        return out


class Denoiser(nn.Module):
    """Predicts the clean window, prefix included. One token reads the prefix, and one each quarter second after it.

    For `bending` it has two more layers: one reads the misses, and one corrects the blended example.
    """

    basis: Tensor
    hasty = False  # Whether the blocks may use mixed precision.

    def __init__(self, width: int = 256, layers: int = 5, bending: bool = False) -> None:
        super().__init__()
        self.prefix = nn.Linear(PREFIX * FEATURES, width)
        self.latent = nn.Linear(LATENT_FRAMES // PLAN_TOKENS * FEATURES, width, bias=False)
        self.target = nn.Linear(core.TARGET_COLUMNS, width, bias=False)
        self.places = nn.Parameter(0.5 * torch.randn(PLAN_TOKENS + 1, width))
        self.prompt = nn.Linear(PROMPT, width, bias=False)
        self.goals = nn.Linear(PLAN_TOKENS * core.TARGET_COLUMNS, width, bias=False)
        self.noise = nn.Linear(2 * NOISE_WAVES, width)
        self.context = nn.Linear(width, width)
        self.style = nn.Linear(width, layers * 4 * width)
        self.blocks = nn.ModuleList(Block(width) for _ in range(layers))
        self.out = nn.Linear(width, CURVES * FEATURES)
        self.swing = nn.Linear(2 * GESTURE_SLOTS, width, bias=False)
        self.example = nn.Linear(LATENT_FRAMES // PLAN_TOKENS * (FEATURES + PARTS), width, bias=False)
        self.register_buffer("basis", curve_basis())
        nn.init.normal_(self.prompt.weight, std=0.1)
        for parameter in (*self.style.parameters(), *self.out.parameters(), self.example.weight):
            nn.init.zeros_(parameter)
        self.bending = bending
        if bending:
            self.miss = nn.Linear(core.MISS_COLUMNS, width, bias=False)
            self.correction = nn.Linear(width, CURVES * FEATURES, bias=False)
            nn.init.zeros_(self.miss.weight)
            nn.init.zeros_(self.correction.weight)

    def forward(self, latent: Tensor, sigma: Tensor, given: Conditions) -> Tensor:
        # Earlier frames go in as differences from the latest, enlarged, so that slight motion is not lost in the pose.
        now = given.prefix[:, -1:]
        past = self.prefix(torch.cat([2 * (given.prefix[:, :-1] - now), now], 1).flatten(1))
        waves = sigma.log()[:, None] * torch.arange(1, NOISE_WAVES + 1, device=sigma.device) / 4
        noise = self.noise(torch.cat([waves.sin(), waves.cos()], -1))
        summary = past + noise + self.prompt(4 * given.prompt) + self.goals(given.targets.flatten(1))
        context = summary + self.context(functional.silu(summary))
        styles = self.style(functional.silu(functional.layer_norm(context, context.shape[-1:])))
        parts = styles[:, None].split(context.shape[-1], -1)

        scaled = latent * (sigma**2 + DATA_VARIANCE).rsqrt()[:, None, None]
        plan = self.latent(scaled.reshape(len(latent), PLAN_TOKENS, -1)) + self.target(given.targets)
        plan = plan + self.swing(4 * swings_of(given.prompt))
        if given.example is not None and given.mask is not None:
            shown = latent_of(torch.cat([given.example * (given.mask[..., PART_OF] > 0), 3 * given.mask], -1))
            plan = plan + self.example(shown.reshape(len(latent), PLAN_TOKENS, -1))
        if self.bending:
            plan = plan + MISS_GAIN * self.miss(given.misses)
        x = torch.cat([past[:, None], plan], 1) + self.places + 0.5 * context[:, None]
        # Only the blocks: rounding the pose on its way in or out would show as jitter.
        with mixed_precision(x.device) if self.hasty else nullcontext():
            for index, block in enumerate(self.blocks):
                x = block(x, parts[4 * index : 4 * index + 4])
        x = functional.layer_norm(x, x.shape[-1:])
        window: Tensor = self.basis @ self.out(x).reshape(len(latent), -1, FEATURES)
        if given.example is None or given.mask is None:
            return window
        mask = given.mask[..., PART_OF]
        window = torch.lerp(window, given.example, mask)
        if self.bending:
            correction = self.basis @ self.correction(x).reshape(len(latent), -1, FEATURES)
            window = torch.addcmul(window, 4 * mask * (1 - mask), correction)
        return window
