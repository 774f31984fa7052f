"""The issued plan, in terms of seats."""

from opij1di_solver.analysis.changes import IssuedTimes
from opij1di_solver.compiled.rounds import Seat
from opij1di_solver.engines.circuit.problem import CircuitProblem, Piece
from opij1di_solver.model.schedule_times import LOST
from opij1di_solver.values import ANY_COPY, UNPLANNED


class IssuedSeats:
    """Each piece's issued places. `lost` counts each job's issued visits to machines that are no more."""

    def __init__(self, problem: CircuitProblem, issued: IssuedTimes) -> None:
        self._problem = problem
        self._slots: list[list[int]] = issued.slots.tolist()
        self._copies: list[list[int]] = issued.copies.tolist()
        self.lost: list[int] = issued.lost.tolist()

    def count(self, piece: Piece) -> int:
        """Return how many of a piece's visits were issued."""
        return len(self._issued_machines(piece))

    def first(self, piece: Piece) -> int | None:
        """Return a piece's issued first slot, or None if it has none or no slot begins at that time."""
        slots = self._slots[piece.job]
        first = min((slots[machine] for machine in self._issued_machines(piece)), default=LOST)
        return None if first == LOST else first

    def changes(self, piece: Piece, seat: Seat) -> int:
        """Return how many of a piece's issued visits this seat changes."""
        slots = self._slots[piece.job]
        copies = self._copies[piece.job]
        kept = sum(
            slots[machine] == slot and copies[machine] in (ANY_COPY, seat.copy)
            for machine, slot in self._problem.visits(piece, seat)
        )
        return self.count(piece) - kept

    def is_another_wave(self, piece: Piece, first: int) -> bool:
        return piece.is_round and self.first(piece) not in (None, first)

    def seats_with_no_change(self, piece: Piece) -> list[Seat]:
        """Return the allowed seats that change nothing: several, only if the issue left something open."""
        machines = self._issued_machines(piece)
        if not machines:
            return []
        opening = min(machines, key=self._slots[piece.job].__getitem__)
        is_all_issued = len(machines) == len(self._problem.machines)
        seats = self._seats_through(piece, opening, turns=1 if is_all_issued else len(self._problem.machines))
        return [seat for seat in seats if not self.changes(piece, seat) and self._problem.allows(piece, seat)]

    def seats_that_keep_some(self, piece: Piece) -> list[Seat]:
        """Return the allowed seats that keep some visit. One visit later and one machine on keeps most."""
        turns = len(self._problem.machines)
        seats = {
            seat
            for machine in self._issued_machines(piece)
            for seat in self._seats_through(piece, machine, turns)
        }
        return [seat for seat in sorted(seats) if self._problem.allows(piece, seat)]

    def _seats_through(self, piece: Piece, machine: int, turns: int) -> list[Seat]:
        slot = self._slots[piece.job][machine]
        copy = self._copies[piece.job][machine]
        if slot == LOST:
            return []
        return [
            self._problem.rounds.seat_through(machine, slot, each, turn)
            for each in (self._problem.copies if copy == ANY_COPY else [copy])
            for turn in range(turns if piece.is_round else 1)
        ]

    def _issued_machines(self, piece: Piece) -> list[int]:
        machines = self._problem.machines if piece.is_round else [piece.machine]
        return [machine for machine in machines if self._slots[piece.job][machine] != UNPLANNED]
