"""Exact answers by exhaustive search and by a plain CP-SAT model. They use nothing of the product."""

from functools import cache
from itertools import combinations, product


def brute_force(deadlines, m):
    """Try every way to fill the machines, slot after slot."""
    return _can_finish(1, tuple(sorted((deadline, tuple(range(m))) for deadline in deadlines)))


@cache
def _can_finish(slot, jobs):
    if any(slot + len(left) - 1 > deadline for deadline, left in jobs):
        return False
    if not jobs:
        return True
    for choice in product(*([*left, None] for _, left in jobs)):
        busy = [machine for machine in choice if machine is not None]
        if busy and len(set(busy)) == len(busy):
            rest = [
                (due, tuple(k for k in left if k != on)) for (due, left), on in zip(jobs, choice, strict=True)
            ]
            if _can_finish(slot + 1, tuple(sorted(job for job in rest if job[1]))):
                return True
    return False


def least(measure, deadlines, m, weights=None):
    """The least value of a measure over all schedules. Makespan and waiting keep every deadline."""
    from ortools.sat.python import cp_model

    model, horizon = cp_model.CpModel(), len(deadlines) + m
    slots = [[model.new_int_var(1, horizon, "") for _ in range(m)] for _ in deadlines]
    for line in (*slots, *zip(*slots, strict=True)):
        model.add_all_different(line)

    def extreme(add, terms):
        variable = model.new_int_var(0, horizon, "")
        add(variable, terms)
        return variable

    ends = [extreme(model.add_max_equality, own) for own in slots]
    tardiness = [
        extreme(model.add_max_equality, [0, end - due]) for end, due in zip(ends, deadlines, strict=True)
    ]
    if measure in ("makespan", "total_waiting"):
        model.add(sum(tardiness) == 0)
    if measure == "weighted_late_jobs":
        late = [extreme(model.add_min_equality, [1, each]) for each in tardiness]
        goal = sum(weight * flag for weight, flag in zip(weights or [1] * len(late), late, strict=True))
    elif measure == "total_waiting":
        stays = [
            extreme(model.add_max_equality, [m - 1, end - extreme(model.add_min_equality, own)])
            for end, own in zip(ends, slots, strict=True)
        ]
        goal = sum(stays) - (m - 1) * len(stays)
    elif measure == "total_tardiness":
        goal = sum(tardiness)
    else:
        goal = extreme(model.add_max_equality, ends if measure == "makespan" else tardiness)
    model.minimize(goal)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    assert solver.solve(model) == cp_model.OPTIMAL
    return round(solver.objective_value)


def counting_fits(deadlines, m):
    """The demand test, written out slowly. test_feasibility.py holds it against brute force."""
    return all(sum(min(m, max(0, t - d + m)) for d in deadlines) <= m * t for t in {0, *deadlines})


def least_weight_by_subsets(deadlines, m, weights):
    jobs = range(len(deadlines))
    return min(
        sum(weights) - sum(weights[job] for job in kept)
        for size in range(len(deadlines) + 1)
        for kept in combinations(jobs, size)
        if counting_fits([deadlines[job] for job in kept], m)
    )


def small_model_solver():
    """CP-SAT without the preparations that cost a small model more than its search does."""
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 0
    solver.parameters.symmetry_level = 0
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.max_presolve_iterations = 1
    return solver
