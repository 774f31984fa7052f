import os
import random
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from itertools import product

import pytest

from opij1di_solver import (
    Clock,
    InputError,
    Instance,
    Job,
    Machine,
    Schedule,
    check,
    generate,
    solve,
    trace,
    verify,
)
from opij1di_solver.analysis.changes import as_issued
from opij1di_solver.editing.dropping import made_wishes, visits_to_drop
from opij1di_solver.engines.unit.matching import closest_together, match
from support import days
from support.instances import instance

SEEDS = range(int(os.environ.get("OPIJ1DI_SEEDS", "50")))
ENOUGH = {"time_limit": 120}


def test_verdicts_conflicts_and_repairs_match_an_exact_oracle():
    kinds = Counter()
    for seed in SEEDS:
        case = days.random_day(seed)
        verdict = check(case, **ENOUGH)
        assert (verdict.status == "feasible") == days.fits(case) != bool(verdict.conflicts), seed
        for conflict in verdict.conflicts:
            kinds[conflict.kind] += 1
            assert not days.fits(case, conflict.jobs), seed
            assert conflict.kind == "rules" or conflict.needed > conflict.available
        if verdict.conflicts:
            minimize, measure = [
                ("late-jobs", "weighted_late_jobs"),
                ("max-tardiness", "max_tardiness"),
                ("total-tardiness", "total_tardiness"),
            ][seed % 3]
            result = solve(
                case,
                minimize=minimize,
                prefer=["least-waiting", "earliest", "latest", None][seed % 4],
                **ENOUGH,
            )
            assert (result.optimal, result.measures.cost(minimize)) == (True, days.least(case, measure)), seed
            assert days.keeps_the_rules(case, result.schedule)
    assert min(kinds["too-short"], kinds["overload"]) > 3


@pytest.mark.parametrize("seed", range(len(SEEDS) // 4))
def test_larger_days_match_an_exact_oracle(seed):
    case = days.larger_day(seed, ("arrival", "away", "visits", "closed", "copies", "pins"))
    if days.fits(case):
        prefer, measure = [("earliest", "makespan"), ("least-waiting", "total_waiting")][seed % 2]
        result = solve(case, prefer=prefer, **ENOUGH)
    else:
        minimize, measure = [("late-jobs", "weighted_late_jobs"), ("max-tardiness", "max_tardiness")][
            seed % 2
        ]
        proven = []
        result = solve(
            case,
            minimize=minimize,
            on_progress=lambda found: proven.append(found.optimal),
            stop=lambda: any(proven),
            **ENOUGH,
        )
    assert (result.optimal, getattr(result.measures, measure)) == (True, days.least(case, measure))
    assert days.keeps_the_rules(case, result.schedule)


@pytest.mark.parametrize(
    "rules", [("arrival", "away"), ("arrival", "away", "visits", "closed", "copies", "group", "pins")]
)
def test_layouts_match_an_exact_oracle(rules):
    for seed in SEEDS:
        case = days.random_day(seed, rules)
        if case.features and days.fits(case):
            found = {
                layout: solve(case, prefer=layout, **ENOUGH)
                for layout in ("earliest", "least-waiting", "latest")
            }
            assert all(
                days.keeps_the_rules(case, each.schedule) and not verify(case, each.schedule)
                for each in found.values()
            )
            assert found["earliest"].measures.makespan == days.least(case, "makespan"), seed
            assert found["least-waiting"].measures.total_waiting == days.least(case, "total_waiting"), seed
            signs = [1 if job.deadline is None else -days.DATED_FIRST for job in case.jobs]
            assert found["latest"].schedule.slots.sum(axis=1) @ signs == days.least(case, "sum_of_slots"), (
                seed
            )


def test_replanning_changes_as_little_as_an_exact_oracle():
    changed = 0
    for seed in SEEDS:
        draw, case = random.Random(seed), days.random_day(seed, ("arrival", "visits", "group"))
        case = replace(
            case, jobs=[replace(job, deadline=job.deadline and job.deadline + 2) for job in case.jobs]
        )
        plan = solve(case, prefer="earliest", **ENOUGH).schedule
        machines = [replace(case.machines[0], closed=[draw.randint(2, 4)]), *case.machines[1:]]
        case = replace(
            case,
            machines=machines,
            jobs=[*case.jobs, Job("New", 7)],
            schedule=plan,
            issued=plan,
            now=draw.randint(1, 3),
        )
        result = solve(case, **ENOUGH)
        assert days.keeps_the_rules(case, result.schedule)
        if result.status == "feasible":
            assert 100 * result.measures.changed_jobs + result.measures.changes == days.least(
                case, "changes"
            ), seed
            changed += result.measures.changes > 0
    assert changed > 10


def test_verify_agrees_with_a_plain_reading_of_the_rules():
    for seed in range(200):
        draw, case = random.Random(seed), days.random_day(seed)
        slots = solve(case, time_limit=0).schedule.slots.copy()
        slots[draw.randrange(len(slots)), draw.randrange(slots.shape[1])] = draw.randint(0, 7)
        damaged = Schedule(case.jobs.names, case.machine_names, slots)
        assert all(each.kind == "late" for each in verify(case, damaged)) == days.keeps_the_rules(
            case, damaged
        )


def test_an_overbooked_machine_is_a_counting_argument():
    jobs = [Job(f"P{row}", "10:30", visits=["X-ray"]) for row in range(8)]
    case = Instance(["ECG", Machine("X-ray", closed=["09:00-09:30"])], jobs, clock=Clock("09:00", 10))
    (conflict,) = check(case).conflicts
    assert (conflict.machine, conflict.needed, conflict.available) == ("X-ray", 8, 6)
    assert conflict.message.startswith("X-ray can take 6 jobs from 09:30 to 10:30, and 8 need it then")


CLASHING = Instance(
    ["W", "X", "Y", "Z"],
    [
        Job("A", 1, visits=["X"]),
        Job("B", 2, visits=["X", "Y"]),
        Job("C", 2, visits=["Y", "Z"]),
        Job("D", 1, visits=["Z"]),
        Job("E", 9),
    ],
)


def test_with_no_counting_argument_a_smallest_clash_is_named():
    case = CLASHING
    (conflict,) = check(case, **ENOUGH).conflicts
    assert (conflict.kind, conflict.jobs) == ("rules", ("A", "B", "C", "D"))
    assert set(conflict.to_dict()) == {"kind", "jobs", "message"}
    assert check(case, time_limit=0).status == "unknown"
    cut_short = solve(case, time_limit=0)
    assert (cut_short.status, cut_short.optimal, days.keeps_the_rules(case, cut_short.schedule)) == (
        "unknown",
        False,
        True,
    )


def test_a_search_hands_over_valid_plans_from_the_start_and_can_be_stopped():
    case, seen = CLASHING, []
    result = solve(case, on_progress=seen.append, stop=lambda: bool(seen))
    assert all(days.keeps_the_rules(case, each.schedule) and not each.optimal for each in (seen[0], result))


def test_far_off_rules_cost_nothing():
    case = Instance(2, [Job("A", 10**9, arrival=10**9 - 1), Job("B", 10**9, away=[10**9]), Job("C", 3)])
    assert solve(case, prefer="latest").schedule.slots.max(axis=1).tolist() == [10**9, 10**9 - 1, 3]


def test_arrivals_and_absences_need_no_cp_sat():
    code = """if True:
        import sys
        from opij1di_solver import *
        jobs = [Job(str(row), 4 + row, arrival=1 + row // 2, away=[row + 1]) for row in range(30)]
        tight = Instance(3, [Job(str(row), 5, arrival=2) for row in range(5)])
        result = solve(Instance(3, jobs), prefer="earliest")
        print(result.status, check(tight).status, "ortools" in sys.modules)
    """
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
        == "feasible infeasible False\n"
    )


def test_rules_that_ask_for_nothing_leave_an_instance_plain():
    case = Instance(
        [Machine("X", copies=1, closed=[])], [Job("A", 3, arrival=1, visits=["X"], away=[], pins={})], now=1
    )
    assert (case.features, solve(case).schedule.slots.tolist()) == (set(), [[3]])
    with pytest.raises(InputError, match='"arrival"'):
        trace(Instance(1, [Job("A", 3, arrival=2)]))


@pytest.mark.parametrize(
    ("jobs", "options", "says"),
    [
        ([Job("A", pins={"X": 1, "Y": 1})], {}, "when it is elsewhere"),
        ([Job("A", pins={"X": 1}), Job("B", pins={"X": 1})], {}, "already taken"),
        ([Job("A", group="g", pins={"X": 1}), Job("B", group="g", pins={"Y": 1})], {}, "of its group"),
        ([Job("A", arrival=2, pins={"X": 1})], {}, "before it has arrived"),
        ([Job("A", pins={"Y": 5})], {}, "closed"),
        ([Job("A", pins={"X": 1})], {"now": 2}, "past"),
        ([Job("A", visits=["X"], pins={"Y": 1})], {}, "not among its visits"),
        ([Job("A", visits=["x"])], {}, 'did you mean "X"'),
        ([Job("A", arrival="09:00")], {}, "no clock"),
        ([Job("A", pins={"X": "09:05"})], {"clock": Clock("09:00", 10)}, "no slot begins then"),
        ([Job("A", away=["09:00-09:00+9999999"])], {"clock": Clock("09:00", 10)}, "limit"),
    ],
)
def test_contradictory_rules_are_input_errors(jobs, options, says):
    with pytest.raises(InputError, match=says):
        Instance(["X", Machine("Y", closed=[5])], jobs, **options)


def test_changes_are_counted_in_times_once_times_were_issued():
    case = instance(1, [None, None], clock=Clock("09:00", 10))
    case = replace(case, issued=as_issued(case, solve(case).schedule), clock=Clock("08:50", 10))
    result = solve(case)
    assert ([job["times"] for job in result.to_dict()["jobs"]], result.measures.changes) == (
        [["09:00"], ["09:10"]],
        0,
    )
    assert solve(replace(case, clock=Clock("09:05", 10))).measures.changed_jobs == 2


def test_a_told_room_is_kept():
    issued = Schedule.from_dict({"B": {"X": {"slot": 1, "copy": 1}}, "C": {"X": {"slot": 1, "copy": 3}}})
    result = solve(Instance([Machine("X", copies=3)], [Job(name, 1) for name in "ABC"], issued=issued))
    assert ([job["copies"] for job in result.to_dict()["jobs"]], result.measures.changes) == (
        [[2], [1], [3]],
        0,
    )


def test_the_fewest_visits_are_dropped():
    tried = 0
    for seed in range(40):
        case = days.random_day(seed, most_jobs=4)
        if fewest := days.fewest_to_drop(case):
            dropped, proven, rest = visits_to_drop(case, 120)
            assert verify(made_wishes(case, dropped), rest) == []
            assert (len(dropped), proven) == (fewest, True)
            tried += 1
    assert tried > 5


def test_an_overbooked_teacher_costs_a_few_families_one_meeting_each():
    jobs = [Job("Only maths", 3, visits=["Maths"]), *(Job(f"F{row}", 3) for row in range(4))]
    dropped, *_ = visits_to_drop(Instance(["Maths", "Art"], jobs), 120)
    assert sorted(Counter(job for job, _ in dropped).values()) == [1, 1, 1]
    assert 0 not in dict(dropped)


def test_matching_agrees_with_trying_everything():
    for seed in range(300):
        draw = random.Random(seed)
        sets = [draw.sample(range(9), draw.randint(1, 3)) for _ in range(draw.randint(1, 5))]
        spans = [max(each) - min(each) for each in product(*sets) if len(set(each)) == len(each)]
        options = [sum(1 << step for step in each) for each in sets]
        assert (match(options) is not None) == bool(spans)
        if steps := closest_together(options):
            assert (max(steps) - min(steps), len(set(steps))) == (min(spans), len(sets))
            assert all(step in each for step, each in zip(steps, sets, strict=True))


@pytest.mark.parametrize("rule", [{"copies": 2}, {"closed": [5_000]}])
def test_a_rule_that_does_not_bind_leaves_a_tight_instance_feasible(rule):
    case = generate(300, 10, seed=1)
    case = replace(case, machines=[Machine("M1", **rule), *case.machines[1:]])
    assert check(case, **ENOUGH).status == "feasible"


def test_an_issued_plain_plan_too_spread_out_to_search_still_takes_a_new_job():
    case = instance(3, list(range(1_000, 161_000, 1_000)))
    plan = solve(case).schedule
    result = solve(replace(case, jobs=[*case.jobs, Job("New", 500)], schedule=plan, issued=plan))
    assert (result.status, result.measures.changes) == ("feasible", 0)


def test_what_has_happened_is_never_dropped():
    case = Instance(1, [Job("A", 0)], schedule=Schedule.from_dict({"A": {"M1": 1}}), now=3)
    assert visits_to_drop(case, 120) is None
