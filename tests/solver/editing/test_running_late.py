"""The record of the past, and `postpone`."""

import random
from dataclasses import replace
from itertools import pairwise

import pytest

from opij1di_solver import Clock, InputError, Instance, Job, Machine, Schedule, postpone, solve, verify
from support.shared_days import DATES, Oracle, entries, instance_of, plan_of, random_day


def running_over(seed, dated):
    """A day that has begun, on which a machine turns out to take a slot longer. Some seeds give None."""
    day = random_day(5000 + seed, dated)
    draw = random.Random(seed)
    for job in day["jobs"]:
        job.pop("pins", None)
    try:
        plan = plan_of(solve(instance_of(day), prefer="earliest", time_limit=0).schedule)
    except InputError:
        return None
    for job in day["jobs"]:
        job["schedule"] = job["issued"] = entries(plan, job["name"])
        job.pop("away", None)  # These would rule the past out.
        job.pop("days", None)
    day["now"] = draw.randint(2, 4)
    longer = draw.choice(day["machines"])
    longer["length"] += 1
    longer.pop("closed", None)
    return day


each_day = pytest.mark.parametrize(("seed", "dated"), [(seed, seed % 3 == 2) for seed in range(30)])


@each_day
def test_the_past_is_never_refused_and_the_rest_is_best(seed, dated):
    if day := running_over(seed, dated):
        day.pop("most_waiting", None)  # It can leave no plan at all, and so can a closed resource.
        day["resources"][1].pop("closed", None)
        oracle = Oracle(day)
        result = solve(instance_of(day))
        plan = plan_of(result.schedule)
        aims = ["weighted_late_jobs", "changed_jobs", "changes", 1, 2]
        assert oracle.is_valid(plan)
        assert oracle.total(plan, aims) == oracle.best(aims)
        assert {each.kind for each in verify(result.instance, result.schedule)} <= {"late"}


@each_day
def test_postponing_keeps_the_order_and_every_rule_that_it_promises(seed, dated):
    if day := running_over(seed, dated):
        day.pop("most_waiting", None)
        for each in day["jobs"]:
            each.pop("needs", None)
        before = instance_of(day)
        after = postpone(before)
        old, new = plan_of(before.schedule), plan_of(after.schedule)
        assert {each.kind for each in verify(after)} <= {"late", "pauses", "wishes"}
        assert all(new[visit][0] >= slot and new[visit][1] == copy for visit, (slot, copy) in old.items())
        for job in day["jobs"]:
            route = sorted((visit for visit in old if visit[0] == job["name"]), key=old.get)
            assert all(new[earlier] < new[later] for earlier, later in pairwise(route))
        assert postpone(after) == after


def test_visits_that_overlapped_in_one_room_leave_the_other_free():
    saved = Schedule(["A", "B", "C"], ["Rig"], [[1], [2], [3]], copies=[[1], [1], [1]])
    jobs = [Job("A", lengths={"Rig": 4}), Job("B", lengths={"Rig": 2}), Job("C", 3)]
    case = Instance([Machine("Rig", copies=2)], jobs, schedule=saved, now=3)
    result = solve(case)
    assert (result.schedule.slots.ravel().tolist(), result.schedule.copies.ravel().tolist()) == (
        [1, 2, 3],
        [1, 1, 2],
    )
    assert verify(case, result.schedule) == []
    assert postpone(case).schedule.slots.ravel().tolist() == [1, 2, 5]


def test_a_job_that_was_in_two_places_waits_no_less_than_nothing():
    saved = Schedule.from_dict({"A": {"M1": 1, "M2": 2, "M3": 5}})
    result = solve(Instance(3, [Job("A", lengths={"M1": 3})], schedule=saved, now=4))
    assert (result.schedule, result.measures.total_waiting) == (saved, 1)


def test_a_pin_yields_to_a_visit_that_is_running_over():
    saved = Schedule.from_dict({"A": {"M1": 1}, "B": {"M1": 2}})
    case = Instance(1, [Job("A", lengths={"M1": 3}), Job("B", pins={"M1": 2})], schedule=saved, now=2)
    result = solve(case)
    assert (result.schedule.slots.tolist(), verify(case, result.schedule)) == ([[1], [4]], [])
    assert (postpone(case).schedule, postpone(case).jobs[1].pins) == (result.schedule, {})


def test_a_visit_may_have_run_into_a_break():
    clock = Clock("09:00", 10, breaks=["09:20-09:30"])
    case = Instance(
        1, [Job("A", lengths={"M1": 3})], clock=clock, schedule=Schedule.from_dict({"A": {"M1": 1}}), now=2
    )
    assert (solve(case).schedule, verify(case)) == (case.schedule, [])


def test_a_party_that_no_longer_fits_into_its_day_has_no_place_and_pushes_nobody():
    clock = Clock("17:00", 10, end="17:30", days=DATES)
    saved = Schedule.from_dict({"A": {"Art": 2, "PE": 3}, "B": {"Art": 3}, "C": {"PE": 4}})
    jobs = [Job("A"), Job("B", visits=["Art"]), Job("C", visits=["PE"])]
    after = postpone(Instance([Machine("Art", closed=[2]), "PE"], jobs, clock=clock, schedule=saved))
    assert after.schedule.to_dict() == {"A": {"Art": 7, "PE": 8}, "B": {"Art": 3}, "C": {"PE": 4}}


@pytest.mark.parametrize(("now", "closing"), [(1, "X"), (2, "XYZ")], ids=["before it begins", "under way"])
def test_a_late_room_delays_the_waves_of_its_own_circuit(now, closing):
    case = Instance(
        [Machine(name, copies=2) for name in "XYZ"], [Job(f"S{row}") for row in range(12)], circuit=True
    )
    plan = solve(case, prefer="earliest").schedule
    machines = [
        Machine(name, rooms=[{"name": "1", "closed": [now] * (name in closing)}, "2"]) for name in "XYZ"
    ]
    after = postpone(replace(case, machines=machines, schedule=plan, now=now))
    assert after.schedule.slots.tolist() == (plan.slots + (plan.copies == 1) * (plan.slots >= now)).tolist()
    assert verify(after) == []
    assert solve(after).schedule == after.schedule


@pytest.mark.parametrize("copies", [1, 2])
def test_a_circuit_goes_on_after_a_past_that_overlapped(copies):
    saved = Schedule.from_dict({name: {"X": {"slot": 1, "copy": 1}} for name in "AB"})
    case = Instance(
        [Machine(name, copies=copies) for name in "XY"],
        [Job(name, 3) for name in "ABC"],
        circuit=True,
        schedule=saved,
        now=2,
    )
    result = solve(case)
    assert result.optimal
    assert result.schedule.slots[:2, 0].tolist() == [1, 1]
    assert {each.kind for each in verify(case, result.schedule)} <= {"late"}
