"""The times that a schedule carries. Where they have dates, they count in place of its slots."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from opij1di_solver.model.schedule import NO_TIME, Schedule, packed, unpacked
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.values import Moment, Time
from opij1di_solver.values import UNPLANNED, Ints, mapped

LOST = -1
"""In place of a slot: none begins at that time any more, or the room of an issued visit is gone."""


def stamped(slots: Ints, stored: Callable[[int], Moment]) -> Ints:
    """Return a table for `Schedule.times` or `Schedule.ends`, with the time that `stored` gives each slot."""
    return mapped(slots, lambda slot: packed(Time.stored(stored(max(1, slot)))))


def slots_of_times(schedule: Schedule, scale: TimeScale) -> Ints:
    """Return the slot that begins at each visit's time, or LOST. A visit with no time keeps its slot."""
    return _slots_by(schedule, lambda time: _slot_beginning_at(time, scale))


def by_its_dates(schedule: Schedule, scale: TimeScale) -> Schedule:
    """Return the schedule with the slots that its dated times now mean. A lost time keeps its slot."""
    if schedule.times is None or not scale.has_dates:
        return schedule
    slots = _slots_of_dates(schedule, scale)
    return replace(schedule, slots=np.where(slots == LOST, schedule.slots, slots))


def lost_times(schedule: Schedule, scale: TimeScale) -> dict[tuple[int, int], Time]:
    """Return each dated time at which no slot begins, by its row and column."""
    if schedule.times is None or not scale.has_dates:
        return {}
    visits = np.argwhere(_slots_of_dates(schedule, scale) == LOST).tolist()
    return {(row, column): unpacked(int(schedule.times[row, column])) for row, column in visits}


def without_lost_times(schedule: Schedule, scale: TimeScale) -> Schedule:
    """Return the schedule with the slots that its dated times now mean. A lost time is left unplanned."""
    if schedule.times is None or not scale.has_dates:
        return schedule
    return replace(schedule, slots=_slots_of_dates(schedule, scale).clip(min=UNPLANNED))


def _slots_of_dates(schedule: Schedule, scale: TimeScale) -> Ints:
    return _slots_by(schedule, lambda time: _slot_beginning_at(time, scale) if time.day else UNPLANNED)


def _slots_by(schedule: Schedule, slot_at: Callable[[Time], int]) -> Ints:
    """Return `slot_at` each visit's time. A visit with no time, or for which that is 0, keeps its slot."""
    if schedule.times is None:
        return schedule.slots.copy()
    slots = mapped(schedule.times, lambda time: UNPLANNED if time == NO_TIME else slot_at(unpacked(time)))
    return np.where(slots == UNPLANNED, schedule.slots, slots)


def _slot_beginning_at(time: Time, scale: TimeScale) -> int:
    """Return the slot that begins at a time, or LOST. The time may date from another clock or calendar."""
    if (time.seconds if scale.has_minutes else time.day) is None:
        return LOST
    if time.seconds is not None and not scale.has_dates:
        time = Time.of(None, time.seconds)
    return scale.slot_beginning_at(time) or LOST
