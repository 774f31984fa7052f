"""The fixes that let some jobs be late, one for each repair, and what can then be done with those jobs."""

from dataclasses import replace

import numpy as np

from opij1di_gui.app.workers import remote
from opij1di_gui.planner.document import edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.planning.fixes.search import SECONDS_FOR_A_PLAN, Fix, FixSearch, cost_line
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_gui.planner.planning.planning import judge
from opij1di_solver import Instance, Result
from opij1di_solver.analysis import sentences
from opij1di_solver.model import aims
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr, trn
from opij1di_solver.values import Ints

_MOST_LATE_NAMES = 2
"""More are only counted, since a card that grows takes its room from the chart."""


def repair_title(repair: aims.Repair, instance: Instance) -> str:
    return tr("Fewest left out") if instance.compiled.dates else repair.title()


def repair_applies(repair: aims.Repair, instance: Instance) -> bool:
    """Is a repair on offer? With several days there are no delays to weigh: a job has a place, or none."""
    return instance.compiled.dates is None or repair is aims.LATE_JOBS


def least_lateness(repair: aims.Repair, search: FixSearch) -> Fix:
    current = search.current
    settings = current.instance.settings
    document = current.document.replan_nearby(settings=replace(settings, minimize=repair.name))
    is_known = repair.name == settings.repair
    outcome = judge(document, current.best) if is_known else search.plan(document)
    if repair is aims.LATE_JOBS:
        outcome = _hurried(outcome, search)

    result = outcome.result
    late = _late(result)
    if not len(late):
        return Fix(tr("Nobody need be late"), outcome=outcome)
    if result.instance.compiled.dates:
        sentence = trn("Leave {n} job without a place", "Leave {n} jobs without a place", len(late))
        names = sentences.names(result.instance, late) if len(late) <= _MOST_LATE_NAMES else ""
        return Fix(sentence, cost_line([names], result.optimal), outcome)
    worst = sentences.worst_delay(result.timetable, late)
    total = sentences.total_delay(result.timetable, late)
    return Fix(_sentence(repair, result, worst, total), _cost(result, worst, total), outcome)


def _hurried(outcome: Outcome, search: FixSearch) -> Outcome:
    """Return the outcome with its late jobs as early as they can be, even if others then wait longer."""
    from opij1di_solver.editing.hurrying import with_the_late_hurried  # Not at launch: it loads the search.

    instance = outcome.instance
    result = outcome.result
    # A plain plan and a circuit have that already, and with several days the late have no place at all.
    if not instance.features or instance.circuit or instance.compiled.dates or not result.measures.late_jobs:
        return outcome
    sooner = remote.call(
        with_the_late_hurried, instance, result.schedule, SECONDS_FOR_A_PLAN, stop=search.stop, searches=True
    )
    hurried = judge(outcome.document.arranged(sooner), outcome.best)
    return hurried if hurried.result.measures.total_tardiness < result.measures.total_tardiness else outcome


def with_deadlines_changed(outcome: Outcome) -> Document:
    """Return the document with each late job due when it ends."""
    finishes = outcome.result.finishes
    deadlines = {row: int(finishes[row]) for row in _late(outcome.result).tolist()}
    return edits.set_deadlines(outcome.document, deadlines)


def with_late_jobs_removed(outcome: Outcome) -> Document:
    return edits.remove(outcome.document, _late(outcome.result))


def _late(result: Result) -> Ints:
    return np.flatnonzero(result.tardiness)


def _sentence(repair: aims.Repair, result: Result, worst: str, total: str) -> str:
    late = _late(result)
    is_few = len(late) <= _MOST_LATE_NAMES
    names = sentences.names(result.instance, late) if is_few else phrases.jobs(len(late))
    if result.instance.calendar:
        return _new_due_dates(result)
    if len(late) == 1:
        return tr("Let {name} finish {delay} late", name=names, delay=worst)
    by_repair = {
        aims.LATE_JOBS: tr("Let {names} finish up to {delay} late", names=names, delay=worst),
        aims.MAX_TARDINESS: trn(
            "Extend {n} deadline by at most {delay}",
            "Extend {n} deadlines by at most {delay}",
            len(late),
            delay=worst,
        ),
        aims.TOTAL_TARDINESS: trn(
            "Extend {n} deadline by {delay} in all",
            "Extend {n} deadlines by {delay} in all",
            len(late),
            delay=total,
        ),
    }
    return by_repair[repair]


def _new_due_dates(result: Result) -> str:
    late = _late(result)
    finishes = result.finishes[late]
    scale = result.instance.scale
    if len(late) == 1:
        name = sentences.names(result.instance, late)
        return tr("Make {name} due {by}", name=name, by=scale.by(int(finishes[0])))
    return trn(
        "Put off {n} due date, to {date} at the latest",
        "Put off {n} due dates, to {date} at the latest",
        len(late),
        date=scale.shown_end(int(finishes.max())),
    )


def _cost(result: Result, worst: str, total: str) -> str:
    measures = result.measures
    scale = result.instance.scale
    items = [trn("{n} late", "{n} late", measures.late_jobs)]
    if measures.weighted_late_jobs != measures.late_jobs:
        items.append(tr("weight {n}", n=number(measures.weighted_late_jobs)))
    items.append(tr("worst {delay}", delay=worst))
    items.append(tr("in all {delay}", delay=total))
    if scale.last_slot is not None and measures.makespan > scale.last_slot:
        items.append(tr("day ends {time}", time=scale.shown_end(measures.makespan)))
    return cost_line(items, result.optimal)
