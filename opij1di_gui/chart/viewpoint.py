"""The scale and the place at which a real plan is seen, which outlive edits and changes of size."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QFont

from opij1di_gui.chart.geometry import Geometry, reading_cell
from opij1di_gui.chart.scene import Scene, Stage
from opij1di_solver.analysis.palette import is_crowded


class Viewpoint:
    """The least size of a cell in pixels, and the window's top left `corner` in columns and rows.

    It `is_reading` until the user chooses another scale than that at which the names can be read.
    """

    def __init__(self, scene: Scene, font: QFont) -> None:
        self._stage = scene.stage
        self.corner = QPointF(_opening_column(scene), 0)
        self.read(font)

    def read(self, font: QFont) -> None:
        """Take the scale at which the names can be read."""
        self.is_reading = True
        self._cell: QSizeF | None = reading_cell(self._stage, font)

    def survey(self) -> None:
        """Show everything. The corner is kept, to come back to."""
        self.is_reading = False
        self._cell = None

    def follow(self, stage: Stage, font: QFont) -> None:
        """Carry the scale and the place over to a stage, which may have other columns."""
        old = self._stage
        self._stage = stage
        if old is stage:
            return
        column, fraction = divmod(self.corner.x(), 1)
        slot, _ = old.axis.span(int(column))
        self.corner.setX(stage.axis.column(slot) + fraction)
        if old.by_job != stage.by_job:
            self.corner.setY(0)
        if self.is_reading and not _is_much_the_same(old, stage):
            self.read(font)

    def window(self, fitted: Geometry) -> QRectF:
        """Return the cells that are in sight. Spare room makes them larger."""
        whole = size = fitted.window.size()
        if self._cell is not None:
            across = fitted.grid.width() / self._cell.width()
            size = whole.boundedTo(QSizeF(across, fitted.grid.height() / self._cell.height()))
        left = min(self.corner.x(), whole.width() - size.width())
        top = min(self.corner.y(), whole.height() - size.height())
        return QRectF(QPointF(left, top), size)

    def move_to(self, window: QRectF, fitted: Geometry) -> None:
        """Take a window's place and, if it has been zoomed, its scale."""
        before = self.window(fitted)
        self.corner = window.topLeft()
        if not np.allclose((window.width(), window.height()), (before.width(), before.height())):
            self.is_reading = False
            self._cell = QSizeF(fitted.grid.width() / window.width(), fitted.grid.height() / window.height())


def _opening_column(scene: Scene) -> int:
    """Return the column of the first visit that is not over yet or, when all are, of the very first."""
    now = scene.stage.axis.column(scene.stage.instance.compiled.now)
    to_come = scene.columns[scene.stops > now]
    if len(to_come):
        return max(now, int(to_come.min()))
    return int(scene.columns.min()) if len(scene.columns) else 0


def _is_much_the_same(old: Stage, new: Stage) -> bool:
    """Should the scale stay? A plan of a few jobs is still being typed, and a new list has other names."""
    fewer, more = sorted(len(stage.instance.jobs) for stage in (old, new))
    same_slots = old.instance.scale.total_amount(1) == new.instance.scale.total_amount(1)
    return same_slots and old.by_job == new.by_job and is_crowded(old.instance) and more < 2 * fewer
