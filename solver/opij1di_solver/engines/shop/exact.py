"""The classic open shop for CP-SAT: a lean model, since a small shop takes only milliseconds."""

from collections.abc import Callable

import numpy as np

from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.cp_sat import Ending, Tuning, run_cp_sat
from opij1di_solver.values import Ints

# Linear relaxations and presolving do not pay here. For a tiny shop, nor does starting a second worker.
_TINY_SHOP = 25
_FOR_A_TINY_SHOP = Tuning(workers=1, linearization_level=0, presolves=False)
_FOR_OTHERS = Tuning(
    workers=2, subsolvers=("no_lp", "objective_lb_search_no_lp"), linearization_level=0, presolves=False
)


def search_exactly(times: Ints, least: int, most: int, budget: Budget, found: Callable[[Ints], None]) -> int:
    """Hand `found` ever better starts, with a makespan from `least` to `most`. Returns a proven bound."""
    if budget.spent():
        return least
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    makespan = model.new_int_var(least, most, "")
    starts = {}
    of_job: list[list[cp_model.IntervalVar]] = [[] for _ in times]
    of_machine: list[list[cp_model.IntervalVar]] = [[] for _ in times.T]
    for job, machine in np.argwhere(times).tolist():
        time = int(times[job, machine])
        start = starts[job, machine] = model.new_int_var(0, most - time, "")
        interval = model.new_fixed_size_interval_var(start, time, "")
        of_job[job].append(interval)
        of_machine[machine].append(interval)
        model.add(makespan >= start + time)
    for intervals in (*of_job, *of_machine):
        model.add_no_overlap(intervals)
    # A schedule is as good backwards, so the longest operation may as well be in the first half.
    longest = max(starts, key=times.__getitem__)
    model.add(2 * starts[longest] + int(times[longest]) <= makespan)
    model.minimize(makespan)

    indices = [start.index for start in starts.values()]

    def read(values: Ints) -> None:
        table = np.zeros_like(times)
        table[times > 0] = values[indices]
        found(_shifted_left(table, times))

    outcome = run_cp_sat(model, _FOR_A_TINY_SHOP if len(starts) <= _TINY_SHOP else _FOR_OTHERS, budget, read)
    return most + 1 if outcome.ending is Ending.INFEASIBLE else max(least, outcome.bound)


def _shifted_left(starts: Ints, times: Ints) -> Ints:
    """Return the starts in the same order, with no needless idling, which CP-SAT leaves anywhere."""
    job_free = [0] * times.shape[0]
    machine_free = [0] * times.shape[1]
    shifted = np.zeros_like(starts)
    operations = np.argwhere(times)[np.argsort(starts[times > 0])]
    for job, machine in operations.tolist():
        shifted[job, machine] = start = max(job_free[job], machine_free[machine])
        job_free[job] = machine_free[machine] = start + int(times[job, machine])
    return shifted
