"""What the scales say about dates if they have none."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from datetime import date

from opij1di_solver.text.dates import shown_date
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted
from opij1di_solver.time.scale import Band
from opij1di_solver.time.times_of_day import format_time
from opij1di_solver.time.values import Moment, Period, Time


class Undated(ABC):
    has_dates = False
    days: Sequence[Band] = ()

    @abstractmethod
    def shown(self, slot: int) -> str: ...

    @abstractmethod
    def shown_end(self, slot: int) -> str: ...

    def nights(self) -> list[int]:
        return []

    def hours(self, arrival: Moment, deadline: Moment | None) -> list[range]:
        return []

    def date_of(self, slot: int) -> date | None:
        return None

    def shown_time(self, slot: int) -> str:
        return self.shown(slot)

    def shown_end_time(self, slot: int) -> str:
        return self.shown_end(slot)

    def shown_date(self, slot: int) -> str:
        return ""

    def shown_moment(self, moment: Time) -> str:
        if moment.day is None:
            return str(moment)
        day = self._shown_day(moment.day)
        return day if moment.seconds is None else f"{day} {format_time(moment.seconds)}"

    def _shown_day(self, day: date) -> str:
        """With its year, unless that is the year in which the plan begins."""
        first = self.date_of(1)
        return shown_date(day, with_year=first is None or first.year != day.year)


def check_undated(given: Time | Period) -> None:
    """Refuse a time or a period that has a date."""
    if given.day if isinstance(given, Time) else given.is_dated:
        raise InputError(tr("{value} has a date, and there are no days and no calendar", value=quoted(given)))
