"""The tracker's network against its C++ twin, its learning rule, and its trainer."""

from __future__ import annotations

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import torch
import understudy_gym as gym

from tests.python.test_planner_training import write_corpus
from train.corpus import load_clips
from train.tracker.exercises import exercises_of
from train.tracker.model import EVEN, Agent
from train.tracker.ppo import DISCOUNT, LOST, advantages_of
from train.weights import read_weights

PROJECT = Path(__file__).resolve().parents[2]
SHIPPED = PROJECT / "assets" / "tracker.weights"


@pytest.fixture(scope="module")
def agent() -> Agent:
    agent = Agent().requires_grad_(False)
    agent.load(SHIPPED)
    return agent


@pytest.fixture(scope="module")
def observations(agent: Agent) -> torch.Tensor:
    return agent.mean + torch.randn(64, len(agent.mean), generator=torch.Generator().manual_seed(0)) / agent.scale


def test_cpp_and_pytorch_act_alike(agent: Agent, observations: torch.Tensor) -> None:
    expected = agent.action(agent.normalised(observations)).numpy()
    assert np.abs(expected).mean() > 0.1
    np.testing.assert_allclose(gym.Policy.load(str(SHIPPED)).act(observations.numpy().T).T, expected, atol=1e-3)


def test_a_mirrored_world_gets_the_mirrored_action(agent: Agent, observations: torch.Tensor) -> None:
    mirrored = observations.clone()
    mirrored[:, EVEN:] *= -1
    action, reflection = (agent.action(agent.normalised(seen)) for seen in (observations, mirrored))
    reflection[:, gym.ACTIONS[0] :] *= -1
    torch.testing.assert_close(reflection, action, atol=1e-4, rtol=0)


def test_true_values_leave_no_advantage() -> None:
    """Three frames of full reward and then a fall are worth 1 - discount^3, and so on down."""
    values = torch.tensor([[1 - DISCOUNT**left] for left in (3, 2, 1)] + [[0.9]])
    endings = torch.tensor([[0], [0], [LOST]])
    assert advantages_of(torch.ones(3, 1), values, endings).abs().max() < 1e-6
    assert (advantages_of(torch.tensor([[1.0], [0.0], [1.0]]), values, endings)[:2] < 0).all()


def test_a_rollout_does_not_depend_on_the_threads(agent: Agent, tmp_path: Path) -> None:
    write_corpus(tmp_path / "data")
    clips = load_clips(tmp_path / "data", cache=tmp_path)

    def rewards(threads: int) -> np.ndarray:
        room = gym.Gym(3)
        for exercise in exercises_of(clips):
            room.add(exercise.root, exercise.rotations, exercise.fps, exercise.weight, exercise.blocks)
        room.add_clip_worlds(40)
        return room.roll_out(agent.policy(), np.full(sum(gym.ACTIONS), 0.3, "f"), 8, threads).rewards.copy()

    alone = rewards(1)
    assert alone.std() > 0
    np.testing.assert_array_equal(rewards(3), alone)


def test_the_trainer_starts_from_the_shipped_weights_and_resumes(tmp_path: Path) -> None:
    write_corpus(tmp_path / "data")
    run = tmp_path / "run"

    def train(minutes: float) -> dict[str, float]:
        options = {"data": tmp_path / "data", "run": run, "cache": tmp_path, "minutes": minutes, "threads": 1}
        options |= {"clip-worlds": 8, "live-worlds": 2, "replay-worlds": 4}
        words = [f"--{name}={value}" for name, value in options.items()]
        subprocess.run([sys.executable, "-m", "train.tracker", *words], cwd=PROJECT, check=True, timeout=600)
        saved: dict[str, float] = torch.load(run / "checkpoint.pt")
        return saved

    first = train(0.01)
    assert train(first["seconds"] / 60 + 0.01)["samples"] > first["samples"] > 0
    trained, shipped = (read_weights(path)["actor.even.0.weight"] for path in (run / "tracker.weights", SHIPPED))
    assert 0 < np.abs(trained - shipped).max() < 0.05
