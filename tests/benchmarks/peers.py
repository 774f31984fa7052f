"""The same question put to general solvers.

Each says whether all deadlines can be met, or None if time ran out.
"""

import os


def pyjobshop(deadlines, m, time_limit):
    from pyjobshop import Model, SolveStatus

    model = Model()
    machines = [model.add_machine() for _ in range(m)]
    for deadline in deadlines:
        job, person = model.add_job(deadline=deadline), model.add_machine()
        for machine in machines:
            model.add_mode(model.add_task(job, latest_end=deadline), [machine, person], duration=1)
    model.set_objective(weight_makespan=0)
    status = model.solve(time_limit=time_limit, display=False, num_workers=os.cpu_count()).status
    return {SolveStatus.OPTIMAL: True, SolveStatus.FEASIBLE: True, SolveStatus.INFEASIBLE: False}.get(status)


def cp_sat(deadlines, m, time_limit):
    """A boolean for each job, machine and slot, with the full linear relaxation among the searches."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    at = [[[model.new_bool_var("") for _ in range(deadline)] for _ in range(m)] for deadline in deadlines]
    for job in at:
        for operation in job:
            model.add_exactly_one(operation)
        for slot in zip(*job, strict=True):
            model.add_at_most_one(slot)
    for machine in range(m):
        for slot in range(max(deadlines)):
            model.add_at_most_one(job[machine][slot] for job in at if slot < len(job[machine]))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = time_limit, 8
    return {cp_model.OPTIMAL: True, cp_model.INFEASIBLE: False}.get(solver.solve(model))
