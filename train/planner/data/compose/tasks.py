"""Dealing with props, at every height: seats, beds, boxes and things to reach."""

from __future__ import annotations

import random
from collections.abc import Sequence

import numpy as np

from train.planner.data.compose.puppet import Curve, Puppet, frame_at, varied, yawed
from train.planner.data.library import Piece
from train.planner.native import PELVIS, SHOULDER, WRIST, core

ARM_REACH = 0.48  # Metres from shoulder to wrist, with the elbow a little bent.
SEATED_CLEARANCE = 0.14  # Metres from a seat up to the pelvis.
LYING_CLEARANCE = 0.11
HANDS_ON_LAP = (32, -6, 62, 15)
BODY = ("height", "lean", "spine", "head", "heading", "arm0", "arm1")


def _seat(puppet: Puppet, start: float, seconds: float, height: float, spot: Sequence[float]) -> float:
    """The trunk leans forward to keep the weight over the feet for as long as it can."""
    pitch = min(44, 18 + 48 * (0.95 - height))
    ahead = (pitch + 48, 5, 35, 10)
    puppet.move(start, 0.6 * seconds, lean=(pitch, 0), spine=(14, 0, 0), head=(-20, 0, 0))
    puppet.move(start, 0.6 * seconds, arm0=ahead, arm1=ahead)
    puppet.move(start, 0.01, seat=spot)
    puppet.move(start + 0.3 * seconds, 0.7 * seconds, seated=1)
    arrival = puppet.move(start, seconds, height=height)
    lap = varied(puppet.rng, HANDS_ON_LAP, 5) + np.array([55 * max(0, 0.55 - height), 0, 0, 0])
    puppet.move(arrival - 0.15, 0.75, lean=(puppet.rng.uniform(-10, 2), 0), spine=(12, 0, 0), head=(-4, 0, 0))
    puppet.move(arrival - 0.15, 0.75, arm0=lap, arm1=lap)
    return arrival


def _rise(puppet: Puppet, start: float, height: float) -> float:
    pitch = min(50, 26 + 46 * (0.95 - height))
    ahead = (pitch + 45, 5, 35, 10)
    puppet.move(start, 0.6, lean=(pitch, 0), spine=(18, 0, 0), head=(-25, 0, 0), arm0=ahead, arm1=ahead)
    puppet.move(start + 0.35, 0.65, seated=0)
    puppet.relax(start + 0.45, 1.05, "height", "heading")
    return puppet.relax(start + 0.75, 0.9, "lean", "spine", "head", "arm0", "arm1")


def _seat_spot(rng: random.Random, height: float) -> tuple[float, float]:
    furthest = min(0.52, np.sqrt(0.79**2 - (height - 0.16) ** 2) - 0.05)
    return rng.gauss(0, 0.035), -rng.uniform(0.22, furthest)


def sit(rng: random.Random) -> list[Piece]:
    height = rng.uniform(0.17, 0.64) + SEATED_CLEARANCE
    spot = _seat_spot(rng, height)
    puppet = Puppet(rng, 4.6)
    arrival = _seat(puppet, 0, rng.uniform(0.95, 1.4) + 0.8 * (0.6 - height), height, spot)
    puppet.move(0.2, arrival, heading=rng.gauss(0, 6))
    pieces = puppet.pieces("sit", (0, 2.5), keys=[(arrival, PELVIS)])
    settled = frame_at(arrival), frame_at(2.6)
    pieces.append(Piece(pieces[0].features, action="seated", starts=settled))
    puppet = Puppet(rng, 3.8)
    _seat(puppet, -4, 1, height, spot)
    upright = _rise(puppet, 0, height)
    return pieces + puppet.pieces("get_up rise", (0, upright), keys=[(upright - 0.15, PELVIS)])


def sit_on_floor(rng: random.Random) -> list[Piece]:
    puppet = Puppet(rng, 5)
    arrival = _seat(puppet, 0, rng.uniform(1.5, 1.8), 0.15, (0, -rng.uniform(0.4, 0.46)))
    knees = varied(rng, (68, -4, 45, 25), 5)
    puppet.move(arrival - 0.45, 0.8, lean=(-18, 0), spine=(36, 0, 0), head=(-12, 0, 0), arm0=knees, arm1=knees)
    return puppet.pieces("sit_on_floor", (0, 2.9), (0, 0.3))


def _recline(puppet: Puppet, share: Curve, bed: float, edge: Sequence[float], angle: float, inward: float) -> None:
    """From sitting on a bed's edge (share 0) to lying along it (1): the legs lift clear and swing round."""

    def phase(start: float, end: float) -> Curve:
        t = ((share - start) / (end - start)).clip(0, 1)
        return t * t * (3 - 2 * t)

    def toward(name: str, weight: Curve, goal: Sequence[float] | Curve) -> None:
        puppet.curves[name] += weight * (np.asarray(goal) - puppet.curves[name])

    toward("heading", phase(0.15, 0.8), [angle])
    toward("lean", phase(0, 0.4), (-48, 0))
    toward("lean", phase(0.4, 1), (-88, 0))
    toward("spine", phase(0, 0.4), (25, 0, 0))
    toward("spine", phase(0.6, 1), (2, 0, 0))
    toward("head", phase(0.6, 1), (8, 0, 0))
    toward("height", phase(0.2, 0.9), [bed + LYING_CLEARANCE])
    toward("seat", phase(0.15, 0.85), (edge[0], edge[1] - inward))
    for side, sign in enumerate((1, -1)):
        toward(f"arm{side}", phase(0, 0.35), (30, 125, 55, 0))
        toward(f"arm{side}", phase(0.55, 1), (12, 85, 14, 0))
        # The hands are planted behind, for the body to swing round on.
        x, z = yawed(0.27 * sign, -0.27, angle / 2)
        puppet.curves[f"hand{side}"][:] = edge[0] + x, bed + 0.05, edge[1] - inward / 2 + z
        puppet.curves[f"grip{side}"] = phase(0.02, 0.28) - phase(0.65, 0.9)
        lifted, stretched = phase(0.03, 0.42), phase(0.65, 1)
        foot, heading = puppet.curves[f"foot{side}"], puppet.curves["heading"][:, 0]
        ahead = (-edge[1] + lifted * (0.58 + edge[1]) + stretched * 0.31)[:, 0]
        x, z = yawed(sign * puppet.stance - edge[0] * (1 - lifted[:, 0]), ahead, heading)
        foot[:, 0], foot[:, 2] = puppet.curves["seat"][:, 0] + x, puppet.curves["seat"][:, 1] + z
        foot[:, 1:2] += lifted * (bed + 0.13) - stretched * 0.13
        foot[:, 3] += heading
        foot[:, 4:] -= 30 * lifted + 35 * stretched


def bed_passages(rng: random.Random) -> tuple[list[Piece], float]:
    """Lying down and getting up, each followed by its mirror image, and the bed's height."""
    bed = rng.choice((0.45, rng.uniform(0.3, 0.6)))
    height = bed + SEATED_CLEARANCE
    edge, angle, inward = _seat_spot(rng, height), rng.uniform(70, 105), rng.uniform(0.05, 0.35)
    pieces = []
    for action in ("bed", "get_up rise"):
        puppet, seconds = Puppet(rng, 6), rng.uniform(1.7, 2.3)
        _seat(puppet, -4, 1, height, edge)
        share = (puppet.time / seconds).clip(0, 1)[:, None]
        _recline(puppet, share if action == "bed" else 1 - share, bed, edge, angle, inward)
        last = seconds + 1 if action == "bed" else _rise(puppet, seconds, height) - 0.5
        pieces += puppet.pieces(action, (0, last), keys=[(seconds, PELVIS)])
    return pieces, bed


def lie_on_bed(rng: random.Random) -> list[Piece]:
    return bed_passages(rng)[0]


def _stoop(depth: float | Curve, knees: float) -> dict[str, Curve]:
    """From upright (0) to hands on the floor (1), with `knees` between bending at the waist (0) and squatting (1)."""
    return {
        "height": 0.965 - np.power(depth, 1.4) * np.array([0.38 + 0.17 * knees]),
        "lean": depth * np.array([72 - 22 * knees, 0]),
        "spine": depth * np.array([34, 0, 0]),
        "head": depth * np.array([-25, 0, 0]),
    }


def _posture_to_reach(rng: random.Random, goal: Curve) -> dict[str, Curve]:
    """The least stoop that brings the left shoulder within reach of `goal`."""
    probe, knees = Puppet(rng, 0.8), rng.random()
    depths = np.linspace(0, 1, len(probe.time))
    probe.curves |= _stoop(depths[:, None], knees)
    distances = np.linalg.norm(core.positions(probe.motion())[:, SHOULDER] - goal, axis=1)
    return _stoop(depths[np.maximum(distances, ARM_REACH).argmin()], knees)


def _hands(point: Sequence[float] | Curve, half_width: float) -> dict[str, Curve]:
    return {f"hand{side}": np.add(point, (sign * half_width, 0, 0)) for side, sign in enumerate((1, -1))}


def lift(rng: random.Random) -> list[Piece]:
    half_width = rng.uniform(0.14, 0.34)
    box = (
        rng.gauss(0, 0.04),
        rng.choice((rng.uniform(0.12, 0.25), *[rng.uniform(0.25, 1.2)] * 2)),
        rng.uniform(0.3, 0.58),
    )
    hold = (0, max(rng.uniform(0.98, 1.2), box[1] + 0.05), rng.uniform(0.26, 0.4))
    above = (box[0], box[1] + 0.25, box[2])
    posture = _posture_to_reach(rng, _hands(box, half_width)["hand0"])
    seconds = rng.uniform(0.8, 1.15) + 0.45 * (1.1 - box[1])
    arms = {"arm0": (55, 10, 60, 20), "arm1": (55, 10, 60, 20)}

    puppet = Puppet(rng, 6, rng.uniform(0.11, 0.18))
    puppet.move(-1, 0.1, **_hands(box, half_width + 0.08))
    there = puppet.move(0, seconds, grip0=1, grip1=1, **arms, **posture)
    gripped = puppet.move(there - 0.15, 0.35, **_hands(box, half_width)) + rng.uniform(0, 0.4)
    puppet.move(gripped, 0.7 * seconds, **_hands(above, half_width))
    puppet.move(gripped + 0.1, seconds, **_hands(hold, half_width))
    raised = puppet.relax(gripped, seconds + 0.1, "height", "lean", "spine", "head")
    pieces = puppet.pieces("lift", (0, raised + 0.3), keys=[(there, WRIST), (raised, WRIST)])

    puppet = Puppet(rng, 6, rng.uniform(0.11, 0.18))
    puppet.move(-1, 0.1, grip0=1, grip1=1, **arms, **_hands(hold, half_width))
    puppet.move(0, 0.8 * seconds, **_hands(above, half_width))
    puppet.move(0.25 * seconds, 0.85 * seconds, **_hands(box, half_width))
    there = puppet.move(0, 1.1 * seconds, **posture)
    freed = puppet.move(there + rng.uniform(0, 0.3), 0.35, **_hands(box, half_width + 0.08))
    rested = puppet.relax(freed - 0.1, seconds, "grip0", "grip1", *BODY)
    lowering = puppet.pieces("put_down", (0, rested), keys=[(there, WRIST)])
    recovery = frame_at(freed), frame_at(rested)
    return [*pieces, *lowering, Piece(lowering[0].features, action="rise", starts=recovery, entries=recovery)]


def reach(rng: random.Random) -> list[Piece]:
    height, bearing = rng.uniform(0.2, 1.95), rng.uniform(-25, 75)
    x, z = yawed(0, rng.uniform(0.25, 0.6) - 0.8 * max(0, height - 1.65), bearing)
    goal = np.array([0.1 + x, height, z])
    puppet, seconds = Puppet(rng, 4), rng.uniform(0.7, 1.3) + 0.4 * max(0, 1 - height)
    posture = _posture_to_reach(rng, goal) if height < 1.4 else _stoop(rng.uniform(0, 0.1), 0)
    posture["spine"] = posture["spine"] + (0, 0.3 * bearing - 16, 0)
    puppet.move(-1, 0.1, hand0=goal)
    there = puppet.move(0, seconds, grip0=1, arm0=(min(150, max(60, 110 * height - 70)), bearing, 40, 10), **posture)
    return puppet.pieces("reach_left", (0, there + 0.3), keys=[(there, WRIST)])


MAKERS = ((sit, 200), (sit_on_floor, 20), (lie_on_bed, 60), (lift, 250), (reach, 200))
