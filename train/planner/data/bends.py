"""Batches that teach bending: each window comes with targets, and with an example that does not quite meet them."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from train.corpus import FPS, Floats
from train.planner.data.aims import Aim, choose_aims
from train.planner.data.batches import Batches, Lesson, Source, Window
from train.planner.data.classes import CAPTIONS, WindowClass, family
from train.planner.data.dataset import Dataset
from train.planner.data.examples import TIMES, bending_mask, eased, paced_mask, recovery_mask
from train.planner.data.library import Indices
from train.planner.data.recoveries import LATEST, Recovery, simulate_recoveries
from train.planner.data.rules import Found
from train.planner.data.strides import MOVING, Travels, find_travels, played, smoothed, speed_of, steered
from train.planner.data.warps import Warp, retimed, warped
from train.planner.native import ANKLE, HEAD, LEGS_PART, PART_OF, PELVIS, PLAN, PREFIX, TURN_RATE, WINDOW, WRIST, core

GAITS = "gaits"  # The class whose example is a loop. Every other's is the window itself, moved.
POOL_SIZE = 100_000
CHANGING = 3  # How much more often a gait is shown where it starts, turns or stops.
# Shares of training: of classes on captured motion and whole actions, and of each task's own classes together.
SHARES = {GAITS: 36, "travelling": 18, "seats": 5, "handling": 5, "whole": 8}
TASK_SHARES = {"sit": 3, "get_up": 2, "lift": 2.5, "put_down": 2, "carry": 2, "steer": 6, "shuffle": 4, "halt": 5}
TASK_SHARES |= dict.fromkeys(["kick", "punch", "push", "reach", "lie_down"], 1)
SEATS = re.compile(r"sit(s|ting)? down|(stand|get)\w* up|rise")
HANDLING = re.compile(r"pick|lift|put|set .*down|box|push|kick|punch|throw")
RECOVERING = "recovering"
RECOVERING_SHARE = 45
SHOVED = (GAITS, "whole", "travelling", "steer", "shuffle", "halt", "kick", "punch")
STANDING_SHARE = 20  # Among those.
CATCHING_UP = 12  # Frames in which a body that is out of phase with its example falls in with it.


def _gait_class(dataset: Dataset, travels: Travels, rng: np.random.Generator) -> list[WindowClass]:
    """Each window is labelled with a caption of its own clip."""
    captions = next(window_class for window_class in dataset.classes if window_class.name == CAPTIONS)
    order = np.argsort(captions.body.starts)
    nearest = order[np.searchsorted(captions.body.starts[order], travels.starts).clip(0, len(order) - 1)]
    pieces = dataset.last[travels.starts]
    weights = np.where(travels.starting | travels.turning | travels.stopping, CHANGING, 1.0)
    weights *= np.bincount(pieces)[pieces] ** -0.5 * (dataset.last[captions.body.starts[nearest]] == pieces)
    weights *= speed_of(dataset.features[travels.loops[:, 0]]).clip(0.5, 1.6)  # Quick gaits make few frames.
    if not weights.any():
        return []
    picks = rng.choice(len(weights), POOL_SIZE, p=weights / weights.sum())
    starts, rows = travels.starts[picks], captions.rows[nearest[picks]]
    return [WindowClass(GAITS, SHARES[GAITS], Found(starts, starts), rows, paired=True, switch=0.15)]


def _warped_classes(dataset: Dataset) -> list[WindowClass]:
    whole = next(window_class for window_class in dataset.classes if window_class.name == "whole")
    assert whole.ages is not None
    actions = [dataset.actions[index] for index in whole.rows - whole.rows[0]]
    looping = np.array([action.kind == "loop" for action in actions])
    seats, handling = (np.array([bool(words.search(a.title)) for a in actions]) for words in (SEATS, HANDLING))
    classes = []
    for name, targets, chosen in (
        ("travelling", "path", looping & (speed_of(dataset.features[whole.body.starts]) > MOVING)),
        ("seats", "seat", seats),
        ("handling", "hands", handling),
        ("whole", "any", np.ones(len(actions), dtype=bool)),
    ):
        chosen = chosen & (
            dataset.last[whole.body.starts] - whole.body.starts >= FPS * (1.2 if name == "travelling" else 0.6)
        )
        if chosen.any():
            body, rows, ages = Found(*2 * [whole.body.starts[chosen]]), whole.rows[chosen], whole.ages[chosen]
            classes.append(WindowClass(name, SHARES[name], body, rows, True, switch=0.15, targets=targets, ages=ages))
    for name, share in TASK_SHARES.items():
        own = [c for c in dataset.classes if family(c.name) == name and c.aimed > 0]
        classes += [replace(c, share=share / len(own), switch=min(c.switch, 0.2)) for c in own]
    return classes


class BendingBatches(Batches):
    def __init__(self, dataset: Dataset, sketches: Floats, seed: int, stressed: Collection[str] = ()) -> None:
        super().__init__(dataset, sketches, seed)
        captured = int(dataset.keyed.argmax())  # The captured pieces come first.
        self.travels = find_travels(dataset.features[:captured], dataset.last[:captured])
        self.classes = _gait_class(dataset, self.travels, self.rng) + _warped_classes(dataset)
        if unknown := set(stressed) - {family(window_class.name) for window_class in self.classes}:
            raise SystemExit(f"there is no class for bending named {min(unknown)}")
        self.shares = np.cumsum([c.share * (2 if family(c.name) in stressed else 1) for c in self.classes]).tolist()
        self.recoveries: dict[int, Recovery] = {}

    def add_recoveries(self, tracker_weights: Path, count: int) -> None:
        """Shoves the body in up to `count` upright windows, and shows those from which it recovered as a class."""
        shoved = [c for c in self.classes if family(c.name) in SHOVED]
        shoved += [replace(c, share=STANDING_SHARE) for c in self.data.classes if c.name == "stand"]
        self.recoveries = simulate_recoveries(tracker_weights, self.data, shoved, count, self.dice)
        if self.recoveries:
            starts, rows = np.array([(start, each.row) for start, each in self.recoveries.items()]).T
            self.classes.append(WindowClass(RECOVERING, RECOVERING_SHARE, Found(starts, starts), rows, paired=True))
            self.shares.append(self.shares[-1] + RECOVERING_SHARE)

    def _recovery(self, start: int) -> Lesson:
        """Any target is a far one, since the body's first steps must go where its balance takes them."""
        since = self.dice.randint(2, LATEST)
        wanted, done = self.recoveries[start].window(since)
        aims = [Aim(PLAN, PELVIS, (0, 2), True)] if self.dice.random() < 0.5 else []
        return Lesson(Window(done, PLAN, [], np.nan, np.nan, False), wanted, recovery_mask(self.dice, since), aims)

    def _aims(self, style: str, window: Window) -> list[Aim]:
        """A route gives one or two marks on the floor, and a contact one that is due soon."""
        dice, end = self.dice, window.frames_ahead
        if style == "path":
            frames = {dice.randint(min(10, end), end), *dice.choice(([], [end], [min(end, 19)]))}
            frames = {min(end, FPS), end} if dice.random() < 0.45 else frames
            turned = dice.random() < 0.85
            return [Aim(frame, PELVIS, (0, 2), turned) for frame in sorted(frames)]
        soon = min(end, dice.randint(8, 28))
        if style != "keys" and dice.random() < 0.35:
            return [Aim(soon, PELVIS, dice.choice(((0, 2), (0, 1, 2))), dice.random() < 0.8)]
        return choose_aims(style, window.keys, soon if style != "keys" and dice.random() < 0.4 else end, dice)

    def _warp(self, frames: Floats, aims: Sequence[Aim], mask: Floats) -> Warp:
        """It moves only what the targets tell of and the mask leaves free, and farther the farther the body goes."""
        dice, size = self.dice, self.dice.uniform(0.2, 1.3)
        due = max([aim.frame for aim in aims if aim.joint == PELVIS] or [aim.frame for aim in aims])
        gone = np.cumsum(speed_of(frames) * eased(TIMES / 6)) / FPS
        progress = gone + 0.25 * eased(TIMES / due)
        reach = min(2.5, gone[PREFIX - 1 + due])
        spread = size * (mask[:, LEGS_PART].max() < 1) * min(1, due / 14)
        on_pelvis = [aim for aim in aims if aim.joint == PELVIS]
        shift = (spread * (0.045 + 0.09 * reach) * self.rng.standard_normal(3)).astype(np.float32)
        shift[1] = spread * dice.gauss(0, 0.06) * any(1 in aim.axes for aim in aims if aim.joint in (PELVIS, HEAD))
        shift *= 1 if on_pelvis else 0.5
        turn = spread * dice.gauss(0, 0.12 + 0.25 * reach) * (reach > 0.5 or any(aim.heading for aim in aims))
        reaches = {}
        for frame, joint, _, _ in aims:
            free = mask[:, PART_OF[core.axis_column(joint)]].max() < 1
            aloft = joint in (ANKLE, ANKLE + 1) and core.local_positions(frames[PREFIX - 1 + frame])[0, joint, 1] > 0.3
            if free and (aloft or joint in (WRIST, WRIST + 1)):
                reaches[joint] = frame, joint, size * min(1, frame / 10) * 0.08 * self.rng.standard_normal(3, "f")
        progress = (progress / progress[PREFIX - 1 + due]).clip(0, 1.5).astype(np.float32)
        return Warp(progress, shift, turn, list(reaches.values()))

    def _loop_for(self, start: int, frames: Floats, lag: float) -> Floats:
        dice = self.dice
        loop: Indices = self.travels.loops[np.searchsorted(self.travels.starts, start)]
        weights = np.linspace(1.5, 0.5, WINDOW, dtype=np.float32) * (eased(TIMES / CATCHING_UP) if lag else 1)
        straight = played(self.data.features, loop, frames, weights)
        turning, pacing, striding = (dice.choice((0, 1, 1, dice.uniform(0.5, 1.2))) for _ in range(3))
        example = steered(straight, frames, turning, min(1, pacing), min(1, striding))
        example[:, :TURN_RATE] *= dice.uniform(0.9, 1.1)
        return example

    def _lesson(self, source: Source) -> Lesson:
        dice, window_class = self.dice, source.window_class
        if window_class.name == RECOVERING:
            return self._recovery(source.start)
        style = "path" if window_class.name == GAITS else window_class.targets
        window = self._window(source, aimed=not window_class.paired)
        frames = example = window.features
        lag = float(np.clip(dice.gauss(0, 1.8), -4, 4)) if dice.random() < 0.3 and window.frames_ahead > FPS else 0
        if lag:
            example = retimed(frames, np.full(WINDOW, max(0, -lag), dtype=np.float32))
            frames = retimed(frames, max(0, lag) - lag * eased(TIMES / CATCHING_UP))
            window = window._replace(frames_ahead=window.frames_ahead + int(np.floor(min(0, lag))))
            window = window._replace(keys=[key for key in window.keys if key[0] <= window.frames_ahead])
        mask = bending_mask(dice, window.frames_ahead, joining=window.switched)
        if style == "path" and dice.random() < (0.55 if window_class.paired else 0.9):
            mask = paced_mask(dice, smoothed(speed_of(frames)), window.frames_ahead, window.switched)
        aims = self._aims(style, window)
        if window_class.name == GAITS:
            example = self._loop_for(source.start, frames, lag)
        elif dice.random() < 0.88:
            warp = self._warp(frames, aims, mask)
            # Either may be the one that was moved. Otherwise the network would learn to undo every edit of an example.
            if dice.random() < 0.45:
                routed = style == "path" and dice.random() < 0.6
                frames = warped(frames, warp._replace(turn=warp.turn * (1.8 if routed else 1)))
                if routed:  # The example's root was turned, and its feet were left to slide.
                    example = steered(example, frames - example, dice.uniform(0.8, 1.1), 0)
            else:
                example = warped(example, warp)
                if mask.max() < 1 and dice.random() < 0.3:
                    example = retimed(example, dice.gauss(0, 2) * eased(TIMES / max(12, aims[0].frame)))
        # A part that is to follow in full has no say, so the truth does as the example does.
        frames = frames + (mask.clip(0.8, 1) * 5 - 4)[:, PART_OF] * (PART_OF != LEGS_PART) * (example - frames)
        example = core.normalise_axes(example)
        return Lesson(window._replace(features=frames), example, mask, aims)

    def _misses(self, prefix: Floats, examples: Floats, masks: Floats, targets: Sequence[Floats]) -> Tensor | None:
        return torch.from_numpy(np.stack(list(map(core.encode_misses, prefix, examples, masks, targets))))
