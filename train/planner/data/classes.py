"""What the planner is shown, and how often: windows paired with prompts and with a way of choosing targets."""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from train.corpus import FPS, Floats
from train.planner.data.library import Indices, Library
from train.planner.data.prompts import Prompts, caption_action
from train.planner.data.rules import ACTIVITIES, GAITS, Found
from train.planner.data.wordings import Action, combined, sentences
from train.planner.native import ANKLE, HEAD, LEFT, NECK, PREFIX, RIGHT, SIDE_NAMES, arm_joints, columns_of

POOL_SIZE = 3000
PLAIN_FAVOUR = 8  # How much more often plain standing and walking are drawn from the plain sources.
CAPTIONS = "captions"  # The class that has, in turn, CANDIDATES windows for each caption.
CANDIDATES = 32
ONCE = "once_"  # Begins the name of the pool in which an action is done once, and then the body rests.
# Actions that take another's windows.
BORROWED = {
    "zombie": "shamble",
    "carry": "laden",
    "squats": "squat",
    "lunges": "lunge",
    **{f"turn_around_{side}": f"turn_{side}" for side in SIDE_NAMES},
    **{f"circle_{side}": "walk" for side in SIDE_NAMES},
}
TRAVELLING = ("walk", "slow_walk", "fast_walk", "run", "backward", *GAITS)
WITH_GESTURES = ("stand", "walk", "slow_walk", "run", "backward", "march", "jog_in_place", "turn_right", "jump")
LOW = (
    "bed",
    "seated",
    "rise",
    "floor_rise",
    "sit",
    "sit_on_floor",
    "lie_down",
    "get_up",
    "crawl",
    "plank",
    "push_ups",
    "sit_ups",
    "fall",
    "kneel",
    "cartwheel",
    "swim",
)
TASKS = {"sit": "seat", "lie_down": "bed", "lift": "hands", "put_down": "hands", "carry": "hands", "get_up": "seat"}
KEYED = ("kick", "high_kick", "low_kick", "punch", "push", "reach")

# Shares of training, in units of an everyday action.
SHARES = {
    **dict.fromkeys([*GAITS, *ACTIVITIES], 0.8),
    **dict.fromkeys(["dance", "boxing", "leap", "jump_forward", "kneel", "march", "sweep", "hop"], 1.4),
    **dict.fromkeys(["skip", "crawl", "push_ups", "sit_ups"], 2.0),
    **dict.fromkeys(["turn_around", "squats", "lunges"], 0.5),
    "cartwheel": 0.2,
    **dict.fromkeys(["high_kick", "low_kick", "push", "veer", "run_circle", "lean", "point"], 0.4),
    **dict.fromkeys(["backward", "step", "turn", "squat", "bend_down", "jumping_jacks", "one_leg"], 1.5),
    **dict.fromkeys(["run", "jump", "kick", "punch", "sit_on_floor", "zombie", "put_down", "slow_walk"], 2.0),
    "stand": 4,
    "walk": 4,
    "sit": 4,
    "get_up": 3,
    "fall": 0.5,
    "lie_down": 2,
    "reach": 2,
    "lift": 2.5,
    "carry": 2.5,
}
GESTURE_SHARE = 0.4
# Quick swings are the slowest to be learned.
GESTURE_SHARES = {"wave": 2, "clap": 2} | dict.fromkeys(
    ["raise", "arms_up", "wave_both", "flap", "arm_circles", "nod", "shake_head"], 1.0
)


@dataclass(frozen=True)
class WindowClass:
    name: str
    share: float
    body: Found
    rows: Indices  # Prompts.
    paired: bool = False  # Row i goes with start i.
    arms: Found | None = None  # Windows whose `columns` are laid over the body's.
    columns: tuple[int, ...] = ()
    switch: float = 0.45  # The chance that the prefix shows some other action.
    fallen: bool = False  # That other action is on the floor.
    late: bool = False  # The switch may come in mid-plan, from the class's own windows.
    curvature: tuple[float, float] = (0, 0)  # Radians a metre by which the path is bent.
    targets: str = "any"  # One of any, path, seat, bed, hands, keys.
    aimed: float = 0.15  # The chance that there are targets.
    endless: bool = False  # A one-off action repeats here, so the prompt is given no age.
    once: bool = False  # The prompt's age is that of the action in the window.
    ages: Floats | None = None  # Or else, in a paired class, these seconds. Failing all three, it is random.
    shown: float = 0  # The chance that the window is given as its own example.
    sketched: bool = False  # The example is the course's sketch of it.


def family(name: str) -> str:
    return name.removesuffix("_left").removesuffix("_right")


def balanced(lib: Library, parts: Sequence[tuple[Found, float]], rng: np.random.Generator, plain: bool) -> Found:
    """A fixed-size draw from several sources, in which long clips do not drown short ones or starts from rest."""
    favour = np.array([PLAIN_FAVOUR if plain and piece.plain else 1 for piece in lib.pieces])

    def draw(frames: Indices, share: float) -> Indices:
        pieces = lib.piece_of[frames]
        weights = favour[pieces] * np.bincount(pieces)[pieces] ** -0.5 * np.where(lib.speed[frames] < 0.3, 3, 1)
        return rng.choice(frames, round(POOL_SIZE * share), p=weights / weights.sum())

    total = sum(share for _, share in parts)
    entries = [draw(f.entries, share / total) for f, share in parts if len(f.entries)]
    starts = [draw(f.starts, share / total) for f, share in parts]
    return Found(np.concatenate(starts), np.concatenate(entries or starts))


def gesture_columns(name: str) -> tuple[int, ...]:
    if name in ("nod", "shake_head"):
        return tuple(columns_of(NECK, HEAD))
    one_armed = {"salute": RIGHT, "phone": RIGHT, "think": RIGHT, "handshake": RIGHT}
    side = LEFT if name.endswith("_left") else RIGHT if name.endswith("_right") else one_armed.get(name)
    return tuple(columns_of(*(arm_joints(LEFT) + arm_joints(RIGHT) if side is None else arm_joints(side))))


def _action_class(action: Action, pools: Mapping[str, Found], rows: Indices) -> WindowClass | None:
    name, kind = action.name, family(action.name)
    body = "stand" if action.gesture else BORROWED.get(name, name)
    if body not in pools or (action.gesture and name not in pools):
        return None
    window_class = WindowClass(name, SHARES.get(kind, 1.0), pools[body], rows, endless=ONCE + name in pools)
    if action.gesture:
        share = GESTURE_SHARES.get(kind, GESTURE_SHARE)
        return replace(window_class, share=share, arms=pools[name], columns=gesture_columns(name), switch=0.55)
    if kind in ("zombie", "carry"):
        window_class = replace(window_class, arms=pools.get(f"{kind}_arms"), columns=gesture_columns(name))
    if kind == "circle":
        return replace(window_class, curvature=(0.7, 0.9) if name.endswith("left") else (-0.9, -0.7), aimed=0)
    if kind in TASKS:
        switch = {"get_up": 0, "put_down": 0.15}.get(kind, 0.35)
        return replace(
            window_class,
            targets=TASKS[kind],
            aimed={"get_up": 0.3, "lie_down": 0.15, "sit": 1}.get(kind, 0.75),
            switch=switch,
        )
    if kind in KEYED:
        return replace(window_class, targets="keys", aimed=0.9 if kind == "reach" else 0.5)
    if kind in (*TRAVELLING, "zombie"):
        return replace(window_class, targets="path", aimed=0.4)
    return replace(window_class, switch=0.35) if kind in LOW else window_class


def _one_off_classes(own: Mapping[str, WindowClass], pools: Mapping[str, Found]) -> Iterator[WindowClass]:
    """Each action's own class, and beside a one-off action's the same done once."""
    for name, window_class in own.items():
        if not window_class.endless:
            yield window_class
            continue
        yield replace(window_class, share=window_class.share * (0.8 if window_class.targets == "keys" else 0.4))
        yield WindowClass(
            name,
            max(0.8, 0.9 * window_class.share),
            pools[ONCE + name],
            window_class.rows,
            switch=0.3,
            aimed=0,
            once=True,
        )


def _shared_classes(own: Mapping[str, WindowClass], pools: Mapping[str, Found]) -> Iterator[WindowClass]:
    """What comes first whatever the prompt: making for a target, stopping, getting up."""

    def rows_of(names: Sequence[str]) -> Indices:
        rng = np.random.default_rng(0)
        return np.concatenate([rng.choice(own[name].rows, 40) for name in names if name in own])

    # These windows show ordinary walking, so they have only its words. Each gait is steered in windows of its own.
    ordinary = ["walk"] * 14 + ["stand"] * 2 + ["slow_walk", "fast_walk"]
    walking = rows_of(ordinary)
    steer = WindowClass("steer", 14, pools["steer"], walking, targets="path", aimed=1, switch=0.5, late=True)
    yield steer
    for name in GAITS:
        if name in own and f"steer {name}" in pools:
            yield replace(steer, name=f"steer {name}", share=0.4, body=pools[f"steer {name}"], rows=own[name].rows)
    ending = rows_of([*ordinary, "run", "backward"])  # Which end in such steps too.
    for name, share in (("halt", 6), ("shuffle", 9)):
        if name in pools:
            yield replace(steer, name=name, share=share, body=pools[name], rows=ending, switch=0.3, late=False)
    for name in ("zombie", "carry"):
        if name in own:
            base = own[name]
            yield replace(base, name=f"steer {name}", share=1.5, body=pools["laden"], aimed=1, late=True)
    upright = [name for name in own if family(name) not in LOW and name not in ("crouch", "squat", "lift", "put_down")]
    if "rise" in pools:
        yield WindowClass("rise", 3, pools["rise"], rows_of(upright + ["stand"] * 30), switch=0, aimed=0.1)
    if "floor_rise" in pools:
        rows = rows_of(["get_up"] * len(upright) + upright[::2] + ["stand"] * 20)
        yield WindowClass("floor_rise", 18, pools["floor_rise"], rows, switch=0.6, fallen=True, aimed=0.05)
    if "halt" in pools and "stand" in own:
        yield WindowClass("stop", 1.5, pools["halt"], own["stand"].rows, switch=0.3, aimed=0)


def _furniture_classes(own: Mapping[str, WindowClass], pools: Mapping[str, Found]) -> Iterator[WindowClass]:
    """Only a target, or a prefix already on it, says that there is furniture. Otherwise there is just the floor."""
    yield replace(own["lie_down"], name="bed", share=2.5, body=pools["bed"], switch=0, aimed=0.85)
    yield replace(own["sit"], name="seated", share=0.7, body=pools["seated"], switch=0, aimed=0)
    yield replace(own["sit_on_floor"], share=0.7, rows=own["sit"].rows, aimed=0)


def _layered_classes(own: Mapping[str, WindowClass], prompts: Prompts) -> Iterator[WindowClass]:
    by_name = {action.name: action for action in prompts.actions}
    rng = random.Random(0)
    for gesture in (action for action in prompts.actions if action.gesture):
        for body in WITH_GESTURES:
            common = body in ("walk", "stand")
            texts = [combined(by_name[body], gesture, rng) for _ in range(36 if common else 5)]
            rows = prompts.add(texts, [body, gesture.name], 0.35 if common else 0.05)
            if body in own and gesture.name in own:
                arms = own[gesture.name]
                share = 0.08 if common else 0.015
                yield replace(own[body], name="layered", share=share, rows=rows, arms=arms.arms, columns=arms.columns)


def _caption_classes(lib: Library, found: Mapping[str, Found], prompts: Prompts) -> Iterator[WindowClass]:
    rng = np.random.default_rng(0)
    lively = lib.usable & (lib.mean(lib.activity, 0, 16) > 0.12) & (lib.mean(np.abs(lib.turning)) < 4)
    lively &= lib.throughout(np.minimum(lib.height(ANKLE), lib.height(ANKLE + 1)) < 0.6)
    openings, loose, named = (list[tuple[Indices, Floats, int]]() for _ in range(3))  # Starts, their ages, and a row.
    for start, end, text in lib.captions:
        starts = start + np.flatnonzero(lively[start : max(end - 12, start)])
        on_topic = [action for action in prompts.actions if action.topic.search(text)]
        if len(starts):
            picks = np.sort(rng.choice(starts, CANDIDATES))
            for row in prompts.add([text], [], 0 if on_topic else 0.002):
                loose.append((picks, (picks - starts[0]).astype(np.float32) / FPS, row))
                openings.append((starts[:1], np.zeros(1, dtype=np.float32), row))
                if len(text.split()) > 9:
                    prompts.compound.append(row)
        if shown := caption_action(text, (start, end), on_topic, found):
            trust = 0.003 if shown[0] == "walk" else 0.006
            picks = rng.choice(shown[1], 6)
            named += [
                (picks, np.full(6, np.nan, dtype=np.float32), row) for row in prompts.add([text], [shown[0]], trust)
            ]
    for name, share, switch, triples in (
        (CAPTIONS, 80, 0.35, loose),
        ("openings", 6, 0.7, openings),
        ("named captions", 6, 0.2, named),
    ):
        if triples:
            starts, ages = (np.concatenate([triple[part] for triple in triples]) for part in (0, 1))
            rows = np.concatenate([np.full(len(frames), row) for frames, _, row in triples])
            window_class = WindowClass(
                name, share, Found(starts, starts), rows, paired=True, switch=switch, aimed=0.12, ages=ages
            )
            yield window_class
            if name == CAPTIONS:
                yield replace(window_class, name="examples", share=30, switch=0.2, aimed=0, shown=1)


def whole_classes(firsts: Indices, lengths: Sequence[int], titles: Indices) -> Iterator[WindowClass]:
    """On whole actions, whose pieces begin at `firsts`: following a sketch, following an example, and entering one."""
    offsets = [np.arange(PREFIX - 1, length - 3) for length in lengths]
    starts = np.concatenate([first + frames for first, frames in zip(firsts, offsets, strict=True)])
    rows = np.repeat(titles, [len(frames) for frames in offsets])
    ages = ((np.concatenate(offsets) - PREFIX + 1) / FPS).astype(np.float32)
    whole = WindowClass("whole", 30, Found(starts, starts), rows, paired=True, aimed=0, ages=ages, shown=0.8)
    yield whole
    yield replace(whole, name="sketches", share=35, switch=0, shown=1, sketched=True)
    early = ages < 0.2
    opening = Found(starts[early], starts[early])
    yield replace(whole, name="entries", share=15, body=opening, rows=rows[early], ages=ages[early], switch=1, shown=1)


def plan_classes(
    lib: Library, found: Mapping[str, Found], pools: Mapping[str, Found], prompts: Prompts
) -> list[WindowClass]:
    """Fills `prompts` too. `found` is what the rules found, and `pools` the balanced draws with composed motion."""
    own = {}
    for action in prompts.actions:
        rows = prompts.add(sentences(action), [action.name], max(1.0, min(2.0, SHARES.get(family(action.name), 1))))
        if window_class := _action_class(action, pools, rows):
            own[action.name] = window_class
    prompts.add_nonsense()
    return [
        *_one_off_classes(own, pools),
        *_shared_classes(own, pools),
        *_furniture_classes(own, pools),
        *_layered_classes(own, prompts),
        *_caption_classes(lib, found, prompts),
    ]
