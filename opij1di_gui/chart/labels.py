"""The names on the blocks: whole, else in a short form, else not at all.

A block's *length* is along its text, and its *depth* across it.
"""

from collections.abc import Iterator

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFontMetricsF

from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.chart.ink import Ink, scaled
from opij1di_gui.chart.level_labels import Label
from opij1di_gui.chart.scene import Mark, Stage
from opij1di_gui.chart.short_names import ShortNames, halves
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.chart.trouble import Trouble
from opij1di_solver.analysis.palette import TEXT_ON_JOB
from opij1di_solver.text.language import tr
from opij1di_solver.text.printable import one_line

# Sizes of text, as factors of the usual one.
_SMALLEST_TEXT = 0.68
_SMALLEST_LEVEL_TEXT = 0.72
_SMALLEST_BOLD_TEXT = 0.8
_LARGEST_TEXT = 1.6
_TAG_TEXT = 0.78
_TEXTS_OF_LONG_BLOCKS = (0.92, 0.78, _SMALLEST_TEXT)

# In lines of text.
_PADDING = 0.3
_TIGHT_PADDING = 0.12
_HEIGHT_FOR_TWO_LINES = 2.2
_DEPTH_FOR_TWO_LINES = 1.6
_DEPTH_FOR_ANY_TEXT = 0.6
_DEPTH_OF_A_TAG = 1.1

_UPRIGHT = 1.25
"""A block that is this much taller than wide can have its name on end."""
_MOST_INITIALS = 2
_INKED = 0.8
"""The part of a line's height that letters take up."""


class UniformLabels:
    """Fits names to blocks of one size: all in one size and direction, as large as fits."""

    def __init__(self, ink: Ink, stage: Stage, geometry: Geometry, short: ShortNames) -> None:
        self._short = short
        self._fitted: dict[str, Label | None] = {}
        cell = geometry.cell(0, 0)
        unit = geometry.unit
        padding = _PADDING * unit

        ink.use_font(bold=True)
        name = one_line(stage.longest_block_name)
        needed = max(1.0, ink.width(name))
        level_room = cell.width() - padding
        is_high = cell.height() > _HEIGHT_FOR_TWO_LINES * unit
        may_break = needed > level_room and is_high and " " in stage.longest_block_name
        if may_break:
            needed = max(1.0, *map(ink.width, halves(name)))

        on_end = level_room / needed < _SMALLEST_LEVEL_TEXT and cell.height() > _UPRIGHT * cell.width()
        length = cell.height() if on_end else cell.width()
        depth = cell.width() if on_end else cell.height()
        self._two_lines = may_break and depth > _DEPTH_FOR_TWO_LINES * unit
        if self._two_lines:
            depth -= unit
        self._room = length - padding

        # In a large block the text grows, to a third of the shorter side.
        wanted = max(1.0, min(_LARGEST_TEXT, min(length, depth) / unit / 3))
        fitting = min(0.97 * self._room / needed, depth / unit)
        factor = max(_SMALLEST_TEXT, min(wanted, fitting))
        has_room_for_a_tag = not on_end and depth >= (factor + _DEPTH_OF_A_TAG) * unit
        self._blank = Label("", factor, on_end, has_room_for_a_tag, factor > _SMALLEST_BOLD_TEXT)
        self._is_shown = depth >= _DEPTH_FOR_ANY_TEXT * unit
        self._metrics = _metrics(ink, factor)

    def fit(self, name: str, rect: QRectF) -> Label | None:
        if name not in self._fitted:
            self._fitted[name] = self._first_that_fits(name) if self._is_shown else None
        return self._fitted[name]

    def _first_that_fits(self, name: str) -> Label | None:
        for form in _forms(name, self._short):
            lines = halves(form) if self._two_lines else [form]
            if max(map(self._metrics.horizontalAdvance, lines)) <= self._room:
                return self._blank._replace(text="\n".join(lines))
        return None


class PerBlockLabels:
    """Fits names to blocks of many lengths: each has the most that it holds, level rather than upright."""

    def __init__(self, ink: Ink, geometry: Geometry, short: ShortNames) -> None:
        self._short = short
        self._unit = geometry.unit
        self._metrics = {factor: _metrics(ink, factor) for factor in _TEXTS_OF_LONG_BLOCKS}
        self._fitted: dict[tuple[str, int], Label | None] = {}

    def fit(self, name: str, rect: QRectF) -> Label | None:
        if min(rect.width(), rect.height()) < _INKED * _SMALLEST_TEXT * self._unit:
            return None
        key = (name, int(rect.width()))
        if key not in self._fitted:
            self._fitted[key] = next(self._that_fit(name, rect), None)
        return self._fitted[key]

    def _that_fit(self, name: str, rect: QRectF) -> Iterator[Label]:
        """Yield labels that fit, best first. A word on end beats a letter or two, but not a number."""
        yield from self._level(one_line(name), rect)
        short = self._short.of(name)
        letters = [form for form in short if _is_initials(form, name)]
        words = [form for form in short if form not in letters]
        for form in words:
            yield from self._level(form, rect)
        if rect.height() > _UPRIGHT * rect.width():
            is_numbered = any(form[0].isdigit() for form in words)
            for form in words if is_numbered else (one_line(name), *words):
                yield from self._sizes([form], rect.height(), rect.width(), on_end=True)
        for form in letters:
            yield from self._level(form, rect)

    def _level(self, text: str, rect: QRectF) -> Iterator[Label]:
        for lines in ([text], halves(text)):
            yield from self._sizes(lines, rect.width(), rect.height(), on_end=False)

    def _sizes(self, lines: list[str], length: float, depth: float, on_end: bool) -> Iterator[Label]:
        """Yield a label in each size that fits. The smallest is for one word: several are shortened."""
        for factor, metrics in self._metrics.items():
            is_smallest = factor == _SMALLEST_TEXT
            if is_smallest and " " in " ".join(lines):
                return
            padding = (_TIGHT_PADDING if is_smallest else _PADDING) * self._unit
            height = (len(lines) - 1 + _INKED) * metrics.height()
            if height <= depth and max(map(metrics.horizontalAdvance, lines)) + padding <= length:
                has_room_for_a_tag = not on_end and depth >= height + _DEPTH_OF_A_TAG * self._unit
                yield Label(
                    "\n".join(lines), factor, on_end, has_room_for_a_tag, factor > _SMALLEST_BOLD_TEXT
                )


def write_label(ink: Ink, rect: QRectF, label: Label, colour: str, trouble: int, marks: int) -> None:
    """Write a block's name and, if there is space, a tag for its trouble. `colour` is the block's."""
    if label.has_room_for_a_tag and (word := _tag_word(trouble, marks)):
        rect = _write_tag(ink, rect, word, LIGHT.danger if trouble else LIGHT.warning)
    ink.keep_font(label.factor, label.bold)
    if label.on_end:
        _write_on_end(ink, rect, label.text)
        return
    if marks & Mark.OVERDUE or trouble & Trouble.IMPOSSIBLE:  # Keep the hatching out of the name.
        backing = QRectF(QPointF(), ink.metrics.size(0, label.text)).adjusted(0, 0, 4 * ink.hair, 0)
        backing.moveCenter(rect.center())
        ink.box(backing.intersected(rect), colour)
    ink.text(rect, label.text, ink.theme.muted if marks & Mark.FADED else TEXT_ON_JOB)


def _forms(name: str, short: ShortNames) -> Iterator[str]:
    yield one_line(name)
    yield from short.of(name)


def _is_initials(form: str, name: str) -> bool:
    """Is this form a letter or two, and not a whole word of the name, as "Jo" is?"""
    return form.isalpha() and len(form) <= _MOST_INITIALS and form not in name.split()


def _metrics(ink: Ink, factor: float) -> QFontMetricsF:
    return QFontMetricsF(scaled(ink.font, factor, bold=factor > _SMALLEST_BOLD_TEXT))


def _write_on_end(ink: Ink, rect: QRectF, text: str) -> None:
    painter = ink.painter
    painter.save()
    painter.translate(rect.center())
    painter.rotate(-90)
    turned = QRectF(-rect.height() / 2, -rect.width() / 2, rect.height(), rect.width())
    ink.text(turned, text, TEXT_ON_JOB)
    painter.restore()


def _write_tag(ink: Ink, rect: QRectF, word: str, fill: str) -> QRectF:
    """Write a tag along the block's foot, if the tag fits, and return what is left for the name."""
    ink.keep_font(_TAG_TEXT)
    tag = QRectF(0, 0, ink.width(word) + 7 * ink.hair, ink.metrics.height())
    if tag.width() > rect.width():
        return rect
    tag.moveCenter(rect.center())
    tag.moveBottom(rect.bottom() - 3 * ink.hair)
    ink.box(tag, fill)
    ink.text(tag, word, LIGHT.paper)
    return rect.adjusted(0, 0, 0, -tag.height())


def _tag_word(trouble: int, marks: int) -> str:
    if trouble & Trouble.IMPOSSIBLE:
        return tr("impossible")
    if trouble & Trouble.LATE:
        return tr("late")
    return tr("twice") if marks & Mark.TWICE else ""
