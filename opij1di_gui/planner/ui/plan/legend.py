"""A sample block for each kind of mark that is on the plan's chart."""

import math
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from opij1di_gui.app.kit import appearance
from opij1di_gui.chart.blocks import job_colour, paint_block
from opij1di_gui.chart.ink import LEFT, Ink
from opij1di_gui.chart.plan_marks import paint_pause
from opij1di_gui.chart.scene import Mark, Scene
from opij1di_gui.chart.trouble import Trouble
from opij1di_solver.analysis.palette import CALM
from opij1di_solver.text.language import tr
from opij1di_solver.values import Ints

_SAMPLE_JOB = 9

# In heights of a line of text.
_SAMPLE_WIDTH = 1.7
_SAMPLE_HEIGHT = 1.3
_NAME_INDENT = 2.05
_WIDTH_BESIDES_NAME = 2.9


class _Sample(NamedTuple):
    """A block with these flags or, with none, a pause."""

    trouble: int
    marks: int
    name: str


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.entries: list[_Sample] = []
        self._colour = job_colour(_SAMPLE_JOB)
        self.setAccessibleName(tr("Legend"))

    def explain(self, scene: Scene) -> None:
        """Explain a scene's Trouble and Mark flags, and no others, and its pauses if it has any."""
        trouble = _any_of(scene.trouble)
        marks = _any_of(scene.marks)
        self._colour = CALM if scene.stage.is_real else job_colour(_SAMPLE_JOB)
        kinds = (
            _Sample(Trouble.OVERLOAD, 0, tr("in overload")),
            _Sample(Trouble.LATE, Mark.OVERDUE, tr("late")),
            _Sample(Trouble.IMPOSSIBLE, 0, tr("impossible")),
            _Sample(0, Mark.PINNED, tr("pinned")),
            _Sample(0, Mark.CHANGED, tr("changed")),
            _Sample(0, Mark.START, tr("starts here")),
        )
        entries = [kind for kind in kinds if kind.trouble & trouble or kind.marks & marks]
        if scene.pauses:
            entries.append(_Sample(0, 0, tr("pause")))
        self._show(entries)

    def clear(self) -> None:
        self._show([])

    def _show(self, entries: list[_Sample]) -> None:
        self.entries = entries
        self.setAccessibleDescription(", ".join(entry.name for entry in self.entries))
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        line = metrics.height()
        besides_name = math.ceil(_WIDTH_BESIDES_NAME) * line
        width = sum(metrics.horizontalAdvance(entry.name) + besides_name for entry in self.entries)
        return QSize(width, line * 3 // 2)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        painter = QPainter(self)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        ink = Ink(painter, appearance.current(), self.font())
        line = ink.metrics.height()
        top = (self.height() - _SAMPLE_HEIGHT * line) / 2
        left = 1.0
        for entry in self.entries:
            sample = QRectF(left, top, _SAMPLE_WIDTH * line, _SAMPLE_HEIGHT * line)
            if entry.trouble or entry.marks:
                paint_block(ink, sample, self._colour, entry.trouble, entry.marks)
            else:
                paint_pause(ink, sample)
            ink.text(sample.translated(_NAME_INDENT * line, 0), entry.name, ink.theme.text, LEFT)
            left += ink.width(entry.name) + _WIDTH_BESIDES_NAME * line
        painter.end()


def _any_of(flags: Ints) -> int:
    """Return each flag that is set in any entry."""
    return int(np.bitwise_or.reduce(flags, initial=0))
