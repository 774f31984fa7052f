"""Which jobs must be late, if only each machine's and resource's own time counted: a small integer programme.

For each period in which one is overbooked, the late jobs must free the excess. The least weight that does so
bounds every plan, and those jobs are a good choice to give up.
"""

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


class _Excess(NamedTuple):
    """In some period these jobs claim these lengths, which add up to so many steps too much."""

    jobs: list[int]
    lengths: list[int]
    steps: int


class LateJobsModel(SearchModel[set[int]]):
    """Its plans are sets of late jobs. The `hopeless` ones are known to be late."""

    TUNING = Tuning(workers=2, subsolvers=("max_lp", "core"))

    def __init__(self, problem: Problem, hopeless: Collection[int], budget: Budget) -> None:
        super().__init__(budget)
        dated = [job for job, due in enumerate(problem.deadlines) if due != NO_DEADLINE]
        self._is_late = {job: self.cp.new_bool_var("") for job in dated}
        self.weight = self.weighted_sum(list(self._is_late.values()), [problem.weights[job] for job in dated])
        self.cp.add_bool_and([self._is_late[job] for job in hopeless])
        others = [job for job in dated if job not in hopeless]
        claims = claims_by_machine(problem, others, by_the_order=True, budget=budget)
        terms = 0
        for need, own in with_what_is_needed(problem, claims).items():
            for jobs, lengths, steps in _excesses(problem, need, own):
                budget.check()
                terms += len(jobs)
                if terms > limits.MAX_SEARCH_TERMS:
                    raise TooLargeError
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
