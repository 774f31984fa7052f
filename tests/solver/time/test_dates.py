"""Clocks with dates, and calendars of working days."""

import os
import random
import warnings
from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from itertools import product
from unittest.mock import patch

import numpy as np
import pytest

from opij1di_solver import (
    Calendar,
    Clock,
    InputError,
    InputWarning,
    Instance,
    Job,
    Machine,
    Room,
    Schedule,
    check,
    solve,
    trace,
    verify,
)
from opij1di_solver.analysis.changes import News, as_issued, as_saved
from opij1di_solver.editing.dropping import visits_to_drop
from opij1di_solver.editing.fitting import fitted_in
from opij1di_solver.editing.moving import Mover
from opij1di_solver.model.instance import remarks_on
from opij1di_solver.time.calendar import WEEKDAYS
from opij1di_solver.time.values import Period, Time
from support import evenings

SEEDS = range(int(os.environ.get("OPIJ1DI_SEEDS", "30")))
TRIPS_THE_PRESOLVE = 164
ENOUGH = {"time_limit": 120}
TUESDAY, THURSDAY = "2027-03-02", "2027-03-04"
TWO_EVENINGS = Clock("17:00", 10, end="17:30", days=[TUESDAY, THURSDAY])
APRIL = Calendar("2027-04-05")


@pytest.fixture(autouse=True)
def _no_remarks():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        yield


def broken(case, schedule):
    return {each.kind for each in verify(case, schedule)} - {"late"}


def times(result):
    return [row["times"] for row in result.to_dict()["jobs"]]


def test_verdicts_repairs_and_layouts_match_an_exact_oracle():
    seen = Counter()
    for seed in [*SEEDS, TRIPS_THE_PRESOLVE]:
        case = evenings.random_evenings(seed)
        prefer, aim = [("least-waiting", "total_waiting"), ("earliest", "makespan")][seed % 2]
        least = evenings.least_late_weight(case)
        if least is None:
            with pytest.raises(InputError, match="leave no complete schedule"):
                solve(case, **ENOUGH)
            continue
        result = solve(case, prefer=prefer, **ENOUGH)
        assert evenings.keeps_the_rules(case, result.schedule), seed
        assert (result.optimal, result.measures.weighted_late_jobs) == (True, least), seed
        assert result.status == check(case, **ENOUGH).status == ("infeasible" if least else "feasible"), seed
        assert all(evenings.least_late_weight(case, each.jobs) for each in result.conflicts), seed
        if not least:
            assert getattr(result.measures, aim) == evenings.least_on_time(case, aim), seed
        seen[result.status] += 1
    assert min(seen["feasible"], seen["infeasible"]) >= 5


@pytest.mark.parametrize("minimize", ["late-jobs", "max-tardiness", "total-tardiness"])
def test_a_short_search_on_an_overbooked_plan_keeps_the_rules(minimize):
    for seed in SEEDS:
        case = evenings.random_evenings(seed, most_jobs=16, pins=False)
        prefer = ["latest", "earliest", "least-waiting"][seed % 3]
        result = solve(case, minimize=minimize, prefer=prefer, time_limit=0.01)
        assert not broken(case, result.schedule), seed


def test_replanning_at_any_moment_keeps_the_past_and_the_rules():
    moved = 0
    for seed in SEEDS:
        draw, case = random.Random(seed), evenings.random_evenings(seed, most_jobs=8, pins=False)
        told = as_issued(case, solve(case, time_limit=0).schedule)
        now = draw.randint(1, case.scale.last_slot)
        shut = [*case.machines[1].closed, now, now + 1]
        first = replace(case.machines[0], copies=1, rooms=[Room("a", closed=[now + 1]), Room("b")])
        case = replace(
            case,
            machines=[first, replace(case.machines[1], closed=shut), case.machines[2]],
            jobs=[*case.jobs, Job("New", visits=["X"], group="family")],
            schedule=told,
            issued=told,
            now=now,
        )
        result = solve(case, time_limit=0.3)
        assert not broken(case, result.schedule), seed
        assert all(result.schedule.slots[visit] == slot for visit, slot in case.compiled.happened.items()), (
            seed
        )
        moved += result.measures.changes > 0
    assert moved > 5


def test_a_night_shift_belongs_to_the_date_on_which_it_begins():
    clock = Clock("23:30", 20, changeover_minutes=10, end="01:00+1", days=[TUESDAY, "2027-03-03"])
    case = Instance([Machine("Lab", closed=["2027-03-03"])], [Job("A", TUESDAY)], clock=clock)
    assert (case.deadlines.tolist(), sorted(case.compiled.closed[0])) == ([3], [4, 5, 6])
    assert (case.scale.stored(3), case.scale.shown_date(3)) == ("2027-03-03 00:30", "Tue 2 Mar")
    periods = case.scale.stored_periods(2, 4)
    assert [slot for period in periods for slot in case.scale.slots_in(Period.parse(period, ""))] == [2, 3, 4]


def test_verify_agrees_with_a_plain_reading_of_the_rules():
    kinds = set()
    for seed in range(80):
        draw, case = random.Random(seed), evenings.random_evenings(seed, most_jobs=4, pins=False)
        plan = solve(case, time_limit=0).schedule
        slots = plan.slots.copy()
        slots[tuple(draw.choice(np.argwhere(slots).tolist()))] = draw.randint(1, 20)
        damaged = replace(plan, slots=slots, copies=None)
        kinds |= (found := broken(case, damaged))
        assert (not found) == evenings.keeps_the_rules(case, damaged), seed
    assert kinds >= {"days", "closed", "job-clash"}


def test_slots_are_numbered_straight_through_the_days():
    for seed in range(20):
        case = evenings.random_evenings(seed)
        for slot, (begins, _) in evenings.slots(case).items():
            text = f"{begins:%Y-%m-%d %H:%M}"
            assert (case.scale.stored(slot), case.scale.slot_beginning_at(Time.stored(text))) == (text, slot)
            assert case.scale.last_slot_by(case.scale.stored_end(slot)) == slot


def test_changes_by_hand_new_jobs_and_dropped_visits_keep_to_one_day():
    to_another_day = 0
    for seed in range(12):
        case = evenings.random_evenings(seed, pins=False)
        result = solve(case, time_limit=0)
        mover = Mover(case, result.schedule)
        for (job, machine), target in product(np.argwhere(result.schedule.slots).tolist(), range(1, 20)):
            chain = mover.chain(job, machine, target)
            if chain.objection is None:
                assert not broken(case, mover.applied(chain)), seed
                days = {case.scale.date_of(each) for each in (target, result.schedule.slots[job, machine])}
                to_another_day += len(days) > 1 and len(chain.moves) > 1
        assert broken(case, visits_to_drop(case, 120).schedule) <= {"missing"}
        more = replace(case, jobs=[*case.jobs, Job("New", visits=["X", "Y"], group="family")])
        if fitted := fitted_in(more, result.schedule.arranged(more.jobs.names, more.machine_names)):
            assert not broken(more, fitted), seed
    assert to_another_day > 20


def test_a_job_that_fits_on_none_of_its_dates_takes_no_other_day():
    jobs = [Job(name, days=[TUESDAY]) for name in "ABCD"]
    result = solve(Instance(["Maths"], jobs, clock=TWO_EVENINGS))
    assert sorted(times(result))[-2:] == [[f"{TUESDAY} 17:20"], [f"{THURSDAY} 17:30"]]
    assert (
        result.conflicts[0].message
        == "Maths is needed for 40 min from Tue 2 Mar 17:00 to 17:30, and is open for 30."
    )


def test_a_job_that_outlasts_every_day_is_impossible_alone():
    (conflict,) = check(Instance(4, [Job("A")], clock=TWO_EVENINGS)).conflicts
    assert conflict.message.startswith("A is impossible alone: it needs 40 min on one day")


def test_a_time_with_no_date_holds_on_each_day():
    case = Instance(1, [Job("A", "17:20", arrival="17:10")], clock=TWO_EVENINGS)
    assert (case.compiled.arrivals, case.deadlines.tolist()) == ({0: 2}, [5])
    assert [slot for slot in range(1, 7) if not case.compiled.obstacle(0, 0, slot)] == [2, 5]


def test_what_was_missed_on_a_day_that_is_over_is_made_up_on_another():
    plan = Schedule.from_dict({"A": {"M1": 1, "M2": 2}})
    jobs = [Job("A", away=[f"{TUESDAY} 17:10-17:30"])]
    result = solve(Instance(2, jobs, clock=TWO_EVENINGS, schedule=plan, now=THURSDAY))
    assert (result.status, times(result)) == ("feasible", [[f"{TUESDAY} 17:00", f"{THURSDAY} 17:00"]])


def test_an_added_evening_moves_nobody():
    case = Instance(2, [Job(name) for name in "ABCD"], clock=TWO_EVENINGS)
    before = solve(case)
    earlier = replace(TWO_EVENINGS, days=["2027-03-01", TUESDAY, THURSDAY])
    after = solve(replace(case, clock=earlier, schedule=as_saved(case, before.schedule)))
    assert (times(after), after.measures.changes) == (times(before), 0)


def test_a_new_holiday_moves_only_those_on_it_and_is_noticed():
    case = Instance(["Rig"], [Job(name, "2027-04-30") for name in "ABC"], calendar=APRIL)
    issued = as_issued(case, Schedule.from_dict({"A": {"Rig": 1}, "B": {"Rig": 2}, "C": {"Rig": 3}}))
    case = replace(case, calendar=replace(APRIL, holidays=["2027-04-06"]), issued=issued, schedule=issued)
    assert "B is down for Rig on Tue 6 Apr, and no slot begins then." in map(str, verify(case))
    result = solve(case)
    assert times(result)[::2] == [["2027-04-05"], ["2027-04-07"]]
    assert News(result.timetable).jobs.tolist() == [False, True, False]


def test_a_holiday_within_a_long_visit_is_news():
    case = Instance([Machine("Oven", length=3)], [Job("A")], calendar=APRIL)
    issued = as_issued(case, solve(case).schedule)
    assert issued.to_dict()["A"]["Oven"] == {"slot": 1, "copy": 1, "time": "2027-04-05", "end": "2027-04-07"}
    result = solve(replace(case, calendar=replace(APRIL, holidays=["2027-04-06"]), issued=issued))
    assert News(result.timetable).jobs.tolist() == [True]


def test_working_days_agree_with_counting_them_one_by_one():
    for seed in range(40):
        draw = random.Random(seed)
        every = [date(2027, 12, 1) + timedelta(offset) for offset in range(90)]
        start, weekdays = draw.choice(every[:9]), draw.sample(WEEKDAYS, draw.randint(1, 7))
        holidays, extra = draw.sample(every, 12), draw.sample(every, 4)
        calendar = Calendar(start, weekdays=weekdays, holidays=holidays, workdays=extra)
        scale = Instance(1, calendar=calendar).scale
        working = [
            str(day)
            for day in every
            if day >= start
            and (day in extra or (WEEKDAYS[day.weekday()] in weekdays and day not in holidays))
        ]
        assert [scale.stored(slot) for slot in range(1, len(working) + 1)] == working
        for day in map(str, every):
            assert scale.last_slot_by(Time.stored(day)) == sum(each <= day for each in working)
            assert scale.first_slot_from(Time.stored(day)) == 1 + sum(each < day for each in working)


def test_a_calendar_leaves_the_textbook_problem_plain():
    case = Instance(2, [Job(name, "2027-04-11") for name in "ABCDEF"], calendar=APRIL)
    assert (case.features, bool(list(trace(case)))) == (frozenset(), True)
    (conflict,) = check(case).conflicts
    assert (
        conflict.message == "By Fri 9 Apr, A, B, C, D, E and F need 12 machine-days, and there are only 10."
    )


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Clock("17:00", 10, days=[TUESDAY, THURSDAY]), "each needs an end, and 2027-03-02 has none"),
        (lambda: replace(TWO_EVENINGS, days=[THURSDAY, TUESDAY]), "days must rise"),
        (lambda: replace(TWO_EVENINGS, days=["2027-02-30"]), "day 1: the date is .* no such date"),
        (lambda: replace(TWO_EVENINGS, days=[{"date": TUESDAY, "end": "16:00"}]), "2027-03-02: the day must"),
        (lambda: replace(TWO_EVENINGS, end="18:00+2"), "begins before 2027-03-02 has ended"),
        (lambda: Calendar("2027-04-05", weekdays=["Monday"]), "a weekday cannot be"),
        (lambda: Instance(1, clock=TWO_EVENINGS, calendar=APRIL), "only one of the two"),
        (lambda: Instance(1, clock=TWO_EVENINGS, now="17:10"), "now needs its date"),
        (lambda: Instance(1, [Job("A", pins={"M1": "17:10"})], clock=TWO_EVENINGS), "needs its date"),
        (lambda: Instance(1, [Job("A"), Job("B", TUESDAY)]), "job 2 .* has a date, and there are no days"),
        (lambda: Instance(1, [Job("A", "17:00")], calendar=APRIL), "a calendar has only dates"),
        (lambda: Instance(1, [Job("A", days=[TUESDAY])]), "there is no clock with days"),
        (lambda: Instance(1, [Job("A", 10**9)], calendar=APRIL), "at most 300,000 slots"),
        (
            lambda: Instance(
                1,
                [Job("A", days=[TUESDAY], group="g"), Job("B", days=[THURSDAY], group="g")],
                clock=TWO_EVENINGS,
            ),
            "no date in common",
        ),
        (
            lambda: Instance(
                2, [Job("A", pins={"M1": f"{TUESDAY} 17:00", "M2": f"{THURSDAY} 17:00"})], clock=TWO_EVENINGS
            ),
            "it comes on another day",
        ),
    ],
)
def test_bad_dates_are_refused_with_their_cause(build, cause):
    with pytest.raises(InputError, match=cause):
        build()


def test_times_before_the_start_get_a_warning_and_stay_as_they_are():
    clock = Clock("12:00", 10, end="16:00", breaks=["1:00-1:15", "13:00-13:15"])
    jobs = [Job("A", arrival="1:30", away=["2:00-2:30"]), Job("B", arrival="10:00", away=["11:00-12:10"])]
    case = Instance([Machine("ECG", closed=["16:00-17:00"])], jobs, clock=clock, now="3:00")
    assert remarks_on(case) == [
        "these times touch no slot of the plan, and change nothing: "
        "16:00-17:00 (ECG), 2:00-2:30 (A) and 1:00-1:15 (a break)",
        "these times lie more than two hours before the start: 3:00 (now) and 1:30 (A)",
    ]
    assert case.compiled.arrivals == {}


@pytest.mark.parametrize("closed", [[], [1_000]])
def test_a_holiday_in_a_full_issued_plan_moves_only_a_chain_of_samples(closed):
    # Each pair of samples fills two days, and could be done up to twenty days later.
    samples = [Job(f"S{row}", 2 * (row // 2) + 22) for row in range(400)]
    slots = [[row + 1, (row ^ 1) + 1] for row in range(400)]
    case = Instance([Machine(name, closed=closed) for name in "XY"], samples, calendar=APRIL)
    issued = as_issued(case, Schedule(case.jobs.names, case.machine_names, np.array(slots)))
    case = replace(case, calendar=replace(APRIL, holidays=["2027-04-05/2027-04-06"]), issued=issued)
    with patch(
        "opij1di_solver.engines.shared.day_search.DaySearch.lay_out"
    ):  # Which would go on until the time is up.
        result = solve(case, **ENOUGH)
    assert not verify(case, result.schedule)
    assert result.measures.changed_jobs <= 2 * (400 // 18 + 2)
