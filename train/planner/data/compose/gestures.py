"""Arms and head: each gesture is entered from rest and then held or repeated."""

from __future__ import annotations

import random
from dataclasses import replace
from typing import NamedTuple

from train.planner.data.compose.puppet import Arm, Puppet, varied
from train.planner.data.library import Piece
from train.planner.native import core

PULSE: float = core.PULSE_HERTZ


class Gesture(NamedTuple):
    arms: str  # left, right, both, or either for a pair of actions.
    pose: Arm
    swing: Arm = (0, 0, 0, 0)
    hertz: float = 1
    spread: float = 6  # Degrees by which the pose varies.


GESTURES = {
    "raise": Gesture("either", (160, 25, 22, 0), spread=9),
    "wave": Gesture("either", (142, 55, 68, -35), (20, 12, -26, 12), PULSE, 4),
    "point": Gesture("either", (90, 5, 12, 30), spread=8),
    "arms_up": Gesture("both", (160, 35, 18, 0), spread=8),
    "wave_both": Gesture("both", (145, 70, 35, -50), (20, 0, 10, 0), PULSE),
    "arms_out": Gesture("both", (88, 87, 9, 0), spread=4),
    "arms_forward": Gesture("both", (88, 0, 12, 50)),
    "zombie_arms": Gesture("both", (88, 2, 20, 60), (4, 2, 0, 0), 0.6, 7),
    "carry_arms": Gesture("both", (42, 8, 78, 12), spread=16),
    "handshake": Gesture("right", (48, -12, 62, 10), (7, 0, 8, 0), PULSE),
    "salute": Gesture("right", (146, 0, 136, 75), spread=3),
    "clap": Gesture("both", (66, -4, 100, 25), (3, 24, -4, 0), PULSE, 3),
    "cross_arms": Gesture("both", (64, -58, 108, 50), spread=3),
    "hands_on_hips": Gesture("both", (7, 0, 92, 105), spread=3),
    "hands_on_head": Gesture("both", (172, -40, 118, 85), spread=3),
    "hands_behind": Gesture("both", (28, -140, 66, 90), spread=3),
    "cover_face": Gesture("both", (108, -42, 138, 12), spread=3),
    "guard": Gesture("both", (92, -12, 122, 8)),
    "flex": Gesture("both", (140, 88, 112, -88), (4, 0, 10, 0), 0.6),
    "shrug": Gesture("both", (48, 45, 100, -25), (4, 0, 6, 0), 0.7),
    "flap": Gesture("both", (80, 87, 16, 0), (36, 0, -8, 0), 1.1),
    "arm_circles": Gesture("both", (88, 84, 10, 0), (24, 0, 0, 0), 1.1),
    "phone": Gesture("right", (130, -28, 146, 10), spread=3),
    "think": Gesture("right", (90, -46, 138, 10), spread=3),
    "pray": Gesture("both", (68, -33, 118, 30), spread=3),
}


BRIEF = {"shrug": 0.5, "salute": 1.2, "handshake": 1.5}  # Seconds for which these are held when done once.


def _gesture(rng: random.Random, name: str, gesture: Gesture, once: bool = False) -> list[Piece]:
    puppet = Puppet(rng, 6 if once else 3.8)
    pose = varied(rng, gesture.pose, gesture.spread)
    seconds = (0.4 + pose[0] / 350) * rng.uniform(0.9, 1.15)
    clock = rng.random() / PULSE if gesture.hertz == PULSE else None
    hertz = gesture.hertz * rng.uniform(0.92, 1.08) if clock is None else PULSE
    phase = 0 if clock is None else PULSE * (clock + seconds - 0.2)
    for arm in {"either": ["arm0"], "right": ["arm1"], "both": ["arm0", "arm1"]}[gesture.arms]:
        puppet.move(0, seconds, **{arm: varied(rng, pose.tolist(), 2)})
        # The elbow folds on the way up, as a real arm's does.
        fold = puppet.eased(0, seconds / 2) - puppet.eased(seconds / 2, seconds * 0.6)
        puppet.curves[arm][:, 2:3] += fold * max(0, pose[0] - pose[2]) * 0.45
        puppet.swing(arm, seconds - 0.2, hertz, gesture.swing, phase)
        if name == "arm_circles":
            puppet.swing(arm, seconds - 0.2, hertz, (0, 24, 0, 0), 0.25)
    if name == "shrug":
        puppet.move(0, seconds, shrug=14)
        puppet.swing("shrug", seconds, hertz, 10)
    if once:
        pieces = puppet.once(name, puppet.relax(seconds + BRIEF[name], 0.7, "arm0", "arm1", "shrug"), repeats=False)
    else:
        pieces = puppet.pieces(f"{name}_left" if gesture.arms == "either" else name, (0, 1.7), (0, 1.7))
    return [replace(piece, clock=clock) for piece in (pieces[:1] if gesture.arms == "right" else pieces)]


def arm_gestures(rng: random.Random) -> list[Piece]:
    pieces = [piece for name, gesture in GESTURES.items() for piece in _gesture(rng, name, gesture)]
    pieces += [piece for name in BRIEF for piece in _gesture(rng, name, GESTURES[name], once=True)]
    return pieces + [piece for _ in range(5) for piece in _gesture(rng, "carry_arms", GESTURES["carry_arms"])]


def head_gestures(rng: random.Random) -> list[Piece]:
    pieces = []
    for name, size in (("nod", (20, 0, 0)), ("shake_head", (0, 32, 0))):
        puppet = Puppet(rng, 5.4)
        clock = rng.random() / PULSE
        puppet.swing("head", 0, PULSE, size, PULSE * clock)
        endless = puppet.pieces(name, (0, 1.5), (0, 1.5))
        once = puppet.once(name, puppet.relax(1.7, 0.4, "head"), repeats=False)
        # A mirrored shake would be half a pulse out.
        pieces += [replace(piece, clock=clock) for piece in (endless[0], once[0])]
    return pieces


MAKERS = ((arm_gestures, 10), (head_gestures, 12))
