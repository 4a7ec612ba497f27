"""What the panel edits. All but the program's path is saved with the scene."""

# Blender declares a property by a call in the place of its annotation.
# mypy: disable-error-code="valid-type"

import bpy
from bpy.props import (
    BoolProperty,
    CollectionProperty,
    EnumProperty,
    FloatProperty,
    IntProperty,
    PointerProperty,
    StringProperty,
)

KINDS = (
    ("AUTO", "Auto", "Judged by its shape, its name and its rigid body"),
    ("SEAT", "Seat", "A chair or a sofa, which is sat on from its front"),
    ("MESH", "Fixed", "Stays where it is, and collides by its faces: a table, a bed, stairs, a wall"),
    ("BOX", "Box", "Is carried in both hands, thrown or pushed"),
    ("BALL", "Ball", "Rolls, and is kicked or thrown"),
    ("BAG", "Bag", "Stands or hangs, and is struck"),
    ("ITEM", "Item", "Is held in one hand"),
    ("DOOR", "Door", "Swings about the edge that is nearer to its origin"),
)


def _is_armature(_settings: bpy.types.PropertyGroup, candidate: bpy.types.Object) -> bool:
    return candidate.type == "ARMATURE"


class UnderstudyProp(bpy.types.PropertyGroup):
    object: PointerProperty(name="Object", type=bpy.types.Object)
    kind: EnumProperty(name="Kind", items=KINDS)


class UnderstudyNotice(bpy.types.PropertyGroup):
    text: StringProperty()


class UnderstudySettings(bpy.types.PropertyGroup):
    rig: PointerProperty(name="Armature", type=bpy.types.Object, poll=_is_armature)
    sentence: StringProperty(name="Sentence", description="What to do. It may name the props, and the cursor")
    props: CollectionProperty(type=UnderstudyProp)
    start: IntProperty(name="Start Frame", default=1)
    seconds: FloatProperty(name="Seconds", description="Of an action with no goal", default=6, min=0.1, max=3600)
    seed: IntProperty(name="Seed", description="Another seed gives another performance", min=0)
    physics: BoolProperty(name="Physics", description="Simulate the body and the props", default=True)
    bone_map: StringProperty(name="Bone Map", description="A JSON file of corrections", subtype="FILE_PATH")
    notices: CollectionProperty(type=UnderstudyNotice)


class UnderstudyPreferences(bpy.types.AddonPreferences):
    bl_idname = __package__

    program: StringProperty(name="Program", description="If empty, understudy on the PATH", subtype="FILE_PATH")

    def draw(self, _context: bpy.types.Context) -> None:
        self.layout.prop(self, "program")


CLASSES = (UnderstudyProp, UnderstudyNotice, UnderstudySettings, UnderstudyPreferences)
