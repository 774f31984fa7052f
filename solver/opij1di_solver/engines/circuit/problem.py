"""A circuit as the engine sees it: pieces, each of which needs a seat."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from opij1di_solver.analysis.rooms import with_copies
from opij1di_solver.compiled.rounds import Seat
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.values import ANY_COPY, UNPLANNED

ROUND = -1


class Piece(NamedTuple):
    """A job's whole round or, if what has happened has broken that, its visit to one machine."""

    job: int
    machine: int = ROUND

    @property
    def is_round(self) -> bool:
        return self.machine == ROUND


SeatPlan = dict[Piece, Seat]
"""For a single visit, the seat is just its room and its first slot."""


class CircuitProblem:
    """A circuit as pieces. `anchored` has the few seats left to each that is pinned to a time or has begun.

    `parties` has the pieces of each party, under its first job.
    """

    def __init__(self, instance: Instance) -> None:
        assert instance.rounds is not None
        self.instance = instance
        self.compiled = instance.compiled
        self.rounds = instance.rounds
        self.copies = range(1, self.rounds.copies + 1)
        self.machines = range(self.rounds.size)
        self.deadlines: list[int] = instance.deadlines.tolist()
        self.weights: list[int] = instance.jobs.weights.tolist()
        self.party_of: list[int] = self.compiled.party.tolist()
        self._pinned_copy_of = {job: copy for (job, _), copy in self.compiled.pinned_copies.items()}
        self._sorted: dict[frozenset[int], list[int]] = {}
        self._closures = {copy: self._closures_in(copy) for copy in self.copies}
        self._open: dict[tuple[int, int], Sequence[int]] = {}

        self.pieces = [piece for job in range(len(self.deadlines)) for piece in self.pieces_of(job)]
        self.parties: dict[int, list[Piece]] = defaultdict(list)
        for piece in self.pieces:
            self.parties[self.party_of[piece.job]].append(piece)
        self.anchored: dict[Piece, list[Seat]] = {}
        for (job, machine), slot in self.compiled.fixed.items():
            piece = self.piece_at(job, machine)
            if piece not in self.anchored:
                self.anchored[piece] = self._seats_through(piece, machine, slot)

    def pieces_of(self, job: int) -> list[Piece]:
        if job in self.rounds.broken or (job in self.compiled.absent and job not in self.rounds.begun):
            return [Piece(job, machine) for machine in self.compiled.own_visits.get(job, self.machines)]
        return [Piece(job)]

    def piece_at(self, job: int, machine: int) -> Piece:
        return Piece(job, machine if job in self.rounds.broken else ROUND)

    def party(self, piece: Piece) -> list[Piece]:
        return self.parties[self.party_of[piece.job]]

    def span(self, piece: Piece) -> int:
        return self.rounds.span if piece.is_round else self.rounds.length

    def last(self, piece: Piece, first: int) -> int:
        return first + self.span(piece) - 1

    def has_deadline(self, piece: Piece) -> bool:
        return self.deadlines[piece.job] != NO_DEADLINE

    def delay(self, piece: Piece, first: int) -> int:
        return max(0, self.last(piece, first) - self.deadlines[piece.job])

    def release(self, piece: Piece) -> int:
        """Return the first slot in which a piece that has not begun might begin."""
        return max(self.compiled.now, self.compiled.arrivals.get(piece.job, 1))

    def visits(self, piece: Piece, seat: Seat) -> list[tuple[int, int]]:
        """Return each machine of a piece in this seat, with its first slot."""
        return self.rounds.visits(seat) if piece.is_round else [(piece.machine, seat.first)]

    def pinned_copy(self, piece: Piece) -> int:
        if piece.is_round:
            return self._pinned_copy_of.get(piece.job, ANY_COPY)
        return self.compiled.pinned_copies.get((piece.job, piece.machine), ANY_COPY)

    def copies_for(self, piece: Piece) -> Sequence[int]:
        pinned = self.pinned_copy(piece)
        return self.copies if pinned == ANY_COPY else [pinned]

    def chooses_a_day(self, piece: Piece) -> bool:
        """Must a piece choose a day? Then all of its party that is still to come must choose the same."""
        dates = self.compiled.dates
        return dates is not None and piece not in self.anchored and self.party_of[piece.job] not in dates.ties

    def kind(self, piece: Piece) -> Hashable:
        """Return a key that pieces share if they may take the same seats, unless they are anchored."""
        tie = self.compiled.dates.ties.get(self.party_of[piece.job]) if self.compiled.dates else None
        away = self.compiled.away.get(piece.job)
        return piece.machine, self.release(piece), away, tie, self.pinned_copy(piece)

    def can_begin(self, piece: Piece, first: int) -> bool:
        """Is the job free to come, for a piece that is not anchored?"""
        compiled = self.compiled
        if first < self.release(piece):
            return False
        away = compiled.away.get(piece.job)
        if away and _any_within(self._in_order(away), first, self.last(piece, first)):
            return False
        return not (compiled.dates and compiled.dates.is_tied_elsewhere(self.party_of[piece.job], first))

    def open_machines(self, copy: int, first: int) -> Sequence[int]:
        """Return the machines at which a round could begin in this wave, with no room closed on its way."""
        if (copy, first) not in self._open:
            self._open[copy, first] = self._find_open_machines(copy, first)
        return self._open[copy, first]

    def allows(self, piece: Piece, seat: Seat) -> bool:
        """Do the rules let a piece have this seat, other pieces aside?"""
        if piece in self.anchored:
            return seat in self.anchored[piece]
        if seat.copy not in self.copies_for(piece) or not self.can_begin(piece, seat.first):
            return False
        if piece.is_round:
            return seat.machine in self.open_machines(seat.copy, seat.first)
        return self.compiled.obstacle(piece.job, piece.machine, seat.first, seat.copy) is None

    def schedule(self, plan: SeatPlan) -> Schedule:
        shape = len(self.deadlines), self.rounds.size
        slots = np.full(shape, UNPLANNED)
        copies = np.full(shape, ANY_COPY)
        offsets = np.arange(self.rounds.size) * self.rounds.length
        offsets_from = [np.roll(offsets, machine) for machine in self.machines]
        for piece, seat in plan.items():
            if piece.is_round:
                slots[piece.job] = seat.first + offsets_from[seat.machine]
                copies[piece.job] = seat.copy
            else:
                slots[piece] = seat.first
                copies[piece] = seat.copy
        names = self.instance.jobs.names, self.instance.machine_names
        return Schedule(*names, slots, copies=copies if len(self.copies) > 1 else None)

    def plan_of(self, schedule: Schedule) -> SeatPlan | None:
        """Return the seats in a schedule, which may lack whole pieces. None if some visits are no round."""
        said = with_copies(self.instance, schedule.slots, schedule.copies).copies
        copies = (np.ones_like(schedule.slots) if said is None else said).tolist()
        slots = schedule.slots.tolist()
        plan = {}
        for piece in self.pieces:
            own = slots[piece.job]
            machines = self.machines if piece.is_round else [piece.machine]
            planned = [machine for machine in machines if own[machine] != UNPLANNED]
            if not planned:
                continue
            opening = min(planned, key=own.__getitem__)
            seat = Seat(copies[piece.job][opening], own[opening], opening)
            rooms = copies[piece.job]
            if any((own[on], rooms[on]) != (at, seat.copy) for on, at in self.visits(piece, seat)):
                return None
            plan[piece] = seat
        return plan

    def _seats_through(self, piece: Piece, machine: int, slot: int) -> list[Seat]:
        job = piece.job
        if job in self.rounds.begun:
            return [self.rounds.begun[job]]
        if piece.is_round:
            seats = (
                self.rounds.seat_through(machine, slot, copy, turn)
                for copy in self.copies_for(piece)
                for turn in self.machines
            )
            return [seat for seat in seats if self.rounds.is_allowed(job, seat)]
        if copy := self.compiled.fixed_copies.get((job, machine)):
            return [Seat(copy, slot, machine)]
        open_copies = (copy for copy in self.copies if self.compiled.is_open(job, machine, slot, copy))
        return [Seat(copy, slot, machine) for copy in open_copies]

    def _find_open_machines(self, copy: int, first: int) -> Sequence[int]:
        length = self.rounds.length
        last = first + self.rounds.span - 1
        all_cuts = self.compiled.cuts
        cuts = all_cuts[bisect_left(all_cuts, first) : bisect_left(all_cuts, last)]
        if self.rounds.spans_a_night(first) or any((cut + 1 - first) % length for cut in cuts):
            return ()
        barred = {
            (machine - turn) % self.rounds.size
            for machine, closed in self._closures[copy].items()
            if _any_within(closed, first, last)
            for turn in self.machines
            if _any_within(closed, first + turn * length, first + (turn + 1) * length - 1)
        }
        return [machine for machine in self.machines if machine not in barred] if barred else self.machines

    def _closures_in(self, copy: int) -> dict[int, list[int]]:
        closures = {machine: self.compiled.closures(machine, copy) for machine in self.machines}
        return {machine: self._in_order(closed) for machine, closed in closures.items() if closed}

    def _in_order(self, slots: frozenset[int]) -> list[int]:
        if slots not in self._sorted:
            self._sorted[slots] = sorted(slots)
        return self._sorted[slots]


def _any_within(rising: list[int], first: int, last: int) -> bool:
    at = bisect_left(rising, first)
    return at < len(rising) and rising[at] <= last
