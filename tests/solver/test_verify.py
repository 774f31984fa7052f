import random
from dataclasses import replace

import numpy as np
import pytest

from opij1di_solver import Clock, Instance, Job, Schedule, solve, verify
from opij1di_solver.compiled.form import Bar
from opij1di_solver.model.instance import RULES
from opij1di_solver.rules.away import AWAY, IS_AWAY
from opij1di_solver.rules.needs import JOB_NEEDS, RESOURCES, Resource
from opij1di_solver.rules.pauses import PAUSES
from opij1di_solver.rules.walk import AREA
from opij1di_solver.rules.wishes import MOST_WISHES
from support.instances import instance, random_case
from support.rule_samples import EVENINGS, bare_plan, meaning, plan_with

GOOD = {"A": {"M1": 1, "M2": 2}, "B": {"M1": 2, "M2": 3}}


@pytest.mark.parametrize(
    ("change", "kind", "message"),
    [
        ({"A": {"M1": 1}}, "missing", "A has no slot on M2."),
        ({"A": {"M1": 1, "M2": 1}}, "job-clash", "A is on M1 and M2 at once in slot 1."),
        ({"B": {"M1": 1, "M2": 3}}, "machine-clash", "M1 has A and B at once in slot 1."),
        (
            {"B": {"M1": 2, "M2": 5}},
            "late",
            "B is 2 slots late: it is due by the end of slot 3, and is only done by the end of slot 5.",
        ),
        ({"Z": {"M1": 9}}, "unknown-job", "Z is in the schedule, but is not one of the jobs."),
        (
            {"A": {**GOOD["A"], "M9": 7}},
            "unknown-machine",
            "M9 is in the schedule of A, but is not one of the machines.",
        ),
    ],
)
def test_each_broken_rule_is_named(change, kind, message):
    found = verify(instance(2, [2, 3]), Schedule.from_dict(GOOD | change))
    assert [(each.kind, str(each)) for each in found] == [(kind, message)]


def test_the_saved_schedule_is_the_default_and_names_are_matched_in_any_order():
    backwards = Schedule(("B", "A"), ("M2", "M1"), [[3, 2], [2, 1]])
    assert backwards == Schedule.from_dict(GOOD)
    assert verify(instance(2, [2, 3], schedule=backwards)) == []
    assert [each.kind for each in verify(instance(2, [2, 3]))] == ["missing", "missing"]


def test_with_a_clock_it_speaks_in_times():
    case = instance(2, ["09:20", "09:20"], clock=Clock("09:00", 10))
    assert "due by 09:20, and is only done by 09:30" in verify(case, Schedule.from_dict(GOOD))[0].message


def test_it_agrees_with_a_plain_reading_of_the_rules_on_damaged_schedules():
    for seed in range(300):
        m, deadlines = random_case(seed, 6, 4, tightness=2)
        case, draw = instance(m, deadlines), random.Random(seed)
        slots = solve(case).schedule.slots.tolist()
        slots[draw.randrange(len(slots))][draw.randrange(m)] = draw.randint(0, 9)
        lines = [*slots, *zip(*slots, strict=True)]
        sound = all(0 not in line and len(set(line)) == len(line) for line in lines)
        on_time = all(max(own) <= due for own, due in zip(slots, deadlines, strict=True))
        assert (verify(case, Schedule(case.jobs.names, case.machine_names, slots)) == []) == (
            sound and on_time
        )


def plant_a_fault_in_compiling(rule, monkeypatch):
    monkeypatch.setitem(vars(rule), "compile", lambda *_: None)


def test_it_catches_a_plan_made_from_a_rule_that_was_lost_in_compiling(monkeypatch):
    plant_a_fault_in_compiling(AWAY, monkeypatch)
    case = Instance(2, [Job("A", 2, away=[1])])
    result = solve(case)
    assert result.status == "feasible"
    assert [each.kind for each in verify(case, result.schedule)] == ["away"]


def with_ample_capacity(compile_resources):
    return lambda owner, given, builder: compile_resources(
        owner, [Resource(each.name, capacity=12) for each in given], builder
    )


def with_what_makes_it_bind(rule, case):
    """Two more jobs, and whatever other rule this one needs before any schedule can break it."""
    jobs = [*case.jobs, Job("Cy"), Job("Di")]
    if rule is MOST_WISHES:
        jobs[0] = replace(jobs[0], wishes={"Art": 1, "Maths": 1})
    elif rule is AREA:
        case = replace(case, walk={"between_areas": 1})
    elif rule is JOB_NEEDS and case.resources:
        jobs[1] = replace(jobs[1], needs=["Nurse"])
    elif rule is PAUSES and case.machines[1].pauses:
        machines = list(case.machines)
        machines[1] = replace(machines[1], pauses=[{"length": 2, "from": "17:00", "until": "17:30"}])
        case = replace(case, machines=machines)
    elif rule is RESOURCES:
        machines = [replace(machine, needs=["Nurse"]) for machine in case.machines]
        case = replace(case, machines=machines, resources=case.resources or [Resource("Nurse", capacity=12)])
    return replace(case, jobs=jobs)


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.name)
def test_no_rule_is_checked_by_its_compiled_form(rule, monkeypatch):
    def plan():
        return with_what_makes_it_bind(rule, plan_with(rule, in_times=True, clock=EVENINGS))

    sound = plan()
    without = with_what_makes_it_bind(rule, bare_plan(clock=EVENINGS))
    draw = np.random.default_rng(0)
    schedules = [
        Schedule(
            sound.jobs.names,
            sound.machine_names,
            draw.integers(1, 6, (4, 3)),
            copies=draw.integers(1, 4, (4, 3)),
        )
        for _ in range(30)
    ]
    expected = [verify(sound, each) for each in schedules]
    assert expected != [verify(without, each) for each in schedules]

    if rule is RESOURCES:  # With no resource at all, the plan would be refused.
        monkeypatch.setitem(vars(rule), "compile", with_ample_capacity(rule.compile))
    else:
        plant_a_fault_in_compiling(rule, monkeypatch)
    faulty = plan()
    assert meaning(faulty) != meaning(sound)
    assert [verify(faulty, each) for each in schedules] == expected


def test_a_bar_on_single_visits_binds_as_one_on_their_job_does(monkeypatch):
    def on_each_visit(job, spans, builder):
        for machine in range(len(builder.machines)):
            builder.bar_visit(job, machine, Bar(IS_AWAY, slots=builder.slots_in(spans)))

    def day(seed):
        draw = random.Random(seed)
        return Instance(
            3, [Job(f"J{row}", draw.randint(4, 7), away=draw.sample(range(1, 7), 2)) for row in range(4)]
        )

    expected = [solve(day(seed)).measures.late_jobs for seed in range(15)]
    assert set(expected) > {0}
    monkeypatch.setitem(vars(AWAY), "compile", on_each_visit)
    for seed, late_jobs in enumerate(expected):
        case = day(seed)
        assert [each.kind for each in verify(case, solve(case).schedule)] == ["late"] * late_jobs
