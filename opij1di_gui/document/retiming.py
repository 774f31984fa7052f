"""A schedule on another clock."""

from dataclasses import replace

import numpy as np

from opij1di_solver import Schedule
from opij1di_solver.model.schedule import UNPLANNED
from opij1di_solver.model.time.scale import TimeScale


def at_the_same_times(schedule: Schedule, old: TimeScale, new: TimeScale) -> Schedule | None:
    """With each visit in the slot that now begins when it did. None if some visit has no such slot."""
    used, positions = np.unique(schedule.slots, return_inverse=True)
    moved = [slot if slot == UNPLANNED else new.slot_beginning_at(old.stored(slot)) for slot in used.tolist()]
    if None in moved:
        return None
    return replace(schedule, slots=np.array(moved, np.int64)[positions].reshape(schedule.slots.shape))
