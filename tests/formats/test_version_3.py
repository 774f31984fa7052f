"""The fields of format 3: bad values, limits, and the version that a file says."""

import json

import pytest

from opij1di_solver import InputError, Instance, Job, Machine, Resource, load, save
from opij1di_solver.formats.native.json_reader import read_json

PAUSE = {"length": 2, "from": 1, "until": 3}
NURSE = {"resources": ["Nurse"]}


def read(art=None, ada=None, **plan):
    day = {"machines": [{"name": "Art", **(art or {})}, {"name": "PE", "copies": 2}, "Maths"]}
    return read_json(json.dumps(day | {"jobs": [{"name": "Ada", **(ada or {})}]} | plan)).instance


@pytest.mark.parametrize(
    ("fields", "error"),
    [
        ({"resources": ["Nurse", "Nurse"]}, "resources 1 and 2 are both named"),
        ({"resources": ["Art"]}, "resource 1 .*Art.*a machine has that name"),
        ({"resources": [{"name": "Nurse", "capacity": 0}]}, "resource 1: the capacity must be from 1"),
        ({"resources": [{"capacity": 2}]}, "resource 1: .*name.* is missing"),
        ({"resources": [f"R{n}" for n in range(1001)]}, "the number of resources must be from 0 to 1,000"),
        ({"art": {"needs": ["Nurce"]}, **NURSE}, "machine 1 .*no resource .*Nurce.*Nurse"),
        ({"art": {"needs": ["Art"]}}, "machine 1 .*cannot need itself"),
        ({"art": {"needs": ["PE"]}}, "machine 1 .*PE.*one room and one seat"),
        ({"art": {"needs": "Nurse"}}, "machine 1 .*needs must be a list"),
        ({"ada": {"needs": ["Art"]}}, "job 1 .*only resources"),
        ({"art": {"needs": ["Nurse"]}, "ada": {"needs": ["Nurse"]}, **NURSE}, "job 1 .*and so does .*Art"),
        ({"art": {"seats": 2, "copies": 2}}, "machine 1 .*neither copies nor rooms"),
        ({"art": {"seats": 10**7}}, "machine 1 .*seats must be from 1 to 1,000,000"),
        ({"art": {"pauses": [PAUSE | {"length": 4}]}}, "machine 1 .*pause 1: it is longer than its period"),
        ({"art": {"pauses": [PAUSE, PAUSE | {"from": 3, "until": 9}]}}, "machine 1 .*overlap in slot 3"),
        ({"art": {"pauses": [{"length": 1, "from": 1}]}}, "machine 1 .*pause 1: .*until.* is missing"),
        ({"art": {"pauses": [PAUSE | {"until": 10**9}]}}, "machine 1 .*pause 1: its period is longer"),
        ({"art": {"pauses": [PAUSE]}, "ada": {"pins": {"Art": 2}}}, "job 1 .*no time for its pause"),
        ({"art": {"area": 3}}, "machine 1 .*area must be text"),
        ({"walk": {"between_areas": 1, "within_area": 2}}, "walk: .*cannot be shorter"),
        ({"walk": {"between": 1}}, "walk: unknown field"),
        ({"walk": {"within_area": 1}, "ada": {"pins": {"Art": 1, "PE": 2}}}, "job 1 .*the walk from"),
        ({"walk": {"within_area": 1}, "most_waiting": 1}, "job 1 .*gaps and walks take 2 slots"),
        ({"most_waiting": "5 min"}, "most_waiting: .*there is no clock"),
        ({"most_waiting": -1}, "most_waiting must be from 0"),
        ({"ada": {"wishes": {"Art": 21}}}, "job 1 .*Art.* must be from 1 to 20"),
        ({"ada": {"wishes": ["Art", "Art"]}}, "job 1 .*one machine twice"),
        ({"ada": {"wishes": ["Arts"]}}, "job 1 .*no machine .*Arts"),
        ({"ada": {"wishes": ["Art"], "visits": ["Art"]}}, "job 1 .*both its visits and its wishes"),
        ({"ada": {"wishes": ["Art"], "most_wishes": 0, "pins": {"Art": 1}}}, "job 1 .*wishes are pinned"),
        ({"ada": {"visits": []}}, "job 1 .*at least one machine"),
        ({"ada": {"absent": "yes"}}, "job 1 .*true or false"),
        ({"circuit": True, "ada": {"wishes": ["Art"]}}, "job 1 .*a circuit cannot have .*wishes"),
        ({"circuit": True, "most_waiting": 0}, "a circuit cannot have .*most_waiting"),
    ],
)
def test_a_bad_value_is_refused_with_its_place(fields, error):
    with pytest.raises(InputError, match=error):
        read(**fields)


def test_a_field_at_its_default_is_no_rule(tmp_path):
    art = {"seats": 1, "needs": [], "pauses": [], "area": None}
    ada = {"wishes": [], "needs": [], "absent": False}
    plan = read(art, ada, resources=[], walk={"within_area": 0, "between_areas": 0})
    save(tmp_path / "plan.json", plan)
    assert plan == read()
    assert json.loads((tmp_path / "plan.json").read_text())["version"] == 1


def test_beside_wishes_a_job_visits_nothing_unless_it_says_so():
    for ada in ({"wishes": ["PE"]}, {"wishes": ["PE"], "visits": []}):
        assert not read(ada=ada).compiled.visits.any()


@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
def test_odd_names_and_zeros_are_saved_whole(suffix, tmp_path):
    names = ["Smith, Ann", 'The "lift"', " Guide ", "=1+1", "007"]
    machines = [Machine("Art", needs=names[:2], area="007"), Machine("PE", area="=A1")]
    jobs = [Job("Ada", wishes={"PE": 3}, most_wishes=0, needs=names[2:]), Job("Bo", absent=True)]
    plan = Instance(machines, jobs, resources=[Resource(name) for name in names], most_waiting=0)
    save(tmp_path / f"plan{suffix}", plan)
    assert load(tmp_path / f"plan{suffix}") == plan
