"""From a drill's pictures to the chart's scenes, and to slides."""

import numpy as np

from opij1di_gui.chart.scene import Lengths, Mark, Scene, Shade, Stage
from opij1di_gui.teaching.practice.attempt import Attempt
from opij1di_gui.teaching.practice.questions import Picture
from opij1di_gui.teaching.practice.sittings import told
from opij1di_gui.teaching.story import Frame, Phase, Recital
from opij1di_solver import Instance
from opij1di_solver.model.compiled.features import Feature
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.values import Ints
from opij1di_solver.text.language import tr
from opij1di_solver.tracing import job_queue
from opij1di_solver.views.axis import SlotAxis

_PHASES = {
    Phase.PLACE: ("next-job", "staircase"),
    Phase.SHIFT: ("overflow", "shift"),
    Phase.ASSIGN: ("twice", "missing-place", "swap", "chain"),
    Phase.FAIL: ("proof-slot", "proof-work"),
    Phase.CHOOSE: ("makespan", "job-x", "first-machine", "set", "start"),
}
"""The kinds of question under each heading of a slide. All others are tests."""


class Easel:
    """The axis grows with what the pictures have shown, so that its length gives no answer away."""

    def __init__(self, instance: Instance, colours: Ints | None = None) -> None:
        self._instance = instance
        self._colours = np.arange(len(instance.jobs)) if colours is None else colours
        self._m = len(instance.machines)
        self._deadlines = np.full(len(instance.jobs), NO_DEADLINE)
        self._is_a_board = not instance.features
        if self._is_a_board:
            rows, deadlines = job_queue(instance)
            self._deadlines[rows] = deadlines
            # Each staircase, and the slot before it.
            self._runs = {(1, self._m), *((max(1, due - self._m), due) for due in deadlines.tolist())}
        else:
            # As long as all the visits in a row, so that its end does not tell C.
            self._runs = {(1, int(instance.day.work.sum()))}
        self._stage = self._staged()

    def scene(self, picture: Picture) -> Scene:
        self._make_room(picture)
        stage = self._stage
        axis = stage.axis
        jobs, slots, rows, lengths = np.array(picture.blocks, np.int64).reshape(-1, 4).T
        columns = axis.columns(slots)
        loads = np.zeros(len(axis), np.int64)
        for column, length in zip(columns, lengths, strict=True):
            loads[column : column + length] += 1
        if self._is_a_board:  # The overflow row is a board's last, and a chart's first.
            rows = (rows + 1) % (self._m + 1)
        focus = picture.focus and axis.column(picture.focus)
        return Scene(
            stage,
            jobs=jobs,
            labels=jobs,
            columns=columns.astype(float),
            rows=rows.astype(float),
            marks=_marks(picture),
            trouble=np.zeros(len(self._instance.jobs), np.int64),
            loads=loads,
            widths=lengths if stage.has_lengths else None,
            shades=tuple(
                Shade(axis.column(span.first), axis.column(span.last) + 1, span.tone, span.label)
                for span in picture.spans
            ),
            lines=tuple(picture.lines),
            focus=None if focus is None else (focus, focus + 1),
            assigned=picture.has_machines,
        )

    def recital(self, attempt: Attempt) -> Recital:
        """A frame for each question that is over, with its answer, and one for where the attempt stands."""
        frames = []
        for step in attempt.steps:
            question = step.question
            phase = next((phase for phase, kinds in _PHASES.items() if question.kind in kinds), Phase.TEST)
            frames.append(Frame(self.scene(question.picture), phase, f"{question.prompt} {told(step)}"))
        if attempt.question:
            phase = frames[-1].phase if frames else Phase.START
            frames.append(Frame(self.scene(attempt.picture), phase, attempt.question.prompt))
        else:
            frames.append(Frame(self.scene(attempt.picture), Phase.DONE, ""))
        recital = Recital(self._instance, frames)
        recital.title = tr("Practice")
        return recital

    def _make_room(self, picture: Picture) -> None:
        axis = self._stage.axis
        slots = {block.slot for block in picture.blocks}
        if folded := {slot for slot in slots if axis.slot(axis.column(slot)) != slot}:
            self._runs |= {(slot, slot) for slot in folded}
            self._stage = self._staged()

    def _staged(self) -> Stage:
        instance = self._instance
        firsts, lasts = np.array(sorted(self._runs)).T
        work = instance.day.work
        return Stage(
            instance,
            SlotAxis.over(firsts, lasts),
            self._colours,
            self._deadlines,
            overflow_row=self._is_a_board,
            lengths=Lengths.of(work[work > 0]) if Feature.LENGTH in instance.features else Lengths(),
        )


def _marks(picture: Picture) -> Ints:
    active = set(picture.active)
    marks = [Mark.ACTIVE.value if (block.job, block.slot) in active else 0 for block in picture.blocks]
    return np.array(marks, np.int64)
