"""Programs written against a release keep working. Each release has left a record, which is never edited."""

import json
from pathlib import Path

import pytest

from released import surface

RECORDS = {
    path.stem: json.loads(path.read_text(encoding="utf-8")) for path in Path(__file__).parent.glob("*.json")
}


def recorded(part):
    return [
        pytest.param(name, then, id=f"{version} {name}")
        for version, record in sorted(RECORDS.items())
        for name, then in record[part].items()
    ]


def positional(parameters):
    return [each["name"] for each in parameters if not each["keyword_only"]]


@pytest.mark.parametrize(("name", "then"), recorded("api"))
def test_a_public_name_takes_and_has_what_it_did(name, then):
    now = surface.api()[name]
    assert set(then.get("bases", ())) <= set(now.get("bases", ()))
    assert set(then.get("members", ())) <= set(now.get("members", ()))
    old, new = then.get("parameters", []), now.get("parameters", [])
    assert positional(new) == positional(old)
    assert [each for each in old if each not in new] == []
    assert [each for each in new if each not in old and each["default"] is None] == []


@pytest.mark.parametrize(("command", "then"), recorded("commands"))
def test_a_command_takes_the_flags_that_it_did(command, then):
    now = surface.flags(command)
    for flag, old in then.items():
        new = now[flag]
        assert (new["values"], new["repeats"]) == (old["values"], old["repeats"]), flag
        assert new["choices"] is None or set(old["choices"]) <= set(new["choices"]), flag
    required = {flag for flag, each in now.items() if each["required"]}
    assert required <= {flag for flag, each in then.items() if each["required"]}


@pytest.mark.parametrize(("name", "then"), recorded("examples"))
def test_an_example_gets_its_verdict_its_measures_and_its_saved_file(name, then):
    now = surface.answer(then["text"])
    old, new = then["result"], now["result"]
    assert (now["exit_status"], now["saved"]) == (then["exit_status"], then["saved"])
    for field in ("status", "optimal", "machines", "conflicts"):
        assert new[field] == old[field]
    for old_job, new_job in zip(old["jobs"], new["jobs"], strict=True):
        assert old_job.keys() <= new_job.keys()
        assert [new_job[field] for field in ("name", "arrival", "deadline")] == [
            old_job[field] for field in ("name", "arrival", "deadline")
        ]
    # A real day is laid out for least waiting, and equally good plans may end in different slots.
    free = {"makespan"} if "times" in old["jobs"][0] else set()
    assert {key: new["measures"][key] for key in old["measures"].keys() - free} == {
        key: old["measures"][key] for key in old["measures"].keys() - free
    }
