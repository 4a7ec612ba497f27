"""Trains the planner for a set time. Run it alone, or under torchrun on as many machines as there are."""

from __future__ import annotations

import argparse
import os
from pathlib import Path

import torch
from torch import distributed

from train.corpus import DEFAULT_CACHE, load_clips, write_atomically
from train.planner.data.dataset import Dataset, load_dataset
from train.planner.data.vocabulary import familiar_words, vocabulary_tensors
from train.planner.data.whole_actions import read_whole_actions
from train.planner.loop import Trainer, train
from train.planner.model.course import Course, fit_course
from train.planner.model.storage import Knowledge, restored, tensors_of
from train.planner.model.text import Reader, SentenceEncoder, text_model_folder
from train.planner.native import PROJECT
from train.weights import read_weights, write_weights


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
    parser.add_argument(
        "--fresh",
        action="store_true",
        help="with no checkpoint, start from random weights, or for bending from the planner's",
    )
    parser.add_argument("--bending", action="store_true", help="train the weights that bend an example to targets")
    parser.add_argument("--course", type=float, default=0, metavar="MINUTES", help="first fit the course this long")
    parser.add_argument("--tracker", type=Path, help="a tracker's weights: half of the prefixes are then as simulated")
    parser.add_argument("--stress", nargs="+", default=[], metavar="CLASS", help="show these twice as often")
    parser.add_argument("--batch", type=int, default=160, help="windows a step on each rank")
    parser.add_argument("--rate", type=float, default=1e-3, help="the peak learning rate")
    parser.add_argument("--effort", type=float, default=1, help="below 1, prepares less data, for a trial run")
    parser.add_argument("--threads", type=int, default=1, help="on each rank")
    return parser.parse_args()


def prepare(options: argparse.Namespace, course_minutes: float) -> tuple[Dataset, Knowledge]:
    """The data, and all that is settled before the denoiser trains."""
    shipped = {} if options.fresh and not options.bending else read_weights(options.assets / "planner.weights")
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
