"""Which jobs must be late, if only each machine's and resource's own time counted: a small integer programme.

For each period in which one is overbooked, the late jobs must free the excess. The least weight that does so
bounds every plan, and those jobs are a good choice to give up.
"""

import math
from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from opij1di_solver import limits
from opij1di_solver.engines.shared.budget import Budget, TooLargeError
from opij1di_solver.engines.shared.capacity import (
    NOBODY,
    WorkClaim,
    capacity_of,
    claims_by_machine,
    open_rooms,
    pause_claims,
    with_what_is_needed,
)
from opij1di_solver.engines.shared.cp_sat import SearchModel, Tuning
from opij1di_solver.engines.shared.problem import Problem
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.values import Ints

_MOST_BEGINNINGS = 500
_TOLERANCE = 1e-6
_MOST_SECONDS_UNWATCHED = 0.5
"""Nothing can stop a linear programme once it has begun."""


class _Excess(NamedTuple):
    """In some period these jobs claim these lengths, which add up to so many steps too much."""

    jobs: list[int]
    lengths: list[int]
    steps: int


class LateJobs(NamedTuple):
    """Any `choice` of late jobs that was found to free every excess, and a `bound` on the least weight."""

    choice: set[int] | None
    bound: int


def late_jobs_by_counting(problem: Problem, hopeless: Collection[int], budget: Budget) -> LateJobs:
    """Solve the programme: by rounding its linear relaxation and, if that leaves a gap, by CP-SAT.

    The `hopeless` jobs are known to be late. Rounding takes a fiftieth of CP-SAT's time, so a slow machine
    still gets a choice and a bound.
    """
    dated = [job for job, due in enumerate(problem.deadlines) if due != NO_DEADLINE]
    excesses = _all_excesses(problem, [job for job in dated if job not in hopeless], budget)
    choice, bound = _rounded(problem, excesses, hopeless, budget)

    def weight(jobs: set[int]) -> int:
        return sum(problem.weights[job] for job in jobs)

    choices = [] if choice is None else [choice]
    if choice is None or weight(choice) > bound:
        model = _LateJobsModel(problem, excesses, hopeless, budget)
        bound = max(bound, model.search(choices.append, model.weight, choice).bound)
    return LateJobs(min(reversed(choices), key=weight, default=None), bound)


def _all_excesses(problem: Problem, jobs: list[int], budget: Budget) -> list[_Excess]:
    claims = claims_by_machine(problem, jobs, by_the_order=True, budget=budget)
    found = []
    terms = 0
    for need, own in with_what_is_needed(problem, claims).items():
        for excess in _excesses(problem, need, own):
            budget.check()
            terms += len(excess.jobs)
            if terms > limits.MAX_SEARCH_TERMS:
                raise TooLargeError
            found.append(excess)
    return found


def _rounded(
    problem: Problem, excesses: list[_Excess], hopeless: Collection[int], budget: Budget
) -> LateJobs:
    """Let jobs be partly late, make the latest of those wholly so, and solve again until none is left."""
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csr_array

    weights = np.array(problem.weights, float)
    rows = [row for row, excess in enumerate(excesses) for _ in excess.jobs]
    jobs = [job for excess in excesses for job in excess.jobs]
    lengths = [length for excess in excesses for length in excess.lengths]
    freed = csr_array((lengths, (rows, jobs)), shape=(len(excesses), len(weights)), dtype=float)
    enough = LinearConstraint(freed, [excess.steps for excess in excesses])
    is_late = np.isin(np.arange(len(weights)), list(hopeless))
    found = LateJobs(None, 0)
    options = {"time_limit": _MOST_SECONDS_UNWATCHED}
    while found.choice is None or not budget.spent():  # Loading SciPy may have used up the time.
        solved = milp(weights, constraints=enough, bounds=Bounds(is_late, 1), options=options)
        if not solved.success:
            break
        bound = found.bound if found.choice else math.ceil(solved.fun * (1 - _TOLERANCE))
        found = LateJobs(set(np.flatnonzero(solved.x > _TOLERANCE).tolist()), bound)
        is_late |= solved.x > 1 - _TOLERANCE
        partly = np.where(is_late, 0, solved.x)
        if partly.max() <= _TOLERANCE:
            break
        is_late[partly.argmax()] = True
    return found


class _LateJobsModel(SearchModel[set[int]]):
    """Its plans are sets of late jobs."""

    TUNING = Tuning(workers=2, subsolvers=("max_lp", "core"))

    def __init__(
        self, problem: Problem, excesses: list[_Excess], hopeless: Collection[int], budget: Budget
    ) -> None:
        super().__init__(budget)
        dated = [job for job, due in enumerate(problem.deadlines) if due != NO_DEADLINE]
        self._is_late = {job: self.cp.new_bool_var("") for job in dated}
        self.weight = self.weighted_sum(list(self._is_late.values()), [problem.weights[job] for job in dated])
        self.cp.add_bool_and([self._is_late[job] for job in hopeless])
        for jobs, lengths, steps in excesses:
            self.cp.add(self.weighted_sum([self._is_late[job] for job in jobs], lengths) >= steps)

    def _hint(self, plan: set[int]) -> None:
        for job, is_late in self._is_late.items():
            self.cp.add_hint(is_late, job in plan)

    def _plan(self, values: Ints) -> set[int]:
        return {job for job, is_late in self._is_late.items() if values[is_late.index]}


def _excesses(problem: Problem, need: int, claims: list[WorkClaim]) -> Iterator[_Excess]:
    """Yield the overbooked periods of a machine or resource, but for those that a shorter one implies."""
    stop = max(claim.last for claim in claims) + 1
    rooms = open_rooms(problem, need, stop)
    capacity_before = np.concatenate([[0], np.cumsum(capacity_of(rooms, stop))])
    by_their_ends = sorted([*pause_claims(rooms, stop), *claims], key=lambda claim: claim.last)
    jobs, firsts, lasts, lengths = np.array(by_their_ends).T
    ends = np.unique(lasts)
    claims_by_the_end = np.searchsorted(lasts, ends, "right") - 1
    beginnings = np.unique(firsts)
    worst_inside = np.zeros(len(ends), np.int64)
    """For each end, the largest excess of any period so far that lies within the present one."""
    for first in beginnings[:: 1 + len(beginnings) // _MOST_BEGINNINGS][::-1].tolist():
        needed = np.cumsum(lengths * (firsts >= first))[claims_by_the_end]
        excess = np.where(ends < first, 0, needed - capacity_before[ends + 1] + capacity_before[first])
        with_an_earlier_end = np.concatenate([[0], np.maximum.accumulate(excess)[:-1]])
        for at in np.flatnonzero(excess > np.maximum(worst_inside, with_an_earlier_end)).tolist():
            within = (firsts >= first) & (lasts <= ends[at]) & (jobs != NOBODY)
            yield _Excess(jobs[within].tolist(), lengths[within].tolist(), int(excess[at]))
        worst_inside = np.maximum(worst_inside, np.maximum.accumulate(excess))
