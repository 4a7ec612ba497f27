"""A body posed by a few eased channels, with inverse kinematics for its limbs and its weight kept over its feet."""

from __future__ import annotations

import random
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from train.corpus import FPS, Floats, multiply
from train.planner.data.library import Piece, mirrored_text
from train.planner.native import (
    ANKLE,
    COLLAR,
    ELBOW,
    HEAD,
    HIP,
    KNEE,
    NECK,
    PELVIS,
    PREFIX,
    SHOULDER,
    SPINE1,
    SPINE2,
    SPINE3,
    WRIST,
    core,
)

Curve = NDArray[np.float64]
Motion = tuple[Floats, Floats]
Arm = tuple[float, float, float, float]  # As a puppet's arm channel.

GRAVITY = 9.81
ANKLE_HEIGHT = 0.07
STANDING_HEIGHT = 0.972
MID_FOOT = 0.035  # Metres ahead of the ankle: where the weight rests.
HANGING = (10, 55, 16, 0)
TRUNK = ("height", "lean", "spine", "head", "arm0", "arm1")
SWAY_SECONDS = 0.31  # The body's time constant as an inverted pendulum.
# Shares of the body's mass, lumped at the joints.
MASSES = {PELVIS: 0.14, SPINE2: 0.14, SPINE3: 0.14, NECK: 0.04, HEAD: 0.07} | {
    joint + side: mass
    for joint, mass in {HIP: 0.065, KNEE: 0.075, ANKLE: 0.035, SHOULDER: 0.025, ELBOW: 0.022, WRIST: 0.013}.items()
    for side in (0, 1)
}
MIRROR = np.array([1, -1, -1, 1])


def turn(x: ArrayLike = 0, y: ArrayLike = 0, z: ArrayLike = 0) -> Any:
    """The quaternions of rotation vectors in degrees."""
    vector = np.radians(np.stack(np.broadcast_arrays(x, y, z), -1))
    angle = np.linalg.norm(vector, axis=-1, keepdims=True)
    return np.concatenate([vector * 0.5 * np.sinc(angle / (2 * np.pi)), np.cos(angle / 2)], -1)


def chain(*turns: Any) -> Any:
    return turns[0] if len(turns) == 1 else multiply(turns[0], chain(*turns[1:]))


def inverse(quaternions: Any) -> Any:
    return quaternions * np.array([-1, -1, -1, 1])


def yawed(x: ArrayLike, z: ArrayLike, degrees: ArrayLike) -> tuple[Curve, Curve]:
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return cos * x + sin * z, cos * z - sin * x


class Puppet:
    """Time 0 is the end of a prefix at rest. Metres, seconds and degrees; a limb's channel ends in its side, 0 or 1.

    height, heading   of the pelvis
    lean              pitch forward and roll to the right, of the pelvis
    spine, head       pitch forward, yaw and roll, on top of what is below
    weight            the floor point x, z over which the body balances
    seat, seated      a point x, z for the pelvis, and the share in which it replaces balancing
    foot              the ankle's x, y, z, and the foot's yaw and pitch
    arm               elevation from hanging, direction from ahead to outward, elbow bend, and elbow swivel outward
    hand, grip        a point for the wrist, and the share in which it replaces the arm's own
    flat              the share in which gripping hands lie palm down, to be leant on
    shrug             of the collars
    """

    def __init__(self, rng: random.Random, seconds: float, stance: float | None = None) -> None:
        self.rng = rng
        self.time = (np.arange(PREFIX + round(seconds * FPS)) - (PREFIX - 1)) / FPS
        self.stance = stance or rng.uniform(0.1, 0.135)
        self.splay = rng.uniform(3, 11)
        self.tall = STANDING_HEIGHT - rng.uniform(0, 0.012) - 0.1 * max(0, self.stance - 0.13)
        rest: dict[str, ArrayLike] = {"height": self.tall, "heading": 0, "lean": (rng.uniform(-1, 3), 0), "shrug": 0}
        rest |= {"spine": (rng.uniform(-2, 3), 0, 0), "head": (0, 0, 0), "weight": (0, MID_FOOT), "seat": (0, 0)}
        rest |= {"seated": 0, "flat": 0}
        for side, sign in enumerate((1, -1)):
            ankle = (sign * self.stance, ANKLE_HEIGHT, rng.gauss(0, 0.015), sign * self.splay, 0)
            rest |= {f"foot{side}": ankle, f"arm{side}": HANGING, f"hand{side}": (0, 0, 0), f"grip{side}": 0}
        self.rest = {name: np.atleast_1d(np.array(value, dtype=float)) for name, value in rest.items()}
        self.curves = {name: np.tile(value, (len(self.time), 1)) for name, value in self.rest.items()}
        self.shift: Curve = np.zeros(len(self.time))  # Carries the balance point forward, as momentum does.
        self.settled = False  # The weight is already where it is at time 0, rather than between the feet.

    def eased(self, start: float, seconds: float) -> Curve:
        t = ((self.time - start) / seconds).clip(0, 1)
        return (t * t * (3 - 2 * t))[:, None]

    def move(self, start: float, seconds: float, **goals: ArrayLike) -> float:
        """Eases channels to values or to curves, and gives the time at which they arrive."""
        for name, goal in goals.items():
            self.curves[name] += self.eased(start, seconds) * (np.asarray(goal) - self.curves[name])
        return start + seconds

    def relax(self, start: float, seconds: float, *names: str) -> float:
        return self.move(start, seconds, **{name: self.rest[name] for name in names})

    def swing(self, name: str, start: float, hertz: float, size: ArrayLike, phase: float = 0) -> None:
        wave = np.sin(2 * np.pi * (hertz * (self.time - start) + phase))[:, None]
        self.curves[name] += self.eased(start, 0.35) * wave * np.asarray(size)

    def step(self, side: int, start: float, seconds: float, goal: ArrayLike, lift: float = 0.06) -> float:
        self.move(start + 0.08 * seconds, 0.84 * seconds, **{f"foot{side}": goal})
        self.curves[f"foot{side}"][:, 1] += lift * np.sin(np.pi * ((self.time - start) / seconds).clip(0, 1)) ** 1.5
        return start + seconds

    def _balance_point(self) -> Curve:
        """Where the centre of mass must be for the floor's push to act at `weight`."""
        reach = 3 * FPS // 2
        kernel = np.exp(-np.abs(np.arange(-reach, reach + 1)) / (FPS * SWAY_SECONDS))
        padded = np.pad(self.curves["weight"], ((reach, reach), (0, 0)), mode="edge")
        centre = np.stack([np.convolve(column, kernel / kernel.sum(), "valid") for column in padded.T], -1)
        start = self.curves["weight"][0] if self.settled else self.rest["weight"]
        point: Curve = start + self.eased(0, 0.35) * (centre - start)
        point[:, 1] += self.shift
        return point

    def _rotations(self) -> Floats:
        c = {name: curve.T for name, curve in self.curves.items()}
        # A body is never quite still.
        drift = [np.sin(self.time * self.rng.uniform(0.8, 2.2) + self.rng.uniform(0, 7)) for _ in range(5)]
        out = np.tile(np.array([0, 0, 0, 1], dtype=np.float32), (len(self.time), 22, 1))
        out[:, PELVIS] = chain(turn(y=c["heading"][0]), turn(x=c["lean"][0], z=c["lean"][1]))
        out[:, [SPINE1, SPINE2, SPINE3]] = turn(*(c["spine"] + 0.8 * np.array(drift[:3])) / 3)[:, None]
        out[:, [NECK, HEAD]] = turn(*(c["head"] + 2 * np.array(drift[2:])) / 2)[:, None]
        for side, mirror in enumerate((1, MIRROR)):
            elevation, direction, bend, swivel = c[f"arm{side}"]
            elevation = elevation + drift[3 + side]
            collar = turn(z=-8 + 22 * ((elevation - 50) / 120).clip(0, 1) + c["shrug"][0])
            swing = turn(x=-elevation * np.cos(np.radians(direction)), z=elevation * np.sin(np.radians(direction)))
            upper = chain(swing, turn(y=-swivel), turn(x=0.47 * bend), turn(z=-90))
            out[:, COLLAR + side] = collar * mirror
            out[:, SHOULDER + side] = chain(inverse(collar), upper) * mirror
            out[:, ELBOW + side] = turn(y=-bend) * mirror
            # Seeds the leg's inverse kinematics, so that the knee bends the way the foot points.
            foot_yaw = c[f"foot{side}"][3] - c["heading"][0]
            out[:, HIP + side] = chain(turn(x=-c["lean"][0].clip(0)), turn(y=foot_yaw), turn(x=-20))
            out[:, KNEE + side] = turn(x=30)
            foot = chain(turn(y=c[f"foot{side}"][3]), turn(x=c[f"foot{side}"][4]))
            out[:, ANKLE + side] = chain(inverse(chain(*(out[:, j] for j in (PELVIS, HIP + side, KNEE + side)))), foot)
        return out

    def _with_limbs(self, motion: Motion) -> Motion:
        for side in (0, 1):
            motion = core.reach(motion, ANKLE + side, self.curves[f"foot{side}"][:, :3])
            if (grip := self.curves[f"grip{side}"]).any():
                own = core.positions(motion)[:, WRIST + side]
                motion = core.reach(motion, WRIST + side, own + grip * (self.curves[f"hand{side}"] - own))
                motion[1][:, WRIST + side] = self._wrist(motion[1], side)
        return motion

    def _wrist(self, rotations: Floats, side: int) -> Curve:
        arm = (PELVIS, SPINE1, SPINE2, SPINE3, COLLAR + side, SHOULDER + side, ELBOW + side)
        palm_down = turn(y=self.curves["heading"][:, 0] + 70 * (2 * side - 1))
        bent = chain(inverse(chain(*(rotations[:, joint] for joint in arm))), palm_down)
        share = self.curves["flat"]
        mixed: Curve = share * np.copysign(1, bent[:, 3:]) * bent + (1 - share) * turn()
        mixed /= np.linalg.norm(mixed, axis=1, keepdims=True)
        return mixed

    def motion(self) -> Motion:
        rotations, balance = self._rotations(), self._balance_point()
        root = np.stack([balance[:, 0], self.curves["height"][:, 0], balance[:, 1]], -1).astype(np.float32)
        for _ in range(3):
            points = core.positions(self._with_limbs((root, rotations)))
            centre = np.average(points[:, list(MASSES)], 1, list(MASSES.values()))
            root[:, ::2] += 1.15 * (balance - centre[:, ::2])
        root[:, ::2] += self.curves["seated"] * (self.curves["seat"] - root[:, ::2])
        return self._with_limbs((root, rotations))

    def pieces(
        self,
        action: str,
        starts: tuple[float, float],
        entries: tuple[float, float] = (0, 0.1),
        keys: Sequence[tuple[float, int]] = (),
    ) -> list[Piece]:
        """The motion and its mirror image. Times are in seconds."""
        spans = [(frame_at(first), frame_at(last) + 1) for first, last in (starts, entries)]
        marks = [(frame_at(time), joint) for time, joint in keys]
        mirror_marks = [(frame, joint + {ANKLE: 1, WRIST: 1}.get(joint, 0)) for frame, joint in marks]
        mirror_action = mirrored_text(action.replace("_", "-")).replace("-", "_")
        motion = self.motion()
        return [
            Piece(core.encode(side, True), action=name, starts=spans[0], entries=spans[1], keys=side_keys)
            for side, name, side_keys in ((motion, action, marks), (core.mirror(motion), mirror_action, mirror_marks))
        ]

    def once(
        self, action: str, over: float, repeats: bool = True, keys: Sequence[tuple[float, int]] = ()
    ) -> list[Piece]:
        """The same for an action that is over at that time. With `repeats`, it also teaches the action without end."""
        pieces = self.pieces(action, (0, over - 0.25 if repeats else -1 / FPS), keys=keys)
        return [replace(piece, over=frame_at(over)) for piece in pieces]


def frame_at(seconds: float) -> int:
    return PREFIX - 1 + round(seconds * FPS)


def varied(rng: random.Random, values: Sequence[float], spread: float) -> Curve:
    return np.array([value + rng.uniform(-spread, spread) for value in values])
