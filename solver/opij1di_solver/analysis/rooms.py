"""Rooms: a machine, or one of its copies."""

from bisect import insort
from collections import deque
from collections.abc import Iterator, Mapping

import numpy as np

from opij1di_solver.analysis.circuit_copies import circuit_copies
from opij1di_solver.compiled.features import Feature
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.machines import Machine
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.text.language import tr
from opij1di_solver.values import ANY_COPY, Ints


class Rooms:
    """All the rooms, numbered from 0. Those of one machine are numbered in a run: "ECG 1", "ECG 2".

    `machines` has each room's machine, and `first` each machine's first room.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._copies = instance.compiled.copies
        self.machines: Ints = np.repeat(np.arange(len(self._copies)), self._copies)
        self.first: Ints = np.cumsum(self._copies) - self._copies
        self.names = tuple(name for machine in instance.machines for name in _names(machine))

    def of_machine(self, machine: int) -> range:
        first = int(self.first[machine])
        return range(first, first + self._copies[machine])

    def copy_of(self, room: int) -> int:
        """Return which of its machine's copies a room is, from 1."""
        return room - int(self.first[self.machines[room]]) + 1

    def closed(self, room: int) -> frozenset[int]:
        """Return the slots in which a room is closed, with its machine or by itself."""
        return self._instance.compiled.closures(int(self.machines[room]), self.copy_of(room))

    def info(self, room: int) -> Mapping[str, str]:
        """Return a room's notes, with those of its machine."""
        machine = self._instance.machines[int(self.machines[room])]
        if not machine.rooms:
            return machine.info
        return {**machine.info, **machine.rooms[self.copy_of(room) - 1].info}

    def location(self, room: int) -> Mapping[str, str]:
        """Return all that says where a room is: its `info`, and its area unless a note says that too."""
        area = self._instance.machines[int(self.machines[room])].area
        info = self.info(room)
        return {tr("Area"): area, **info} if area and area not in info.values() else info

    def of(self, schedule: Schedule) -> Ints:
        """Return, for each job and machine, the room of that visit in `schedule`."""
        if schedule.copies is None:
            return np.broadcast_to(self.first, schedule.slots.shape)
        rooms: Ints = self.first + schedule.copies.clip(1, self._copies) - 1
        return rooms


def _names(machine: Machine) -> list[str]:
    """Return the names of a machine's rooms. Copies keep theirs when a closure makes them rooms 1, 2, …"""
    numbers = [str(copy) for copy in range(1, machine.room_count + 1)]
    if machine.rooms and [room.name for room in machine.rooms] != numbers:
        return [f"{machine.name} ({room.name})" for room in machine.rooms]
    if machine.room_count == 1:
        return [machine.name]
    return [f"{machine.name} {number}" for number in numbers]


def with_copies(instance: Instance, slots: Ints, wanted: Ints | None) -> Schedule:
    """Give each visit to a machine with several rooms one of them: the wanted one, if that is free.

    Where the rooms are alike and never too few, that always works out. Elsewhere, verify the answer.
    """
    copies = np.zeros_like(slots)
    if max(instance.compiled.copies) > 1:
        wishes = np.full_like(slots, ANY_COPY) if wanted is None else wanted.copy()
        wishes[wishes > instance.compiled.copies] = ANY_COPY
        for visit, copy in instance.compiled.fixed_copies.items():
            wishes[visit] = wishes[visit] or copy
        if instance.rounds:
            copies = circuit_copies(instance.compiled, instance.rounds, slots, wishes)
        else:
            copies = _machine_by_machine(instance, slots, wishes)
    return Schedule(
        instance.jobs.names, instance.machine_names, slots, copies=copies if copies.any() else None
    )


def _machine_by_machine(instance: Instance, slots: Ints, wishes: Ints) -> Ints:
    copies = np.zeros_like(slots)
    for machine in np.flatnonzero(np.array(instance.compiled.copies) > 1).tolist():
        jobs = np.flatnonzero(slots[:, machine])
        # In order of time, a room that is free when a visit begins is free for all of it.
        jobs = jobs[np.lexsort((wishes[jobs, machine] == ANY_COPY, slots[jobs, machine]))]
        copies[jobs, machine] = list(_in_turn(instance, machine, jobs, slots, wishes))
    return copies


def _in_turn(instance: Instance, machine: int, jobs: Ints, slots: Ints, wishes: Ints) -> Iterator[int]:
    """Yield a copy for the visit of each of these jobs, which come in order of time."""
    compiled = instance.compiled
    copies = range(1, compiled.copies[machine] + 1)
    firsts = slots[jobs, machine].tolist()
    wished = wishes[jobs, machine].tolist()
    shares_the_work = Feature.LENGTH in instance.features
    may_be_closed = machine in compiled.closed_rooms
    taken_to = dict.fromkeys(copies, 0)
    by_last_use = [(0, copy) for copy in copies]
    wished_from = {copy: deque[int]() for copy in (ANY_COPY, *copies)}
    for first, wish in zip(firsts, wished, strict=True):
        wished_from[wish].append(first)

    def free_copy(job: int, first: int, last: int) -> int:
        """Return a free copy: if possible, one that no later visit wants before this visit ends."""
        second_best = None
        # With lengths, that is the room that has been free longest, so that two doctors share the work.
        for _, copy in by_last_use:
            if taken_to[copy] >= first or (may_be_closed and compiled.obstacle(job, machine, first, copy)):
                continue
            if not wished_from[copy] or wished_from[copy][0] > last:
                return copy
            second_best = second_best or copy
        return second_best or 1

    for job, first, wish in zip(jobs.tolist(), firsts, wished, strict=True):
        last = first + compiled.length(job, machine) - 1
        wished_from[wish].popleft()
        has_its_wish = wish != ANY_COPY and (taken_to[wish] < first or (job, machine) in compiled.overlapping)
        copy = wish if has_its_wish else free_copy(job, first, last)
        if last > taken_to[copy]:
            if shares_the_work:
                by_last_use.remove((taken_to[copy], copy))
                insort(by_last_use, (last, copy))
            taken_to[copy] = last
        yield copy
