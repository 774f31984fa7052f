"""The jobs in a row, with their numbers under them: a side picture."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from PySide6.QtCore import QRectF

from opij1di_gui.chart.blocks import job_colour
from opij1di_gui.chart.ink import RIGHT, Ink
from opij1di_gui.chart.scene import Stage
from opij1di_gui.chart.theme import Tone
from opij1di_solver.analysis.palette import TEXT_ON_JOB
from opij1di_solver.text import phrases

# In lines of text.
_ROW = 1.2
_WIDEST_COLUMN = 4.5
_NARROWEST_NAMED_COLUMN = 1.1
_MARGIN = 0.6
_SMALLEST_TYPE = 0.6


class Bracket(NamedTuple):
    """A labelled line under the strip. Neighbours that have the same bracket share one."""

    label: str
    tone: Tone


class StripColumn(NamedTuple):
    """One job of a strip: its row of the instance, and a number for each of the strip's headings."""

    job: int
    numbers: tuple[int, ...]
    bracket: Bracket | None = None
    is_active: bool = False
    is_faded: bool = False


@dataclass(frozen=True)
class JobStrip:
    stage: Stage
    headings: tuple[str, ...]
    columns: Sequence[StripColumn]

    def width_in_lines(self) -> float:
        return 0

    def height_in_lines(self) -> float:
        return _ROW * self._rows

    def describe(self) -> str:
        texts = []
        for column in self.columns:
            label = column.bracket.label if column.bracket else ""
            texts.append(" ".join([self._name(column), *map(str, column.numbers), label]).strip())
        return "; ".join(texts)

    def paint(self, ink: Ink, rect: QRectF) -> None:
        if not self.columns:
            return
        ink.use_font()
        unit = ink.metrics.height()
        lead = max(map(ink.width, self.headings)) + 2 * _MARGIN * unit
        width = min(_WIDEST_COLUMN * unit, (rect.width() - lead - _MARGIN * unit) / len(self.columns))
        height = rect.height() / self._rows
        left = rect.left() + lead + (rect.width() - lead - width * len(self.columns)) / 2
        first = QRectF(left, rect.top(), width, height)

        # Many jobs leave room for their colours and brackets only.
        longest = max((str(number) for each in self.columns for number in each.numbers), key=len)
        size = min(1.0, height / unit, 0.85 * width / ink.width(longest))
        has_text = size >= _SMALLEST_TYPE and width >= _NARROWEST_NAMED_COLUMN * unit
        for place, column in enumerate(self.columns):
            self._paint_column(ink, first.translated(place * width, 0), column, size if has_text else None)
        if has_text:
            ink.use_font(size)
            for row, heading in enumerate(self.headings, 1):
                cell = QRectF(left - lead, rect.top() + row * height, lead - _MARGIN * unit, height)
                ink.text(cell, heading, ink.theme.muted, RIGHT)
        self._paint_brackets(ink, first.translated(0, (self._rows - 1 if has_text else 1) * height))

    @property
    def _rows(self) -> int:
        """The number of rows: one of names, one for each heading, and one of brackets."""
        return len(self.headings) + 2

    def _name(self, column: StripColumn) -> str:
        return phrases.short(self.stage.instance.jobs.names[column.job])

    def _paint_column(self, ink: Ink, cell: QRectF, column: StripColumn, type_size: float | None) -> None:
        theme = ink.theme
        gap = min(2 * ink.hair, cell.width() / 8)
        chip = cell.adjusted(gap, ink.hair, -gap, -ink.hair)
        colour = job_colour(self.stage.colours[column.job])
        ring = ink.pen(theme.text, 2) if column.is_active else None
        ink.box(chip, theme.tint(colour, 0.3) if column.is_faded else colour, ring)
        if type_size is None:
            return
        ink.use_font(type_size, bold=True)
        name = ink.elided(self._name(column), chip.width())
        ink.text(chip, name, theme.muted if column.is_faded else TEXT_ON_JOB)
        ink.use_font(type_size, bold=column.is_active)
        for row, number in enumerate(column.numbers, 1):
            below = cell.translated(0, row * cell.height())
            ink.text(below, str(number), theme.muted if column.is_faded else theme.text)

    def _paint_brackets(self, ink: Ink, first: QRectF) -> None:
        ink.use_font(0.9, bold=True)
        left = first.left()
        for bracket, members in groupby(self.columns, key=lambda column: column.bracket):
            span = QRectF(left, first.top(), len(list(members)) * first.width(), first.height())
            left = span.right()
            if bracket:
                colour = ink.theme.of_tone(bracket.tone)
                y = span.top() + ink.hair
                inset = min(2 * ink.hair, span.width() / 4)
                ink.line(span.left() + inset, y, span.right() - inset, y, ink.pen(colour, 2))
                ink.text(span.translated(0, 2 * ink.hair), ink.elided(bracket.label, span.width()), colour)
