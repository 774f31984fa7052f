"""With several days, the fixes that add a day, or ask some to come on a date that is not theirs."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from itertools import pairwise

import numpy as np

from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.planning.fixes.search import FitTrial, FitTrials, Fix, FixSearch, cost_line
from opij1di_solver import Instance, Result
from opij1di_solver.analysis import sentences
from opij1di_solver.model import aims
from opij1di_solver.rules.days import DAYS
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr, trn
from opij1di_solver.time import clock_hours
from opij1di_solver.time.values import Time

_MOST_MORE_DAYS = 3
_MOST_NAMES = 2
_SECONDS_TO_CHOOSE = 4.0
_WEEK = timedelta(weeks=1)
_SATURDAY = 5


def some_are_bound_to_dates(instance: Instance) -> bool:
    return instance.compiled.dates is not None and bool(_bound_to_dates(instance, instance.jobs.ruled))


def another_day(search: FixSearch) -> Fix:
    """Return the fix that adds days. Whoever has named their dates may have to be asked about the new one."""
    document = search.current.document
    left_out = np.flatnonzero(search.current.result.tardiness).tolist()
    trials = FitTrials(search.stop)
    added: list[date] = []
    while len(added) < _MOST_MORE_DAYS:
        clock = document.instance.clock
        assert clock is not None
        added.append(_next_date([day for day, _ in clock.by_date]))
        document = document.changed(clock=clock_hours.with_one_more_day(clock, added[-1]))
        trial = trials.fitting(document)
        if trial is None and (asked := _bound_to_dates(document.instance, left_out)):
            trial = trials.fitting(_with_more_dates(document, dict.fromkeys(asked, added)))
        if trial:
            return _with_days_added(search, document, trial, len(added))
    return Fix(tr("No extra day was found to be enough"))


def another_date(search: FixSearch) -> Fix:
    """Return the fix that moves jobs to other dates: those with no place or, if need be, others too."""
    document = search.current.document
    instance = document.instance
    every_date = [band.day for band in instance.scale.days]
    left_out = _bound_to_dates(instance, np.flatnonzero(search.current.result.tardiness).tolist())
    everybody = _bound_to_dates(instance, instance.jobs.ruled)
    trials = FitTrials(search.stop)
    for rows in filter(None, dict.fromkeys([left_out, everybody])):
        if trial := trials.fitting(_with_more_dates(document, dict.fromkeys(rows, every_date))):
            # A trial takes any plan that fits, which may put far more on other dates than it must.
            few_moved = search.solve(trial.document.instance, aims.FEWEST_CHANGES, _SECONDS_TO_CHOOSE)
            result = trial.result if few_moved.measures.late_jobs else few_moved
            asked = _on_other_dates(instance, result)
            outcome = search.plan_on_time(_with_more_dates(document, asked), result.schedule)
            names = sentences.names(instance, list(asked), _MOST_NAMES)
            return Fix(_request(instance, asked), names, outcome)
    return Fix(tr("Other dates were not found to be enough"))


def _with_days_added(search: FixSearch, document: Document, trial: FitTrial, count: int) -> Fix:
    instance = document.instance
    scale = instance.scale
    added = scale.days[-count:]
    asked = _on_other_dates(instance, trial.result)
    last = added[-1]
    assert last.last is not None
    items = [f"{scale.shown_time(last.first)}–{scale.shown_end_time(last.last)}"]
    if asked:
        items.append(trn("if {n} job can come then too", "if {n} jobs can come then too", len(asked)))
    sentence = tr("Add {dates}", dates=phrases.listed([scale.shown_date(band.first) for band in added]))
    outcome = search.plan_on_time(_with_more_dates(document, asked), trial.result.schedule)
    return Fix(sentence, cost_line(items), outcome)


def _next_date(days: list[date]) -> date:
    """Return the date to add: a week on if the days come weekly, or the next, on a weekend only if any is."""
    if all(later - earlier == _WEEK for earlier, later in pairwise(days)):
        return days[-1] + _WEEK
    uses_weekends = any(day.weekday() >= _SATURDAY for day in days)
    following = days[-1] + timedelta(days=1)
    while following.weekday() >= _SATURDAY and not uses_weekends:
        following += timedelta(days=1)
    return following


def _bound_to_dates(instance: Instance, rows: Iterable[int]) -> tuple[int, ...]:
    """Return those of these jobs that cannot come on every date."""
    every_date = {band.day.isoformat() for band in instance.scale.days}
    days = instance.jobs.given(DAYS)
    return tuple(row for row in rows if not every_date.issubset(days.get(row) or every_date))


def _with_more_dates(document: Document, more: Mapping[int, Sequence[date]]) -> Document:
    """Return the document with these further dates for the jobs in these rows."""
    jobs = document.instance.jobs
    rules = {row: {"days": [*(jobs.value(DAYS, row) or ()), *days]} for row, days in more.items()}
    return document.changed(jobs=jobs.with_rules(rules)) if rules else document


def _on_other_dates(instance: Instance, result: Result) -> dict[int, list[date]]:
    """Return, for each job that a plan has on a date that is none of its own, a list of just that date."""
    found = {}
    for row in instance.jobs.ruled:
        own = instance.jobs.value(DAYS, row)
        day = instance.scale.date_of(int(result.finishes[row]))
        if own is not None and result.finishes[row] and day is not None and day.isoformat() not in own:
            found[row] = [day]
    return found


def _request(instance: Instance, asked: dict[int, list[date]]) -> str:
    who = phrases.jobs(len(asked))
    days = {day for (day,) in asked.values()}
    if len(days) != 1:
        return tr("Let {who} come on another date", who=who)
    return tr("Let {who} come on {date}", who=who, date=instance.scale.shown_moment(Time.of(days.pop())))
