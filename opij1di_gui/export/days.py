"""Handouts go day by day: a heading gives the date, and under it there are only times."""

import sys
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from opij1di_solver.model.time import dates
from opij1di_solver.model.time.parsing import MINUTE, format_time
from opij1di_solver.model.time.scale import TimeScale
from opij1di_solver.model.time.values import Time
from opij1di_solver.text.dates import shown_date
from opij1di_solver.views.grid import FREE, Line


class Day(NamedTuple):
    """`heading` is its date, with the year, since paper is read far from the plan. It may have none."""

    heading: str
    slots: range

    def lines(self, lines: Iterable[Line]) -> Iterator[Line]:
        """What lies within it of these lines."""
        for line in lines:
            first = max(line.first, self.slots.start)
            last = min(line.last, self.slots[-1])
            if first <= last:
                yield Line(first, last, line.jobs, line.break_before if first == line.first else "")

    def used_lines(self, lines: Iterable[Line]) -> list[Line]:
        """As `lines`, up to its last visit."""
        own = list(self.lines(lines))
        while own and max(own[-1].jobs) <= FREE:
            own.pop()
        return own


def days_of(scale: TimeScale) -> list[Day]:
    """Unless a clock has several, there is one, which has all slots. What has no place is in none."""
    headings = [shown_date(band.day, with_year=True) for band in scale.days] or [""]
    if len(headings) == 1:
        return [Day(headings[0], range(1, sys.maxsize))]
    slots = (range(band.first, night + 1) for band, night in zip(scale.days, scale.nights(), strict=True))
    return list(map(Day, headings, slots))


def times_of(scale: TimeScale, first: int, last: int) -> str:
    """A run of slots, for under its day's heading."""
    if not scale.days:
        return scale.shown_span(first, last)
    return f"{scale.shown_time(first)}–{scale.shown_end_time(last)}"


def time_to_arrive(scale: TimeScale, slot: int, minutes_early: int) -> str:
    """For a clock's slot, under its day's heading: past midnight it has a "+1", as the visits have."""
    begins = Time.stored(scale.stored(slot))
    seconds = begins.seconds or 0
    if heading := scale.date_of(slot):
        seconds = begins.instant(heading) - dates.since_the_epoch(heading)
    # A time of the evening before would be read as one of this day.
    return format_time(max(0, seconds - minutes_early * MINUTE))
