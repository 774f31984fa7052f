"""The key to the colours of a plan that is coloured by a note."""

from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF

from opij1di_gui.chart.ink import LEFT, Ink, scaled
from opij1di_gui.chart.scene import Stage
from opij1di_solver.text.printable import one_line

_TEXT = 0.88

# In lines of text.
_LINE = 1.15
_SWATCH = 0.75
_INDENT = 0.95
_BETWEEN_ENTRIES = 0.6
_WIDEST_TEXT = 9.0


class _Entry(NamedTuple):
    """A text, with its swatch unless it is the heading. `rect` counts from the key's top left corner."""

    text: str
    colour: str | None
    rect: QRectF


def key_height(stage: Stage, font: QFont, width: float) -> float:
    return max(
        (entry.rect.bottom() for entry in _entries(stage.colour_key, stage.palette, font, width)), default=0.0
    )


def paint_key(ink: Ink, stage: Stage, lane: QRectF) -> None:
    if not stage.colour_key:
        return
    ink.use_font()
    unit = ink.metrics.height()
    ink.use_font(_TEXT)
    for text, colour, place in _entries(stage.colour_key, stage.palette, ink.font, lane.width()):
        rect = place.translated(lane.topLeft())
        if colour is None:
            ink.text(rect, text, ink.theme.muted, LEFT)
            continue
        side = _SWATCH * unit
        ink.box(QRectF(rect.left(), rect.center().y() - side / 2, side, side), colour)
        ink.text(rect.translated(_INDENT * unit, 0), text, ink.theme.text, LEFT)


@lru_cache(maxsize=4)
def _entries(texts: tuple[str, ...], palette: tuple[str, ...], font: QFont, width: float) -> list[_Entry]:
    """Return the note's heading and then its texts, on as many lines as they need."""
    unit = QFontMetricsF(font).height()
    metrics = QFontMetricsF(scaled(font, _TEXT))
    entries = []
    left = top = 0.0
    for text, colour in zip(texts, (None, *palette), strict=False):
        shown = metrics.elidedText(one_line(text), Qt.TextElideMode.ElideMiddle, _WIDEST_TEXT * unit)
        needed = metrics.horizontalAdvance(shown) + (_INDENT * unit if colour else 0)
        if left and left + needed > width:
            left = 0.0
            top += _LINE * unit
        entries.append(_Entry(shown, colour, QRectF(left, top, needed, _LINE * unit)))
        left += needed + _BETWEEN_ENTRIES * unit
    return entries
