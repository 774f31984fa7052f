import json
from dataclasses import replace

import pytest

from opij1di_solver import InputError, Instance, Job, load, save, solve

WORDS = {"job": {"one": "patient", "many": "patients"}}
JOBS = [
    Job("A", 3, id="007", email=["a@example.org", "b@example.org"], info={"Email": "a note", "id": "7"}),
    Job("B", 3),
]


@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
def test_words_ids_and_addresses_open_again(tmp_path, suffix):
    instance = Instance(2, JOBS, words=WORDS)
    save(tmp_path / f"plan{suffix}", instance)
    assert load(tmp_path / f"plan{suffix}") == instance


@pytest.mark.parametrize(
    ("instance", "version"),
    [
        (Instance(2, [Job("A", 3, id="", email=[])], words={}), 1),
        (Instance(2, words=WORDS), 2),
        (Instance(2, [Job("A", id="x")]), 2),
        (Instance(2, [Job("A", email=["a@example.org"])]), 2),
    ],
)
def test_each_makes_the_file_version_2_only_when_used(tmp_path, instance, version):
    save(tmp_path / "plan.json", instance)
    assert json.loads((tmp_path / "plan.json").read_text())["version"] == version


def test_they_are_no_rules():
    instance = Instance(2, JOBS, words=WORDS)
    bare = Instance(2, [Job("A", 3), Job("B", 3)])
    assert not instance.features
    assert solve(instance).schedule == solve(bare).schedule


def test_headings_use_the_words_that_were_given():
    words = replace(Instance(1, words=WORDS), title="kept through an edit").words
    assert (words.job_heading, words.jobs_heading, words.machines_heading) == (
        "Patient",
        "Patients",
        "Machines",
    )


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"words": {"job": {"one": "patient"}}}, 'words: job: the field "many" is missing'),
        ({"words": {"jobs": {}}}, 'words: unknown field "jobs"; did you mean "job"'),
        ({"jobs": [{"email": "a@example.org"}]}, "job 1 .*email must be a list"),
        ({"jobs": [{"email": ["a@example.org\nBcc: b@example.org"]}]}, "(?s)job 1 .*is not an address"),
        ({"jobs": [{"id": "x"}, {}, {"id": "x"}]}, 'jobs 1 and 3 both have the id "x"'),
    ],
)
def test_a_fault_names_its_place(tmp_path, fields, message):
    (tmp_path / "plan.json").write_text(json.dumps({"machines": 1, **fields}))
    with pytest.raises(InputError, match=message):
        load(tmp_path / "plan.json")
