"""The training loop: steps, the running average of the weights, checkpoints and stopping."""

from __future__ import annotations

import argparse
import copy
import io
import signal
from collections import defaultdict
from pathlib import Path

import torch
from torch import Tensor, distributed

from train.corpus import write_atomically
from train.planner.data.batches import Batches
from train.planner.data.bends import BendingBatches
from train.planner.data.dataset import Dataset
from train.planner.data.simulated import measure_departures, measure_heaps
from train.planner.model.losses import WEIGHTS, Truth, losses
from train.planner.model.network import Conditions, Denoiser, latent_of
from train.planner.model.storage import Knowledge, load_denoiser, save_bending, save_weights
from train.planner.muon import Muon
from train.progress import Progress

LOG_SIGMA = (1.35, 1.2)  # Mean and deviation. High, so that the network learns to lean on its conditions.
HIGHEST_NOISE = 30  # The sampler's first level.
AT_ONCE = 0.6  # The share of windows for bending that are at that level, since a live plan takes just that step.
WARM_UP_STEPS = 60
SAVE_SECONDS = 180
SIMULATED_WINDOWS = 700
SHOVED_WINDOWS = 20_000


def _first_model(options: argparse.Namespace) -> Denoiser:
    shipped, bending = options.assets / "planner.weights", options.assets / "bending.weights"
    if not options.bending:
        return load_denoiser(shipped) if shipped.exists() and not options.fresh else Denoiser()
    model = load_denoiser(bending if bending.exists() and not options.fresh else shipped, bending=True)
    for layer in (model.prompt, model.swing, model.style):  # The example says what to do.
        layer.requires_grad_(False)
    return model


class Trainer:
    def __init__(
        self, options: argparse.Namespace, dataset: Dataset, known: Knowledge, device: torch.device, rank: int
    ) -> None:
        self.options, self.device, self.known = options, device, known
        self.checkpoint: Path = options.run / ("bending.pt" if options.bending else "checkpoint.pt")
        self.weights: Path = options.run / ("bending.weights" if options.bending else "planner.weights")
        torch.manual_seed(0)
        self.model = _first_model(options).to(device)
        self.average = copy.deepcopy(self.model).requires_grad_(False)
        self.model.hasty = True
        self.optimiser = Muon(parameter for parameter in self.model.parameters() if parameter.requires_grad)
        self.steps, self.spent = 0, 0.0
        if self.checkpoint.exists():
            self._resume()
        seed = 1000 * self.steps + rank
        torch.manual_seed(seed)
        self.batches = (BendingBatches if options.bending else Batches)(dataset, known.sketches(), seed, options.stress)
        if options.tracker:
            _, sample = self.batches.draw(max(8, round(SIMULATED_WINDOWS * options.effort)))
            self.batches.departures = measure_departures(options.tracker, sample.window.numpy())
            if isinstance(self.batches, BendingBatches):
                self.batches.add_recoveries(options.tracker, round(SHOVED_WINDOWS * options.effort))
            else:
                self.batches.heaps = measure_heaps(options.tracker, sample.window.numpy(), self.batches.rng)
        self.kinematics = copy.deepcopy(self.batches.kinematics).to(device)

    def _resume(self) -> None:
        saved = torch.load(self.checkpoint, map_location=self.device)
        self.model.load_state_dict(saved["model"])
        self.average.load_state_dict(saved["average"])
        self.optimiser.adam.load_state_dict(saved["adam"])
        self.optimiser.momenta = saved["momenta"]
        self.steps, self.spent = saved["steps"], saved["spent"]

    def save(self, spent: float) -> None:
        state = {"model": self.model.state_dict(), "average": self.average.state_dict(), "steps": self.steps}
        state |= {"adam": self.optimiser.adam.state_dict(), "momenta": self.optimiser.momenta, "spent": spent}
        buffer = io.BytesIO()
        torch.save(state, buffer)
        write_atomically(self.checkpoint, buffer.getvalue())
        if self.options.bending:
            save_bending(self.weights, self.average)
        else:
            save_weights(self.weights, self.average, self.known)

    def step(self, share: float) -> dict[str, Tensor]:
        """One update, `share` of the way through the run."""
        given, truth = self.batches.draw(self.options.batch)
        given = Conditions._make(None if part is None else part.to(self.device) for part in given)
        truth = Truth(*(part.to(self.device) for part in truth))
        clean = latent_of(truth.window)
        sigma = (LOG_SIGMA[0] + LOG_SIGMA[1] * torch.randn(len(clean), device=self.device)).exp().clamp(0.2, 80)
        if self.options.bending:
            sigma[: round(AT_ONCE * len(sigma))] = HIGHEST_NOISE
        predicted = self.model(clean + sigma[:, None, None] * torch.randn_like(clean), sigma, given)
        terms = losses(predicted, truth, self.kinematics)
        self.model.zero_grad()
        torch.autograd.backward(torch.stack([WEIGHTS[name] * term for name, term in terms.items()]).sum())
        if distributed.is_initialized():
            for parameter in self.model.parameters():
                if parameter.grad is not None:
                    distributed.all_reduce(parameter.grad)  # Both optimisers are blind to the scale of a sum.
        self.steps += 1
        self.optimiser.step(self.options.rate * min(1, self.steps / WARM_UP_STEPS) * min(1, 0.02 + (1 - share) / 0.75))
        if self.steps % 4 == 0 or self.steps < WARM_UP_STEPS:
            for average, parameter in zip(self.average.parameters(), self.model.parameters(), strict=True):
                average.lerp_(parameter.detach(), max(0.03, min(1, 40 / self.steps)))
        return terms


def train(trainer: Trainer, leads: bool) -> None:
    """Until the time is spent, or until Ctrl-C or SIGTERM, which save first."""
    stop_signals: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda caught, _: stop_signals.append(caught))
    progress = Progress(60 * trainer.options.minutes, trainer.spent)
    saved_at = progress.spent
    history = defaultdict(list)
    while True:
        # Ranks must agree on the rate and on when to stop, whatever their clocks say.
        state = torch.tensor([progress.share, len(stop_signals)], device=trainer.device)
        if distributed.is_initialized():
            distributed.all_reduce(state, distributed.ReduceOp.MAX)
        share, stopped = state.tolist()
        if share >= 1 or stopped:
            break
        for name, term in trainer.step(share).items():
            history[name].append(term.item())
        if leads and progress.due():
            progress.report(step=trainer.steps, **{name: sum(seen) / len(seen) for name, seen in history.items()})
            history.clear()
        if leads and progress.spent - saved_at > SAVE_SECONDS:
            saved_at = progress.spent
            trainer.save(saved_at)
    if leads:
        trainer.save(progress.spent)
        print(f"Wrote {trainer.weights} after {trainer.steps} steps.")
