"""The solver's plan, as an offer in place of one that is kept."""

import numpy as np

from opij1di_gui.planner.document.document import Document, Standing
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_solver import Result
from opij1di_solver.analysis import sentences
from opij1di_solver.model import aims
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr, trn


def offer(outcome: Outcome) -> str:
    """Return a sentence on what the better plan gains, and how many jobs it moves."""
    gain = _gain(outcome.result, outcome.best)
    moved = phrases.jobs(moved_jobs(outcome.result, outcome.best))
    return tr("A better plan {gain}, and moves {jobs}.", gain=gain, jobs=moved)


def with_better_plan(outcome: Outcome) -> Document:
    """Return the document with the plan that was offered. The choice to leave an issued plan must last."""
    standing = Standing.SOLVED if outcome.instance.issued is None else Standing.ARRANGED
    return outcome.document.planned(outcome.best.schedule, standing)


def moved_jobs(before: Result, after: Result) -> int:
    """Count the jobs with a visit at another time or in another room. Both plans have the same visits."""
    old = before.timetable
    new = after.timetable
    differs = (old.first != new.first) | (old.room != new.room)
    if dates := before.instance.compiled.dates:  # Whoever has no place in either plan has not moved.
        differs &= np.minimum(old.first, new.first) <= dates.nights[-1]
    return len(np.unique(old.job[differs]))


def _gain(kept: Result, better: Result) -> str:
    if kept.instance.compiled.dates:
        return _gain_over_days(kept, better)
    if not kept.measures.late_jobs:
        scale = kept.instance.scale
        saved = scale.overrun(kept.measures.makespan, better.measures.makespan)
        return tr("is done {time} sooner", time=scale.long_amount(saved))
    if not better.measures.late_jobs:
        return tr("has everybody on time")

    repair = aims.REPAIRS[kept.instance.settings.repair]
    if repair is aims.LATE_JOBS:
        return _fewer_late(kept, better)
    if repair is aims.MAX_TARDINESS:
        text = tr("cuts the worst delay from {old} to {new}")
        delay = sentences.worst_delay
    else:
        text = tr("cuts the total delay from {old} to {new}")
        delay = sentences.total_delay
    old, new = (delay(each.timetable, np.flatnonzero(each.tardiness)) for each in (kept, better))
    return text.format(old=old, new=new)


def _gain_over_days(kept: Result, better: Result) -> str:
    """Return the gain of a plan of several days, which is not in minutes: they would count the nights."""
    if not kept.measures.late_jobs:
        return tr("is done {by}", by=kept.instance.scale.by(better.measures.makespan))
    if not better.measures.late_jobs:
        return tr("has a place for everybody")
    more = kept.measures.late_jobs - better.measures.late_jobs
    if more > 0:
        return trn("has a place for {n} more job", "has a place for {n} more jobs", more)
    return tr("leaves out others, who count for less")


def _fewer_late(kept: Result, better: Result) -> str:
    old = kept.measures
    new = better.measures
    if new.late_jobs < old.late_jobs:
        return trn(
            "has {n} late job in place of {old}",
            "has {n} late jobs in place of {old}",
            new.late_jobs,
            old=number(old.late_jobs),
        )
    return tr(
        "cuts the weight of the late jobs from {old} to {new}",
        old=number(old.weighted_late_jobs),
        new=number(new.weighted_late_jobs),
    )
