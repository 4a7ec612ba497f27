"""The panel's buttons."""

# mypy: disable-error-code="valid-type"

from collections.abc import Iterable

import bpy

from . import keys
from .job import Job
from .program import Refusal

POLL_SECONDS = 0.1


def _show(operator: bpy.types.Operator, scene: bpy.types.Scene, notices: Iterable[str], level: str) -> None:
    scene.understudy.notices.clear()
    for notice in notices:
        scene.understudy.notices.add().text = notice
        operator.report({level}, notice)


def _redraw(context: bpy.types.Context) -> None:
    for window in context.window_manager.windows:
        for area in window.screen.areas:
            area.tag_redraw()


class UNDERSTUDY_OT_perform(bpy.types.Operator):
    """Give the armature a new action that does what the sentence says"""

    bl_idname = "understudy.perform"
    bl_label = "Perform"
    bl_options = {"UNDO"}

    job = None  # The one that runs beside the user's work.

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        cls.poll_message_set("Needs Object Mode or Pose Mode, and no performance under way")
        return context.mode in {"OBJECT", "POSE"} and not UNDERSTUDY_OT_perform.job

    @staticmethod
    def stop() -> None:
        if UNDERSTUDY_OT_perform.job:
            UNDERSTUDY_OT_perform.job.close()
        UNDERSTUDY_OT_perform.job = None

    def execute(self, context: bpy.types.Context) -> set[str]:
        """For scripts, which want the action when the call returns."""
        try:
            job = Job(context)
            try:
                job.wait()
                return self._finish(context, job)
            finally:
                job.close()
        except Refusal as refusal:
            return self._refuse(context, refusal)

    def invoke(self, context: bpy.types.Context, _event: bpy.types.Event) -> set[str]:
        try:
            self._own = UNDERSTUDY_OT_perform.job = Job(context)
        except Refusal as refusal:
            return self._refuse(context, refusal)
        self._timer = context.window_manager.event_timer_add(POLL_SECONDS, window=context.window)
        context.window_manager.modal_handler_add(self)
        _redraw(context)
        return {"RUNNING_MODAL"}

    def modal(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        result = {"CANCELLED"}
        try:
            if self._own is UNDERSTUDY_OT_perform.job:
                # An undo step that is made in an edit mode would hold that mode's data alone.
                if event.type == "TIMER" and self._own.advance() and context.mode in {"OBJECT", "POSE"}:
                    result = self._finish(context, self._own)
                else:
                    result = {"PASS_THROUGH"}
        except Refusal as refusal:
            self._refuse(context, refusal)
        finally:
            if result != {"PASS_THROUGH"}:
                self.cancel(context)
        return result

    def cancel(self, context: bpy.types.Context) -> None:
        context.window_manager.event_timer_remove(self._timer)
        if self._own is UNDERSTUDY_OT_perform.job:
            self.stop()
        _redraw(context)

    def _finish(self, context: bpy.types.Context, job: Job) -> set[str]:
        _show(self, context.scene, job.apply(), "WARNING")
        return {"FINISHED"}

    def _refuse(self, context: bpy.types.Context, refusal: Refusal) -> set[str]:
        _show(self, context.scene, [str(refusal)], "ERROR")
        return {"CANCELLED"}


class UNDERSTUDY_OT_stop(bpy.types.Operator):
    """Stop the performance, and change nothing"""

    bl_idname = "understudy.stop"
    bl_label = "Stop"

    def execute(self, _context: bpy.types.Context) -> set[str]:
        UNDERSTUDY_OT_perform.stop()
        return {"FINISHED"}


class UNDERSTUDY_OT_add_props(bpy.types.Operator):
    """Make the selected objects props, each with its children"""

    bl_idname = "understudy.add_props"
    bl_label = "Add Selected"
    bl_options = {"UNDO"}

    def execute(self, context: bpy.types.Context) -> set[str]:
        props = context.scene.understudy.props
        known = {prop.object for prop in props}
        selected = context.selected_objects
        for candidate in selected:
            if candidate.type == "ARMATURE" or candidate.find_armature():
                self.report({"WARNING"}, f'"{candidate.name}" is part of a character, and was left out')
            elif candidate not in known and candidate.parent not in selected:
                props.add().object = candidate
        return {"FINISHED"}


class UNDERSTUDY_OT_remove_prop(bpy.types.Operator):
    """Take this object off the list of props"""

    bl_idname = "understudy.remove_prop"
    bl_label = "Remove Prop"
    bl_options = {"UNDO", "INTERNAL"}

    index: bpy.props.IntProperty(min=0)

    def execute(self, context: bpy.types.Context) -> set[str]:
        context.scene.understudy.props.remove(self.index)
        return {"FINISHED"}


class UNDERSTUDY_OT_restore_constraints(bpy.types.Operator):
    """Switch on the constraints that a performance switched off, so that the rig's controls work again"""

    bl_idname = "understudy.restore_constraints"
    bl_label = "Restore Constraints"
    bl_options = {"UNDO"}

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        rig = context.scene.understudy.rig
        return rig is not None and keys.MUTED in rig

    def execute(self, context: bpy.types.Context) -> set[str]:
        keys.restore_constraints(context.scene.understudy.rig)
        return {"FINISHED"}


CLASSES = (
    UNDERSTUDY_OT_perform,
    UNDERSTUDY_OT_stop,
    UNDERSTUDY_OT_add_props,
    UNDERSTUDY_OT_remove_prop,
    UNDERSTUDY_OT_restore_constraints,
)
