"""An instance's real-day rules in slots and by position."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from opij1di_solver import limits
from opij1di_solver.model.attendance import Attendance
from opij1di_solver.model.features import Feature
from opij1di_solver.model.jobs import JobList, job_place
from opij1di_solver.model.machines import Machine, machine_place, unknown_machine
from opij1di_solver.model.obstacles import Obstacle
from opij1di_solver.model.order import Link, Order
from opij1di_solver.model.rules import Pin, Rules, pin_parts
from opij1di_solver.model.schedule import ANY_COPY, UNPLANNED, Schedule
from opij1di_solver.model.stamps import without_lost_times
from opij1di_solver.model.time.scale import TimeScale
from opij1di_solver.model.time.values import Moment, Span, Time
from opij1di_solver.model.values import Flags, Ints, frozen
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import quoted

_NEVER: frozenset[int] = frozenset()

VisitKey = tuple[int, int]
"""A job's row and a machine's column."""


class Day:
    """The rules as the algorithms see them. A job or a visit that a rule does not mention has no entry.

    `fixed` has the first slot of each visit that is pinned to a time or has `happened`, and `fixed_copies`
    the room of each that is pinned to one or happened in one. A *party* is a group, or a job that has none:
    it is in one place at a time, and waits as one. No visit runs on from a slot in `cuts` to the next.

    With several days, `dates` says who can come when, and `away` includes the times at which a job cannot.
    """

    def __init__(
        self,
        jobs: JobList,
        machines: Sequence[Machine],
        scale: TimeScale,
        now: Moment,
        schedule: Schedule | None,
        circuit: bool,
    ) -> None:
        self._job_names = jobs.names
        self._machine_names = tuple(machine.name for machine in machines)
        self._columns = {name: column for column, name in enumerate(self._machine_names)}
        self._scale = scale
        self.circuit = circuit
        _check_it_has_a_date(now, scale, "now")
        self.now = scale.first_slot_from(now)
        self.cuts = scale.cuts()
        self.order = Order(machines, scale.gap_in_slots)

        self._slots_of: dict[tuple[Span, ...], frozenset[int]] = {}
        self._unusable_slots = 0
        self.copies = [machine.room_count for machine in machines]
        self.closed = [_NEVER] * len(machines)
        self.closed_rooms: dict[int, list[frozenset[int]]] = {}
        """For a machine whose rooms have closures of their own: those of each."""
        self.machine_lengths = [1] * len(machines)
        for column, machine in enumerate(machines):
            if machine.closed or machine.rooms or machine.length != 1:
                with located(machine_place(column, machine.name)):
                    self._add_machine(column, machine)

        self.arrivals: dict[int, int] = {}
        self.away: dict[int, frozenset[int]] = {}
        self.pins: dict[VisitKey, int] = {}
        self.pinned_copies: dict[VisitKey, int] = {}
        self.groups: dict[str, list[int]] = {}
        self._visits: dict[int, list[int]] = {}
        self._lengths: dict[int, dict[int, int]] = {}
        for job in jobs.ruled:
            try:
                self._add_job(job, jobs.rules[job])
            except InputError as error:
                raise InputError(f"{job_place(job, jobs.names[job])}: {error}") from None

        self.dates = Attendance(jobs, self.groups.values(), scale) if scale.nights() else None
        if self.dates:
            self._add_attendance(self.dates)

        self.happened: dict[VisitKey, int] = {}
        self.fixed_copies = dict(self.pinned_copies)
        if self.now > 1 and schedule is not None:
            saved = without_lost_times(schedule, scale)
            self._add_the_past(saved.arranged(self._job_names, self._machine_names))
        self.fixed = self.pins | self.happened
        if self.dates:
            self.dates.tie(self.fixed, self.happened, self.party.tolist(), self.now)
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
    def lengths(self) -> Ints:
        """For each job and machine, the slots that a visit takes, or would take."""
        lengths = np.broadcast_to(np.array(self.machine_lengths, np.int64), self.visits.shape)
        if self._lengths:
            lengths = lengths.copy()
            jobs = [job for job, own in self._lengths.items() for _ in own]
            machines = [machine for own in self._lengths.values() for machine in own]
            lengths[jobs, machines] = [length for own in self._lengths.values() for length in own.values()]
        return frozen(lengths)

    @cached_property
    def work(self) -> Ints:
        """As `lengths`, with 0 where there is no visit."""
        return frozen(self.lengths * self.visits)

    @cached_property
    def party(self) -> Ints:
        """For each job, the first job of its party."""
        party = np.arange(len(self._job_names))
        for jobs in self.groups.values():
            party[jobs] = jobs[0]
        return party

    def length(self, job: int, machine: int) -> int:
        if job in self._lengths:
            return self._lengths[job].get(machine, self.machine_lengths[machine])
        return self.machine_lengths[machine]

    def closures(self, machine: int, copy: int) -> frozenset[int]:
        """When one room is closed, with its machine or by itself."""
        if machine in self.closed_rooms:
            return self.closed[machine] | self.closed_rooms[machine][copy - 1]
        return self.closed[machine]

    def is_open(self, job: int, machine: int, slot: int, copy: int) -> bool:
        """Is this room open for all of a visit that begins in this slot?"""
        return not _meet(self.closures(machine, copy), range(slot, slot + self.length(job, machine)))

    def links(self, job: int, machines: tuple[int, ...]) -> Sequence[Link]:
        """The order of these visits of a job. A rule yields where its later visit has happened already."""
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
        """The rule, if any, that keeps this visit from beginning in this slot, in this room or in any."""
        if (job, machine) in self.happened:
            return None if slot == self.happened[job, machine] else Obstacle.HAPPENED
        if self.pins.get((job, machine), slot) != slot:
            return Obstacle.PINNED
        pinned_copy = self.pinned_copies.get((job, machine), copy)
        if copy not in (ANY_COPY, pinned_copy):
            return Obstacle.PINNED
        if absence := self._absence(job, machine, slot, pinned_copy):
            return absence
        if slot < self.now:
            return Obstacle.PAST
        if self.dates and self.dates.is_tied_elsewhere(int(self.party[job]), slot):
            return Obstacle.OTHER_DAY
        return None

    def _absence(self, job: int, machine: int, slot: int, copy: int) -> Obstacle | None:
        held = range(slot, slot + self.length(job, machine))
        if self.dates and _meet(self.dates.unusable[job], held):
            return Obstacle.NOT_ITS_TIME
        if slot < self.arrivals.get(job, 1):
            return Obstacle.ARRIVAL
        if _meet(self.away.get(job, _NEVER), held):
            return Obstacle.AWAY
        if _meet(self.closed[machine], held):
            return Obstacle.CLOSED
        if rooms := self.closed_rooms.get(machine):
            usable = rooms[copy - 1 : copy] if 0 < copy <= len(rooms) else rooms
            if all(_meet(closed, held) for closed in usable):
                return Obstacle.ROOM_CLOSED
        if bisect_left(self.cuts, slot) < bisect_left(self.cuts, held[-1]):
            return Obstacle.BREAK
        return None

    def _features(self) -> frozenset[Feature]:
        may_be_long = bool(self._lengths) or max(self.machine_lengths) > 1
        asked = {
            Feature.ARRIVAL: self.arrivals,
            Feature.AWAY: self.away,
            Feature.VISITS: self._visits,
            Feature.CLOSED: any(self.closed),
            Feature.COPIES: max(self.copies) > 1,
            Feature.GROUP: any(len(jobs) > 1 for jobs in self.groups.values()),
            Feature.PINS: self.pins or self.pinned_copies,
            Feature.NOW: self.now > 1,
            Feature.LENGTH: may_be_long and self.work.max(initial=0) > 1,
            Feature.ORDER: self.order,
            Feature.ROOMS: self.closed_rooms or any(self.copies[on] > 1 for _, on in self.pinned_copies),
            Feature.DAYS: self.dates,
            Feature.CIRCUIT: self.circuit,
        }
        return frozenset(feature for feature in Feature if asked[feature])

    def _slots_in(self, periods: Sequence[Span]) -> frozenset[int]:
        """Those who give the same periods share one set."""
        key = tuple(periods)
        if key not in self._slots_of:
            self._slots_of[key] = slots_in(key, self._scale)
            self._unusable_slots += len(self._slots_of[key])
            limits.check_unusable_slots(self._unusable_slots)
        return self._slots_of[key]

    def _add_machine(self, column: int, machine: Machine) -> None:
        self.machine_lengths[column] = self._scale.length_in_slots(machine.length)
        self.closed[column] = self._slots_in(machine.closed)
        of_rooms = [self._slots_in(room.closed) for room in machine.rooms]
        if len(set(of_rooms)) == 1:  # Rooms that close together are still alike.
            self.closed[column] |= of_rooms[0]
        elif of_rooms:
            self.closed_rooms[column] = of_rooms

    def _add_job(self, job: int, rules: Rules) -> None:
        if (arrival := self._scale.first_slot_from(rules.arrival)) > 1:
            self.arrivals[job] = arrival
        if rules.away and (away := self._slots_in(rules.away)):
            self.away[job] = away
        visits = [self._column(name) for name in rules.visits or ()]
        if 0 < len(visits) < len(self._machine_names):
            self._visits[job] = visits
        if rules.group is not None:
            self.groups.setdefault(rules.group, []).append(job)
        if rules.days is not None:
            self._add_days(job, rules.days)
        if rules.lengths:
            in_slots = self._scale.length_in_slots
            self._lengths[job] = {self._column(name): in_slots(each) for name, each in rules.lengths.items()}
        for name, given in rules.pins.items():
            self._add_pin(job, name, pin_parts(given))

    def _add_days(self, job: int, days: Sequence[str]) -> None:
        """Only for a clock with one date. With several, that is for `dates`."""
        if not self._scale.days:
            raise InputError(tr("it has days, and there is no clock with days"))
        only, *others = self._scale.days
        if others or only.day.isoformat() in days:
            return
        if only.last is None:
            raise InputError(tr("it cannot come on {date}, which is the only day", date=only.day))
        self.arrivals[job] = max(only.last + 1, self.arrivals.get(job, 1))

    def _add_attendance(self, dates: Attendance) -> None:
        self.arrivals = {job: slot for job, slot in enumerate(dates.arrivals) if slot > 1}
        for job, gaps in enumerate(dates.gaps):
            if gaps:
                self.away[job] = gaps | self.away[job] if job in self.away else gaps

    def _add_pin(self, job: int, name: str, pin: Pin) -> None:
        machine = self._column(name)
        if machine not in self._visits.get(job, [machine]):
            raise InputError(
                tr("it is pinned on {machine}, which is not among its visits", machine=quoted(name))
            )
        if pin.copy is not None:
            if pin.copy > self.copies[machine]:
                message = tr("it is pinned to copy {copy} of {machine}, which has {count}")
                raise InputError(
                    message.format(copy=pin.copy, machine=quoted(name), count=self.copies[machine])
                )
            self.pinned_copies[job, machine] = pin.copy
        if pin.moment is not None:
            _check_it_has_a_date(pin.moment, self._scale, tr("the pin on {machine}", machine=quoted(name)))
            slot = self._scale.slot_beginning_at(pin.moment)
            if slot is None:
                message = tr("it is pinned on {machine} at {time}, and no slot begins then")
                raise InputError(message.format(machine=quoted(name), time=pin.moment))
            self.pins[job, machine] = slot

    def _column(self, name: str) -> int:
        if name not in self._columns:
            raise unknown_machine(name, self._machine_names)
        return self._columns[name]

    def _add_the_past(self, saved: Schedule) -> None:
        """What the saved plan begins before now has happened, unless the job or the room was not there."""
        began = (saved.slots != UNPLANNED) & (saved.slots < self.now) & self.visits
        for job, machine in np.argwhere(began).tolist():
            slot = int(saved.slots[job, machine])
            copy = ANY_COPY if saved.copies is None else int(saved.copies[job, machine])
            if not self._absence(job, machine, slot, copy):
                self.happened[job, machine] = slot
                if ANY_COPY < copy <= self.copies[machine]:
                    self.fixed_copies[job, machine] = copy


def _check_it_has_a_date(moment: Moment, scale: TimeScale, what: str) -> None:
    if isinstance(moment, Time) and len(scale.days) > 1 and not moment.day:
        message = tr("with several days, {what} needs its date, as in {example}")
        raise InputError(message.format(what=what, example=f"{scale.days[0].day} {moment}"))


def _meet(slots: frozenset[int], held: range) -> bool:
    """Is any of `slots` in the range? Either may be very long, so go through the shorter."""
    if len(held) <= len(slots):
        return not slots.isdisjoint(held)
    return any(slot in held for slot in slots)


def slots_in(periods: Iterable[Span], scale: TimeScale) -> frozenset[int]:
    """All the slots that these periods touch."""
    slots: set[int] = set()
    for period in periods:
        covered = scale.slots_in(period)
        if len(slots) + len(covered) > limits.MAX_SEARCH_SLOTS:
            message = tr("{period} goes past the limit of {limit} slots")
            raise InputError(message.format(period=quoted(period), limit=number(limits.MAX_SEARCH_SLOTS)))
        slots.update(covered)
    return frozenset(slots)
