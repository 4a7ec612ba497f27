"""All training motion as one long table of frames, with the signals that rules are written in."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from train.corpus import FPS, Clip, Floats
from train.planner.native import ANKLE, CONTACTS, FORWARD_SPEED, HEAD, HEIGHT, PLAN, PREFIX, SIDE_SPEED, TURN_RATE, core

Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]

LEAST_AHEAD = 16  # Frames that a window needs after its prefix; the rest of it may be masked.
PLAIN_SOURCES = ("rocketbox_", "o3de_")
OPPOSITES = {"left": "right", "right": "left", "clockwise": "counterclockwise"}


@dataclass
class Piece:
    """An unbroken stretch of motion."""

    features: Floats
    title: str = ""
    captions: list[tuple[int, int, str]] = field(default_factory=list)  # First frame, past the last, text.
    action: str = ""  # Set on composed pieces, which no rule looks at.
    starts: tuple[int, int] = (0, 0)  # A composed piece's frames at which a window may start.
    entries: tuple[int, int] = (0, 0)  # Those of them at which the action may be entered from another.
    keys: list[tuple[int, int]] = field(default_factory=list)  # Frames and joints that make natural targets.
    mirrored: bool = False  # The mirror image of a captured piece.
    plain: bool = False  # From a source whose subjects stand and walk as most people do.
    keyed: bool = False  # Made on the puppet, and not captured.
    over: int = 0  # Set on an action that is done once: the frame from which the body is at rest again.
    clock: float | None = None  # Set on a swing that keeps time with the pulse: the seconds at time 0 of its puppet.


def mirrored_text(text: str) -> str:
    return re.sub(r"\b(left|right|(counter|anti)?[- ]?clockwise)\b", _opposite, text)


def _opposite(match: re.Match[str]) -> str:
    word = match[0].lstrip()
    return match[0][: len(match[0]) - len(word)] + OPPOSITES.get(word, "clockwise")


def held(frame: Floats, count: int) -> Floats:
    still = frame.copy()
    still[:HEIGHT] = 0
    return np.tile(still, (count, 1))


def _at_rest(frames: Floats) -> bool:
    return bool(np.abs(frames[:, :HEIGHT]).mean() < 0.2 and np.abs(np.diff(frames[:, :CONTACTS], axis=0)).max() < 0.08)


def _padded(piece: Piece) -> Piece:
    """A piece that begins or ends at rest stays so for a while, so that starts and stops fill whole windows."""
    frames = piece.features
    before = PREFIX if _at_rest(frames[:3]) else 0
    after = PLAN if _at_rest(frames[-3:]) else 0
    return replace(
        piece,
        features=np.concatenate([held(frames[0], before), frames, held(frames[-1], after)]),
        captions=[(start + before, end + before, text) for start, end, text in piece.captions],
    )


def repeated(frames: Floats, start: int, end: int, least: int) -> Floats:
    """At least `least` frames of a stretch that is bent to close on itself."""
    drift = np.linspace(0, 1, end - start, endpoint=False, dtype=np.float32)[:, None] * (frames[end] - frames[start])
    return np.tile(frames[start:end] - drift, (least // (end - start) + 1, 1))


def _looped(piece: Piece) -> Iterator[Piece]:
    """Most runs and many walks are shorter than a window. Their best-closing stride, repeated, fills one."""
    frames = piece.features
    speed = np.hypot(frames[:, SIDE_SPEED], frames[:, FORWARD_SPEED]) / core.SPEED_SCALE
    if len(frames) > 4 * FPS or np.median(speed) < 0.6:
        return
    states = np.concatenate([frames[:-2, :CONTACTS], frames[2:, :CONTACTS]], 1)
    gaps = np.linalg.norm(states[:, None] - states[None], axis=-1)
    first, last = np.indices(gaps.shape)
    gaps[(last - first < 13) | (last - first > 40) | (speed[first] < 0.6)] = np.inf
    start, end = np.unravel_index(gaps.argmin(), gaps.shape)
    if gaps[start, end] < 2.2:
        yield Piece(repeated(frames, int(start), int(end), 4 * FPS), piece.title, mirrored=piece.mirrored)


def captured_pieces(clips: Sequence[Clip]) -> list[Piece]:
    """Each sound run of each clip and its mirror image, with its feet locked."""
    pieces = []
    for clip in clips:
        title = " ".join(caption.text for caption in clip.captions if caption.source != "humanml3d").lower()
        for first, end in clip.sound_runs(PREFIX + LEAST_AHEAD):
            motion = clip.root[first:end], clip.rotations[first:end]
            spans = [(round(c.start * FPS) - first, round(c.end * FPS) - first, c.text.lower()) for c in clip.captions]
            spans = [(max(a, 0), min(b, end - first), text) for a, b, text in spans if b > 0 and a < end - first]
            mirror = [(a, b, mirrored_text(text)) for a, b, text in spans]
            for piece in (
                Piece(core.encode(motion, True), title, spans),
                Piece(core.encode(core.mirror(motion), True), mirrored_text(title), mirror, mirrored=True),
            ):
                plain = clip.name.startswith(PLAIN_SOURCES)
                pieces += [replace(made, plain=plain) for made in (_padded(piece), *_looped(piece))]
    return pieces


class Library:
    """A frame's index also names the window whose prefix ends with it."""

    def __init__(self, pieces: Sequence[Piece]) -> None:
        lengths = [len(piece.features) for piece in pieces]
        self.pieces = pieces
        self.features: Floats = np.concatenate([piece.features for piece in pieces])
        self.firsts: Indices = np.cumsum([0, *lengths])
        self.piece_of: Indices = np.repeat(np.arange(len(pieces)), lengths)
        self.last: Indices = self.firsts[1:][self.piece_of] - 1
        self.index: Indices = np.arange(len(self.features))
        self.usable: Mask = (self.index - self.firsts[self.piece_of] >= PREFIX - 1) & (
            self.last - self.index >= LEAST_AHEAD
        )
        self.sideways, self.forward = (self.features[:, i] / core.SPEED_SCALE for i in (SIDE_SPEED, FORWARD_SPEED))
        self.turning = self.features[:, TURN_RATE] / core.TURN_SCALE
        self.speed = np.hypot(self.sideways, self.forward)

    @cached_property
    def points(self) -> Floats:
        """[joints and sole points, 3, frames], in each frame's own stance."""
        blocks = (core.local_positions(self.features[at : at + 4096]) for at in range(0, len(self.features), 4096))
        return np.concatenate([block.transpose(1, 2, 0).copy() for block in blocks], -1)

    @cached_property
    def captions(self) -> list[tuple[int, int, str]]:
        return [
            (at + a, at + b, text)
            for at, p in zip(self.firsts[:-1].tolist(), self.pieces, strict=True)
            for a, b, text in p.captions
        ]

    @cached_property
    def feet_apart(self) -> Floats:
        apart: Floats = np.linalg.norm(self.points[ANKLE] - self.points[ANKLE + 1], axis=0)
        return apart

    @cached_property
    def upright(self) -> Mask:
        return self.throughout((self.height(0) > 0.78) & (self.height(HEAD) > 1.3))

    @cached_property
    def activity(self) -> Floats:
        """How fast the whole pose is changing, in feature units a frame."""
        change = np.linalg.norm(np.diff(self.features[:, HEIGHT:CONTACTS], axis=0, prepend=np.float32(0)), axis=1)
        change[self.firsts[:-1]] = 0
        activity: Floats = change + 0.5 * self.speed
        return activity

    def height(self, joint: int) -> Floats:
        height: Floats = self.points[joint, 1]
        return height

    def later(self, signal: NDArray[np.generic], frames: int) -> Floats:
        return signal[np.minimum(self.index + frames, self.last)].astype(np.float32)

    def mean(self, signal: NDArray[np.generic], start: int = 0, end: int = 36) -> Floats:
        """Over the frames from `start` to `end` ahead, or as many of them as the piece has."""
        sums = np.concatenate([[0], np.cumsum(signal, dtype=np.float64)])
        stop = np.minimum(self.index + end, self.last) + 1
        begin = np.maximum(np.minimum(self.index + start, stop - 8), 0)
        return ((sums[stop] - sums[begin]) / (stop - begin)).astype(np.float32)

    def throughout(self, flags: Mask, start: int = 0, end: int = PLAN) -> Mask:
        return self.mean(flags, start, end) > 0.999

    def sometime(self, flags: Mask, start: int = 0, end: int = PLAN) -> Mask:
        return self.mean(flags, start, end) > 0.001

    def titled(self, pattern: str) -> Mask:
        found = np.array([bool(piece.title and re.search(pattern, piece.title)) for piece in self.pieces])
        return found[self.piece_of]

    def described(self, pattern: str) -> Mask:
        """Frames under a caption or a title that matches."""
        found, search = self.titled(pattern), re.compile(pattern).search
        for start, end, text in self.captions:
            if search(text):
                found[start:end] = True
        return found
