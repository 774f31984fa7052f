"""What the player, the timeline and the exports need of an animation."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from enum import Enum
from itertools import groupby
from typing import NamedTuple, Protocol

import numpy as np
from PySide6.QtCore import QRectF

from opij1di_gui.chart.geometry import fitted
from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.painter import paint
from opij1di_gui.chart.scene import Scene, between
from opij1di_gui.chart.theme import Tone
from opij1di_solver import Instance
from opij1di_solver.analysis import sentences
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr, tr_later
from opij1di_solver.values import Ints

NO_VALUE = "–"
_MOST_DEADLINES_LISTED = 16
_GLANCE_MS = 800
_MS_TO_A_LETTER = 50

Values = tuple[tuple[str, str], ...]
"""The name and the value of each variable of the pseudocode."""

Figure = Callable[[Ink, QRectF], None]
"""Paints what is no scene, such as a plot, into a rectangle."""


class Phase(Enum):
    """A kind of step, with its title and its colour on the scrubber."""

    START = tr_later("Start"), "muted"
    PLACE = tr_later("Place"), "accent"
    SHIFT = tr_later("Shift left"), "warning"
    ASSIGN = tr_later("Assign machines"), "good"
    TEST = tr_later("Test"), "warning"
    FAIL = tr_later("No schedule"), "danger"
    CHOOSE = tr_later("Choose"), "warning"
    DONE = tr_later("Result"), "good"
    PROOF = tr_later("Proof"), "accent"

    def __init__(self, title: str, tone: Tone) -> None:
        self._title = title
        self.tone = tone

    def title(self) -> str:
        return tr(self._title)


class SidePicture(Protocol):
    """A picture that goes with the chart, in the player and on slides. Sizes are in lines of text."""

    def paint(self, ink: Ink, rect: QRectF) -> None:
        """Paint the picture to fit `rect`, which may be smaller than it asked for."""

    def width_in_lines(self) -> float:
        """Return the picture's width beside the chart, or 0 for a strip under the chart."""

    def height_in_lines(self) -> float:
        """Return the picture's height as a strip."""

    def describe(self) -> str:
        """Return the picture in words, for a screen reader."""


class Frame(NamedTuple):
    """One step at rest. `line` is the line of pseudocode, and `values` its variables.

    On a slide, a `figure` is painted in place of the scene.
    """

    scene: Scene
    phase: Phase
    caption: str
    line: int | None = None
    values: Values = ()
    formula: str = ""
    side: SidePicture | None = None
    figure: Figure | None = None


class Story(ABC):
    """An animation of steps 0 to `last`. A step's frame depends only on the instance and the step.

    Job number j is row `rows[j]` of the instance, and `job_steps[j]` is where it has its turn. `phases` are
    where each run of a phase begins. Slides are headed by the `title`, and go on with the `sequel`.
    `code` has the lines of pseudocode.
    """

    title = ""
    sequel: "Story | None" = None
    last: int
    job_steps: list[int]
    phases: list[tuple[int, Phase]]

    def __init__(self, instance: Instance, rows: Ints, code: list[str]) -> None:
        self.instance = instance
        self.rows = rows
        self.code = code

    def name(self, job: int) -> str:
        return phrases.short(self.instance.jobs.names[self.rows[job]])

    @property
    def parts(self) -> "list[Story]":
        """The story and its sequels."""
        return [self, *(self.sequel.parts if self.sequel else [])]

    def numbers(self) -> str:
        """Return "m = 3, d = (3, 4, 4)", or the instance's size where that would not be read."""
        instance = self.instance
        if instance.features or not 0 < len(instance.jobs) <= _MOST_DEADLINES_LISTED:
            return sentences.size(instance)
        deadlines = (NO_VALUE if due == NO_DEADLINE else str(due) for due in instance.deadlines.tolist())
        return f"m = {len(instance.machines)}, d = ({', '.join(deadlines)})"

    @abstractmethod
    def frame(self, step: int) -> Frame: ...


class FrameList(Story):
    """A story whose frames are all made beforehand, such as a proof's or a student's questions."""

    def __init__(self, instance: Instance, frames: Sequence[Frame], code: Sequence[str] = ()) -> None:
        super().__init__(instance, np.zeros(0, np.int64), list(code))
        self._frames = frames
        self.last = len(frames) - 1
        self.job_steps = []
        steps = enumerate(frame.phase for frame in frames)
        self.phases = [next(run) for _, run in groupby(steps, key=lambda step: step[1])]

    def frame(self, step: int) -> Frame:
        return self._frames[step]


def paint_chart(ink: Ink, rect: QRectF, scene: Scene, figure: Figure | None = None) -> None:
    """Paint the whole of a scene, or the figure that takes its place."""
    ink.use_font()
    if figure:
        figure(ink, rect)
    else:
        paint(ink.painter, scene, fitted(scene.stage, rect, ink.font), ink.theme, ink.font)


def indent_of(line: str) -> int:
    """Return the indent of a line of pseudocode, in spaces."""
    return len(line) - len(line.lstrip())


def reading_time(frame: Frame) -> int:
    """Return the milliseconds for which a frame should rest where nobody can pause it."""
    return _GLANCE_MS + _MS_TO_A_LETTER * len(frame.caption)


def gliding(origin: Frame, target: Frame, forward: bool, progress: float) -> Scene:
    """Return the picture on the way from one frame to another. Going back is going forward in reverse."""
    before, after = (origin.scene, target.scene) if forward else (target.scene, origin.scene)
    if progress >= 1 or not grows_from(after, before):
        return target.scene
    return between(before, after, progress if forward else 1 - progress)


def grows_from(after: Scene, before: Scene) -> bool:
    """Can blocks glide from `before` to `after`? They can if none is taken away. Other steps are cuts."""
    return after.stage is before.stage and np.array_equal(after.jobs[: len(before.jobs)], before.jobs)
