"""Trains the network that curls the fingers from the pose and motion of the arms."""

from __future__ import annotations

import argparse
import csv
from pathlib import Path

import numpy as np
import torch

from train.corpus import JOINTS, Floats, read_bvh
from train.weights import write_weights

SPACING = 3  # Frames between the three poses that the network sees; CurlNetwork::kSpacing.
ARM = [JOINTS.index(f"left_{name}") for name in ("collar", "shoulder", "elbow", "wrist")]
DEGREES = 50.0  # One unit of the network's output while it trains.
LONGEST = 120  # Frames' worth of weight that one clip may have, so that long idles do not drown short actions.


def columns(turns: Floats) -> Floats:
    """The first two columns of each quaternion's matrix."""
    x, y, z, w = np.moveaxis(turns, -1, 0)
    first = [1 - 2 * (y * y + z * z), 2 * (x * y + z * w), 2 * (x * z - y * w)]
    second = [2 * (x * y - z * w), 1 - 2 * (x * x + z * z), 2 * (y * z + x * w)]
    return np.stack(first + second, -1)


def features(rotations: Floats, side: int) -> Floats:
    """What core/figure/curl_network.cpp gives the network, for each frame."""
    mirror = np.array([1, -1, -1, 1], dtype=np.float32)
    arms = [columns(rotations[:, ARM]), columns(rotations[:, [joint + 1 for joint in ARM]] * mirror)]
    own, other = (arms[index].reshape(len(rotations), -1) for index in (side, 1 - side))
    frames = np.arange(len(own))
    change = own[np.minimum(frames + SPACING, len(own) - 1)] - own[np.maximum(frames - SPACING, 0)]
    return np.concatenate([own, other, change, columns(rotations[:, 0])[:, 4:5]], -1)


def examples(folder: Path, splits: tuple[str, ...]) -> tuple[torch.Tensor, torch.Tensor, torch.Tensor]:
    """Features, curls and weights of both hands in every clip of these splits that has fingers."""
    inputs, curls, weights = [], [], []
    with (folder / "clips.tsv").open(encoding="utf-8", newline="") as file:
        names = [row["clip"] for row in csv.DictReader(file, delimiter="\t") if row["split"] in splits]
    for name in names:
        path = folder / "hands" / f"{name}.tsv"
        if not path.exists():
            continue
        rotations = read_bvh(folder / "bvh" / f"{name}.bvh")[1]
        hands = np.loadtxt(path, dtype=np.float32, ndmin=2)[: len(rotations)]
        for side in (0, 1):
            inputs.append(features(rotations[: len(hands)], side))
            curls.append(hands[:, 5 * side : 5 * side + 5])
            weights.append(np.full(len(hands), min(1, LONGEST / len(hands)), dtype=np.float32))
    x, y, w = (torch.from_numpy(np.concatenate(part)) for part in (inputs, curls, weights))
    return x, y, w


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="the unpacked motion corpus")
    parser.add_argument("--out", type=Path, default=Path(__file__).resolve().parents[1] / "assets/fingers.weights")
    parser.add_argument("--steps", type=int, default=6000)
    arguments = parser.parse_args()
    torch.manual_seed(0)
    torch.set_num_threads(1)
    x, y, w = examples(arguments.data, ("train",))
    layers = [torch.nn.Linear(a, b) for a, b in ((x.shape[1], 64), (64, 32), (32, 5))]
    network = torch.nn.Sequential(layers[0], torch.nn.ReLU(), layers[1], torch.nn.ReLU(), layers[2])
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.05)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 5e-3, total_steps=arguments.steps)
    for batch in torch.multinomial(w, 256 * arguments.steps, replacement=True).view(-1, 256):
        # Noise, since simulated arms are never quite where captured ones were.
        guess = network(x[batch] + 0.1 * torch.randn(len(batch), x.shape[1]))
        optimiser.zero_grad()
        torch.nn.functional.smooth_l1_loss(guess, y[batch] / DEGREES, beta=0.2).backward()
        optimiser.step()
        schedule.step()

    with torch.no_grad():
        layers[-1].weight.mul_(DEGREES)
        layers[-1].bias.mul_(DEGREES)
        held_x, held_y, _ = examples(arguments.data, ("val", "test"))
        for name, inputs, curls in (("train", x, y), ("held out", held_x, held_y)):
            error, plain = ((guess - curls).abs().mean() for guess in (network(inputs), y.median(0).values))
            print(f"{name}: {len(inputs)} hands, mean error {error:.1f} degrees; {plain:.1f} with one fixed hand")
    tensors = {
        f"{i}.{key}": value.numpy() for i, layer in enumerate(layers) for key, value in layer.state_dict().items()
    }
    write_weights(arguments.out, tensors)


if __name__ == "__main__":
    main()
