"""What the search does only on large days: ejections, shortest chains, and the relaxation.

Its limits are lowered here, so that days small enough for an oracle will do.
"""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice

import pytest

from opij1di_solver import InputError, Instance, Job, Machine, Schedule, check, solve, verify
from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.editing.engines import engine_for
from opij1di_solver.editing.hurrying import with_the_late_hurried
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.goals import Goal
from opij1di_solver.engines.shared.local.local_search import LocalSearch
from opij1di_solver.engines.shared.relaxation import late_jobs_by_counting
from opij1di_solver.model import aims
from opij1di_solver.model.aims import Measure
from support import days, long_days, shared_days

LONG = 600
ORACLES = pytest.mark.parametrize("oracle", [days, long_days, shared_days], ids=["unit", "general", "shared"])


@pytest.fixture
def _only_ejections(monkeypatch):
    monkeypatch.setattr("opij1di_solver.engines.shared.local.local_search.SMALL_DAY", 0)
    monkeypatch.setattr(LocalSearch, "_make_moves", lambda *_: False)
    monkeypatch.setattr("opij1di_solver.engines.shared.local.local_search._LEAST_MOVES_BETWEEN_REPORTS", 20)
    monkeypatch.setattr("opij1di_solver.engines.shared.local.ejecting._MOST_LINKS", 20)


def search_of(case, goal, start=None):
    problem = engine_for(case).problem(case, goal)
    search = LocalSearch(problem, engine_for(case), Budget(LONG), start and problem.plan_at(start.slots))
    return search, lambda: Timetable(case, problem.schedule(search.plan()))


def plans_of(case, goal, start=None):
    """The first plan of a local search, and each that it calls better."""
    search, plan = search_of(case, goal, start)
    return [plan(), *(plan() for _ in search.gains(Budget(LONG)))]


def small_days(oracle, count):
    """Days that have a plan, each with a test of whether a schedule keeps all the rules but deadlines."""

    def days_with_a_plan():
        for seed in range(1_000):
            with suppress(InputError):
                day = oracle.random_day(seed)
                case = oracle.instance_of(day) if oracle is shared_days else day
                solve(case, time_limit=0.001)
                if case.compiled.visits.sum() > 4:
                    yield case, partial(keeps_the_rules, oracle, day)

    return islice(days_with_a_plan(), count)


def keeps_the_rules(oracle, day, schedule):
    if oracle is shared_days:
        return shared_days.Oracle(day).is_valid(shared_days.plan_of(schedule))
    return oracle.keeps_the_rules(day, schedule)


@pytest.mark.usefixtures("_only_ejections")
@pytest.mark.parametrize("length", [1, 2], ids=["unit", "general"])
def test_ejections_shift_a_whole_queue_for_a_late_job_and_leave_the_others_alone(length):
    queue = [Job(f"Q{row}", (row + 2) * length, arrival=row * length + 1) for row in range(7)]
    far = [Job(f"F{row}", 90, arrival=40) for row in range(8)]
    case = Instance([Machine("X", length=length)], [*queue, *far, Job("Urgent", length)])
    slots = [*(job.arrival for job in queue), *range(80, 48, -4), 0]
    start = Schedule(case.jobs.names, ["X"], [[slot] for slot in slots])

    first, *_, last = plans_of(case, Goal(aims.LATE_JOBS, aims.LEAST_WAITING), start)
    assert first.tardiness.nonzero()[0].tolist() == [15]
    assert verify(case, last.schedule) == []
    assert last.first[:7].tolist() == [job.arrival + length for job in queue]
    assert last.first[7:15].tolist() == slots[7:15]


@pytest.mark.usefixtures("_only_ejections")
@ORACLES
def test_ejections_keep_every_rule_and_each_gain_is_one(oracle):
    gains = 0
    for number, (case, is_valid) in enumerate(small_days(oracle, 25)):
        goal = Goal.of(case, aims.TOTAL_TARDINESS.name, aims.LEAST_WAITING.name)
        plans = plans_of(case, goal)
        assert all(is_valid(plan.schedule) for plan in plans), number
        scores = [goal.score(plan).without_tie_breaks() for plan in plans]
        assert scores == sorted(scores, reverse=True), number
        gains += scores[-1] < scores[0]
    assert gains


def issued_queue():
    """The new job needs slot 1. Either all of the queue move up, or the first goes to the far end."""
    jobs = [Job(f"Q{row}", 10, arrival=row + 1, away=list(range(row + 3, 11))) for row in range(9)]
    issued = Schedule([job.name for job in jobs], ["M1"], [[job.arrival] for job in jobs])
    machine = Machine("M1", closed=[11])  # With no closure, a flow would find the plan first.
    return Instance([machine], [*jobs, Job("New", 10, away=list(range(2, 11)), weight=2)], issued=issued)


def after_chains(case):
    search, plan = search_of(case, Goal.of(case, aims.LATE_JOBS.name, aims.FEWEST_CHANGES.name))
    assert plan().tardiness.any()
    search.try_ejection_chains(Budget(LONG))
    return plan()


def test_a_chain_moves_everybody_where_nothing_less_makes_room():
    assert after_chains(issued_queue()).first.tolist() == [*range(2, 11), 1]


def test_a_chain_is_the_shortest_there_is():
    case = issued_queue()
    jobs = list(case.jobs)
    jobs[2] = replace(jobs[2], away=())
    assert after_chains(replace(case, jobs=jobs)).first.tolist() == [2, 3, 10, 4, 5, 6, 7, 8, 9, 1]


def test_nobody_is_moved_for_a_job_that_stays_late():
    case = issued_queue()
    case = replace(case, machines=[Machine("M1", closed=[10])])
    assert after_chains(case).first[:9].tolist() == list(range(1, 10))


@ORACLES
def test_the_relaxation_never_claims_more_lateness_than_there_must_be(oracle):
    bounds = []
    for number, (case, _) in enumerate(small_days(oracle, 30)):
        # On so small a day the relaxation has no part in `solve`, whose optimum other tests check.
        least = solve(case, minimize="late-jobs", time_limit=LONG).measures.weighted_late_jobs
        problem = engine_for(case).problem(case, Goal.of(case, aims.LATE_JOBS.name, aims.LEAST_WAITING.name))
        choice, bound = late_jobs_by_counting(problem, set(), Budget(LONG))
        assert choice is None or case.jobs.weights[list(choice)].sum() == bound, number
        bounds.append(bound)
        assert bounds[-1] <= least, number
    assert sum(map(bool, bounds)) >= 3


def test_a_bound_says_how_many_fewer_could_be_late():
    result = solve(Instance(1, [Job(f"J{row}", 2, arrival=2) for row in range(8)]))
    unproven = replace(result, optimal=False, bounds={Measure.LATE_WEIGHT: 2})
    assert sentences.lateness_proof(unproven) == "At most 5 fewer could be late."
    assert sentences.lateness_proof(result) == ""


@pytest.mark.parametrize("oracle", [days, long_days], ids=["unit", "general"])
def test_a_lone_late_job_is_hurried_to_the_earliest_end_that_makes_nobody_else_late(oracle):
    plans = (solve(case, minimize="late-jobs", prefer="latest") for case, _ in small_days(oracle, 200))
    for plan in islice((each for each in plans if each.measures.late_jobs == 1), 4):
        case = plan.instance
        (late,) = plan.tardiness.nonzero()[0].tolist()
        hurried = Timetable(case, with_the_late_hurried(case, plan.schedule, LONG))
        assert hurried.tardiness.nonzero()[0].tolist() == [late]
        sooner = case.jobs.with_deadlines({late: int(hurried.finishes[late]) - 1})
        assert check(replace(case, jobs=sooner)).status == "infeasible"
