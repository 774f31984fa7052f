"""The two answers to a day that runs late: everybody later in the same order, or a plan made again."""

from dataclasses import replace

import numpy as np

from opij1di_gui.planner.document import day_edits
from opij1di_gui.planner.document.delays import pinned_as_planned
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.planning import running_late
from opij1di_gui.planner.planning.fixes.search import Fix, FixSearch, cost_line
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_solver import Schedule
from opij1di_solver.analysis.changes import IssuedTimes
from opij1di_solver.editing.keeping import mixed
from opij1di_solver.text.language import tr, trn
from opij1di_solver.values import UNPLANNED


def in_the_same_order(search: FixSearch) -> Fix:
    return _described(search.current, _plan_before(search.current))


def planned_again(search: FixSearch) -> Fix:
    """Return the plan that moves the fewest, in which whoever is at the door still goes in next."""
    current = search.current
    document = current.document
    before = _plan_before(current)
    shown = current.result.schedule
    # Changes are counted from the plan before the delay, but the past is as it has been recorded since.
    is_to_come = np.minimum(before.slots, shown.slots) >= current.instance.compiled.now
    undelayed = _with_the_next_pinned(document, current).replan_nearby(
        schedule=mixed(is_to_come, before, shown)
    )
    found = search.as_it_stands(_with_today_kept(undelayed, before).held())
    if found.result.measures.late_jobs and current.instance.scale.nights():
        # Another day is better than none.
        found = search.as_it_stands(undelayed.held())
    return _described(search.as_it_stands(document.arranged(found.result.schedule)), before)


def _plan_before(current: Outcome) -> Schedule:
    """Return the plan from which moves are counted. Once the delay is forgotten, that is the issued one."""
    shown = current.result.schedule
    if delay := current.document.delay:
        return delay.plan
    issued = current.instance.issued and IssuedTimes.of(current.instance)
    if issued is None:
        return shown
    was_issued = (issued.slots > UNPLANNED) & (shown.slots != UNPLANNED)
    return replace(shown, slots=np.where(was_issued, issued.slots, shown.slots), times=None, ends=None)


def _with_the_next_pinned(document: Document, current: Outcome) -> Document:
    """Pin the visits that the delay has met first to where it has pushed them. In a circuit, whole rounds."""
    instance = document.instance
    timetable = current.result.timetable
    before = _plan_before(current)
    moved = running_late.moved_visits(timetable, before)
    if not len(moved):
        return document
    old = before.slots[timetable.planned][moved]
    pinned = moved[old == old.min()]
    if instance.circuit:
        pinned = moved[np.isin(timetable.job[moved], timetable.job[pinned])]
    return document.changed(jobs=pinned_as_planned(timetable, pinned))


def _with_today_kept(document: Document, before: Schedule) -> Document:
    """Bind those who are due today to today: they may be on their way, or in the waiting room."""
    instance = document.instance
    scale = instance.scale
    if not scale.nights():
        return document
    today = scale.date_of(instance.compiled.now)
    lasts = enumerate(before.slots.max(axis=1).tolist())
    due = (
        job for job, last in lasts if last and not scale.has_no_place(last) and scale.date_of(last) == today
    )
    return day_edits.set_days(document, {job: [str(today)] for job in due})


def _described(outcome: Outcome, before: Schedule) -> Fix:
    late = outcome.result.measures.late_jobs
    broken = len(outcome.broken_rules)
    if not late:
        lateness = tr("nobody late")
    elif outcome.instance.compiled.dates:
        lateness = trn("{n} with no place", "{n} with no place", late)
    else:
        lateness = trn("{n} late", "{n} late", late)
    rules = trn("{n} rule broken", "{n} rules broken", broken) if broken else ""
    return Fix(running_late.moves(outcome.result, before), cost_line([lateness, rules]), outcome)
