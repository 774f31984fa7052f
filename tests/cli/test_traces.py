"""`trace --algorithm`, and names that could be read as numbers."""

import json

import pytest

from opij1di_gui.cli import main
from opij1di_resources import example_path
from opij1di_solver import InputError, Instance, Job, Schedule, check, load, save, trace, verify
from opij1di_solver.analysis import sentences
from opij1di_solver.model.records.words import Word, Words
from support.instances import instance


@pytest.fixture
def traced(capsys):
    def ran(path, *options):
        status = main(["trace", str(path), *options])
        return status, *capsys.readouterr()

    return ran


def test_the_left_shift_is_the_default(traced):
    path = example_path("overload")
    assert traced(path) == traced(path, "--algorithm", "left-shift")


def test_the_fewest_late_jobs_as_text(traced, tmp_path):
    save(path := tmp_path / "four.json", instance(2, [2, 2, 3, 3, None]))
    assert traced(path, "--algorithm", "late-jobs") == (
        1,
        "try k = 2: the jobs with the latest deadlines all fit\n"
        "try k = 3: the jobs with the latest deadlines all fit\n"
        "try k = 4: C does not fit\n"
        "on time: 4 of 5 jobs\n"
        "  A is late: it is due by slot 2, and done by slot 5\n"
        "Not every deadline can be met.\n",
        "",
    )


def test_the_trace_of_two_machines_is_a_valid_schedule(traced):
    path = example_path("two-machines")
    status, text, _ = traced(path, "--algorithm", "two-machines", "--json")
    steps = [json.loads(line) for line in text.splitlines()]
    slots = {}
    for step in steps:
        if step["step"] == "put":
            slots.setdefault(step["job"], {})[step["machine"]] = step["first_slot"]
    assert not verify(load(path), Schedule.from_dict(slots))
    assert (status, steps[-1]) == (0, {"step": "makespan", "makespan": 20})
    assert traced(path, "--algorithm", "two-machines")[1].startswith("Cmax = max(20, 17, 9) = 20\nr is C,")


@pytest.mark.parametrize(
    ("algorithm", "task", "reason"),
    [
        ("two-machines", instance(3, [3]), "not for 3 machines"),
        ("two-machines", Instance(2, [Job("A", arrival=2)]), '"arrival"'),
        ("late-jobs", Instance(2, [Job("A", lengths={"M1": 2})]), '"length"'),
        ("late-job", instance(3, [3]), 'did you mean "late-jobs"'),
    ],
)
def test_an_algorithm_that_does_not_apply_is_refused_at_once(algorithm, task, reason):
    with pytest.raises(InputError, match=reason):
        trace(task, algorithm=algorithm)


def test_names_that_could_be_read_as_numbers_or_lists_are_quoted():
    task = Instance(["1"], [Job("1", 1), Job("2", 1), Job("Lee, Ann", 1), Job("Room 4", 1)])
    assert "“1”, “2”, “Lee, Ann” and Room 4 need" in check(task).conflicts[0].message
    assert verify(task, Schedule.from_dict({}))[0].message == "“1” has no slot on “1”."


def test_a_plans_own_words_give_its_size_with_no_inflection():
    task = instance(2, [3, 3, 3], words=Words(job=Word("pupil", "pupils")))
    assert sentences.size(task) == "Pupils: 3, Machines: 2"
