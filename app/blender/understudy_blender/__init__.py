"""A side panel that turns a sentence into an action on an armature, by running the installed program."""

import bpy

from . import operators, panel, settings

bl_info = {
    "name": "Understudy",
    "description": "Turn a sentence into a physically simulated action on your rig",
    "version": (0, 1, 0),
    "blender": (4, 2, 0),
    "location": "3D Viewport > Sidebar > Understudy",
    "category": "Animation",
}

CLASSES = (*settings.CLASSES, *operators.CLASSES, *panel.CLASSES)


def register() -> None:
    for each in CLASSES:
        bpy.utils.register_class(each)
    bpy.types.Scene.understudy = bpy.props.PointerProperty(type=settings.UnderstudySettings)


def unregister() -> None:
    operators.UNDERSTUDY_OT_perform.stop()
    del bpy.types.Scene.understudy
    for each in reversed(CLASSES):
        bpy.utils.unregister_class(each)
