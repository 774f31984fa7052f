import dataclasses
import pickle
import random

import numpy as np
import pytest

from opij1di_solver import Clock, InputError, Instance, Job, Machine, Schedule, check, generate, solve
from opij1di_solver.analysis.axis import SlotAxis
from opij1di_solver.time.times_of_day import format_time, parse_time
from opij1di_solver.values import made_unique
from support.instances import instance
from support.oracles import counting_fits


@pytest.mark.parametrize(
    ("build", "says"),
    [
        (lambda: Job(" "), "must not be empty"),
        (lambda: Job(7), "must be text"),
        (lambda: Job("A", -1), 'job "A": the deadline must be from 0'),
        (lambda: Job("A", 10**9 + 1), "1,000,000,000"),
        (lambda: Job("A", True), "whole number"),
        (lambda: Job("A", 2.5), "not 2.5"),
        (lambda: Job("A", "soon"), '"soon"'),
        (lambda: Job("A", weight=0), "weight"),
        (lambda: Job("A", info={"room": 1}), "room"),
        (lambda: Instance(0), "number of machines"),
        (lambda: Instance(1001), "1,000"),
        (lambda: Instance("abc"), "number of machines"),
        (lambda: Instance(["X", "X"]), 'machines 1 and 2 are both named "X"'),
        (lambda: Instance(1, [Job("A"), Job("A")]), 'jobs 1 and 2 are both named "A"'),
        (lambda: Instance(1, [3]), "must be a Job"),
        (lambda: Instance(1, [Job("A", "09:00")]), "no clock"),
        (lambda: Schedule(["A"], ["M1"], [[1, 2]]), "1 rows of 1"),
        (lambda: Schedule.from_dict({"A": {"M1": 0}}), 'job "A" on "M1"'),
        (lambda: Clock("23:00", 10, end="01:00"), "01:00+1"),
        (lambda: Clock("09:00", 0), "slot length"),
        (lambda: Clock("09:00", 10, breaks=["10:00"]), "two times"),
        (lambda: solve(instance(1000, [None] * 10_001)), "10,000,000"),
    ],
)
def test_the_model_refuses_what_is_wrong_and_says_what(build, says):
    with pytest.raises(InputError) as refusal:
        build()
    assert says in str(refusal.value)


def test_instances_are_immutable_values():
    def build():
        return Instance(["X", Machine("Y", info={"a": "b"})], [Job("A", 4.0, info={"k": "v"}), Job("B")])

    case = build()
    assert case == build() == pickle.loads(pickle.dumps(case))
    assert hash(case) == hash(build())
    assert case.jobs == [Job("A", 4, info={"k": "v"}), Job("B")]
    assert case.jobs[1:] == [Job("B")]
    with pytest.raises(dataclasses.FrozenInstanceError):
        case.title = "changed"
    with pytest.raises(ValueError, match="read-only"):
        case.deadlines[0] = 1


def test_a_repeated_name_never_takes_another_jobs_name():
    assert made_unique(["A", "A", "A (2)", "A"]) == ["A", "A (3)", "A (2)", "A (4)"]


def test_what_a_seed_generates_never_changes():
    assert generate(8, 3, seed=1).deadlines.tolist() == [3, 4, 10, 7, 10, 3, 10, 5]
    assert generate(8, 3, seed=1, infeasible=True).deadlines.tolist() == [3, 4, 10, 7, 10, 3, 10, 4]
    assert generate(3, 4, seed=2).deadlines.tolist() == [4, 8, 6]


def test_generated_instances_are_one_slot_from_the_other_answer():
    for seed in range(150):
        n, m = 1 + seed % 17, 1 + seed % 6
        yes, no = (generate(n, m, seed=seed, infeasible=each).deadlines for each in (False, True))
        assert counting_fits(yes.tolist(), m)
        assert not counting_fits(no.tolist(), m)
        assert np.abs(yes - no).sum() == 1
    assert check(generate(0, 3)).status == "feasible"


@pytest.mark.parametrize(
    ("text", "time"),
    [
        ("9:45", "09:45"), ("09:45:00", "09:45"), ("1:05 PM", "13:05"), ("10:00 a.m.", "10:00"),
        ("11h30", "11:30"),
        ("11h", "11:00"), ("12 AM", "00:00"), ("12:30pm", "12:30"), ("9.45", "09:45"), ("24:00", "00:00+1"),
        ("01:00+1", "01:00+1"), ("09:44:59.991", "09:45"), ("9", None), ("25:00", None), ("9:60", None),
        ("13:00 PM", None), ("9:5", None),
    ],
)  # fmt: skip
def test_times_of_day(text, time):
    seconds = parse_time(text)
    assert (None if seconds is None else format_time(seconds)) == time


def test_the_clock_agrees_with_walking_through_the_day():
    for seed in range(200):
        draw = random.Random(seed)
        length, gap, start = draw.randint(1, 40), draw.randint(0, 9), draw.randint(0, 1400)
        begins = [start + draw.randint(-30, 300) for _ in range(draw.randint(0, 4))]
        breaks = [(max(0, each), max(0, each) + draw.randint(1, 60)) for each in begins]
        starts, time = [], start
        while time < start + 900:
            if overlapped := [end for begin, end in breaks if time < end and begin < time + length]:
                time = max(overlapped)
            else:
                starts.append(time)
                time += length + gap
        spans = [f"{format_time(60 * begin)}-{format_time(60 * end)}" for begin, end in breaks]
        clock = Clock(format_time(60 * start), length, changeover_minutes=gap, breaks=spans)
        assert [clock.begins(slot + 1) for slot in range(len(starts))] == [60 * each for each in starts]
        for due in range(max(0, start - 20), start + 500, 7):
            assert clock.last_slot_by(format_time(60 * due)) == sum(each + length <= due for each in starts)


def test_the_end_of_the_day_caps_every_deadline():
    case = instance(2, ["15:00", None, "18:00", 9, 2], clock=Clock("16:00", 20, end="17:00"))
    assert case.deadlines.tolist() == [0, 3, 3, 3, 2]
    assert check(case).conflicts[-1].message.startswith("B, C, D and E need the machines for 100 min")


def test_long_empty_runs_are_folded():
    axis = SlotAxis.around(np.array([1, 2, 5, 10**9]), margin=1)
    assert [axis.slot(column) for column in range(len(axis))] == [
        1,
        2,
        3,
        4,
        5,
        6,
        None,
        10**9 - 1,
        10**9,
        10**9 + 1,
    ]
    assert axis.span(6) == (7, 10**9 - 2)
    assert axis.columns(np.array([1, 500, 10**9])).tolist() == [0, 6, 8]
    assert list(map(SlotAxis.around(np.array([50])).span, range(2))) == [(1, 49), (50, 50)]
