"""A calendar's days, weeks, months and years as runs of columns, and its days off."""

from collections.abc import Callable, Iterator
from datetime import date, timedelta
from typing import NamedTuple

from opij1di_solver.analysis.axis import SlotAxis
from opij1di_solver.text.dates import in_pattern
from opij1di_solver.time.calendar import WEEKDAYS, Calendar
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.values import Time

_ONE_DAY = timedelta(days=1)
_WEEK = len(WEEKDAYS)
_MONTHS = 12
_WEEKS_IN_A_MONTH = 4.2
_SAMPLE_DATES = [date(2028, month, 20 + month % _WEEK) for month in range(1, _MONTHS + 1)]
"""Every month and every weekday, to measure texts by."""


class Unit(NamedTuple):
    """A period of `months` or, with none, of `days`. `skeleton` says which fields of a date name one."""

    skeleton: str
    days: int = 0
    months: int = 0

    def text(self, day: date) -> str:
        return in_pattern(day, self.skeleton)

    def last_day(self, day: date) -> date:
        """Return the last day of the unit that has `day`. Weeks begin on Monday, as dates' ordinals do."""
        if not self.months:
            ordinal = day.toordinal() + -day.toordinal() % self.days
            return date.fromordinal(min(ordinal, date.max.toordinal()))
        month = day.year * _MONTHS + day.month
        year, next_month = divmod(month + -month % self.months, _MONTHS)
        return date.max if year > date.max.year else date(year, next_month + 1, 1) - _ONE_DAY

    def slots(self, calendar: Calendar) -> float:
        """Return about how many working days the unit has."""
        in_a_week = len(tuple(calendar.weekdays))
        if self.months:
            return self.months * _WEEKS_IN_A_MONTH * in_a_week
        return 1 if self.days == 1 else in_a_week


DAY = Unit("MMMd", days=1)
WEEK = Unit("MMMd", days=_WEEK)
MONTH = Unit("yMMMM", months=1)
YEAR = Unit("y", months=_MONTHS)
_LONGER = (Unit("yMMM", months=3), YEAR, Unit("y", months=10 * _MONTHS), Unit("y", months=100 * _MONTHS))

UNITS_ALONE = (DAY, WEEK, Unit("yMMM", months=1), Unit("MMM", months=1), *_LONGER)
"""The units of a ruler of one line, from the finest on."""

UNITS_OVER_A_BAND = (
    Unit("Ed", days=1),
    Unit("d", days=1),
    WEEK,
    Unit("d", days=_WEEK),
    Unit("MMM", months=1),
    Unit("MMM", months=3),
    *_LONGER[1:],
)
"""The units of a ruler whose second line gives the month or the year, from the finest on."""


class DateColumns(NamedTuple):
    """The columns of one unit, from `start` to just before `stop`, and the date of the first of them."""

    start: int
    stop: int
    day: date


def finest(units: tuple[Unit, ...], calendar: Calendar, slots_for: Callable[[str], float]) -> Unit:
    """Return the first unit whose texts fit. `slots_for` gives the width of one text, in slots."""
    for unit in units:
        if max(slots_for(unit.text(day)) for day in _SAMPLE_DATES) <= unit.slots(calendar):
            return unit
    return units[-1]


def periods(calendar: Calendar, axis: SlotAxis, columns: range, unit: Unit) -> Iterator[DateColumns]:
    """Yield the unit's periods in these columns, cut to the columns. No period begins in a fold."""
    column = columns.start
    while column < columns.stop:
        first, last = axis.span(column)
        if first != last:
            column = axis.column(last + 1)
            continue
        day = calendar.date_of(first)
        following = calendar.slots_by(unit.last_day(day)) + 1
        # Slots may run on past the last date that there is.
        stop = min(axis.column(following), columns.stop) if following > first else columns.stop
        yield DateColumns(column, stop, day)
        column = stop


def days_off_before(calendar: Calendar, slot: int) -> list[date]:
    """Return the days off between this slot's working day and the one before."""
    if slot <= 1:
        return []
    before = calendar.date_of(slot - 1).toordinal()
    return [date.fromordinal(each) for each in range(before + 1, calendar.date_of(slot).toordinal())]


def slots_after_holidays(calendar: Calendar, scale: TimeScale) -> list[int]:
    """Return the slots that follow a holiday, rising. A holiday that takes no working day is left out."""
    slots = {
        scale.first_slot_from(Time.stored(day)) for holiday in calendar.holidays for day in holiday.split("/")
    }
    return [
        slot
        for slot in sorted(slots)
        if any(WEEKDAYS[day.weekday()] in calendar.weekdays for day in days_off_before(calendar, slot))
    ]
