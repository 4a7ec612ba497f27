"""Dances, sports and everyday business whose captured clips have too little in common to learn from."""

from __future__ import annotations

import random

import numpy as np
from numpy.typing import ArrayLike

from train.planner.data.compose.puppet import ANKLE_HEIGHT, MID_FOOT, TRUNK, Arm, Puppet, varied
from train.planner.data.library import Piece

GUARD = (92, -14, 124, 8)


def dance(rng: random.Random) -> list[Piece]:
    """Step and touch to each side, with a bounce on every beat and one arm thrown up after the other."""
    puppet, beat, stride = Puppet(rng, 6.6, 0.1), rng.uniform(0.48, 0.52), rng.uniform(0.24, 0.3)
    puppet.move(0, 0.4, height=0.93, head=(4, 0, 0))
    puppet.swing("height", 0.2, 1 / beat, 0.022)
    places = [0.1, -0.1]
    for index in range(13):
        side, way = ((0, 1), (1, 1), (1, -1), (0, -1))[index % 4]
        time, lead = 0.25 + index * beat, index // 2 % 2
        puppet.move(time - 0.15, 0.15, weight=(places[1 - side], MID_FOOT))
        places[side] += way * stride
        puppet.step(side, time, 0.8 * beat, (places[side], ANKLE_HEIGHT, 0, 8 - 16 * side, 0), 0.09)
        high, low = ((155, 55, 25, 0), (35, 30, 105, 45)) if index % 2 == 0 else ((95, 10, 115, 30), (70, -5, 100, 25))
        puppet.move(time - 0.1, beat, **{f"arm{lead}": varied(rng, high, 6), f"arm{1 - lead}": varied(rng, low, 6)})
        out = way * (1 if index % 2 == 0 else 0.2)
        puppet.move(time - 0.1, beat, spine=(5, 16 * out, 13 * out), lean=(4, -5 * out), head=(2, 14 * out, -8 * out))
    return puppet.pieces("dance", (0, 4.3), (0, 0.3))[:1]


def ballet(rng: random.Random) -> list[Piece]:
    """A plie, the arms carried overhead, and opened as one leg is stretched behind."""
    puppet, tempo = Puppet(rng, 7), rng.uniform(0.95, 1.05)

    def both(arm: Arm) -> dict[str, Arm]:
        return {"arm0": arm, "arm1": arm}

    for start in (0, 4.4 * tempo):
        time = puppet.move(start, 0.9 * tempo, height=0.83, head=(10, 0, 0), **both((62, -8, 62, 75)))
        time = puppet.move(time, 0.9 * tempo, height=puppet.tall, head=(-14, 0, 0), **both((168, 10, 55, 75)))
        puppet.move(time - 0.1, 0.2, weight=(-puppet.stance, MID_FOOT))
        puppet.move(time + 0.2, 0.9 * tempo, foot0=(0.14, 0.3, -0.5, 20, 75), lean=(22, 0), spine=(-16, 0, 0))
        time = puppet.move(time, 1.1 * tempo, height=0.955, arm0=(88, 95, 20, 20), arm1=(125, 15, 20, 50)) + 0.3
        time = puppet.relax(time, 0.9 * tempo, "foot0", "lean", "spine", "head")
        puppet.relax(time, 0.2, "weight")
    return puppet.pieces("ballet", (0, 4.8), (0, 0.3))[:1]


def _limb(side: int, grip: float, arm: Arm) -> dict[str, ArrayLike]:
    return {f"grip{side}": grip, f"arm{side}": arm}


def _blow(puppet: Puppet, side: int, start: float, height: float, twist: float) -> float:
    sign = 1 - 2 * side
    puppet.move(start - 0.01, 0.01, **{f"hand{side}": (0.04 * sign, height, 0.7)})
    puppet.move(start - 0.06, 0.28, spine=(8, -sign * twist, 0), head=(0, sign * twist, 0), heading=-sign * twist / 3)
    return puppet.move(start, 0.22, **_limb(side, 1, (92, 10, 25, 45)))


def boxing(rng: random.Random) -> list[Piece]:
    puppet, beat = Puppet(rng, 6.4, 0.14), rng.uniform(0.52, 0.56)
    puppet.move(0, 0.4, arm0=GUARD, arm1=GUARD, height=0.925, spine=(10, 0, 0))
    puppet.swing("height", 0.3, 1 / beat, 0.012)
    for start in 0.5 + 4 * beat * np.arange(3):
        for side in (0, 1):
            out = _blow(puppet, side, start + side * beat, 1.42, 24 + 10 * side)
            puppet.move(out + 0.06, 0.26, **_limb(side, 0, GUARD))
        # Slips a counter.
        puppet.move(start + 1.9 * beat, beat, spine=(20, 0, -14), head=(-10, 0, 0), heading=0, height=0.87)
        puppet.move(start + 2.9 * beat, 0.9 * beat, spine=(10, 0, 0), head=(0, 0, 0), height=0.925)
    return puppet.pieces("boxing", (0, 4.2), (0, 0.4))[:1]


def karate(rng: random.Random) -> list[Piece]:
    """Two straight punches from the hip, a high block and a low one."""
    puppet, beat, at_hip = Puppet(rng, 6.6, 0.16), rng.uniform(0.68, 0.72), (18, 20, 108, 0)
    puppet.move(0, 0.5, arm0=at_hip, arm1=at_hip, height=0.87)
    for start in (0.6, 0.6 + 4 * beat, 0.6 + 8 * beat):
        for side in (0, 1):
            _blow(puppet, side, start + side * beat, 1.27, 16)
            puppet.move(start + side * beat, 0.25, **_limb(1 - side, 0, at_hip))
        puppet.move(start + 2 * beat, 0.35, grip1=0, arm1=at_hip, arm0=(150, -35, 85, 80), spine=(0, -14, 0))
        puppet.move(start + 3 * beat, 0.35, arm0=at_hip, arm1=(42, 25, 10, 0), spine=(6, 14, 0))
    return puppet.pieces("karate", (0, 4.4), (0, 0.4))[:1]


def look_around(rng: random.Random) -> list[Piece]:
    puppet, period = Puppet(rng, 6.6), rng.uniform(1.5, 1.7)
    for index in range(5):
        way = 1 - 2 * (index % 2)
        puppet.move(index * period, 0.75 * period, head=(rng.uniform(-8, 4), 52 * way, 0))
        puppet.move(index * period + 0.1, 0.9 * period, spine=(3, 30 * way, 0), heading=16 * way)
        puppet.move(index * period + 0.2, 0.9 * period, weight=(0.04 * way, MID_FOOT))
    return puppet.pieces("look_around", (0, 4.4), (0, 0.3))[:1]


def sweep(rng: random.Random) -> list[Piece]:
    """Both hands on a broom, the lower one making the wider strokes."""
    puppet, hertz = Puppet(rng, 6.2, 0.15), rng.uniform(0.68, 0.72)
    puppet.move(-1, 0.1, hand0=(0.06, 1.13, 0.27), hand1=(-0.06, 0.88, 0.36))
    puppet.move(0, 0.6, grip0=1, grip1=1, arm0=(50, 10, 90, 40), arm1=(50, 10, 40, 20))
    puppet.move(0, 0.6, height=0.935, lean=(16, 0), spine=(16, 0, 0), head=(16, 0, 0))
    strokes = {"hand0": (0.12, 0, 0), "hand1": (0.34, 0, 0), "spine": (0, 26, 0), "heading": (10,), "weight": (0.05, 0)}
    for name, size in strokes.items():
        puppet.swing(name, 0.4, hertz, size)
    puppet.swing("hand1", 0.4, hertz, (0, -0.05, 0), 0.25)
    return puppet.pieces("sweep", (0, 4), (0, 0.3))[:1]


def stretch(rng: random.Random) -> list[Piece]:
    puppet, bent, up = Puppet(rng, 8), varied(rng, (120, 50, 125, 0), 5), varied(rng, (172, 40, 14, 0), 4)
    time = puppet.move(0, 0.7, arm0=bent, arm1=bent)
    time = puppet.move(time - 0.15, 0.8, arm0=up, arm1=up, spine=(-18, 0, 0), head=(-22, 0, 0))
    for way in (1, -1):
        time = puppet.move(time, 0.9, spine=(-6, 0, 24 * way), head=(-8, 0, 6 * way))
    time = puppet.move(time, 0.7, arm0=(100, 100, 14, 0), arm1=(100, 100, 14, 0), spine=(-10, 0, 0))
    return puppet.once("stretch", puppet.relax(time - 0.15, 0.8, *TRUNK))[:1]


def drink(rng: random.Random) -> list[Piece]:
    puppet = Puppet(rng, 7)
    time = puppet.move(0, 0.6, arm1=varied(rng, (58, -12, 100, 10), 4), head=(10, 0, 0))
    time = puppet.move(time - 0.1, 0.6, arm1=(116, -42, 136, 25), head=(0, 0, 0))
    time = puppet.move(time, 0.7, arm1=(132, -40, 134, 50), head=(-28, 0, 0), spine=(-6, 0, 0)) + 0.5
    time = puppet.move(time, 0.7, arm1=(58, -12, 100, 10), head=(4, 0, 0))
    return puppet.once("drink", puppet.relax(time, 0.6, *TRUNK))[:1]


def golf(rng: random.Random) -> list[Piece]:
    puppet, tempo = Puppet(rng, 7.4, 0.15), rng.uniform(0.95, 1.05)
    ready = puppet.move(0, 0.7, grip0=1, grip1=1, height=0.93, lean=(20, 0), spine=(14, 0, 0), head=(18, 0, 0))
    puppet.move(0, 0.7, arm0=(50, 0, 30, 20), arm1=(50, 0, 30, 20))
    top = ready + 0.1 + 0.9 * tempo
    club = np.radians(265 * puppet.eased(top, 0.65 * tempo) - 125 * puppet.eased(ready + 0.1, 0.9 * tempo))[:, 0]
    through = puppet.move(top + 0.25, 0.6 * tempo, lean=(6, 0), spine=(0, 0, 0), head=(0, 0, 0)) + 0.4
    for side, sign in enumerate((1, -1)):
        arc = [0.03 * sign + 0.42 * np.sin(club), 1.25 - 0.42 * np.cos(club), 0.2 + 0.12 * np.cos(club)]
        puppet.curves[f"hand{side}"] = np.stack(arc, -1)
    puppet.curves["spine"][:, 1] += 20 * club
    puppet.curves["heading"][:, 0] += 10 * club
    puppet.curves["head"][:, 1] -= 24 * club.clip(None, 0)
    return puppet.once("golf", puppet.relax(through, 0.9, "grip0", "grip1", "heading", *TRUNK))[:1]


def throw(rng: random.Random) -> list[Piece]:
    puppet, tempo = Puppet(rng, 5.6, 0.13), rng.uniform(0.95, 1.05)
    puppet.move(0, 0.4, arm0=(85, 40, 125, 0), height=0.94)
    puppet.move(0.1, 0.7 * tempo, spine=(-8, 38, 0), heading=22, head=(0, -55, 0), arm1=(92, 35, 30, 30))
    wound = puppet.move(0.25, 0.55 * tempo, arm0=(150, 115, 95, -70), weight=(0.03, 0))
    puppet.move(wound, 0.4 * tempo, spine=(18, -30, 0), heading=-16, head=(-18, 42, 0), lean=(10, 0))
    puppet.move(wound, 0.4 * tempo, arm1=(25, 110, 80, 10), weight=(-0.03, 0.06))
    released = puppet.move(wound + 0.05, 0.27 * tempo, arm0=(128, 25, 18, 0))
    spent = puppet.move(released - 0.06, 0.35, arm0=(48, -22, 25, 10))
    return puppet.once("throw_left", puppet.relax(spent + 0.1, 0.8, "heading", "weight", *TRUNK))


MAKERS = (
    *((make, 8) for make in (dance, ballet, boxing, karate, look_around, sweep)),
    *((make, 8) for make in (stretch, drink, golf, throw)),
)
