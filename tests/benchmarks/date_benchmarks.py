"""Plans with dates: three parents' evenings, and a year in a test lab."""

import random
from datetime import date, timedelta
from functools import partial

from measuring import seconds, shown

from opij1di_solver import Calendar, Clock, Instance, Job, Machine, solve, verify

_EVENINGS = ["2027-03-02", "2027-03-04", "2027-03-09"]


def three_evenings():
    """Each family sees 4 to 7 of 25 teachers. A third can come on only one date, and a fifth arrive late."""
    draw = random.Random(1)
    teachers = [f"Teacher {number}" for number in range(1, 26)]
    families = [
        Job(
            f"Family {number}",
            visits=draw.sample(teachers, draw.randint(4, 7)),
            days=[draw.choice(_EVENINGS)] if draw.random() < 1 / 3 else None,
            arrival="17:30" if draw.random() < 1 / 5 else 1,
        )
        for number in range(1, 301)
    ]
    return Instance(teachers, families, clock=Clock("16:30", 6, end="19:45", days=_EVENINGS))


def lab_year(with_rules):
    """The textbook problem has room for one job on each working day, so 2,000 in a year need more rigs."""
    draw = random.Random(1)
    start = date(2027, 1, 4)
    calendar = Calendar(start, holidays=["2027-03-26", "2027-03-29", "2027-08-02/2027-08-06"])
    samples = []
    for number in range(2_000):
        comes = start + timedelta(number * 330 // 2_000)
        due = comes + timedelta(draw.randint(21, 35))
        samples.append(Job(f"Sample {number + 1}", str(due), arrival=str(comes) if with_rules else 1))
    rigs = [Machine(f"Rig {number}", copies=10 if with_rules else 1) for number in range(1, 6)]
    return Instance(rigs, samples, calendar=calendar)


def dates():
    cases = {
        "300 families, 25 teachers, three evenings": three_evenings(),
        "2,000 samples over a year, with arrivals, on 5 rigs of 10 places": lab_year(with_rules=True),
        "2,000 samples over a year on 5 single rigs, overbooked": lab_year(with_rules=False),
    }
    for name, case in cases.items():
        result = solve(case)
        assert {each.kind for each in verify(case, result.schedule)} <= {"late"}
        taken = seconds(partial(solve, case), repeats=3)
        measures = result.measures
        measured = f"{shown(taken)}: {measures.late_jobs:,} late, {measures.total_waiting:,} slots of waiting"
        yield name, measured, "proven; 2 s", result.optimal and taken <= 2


BENCHMARKS = (dates,)
