import random

import pytest

from opij1di_solver import Clock, Schedule, solve, verify
from support.instances import instance, random_case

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
