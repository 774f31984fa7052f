"""When each row can come, from all the columns of free times, and the rules that keep a job to that."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from functools import cache, partial, reduce
from itertools import pairwise, product
from typing import NamedTuple

from opij1di_solver.formats.lists.machine_columns import TickReader, is_free
from opij1di_solver.formats.lists.profile import ROWS_SAMPLED, Content, Profile
from opij1di_solver.formats.lists.stretches import (
    HeadedStretch,
    Stretch,
    is_one_moment,
    side_in,
    stretch_in_heading,
    stretches_in,
)
from opij1di_solver.formats.lists.table.faults import Faults
from opij1di_solver.formats.lists.times import ListTimes
from opij1di_solver.formats.sheets.cells import as_text, texts_in
from opij1di_solver.formats.sheets.sheet import Row
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted
from opij1di_solver.time.clock import Clock
from opij1di_solver.time.reader import Stay
from opij1di_solver.time.slot_spellings import clock_needed
from opij1di_solver.time.time_spellings import Side
from opij1di_solver.time.times_of_day import DAY, HOUR, MINUTE, parse_time
from opij1di_solver.time.values import Period, Time
from opij1di_solver.values import gaps_between

_NEVER = 2 * DAY
"""Later than any day's end, even one past midnight."""


class Window(NamedTuple):
    """In seconds from the midnight of `day`. With no day, it holds on each."""

    day: date | None
    begins: int = 0
    ends: int = _NEVER


Windows = tuple[Window, ...]


class WindowReader:
    """Reads the `rows` in the columns that have these `headings`, which may give the day or the hours."""

    def __init__(
        self, rows: list[Row], headings: Mapping[int, str], times: ListTimes, clock: Clock | None
    ) -> None:
        self._rows = rows
        self._columns = [Profile(at, heading, rows[:ROWS_SAMPLED]) for at, heading in headings.items()]
        self._headed = {column.at: _headed(column) for column in self._columns}
        self._times = times
        self._clock = clock
        texts = set(texts_in(rows, *headings))
        self._marks = TickReader(
            texts, has_blanks=any(at not in row.cells for row in rows for at in headings)
        )
        self._step = self._least_step(texts)

    def read(self, faults: Faults) -> list[Windows | None]:
        """Return each row's windows, or None where all its cells are blank."""
        found: list[Windows | None] = [None] * len(self._rows)
        for columns in self._paired_columns():
            cells = [self._read_column(at, faults) for at in columns]
            for index, parts in enumerate(zip(*cells, strict=True)):
                if given := [windows for windows in parts if windows is not None]:
                    found[index] = (*(found[index] or ()), *reduce(_shared, given))
        return found

    def _paired_columns(self) -> list[list[int]]:
        """Return each column alone, but a "From" with its "To", and those with a column of days."""
        alone = []
        pairs = defaultdict(list)
        for at, headed in self._headed.items():
            if headed and headed.side is not Side.AT:
                pairs[headed.stretch].append(at)
            else:
                alone.append([at])
        found = alone + [own[at : at + 2] for own in pairs.values() for at in range(0, len(own), 2)]
        bare = [each for each in self._columns if not stretch_in_heading(each.heading)]
        days = [each.at for each in bare if each.content is Content.DAYS]
        hours = [each.at for each in bare if each.content in (Content.TIMES, Content.RANGES)]
        if days and hours in found:
            return [days + hours, *(own for own in found if own[0] not in days + hours)]
        return found

    def _read_column(self, column: int, faults: Faults) -> list[Windows | None]:
        read = cache(partial(self._windows_in, column))
        return faults.column(self._rows, column, lambda cell: read(as_text(cell)))

    def _windows_in(self, column: int, text: str) -> Windows:
        if self._clock is None:
            raise clock_needed(text)
        headed = self._headed[column]
        own, side = (headed.stretch, headed.side) if headed else (Stretch(), Side.AT)
        stretches: Iterable[Stretch]
        if (says_free := is_free(text)) is not None:
            stretches = [Stretch()] if says_free and text not in self._marks.for_no else []
        elif not (stretches := stretches_in(text)):
            message = tr('{value} is no day or range of times, such as "Tue 17:00-18:00"')
            raise InputError(message.format(value=quoted(text)))
        return tuple(
            Window(day, *self._seconds(each.hours or own.hours, side))
            for each in stretches
            for day in self._dates(each.days or own.days)
        )

    def _dates(self, days: tuple[str, ...]) -> list[date] | list[None]:
        return [day for entry in days for day in self._times.dates_in(entry)] if days else [None]

    def _seconds(self, hours: str, side: Side) -> tuple[int, int]:
        if not hours:
            return 0, _NEVER
        if not is_one_moment(hours):
            return self._times.range_in(hours)
        moment = self._times.seconds_in(hours)
        return {Side.FROM: (moment, _NEVER), Side.UNTIL: (0, moment)}.get(side, (moment, moment + self._step))

    def _least_step(self, texts: set[str]) -> int:
        """Return how long a single time lasts: until the next that the list has, or else for a slot."""
        stretches = [each for text in texts for each in stretches_in(text)]
        stretches += [headed.stretch for headed in self._headed.values() if headed]
        moments = sorted({parse_time(each.hours) or 0 for each in stretches if is_one_moment(each.hours)})
        step = min((later - earlier for earlier, later in pairwise(moments)), default=DAY)
        return step if step <= HOUR or self._clock is None else self._clock.slot_minutes * MINUTE


def periods_outside(windows: Windows, clock: Clock) -> tuple[Period, ...]:
    """Return the periods of the clock's days that no window covers."""
    days: list[tuple[date | None, Clock]] = [*clock.by_date] or [(None, clock)]
    periods = []
    for day, own in days:
        gaps = list(_gaps([window for window in windows if window.day in (None, day)], own))
        if day and gaps == [(own.opens, own.closes)]:
            periods.append(Period.of_days(day, day))
        else:
            periods += [Period.within(day, *gap) for gap in gaps]
    return tuple(periods)


def stay_within(windows: Windows, clock: Clock) -> Stay:
    """Return the stay of one who is free only in these windows."""
    if len(clock.by_date) > 1:
        return Stay(None, None, periods_outside(windows, clock))
    # On a single day, whoever does not fit is planned past its end, and only a deadline makes that late.
    own = clock.daily_clocks[0]
    dates = (None, *(day for day, _ in clock.by_date))
    gaps = list(_gaps([window for window in windows if window.day in dates], own))
    leaves = Time.of(None, gaps.pop()[0]) if gaps and gaps[-1][1] == (own.closes or DAY) else None
    return Stay(None, leaves, tuple(Period.within(None, *gap) for gap in gaps))


def periods_within(windows: Windows, clock: Clock) -> tuple[Period, ...]:
    """Return the windows as periods, cut to the clock's hours."""
    opens = min(own.opens for own in clock.daily_clocks)
    closes = max(own.closes or DAY for own in clock.daily_clocks)
    cut = ((day, max(begins, opens), min(ends, closes)) for day, begins, ends in windows)
    return tuple(dict.fromkeys(Period.within(*each) for each in cut if each[1] < each[2]))


def _gaps(windows: list[Window], clock: Clock) -> Iterator[tuple[int, int]]:
    return gaps_between(((each.begins, each.ends) for each in windows), clock.opens, clock.closes or DAY)


def _headed(column: Profile) -> HeadedStretch | None:
    """Return what a heading says of the time. Over single times, a bare "From" says which end they are."""
    headed = stretch_in_heading(column.heading)
    if headed is None and column.content is Content.TIMES:
        return HeadedStretch(Stretch(), side_in(column.heading), "")
    return headed


def _shared(ones: Windows, others: Windows) -> Windows:
    """Return what a "from" and an "until" have in common, or a day and some hours."""
    common = (
        Window(one.day or other.day, max(one.begins, other.begins), min(one.ends, other.ends))
        for one, other in product(ones, others)
        if one.day == other.day or not (one.day and other.day)
    )
    return tuple(window for window in common if window.begins < window.ends)
