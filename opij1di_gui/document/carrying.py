"""Carrying a schedule across an edit: which edits should move nobody, and what the slots become."""

from dataclasses import replace

from opij1di_solver import Instance, Schedule
from opij1di_solver.model.schedule import UNPLANNED
from opij1di_solver.model.stamps import slots_of_times, stamped
from opij1di_solver.model.time.scale import TimeScale


def has_other_dates(old: Instance, new: Instance) -> bool:
    """Are the slots as long as they were, while a slot's number may now stand for another date?"""
    if old.calendar and new.calendar:
        return old.calendar != new.calendar
    if not (old.scale.days and new.scale.days) or old.clock == new.clock:
        return False
    if old.scale.total_amount(1) != new.scale.total_amount(1):
        return False
    return len(old.scale.days) > 1 or len(new.scale.days) > 1


def has_the_same_seats(old: Instance, new: Instance) -> bool:
    """Are both circuits, with waves of the same size and length, and nobody new to be seated?"""
    return (
        old.circuit
        and new.circuit
        and old.clock == new.clock
        and old.day.copies == new.day.copies
        and old.day.machine_lengths == new.day.machine_lengths
        and len(new.jobs) <= len(old.jobs)
    )


def at_its_times(schedule: Schedule, old: TimeScale, new: TimeScale) -> Schedule:
    """With each visit in the slot that now begins when it did. One that has no such slot is unplanned.

    The answer carries no times, which would go on counting in place of the slots after a move by hand.
    """
    if schedule.times is None:
        schedule = replace(schedule, times=stamped(schedule.slots, old.stored))
    slots = slots_of_times(schedule, new).clip(min=UNPLANNED)
    return replace(schedule, slots=slots, times=None, ends=None)
