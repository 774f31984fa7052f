"""Job lists that carry real-day rules, and the round trip of every rule."""

import warnings
from dataclasses import replace

import pytest

from opij1di_solver import Clock, InputError, InputWarning, Instance, Job, Machine, Schedule, load, solve
from opij1di_solver.formats import render
from support import days
from support.instances import SAMPLES

CLOCK = Clock("16:00", 10, end="18:00")
DAY = Instance(
    [
        "Blood, fasting",
        Machine("ECG", copies=2),
        Machine("X-ray", closed=["16:00-16:20", 7], info={"Room": "B12"}),
    ],
    [
        Job("Sample 1", "17:30", group="Sample family", away=[6, "17:40-17:50"], info={"Group": "a note"}),
        Job(
            "Sample 2",
            arrival="16:20",
            visits=["X-ray", "Blood, fasting"],
            pins={"X-ray": "16:40", "Blood, fasting": 4},
        ),
        Job("Sample 3", arrival=2, visits=["ECG"], group="Sample family"),
    ],
    clock=CLOCK,
    now="16:05",
    schedule=Schedule.from_dict({"Sample 1": {"ECG": {"slot": 1, "copy": 2}, "X-ray": 3}}),
    issued=Schedule.from_dict(
        {"Sample 1": {"ECG": {"slot": 1, "copy": 2, "time": "16:00"}, "Gone": {"slot": 2, "time": "16:10"}}}
    ),
)


@pytest.fixture
def listed(read):
    """The instance that a list gives with no machines named, and its warnings."""

    def listed(text, **options):
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            return read(text, **{"machines": None, "clock": CLOCK, **options}), " ".join(
                str(each.message) for each in said
            )

    return listed


def visits(loaded):
    return {job.name: sorted(job.visits or loaded.machine_names) for job in loaded.jobs}


@pytest.mark.parametrize("kind", [".json", ".xlsx"])
def test_every_rule_survives_a_round_trip_and_opens_from_version_1(read, kind):
    """The two samples are frozen: never write them again."""
    assert read(render(kind, DAY), f"plan{kind}") == DAY == load(SAMPLES / f"version-1-day{kind}")
    for seed in range(12):
        case = days.random_day(seed)
        case = replace(case, schedule=solve(case, time_limit=0).schedule)
        assert read(render(kind, case), f"plan{kind}") == case


@pytest.mark.parametrize(
    "text",
    [
        'Name,Visits\nAnn,"Maths, Art"\nBo,MATHS\n',
        "Name\tStations\nAnn\tMaths; Art\nBo\tMaths\n",
        "Name;Maths;Art\nAnn;x;Yes\nBo;1;no\n",
        "Pupil,Maths,Art\nAnn,✓,TRUE\nBo,X,\n",
        "Parent,Teacher\nAnn,Maths\nBo,maths\nann,Art\n",
        "Teacher name,Family\nMaths,Ann\nMaths,Bo\nArt,Ann\nArt,Ann\n",
        "# Exported: today\n# Source: sample\nFamily,Teacher\nAnn,Maths\nBo,Ｍａｔｈｓ\nAnn.,Art\n",
        "Имя;Учитель\nAnn;Maths\nBo;Maths\nAnn;Art\n",
    ],
)
def test_the_three_shapes_of_visits(listed, text):
    loaded, said = listed(text, clock=None)
    assert (loaded.machine_names, visits(loaded)) == (
        ("Maths", "Art"),
        {"Ann": ["Art", "Maths"], "Bo": ["Maths"]},
    )
    assert "the visits name 2 machines" in said
    named, _ = listed(text, machines=["art", "Music", "maths"])
    assert visits(named) == {"Ann": ["art", "maths"], "Bo": ["maths"]}


def test_a_sign_up_list_is_found_on_a_later_sheet(read, xlsx):
    content = xlsx(Notes=[["Name", "Remark"], ["Read", "me"]], List=[["Family", "Teacher"], ["Ann", "Maths"]])
    with pytest.warns(InputWarning):
        assert visits(read(content, "list.xlsx", machines=None)) == {"Ann": ["Maths"]}


def test_a_comma_in_a_sign_up_is_part_of_the_name(listed):
    assert visits(listed('Family,Teacher\nAnn,"Lee, Kim"\nAnn,Fox\n')[0]) == {"Ann": ["Fox", "Lee, Kim"]}


def test_arrivals_groups_and_times_away(listed):
    loaded, said = listed(
        "Name,Arrives at,Leaves by,Group,Away\nAnn,4:30 pm,17:30,Fox,16h50-17h\nBo,,17:30,Fox,\n", machines=2
    )
    assert list(loaded.jobs) == [
        Job("Ann", "17:30", arrival="16:30", group="Fox", away=["16:50-17:00"]),
        Job("Bo", "17:30", group="Fox"),
    ]
    assert "never share a slot" in said


def test_where_the_machines_are_known_other_columns_stay_notes(read):
    with pytest.warns(InputWarning) as said:
        loaded = read("Name,Deadline,Teacher,Paid,Signed\nAnn,4,Fox,yes,no\nBo,5,Lee,no,yes\n")
    assert '--column "Teacher=visits"' in str(said[0].message)
    assert (loaded.features, list(loaded.jobs[0].info)) == (set(), ["Teacher", "Paid", "Signed"])


def test_blank_visits_and_rows_with_no_tick_are_remarked_on(listed):
    loaded, said = listed("Name,Maths,Art\nAnn,x,x\nBo,,\n")
    assert (list(visits(loaded)), "row 3: nothing is ticked" in said) == (["Ann"], True)
    loaded, said = listed("Name,Visits\nAnn,Maths\nBo,\nCy,Art\n")
    assert (visits(loaded)["Bo"], "row 3: the visits are blank" in said) == (["Art", "Maths"], True)


@pytest.mark.parametrize(
    ("text", "options", "says"),
    [
        ("Name,Visits\nAnn,Mahts\n", {"machines": ["Maths"]}, 'row 2, column B .*did you mean "Maths"'),
        ("Name,Maths\nAnn,x\nBo,maybe\n", {"machines": ["Maths"]}, 'row 3, column B .*"maybe" is not a tick'),
        ("Name,Teacher,Due\nAnn,Fox,17:00\nAnn,Lee,17:30\n", {}, "row 3, column C .*differs from row 2"),
        ("Name,Maths,Art\n,x,x\n,x,\n", {}, "no job is left: rows 2 and 3"),
        ("Name,Arrival\nAnn,soon\n", {"machines": 2}, 'row 2, column B .*"soon"'),
    ],
)
def test_refusals(listed, text, options, says):
    with pytest.raises(InputError, match=says):
        listed(text, **options)


def test_the_csv_names_the_room():
    assert "Sample 1,ECG 2,1,16:00" in render(".csv", DAY).decode()
