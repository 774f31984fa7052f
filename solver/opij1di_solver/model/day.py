"""An instance's real-day rules in slots and by position, checked against each other."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np

from opij1di_solver import limits
from opij1di_solver.model.jobs import job_place
from opij1di_solver.model.rules import Moment
from opij1di_solver.model.time.clock import Clock, at_slot
from opij1di_solver.model.values import Flags, Ints
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.phrases import nearest_hint, quoted

if TYPE_CHECKING:
    from opij1di_solver.model.instance import Instance

Obstacle = Literal["arrival", "away", "closed", "now", "happened", "pins"]
OBSTACLES: dict[Obstacle, str] = {
    "arrival": "before it has arrived",
    "away": "when it is away",
    "closed": "when that machine is closed",
    "now": "which is past",
    "happened": "but that visit has happened at another time",
    "pins": "but is pinned to another slot",
}
_NEVER: frozenset[int] = frozenset()


class Day:
    """`fixed` maps (job, machine) to the slot of each operation that is pinned or has `happened`.

    `rules` names the rules that ask for something. A *party* is a group, or a job that has none.
    """

    def __init__(self, instance: "Instance") -> None:
        self._names, self._machines, self._clock = instance.jobs.names, instance.machine_names, instance.clock
        self._columns = {name: column for column, name in enumerate(self._machines)}
        self.now = self._first_slot(instance.now)
        self.copies = [machine.copies for machine in instance.machines]
        self.closed: list[frozenset[int]] = []
        for position, machine in enumerate(instance.machines, 1):
            with located(f"machine {position} ({quoted(machine.name)})" if machine.closed else ""):
                self.closed.append(slots_in(machine.closed, self._clock))
        self.arrivals: dict[int, int] = {}
        self.away: dict[int, frozenset[int]] = {}
        self.pins: dict[tuple[int, int], int] = {}
        self._visits: dict[int, list[int]] = {}
        self._groups: dict[str, list[int]] = {}
        for job in instance.jobs.ruled:
            with located(job_place(job, self._names[job])):
                self._add(job, instance)
        self.happened = self._past(instance)
        self.fixed = self.pins | self.happened
        self._check_fixed()
        asked = {
            "arrival": self.arrivals,
            "away": self.away,
            "visits": self._visits,
            "closed": any(self.closed),
            "copies": max(self.copies) > 1,
            "group": self._groups,
            "pins": self.pins,
            "now": self.now > 1,
        }
        self.rules = tuple(rule for rule, present in asked.items() if present)

    @property
    def binding_rules(self) -> tuple[str, ...]:
        """`rules` without groups that have one job each, which change nothing."""
        shared = any(len(jobs) > 1 for jobs in self._groups.values())
        return tuple(rule for rule in self.rules if rule != "group" or shared)

    @cached_property
    def visits(self) -> Flags:
        limits.check_operations(len(self._names), len(self._machines))
        visits = np.ones((len(self._names), len(self._machines)), bool)
        for job, machines in self._visits.items():
            visits[job] = False
            visits[job, machines] = True
        return visits

    @cached_property
    def party(self) -> Ints:
        """For each job, the first job of its party."""
        party = np.arange(len(self._names))
        for jobs in self._groups.values():
            party[jobs] = jobs[0]
        return party

    def obstacle(self, job: int, machine: int, slot: int) -> Obstacle | None:
        """The rule, if any, that keeps this operation out of this slot. Deadlines and other jobs aside."""
        if (job, machine) in self.happened:
            return None if slot == self.happened[job, machine] else "happened"
        if self.pins.get((job, machine), slot) != slot:
            return "pins"
        return self._absence(job, machine, slot) or ("now" if slot < self.now else None)

    def _absence(self, job: int, machine: int, slot: int) -> Obstacle | None:
        if slot < self.arrivals.get(job, 1):
            return "arrival"
        return (
            "away"
            if slot in self.away.get(job, _NEVER)
            else "closed"
            if slot in self.closed[machine]
            else None
        )

    def _add(self, job: int, instance: "Instance") -> None:
        rules = instance.jobs.rules[job]
        if (arrival := self._first_slot(rules.arrival)) > 1:
            self.arrivals[job] = arrival
        if away := slots_in(rules.away, self._clock):
            self.away[job] = away
        visits = [self._column(name) for name in rules.visits or ()]
        if 0 < len(visits) < len(self._machines):
            self._visits[job] = visits
        if rules.group is not None:
            self._groups.setdefault(rules.group, []).append(job)
        for name, given in rules.pins.items():
            if self._column(name) not in (visits or self._columns.values()):
                raise InputError(f"it is pinned on {quoted(name)}, which is not among its visits")
            slot = given if isinstance(given, int) else _needed(self._clock, given).slot_beginning_at(given)
            if slot is None:
                raise InputError(f"it is pinned on {quoted(name)} at {given}, and no slot begins then")
            self.pins[job, self._column(name)] = slot

    def _column(self, name: str) -> int:
        if name not in self._columns:
            raise InputError(f"there is no machine {quoted(name)}; {nearest_hint(name, self._machines)}")
        return self._columns[name]

    def _first_slot(self, given: Moment) -> int:
        return given if isinstance(given, int) else _needed(self._clock, given).first_slot_from(given)

    def _past(self, instance: "Instance") -> dict[tuple[int, int], int]:
        if self.now == 1 or instance.schedule is None:
            return {}
        slots = instance.schedule.arranged(self._names, self._machines).slots
        past = np.argwhere((slots > 0) & (slots < self.now) & self.visits).tolist()
        return {
            (job, on): int(slots[job, on])
            for job, on in past
            if not self._absence(job, on, int(slots[job, on]))
        }

    def _check_fixed(self) -> None:
        on_machine: Counter[tuple[int, int]] = Counter()
        in_party: dict[tuple[int, int], int] = {}
        for (job, machine), slot in (self.happened | self.pins).items():
            verb = "it is pinned" if (job, machine) in self.pins else "its schedule, before now, has it"
            on_machine[machine, slot] += 1
            other = in_party.get((int(self.party[job]), slot))
            in_party[int(self.party[job]), slot] = job
            if obstacle := self.obstacle(job, machine, slot):
                reason = OBSTACLES[obstacle]
            elif on_machine[machine, slot] > self.copies[machine]:
                reason = "when that machine is already taken"
            elif other is not None:
                reason = (
                    "when it is elsewhere"
                    if other == job
                    else f"when {quoted(self._names[other])}, of its group, is busy"
                )
            else:
                continue
            where = f"on {quoted(self._machines[machine])} {at_slot(self._clock, slot)}"
            raise InputError(f"{job_place(job, self._names[job])}: {verb} {where}, {reason}")


def slots_in(periods: Iterable[Moment], clock: Clock | None) -> frozenset[int]:
    slots: set[int] = set()
    for each in periods:
        covered = (
            range(each, each + 1) if isinstance(each, int) else _needed(clock, each).slots_overlapping(each)
        )
        if len(slots) + len(covered) > limits.MAX_SEARCH_SLOTS:
            raise InputError(f"{quoted(each)} goes past the limit of {limits.MAX_SEARCH_SLOTS:,} slots")
        slots.update(covered)
    return frozenset(slots)


def _needed(clock: Clock | None, time: str) -> Clock:
    if clock is None:
        raise InputError(f"{quoted(time)} is a time of day, and there is no clock")
    return clock
