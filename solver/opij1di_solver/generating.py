"""Random tight instances. What a seed gives is a promise: a class shares an exercise by its seed."""

import random
from bisect import bisect_left

import numpy as np

from opij1di_solver import limits
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import JobList, default_job_name
from opij1di_solver.model.machines import checked_machine_count
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.demand import fits
from opij1di_solver.values import Ints, whole_number


def new_seed() -> int:
    """Return a random seed that is short enough to be written on a blackboard."""
    return random.SystemRandom().randrange(1, 100_000)


def generate(jobs: int, machines: int, *, seed: int | None = None, infeasible: bool = False) -> Instance:
    """Return a random plain instance on the edge: moving one certain deadline by a slot changes its answer.

    It has so many `jobs` (0 to 2,000,000) and `machines` (1 to 1,000). The same `seed` (0 to 2⁶³ − 1) always
    gives the same instance, and None draws one. The title names the seed. Random deadlines are brought
    forward in turn, a slot at a time, for as long as they fit. With `infeasible`, they go one step further.

    >>> from opij1di_solver import check
    >>> generate(5, 3, seed=1).title
    '5 jobs on 3 machines, seed 1'
    >>> check(generate(5, 3, seed=1)).status, check(generate(5, 3, seed=1, infeasible=True)).status
    ('feasible', 'infeasible')
    """
    n = whole_number(jobs, tr("the number of jobs"), 0, limits.MAX_JOBS)
    m = checked_machine_count(machines)
    seed = new_seed() if seed is None else whole_number(seed, tr("the seed"), 0, 2**63 - 1)
    if infeasible and n == 0:
        raise InputError(tr("an instance with no jobs cannot be infeasible"))
    # Of all Python's and numpy's draws, only random() is promised to stay the same.
    draw = random.Random(seed).random
    order, spread = (np.array([draw() for _ in range(n)]) for _ in range(2))
    rows = np.arange(n)
    loose: Ints = np.argsort(order, kind="stable") + m + (spread * (m + 2)).astype(np.int64)

    def after(steps: int) -> Ints:
        return (loose - (steps + rows) // n).clip(min=m)

    if n <= m:  # So few jobs overload nothing: only a deadline before slot m can fail.
        deadlines = loose - (loose.min(initial=limits.MAX_DEADLINE) - m)
        if infeasible:
            deadlines[deadlines.argmin()] -= 1
    else:
        too_far = bisect_left(range(n * (n + m + 2)), True, key=lambda steps: not fits(after(steps), m))
        deadlines = after(too_far if infeasible else too_far - 1)
    names = [default_job_name(row) for row in range(n)]
    # Part of what a seed gives, so it is the same in every language.
    title = f"{n} {'job' if n == 1 else 'jobs'} on {m} {'machine' if m == 1 else 'machines'}, seed {seed}"
    return Instance(m, JobList.from_values(names, deadlines.tolist()), title=title)
