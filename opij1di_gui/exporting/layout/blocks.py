"""Paragraphs and rows, measured and stacked. Text wraps: nothing is clipped.

A block holds no Qt object, so one thread may measure it and another paint it.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF

from opij1di_gui.chart.ink import LEFT, Ink
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.exporting.paper import INCH, points, wrapped
from opij1di_solver.analysis.timetable import Visit
from opij1di_solver.text.language import tr
from opij1di_solver.text.printable import printable

PAD = 0.05 * INCH
RULE = "#8A93A0"
HEADING_FILL = "#E9ECF1"
BANNER_POINTS = 12
_CHANGED_FILL = "#FFF3BF"
_LONGEST_TEXT = 300
_MOST_LINE_BREAKS = 5
_ROW_TO_LINE = 1.3
_TITLE_POINTS = 16
_SUBTITLE_POINTS = 10
_ON_ONE_LINE = int(Qt.TextFlag.TextDontClip)


class TableEntry(NamedTuple):
    """A cell. `shorter` are texts that may stand for it where it would wrap, the best first.

    An `alarm` is bold and framed, and `changed` is bold and shaded, so both show in black and white too.
    A row's time says what it is `about`, so that the window can act on it.
    """

    text: str
    fill: str | None = None
    alarm: bool = False
    changed: bool = False
    muted: bool = False
    shorter: Sequence[str] = ()
    about: Visit | range | None = None

    @property
    def is_bold(self) -> bool:
        return self.alarm or self.changed


class Paragraph(NamedTuple):
    """A text that has been measured. `size` is in points, and `flags` say how it wraps."""

    text: str
    size: float
    bold: bool
    flags: int
    width: float
    height: float

    def paint(self, ink: Ink, origin: QPointF) -> None:
        self.write(ink, QRectF(origin.x(), origin.y(), self.width, self.height), LIGHT.text)

    def write(self, ink: Ink, rect: QRectF, colour: str, align: Qt.AlignmentFlag = LEFT) -> None:
        ink.painter.setFont(points(self.size, self.bold))
        ink.painter.setPen(QColor(colour))
        ink.painter.drawText(rect, self.flags | int(align), self.text)


class TableRow(NamedTuple):
    entries: Sequence[TableEntry]
    texts: Sequence[Paragraph]
    height: float
    is_heading: bool

    @property
    def has_whole_names(self) -> bool:
        return not any(
            text.text in entry.shorter for entry, text in zip(self.entries, self.texts, strict=True)
        )

    def paint(self, ink: Ink, origin: QPointF) -> None:
        x = origin.x()
        rule = ink.pen(RULE, 0.7)
        for entry, text in zip(self.entries, self.texts, strict=True):
            rect = QRectF(x, origin.y(), text.width + 2 * PAD, self.height)
            ink.box(rect, self._fill(entry), rule, radius=0)
            if text.text:
                text.write(ink, rect.adjusted(PAD, 0, -PAD, 0), LIGHT.muted if entry.muted else LIGHT.text)
            if entry.alarm:
                frame_alarm(ink, rect)
            x = rect.right()

    def _fill(self, entry: TableEntry) -> QColor | str | None:
        if self.is_heading:
            return HEADING_FILL
        if entry.changed:
            return _CHANGED_FILL
        return LIGHT.tint(entry.fill, 0.5) if entry.fill else None


Block = Paragraph | TableRow


class Stack(NamedTuple):
    """Blocks, one under the other, from this point of the page."""

    blocks: Sequence[Block]
    left: float = 0
    top: float = 0


def height_of(blocks: Iterable[Block]) -> float:
    return sum(block.height for block in blocks)


def paint_stacks(stacks: Iterable[Stack], ink: Ink) -> None:
    for blocks, left, top in stacks:
        y = top
        for block in blocks:
            block.paint(ink, QPointF(left, y))
            y += block.height


def frame_alarm(ink: Ink, cell: QRectF) -> None:
    """Frame a cell in red on its inside, so that the next cell does not cover half of the frame."""
    pen = ink.pen(LIGHT.danger, 1.6)
    inset = pen.widthF() / 2
    ink.box(cell.adjusted(inset, inset, -inset, -inset), None, pen, radius=0)


class TextRuler:
    """Measures text, and each text only once. It serves one thread."""

    def __init__(self) -> None:
        self._metrics: dict[tuple[float, bool], QFontMetricsF] = {}
        self._widths: dict[tuple[str, float, bool], float] = {}
        self._paragraphs: dict[tuple[str, float, float, bool], Paragraph] = {}

    def line_height(self, size: float) -> float:
        return self._metrics_of(size, bold=False).height()

    def row_height(self, size: float) -> float:
        """Return the height of a row in which nothing wraps."""
        return _ROW_TO_LINE * self.line_height(size)

    def width(self, text: str, size: float, bold: bool = False) -> float:
        """Return the width of a text's longest line."""
        key = (text, size, bold)
        if key not in self._widths:
            lines = printable(text).split("\n")
            self._widths[key] = max(map(self._metrics_of(size, bold).horizontalAdvance, lines))
        return self._widths[key]

    def paragraph(self, text: str, size: float, width: float, bold: bool = False) -> Paragraph:
        key = (text, size, width, bold)
        if key not in self._paragraphs:
            shown = printable(text)
            if "\n" not in shown and self.width(text, size, bold) < width:
                flags = _ON_ONE_LINE
                height = self.line_height(size)
            else:
                flags, height = wrapped(shown, points(size, bold), width)
            self._paragraphs[key] = Paragraph(shown, size, bold, flags, width, height)
        return self._paragraphs[key]

    def spaced(self, text: str, size: float, width: float, bold: bool = False) -> list[Block]:
        """Return a paragraph with a little room around it, or no block if there is no text."""
        if not text:
            return []
        paragraph = self.paragraph(text, size, width, bold)
        return [paragraph._replace(height=paragraph.height + self._spacing(size))]

    def fitting(self, entry: TableEntry, size: float, width: float) -> str:
        """Return an entry's fullest text that needs no wrapping or, if all do, its own text."""
        texts = (entry.text, *entry.shorter) if entry.shorter else ()
        fit = (text for text in texts if self.width(text, size, entry.is_bold) < width)
        return capped(next(fit, entry.text))

    def row(
        self, entries: Sequence[TableEntry], widths: Sequence[float], size: float, is_heading: bool = False
    ) -> TableRow:
        """Return a measured row. A single entry takes its whole width."""
        texts = []
        for entry, width in zip(entries, widths if len(entries) > 1 else [sum(widths)], strict=True):
            inside = width - 2 * PAD
            text = self.fitting(entry, size, inside)
            texts.append(self.paragraph(text, size, inside, is_heading or entry.is_bold))
        return TableRow(entries, texts, max(text.height for text in texts) + self._spacing(size), is_heading)

    def heading_row(self, headings: Sequence[str], widths: Sequence[float], size: float) -> list[Block]:
        if not any(headings):
            return []
        return [self.row([TableEntry(text) for text in headings], widths, size, is_heading=True)]

    def page_head(
        self, title: str, subtitle: str, width: float, banner: str = "", continued: bool = False
    ) -> list[Block]:
        title = tr("{title} (continued)", title=capped(title)) if continued else capped(title)
        return [
            *self.spaced(title, _TITLE_POINTS, width, bold=True),
            *self.spaced(capped(subtitle), _SUBTITLE_POINTS, width),
            *self.spaced(banner, BANNER_POINTS, width, bold=True),
        ]

    def _spacing(self, size: float) -> float:
        return self.row_height(size) - self.line_height(size)

    def _metrics_of(self, size: float, bold: bool) -> QFontMetricsF:
        if (size, bold) not in self._metrics:
            self._metrics[size, bold] = QFontMetricsF(points(size, bold))
        return self._metrics[size, bold]


def capped(text: str, longest: int = _LONGEST_TEXT, most_breaks: int = _MOST_LINE_BREAKS) -> str:
    """Return a text cut to so many characters and lines that its cell is never taller than a page."""
    if text.count("\n") > most_breaks:
        text = " ".join(text.split())
    return text if len(text) <= longest else text[:longest] + "…"
