"""Staff, seats, pauses, walks, wishes and absence, mixed with each other and the older rules."""

import os
import random
from dataclasses import replace

import pytest

from opij1di_solver import (
    Calendar,
    Clock,
    InputError,
    Instance,
    Job,
    Machine,
    Resource,
    Schedule,
    check,
    solve,
    verify,
)
from opij1di_solver.analysis.measuring import measured
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.editing.moving import Mover
from opij1di_solver.engines.general import engine as general
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.draft import DraftPlan
from opij1di_solver.engines.shared.exact import TaskScope
from opij1di_solver.engines.shared.goals import Goal
from opij1di_solver.engines.shared.local.costs import PartyCosts
from opij1di_solver.model.aims import Measure
from support.shared_days import DATES, Oracle, entries, instance_of, plan_of, random_day, schedule_of

SEEDS = range(int(os.environ.get("OPIJ1DI_SEEDS", "24")))
each_day = pytest.mark.parametrize(("seed", "dated"), [(seed, seed % 3 == 2) for seed in SEEDS])
REPAIRS = {"late-jobs": "weighted_late_jobs", "total-tardiness": "total_tardiness"}


def solved(day, **options):
    """The result, or None if the day is refused, which it may be only if it has no plan at all."""
    try:
        return solve(instance_of(day), **options)
    except InputError as error:
        cause = str(error)
    if "no date in common" not in cause and "more of its wishes are pinned" not in cause:
        assert Oracle(day).best(["total_tardiness"]) is None, cause
    return None


def assert_is_best(day, result, aims):
    oracle = Oracle(day)
    plan = plan_of(result.schedule)
    assert oracle.is_valid(plan)
    assert {each.kind for each in verify(result.instance, result.schedule)} <= {"late"}
    assert oracle.total(plan, aims) == oracle.best(aims)
    assert result.optimal
    assert result.status == ("infeasible" if result.measures.late_jobs else "feasible")
    assert result.wishes is None or result.wishes.optimal


@each_day
def test_the_plan_is_the_best_of_all(seed, dated):
    day = random_day(seed, dated)
    minimize = "late-jobs" if dated or seed % 2 else "total-tardiness"
    if result := solved(day, minimize=minimize, prefer="least-waiting"):
        layout = [] if result.measures.late_jobs else ["total_waiting"]
        assert_is_best(day, result, [REPAIRS[minimize], 1, 2, *layout])
        assert check(result.instance).status == result.status
        for conflict in result.conflicts:
            alone = day | {"jobs": [job for job in day["jobs"] if job["name"] in conflict.jobs]}
            assert Oracle(alone).best(["weighted_late_jobs"]) != (0,), conflict.message


@each_day
def test_an_issued_day_that_has_begun_changes_least(seed, dated):
    day = random_day(1000 + seed, dated)
    draw = random.Random(seed)
    if first := solved(day):
        plan = plan_of(first.schedule)
        for job in day["jobs"]:
            job["schedule"] = job["issued"] = entries(plan, job["name"])
        day["now"] = draw.randint(1, 4)
        thing = draw.choice(day["machines"] + day["resources"])
        thing["closed"] = sorted({*thing.get("closed", ()), day["now"] + draw.randint(1, 2)})
        draw.choice(day["jobs"]).update(draw.choice([{}, {}, {"absent": True}]))
        if result := solved(day, prefer="fewest-changes"):
            assert_is_best(day, result, ["weighted_late_jobs", "changed_jobs", "changes", 1, 2])


@each_day
def test_the_verifier_agrees_with_the_oracle(seed, dated):
    day = random_day(2000 + seed, dated)
    draw = random.Random(seed)
    if result := solved(day, time_limit=0):
        oracle = Oracle(day)
        plan = plan_of(result.schedule)
        assert oracle.is_valid(plan)
        for _ in range(40):
            job = draw.choice(day["jobs"])
            visit = job["name"], draw.choice([*job.get("visits", ()), *job.get("wishes", ())])
            other = {**plan, visit: (draw.randint(1, 9), plan.get(visit, (0, 1))[1])}
            kinds = {each.kind for each in verify(result.instance, schedule_of(day, other))}
            assert (kinds <= {"late"}) == oracle.is_valid(other), kinds
            plan = other if kinds <= {"late"} else plan


@each_day
def test_a_drag_with_no_objection_keeps_every_rule(seed, dated):
    day = random_day(3000 + seed, dated)
    if result := solved(day, time_limit=0):
        mover = Mover(result.instance, result.schedule)
        for job, machine in zip(
            result.timetable.job.tolist(), result.timetable.machine.tolist(), strict=True
        ):
            for target in range(1, 10):
                chain = mover.chain(job, machine, target)
                if chain.objection is None:
                    moved = mover.applied(chain)
                    assert moved.slots[job, machine] == target
                    assert Oracle(day).is_valid(plan_of(moved))
                    assert len(verify(result.instance, moved)) <= result.measures.late_jobs


@each_day
@pytest.mark.parametrize("prefer", ["latest", "earliest"])
def test_every_layout_grants_the_same_wishes(seed, dated, prefer):
    day = random_day(4000 + seed, dated)
    if seed % 2 and (result := solved(day, prefer=prefer)):
        assert_is_best(day, result, ["weighted_late_jobs", 1, 2])


@pytest.mark.parametrize("measure", [Measure.REFUSALS, Measure.UNFAIRNESS])
def test_the_searches_count_the_wishes_as_a_timetable_does(measure):
    jobs = [Job(name, 2, wishes={"Art": 1, "PE": rank}) for rank, name in enumerate("ABCD", 1)]
    case = Instance(["Art", "PE"], jobs)
    problem = general.ENGINE.problem(case, Goal.of(case, None, None))
    model = general.ENGINE.model(problem, TaskScope(range(8)), Budget(60))
    plans = []
    outcome = model.search(plans.append, model.measure(measure))
    draft = DraftPlan(problem)
    draft.put(range(8), *plans[-1])
    costs = [PartyCosts(draft, [0] * 4).of(party) for party in range(4)]
    counted = sum(cost.aims[0] if measure is Measure.REFUSALS else cost.tie_breaks[0] for cost in costs)
    # In base 9: two wishes of rank 1 are refused, and those of ranks 3 and 4. Fairest is one for each job.
    least = 2 * 9**3 + 9 + 1 if measure is Measure.REFUSALS else 4
    assert (
        outcome.bound == counted == measured(measure, Timetable(case, problem.schedule(plans[-1]))) == least
    )


def test_a_better_rank_outweighs_any_number_of_worse_ones():
    machines = [
        Machine("Long", length=3, needs=["Nurse"]),
        *(Machine(name, needs=["Nurse"]) for name in "XYZ"),
    ]
    jobs = [Job("A", 3, wishes={"Long": 1}), Job("B", 3, wishes=dict.fromkeys("XYZ", 2))]
    result = solve(Instance(machines, jobs, resources=[Resource("Nurse")]))
    assert result.to_dict()["wishes"] == {"granted": [1, 0], "refused": 3, "optimal": True}
    assert [row["slots"] for row in result.to_dict()["jobs"]] == [[1, None, None, None], [None] * 4]


def test_refusals_are_spread_over_the_jobs():
    jobs = [Job(f"F{row}", 3, wishes=dict.fromkeys("XYZ", 1)) for row in range(9)]
    assert solve(Instance(list("XYZ"), jobs)).timetable.planned.sum(axis=1).tolist() == [1] * 9


def test_a_freed_place_goes_to_the_waiting_list_and_nobody_moves():
    jobs = [Job(name, 2, wishes={"Art": rank}) for rank, name in enumerate("ABDC", 1)]
    saved = Schedule.from_dict({"B": {"Art": 1}})
    jobs[0] = replace(jobs[0], absent=True)
    result = solve(Instance(["Art"], jobs, schedule=saved))
    assert result.schedule.to_dict() == {"A": {}, "B": {"Art": 1}, "D": {"Art": 2}, "C": {}}
    assert (result.wishes.granted, result.wishes.refused) == ([0, 1, 1, 0], 1)


def test_a_wish_may_fill_the_gap_that_would_break_the_limit_on_waiting():
    machines = ["Blood", Machine("Doctor", after={"Blood": 2}), Machine("Eyes", length=2)]
    job = Job("A", 9, visits=["Blood", "Doctor"], wishes=["Eyes"])
    assert solve(Instance(machines, [job], most_waiting=0)).measures.total_waiting == 0
    with pytest.raises(InputError, match=r"job 1 .*A.*its own gaps and walks take 2 slots"):
        Instance(machines, [replace(job, wishes=None)], most_waiting=0)


def test_an_overworked_resource_is_named_with_numbers_that_can_be_checked():
    machines = [Machine(name, length="20 min", needs=["The nurse"]) for name in ("ECG", "Lungs")]
    nurse = Resource("The nurse", closed=["09:00-09:20"])
    case = Instance(
        machines, [Job("A"), Job("B"), Job("C")], clock=Clock("09:00", 10, end="11:00"), resources=[nurse]
    )
    (conflict,) = check(case).conflicts
    assert (conflict.resource, conflict.needed, conflict.available) == ("The nurse", 12, 10)
    assert "is needed for 120 min from 09:20 to 11:00, and is there for 100." in conflict.message


EVENINGS = Clock("17:00", 10, end="18:00", days=DATES)


@pytest.mark.parametrize(
    ("ann", "ben"),
    [
        ({"days": DATES[1:]}, {"away": DATES[1:]}),
        ({"pins": {"Maths": f"{DATES[0]} 17:00"}}, {"away": DATES[:1]}),
    ],
    ids=["date", "pin"],
)
def test_a_sibling_is_not_impossible_alone_if_the_other_binds_it(ann, ben):
    case = Instance(
        ["Maths"], [Job("Ann", group="Fox", **ann), Job("Ben", group="Fox", **ben)], clock=EVENINGS
    )
    assert check(replace(case, jobs=case.jobs[1:])).status == "feasible"
    for conflict in check(case).conflicts:
        assert conflict.jobs == ("Ann", "Ben")
        assert "impossible alone" not in conflict.message
    assert check(case).status == "infeasible"


@pytest.mark.parametrize(("gap", "is_the_break"), [("40 min", True), ("60 min", False)])
def test_a_gap_that_fails_only_for_a_break_says_so(gap, is_the_break):
    clock = Clock("09:00", 10, end="10:00", breaks=["09:20-09:40"])
    case = Instance(["Blood", Machine("Doctor", after={"Blood": gap})], [Job("A")], clock=clock)
    (conflict,) = check(case).conflicts
    (violation,) = verify(case, Schedule.from_dict({"A": {"Blood": 1, "Doctor": 4}}))
    assert ("break" in conflict.message, "break" in violation.message) == (is_the_break, is_the_break)


@pytest.mark.parametrize("now", [1, 2, 3, 5])
@pytest.mark.parametrize("copies", [1, 2])
def test_a_circuit_goes_on_without_the_absent(now, copies):
    machines = [Machine(name, copies=copies) for name in "XYZ"]
    case = Instance(machines, [Job(f"S{row}", 9) for row in range(7)], circuit=True)
    plan = solve(case, prefer="earliest").schedule
    for row in range(7):
        jobs = [replace(job, absent=at == row) for at, job in enumerate(case.jobs)]
        result = solve(replace(case, jobs=jobs, schedule=plan, issued=plan, now=now))
        expected = plan.slots.copy()
        expected[row] *= expected[row] < now
        assert result.schedule.slots.tolist() == expected.tolist()
        assert (result.status, verify(result.instance, result.schedule)) == ("feasible", [])


@pytest.mark.parametrize("circuit", [False, True])
def test_everybody_may_be_absent(circuit):
    result = solve(Instance(2, [Job("A", 1, absent=True)], circuit=circuit), prefer="earliest")
    assert (result.status, result.measures.makespan, result.layout.optimal) == ("feasible", 0, True)


def test_a_pause_with_no_date_holds_on_each_day_that_has_its_whole_period():
    clock = replace(EVENINGS, days=[DATES[0], {"date": DATES[1], "end": "17:30"}])
    teacher = Machine("Art", pauses=[{"length": "20 min", "from": "17:10", "until": "17:40"}])
    result = solve(Instance([teacher], [Job(f"F{row}") for row in range(9)], clock=clock))
    slots = result.schedule.slots.ravel()
    assert [(slots <= 6).sum(), ((slots > 6) & (slots <= 9)).sum(), result.measures.late_jobs] == [4, 3, 2]


def test_the_rules_count_working_days_too():
    pause = {"length": 2, "from": "2027-03-04", "until": "2027-03-08"}
    machines = [Machine("Oven", pauses=[pause], area="Hall"), Machine("Press", needs=["Fitter"])]
    fitter = Resource("Fitter", closed=["2027-03-01/2027-03-05"])
    case = Instance(
        machines,
        [Job("S1")],
        calendar=Calendar("2027-03-01"),
        resources=[fitter],
        walk={"between_areas": 1},
        most_waiting=1,
    )
    assert solve(case, prefer="earliest").schedule.to_dict() == {"S1": {"Oven": 4, "Press": 6}}
