"""The nearest free seats, on a board that only ever fills up."""

from collections.abc import Hashable, Iterator

from opij1di_solver.compiled.rounds import Seat
from opij1di_solver.engines.circuit.board import SeatBoard
from opij1di_solver.engines.circuit.problem import CircuitProblem, Piece

FORWARDS = 1
BACKWARDS = -1


class SeatFinder:
    """Finds free seats. A slot that has no seat now never gets one, so it is looked at only once."""

    def __init__(self, problem: CircuitProblem, board: SeatBoard) -> None:
        self._problem = problem
        self._board = board
        self._resume_at: dict[Hashable, int] = {}
        self._leaps: dict[int, dict[int, int]] = {FORWARDS: {}, BACKWARDS: {}}
        """For each direction: from a slot in which no round at all can begin, to one that is further on."""

    def seats(self, piece: Piece, firsts: range) -> Iterator[Seat]:
        """Yield the best free seat in each of these slots that has one, for a piece that is not anchored."""
        search = self._problem.kind(piece), firsts.start, firsts.step
        first = self._resume_at.get(search, firsts.start)
        has_found = False
        while first in firsts:
            if seat := self._seat_at(piece, first):
                has_found = True
                yield seat
            first = self._next(first, firsts) if piece.is_round else first + firsts.step
            if not has_found:
                self._resume_at[search] = first

    def _seat_at(self, piece: Piece, first: int) -> Seat | None:
        problem = self._problem
        board = self._board
        if not problem.can_begin(piece, first):
            return None
        if not piece.is_round:
            rooms = (Seat(copy, first, piece.machine) for copy in problem.copies_for(piece))
            usable = (room for room in rooms if board.is_room_free(room) and problem.allows(piece, room))
            return next(usable, None)
        free = {copy: board.free_machines(copy, first) for copy in problem.copies_for(piece)}
        # A wave is filled before another is opened, and that is then the one with the most seats.
        copy = max(
            filter(free.get, free),
            key=lambda each: (board.has_wave(each, first), len(free[each])),
            default=None,
        )
        return None if copy is None else Seat(copy, first, free[copy][0])

    def _next(self, first: int, firsts: range) -> int:
        """Return the next slot in which any round could begin, or one that is past these."""
        leaps = self._leaps[firsts.step]
        passed = []
        first += firsts.step
        while first in firsts and (first in leaps or self._is_full(first)):
            passed.append(first)
            first = leaps[first] if first in leaps else self._past_the_waves(first, firsts.step)
        leaps.update(dict.fromkeys(passed, first))
        return first

    def _is_full(self, first: int) -> bool:
        return not any(self._board.free_machines(copy, first) for copy in self._problem.copies)

    def _past_the_waves(self, first: int, direction: int) -> int:
        """Return the nearest slot in this direction that is in step with the waves of some copy."""
        span = self._problem.rounds.span
        distances = []
        for copy in self._problem.copies:
            starts = self._board.waves_during(copy, first, first + span - 1)
            edges = [edge for start in starts for edge in (start, start + direction * span)]
            ahead = [(edge - first) * direction for edge in edges]
            distances.append(min((each for each in ahead if each > 0), default=1))
        return first + direction * min(distances)
