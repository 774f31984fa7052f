"""A timetable in columns of text."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from opij1di_solver.analysis import grid
from opij1di_solver.analysis.holdings import Hold, Holdings
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.analysis.waves import waves
from opij1di_solver.formats.outputs.days import Section, sections, span_in_day
from opij1di_solver.text.language import tr
from opij1di_solver.text.printable import one_line
from opij1di_solver.time.scale import TimeScale

_PAGE_WIDTH = 100
_GAP = 2
_EMPTY = {grid.FREE: ".", grid.CLOSED: "-"}


def grid_lines(timetable: Timetable) -> Iterator[str]:
    """Yield a timetable as text. Late jobs are starred, and each of a clock's dates has a heading."""
    holdings = Holdings(timetable)
    hosts = range(len(holdings.names))
    # A band has one name to a slot, so it cannot hold a crowd.
    listed = [host for host in hosts if timetable.has_lengths or holdings.places(host) > 1]
    banded = sorted(set(hosts).difference(listed))
    lines = list(grid.lines(holdings, banded)) if banded else []
    for section in sections(timetable.instance.scale):
        if section.heading:
            yield from ("", section.heading)
            if not any(first in section.slots for first in timetable.first.tolist()):
                yield "  " + tr("Nobody comes.")
                continue
        if banded:
            yield from _bands(timetable, [holdings.names[host] for host in banded], section.cut(lines))
        if listed:
            yield from _visit_lists(holdings, listed, section)


def wave_lines(timetable: Timetable) -> Iterator[str]:
    """Yield lines for each wave of a circuit, with the station at which each of its members begins."""
    instance = timetable.instance
    labels = _labels(timetable)
    stations = _padded([one_line(name) for name in instance.machine_names])
    for wave in waves(timetable):
        if max(instance.compiled.copies) > 1:
            text = tr("Wave {n} in circuit {copy}, {during}, begins at these stations:")
        else:
            text = tr("Wave {n}, {during}, begins at these stations:")
        yield ""
        yield text.format(n=wave.number, copy=wave.copy, during=instance.scale.during(wave.first, wave.last))
        yield from (f"  {stations[station]}{labels[job]}" for job, station in wave.seats)


def _visit_lists(holdings: Holdings, hosts: Sequence[int], section: Section) -> Iterator[str]:
    """Yield each host's holds, pauses and closures in order of time, as many to a line as fit the page."""
    labels = _labels(holdings.timetable)
    by_room = [_entries(holdings, host, section, labels) for host in hosts]
    everything = [entry for entries in by_room for entry in entries]
    span_width = max((_width(span) for span, _ in everything), default=0)
    entry_width = span_width + 1 + max((_width(label) for _, label in everything), default=0) + 2 * _GAP
    names = _padded([one_line(holdings.names[host]) for host in hosts])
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


def _entries(holdings: Holdings, host: int, section: Section, labels: list[str]) -> list[tuple[str, str]]:
    """Return the span and the label of each of a host's holds, pauses and closures in this section."""
    span = partial(span_in_day, holdings.timetable.instance.scale)
    taken = [
        (hold.first, hold.last, _holders([hold], labels))
        for hold in holdings.of(host)
        if hold.first in section.slots
    ]
    closures = grid.closed_runs(holdings, host)
    for runs, word in ((closures, tr("(closed)")), (holdings.pauses.get(host, []), tr("(pause)"))):
        within = section.cut(grid.GridLine(run[0], run[-1], [], "") for run in runs)
        taken += [(line.first, line.last, word) for line in within]
    return [(span(first, last), label) for first, last, label in sorted(taken)]


def _holders(holds: Sequence[Hold], labels: list[str]) -> str:
    return " + ".join(labels[job] for hold in holds for job in hold.jobs)


def _labels(timetable: Timetable) -> list[str]:
    return [
        one_line(f"{name}*" if delay else name)
        for name, delay in zip(timetable.instance.jobs.names, timetable.tardiness.tolist(), strict=True)
    ]


def _bands(timetable: Timetable, hosts: list[str], lines: Iterable[grid.GridLine]) -> Iterator[str]:
    """Yield a row for each host with a column for each slot, in bands that fit the page."""
    names = _padded([_corner(timetable.instance.scale), *map(one_line, hosts)])
    band = [names]
    used = _width(names[0])
    for column in map(_padded, _columns(timetable, lines)):
        width = _width(column[0])
        if len(band) > 1 and used + width > _PAGE_WIDTH:
            yield from _band(band)
            band = [names]
            used = _width(names[0])
        band.append(column)
        used += width
    yield from _band(band)


def _corner(scale: TimeScale) -> str:
    if scale.has_minutes:
        return tr("time")
    return tr("date") if scale.has_dates else tr("slot")


def _columns(timetable: Timetable, lines: Iterable[grid.GridLine]) -> Iterator[list[str]]:
    """Yield the cells of each column, its heading first. A folded run of slots is left blank."""
    labels = _labels(timetable)
    words = _EMPTY | {grid.PAUSE: tr("(pause)")}

    def text_of(cell: grid.Cell) -> str:
        return _holders(cell, labels) if isinstance(cell, tuple) else words.get(cell) or labels[cell]

    for line in lines:
        if line.is_fold:
            yield ["...", *("" for _ in line.cells)]
        else:
            yield [timetable.instance.scale.shown_time(line.first), *map(text_of, line.cells)]


def _band(columns: list[list[str]]) -> list[str]:
    return ["", *("".join(row).rstrip() for row in zip(*columns, strict=True))]


def _padded(cells: list[str]) -> list[str]:
    widths = [_width(cell) for cell in cells]
    widest = max(widths) + _GAP
    return [cell + " " * (widest - width) for cell, width in zip(cells, widths, strict=True)]


def _width(text: str) -> int:
    """Return how many of a terminal's columns a text takes."""
    if text.isascii():
        return len(text)
    from wcwidth import wcswidth  # Its tables take longer to load than a small plan to solve.

    return max(0, int(wcswidth(text)))
