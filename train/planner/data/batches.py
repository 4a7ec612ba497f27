"""Draws batches: windows varied in speed and course, entered from other actions, with rough prefixes and targets."""

from __future__ import annotations

import random
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from train.corpus import FPS, Floats
from train.planner.data.aims import Aim, choose_aims, targets_of
from train.planner.data.classes import LOW, WindowClass, family
from train.planner.data.dataset import Dataset
from train.planner.data.examples import SKETCH_MASK, eased, upper_mask, whole_mask
from train.planner.data.library import Indices, held
from train.planner.data.mixture import shares_of
from train.planner.data.prompting import Prompter
from train.planner.data.simulated import Departures
from train.planner.model.losses import Kinematics, Truth
from train.planner.model.network import Conditions
from train.planner.native import (
    ANKLE,
    CONTACTS,
    FEATURES,
    FORWARD_SPEED,
    HEAD,
    HEIGHT,
    HIP,
    KNEE,
    LEFT,
    NECK,
    PART_OF,
    PARTS,
    PELVIS,
    PLAN,
    PREFIX,
    RIGHT,
    SPINE1,
    SPINE2,
    SPINE3,
    TURN_RATE,
    WINDOW,
    arm_joints,
    columns_of,
    core,
)

CANDIDATES = 40  # Entries among which the nearest to the action left behind is taken.
FALLEN = ("floor_rise", "fall", "lie_down", "crawl", "kneel", "sit_on_floor", "push_ups", "sit_ups")
OVERLAID = 0.1  # The chance that a walk or a sit has an example for its upper body.
SIMULATED = 0.5  # The share of prefixes that depart from the motion as the simulated body did.
FRAMES = np.arange(1 - PREFIX, PLAN + 1, dtype=np.float32)
LEGS = [
    *range(HEIGHT + 1),
    *columns_of(PELVIS, HIP, HIP + 1, KNEE, KNEE + 1, ANKLE, ANKLE + 1),
    *range(CONTACTS, FEATURES),
]
ARMS = columns_of(*arm_joints(LEFT), *arm_joints(RIGHT))
LIMBS = [
    columns_of(*joints)
    for side in (LEFT, RIGHT)
    for joints in (arm_joints(side), (HIP + side, KNEE + side, ANKLE + side))
]
TRUNK = columns_of(SPINE1, SPINE2, SPINE3, NECK, HEAD)
BULK = [HEIGHT, *columns_of(PELVIS, SPINE1, SPINE2, SPINE3)]  # What is hardest to move on the floor.
IS_ARM = np.isin(np.arange(FEATURES), ARMS)
# A swing moves few joints, and would be lost among the errors of the others.
SWING_STRESS = np.select([IS_ARM, np.isin(np.arange(FEATURES), columns_of(NECK, HEAD))], [4, 10], 1).astype(np.float32)
BOUNCE_STRESS = np.select([np.arange(FEATURES) == HEIGHT, np.isin(np.arange(FEATURES), LEGS)], [12, 2.5], 1)
BOUNCING = ("hop", "skip")
LEG_WEIGHTS = np.where(np.isin(np.arange(FEATURES), LEGS), 1, 0.15).astype(np.float32)


class Window(NamedTuple):
    features: Floats
    frames_ahead: int
    keys: list[tuple[int, int]]  # Planned frames and joints.
    age: float  # Seconds since the window's action was entered; NaN if that is long ago or unknown.
    clock: float  # Seconds, if a swing in it keeps time with the pulse; otherwise NaN.
    switched: bool  # It is entered from another action.


class Lesson(NamedTuple):
    window: Window
    example: Floats
    mask: Floats
    aims: list[Aim]


class Source(NamedTuple):
    window_class: WindowClass
    start: int
    arms: int
    rate: float


def _quieten(frames: Floats, columns: list[int], left: float) -> None:
    """Shrinks a steady swing in the prefix. A body swings less than its plan, and the next plan must not copy that."""
    swing = frames[:, columns] - frames[PREFIX:, columns].mean(0)
    sizes = np.linalg.norm(swing, axis=1)
    if sizes[:PREFIX].max() < 1.2 * sizes[-PLAN // 2 :].max():
        frames[:, columns] -= (1 - left) * (1 - eased(FRAMES / np.float32(6)))[:, None] * swing


class Batches:
    def __init__(self, dataset: Dataset, sketches: Floats, seed: int, stressed: Collection[str] = ()) -> None:
        self.data = dataset
        self.sketches = sketches  # Of the whole actions, frame for frame.
        self.departures: Departures | None = None
        self.heaps: list[Floats] = []
        self.kinematics = Kinematics(dataset.features[:: max(1, len(dataset.features) // 20000)])
        self.rng = np.random.default_rng(seed)
        self.dice = random.Random(seed)
        self.prompter = Prompter(dataset, self.rng, self.dice)
        self.classes = dataset.classes
        self.shares = np.cumsum(shares_of(dataset, stressed)).tolist()
        # An action is left behind for another most often from standing, and never from the floor.
        self.before = [
            window_class
            for window_class in dataset.classes
            if family(window_class.name) not in LOW and not window_class.shown
        ]
        self.fallen = [window_class for window_class in dataset.classes if window_class.name in FALLEN]
        self.before_shares = np.cumsum([b.share * (20 if b.name == "stand" else 1) for b in self.before]).tolist()

    def _pick(self, frames: Indices) -> int:
        return int(frames[self.dice.randrange(len(frames))])

    def _read(self, start: int, offsets: Floats, rate: float) -> Floats:
        at = start + offsets.astype(np.float64) * rate
        last = self.data.last[start]
        if at[0] < 0 or self.data.last[int(at[0])] != last:
            at = at.clip(np.searchsorted(self.data.last, last), None)
        whole = at.astype(np.intp)
        a, b = self.data.features[np.minimum(whole, last)], self.data.features[np.minimum(whole + 1, last)]
        frames: Floats = a + (at - whole).astype(np.float32)[:, None] * (b - a)
        frames[:, :HEIGHT] *= rate
        return frames

    def _frames(self, source: Source, offsets: Floats) -> Floats:
        frames = self._read(source.start, offsets, source.rate)
        if source.window_class.arms is not None:
            columns = list(source.window_class.columns)
            frames[:, columns] = self._read(source.arms, offsets, source.rate)[:, columns]
        return frames

    def _source(self, window_class: WindowClass, start: int | None = None) -> Source:
        start = self._pick(window_class.body.starts) if start is None else start
        arms = 0 if window_class.arms is None else self._pick(window_class.arms.starts)
        pulsed = not np.isnan(self.data.clocks[start if window_class.arms is None else arms])
        return Source(window_class, start, arms, 1 if pulsed or window_class.sketched else self.dice.uniform(0.9, 1.08))

    def _nearest(self, entries: Indices, state: Floats, weights: Floats, among: int = CANDIDATES) -> int:
        candidates = entries[self.rng.integers(len(entries), size=among)]
        return int(candidates[(np.square(self.data.features[candidates] - state) @ weights).argmin()])

    def _tangled(self, frames: Floats) -> Floats:
        """A fall leaves limbs anywhere, and the trunk askew. Each part may take its pose from some other frame."""
        tangled = frames.copy()
        for columns in (*LIMBS, TRUNK):
            if self.dice.random() < 0.45:
                other = self.data.features[self._pick(self.dice.choice(self.fallen).body.starts), columns]
                tangled[:, columns] += self.dice.uniform(0.3, 0.5 if columns is TRUNK else 1) * (
                    other - frames[:, columns]
                )
        return tangled

    def _from_heap(self, source: Source) -> tuple[Floats, Source, int]:
        """Cross-fades from where a simulated body fell into the nearest stage of getting up."""
        heap = self.dice.choice(self.heaps)
        weights = np.where(np.isin(np.arange(FEATURES), BULK), 1, 0.2).astype(np.float32)
        weights[:HEIGHT] = weights[CONTACTS:] = 0
        source = source._replace(
            start=self._nearest(source.window_class.body.entries, heap[-1], weights, 8 * CANDIDATES)
        )
        a, b = np.concatenate([heap, held(heap[-1], PLAN)]), self._frames(source, FRAMES)
        a[:, CONTACTS:] = b[:, CONTACTS:]
        gap = float(np.linalg.norm((a - b)[PREFIX - 1, HEIGHT:CONTACTS]))
        return a + eased(FRAMES / (5 + gap))[:, None] * (b - a), source, 0

    def _switched(self, source: Source) -> tuple[Floats, Source, int] | None:
        """Cross-fades from some other action. Also gives the source entered, and the frame at which it was."""
        window_class = source.window_class
        if window_class.fallen and self.heaps and self.dice.random() < 0.7:
            return self._from_heap(source)
        late = window_class.late and self.dice.random() < 0.6
        other = self.dice.choices(self.before, cum_weights=self.before_shares)[0]
        old = self._source(window_class if late else self.dice.choice(self.fallen) if window_class.fallen else other)
        # A switch that began a few frames ago is what the next plan finds in its prefix.
        begins = self.dice.randint(4, 30) if late else -self.dice.choice((0, 0, 0, 0, 0, 2, 4, 6, 8, 12))
        offsets = FRAMES - np.float32(begins)
        if late:
            old = old._replace(start=min(old.start + begins, int(self.data.last[old.start])))
        if self.data.last[old.start] - old.start < 12:
            return None
        state = self._frames(old, np.zeros(1, dtype=np.float32))[0]
        if not window_class.paired:
            source = source._replace(start=self._nearest(window_class.body.entries, state, LEG_WEIGHTS))
        if window_class.arms is not None:
            source = source._replace(arms=self._nearest(window_class.arms.entries, state, IS_ARM.astype(np.float32)))
        a, b = self._frames(old, offsets), self._frames(source, offsets)
        if window_class.fallen:
            a = self._tangled(a)
        gap = np.square(self.data.features[source.start] - state)
        legs_gap = float(gap[LEGS].sum()) ** 0.5
        if legs_gap > (6 if window_class.paired else 8 if window_class.fallen else 11):
            return None
        arms_gap = float(np.linalg.norm((a - b)[min(PREFIX + begins + 6, WINDOW - 1) if begins > -12 else 0, ARMS]))
        legs, arms = (eased(offsets / span)[:, None] for span in (5 + 1.6 * legs_gap, 6 + 1.3 * arms_gap))
        return a + np.where(IS_ARM, arms, legs) * (b - a), source, begins

    def _window(self, source: Source, aimed: bool) -> Window:
        window_class = source.window_class
        switched = self._switched(source) if self.dice.random() < window_class.switch else None
        frames, source, begins = switched or (self._frames(source, FRAMES), source, 0)
        clock = self.data.clocks[source.start if window_class.arms is None else source.arms] - begins / FPS
        if window_class.arms is not None and not switched and self.dice.random() < 0.5:
            _quieten(frames, list(window_class.columns), self.dice.uniform(0.1, 0.9))
        curvature = self.dice.uniform(*window_class.curvature)
        if aimed and window_class.targets in ("path", "hands") and self.dice.random() < 0.6:
            curvature = self.dice.gauss(0, 0.45) / max(1.0, frames[:, FORWARD_SPEED].max() / core.SPEED_SCALE / 1.3)
        if curvature:
            lead = self.dice.choice((0, 4, 16)) * (switched is None) - begins
            begun = eased((FRAMES + np.float32(lead)) / np.float32(10))
            frames[:, TURN_RATE] += curvature * core.TURN_SCALE / core.SPEED_SCALE * begun * frames[:, FORWARD_SPEED]
        last = int(self.data.last[source.start])
        ahead = min(PLAN, int((last - source.start) / source.rate) + begins)
        marks = self.data.keys[source.start + 1 : min(source.start + 70, last)]
        keys = [(round((at + 1) / source.rate) + begins, int(marks[at])) for at in np.flatnonzero(marks >= 0).tolist()]
        lived = -begins if switched else self.data.ages[source.start] / source.rate
        keys = [key for key in keys if 1 <= key[0] <= ahead]
        return Window(frames, max(ahead, 1), keys, lived / FPS if lived >= 0 else np.nan, clock, switched is not None)

    def _rough_prefix(self, windows: Floats) -> Floats:
        """Off by a few centimetres and degrees, lagging, sometimes stumbling: as simulated, or else at random."""
        rng, count = self.rng, len(windows)
        size = (rng.random((count, 1, 1)) ** 1.5 * rng.choice((0, 1, 2.5), (count, 1, 1), p=(0.3, 0.6, 0.1))).astype(
            "f"
        )
        # Differences between real frames move the joints together, in ways that a body can.
        pairs = self.data.features[rng.integers(len(self.data.features), size=(2, count, 2))]
        shapes = 0.1 * (pairs[0] - pairs[1]).clip(-2, 2) + 0.13 * rng.standard_normal((count, 2, FEATURES), "f")
        shapes[..., :HEIGHT] += 0.3 * rng.standard_normal((count, 2, HEIGHT), "f")
        shapes[:, 0, HEIGHT] -= 0.1
        jitter = rng.standard_normal((count, PREFIX, FEATURES), "f") * np.where(
            np.arange(FEATURES) < HEIGHT, 0.1, 0.015
        )
        offsets = size * (shapes[:, :1] + shapes[:, 1:] * FRAMES[:PREFIX, None] / 8 + jitter)
        if self.departures is not None:
            simulated = rng.random(count) < SIMULATED
            offsets[simulated] = self.departures.like(windows[simulated, PREFIX - 1], rng)
        prefix: Floats = core.normalise_axes(windows[:, :PREFIX] + offsets).reshape(offsets.shape)
        prefix[..., CONTACTS:] = 0
        return prefix

    def _example(self, source: Source, window: Window) -> tuple[Floats, Floats]:
        """Frames and their mask. Another motion's arms may be laid over the window, as the director lays them."""
        window_class, frames = source.window_class, window.features
        mask = np.zeros((WINDOW, PARTS), dtype=np.float32)
        if window_class.sketched:
            at = np.minimum(source.start + FRAMES.astype(np.intp), self.data.last[source.start])
            frames, mask = self.sketches[at - len(self.data.features)], mask + SKETCH_MASK
        elif self.dice.random() < window_class.shown:
            mask = whole_mask(self.dice, window.frames_ahead)
        elif window_class.targets in ("path", "seat") and window_class.arms is None and self.dice.random() < OVERLAID:
            mask = upper_mask(self.dice)
            other = len(self.data.features) - self.dice.randrange(PLAN, len(self.sketches))
            laid = np.where(IS_ARM, self._read(other, FRAMES, 1), frames)
            frames += mask[:, PART_OF] * (laid - frames)
            frames = laid
        return frames, mask * (window.frames_ahead >= FRAMES)[:, None]

    def _lesson(self, source: Source) -> Lesson:
        aimed = self.dice.random() < source.window_class.aimed
        window = self._window(source, aimed)
        aims = choose_aims(source.window_class.targets, window.keys, window.frames_ahead, self.dice) if aimed else []
        return Lesson(window, *self._example(source, window), aims)

    def _misses(self, prefix: Floats, examples: Floats, masks: Floats, targets: Sequence[Floats]) -> Tensor | None:
        """Only the weights for bending read these."""
        return None

    def draw(self, count: int) -> tuple[Conditions, Truth]:
        windows, rows, aims, timings, paired, examples = [], [], [], [], [], []
        classes = self.dice.choices(self.classes, cum_weights=self.shares, k=count)
        for window_class in classes:
            index = self.dice.randrange(len(window_class.body.starts))
            window, example, mask, aimed = self._lesson(
                self._source(window_class, int(window_class.body.starts[index]))
            )
            examples.append((example, mask))
            windows.append(window)
            rows.append(window_class.rows[index] if window_class.paired else self._pick(window_class.rows))
            paired.append(window_class.body.starts[index] if window_class.paired else -1)
            timings.append(self.prompter.timing(window_class, index, window.age, window.clock))
            aims.append(aimed)
        features = core.normalise_axes(np.stack([window.features for window in windows])).reshape(count, WINDOW, -1)
        valid = np.array([window.frames_ahead for window in windows])[:, None] >= FRAMES
        travel = self.kinematics(torch.from_numpy(features))
        targets, point_targets, heading_targets = targets_of(aims, travel)

        tensor = torch.from_numpy
        pulsed = ~np.isnan([window.clock for window in windows])
        stress = np.where(pulsed[:, None, None], SWING_STRESS, np.float32(1))
        stress[[window_class.name in BOUNCING for window_class in classes]] = BOUNCE_STRESS
        prompts = self.prompter.prompts(np.array(rows), timings, np.array(paired))
        prefix = self._rough_prefix(features)
        frames, masks = (np.stack(part).astype(np.float32) for part in zip(*examples, strict=True))
        # A rehearsal goes on from its own output, which is as near the truth as the sketch is.
        sketched = [window_class.sketched for window_class in classes]
        prefix[sketched, :, :CONTACTS] = frames[sketched, :PREFIX, :CONTACTS]
        encoded = tensor(np.stack([core.encode_targets(table) for table in targets]))
        misses = self._misses(prefix, frames, masks, targets)
        given = Conditions(tensor(prefix), encoded, prompts, tensor(frames), tensor(masks), misses)
        return given, Truth(
            tensor(features),
            tensor(valid).float(),
            travel.points,
            travel.heading,
            tensor(point_targets),
            tensor(heading_targets),
            tensor(stress),
        )
