"""A plan on a clock's dates, for what prints it day by day."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from opij1di_solver.model.schedule import UNPLANNED
from opij1di_solver.model.time.scale import TimeScale
from opij1di_solver.text.dates import shown_date
from opij1di_solver.views.grid import Line
from opij1di_solver.views.timetable import Timetable


class Section(NamedTuple):
    """One date's slots. A plan whose clock has no dates is one section, with no heading."""

    heading: str
    first: int
    last: int | None

    def has(self, slot: int) -> bool:
        return self.first <= slot and (self.last is None or slot <= self.last)

    def cut(self, lines: Iterable[Line]) -> Iterator[Line]:
        """As much of each line as lies in this section."""
        for line in lines:
            first = max(line.first, self.first)
            last = line.last if self.last is None else min(line.last, self.last)
            if (first, last) == (line.first, line.last):
                yield line
            elif first <= last:
                yield Line(first, last, line.jobs, line.break_before if first == line.first else "")


def sections(scale: TimeScale) -> list[Section]:
    """With a single date, whoever is late still comes on it."""
    if not scale.days:
        return [Section("", 1, None)]
    has_nights = bool(scale.nights())
    return [
        Section(shown_date(band.day, with_year=True), band.first, band.last if has_nights else None)
        for band in scale.days
    ]


def without_a_place(timetable: Timetable) -> list[int]:
    """The jobs that lie past the last of several days."""
    nights = timetable.instance.scale.nights()
    return np.flatnonzero(timetable.finishes > nights[-1]).tolist() if nights else []


def placed(timetable: Timetable) -> Timetable:
    """Without the visits past the last of several days, whose times are nobody's to keep."""
    if not without_a_place(timetable):
        return timetable
    past_the_end = timetable.last > timetable.instance.scale.nights()[-1]
    slots = timetable.schedule.slots.copy()
    slots[timetable.job[past_the_end], timetable.machine[past_the_end]] = UNPLANNED
    return Timetable(timetable.instance, replace(timetable.schedule, slots=slots))


def span_in_its_day(scale: TimeScale, first: int, last: int) -> str:
    """For under a section's heading, which gives the date."""
    if not scale.days:
        return scale.shown_span(first, last)
    return f"{scale.shown_time(first)}–{scale.shown_end_time(last)}"
