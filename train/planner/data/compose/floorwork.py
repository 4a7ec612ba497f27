"""Going down to the floor on purpose, and the exercises done there."""

from __future__ import annotations

import random

import numpy as np

from train.planner.data.compose.puppet import ANKLE_HEIGHT, Puppet
from train.planner.data.library import Piece

ANKLE_TO_PELVIS = 0.905  # Metres, with the knees nearly straight.
TOES = (0.17, -0.84)  # The ankles' height and place in a plank.
TOP, BOTTOM = 17, 5  # Degrees between the body and the floor, on straight arms and on bent ones.


def onto_hands(puppet: Puppet) -> None:
    """Squats and plants both palms, after which the feet are free to step back. Takes about a second."""
    propped = (95, 5, 30, 10)
    puppet.move(-1, 0.1, hand0=(0.22, 0.05, 0.46), hand1=(-0.22, 0.05, 0.46), seat=(0, -0.04))
    puppet.move(0, 1, height=0.56, lean=(72, 0), spine=(28, 0, 0), head=(-30, 0, 0), arm0=propped, arm1=propped)
    puppet.move(0.55, 0.55, seated=1, grip0=1, grip1=1, flat=1)


def _slope(puppet: Puppet, start: float, seconds: float, degrees: float) -> float:
    """Holds the body in one line, at this angle to the floor."""
    rise, run = (ANKLE_TO_PELVIS * part(np.radians(degrees)) for part in (np.sin, np.cos))
    return puppet.move(start, seconds, height=TOES[0] + rise, seat=(0, TOES[1] + run), lean=(90 - degrees, 0))


def _in_plank(rng: random.Random) -> tuple[Puppet, float]:
    puppet = Puppet(rng, 10)
    onto_hands(puppet)
    for side, sign in enumerate((1, -1)):
        puppet.step(side, 1.05 + 0.55 * side, 0.6, (0.13 * sign, *TOES, 0, 68), 0.1)
    puppet.move(1.1, 0.6, height=0.64, lean=(88, 0), spine=(15, 0, 0))
    puppet.move(1.7, 0.8, spine=(3, 0, 0), head=(-25, 0, 0), arm0=(70, 10, 30, 25), arm1=(70, 10, 30, 25))
    return puppet, _slope(puppet, 1.75, 0.75, TOP)


def plank(rng: random.Random) -> list[Piece]:
    return _in_plank(rng)[0].pieces("plank", (0, 4.5), (0, 0.3))[:1]


def push_ups(rng: random.Random) -> list[Piece]:
    (puppet, time), stroke = _in_plank(rng), rng.uniform(0.7, 0.76)
    for index in range(11):
        time = _slope(puppet, time, stroke, TOP if index % 2 else BOTTOM)
    return puppet.pieces("push_ups", (0, 6.5), (0, 0.3))[:1]


def _sitting(rng: random.Random) -> tuple[Puppet, float]:
    """By way of a deep squat, with the hands put back to take the weight."""
    puppet, ahead, back = Puppet(rng, 10, 0.15), (75, 10, 25, 0), (30, 140, 30, 0)
    puppet.move(-1, 0.1, hand0=(0.3, 0.05, -0.5), hand1=(-0.3, 0.05, -0.5), seat=(0, -0.4))
    puppet.move(0, 1.1, height=0.42, lean=(28, 0), spine=(38, 0, 0), head=(-25, 0, 0), arm0=ahead, arm1=ahead)
    puppet.move(0.85, 0.75, height=0.14, seated=1)
    puppet.move(0.85, 0.6, grip0=1, grip1=1, arm0=back, arm1=back)
    return puppet, puppet.move(1, 0.8, lean=(-25, 0), spine=(35, 0, 0), head=(5, 0, 0))


def _onto_back(puppet: Puppet, start: float, arm: tuple[float, ...]) -> float:
    puppet.move(start, 0.7, grip0=0, grip1=0, arm0=arm, arm1=arm)
    puppet.move(start, 0.6, spine=(55, 0, 0), head=(20, 0, 0))  # Curled, or the trunk would outweigh the legs.
    puppet.move(start + 0.7, 0.7, spine=(0, 0, 0), head=(8, 0, 0))
    return puppet.move(start, 1.1, lean=(-88, 0), height=0.11) + 0.3


def lie_back(rng: random.Random) -> list[Piece]:
    puppet, sat = _sitting(rng)
    for side, sign in enumerate((1, -1)):
        puppet.step(side, sat - 0.2 + 0.2 * side, 0.7, (0.14 * sign, ANKLE_HEIGHT + 0.01, 0.5, 0, -60), 0.03)
    lain = _onto_back(puppet, sat, (25, 40, 30, 0))
    puppet.move(lain - 0.2, 0.6, arm0=(14, 85, 12, 0), arm1=(14, 85, 12, 0))
    return puppet.pieces("lie_down", (0, 4.5), (0, 0.3))[:1]


def sit_ups(rng: random.Random) -> list[Piece]:
    """Only halfway up, reaching for the knees, since nothing holds the feet down."""
    (puppet, sat), stroke, arm = _sitting(rng), rng.uniform(0.85, 0.9), (35, 15, 15, 0)
    for side, sign in enumerate((1, -1)):
        puppet.step(side, sat - 0.2 + 0.2 * side, 0.5, (0.15 * sign, ANKLE_HEIGHT, 0.42, 0, -20), 0.03)
    time = _onto_back(puppet, sat - 0.1, arm)
    for _ in range(4):
        puppet.move(time, 0.7 * stroke, spine=(62, 0, 0), head=(22, 0, 0))
        time = puppet.move(time + 0.2 * stroke, 0.8 * stroke, lean=(-70, 0), height=0.115)
        puppet.move(time, 0.8 * stroke, lean=(-88, 0), height=0.11)
        time = puppet.move(time + 0.3 * stroke, 0.7 * stroke, spine=(6, 0, 0), head=(10, 0, 0))
    return puppet.pieces("sit_ups", (0, 7), (0, 0.3))[:1]


MAKERS = ((plank, 6), (push_ups, 12), (lie_back, 12), (sit_ups, 12))
