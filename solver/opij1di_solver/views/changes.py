"""What people were last told, which is what changes are counted from."""

from dataclasses import dataclass, replace

import numpy as np

from opij1di_solver.model.instance import Instance
from opij1di_solver.model.schedule import NO_TIME, UNPLANNED, Schedule
from opij1di_solver.model.time.clock import format_time
from opij1di_solver.model.values import Flags, Ints

GONE = -1


@dataclass(frozen=True, eq=False)
class Told:
    """`slots` has the slot that leaves each operation unchanged: 0 if nothing was told, GONE if none does.

    `copies` has the copy that was told, or 0. `lost` counts each job's visits to machines that are no more.
    """

    slots: Ints
    copies: Ints
    lost: Ints

    @classmethod
    def of(cls, instance: Instance) -> "Told | None":
        """From `issued` or, if nothing was issued, from the saved schedule."""
        given = instance.issued or instance.schedule
        if given is None:
            return None
        own = given.arranged(instance.jobs.names, instance.machine_names)
        slots, copies = own.slots.copy(), np.zeros_like(own.slots) if own.copies is None else own.copies
        if own.times is not None and instance.clock is not None:
            for seconds in np.unique(own.times[own.times != NO_TIME]).tolist():
                slots[own.times == seconds] = instance.clock.slot_beginning_at(format_time(seconds)) or GONE
        slots[copies > instance.day.copies] = GONE
        everything = given.arranged(instance.jobs.names, given.machines).slots
        return cls(slots, copies, np.count_nonzero(everything, axis=1) - np.count_nonzero(own.slots, axis=1))

    def changed(self, schedule: Schedule) -> Flags:
        other_copy = (
            False
            if schedule.copies is None
            else (self.copies > 0) & (schedule.copies > 0) & (self.copies != schedule.copies)
        )
        moved: Flags = (self.slots != UNPLANNED) & ((self.slots != schedule.slots) | other_copy)
        return moved


def to_tell_again(instance: Instance, schedule: Schedule) -> Flags:
    """The jobs whose plan is not the issued one, new jobs included. None, if nothing was issued."""
    if instance.issued is None or (told := Told.of(instance)) is None:
        return np.zeros(len(instance.jobs), bool)
    untold = (told.slots == UNPLANNED) & (schedule.slots != UNPLANNED)
    jobs: Flags = (told.changed(schedule) | untold).any(axis=1) | (told.lost > 0)
    return jobs


def as_issued(instance: Instance, schedule: Schedule) -> Schedule:
    """With rooms and times: they stay what was told, even if a room is added or the clock changes."""
    copies, times = (
        np.ones_like(schedule.slots) if schedule.copies is None else schedule.copies.clip(min=1),
        None,
    )
    if instance.clock is not None:
        slots, back = np.unique(schedule.slots, return_inverse=True)
        begins = np.array([instance.clock.begins(max(1, slot)) for slot in slots.tolist()], np.int64)
        times = begins[back].reshape(schedule.slots.shape)
    return replace(schedule, copies=copies, times=times)


def with_copies(instance: Instance, slots: Ints, wanted: Ints | None) -> Schedule:
    """Give each operation on a machine with several copies one of them: the wanted one, if that is free."""
    copies = np.zeros_like(slots)
    for machine, count in enumerate(instance.day.copies):
        if count > 1:
            taken: set[tuple[int, int]] = set()
            jobs = np.flatnonzero(slots[:, machine])
            wishes = (
                np.zeros_like(jobs)
                if wanted is None
                else np.where(wanted[jobs, machine] <= count, wanted[jobs, machine], 0)
            )
            for job, wish in sorted(
                zip(jobs.tolist(), wishes.tolist(), strict=True), key=lambda each: not each[1]
            ):
                slot = int(slots[job, machine])
                copy = next(
                    (each for each in (wish or 1, *range(1, count + 1)) if (slot, each) not in taken), 1
                )
                taken.add((slot, copy))
                copies[job, machine] = copy
    return Schedule(
        instance.jobs.names, instance.machine_names, slots, copies=copies if copies.any() else None
    )
