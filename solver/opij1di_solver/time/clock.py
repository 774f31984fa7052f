"""The clock gives slots their times of day. The algorithms never see it."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from datetime import date
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from opij1di_solver import limits, values
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted
from opij1di_solver.time import dates
from opij1di_solver.time.times_of_day import (
    DAY,
    MINUTE,
    TimeRange,
    between,
    format_time,
    parse_time,
    time_of_day,
    time_range,
)
from opij1di_solver.time.zones import check_zone

MOST_MINUTES = DAY // MINUTE
DAY_FIELDS = ("date", "start", "end", "breaks")

GivenDay = str | Mapping[str, Any]
"""A date, or a "date" with any of a "start", an "end" and "breaks" of its own."""


class _Run(NamedTuple):
    """Slots that follow each other with no break: the first of them, and when it begins."""

    first_slot: int
    begins: int


@dataclass(frozen=True)
class Clock:
    """A clock: it gives the slots their times of day, such as "09:30", or "01:00+1" on the next day.

    Args:
        start: When slot 1 begins.
        slot_minutes: How long a slot lasts.
        end: When the day ends, which is then every job's deadline too. None is no end.
        changeover_minutes: The time between one slot and the next.
        breaks: Periods such as "10:00-10:15". A slot that would overlap one begins when it ends.
        days: Rising dates, through which the slots are numbered. Each is "2027-03-02", or a mapping with a
            "date" and any of a "start", an "end" and "breaks" of its own. Of several, each needs an end.
        zone: An IANA time zone such as "Europe/London", for calendars alone. None is the computer's.

    The methods speak of one day with the clock's own hours. `by_date` has a clock for each of `days`.

    >>> Clock("09:00", 10, breaks=["09:20-09:35"]).start_text(3)
    '09:35'
    """

    start: str
    slot_minutes: int
    _: KW_ONLY
    end: str | None = None
    changeover_minutes: int = 0
    breaks: Iterable[str] = ()
    days: Iterable[GivenDay] = ()
    zone: str | None = None

    def __post_init__(self) -> None:
        vars(self).update(
            breaks=tuple(values.items(self.breaks, tr("the breaks"))),
            slot_minutes=values.whole_number(self.slot_minutes, tr("the slot length"), 1, MOST_MINUTES),
            changeover_minutes=values.whole_number(
                self.changeover_minutes, tr("the changeover"), 0, MOST_MINUTES
            ),
        )
        if self.opens % MINUTE:
            raise InputError(tr("the start must be a whole minute, not {value}", value=quoted(self.start)))
        if self.end is not None:
            between(self.start, self.end, tr("the day"))
        if self.zone is not None:
            check_zone(self.zone)
        _ = self.break_times  # A bad break is refused now, not at first use.
        given = values.items(self.days, "days")
        values.whole_number(len(given), tr("the number of days"), 0, limits.MAX_DAYS)
        vars(self)["days"] = tuple(_checked_day(position, each) for position, each in enumerate(given, 1))
        self._check_days()

    @cached_property
    def by_date(self) -> list[tuple[date, "Clock"]]:
        """Each of `days`, with a clock that has its hours."""
        clocks = []
        for given in self.days:
            own: dict[str, Any] = {"date": given} if isinstance(given, str) else dict(given)
            text = own.pop("date")
            with located(text):
                clocks.append((date.fromisoformat(text), replace(self, days=(), **own)))
        return clocks

    @property
    def daily_clocks(self) -> list["Clock"]:
        """The clock of each date or, with no dates, this one alone."""
        return [own for _, own in self.by_date] or [self]

    @cached_property
    def opens(self) -> int:
        """`start`, in seconds from midnight."""
        return time_of_day(self.start, tr("the start"))

    @cached_property
    def closes(self) -> int | None:
        """`end`, in seconds from midnight."""
        return None if self.end is None else time_of_day(self.end, tr("the end"))

    @cached_property
    def break_times(self) -> list[TimeRange]:
        """`breaks`, in seconds from midnight, by their beginnings."""
        return sorted(time_range(each, tr("a break")) for each in self.breaks)

    @property
    def last_slot(self) -> int | None:
        """The last slot that ends by `end`."""
        return None if self.closes is None else self.ended_by(self.closes)

    def begins(self, slot: int) -> int:
        """Return when this slot begins, in seconds from midnight."""
        later = bisect_right(self._runs, slot, key=lambda run: run.first_slot)
        run = self._runs[max(0, later - 1)]
        return run.begins + (slot - run.first_slot) * self._pace

    def ends(self, slot: int) -> int:
        """Return when this slot ends, in seconds from midnight. "Slot 0" ends when slot 1 begins."""
        return self.begins(slot) + self._length if slot else self.begins(1)

    def start_text(self, slot: int) -> str:
        return format_time(self.begins(slot))

    def end_text(self, slot: int) -> str:
        return format_time(self.ends(slot))

    def last_slot_by(self, time: str) -> int:
        """Return the last slot that ends by this time, or 0."""
        return self.ended_by(time_of_day(time, tr("the deadline")))

    def first_slot_from(self, time: str) -> int:
        """Return the first slot that begins at this time or later."""
        return self.begun_by(time_of_day(time, tr("the time")) - 1) + 1

    def slot_beginning_at(self, time: str) -> int | None:
        """Return the slot that begins at exactly this time, or None."""
        slot = self.first_slot_from(time)
        return slot if self.begins(slot) == parse_time(time) else None

    def slots_overlapping(self, period: str) -> range:
        return self.touched_by(time_range(period, tr("a range")))

    def touched_by(self, times: TimeRange) -> range:
        """Return the slots that overlap these seconds from midnight."""
        return range(self.ended_by(times.begins) + 1, self.begun_by(times.ends - 1) + 1)

    def ended_by(self, second: int) -> int:
        """Return the last slot that ends at this second or earlier, or 0."""
        return self.begun_by(second - self._length)

    def break_before(self, slot: int) -> str:
        """Return the times of the break, or the breaks, between this slot and the one before, or ""."""
        breaks = [
            each
            for each in self.break_times
            if each.begins < self.begins(slot) and each.ends > self.ends(slot - 1)
        ]
        if not breaks:
            return ""
        return f"{format_time(breaks[0].begins)}–{format_time(max(each.ends for each in breaks))}"

    @property
    def slots_after_breaks(self) -> list[int]:
        return [run.first_slot for run in self._runs if run.first_slot > 1]

    @property
    def slots_before_breaks(self) -> list[int]:
        """The last slot before each break, even one that a changeover holds and that moves no slot."""
        slots = {self.ended_by(pause.begins) for pause in self.break_times}
        return sorted(slots - {0})

    def _check_days(self) -> None:
        for day, clock in self.by_date if len(self.by_date) > 1 else ():
            if clock.closes is None:
                raise InputError(tr("with several days each needs an end, and {date} has none", date=day))
            if not clock.last_slot:
                raise InputError(tr("{date} is too short for a single slot", date=day))
        for (day, clock), (next_day, next_clock) in pairwise(self.by_date):
            if next_day <= day:
                raise InputError(
                    tr("days must rise, and {date} is not after {other}", date=next_day, other=day)
                )
            ends = dates.since_the_epoch(day, clock.closes or 0)
            if dates.since_the_epoch(next_day, next_clock.begins(1)) < ends:
                raise InputError(tr("{date} begins before {other} has ended", date=next_day, other=day))

    def begun_by(self, latest_start: int) -> int:
        """Return the last slot that begins at this second or earlier, or 0."""
        later = bisect_right(self._runs, latest_start, key=lambda run: run.begins)
        if later == 0:
            return 0
        run = self._runs[later - 1]
        last_of_run = self._runs[later].first_slot - 1 if later < len(self._runs) else limits.MAX_DEADLINE
        return min(last_of_run, run.first_slot + (latest_start - run.begins) // self._pace)

    @property
    def _length(self) -> int:
        return self.slot_minutes * MINUTE

    @property
    def _pace(self) -> int:
        """The seconds from the beginning of one slot to that of the next."""
        return (self.slot_minutes + self.changeover_minutes) * MINUTE

    @cached_property
    def _runs(self) -> list[_Run]:
        runs = [_Run(1, self.opens)]
        for pause in self.break_times:
            run = runs[-1]
            slots_before = max(0, (pause.begins - self._length - run.begins) // self._pace + 1)
            if run.begins + slots_before * self._pace >= pause.ends:
                continue  # The break is over before the next slot would begin.
            if slots_before == 0:
                runs.pop()
            next_whole_minute = pause.ends + -pause.ends % MINUTE
            runs.append(_Run(run.first_slot + slots_before, next_whole_minute))
        return runs


def _checked_day(position: int, given: object) -> GivenDay:
    """Return an entry of `days`: just its date, if it has no hours. Its own clock checks any that it has."""
    with located(tr("day {n}", n=position)):
        own = values.fields_of(given, DAY_FIELDS) if isinstance(given, Mapping) else {"date": given}
        text = dates.date_text(own.pop("date", None), tr("the date"))
        if "breaks" in own:
            own["breaks"] = tuple(values.items(own["breaks"], tr("the breaks")))
        return values.FrozenMap({"date": text, **own}) if own else text
