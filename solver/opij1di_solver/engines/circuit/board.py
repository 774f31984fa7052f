"""The seats that are taken, and what that leaves."""

from bisect import bisect_left, insort

from opij1di_solver.compiled.rounds import Seat
from opij1di_solver.engines.circuit.problem import CircuitProblem, Piece, SeatPlan


class SeatBoard:
    """The taken seats, by room and wave. A job's own rules are for the `CircuitProblem`."""

    def __init__(self, problem: CircuitProblem, plan: SeatPlan | None = None) -> None:
        self._problem = problem
        self._rounds = problem.rounds
        self.plan: SeatPlan = {}
        self._starts: dict[int, list[int]] = {copy: [] for copy in problem.copies}
        self._waves: dict[tuple[int, int], dict[int, Piece]] = {}
        self._single_visits: dict[int, list[Seat]] = {copy: [] for copy in problem.copies}
        for piece, seat in (plan or {}).items():
            self.take(piece, seat)

    def take(self, piece: Piece, seat: Seat) -> None:
        self.plan[piece] = seat
        if not piece.is_round:
            insort(self._single_visits[seat.copy], seat)
            return
        if not self.has_wave(seat.copy, seat.first):
            insort(self._starts[seat.copy], seat.first)
        self._waves.setdefault((seat.copy, seat.first), {})[seat.machine] = piece

    def lift(self, piece: Piece) -> Seat:
        seat = self.plan.pop(piece)
        if not piece.is_round:
            self._single_visits[seat.copy].remove(seat)
            return seat
        wave = self._waves[seat.copy, seat.first]
        del wave[seat.machine]
        if not wave:
            del self._waves[seat.copy, seat.first]
            self._starts[seat.copy].remove(seat.first)
        return seat

    def has_wave(self, copy: int, first: int) -> bool:
        return (copy, first) in self._waves

    def holder(self, seat: Seat) -> Piece | None:
        """Return the round in this seat, if there is one."""
        return self._waves.get((seat.copy, seat.first), {}).get(seat.machine)

    def waves_during(self, copy: int, first: int, last: int) -> list[int]:
        """Return the first slots of the waves that are under way in any of these slots."""
        starts = self._starts[copy]
        return starts[bisect_left(starts, first - self._rounds.span + 1) : bisect_left(starts, last + 1)]

    def is_out_of_step(self, copy: int, first: int) -> bool:
        """Would a wave that begins here overlap another?"""
        return self.waves_during(copy, first, first + self._rounds.span - 1) not in ([], [first])

    def free_machines(self, copy: int, first: int) -> list[int]:
        """Return the machines at which one more round could begin in this wave, which may be a new one."""
        if self.is_out_of_step(copy, first):
            return []
        barred = set(self._waves.get((copy, first), ()))
        for visit in self._single_visits_during(copy, first, first + self._rounds.span - 1):
            barred.update(self._seats_crossed(visit, first))
        return [machine for machine in self._problem.open_machines(copy, first) if machine not in barred]

    def is_free(self, piece: Piece, seat: Seat) -> bool:
        if not piece.is_round:
            return self.is_room_free(seat)
        if self.is_out_of_step(seat.copy, seat.first) or self.holder(seat):
            return False
        near = self._single_visits_during(seat.copy, seat.first, seat.first + self._rounds.span - 1)
        return not any(seat.machine in self._seats_crossed(visit, seat.first) for visit in near)

    def is_room_free(self, visit: Seat) -> bool:
        """Is this room free for the length of one visit?"""
        during = visit.copy, visit.first, visit.first + self._rounds.length - 1
        if any(other.machine == visit.machine for other in self._single_visits_during(*during)):
            return False
        return not any(
            machine in self._waves[visit.copy, first]
            for first in self.waves_during(*during)
            for machine in self._seats_crossed(visit, first)
        )

    def _single_visits_during(self, copy: int, first: int, last: int) -> list[Seat]:
        visits = self._single_visits[copy]
        start = bisect_left(visits, Seat(copy, first - self._rounds.length + 1, 0))
        return visits[start : bisect_left(visits, Seat(copy, last + 1, 0))]

    def _seats_crossed(self, visit: Seat, first: int) -> list[int]:
        """Return the starting machines of the rounds from this slot that need a single visit's room."""
        length = self._rounds.length
        turns = {(slot - first) // length for slot in (visit.first, visit.first + length - 1)}
        size = self._rounds.size
        return [(visit.machine - turn) % size for turn in turns if 0 <= turn < size]
