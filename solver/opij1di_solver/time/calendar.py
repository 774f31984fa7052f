"""A calendar gives each slot a working day. The algorithms never see it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from datetime import date
from functools import cached_property

from opij1di_solver import limits, values
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr
from opij1di_solver.time import dates
from opij1di_solver.time.times_of_day import DAY
from opij1di_solver.time.values import Period

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
USUAL_WEEKDAYS = WEEKDAYS[:5]
_WEEK = len(WEEKDAYS)


@dataclass(frozen=True)
class Calendar:
    """A calendar: each slot is a working day. Dates are written "2027-03-02".

    Args:
        start: Slot 1 is the first working day from this date on.
        weekdays: The usual working days, of "Mon" to "Sun". By default, Monday to Friday.
        holidays: The dates that are free, and ranges such as "2027-12-24/2027-12-31".
        workdays: Dates that are working days, whatever `weekdays` and `holidays` say.

    >>> Calendar("2027-03-05", holidays=["2027-03-08"]).date_of(2)
    datetime.date(2027, 3, 9)
    """

    start: str
    _: KW_ONLY
    weekdays: Iterable[str] = USUAL_WEEKDAYS
    holidays: Iterable[str] = ()
    workdays: Iterable[str] = ()

    def __post_init__(self) -> None:
        weekdays = values.items(self.weekdays, "weekdays")
        for each in weekdays:
            values.check_choice(tr("a weekday"), values.text(each, tr("a weekday")), WEEKDAYS)
        if not weekdays:
            raise InputError(tr("weekdays must name at least one day"))
        vars(self).update(
            start=dates.date_text(self.start, tr("the start")),
            weekdays=tuple(each for each in WEEKDAYS if each in weekdays),
            holidays=tuple(sorted(set(map(_holiday, values.items(self.holidays, "holidays"))))),
            workdays=dates.date_texts(self.workdays, "workdays"),
        )
        self.slots_by(date.max)  # Too many holidays are refused now, not at first use.

    def slots_by(self, day: date) -> int:
        """Return how many working days there are up to this date, itself included."""
        return self._slots_by(day.toordinal())

    def date_of(self, slot: int) -> date:
        """Return the date of a slot. Slot 0 is the day before slot 1."""
        if slot < 1:
            return date.fromordinal(self.date_of(1).toordinal() - 1)
        ordinals = range(self._first, date.max.toordinal())
        return date.fromordinal(self._first + bisect_left(ordinals, slot, key=self._slots_by))

    def _slots_by(self, ordinal: int) -> int:
        if ordinal < self._first:
            return 0
        weeks, rest = divmod(ordinal - self._first + 1, _WEEK)
        usual = weeks * sum(self._first_week) + sum(self._first_week[:rest])
        return usual - bisect_right(self._days_off, ordinal) + bisect_right(self._extra_days, ordinal)

    @cached_property
    def _first(self) -> int:
        return date.fromisoformat(self.start).toordinal()

    @cached_property
    def _first_week(self) -> list[bool]:
        """For the seven days from the start on, whether each is one of `weekdays`."""
        weekday = date.fromisoformat(self.start).weekday()
        return [WEEKDAYS[(weekday + offset) % _WEEK] in self.weekdays for offset in range(_WEEK)]

    def _is_usual(self, ordinal: int) -> bool:
        return self._first_week[(ordinal - self._first) % _WEEK]

    @cached_property
    def _workdays(self) -> set[int]:
        return {date.fromisoformat(each).toordinal() for each in self.workdays}

    @cached_property
    def _extra_days(self) -> list[int]:
        return sorted(each for each in self._workdays if each >= self._first and not self._is_usual(each))

    @cached_property
    def _days_off(self) -> list[int]:
        """The holidays that take a working day away, as rising ordinals."""
        ordinals: set[int] = set()
        for holiday in self.holidays:
            begins, ends = Period.parse(holiday, tr("a holiday")).times
            ordinals.update(range(max(self._first, begins // DAY), ends // DAY))
            if len(ordinals) > limits.MAX_HOLIDAYS:
                raise InputError(tr("there may be at most {n} holidays", n=number(limits.MAX_HOLIDAYS)))
        return sorted(filter(self._is_usual, ordinals - self._workdays))


def _holiday(given: object) -> Period:
    what = tr("a holiday")
    parts = given.split("/", 1) if isinstance(given, str) and dates.has_date(given) else [given]
    return Period.parse("/".join(dates.date_text(part, what) for part in parts), what)
