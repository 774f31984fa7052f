"""Plans without a search: the anchored pieces first, then those with an issued seat, then by deadline."""

from collections.abc import Hashable
from itertools import pairwise
from typing import NamedTuple

from opij1di_solver import limits
from opij1di_solver.compiled.rounds import Seat
from opij1di_solver.engines.circuit.board import SeatBoard
from opij1di_solver.engines.circuit.issued_seats import IssuedSeats
from opij1di_solver.engines.circuit.problem import CircuitProblem, Piece, SeatPlan
from opij1di_solver.engines.circuit.seat_finder import BACKWARDS, SeatFinder


class SeatingOptions(NamedTuple):
    issued: IssuedSeats | None = None
    """The seats to keep, where that can be done."""
    sets_aside: bool = True
    """A party that would be late waits until all the others are seated."""
    heaviest_first: bool = False
    backwards: bool = False
    """Whoever has a deadline goes as late as it allows."""


_USUAL = SeatingOptions()


def completed(problem: CircuitProblem, start: SeatPlan, options: SeatingOptions = _USUAL) -> SeatPlan | None:
    """Return the plan `start`, with seats for all the other pieces.

    None if an anchored piece finds none, or if the day that `start` gives a party has no room for the rest.
    """
    return _Seating(problem, start, options).plan()


class _Seating:
    def __init__(self, problem: CircuitProblem, start: SeatPlan, options: SeatingOptions) -> None:
        self._problem = problem
        self._options = options
        self._board = SeatBoard(problem, start)
        self._finder = SeatFinder(problem, self._board)
        edges = [0, *(problem.compiled.dates.nights if problem.compiled.dates else ()), limits.MAX_SLOT]
        self._days = [range(night + 1, next_night + 1) for night, next_night in pairwise(edges)]
        self._open_days: dict[Hashable, list[range]] = {}
        """For each kind of party, the days that may still have room. The board only ever fills."""

    def plan(self) -> SeatPlan | None:
        problem = self._problem
        anchored = sorted(problem.anchored, key=lambda piece: len(problem.anchored[piece]))
        if not all(map(self._seat_anchored, self._unseated(anchored))):
            return None
        if self._options.issued:
            for party in problem.parties.values():
                self._keep_issued_seats(party)
        waiting = sorted(filter(None, map(self._unseated, problem.parties.values())), key=self._urgency)
        if self._options.sets_aside:
            waiting = [pieces for pieces in waiting if not self._seat_party(pieces, on_time=True)]
        if not all(self._seat_party(pieces, on_time=False) for pieces in waiting):
            return None
        return self._board.plan

    def _unseated(self, pieces: list[Piece]) -> list[Piece]:
        return [piece for piece in pieces if piece not in self._board.plan]

    def _urgency(self, pieces: list[Piece]) -> tuple[int, ...]:
        """Rank a party. Of those that are due together, latecomers go last, and so join the others' waves."""
        problem = self._problem
        deadline = min(problem.deadlines[piece.job] for piece in pieces)
        release = min(map(problem.release, pieces))
        weight = max(problem.weights[piece.job] for piece in pieces)
        times = deadline, release
        if self._options.backwards and any(map(problem.has_deadline, pieces)):
            times = -deadline, -release
        is_under_way = any(not piece.is_round for piece in pieces)
        return -is_under_way, -weight if self._options.heaviest_first else 0, *times, -weight, -len(pieces)

    def _seat_anchored(self, piece: Piece) -> bool:
        problem = self._problem
        issued = self._issued_seats(piece)

        def rank(seat: Seat) -> tuple[int, ...]:
            is_new_wave = not self._board.has_wave(seat.copy, seat.first)
            # The slots that it would leave unused if waves followed each other from now on.
            remainder = (seat.first - problem.compiled.now) % problem.rounds.span
            return problem.delay(piece, seat.first), seat not in issued, is_new_wave, remainder, seat.copy

        seats = [seat for seat in problem.anchored[piece] if self._fits(piece, seat, {})]
        if piece in problem.compiled.overlapping:
            # It is a record, and takes its room whoever else was there.
            seats = seats or problem.anchored[piece]
        if seats:
            self._board.take(piece, min(seats, key=rank))
        return bool(seats)

    def _keep_issued_seats(self, party: list[Piece]) -> None:
        problem = self._problem
        pieces = self._unseated(party)
        kept: SeatPlan = {}
        for piece in pieces:
            fitting = (each for each in self._issued_seats(piece) if self._fits(piece, each, kept))
            if seat := next(fitting, None):
                kept[piece] = seat
        if problem.compiled.dates and any(map(problem.chooses_a_day, pieces)):
            # Seats for a part of it would hold the rest to a day that may be full.
            days = {problem.compiled.dates.day_of(seat.first) for seat in kept.values()}
            if len(kept) < len(pieces) or len(days) > 1:
                return
        for piece, seat in kept.items():
            self._board.take(piece, seat)

    def _seat_party(self, pieces: list[Piece], on_time: bool) -> bool:
        """Seat all these pieces on one day, or none. They never overlap, so none takes another's seat."""
        pieces = sorted(pieces, key=lambda piece: self._problem.deadlines[piece.job])
        open_days = self._days_for(pieces, on_time)
        days = open_days.copy()
        if on_time and self._options.backwards:
            pieces.reverse()
            days.reverse()
        if issued_firsts := {seat.first for piece in pieces for seat in self._issued_seats(piece)}:
            days.sort(key=lambda each: not any(first in each for first in issued_firsts))
        for day in days:
            found: SeatPlan = {}
            for piece in pieces:
                seat = self._seat_for(piece, day, found, on_time)
                if seat is None:
                    open_days.remove(day)
                    break
                found[piece] = seat
            else:
                for piece, seat in found.items():
                    self._board.take(piece, seat)
                return True
        return False

    def _days_for(self, pieces: list[Piece], on_time: bool) -> list[range]:
        """Return the slots of each day that these pieces may choose. With no choice, all is one day."""
        problem = self._problem
        if not problem.chooses_a_day(pieces[0]):
            return [range(1, limits.MAX_SLOT)]
        party = problem.party(pieces[0])
        if len(pieces) == len(party):
            kind = on_time, *((problem.kind(piece), problem.deadlines[piece.job]) for piece in pieces)
            return self._open_days.setdefault(kind, self._days.copy())
        plan = self._board.plan
        firsts = [plan[each].first for each in filter(problem.chooses_a_day, party) if each in plan]
        return [day for day in self._days if all(first in day for first in firsts)]

    def _seat_for(self, piece: Piece, day: range, found: SeatPlan, on_time: bool) -> Seat | None:
        problem = self._problem
        last = min(day[-1], problem.deadlines[piece.job]) if on_time else day[-1]
        firsts = range(max(day.start, problem.release(piece)), last - problem.span(piece) + 2)
        wishes = self._issued_seats(piece)
        issued_first = self._options.issued.first(piece) if self._options.issued else None
        if issued_first is not None:  # Another seat at the same time is the next best thing.
            wishes += self._finder.seats(piece, range(issued_first, issued_first + 1))
        for seat in wishes:
            if seat.first in firsts and self._fits(piece, seat, found):
                return seat
        if on_time and self._options.backwards and problem.has_deadline(piece):
            firsts = firsts[::BACKWARDS]
        return next(
            (seat for seat in self._finder.seats(piece, firsts) if self._fits(piece, seat, found)), None
        )

    def _issued_seats(self, piece: Piece) -> list[Seat]:
        return self._options.issued.seats_with_no_change(piece) if self._options.issued else []

    def _fits(self, piece: Piece, seat: Seat, found: SeatPlan) -> bool:
        """Is the seat free, and the party too? `found` has seats that the party is about to take."""
        problem = self._problem
        last = problem.last(piece, seat.first)
        for other in problem.party(piece):
            held = found.get(other) or self._board.plan.get(other)
            if held and held.first <= last and seat.first <= problem.last(other, held.first):
                return False
        return self._board.is_free(piece, seat)
