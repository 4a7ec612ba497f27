"""Whole-body actions on the spot, and strikes at varied places."""

from __future__ import annotations

import random

import numpy as np

from train.planner.data.compose.puppet import ANKLE_HEIGHT, MID_FOOT, TRUNK, Puppet, varied
from train.planner.data.library import Piece
from train.planner.native import ANKLE, WRIST


def stand(rng: random.Random) -> list[Piece]:
    puppet = Puppet(rng, 3.2)
    puppet.swing("weight", 0, rng.uniform(0.1, 0.25), (rng.uniform(0, 0.02), 0))
    return puppet.pieces("stand", (0, 1), (0, 1))


def _dip(rng: random.Random, action: str, pause: float, tempo: float, **low: tuple[float, ...]) -> list[Piece]:
    """Down into a posture and up again, both once and on and on. With an endless `pause` it stays down."""
    puppet = Puppet(rng, 5)
    down = tempo * rng.uniform(0.9, 1.1)
    goals = {name: varied(rng, goal, 0.03 if name == "height" else 4) for name, goal in low.items()}
    time = 0.0
    while time < 5:
        time = puppet.relax(puppet.move(time, down, **goals) + pause, down, *TRUNK) + 0.4
    if pause > 5:
        return puppet.pieces(action, (0, 2.2), (0, 1.5))
    single = Puppet(rng, 6.8)
    over = single.relax(single.move(0, down, **goals) + pause + 0.4, down, *TRUNK)
    return puppet.pieces(action, (0, 2 * down + pause - 0.1), (0, 0.4)) + single.once(action, over, repeats=False)


def dips(rng: random.Random) -> list[Piece]:
    ahead, on_knees, dangling = (105, 5, 20, 30), (62, 0, 65, 20), (100, 5, 14, 0)
    look_up = (-25, 0, 0)
    return [
        *_dip(rng, "squat", 0.15, 1, height=(0.53,), lean=(32, 0), head=look_up, arm0=ahead, arm1=ahead),
        *_dip(rng, "crouch", 9, 1, height=(0.5,), lean=(32, 0), spine=(18, 0, 0), arm0=on_knees, arm1=on_knees),
        *_dip(
            rng,
            "bend_down",
            0.2,
            1.2,
            height=(0.7,),
            lean=(58, 0),
            spine=(34, 0, 0),
            arm0=(70, 10, 35, 0),
            arm1=dangling,
        ),
        *_dip(
            rng,
            "bow",
            0.4,
            0.9,
            lean=(38, 0),
            spine=(18, 0, 0),
            head=(12, 0, 0),
            arm0=(25, 15, 20, 0),
            arm1=(25, 15, 20, 0),
        ),
        *_dip(rng, "lean_left", 9, 0.9, lean=(0, -4), spine=(0, 0, -32), arm0=(32, 85, 14, 0)),
    ]


def twist(rng: random.Random) -> list[Piece]:
    puppet = Puppet(rng, 4.5)
    hertz = rng.uniform(0.5, 0.6)
    puppet.move(0, 0.6, arm0=(60, 50, 90, 50), arm1=(60, 50, 90, 50), height=0.95)
    puppet.swing("spine", 0, hertz, (0, 48, 0))
    puppet.swing("heading", 0, hertz, 18)
    return puppet.pieces("twist", (0, 2.4), (0, 2.4))


def _onto_right_foot(puppet: Puppet, start: float) -> None:
    puppet.move(start, 0.15, weight=(-puppet.stance - 0.005, MID_FOOT))
    puppet.move(start - 0.1, 0.5, height=puppet.tall - 0.02)


def one_leg(rng: random.Random) -> list[Piece]:
    puppet = Puppet(rng, 4.4)
    _onto_right_foot(puppet, 0.1)
    arm = varied(rng, (rng.uniform(25, 65), 82, 22, 0), 4)
    puppet.move(0, 0.9, arm0=arm, arm1=arm)
    puppet.move(0.45, 0.7, foot0=(0.05, rng.uniform(0.32, 0.45), rng.uniform(-0.08, 0.12), 8, 30))
    return puppet.pieces("one_leg_right", (0, 2.2), (0, 2))


def kick(rng: random.Random) -> list[Piece]:
    action, heights = rng.choice(
        (("kick_left", (0.6, 0.9)),) * 3 + (("low_kick_left", (0.3, 0.55)), ("high_kick_left", (0.95, 1.25)))
    )
    puppet, spread = Puppet(rng, 5), rng.choice((0.25, 1, 1))  # The typical ones are those taught with no target.
    tempo, height = 1 + 0.17 * spread * rng.uniform(-1, 1), heights[1] - spread * rng.random() * np.ptp(heights)
    reach = np.sqrt((0.83 - 0.1 * spread * rng.random()) ** 2 - (height - 0.87) ** 2) - 0.06 * spread
    across = 0.03 + 0.17 * spread * rng.uniform(-1, 1)
    _onto_right_foot(puppet, 0.05)
    arm = varied(rng, (50, 40, 85, 10), 14)
    puppet.move(0, 0.6, arm0=arm, arm1=arm)
    lift, chambered = 0.33 * tempo, (0.06, 0.12 + 0.42 * height, 0.02 + 0.16 * height, 5, 25)
    puppet.move(lift, 0.3 * tempo, foot0=chambered)
    puppet.move(lift + 0.1, 0.4 * tempo, lean=(-20 * height, 0), spine=(14 * height, 0, 0))
    impact = puppet.move(lift + 0.22 * tempo, 0.25 * tempo, foot0=(across, height, reach, 0, -55 * height))
    puppet.move(impact + 0.06, 0.33, foot0=chambered)
    landed = puppet.relax(impact + 0.26, 0.45, "foot0", "lean", "spine")
    puppet.relax(landed, 0.15, "weight")
    over, keys = puppet.relax(landed - 0.2, 0.7, *TRUNK), [(impact - 0.04, ANKLE)]
    return puppet.once(action, over, keys=keys) if spread < 1 else puppet.pieces(action, (0, over - 0.25), keys=keys)


def punch(rng: random.Random) -> list[Piece]:
    pushing = rng.random() < 0.25
    puppet, typical = Puppet(rng, 4.8), rng.random() < 0.3
    tempo = rng.uniform(0.97, 1.03) if typical else rng.uniform(0.85, 1.25)
    height = (
        rng.uniform(1.38, 1.48) if typical else rng.uniform(1.2, 1.52) if rng.random() < 0.75 else rng.uniform(0.9, 1.2)
    )
    lean = rng.uniform(3, 16) + 45 * max(0, 1.25 - height)
    guard = varied(rng, (85, -10, 122, 10), 7)
    ready = puppet.move(0, 0.4 * tempo, arm0=guard, arm1=guard, spine=(4, 14, 0), height=puppet.tall - 0.04)
    seconds = (0.36 if pushing else 0.21) * tempo
    goal = (rng.uniform(-0.12, 0.25), height, rng.uniform(0.58, 0.68) + lean / 200)
    puppet.move(-1, 0.1, hand0=goal)
    puppet.move(
        ready - 0.08, seconds + 0.08, spine=(lean / 2, -30, 0), heading=-12, lean=(lean / 2, 0), head=(0, 35, 0)
    )
    impact = puppet.move(ready, seconds, grip0=1, arm0=(88, 20, 30, 45))
    back = puppet.move(impact + (0.15 if pushing else 0.08), 0.35, grip0=0, arm0=guard)
    puppet.relax(back - 0.3, 0.5, "spine", "heading", "lean", "head")
    rested = puppet.relax(back + 0.1, 0.7, *TRUNK)
    action, keys = "push_left" if pushing else "punch_left", [(impact, WRIST)]
    return (
        puppet.once(action, rested, keys=keys) if typical else puppet.pieces(action, (0, rested - 0.3), (0, 0.3), keys)
    )


def jog_in_place(rng: random.Random) -> list[Piece]:
    puppet = Puppet(rng, 4.6, 0.1)
    beat, lift = rng.uniform(0.42, 0.48), rng.uniform(0.18, 0.28)
    puppet.move(0, 0.5, arm0=(30, 10, 85, 0), arm1=(30, 10, 85, 0), height=0.955)
    for side in (0, 1):
        puppet.swing(f"arm{side}", 0.2, 0.5 / beat, (20, 0, 0, 0), 0.5 - side / 2)
    for index in range(11):
        side, time = index % 2, 0.25 + index * beat
        puppet.move(time - 0.1, 0.1, weight=(0.1 if side else -0.1, MID_FOOT))
        puppet.step(side, time, 0.9 * beat, (-0.1 if side else 0.1, ANKLE_HEIGHT, 0, 0, 0), lift)
    return puppet.pieces("jog_in_place", (0, 2.2), (0, 2.2))


MAKERS = ((stand, 40), (dips, 20), (twist, 6), (one_leg, 25), (kick, 200), (punch, 200), (jog_in_place, 8))
