"""Lengths, order and rooms."""

import os
import random
from collections import Counter
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from opij1di_solver import (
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
    verify,
)
from opij1di_solver.analysis.changes import as_issued
from opij1di_solver.compiled.order import Link
from opij1di_solver.compiled.walks import Walk
from opij1di_solver.editing.dropping import visits_to_drop
from opij1di_solver.editing.fitting import fitted_in
from opij1di_solver.editing.moving import Mover
from opij1di_solver.engines.general.routing import OrderedRouter
from opij1di_solver.engines.general.shapes import Shape
from opij1di_solver.engines.shared import bits
from support import long_days

SEEDS = range(int(os.environ.get("OPIJ1DI_SEEDS", "40")))
ENOUGH = {"time_limit": 120}
REPAIRS = {
    "late-jobs": "weighted_late_jobs",
    "max-tardiness": "max_tardiness",
    "total-tardiness": "total_tardiness",
}
NO_PINS = tuple(rule for rule in long_days.RULES if rule != "pins")


def quick_plan(case):
    return solve(case, time_limit=0).schedule


def test_verdicts_conflicts_repairs_and_layouts_match_an_exact_oracle():
    seen = Counter()
    for seed in SEEDS:
        case = long_days.random_day(seed)
        minimize, measure = list(REPAIRS.items())[seed % 3]
        prefer, aim = [("least-waiting", "total_waiting"), ("earliest", "makespan")][seed % 2]
        least = long_days.least(case, measure)
        if least is None:
            with pytest.raises(InputError, match="leave no complete schedule"):
                solve(case, **ENOUGH)
            continue
        result = solve(case, minimize=minimize, prefer=prefer, **ENOUGH)
        assert long_days.keeps_the_rules(case, result.schedule), seed
        assert (result.optimal, result.measures.cost(minimize)) == (True, least), seed
        assert result.status == check(case, **ENOUGH).status == ("infeasible" if least else "feasible"), seed
        for conflict in result.conflicts:
            seen[conflict.kind] += 1
            assert not long_days.fits(case, conflict.jobs), seed
            assert conflict.kind == "rules" or conflict.needed > conflict.available
        if not least:
            seen["feasible"] += 1
            best = long_days.least(case, aim)
            assert (getattr(result.measures, aim), result.layout.optimal) == (best, True), seed
            assert (result.layout.bound or 0) == best, seed
        elif prefer == "earliest":
            undated = replace(case, jobs=[replace(job, deadline=None) for job in case.jobs])
            assert result.layout.bound <= long_days.least(undated, "makespan"), seed
    assert min(seen["feasible"], seen["too-short"], seen["overload"]) >= 2


def test_replanning_changes_as_little_as_an_exact_oracle():
    changed = 0
    for seed in SEEDS[: len(SEEDS) // 2]:
        draw, case = random.Random(seed), long_days.random_day(seed, NO_PINS, most_jobs=3)
        case = replace(case, jobs=[replace(job, deadline=30) for job in case.jobs])
        plan = as_issued(case, quick_plan(case))
        first = replace(case.machines[0], closed=[draw.randint(3, 8)])
        case = replace(
            case,
            machines=[first, *case.machines[1:]],
            jobs=[*case.jobs, Job("New", 22)],
            schedule=plan,
            issued=plan,
            now=draw.randint(1, 5),
        )
        result = solve(case, **ENOUGH)
        assert long_days.keeps_the_rules(case, result.schedule), seed
        if result.status == "feasible":
            changes = 100 * result.measures.changed_jobs + result.measures.changes
            assert changes == long_days.least(case, "changes"), seed
            changed += changes > 0
    assert changed > 4


@pytest.mark.parametrize("prefer", ["latest", "earliest", "least-waiting"])
def test_even_the_first_plan_of_a_larger_day_keeps_the_rules(prefer):
    for seed in SEEDS:
        case = long_days.random_day(seed, NO_PINS, most_jobs=14, most_machines=5)
        assert long_days.keeps_the_rules(case, solve(case, prefer=prefer, time_limit=0).schedule), seed


def test_verify_agrees_with_a_plain_reading_of_the_rules():
    kinds = set()
    for seed in range(300):
        draw, case = random.Random(seed), long_days.random_day(seed, NO_PINS)
        plan = quick_plan(case)
        slots = plan.slots.copy()
        copies = np.ones_like(slots) if plan.copies is None else plan.copies.clip(min=1)
        job, machine = draw.choice(np.argwhere(slots).tolist())
        slots[job, machine] = max(1, slots[job, machine] + draw.randint(-3, 3))
        copies[job, machine] = draw.randint(1, case.machines[machine].room_count)
        damaged = replace(plan, slots=slots, copies=copies)
        broken = {each.kind for each in verify(case, damaged)} - {"late"}
        assert (not broken) == long_days.keeps_the_rules(case, damaged), seed
        kinds |= broken
    assert kinds >= {"job-clash", "machine-clash", "group", "closed", "break", "position", "after", "away"}


def test_routes_agree_with_trying_everything():
    for seed in range(300):
        draw = random.Random(seed)
        lengths = [draw.randint(1, 3) for _ in range(draw.randint(1, 4))]
        links = [
            Link(0, later, draw.randint(0, 3)) for later in range(1, len(lengths)) if draw.random() < 0.4
        ]
        sets = [draw.sample(range(14), draw.randint(2, 6)) for _ in lengths]

        def is_route(steps, lengths=lengths, links=links):
            held = [
                step + each for step, length in zip(steps, lengths, strict=True) for each in range(length)
            ]
            in_order = all(steps[later] >= steps[0] + lengths[0] + gap for _, later, gap in links)
            return in_order and len(set(held)) == len(held)

        router = OrderedRouter(Shape(tuple(lengths), tuple(links), (0,) * len(lengths), Walk()))
        options = [bits.of(each) for each in sets]
        routes = [list(steps) for steps in product(*sets) if is_route(steps)]
        found = [
            router.any_route(options),
            router.latest(options),
            router.soonest(options),
            router.tightest(options, 0),
        ]
        assert all(route in routes if routes else route is None for route in found), seed
        if routes:
            assert router.end_of(found[2]) == min(map(router.end_of, routes)), seed
            assert router.end_of(found[3]) - min(found[3]) == min(
                router.end_of(each) - min(each) for each in routes
            )


def test_a_change_by_hand_that_is_allowed_keeps_the_rules_and_makes_nobody_later():
    allowed = Counter()
    for seed in range(25):
        case = long_days.random_day(seed, NO_PINS)
        result = solve(case, time_limit=0)
        mover = Mover(case, result.schedule)
        for (job, machine), target in product(np.argwhere(result.schedule.slots).tolist(), range(1, 16)):
            chain = mover.chain(job, machine, target)
            if chain.objection is None:
                moved = replace(result, schedule=mover.applied(chain))
                assert moved.schedule.slots[job, machine] == target
                assert not {each.kind for each in verify(case, moved.schedule)} - {"late"}, seed
                assert (moved.tardiness <= result.tardiness).all()
                allowed[min(len(chain.moves), 3)] += 1
    assert min(allowed[count] for count in (1, 2, 3)) > 20


def test_a_new_job_and_a_new_visit_are_fitted_in_without_moving_anyone():
    for seed in range(20):
        case = long_days.random_day(seed, NO_PINS)
        before = quick_plan(case)
        undated = [replace(job, deadline=None, visits=job.visits or case.machine_names) for job in case.jobs]
        undated[0] = replace(undated[0], visits=[*undated[0].visits, "New"])
        case = replace(
            case,
            machines=[*case.machines, Machine("New", length=2, position="last")],
            jobs=[*undated, Job("N")],
        )
        after = fitted_in(case, before.arranged(case.jobs.names, case.machine_names))
        assert after.slots[:-1, :-1].tolist() == before.slots.tolist()
        assert long_days.keeps_the_rules(case, after), seed


def test_the_fewest_long_visits_are_dropped():
    case = Instance([Machine("Scan", length=3), "Desk"], [Job(name, 7) for name in "ABCD"])
    dropped, proven, rest = visits_to_drop(case, 120)
    assert ([machine for _, machine in dropped], proven) == ([0, 0], True)
    assert {each.kind for each in verify(case, rest)} == {"missing"}


def test_a_first_or_last_station_is_never_dropped_and_the_order_holds_without_the_rest():
    desk = Machine("Desk", position="first", closed=[1])
    doctor = Machine("Doctor", position="last", closed=[3])
    machines = [desk, Machine("Scan", length=4), doctor]
    dropped, proven, rest = visits_to_drop(Instance(machines, [Job("A", 4)]), 120)
    assert (dropped, proven, rest.to_dict()) == ([(0, 1)], True, {"A": {"Desk": 3, "Doctor": 4}})
    assert visits_to_drop(Instance(machines, [Job("A", 3)]), 120) is None


CLINIC = [
    Machine("Blood", length="10 min"),
    Machine("Ultrasound", length="20 min"),
    Machine("Doctor", length="20 min", copies=2, position="last", after={"Blood": "45 min"}),
]


@pytest.mark.parametrize(
    ("jobs", "breaks", "sentence"),
    [
        (
            [Job("Patient 3", "09:10")],
            [],
            "Patient 3 is impossible alone: it needs 75 min, with the gap after Blood, and has 70 by 09:10.",
        ),
        (
            [Job(f"P{row}", "12:00", visits=["Ultrasound"]) for row in range(13)],
            [],
            "Ultrasound is needed for 260 min from 08:00 to 12:00, and is open for 240.",
        ),
        (
            [Job(f"P{row}", "09:15", visits=["Ultrasound"]) for row in range(3)],
            ["08:30-08:45"],
            "Ultrasound can take 2 jobs from 08:00 to 09:15, and 3 need it then: P0, P1 and P2.",
        ),
        (
            [Job("A", "08:40", visits=["Ultrasound"])],
            ["08:15-08:25"],
            "A is impossible alone: it is due by 08:40, and even with nobody else there, "
            "its rules only let it be done by 08:45.",
        ),
        (
            [Job(name, "08:30", visits=["Doctor"], group="Fox") for name in "AB"],
            [],
            "A and B are of one group, which needs 40 min from 08:00 to 08:30 and has only 30.",
        ),
    ],
)
def test_why_not_is_a_sentence_that_can_be_checked(jobs, breaks, sentence):
    (conflict,) = check(Instance(CLINIC, jobs, clock=Clock("08:00", 5, breaks=breaks))).conflicts
    assert conflict.message == sentence


def test_minutes_become_the_fewest_slots_that_cover_them():
    machines = [Machine("A", length="22 min"), Machine("B", length="23 min", after={"A": "14 min"})]
    with pytest.warns(InputWarning, match="23 min on B to 34 min") as caught:
        case = Instance(machines, [Job("P")], clock=Clock("08:00", 10, changeover_minutes=2))
    (row,) = solve(case).to_dict()["jobs"]
    assert (len(caught), row["lengths"], row["times"], row["ends"]) == (
        1,
        [2, 3],
        ["08:00", "08:36"],
        ["08:22", "09:10"],
    )
    assert replace(case, clock=Clock("08:00", 1)).compiled.lengths.tolist() == [[22, 23]]


def test_rules_at_their_defaults_leave_an_instance_plain():
    machines = [
        Machine("A", length="5 min", position="first", rooms=[Room("Only")]),
        Machine("B", position="first"),
    ]
    assert not Instance(machines, [Job("P", lengths={"B": 1})], clock=Clock("08:00", 5)).features


@pytest.mark.parametrize(
    ("machines", "job", "says"),
    [
        (
            [{"after": {"B": 0}}, {"after": {"C": 1}}, {"after": {"A": 0}}],
            {},
            'circle: "A" → "C" → "B" → "A"',
        ),
        ([{"position": "first", "after": {"B": 0}}, {}], {}, 'circle: "B" → "A" → "B"'),
        ([{"after": {"A": 0}}], {}, 'circle: "A" → "A"'),
        ([{"after": {"b": 0}}, {}], {}, 'did you mean "B"'),
        ([{"length": "10 min"}], {}, "there is no clock"),
        ([{"length": "10"}], {}, "without quotes"),
        ([{"length": 0}], {}, "from 1 to"),
        ([{"position": "middle"}], {}, "position cannot be"),
        ([{"rooms": ["R", "R"]}], {}, 'both named "R"'),
        ([{"rooms": ["R", "S"], "copies": 3}], {}, "only one of the two"),
        ([{}], {"lengths": {"Z": 2}}, 'no machine "Z"'),
        ([{"copies": 2}], {"pins": {"A": {"copy": 3}}}, "which has 2"),
        ([{"length": 2}, {}], {"pins": {"A": 1, "B": 2}}, "elsewhere"),
        ([{}, {"after": {"A": 2}}], {"pins": {"A": 1, "B": 3}}, "at least 2 slots after A"),
        (
            [{"rooms": [Room("R", closed=[2]), "S"], "length": 2}],
            {"pins": {"A": {"slot": 1, "copy": 1}}},
            "room is closed",
        ),
        (
            [{"length": 3}, {"position": "last"}],
            {"pins": {"B": 3}},
            "the pins of P leave no complete schedule",
        ),
        ([{"length": 60_000}, {}, {}], {"deadline": 70_000}, "limited to 50,000 slots"),
    ],
)
def test_bad_rules_are_input_errors(machines, job, says):
    with pytest.raises(InputError, match=says):
        solve(
            Instance(
                [Machine(name, **each) for name, each in zip("ABC", machines, strict=False)],
                [Job("P", **job)],
            )
        )


def test_pins_that_only_one_arrangement_keeps_are_kept():
    machines = [Machine("Scan", length=2), Machine("Doctor", position="last")]
    case = Instance(machines, [Job("Later", pins={"Doctor": 5}), Job("Sooner", pins={"Doctor": 3})])
    assert solve(case, time_limit=0).schedule.slots.tolist() == [[3, 5], [1, 3]]


def test_an_order_yields_to_what_has_happened():
    machines = [Machine("Blood", length=2), Machine("Doctor", length=2, position="last")]
    case = Instance(machines, [Job("P")], schedule=Schedule.from_dict({"P": {"Doctor": 1}}), now=2)
    result = solve(case)
    assert (result.schedule.slots.tolist(), verify(case, result.schedule)) == ([[3, 1]], [])


def test_closing_a_room_in_the_middle_of_the_day_moves_only_those_who_were_to_use_it():
    case = Instance([Machine("Doctor", length=2, rooms=["1", "2"])], [Job(str(row)) for row in range(6)])
    plan = as_issued(case, solve(case, prefer="earliest").schedule)
    closed = Machine("Doctor", length=2, rooms=[Room("1"), Room("2", closed=range(3, 30))])
    result = solve(replace(case, machines=[closed], schedule=plan, issued=plan, now=3))
    assert (result.measures.changed_jobs, result.measures.makespan, result.layout.optimal) == (2, 10, True)


def test_late_jobs_end_early_even_if_they_then_wait():
    machines = [Machine("A", length=2), Machine("B", length=2, closed=[3, 4, 5], position="last")]
    result = solve(Instance(machines, [Job("Late", 1), Job("Needs A", 5, arrival=4, visits=["A"])]), **ENOUGH)
    assert result.schedule.slots[0].tolist() == [2, 6]


def test_far_off_rules_cost_nothing():
    case = Instance([Machine("A", length=3), "B"], [Job("P", 10**9, arrival=10**9 - 3), Job("Q", 4)])
    assert solve(case).finishes.tolist() == [10**9, 4]


@pytest.mark.parametrize("length", [1, 2], ids=["unit", "general"])
def test_whoever_misses_a_talk_is_told_which(length):
    machines = [Machine("Talk", length=length, closed=range(3, 20)), Machine("Interview")]
    (conflict,) = check(Instance(machines, [Job("Ada", 10, arrival=4)])).conflicts
    assert conflict.message.endswith("No time before then is possible at Talk.")
