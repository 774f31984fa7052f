"""The means of the stages for a real day, with any `Engine`.

The local search finds good plans quickly, but proves nothing. Counting and CP-SAT give the proofs.
"""

from collections.abc import Callable, Collection
from contextlib import suppress
from functools import cache, partial

import numpy as np

from opij1di_solver.analysis.bounds import least_makespan
from opij1di_solver.analysis.measuring import measured
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.analysis.wishes import WishScores
from opij1di_solver.engines.shared.best import Best
from opij1di_solver.engines.shared.budget import Budget, OutOfTimeError, TooLargeError
from opij1di_solver.engines.shared.cp_sat import CpSatOutcome, Ending
from opij1di_solver.engines.shared.engine import Engine
from opij1di_solver.engines.shared.exact import ANY_DELAY, Omissible, TaskModel, TaskScope
from opij1di_solver.engines.shared.goals import Goal
from opij1di_solver.engines.shared.local.local_search import MANY_TASKS, SMALL_DAY, LocalSearch
from opij1di_solver.engines.shared.method import Method
from opij1di_solver.engines.shared.problem import Problem, TaskPlan
from opij1di_solver.engines.shared.relaxation import late_jobs_by_counting
from opij1di_solver.engines.shared.stages import MOST_SECONDS_FOR_A_TIE_BREAK, StagedSearch
from opij1di_solver.engines.shared.wish_bounds import WishBounds
from opij1di_solver.model.aims import OF_ON_TIME_JOBS, Measure
from opij1di_solver.model.instance import Instance
from opij1di_solver.text.errors import InputError
from opij1di_solver.values import collection_paused

# Each is a part of the time that is still left, so that every later step gets some too.
_SHARE_FOR_AN_ON_TIME_PLAN = 0.35
_SHARE_FOR_LESS_LATENESS = 0.4
_SHARE_ON_A_LARGE_DAY = 0.65
_SHARE_FOR_THE_RELAXATION = 0.2
_SHARE_FOR_THE_CHOSEN_JOBS = 0.6
_SHARE_BEFORE_THE_WISHES = 0.6
_SHARE_FOR_THE_UNPACKED_PLAN = 0.25
_SHARE_FOR_A_BETTER_LAYOUT = 0.6
_SHARE_FOR_A_BETTER_LARGE_LAYOUT = 0.85
_SHARE_FOR_PROVING_THE_LAYOUT = 0.95
_SHARE_FOR_PROVING_THE_WISHES = 0.45
_SHARE_FOR_THE_OVERRUN = 0.25
_SHARE_FOR_AN_EARLY_TIDYING = 0.25

_FEW_LATE = 0.02

_TASKS_PLACED_IN_A_SECOND = 25_000
"""By the two first plans together, on a slow machine."""


def method(engine: Engine, suits: Callable[[Instance, Goal], bool] | None = None) -> Method:
    """Return the row of the table of methods for an engine."""

    def decide(best: Best, budget: Budget) -> None:
        with collection_paused():  # No time limit can cut the first plan short.
            day_search = DaySearch(engine.problem(best.instance, best.goal), engine, best, budget)
        day_search.decide()

    return Method(engine.features, partial(search, engine), decide, suits)


def search(engine: Engine, best: Best, budget: Budget) -> None:
    """Offer `best` plans and bounds, through all the stages."""
    with collection_paused():  # No time limit can cut the first plan short.
        try:
            problem = engine.problem(best.instance, best.goal)
        except InputError:
            if best.instance.features:
                raise
            return  # A plain instance has its plan already, at any size. A search would only spare changes.
        day_search = DaySearch(problem, engine, best, budget)
    day_search.solve()


class DaySearch(StagedSearch[TaskPlan]):
    def __init__(self, problem: Problem, engine: Engine, best: Best, budget: Budget) -> None:
        """Offer the first plan, and the bounds that need no search."""
        super().__init__(best, budget)
        self._problem = problem
        self._engine = engine
        self._binding_tasks = problem.binding_tasks()
        self._leader: LocalSearch | None = None
        self._leaders_plan: Timetable | None = None
        """While `Best` holds this very plan, the search that found it can go on, and need not be rebuilt."""
        self._unpacked: LocalSearch | None = None
        self._wish_bounds = cache(partial(WishBounds, problem))

        changes = problem.least_changes()
        best.prove_at_least(Measure.CHANGED_VISITS, sum(changes))
        best.prove_at_least(Measure.CHANGED_JOBS, int(np.count_nonzero(changes)))
        if problem.goal.wants(Measure.MAKESPAN):
            best.prove_at_least(Measure.MAKESPAN, least_makespan(problem.instance))
        first = self._first_search()
        best.prove_at_least(Measure.WAITING, sum(first.forced_waiting))
        if problem.goal.has_wishes and not first.lateness and not best.is_kept:
            first.grant_wishes(self._wish_bounds(all_are_on_time=True))
        self._offer_from(first, quietly=True)
        best.announce()
        if best.is_decided:
            self._try_ejection_chains()

    def solve(self) -> None:
        whole = self._budget
        if self._best.goal.has_wishes:  # However long the late jobs take, the wishes must have their turn.
            self._budget = whole.share(_SHARE_BEFORE_THE_WISHES)
        self.decide()
        self.repair()
        self._budget = whole
        if not self._best.is_kept:
            self.lay_out()

    def _first_search(self) -> LocalSearch:
        """Return a search that heeds the layout, or one that packs if that is less late or time is short."""
        build = partial(LocalSearch, self._problem, self._engine, self._budget)
        if len(self._problem.tasks) > _TASKS_PLACED_IN_A_SECOND * max(1.0, self._budget.seconds_left):
            return build(packing=True)
        self._unpacked = build()
        # Where changes count, packing would keep the same people in the same places.
        if self._problem.goal.counts_changes or not self._unpacked.lateness:
            return self._unpacked
        return min(self._unpacked, build(packing=True), key=lambda search: search.lateness)

    def _decide_cheaply(self) -> None:
        best = self._best
        # Counting comes first: CP-SAT is poor at it, and its conflicts are the ones that people can check.
        late_jobs = np.flatnonzero(best.timetable.tardiness).tolist()
        if conflicts := self._engine.counted_conflicts(self._problem, late_jobs, self._budget):
            best.prove_infeasible(conflicts)
        self._try_ejection_chains()
        for shortcut in self._engine.shortcuts_to_a_verdict:
            if not best.is_decided:
                shortcut(self._engine, self._problem, best, self._budget)
        self._reduce_lateness(self._local_share(_SHARE_FOR_AN_ON_TIME_PLAN), until=lambda: best.is_decided)

    def _binding_jobs(self) -> set[int]:
        return {self._problem.tasks[number].job for number in self._binding_tasks}

    def _fit_exactly(self, jobs: set[int], budget: Budget, found: Callable[[TaskPlan], object]) -> Ending:
        tasks = [number for number in self._binding_tasks if self._problem.tasks[number].job in jobs]
        model = self._engine.model(self._problem, TaskScope(tasks), budget)
        return model.search(found, hint=self._best_plan()).ending

    def _is_large_and_issued(self) -> bool:
        """Is it worth more work to find an on-time plan that changes few? On a small day, CP-SAT will."""
        may_fit = not self._best.conflicts and not self._budget.spent()
        return may_fit and self._best.goal.counts_changes and len(self._problem.tasks) > SMALL_DAY

    def _try_ejection_chains(self) -> None:
        """Fit late parties into the first plan, which kept all it could. Another may move everybody."""
        first = self._unpacked
        if first and self._is_large_and_issued() and first.lateness and not self._best.is_kept:
            first.try_ejection_chains(self._budget.share(_SHARE_ON_A_LARGE_DAY))
            self._leader = None  # Its plan may no longer be the one that `Best` took.
            self._offer_from(first)

    def _repair_cheaply(self) -> None:
        best = self._best
        is_large = len(self._problem.tasks) > SMALL_DAY
        if best.conflicts and best.goal.ignores_delays and is_large and not best.is_optimal:
            with suppress(TooLargeError, OutOfTimeError):
                self._give_up_the_right_jobs()
        self._reduce_lateness(self._local_share(_SHARE_FOR_LESS_LATENESS), until=lambda: best.is_optimal)

    def _give_up_the_right_jobs(self) -> None:
        """Let the relaxation bound the lateness and choose who is late, and try to fit all the others."""
        best = self._best
        problem = self._problem
        hopeless = {int(each.rows[0]) for each in best.conflicts if each.kind == "too-short"}
        late, bound = late_jobs_by_counting(problem, hopeless, self._budget.share(_SHARE_FOR_THE_RELAXATION))
        best.prove_at_least(Measure.LATE_WEIGHT, bound)
        if late is not None and not best.is_optimal and not self._budget.spent():
            # A group goes as a whole or not at all, so one with a member who could stay is left to the moves.
            left_out = [party for party, jobs in enumerate(problem.parties) if late.issuperset(jobs)]
            search = LocalSearch(
                problem, self._engine, self._budget, packing=not best.goal.counts_changes, left_out=left_out
            )
            self._offer_from(search)
            self._improve(search, _SHARE_FOR_THE_CHOSEN_JOBS, lambda: best.is_optimal, only_lateness=True)
            search.take_all_in()

    def _local_share(self, usual: float) -> float:
        """Return the local search's share of a stage. On a large day, CP-SAT makes little of it."""
        return _SHARE_ON_A_LARGE_DAY if len(self._problem.tasks) > MANY_TASKS else usual

    def _repair_exactly(self, budget: Budget) -> CpSatOutcome:
        best = self._best
        if best.goal.ignores_delays:
            # How late a job is does not count, so the model need not place late jobs at all.
            scope = TaskScope(self._binding_tasks, omissible=Omissible.JOBS)
            hint = self._problem.plan_of(best.timetable.without_late_jobs())
        else:
            # In a better plan, no one job is later than the measure is now.
            scope = TaskScope(self._binding_tasks, delay=best.lateness)
            hint = self._best_plan()
        model = self._engine.model(self._problem, scope, budget)
        return model.search(self._offer_part, model.measure(best.goal.repair.measure), hint)

    def lay_out(self) -> None:
        for shortcut in self._engine.shortcuts_to_a_layout:
            if not self._is_laid_out():
                shortcut(self._engine, self._problem, self._best, self._budget)
        leader = self._leading_search()
        if self._best.goal.has_wishes:
            self._grant_wishes()
        elif leader and leader.packs and self._unpacked and not self._best.lateness:
            # The packed plan is full of waiting. Bringing the other on time is often the shorter way.
            self._improve(self._unpacked, _SHARE_FOR_THE_UNPACKED_PLAN, until=self._is_laid_out)
        if not self._is_laid_out() and not self._budget.spent():
            is_large = len(self._problem.tasks) > MANY_TASKS
            if is_large and self._best.lateness:
                # The moves may go on for long, and ignore late jobs' waiting.
                self._tidy(_SHARE_FOR_AN_EARLY_TIDYING)
            share = _SHARE_FOR_A_BETTER_LARGE_LAYOUT if is_large else _SHARE_FOR_A_BETTER_LAYOUT
            if self._best.goal.has_wishes and not is_large:  # The moves get a second turn, after CP-SAT's.
                share /= 2
            self._improve(self._layout_search(), share, until=self._is_laid_out)
            if is_large and self._best.lateness:  # CP-SAT would leave the late ones no time to be tidied.
                self._tidy()
        if not self._is_laid_out():
            with suppress(TooLargeError, OutOfTimeError):
                self._lay_out_exactly()
        self._tidy()

    def _tidy(self, share: float = 1) -> None:
        if not self._budget.spent():
            search = self._layout_search()
            search.tidy(self._budget.share(share))
            self._offer_from(search)

    def _grant_wishes(self) -> None:
        """Offer the best plan with the wishes that fit, before the late jobs take their room."""
        best = self._best
        bounds = self._wish_bounds(all_are_on_time=not best.lateness)
        best.prove_at_least(Measure.REFUSALS, bounds.least_refusals())
        search = self._leading_search()
        if search is None or not search.has_granted_wishes:
            search = self._search_from(self._best_plan())
            search.grant_wishes(bounds)
            self._offer_from(search)
        if not best.lateness and not best.layout_value(Measure.REFUSALS):
            best.prove_at_least(Measure.WAITING, search.waiting_with_every_wish())

    def _is_laid_out(self) -> bool:
        return all(map(self._best.meets_bound, self._best.goal.searched_aims)) and not self._may_overrun()

    def _may_overrun(self) -> bool:
        """Might the late jobs end earlier than they do?"""
        goal = self._best.goal
        return self._best.lateness > 0 and Measure.TOTAL_DELAY not in (goal.repair.measure, *goal.aims)

    def _lay_out_exactly(self) -> None:
        """Bring each of the layout's measures in turn to its least, and hold it there for the next."""
        best = self._best
        delay = ANY_DELAY if best.lateness and best.goal.ignores_delays else best.lateness
        scope = TaskScope(range(len(self._problem.tasks)), delay)
        model = self._engine.model(self._problem, scope, self._budget.share(_SHARE_FOR_PROVING_THE_LAYOUT))
        if best.lateness:
            model.cp.add(model.measure(best.goal.repair.measure) <= best.lateness)
        for measure in best.goal.searched_aims:
            if measure is Measure.REFUSALS:
                if not self._settle_the_wishes(model):
                    return
                continue
            objective = model.measure(measure, self._jobs_that_count(measure, model))
            if not best.meets_bound(measure):
                outcome = model.search(self._offer_part, objective, self._best_plan())
                if self._model_has_every_plan(measure):
                    best.prove_at_least(measure, outcome.bound)
                if outcome.ending is not Ending.OPTIMAL:
                    return
            model.cp.add(objective <= best.layout_value(measure))
        budget = model.budget
        tie_breaks = {
            Measure.TOTAL_DELAY: self._may_overrun(),
            Measure.UNFAIRNESS: best.goal.has_wishes and measured(Measure.UNFAIRNESS, best.timetable) > 1,
        }
        for measure in filter(tie_breaks.get, tie_breaks):
            model.budget = budget.share(_SHARE_FOR_THE_OVERRUN, MOST_SECONDS_FOR_A_TIE_BREAK)
            objective = model.measure(measure)
            model.search(self._offer_part, objective, self._best_plan())
            model.cp.add(objective <= measured(measure, best.timetable))

    def _settle_the_wishes(self, model: TaskModel) -> bool:
        """Grant the most wishes by CP-SAT, and mend the layout that it has ignored. Are they proven most?"""
        refusals = self._best.layout_value(Measure.REFUSALS)
        budget = model.budget
        model.budget = budget.share(_SHARE_FOR_PROVING_THE_WISHES)
        is_proven = self._grant_wishes_exactly(model)
        model.budget = budget
        if self._best.layout_value(Measure.REFUSALS) < refusals or not is_proven:
            self._improve(self._layout_search(), _SHARE_FOR_A_BETTER_LARGE_LAYOUT, until=self._is_laid_out)
        return is_proven

    def _grant_wishes_exactly(self, model: TaskModel) -> bool:
        """Grant the most wishes of each rank in turn, and hold them for the next. Is all of that proven?"""
        best = self._best
        scores = WishScores(best.instance.compiled)
        for rank in scores.ranks:
            worth = scores.worth[rank]
            conceivable = scores.ideal - best.bound(Measure.REFUSALS)
            if (scores.ideal - best.layout_value(Measure.REFUSALS)) // worth < conceivable // worth:
                if (
                    model.search(self._offer_part, model.refused(rank), self._best_plan()).ending
                    is not Ending.OPTIMAL
                ):
                    return False
                if best.is_optimal:  # The worse ranks might still add up to just less than one of this.
                    granted = (scores.ideal - best.layout_value(Measure.REFUSALS)) // worth
                    best.prove_at_least(Measure.REFUSALS, scores.ideal - (granted + 1) * worth + 1)
            steps = zip(self._problem.tasks, self._best_plan().steps, strict=True)
            model.cp.add(
                model.refused(rank) <= sum(task.rank == rank and step is None for task, step in steps)
            )
        return True

    def _model_has_every_plan(self, measure: Measure) -> bool:
        """Does a bound that CP-SAT finds for this measure of the layout hold for the instance?"""
        if self._best.lateness:  # For the measures of on-time jobs, it is held to one choice of late jobs.
            return self._best.is_optimal and measure not in OF_ON_TIME_JOBS
        if measure not in (Measure.WAITING, Measure.ALL_WAITING):
            return True
        # Less waiting can be had by spreading out, so the steps must go on for as long as that could help.
        steps = self._problem.steps
        covers_the_day = not steps.seams() and steps.count_to(max(self._problem.deadlines)) <= steps.horizon
        return covers_the_day or steps.reach >= self._problem.instance.compiled.work.sum()

    def _jobs_that_count(self, measure: Measure, model: TaskModel) -> Collection[int] | None:
        """Return the jobs that a measure counts, or None for all, and hold those on time in the model."""
        if not self._best.lateness or measure not in OF_ON_TIME_JOBS:
            return None
        on_time: list[int] = np.flatnonzero(self._best.timetable.tardiness == 0).tolist()
        model.keep_on_time(on_time)
        return on_time

    def _reduce_lateness(self, share: float, until: Callable[[], bool]) -> None:
        if not until() and not self._budget.spent():
            # Packing would move people whose times were issued, for nothing.
            packing = not self._best.goal.counts_changes
            search = self._leading_search()
            if self._unpacked and not self._best.conflicts and self._is_nearly_there(self._unpacked):
                search = self._unpacked
            # A search that leads without packing is nearly there, unless it is known that not all fit.
            elif search is None or (self._best.conflicts and search.packs != packing):
                search = self._search_from(self._best_plan(), packing=packing)
            self._improve(search, share, until, only_lateness=True)

    def _is_nearly_there(self, search: LocalSearch) -> bool:
        """Does a search that heeds the layout have few late? A packed plan would be far worse."""
        return search.late_parties <= _FEW_LATE * len(self._problem.parties) and not self._best.is_kept

    def _best_plan(self) -> TaskPlan:
        return self._problem.plan_of(self._best.timetable)

    def _leading_search(self) -> LocalSearch | None:
        """Return the local search that found the best plan, if one did."""
        return self._leader if self._leaders_plan is self._best.timetable else None

    def _layout_search(self) -> LocalSearch:
        """Return a local search from the best plan, in which the late jobs have their places too."""
        leader = self._leading_search()
        has_its_wishes = leader and (leader.has_granted_wishes or not self._best.goal.has_wishes)
        if leader and has_its_wishes and not leader.packs and not self._best.lateness:
            return leader
        search = self._search_from(self._best_plan(), setting_aside=False)
        if self._best.goal.has_wishes:
            search.grant_wishes(self._wish_bounds(all_are_on_time=not self._best.lateness))
        return search

    def _search_from(self, start: TaskPlan, setting_aside: bool = True, packing: bool = False) -> LocalSearch:
        return LocalSearch(self._problem, self._engine, self._budget, start, setting_aside, packing)

    def _improve(
        self, search: LocalSearch, share: float, until: Callable[[], bool], only_lateness: bool = False
    ) -> None:
        for _ in search.gains(self._budget.share(share), only_lateness):
            self._offer_from(search)
            if until():
                return

    def _offer_from(self, search: LocalSearch, quietly: bool = False) -> None:
        if self._best.offer(self._problem.schedule(search.plan()), quietly):
            self._leader = search
            self._leaders_plan = self._best.timetable

    def _offer_part(self, part: TaskPlan) -> None:
        plan = (
            part if self._problem.is_complete(part) else self._search_from(part, setting_aside=False).plan()
        )
        self._best.offer(self._problem.schedule(plan))
