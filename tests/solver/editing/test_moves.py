from dataclasses import replace
from itertools import combinations

import numpy as np

from opij1di_solver import Instance, Job, Machine, Schedule, solve, verify
from opij1di_solver.compiled import obstacles
from opij1di_solver.editing.fitting import fitted_in
from opij1di_solver.editing.moving import Mover
from opij1di_solver.rules.arrival import NOT_YET_THERE
from opij1di_solver.rules.away import IS_AWAY
from opij1di_solver.rules.closed import IS_CLOSED
from support import days
from support.instances import instance, random_case


def clashes(slots):
    return any(len(set(line)) < len(line) for line in (*slots.tolist(), *slots.T.tolist()))


def every_move(case, schedule):
    mover = Mover(case, schedule)
    for (job, machine), source in np.ndenumerate(schedule.slots):
        for target in set(range(1, schedule.slots.max() + 2)) - {source} if source else ():
            chain = mover.chain(job, machine, target)
            assert mover.applied(chain).slots[job, machine] == target
            yield job, machine, source, target, chain, mover.applied(chain)


def test_a_chain_is_the_smallest_valid_set_of_trades():
    longest = 0
    for seed in range(60):
        case = instance(*random_case(seed, 6, 3))
        slots = (schedule := solve(case).schedule).slots
        for job, machine, source, target, chain, moved in every_move(case, schedule):
            assert not clashes(moved.slots)
            others = [
                cell
                for cell, slot in np.ndenumerate(slots)
                if slot in (source, target) and cell != (job, machine)
            ]
            for cells in (
                each for size in range(len(chain.moves) - 1) for each in combinations(others, size)
            ):
                fewer = slots.copy()
                for cell in (*cells, (job, machine)):
                    fewer[cell] = source + target - slots[cell]
                assert clashes(fewer)
            longest = max(longest, len(chain.moves))
    assert longest >= 5


def test_a_move_is_refused_exactly_when_it_breaks_a_rule_or_makes_a_job_later():
    objections = set()
    for seed in range(60):
        case = days.random_day(seed)
        result = solve(case, time_limit=0)
        for *_, chain, moved in every_move(case, result.schedule):
            no_later = (moved.slots.max(axis=1) <= np.maximum(case.deadlines, result.finishes)).all()
            assert (chain.objection is None) == (no_later and days.keeps_the_rules(case, moved))
            assert not {"machine-clash", "job-clash", "group"} & {each.kind for each in verify(case, moved)}
            objections.add(chain.objection and chain.objection[1])
    assert objections == {None, "deadline", NOT_YET_THERE, IS_AWAY, IS_CLOSED, obstacles.PINNED}


def test_two_jobs_trade_rooms_within_a_slot():
    case = Instance([Machine("X", copies=2)], [Job("A", 1), Job("B", 1)])
    mover = Mover(case, solve(case).schedule)
    assert mover.applied(mover.chain(0, 0, 1, copy=2)).copies.tolist() == [[2], [1]]


def test_new_jobs_are_fitted_in_without_moving_anyone():
    before = solve(instance(3, [3, 4, 6])).schedule
    case = instance(3, [3, 4, 6, 8, None])
    case = replace(case, jobs=[*case.jobs, Job("Late comer", arrival=20, visits=["M2"])])
    after = fitted_in(case, before.arranged(case.jobs.names, case.machine_names))
    assert after.slots[:3].tolist() == before.slots.tolist()
    assert verify(case, after) == []


def test_a_job_with_no_free_places_is_not_fitted_in():
    for deadline in (3, 1, 0):
        case = instance(2, [2, 2, deadline])
        assert (
            fitted_in(case, Schedule(case.jobs.names, case.machine_names, [[1, 2], [2, 1], [0, 0]])) is None
        )
