"""Rooms: a machine, or one of its copies."""

import numpy as np

from opij1di_solver.model.instance import Instance
from opij1di_solver.model.schedule import ANY_COPY, Schedule
from opij1di_solver.model.values import Ints


class Rooms:
    """All the rooms, numbered from 0. Those of one machine are numbered in a run: "ECG 1", "ECG 2".

    `machines` has each room's machine, and `first` each machine's first room.
    """

    def __init__(self, instance: Instance) -> None:
        self._copies = instance.day.copies
        self.machines: Ints = np.repeat(np.arange(len(self._copies)), self._copies)
        self.first: Ints = np.cumsum(self._copies) - self._copies
        self.names = tuple(
            name if count == 1 else f"{name} {copy}"
            for name, count in zip(instance.machine_names, self._copies, strict=True)
            for copy in range(1, count + 1)
        )

    def of_machine(self, machine: int) -> range:
        first = int(self.first[machine])
        return range(first, first + self._copies[machine])

    def copy_of(self, room: int) -> int:
        """Which of its machine's copies a room is, from 1."""
        return room - int(self.first[self.machines[room]]) + 1

    def of(self, schedule: Schedule) -> Ints:
        """For each job and machine, the room of that visit."""
        if schedule.copies is None:
            return np.broadcast_to(self.first, schedule.slots.shape)
        rooms: Ints = self.first + schedule.copies.clip(1, self._copies) - 1
        return rooms


def with_copies(instance: Instance, slots: Ints, wanted: Ints | None) -> Schedule:
    """Give each visit to a machine with several copies one of them: the wanted one, if that is free."""
    copies = np.zeros_like(slots)
    for machine, count in enumerate(instance.day.copies):
        if count == 1:
            continue
        jobs = np.flatnonzero(slots[:, machine])
        wishes = np.full(len(jobs), ANY_COPY) if wanted is None else wanted[jobs, machine]
        wishes[wishes > count] = ANY_COPY
        choosy_first = np.argsort(wishes == ANY_COPY, kind="stable")
        taken: set[tuple[int, int]] = set()
        for job, wish in zip(jobs[choosy_first].tolist(), wishes[choosy_first].tolist(), strict=True):
            slot = int(slots[job, machine])
            choices = (wish or 1, *range(1, count + 1))
            copy = next((each for each in choices if (slot, each) not in taken), 1)
            taken.add((slot, copy))
            copies[job, machine] = copy
    return Schedule(
        instance.jobs.names, instance.machine_names, slots, copies=copies if copies.any() else None
    )
