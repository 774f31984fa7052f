"""The local search alone, with no CP-SAT to cover for it."""

import random
from dataclasses import replace

import pytest

from opij1di_solver import Instance, Job, Machine, verify
from opij1di_solver.analysis.measuring import measured
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.draft import DraftPlan
from opij1di_solver.engines.shared.exact import ANY_DELAY, TaskScope
from opij1di_solver.engines.shared.goals import Goal
from opij1di_solver.engines.shared.local.costs import PartyCosts, total
from opij1di_solver.engines.shared.local.local_search import LocalSearch
from opij1di_solver.engines.shared.problem import Problem
from opij1di_solver.engines.shared.sizing import steps_for
from opij1di_solver.engines.shared.steps import Steps
from opij1di_solver.engines.unit.engine import ENGINE
from opij1di_solver.model import aims
from opij1di_solver.model.aims import Measure
from support import days

LONG = 600


def searching(case, repair=aims.LATE_JOBS, layout=aims.LEAST_WAITING, **options):
    goal = Goal(repair, layout)
    problem = Problem(case, goal, steps_for(case, goal, ENGINE.reach(case)))
    return problem, LocalSearch(problem, ENGINE, Budget(LONG), **options)


def timetable(problem, plan):
    return Timetable(problem.instance, problem.schedule(plan))


def improved(problem, search):
    """The first plan, each one that is handed out on the way, and the last."""
    plans = [search.plan(), *(search.plan() for _ in search.gains(Budget(LONG)))]
    return [timetable(problem, plan) for plan in (*plans, search.plan())]


def issued_and_disturbed(case, seed):
    problem, search = searching(case)
    plan = problem.schedule(search.plan())
    pinned = {slot for job in case.jobs for slot in job.pins.values()}
    closed = sorted({*case.machines[0].closed, *random.Random(seed).sample(range(1, 8), 2)} - pinned)
    return replace(case, machines=[replace(case.machines[0], closed=closed), *case.machines[1:]], issued=plan)


@pytest.mark.parametrize("layout", aims.LAYOUTS)
@pytest.mark.parametrize("repair", ["late-jobs", "total-tardiness"])
def test_every_plan_keeps_the_rules_and_the_last_is_no_later_than_the_first(repair, layout):
    for seed in range(5):
        case = issued_and_disturbed(days.larger_day(seed), seed)
        problem, search = searching(case, aims.REPAIRS[repair], aims.LAYOUTS[layout])
        plans = improved(problem, search)
        assert all(days.keeps_the_rules(case, each.schedule) for each in plans), seed
        assert problem.goal.lateness(plans[-1]) <= problem.goal.lateness(plans[0]), seed


@pytest.mark.patient
def test_it_mostly_finds_the_optimum_that_its_first_plan_misses():
    missed_at_first = missed_at_last = 0
    for seed in range(20):
        draw = random.Random(seed)
        arrivals = [draw.randint(1, 3) for _ in range(7)]
        jobs = [
            Job(str(row), arrival + draw.randint(2, 4), arrival=arrival, weight=draw.randint(1, 3))
            for row, arrival in enumerate(arrivals)
        ]
        case = Instance(3, jobs)
        first, *_, last = improved(*searching(case))
        least = days.least(case, "weighted_late_jobs")
        missed_at_first += measured(Measure.LATE_WEIGHT, first) > least
        missed_at_last += measured(Measure.LATE_WEIGHT, last) > least
    assert missed_at_first >= 5
    assert missed_at_last <= missed_at_first // 3


def test_a_job_that_is_late_anyway_takes_nobody_elses_place():
    jobs = [Job("Hopeless", 1), Job("A", 2), Job("B", 2)]
    problem, search = searching(Instance(2, jobs))
    assert (timetable(problem, search.plan()).tardiness > 0).tolist() == [True, False, False]


def test_a_valid_start_is_kept_as_it_is():
    for seed in range(10):
        case = days.larger_day(seed)
        _, scattered = searching(case, aims.TOTAL_TARDINESS, aims.EARLIEST)
        _, search = searching(case, start=scattered.plan(), setting_aside=False)
        assert search.plan() == scattered.plan()


def test_the_same_day_gets_the_same_plan():
    first, second = (improved(*searching(days.larger_day(3)))[-1] for _ in range(2))
    assert first.schedule == second.schedule


@pytest.mark.parametrize("layout", ["least-waiting", "latest", "fewest-changes"])
def test_the_parties_costs_add_up_to_the_plans_score(layout):
    for seed in range(10):
        case = issued_and_disturbed(days.larger_day(seed, ("arrival", "visits", "closed", "group")), seed)
        problem, search = searching(case, aims.TOTAL_TARDINESS, aims.LAYOUTS[layout])
        draft = DraftPlan(problem)
        draft.put(range(len(problem.tasks)), *search.plan())
        summed = total(
            [PartyCosts(draft, search.forced_waiting).of(party) for party in range(len(problem.parties))]
        )
        score = problem.goal.score(timetable(problem, search.plan()))
        assert summed.without_tie_breaks() == score.without_tie_breaks(), seed


@pytest.mark.parametrize("measure", Measure)
def test_cp_sat_measures_a_plan_as_the_timetable_does(measure):
    for seed in range(3):
        case = days.larger_day(seed, ("arrival", "visits", "closed", "group"))
        if measure is Measure.EARLINESS:
            case = replace(case, jobs=[replace(job, deadline=job.deadline and 60) for job in case.jobs])
        problem, search = searching(issued_and_disturbed(case, seed), layout=aims.FEWEST_CHANGES)
        plan = search.plan()
        held = [
            task._replace(allowed=bits.only(step))
            for task, step in zip(problem.tasks, plan.steps, strict=True)
        ]
        problem.tasks = held
        model = ENGINE.model(problem, TaskScope(range(len(plan.steps)), ANY_DELAY), Budget(LONG))
        outcome = model.search(lambda _: None, model.measure(measure))
        assert outcome.bound == measured(measure, timetable(problem, plan)), seed


def test_a_huge_group_and_a_job_on_many_machines_get_valid_plans():
    group = Instance(4, [Job(str(row), group="all") for row in range(150)])
    wide = Instance([Machine(str(k)) for k in range(200)], [Job(str(row), arrival=2) for row in range(5)])
    for case in (group, wide):
        problem, search = searching(case)
        assert verify(case, problem.schedule(search.plan())) == []


def test_steps_are_the_slots_near_a_mark():
    for seed in range(50):
        draw = random.Random(seed)
        marks, reach = draw.sample(range(1, 80), draw.randint(1, 5)), draw.randint(1, 6)
        near = [slot for slot in range(1, 100) if any(abs(slot - mark) <= reach for mark in marks)]
        steps = Steps(marks, reach)
        assert [steps.slot(step) for step in range(steps.horizon)] == near
        for slot in range(near[-1] + 1):
            assert steps.step(slot) == (near.index(slot) if slot in near else None)
            assert steps.count_to(slot) == sum(each <= slot for each in near)
