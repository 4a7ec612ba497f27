"""Getting up, sitting and falling, keyed or recut from captured motion, played both ways and from sprawled starts."""

from __future__ import annotations

import random
from collections.abc import Iterator

import numpy as np

from train.corpus import FPS, Floats, runs_of
from train.planner.data.compose.puppet import ANKLE_HEIGHT, Puppet, chain, turn
from train.planner.data.library import Library, Piece, held
from train.planner.data.rules import ACROBATIC
from train.planner.native import (
    ANKLE,
    CONTACTS,
    ELBOW,
    FIRST_SOLE_POINT,
    HEAD,
    HEIGHT,
    HIP,
    KNEE,
    PELVIS,
    PLAN,
    PREFIX,
    SHOULDER,
    WRIST,
    core,
)

LEAST_ACTIVITY = 0.3  # Feature units a frame; slower stretches are sped up to this.
LONGEST_RISE = 7 * FPS
RISINGS = 48  # Of each kind.
SPRAWLS = 5  # Starts for each.
TRUNK = [PELVIS, HIP, HIP + 1, SHOULDER, SHOULDER + 1]


def _without_pauses(frames: Floats) -> Floats:
    change = np.linalg.norm(np.diff(frames[:, HEIGHT:CONTACTS], axis=0), axis=1)
    pace = np.convolve(np.pad(change, 3, mode="edge"), np.ones(7) / 7, "valid")
    clock = np.concatenate([[0], np.cumsum((pace / LEAST_ACTIVITY).clip(0.15, 1))])
    at = np.interp(np.arange(0, clock[-1]), clock, np.arange(len(frames)))
    whole = at.astype(int).clip(0, len(frames) - 2)
    out: Floats = frames[whole] + (at - whole).astype(np.float32)[:, None] * (frames[whole + 1] - frames[whole])
    out[:, :HEIGHT] *= np.gradient(at)[:, None]
    return out


def _backwards(frames: Floats) -> Floats:
    out = frames[::-1].copy()
    out[:, :HEIGHT] *= -1
    return out


def _sprawled(frames: Floats, rng: random.Random) -> Floats:
    """Limbs start swung about the vertical, which leaves them on the floor, and are then drawn in."""
    out = frames.copy()
    fade = (1 - (np.arange(len(frames)) - PREFIX) / 20).clip(0, 1)
    fade = fade * fade * (3 - 2 * fade)
    standing = np.asarray(core.standing_frame())
    for joints, spread in (((HIP, KNEE), 0.25), ((SHOULDER, ELBOW, WRIST), 0.7)):
        for side in (0, 1):
            angle = 0.0
            for joint in joints:
                angle += rng.gauss(0, spread) * (1 if joint == joints[0] else 0.4)
                for x in core.axis_column(joint + side) + np.array([0, 3]):
                    flat = (out[:, x + 2] + standing[x + 2] + 1j * (out[:, x] + standing[x])) * np.exp(
                        1j * angle * fade
                    )
                    out[:, x], out[:, x + 2] = flat.imag - standing[x], flat.real - standing[x + 2]
    return out


def _rolled(frames: Floats, degrees: float) -> Floats:
    """Starts rolled about the spine toward one side, resting on whatever is lowest, and rolls back first."""
    count = round(abs(degrees) / 6)
    fade = np.concatenate([np.ones(PREFIX), (1 + np.cos(np.linspace(0, np.pi, count))) / 2])
    root, rotations = core.decode(np.concatenate([held(frames[0], len(fade)), frames[PREFIX:]]))
    before = core.positions((root, rotations))[: len(fade), TRUNK, 1].min(1)
    rotations[: len(fade), PELVIS] = chain(rotations[: len(fade), PELVIS], turn(y=degrees * fade))
    root[: len(fade), 1] += before - core.positions((root, rotations))[: len(fade), TRUNK, 1].min(1)
    for end in (ANKLE, ANKLE + 1, WRIST, WRIST + 1):
        goals = core.positions((root, rotations))[:, end]
        goals[: len(fade), 1] = goals[: len(fade), 1].clip(0.05, 0.4)
        root, rotations = core.reach((root, rotations), end, goals)
    features: Floats = core.encode((root, rotations), False)
    return features


def _between_floor_and_feet(lib: Library) -> Iterator[Floats]:
    """Each passage, ordered from the floor upward."""
    pelvis, head = lib.height(PELVIS), lib.height(HEAD)
    crouched = lib.titled("crouch to lie|lie to crouch") & (head > 0.62) & (lib.points[ANKLE, 2] > -0.1)
    on_feet = (pelvis > 0.86) & (head > 1.4) | crouched & (lib.activity < 0.2)
    lying, sitting = (pelvis < 0.2) & (head < 0.35), pelvis < 0.2
    tame = ~lib.titled(ACROBATIC + "|fall|slip|roll|snake|fish|whale")
    for first, end in runs_of(~on_feet & tame & (lib.index < lib.last)):
        down = first + np.flatnonzero(lying[first:end] if lying[first:end].any() else sitting[first:end])
        if len(down) < 6:
            continue
        begin, last = lib.firsts[lib.piece_of[first]], lib.last[first]
        if on_feet[end] and end - down[-1] < LONGEST_RISE:
            yield lib.features[max(down[0], down[-1] - 24) : min(end + 4, last)]
        if first > begin and down[0] - first < LONGEST_RISE:
            yield _backwards(lib.features[max(first - 4, begin) : min(down[-1], down[0] + 24)])


def _stood_up(frames: Floats) -> Floats:
    """A passage ends on its feet; the rest of the way to standing at ease is a fade."""
    count = round(14 - 3 * frames[-1, HEIGHT])
    ease = (1 + np.cos(np.linspace(0, np.pi, count, dtype=np.float32)))[:, None] / 2
    calm = np.where(np.arange(frames.shape[1]) < CONTACTS, 0, core.CONTACT_SCALE).astype(np.float32)
    fade = core.normalise_axes(calm + ease * (held(frames[-1], 1) - calm))
    soles = core.local_positions(fade)[:, FIRST_SOLE_POINT:, 1].min(1)
    fade[:, HEIGHT] -= core.HEIGHT_SCALE * (soles - ease[:, 0] * soles[0])
    return np.concatenate([frames, fade])


def _strewn_arms(rng: random.Random) -> dict[str, tuple[float, ...]]:
    """Mostly by the sides, but also flung out or bent."""
    return {f"arm{side}": (8 + 110 * rng.random() ** 3, 85, 12 + 70 * rng.random() ** 3, 0) for side in (0, 1)}


def _by_all_fours(rng: random.Random) -> Floats:
    """From face down: onto hands and knees, one foot forward, then the other, and up."""
    puppet = Puppet(rng, 4.4)
    tucked = {f"foot{side}": (x, 0.13, -0.62, 0, 80) for side, x in enumerate((0.13, -0.13))}
    hands = {f"hand{side}": (x, 0.05, 0.56) for side, x in enumerate((0.27, -0.27))}
    puppet.move(-2, 1, height=0.11, lean=(88, 0), seat=(0, 0.28), seated=1, head=(-20, 0, 0), **tucked, **hands)
    puppet.move(-2, 1, **_strewn_arms(rng))
    for name, (x, y, z, *angles) in tucked.items():  # A heel may be in the air.
        raised = rng.choice((0, rng.uniform(0, 0.3)))
        puppet.move(-2, 1, **{name: (x, y + raised, z + 0.6 * raised, *angles)})
    puppet.move(0, 0.45, **tucked)
    puppet.move(0, 0.5, grip0=1, grip1=1, arm0=(70, 10, 120, 30), arm1=(70, 10, 120, 30))
    puppet.move(0.4, 0.9, height=0.52, lean=(80, 0), seat=(0, -0.1), arm0=(100, 5, 30, 10), arm1=(100, 5, 30, 10))
    puppet.move(1.2, 0.5, height=0.58, lean=(72, 0), spine=(28, 0, 0), seat=(0, -0.04))
    puppet.step(0, 1.3, 0.6, (0.2, ANKLE_HEIGHT, 0, 12, 0), 0.03)
    puppet.step(1, 1.95, 0.6, (-0.16, ANKLE_HEIGHT, 0, -12, 0), 0.03)
    puppet.move(2.3, 0.6, seated=0, grip0=0, grip1=0, height=0.56, lean=(50, 0))
    puppet.relax(2.7, 1.2, "height", "lean", "spine", "head", "arm0", "arm1")
    features: Floats = core.encode(puppet.motion(), True)[PREFIX:]
    return features


def _by_sitting_up(rng: random.Random) -> Floats:
    """From the back: sitting up on the hands, feet drawn in, and a rock forward onto them."""
    puppet = Puppet(rng, 4)
    legs = {f"foot{side}": (x, 0.08, 0.45, 0, -60) for side, x in enumerate((0.14, -0.14))}
    hands = {f"hand{side}": (x, 0.05, -0.55) for side, x in enumerate((0.3, -0.3))}
    puppet.move(-2, 1, height=0.11, lean=(-88, 0), seat=(0, -0.42), seated=1, **legs, **hands)
    puppet.move(-2, 1, **_strewn_arms(rng))
    puppet.move(0, 0.6, grip0=1, grip1=1, arm0=(30, 140, 70, 0), arm1=(30, 140, 70, 0), head=(25, 0, 0))
    puppet.move(0, 1.1, lean=(-25, 0), spine=(35, 0, 0), height=0.14)
    for side, x in enumerate((0.2, -0.2)):
        puppet.step(side, 0.6 + 0.25 * side, 0.6, (x, ANKLE_HEIGHT, -0.08, 90 * x, 0), 0.03)
    puppet.move(1.3, 0.8, lean=(25, 0), spine=(40, 0, 0), head=(-20, 0, 0), weight=(0, -0.05))
    puppet.move(1.45, 0.75, height=0.4, seated=0)
    puppet.move(1.65, 0.5, grip0=0, grip1=0, arm0=(110, 10, 25, 0), arm1=(110, 10, 25, 0))
    puppet.move(2.15, 1.2, height=0.96)
    puppet.relax(2.4, 1.2, "lean", "spine", "head", "arm0", "arm1")
    features: Floats = core.encode(puppet.motion(), True)[PREFIX:]
    return features


def keyed_risings(rng: random.Random, count: int) -> Iterator[Floats]:
    """From sprawled starts, face down and face up by turns."""
    for number in range(count):
        frames = _sprawled(_from_rest_to_rest((_by_all_fours, _by_sitting_up)[number % 2](rng)), rng)
        yield _rolled(frames, rng.uniform(-90, 90)) if rng.random() < 0.4 else frames


def _from_rest_to_rest(frames: Floats) -> Floats:
    return np.concatenate([held(frames[0], PREFIX), frames, held(frames[-1], PLAN)])


def _downward(rising: Floats) -> Iterator[Piece]:
    sinking = _backwards(rising[:-4])
    points = core.local_positions(sinking)
    entries = PREFIX, PREFIX + 6
    if points[-1, HEAD, 1] < 0.4:
        yield Piece(_from_rest_to_rest(sinking), action="fall", starts=(PREFIX - 1, len(sinking) + 26), entries=entries)
    sat = np.flatnonzero((points[:, PELVIS, 1] < 0.2) & (points[:, HEAD, 1] > 0.64))
    if len(sat) > 3:
        frames = _from_rest_to_rest(sinking[: sat[len(sat) // 2]])
        yield Piece(frames, action="sit_on_floor", starts=(PREFIX - 1, len(frames) - 24), entries=entries)


def floor_pieces(lib: Library, rng: random.Random, variety: float) -> Iterator[Piece]:
    """Captured passages teach going down only. They disagree on how to get up, and a body cannot follow their mean."""
    for rising in (_stood_up(_without_pauses(passage)) for passage in _between_floor_and_feet(lib)):
        if len(rising) < 5.5 * FPS:
            yield from _downward(rising)
    for make in (_by_all_fours, _by_sitting_up):
        for number in range(max(1, round(RISINGS * variety))):
            rising = make(rng)
            if number % 6 == 0:
                yield from _downward(rising)
            for _ in range(SPRAWLS):
                frames = _sprawled(_from_rest_to_rest(rising), rng)
                if rng.random() < 0.4:
                    frames = _rolled(frames, rng.choice((-1, 1)) * rng.uniform(15, 90))
                span = PREFIX - 1, len(frames) - PLAN - 10
                yield Piece(frames, action="floor_rise", starts=span, entries=span)
