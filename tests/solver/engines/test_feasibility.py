from collections import Counter
from itertools import combinations_with_replacement, islice

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from opij1di_solver import InputError, check, demand_test, solve, trace, window_test
from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.demand import demand, slack
from opij1di_solver.textbook.left_shift import Placement, Shift, Stuck, left_shift
from opij1di_solver.textbook.window import window_checks
from support.instances import instance, random_case
from support.oracles import brute_force, counting_fits


def shifts_succeed(deadlines, m):
    return not any(isinstance(move, Stuck) for move in left_shift(Board(m), sorted(deadlines)))


@pytest.mark.parametrize(("m", "most_jobs"), [(1, 5), (2, 5), (3, 4)])
def test_all_three_tests_agree_with_brute_force_on_every_small_instance(m, most_jobs):
    answers = Counter()
    for n in range(most_jobs + 1):
        for deadlines in combinations_with_replacement(range(m - 1, n + m), n):
            truth = brute_force(deadlines, m)
            answers[truth] += 1
            for method in (shifts_succeed, window_test, demand_test, counting_fits):
                assert method(deadlines, m) == truth, (method, deadlines)
    assert min(answers[True], answers[False]) > 20


@given(st.integers(1, 8), st.lists(st.integers(0, 30) | st.integers(0, 10**9), max_size=40))
def test_all_three_tests_agree_on_larger_instances(m, deadlines):
    truth = counting_fits(deadlines, m)
    assert shifts_succeed(deadlines, m) == window_test(deadlines, m) == demand_test(deadlines, m) == truth


@pytest.mark.parametrize(
    ("m", "deadlines", "loads", "shifts"),
    [
        (3, [3, 4, 4, 4], [3, 3, 3, 3], 3),
        (3, [3, 5, 5, 6, 6, 6], [3] * 6, 12),
        (4, [5, 6, 6, 7, 7, 7, 8], [3, 4, 4, 4, 4, 4, 4, 1], 23),
    ],
)
def test_worked_examples(m, deadlines, loads, shifts):
    board = Board(m)
    assert sum(isinstance(move, Shift) for move in left_shift(board, deadlines)) == shifts
    assert [board.load(slot + 1) for slot in range(len(loads))] == loads


def test_the_window_test_sees_the_loads_and_the_room_that_the_shifts_leave():
    for seed in range(200):
        m, deadlines = random_case(seed, 14, 5)
        rising = sorted(due for due in deadlines if due >= m)
        for job, seen in enumerate(window_checks(rising, m)):
            board = Board(m)
            assert all(isinstance(move, Placement | Shift) for move in left_shift(board, rising[:job]))
            loads = [board.load(slot) for slot in range(1, seen.deadline + 1)]
            assert list(seen.loads) == loads[-m:] == sorted(loads[-m:], reverse=True)
            assert seen.room_before == sum(m - load for load in loads[:-m])


def test_slack_and_demand_are_the_sums_that_define_them():
    for seed in range(100):
        m, deadlines = random_case(seed, 12, 5)
        slots = np.arange(25)
        due = [sum(min(m, max(0, t - d + m)) for d in deadlines) for t in slots]
        assert demand(np.array(deadlines), m, slots).tolist() == due
        assert slack(np.array(deadlines), m, 24).tolist() == (m * slots - due).tolist()


def test_conflicts_have_numbers_that_can_be_checked():
    short, overload = check(instance(3, [3, 3, 2, 3, 4, 9])).conflicts
    assert (short.kind, short.jobs, short.needed, short.available) == ("too-short", ("C",), 3, 2)
    assert overload.to_dict() == {
        "kind": "overload",
        "jobs": ["A", "B", "D", "E"],
        "first_slot": 1,
        "last_slot": 3,
        "needed": 11,
        "available": 9,
        "message": "By the end of slot 3, A, B, D and E need 11 machine slots, and there are only 9.",
    }


def test_the_jobs_of_each_conflict_do_not_fit_alone():
    for seed in range(300):
        m, deadlines = random_case(seed, 15, 5, tightness=0.7)
        conflicts = check(instance(m, deadlines)).conflicts
        assert bool(conflicts) != counting_fits(deadlines, m)
        assert not any(counting_fits([deadlines[row] for row in each.rows], m) for each in conflicts)


@pytest.mark.parametrize("test", [window_test, demand_test])
@pytest.mark.parametrize(("deadlines", "m"), [([3], 0), ([-1], 2), ([2.5], 2), (["3"], 2)])
def test_the_textbook_tests_refuse_nonsense(test, deadlines, m):
    with pytest.raises(InputError):
        test(deadlines, m)


def test_the_trace_is_lazy():
    steps = trace(instance(20, [5_000] * 5_000))  # In full it has 250 million steps.
    assert [step.kind for step in islice(steps, 3)] == ["place", "load", "place"]


def test_the_trace_ends_on_the_latest_schedule_machines_included():
    for seed in range(150):
        m, deadlines = random_case(seed, 16, 5, tightness=1.5)
        case = instance(m, [*deadlines, None])
        steps, result = [step.to_dict() for step in trace(case)], solve(case)
        assert [step["feasible"] for step in steps if step["step"] == "verdict"] == [
            result.status == "feasible"
        ]
        held = {}
        for step in steps:
            if step["step"] == "place":
                held[step["job"]] = set(step["slots"])
            elif step["step"] == "shift":
                held[step["job"]] ^= {step["from"], step["to"]}
            elif step["step"] == "load":
                loads = Counter(slot for slots in held.values() for slot in slots)
                assert step["h"] == [loads[step["first_slot"] + k] for k in range(len(step["h"]))]
        if result.status == "feasible":
            assert held == {job: set(slots.values()) for job, slots in result.schedule.to_dict().items()}


def test_keeping_the_staircase_machines_would_clash():
    """m = 2, d = (2, 2) needs no shift, yet both staircases want machine 1 in slot 1."""
    case = instance(2, [2, 2])
    assert [step.fields["slots"] for step in trace(case) if step.kind == "place"] == [[1, 2], [1, 2]]
    assert solve(case).schedule.slots.tolist() == [[1, 2], [2, 1]]
