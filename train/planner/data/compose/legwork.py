"""Single jumps, whose flight obeys gravity, and going down on one knee."""

from __future__ import annotations

import random

import numpy as np

from train.planner.data.compose.puppet import ANKLE_HEIGHT, GRAVITY, MID_FOOT, TRUNK, Curve, Puppet
from train.planner.data.library import Piece

TIPTOE = 0.055  # Metres by which pointed feet raise the body as it leaves the floor.
TIPTOE_PITCH = 27  # Degrees.


def _hermite(
    time: Curve, start: float, seconds: float, ends: tuple[float, float], speeds: tuple[float, float]
) -> Curve:
    t = ((time - start) / seconds).clip(0, 1)
    eased = ends[0] + (ends[1] - ends[0]) * t * t * (3 - 2 * t)
    return eased + seconds * t * (1 - t) * (speeds[0] * (1 - t) - speeds[1] * t)


def _jump(rng: random.Random, action: str, flight: float, distance: float) -> list[Piece]:
    puppet = Puppet(rng, 5.2, rng.uniform(0.1, 0.125))
    time, low, top, launch = puppet.time, rng.uniform(0.7, 0.74), puppet.tall + TIPTOE, GRAVITY * flight / 2
    crouched = puppet.move(0, 0.55, height=low, lean=(30, 0), spine=(12, 0, 0), head=(-22, 0, 0))
    puppet.move(0, 0.55, arm0=(15, 150, 20, 0), arm1=(15, 150, 20, 0))
    off = crouched + 0.28
    down = off + flight
    aloft = (time - off).clip(0, flight)
    rise = launch * aloft - GRAVITY * aloft**2 / 2
    phases = (time < crouched, time < off, time < down)
    pushing, absorbing = (
        _hermite(time, crouched, 0.28, (low, top), (0, launch)),
        _hermite(time, down, 0.26, (top, 0.78), (-launch, 0)),
    )
    puppet.curves["height"][:, 0] = np.select(phases, (puppet.curves["height"][:, 0], pushing, top + rise), absorbing)
    pointed = (puppet.eased(off - 0.1, 0.1) - puppet.eased(down, 0.1))[:, 0]
    for side in (0, 1):
        foot = puppet.curves[f"foot{side}"]
        foot[:, 1] += (1.2 + distance / 2) * rise + (TIPTOE + 0.15 * distance * rise) * pointed
        foot[:, 2] += distance * puppet.eased(off, flight)[:, 0]
        foot[:, 4] += TIPTOE_PITCH * pointed
    # The body leaves ahead of its feet and lands behind them, at one speed all the way.
    speed = distance / (flight + 0.45)
    ahead = np.select(
        phases[1:],
        (_hermite(time, off - 0.5, 0.5, (0, 0.25 * speed), (0, speed)), speed * (0.25 + aloft)),
        _hermite(time, down, 0.4, (distance - 0.2 * speed, distance), (speed, 0)),
    )
    puppet.move(crouched - 0.05, 0.35, lean=(4 + 14 * distance, 0), spine=(0, 0, 0), head=(-6, 0, 0))
    puppet.move(crouched - 0.05, 0.45, arm0=(125, 20, 45, 0), arm1=(125, 20, 45, 0))
    puppet.move(down - 0.15, 0.4, lean=(24, 0), spine=(10, 0, 0), arm0=(70, 20, 45, 0), arm1=(70, 20, 45, 0))
    puppet.shift = ahead
    return puppet.once(action, puppet.relax(down + 0.28, 0.65, *TRUNK))


def jumps(rng: random.Random) -> list[Piece]:
    return _jump(rng, "leap", rng.uniform(0.42, 0.46), 0) + _jump(rng, "jump_forward", 0.38, rng.uniform(0.65, 0.8))


def _onto_knee(puppet: Puppet, start: float, height: float) -> float:
    """The left foot goes back, and the body sinks between the feet."""
    puppet.move(start + 0.05, 0.15, weight=(-puppet.stance, MID_FOOT))
    puppet.move(start + 0.1, 0.9, height=0.8, lean=(20, 0), head=(-14, 0, 0))
    puppet.move(start, 0.9, arm0=(40, 40, 50, 10), arm1=(50, 10, 60, 20))
    planted = puppet.step(0, start + 0.35, 0.8, (puppet.stance, 0.16, -0.66, 0, 62), 0.05)
    puppet.move(planted - 0.1, 0.4, weight=(-0.02, -0.26))
    return puppet.move(planted - 0.15, 0.85, height=height, lean=(4, 0), head=(0, 0, 0), arm0=(14, 55, 20, 0))


def _off_knee(puppet: Puppet, start: float) -> float:
    puppet.move(start, 0.8, height=0.8, lean=(28, 0), head=(-18, 0, 0), arm0=(50, 25, 40, 10))
    puppet.move(start + 0.45, 0.35, weight=(-puppet.stance, MID_FOOT))
    planted = puppet.step(0, start + 0.85, 0.75, (puppet.stance, ANKLE_HEIGHT, 0, puppet.splay, 0), 0.05)
    puppet.relax(planted, 0.15, "weight")
    return puppet.relax(start + 0.8, 1, *TRUNK)


def knees(rng: random.Random) -> list[Piece]:
    kneeling, rising, lunging = (Puppet(rng, seconds, 0.125) for seconds in (5, 4.2, 7.4))
    knelt = _onto_knee(kneeling, 0, 0.55)
    _onto_knee(rising, -4, 0.55)
    rising.settled = True
    return [
        *kneeling.pieces("kneel", (0, knelt + 1), (0, 0.2))[:1],
        *rising.pieces("get_up rise", (0, _off_knee(rising, 0))),
        *lunging.once("lunge", _off_knee(lunging, _onto_knee(lunging, 0, 0.62)))[:1],
    ]


MAKERS = ((jumps, 10), (knees, 16))
