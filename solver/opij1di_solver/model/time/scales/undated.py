"""What the scales say about dates if they have none."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from datetime import date

from opij1di_solver.model.time import dates
from opij1di_solver.model.time.parsing import Moment, format_time
from opij1di_solver.model.time.scale import Band
from opij1di_solver.text.dates import shown_date
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted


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

    def shown_moment(self, moment: str) -> str:
        day, seconds = dates.when(moment)
        if day is None:
            return moment
        return self._shown_day(day) if seconds is None else f"{self._shown_day(day)} {format_time(seconds)}"

    def _shown_day(self, day: date) -> str:
        """With its year, unless that is the year in which the plan begins."""
        first = self.date_of(1)
        return shown_date(day, with_year=first is None or first.year != day.year)


def without_a_date(text: str) -> str:
    if dates.has_date(text):
        raise InputError(tr("{value} has a date, and there are no days and no calendar", value=quoted(text)))
    return text
