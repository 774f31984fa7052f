"""The least weight of late jobs: the demand test is linear in "job i is late", so CP-SAT can search it."""

from collections.abc import Callable
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from opij1di_solver import limits
from opij1di_solver.engines.plain.repairs import fewest_late
from opij1di_solver.engines.plain.slack import Slack
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.cp_sat import Ending, Tuning, run_cp_sat
from opij1di_solver.textbook import demand
from opij1di_solver.values import Flags, Ints

if TYPE_CHECKING:
    from ortools.sat.python import cp_model


def lightest_late(
    deadlines: Ints, weights: Ints, m: int, budget: Budget, found: Callable[[Flags], None]
) -> tuple[Flags, bool]:
    """Return the jobs to be late, and whether their weight is proven least. `found` hears each gain."""
    hopeless = deadlines < m
    failing, short = demand.failing_deadlines(deadlines[~hopeless], m)
    rows = np.flatnonzero(~hopeless & (deadlines < (failing[-1] + m if len(failing) else 0)))
    best = fewest_late(deadlines, m)
    if not len(rows) or np.ptp(weights[rows]) == 0:
        return best, True

    def offer(late: Flags) -> None:
        nonlocal best
        if weights[late].sum() < weights[best].sum():
            best = late
            found(best)

    def offer_among_rows(values: Ints) -> None:
        late = hopeless.copy()
        late[rows] = values[[variable.index for variable in variables]] > 0
        offer(late)

    best = min(best, _heaviest_first(deadlines, weights, m), key=lambda late: int(weights[late].sum()))
    found(best)
    if budget.spent() or len(rows) + len(failing) * m > limits.MAX_SEARCH_TERMS:
        return best, False
    model, variables = _model(deadlines[rows], weights[rows], m, failing, short, best[rows])
    outcome = run_cp_sat(model, Tuning(workers=1), budget, offer_among_rows)
    return best, outcome.ending is Ending.OPTIMAL


def _heaviest_first(deadlines: Ints, weights: Ints, m: int) -> Flags:
    """Return the late jobs of a first answer, which keeps each job that still fits, heaviest first."""
    late = np.ones(len(deadlines), bool)
    slack = Slack(deadlines[:0], m, len(deadlines))
    earliest = slack.earliest()
    for job in np.lexsort((-deadlines, -weights)).tolist():
        if deadlines[job] >= earliest:
            late[job] = False
            slack.add(int(deadlines[job]))
            earliest = slack.earliest()
    return late


def _model(
    deadlines: Ints, weights: Ints, m: int, failing: Ints, short: Ints, hint: Flags
) -> "tuple[cp_model.CpModel, list[cp_model.IntVar]]":
    """Return a model in which, at each failing T, the late jobs take away the work that is too much.

    With a running count of the late jobs due by each slot, that is a sum of m counts.
    """
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    late = [model.new_bool_var("") for _ in deadlines]
    for variable, value in zip(late, hint.tolist(), strict=True):
        model.add_hint(variable, value)
    order = np.lexsort((weights, deadlines))
    distinct, starts = np.unique(deadlines[order], return_index=True)
    counts: list[cp_model.IntVar] = []
    hinted = 0
    for group in np.split(order, starts[1:]):
        members = [late[job] for job in group.tolist()]
        for lighter, heavier in pairwise(members):
            model.add_implication(heavier, lighter)
        count = model.new_int_var(0, len(deadlines), "")
        model.add(count == cp_model.LinearExpr.sum(members + counts[-1:]))
        hinted += int(hint[group].sum())
        model.add_hint(count, hinted)
        counts.append(count)
    for slot, missing in zip(failing.tolist(), short.tolist(), strict=True):
        latest = np.searchsorted(distinct, np.arange(slot, slot + m), "right") - 1
        model.add(cp_model.LinearExpr.sum([counts[each] for each in latest.tolist()]) >= missing)
    model.minimize(cp_model.LinearExpr.weighted_sum(late, weights.tolist()))
    return model, late
