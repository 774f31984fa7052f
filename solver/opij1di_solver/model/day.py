"""An instance's real-day rules in slots and by position, checked against each other."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from opij1di_solver import limits
from opij1di_solver.model.features import Feature
from opij1di_solver.model.jobs import JobList, job_place
from opij1di_solver.model.machines import Machine, machine_place
from opij1di_solver.model.obstacles import Obstacle
from opij1di_solver.model.rules import Rules
from opij1di_solver.model.schedule import UNPLANNED, Schedule
from opij1di_solver.model.time.parsing import Moment
from opij1di_solver.model.time.scale import TimeScale
from opij1di_solver.model.values import Flags, Ints
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import nearest_hint, quoted

_NEVER: frozenset[int] = frozenset()

VisitKey = tuple[int, int]
"""A job's row and a machine's column."""


class Day:
    """The rules as the algorithms see them. A job or a visit that a rule does not mention has no entry.

    `fixed` has the slot of each visit that is pinned or has `happened`. A *party* is a group, or a job that
    has none: it is in one place at a time, and waits as one.
    """

    def __init__(
        self,
        jobs: JobList,
        machines: Sequence[Machine],
        scale: TimeScale,
        now: Moment,
        schedule: Schedule | None,
    ) -> None:
        self._job_names = jobs.names
        self._machine_names = tuple(machine.name for machine in machines)
        self._columns = {name: column for column, name in enumerate(self._machine_names)}
        self._scale = scale
        self.now = scale.first_slot_from(now)
        self.copies = [machine.copies for machine in machines]
        self.closed = [self._closures(position, machine) for position, machine in enumerate(machines)]

        self.arrivals: dict[int, int] = {}
        self.away: dict[int, frozenset[int]] = {}
        self.pins: dict[VisitKey, int] = {}
        self.groups: dict[str, list[int]] = {}
        self._visits: dict[int, list[int]] = {}
        for job in jobs.ruled:
            with located(job_place(job, jobs.names[job])):
                self._add(job, jobs.rules[job])

        self.happened = self._past(schedule)
        self.fixed = self.pins | self.happened
        self._check_fixed()
        self.features = self._features()

    @cached_property
    def visits(self) -> Flags:
        """For each job and machine, whether there is a visit."""
        limits.check_operations(len(self._job_names), len(self._machine_names))
        visits = np.ones((len(self._job_names), len(self._machine_names)), bool)
        for job, machines in self._visits.items():
            visits[job] = False
            visits[job, machines] = True
        return visits

    @cached_property
    def party(self) -> Ints:
        """For each job, the first job of its party."""
        party = np.arange(len(self._job_names))
        for jobs in self.groups.values():
            party[jobs] = jobs[0]
        return party

    def obstacle(self, job: int, machine: int, slot: int) -> Obstacle | None:
        """The rule, if any, that keeps this visit out of this slot."""
        if (job, machine) in self.happened:
            return None if slot == self.happened[job, machine] else Obstacle.HAPPENED
        if self.pins.get((job, machine), slot) != slot:
            return Obstacle.PINNED
        if absence := self._absence(job, machine, slot):
            return absence
        return Obstacle.PAST if slot < self.now else None

    def _absence(self, job: int, machine: int, slot: int) -> Obstacle | None:
        if slot < self.arrivals.get(job, 1):
            return Obstacle.ARRIVAL
        if slot in self.away.get(job, _NEVER):
            return Obstacle.AWAY
        if slot in self.closed[machine]:
            return Obstacle.CLOSED
        return None

    def _features(self) -> frozenset[Feature]:
        asked = {
            Feature.ARRIVAL: self.arrivals,
            Feature.AWAY: self.away,
            Feature.VISITS: self._visits,
            Feature.CLOSED: any(self.closed),
            Feature.COPIES: max(self.copies) > 1,
            Feature.GROUP: any(len(jobs) > 1 for jobs in self.groups.values()),
            Feature.PINS: self.pins,
            Feature.NOW: self.now > 1,
        }
        return frozenset(feature for feature in Feature if asked[feature])

    def _closures(self, position: int, machine: Machine) -> frozenset[int]:
        if not machine.closed:
            return _NEVER
        with located(machine_place(position, machine.name)):
            return slots_in(machine.closed, self._scale)

    def _add(self, job: int, rules: Rules) -> None:
        if (arrival := self._scale.first_slot_from(rules.arrival)) > 1:
            self.arrivals[job] = arrival
        if away := slots_in(rules.away, self._scale):
            self.away[job] = away
        visits = [self._column(name) for name in rules.visits or ()]
        if 0 < len(visits) < len(self._machine_names):
            self._visits[job] = visits
        if rules.group is not None:
            self.groups.setdefault(rules.group, []).append(job)
        for name, moment in rules.pins.items():
            self._add_pin(job, name, moment)

    def _add_pin(self, job: int, name: str, moment: Moment) -> None:
        machine = self._column(name)
        if machine not in self._visits.get(job, [machine]):
            raise InputError(
                tr("it is pinned on {machine}, which is not among its visits", machine=quoted(name))
            )
        slot = self._scale.slot_beginning_at(moment)
        if slot is None:
            message = tr("it is pinned on {machine} at {time}, and no slot begins then")
            raise InputError(message.format(machine=quoted(name), time=moment))
        self.pins[job, machine] = slot

    def _column(self, name: str) -> int:
        if name not in self._columns:
            raise unknown_machine(name, self._machine_names)
        return self._columns[name]

    def _past(self, schedule: Schedule | None) -> dict[VisitKey, int]:
        """What the saved plan has before now has happened, unless the job or the machine was not there."""
        if self.now == 1 or schedule is None:
            return {}
        slots = schedule.arranged(self._job_names, self._machine_names).slots
        happened = {}
        for job, machine in np.argwhere((slots != UNPLANNED) & (slots < self.now) & self.visits).tolist():
            slot = int(slots[job, machine])
            if not self._absence(job, machine, slot):
                happened[job, machine] = slot
        return happened

    def _check_fixed(self) -> None:
        """No plan can mend fixed visits that break a rule or are in each other's way."""
        on_machine: Counter[tuple[int, int]] = Counter()
        busy_job: dict[tuple[int, int], int] = {}
        for (job, machine), slot in (self.happened | self.pins).items():
            party = int(self.party[job])
            on_machine[machine, slot] += 1
            is_full = on_machine[machine, slot] > self.copies[machine]
            if reason := self._objection(job, machine, slot, is_full, busy_job.get((party, slot))):
                pinned = (job, machine) in self.pins
                cause = tr("its pin cannot hold") if pinned else tr("its schedule before now cannot hold")
                raise InputError(f"{job_place(job, self._job_names[job])}: {cause}: {reason}")
            busy_job[party, slot] = job

    def _objection(self, job: int, machine: int, slot: int, is_full: bool, busy: int | None) -> str | None:
        """Why a fixed visit cannot be there. `busy` is the job of its party that is elsewhere then."""
        obstacle = self.obstacle(job, machine, slot)
        if not obstacle and not is_full and busy is None:
            return None
        name = self._job_names[job]
        where = self._machine_names[machine]
        when = self._scale.at(slot)
        if obstacle:
            return obstacle.sentence(name, where, when)
        if is_full:
            text = tr("{job} cannot be on {machine} {when}: that machine is already taken.")
        elif busy == job:
            text = tr("{job} cannot be on {machine} {when}, when it is elsewhere.")
        else:
            text = tr("{job} cannot be on {machine} {when}, when {other}, of its group, is busy.")
        other = "" if busy is None else self._job_names[busy]
        return text.format(job=name, machine=where, when=when, other=other)


def unknown_machine(name: str, known: Iterable[str]) -> InputError:
    hint = nearest_hint(name, known)
    return InputError(tr("there is no machine {name}; {hint}", name=quoted(name), hint=hint))


def slots_in(periods: Iterable[Moment], scale: TimeScale) -> frozenset[int]:
    """All the slots that these periods touch."""
    slots: set[int] = set()
    for period in periods:
        covered = scale.slots_in(period)
        if len(slots) + len(covered) > limits.MAX_SEARCH_SLOTS:
            message = tr("{period} goes past the limit of {limit} slots")
            raise InputError(message.format(period=quoted(period), limit=number(limits.MAX_SEARCH_SLOTS)))
        slots.update(covered)
    return frozenset(slots)
