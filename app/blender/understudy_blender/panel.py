"""The side panel."""

import textwrap

import bpy

from . import keys
from .operators import UNDERSTUDY_OT_perform

LETTER_WIDTH = 7  # Pixels at a scale of 1. Labels do not wrap by themselves.
MARGINS = 70


class SidePanel:
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Understudy"


class UNDERSTUDY_PT_perform(SidePanel, bpy.types.Panel):
    bl_label = "Understudy"

    def draw(self, context: bpy.types.Context) -> None:
        layout, settings = self.layout, context.scene.understudy
        layout.prop(settings, "rig", text="")
        layout.prop(settings, "sentence", text="", placeholder="sit on the chair")
        if UNDERSTUDY_OT_perform.job:
            layout.operator("understudy.stop", text="Performing... Stop", icon="CANCEL")
        else:
            layout.operator("understudy.perform", icon="PLAY")
        letters = (context.region.width / context.preferences.system.ui_scale - MARGINS) / LETTER_WIDTH
        for notice in settings.notices:
            column = layout.box().column(align=True)
            for number, line in enumerate(textwrap.wrap(notice.text, max(int(letters), 10))):
                column.label(text=line, icon="BLANK1" if number else "INFO", translate=False)
        if settings.rig and keys.MUTED in settings.rig:
            layout.operator("understudy.restore_constraints", icon="CONSTRAINT_BONE")


class UNDERSTUDY_PT_props(SidePanel, bpy.types.Panel):
    bl_label = "Props"
    bl_parent_id = "UNDERSTUDY_PT_perform"

    def draw(self, context: bpy.types.Context) -> None:
        for index, prop in enumerate(context.scene.understudy.props):
            halves = self.layout.split(factor=0.5)
            halves.label(text=prop.object.name if prop.object else "", translate=False)
            row = halves.row(align=True)
            row.prop(prop, "kind", text="")
            row.operator("understudy.remove_prop", text="", icon="X").index = index
        self.layout.operator("understudy.add_props", icon="ADD")


class UNDERSTUDY_PT_options(SidePanel, bpy.types.Panel):
    bl_label = "Options"
    bl_parent_id = "UNDERSTUDY_PT_perform"
    bl_options = {"DEFAULT_CLOSED"}

    def draw(self, context: bpy.types.Context) -> None:
        for name in ("start", "seconds", "seed", "physics", "bone_map"):
            self.layout.prop(context.scene.understudy, name)


CLASSES = (UNDERSTUDY_PT_perform, UNDERSTUDY_PT_props, UNDERSTUDY_PT_options)
