from itertools import combinations

import numpy as np

from opij1di_solver import Schedule, solve, verify
from opij1di_solver.plain.moves import Mover, fitted_in
from support.instances import instance, random_case


def clashes(slots):
    return any(len(set(line)) < len(line) for line in (*slots.tolist(), *slots.T.tolist()))


def test_a_chain_is_the_smallest_valid_set_of_trades_and_is_refused_only_if_it_hurts():
    refused = longest = 0
    for seed in range(60):
        m, deadlines = random_case(seed, 6, 3)
        result = solve(instance(m, deadlines))
        slots, allowed = result.schedule.slots, np.maximum(deadlines, result.finishes)
        for (job, machine), source in np.ndenumerate(slots):
            for target in set(range(1, slots.max() + 2)) - {source}:
                chain = Mover(slots, np.array(deadlines)).chain(job, machine, target)
                moved = chain.applied(slots)
                assert moved[job, machine] == target
                assert not clashes(moved)
                assert (chain.hurt is not None) == (moved.max(axis=1) > allowed).any()
                others = [
                    cell
                    for cell, slot in np.ndenumerate(slots)
                    if slot in (source, target) and cell != (job, machine)
                ]
                for size in range(len(chain.steps) - 1):
                    for cells in combinations(others, size):
                        fewer = slots.copy()
                        for cell in (*cells, (job, machine)):
                            fewer[cell] = source + target - slots[cell]
                        assert clashes(fewer)
                refused, longest = refused + (chain.hurt is not None), max(longest, len(chain.steps))
    assert refused > 100
    assert longest >= 5


def test_new_jobs_are_fitted_in_without_moving_anyone():
    before = solve(instance(3, [3, 4, 6])).schedule.slots
    case = instance(3, [3, 4, 6, 7, None])
    after = fitted_in(np.pad(before, ((0, 2), (0, 0))), case.deadlines)
    assert after[:3].tolist() == before.tolist()
    assert verify(case, Schedule(case.jobs.names, case.machine_names, after)) == []


def test_a_job_with_no_free_places_is_not_fitted_in():
    assert fitted_in(np.array([[1, 2], [2, 1], [0, 0]]), np.array([2, 2, 3])) is None
    assert fitted_in(np.array([[1, 2], [0, 0]]), np.array([2, 1])) is None
    assert fitted_in(np.array([[1, 2], [0, 0]]), np.array([2, 0])) is None
