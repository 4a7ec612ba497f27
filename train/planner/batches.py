"""Draws batches: windows varied in speed and course, entered from other actions, with rough prefixes and targets."""

from __future__ import annotations

import random
from collections.abc import Collection
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from train.corpus import FPS, Floats
from train.planner.dataset import Dataset
from train.planner.lessons import LOW, Lesson, family
from train.planner.library import Indices
from train.planner.losses import POINTS, TARGET_JOINTS, Kinematics, Truth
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
    PELVIS,
    PLAN,
    PREFIX,
    RIGHT,
    TURN_RATE,
    WINDOW,
    WRIST,
    arm_joints,
    columns_of,
    core,
)
from train.planner.network import Conditions
from train.planner.simulated import Departures
from train.planner.text import BODY_SLOTS, EMBEDDING_GAIN, TAG_GAIN, TAGS, WIDTH

CANDIDATES = 40  # Entries among which the nearest to the action left behind is taken.
FALLEN = ("floor_rise", "fall", "lie_down", "crawl", "kneel", "sit_on_floor")
NO_PROMPT = 0.12
SIMULATED = 0.5  # The share of prefixes that depart from the motion as the simulated body did.
FRAMES = np.arange(1 - PREFIX, PLAN + 1, dtype=np.float32)
LEGS = [
    *range(HEIGHT + 1),
    *columns_of(PELVIS, HIP, HIP + 1, KNEE, KNEE + 1, ANKLE, ANKLE + 1),
    *range(CONTACTS, FEATURES),
]
ARMS = columns_of(*arm_joints(LEFT), *arm_joints(RIGHT))
IS_ARM = np.isin(np.arange(FEATURES), ARMS)
LEG_WEIGHTS = np.where(np.isin(np.arange(FEATURES), LEGS), 1, 0.15).astype(np.float32)


class Aim(NamedTuple):
    frame: int
    joint: int
    axes: tuple[int, ...]  # Empty for a heading alone.
    heading: bool


class Window(NamedTuple):
    features: Floats
    frames_ahead: int
    keys: list[tuple[int, int]]  # Planned frames and joints.


class Source(NamedTuple):
    lesson: Lesson
    start: int
    arms: int
    rate: float


def _smoothstep(t: Floats) -> Floats:
    t = t.clip(0, 1)
    return t * t * (3 - 2 * t)


class Batches:
    def __init__(self, dataset: Dataset, seed: int, stressed: Collection[str] = ()) -> None:
        self.data = dataset
        self.departures: Departures | None = None
        self.kinematics = Kinematics(dataset.features[:: max(1, len(dataset.features) // 20000)])
        self.rng = np.random.default_rng(seed)
        self.dice = random.Random(seed)
        if unknown := set(stressed) - {family(lesson.name) for lesson in dataset.lessons}:
            raise SystemExit(f"there is no lesson named {min(unknown)}")
        shares = [lesson.share * (2 if family(lesson.name) in stressed else 1) for lesson in dataset.lessons]
        self.shares = np.cumsum(shares).tolist()
        # An action is left behind for another most often from standing, and never from the floor.
        self.before = [lesson for lesson in dataset.lessons if family(lesson.name) not in LOW]
        self.fallen = [lesson for lesson in dataset.lessons if lesson.name in FALLEN]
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
        if source.lesson.arms is not None:
            columns = list(source.lesson.columns)
            frames[:, columns] = self._read(source.arms, offsets, source.rate)[:, columns]
        return frames

    def _source(self, lesson: Lesson, start: int | None = None) -> Source:
        start = self._pick(lesson.body.starts) if start is None else start
        arms = 0 if lesson.arms is None else self._pick(lesson.arms.starts)
        return Source(lesson, start, arms, self.dice.uniform(0.9, 1.08))

    def _nearest(self, entries: Indices, state: Floats, weights: Floats) -> int:
        candidates = entries[self.rng.integers(len(entries), size=CANDIDATES)]
        return int(candidates[(np.square(self.data.features[candidates] - state) @ weights).argmin()])

    def _switched(self, source: Source) -> tuple[Floats, Source, int] | None:
        """Cross-fades from some other action. Also gives the source entered, and the frame at which it was."""
        lesson = source.lesson
        late = lesson.late and self.dice.random() < 0.6
        other = self.dice.choices(self.before, cum_weights=self.before_shares)[0]
        old = self._source(lesson if late else self.dice.choice(self.fallen) if lesson.fallen else other)
        # A switch that began a few frames ago is what the next plan finds in its prefix.
        begins = self.dice.randint(4, 30) if late else -self.dice.choice((0, 0, 0, 0, 0, 2, 4, 6, 8, 12))
        offsets = FRAMES - np.float32(begins)
        if late:
            old = old._replace(start=min(old.start + begins, int(self.data.last[old.start])))
        if self.data.last[old.start] - old.start < 12:
            return None
        state = self._frames(old, np.zeros(1, dtype=np.float32))[0]
        if not lesson.paired:
            source = source._replace(start=self._nearest(lesson.body.entries, state, LEG_WEIGHTS))
        if lesson.arms is not None:
            source = source._replace(arms=self._nearest(lesson.arms.entries, state, IS_ARM.astype(np.float32)))
        a, b = self._frames(old, offsets), self._frames(source, offsets)
        gap = np.square(self.data.features[source.start] - state)
        legs_gap = float(gap[LEGS].sum()) ** 0.5
        if legs_gap > (6 if lesson.paired else 8 if lesson.fallen else 11):
            return None
        arms_gap = float(np.linalg.norm((a - b)[min(PREFIX + begins + 6, WINDOW - 1) if begins > -12 else 0, ARMS]))
        legs, arms = (_smoothstep(offsets / span)[:, None] for span in (5 + 1.6 * legs_gap, 6 + 1.3 * arms_gap))
        return a + np.where(IS_ARM, arms, legs) * (b - a), source, begins

    def _window(self, source: Source, aimed: bool) -> Window:
        lesson = source.lesson
        switched = self._switched(source) if self.dice.random() < lesson.switch else None
        frames, source, begins = switched or (self._frames(source, FRAMES), source, 0)
        curvature = self.dice.uniform(*lesson.curvature)
        if aimed and lesson.targets in ("path", "hands") and self.dice.random() < 0.6:
            curvature = self.dice.gauss(0, 0.45) / max(1.0, frames[:, FORWARD_SPEED].max() / core.SPEED_SCALE / 1.3)
        if curvature:
            lead = self.dice.choice((0, 4, 16)) * (switched is None) - begins
            eased = _smoothstep((FRAMES + np.float32(lead)) / np.float32(10))
            frames[:, TURN_RATE] += curvature * core.TURN_SCALE / core.SPEED_SCALE * eased * frames[:, FORWARD_SPEED]
        last = int(self.data.last[source.start])
        ahead = min(PLAN, int((last - source.start) / source.rate) + begins)
        marks = self.data.keys[source.start + 1 : min(source.start + 70, last)]
        keys = [(round((at + 1) / source.rate) + begins, int(marks[at])) for at in np.flatnonzero(marks >= 0).tolist()]
        return Window(frames, max(ahead, 1), [key for key in keys if 1 <= key[0] <= ahead])

    def _aims(self, style: str, window: Window) -> list[Aim]:
        dice, end = self.dice, window.frames_ahead
        key_frames = [frame for frame, _ in window.keys]
        some = dice.choice(key_frames) if key_frames and dice.random() < 0.6 else dice.randint(min(4, end), end)
        frames = dice.choice(([end], [some], [some, end], [some, end], [(end + 1) // 2, end]))
        turned = dice.random() < 0.8
        if style == "path":
            axes = () if dice.random() < 0.05 else (0, 2)
            return [Aim(frame, PELVIS, axes, turned or not axes) for frame in frames]
        if style in ("seat", "bed"):
            joints = (PELVIS, HEAD) if style == "bed" and dice.random() < 0.7 else (PELVIS,)
            return [Aim(frame, joint, (0, 1, 2), turned and joint == PELVIS) for frame in frames for joint in joints]
        held = [Aim(frame, PELVIS, (0, 2), turned) for frame in frames] if dice.random() < 0.5 else []
        if style == "hands":
            frames = sorted({*frames, *(dice.randint(1, end) for _ in range(dice.randint(0, 2)))})
            hands = [Aim(frame, WRIST + side, (0, 1, 2), False) for frame in frames for side in (LEFT, RIGHT)]
            return held if held and dice.random() < 0.3 else hands + held
        if style == "keys" and window.keys:
            keys = window.keys if dice.random() < 0.4 else window.keys[:1]
            return [Aim(frame, joint, (0, 1, 2), False) for frame, joint in keys] + held * (dice.random() < 0.5)
        chosen = dice.choices(TARGET_JOINTS, k=dice.randint(1, 3))
        return [Aim(dice.randint(1, end), joint, (0, 1, 2), dice.random() < 0.25) for joint in chosen]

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

    def _prompts(self, rows: Indices) -> Tensor:
        rng, count = self.rng, len(rows)
        slots = self.data.slots[rows]
        tags = np.zeros((count, TAGS), dtype=np.float32)
        for first, slot in zip((0, BODY_SLOTS), slots.T, strict=True):
            tags[np.arange(count), first + slot] = np.where(slot > 0, 1 - 0.4 * rng.random(count) ** 3, 0)
        # A wording that training never saw lies some way from all that it did, so the named actions must lead.
        named = np.any(slots, axis=1).reshape(count, 1)
        embeddings = self.data.embeddings[rows]
        strays = self.data.embeddings[rng.integers(len(self.data.embeddings), size=count)]
        embeddings += (named * rng.random((count, 1)) ** 2 * 0.8) * (strays - embeddings)
        embeddings += 0.3 * WIDTH**-0.5 * rng.standard_normal(embeddings.shape, "f")
        tags *= rng.random((count, 1)) > 0.05
        kept = rng.random((count, 1)) > NO_PROMPT
        return torch.from_numpy(np.concatenate([EMBEDDING_GAIN * embeddings, TAG_GAIN * tags], 1) * kept)

    def draw(self, count: int) -> tuple[Conditions, Truth]:
        windows, rows, aims = [], [], []
        for lesson in self.dice.choices(self.data.lessons, cum_weights=self.shares, k=count):
            index = self.dice.randrange(len(lesson.body.starts))
            aimed = self.dice.random() < lesson.aimed
            windows.append(self._window(self._source(lesson, int(lesson.body.starts[index])), aimed))
            rows.append(lesson.rows[index] if lesson.paired else self._pick(lesson.rows))
            aims.append(self._aims(lesson.targets, windows[-1]) if aimed else [])
        features = core.normalise_axes(np.stack([window.features for window in windows])).reshape(count, WINDOW, -1)
        valid = np.array([window.frames_ahead for window in windows])[:, None] >= FRAMES
        travel = self.kinematics(torch.from_numpy(features))
        points, headings = travel.points.numpy(), travel.heading.numpy()

        point_targets = np.zeros((count, PLAN + 1, 3, len(POINTS)), dtype=np.float32)
        heading_targets = np.zeros((count, PLAN + 1), dtype=np.float32)
        targets = []
        for sample, chosen in enumerate(aims):
            table = np.full((len(chosen), 6), np.nan, dtype=np.float32)
            for row, (frame, joint, axes, heading) in zip(table, chosen, strict=True):
                row[:2] = joint, frame / FPS
                for axis in axes:
                    row[2 + axis] = points[sample, frame, axis, POINTS.index(joint)]
                    point_targets[sample, frame, axis, POINTS.index(joint)] = 1
                if heading and abs(headings[sample, frame]) < np.pi:
                    row[5] = headings[sample, frame]
                    heading_targets[sample, frame] = 1
            targets.append(core.encode_targets(table))

        tensor = torch.from_numpy
        given = Conditions(
            tensor(self._rough_prefix(features)), tensor(np.stack(targets)), self._prompts(np.array(rows))
        )
        return given, Truth(
            tensor(features),
            tensor(valid).float(),
            travel.points,
            travel.heading,
            tensor(point_targets),
            tensor(heading_targets),
        )
