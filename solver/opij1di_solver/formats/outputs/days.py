"""A plan as it is printed day by day: a heading gives the date, and under it there are only times."""

import sys
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from opij1di_solver.analysis.grid import GridLine
from opij1di_solver.text.dates import shown_date
from opij1di_solver.time import dates
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.times_of_day import MINUTE, format_time
from opij1di_solver.time.values import Time


class Section(NamedTuple):
    """The slots of one date. `heading` is that date with its year, since paper is read far from the plan."""

    heading: str
    slots: range

    def cut(self, lines: Iterable[GridLine]) -> Iterator[GridLine]:
        """Yield as much of each line as lies in this section."""
        for line in lines:
            first = max(line.first, self.slots.start)
            last = min(line.last, self.slots.stop - 1)
            if first <= last:
                yield GridLine(first, last, line.cells, line.break_before if first == line.first else "")

    def cut_to_last_visit(self, lines: Iterable[GridLine]) -> list[GridLine]:
        """Return the lines of `cut` up to the last visit or pause. A section with no visit has none."""
        own = list(self.cut(lines))
        if not any(line.has_a_visit for line in own):
            return []
        while own[-1].is_blank:
            own.pop()
        return own


def sections(scale: TimeScale) -> list[Section]:
    """Return a section for each of a clock's dates. A visit that has no place lies in none of them.

    With a single date, one section has all slots, since whoever is late still comes on that date. With no
    dates the same holds, and the heading is empty.
    """
    headings = [shown_date(band.day, with_year=True) for band in scale.days] or [""]
    if len(headings) == 1:
        return [Section(headings[0], range(1, sys.maxsize))]
    slots = (range(band.first, night + 1) for band, night in zip(scale.days, scale.nights(), strict=True))
    return list(map(Section, headings, slots))


def span_in_day(scale: TimeScale, first: int, last: int) -> str:
    """Return the times of a run of slots with no date, which the section's heading gives."""
    if not scale.days:
        return scale.shown_span(first, last)
    return f"{scale.shown_time(first)}–{scale.shown_end_time(last)}"


def time_to_arrive(scale: TimeScale, slot: int, minutes_early: int) -> str:
    """Return the time so many minutes before a slot of a clock. Past midnight it has "+1", as visits do."""
    begins = Time.stored(scale.stored(slot))
    seconds = begins.seconds or 0
    if heading := scale.date_of(slot):
        seconds = begins.instant(heading) - dates.since_the_epoch(heading)
    # A time of the evening before would be read as one of this day.
    return format_time(max(0, seconds - minutes_early * MINUTE))
