"""Trains the tracker. It goes on from the run's checkpoint, or else from the shipped weights."""

from __future__ import annotations

import argparse
import copy
import io
import os
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import torch
import understudy_gym as gym

from train.corpus import DEFAULT_CACHE, load_clips, write_atomically
from train.progress import Progress
from train.tracker.exercises import Exercise, action_exercises, exercises_of, held_out_exercises, keyed_exercises
from train.tracker.model import Agent
from train.tracker.ppo import LOST, Learner
from train.tracker.prompts import live_prompts

PROJECT = Path(__file__).resolve().parents[2]
FRAMES = 32  # Of each world, between updates.
AVERAGE_MEMORY = 0.985  # The weights that are saved are a running average over updates.


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./run train tracker", description=__doc__)
    add = parser.add_argument
    add("--data", type=Path, required=True, help="the unpacked motion corpus")
    add("--minutes", type=float, default=60, help="the whole run's length, counting time before a resume")
    add("--run", type=Path, default=PROJECT / "runs" / "tracker", help="the folder for the checkpoint and the weights")
    add(
        "--start",
        type=Path,
        default=PROJECT / "assets" / "tracker.weights",
        help="the weights that a new run starts from",
    )
    add("--cache", type=Path, default=DEFAULT_CACHE, help="the folder for the parsed corpus")
    add("--fresh", action="store_true", help="start a new run from random weights")
    add("--noise", type=float, nargs=2, default=(0.4, 0.2), help="exploration noise at the start and the end")
    add("--kl", type=float, nargs=2, default=(0.03, 0.004), help="the size of an update at the start and the end")
    add("--clip-worlds", type=int, default=392, help="worlds that follow captured clips")
    add("--live-worlds", type=int, default=8, help="worlds that run the director and the planner on random tasks")
    add("--replay-worlds", type=int, default=112, help="worlds that practise the live worlds' plans again")
    add("--assets", type=Path, default=PROJECT / "assets", help="holds the planner for the live worlds")
    add("--epochs", type=int, default=2)
    add("--threads", type=int, default=os.cpu_count())
    add("--save-every", type=float, default=240, help="seconds between validations and checkpoints")
    return parser.parse_args()


def filled_gym(seed: int, exercises: Iterable[Exercise]) -> Any:
    room = gym.Gym(seed)
    for exercise in exercises:
        room.add(exercise.root, exercise.rotations, exercise.fps, exercise.weight, exercise.blocks)
    return room


class Run:
    """The state of a training run, and its files."""

    def __init__(self, args: argparse.Namespace) -> None:
        self.args = args
        self.checkpoint = args.run / "checkpoint.pt"
        device = "cuda" if torch.cuda.is_available() else "cpu"
        saved = torch.load(self.checkpoint, device) if self.checkpoint.exists() else {}
        self.samples = saved.get("samples", 0)
        clips = load_clips(args.data, "train", args.cache)
        exercises = [*exercises_of(clips), *action_exercises(clips, args.assets), *keyed_exercises()]
        self.room = filled_gym(self.samples, exercises)
        if args.live_worlds:
            self.room.add_live_worlds(args.live_worlds, args.replay_worlds, str(args.assets), live_prompts(args.assets))
        self.room.add_clip_worlds(args.clip_worlds)
        self.held_out = filled_gym(0, held_out_exercises(load_clips(args.data, "val", args.cache)))
        self.agent = Agent().to(device)
        self.learner = Learner(self.agent, args.epochs)
        if saved:
            self.agent.load_state_dict(saved["agent"])
            self.room.failures = saved["failures"]
            self.learner.actor_optimiser.rate = saved["rate"]
        elif args.fresh:
            self.agent.calibrate(torch.tensor(self.roll_out(args.noise[0]).observations.T, device=device))
        else:
            self.agent.load(args.start)
        self.average = copy.deepcopy(self.agent)
        self.progress = Progress(60 * args.minutes, saved.get("seconds", 0))

    def roll_out(self, noise: float) -> Any:
        spread = np.full(sum(gym.ACTIONS), noise, dtype=np.float32)
        return self.room.roll_out(self.agent.policy(), spread, FRAMES, self.args.threads)

    def update(self) -> dict[str, float]:
        noise, kl = (float(np.interp(self.progress.share, (0, 1), ends)) for ends in (self.args.noise, self.args.kl))
        rollout = self.roll_out(noise)
        figures = self.learner.learn(rollout, FRAMES, noise, kl)
        with torch.no_grad():
            for mean, latest in zip(self.average.parameters(), self.agent.parameters(), strict=True):
                mean.lerp_(latest, 1 - AVERAGE_MEMORY)
        self.samples += len(rollout.rewards)
        lost = (rollout.endings == LOST).sum() / max(1, (rollout.endings > 0).sum())
        return {"reward": float(rollout.rewards.mean()), "lost": float(lost), **figures}

    def save(self) -> None:
        state = {
            "agent": self.agent.state_dict(),
            "failures": self.room.failures,
            "rate": self.learner.actor_optimiser.rate,
            "samples": self.samples,
            "seconds": self.progress.spent,
        }
        buffer = io.BytesIO()
        torch.save(state, buffer)
        write_atomically(self.checkpoint, buffer.getvalue())
        self.average.save(self.args.run / "tracker.weights")
        score = self.held_out.evaluate(self.average.policy(), 0)
        print(f"val, no assist: followed {score.success:.3f}, pose error {1000 * score.pose_error:.1f} mm", flush=True)
        if plans := self.room.plan_failures:
            print(f"{len(plans)} plans kept, of which a share of {np.mean(plans):.3f} fail", flush=True)


def main() -> None:
    args = arguments()
    torch.set_num_threads(args.threads)
    torch.set_flush_denormal(True)
    run = Run(args)
    saved_at = time.monotonic()
    recent = []
    while run.progress.share < 1:
        recent.append(run.update())
        if run.progress.due():
            means = {name: float(np.mean([figures[name] for figures in recent])) for name in recent[0]}
            run.progress.report(samples=run.samples, **means)
            recent.clear()
        if time.monotonic() - saved_at > args.save_every:
            run.save()
            saved_at = time.monotonic()
    run.save()
    print(f"Copy {args.run / 'tracker.weights'} into assets to use it.")


if __name__ == "__main__":
    main()
