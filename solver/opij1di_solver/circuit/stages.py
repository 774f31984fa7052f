"""The means of the stages for a circuit.

The first plans need no search, and counting seats often proves them best. CP-SAT is asked only for the rest.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from opij1di_solver import limits
from opij1di_solver.circuit.costs import Aim, Costs, Extra
from opij1di_solver.circuit.counting import Count
from opij1di_solver.circuit.course import Course, Plan
from opij1di_solver.circuit.exact import Scope, WaveModel
from opij1di_solver.circuit.promises import Promises
from opij1di_solver.circuit.seating import Manner, completed
from opij1di_solver.circuit.starts import candidate_starts
from opij1di_solver.model.aims import OF_ON_TIME_JOBS, Measure
from opij1di_solver.model.features import Feature
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.search.anchoring import plan_or_culprits
from opij1di_solver.search.best import Best
from opij1di_solver.search.budget import Budget, OutOfTimeError, TooLargeError
from opij1di_solver.search.cp_sat import Outcome
from opij1di_solver.search.method import Method
from opij1di_solver.search.sizing import steps_for
from opij1di_solver.search.stages import MOST_SECONDS_FOR_A_TIE_BREAK, StagedSearch
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.views import sentences
from opij1di_solver.views.changes import Told
from opij1di_solver.views.timetable import Timetable

FEATURES = frozenset(
    {
        Feature.ARRIVAL,
        Feature.AWAY,
        Feature.CLOSED,
        Feature.COPIES,
        Feature.GROUP,
        Feature.PINS,
        Feature.NOW,
        Feature.LENGTH,
        Feature.ROOMS,
        Feature.DAYS,
        Feature.CIRCUIT,
    }
)
"""A circuit with skipped machines or an order is an input error."""

_SHARE_FOR_A_MEASURE = 0.7
"""Of the time that is still left, so that every later measure gets some too."""

_LEAST_SECONDS_FOR_THE_ANCHORED = 5.0
"""Without these seats there is no plan at all, so the search for them may run past the time limit."""


class _Lead(NamedTuple):
    """The best plan by all the aims, which are more than `Best` knows of."""

    plan: Plan
    schedule: Schedule
    values: dict[Aim, int]
    rank: tuple[int, ...]


class CircuitSearch(StagedSearch[Plan]):
    def __init__(self, best: Best, budget: Budget) -> None:
        """Offer the first plan, and what counting proves. Too large a circuit raises InputError."""
        super().__init__(best, budget)
        instance = best.instance
        self._goal = best.goal
        self._course = Course(instance)
        steps_for(instance, best.goal, self._course.rounds.span)  # Only for its check of the size.
        told = Told.of(instance) if best.goal.counts_changes else None
        self._promises = None if told is None else Promises(self._course, told)
        self._has_replaced_the_saved_plan = False

        saved = self._course.plan_of(best.timetable.schedule) if best.has_plan else None
        leads = [self._judged(plan) for plan in (saved, *self._first_plans()) if plan is not None]
        self._lead = min(leads, key=lambda lead: lead.rank)
        self._offer(quietly=True)
        self._count()
        best.announce()

    def _binding_jobs(self) -> set[int]:
        course = self._course
        return {
            piece.job for piece in course.pieces if course.has_deadline(piece) or piece in course.anchored
        }

    def _fit_exactly(self, jobs: set[int], budget: Budget, found: Callable[[Plan], object]) -> Outcome:
        pieces = [piece for piece in self._course.pieces if piece.job in jobs]
        return WaveModel(self._course, Scope(pieces, candidate_starts(self._course)), budget).search(found)

    def _repair_exactly(self, budget: Budget) -> Outcome:
        measure = self._goal.repair.measure
        model = self._model(candidate_starts(self._course), None, budget)
        objective = Costs(model).of(measure)
        model.cp.add(objective >= self._best.bound(measure))
        return model.search(self._offer_part, objective, self._lead.plan)

    def lay_out(self) -> None:
        if any(map(self._may_improve, self._aims_worth_a_search())):
            with suppress(TooLargeError, OutOfTimeError):
                self._lay_out_exactly()
        if self._has_replaced_the_saved_plan:
            self._best.conclude(self._lead.schedule, is_least=False)

    def _first_plans(self) -> list[Plan | None]:
        course = self._course
        usual = Manner(self._promises, sets_aside=self._goal.ignores_delays)
        start: Plan = {}
        first = completed(course, start, usual)
        if first is None:
            start = _plan_of_the_anchored(course, self._budget)
            first = completed(course, start, usual)
        assert first is not None, "what is not anchored can always go after everything else"
        others = []
        if self._goal.wants(Measure.EARLINESS):
            others.append(Manner(backwards=True))
        if any(course.delay(piece, seat.first) for piece, seat in first.items()):
            if self._promises:
                others.append(Manner(sets_aside=self._goal.ignores_delays))
            if len(set(course.weights)) > 1:
                others.append(Manner(heaviest_first=True))
        return [first, *(completed(course, start, each) for each in others if not self._budget.overdue())]

    def _count(self) -> None:
        """The conflicts and the bounds that need no search."""
        course = self._course
        best = self._best
        count = Count(course, np.flatnonzero(best.timetable.tardiness).tolist(), self._budget)
        if count.conflicts:
            best.prove_infeasible(tuple(count.conflicts))
        for measure, bound in count.bounds.items():
            best.prove_at_least(measure, bound)
        best.prove_at_least(Measure.WAITING, 0)
        if promises := self._promises:
            changed = {job for job, lost in enumerate(promises.lost) if lost}
            changed.update(
                piece.job
                for piece in course.pieces
                if promises.count(piece) and not promises.seats_with_no_change(piece)
            )
            best.prove_at_least(Measure.CHANGED_JOBS, len(changed))
            best.prove_at_least(Measure.CHANGED_VISITS, len(changed))

    def _lay_out_exactly(self) -> None:
        """Each aim in turn is brought to its least, and held there for the next."""
        model = self._model(self._starts_for_the_layout(), self._promises, self._budget)
        costs = Costs(model)
        repair = self._goal.repair.measure
        if self._lead.values[repair]:
            model.cp.add(costs.of(repair) <= self._lead.values[repair])
        for aim in self._main_aims() + self._tie_breaks():
            is_tie_break = aim not in self._main_aims()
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
        course = self._course
        promises = self._promises
        told = set()
        if promises:
            told = {seat.first for piece in course.pieces for seat in promises.seats_that_keep_some(piece)}
        return candidate_starts(course, told, both_ways=self._pushes_both_ways())

    def _pushes_both_ways(self) -> bool:
        can_wait = any(len(party) > 1 for party in self._course.parties.values())
        return self._goal.wants(Measure.EARLINESS) or (can_wait and self._goal.wants(Measure.WAITING))

    def _model(self, starts: list[int], promises: Promises | None, budget: Budget) -> WaveModel:
        """Of all the pieces, with every plan that is no later than the best one, and with that one."""
        course = self._course
        delay = self._lead.values[self._goal.repair.measure]
        if delay and self._goal.ignores_delays:
            delay = limits.MAX_SLOT
        in_use = {seat.first for seat in self._lead.plan.values() if seat.first >= course.day.now}
        return WaveModel(course, Scope(course.pieces, sorted(in_use.union(starts)), delay, promises), budget)

    def _model_has_every_plan(self, measure: Measure) -> bool:
        """Does a bound that CP-SAT finds for this measure of the layout hold for the instance?"""
        if self._best.lateness and measure in OF_ON_TIME_JOBS:  # It is a bound for only some of the jobs.
            return False
        # Less waiting can be had by spreading out, for as long as no deadline puts an end to it.
        return measure is not Measure.WAITING or all(map(self._course.has_deadline, self._course.pieces))

    def _main_aims(self) -> list[Aim]:
        """As in a `Score`, after the lateness."""
        aims: list[Aim] = [Extra.LATE_JOBS] if self._goal.counts_late_jobs else []
        return [*aims, *self._goal.layout.measures, Measure.TOTAL_DELAY]

    def _tie_breaks(self) -> list[Aim]:
        aims: list[Aim] = [Extra.OTHER_WAVE] if self._promises else []
        return [*aims, *self._goal.layout.tie_breaks, Extra.SCATTER]

    def _aims_worth_a_search(self) -> list[Aim]:
        """No tie-break could move anybody in a plan that people know, and scatter alone is too slight."""
        changes = [self._lead.values.get(aim) for aim in (Measure.CHANGED_JOBS, Measure.CHANGED_VISITS)]
        moves_nobody = self._promises and not any(changes)
        if moves_nobody or not self._has_replaced_the_saved_plan:
            return self._main_aims()
        return [aim for aim in self._main_aims() + self._tie_breaks() if aim is not Extra.SCATTER]

    def _may_improve(self, aim: Aim) -> bool:
        return self._lead.values[aim] > self._bound(aim)

    def _bound(self, aim: Aim) -> int:
        if aim is Extra.LATE_JOBS:
            heaviest = max(self._course.weights, default=1)
            return -(-self._best.bound(Measure.LATE_WEIGHT) // max(1, heaviest))  # Rounded up.
        return self._best.bound(aim) if isinstance(aim, Measure) else 0

    def _offer_part(self, part: Plan) -> None:
        plan = completed(self._course, part, Manner(self._promises))
        assert plan is not None, "the model seats the anchored pieces, and with several days all"
        lead = self._judged(plan)
        if lead.rank < self._lead.rank:
            self._lead = lead
            self._offer()

    def _offer(self, quietly: bool = False) -> None:
        if self._best.offer(self._lead.schedule, quietly):
            self._has_replaced_the_saved_plan = True

    def _judged(self, plan: Plan) -> _Lead:
        goal = self._goal
        promises = self._promises
        schedule = self._course.schedule(plan)
        score = goal.score(Timetable(self._course.instance, schedule))
        waves = {(seat.copy, seat.first) for piece, seat in plan.items() if piece.is_round}
        values: dict[Aim, int] = {
            goal.repair.measure: score.lateness,
            Extra.LATE_JOBS: score.late_jobs,
            Measure.TOTAL_DELAY: score.overrun,
            Extra.SCATTER: len(waves) + len({first for _, first in waves}),
        }
        values.update(zip(goal.layout.measures, score.layout, strict=True))
        values.update(zip(goal.layout.tie_breaks, score.tie_breaks, strict=True))
        if promises:
            values[Extra.OTHER_WAVE] = sum(promises.is_another_wave(each, plan[each].first) for each in plan)
        aims = [goal.repair.measure, *self._main_aims(), *self._tie_breaks()]
        return _Lead(plan, schedule, values, tuple(values[aim] for aim in aims))


def _plan_of_the_anchored(course: Course, budget: Budget) -> Plan:
    """Raises InputError if the pins leave no complete schedule, or none is found."""
    for piece, seats in course.anchored.items():
        if not seats:
            text = tr(
                "the pins of {names} leave no complete schedule, since no round of the circuit keeps them"
            )
            raise InputError(text.format(names=sentences.names(course.instance, [piece.job])))
    budget = Budget(max(_LEAST_SECONDS_FOR_THE_ANCHORED, budget.seconds_left))
    jobs = sorted({piece.job for piece in course.anchored})

    def model_of(some: set[int]) -> WaveModel:
        pieces = [piece for piece in course.anchored if piece.job in some]
        return WaveModel(course, Scope(pieces, starts=(), delay=limits.MAX_SLOT), budget)

    plan, culprits = plan_or_culprits(jobs, model_of)
    if plan is not None:
        return plan
    if not culprits:
        text = tr("no waves were found that keep the pins of {names}; take some out, or allow more time")
    elif any(job in culprits for job, _ in course.day.pins.keys() - course.day.happened.keys()):
        text = tr("the pins of {names} leave no complete schedule, since their rounds do not fit into waves")
    else:
        text = tr("the schedule of {names} before now cannot hold, since too few rooms were open for them")
    raise InputError(text.format(names=sentences.names(course.instance, culprits or jobs)))


METHOD = Method(
    FEATURES,
    solve=lambda best, budget: CircuitSearch(best, budget).solve(),
    decide=lambda best, budget: CircuitSearch(best, budget).decide(),
    suits=lambda instance, _goal: instance.circuit,
)
