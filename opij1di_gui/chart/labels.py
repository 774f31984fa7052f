"""The names on the blocks."""

from PySide6.QtCore import QPointF, QRectF

from opij1di_gui.chart import bits
from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.chart.ink import Ink, one_line
from opij1di_gui.chart.scene import Stage
from opij1di_gui.chart.theme import LIGHT
from opij1di_solver.text.language import tr
from opij1di_solver.views.palette import TEXT_ON_JOB

# Sizes of text, as factors of the usual one.
_SMALLEST_TEXT = 0.68
_SMALLEST_LEVEL_TEXT = 0.72
_SMALLEST_BOLD_TEXT = 0.8
_LARGEST_TEXT = 1.6
_TAG_TEXT = 0.78

# In lines of text.
_PADDING = 0.3
_HEIGHT_FOR_TWO_LINES = 2.2
_DEPTH_FOR_TWO_LINES = 1.6
_DEPTH_FOR_ANY_TEXT = 0.6
_DEPTH_OF_A_TAG = 1.1

_UPRIGHT = 1.25
"""A block that is this much taller than wide can have its name on end."""


class Labeller:
    """Chooses one size and direction for all names: as large as fits, and on end in narrow blocks.

    A block's *length* is along its text, and its *depth* across it.
    """

    def __init__(self, ink: Ink, stage: Stage, geometry: Geometry) -> None:
        self._ink = ink
        self._names = stage.block_names
        self._fitted: dict[int, str] = {}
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
            needed = max(1.0, *map(ink.width, _halves(name)))

        self._on_end = level_room / needed < _SMALLEST_LEVEL_TEXT and cell.height() > _UPRIGHT * cell.width()
        length = cell.height() if self._on_end else cell.width()
        depth = cell.width() if self._on_end else cell.height()
        self._two_lines = may_break and depth > _DEPTH_FOR_TWO_LINES * unit
        if self._two_lines:
            depth -= unit
        self._room = length - padding

        # In a large block the text grows, to a third of the shorter side.
        wanted = max(1.0, min(_LARGEST_TEXT, min(length, depth) / unit / 3))
        fitting = min(0.97 * self._room / needed, depth / unit)
        self._factor = max(_SMALLEST_TEXT, min(wanted, fitting))
        self._is_shown = depth >= _DEPTH_FOR_ANY_TEXT * unit
        self._has_room_for_a_tag = not self._on_end and depth >= (self._factor + _DEPTH_OF_A_TAG) * unit
        self._use_font()

    def write(self, rect: QRectF, label: int, colour: str, trouble: int, marks: int) -> None:
        """`label` is an index into the stage's block names, and `colour` the block's."""
        ink = self._ink
        if label not in self._fitted:
            self._fitted[label] = self._fit(self._names[label])
        text = self._fitted[label]
        if not text:
            return
        if self._on_end:
            self._write_on_end(rect, text)
            return
        if self._has_room_for_a_tag and (word := _tag_word(trouble, marks)):
            rect = self._write_tag(rect, word, LIGHT.danger if trouble else LIGHT.warning)
        if marks & bits.OVERDUE or trouble & bits.IMPOSSIBLE:  # Keep the hatching out of the name.
            backing = QRectF(QPointF(), ink.metrics.size(0, text)).adjusted(0, 0, 4 * ink.hair, 0)
            backing.moveCenter(rect.center())
            ink.box(backing, colour)
        ink.text(rect, text, ink.theme.muted if marks & bits.FADED else TEXT_ON_JOB)

    def _use_font(self) -> None:
        self._ink.use_font(self._factor, bold=self._factor > _SMALLEST_BOLD_TEXT)

    def _fit(self, name: str) -> str:
        lines = _halves(one_line(name)) if self._two_lines else [one_line(name)]
        text = "\n".join(self._ink.shortened(line, self._room) for line in lines)
        return text if self._is_shown and text != "…" else ""

    def _write_on_end(self, rect: QRectF, text: str) -> None:
        painter = self._ink.painter
        painter.save()
        painter.translate(rect.center())
        painter.rotate(-90)
        turned = QRectF(-rect.height() / 2, -rect.width() / 2, rect.height(), rect.width())
        self._ink.text(turned, text, TEXT_ON_JOB)
        painter.restore()

    def _write_tag(self, rect: QRectF, word: str, fill: str) -> QRectF:
        """Along the block's foot, if it fits. Returns what is left for the name."""
        ink = self._ink
        ink.use_font(_TAG_TEXT)
        tag = QRectF(0, 0, ink.width(word) + 7 * ink.hair, ink.metrics.height())
        if tag.width() <= rect.width():
            tag.moveCenter(rect.center())
            tag.moveBottom(rect.bottom() - 3 * ink.hair)
            ink.box(tag, fill)
            ink.text(tag, word, LIGHT.paper)
            rect = rect.adjusted(0, 0, 0, -tag.height())
        self._use_font()
        return rect


def _tag_word(trouble: int, marks: int) -> str:
    if trouble & bits.IMPOSSIBLE:
        return tr("impossible")
    if trouble & bits.LATE:
        return tr("late")
    return tr("twice") if marks & bits.TWICE else ""


def _halves(name: str) -> list[str]:
    """The name on two lines, broken at the space nearest to its middle."""
    spaces = [at for at, letter in enumerate(name) if letter == " "]
    if not spaces:
        return [name]
    at = min(spaces, key=lambda each: abs(2 * each - len(name)))
    return [name[:at], name[at + 1 :]]
