import json
import re

import pytest

from opij1di_solver import Clock, InputError, InputWarning
from opij1di_solver.compiled.features import Feature
from support.instances import pairs


def plan(job=None, **fields):
    return json.dumps({"machines": 2, "jobs": [{"name": "A", "deadline": 3, **(job or {})}], **fields})


@pytest.mark.parametrize(
    "content",
    [
        plan().encode("utf-8-sig"),
        plan().encode("utf-16"),
        f"```json\n{plan()}\n```",
        plan({"deadline": 3.0}, machines=2.0, version=1.0),
        plan({"weight": None, "info": None, "pins": None}, title=None, clock=None, version=None),
        plan({"arrival": 1, "away": [], "pins": {}}, now=1),
        plan(machines=["M1", {"copies": 1, "closed": []}]),
    ],
    ids=["bom", "utf-16", "fenced", "floats", "nulls", "default rules", "default machines"],
)
def test_spellings_of_one_instance(read, content):
    loaded = read(content, "plan.json")
    assert (loaded.machine_names, pairs(loaded)) == (("M1", "M2"), [("A", 3)])
    assert loaded == read(plan(), "plan.json")


def test_names_are_made_up_and_repeats_renamed(read):
    with pytest.warns(InputWarning, match="repeats were renamed"):
        loaded = read(plan(jobs=[{"name": "A"}, {}, {"name": "A"}]), "plan.json")
    assert pairs(loaded) == [("A", None), ("J2", None), ("A (2)", None)]


def test_a_saved_schedule_may_be_partial_or_out_of_date(read):
    loaded = read(plan({"schedule": {"M1": {"slot": 2, "copy": 1}, "M2": None, "Gone": 1}}), "plan.json")
    assert loaded.schedule.to_dict() == {"A": {"M1": {"slot": 2, "copy": 1}, "Gone": 1}}


def test_the_file_s_own_clock_wins(read):
    with pytest.warns(InputWarning, match="the file has its own clock"):
        loaded = read(plan(clock={"start": "08:00", "slot_minutes": 5}), "plan.json", clock=Clock("09:00", 9))
    assert loaded.clock == Clock("08:00", 5)


REFUSED = {
    'unknown field "dedline"; did you mean "deadline"': plan({"dedline": 4}),
    'unknown field "titel"': plan(titel="x"),
    'clock: unknown field "stop"': plan(clock={"stop": "10:00"}),
    'clock: the field "slot_minutes" is missing': plan(clock={"start": "10:00"}),
    'the key "deadline" is repeated': '{"machines": 2, "jobs": [{"deadline": 3, "deadline": 4}]}',
    "version 4, which is newer": plan(version=4, novelty=True),
    "machines must be from 1 to 1,000": plan(machines=10**12),
    'the field "machines" is missing': plan(machines=None),
    "nested too deeply": '{"jobs": ' + "[" * 100_000 + "]" * 100_000 + "}",
    "thousands of digits": '{"machines": ' + "9" * 5_000 + "}",
    "line 2, column 1: this is not JSON": '{"machines":\n}',
    "the file must be an object": "[]",
    '"jobs" must be a list': plan(jobs={}),
    'job 1 ("A"): the deadline must be a whole number, not 3.5': plan({"deadline": 3.5}),
    "the deadline must be a whole number without quotes": plan({"deadline": "3"}),
    "the weight must be a whole number": plan({"weight": True}),
    "there is no clock": plan({"deadline": "10:00"}),
    "half of a Unicode character": plan({"name": "\ud800"}),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals(read, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read(REFUSED[cause], "plan.json")


RULES = {
    "arrival": plan({"arrival": 2}),
    "visits": plan({"visits": ["M1"]}),
    "away": plan({"away": [2]}),
    "group": '{"machines": 2, "jobs": [{"group": "Smith"}, {"group": "Smith"}]}',
    "pins": plan({"pins": {"M1": 1}}),
    "copies": plan(machines=[{"copies": 2}]),
    "closed": plan(machines=[{"closed": [1]}]),
    "now": plan(now=2),
}


@pytest.mark.parametrize("field", RULES)
def test_each_real_day_rule_is_read(read, field):
    assert read(RULES[field], "plan.json").features == {Feature(field)}
