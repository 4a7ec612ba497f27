"""Finds the seat and the front of a model of a chair or a sofa. All is in the stage's space: metres, with Y up."""

import math
from dataclasses import dataclass

import numpy as np
from mathutils import Matrix, Vector
from mathutils.bvhtree import BVHTree

from .skeleton import moved

HEIGHTS = (0.12, 0.9)
DEPTHS = (0.2, 1.1)  # Anything deeper is a bed.
LEAST_BACK = 0.15  # Above the seat.
UNEVENNESS = 0.07  # Of cushions.
WIDEST_GAP = 0.05  # Between slats.
PROBE = 0.01  # From one ray to the next.
FEET = 0.15  # Below this height, a base may stick out in front.


@dataclass(frozen=True)
class Seat:
    position: Vector
    """The middle of the seat, on the floor under it."""
    heading: float
    size: tuple[float, float, float]
    outer_width: float


def find_seat(points: np.ndarray, triangles: np.ndarray, axis: float) -> Seat | None:
    """A level surface with a back along one side and nothing in front. `axis` is a heading along its outline."""
    tree = BVHTree.FromPolygons(points.tolist(), triangles.tolist())
    bottom, top = points[:, 1].min(), points[:, 1].max()

    def height_at(point: Vector) -> float:
        hit = tree.ray_cast((point.x, top + 1, point.z), (0, -1, 0))[0]
        return hit.y if hit else -math.inf

    turn = Matrix.Rotation(axis, 4, "Y")
    square = moved(turn.inverted(), points)
    middle = turn @ Vector((square.min(axis=0) + square.max(axis=0)) / 2)
    around = np.linspace(-0.08, 0.08, 7)
    height = float(np.median([height_at(middle + Vector((x, 0, z))) for x in around for z in around]))
    if not HEIGHTS[0] <= height - bottom <= HEIGHTS[1] or top - height < LEAST_BACK:
        return None

    back = square[square[:, 1] > top - (top - height) / 4]
    away = middle - turn @ Vector((back.min(axis=0) + back.max(axis=0)) / 2)
    if math.hypot(away.x, away.z) < DEPTHS[0] / 2:
        return None
    heading = math.atan2(away.x, away.z)
    # The outline is the better guide, but for a round chair.
    if abs(astray := math.remainder(heading - axis, math.pi / 2)) < math.radians(15):
        heading -= astray
    turn = Matrix.Rotation(heading, 4, "Y")

    def reach(x: float, z: float) -> float:
        direction, last, distance = turn @ Vector((x, 0, z)), 0.0, 0.0
        while (distance := distance + PROBE) < last + WIDEST_GAP:
            if abs(height_at(middle + distance * direction) - height) < UNEVENNESS:
                last = distance
        return last + PROBE / 2

    left, right, front, rear = reach(1, 0), reach(-1, 0), reach(0, 1), reach(0, -1)
    own = moved(turn.inverted(), points - middle)
    ahead = own[points[:, 1] > bottom + FEET, 2].max()
    if not DEPTHS[0] <= front + rear <= DEPTHS[1] or ahead > front + 2 * UNEVENNESS:
        return None
    centre = middle + turn @ Vector(((left - right) / 2, 0, (front - rear) / 2))
    size = (left + right, float(height - bottom), front + rear)
    return Seat(Vector((centre.x, bottom, centre.z)), heading, size, float(np.ptp(own[:, 0])))
