"""What people were told, in terms of seats."""

from opij1di_solver.circuit.course import Course, Piece
from opij1di_solver.model.compiled.rounds import Seat
from opij1di_solver.model.schedule import ANY_COPY, UNPLANNED
from opij1di_solver.views.changes import GONE, Told


class Promises:
    """`lost` counts each job's told visits to machines that are no more."""

    def __init__(self, course: Course, told: Told) -> None:
        self._course = course
        self._slots: list[list[int]] = told.slots.tolist()
        self._copies: list[list[int]] = told.copies.tolist()
        self.lost: list[int] = told.lost.tolist()

    def count(self, piece: Piece) -> int:
        """How many of its visits were told."""
        return len(self._told_machines(piece))

    def first(self, piece: Piece) -> int | None:
        """When it was told to begin, if any slot begins then."""
        first = min((self._slots[piece.job][machine] for machine in self._told_machines(piece)), default=GONE)
        return None if first == GONE else first

    def changes(self, piece: Piece, seat: Seat) -> int:
        """How many told visits are otherwise in this seat."""
        slots = self._slots[piece.job]
        copies = self._copies[piece.job]
        kept = sum(
            slots[machine] == slot and copies[machine] in (ANY_COPY, seat.copy)
            for machine, slot in self._course.visits(piece, seat)
        )
        return self.count(piece) - kept

    def is_another_wave(self, piece: Piece, first: int) -> bool:
        return piece.is_round and self.first(piece) not in (None, first)

    def seats_with_no_change(self, piece: Piece) -> list[Seat]:
        """Those that the rules allow. There are several only if what was told left something open."""
        machines = self._told_machines(piece)
        if not machines:
            return []
        opening = min(machines, key=self._slots[piece.job].__getitem__)
        is_all_told = len(machines) == len(self._course.machines)
        seats = self._seats_through(piece, opening, turns=1 if is_all_told else len(self._course.machines))
        return [seat for seat in seats if not self.changes(piece, seat) and self._course.allows(piece, seat)]

    def seats_that_keep_some(self, piece: Piece) -> list[Seat]:
        """Those that the rules allow. A round that begins one visit later and one machine on keeps most."""
        turns = len(self._course.machines)
        seats = {
            seat
            for machine in self._told_machines(piece)
            for seat in self._seats_through(piece, machine, turns)
        }
        return [seat for seat in sorted(seats) if self._course.allows(piece, seat)]

    def _seats_through(self, piece: Piece, machine: int, turns: int) -> list[Seat]:
        slot = self._slots[piece.job][machine]
        copy = self._copies[piece.job][machine]
        if slot == GONE:
            return []
        return [
            self._course.rounds.seat_through(machine, slot, each, turn)
            for each in (self._course.copies if copy == ANY_COPY else [copy])
            for turn in range(turns if piece.is_round else 1)
        ]

    def _told_machines(self, piece: Piece) -> list[int]:
        machines = self._course.machines if piece.is_round else [piece.machine]
        return [machine for machine in machines if self._slots[piece.job][machine] != UNPLANNED]
