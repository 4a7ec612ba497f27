"""Small, exact steps, of which the corpus has few: to a nearby spot and heading, sideways, and round on the spot."""

from __future__ import annotations

import math
import random
from collections.abc import Sequence

import numpy as np

from train.planner.data.compose.puppet import ANKLE_HEIGHT, MID_FOOT, Puppet, yawed
from train.planner.data.library import Piece
from train.planner.native import PELVIS

STEP_LIFT = 0.085  # Metres.

Spot = tuple[float, float, float]  # x, z and heading.


def _tread(puppet: Puppet, spots: Sequence[Spot], side: int, beat: float) -> float:
    """Sets each foot in turn at its place in the next spot. Gives the time at which the body has settled."""

    def sole(foot: int) -> tuple[float, float]:
        x, _, z, yaw, _ = puppet.curves[f"foot{foot}"][-1]
        ahead = yawed(0, MID_FOOT, yaw)
        return x + ahead[0], z + ahead[1]

    time = 0.2
    puppet.move(0, 0.5, height=puppet.tall - 0.015)
    for x, z, heading in spots:
        sign = 1 - 2 * side
        across, along = yawed(sign * puppet.stance, 0, heading)
        puppet.move(time - 0.3 * beat, 0.3 * beat, weight=sole(1 - side))
        goal = np.array([x + across, ANKLE_HEIGHT, z + along, heading + sign * puppet.splay, 0])
        puppet.step(side, time, 0.8 * beat, goal, STEP_LIFT)
        time += beat
        side = 1 - side
    puppet.move(time - 0.3 * beat, 0.3 * beat, weight=np.add(sole(0), sole(1)) / 2)
    puppet.relax(time - 0.2, 0.6, "height")
    between = np.pad((puppet.curves["foot0"][:, 3] + puppet.curves["foot1"][:, 3]) / 2, 4, mode="edge")
    puppet.curves["heading"][:, 0] = np.convolve(between, np.hanning(9) / 4, "valid")
    # The arms swing against the legs.
    apart = puppet.curves["foot0"] - puppet.curves["foot1"]
    stride = yawed(apart[:, 0], apart[:, 2], -puppet.curves["heading"][:, 0])[1]
    # They also trail behind a turn, and the one opposite a lifted foot comes forward.
    spin = np.gradient(puppet.curves["heading"][:, 0], puppet.time)
    lifted = np.convolve(np.pad(apart[:, 1], 5, mode="edge"), np.hanning(11) / 5, "valid")
    for arm, sign in (("arm0", -1), ("arm1", 1)):
        forward = sign * (130 * stride + 420 * lifted + 0.22 * spin)
        puppet.curves[arm][:, 1] -= forward
        puppet.curves[arm][:, 0] += 0.1 * np.abs(forward)
        puppet.curves[arm][:, 2] += 0.3 * forward.clip(0) + 0.06 * np.abs(spin)
    return time


def shuffle(rng: random.Random) -> list[Piece]:
    distance, bearing = 0.04 + 0.75 * rng.random() ** 1.7, rng.uniform(0, math.pi)
    x, z = distance * math.sin(bearing), distance * math.cos(bearing)
    heading = rng.choice((rng.gauss(0, 12), rng.gauss(0, 40), rng.uniform(-178, 178), rng.uniform(-178, 178)))
    pairs = math.ceil(max(abs(x) / 0.32, abs(z) / 0.5, abs(heading) / 70))
    spots = [(x * share, z * share, heading * share) for share in np.repeat(np.arange(1, pairs + 1) / pairs, 2)]
    if abs(z) > 2 * abs(x) and abs(heading) < 40 and distance > 0.35:
        spots = [(x / 2, z / 2, heading / 2), (x, z, heading), (x, z, heading)]
    # The foot on the side that the body moves or turns toward goes first, so that the legs do not cross.
    side = 0 if x / 0.3 + heading / 60 > 0 else 1
    puppet = Puppet(rng, 2.9 + 0.5 * len(spots))
    end = _tread(puppet, spots, side, rng.uniform(0.42, 0.52))
    return puppet.pieces("shuffle", (0, end), keys=[(end + 0.1, PELVIS)])


def sidestep(rng: random.Random) -> list[Piece]:
    puppet, stride = Puppet(rng, 5, 0.105), rng.uniform(0.28, 0.36)
    _tread(puppet, [(stride * (index // 2 + 1), 0, 0) for index in range(12)], 0, rng.uniform(0.44, 0.5))
    return puppet.pieces("step_left", (0, 2.4), (0, 2.4))


def turn_on_the_spot(rng: random.Random) -> list[Piece]:
    puppet, angle = Puppet(rng, 5), rng.uniform(48, 62)
    _tread(puppet, [(0, 0, angle * (index // 2 + 1)) for index in range(12)], 0, rng.uniform(0.46, 0.52))
    puppet.move(0, 0.5, head=(0, 22, 0), spine=(0, 8, 0))
    return puppet.pieces("turn_left", (0, 2.4), (0, 2.4))


def spin(rng: random.Random) -> list[Piece]:
    """The leading foot opens wide, and the other swings past it."""
    puppet, angle, out = Puppet(rng, 6, 0.105), rng.uniform(112, 120), (62, 85, 18, 0)
    headings = [angle * (index // 2 + (1 if index % 2 else 0.68)) for index in range(18)]
    _tread(puppet, [(0, 0, heading) for heading in headings], 0, rng.uniform(0.37, 0.39))
    puppet.move(0, 0.5, head=(-6, 28, 0), spine=(0, 12, 0), arm0=out, arm1=out)
    return puppet.pieces("spin_left", (0, 3.2), (0, 0.6))


def turn_once(rng: random.Random) -> list[Piece]:
    pieces = []
    for action, headings in (("turn_left", (58, 92, 92)), ("turn_around_left", (62, 92, 150, 182, 182))):
        puppet = Puppet(rng, 3.8 + 0.5 * len(headings))
        over = _tread(puppet, [(0, 0, heading) for heading in headings], 0, rng.uniform(0.48, 0.51))
        puppet.move(0, 0.5, head=(0, 32, 0), spine=(0, 12, 0))
        puppet.relax(over - 0.9, 0.8, "head", "spine")
        pieces += puppet.once(action, over + 0.2, repeats=False)
    return pieces


MAKERS = ((shuffle, 500), (sidestep, 12), (turn_on_the_spot, 30), (spin, 12), (turn_once, 16))
