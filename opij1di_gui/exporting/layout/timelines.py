"""Long visits on paper: a column for each room, time running down, and one cell for each visit.

A cell is as tall as its visit is long, except that time is stretched where a cell would not hold its
text, and shortened where nothing happens for long. So each cell tells its times, or the margin does.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QFontMetricsF

from opij1di_gui.chart.ink import LEFT, Ink
from opij1di_gui.chart.scene import Lengths
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.exporting.layout.blocks import (
    HEADING_FILL,
    PAD,
    RULE,
    Block,
    Paragraph,
    Stack,
    TableEntry,
    TextRuler,
    frame_alarm,
    height_of,
    paint_stacks,
)
from opij1di_gui.exporting.layout.grids import even_groups
from opij1di_gui.exporting.paper import INCH, Page, points
from opij1di_solver.formats.outputs.days import span_in_day
from opij1di_solver.text.language import tr
from opij1di_solver.time.scale import TimeScale

_POINTS = 8
_MARGIN_OF_TEXT = 0.012 * INCH
_NARROWEST_COLUMN = 0.65 * INCH
_WIDE_ENOUGH_COLUMN = 1.05 * INCH
_ROOMY_COLUMN = 1.5 * INCH
_TALLEST_USUAL_VISIT = 0.6 * INCH
_TALLEST_STEP = 2.5 * INCH
_TALLEST_EMPTY_STEP = 0.6 * INCH
_LINES_FOR_A_BREAK = 3
"""Its own, and two for a closure that goes on after it."""
_BODYS_SHARE = 0.7
_ROUNDING = 0.01
_TOP_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop


class TimelineSpan(NamedTuple):
    """A cell for the slots from `first` to `last`. One with no fill is no visit, but a closure."""

    first: int
    last: int
    entry: TableEntry


@dataclass(frozen=True)
class RoomTimeline:
    """One day from slot `first` on. `columns` has the spans under each of the `headings`."""

    title: str
    subtitle: str
    headings: Sequence[str]
    columns: Sequence[Sequence[TimelineSpan]]
    scale: TimeScale
    lengths: Lengths
    first: int = 1
    banner: str = ""

    def fits_across(self, area: QSizeF, ruler: TextRuler) -> bool:
        """Is there room for all columns side by side, with all but the longest names whole?"""
        column = min(_longest_text(self, ruler) + 2 * PAD, _ROOMY_COLUMN)
        return _margin(self, ruler) + len(self.columns) * column <= area.width()

    def pages(self, area: QSizeF, ruler: TextRuler) -> Iterator[Page]:
        """Yield as many pages as it takes, down and then across."""
        margin = _margin(self, ruler)
        width = min(max(_NARROWEST_COLUMN, _longest_text(self, ruler) + 2 * PAD), _WIDE_ENOUGH_COLUMN)
        for columns in even_groups(len(self.columns), int((area.width() - margin) // width)):
            for sheet in _TimelineLayout(self, columns, area, margin, ruler).sheets():
                yield partial(_paint, sheet)


class _OpenCell(NamedTuple):
    """A cell that has its `top` on this page, and is still to be `needed` high."""

    span: TimelineSpan
    top: float
    needed: float


class _PlacedCell(NamedTuple):
    """A cell on its page. `text` is the fullest that fits."""

    rect: QRectF
    entry: TableEntry
    text: Paragraph | None


@dataclass
class _TimelinePage:
    """One page. `times` has the height and the text of each label in the margin."""

    head: list[Block]
    widths: list[float]
    cells: list[_PlacedCell] = field(default_factory=list)
    times: list[tuple[float, str]] = field(default_factory=list)
    breaks: list[tuple[QRectF, str]] = field(default_factory=list)
    bottom: float = 0


def _last_slot(timeline: RoomTimeline) -> int:
    return max((column[-1].last for column in timeline.columns if column), default=timeline.first)


def _margin(timeline: RoomTimeline, ruler: TextRuler) -> float:
    """Return the width of the column of times."""
    scale = timeline.scale
    # Dates differ in width, and the latest need not be the widest.
    edges = {span.first for column in timeline.columns for span in column} if scale.has_dates else ()
    labels = (scale.heading(), scale.shown_end_time(_last_slot(timeline)), *map(scale.shown_time, edges))
    return max(ruler.width(label, _POINTS, bold=True) for label in labels) + 3 * PAD


def _longest_text(timeline: RoomTimeline, ruler: TextRuler) -> float:
    """Return the width of the longest text. A heading may wrap between its words."""
    end = _last_slot(timeline)
    texts = [
        span_in_day(timeline.scale, max(timeline.first, end - 1), end),
        *(word for heading in timeline.headings for word in heading.split()),
        *(span.entry.text for column in timeline.columns for span in column),
    ]
    return ruler.width(max(texts, key=len), _POINTS, bold=True)


class _TimelineLayout:
    """Goes down some of the columns from edge to edge. An *edge* is a slot before which something changes."""

    def __init__(
        self, timeline: RoomTimeline, columns: range, area: QSizeF, margin: float, ruler: TextRuler
    ) -> None:
        self._ruler = ruler
        self._timeline = timeline
        self._scale = timeline.scale
        self._columns = columns
        self._area = area
        self._margin = margin
        self._width = (area.width() - margin) / len(columns)
        self._line = ruler.line_height(_POINTS) + 2 * _MARGIN_OF_TEXT
        lengths = timeline.lengths
        # A short visit gets a line for its name and, where the day is short, another for its times.
        end = _last_slot(timeline)
        height_with_times = 2 * self._line * (end - timeline.first + 1) / lengths.short
        short_visit = 2 * self._line if height_with_times <= _BODYS_SHARE * area.height() else self._line
        self._slot_height = min(short_visit / lengths.short, _TALLEST_USUAL_VISIT / lengths.usual)
        self._open: dict[int, _OpenCell] = {}
        self._sheet = self._new_sheet(continued=columns.start > 0)
        self._y = height_of(self._sheet.head)

    def sheets(self) -> Iterator[_TimelinePage]:
        beginning: dict[int, dict[int, TimelineSpan]] = defaultdict(dict)
        first = self._timeline.first
        edges = {first}
        for place, column in enumerate(self._columns):
            for span in self._timeline.columns[column]:
                beginning[span.first][place] = span
                edges.update((span.first, span.last + 1))
        end = max(edges)
        breaks = {slot: times for slot, times in self._scale.breaks().items() if first <= slot < end}
        rising = sorted(edges.union(breaks))

        for edge, next_edge in pairwise(rising):
            spans = beginning.get(edge, {})
            # A page is turned before a step, so that no cell begins at its foot with no room for its text.
            needed = max((self._height(span, self._texts(span)[0]) for span in spans.values()), default=0)
            break_height = _LINES_FOR_A_BREAK * self._line if edge in breaks else 0
            step = self._step(edge, next_edge, is_busy=bool(spans or self._open))
            foot = max(self._y + max(step, needed), self._lowest_end(next_edge)) + break_height
            if foot > self._area.height() and self._sheet.times:
                yield self._turn_page()
            if edge in breaks:
                self._add_break(breaks[edge])
            self._begin(edge, spans)
            self._y = max(self._y + step, self._lowest_end(next_edge))
            for place in self._ending(next_edge):
                self._end(place, self._open.pop(place))
        self._sheet.bottom = self._y
        yield self._sheet

    def _step(self, edge: int, next_edge: int, is_busy: bool) -> float:
        return min((next_edge - edge) * self._slot_height, _TALLEST_STEP if is_busy else _TALLEST_EMPTY_STEP)

    def _ending(self, edge: int) -> list[int]:
        return [place for place, cell in self._open.items() if cell.span.last + 1 == edge]

    def _lowest_end(self, edge: int) -> float:
        """Return how far down the cells that end at this edge must reach."""
        cells = (self._open[place] for place in self._ending(edge))
        return max((cell.top + cell.needed for cell in cells), default=0)

    def _begin(self, edge: int, spans: dict[int, TimelineSpan]) -> None:
        """Open the cells that begin here. If the margin has no room for the time, each gives its own."""
        times = self._sheet.times
        is_labelled = not times or self._y - times[-1][0] >= self._line - _ROUNDING
        if is_labelled:
            times.append((self._y, self._scale.shown_time(edge)))
        for place, span in spans.items():
            text = span.entry.text if is_labelled else self._texts(span)[0]
            self._open[place] = _OpenCell(span, self._y, self._height(span, text))

    def _end(self, place: int, cell: _OpenCell) -> None:
        rect = QRectF(self._margin + place * self._width, cell.top, self._width, self._y - cell.top)
        span = cell.span
        room = rect.height() + _ROUNDING
        text = next((text for text in self._texts(span) if self._height(span, text) <= room), None)
        self._sheet.cells.append(_PlacedCell(rect, span.entry, self._paragraph(span, text) if text else None))

    def _add_break(self, times: str) -> None:
        """Add the band of a break. Only a closure can run through a break, and that goes on below."""
        for place, cell in self._open.items():
            self._end(place, cell)
        band = QRectF(0, self._y, self._area.width(), self._line)
        self._sheet.breaks.append((band, f"{times}  {tr('break')}"))
        self._y = band.bottom()
        self._reopen()

    def _turn_page(self) -> _TimelinePage:
        full = self._sheet
        full.bottom = self._y
        for place, cell in self._open.items():
            self._end(place, cell)
        self._sheet = self._new_sheet(continued=True)
        self._y = height_of(self._sheet.head)
        self._reopen()
        return full

    def _reopen(self) -> None:
        """Begin the rest of each cell that was cut, which says again whose it is, and from when."""
        for place, cell in self._open.items():
            needed = self._height(cell.span, self._texts(cell.span)[0])
            self._open[place] = _OpenCell(cell.span, self._y, needed)

    def _new_sheet(self, continued: bool) -> _TimelinePage:
        timeline = self._timeline
        headings = [self._scale.heading(), *(timeline.headings[column] for column in self._columns)]
        widths = [self._margin, *(self._width for _ in self._columns)]
        width = self._area.width()
        head = self._ruler.page_head(timeline.title, timeline.subtitle, width, timeline.banner, continued)
        return _TimelinePage([*head, *self._ruler.heading_row(headings, widths, _POINTS)], widths)

    def _texts(self, span: TimelineSpan) -> list[str]:
        """Return a cell's text with its times, and without."""
        name = self._ruler.fitting(span.entry, _POINTS, self._width - 2 * PAD)
        return [f"{name}\n{span_in_day(self._scale, span.first, span.last)}", name]

    def _paragraph(self, span: TimelineSpan, text: str) -> Paragraph:
        return self._ruler.paragraph(text, _POINTS, self._width - 2 * PAD, span.entry.is_bold)

    def _height(self, span: TimelineSpan, text: str) -> float:
        return self._paragraph(span, text).height + 2 * _MARGIN_OF_TEXT


def _paint(sheet: _TimelinePage, ink: Ink) -> None:
    paint_stacks([Stack(sheet.head)], ink)
    rule = ink.pen(RULE, 0.7)
    top = height_of(sheet.head)
    left = 0.0
    for width in sheet.widths:
        ink.box(QRectF(left, top, width, sheet.bottom - top), None, rule, radius=0)
        left += width
    margin = sheet.widths[0]
    ink.painter.setFont(points(_POINTS))
    line = QFontMetricsF(ink.painter.font()).height()
    for y, text in sheet.times:
        if y + line <= sheet.bottom:
            ink.line(0, y, margin, y, rule)
            ink.text(QRectF(PAD, y + _MARGIN_OF_TEXT, margin - PAD, line), text, LIGHT.text, LEFT)
    for band, text in sheet.breaks:
        ink.box(band, HEADING_FILL, rule, radius=0)
        ink.text(band.adjusted(PAD, 0, 0, 0), text, LIGHT.text, LEFT)
    for rect, entry, paragraph in sheet.cells:
        ink.box(rect, LIGHT.tint(entry.fill, 0.5) if entry.fill else HEADING_FILL, rule, radius=0)
        if paragraph:
            paragraph.write(ink, rect.adjusted(PAD, _MARGIN_OF_TEXT, -PAD, 0), LIGHT.text, _TOP_LEFT)
        if entry.alarm:
            frame_alarm(ink, rect)
