"""Finds, by kinematic rules, the captured windows in which each action is under way or begins at once.

A caption covers up to ten seconds and a window two, so captions alone teach the actor to go on standing when told to
do something.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from train.corpus import runs_of
from train.planner.data.library import Indices, Library, Mask
from train.planner.native import ANKLE, HEAD, KNEE, PELVIS, SHOULDER, SIDE_NAMES, SPINE3, WRIST

PLAIN_WALKS = (
    r"^(walk|slow walk|brisk walk|normal walk|casual walk|regular walk|walking|straight walk|walk straight|walk fast|"
    r"walk slow|walk forward|walk/wander|walk around|walking 001|pacing|casual quick walk|slow walk, stop)$|"
    r"navigate - |walk, (veer|90)|walk (and )?turn|walk (forward|backwards?|sideways)|walk, turn|turn in place|"
    r"stand to walk|walk (back )?to stand|start walk|walk stop|walk (left|right|zig|figure)|side ?step (left|right)|"
    r"(casual|normal) walk|regular walk|^turning|walking backwards|(short|medium) (side)?step (forward|to \w+)$"
)
ACROBATIC = (
    r"flip|cartwheel|cart wheel|break|acrobat|hand ?spring|summersult|swim|stroke|free style|playground|ball walk"
)

# Gaits and activities that only a clip's title tells apart.
GAITS = {
    "skip": r"^skip|to skip",
    "march": r"^march|soldiers march",
    "sneak": r"sneak|creep|stealth",
    "tiptoe": r"^walk on toes$",
    "crouch_walk": r"^walk crouched|knees bent",
    "limp": r"limp|hobble|hurt leg|wounded|painful|bad leg",
    "drunk": r"drunk walk",
    "sad_walk": r"sad walk|depressed|mope",
    "happy_walk": r"happy|elated|^joy|excited|jaunt|bouncy",
    "proud_walk": r"confident|macho|^cool|attitude|lavish|strong man walk|muscular",
    "model_walk": r"sexy( lady)?( walk)?$|graceful lady walk",
    "angry_walk": r"anger|stern walk",
    "scared_walk": r"scared|^shy",
    "old_walk": r"old man walk|elderly",
    "robot": r"robot|digital|stiff walk",
    "tightrope": r"balance beam|arms out, balancing",
}
ACTIVITIES = {
    "boxing": r"^boxing|^punching|punch sequence",
    "karate": r"bassai|empi|heian|gedan|oiduki|syutou",
    "dance": r"salsa|charleston|lindy|^dance$|dance, twist|mickey dance",
    "ballet": r"^dance - ",
    "stretch": r"^stretch(ing| and yawn| - )",
    "look_around": r"^look(ing)?( around)?$",
    "dribble": r"dribble",
    "golf": r"^swing$|baseball swing",
    "sword": r"sword",
    "swim": r"swimming|stroke|free style",
    "sweep": r"^sweep|^mop |broom|vacuum",
    "wipe": r"^wash.*window|^painting|chalkboard",
    "dig": r"^digging|chopping wood",
    "drink": r"^drink|^sipping|^chug",
    "talk": r"conversation - explain|quarrel|arguing|conversation gest",
    "monkey": r"^monkey( \(|$)|gorilla",
    "chicken": r"^chicken( \(| dance| walk|$)",
    "dinosaur": r"^dinosaur( \(| walk)|t-rex|tyranno",
    "cartwheel": r"^cart ?wheel",
}


@dataclass
class Found:
    starts: Indices  # Frames at which a window may start.
    entries: Indices  # Those of them at which the action may be entered from another.


def _lasting(lib: Library, flags: Mask) -> Found:
    starts = np.flatnonzero(flags & lib.usable)
    return Found(starts, starts)


def _events(lib: Library, active: Mask, proof: Mask, lead: int, longest: int = 72, tail: int = 3) -> Found:
    """Each stretch of `active` that shows `proof`, from `lead` frames before it until `tail` frames before its end."""
    starts, entries = np.zeros_like(active), np.zeros_like(active)
    for first, end in runs_of(active & (lib.index < lib.last)):
        if end - first <= longest and proof[first:end].any():
            begin = max(first - lead, lib.firsts[lib.piece_of[first]] + 5)
            starts[begin : end - tail] = True
            entries[begin : min(begin + 3, first + 1)] = True
    return Found(np.flatnonzero(starts & lib.usable), np.flatnonzero(entries & lib.usable))


def arms_down(lib: Library) -> Mask:
    return lib.throughout(np.maximum(lib.height(WRIST), lib.height(WRIST + 1)) < 1.15)


def plain(lib: Library) -> Mask:
    """Ordinary walking, stepping, turning and standing."""
    level = lib.throughout(lib.height(PELVIS) > 0.85)
    return lib.titled(PLAIN_WALKS) & ~lib.titled("pick|crouch|bent|toes|attack|sad|stairs") & level & arms_down(lib)


def _travel(lib: Library) -> Iterator[tuple[str, Found]]:
    soon, then = lib.mean(lib.forward, 0, 12), lib.mean(lib.forward, 14, 44)
    drift, turn = lib.mean(lib.sideways), lib.mean(lib.turning)
    straight = (np.abs(turn) < 0.2) & (np.abs(drift) < 0.2)
    ordinary = plain(lib)
    going = ordinary & straight & (soon > 0.13) & (lib.mean(lib.forward, 36, 48) > 0.75 * then)
    yield "walk", _lasting(lib, going & (then > 0.9) & (then < 1.4))
    yield "slow_walk", _lasting(lib, going & (then > 0.4) & (then < 0.8) & (soon < 0.85))
    yield "fast_walk", _lasting(lib, going & (then > 1.4) & (then < 1.9))
    running = lib.titled(r"\brun|jog") & ~lib.titled("jump|leap|hop|roll|duck|box|leg run|over") & lib.upright
    yield "run", _lasting(lib, running & (np.abs(turn) < 0.3) & (soon > 0.35) & (then > 2.3) & (then < 3.7))
    yield "backward", _lasting(lib, ordinary & straight & (soon < -0.1) & (then < -0.45) & (then > -1.1))
    yield "run_backward", _lasting(lib, running & (soon < -0.2) & (then < -1.2))
    for side, sign in zip(SIDE_NAMES, (1, -1), strict=True):
        uncrossed = lib.throughout(lib.points[ANKLE, 0] - lib.points[ANKLE + 1, 0] > 0.03)
        across = (sign * lib.mean(lib.sideways, 0, 12) > 0.1) & (sign * lib.mean(lib.sideways, 12, 48) > 0.28)
        level = (np.abs(lib.mean(lib.forward)) < 0.2) & (np.abs(turn) < 0.25) & (np.abs(drift) < 1)
        yield f"step_{side}", _lasting(lib, lib.upright & arms_down(lib) & uncrossed & across & level)
        spinning = (sign * lib.mean(lib.turning, 0, 12) > 0.35) & (sign * turn > 0.7) & (sign * turn < 2)
        yield f"turn_{side}", _lasting(lib, ordinary & spinning & (lib.mean(lib.speed, 0, 48) < 0.33))
        bend = (sign * lib.mean(lib.turning, 0, 18) > 0.3) & (sign * turn > 0.45) & (sign * turn < 1.3) & (then > 0.6)
        yield f"veer_{side}", _lasting(lib, ordinary & bend)
        yield f"run_circle_{side}", _lasting(lib, running & (sign * turn > 0.6) & (sign * turn < 1.8) & (then > 1.6))
    for name, title in GAITS.items():
        yield name, _lasting(lib, lib.titled(title) & (soon > 0.1) & (then > 0.25) & (np.abs(turn) < 0.4))
    low = lib.throughout((lib.height(PELVIS) < 0.65) & (lib.height(PELVIS) > 0.35) & (lib.height(HEAD) < 0.8), 24)
    yield "crawl", _lasting(lib, lib.titled("crawl") & low & (then > 0.1))


def _leaps(lib: Library) -> Iterator[tuple[str, Found]]:
    feet = np.minimum(lib.height(ANKLE), lib.height(ANKLE + 1))
    level_feet = np.abs(lib.height(ANKLE) - lib.height(ANKLE + 1)) < 0.08
    jumping = lib.described("jump|hop|leap") & ~lib.titled(ACROBATIC + "|ledge|jacks")
    steady = np.abs(lib.mean(lib.turning)) < 0.4
    flying = (feet > 0.21) & (lib.height(PELVIS) > 1.11) & level_feet
    soon = lib.sometime(flying, 0, 20) & (lib.mean(lib.activity, 0, 6) > 0.15) & lib.throughout(lib.height(HEAD) > 0.95)
    together = lib.throughout(np.abs(lib.points[ANKLE, 2] - lib.points[ANKLE + 1, 2]) < 0.2, 0, 30)
    yield "jump", _lasting(lib, jumping & steady & soon & together & (lib.mean(lib.speed) < 0.35))
    yield "jump_forward", _lasting(lib, jumping & steady & soon & together & (lib.mean(lib.forward) > 0.45))
    yield "hop", _lasting(lib, lib.titled("hop on") & (lib.mean(~level_feet) > 0.8))
    wide = lib.sometime(lib.feet_apart > 0.5, 0, 24) & lib.sometime(lib.feet_apart < 0.35, 0, 36)
    high = np.minimum(lib.height(WRIST), lib.height(WRIST + 1)) > 1.55
    jacks = lib.titled("jumping jacks") & wide & lib.sometime(high, 0, 22) & lib.sometime(high, 24, 48)
    yield "jumping_jacks", _lasting(lib, jacks & lib.sometime(feet > 0.12, 0, 20) & lib.upright)
    busy = lib.mean(np.abs(lib.height(ANKLE) - lib.height(ANKLE + 1))) > 0.07
    yield "jog_in_place", _lasting(lib, lib.described("(run|jog).*in place") & busy & (lib.mean(lib.speed) < 0.3))


def _strikes(lib: Library) -> Iterator[tuple[str, Found]]:
    settled = lib.upright & (lib.mean(lib.speed) < 0.6) & (np.abs(lib.mean(lib.turning)) < 0.7) & ~lib.titled(ACROBATIC)
    kicking, punching = lib.described("kick") & settled, lib.described("punch|boxing|jab") & settled
    throwing = lib.titled("^throw|pitch|football - throw|and throw")
    for side, name in enumerate(SIDE_NAMES):
        foot = lib.points[ANKLE + side]
        out = kicking & (foot[2] > 0.45) & (lib.height(ANKLE + 1 - side) < 0.2)
        yield f"kick_{name}", _events(lib, foot[1] > 0.14, out & (foot[1] > 0.55), 7, 36)
        yield f"high_kick_{name}", _events(lib, foot[1] > 0.14, out & (foot[1] > 1), 7, 36)
        arm = lib.points[WRIST + side] - lib.points[SHOULDER + side]
        ahead = lib.points[WRIST + side, 2] - lib.points[SPINE3, 2]
        fast = lib.later(ahead, 3) - ahead > 0.25
        straight = (lib.later(np.linalg.norm(arm, axis=0), 4) > 0.46) & (lib.later(lib.height(WRIST + side), 4) > 1.15)
        yield f"punch_{name}", _events(lib, fast, punching & straight, 7, 12, tail=-4)
        overhand = lib.sometime(lib.height(WRIST + side) > 1.5, 0, 8)
        yield f"throw_{name}", _events(lib, fast & overhand, throwing, 18, 12, tail=-8)


def _levels(lib: Library) -> Iterator[tuple[str, Found]]:
    pelvis, head = lib.height(PELVIS), lib.height(HEAD)
    tame = ~lib.titled(ACROBATIC) & (lib.mean(lib.speed) < 0.45)
    on_feet = np.minimum(lib.height(KNEE), lib.height(KNEE + 1)) > 0.2
    lowered = (pelvis < 0.88) | (head < 1.38)
    deep = tame & on_feet & (pelvis < 0.6) & (head > 0.85) & (lib.feet_apart < 0.7)
    yield "squat", _events(lib, lowered, deep & lib.titled("squats"), 3)
    hand = np.minimum(lib.height(WRIST), lib.height(WRIST + 1))
    picking = lib.described(r"pick\w* .*up|touch\w* .*toes") & tame & on_feet
    yield "bend_down", _events(lib, head < 1.42, picking & (hand < 0.33) & (head > 0.55) & (pelvis > 0.5), 3)
    yield "bow", _events(lib, head < 1.45, lib.titled("^bow|curtsey") & (head < 1.3), 4)
    yield "lunge", _events(lib, lowered, lib.titled("lunges") & (pelvis < 0.7), 10)

    sinking = lib.later(pelvis + head, 10) < pelvis + head - 0.06
    on_floor = (pelvis < 0.24) & (head > 0.58)
    stays = lib.throughout(on_floor, 36, 60)
    yield "sit_on_floor", _lasting(lib, tame & stays & (sinking | on_floor | (head < 0.6)))
    lying = (pelvis < 0.25) & (head < 0.35)
    yield "lie_down", _lasting(lib, tame & lib.throughout(lying, 60, 72) & (sinking | lib.throughout(lying)))
    knees = np.minimum(lib.height(KNEE), lib.height(KNEE + 1))
    kneeling = (knees < 0.13) & (head > 0.9) & (pelvis > 0.35)
    yield "kneel", _lasting(lib, tame & lib.throughout(kneeling, 30, 48) & (sinking | kneeling))
    crouching = lib.throughout((pelvis < 0.55) & on_feet & (head > 0.65), 24, 48) & lib.described("crouch")
    yield "crouch", _lasting(lib, tame & crouching & (sinking | (pelvis < 0.55)))
    yield "sit", _lasting(lib, tame & lib.throughout(seated(lib), 32, 48) & (sinking | seated(lib)))

    rising = lib.later(pelvis + head, 20) > pelvis + head + 0.07
    ends_up = lib.sometime((pelvis > 0.88) & (head > 1.4), 0, 110) & (lib.later(pelvis, 48) > pelvis - 0.05)
    stays_up = lib.later(pelvis + head, 48) > np.minimum(pelvis + head + 0.3, 2.35)
    calm = ~lib.titled(ACROBATIC) & (lib.mean(lib.speed, 0, 48) < 0.55) & lib.titled(r"\bsit|chair|crouch to walk")
    for name in ("get_up", "rise"):
        yield name, _lasting(lib, calm & rising & ends_up & stays_up & (pelvis < 0.8))


def seated(lib: Library) -> Mask:
    """On a seat, which was not recorded: low and upright, with the feet well ahead of the pelvis."""
    feet_ahead = lib.points[ANKLE, 2] + lib.points[ANKLE + 1, 2] > 0.45
    pelvis = lib.height(PELVIS)
    return lib.described(r"\bsit") & feet_ahead & (pelvis > 0.32) & (pelvis < 0.75) & (lib.height(HEAD) > pelvis + 0.42)


def _pivots(lib: Library) -> Mask:
    """Captured turns on the spot swivel on either foot, and their mean turns with no step at all."""
    return lib.sometime((lib.mean(lib.speed, 0, 12) < 0.35) & (np.abs(lib.mean(lib.turning, 0, 12)) > 0.7), 0, 20)


def _stillness(lib: Library) -> Iterator[tuple[str, Found]]:
    feet_level = np.abs(lib.points[ANKLE, 2] - lib.points[ANKLE + 1, 2]) < 0.18
    hands_low = np.maximum(lib.height(WRIST), lib.height(WRIST + 1)) < 0.98
    tall = (lib.height(PELVIS) > 0.93) & (lib.height(HEAD) > 1.5) & feet_level & hands_low & (lib.feet_apart < 0.36)
    still = lib.throughout(tall, 24) & (lib.mean(lib.activity, 24, 48) < 0.07)
    yield "stand", _lasting(lib, still & lib.throughout(tall) & (lib.mean(lib.activity, 0, 24) < 0.08))
    resting = lib.throughout(lib.speed < 0.16, 28) & (lib.last - lib.index > 36) & lib.upright
    stopping = resting & (lib.speed > 0.3) & ~_pivots(lib)
    yield "halt", _lasting(lib, stopping & (plain(lib) | lib.titled("run.*(stop|stand)|jog stop")))


def impacts(lib: Library, found: Mapping[str, Found]) -> Iterator[tuple[int, int]]:
    """The frames at which a captured kick or punch is furthest out, with the joint that strikes."""
    for action, joint in (("kick", ANKLE), ("punch", WRIST)):
        for side, name in enumerate(SIDE_NAMES):
            striking = np.zeros(len(lib.index), dtype=bool)
            if windows := found.get(f"{action}_{name}"):
                striking[windows.starts] = True
            for first, end in runs_of(striking):
                yield first + int(lib.points[joint + side, 2, first:end].argmax()), joint + side


def find_windows(lib: Library) -> dict[str, Found]:
    """By action, and also `halt` (coming to rest), `rise` (getting up) and `steer` (ordinary travel of any kind).

    `steer GAIT` is all travel in one of GAITS, with its starts, turns and stops.
    """
    found = dict([*_travel(lib), *_leaps(lib), *_strikes(lib), *_levels(lib), *_stillness(lib)])
    lively = lib.mean(lib.activity, 0, 16) > 0.13
    for name, title in ACTIVITIES.items():
        found[name] = _lasting(lib, lib.titled(title) & lively)
    moving = (lib.mean(lib.activity, 0, 12) > 0.12) & (lib.last - lib.index > 40)
    found["steer"] = _lasting(lib, plain(lib) & moving & ~_pivots(lib))
    for name, title in GAITS.items():
        found[f"steer {name}"] = _lasting(
            lib, lib.titled(title) & moving & (lib.mean(lib.speed) > 0.15) & ~_pivots(lib)
        )
    return {name: windows for name, windows in found.items() if len(windows.starts)}
