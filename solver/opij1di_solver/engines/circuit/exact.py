"""CP-SAT over waves: a boolean for each copy and start, and a count for each batch of alike jobs and start.

Who has which seat of a wave matters only to those who are anchored or were issued one, so only they have
booleans for seats.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from opij1di_solver import limits
from opij1di_solver.compiled.rounds import Seat
from opij1di_solver.engines.circuit.board import SeatBoard
from opij1di_solver.engines.circuit.issued_seats import IssuedSeats
from opij1di_solver.engines.circuit.problem import CircuitProblem, Piece, SeatPlan
from opij1di_solver.engines.shared.budget import Budget, TooLargeError
from opij1di_solver.engines.shared.cp_sat import Expression, SearchModel, Tuning
from opij1di_solver.values import ANY_COPY, Ints

_TERMS_FOR_A_VARIABLE = 5
"""It stands in a few constraints and measures."""


class WaveScope(NamedTuple):
    """The pieces to be seated, the slots in which they may begin, and by how much any of them may be late."""

    pieces: Sequence[Piece]
    starts: Sequence[int]
    delay: int = 0
    issued: IssuedSeats | None = None


class Option(NamedTuple):
    """A start that is `taken` by so many pieces of a batch, and by at `most` so many.

    With a `seat`, it is for this very `piece`. With none, it is for any piece like it, in any seat.
    """

    piece: Piece
    first: int
    seat: Seat | None
    taken: Expression
    most: int


class Batch(NamedTuple):
    """Pieces that nothing tells apart, but for their issued seats."""

    pieces: list[Piece]
    options: list[Option]


class _Use(NamedTuple):
    first: int
    last: int
    is_used: Expression
    has_overlapped: bool = False


class WaveModel(SearchModel[SeatPlan]):
    TUNING = Tuning(workers=4, subsolvers=("max_lp", "core"))

    def __init__(self, problem: CircuitProblem, scope: WaveScope, budget: Budget) -> None:
        super().__init__(budget)
        self.problem = problem
        self.scope = scope
        self.waves: dict[tuple[int, int], Expression] = {}
        self._terms = 0
        self._rooms: dict[tuple[int, int], list[_Use]] = defaultdict(list)
        """For each machine and copy that a single visit may use, all that may use it."""

        self.batches = [self._batch(pieces) for pieces in self._group_alike_pieces()]
        self.options = [option for batch in self.batches for option in batch.options]
        self.options_of = {batch.pieces[0]: batch.options for batch in self.batches if len(batch.pieces) == 1}
        self._single_visits_take_rooms()
        self._rounds_take_seats()
        self._waves_and_rooms_take_turns()
        for party in problem.parties.values():
            pieces = [piece for piece in party if piece in self.options_of]
            if len(pieces) > 1:
                self._in_one_place(pieces)
                self._on_one_day(list(filter(problem.chooses_a_day, pieces)))

    def _group_alike_pieces(self) -> Iterable[list[Piece]]:
        problem = self.problem
        issued = self.scope.issued
        batches: dict[Hashable, list[Piece]] = defaultdict(list)
        for piece in self.scope.pieces:
            if not piece.is_round or piece in problem.anchored or len(problem.party(piece)) > 1:
                batches[piece].append(piece)
                continue
            as_issued = issued and (issued.count(piece), issued.first(piece), issued.lost[piece.job])
            key = problem.kind(piece), problem.deadlines[piece.job], problem.weights[piece.job], as_issued
            batches[key].append(piece)
        return batches.values()

    def _batch(self, pieces: list[Piece]) -> Batch:
        options = list(self._options_in_any_seat(pieces))
        for piece in pieces:
            seats = [seat for seat in self._own_seats(piece) if self._is_soon_enough(piece, seat.first)]
            own = [Option(piece, seat.first, seat, self.cp.new_bool_var(""), 1) for seat in seats]
            self.cp.add_at_most_one(option.taken for option in own)
            self._count_terms(len(own) * _TERMS_FOR_A_VARIABLE)
            options += own
        self.cp.add(self.sum([option.taken for option in options]) == len(pieces))
        return Batch(pieces, options)

    def _options_in_any_seat(self, pieces: list[Piece]) -> Iterator[Option]:
        problem = self.problem
        piece = pieces[0]
        if not piece.is_round or piece in problem.anchored:
            return
        for first in self.scope.starts:
            if not self._is_soon_enough(piece, first):
                return
            if problem.can_begin(piece, first):
                seats = sum(len(problem.open_machines(copy, first)) for copy in problem.copies_for(piece))
                if most := min(seats, len(pieces)):
                    self._count_terms(_TERMS_FOR_A_VARIABLE)
                    yield Option(piece, first, None, self.cp.new_int_var(0, most, ""), most)

    def _own_seats(self, piece: Piece) -> list[Seat]:
        problem = self.problem
        if piece in problem.anchored:
            return problem.anchored[piece]
        if piece.is_round:
            return self.scope.issued.seats_that_keep_some(piece) if self.scope.issued else []
        firsts = [first for first in self.scope.starts if self._is_soon_enough(piece, first)]
        rooms = (Seat(copy, first, piece.machine) for first in firsts for copy in problem.copies)
        return [room for room in rooms if problem.allows(piece, room)]

    def _is_soon_enough(self, piece: Piece, first: int) -> bool:
        return self.problem.delay(piece, first) <= self.scope.delay

    def _single_visits_take_rooms(self) -> None:
        for piece, first, seat, count, _ in self.options:
            if seat and not piece.is_round:
                use = self._use(piece, first, count)
                self._rooms[seat.machine, seat.copy].append(use)
        self._last_single_slot = max((use.last for uses in self._rooms.values() for use in uses), default=0)

    def _rounds_take_seats(self) -> None:
        """Keep every seat, wave and start from overflowing. That is enough, since each lies in the next."""
        at_start = defaultdict(list)
        for option in self.options:
            if option.piece.is_round:
                at_start[option.first].append(option)
        for first, options in at_start.items():
            capacities = [self._add_wave(copy, first, options) for copy in self.problem.copies]
            self.cp.add(self.sum([option.taken for option in options]) <= self.sum(capacities))

    def _add_wave(self, copy: int, first: int, options: list[Option]) -> Expression:
        """Add a wave for these options, and return the number of seats that it has."""
        problem = self.problem
        in_seat = defaultdict(list)
        in_wave = []
        for option in options:
            if option.seat and option.seat.copy == copy:
                in_seat[option.seat.machine].append(option.taken)
                in_wave.append(option.taken)
            elif not option.seat and problem.pinned_copy(option.piece) == copy:
                in_wave.append(option.taken)
        machines = problem.open_machines(copy, first)
        if not machines:
            return 0
        wave = self.waves[copy, first] = self.cp.new_bool_var("")
        self._count_terms(len(machines) + len(options))
        seats = {machine: self._is_usable(Seat(copy, first, machine), wave) for machine in machines}
        for machine, counts in in_seat.items():
            self.cp.add(self.sum(counts) <= seats[machine])
        capacity = self.sum(list(seats.values()))
        if in_wave:
            self.cp.add(self.sum(in_wave) <= capacity)
        return capacity

    def _is_usable(self, seat: Seat, wave: Expression) -> Expression:
        """Return a boolean for a seat: it is there with its wave, unless a single visit is in its way."""
        if seat.first > self._last_single_slot:
            return wave
        is_usable = self.cp.new_bool_var("")
        self.cp.add_implication(is_usable, wave)
        for machine, slot in self.problem.rounds.visits(seat):
            if (machine, seat.copy) in self._rooms:
                use = _Use(slot, slot + self.problem.rounds.length - 1, is_usable)
                self._rooms[machine, seat.copy].append(use)
        return is_usable

    def _waves_and_rooms_take_turns(self) -> None:
        of_copy = defaultdict(list)
        for (copy, first), wave in self.waves.items():
            of_copy[copy].append(_Use(first, first + self.problem.rounds.span - 1, wave))
        for uses in (*of_copy.values(), *self._rooms.values()):
            self._never_at_once(uses)

    def _in_one_place(self, pieces: list[Piece]) -> None:
        options = [option for piece in pieces for option in self.options_of[piece]]
        uses = [self._use(each.piece, each.first, each.taken) for each in options]
        self._never_at_once(uses)

    def _on_one_day(self, pieces: list[Piece]) -> None:
        dates = self.problem.compiled.dates
        if dates is None or len(pieces) <= 1:
            return
        is_chosen = [self.cp.new_bool_var("") for _ in range(len(dates.nights) + 1)]
        for piece in pieces:
            on_day = defaultdict(list)
            for option in self.options_of[piece]:
                on_day[dates.day_of(option.first)].append(option.taken)
            for day, chosen in enumerate(is_chosen):
                self.cp.add(self.sum(on_day[day]) == chosen)

    def _never_at_once(self, uses: list[_Use]) -> None:
        """Forbid overlaps, with one constraint for each largest overlapping set: just before one ends."""
        under_way: list[_Use] = []
        soonest_end = 0
        for use in sorted(uses, key=lambda each: each.first):
            if under_way and soonest_end < use.first:
                self._at_most_one(under_way)
                under_way = [each for each in under_way if each.last >= use.first]
                soonest_end = min((each.last for each in under_way), default=use.last)
            soonest_end = min(soonest_end, use.last) if under_way else use.last
            under_way.append(use)
        self._at_most_one(under_way)

    def _at_most_one(self, uses: list[_Use]) -> None:
        self._count_terms(len(uses))
        # Past visits may have overlapped each other, but nothing else may overlap any of them.
        others = [use.is_used for use in uses if not use.has_overlapped]
        self.cp.add_at_most_one(others)
        for use in uses:
            if use.has_overlapped:
                self.cp.add_at_most_one([use.is_used, *others])

    def _use(self, piece: Piece, first: int, is_used: Expression) -> _Use:
        return _Use(
            first, self.problem.last(piece, first), is_used, piece in self.problem.compiled.overlapping
        )

    def _count_terms(self, terms: int) -> None:
        self._terms += terms
        if self._terms > limits.MAX_SEARCH_TERMS:
            raise TooLargeError
        self.budget.check()

    def _hint(self, plan: SeatPlan) -> None:
        for batch in self.batches:
            in_own_seat = {each.piece for each in batch.options if each.seat == plan[each.piece]}
            at_start = Counter(plan[piece].first for piece in batch.pieces if piece not in in_own_seat)
            for option in batch.options:
                count = option.seat == plan[option.piece] if option.seat else at_start[option.first]
                self.cp.add_hint(option.taken, int(count))
        used = {(seat.copy, seat.first) for piece, seat in plan.items() if piece.is_round}
        for place, wave in self.waves.items():
            self.cp.add_hint(wave, int(place in used))

    def _plan(self, values: Ints) -> SeatPlan:
        problem = self.problem
        board = SeatBoard(problem)
        for option in self.options:
            if option.seat and values[option.taken.index]:
                board.take(option.piece, option.seat)
        first_of: dict[Piece, int] = {}
        for batch in self.batches:
            counted = [option for option in batch.options if not option.seat]
            firsts = [option.first for option in counted for _ in range(values[option.taken.index])]
            first_of.update(
                zip((each for each in batch.pieces if each not in board.plan), firsts, strict=True)
            )
        is_on = {place for place, wave in self.waves.items() if values[wave.index]}
        for piece in sorted(first_of, key=lambda each: (problem.pinned_copy(each) == ANY_COPY, each)):
            first = first_of[piece]
            copies = [copy for copy in problem.copies_for(piece) if (copy, first) in is_on]
            seats = (
                Seat(copy, first, machine) for copy in copies for machine in board.free_machines(copy, first)
            )
            board.take(piece, next(seats))
        return board.plan
