"""What a plan that was pushed later does to people, in words."""

import numpy as np

from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_solver import Result, Schedule
from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr, trn
from opij1di_solver.values import UNPLANNED, Ints

_MOST_NAMES = 3


def effect(outcome: Outcome) -> str:
    """Return sentences on whom a delay has just moved, and whom it has made late, or "" if it has not."""
    delay = outcome.document.delay
    if delay is None:
        return ""
    instance = outcome.instance
    said = []
    if len(moved_visits(outcome.result.timetable, delay.plan)):
        said += [tr("The order is kept."), f"{moves(outcome.result, delay.plan)}."]
    if len(late := _newly_late(outcome)):
        names = sentences.names(instance, late, _MOST_NAMES)
        if instance.compiled.dates:
            said.append(tr("Left with no place: {names}.", names=names))
        else:
            said.append(tr("Now late: {names}.", names=names))
    if delay.lifted_pins:
        said.append(trn("{n} pin is taken out.", "{n} pins are taken out.", delay.lifted_pins))
    return " ".join(said)


def costs_a_place(outcome: Outcome) -> bool:
    """Has a delay just pushed somebody out of their day? A new plan can often spare them that."""
    return outcome.instance.compiled.dates is not None and len(_newly_late(outcome)) > 0


def _newly_late(outcome: Outcome) -> Ints:
    delay = outcome.document.delay
    return np.flatnonzero((outcome.result.tardiness > 0) & ~delay.were_late if delay else [])


def offer(outcome: Outcome) -> str:
    """Return the text of the button that compares a delayed plan with a new one."""
    delay = outcome.document.delay
    if delay and len(moved_visits(outcome.result.timetable, delay.plan)):
        return tr("Try to move fewer")
    return tr("Compare with a new plan")


def moved_visits(after: Timetable, before: Schedule) -> Ints:
    """Return the positions of a timetable's visits to come that have moved, and still have a place."""
    old = before.slots[after.planned]
    is_to_come = after.first >= after.instance.compiled.now
    return np.flatnonzero(
        (old != UNPLANNED) & (old != after.first) & is_to_come & after.placed[after.planned]
    )


def moves(result: Result, before: Schedule) -> str:
    """Return a phrase such as "Moved: 14 patients, by up to 20 min"."""
    timetable = result.timetable
    instance = result.instance
    scale = instance.scale
    moved = moved_visits(timetable, before)
    if not len(moved):
        return tr("Nobody moves")
    jobs = phrases.jobs(len(np.unique(timetable.job[moved])))
    old = before.slots[timetable.planned][moved]
    pairs = {
        (min(pair), max(pair)) for pair in zip(old.tolist(), timetable.first[moved].tolist(), strict=True)
    }
    if scale.nights() and any(scale.date_of(early) != scale.date_of(late) for early, late in pairs):
        return tr("Moved: {jobs}, some to another day", jobs=jobs)
    furthest = max(scale.elapsed(early, late) - scale.elapsed(late, late) for early, late in pairs)
    return tr("Moved: {jobs}, by up to {time}", jobs=jobs, time=scale.long_amount(furthest))
