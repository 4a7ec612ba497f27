"""Pairs captured travel with a straight loop of the same gait: what a person did, and the example that plays it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from train.corpus import FPS, Floats
from train.planner.data.library import Indices, Mask, repeated
from train.planner.native import (
    CONTACTS,
    FORWARD_SPEED,
    HEIGHT,
    LEGS_PART,
    PART_OF,
    PLAN,
    PREFIX,
    SIDE_SPEED,
    TURN_RATE,
    WINDOW,
    core,
)

LENGTHS = range(13, 45)  # Frames of a stride.
MOVING = 0.3  # m/s.
STRAIGHT = 0.25  # Radians a second.
TURNED = 0.6  # Radians in a window.
WIDEST_SEAM = 1.6  # Feature units between a stride's first pose and its last.
BLOCK = 5 * FPS  # Frames that give one loop at most.
REACH = 25 * FPS  # How far a window may lie from its loop. Clips of one performer lie together.
ALIKE, AKIN = 2.3, 4.2  # Feature units from the loop's nearest pose: the mean while moving, and the most at any time.
LEAST_AHEAD = 30  # Frames.
RATES = np.geomspace(0.8, 1.25, 9)
LEG_POSE = [column for column in range(HEIGHT, CONTACTS) if PART_OF[column] == LEGS_PART]


class Travels(NamedTuple):
    starts: Indices  # Of windows, in order.
    loops: Indices  # For each, its loop's first frame and the one that would repeat it.
    starting: Mask
    turning: Mask
    stopping: Mask


def speed_of(frames: Floats) -> Floats:
    speed: Floats = np.hypot(frames[..., SIDE_SPEED], frames[..., FORWARD_SPEED]) / core.SPEED_SCALE
    return speed


def _distances(a: Floats, b: Floats) -> Floats:
    squares = np.square(a).sum(1)[:, None] + np.square(b).sum(1) - 2 * a @ b.T
    return np.sqrt(squares.clip(0)).astype(np.float32)


def _loops(features: Floats, last: Indices) -> Indices:
    """[count, 2]: in each block of each piece, the straight stride that closes best."""
    lifted = features[:, CONTACTS:].reshape(-1, 2, 2).max(2) < 0.3 * core.CONTACT_SCALE
    sums = np.cumsum(np.column_stack([features[:, :HEIGHT], lifted]), 0, dtype=np.float64)
    firsts = np.flatnonzero(speed_of(features) > MOVING)[::2]
    legs = features[:, [SIDE_SPEED, FORWARD_SPEED, *LEG_POSE]]
    seams = np.full((len(LENGTHS), len(firsts)), np.inf, dtype=np.float32)
    for seam, length in zip(seams, LENGTHS, strict=True):
        inside = np.flatnonzero(firsts + length + 2 <= last[firsts])
        means = ((sums[firsts[inside] + length] - sums[firsts[inside]]) / length).astype(np.float32)
        steps = ((means[:, HEIGHT:] > 0.12) & (means[:, HEIGHT:] < 0.9)).all(1)
        sound = inside[steps & (speed_of(means) > MOVING) & (np.abs(means[:, TURN_RATE]) < STRAIGHT * core.TURN_SCALE)]
        at = firsts[sound]
        seam[sound] = np.hypot(*(np.linalg.norm(legs[at + on] - legs[at + on + length], axis=1) for on in (0, 2)))
    order = np.argsort(seams.min(0))
    order = order[seams.min(0)[order] < WIDEST_SEAM]
    blocks = last[firsts[order]] - (last[firsts[order]] - firsts[order]) // BLOCK
    best = order[np.unique(blocks, return_index=True)[1]]
    return np.column_stack([firsts[best], firsts[best] + LENGTHS[0] + seams[:, best].argmin(0)])


def find_travels(features: Floats, last: Indices) -> Travels:
    """The windows of a table of frames that keep to some loop's gait. `last` ends each frame's piece."""
    index = np.arange(len(features))
    starts = index[(last - index >= LEAST_AHEAD) & (index >= PREFIX) & (last[index - PREFIX] == last)][::2]
    seen = np.minimum(starts[:, None] + np.arange(0, PLAN + 1, 3), last[starts, None])
    speeds = speed_of(features)[seen]
    travelling = (speeds > MOVING).mean(1) > 0.3
    starts, seen, speeds = starts[travelling], seen[travelling], speeds[travelling]
    ways = features[:, :TURN_RATE][seen].mean(1)

    gaps, loops = np.full(len(starts), ALIKE), np.zeros((len(starts), 2), dtype=np.intp)
    for first, end in _loops(features, last):
        near = np.arange(*np.searchsorted(starts, (first - REACH, first + REACH)))
        way = features[first:end, :TURN_RATE].mean(0)
        near = near[ways[near] @ way > 0.7 * np.linalg.norm(ways[near], axis=1) * np.linalg.norm(way)]
        if not len(near):
            continue
        span = slice(starts[near[0]], seen[near[-1], -1] + 1)
        nearest = _distances(features[span, HEIGHT:CONTACTS], features[first:end, HEIGHT:CONTACTS]).min(1)
        apart = nearest[seen[near] - span.start]
        gap = np.average(apart, 1, speeds[near] > MOVING)
        better = (gap < gaps[near]) & (apart.max(1) < AKIN)
        gaps[near[better]], loops[near[better]] = gap[better], (first, end)

    turn = np.abs(features[:, TURN_RATE][seen].mean(1)) / core.TURN_SCALE * PLAN / FPS
    starting, stopping = (speeds[:, ends].max(1) < 0.7 * MOVING for ends in ([0], [-2, -1]))
    kept = gaps < ALIKE
    return Travels(starts[kept], loops[kept], starting[kept], (turn > TURNED)[kept], stopping[kept])


def played(features: Floats, loop: Indices, window: Floats, weights: Floats) -> Floats:
    """The loop at the steady rate and phase that best match the window's steps, in the frames that have weight."""
    cycle = repeated(features, loop[0], loop[1], 0)
    cycle[:, TURN_RATE] -= cycle[:, TURN_RATE].mean()
    apart = _distances(window[:, LEG_POSE], cycle[:, LEG_POSE]) * (weights * speed_of(window).clip(0.02, 0.6))[:, None]
    rows = np.arange(0, WINDOW, 2)
    phases = np.arange(len(cycle))[:, None, None] + RATES[:, None] * rows
    phase, rate = np.unravel_index(
        apart[rows, np.rint(phases).astype(np.intp) % len(cycle)].sum(2).argmin(), phases.shape[:2]
    )
    at = phase + RATES[rate] * np.arange(WINDOW)
    a, b = (cycle[(at.astype(np.intp) + on) % len(cycle)] for on in (0, 1))
    frames: Floats = a + (at % 1).astype(np.float32)[:, None] * (b - a)
    frames[:, :HEIGHT] *= RATES[rate]
    return frames


def smoothed(signal: Floats) -> Floats:
    kernel = np.hanning(FPS + 1)
    return np.convolve(np.pad(signal, FPS // 2, "edge"), kernel / kernel.sum(), "valid").astype(np.float32)


def steered(example: Floats, window: Floats, turning: float, pacing: float, striding: float = 0) -> Floats:
    """The example with shares of the window's turning and speed, as a route gives them, and its stride to match."""
    frames = example.copy()
    frames[:, TURN_RATE] += turning * smoothed(window[:, TURN_RATE])
    if pacing:
        faster = pacing * (smoothed(speed_of(window)) / speed_of(example).mean() - 1)[:, None]
        frames[:, :TURN_RATE] *= 1 + faster
        frames[:, LEG_POSE] += striding * faster.clip(-1, 0.3) * (example[:, LEG_POSE] - example[:, LEG_POSE].mean(0))
    return frames
