import random
from collections import Counter
from itertools import combinations_with_replacement

import numpy as np
import pytest

from opij1di_solver import generate, solve, verify
from opij1di_solver.engines.plain import layouts
from opij1di_solver.engines.plain.colouring import colour_by_halving, colour_by_paths
from opij1di_solver.engines.plain.sweep import sweep
from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.left_shift import Stuck, left_shift
from support.instances import instance, random_case
from support.oracles import counting_fits, least

LAYOUTS = ["latest", "earliest", "least-waiting"]


def feasible_cases(count, most_jobs, most_machines):
    cases = (random_case(seed, most_jobs, most_machines, 1 + seed % 3 / 2) for seed in range(count))
    return [(m, deadlines) for m, deadlines in cases if counting_fits(deadlines, m)]


def assert_sweep_matches_the_shifts(rising, m):
    board = Board(m)
    assert not any(isinstance(move, Stuck) for move in left_shift(board, rising))
    slots = sweep(np.array(rising), m)
    assert Counter(slots.ravel().tolist()) == Counter(slot for _, slot, _ in board.blocks()), rising
    assert (np.diff(slots) > 0).all()
    assert (slots[:, -1] <= rising).all()
    assert (slots[:, -1] - slots[:, 0] < 2 * m - 1).all()


@pytest.mark.parametrize(("m", "n"), [(2, 7), (3, 7), (4, 7), (5, 6)])
def test_the_sweep_gives_the_load_of_the_shifts_on_every_small_instance(m, n):
    for rising in combinations_with_replacement(range(m, n + m), n):
        if counting_fits(rising, m):
            assert_sweep_matches_the_shifts(rising, m)


def test_the_sweep_gives_the_load_of_the_shifts_on_larger_instances():
    for m, deadlines in feasible_cases(300, 60, 12):
        assert_sweep_matches_the_shifts(sorted(due + 10**8 * (due % 7 == 0) for due in deadlines), m)
    for seed in range(60):
        m = 2 + seed % 19
        assert_sweep_matches_the_shifts(sorted(generate(90, m, seed=seed).deadlines.tolist()), m)


@pytest.mark.parametrize("colour", [colour_by_paths, colour_by_halving])
def test_colouring_keeps_each_jobs_slots_and_uses_each_machine_once_a_slot(colour):
    for seed in range(120):
        draw = random.Random(seed)
        m, horizon = draw.randint(1, 13), draw.randint(13, 60)
        loads, rows = Counter(), []
        for _ in range(draw.randint(1, 50)):
            free = [slot for slot in range(1, horizon) if loads[slot] < m]
            if len(free) >= m:
                rows.append(sorted(draw.sample(free, m)))
                loads.update(rows[-1])
        coloured = colour(np.array(rows, np.int64).reshape(-1, m))
        assert np.sort(coloured).tolist() == rows
        assert all(len(set(column)) == len(rows) for column in coloured.T.tolist())


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    "deadlines",
    [[1_003] * 1_003, list(range(7, 1_007)), list(range(10**9, 10**8, -(10**6))), [None] * 500 + [7] * 7],
    ids=["equal", "staggered", "far", "undated"],
)
def test_large_instances_are_valid_and_never_run_the_shifts(monkeypatch, layout, deadlines):
    monkeypatch.setattr(layouts, "all_phases", None)
    case = instance(7, deadlines)
    result = solve(case, prefer=layout)
    assert verify(case, result.schedule) == []
    assert (result.finishes - result.schedule.slots.min(axis=1)).max() < 2 * 7 - 1


@pytest.mark.parametrize("most_jobs", [12, 150], ids=["shifted", "swept"])
def test_jobs_with_no_deadline_take_no_slot_from_the_others(most_jobs):
    for m, deadlines in feasible_cases(60, most_jobs, 5):
        dated = [due for due in deadlines if due is not None]
        case = instance(m, dated + [None] * (1 + len(dated) % 7))
        beside = solve(case, prefer="latest").schedule
        alone = solve(instance(m, dated), prefer="latest").schedule
        assert verify(case, beside) == []
        assert sorted(beside.slots[: len(dated)].ravel()) == sorted(alone.slots.ravel())


def test_jobs_with_no_deadline_go_into_the_first_gap_that_holds_them():
    slots = solve(instance(2, [3, 3, 7, 7, None, None, None]), prefer="latest").schedule.slots
    assert np.sort(slots).tolist() == [[2, 3], [2, 3], [6, 7], [6, 7], [4, 5], [4, 5], [8, 9]]


def test_earliest_has_the_least_makespan():
    assert solve(instance(3, [3, 3, 3, None]), prefer="earliest").measures.makespan == 6
    for m, deadlines in feasible_cases(70, 6, 3):
        case = instance(m, deadlines)
        result = solve(case, prefer="earliest")
        assert verify(case, result.schedule) == []
        assert result.measures.makespan == least("makespan", deadlines, m)


def test_least_waiting_has_none_whenever_that_is_possible():
    cases = feasible_cases(50, 6, 3) + [
        (m, generate(5, m, seed=s).deadlines.tolist()) for s in range(6) for m in (2, 3)
    ]
    possible = [least("total_waiting", deadlines, m) == 0 for m, deadlines in cases]
    assert set(possible) == {True, False}
    for (m, deadlines), none in zip(cases, possible, strict=True):
        assert (solve(instance(m, deadlines), prefer="least-waiting").measures.total_waiting == 0) == none


def test_least_waiting_keeps_every_stay_below_2m_slots():
    for seed in range(30):
        m = 2 + seed % 15
        case = generate(250, m, seed=seed)
        result = solve(case, prefer="least-waiting")
        assert verify(case, result.schedule) == []
        assert (result.finishes - result.schedule.slots.min(axis=1)).max() < 2 * m - 1


def test_with_no_waiting_people_go_round_the_machines_in_order():
    slots = solve(instance(3, [None] * 4), prefer="least-waiting").schedule.slots
    assert slots.tolist() == [[1, 2, 3], [3, 1, 2], [2, 3, 1], [4, 5, 6]]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_jobs(layout):
    result = solve(instance(3, []), prefer=layout)
    assert (result.status, result.to_dict()["jobs"], result.measures.makespan) == ("feasible", [], 0)
