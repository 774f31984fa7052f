"""A timetable in columns of text."""

import unicodedata
from collections.abc import Iterator

from opij1di_solver.formats.outputs.stretches import closed_runs
from opij1di_solver.model.features import Feature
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
    """Late jobs are starred."""
    return _visit_lists(timetable) if Feature.LENGTH in timetable.instance.features else _bands(timetable)


def _visit_lists(timetable: Timetable) -> Iterator[str]:
    """For each room its visits and closures in order of time, as many to a line as fit the page."""
    by_room = _entries(timetable)
    everything = [entry for entries in by_room for entry in entries]
    span_width = max((_width(span) for span, _ in everything), default=0)
    entry_width = span_width + 1 + max((_width(label) for _, label in everything), default=0) + 2 * _GAP
    names = _padded([printable(name) for name in timetable.rooms.names])
    indent = _width(names[0])
    to_a_line = max(1, (_PAGE_WIDTH + 2 * _GAP - indent) // entry_width)
    is_wrapped = max(map(len, by_room)) > to_a_line
    for room, (name, entries) in enumerate(zip(names, by_room, strict=True)):
        if is_wrapped or room == 0:
            yield ""
        cells = [f"{span:>{span_width}} {label}" for span, label in entries] or [_EMPTY[grid.FREE]]
        cells = [cell + " " * (entry_width - _width(cell)) for cell in cells]
        for start in range(0, len(cells), to_a_line):
            margin = " " * indent if start else name
            yield (margin + "".join(cells[start : start + to_a_line])).rstrip()


def _entries(timetable: Timetable) -> list[list[tuple[str, str]]]:
    """For each room, the span and the label of whatever takes it."""
    labels = _labels(timetable)
    span = timetable.instance.scale.shown_span
    by_room = []
    for room, visits in enumerate(timetable.by_room()):
        taken = [(first, last, tr("(closed)")) for first, last in closed_runs(timetable, room)]
        taken += [(visit.first, visit.last, labels[visit.job]) for visit in visits]
        by_room.append([(span(first, last), label) for first, last, label in sorted(taken)])
    return by_room


def _labels(timetable: Timetable) -> list[str]:
    return [
        printable(f"{name}*" if delay else name)
        for name, delay in zip(timetable.instance.jobs.names, timetable.tardiness.tolist(), strict=True)
    ]


def _bands(timetable: Timetable) -> Iterator[str]:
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
    """Each has its heading first. A folded run of slots is left blank."""
    instance = timetable.instance
    labels = _labels(timetable)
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
