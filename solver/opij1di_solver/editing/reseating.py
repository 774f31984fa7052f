"""Moving a visit in a circuit: its whole round goes with it, and trades seats with whoever is there."""

from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.compiled import obstacles
from opij1di_solver.compiled.obstacles import Obstacle
from opij1di_solver.compiled.rounds import Seat
from opij1di_solver.editing.moves import Chain, Move, Objection, objection_to
from opij1di_solver.engines.circuit.board import SeatBoard
from opij1di_solver.engines.circuit.problem import CircuitProblem, Piece, SeatPlan
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.schedule import Schedule


class Reseater:
    """Finds the moves in a circuit. A visit of a broken round moves by itself, and only to a free place."""

    def __init__(self, instance: Instance, schedule: Schedule) -> None:
        self._instance = instance
        self._problem = CircuitProblem(instance)
        self._rounds = self._problem.rounds
        self._board = SeatBoard(self._problem, self._problem.plan_of(schedule))
        self._last_allowed = instance.deadlines.clip(min=Timetable(instance, schedule).finishes).tolist()

    def chain(self, job: int, machine: int, target: int, copy: int | None) -> Chain:
        piece = self._problem.piece_at(job, machine)
        old = self._board.lift(piece)
        copies = [copy] if copy else sorted(self._problem.copies, key=lambda each: each != old.copy)
        chains = [
            self._chain_to(piece, seat, old, machine)
            for each in copies
            for seat in self._seats_through(piece, Seat(each, target, machine), old)
        ]
        self._board.take(piece, old)
        return min(
            (each for each in chains if not each.objection),
            key=lambda each: len(each.moves),
            default=chains[0],
        )

    def _seats_through(self, piece: Piece, visit: Seat, old: Seat) -> list[Seat]:
        """Return the seats that have this visit, likeliest first: in the wave there, or in a new one."""
        if not piece.is_round:
            return [visit]
        board = self._board
        seats = [
            self._rounds.seat_through(visit.machine, visit.first, visit.copy, turn)
            for turn in self._problem.machines
        ]
        if in_a_wave := [seat for seat in seats if board.has_wave(seat.copy, seat.first)]:
            return in_a_wave

        def rank(seat: Seat) -> tuple[bool, bool, bool]:
            begins_alone = not any(board.has_wave(copy, seat.first) for copy in self._problem.copies)
            return board.is_out_of_step(seat.copy, seat.first), begins_alone, seat.machine != old.machine

        return sorted((seat for seat in seats if seat.first >= 1), key=rank)

    def _chain_to(self, piece: Piece, seat: Seat, old: Seat, machine: int) -> Chain:
        seats = {piece: seat}
        holder = self._board.holder(seat) if piece.is_round else None
        if holder:
            seats[holder] = old
            self._board.lift(holder)
        moves: list[Move] = []
        objections = []
        for each, place in seats.items():
            visits = sorted(self._problem.visits(each, place), key=lambda visit: visit[0] != machine)
            own = [Move(each.job, on, slot, place.copy) for on, slot in visits]
            moves += own
            objections.append(self._objection(each, own, seats))
        if holder:
            self._board.take(holder, seat)
        return Chain(moves, next(filter(None, objections), None))

    def _objection(self, piece: Piece, moves: list[Move], seats: SeatPlan) -> tuple[Move, Objection] | None:
        """Return what forbids one piece's moves. All the pieces that go to `seats` are off the board."""
        seat = seats[piece]
        # That a round has begun is the reason, whatever else is wrong with the new seat.
        happened = self._problem.compiled.happened
        for move in sorted(moves, key=lambda each: (each.job, each.machine) not in happened):
            if reason := objection_to(move, self._instance, self._last_allowed[piece.job]):
                return move, reason
        if piece.is_round and self._board.is_out_of_step(seat.copy, seat.first):
            return moves[0], obstacles.OUT_OF_STEP
        if piece.is_round and self._rounds.spans_a_night(seat.first):
            return moves[0], obstacles.OVERNIGHT
        for move in moves:
            if obstacle := self._in_the_way(piece, move, seats):
                return move, obstacle
        return None

    def _in_the_way(self, piece: Piece, move: Move, seats: SeatPlan) -> Obstacle | None:
        problem = self._problem
        dates = problem.compiled.dates
        for other in problem.party(piece):
            if other == piece:
                continue
            first = (seats.get(other) or self._board.plan[other]).first
            if first < move.slot + self._rounds.length and move.slot <= problem.last(other, first):
                return obstacles.BUSY if other.job == piece.job else obstacles.GROUP_BUSY
            if dates and problem.chooses_a_day(other) and dates.day_of(first) != dates.day_of(move.slot):
                return obstacles.OTHER_DAY
        return None if self._board.is_room_free(Seat(move.copy, move.slot, move.machine)) else obstacles.TAKEN
