"""Keeping a saved or hand-made schedule in place of the solver's."""

from dataclasses import replace

import numpy as np

from opij1di_solver.analysis.result import Result
from opij1di_solver.analysis.rooms import with_copies
from opij1di_solver.compiled.features import Feature
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.model.schedule_times import by_its_dates
from opij1di_solver.values import ANY_COPY, Flags
from opij1di_solver.verifying import is_valid


def valid_schedule(instance: Instance, schedule: Schedule | None) -> Schedule | None:
    """Return a valid schedule in the instance's rows and columns, with every room named, or else None."""
    if schedule is None:
        return None
    own = by_its_dates(schedule, instance.scale).arranged(instance.jobs.names, instance.machine_names)
    if not is_valid(instance, own):
        return None
    has_only_slots = own.times is None and own.copies is None
    if has_only_slots and Feature.COPIES not in instance.features:
        return own
    return with_copies(instance, own.slots, own.copies)


def with_schedule(best: Result, valid: Schedule, minimize: str) -> Result:
    """Return the result `best` with another valid schedule, and with only the claims that still hold."""
    other = replace(best, schedule=valid)
    if other.measures.cost(minimize) > best.measures.cost(minimize):
        other = replace(other, bounds=None)  # They were proven only of plans with no more lateness.
    if not other.measures.late_jobs:
        return replace(other, status="feasible", optimal=True)
    is_as_good = other.measures.cost(minimize) <= best.measures.cost(minimize)
    return replace(other, optimal=best.optimal and is_as_good)


def past_of(instance: Instance, schedule: Schedule) -> Schedule:
    """Return the schedule with only the visits that began before now."""
    return replace(schedule, slots=schedule.slots * (schedule.slots < instance.compiled.now))


def has_the_same_visits(instance: Instance, schedule: Schedule) -> bool:
    """Does a schedule with the instance's rows and columns plan all that it must, and no more than it may?"""
    planned = schedule.slots.astype(bool)
    return bool((instance.compiled.visits <= planned).all() and (planned <= instance.compiled.possible).all())


def mixed(from_first: Flags, first: Schedule, second: Schedule) -> Schedule:
    """Return the visits of `first` where `from_first`, and elsewhere those of `second`, without times."""
    rooms = [ANY_COPY if each.copies is None else each.copies for each in (first, second)]
    slots = np.where(from_first, first.slots, second.slots)
    return Schedule(first.jobs, first.machines, slots, copies=np.where(from_first, *rooms))
