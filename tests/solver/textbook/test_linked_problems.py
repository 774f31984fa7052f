"""The fewest late jobs and the two-machine shop, against exhaustive search."""

import random
from itertools import combinations, permutations

import pytest

from opij1di_solver.textbook.late_jobs import trials
from opij1di_solver.textbook.two_machines import Put, two_machines
from support.oracles import brute_force


def most_on_time(rising_deadlines, m):
    return max((trial.low for trial in trials(rising_deadlines, m)), default=0)


def most_by_subsets(deadlines, m):
    subsets = (kept for size in range(len(deadlines), -1, -1) for kept in combinations(deadlines, size))
    return len(next(kept for kept in subsets if brute_force(kept, m)))


def earliest_finish(a, b):
    """Every order of the visits, each started as soon as its job and its machine are free."""
    visits = [(job, machine, own[job]) for machine, own in enumerate((a, b)) for job in range(len(a))]

    def finish(order):
        free = {}
        for job, machine, length in order:
            start = max(free.get(("job", job), 0), free.get(("machine", machine), 0))
            free["job", job] = free["machine", machine] = start + length
        return max(free.values(), default=0)

    return min(map(finish, permutations([visit for visit in visits if visit[2]])))


def checked_finish(a, b):
    puts = [move for move in two_machines(a, b) if isinstance(move, Put)]
    wanted = {(job, machine, own[job]) for machine, own in enumerate((a, b)) for job in range(len(a))}
    assert sorted((put.job, put.machine, put.length) for put in puts) == sorted(v for v in wanted if v[2])
    assert all(put.start >= 0 for put in puts)
    for one, other in combinations(puts, 2):
        if one.job == other.job or one.machine == other.machine:
            assert one.end <= other.start or other.end <= one.start
    return max((put.end for put in puts), default=0)


@pytest.mark.parametrize("m", [1, 2, 3])
def test_the_search_keeps_as_many_jobs_as_any_subset_can(m):
    chance = random.Random(m)
    for _ in range(40):
        deadlines = sorted(chance.randint(1, m + 2) for _ in range(chance.randint(0, 5)))
        best = most_by_subsets(deadlines, m)
        assert most_on_time(deadlines, m) == best
        for trial in trials(deadlines, m):
            assert trial.fits == brute_force(deadlines[-trial.k :], m)
            assert trial.low <= best <= trial.high


def test_three_jobs_fit_where_skipping_each_that_fails_keeps_two():
    assert most_on_time([2, 2, 3, 3], 2) == 3


def test_no_order_of_the_visits_ends_sooner_on_two_machines():
    chance = random.Random(1)
    for _ in range(80):
        jobs = range(chance.randint(0, 3))
        a, b = ([chance.randint(0, 6) for _ in jobs] for _ in "ab")
        assert checked_finish(a, b) == earliest_finish(a, b)


def test_larger_shops_get_a_valid_schedule_that_meets_the_bound():
    chance = random.Random(2)
    for _ in range(500):
        jobs = range(chance.randint(1, 9))
        a, b = ([chance.randint(0, chance.choice([2, 9, 40])) for _ in jobs] for _ in "ab")
        assert checked_finish(a, b) == max(sum(a), sum(b), *map(sum, zip(a, b, strict=True)))
