"""The classic open shop, O || Cmax: nothing but lengths, to be finished as early as can be."""

import math
import sys

import numpy as np

from opij1di_solver import limits
from opij1di_solver.compiled.features import Feature
from opij1di_solver.engines.shared.best import Best
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.goals import Goal
from opij1di_solver.engines.shop.dense import DenseSearch
from opij1di_solver.engines.shop.exact import search_exactly
from opij1di_solver.model.aims import Measure
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr
from opij1di_solver.values import UNPLANNED, Ints

FEATURES = frozenset({Feature.LENGTH, Feature.VISITS})

_SHARE_IF_IT_MAY_BE_LATE = 0.5
_SHARE_FOR_THE_BOUND = 0.5

# CP-SAT settles a tiny shop at once and is slow on a large one, so the dense search gets more tries there.
_TRIES_FOR_EACH_SQUARED_OPERATION = 1 / 20
_MOST_OPERATIONS_FOR_CP_SAT = 2_500


def suits(instance: Instance, goal: Goal) -> bool:
    """Is this a shop? One deadline for all, such as the day's end, only says if the makespan is enough."""
    return (
        goal.layout.measures == (Measure.MAKESPAN,)
        and Feature.LENGTH in instance.features
        and not instance.compiled.cuts
        and _bound(instance.compiled.work) <= instance.deadlines.min() == instance.deadlines.max()
    )


def solve(best: Best, budget: Budget) -> None:
    times = best.instance.compiled.work
    if times.sum() > limits.MAX_TOTAL_WORK:
        message = tr("the visits take {size} slots in all, and the limit is {limit}")
        raise InputError(message.format(size=number(int(times.sum())), limit=number(limits.MAX_TOTAL_WORK)))
    best.prove_at_least(Measure.MAKESPAN, _bound(times))
    if times.shape[1] == 2:
        _offer(best, _starts_on_two_machines(times), quietly=True)
    elif np.count_nonzero(times) <= limits.MAX_SEARCH_OPERATIONS:
        is_due = best.instance.deadlines[0] != NO_DEADLINE
        _search(best, times, budget.share(_SHARE_IF_IT_MAY_BE_LATE) if is_due else budget)
    if best.has_plan and not best.lateness:
        best.finish()


def _starts_on_two_machines(times: Ints) -> Ints:
    """Return each job's start on two machines, from time 0, so as to end at the longest row or column.

    One job, the *pivot*, is last on one machine and first on the other. Of the others, those that are
    no longer on the first machine than on the second open both, and the rest close both. It takes linear time
    (Gonzalez and Sahni, "Open shop scheduling to minimize finish time", 1976).
    """
    makespan = _bound(times)
    pivot = int(times.min(axis=1).argmax())
    first, second = (0, 1) if times[pivot, 0] <= times[pivot, 1] else (1, 0)
    others = np.delete(np.arange(len(times)), pivot)
    is_short_at_first = times[others, first] <= times[others, second]
    short_at_first = others[is_short_at_first]
    long_at_first = others[~is_short_at_first]

    starts = np.zeros_like(times)
    for machine, opening, closing in (
        (first, short_at_first, np.append(long_at_first, pivot)),
        (second, np.append(pivot, short_at_first), long_at_first),
    ):
        in_turn = np.append(opening, closing)
        own = times[in_turn, machine]
        starts[in_turn, machine] = np.cumsum(own) - own
        starts[closing, machine] += makespan - own.sum()  # The machine is idle only between the two.
    return starts


def _search(best: Best, times: Ints, budget: Budget) -> None:
    bound = _bound(times)
    operations = int(np.count_nonzero(times))
    suits_cp_sat = operations <= _MOST_OPERATIONS_FOR_CP_SAT
    dense = DenseSearch(times)
    if best.is_watched:
        _offer(best, dense.starts)
        best.announce()

    tries = math.ceil(_TRIES_FOR_EACH_SQUARED_OPERATION * operations**2) if suits_cp_sat else sys.maxsize
    if dense.makespan > bound:
        dense.reach(bound, tries, budget.share(_SHARE_FOR_THE_BOUND))
    # If the bound is out of reach, then at least something better. That also narrows CP-SAT's search.
    dense_budget = budget.share(_SHARE_FOR_THE_BOUND) if suits_cp_sat else budget
    while tries and dense.makespan > bound:
        tries = dense.reach(dense.makespan - 1, tries, dense_budget)
    _offer(best, dense.starts)

    if suits_cp_sat and dense.makespan > bound:
        proven = search_exactly(times, bound, dense.makespan - 1, budget, lambda starts: _offer(best, starts))
        best.prove_at_least(Measure.MAKESPAN, proven)


def _bound(times: Ints) -> int:
    """Return the sum of the longest row or column, before which no schedule ends."""
    return int(max(times.sum(axis=0).max(), times.sum(axis=1).max()))


def _offer(best: Best, starts: Ints, quietly: bool = False) -> None:
    """Offer the schedule of these `starts`. They count from time 0, which is the beginning of slot 1."""
    instance = best.instance
    slots = np.where(instance.compiled.visits, starts + 1, UNPLANNED)
    best.offer(Schedule(instance.jobs.names, instance.machine_names, slots), quietly)
