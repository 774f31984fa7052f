"""Lengths, order and rooms: in the instance file, in the workbook, and in what is exported."""

import io
import json
import random
import warnings
from dataclasses import replace

import openpyxl
import pytest

from opij1di_solver import Clock, InputError, InputWarning, Instance, Job, Machine, Room, Schedule, load
from opij1di_solver.formats import render
from support.instances import SAMPLES

CLINIC = Instance(
    [
        Machine("Desk", position="first"),
        Machine("Blood", length="10 min", copies=2),
        Machine(
            "Doctor",
            length=4,
            position="last",
            after={"Blood": "15 min", "Desk": 0},
            rooms=[Room("North", info={"Floor": "2"}), Room("South", closed=["08:00-08:20", 30])],
        ),
    ],
    [
        Job("Sample Ann", pins={"Doctor": {"time": "08:30", "copy": 1}, "Desk": 1}),
        Job("Sample Bo", "09:20", lengths={"Doctor": "30 min"}, pins={"Blood": {"copy": 2}}),
    ],
    clock=Clock("08:00", 5, breaks=["08:50-09:00"]),
    schedule=Schedule.from_dict(
        {
            "Sample Ann": {"Desk": 1, "Blood": {"slot": 2, "copy": 1}, "Doctor": {"slot": 7, "copy": 1}},
            "Sample Bo": {"Desk": 2, "Blood": {"slot": 3, "copy": 2}, "Doctor": {"slot": 11, "copy": 2}},
        }
    ),
)
SHOP = Instance(
    2,
    [Job("A", lengths={"M1": 900, "M2": 1000}), Job("B", lengths={"M2": 800})],
    schedule=Schedule.from_dict({"A": {"M1": 1, "M2": 901}, "B": {"M1": 901, "M2": 1}}),
)
AWKWARD = [
    "=1+1", "007", "3", "0", "#N/A", "TRUE", "9:45", "15 min", "copy 2", "a, b", " a ", "a\nb", "Иван 🙂",
    "Room", "Length", "Lengths", "Length on 3", "Pin on 3", "Info: a", "first", "<r>x</r>", "a (b)",
]  # fmt: skip
kinds = pytest.mark.parametrize("kind", [".json", ".xlsx"])


def random_day(seed):
    draw = random.Random(seed)
    clock = draw.choice([None, Clock("08:00", 5)])

    def some(items, most=3):
        return draw.sample(items, draw.randint(0, min(most, len(items))))

    def duration(least):
        return draw.choice([least, 2, 3, *(["5 min", "10min", " 15 MIN ", "1 h"] if clock else [])])

    def notes():
        return {key: draw.choice(AWKWARD) for key in some(AWKWARD)}

    def closed():
        return some([900, 901, 950, *(["21:00-21:30"] if clock else [])])

    names = draw.sample(AWKWARD, 4)
    machines = [
        Machine(
            name,
            length=duration(1),
            position=draw.choice([None, {0: "first", 3: "last"}.get(place)]),
            after={earlier: duration(0) for earlier in some(names[:place])},
            closed=closed(),
            info=notes(),
            rooms=[Room(room, closed=closed(), info=notes()) for room in some(AWKWARD)],
        )
        for place, name in enumerate(names)
    ]

    def pins(row):
        machine = draw.choice(machines)
        copy = draw.randint(1, machine.room_count)
        choices = [None, {"copy": copy}, {"slot": 200 + 20 * row, "copy": copy}]
        if clock:
            choices.append({"time": f"{14 + row}:00", "copy": copy})
        return {machine.name: draw.choice(choices)}

    jobs = [
        Job(name, lengths={machine: duration(1) for machine in some(names)}, pins=pins(row), info=notes())
        for row, name in enumerate(draw.sample(AWKWARD, 4))
    ]
    return Instance(machines, jobs, clock=clock)


def book_of(plan):
    return openpyxl.load_workbook(io.BytesIO(render(".xlsx", plan)))


@pytest.fixture
def reopen(read):
    def reopen(book, **options):
        content = io.BytesIO()
        book.save(content)
        return read(content.getvalue(), "plan.xlsx", **options)

    return reopen


@kinds
@pytest.mark.parametrize("seed", range(40))
def test_a_random_day_opens_again_whole(read, kind, seed):
    day = random_day(seed)
    assert read(render(kind, day), f"plan{kind}") == day


@kinds
def test_format_version_2_opens_whole(read, kind):
    """The two samples are frozen: never write them again."""
    assert load(SAMPLES / f"version-2{kind}") == read(render(kind, CLINIC), f"plan{kind}") == CLINIC


@pytest.mark.parametrize(
    ("machine", "job", "version"),
    [
        ({"length": 1, "position": None, "after": {}, "rooms": []}, {"lengths": {}}, 1),
        ({"copies": 2, "closed": [9]}, {"pins": {"B": {"slot": 2}}}, 1),
        ({"length": 2}, {}, 2),
        ({"position": "last"}, {}, 2),
        ({"after": {"A": 0}}, {}, 2),
        ({"rooms": ["North"]}, {}, 2),
        ({}, {"lengths": {"A": 2}}, 2),
        ({"copies": 2}, {"pins": {"B": {"copy": 2}}}, 2),
    ],
)
def test_the_oldest_version_that_holds_it_is_written_and_either_is_read(read, machine, job, version):
    plan = Instance(["A", Machine("B", **machine)], [Job("J", **job)])
    content = json.loads(render(".json", plan))
    assert content["version"] == book_of(plan)["Settings"]["B1"].value == version
    assert read(json.dumps(content | {"version": 3 - version}), "plan.json") == plan


@pytest.mark.parametrize("kind", [".json", ".xlsx", ".csv"])
def test_minutes_that_are_rounded_up_are_told_once(read, kind):
    plan = Instance([Machine("ECG", length="7 min")], clock=Clock("08:00", 5))
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        if kind == ".csv":
            read("name,deadline\nAnn,09:00\n", machines=plan.machines, clock=plan.clock)
        else:
            read(render(kind, plan), f"plan{kind}")
    assert ["7 min on ECG to 10 min" in str(each.message) for each in told] == [True]


def test_in_a_version_1_workbook_a_later_heading_is_a_note(reopen):
    book = book_of(Instance(["X"], [Job("A", 5)]))
    for column, (heading, cell) in enumerate({"Length on X": 3, "Lengths": "long"}.items(), 4):
        book["Jobs"].cell(1, column, heading)
        book["Jobs"].cell(2, column, cell)
    with pytest.warns(InputWarning) as told:
        assert reopen(book).jobs[0] == Job("A", 5, info={"Length on X": "3", "Lengths": "long"})
    assert "set the workbook's version to 2" in str(told[0].message)
    book["Settings"]["B1"] = 2
    with warnings.catch_warnings(action="ignore"):
        assert reopen(book).jobs[0] == Job("A", 5, lengths={"X": 3}, info={"Lengths": "long"})


def test_rules_can_be_typed_into_the_settings(reopen):
    book = book_of(Instance(["A", "B"]))
    for row in (
        ["Room closed", "B", "North", "3-4"],
        ["Length", "B", "10 min"],
        ["Position", "B", "Last"],
        ["After", "B", "A"],
        ["Room", "B", "North"],
        ["Room", "B", 12],
        ["Closed", "B", 7],
        ["Closed", "B", 9],
    ):
        book["Settings"].append(row)
    rooms = [Room("North", closed=[3, 4]), Room("12")]
    typed = Machine("B", length="10 min", position="last", after={"A": 0}, rooms=rooms, closed=[7, 9])
    assert reopen(book, clock=Clock("08:00", 5)).machines[1] == typed


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (["Length", "Desk", "soon"], 'row 22, Length of "Desk": "soon" is not a number of slots'),
        (["Length", "Desk", 0], '"0" is not from 1'),
        (["Length", "Blood", 3], 'an earlier row says "10 min"'),
        (["Length", "Dosk", 3], 'no such machine; did you mean "Desk"'),
        (["Position", "Blood", "frist"], 'row 22.*did you mean "first"'),
        (["After", "Blood"], "must name the machine that comes before"),
        (["After", "Blood", "Doctor"], "goes round in a circle"),
        (["Room", "Doctor", "North"], 'row 22.*both named "North"'),
        (["Room", "Blood", "East"], "row 22.*give only one of the two"),
        (["Room closed", "Doctor", "Nort", 3], 'there is no room "Nort"'),
        (["Room closed", "Desk", "North", 3], "has no named rooms"),
    ],
)
def test_a_bad_setting_is_refused(reopen, row, cause):
    book = book_of(CLINIC)
    book["Settings"].append(row)
    with pytest.raises(InputError, match=cause):
        reopen(book)


def test_a_long_visit_is_one_cell_of_the_grid():
    book = book_of(SHOP)
    assert list(book["By machine"].values) == [
        ("Slot", "M1", "M2"),
        ("1–800", "A", "B"),
        ("801–900", None, None),
        (901, "B", "A"),
        ("902–1900", None, None),
    ]
    assert {str(cells) for cells in book["By machine"].merged_cells.ranges} == {"B2:B3", "C4:C5"}
    assert [row[:3] for row in book["By job"].values][1:] == [("A", "1–900", "901–1900"), ("B", 901, "1–800")]


def test_the_grids_show_a_rooms_closure_a_break_and_minutes():
    book = book_of(CLINIC)
    rows = list(book["By machine"].values)
    assert (rows[0][-1], rows[1][-1]) == ("Doctor (South)", "closed")
    assert [(row[0], row[-1]) for row in rows[-2:]] == [
        ("08:50–09:00", "break"),
        ("09:00–09:30", "Sample Bo (late)"),
    ]
    assert [row[-1] for row in book["By job"].values] == ["Minutes late", None, 10]


def test_csv_gives_the_end_of_a_long_visit():
    assert render(".csv", SHOP).decode("utf-8-sig").split("\r\n")[:2] == [
        "job,machine,slot,last_slot,deadline,late",
        "A,M1,1,900,,no",
    ]
    assert "Sample Bo,Doctor (South),11,09:00,09:30,09:20,yes" in render(".csv", CLINIC).decode()


def test_a_saved_plan_that_clashes_can_still_be_exported(read):
    clashing = replace(SHOP, schedule=Schedule.from_dict({"A": {"M2": 1}, "B": {"M2": 5}}))
    assert read(render(".xlsx", clashing), "plan.xlsx").schedule.to_dict() == clashing.schedule.to_dict()
