"""The means of the stages for a circuit.

The first plans need no search, and counting seats often proves them best. CP-SAT is asked only for the rest.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from opij1di_solver import limits
from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.changes import IssuedTimes
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.compiled.features import Feature
from opij1di_solver.engines.circuit.costs import Aim, CircuitMeasure, WaveCosts
from opij1di_solver.engines.circuit.counting import SeatCount
from opij1di_solver.engines.circuit.exact import WaveModel, WaveScope
from opij1di_solver.engines.circuit.issued_seats import IssuedSeats
from opij1di_solver.engines.circuit.problem import CircuitProblem, SeatPlan
from opij1di_solver.engines.circuit.seating import SeatingOptions, completed
from opij1di_solver.engines.circuit.starts import candidate_starts
from opij1di_solver.engines.shared.anchoring import plan_or_culprits
from opij1di_solver.engines.shared.best import Best
from opij1di_solver.engines.shared.budget import Budget, OutOfTimeError, TooLargeError
from opij1di_solver.engines.shared.cp_sat import CpSatOutcome, Ending
from opij1di_solver.engines.shared.method import Method
from opij1di_solver.engines.shared.sizing import steps_for
from opij1di_solver.engines.shared.stages import MOST_SECONDS_FOR_A_TIE_BREAK, StagedSearch
from opij1di_solver.model.aims import OF_ON_TIME_JOBS, Measure
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr

FEATURES = frozenset(
    {
        Feature.ARRIVAL,
        Feature.AWAY,
        Feature.VISITS,
        Feature.CLOSED,
        Feature.COPIES,
        Feature.GROUP,
        Feature.PINS,
        Feature.NOW,
        Feature.RECORD,
        Feature.LENGTH,
        Feature.ROOMS,
        Feature.DAYS,
        Feature.CIRCUIT,
    }
)
"""Only an absent job skips machines. Any other such job, or any other feature, is an input error."""

_SHARE_FOR_A_MEASURE = 0.7
"""Of the time that is still left, so that every later measure gets some too."""

_LEAST_SECONDS_FOR_THE_ANCHORED = 5.0
"""Without these seats there is no plan at all, so the search for them may run past the time limit."""


class _RankedPlan(NamedTuple):
    """A plan with its rank by all the aims, which are more than `Best` knows of."""

    plan: SeatPlan
    schedule: Schedule
    values: dict[Aim, int]
    rank: tuple[int, ...]


class CircuitSearch(StagedSearch[SeatPlan]):
    def __init__(self, best: Best, budget: Budget) -> None:
        """Offer the first plan, and what counting proves. Too large a circuit raises InputError."""
        super().__init__(best, budget)
        instance = best.instance
        self._goal = best.goal
        self._problem = CircuitProblem(instance)
        steps_for(instance, best.goal, self._problem.rounds.span)  # Only for its check of the size.
        times = IssuedTimes.of(instance) if best.goal.counts_changes else None
        self._issued = None if times is None else IssuedSeats(self._problem, times)
        self._has_replaced_the_saved_plan = False

        # After the lateness, plans are compared as by a `Score`, with the circuit's own measures added.
        other_wave = [CircuitMeasure.OTHER_WAVE] if self._issued else []
        self._main_aims: list[Aim] = [*best.goal.aims, Measure.TOTAL_DELAY]
        self._tie_breaks: list[Aim] = [*other_wave, *best.goal.layout.tie_breaks, CircuitMeasure.SCATTER]

        saved = self._problem.plan_of(best.timetable.schedule) if best.has_plan else None
        leads = [self._ranked(plan) for plan in (saved, *self._first_plans()) if plan is not None]
        self._lead = min(leads, key=lambda lead: lead.rank)
        self._offer(quietly=True)
        self._count()
        best.announce()

    def _binding_jobs(self) -> set[int]:
        problem = self._problem
        return {
            piece.job for piece in problem.pieces if problem.has_deadline(piece) or piece in problem.anchored
        }

    def _fit_exactly(self, jobs: set[int], budget: Budget, found: Callable[[SeatPlan], object]) -> Ending:
        pieces = [piece for piece in self._problem.pieces if piece.job in jobs]
        model = WaveModel(self._problem, WaveScope(pieces, candidate_starts(self._problem)), budget)
        return model.search(found).ending

    def _repair_exactly(self, budget: Budget) -> CpSatOutcome:
        measure = self._goal.repair.measure
        model = self._model(candidate_starts(self._problem), None, budget)
        objective = WaveCosts(model).of(measure)
        model.cp.add(objective >= self._best.bound(measure))
        return model.search(self._offer_part, objective, self._lead.plan)

    def lay_out(self) -> None:
        if any(map(self._may_improve, self._aims_worth_a_search())):
            with suppress(TooLargeError, OutOfTimeError):
                self._lay_out_exactly()
        if self._has_replaced_the_saved_plan:
            self._best.conclude(self._lead.schedule, is_least=False)

    def _first_plans(self) -> list[SeatPlan | None]:
        problem = self._problem
        usual = SeatingOptions(self._issued, sets_aside=self._goal.ignores_delays)
        start: SeatPlan = {}
        first = completed(problem, start, usual)
        if first is None:
            start = _plan_of_the_anchored(problem, self._budget)
            first = completed(problem, start, usual)
        assert first is not None, "what is not anchored can always go after everything else"
        others = []
        if self._goal.wants(Measure.EARLINESS):
            others.append(SeatingOptions(backwards=True))
        if any(problem.delay(piece, seat.first) for piece, seat in first.items()):
            if self._issued:
                others.append(SeatingOptions(sets_aside=self._goal.ignores_delays))
            if len(set(problem.weights)) > 1:
                others.append(SeatingOptions(heaviest_first=True))
        return [first, *(completed(problem, start, each) for each in others if not self._budget.overdue())]

    def _count(self) -> None:
        """Give `Best` the conflicts and the bounds that need no search."""
        problem = self._problem
        best = self._best
        count = SeatCount(problem, np.flatnonzero(best.timetable.tardiness).tolist(), self._budget)
        if count.conflicts:
            best.prove_infeasible(tuple(count.conflicts))
        for measure, bound in count.bounds.items():
            best.prove_at_least(measure, bound)
        best.prove_at_least(Measure.WAITING, 0)
        if issued := self._issued:
            changed = {job for job, lost in enumerate(issued.lost) if lost}
            changed.update(
                piece.job
                for piece in problem.pieces
                if issued.count(piece) and not issued.seats_with_no_change(piece)
            )
            best.prove_at_least(Measure.CHANGED_JOBS, len(changed))
            best.prove_at_least(Measure.CHANGED_VISITS, len(changed))

    def _lay_out_exactly(self) -> None:
        """Bring each aim in turn to its least, and hold it there for the next."""
        model = self._model(self._starts_for_the_layout(), self._issued, self._budget)
        costs = WaveCosts(model)
        repair = self._goal.repair.measure
        if self._lead.values[repair]:
            model.cp.add(costs.of(repair) <= self._lead.values[repair])
        for aim in self._main_aims + self._tie_breaks:
            is_tie_break = aim not in self._main_aims
            if self._budget.spent() or (is_tie_break and not self._has_replaced_the_saved_plan):
                return
            objective = costs.of(aim)
            model.cp.add(objective <= self._lead.values[aim])
            if self._may_improve(aim):
                model.cp.add(objective >= self._bound(aim))
                is_claimed = aim in self._goal.layout.measures[: self._goal.layout.claims]
                most_seconds = self._budget.seconds_left if is_claimed else MOST_SECONDS_FOR_A_TIE_BREAK
                model.budget = self._budget.share(_SHARE_FOR_A_MEASURE, most_seconds)
                outcome = model.search(self._offer_part, objective, self._lead.plan)
                if is_claimed and isinstance(aim, Measure) and self._model_has_every_plan(aim):
                    self._best.prove_at_least(aim, outcome.bound)
                model.cp.add(objective <= self._lead.values[aim])

    def _starts_for_the_layout(self) -> list[int]:
        problem = self._problem
        issued = self._issued
        firsts = set()
        if issued:
            firsts = {seat.first for piece in problem.pieces for seat in issued.seats_that_keep_some(piece)}
        return candidate_starts(problem, firsts, both_ways=self._needs_late_starts())

    def _needs_late_starts(self) -> bool:
        can_wait = any(len(party) > 1 for party in self._problem.parties.values())
        return self._goal.wants(Measure.EARLINESS) or (can_wait and self._goal.wants(Measure.WAITING))

    def _model(self, starts: list[int], issued: IssuedSeats | None, budget: Budget) -> WaveModel:
        """Return a model of all pieces that has the best plan, and every plan that is no later."""
        problem = self._problem
        delay = self._lead.values[self._goal.repair.measure]
        if delay and self._goal.ignores_delays:
            delay = limits.MAX_SLOT
        in_use = {seat.first for seat in self._lead.plan.values() if seat.first >= problem.compiled.now}
        scope = WaveScope(problem.pieces, sorted(in_use.union(starts)), delay, issued)
        return WaveModel(problem, scope, budget)

    def _model_has_every_plan(self, measure: Measure) -> bool:
        """Does a bound that CP-SAT finds for this measure of the layout hold for the instance?"""
        if self._best.lateness and measure in OF_ON_TIME_JOBS:  # It is a bound for only some of the jobs.
            return False
        # Less waiting can be had by spreading out, for as long as no deadline puts an end to it.
        is_waiting = measure in (Measure.WAITING, Measure.ALL_WAITING)
        return not is_waiting or all(map(self._problem.has_deadline, self._problem.pieces))

    def _aims_worth_a_search(self) -> list[Aim]:
        """Return the aims to search for. No tie-break may move a known plan, and scatter is too slight."""
        changes = [self._lead.values.get(aim) for aim in (Measure.CHANGED_JOBS, Measure.CHANGED_VISITS)]
        moves_nobody = self._issued and not any(changes)
        if moves_nobody or not self._has_replaced_the_saved_plan:
            return self._main_aims
        return [aim for aim in self._main_aims + self._tie_breaks if aim is not CircuitMeasure.SCATTER]

    def _may_improve(self, aim: Aim) -> bool:
        return self._lead.values[aim] > self._bound(aim)

    def _bound(self, aim: Aim) -> int:
        if aim is Measure.LATE_JOBS:
            heaviest = max(self._problem.weights, default=1)
            return -(-self._best.bound(Measure.LATE_WEIGHT) // max(1, heaviest))  # Rounded up.
        return self._best.bound(aim) if isinstance(aim, Measure) else 0

    def _offer_part(self, part: SeatPlan) -> None:
        plan = completed(self._problem, part, SeatingOptions(self._issued))
        assert plan is not None, "the model seats the anchored pieces, and with several days all"
        lead = self._ranked(plan)
        if lead.rank < self._lead.rank:
            self._lead = lead
            self._offer()

    def _offer(self, quietly: bool = False) -> None:
        if self._best.offer(self._lead.schedule, quietly):
            self._has_replaced_the_saved_plan = True

    def _ranked(self, plan: SeatPlan) -> _RankedPlan:
        goal = self._goal
        issued = self._issued
        schedule = self._problem.schedule(plan)
        score = goal.score(Timetable(self._problem.instance, schedule))
        waves = {(seat.copy, seat.first) for piece, seat in plan.items() if piece.is_round}
        values: dict[Aim, int] = {
            goal.repair.measure: score.lateness,
            Measure.TOTAL_DELAY: score.overrun,
            CircuitMeasure.SCATTER: len(waves) + len({first for _, first in waves}),
        }
        values.update(zip(goal.aims, score.aims, strict=True))
        values.update(zip(goal.tie_breaks, score.tie_breaks, strict=True))
        if issued:
            in_another_wave = [piece for piece in plan if issued.is_another_wave(piece, plan[piece].first)]
            values[CircuitMeasure.OTHER_WAVE] = len(in_another_wave)
        aims = [goal.repair.measure, *self._main_aims, *self._tie_breaks]
        return _RankedPlan(plan, schedule, values, tuple(values[aim] for aim in aims))


def _plan_of_the_anchored(problem: CircuitProblem, budget: Budget) -> SeatPlan:
    """Return seats for the anchored pieces. Raise InputError if the pins leave none, or none are found."""
    for piece, seats in problem.anchored.items():
        if not seats:
            text = tr(
                "the pins of {names} leave no complete schedule, since no round of the circuit keeps them"
            )
            raise InputError(text.format(names=sentences.names(problem.instance, [piece.job])))
    budget = Budget(max(_LEAST_SECONDS_FOR_THE_ANCHORED, budget.seconds_left))
    jobs = sorted({piece.job for piece in problem.anchored})

    def model_of(some: set[int]) -> WaveModel:
        pieces = [piece for piece in problem.anchored if piece.job in some]
        return WaveModel(problem, WaveScope(pieces, starts=(), delay=limits.MAX_SLOT), budget)

    plan, culprits = plan_or_culprits(jobs, model_of)
    if plan is not None:
        return plan
    if not culprits:
        text = tr("no waves were found that keep the pins of {names}; take some out, or allow more time")
    elif any(job in culprits for job, _ in problem.compiled.pins.keys() - problem.compiled.happened.keys()):
        text = tr("the pins of {names} leave no complete schedule, since their rounds do not fit into waves")
    else:
        text = tr("the schedule of {names} before now cannot hold, since too few rooms were open for them")
    raise InputError(text.format(names=sentences.names(problem.instance, culprits or jobs)))


METHOD = Method(
    FEATURES,
    solve=lambda best, budget: CircuitSearch(best, budget).solve(),
    decide=lambda best, budget: CircuitSearch(best, budget).decide(),
    suits=lambda instance, _goal: instance.circuit,
)
