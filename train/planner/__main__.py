"""Trains the planner for a set time. Run it alone, or under torchrun on as many machines as there are."""

from __future__ import annotations

import argparse
import copy
import io
import os
import signal
from collections import defaultdict
from pathlib import Path

import torch
from torch import Tensor, distributed

from train.corpus import DEFAULT_CACHE, load_clips, write_atomically
from train.planner.batches import Batches
from train.planner.course import Course, fit_course
from train.planner.dataset import Dataset, load_dataset
from train.planner.losses import WEIGHTS, Truth, losses
from train.planner.muon import Muon
from train.planner.native import PROJECT
from train.planner.network import Conditions, Denoiser, latent_of
from train.planner.simulated import measure_departures, measure_heaps
from train.planner.storage import Knowledge, load_denoiser, restored, save_weights, tensors_of
from train.planner.text import Reader, SentenceEncoder, text_model_folder
from train.planner.vocabulary import familiar_words, vocabulary_tensors
from train.planner.whole_actions import read_whole_actions
from train.progress import Progress
from train.weights import read_weights, write_weights

LOG_SIGMA = (1.35, 1.2)  # Mean and deviation. High, so that the network learns to lean on its conditions.
WARM_UP_STEPS = 60
SAVE_SECONDS = 180
SIMULATED_WINDOWS = 700


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m train.planner", description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="the unpacked motion corpus")
    parser.add_argument("--minutes", type=float, default=90, help="the whole run's length, over all resumptions")
    parser.add_argument(
        "--run",
        "--out",  # torchrun takes --run for one of its own options.
        type=Path,
        default=PROJECT / "runs" / "planner",
        help="the folder for checkpoint and weights",
    )
    parser.add_argument("--assets", type=Path, default=PROJECT / "assets", help="holds the weights to start from")
    parser.add_argument("--cache", type=Path, default=DEFAULT_CACHE)
    parser.add_argument("--fresh", action="store_true", help="with no checkpoint, start from random weights")
    parser.add_argument("--course", type=float, default=0, metavar="MINUTES", help="first fit the course this long")
    parser.add_argument("--tracker", type=Path, help="a tracker's weights: half of the prefixes are then as simulated")
    parser.add_argument("--stress", nargs="+", default=[], metavar="LESSON", help="show these twice as often")
    parser.add_argument("--batch", type=int, default=160, help="windows a step on each rank")
    parser.add_argument("--rate", type=float, default=1e-3, help="the peak learning rate")
    parser.add_argument("--effort", type=float, default=1, help="below 1, prepares less data, for a trial run")
    parser.add_argument("--threads", type=int, default=1, help="on each rank")
    return parser.parse_args()


class Trainer:
    def __init__(
        self, options: argparse.Namespace, dataset: Dataset, known: Knowledge, device: torch.device, rank: int
    ) -> None:
        self.options, self.device, self.known = options, device, known
        self.checkpoint: Path = options.run / "checkpoint.pt"
        shipped = options.assets / "planner.weights"
        torch.manual_seed(0)
        self.model = (load_denoiser(shipped) if shipped.exists() and not options.fresh else Denoiser()).to(device)
        self.average = copy.deepcopy(self.model).requires_grad_(False)
        self.model.hasty = True
        self.optimiser = Muon(self.model.parameters())
        self.steps, self.spent = 0, 0.0
        if self.checkpoint.exists():
            self._resume()
        seed = 1000 * self.steps + rank
        torch.manual_seed(seed)
        self.batches = Batches(dataset, known.sketches(), seed, options.stress)
        if options.tracker:
            _, sample = self.batches.draw(max(8, round(SIMULATED_WINDOWS * options.effort)))
            self.batches.departures = measure_departures(options.tracker, sample.window.numpy())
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
        save_weights(self.options.run / "planner.weights", self.average, self.known)

    def step(self, share: float) -> dict[str, Tensor]:
        """One update, `share` of the way through the run."""
        given, truth = self.batches.draw(self.options.batch)
        given = Conditions._make(part.to(self.device) for part in given if part is not None)
        truth = Truth(*(part.to(self.device) for part in truth))
        clean = latent_of(truth.window)
        sigma = (LOG_SIGMA[0] + LOG_SIGMA[1] * torch.randn(len(clean), device=self.device)).exp().clamp(0.2, 80)
        predicted = self.model(clean + sigma[:, None, None] * torch.randn_like(clean), sigma, given)
        terms = losses(predicted, truth, self.kinematics)
        self.model.zero_grad()
        torch.autograd.backward(torch.stack([WEIGHTS[name] * term for name, term in terms.items()]).sum())
        if distributed.is_initialized():
            for parameter in self.model.parameters():
                assert parameter.grad is not None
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
        print(f"Wrote {trainer.options.run / 'planner.weights'} after {trainer.steps} steps.")


def prepare(options: argparse.Namespace, course_minutes: float) -> tuple[Dataset, Knowledge]:
    """The data, and all that is settled before the denoiser trains."""
    shipped = {} if options.fresh else read_weights(options.assets / "planner.weights")
    encoder = SentenceEncoder(text_model_folder(options.assets), options.cache / "sentences.pickle")
    reader = restored(Reader(), shipped, "reader.").requires_grad_(False) if shipped else None
    dataset = load_dataset(options.data, encoder, reader, options.cache, options.effort)
    titles = {action.title for action in dataset.actions}
    actions = [action for action in read_whole_actions() if action.title in titles]
    fitted = options.run / "course.weights"
    course = restored(Course(), read_weights(fitted) if fitted.exists() else shipped, "course.")
    known = Knowledge(dataset.reader, course, actions, vocabulary_tensors(actions, encoder))
    if course_minutes > 0:
        if not course.out.weight.any():
            course.fit_whitening(known.titles)
        fit_course(course, known.titles, dataset.whole_tracks(), 60 * course_minutes)
        write_weights(fitted, tensors_of(course, "course."))
    return dataset, known


def main() -> None:
    options = parse_arguments()
    torch.set_num_threads(options.threads)
    local_rank = int(os.environ.get("LOCAL_RANK", "0"))
    device = torch.device("cuda", local_rank) if torch.cuda.is_available() else torch.device("cpu")
    if "RANK" in os.environ:
        distributed.init_process_group("nccl" if device.type == "cuda" else "gloo")
    rank = distributed.get_rank() if distributed.is_initialized() else 0

    # On each machine the first rank fills the cache, and the others then read it.
    if local_rank == 0:
        dataset, known = prepare(options, options.course)
        clips = load_clips(options.data, "train", options.cache)
        write_atomically(options.run / "familiar-words.txt", familiar_words(clips))
    if distributed.is_initialized():
        distributed.all_reduce(torch.zeros(1, device=device))
    if local_rank != 0:
        dataset, known = prepare(options, 0)
    train(Trainer(options, dataset, known, device, rank), leads=local_rank == 0)
    if distributed.is_initialized():
        distributed.destroy_process_group()


if __name__ == "__main__":
    main()
