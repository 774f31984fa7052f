"""Each claim of the lesson, on every small instance, against a search through all schedules."""

from collections import Counter
from itertools import combinations, combinations_with_replacement

import pytest

from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.left_shift import Stuck, all_phases, assign_machines, left_shift
from opij1di_solver.textbook.loads import raised_slots
from opij1di_solver.textbook.window import window_checks
from support.oracles import brute_force

SIZES = pytest.mark.parametrize(("m", "most_jobs"), [(1, 5), (2, 5), (3, 5)])


def instances(m, most_jobs):
    for jobs in range(1, most_jobs + 1):
        yield from combinations_with_replacement(range(m, m + 4), jobs)


def window(deadline, m):
    return range(deadline - m + 1, deadline + 1)


def vector(deadlines, m):
    """The source's pseudocode, word for word. It does not stop when slot 1 overflows."""
    h = Counter()
    for deadline in deadlines:
        h.update(window(deadline, m))
        while overflowing := [k for k in h if k > 1 and h[k] == m + 1]:
            k = min(overflowing)
            h[k] -= 1
            h[k - 1] += 1
    return h


@SIZES
def test_a_schedule_exists_exactly_when_the_run_ends_with_h1_at_most_m(m, most_jobs):
    answers = Counter()
    for deadlines in instances(m, most_jobs):
        h = vector(deadlines, m)
        exists = brute_force(deadlines, m)
        answers[exists] += 1
        assert (h[1] <= m) == exists
        raised = list(raised_slots(deadlines, m))
        assert (len(raised) == len(deadlines)) == exists
        if exists:
            assert Counter(slot for own in raised for slot in own) == h
    assert min(answers[True], answers[False]) > 10


@SIZES
def test_the_lemma_and_the_two_inequalities(m, most_jobs):
    for deadlines in instances(m, most_jobs):
        *accepted, due = deadlines
        if not brute_force(accepted, m):
            continue
        before = vector(accepted, m)
        loads = [before[slot] for slot in window(due, m)]
        x = sum(load < m for load in loads)
        free = sum(m - before[slot] for slot in range(1, due - m + 1))
        fits = brute_force(deadlines, m)

        assert loads == sorted(loads, reverse=True)
        assert (x + free >= m) == fits
        assert m * (due - m) - (len(accepted) * m - sum(loads)) == free
        *_, check = window_checks(deadlines, m)
        assert (list(check.loads), check.not_full, check.room_before) == (loads, x, free)
        if fits:
            after = [vector(deadlines, m)[slot] for slot in window(due, m)]
            assert after == [min(m, load + 1) for load in loads]
            assert sum(after) == sum(loads) + x


@SIZES
def test_the_full_slots_of_a_failed_run_hold_only_work_that_is_due_by_then(m, most_jobs):
    for deadlines in instances(m, most_jobs):
        board = Board(m)
        ever_full = set()
        for move in left_shift(board, deadlines):
            full = {slot for slot in range(1, deadlines[-1] + 1) if board.load(slot) >= m}
            assert full >= ever_full
            ever_full = full
            if isinstance(move, Stuck):
                last = board.last_of_the_full_slots()
                least_by_then = [
                    min(sum(slot <= last for slot in slots) for slots in combinations(range(1, due + 1), m))
                    for due in deadlines[: move.job + 1]
                ]
                assert last + 1 not in ever_full
                assert sum(map(board.load, range(1, last + 1))) == sum(least_by_then) > m * last


@SIZES
def test_each_alternating_path_is_simple_gains_a_machine_and_spoils_no_earlier_job(m, most_jobs):
    def machines_of(job):
        return len({row for each, _, row in board.blocks() if each == job})

    for deadlines in instances(m, most_jobs):
        board = Board(m)
        if isinstance(list(left_shift(board, deadlines))[-1], Stuck):
            continue
        jobs = range(len(deadlines))
        slots = list(map(board.slots_of, jobs))
        assert all(len(own) == m and own[-1] <= due for own, due in zip(slots, deadlines, strict=True))
        before = list(map(machines_of, jobs))
        for swap in assign_machines(board):
            after = list(map(machines_of, jobs))
            assert len(set(swap.slots)) == len(swap.slots)
            assert after[: swap.job + 1] == [m] * swap.job + [before[swap.job] + 1]
            before = after
        assert before == [m] * len(deadlines)
        assert list(map(board.slots_of, jobs)) == slots


def test_two_equal_staircases_have_a_schedule_although_nothing_is_shifted():
    moves = list(all_phases(Board(2), [2, 2]))
    assert [type(move).__name__ for move in moves] == ["Placement", "Placement"]
    assert brute_force([2, 2], 2)
