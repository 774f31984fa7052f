"""Tiny instances for each engine, with every plan that they have and its measures, by brute force.

Nothing of the solver is used. Tables of plans are indexed by job, machine and plan.
"""

import random
from itertools import combinations, product

import numpy as np

from opij1di_solver import Instance, Job, Machine, Schedule
from support import long_days

ENGINES = ("plain", "unit", "general", "shop", "circuit")
_LAST_START = {"plain": 7, "unit": 10, "general": 14, "shop": 11, "circuit": 15}


def tiny_case(engine, seed):
    """An instance for this engine, with an issued plan that may no longer hold."""
    draw = random.Random(seed)
    has_rules = engine in ("unit", "general", "circuit")
    machines = [
        Machine("X", length=2 if engine in ("general", "shop") else 1),
        Machine(
            "Y",
            closed=[draw.randint(1, 5)] if has_rules else [],
            after={"X": 1} if engine == "general" and draw.random() < 0.5 else {},
        ),
    ]
    latest_deadline = {"plain": 3, "unit": 6, "general": 9, "shop": 8, "circuit": 8}[engine]
    deadlines = [draw.randint(latest_deadline // 2 + 1, latest_deadline) for _ in range(3)]
    if engine == "shop":
        deadlines = [deadlines[0]] * 3
    elif draw.random() < 0.5:
        deadlines[2] = None
    group = [draw.choice([None, "family"]) if has_rules else None] * 2
    jobs = [
        Job(
            f"P{row}",
            deadline,
            weight=draw.randint(1, 3),
            arrival=draw.randint(1, 3) if has_rules else 1,
            away=[draw.randint(2, 5)] if has_rules and row == 0 else [],
            lengths={"Y": 2} if engine in ("general", "shop") and row == 1 else {},
            group=[None, *group][row],
        )
        for row, deadline in enumerate(deadlines)
    ]
    issued = [draw.sample([first, first + machines[0].length], 2) for first in draw.choices(range(1, 5), k=3)]
    names = [job.name for job in jobs], ["X", "Y"]
    return Instance(machines, jobs, circuit=engine == "circuit", issued=Schedule(*names, issued))


def measures(case, firsts):
    """For each measure, by its name, its value in each of these plans."""
    lengths = _lengths(case)[:, :, None]
    lasts = firsts + lengths - 1
    finishes = lasts.max(axis=1)
    is_dated = np.array([job.deadline is not None for job in case.jobs])
    deadlines = np.array([job.deadline or 99 for job in case.jobs], np.int16)[:, None]
    delays = np.maximum(0, finishes - deadlines)
    moved = firsts != case.issued.slots[:, :, None]
    parties = [_party(job) for job in case.jobs]
    rows_of_parties = [np.equal(parties, party) for party in set(parties)]
    values = {
        "LATE_WEIGHT": np.dot([job.weight for job in case.jobs], delays > 0),
        "LATE_JOBS": (delays > 0).sum(axis=0),
        "WORST_DELAY": delays.max(axis=0),
        "TOTAL_DELAY": delays.sum(axis=0),
        "MAKESPAN": finishes.max(axis=0),
        "WAITING": sum(
            finishes[rows].max(axis=0) - firsts[rows].min(axis=(0, 1)) + 1 - lengths[rows].sum()
            for rows in rows_of_parties
        ),
        "EARLINESS": ((deadlines[:, None] - lasts).sum(axis=1) * (delays == 0))[is_dated].sum(axis=0),
        "UNDATED_SLOTS": lasts[~is_dated].sum(axis=(0, 1)),
        "CHANGED_JOBS": moved.any(axis=1).sum(axis=0),
        "CHANGED_VISITS": moved.sum(axis=(0, 1)),
        "FINISHES": finishes.sum(axis=0),
    }
    return values | {"ALL_WAITING": values["WAITING"]}


def any_is_on_time(case, firsts):
    latest_starts = np.array([[job.deadline or 99] for job in case.jobs], np.int16) - _lengths(case) + 1
    return (firsts <= latest_starts[:, :, None]).all(axis=(0, 1)).any()


def _party(job):
    return job.group or job.name


def _lengths(case):
    return np.array([[long_days.length(job, on) for on in case.machines] for job in case.jobs], np.int16)


def plans(engine, case):
    """The first slots in each valid plan, up to a slot beyond which no plan gets better."""
    routes = [np.array(list(_routes(case, job, _LAST_START[engine])), np.int16) for job in case.jobs]
    is_valid = np.ones([len(own) for own in routes], bool)
    for one, other in combinations(range(3), 2):
        is_valid &= np.expand_dims(_go_together(case, routes, one, other), 3 - one - other)
    return np.stack([own.T[:, chosen] for own, chosen in zip(routes, np.nonzero(is_valid), strict=True)])


def _routes(case, job, last_start):
    """The first slots on the two machines that the job's own rules allow."""
    x, y = case.machines
    starts = [[at for at in range(1, last_start + 1) if long_days.may(case, job, on, at, 1)] for on in (x, y)]
    for on_x, on_y in product(*starts):
        x_is_first = on_x + long_days.length(job, x) + y.after.get("X", 0) <= on_y
        y_is_first = on_y + long_days.length(job, y) <= on_x and not y.after
        if (x_is_first or y_is_first) and (abs(on_x - on_y) == 1 or not case.circuit):
            yield on_x, on_y


def _go_together(case, routes, one, other):
    """For each route of one job and each of another, whether a plan can have both."""
    lengths = _lengths(case)
    are_one_party = _party(case.jobs[one]) == _party(case.jobs[other])
    fits = np.ones((len(routes[one]), len(routes[other])), bool)
    for on, others_on in product(range(2), repeat=2):
        if on == others_on or are_one_party:
            later_by = routes[other][:, others_on] - routes[one][:, on, None]
            fits &= (later_by >= lengths[one, on]) | (-later_by >= lengths[other, others_on])
    if case.circuit:  # Waves take two slots, and never overlap.
        fits &= abs(routes[other].min(axis=1) - routes[one].min(axis=1)[:, None]) != 1
    return fits
