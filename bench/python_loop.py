"""The loop stepped from Python, with arrays for every frame, against the same frames from the C++ loop of `perform`."""

import statistics
import time
from collections.abc import Callable

import numpy as np
import understudy

SECONDS = 20
ROUNDS = 7
SCENE = {"script": [{"do": "act", "prompt": "walk like a zombie", "seconds": SECONDS}]}


def in_cpp(physics: bool) -> np.ndarray:
    return understudy.perform(scene=SCENE, physics=physics).positions


def in_python(physics: bool, frames: int) -> np.ndarray:
    stage = understudy.Stage(SCENE, physics=physics)
    return np.array([stage.step().positions for _ in range(frames)])


def timed(job: Callable[[], object]) -> float:
    began = time.process_time()
    job()
    return time.process_time() - began


def compare(physics: bool) -> str:
    wanted = in_cpp(physics)
    frames = len(wanted)
    if not np.array_equal(in_python(physics, frames), wanted):
        raise SystemExit("The two loops gave different motion")
    pairs = [(timed(lambda: in_cpp(physics)), timed(lambda: in_python(physics, frames))) for _ in range(ROUNDS)]
    cpp, python = (1000 * statistics.median(times) / frames for times in zip(*pairs, strict=True))
    ratio = statistics.median(second / first for first, second in pairs)
    return f"| {'on' if physics else 'off'} | {cpp:.3f} | {python:.3f} | {ratio:.3f} |"


if __name__ == "__main__":
    print(f"Processor time in ms a frame; medians of {ROUNDS} pairs of {SECONDS} s.\n")
    print("| Physics | C++ | Python | Ratio |\n| --- | --- | --- | --- |", compare(True), compare(False), sep="\n")
