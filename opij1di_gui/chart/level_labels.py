"""The names on the blocks of a real plan: level, and only in forms by which people are known."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QFont, QFontMetricsF

from opij1di_gui.chart.ink import scaled
from opij1di_gui.chart.short_names import MOST_RIVALS, ShortNames, halves, short_names
from opij1di_solver.text.printable import one_line

# Sizes of text, as factors of the usual one.
_LARGE_TEXT = 1.0
_READING_TEXT = 0.84
_SMALL_TEXT = 0.72

# In lines of text.
_PADDING = 0.3
_GAPS = 0.3
"""What a cell has besides its block."""
_NARROWEST_WITH_TEXT = 1.3
_NARROWEST_WITH_A_WORD = 2.1
_NARROWEST_WITH_TWO_WORDS = 3.2
_LOWEST_WITH_TEXT = 0.65
_WIDEST_FOR_WHOLE_NAMES = 5.5
_WIDEST = 14.0
_LOWEST_ROW = 1.7
_TAG = 1.1

_SHARE_OF_WHOLE_NAMES = 0.8
_MAY_BE_TINY = re.compile(r"\d|^.{,5}$")
"""A name that is short, or that its number can stand for."""


class Label(NamedTuple):
    """A name as it is written on a block. `factor` is the size of the text."""

    text: str
    factor: float
    on_end: bool
    has_room_for_a_tag: bool
    bold: bool = False


class _Setting(NamedTuple):
    """A form of a name, on one line or two, with the size of the least block that holds it."""

    text: str
    factor: float
    width: float
    height: float


class LevelLabels:
    """Fits names to blocks. Measuring is slow, so get one from `level_labels`, which keeps it for a while."""

    def __init__(self, short: ShortNames, font: QFont) -> None:
        self._unit = QFontMetricsF(font).height()
        factors = (_LARGE_TEXT, _READING_TEXT, _SMALL_TEXT)
        metrics = {factor: QFontMetricsF(scaled(font, factor)) for factor in factors}
        self._heights = {factor: each.height() for factor, each in metrics.items()}
        self._widths = {factor: cache(each.horizontalAdvance) for factor, each in metrics.items()}
        self._settings = cache(self._settings_of)
        self._short_forms = cache(short.recognisable)

    def fit(self, name: str, rect: QRectF) -> Label | None:
        width = rect.width()
        height = rect.height()
        if self._is_hopeless(name, width / self._unit, height / self._unit):
            return None
        for each in self._best_first(name):
            if each.width <= width and each.height <= height:
                return Label(each.text, each.factor, False, height >= each.height + _TAG * self._unit)
        return None

    def reading_block(self, names: tuple[str, ...]) -> QSizeF:
        """Return the size of a block in which most of these names stand whole, and all in some form."""
        if not names:
            return QSizeF(0, _LOWEST_ROW * self._unit)
        whole = [self._narrowest(one_line(name)) for name in names]
        usual = np.quantile([each.width for each in whole], _SHARE_OF_WHOLE_NAMES, method="higher")
        width = min(float(usual), _WIDEST_FOR_WHOLE_NAMES * self._unit)
        for name, setting in zip(names, whole, strict=True):
            if setting.width > width:
                forms = [setting, *map(self._narrowest, self._short_forms(name))]
                width = max(width, min(each.width for each in forms))
        height = max(each.height for each in whole) + _GAPS * self._unit
        width = min(width + _GAPS * self._unit, _WIDEST * self._unit)
        return QSizeF(width + 1, max(height + 1, _LOWEST_ROW * self._unit))

    @staticmethod
    def _is_hopeless(name: str, width: float, height: float) -> bool:
        """Is a block, in lines of text, too small to try a name on? Hundreds of such are in sight."""
        if width < _NARROWEST_WITH_TEXT or height < _LOWEST_WITH_TEXT:
            return True
        if _MAY_BE_TINY.search(name):
            return False
        has_one_line_for_two_words = " " in name and height < 2 * _SMALL_TEXT
        return width < (_NARROWEST_WITH_TWO_WORDS if has_one_line_for_two_words else _NARROWEST_WITH_A_WORD)

    def _best_first(self, name: str) -> Iterator[_Setting]:
        """Yield the ways to write a name. A short form in the reading size beats a long one in small type."""
        whole = one_line(name)
        yield from self._settings(whole, _LARGE_TEXT)[:1]
        for factor in (_READING_TEXT, _SMALL_TEXT):
            yield from self._settings(whole, factor)
            for form in self._short_forms(name):
                yield from self._settings(form, factor)

    def _settings_of(self, form: str, factor: float) -> list[_Setting]:
        """Return a form on one line and, if it has a space, on two."""
        return [self._set(lines, factor) for lines in ([[form], halves(form)] if " " in form else [[form]])]

    def _narrowest(self, form: str) -> _Setting:
        return self._set(halves(form), _READING_TEXT)

    def _set(self, lines: list[str], factor: float) -> _Setting:
        width = max(map(self._widths[factor], lines)) + _PADDING * self._unit
        return _Setting("\n".join(lines), factor, width, len(lines) * self._heights[factor])


@lru_cache(maxsize=8)
def level_labels(short: ShortNames, font: QFont) -> LevelLabels:
    return LevelLabels(short, font)


@lru_cache(maxsize=8)
def reading_block(names: tuple[str, ...], font: QFont, drop_shared: bool) -> QSizeF:
    """Return the size of a block on which these names can be read. Very many are judged by a sample."""
    sample = names[:: len(names) // (MOST_RIVALS + 1) + 1]
    return level_labels(short_names(sample, range(len(sample)), drop_shared), font).reading_block(sample)
