"""Plans without a search: the anchored pieces first, then those who were told a seat, then by deadline."""

from itertools import pairwise
from typing import NamedTuple

from opij1di_solver import limits
from opij1di_solver.circuit.board import Board
from opij1di_solver.circuit.course import Course, Piece, Plan
from opij1di_solver.circuit.finding import BACKWARDS, Finder
from opij1di_solver.circuit.promises import Promises
from opij1di_solver.model.compiled.rounds import Seat


class Manner(NamedTuple):
    promises: Promises | None = None
    """The seats to keep, where that can be done."""
    sets_aside: bool = True
    """A party that would be late waits until all the others are seated."""
    heaviest_first: bool = False
    backwards: bool = False
    """Whoever has a deadline goes as late as it allows."""


_USUAL = Manner()


def completed(course: Course, start: Plan, manner: Manner = _USUAL) -> Plan | None:
    """`start` with seats for all the other pieces.

    None if an anchored piece finds none, or if the day that `start` gives a party has no room for the rest.
    """
    return _Seating(course, start, manner).plan()


class _Seating:
    def __init__(self, course: Course, start: Plan, manner: Manner) -> None:
        self._course = course
        self._manner = manner
        self._board = Board(course, start)
        self._finder = Finder(course, self._board)

    def plan(self) -> Plan | None:
        course = self._course
        anchored = sorted(course.anchored, key=lambda piece: len(course.anchored[piece]))
        if not all(map(self._seat_anchored, self._unseated(anchored))):
            return None
        if self._manner.promises:
            for party in course.parties.values():
                self._keep_promises(party)
        waiting = sorted(filter(None, map(self._unseated, course.parties.values())), key=self._urgency)
        if self._manner.sets_aside:
            waiting = [pieces for pieces in waiting if not self._seat_party(pieces, on_time=True)]
        if not all(self._seat_party(pieces, on_time=False) for pieces in waiting):
            return None
        return self._board.plan

    def _unseated(self, pieces: list[Piece]) -> list[Piece]:
        return [piece for piece in pieces if piece not in self._board.plan]

    def _urgency(self, pieces: list[Piece]) -> tuple[int, ...]:
        """Of those that are due together, the latecomers go last, and so join the waves of the others."""
        course = self._course
        deadline = min(course.deadlines[piece.job] for piece in pieces)
        release = min(map(course.release, pieces))
        weight = max(course.weights[piece.job] for piece in pieces)
        times = deadline, release
        if self._manner.backwards and any(map(course.has_deadline, pieces)):
            times = -deadline, -release
        is_under_way = any(not piece.is_round for piece in pieces)
        return -is_under_way, -weight if self._manner.heaviest_first else 0, *times, -weight, -len(pieces)

    def _seat_anchored(self, piece: Piece) -> bool:
        course = self._course
        told = self._told_seats(piece)

        def rank(seat: Seat) -> tuple[int, ...]:
            is_new_wave = not self._board.has_wave(seat.copy, seat.first)
            # The slots that it would leave unused if waves followed each other from now on.
            remainder = (seat.first - course.day.now) % course.rounds.span
            return course.delay(piece, seat.first), seat not in told, is_new_wave, remainder, seat.copy

        seats = [seat for seat in course.anchored[piece] if self._fits(piece, seat, {})]
        if seats:
            self._board.take(piece, min(seats, key=rank))
        return bool(seats)

    def _keep_promises(self, party: list[Piece]) -> None:
        course = self._course
        pieces = self._unseated(party)
        kept: Plan = {}
        for piece in pieces:
            if seat := next(
                (each for each in self._told_seats(piece) if self._fits(piece, each, kept)), None
            ):
                kept[piece] = seat
        if course.day.dates and any(map(course.chooses_a_day, pieces)):
            # Seats for a part of it would hold the rest to a day that may be full.
            days = {course.day.dates.day_of(seat.first) for seat in kept.values()}
            if len(kept) < len(pieces) or len(days) > 1:
                return
        for piece, seat in kept.items():
            self._board.take(piece, seat)

    def _seat_party(self, pieces: list[Piece], on_time: bool) -> bool:
        """All on one day, or none. Its pieces never overlap, so none can take what another has found."""
        pieces = sorted(pieces, key=lambda piece: self._course.deadlines[piece.job])
        days = self._days_for(pieces[0])
        if on_time and self._manner.backwards:
            pieces.reverse()
            days.reverse()
        told_firsts = {seat.first for piece in pieces for seat in self._told_seats(piece)}
        for day in sorted(days, key=lambda each: not any(first in each for first in told_firsts)):
            found: Plan = {}
            for piece in pieces:
                seat = self._seat_for(piece, day, found, on_time)
                if seat is None:
                    break
                found[piece] = seat
            else:
                for piece, seat in found.items():
                    self._board.take(piece, seat)
                return True
        return False

    def _days_for(self, piece: Piece) -> list[range]:
        """The slots of each day that its party may choose. With no choice to make, all time is one day."""
        course = self._course
        if course.day.dates is None or not course.chooses_a_day(piece):
            return [range(1, limits.MAX_SLOT)]
        edges = [0, *course.day.dates.nights, limits.MAX_SLOT]
        days = [range(night + 1, next_night + 1) for night, next_night in pairwise(edges)]
        plan = self._board.plan
        firsts = [
            plan[each].first for each in course.party(piece) if each in plan and course.chooses_a_day(each)
        ]
        return [day for day in days if all(first in day for first in firsts)]

    def _seat_for(self, piece: Piece, day: range, found: Plan, on_time: bool) -> Seat | None:
        course = self._course
        last = min(day[-1], course.deadlines[piece.job]) if on_time else day[-1]
        firsts = range(max(day.start, course.release(piece)), last - course.span(piece) + 2)
        wishes = self._told_seats(piece)
        told_first = self._manner.promises.first(piece) if self._manner.promises else None
        if told_first is not None:  # Another seat at the same time is the next best thing.
            wishes += self._finder.seats(piece, range(told_first, told_first + 1))
        for seat in wishes:
            if seat.first in firsts and self._fits(piece, seat, found):
                return seat
        if on_time and self._manner.backwards and course.has_deadline(piece):
            firsts = firsts[::BACKWARDS]
        return next(
            (seat for seat in self._finder.seats(piece, firsts) if self._fits(piece, seat, found)), None
        )

    def _told_seats(self, piece: Piece) -> list[Seat]:
        return self._manner.promises.seats_with_no_change(piece) if self._manner.promises else []

    def _fits(self, piece: Piece, seat: Seat, found: Plan) -> bool:
        """Is the seat free, and the party too? `found` has seats that the party is about to take."""
        course = self._course
        last = course.last(piece, seat.first)
        for other in course.party(piece):
            held = found.get(other) or self._board.plan.get(other)
            if held and held.first <= last and seat.first <= course.last(other, held.first):
                return False
        return self._board.is_free(piece, seat)
