"""The vector h as a table, with a row for each job and a column for each slot."""

from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QRectF

from opij1di_gui.chart.ink import LEFT, Ink
from opij1di_gui.chart.short_names import shortened
from opij1di_solver.text.language import tr

# In lines of text.
_NAME = 2.2
_LONG_NAME = 5.5
_COLUMN = 1.35
_ROW = 1.35
_MARGIN = 0.4

_HEADINGS = 2
"""The title and the slots take a row each."""
_LARGEST_SCALE = 1.25
_LONGEST_SHORT_NAME = 3


class LoadRow(NamedTuple):
    """A job's row: a load for each column, or none until the job's turn. `window` is in columns."""

    name: str
    window: range
    loads: tuple[int, ...] = ()


@dataclass(frozen=True)
class LoadTable:
    """A side picture. `slots` has each column's slot, or None for a fold. The last filled row is current."""

    m: int
    slots: tuple[int | None, ...]
    rows: tuple[LoadRow, ...]

    def width_in_lines(self) -> float:
        return self._name_width + len(self.slots) * _COLUMN + 2 * _MARGIN

    def height_in_lines(self) -> float:
        return (_HEADINGS + len(self.rows)) * _ROW + 2 * _MARGIN

    def describe(self) -> str:
        return " ".join(
            tr("After {name}, h is {loads}.", name=row.name, loads=" ".join(map(str, row.loads)))
            for row in self.rows
            if row.loads
        )

    def paint(self, ink: Ink, rect: QRectF) -> None:
        ink.use_font()
        line = ink.metrics.height()
        across = min(_LARGEST_SCALE * line, rect.width() / self.width_in_lines())
        down = min(_LARGEST_SCALE * line, rect.height() / self.height_in_lines())
        factor = min(_LARGEST_SCALE, 1.2 * min(across, down) / line)
        left = rect.center().x() - (self.width_in_lines() / 2 - _MARGIN) * across

        def cell(column: int, row: int) -> QRectF:
            x = left + (self._name_width + column * _COLUMN) * across
            y = rect.top() + (_MARGIN + (_HEADINGS + row) * _ROW) * down
            return QRectF(x, y, _COLUMN * across, _ROW * down)

        def name_cell(row: int) -> QRectF:
            return QRectF(left, cell(0, row).top(), self._name_width * across, _ROW * down)

        theme = ink.theme
        title = QRectF(rect.left(), cell(0, -2).top(), rect.width(), _ROW * down)
        small = 0.85 * min(1.0, factor)
        ink.text(title, ink.fit_font(tr("h(t) after each job"), title.width(), small), theme.muted)
        ink.use_font(small)
        ink.text(name_cell(-1), "t", theme.muted, LEFT)
        for column, slot in enumerate(self.slots):
            ink.text(cell(column, -1), str(slot or "…"), theme.muted)
        rule = cell(len(self.slots), 0).topLeft()
        ink.line(left, rule.y(), rule.x(), rule.y(), ink.pen(theme.line, 1.5))

        current = sum(bool(row.loads) for row in self.rows) - 1
        ink.use_font(factor, bold=True)
        names = shortened([row.name for row in self.rows], ink.metrics, name_cell(0).width())
        for at, row in enumerate(self.rows):
            ink.use_font(factor, bold=at == current)
            ink.text(name_cell(at), names[at], theme.text if row.loads else theme.muted, LEFT)
            for column, load in enumerate(row.loads):
                if self.slots[column]:
                    self._paint_load(ink, cell(column, at), load, column in row.window)

    def _paint_load(self, ink: Ink, cell: QRectF, load: int, is_in_window: bool) -> None:
        theme = ink.theme
        inner = cell.adjusted(ink.hair, ink.hair, -ink.hair, -ink.hair)
        if is_in_window:
            ink.box(inner, theme.tint(theme.accent, 0.2))
        colour = theme.text if load else theme.muted
        if load > self.m:
            colour = theme.danger
            ink.box(inner, None, ink.pen(colour, 1.6))
        ink.text(cell, str(load), colour)

    @property
    def _name_width(self) -> float:
        is_short = all(len(row.name) <= _LONGEST_SHORT_NAME for row in self.rows)
        return _NAME if is_short else _LONG_NAME
