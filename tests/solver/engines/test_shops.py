"""The classic open shop."""

import random
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from opij1di_solver import Instance, Job, solve, verify
from support import long_days


def shop(times):
    rows = [{f"M{k}": time for k, time in enumerate(row, 1) if time} for row in times]
    return Instance(
        len(times[0]), [Job(f"J{row}", visits=list(own), lengths=own) for row, own in enumerate(rows)]
    )


def random_times(seed, jobs, machines, longest, skipping=0.0):
    draw = random.Random(seed)
    times = [
        [draw.randint(1, longest) * (draw.random() >= skipping) for _ in range(machines)] for _ in range(jobs)
    ]
    return [row if any(row) else [2, *row[1:]] for row in times]


def longest_line(times):
    return max(*np.sum(times, axis=0), *np.sum(times, axis=1))


def test_two_machines_end_at_the_longest_row_or_column_with_no_search():
    for seed in range(300):
        times = random_times(seed, 1 + seed % 7, 2, longest=2 + seed % 9, skipping=0.15)
        times[0][0] += 2
        result = solve(case := shop(times), prefer="earliest", time_limit=0)
        assert (result.measures.makespan, result.layout.optimal) == (longest_line(times), True), seed
        assert verify(case, result.schedule) == []


def test_small_shops_match_an_exact_oracle():
    above_the_simple_bound = 0
    for seed in range(25):
        # With every row and column alike, the longest of them is often out of reach.
        draw = random.Random(seed)
        line = [draw.randint(1, 6) for _ in range(3)]
        times = [
            [max(1, time + draw.randint(-1, 1)) for time in line[turn:] + line[:turn]] for turn in range(3)
        ]
        result = solve(case := shop(times), prefer="earliest", time_limit=120)
        least = long_days.least(case, "makespan")
        assert (result.measures.makespan, result.layout.bound, result.layout.optimal) == (least, least, True)
        assert long_days.keeps_the_rules(case, result.schedule)
        above_the_simple_bound += least > longest_line(times)
    assert above_the_simple_bound >= 2


@pytest.mark.parametrize(
    ("jobs", "machines", "skipping"), [(15, 15, 0), (300, 5, 0), (4, 200, 0), (60, 60, 0.8)]
)
@pytest.mark.patient
def test_large_shops_meet_their_bound(jobs, machines, skipping):
    times = random_times(1, jobs, machines, 99, skipping)
    result = solve(case := shop(times), prefer="earliest", time_limit=120)
    assert (result.measures.makespan, result.layout.optimal) == (longest_line(times), True)
    assert verify(case, result.schedule) == []


def test_a_search_that_is_cut_short_claims_only_its_bound():
    times, seen = random_times(3, 10, 10, 99), []
    result = solve(shop(times), prefer="earliest", time_limit=0, on_progress=seen.append)
    assert result.measures.makespan > longest_line(times)
    assert result.to_dict()["layout"] == {
        "prefer": "earliest",
        "optimal": False,
        "bound": longest_line(times),
    }
    assert verify(result.instance, seen[0].schedule) == []


def test_a_common_deadline_that_the_best_plan_misses_gets_a_verdict():
    times = [[2, 1, 0], [0, 2, 1], [1, 1, 1]]
    for deadline in (3, 4):
        case = shop(times)
        case = replace(case, jobs=[replace(job, deadline=deadline) for job in case.jobs])
        assert (solve(case, prefer="earliest").status == "feasible") == long_days.fits(case)


def test_two_machines_need_no_cp_sat_at_any_size():
    code = """if True:
        import sys
        from opij1di_solver import *
        jobs = [Job(str(row), lengths={"M1": 1 + row % 97, "M2": 900_000 - row}) for row in range(1_000)]
        print(solve(Instance(2, jobs), prefer="earliest").layout.optimal, "ortools" in sys.modules)
    """
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "True False\n"
    )
