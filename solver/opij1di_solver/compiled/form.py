"""The compiled form, which is all that the engines and editing know of an instance's rules."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from opij1di_solver import limits
from opij1di_solver.compiled import obstacles
from opij1di_solver.compiled.attendance import Attendance
from opij1di_solver.compiled.features import Feature
from opij1di_solver.compiled.obstacles import Obstacle
from opij1di_solver.compiled.order import Link, Order
from opij1di_solver.compiled.pauses import Pause
from opij1di_solver.compiled.walks import Walk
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


class Supply(NamedTuple):
    """How many places a resource or a machine has, and the slots in which it has none."""

    places: int
    closed: frozenset[int]


class CompiledRules:
    """Visits, the resources that they hold, the order between them, and the parties that they belong to.

    A `Builder` fills it in. A job or a visit that no rule mentions has no entry, so a million plain jobs cost
    nothing here.

    A *need* is the number of something that can be needed: the machines come first, and then the resources.
    """

    def __init__(self, jobs: int, machines: int, cuts: list[int]) -> None:
        self._shape = jobs, machines

        # Visits: which there are, how long they take, and where they may lie.
        self.own_visits: dict[int, list[int]] = {}
        """For each job that skips a machine, the machines that it must visit."""
        self.wishes: dict[int, dict[int, int]] = {}
        """For each job that has any, the rank of each machine that it would like to visit."""
        self.most_wishes: dict[int, int] = {}
        self.absent: set[int] = set()
        self.machine_lengths = [1] * machines
        self.own_lengths: dict[int, dict[int, int]] = {}
        self.visit_bars: dict[VisitKey, list[Bar]] = {}
        self.cuts = cuts
        """No visit runs on from one of these slots into the next."""
        self.now = 1
        self.pins: dict[VisitKey, int] = {}
        self.pinned_copies: dict[VisitKey, int] = {}
        self.happened: dict[VisitKey, int] = {}
        self.overlapping: set[VisitKey] = set()
        """Those that have happened, and shared a room or their party with another."""
        self.overfilled: set[int] = set()
        """The machines at which that was so."""
        self.lost_pins: set[VisitKey] = set()
        """The pins that yield to a visit which is running over. They are not among `pins`."""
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
        self.seats = [1] * machines
        self.pauses: dict[int, list[Pause]] = {}
        self.lost_pauses: set[tuple[int, int, Pause]] = set()
        """Each machine, copy and pause for which the past has left no place."""
        self.resources: list[Supply] = []
        self.machine_needs: dict[int, list[int]] = {}
        """What each visit to a machine holds besides its room."""
        self.job_needs: dict[int, list[int]] = {}
        """What a job's party holds for its whole stay."""
        self.need_names: tuple[str, ...] = ()

        # The order between one job's visits.
        self.order = Order.free(machines)

        # Parties. A party is a group, or a job that has none: it is in one place at a time, and waits as one.
        self.groups: dict[str, list[int]] = {}
        self.dates: Attendance | None = None
        """With several days, who can come on which."""
        self.circuit = False
        self.areas = [0] * machines
        self.walk = Walk()
        self.most_waiting: int | None = None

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
            Feature.RECORD: self.overlapping,
            Feature.LENGTH: may_be_long and self.possible_work.max(initial=0) > 1,
            Feature.ORDER: self.order,
            Feature.ROOMS: self.closed_rooms or any(self.copies[on] > 1 for _, on in self.pinned_copies),
            Feature.DAYS: self.dates,
            Feature.CIRCUIT: self.circuit,
            Feature.NEEDS: self.machine_needs,
            Feature.STAY_NEEDS: self.job_needs,
            Feature.SEATS: max(self.seats) > 1,
            Feature.PAUSES: self.pauses,
            Feature.WALKS: self.walk.between and self.walk.least_in_all([*self.areas, self.areas[0]]),
            Feature.MOST_WAITING: self.most_waiting is not None,
            Feature.WISHES: self.wishes,
        }
        return frozenset(feature for feature in Feature if asked[feature])

    @cached_property
    def visits(self) -> Flags:
        """For each job and machine, whether there must be a visit."""
        return self.visit_table(with_wishes={})

    @cached_property
    def possible(self) -> Flags:
        """For each job and machine, whether there must be a visit, or may be one that was wished for."""
        return self.visit_table(self.open_wishes) if self.wishes else self.visits

    def visit_table(self, with_wishes: Mapping[int, Iterable[int]]) -> Flags:
        """Return flags for the visits that there must be as the form now stands, and for these wishes."""
        limits.check_operations(*self._shape)
        visits = np.ones(self._shape, bool)
        for job, machines in self.own_visits.items():
            visits[job] = False
            visits[job, [*machines, *with_wishes.get(job, ())]] = True
        return visits

    @cached_property
    def open_wishes(self) -> dict[int, dict[int, int]]:
        """As `wishes`, with only those that a plan may grant or refuse. A fixed one is a visit."""
        return {
            job: {machine: rank for machine, rank in ranks.items() if (job, machine) not in self.fixed}
            for job, ranks in self.wishes.items()
            if self.wishes_left(job)
        }

    def wishes_left(self, job: int) -> int:
        """Return how many wishes a plan may grant a job, besides those that are fixed."""
        ranks = self.wishes.get(job, ())
        fixed = sum((job, machine) in self.fixed for machine in ranks)
        return max(0, self.wishes_wanted(job) - fixed)

    def wishes_wanted(self, job: int) -> int:
        """Return how many of its wishes a job would take."""
        count = len(self.wishes.get(job, ()))
        return min(count, self.most_wishes.get(job, count))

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
        """As `lengths`, with 0 where there need be no visit."""
        return frozen(self.lengths * self.visits)

    @cached_property
    def possible_work(self) -> Ints:
        """As `lengths`, with 0 where there can be no visit."""
        return frozen(self.lengths * self.possible) if self.wishes else self.work

    @cached_property
    def party(self) -> Ints:
        """For each job, the first job of its party."""
        party = np.arange(self._shape[0])
        for jobs in self.groups.values():
            party[jobs] = jobs[0]
        return party

    @cached_property
    def party_needs(self) -> dict[int, list[int]]:
        """What each party holds for its whole stay, under its first job. Members share one place of each."""
        needs = defaultdict(set)
        for job, own in self.job_needs.items():
            needs[int(self.party[job])].update(own)
        return {party: sorted(own) for party, own in needs.items()}

    @cached_property
    def begun(self) -> set[int]:
        """The parties whose stay has begun, each by its first job. A day that is over does not count."""
        return {int(self.party[job]) for (job, _), slot in self.happened.items() if self.is_today(slot)}

    def has_a_bound_stay(self, job: int) -> bool:
        """Does a rule bind the whole stay of a job's party, so that no member can be planned by itself?"""
        return self.most_waiting is not None or int(self.party[job]) in self.party_needs

    def with_their_stays(self, jobs: Iterable[int]) -> set[int]:
        """Return these jobs with all who share a bound stay with one of them."""
        found = set(jobs)
        for members in self.groups.values():
            if self.has_a_bound_stay(members[0]) and not found.isdisjoint(members):
                found.update(members)
        return found

    def is_today(self, slot: int) -> bool:
        return self.dates is None or self.dates.day_of(slot) == self.dates.day_of(self.now)

    def supply(self, need: int) -> Supply:
        machines = self._shape[1]
        if need >= machines:
            return self.resources[need - machines]
        return Supply(self.copies[need] * self.seats[need], self.closed[need])

    def pauses_in(self, machine: int, copy: int) -> list[Pause]:
        """Return the pauses that one room must have."""
        return [
            each for each in self.pauses.get(machine, ()) if (machine, copy, each) not in self.lost_pauses
        ]

    def walk_between(self, machine: int, other: int) -> int:
        """Return the slots that a party needs between visits to these two machines."""
        return self.walk.gap(self.areas[machine], self.areas[other])

    def held(self, job: int, machine: int, slot: int) -> range:
        """Return the slots of a visit that begins in this slot."""
        return range(slot, slot + self.length(job, machine))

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
        return not overlap(self.closures(machine, copy), self.held(job, machine, slot))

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
        for need in (*self.machine_needs.get(machine, ()), *self.job_needs.get(job, ())):
            if overlap(self.supply(need).closed, self.held(job, machine, slot)):
                return obstacles.NEED_CLOSED._replace(other=self.need_names[need])
        if self.dates and self.dates.is_tied_elsewhere(int(self.party[job]), slot):
            return obstacles.OTHER_DAY
        return None

    def absence(self, job: int, machine: int, slot: int, copy: int) -> Obstacle | None:
        """Return why the job or the room is not there for all of a visit that begins in this slot."""
        held = self.held(job, machine, slot)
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
