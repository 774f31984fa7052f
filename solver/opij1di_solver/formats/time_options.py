"""What the options, or the import dialog, say about a file's time."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from opij1di_solver.formats.codecs import Context
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.time.calendar import Calendar
from opij1di_solver.time.clock import Clock, GivenDay
from opij1di_solver.time.times_of_day import DAY


class TimeOptions(NamedTuple):
    """`clock` and `calendar` are for a file that has neither. `days` and `holidays` also go with its own.

    The rest is for lists. `date_order` settles 04/05/2027, where no other date does. With
    `numbers_are_hours`, 9 is 09:00 and not a slot.
    """

    clock: Clock | None = None
    calendar: Calendar | None = None
    days: tuple[str, ...] = ()
    holidays: tuple[str, ...] = ()
    date_order: str | None = None
    numbers_are_hours: bool = False

    @property
    def first_date(self) -> date | None:
        """The first date of the clock or the calendar, or None if there are no dates."""
        if self.calendar:
            return date.fromisoformat(self.calendar.start)
        return self.clock.by_date[0][0] if self.clock and self.clock.by_date else None

    def context(self, exact: bool = False) -> Context:
        """Return what the reading of a cell depends on."""
        clocks = [self.clock, *(own for _, own in self.clock.by_date)] if self.clock else []
        at_night = any(own.begins(1) == 0 or (own.closes or 0) >= DAY for own in clocks)
        return Context(self.clock is not None, exact, self.first_date is not None, midnight_counts=at_night)

    def for_file(
        self, clock: Clock | None, calendar: Calendar | None
    ) -> tuple[Clock | None, Calendar | None]:
        """Return the clock and the calendar that count, for a file that gives these."""
        if clock is None and calendar is None:
            clock = self.clock
            calendar = self.calendar
        if self.days:
            if clock is None:
                raise InputError(tr("days need a clock: give --start, --end and --slot-minutes too"))
            clock = _on_days(clock, self.days)
        if self.holidays:
            if calendar is None:
                raise InputError(tr("holidays need a calendar: give --first-day too"))
            calendar = replace(calendar, holidays=(*calendar.holidays, *self.holidays))
        return clock, calendar

    def for_list(self) -> "TimeOptions":
        """Return the options with the days moved into the clock, and the holidays into the calendar."""
        clock, calendar = self.for_file(None, None)
        return self._replace(clock=clock, calendar=calendar, days=(), holidays=())


NO_TIME_OPTIONS = TimeOptions()


def _on_days(clock: Clock, days: tuple[str, ...]) -> Clock:
    """Return the clock on these days. A date that it already has keeps its own hours."""
    known: dict[str, GivenDay] = {
        str(day): given for (day, _), given in zip(clock.by_date, clock.days, strict=True)
    }
    return replace(clock, days=[known.get(day, day) for day in days])
