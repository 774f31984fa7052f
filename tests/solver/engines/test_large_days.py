"""What the search does only on large days. Its limits are lowered here, so that small days will do."""

from dataclasses import replace
from itertools import islice

import pytest

from opij1di_solver import Instance, Job, Machine, Schedule, solve, verify
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.editing.engines import engine_for
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.day_search import DaySearch
from opij1di_solver.engines.shared.goals import Goal
from opij1di_solver.engines.shared.local.local_search import LocalSearch
from opij1di_solver.model import aims
from support import days, long_days

LONG = 600


@pytest.fixture
def _only_large_moves(monkeypatch):
    """A large move takes up to 12 tasks, and is due after each run of small moves, which gain nothing."""
    monkeypatch.setattr("opij1di_solver.engines.shared.local.large_neighbourhood._FEWEST_TASKS", 9)
    monkeypatch.setattr("opij1di_solver.engines.shared.local.large_neighbourhood._MOST_TASKS", 12)
    monkeypatch.setattr("opij1di_solver.engines.shared.local.large_neighbourhood._MOST_SECONDS", LONG)
    monkeypatch.setattr("opij1di_solver.engines.shared.local.local_search._MOVES_BEFORE_A_LARGE_MOVE", 1)
    monkeypatch.setattr(LocalSearch, "_make_moves", lambda *_: False)


def plans_of(case, goal, start=None):
    """The first plan of a local search, each that it calls better, and the one that it is left with."""
    problem = engine_for(case).problem(case, goal)
    search = LocalSearch(problem, engine_for(case), Budget(LONG), start and problem.plan_at(start.slots))
    plans = [search.plan(), *(search.plan() for _ in search.gains(Budget(LONG))), search.plan()]
    return [Timetable(case, problem.schedule(plan)) for plan in plans]


@pytest.mark.usefixtures("_only_large_moves")
@pytest.mark.parametrize("length", [1, 2], ids=["unit", "general"])
def test_a_large_move_shifts_a_whole_queue_for_a_late_job_and_leaves_the_others_alone(length):
    queue = [Job(f"Q{row}", (row + 2) * length, arrival=row * length + 1) for row in range(7)]
    far = [Job(f"F{row}", 90, arrival=40) for row in range(8)]
    case = Instance([Machine("X", length=length)], [*queue, *far, Job("Urgent", length)])
    slots = [*(job.arrival for job in queue), *range(80, 48, -4), 0]
    start = Schedule(case.jobs.names, ["X"], [[slot] for slot in slots])

    first, *_, last = plans_of(case, Goal(aims.LATE_JOBS, aims.LEAST_WAITING), start)
    assert first.tardiness.nonzero()[0].tolist() == [15]
    assert verify(case, last.schedule) == []
    assert last.first[:7].tolist() == [job.arrival + length for job in queue]
    assert last.first[7:10].tolist() == slots[7:10]


def small_days(oracle):
    if oracle is days:
        return (days.random_day(seed, most_jobs=8) for seed in range(100))
    return (long_days.random_day(seed, most_jobs=7) for seed in range(100))


@pytest.mark.usefixtures("_only_large_moves")
@pytest.mark.parametrize("oracle", [days, long_days], ids=["unit", "general"])
def test_large_moves_keep_every_rule_and_each_gain_is_one(oracle):
    gains = 0
    large_enough = (case for case in small_days(oracle) if case.compiled.visits.sum() > 12)
    for number, case in enumerate(islice(large_enough, 8)):
        goal = Goal(aims.TOTAL_TARDINESS, (aims.LEAST_WAITING, aims.LATEST)[number % 2])
        *plans, last = plans_of(case, goal)
        assert all(oracle.keeps_the_rules(case, plan.schedule) for plan in plans), number
        scores = [goal.score(plan).without_tie_breaks() for plan in plans]
        assert scores == sorted(set(scores), reverse=True), number
        assert last.schedule == plans[-1].schedule, number
        gains += len(plans) - 1
    assert gains >= 2


def issued_queue():
    """All are due together, and only moving all of them lets the new job in. That is too many for a move."""
    jobs = [Job(f"Q{row}", 10, arrival=row + 1, away=list(range(row + 3, 11))) for row in range(9)]
    issued = Schedule([job.name for job in jobs], ["M1"], [[job.arrival] for job in jobs])
    machine = Machine("M1", closed=[11])  # With no closure, a flow would find the plan first.
    return Instance([machine], [*jobs, Job("New", 10, away=list(range(2, 11)), weight=2)], issued=issued)


@pytest.fixture
def made_room(monkeypatch):
    """For each time that the search makes room at any cost, its best plan before and after."""
    monkeypatch.setattr("opij1di_solver.engines.shared.day_search.MANY_TASKS", 0)
    make_room = DaySearch._make_room_at_any_cost
    seen = []

    def watched(search):
        before = search._best.timetable
        make_room(search)
        seen.append((before, search._best.timetable))

    monkeypatch.setattr(DaySearch, "_make_room_at_any_cost", watched)
    return seen


def test_everybody_moves_where_nothing_less_makes_room(made_room):
    case = issued_queue()
    result = solve(case, time_limit=LONG)
    ((before, after),) = made_room
    assert before.tardiness.any()
    assert after.first.tolist() == [*range(2, 11), 1]
    assert (result.status, result.measures.changed_jobs) == ("feasible", 9)


def test_nobody_is_moved_for_a_plan_that_is_still_late(made_room):
    # C needs X or Y in slot 1, which A and B have. Counting misses that, since Z is free then.
    visits = {"A": (1, "X"), "B": (1, "Y"), "C": (2, "XY"), "D": (9, "Z")}
    case = Instance(list("XYZ"), [Job(name, due, visits=list(own)) for name, (due, own) in visits.items()])
    case = replace(case, issued=solve(case).schedule)
    result = solve(case, time_limit=LONG)
    ((before, after),) = made_room
    assert after is before
    assert result.status == "infeasible"
