"""The chosen objects of a scene as the program's props."""

import math
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from mathutils import Matrix, Vector, geometry

from . import glb
from .program import Refusal
from .seats import find_seat
from .skeleton import moved

THINNEST = 0.001  # Metres; the least size of a prop.
FLUSH = 0.02  # Metres; what rises no higher is the floor.
WIDEST_CHAIR = 0.7  # Metres, with its arms.
LARGEST_ITEM = 0.28  # Metres.
LARGEST_LOOSE = 2.5
# Nothing in a shape says that it may be moved, so a name must, or a rigid body, or the user.
LOOSE_KINDS = {"box": "BOX", "crate": "BOX", "parcel": "BOX", "ball": "BALL", "bag": "BAG", "door": "DOOR"}


@dataclass
class Thing:
    """A copy of an object with its children, in the world. One with no faces only marks a place."""

    name: str
    world: Matrix
    kind: str = "AUTO"
    mass: float | None = None
    """Kilograms, if it is an active rigid body."""
    corners: list[np.ndarray] = field(default_factory=list)
    """For each part, triangles x 3 x 3."""


def things_of(context: bpy.types.Context) -> list[Thing]:
    settings = context.scene.understudy
    things = {}
    for prop in settings.props:
        if (chosen := prop.object) and chosen.name in context.scene.objects:
            body = chosen.rigid_body
            mass = body.mass if body and body.type == "ACTIVE" else None
            things[chosen] = Thing(chosen.name, chosen.matrix_world.copy(), prop.kind, mass)
    for instance in context.evaluated_depsgraph_get().object_instances:
        owner = (instance.parent if instance.is_instance else instance.object).original
        while owner and owner not in things:
            owner = owner.parent
        if owner and instance.object.type == "MESH" and len(corners := _corners(instance.object.data)):
            things[owner].corners.append(moved(instance.matrix_world, corners))
    for chosen, thing in things.items():
        if chosen.type == "MESH" and not thing.corners:
            raise Refusal(f'The prop "{thing.name}" is disabled in the viewport, or has no faces')
    found = list(things.values())
    if re.search(r"\bcursor\b", settings.sentence, re.IGNORECASE) and "cursor" not in (t.name.lower() for t in found):
        found.append(Thing("3D cursor", context.scene.cursor.matrix.copy()))
    return found


def _corners(mesh: bpy.types.Mesh) -> np.ndarray:
    points = np.empty(3 * len(mesh.vertices), np.float32)
    mesh.vertices.foreach_get("co", points)
    triangles = np.empty(3 * len(mesh.loop_triangles), np.int32)
    mesh.loop_triangles.foreach_get("vertices", triangles)
    return points.reshape(-1, 3)[triangles.reshape(-1, 3)]


def prop_of(thing: Thing, stage: Matrix, file: Path) -> dict[str, Any] | None:
    """An entry of a scene file, or None for the floor, which the stage has. It may write its model to `file`."""
    origin = stage @ thing.world.translation
    if not thing.corners:
        origin.y = max(origin.y, 0)
        return {"name": thing.name, "type": "block", "position": list(origin), "size": [THINNEST] * 3}
    points = moved(stage, np.concatenate(thing.corners).reshape(-1, 3))
    if points[:, 1].max() < FLUSH and np.ptp(points, axis=0).max() > LARGEST_LOOSE:
        return None
    triangles = np.arange(len(points)).reshape(-1, 3)
    heading = _heading_of_outline(points)
    own = moved(Matrix.Rotation(-heading, 4, "Y"), points)
    low, high = own.min(axis=0), own.max(axis=0)
    size = np.maximum(high - low, THINNEST)
    underside = Vector(((low[0] + high[0]) / 2, low[1], (low[2] + high[2]) / 2))
    position = Matrix.Rotation(heading, 4, "Y") @ underside
    kind = _kind_of(thing, size) if thing.kind == "AUTO" else thing.kind
    prop: dict[str, Any] = {"name": thing.name, "type": kind.lower()}

    if kind in ("AUTO", "SEAT") and (seat := find_seat(points, triangles, heading)):
        prop["type"] = "chair" if seat.outer_width <= WIDEST_CHAIR else "sofa"
        position, heading, size = seat.position, seat.heading, np.array(seat.size)
    elif kind in ("AUTO", "SEAT", "MESH"):  # A seat with no back is sat on from any side, as any model is.
        prop |= {"type": "mesh", "file": file.name}
        _write_model(file, own, triangles)
    elif kind == "DOOR":
        front = (stage @ thing.world).to_3x3() @ Vector((0, -1, 0))
        if (Matrix.Rotation(-heading, 3, "Y") @ front).z < 0:
            heading += math.pi
        prop["hinge"] = "left" if (Matrix.Rotation(-heading, 3, "Y") @ (origin - position)).x > 0 else "right"
    else:
        position.y = max(position.y, 0)
        if thing.mass is not None:
            prop["mass"] = thing.mass
        if kind == "BALL":
            size[:] = size[1]
        elif kind == "BAG" and position.y > 10 * FLUSH:  # A hanging bag's size is measured from the floor.
            prop["hanging"] = True
            size[1], position.y = size[1] + position.y, 0
    return prop | {"position": list(position), "heading": math.degrees(heading), "size": size.tolist()}


def _kind_of(thing: Thing, size: np.ndarray) -> str:
    """Leaves "AUTO" for what stays where it is."""
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", thing.name)
    named = [LOOSE_KINDS[word] for word in map(str.lower, words) if word in LOOSE_KINDS and word == words[-1].lower()]
    if named and size.max() < LARGEST_LOOSE:
        return named[0]
    if size.max() < LARGEST_ITEM and np.median(size) < LARGEST_ITEM * 2 / 3:
        return "ITEM"
    return "AUTO" if thing.mass is None else "BOX"


def _heading_of_outline(points: np.ndarray) -> float:
    """Turns +X along the longer side of the least rectangle around the points, as seen from above."""
    outline = np.unique(points[:, 0].round(4) + 1j * points[:, 2].round(4))
    heading = geometry.box_fit_2d(np.column_stack([outline.real, outline.imag]).tolist())
    turned = outline * np.exp(1j * heading)
    return heading if np.ptp(turned.real) >= np.ptp(turned.imag) else heading + math.pi / 2


def _write_model(path: Path, points: np.ndarray, triangles: np.ndarray) -> None:
    file = glb.Writer()
    attributes = {"POSITION": file.add(points, "float32", "VEC3")}
    file.document["meshes"] = [
        {"primitives": [{"attributes": attributes, "indices": file.add(triangles, "uint32", "SCALAR")}]}
    ]
    file.write(path, [{"mesh": 0}])
