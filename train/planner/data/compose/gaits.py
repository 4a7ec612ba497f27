"""Gaits whose few captured clips are too violent or too uneven for the simulated body to keep up."""

from __future__ import annotations

import random
from dataclasses import replace

import numpy as np

from train.planner.data.compose.floorwork import onto_hands
from train.planner.data.compose.puppet import ANKLE_HEIGHT, GRAVITY, MID_FOOT, Curve, Puppet
from train.planner.data.library import Piece
from train.planner.native import core

BEAT: float = 1 / core.PULSE_HERTZ  # Seconds. A prefix does not tell a bounce's phase, so bounces keep to the pulse.
TRACK = 0.085  # Metres from the line of travel to each foot.


def _swing_arms(puppet: Puppet, start: float, beat: float, size: float, bend: float) -> None:
    """Against the legs, of which the left steps first."""
    for side in (0, 1):
        puppet.move(0, 0.4, **{f"arm{side}": (0.42 * bend, 10, bend, 0)})
        puppet.swing(f"arm{side}", start, 0.5 / beat, (size, 0, 0.3 * size, 0), 0.45 - side / 2)
    puppet.swing("spine", start, 0.5 / beat, (0, 8, 0), -0.05)


def _bounce(puppet: Puppet, start: float, period: float, flight: float) -> Curve:
    """Springs the pelvis off the floor at the end of each period, in free flight. Gives how far the feet are aloft."""
    stance, launch = period - flight, GRAVITY * flight / 2
    time = (puppet.time - start).clip(0) % period
    aloft = (time - stance).clip(0)
    rise: Curve = launch * aloft - GRAVITY * aloft**2 / 2
    arc = np.sin(np.pi * (time / stance).clip(0, 1))
    dip = launch * stance / np.pi * arc / (1 + 0.3 * arc)  # Flattened, since one knee bears it all.
    puppet.curves["height"][:, 0] += rise - dip
    return rise


def march(rng: random.Random) -> list[Piece]:
    puppet, beat, stride = Puppet(rng, 7, TRACK + 0.01), rng.uniform(0.56, 0.6), rng.uniform(0.4, 0.44)
    puppet.move(0, 0.5, height=0.945, spine=(-2, 0, 0), head=(-5, 0, 0))
    for index in range(14):
        side, time, sign = index % 2, 0.25 + index * beat, 1 - 2 * (index % 2)
        puppet.move(time - 0.2, 0.2, weight=(-sign * TRACK, index * stride + MID_FOOT))
        puppet.step(side, time, 0.88 * beat, (sign * TRACK, ANKLE_HEIGHT, (index + 1) * stride, 3 * sign, 0), 0.33)
    _swing_arms(puppet, 0.25, beat, 42, 35)
    return puppet.pieces("march", (0, 3.8), (0, 0.3))


def tiptoe(rng: random.Random) -> list[Piece]:
    """Short, high, careful steps, with the hands held up. The heels rise only a little, since the toes are rigid."""
    puppet, beat, stride = Puppet(rng, 7, TRACK + 0.01), rng.uniform(0.5, 0.54), rng.uniform(0.27, 0.3)
    arm, ankle, pitch = (28, 35, 115, 15), ANKLE_HEIGHT + 0.04, 18
    puppet.move(0, 0.6, height=0.965, lean=(6, 0), spine=(12, 0, 0), head=(-14, 0, 0), shrug=8, arm0=arm, arm1=arm)
    for index in range(14):
        side, time, sign = index % 2, 0.25 + index * beat, 1 - 2 * (index % 2)
        puppet.move(time - 0.2, 0.2, weight=(-sign * TRACK, index * stride + 2.5 * MID_FOOT))
        puppet.step(side, time, 0.85 * beat, (sign * TRACK, ankle, (index + 1) * stride, 3 * sign, pitch), 0.15)
    puppet.swing("spine", 0.25, 0.5 / beat, (0, 7, 0), -0.05)
    return puppet.pieces("tiptoe", (0, 3.8), (0, 0.3))


def skip(rng: random.Random) -> list[Piece]:
    """A step and a hop on each foot in turn, with the other knee raised."""
    puppet, beat, stride = Puppet(rng, 6.6, TRACK + 0.01), BEAT / 2, rng.uniform(0.25, 0.27)
    start, flight = 0.35 + BEAT * rng.random(), 0.15
    puppet.move(0, 0.4, height=0.955)
    for index in range(10):
        side, time, place = 1 - index % 2, start + 2 * index * beat, 2 * index * stride
        x = TRACK * (1 - 2 * side)
        puppet.move(time - (0.1 if index else 0.3), 0.1, weight=(x, place + MID_FOOT))
        puppet.move(time + beat - flight, flight, weight=(x, place + stride + MID_FOOT))
        puppet.step(side, time + beat - flight - 0.02, flight + 0.04, (x, ANKLE_HEIGHT, place + stride, 0, 0), 0.03)
        puppet.step(1 - side, time - 0.1, 2 * beat + 0.1, (-x, ANKLE_HEIGHT, place + 2 * stride, 0, 0), 0.27)
    rise = _bounce(puppet, start, beat, flight)
    for side in (0, 1):
        puppet.curves[f"foot{side}"][:, 1] += rise
    _swing_arms(puppet, start, 2 * beat, 40, 60)
    return [replace(piece, clock=-start % BEAT) for piece in puppet.pieces("skip", (0, 3.8), (0, 0.3))]


def hop(rng: random.Random) -> list[Piece]:
    puppet, arm = Puppet(rng, 5.6, 0.1), (38, 70, 55, 0)
    puppet.move(0.1, 0.15, weight=(-0.1, MID_FOOT + 0.02))
    puppet.move(0, 0.7, height=0.96, lean=(7, 0), arm0=arm, arm1=arm)
    start = puppet.move(0.4, 0.5, foot0=(0.06, 0.36, -0.22, 5, 50)) + BEAT * (rng.random() - 0.2)
    rise = _bounce(puppet, start, BEAT, 0.25)
    for side in (0, 1):
        puppet.curves[f"foot{side}"][:, 1] += 1.4 * rise
    return [replace(puppet.pieces("hop", (0, 3.4), (0, 0.3))[0], clock=-start % BEAT)]


def crawl(rng: random.Random) -> list[Piece]:
    """Down onto hands and knees, and on, each hand moving just before the opposite knee."""
    puppet, cycle, stride = Puppet(rng, 10), rng.uniform(1.4, 1.5), rng.uniform(0.38, 0.42)
    onto_hands(puppet)
    for side, sign in enumerate((1, -1)):
        puppet.step(side, 1.05 + 0.5 * side, 0.55, (0.12 * sign, 0.18, -0.55, 0, 85), 0.05)
    start = puppet.move(1.5, 0.7, height=0.49, lean=(80, 0), spine=(6, 0, 0), head=(-45, 0, 0))
    for index in range(12):
        side, time = index % 2, start + index * cycle / 2
        ahead = (index + 1) * stride / 2
        hand, foot = (puppet.curves[name][-1].copy() for name in (f"hand{side}", f"foot{1 - side}"))
        hand[2], foot[2] = ahead + 0.46, ahead - 0.53
        puppet.move(time, 0.33 * cycle, **{f"hand{side}": hand})
        puppet.curves[f"hand{side}"][:, 1] += 0.08 * np.sin(np.pi * ((puppet.time - time) / (0.33 * cycle)).clip(0, 1))
        puppet.step(1 - side, time + 0.12 * cycle, 0.36 * cycle, foot, 0.04)
    puppet.curves["seat"][:, 1] += (puppet.time - start - 0.1).clip(0) * stride / cycle
    return puppet.pieces("crawl", (0, 6.5), (0, 0.3))[:1]


MAKERS = ((march, 8), (tiptoe, 6), (skip, 14), (hop, 16), (crawl, 12))
