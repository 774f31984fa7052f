"""Stored times as people would type them, in their locale: the reverse of the reader."""

import re
from collections.abc import Sequence
from datetime import date

import numpy as np

from opij1di_solver.text.dates import in_pattern, shown_date
from opij1di_solver.time import dates
from opij1di_solver.time.date_spellings import DAY_FIRST, MONTH_FIRST, read_date
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.times_of_day import format_time
from opij1di_solver.time.values import Moment
from opij1di_solver.values import consecutive_runs

BETWEEN_DATES = "; "
"""A comma would not do: many locales write one after the weekday."""
_TELLING_DATE = date(2000, 11, 22)
_SHORTEST_RUN = 3
"""Fewer slots in a row are written one by one."""


def date_order() -> str:
    """Return "dmy" or "mdy", as the locale writes the day or the month first."""
    written = in_pattern(_TELLING_DATE, "Md")
    is_month_first = 0 <= written.find(str(_TELLING_DATE.month)) < written.find(str(_TELLING_DATE.day))
    return MONTH_FIRST if is_month_first else DAY_FIRST


def text_of_date(day: date, near: date | None = None) -> str:
    """Show a date as the locale does, if that can be typed back, and without the year of `near`."""
    texts = [shown_date(day, with_year=True)]
    if near and near.year == day.year:
        texts.insert(0, shown_date(day))
    order = date_order()
    return next((text for text in texts if read_date(text, order, near or day) == [day]), str(day))


def first_date(scale: TimeScale) -> date:
    """Return the plan's first date, or else today, which supplies a date's missing year."""
    return scale.date_of(1) or date.today()


def text_of_moment(moment: Moment, scale: TimeScale) -> str:
    """Show a stored moment as it would be typed. A plan of one day need not repeat its date."""
    if isinstance(moment, int) or moment.day is None:
        return str(moment)
    time = "" if moment.seconds is None else format_time(moment.seconds)
    return text_of_stored(f"{moment.day} {time}".strip(), scale)


def text_of_periods(periods: Sequence[int | str], scale: TimeScale) -> str:
    """Show periods as they would be typed. Slots are given as times, if they have any."""
    stored: list[int | str] = [period for period in periods if isinstance(period, str)]
    slots = np.array(sorted({period for period in periods if isinstance(period, int)}), np.int64)
    for run in consecutive_runs(slots):
        first = int(run[0])
        last = int(run[-1])
        if scale.has_times or len(run) < _SHORTEST_RUN:
            stored += scale.stored_periods(first, last)
        else:
            stored.append(f"{first}-{last}")
    between = BETWEEN_DATES if scale.has_dates else ", "
    return between.join(text_of_stored(str(each), scale) for each in stored)


def text_of_stored(text: str, scale: TimeScale) -> str:
    """Show a stored moment, or one period, with its dates in the locale's form."""
    if not dates.has_date(text):
        return text
    near = first_date(scale)
    if len(scale.days) == 1 and "/" not in text and text.startswith(f"{scale.days[0].day} "):
        return text.split(maxsplit=1)[1]
    texts = []
    for part in text.split("/"):
        day, *times = re.split("[ T]", part.strip(), maxsplit=1)
        texts.append(" ".join([text_of_date(date.fromisoformat(day), near), *times]))
    return " – ".join(texts)
