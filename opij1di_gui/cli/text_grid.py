"""A timetable in columns of text."""

import unicodedata
from collections.abc import Iterator

from opij1di_solver.text.language import tr
from opij1di_solver.views import grid
from opij1di_solver.views.timetable import Timetable

_PAGE_WIDTH = 100
_GAP = 2
_CONTROLS = dict.fromkeys([*range(32), *range(127, 160)], " ")
_EMPTY = {grid.FREE: ".", grid.CLOSED: "-"}
_DOUBLE_WIDTH = ("W", "F")


def printable(text: str) -> str:
    """Without the characters that a terminal would obey."""
    return text if text.isprintable() else text.translate(_CONTROLS)


def grid_lines(timetable: Timetable) -> Iterator[str]:
    """A row for each room and a column for each slot, in bands that fit the page."""
    corner = tr("time") if timetable.instance.scale.has_times else tr("slot")
    names = _padded([corner, *map(printable, timetable.rooms.names)])
    band = [names]
    used = _width(names[0])
    for column in map(_padded, _columns(timetable)):
        width = _width(column[0])
        if len(band) > 1 and used + width > _PAGE_WIDTH:
            yield from _band(band)
            band = [names]
            used = _width(names[0])
        band.append(column)
        used += width
    yield from _band(band)


def _columns(timetable: Timetable) -> Iterator[list[str]]:
    """Each has its heading first. Late jobs are starred, and a folded run of slots is left blank."""
    instance = timetable.instance
    labels = [
        printable(f"{name}*" if delay else name)
        for name, delay in zip(instance.jobs.names, timetable.tardiness.tolist(), strict=True)
    ]
    for line in grid.lines(timetable):
        if line.is_fold:
            yield ["...", *("" for _ in line.jobs)]
        else:
            yield [instance.scale.shown(line.first), *(_EMPTY.get(job) or labels[job] for job in line.jobs)]


def _band(columns: list[list[str]]) -> list[str]:
    return ["", *("".join(row).rstrip() for row in zip(*columns, strict=True))]


def _padded(cells: list[str]) -> list[str]:
    widths = [_width(cell) for cell in cells]
    widest = max(widths) + _GAP
    return [cell + " " * (widest - width) for cell, width in zip(cells, widths, strict=True)]


def _width(text: str) -> int:
    """In a terminal's columns."""
    return len(text) if text.isascii() else sum(map(_letter_width, text))


def _letter_width(letter: str) -> int:
    if unicodedata.combining(letter):
        return 0
    return 2 if unicodedata.east_asian_width(letter) in _DOUBLE_WIDTH else 1
