"""The one reading of a schedule: who is in which room, from which slot to which."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from opij1di_solver.analysis.rooms import Rooms
from opij1di_solver.compiled.features import Feature
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.values import UNPLANNED, Flags, Ints, frozen


class Visit(NamedTuple):
    """One job in one room, for a run of slots. `job` and `machine` index the instance, and `room` `Rooms`."""

    job: int
    machine: int
    room: int
    first: int
    last: int


class Timetable:
    """A schedule, which may be partial, read by an instance's rules.

    `job`, `machine`, `room`, `first` and `last` are columns with an entry for each planned visit, job after
    job. Everything is worked out at first use, since a plan may have millions of visits.
    """

    def __init__(self, instance: Instance, schedule: Schedule) -> None:
        self.instance = instance
        self.schedule = schedule.arranged(instance.jobs.names, instance.machine_names)

    @cached_property
    def rooms(self) -> Rooms:
        return Rooms(self.instance)

    @cached_property
    def planned(self) -> Flags:
        """For each job and machine, whether there is a visit. As an index, it makes a table a column."""
        planned: Flags = self.schedule.slots != UNPLANNED
        return planned

    @cached_property
    def placed(self) -> Flags:
        """For each job and machine, whether there is a visit that has a place."""
        placed: Flags = placed_slots(self.instance, self.schedule) != UNPLANNED
        return placed

    @cached_property
    def job(self) -> Ints:
        return np.repeat(np.arange(len(self.planned)), self.planned.sum(axis=1))

    @cached_property
    def machine(self) -> Ints:
        return np.broadcast_to(np.arange(self.planned.shape[1]), self.planned.shape)[self.planned]

    @cached_property
    def room(self) -> Ints:
        return self.rooms.of(self.schedule)[self.planned]

    @cached_property
    def first(self) -> Ints:
        return self.schedule.slots[self.planned]

    @cached_property
    def last(self) -> Ints:
        return self._lasts[self.planned] if self.has_lengths else self.first

    @cached_property
    def _lasts(self) -> Ints:
        """For each job and machine, the visit's last slot."""
        if not self.has_lengths:
            return self.schedule.slots
        return np.where(self.planned, self.schedule.slots + self.instance.compiled.lengths - 1, UNPLANNED)

    @property
    def has_lengths(self) -> bool:
        return Feature.LENGTH in self.instance.features

    @cached_property
    def starts(self) -> Ints:
        """Each job's first slot, or NO_DEADLINE if it has no visit."""
        return frozen(self.schedule.slots.min(axis=1, where=self.planned, initial=NO_DEADLINE))

    @cached_property
    def finishes(self) -> Ints:
        """Each job's last slot, or 0 if it has no visit."""
        return frozen(self._lasts.max(axis=1))

    @cached_property
    def tardiness(self) -> Ints:
        """The number of slots by which each job is late."""
        return frozen(np.maximum(0, self.finishes - self.instance.deadlines))

    @cached_property
    def stays(self) -> tuple[Ints, Ints]:
        """The first slot and the last of each party that has a visit."""
        starts = self.starts
        ends = self.finishes
        if Feature.GROUP in self.instance.features:
            party = self.instance.compiled.party
            starts = np.full(len(party), NO_DEADLINE)
            ends = np.zeros(len(party), np.int64)
            np.minimum.at(starts, party, self.starts)
            np.maximum.at(ends, party, self.finishes)
        return starts[ends > 0], ends[ends > 0]

    @cached_property
    def waiting(self) -> int:
        """The idle slots between each party's first slot and its last, in all."""
        starts, ends = self.stays
        if self.instance.compiled.overlapping:  # The sum of the lengths would count some slots twice.
            return sum(map(_idle_slots, self.by_party().values()))
        work = self.instance.compiled.lengths[self.planned].sum() if self.has_lengths else self.planned.sum()
        return int((ends - starts + 1).sum() - work)

    def without_late_jobs(self) -> "Timetable":
        if not self.tardiness.any():
            return self
        slots = np.where(self.tardiness[:, None] > 0, UNPLANNED, self.schedule.slots)
        return Timetable(self.instance, replace(self.schedule, slots=slots))

    def visit(self, job: int, machine: int) -> Visit | None:
        first = int(self.schedule.slots[job, machine])
        if first == UNPLANNED:
            return None
        copy = 1 if self.schedule.copies is None else max(1, int(self.schedule.copies[job, machine]))
        rooms = self.rooms.of_machine(machine)
        return Visit(job, machine, rooms[min(copy, len(rooms)) - 1], first, int(self._lasts[job, machine]))

    def has_place(self, visit: Visit) -> bool:
        """Has a visit a place? One that fits on none of its dates lies past the last, and is never issued."""
        return not self.instance.scale.has_no_place(visit.first)

    def unplaced_jobs(self) -> list[int]:
        """Return the rows of the jobs that have a visit with no place."""
        nights = self.instance.scale.nights()
        return np.flatnonzero(self.finishes > nights[-1]).tolist() if nights else []

    def without_unplaced_visits(self) -> "Timetable":
        if not self.unplaced_jobs():
            return self
        return Timetable(self.instance, replace(self.schedule, slots=self.schedule.slots * self.placed))

    def by_job(self) -> Iterator[list[Visit]]:
        """Yield, for each job in turn, its visits in order of time."""
        return self._grouped(self.job, len(self.instance.jobs))

    def by_party(self) -> dict[int, list[Visit]]:
        """Return each party's visits in order of time, under the party's first job."""
        grouped = self._grouped(self.instance.compiled.party[self.job], len(self.instance.jobs))
        return {party: visits for party, visits in enumerate(grouped) if visits}

    def by_room(self) -> Iterator[list[Visit]]:
        """Yield, for each room in turn, its visits in order of time."""
        return self._grouped(self.room, len(self.rooms.names))

    def _grouped(self, keys: Ints, count: int) -> Iterator[list[Visit]]:
        order = np.lexsort((self.first, keys))
        rows = np.column_stack([self.job, self.machine, self.room, self.first, self.last])[order]
        edges = np.searchsorted(keys[order], np.arange(count + 1)).tolist()
        for start, stop in pairwise(edges):
            yield list(map(Visit._make, rows[start:stop].tolist()))


def _idle_slots(route: list[Visit]) -> int:
    busy_to = accumulate((visit.last for visit in route), max)
    return sum(max(0, visit.first - last - 1) for last, visit in zip(busy_to, route[1:], strict=False))


def placed_slots(instance: Instance, schedule: Schedule) -> Ints:
    """Return a schedule's slots without those of visits that have no place, which are never issued."""
    if instance.compiled.dates is None:
        return schedule.slots
    return np.where(schedule.slots > instance.compiled.dates.nights[-1], UNPLANNED, schedule.slots)
