"""From a drill's pictures to the chart's scenes, and to slides."""

from dataclasses import replace

import numpy as np

from opij1di_gui.chart.scene import Scene, Stage
from opij1di_gui.teaching.practice.attempt import Attempt
from opij1di_gui.teaching.practice.drill_sessions import right_answer_text
from opij1di_gui.teaching.practice.questions import Picture
from opij1di_gui.teaching.scenes import scene_of, stage_for
from opij1di_gui.teaching.story import Frame, FrameList, Phase
from opij1di_solver import Instance
from opij1di_solver.analysis.axis import SlotAxis
from opij1di_solver.text.language import tr
from opij1di_solver.tracing.left_shift import dated_rows, left_shift_deadlines
from opij1di_solver.values import Ints

_PHASES = {
    Phase.PLACE: ("next-job", "staircase"),
    Phase.SHIFT: ("overflow", "shift"),
    Phase.ASSIGN: ("twice", "missing-place", "swap", "chain"),
    Phase.FAIL: ("proof-slot", "proof-work"),
    Phase.CHOOSE: ("makespan", "job-x", "first-machine", "set", "start"),
}
"""The kinds of question under each heading of a slide. All others are tests."""


class DrillScenes:
    """Makes a drill's scenes. The axis grows with what was shown, so its length gives no answer away."""

    def __init__(self, instance: Instance, colours: Ints | None = None) -> None:
        self._instance = instance
        self._colours = colours
        self._due = None
        if instance.features:
            # As long as all the visits in a row, so that its end does not tell C.
            self._runs = {(1, int(instance.compiled.work.sum()))}
        else:
            m = len(instance.machines)
            self._due = left_shift_deadlines(instance)
            deadlines = self._due[dated_rows(self._due)]
            # Each staircase, and the slot before it.
            self._runs = {(1, m), *((max(1, due - m), due) for due in deadlines.tolist())}
        self._stage = self._staged()

    def scene(self, picture: Picture) -> Scene:
        self._make_room(picture)
        stage = self._stage
        scene = scene_of(stage, picture.blocks, picture.active, picture.has_machines)
        return replace(
            scene,
            # The load has a bar for each slot, even under long visits.
            loads=scene.loads_at(np.arange(len(stage.axis))),
            load_columns=None,
            shades=tuple(stage.shade(*tint) for tint in picture.tints),
            lines=tuple(picture.lines),
            focus=stage.columns_of(picture.focus, picture.focus) if picture.focus else None,
        )

    def story(self, attempt: Attempt) -> FrameList:
        """Return a frame for each past question, with its answer, and one for where the attempt stands."""
        frames = []
        for step in attempt.steps:
            question = step.question
            phase = next((phase for phase, kinds in _PHASES.items() if question.kind in kinds), Phase.TEST)
            caption = f"{question.prompt} {right_answer_text(step)}"
            frames.append(Frame(self.scene(question.picture), phase, caption))
        if attempt.question:
            phase = frames[-1].phase if frames else Phase.START
            frames.append(Frame(self.scene(attempt.picture), phase, attempt.question.prompt))
        else:
            frames.append(Frame(self.scene(attempt.picture), Phase.DONE, ""))
        story = FrameList(self._instance, frames)
        story.title = tr("Practice")
        return story

    def _make_room(self, picture: Picture) -> None:
        """Unfold the slots in which the picture has blocks."""
        axis = self._stage.axis
        slots = {block.slot for block in picture.blocks}
        if folded := {slot for slot in slots if axis.slot(axis.column(slot)) != slot}:
            self._runs |= {(slot, slot) for slot in folded}
            self._stage = self._staged()

    def _staged(self) -> Stage:
        firsts, lasts = np.array(sorted(self._runs)).T
        return stage_for(self._instance, SlotAxis.over(firsts, lasts), self._colours, self._due)
