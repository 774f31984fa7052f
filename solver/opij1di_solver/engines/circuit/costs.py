"""The measures as expressions in a `WaveModel`. For a round, nearly each is a cost for each start."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from enum import Enum
from itertools import pairwise

from opij1di_solver.engines.circuit.exact import Option, WaveModel
from opij1di_solver.engines.circuit.problem import Piece
from opij1di_solver.engines.shared.cp_sat import Expression
from opij1di_solver.model.aims import Measure


class CircuitMeasure(Enum):
    """What else tells two plans of a circuit apart."""

    OTHER_WAVE = "other_wave"
    """The jobs that do not begin at their issued time."""
    SCATTER = "scatter"
    """The waves and their distinct starts together. It is low where waves are full and begin together."""


Aim = Measure | CircuitMeasure


class WaveCosts:
    """A method for each aim, for a model of all the pieces. Those `OF_ON_TIME_JOBS` leave late jobs out."""

    def __init__(self, model: WaveModel) -> None:
        self._model = model
        self._cp = model.cp
        self._problem = model.problem
        self._issued = model.scope.issued
        self._rounds = [option for option in model.options if option.piece.is_round]
        self._broken = sorted(model.problem.rounds.broken)
        self._horizon = max(map(self._last, model.options), default=0)
        self._finish_of_job: dict[int, Expression] = {}
        self._is_late: dict[int, Expression] = {}

    def of(self, aim: Aim) -> Expression:
        return getattr(self, aim.value)()

    def late_weight(self) -> Expression:
        return self._late(self._problem.weights.__getitem__)

    def late_jobs(self) -> Expression:
        return self._late(lambda _job: 1)

    def worst_delay(self) -> Expression:
        return self._largest(self._model.options, self._delay)

    def _late(self, weight: Callable[[int], int]) -> Expression:
        of_rounds = self._total(self._rounds, lambda each: weight(each.piece.job) if self._delay(each) else 0)
        return of_rounds + self._model.sum([weight(job) * self._late_literal(job) for job in self._broken])

    def total_delay(self) -> Expression:
        delays = [self._at_least([self._finish(job) - self._due(job)]) for job in self._broken]
        return self._total(self._rounds, self._delay) + self._model.sum(delays)

    def finishes(self) -> Expression:
        return self._total(self._rounds, self._last) + self._model.sum(list(map(self._finish, self._broken)))

    def makespan(self) -> Expression:
        options = [option for option in self._rounds if not self._delay(option)]
        if not self._model.scope.delay:  # Then every wave counts, which makes for a far better bound.
            options += [
                Option(Piece(0), first, None, wave, 1) for (_, first), wave in self._model.waves.items()
            ]
        of_broken = [self._if_on_time(job, self._finish(job), self._horizon) for job in self._broken]
        of_rounds = self._largest(options, self._last)
        return self._at_least([of_rounds, *of_broken]) if of_broken else of_rounds

    def waiting(self) -> Expression:
        return self._waiting(left_out=self._late_literal)

    def all_waiting(self) -> Expression:
        return self._waiting(left_out=lambda _job: self._cp.new_constant(0))

    def _waiting(self, left_out: Callable[[int], Expression]) -> Expression:
        waits = []
        for party in self._problem.parties.values():
            if len(party) == 1:
                continue
            begins = self._cp.new_int_var(0, self._horizon + 1, "")
            stops = self._cp.new_int_var(0, self._horizon + 1, "")
            work = []
            for piece in party:
                is_late = left_out(piece.job)
                first = self._total(self._model.options_of[piece], lambda option: option.first)
                self._cp.add(begins <= first).only_enforce_if(~is_late)
                self._cp.add(stops >= first + self._problem.span(piece)).only_enforce_if(~is_late)
                work.append(self._problem.span(piece) * (1 - is_late))
            waits.append(self._at_least([stops - begins - self._model.sum(work)]))
        return self._model.sum(waits)

    def earliness(self) -> Expression:
        problem = self._problem

        def cost(option: Option) -> int:
            if self._delay(option) or not problem.has_deadline(option.piece):
                return 0
            return sum(problem.deadlines[option.piece.job] - end for end in self._ends_of_visits(option))

        terms = [self._total(self._rounds, cost)]
        for job in self._broken:
            options = self._options_of_job(job)
            most = max(map(cost, options)) * problem.rounds.size
            terms.append(self._if_on_time(job, self._total(options, cost), most))
        return self._model.sum(terms)

    def undated_slots(self) -> Expression:
        def cost(option: Option) -> int:
            return 0 if self._problem.has_deadline(option.piece) else sum(self._ends_of_visits(option))

        return self._total(self._model.options, cost)

    def _ends_of_visits(self, option: Option) -> range:
        length = self._problem.rounds.length
        return range(option.first + length - 1, self._last(option) + 1, length)

    def changed_jobs(self) -> Expression:
        terms = [self._total(self._rounds, self._is_changed)]
        for job in self._broken:
            of_pieces = [self._model.options_of[piece] for piece in self._problem.pieces_of(job)]
            terms.append(self._at_least([self._total(options, self._is_changed) for options in of_pieces]))
        return self._model.sum(terms)

    def changed_visits(self) -> Expression:
        lost = sum(self._issued.lost) if self._issued else 0
        return self._total(self._model.options, self._changes) + lost

    def refusals(self) -> Expression:
        """Return 0, as `unfairness` does: a circuit has no wishes."""
        return 0

    unfairness = refusals

    def other_wave(self) -> Expression:
        issued = self._issued
        assert issued is not None, "this aim is only for an issued plan"
        return self._total(self._rounds, lambda option: issued.is_another_wave(option.piece, option.first))

    def scatter(self) -> Expression:
        at_start = defaultdict(list)
        for (_, first), wave in self._model.waves.items():
            at_start[first].append(wave)
        return self._model.sum([*self._model.waves.values(), *map(self._at_least, at_start.values())])

    def _changes(self, option: Option) -> int:
        """Count an option's changed visits. One with no seat keeps none, since such seats are options too."""
        issued = self._issued
        if issued is None:
            return 0
        return issued.changes(option.piece, option.seat) if option.seat else issued.count(option.piece)

    def _is_changed(self, option: Option) -> bool:
        return bool(self._issued and (self._changes(option) or self._issued.lost[option.piece.job]))

    def _last(self, option: Option) -> int:
        return self._problem.last(option.piece, option.first)

    def _delay(self, option: Option) -> int:
        return self._problem.delay(option.piece, option.first)

    def _due(self, job: int) -> int:
        return min(self._problem.deadlines[job], self._horizon)

    def _options_of_job(self, job: int) -> list[Option]:
        return [option for piece in self._problem.pieces_of(job) for option in self._model.options_of[piece]]

    def _finish(self, job: int) -> Expression:
        """Return the last slot of a job whose pieces are batches of their own."""
        if job not in self._finish_of_job:
            pieces = self._problem.pieces_of(job)
            self._finish_of_job[job] = self._cp.new_int_var(0, self._horizon, "")
            lasts = [self._total(self._model.options_of[piece], self._last) for piece in pieces]
            self._cp.add_max_equality(self._finish_of_job[job], lasts)
        return self._finish_of_job[job]

    def _late_literal(self, job: int) -> Expression:
        if job not in self._is_late:
            is_late = self._is_late[job] = self._cp.new_bool_var("")
            late_options = [option.taken for option in self._options_of_job(job) if self._delay(option)]
            self._cp.add_bool_or([~is_late, *late_options])
            for count in late_options:
                self._cp.add_implication(count, is_late)
        return self._is_late[job]

    def _if_on_time(self, job: int, value: Expression, most: int) -> Expression:
        counted = self._cp.new_int_var(0, most, "")
        self._cp.add(counted >= value).only_enforce_if(~self._late_literal(job))
        return counted

    def _at_least(self, values: list[Expression]) -> Expression:
        """Return a variable that, where it is minimised, is the largest of these values and 0."""
        largest = self._cp.new_int_var(0, self._horizon, "")
        for value in values:
            self._cp.add(largest >= value)
        return largest

    def _total(self, options: Iterable[Option], cost: Callable[[Option], int]) -> Expression:
        return self._model.sum([int(each) * option.taken for option in options if (each := cost(option))])

    def _largest(self, options: Iterable[Option], value: Callable[[Option], int]) -> Expression:
        """Return the largest value of any option that is taken, as a ladder with a boolean for each rung."""
        at_value = defaultdict(list)
        for option in options:
            at_value[value(option)].append(option)
        values = sorted(at_value.keys() - {0})
        rungs = [self._cp.new_bool_var("") for _ in values]
        for lower, higher in pairwise(rungs):
            self._cp.add_implication(higher, lower)
        steps = []
        for (below, height), rung in zip(pairwise([0, *values]), rungs, strict=True):
            steps.append((height - below) * rung)
            for option in at_value[height]:
                self._cp.add(option.taken <= option.most * rung)
        return self._model.sum(steps)
