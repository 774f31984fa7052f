"""The rows of the Settings sheet that say how time is told: a clock with its days, or a calendar."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from opij1di_solver.formats.codecs import Written
from opij1di_solver.formats.native import workbook_layout as words
from opij1di_solver.formats.native.workbook_lines import (
    SettingsLine,
    SettingsLines,
    only_cell,
    only_text,
    row_place,
)
from opij1di_solver.formats.sheets.cells import as_exact_text, as_text, shown
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr
from opij1di_solver.time import dates
from opij1di_solver.time.calendar import USUAL_WEEKDAYS, Calendar
from opij1di_solver.time.clock import Clock, GivenDay

_NO_BREAKS = "no breaks"
"""For a day that has none though the clock has. A blank is the clock's."""


def clock_rows(clock: Clock) -> Iterator[Sequence[Written]]:
    for key, attribute in words.CLOCK_KEYS.items():
        value = getattr(clock, attribute)
        if value is not None:
            yield key, value
    for times in clock.breaks:
        yield words.BREAK, times
    for day in clock.days:
        yield words.DAY, *_day_cells(day)


def calendar_rows(calendar: Calendar) -> Iterator[Sequence[Written]]:
    yield words.FIRST_DAY, calendar.start
    yield words.WEEKDAYS, ", ".join(calendar.weekdays)
    yield from ((words.HOLIDAY, holiday) for holiday in calendar.holidays)
    yield from ((words.WORKDAY, workday) for workday in calendar.workdays)


def read_clock(lines: SettingsLines) -> Clock | None:
    given: dict[str, Any] = {
        name: only_text(lines, key) for key, name in words.CLOCK_TEXTS.items() if lines[key]
    }
    given |= {name: only_cell(lines, key) for key, name in words.CLOCK_MINUTES.items() if lines[key]}
    breaks = [shown(line.values[0]) for line in lines[words.BREAK]]
    days = [_day(line) for line in lines[words.DAY]]
    if not given and not breaks and not days:
        return None
    if "start" not in given or "slot_minutes" not in given:
        raise InputError(tr("a clock needs both Start and Slot minutes"))
    # A day that was added by hand may stand anywhere.
    return Clock(**given, breaks=breaks, days=sorted(days, key=lambda day: day["date"]))


def read_calendar(lines: SettingsLines) -> Calendar | None:
    if not any(lines[key] for key in words.CALENDAR_KEYS):
        return None
    if not lines[words.FIRST_DAY]:
        raise InputError(tr("a calendar needs its First day"))
    weekdays = [word.title() for text in _texts(lines, words.WEEKDAYS) for word in re.findall(r"\w+", text)]
    return Calendar(
        as_text(lines[words.FIRST_DAY][0].values[0]),
        weekdays=weekdays or USUAL_WEEKDAYS,
        # A range may also have its two dates in two cells.
        holidays=["/".join(filter(None, map(as_text, line.values))) for line in lines[words.HOLIDAY]],
        workdays=_texts(lines, words.WORKDAY),
    )


def _texts(lines: SettingsLines, key: str) -> list[str]:
    return [text for line in lines[key] for text in map(as_text, line.values) if text]


def _day_cells(day: GivenDay) -> Sequence[Written]:
    if isinstance(day, str):
        return [day]
    breaks = (", ".join(day["breaks"]) or _NO_BREAKS) if "breaks" in day else None
    return [day["date"], day.get("start"), day.get("end"), breaks]


def _day(line: SettingsLine) -> dict[str, Any]:
    """Read a day's row: the date, and then a start, an end and breaks, any of which may be blank."""
    with located(row_place(line.number)):
        day: dict[str, Any] = {"date": dates.date_text(as_text(line.values[0]), tr("the day"))}
        hours = zip(("start", "end"), map(as_exact_text, line.values[1:]), strict=False)
        day |= {key: text for key, text in hours if text}
        breaks = [part.strip() for cell in line.values[3:] for part in re.split("[,;]", as_text(cell))]
        if any(breaks):
            day["breaks"] = [part for part in breaks if part and part.casefold() != _NO_BREAKS]
    return day
