"""The parts of a real plan that one goes to by name: its days, or else its waves, or else its months."""

import math
from itertools import groupby
from typing import NamedTuple

from opij1di_gui.chart import calendar_units
from opij1di_gui.chart.scene import Stage
from opij1di_solver.text.dates import in_pattern, shown_date
from opij1di_solver.text.language import tr

_MOST_SECTIONS = 60
_MOST_WAVES_IN_WORDS = 4
_MOST_DAYS_BY_THE_MONTH = 1_300


class ChartSection(NamedTuple):
    name: str
    start: int
    stop: int


def sections(stage: Stage) -> list[ChartSection]:
    """Return a plan's sections in order: none if it has only one, and of very many an even choice."""
    for find in (_days, _waves, _months):
        if len(found := find(stage)) > 1:
            return found[:: math.ceil(len(found) / _MOST_SECTIONS)]
    return []


def _days(stage: Stage) -> list[ChartSection]:
    return [
        ChartSection(shown_date(day) if day else tr("No place"), start, stop)
        for start, stop, day in stage.days
    ]


def _waves(stage: Stage) -> list[ChartSection]:
    found: list[ChartSection] = []
    for count, run in groupby(stage.waves, key=lambda wave: wave.number):
        bands = list(run)
        is_brief = count > 1 and stage.waves[-1].number > _MOST_WAVES_IN_WORDS
        name = str(count) if is_brief else tr("Wave {n}", n=count)
        found.append(ChartSection(name, bands[0].start, max(band.stop for band in bands)))
    return found


def _months(stage: Stage) -> list[ChartSection]:
    calendar = stage.instance.calendar
    if calendar is None:
        return []
    columns = range(len(stage.axis))
    unit = calendar_units.MONTH if len(columns) <= _MOST_DAYS_BY_THE_MONTH else calendar_units.YEAR
    periods = calendar_units.periods(calendar, stage.axis, columns, unit)
    found: list[ChartSection] = []
    for _, of_a_year in groupby(periods, key=lambda period: period.day.year):
        # Only where a new year begins is it named, so that more tabs fit.
        skeleton = "y" if unit is calendar_units.YEAR else "yMMM" if found else "MMM"
        for start, stop, day in of_a_year:
            found.append(ChartSection(in_pattern(day, skeleton), start, stop))
            skeleton = "MMM"
    return found
