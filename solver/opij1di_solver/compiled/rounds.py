"""In a circuit, each job goes round all the machines. What that needs, and what the past leaves of it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import mode
from typing import NamedTuple

import numpy as np

from opij1di_solver.compiled.form import CompiledRules
from opij1di_solver.compiled.order import ANYWHERE
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted
from opij1di_solver.text.places import job_place, machine_place
from opij1di_solver.time.scale import TimeScale


class Seat(NamedTuple):
    """Where a round begins, which settles all of it. The seats of one copy and first slot are a *wave*."""

    copy: int
    first: int
    machine: int


class Rounds:
    """A round has `size` visits of `length` slots each, and takes `span` slots, in one of so many `copies`.

    `begun` has the seat of each job whose round has begun, and is over or can go on. For the jobs in
    `broken`, what has happened leaves no round: the rule yields, and their visits may go anywhere.
    """

    def __init__(
        self, compiled: CompiledRules, jobs: Sequence[str], machines: Sequence[str], scale: TimeScale
    ) -> None:
        for column, machine in enumerate(machines):
            with located(machine_place(column, machine)):
                _check_machine(compiled, machines, column, scale)
        self._compiled = compiled
        self.size = len(machines)
        self.length = compiled.machine_lengths[0]
        self.span = self.size * self.length
        self.copies = compiled.copies[0]
        self.begun: dict[int, Seat] = {}
        self.broken: set[int] = set()
        self._read_the_past()
        while self.copies > 1 and (job := self._round_in_the_way_of_the_past()) is not None:
            del self.begun[job]
            self.broken.add(job)
        pinned_to_a_room = (job for job, _ in compiled.pinned_copies)
        for job in sorted({*compiled.own_visits, *compiled.own_lengths, *pinned_to_a_room} - compiled.absent):
            with located(job_place(job, jobs[job])):
                self._check_job(job, machines, scale)

    def visits(self, seat: Seat) -> list[tuple[int, int]]:
        """Return each machine of a round, in turn, with its first slot."""
        return [
            ((seat.machine + turn) % self.size, seat.first + turn * self.length) for turn in range(self.size)
        ]

    def seat_through(self, machine: int, slot: int, copy: int, turn: int) -> Seat:
        """Return the seat that comes to this room in this slot, after so many other visits."""
        return Seat(copy, slot - turn * self.length, (machine - turn) % self.size)

    def spans_a_night(self, first: int) -> bool:
        dates = self._compiled.dates
        return dates is not None and dates.day_of(first) != dates.day_of(first + self.span - 1)

    def is_allowed(self, job: int, seat: Seat) -> bool:
        """Do the rules let the job take this seat, other jobs aside?"""
        if seat.first < 1 or self.spans_a_night(seat.first):
            return False
        return not any(self._compiled.obstacle(job, on, slot, seat.copy) for on, slot in self.visits(seat))

    def _read_the_past(self) -> None:
        """Fill in `begun` and `broken`. Of two rounds that overlap out of step, the earlier goes on."""
        compiled = self._compiled
        openings: dict[int, tuple[int, int]] = {}
        under_way: dict[tuple[int, int], int] = {}
        for (job, machine), slot in sorted(compiled.happened.items(), key=lambda item: item[1]):
            openings.setdefault(job, (slot, machine))
            copy = 1 if self.copies == 1 else compiled.fixed_copies.get((job, machine))
            if copy:
                under_way[machine, copy] = slot + self.length - 1

        overlapped = {job for job, _ in compiled.overlapping}
        latest_wave: dict[int, int] = {}
        taken: set[Seat] = set()

        def can_go_on(job: int, seat: Seat) -> bool:
            wave = latest_wave.get(seat.copy, seat.first)
            if seat in taken or wave < seat.first < wave + self.span or not self.is_allowed(job, seat):
                return False
            return all(
                (job, machine) in compiled.happened or under_way.get((machine, seat.copy), 0) < slot
                for machine, slot in self.visits(seat)
            )

        for job, (first, machine) in openings.items():
            has_left = job in overlapped or (job in compiled.absent and not compiled.visits[job].all())
            seats = (Seat(copy, first, machine) for copy in self._copies_in_the_past(job) if not has_left)
            if seat := next((each for each in seats if can_go_on(job, each)), None):
                self.begun[job] = seat
                latest_wave[seat.copy] = first
                taken.add(seat)
            else:
                self.broken.add(job)

    def _round_in_the_way_of_the_past(self) -> int | None:
        """Return a job whose circuit was only guessed, and leaves no room for a visit that has happened."""
        compiled = self._compiled
        visits = sorted(
            (slot, job, on) for (job, on), slot in compiled.happened.items() if job in self.broken
        )
        if all((job, on) in compiled.fixed_copies for _, job, on in visits):
            return None
        users: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
        """For each machine and copy: first slots, each with its job."""
        for job, seat in self.begun.items():
            for machine, slot in self.visits(seat):
                users[machine, seat.copy].append((slot, job))
        for slot, job, machine in sorted(visits, key=lambda visit: visit[1:] not in compiled.fixed_copies):
            said = compiled.fixed_copies.get((job, machine))
            in_the_way = {
                copy: [other for first, other in users[machine, copy] if abs(first - slot) < self.length]
                for copy in ([said] if said else range(1, self.copies + 1))
                if compiled.is_open(job, machine, slot, copy)
            }
            if free := [copy for copy, others in in_the_way.items() if not others]:
                users[machine, free[0]].append((slot, job))
                continue
            # With long visits, a round may also be in the way by having taken an earlier visit's room.
            rivals = [other for others in in_the_way.values() for other in others]
            for other in (*rivals, *reversed(self.begun)):
                if other in self.begun and (other, self.begun[other].machine) not in compiled.fixed_copies:
                    return other
        return None

    def _copies_in_the_past(self, job: int) -> Iterator[int]:
        """Yield the circuits that a round may have begun in. A saved plan need not say which."""
        compiled = self._compiled
        said = {compiled.fixed_copies.get((job, machine)) for machine in range(self.size)} - {None}
        past = [(on, compiled.happened[job, on]) for on in range(self.size) if (job, on) in compiled.happened]
        for copy in range(1, self.copies + 1):
            if said <= {copy} and all(compiled.is_open(job, on, slot, copy) for on, slot in past):
                yield copy

    def _check_job(self, job: int, machines: Sequence[str], scale: TimeScale) -> None:
        compiled = self._compiled
        if not compiled.visits[job].all():
            skipped = machines[int(np.argmin(compiled.visits[job]))]
            message = tr("in a circuit, every job visits every machine, and this one skips {machine}")
            raise InputError(message.format(machine=quoted(skipped)))
        pinned_in = defaultdict(list)
        for column, machine in enumerate(machines):
            if compiled.length(job, column) != self.length:
                message = tr(
                    "in a circuit, every visit is equally long, and this job takes {own} on {machine}, "
                    "not {usual}",
                    own=scale.amount(scale.length_amount(compiled.length(job, column))),
                    machine=quoted(machine),
                    usual=scale.amount(scale.length_amount(self.length)),
                )
                raise InputError(message)
            if copy := compiled.pinned_copies.get((job, column)):
                pinned_in[copy].append(machine)
        if len(pinned_in) > 1 and job not in self.broken:
            one, other, *_ = pinned_in
            message = tr(
                "in a circuit, a job stays in copies of one number, and this one is pinned "
                "to copy {one} of {machine} and to copy {other} of {other_machine}",
                one=one,
                machine=quoted(pinned_in[one][0]),
                other=other,
                other_machine=quoted(pinned_in[other][0]),
            )
            raise InputError(message)


def _check_machine(compiled: CompiledRules, machines: Sequence[str], column: int, scale: TimeScale) -> None:
    if compiled.order.ranks[column] != ANYWHERE:
        raise InputError(tr("in a circuit, a job may begin anywhere, so no machine can be first or last"))
    if any(later == column for _, later in compiled.order.gaps):
        raise InputError(tr("in a circuit, a job may begin anywhere, so no machine can wait for another"))
    # The odd one out is to blame, even if it is the first.
    usual = _commonest(compiled.machine_lengths)
    if compiled.machine_lengths[column] != compiled.machine_lengths[usual]:
        message = tr(
            "in a circuit, every visit is equally long, and this machine takes {own} "
            "where {other} takes {usual}",
            own=scale.amount(scale.length_amount(compiled.machine_lengths[column])),
            other=quoted(machines[usual]),
            usual=scale.amount(scale.length_amount(compiled.machine_lengths[usual])),
        )
        raise InputError(message)
    usual = _commonest(compiled.copies)
    if compiled.copies[column] != compiled.copies[usual]:
        message = tr(
            "in a circuit, every machine has equally many rooms, and this one has {own} "
            "where {other} has {usual}",
            own=compiled.copies[column],
            other=quoted(machines[usual]),
            usual=compiled.copies[usual],
        )
        raise InputError(message)


def _commonest(values: list[int]) -> int:
    """Return the first position of the value that most have."""
    return values.index(mode(values))
