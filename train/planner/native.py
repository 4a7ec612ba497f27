"""The C++ features and kinematics, from the build's python folder or from PYTHONPATH."""

from __future__ import annotations

import importlib
import sys
from pathlib import Path
from typing import Any

import numpy as np

PROJECT = Path(__file__).resolve().parents[2]


def load_module(name: str) -> Any:
    sys.path.append(str(PROJECT / "build" / "python"))
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise SystemExit(f"{error}: build with -DUNDERSTUDY_BINDINGS=ON, as docs/planner.md describes") from error


core = load_module("understudy_planning")

PREFIX: int = core.PREFIX_FRAMES
PLAN: int = core.PLAN_FRAMES
WINDOW = PREFIX + PLAN
FEATURES: int = core.FEATURES
CONTACTS: int = core.FIRST_CONTACT
SIDE_SPEED, FORWARD_SPEED, TURN_RATE, HEIGHT = range(4)

# Joints in the skeleton's order. A side is 0 for left and 1 for right, and is added to the left joint.
PELVIS, HIP, SPINE1, KNEE, SPINE2, ANKLE, SPINE3, NECK = 0, 1, 3, 4, 6, 7, 9, 12
COLLAR, HEAD, SHOULDER, ELBOW, WRIST, FIRST_SOLE_POINT = 13, 15, 16, 18, 20, 22
LEFT, RIGHT = 0, 1
SIDE_NAMES = ("left", "right")


def columns_of(*joints: int) -> list[int]:
    return [core.axis_column(joint) + i for joint in joints for i in range(6)]


def arm_joints(side: int) -> tuple[int, ...]:
    return COLLAR + side, SHOULDER + side, ELBOW + side, WRIST + side


# The parts of the body by which an example is masked.
PARTS = 4
LEGS_PART, TRUNK_PART, LEFT_PART, RIGHT_PART = range(PARTS)
PART_OF = np.full(FEATURES, LEGS_PART)
PART_OF[columns_of(SPINE1, SPINE2, SPINE3, NECK, HEAD)] = TRUNK_PART
PART_OF[columns_of(*arm_joints(LEFT))] = LEFT_PART
PART_OF[columns_of(*arm_joints(RIGHT))] = RIGHT_PART
