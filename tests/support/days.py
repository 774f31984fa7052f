"""Random real days, and an exact oracle for them that uses nothing of the product's solver."""

import random
from collections import Counter
from itertools import combinations, count

from opij1di_solver import Instance, Job, Machine
from support.oracles import small_model_solver

RULES = ("arrival", "away", "visits", "closed", "copies", "group", "pins")

DATED_FIRST = 10_000
"""In "sum_of_slots", a slot of a job with a deadline outweighs all those of the jobs with none."""


def random_day(seed, rules=RULES, most_jobs=5, most_machines=3):
    draw = random.Random(seed)
    rules = [rule for rule in rules if draw.random() < 0.65] or [draw.choice(rules)]

    def sometimes(rule, value, usual):
        return value if rule in rules and draw.random() < 0.5 else usual

    machines = [
        Machine(
            name,
            copies=sometimes("copies", 2, 1),
            closed=sometimes("closed", draw.sample(range(1, 7), 2), []),
        )
        for name in "XYZUVW"[: draw.randint(1, most_machines)]
    ]
    jobs, n = [], draw.randint(2, most_jobs)
    for row in range(n):
        arrival = sometimes("arrival", draw.randint(1, 4), 1)
        visits = sometimes("visits", draw.sample(machines, draw.randint(1, len(machines))), machines)
        away, pin = sometimes("away", [draw.randint(1, 6)], []), arrival + draw.randint(0, 3)
        free = (
            pin not in away
            and pin not in visits[0].closed
            and all(pin not in job.pins.values() for job in jobs)
        )
        jobs.append(
            Job(
                f"P{row}",
                None if draw.random() < 0.1 else arrival + len(visits) + draw.randint(-1, n - 1),
                weight=draw.choice([1, 1, 3]),
                arrival=arrival,
                away=away,
                visits=[each.name for each in visits],
                group=sometimes("group", f"family {row // 5}", None),
                pins=sometimes("pins", {visits[0].name: pin}, {}) if free else {},
            )
        )
    return Instance(machines, jobs)


def larger_day(seed, rules=RULES):
    """From 6 to 10 jobs, on 4 to 6 machines."""
    cases = (random_day(1_000 * seed + attempt, rules, 10, 6) for attempt in count())
    return next(case for case in cases if len(case.jobs) > 5 and len(case.machines) > 3)


def may(case, job, machine, slot):
    usable = slot >= job.arrival and slot not in job.away and slot not in machine.closed
    saved = slot_of(case.schedule, job, machine)
    if saved and saved < case.now and saved >= job.arrival and saved not in (*job.away, *machine.closed):
        return slot == saved
    return usable and slot >= case.now and job.pins.get(machine.name, slot) == slot


def slot_of(schedule, job, machine):
    given = schedule and schedule.to_dict().get(job.name, {}).get(machine.name)
    return given["slot"] if isinstance(given, dict) else given


def operations(case, names=None):
    jobs = [job for job in case.jobs if names is None or job.name in names]
    return [(job, on) for job in jobs for on in case.machines if on.name in (job.visits or [on.name])]


def keeps_the_rules(case, schedule):
    slots = {each: slot_of(schedule, *each) for each in operations(case)}
    parties = Counter((job.group or job.name, slot) for (job, _), slot in slots.items())
    loads = Counter((on, slot) for (_, on), slot in slots.items())
    return (
        sum(map(len, schedule.to_dict().values())) == len(slots)
        and all(slot and may(case, job, on, slot) for (job, on), slot in slots.items())
        and max(parties.values(), default=1) == 1
        and all(load <= on.copies for (on, _), load in loads.items())
    )


def least(case, measure, only=None):
    """The least value of a measure, or None if there is no schedule. Layouts keep every deadline."""
    from ortools.sat.python import cp_model

    model, horizon, parties = cp_model.CpModel(), max(26, 12 + len(operations(case))), {}
    slots = {
        (job, on): model.new_int_var_from_domain(
            cp_model.Domain.from_values([t for t in range(1, horizon) if may(case, job, on, t)]), ""
        )
        for job, on in only or operations(case)
    }
    for (job, _), slot in slots.items():
        parties.setdefault(job.group or job.name, []).append(slot)
    for own in parties.values():
        model.add_all_different(own)
    for machine in case.machines:
        uses = [
            model.new_fixed_size_interval_var(slot, 1, "") for (_, on), slot in slots.items() if on == machine
        ]
        model.add_cumulative(uses, [1] * len(uses), machine.copies)

    def extreme(add, terms):
        variable = model.new_int_var(0, horizon, "")
        add(variable, terms)
        return variable

    def most(terms):
        return extreme(model.add_max_equality, [0, *terms])

    def flag(term):
        return extreme(model.add_min_equality, [1, term])

    def of(job):
        return {on: slot for (each, on), slot in slots.items() if each == job}

    jobs = list(dict.fromkeys(job for job, _ in slots))
    tardy = {
        job: most(slot - job.deadline for slot in of(job).values())
        for job in jobs
        if job.deadline is not None
    }
    if measure not in ("weighted_late_jobs", "max_tardiness", "total_tardiness"):
        model.add(most(tardy.values()) == 0)
    told = case.issued or case.schedule
    moved = {
        job: [
            flag(most([slot - was, was - slot]))
            for on, slot in of(job).items()
            if (was := slot_of(told, job, on))
        ]
        for job in jobs
    }
    goals = {
        "feasible": lambda: 0,
        "weighted_late_jobs": lambda: sum(job.weight * flag(each) for job, each in tardy.items()),
        "max_tardiness": lambda: most(tardy.values()),
        "total_tardiness": lambda: sum(tardy.values()),
        "makespan": lambda: most(slots.values()),
        "total_waiting": lambda: sum(
            most([most(own) - extreme(model.add_min_equality, own) + 1 - len(own)])
            for own in parties.values()
        ),
        "changes": lambda: sum(100 * most(own) + sum(own) for own in moved.values()),
        "sum_of_slots": lambda: sum(
            slot * (1 if job.deadline is None else -DATED_FIRST) for (job, _), slot in slots.items()
        ),
    }
    model.minimize(goals[measure]())
    solver = small_model_solver()
    status = solver.solve(model)
    assert status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return round(solver.objective_value) if status == cp_model.OPTIMAL else None


def fits(case, names=None):
    return least(case, "feasible", operations(case, names)) is not None


def fewest_to_drop(case, most=2):
    """By trying every set of up to `most` visits. None if more are needed."""
    everything = operations(case)
    for size in range(most + 1):
        for dropped in combinations(everything, size):
            if (
                not (rest := [each for each in everything if each not in dropped])
                or least(case, "feasible", rest) is not None
            ):
                return size
    return None
