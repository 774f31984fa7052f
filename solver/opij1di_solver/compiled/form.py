"""The compiled form, which is all that the engines and editing know of an instance's rules."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from opij1di_solver import limits
from opij1di_solver.compiled import obstacles
from opij1di_solver.compiled.attendance import Attendance
from opij1di_solver.compiled.features import Feature
from opij1di_solver.compiled.obstacles import Obstacle
from opij1di_solver.compiled.order import Link, Order
from opij1di_solver.time.spans import overlap
from opij1di_solver.values import ANY_COPY, Flags, Ints, frozen

NEVER: frozenset[int] = frozenset()

VisitKey = tuple[int, int]
"""A job's row and a machine's column."""


class Bar(NamedTuple):
    """Slots that a visit may not hold: those before `first`, and `slots`. `obstacle` says why.

    No bar says "never after": the engines count on a visit being able to wait, at the price of being late.
    """

    obstacle: Obstacle
    first: int = 1
    slots: frozenset[int] = NEVER

    def stops(self, held: range) -> bool:
        return held.start < self.first or overlap(self.slots, held)


class CompiledRules:
    """Visits, the resources that they hold, the order between them, and the parties that they belong to.

    A `Builder` fills it in. A job or a visit that no rule mentions has no entry, so a million plain jobs cost
    nothing here.
    """

    def __init__(self, jobs: int, machines: int, cuts: list[int]) -> None:
        self._shape = jobs, machines

        # Visits: which there are, how long they take, and where they may lie.
        self.own_visits: dict[int, list[int]] = {}
        """For each job that skips a machine, the machines that it visits."""
        self.machine_lengths = [1] * machines
        self.own_lengths: dict[int, dict[int, int]] = {}
        self.visit_bars: dict[VisitKey, list[Bar]] = {}
        self.cuts = cuts
        """No visit runs on from one of these slots into the next."""
        self.now = 1
        self.pins: dict[VisitKey, int] = {}
        self.pinned_copies: dict[VisitKey, int] = {}
        self.happened: dict[VisitKey, int] = {}
        self.fixed: dict[VisitKey, int] = {}
        """The first slot of each visit that is pinned to a time, or has happened."""
        self.fixed_copies: dict[VisitKey, int] = {}
        """The room of each visit that is pinned to one, or happened in one."""

        # Resources: a visit holds its job, and one room of its machine.
        self.job_bars: dict[int, list[Bar]] = {}
        self.arrivals: dict[int, int] = {}
        """The first slot that a job's bars leave it."""
        self.away: dict[int, frozenset[int]] = {}
        """The other slots of a job's bars."""
        self.copies = [1] * machines
        self.machine_bars: dict[int, list[Bar]] = {}
        self.closed = [NEVER] * machines
        """The slots of each machine's bars."""
        self.closed_rooms: dict[int, list[frozenset[int]]] = {}
        """For a machine whose rooms close at different times, the closures of each."""

        # The order between one job's visits.
        self.order = Order.free(machines)

        # Parties. A party is a group, or a job that has none: it is in one place at a time, and waits as one.
        self.groups: dict[str, list[int]] = {}
        self.dates: Attendance | None = None
        """With several days, who can come on which."""
        self.circuit = False

    @cached_property
    def features(self) -> frozenset[Feature]:
        """The parts of this form that ask for something. With none, the instance is *plain*."""
        may_be_long = bool(self.own_lengths) or max(self.machine_lengths) > 1
        asked = {
            Feature.ARRIVAL: self.arrivals,
            Feature.AWAY: self.away,
            Feature.VISITS: self.own_visits,
            Feature.CLOSED: any(self.closed),
            Feature.COPIES: max(self.copies) > 1,
            Feature.GROUP: any(len(jobs) > 1 for jobs in self.groups.values()),
            Feature.PINS: self.pins or self.pinned_copies,
            Feature.VISIT_BARS: self.visit_bars,
            Feature.NOW: self.now > 1,
            Feature.LENGTH: may_be_long and self.work.max(initial=0) > 1,
            Feature.ORDER: self.order,
            Feature.ROOMS: self.closed_rooms or any(self.copies[on] > 1 for _, on in self.pinned_copies),
            Feature.DAYS: self.dates,
            Feature.CIRCUIT: self.circuit,
        }
        return frozenset(feature for feature in Feature if asked[feature])

    @cached_property
    def visits(self) -> Flags:
        """For each job and machine, whether there is a visit."""
        limits.check_operations(*self._shape)
        visits = np.ones(self._shape, bool)
        for job, machines in self.own_visits.items():
            visits[job] = False
            visits[job, machines] = True
        return visits

    @cached_property
    def lengths(self) -> Ints:
        """For each job and machine, the slots that a visit takes, or would take."""
        lengths = np.broadcast_to(np.array(self.machine_lengths, np.int64), self.visits.shape)
        if self.own_lengths:
            lengths = lengths.copy()
            jobs = [job for job, own in self.own_lengths.items() for _ in own]
            machines = [machine for own in self.own_lengths.values() for machine in own]
            lengths[jobs, machines] = [length for own in self.own_lengths.values() for length in own.values()]
        return frozen(lengths)

    @cached_property
    def work(self) -> Ints:
        """As `lengths`, with 0 where there is no visit."""
        return frozen(self.lengths * self.visits)

    @cached_property
    def party(self) -> Ints:
        """For each job, the first job of its party."""
        party = np.arange(self._shape[0])
        for jobs in self.groups.values():
            party[jobs] = jobs[0]
        return party

    def length(self, job: int, machine: int) -> int:
        if job in self.own_lengths:
            return self.own_lengths[job].get(machine, self.machine_lengths[machine])
        return self.machine_lengths[machine]

    def closures(self, machine: int, copy: int) -> frozenset[int]:
        """Return the slots in which one room is closed, with its machine or by itself."""
        if machine in self.closed_rooms:
            return self.closed[machine] | self.closed_rooms[machine][copy - 1]
        return self.closed[machine]

    def is_open(self, job: int, machine: int, slot: int, copy: int) -> bool:
        """Is this room open for all of a visit that begins in this slot?"""
        return not overlap(self.closures(machine, copy), range(slot, slot + self.length(job, machine)))

    def links(self, job: int, machines: tuple[int, ...]) -> Sequence[Link]:
        """Return the order of these visits of a job. It yields where the later visit has happened already."""
        to_come = tuple(each for each in machines if (job, each) not in self.happened)
        if len(to_come) == len(machines):
            return self.order.links(machines)
        gaps_after_the_past = [
            Link(earlier, later, gap)
            for (earlier, later), gap in self.order.gaps.items()
            if (job, earlier) in self.happened and earlier in machines and later in to_come
        ]
        return [*self.order.links(to_come), *gaps_after_the_past]

    def obstacle(self, job: int, machine: int, slot: int, copy: int = ANY_COPY) -> Obstacle | None:
        """Return what keeps this visit from beginning in this slot, in this room or in any."""
        if (job, machine) in self.happened:
            return None if slot == self.happened[job, machine] else obstacles.HAPPENED
        if self.pins.get((job, machine), slot) != slot:
            return obstacles.PINNED
        pinned_copy = self.pinned_copies.get((job, machine), copy)
        if copy not in (ANY_COPY, pinned_copy):
            return obstacles.PINNED
        if absence := self.absence(job, machine, slot, pinned_copy):
            return absence
        if slot < self.now:
            return obstacles.PAST
        if self.dates and self.dates.is_tied_elsewhere(int(self.party[job]), slot):
            return obstacles.OTHER_DAY
        return None

    def absence(self, job: int, machine: int, slot: int, copy: int) -> Obstacle | None:
        """Return why the job or the room is not there for all of a visit that begins in this slot."""
        held = range(slot, slot + self.length(job, machine))
        own_bars = self.visit_bars.get((job, machine))
        for bars in (self.job_bars.get(job), own_bars, self.machine_bars.get(machine)):
            for bar in bars or ():
                if bar.stops(held):
                    return bar.obstacle
        if rooms := self.closed_rooms.get(machine):
            usable = rooms[copy - 1 : copy] if 0 < copy <= len(rooms) else rooms
            if all(overlap(closed, held) for closed in usable):
                return obstacles.ROOM_CLOSED
        if bisect_left(self.cuts, slot) < bisect_left(self.cuts, held[-1]):
            return obstacles.BREAK
        return None
