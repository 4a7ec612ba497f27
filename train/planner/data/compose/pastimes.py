"""Sports and everyday business, done once from rest to rest. No rule finds where their captures end."""

from __future__ import annotations

import random

import numpy as np

from train.planner.data.compose.puppet import TRUNK, Puppet, varied
from train.planner.data.library import Piece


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


MAKERS = ((stretch, 8), (drink, 8), (golf, 8), (throw, 8))
