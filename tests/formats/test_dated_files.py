"""Dates, calendars and circuits in the instance file, the workbook and the CSV export."""

import csv
import datetime
import io
import json
import re
from dataclasses import replace

import openpyxl
import pytest

from opij1di_solver import (
    Calendar,
    Clock,
    InputError,
    InputWarning,
    Instance,
    Job,
    Machine,
    Schedule,
    load,
    solve,
)
from opij1di_solver.analysis.changes import as_issued, as_saved
from opij1di_solver.formats import render
from support.instances import SAMPLES

TUESDAY = "2027-03-02"
THURSDAY = "2027-03-04"
kinds = pytest.mark.parametrize("kind", [".json", ".xlsx"])


def handed_out(instance, plan):
    schedule = Schedule.from_dict(plan).arranged(instance.jobs.names, instance.machine_names)
    return replace(instance, schedule=as_saved(instance, schedule), issued=as_issued(instance, schedule))


EVENINGS = handed_out(
    Instance(
        [Machine("Maths", closed=[f"{TUESDAY} 17:40-17:50"]), Machine("Art", closed=[THURSDAY])],
        [
            Job("Ash", f"{TUESDAY} 18:00", days=[TUESDAY], pins={"Art": f"{TUESDAY} 17:10"}),
            Job(
                "Birch", THURSDAY, arrival="17:10", days=[TUESDAY, THURSDAY], visits=["Maths"], away=[TUESDAY]
            ),
        ],
        clock=Clock(
            "17:00",
            10,
            end="18:00",
            breaks=["17:20-17:30"],
            days=[TUESDAY, {"date": THURSDAY, "end": "17:40", "breaks": []}],
        ),
        now=f"{TUESDAY} 17:10",
    ),
    {"Ash": {"Maths": 1, "Art": 2}, "Birch": {"Maths": 7}},
)
LAB = handed_out(
    Instance(
        [Machine("Oven", length=2), "Press"],
        [
            Job("S1", "2027-03-31", arrival="2027-03-23", away=["2027-04-01/2027-04-02"]),
            Job("S2", "2027-03-23"),
        ],
        calendar=Calendar(
            "2027-03-22",
            weekdays=["Mon", "Tue", "Wed", "Fri"],
            holidays=["2027-03-26", "2027-04-05/2027-04-09"],
            workdays=["2027-03-27"],
        ),
    ),
    {"S1": {"Oven": 3, "Press": 2}, "S2": {"Oven": 1, "Press": 3}},
)
EXAM = handed_out(
    Instance(["Heart", "Lungs"], [Job("Ann"), Job("Bo"), Job("Cy")], clock=Clock("09:00", 10), circuit=True),
    {"Ann": {"Heart": 1, "Lungs": 2}, "Bo": {"Heart": 2, "Lungs": 1}, "Cy": {"Heart": 4, "Lungs": 3}},
)
PLANS = {"evenings": EVENINGS, "lab": LAB, "exam": EXAM}
CROWDED = Instance(
    ["Maths"],
    [Job("Ash", days=[TUESDAY], weight=2), Job("Birch", days=[TUESDAY]), Job("Cedar", days=[THURSDAY])],
    clock=Clock("17:00", 10, end="17:10", days=[TUESDAY, THURSDAY]),
)


def planned(instance):
    return replace(instance, schedule=solve(instance).schedule)


def book_of(instance):
    return openpyxl.load_workbook(io.BytesIO(render(".xlsx", instance)))


def content_of(book):
    book.save(content := io.BytesIO())
    return content.getvalue()


def rows_of(instance, sheet):
    return [list(row) for row in book_of(instance)[sheet].values]


@kinds
@pytest.mark.parametrize("name", PLANS)
def test_dates_and_circuits_open_whole(read, kind, name):
    """The samples are frozen: never write them again."""
    plan = PLANS[name]
    assert load(SAMPLES / f"version-2-{name}{kind}") == read(render(kind, plan), f"plan{kind}") == plan


@pytest.mark.parametrize(
    ("rules", "version"),
    [
        ({"clock": Clock("09:00", 10, days=[]), "circuit": False}, 1),
        ({"clock": Clock("09:00", 10, days=[TUESDAY])}, 2),
        ({"calendar": Calendar(TUESDAY)}, 2),
        ({"circuit": True}, 2),
        ({"issued": Schedule.from_dict({"A": {"M1": {"slot": 1, "time": TUESDAY}}})}, 2),
    ],
)
def test_version_2_only_when_it_is_needed(rules, version):
    assert json.loads(render(".json", Instance(1, [Job("A")], **rules)))["version"] == version


@kinds
def test_a_saved_schedule_keeps_its_dates_when_a_day_is_added_before(read, kind):
    content = render(kind, planned(replace(CROWDED, jobs=CROWDED.jobs[2:])))
    opened = read(content, f"plan{kind}", days=["2027-03-01", TUESDAY, THURSDAY])
    assert opened.schedule.to_dict() == {"Cedar": {"Maths": {"slot": 3, "time": f"{THURSDAY} 17:00"}}}


@kinds
def test_a_holiday_is_added_to_the_files_calendar(read, kind):
    opened = read(render(kind, LAB), f"plan{kind}", holidays=[datetime.date(2027, 3, 30)])
    assert opened.calendar.holidays == ("2027-03-26", "2027-03-30", "2027-04-05/2027-04-09")


@pytest.mark.parametrize("plan", [EVENINGS, LAB], ids=["evenings", "lab"])
def test_a_workbook_opens_after_its_dates_have_become_date_cells(read, plan):
    book = book_of(plan)
    cells = [cell for name in ("Jobs", "Settings") for row in book[name].iter_rows() for cell in row]
    dated = [cell for cell in cells if re.fullmatch(r"\d{4}-\d\d-\d\d( \d\d:\d\d)?", str(cell.value))]
    for cell in dated:
        cell.value = datetime.datetime.fromisoformat(cell.value)
    assert len(dated) > 5
    assert read(content_of(book), "plan.xlsx") == plan


@pytest.mark.parametrize(
    ("style", "deadline"), [("d/m/yy h:mm", "2027-03-03 00:00"), ("d/m/yy", "2027-03-03")]
)
def test_at_night_a_date_cells_format_says_whether_midnight_is_meant(read, style, deadline):
    book = book_of(Instance(1, [Job("A", 1)], clock=Clock("22:00", 60, end="02:00+1", days=[TUESDAY])))
    book["Jobs"]["B2"] = datetime.datetime(2027, 3, 3)
    book["Jobs"]["B2"].number_format = style
    assert read(content_of(book), "plan.xlsx").jobs[0].deadline == deadline


def test_a_version_1_workbook_keeps_a_column_of_days_as_a_note(read):
    book = book_of(Instance(1, [Job("A", 1)]))
    book["Jobs"]["D1"] = "Days"
    book["Jobs"]["D2"] = TUESDAY
    assert read(content_of(book), "plan.xlsx").jobs[0] == Job("A", 1, info={"Days": TUESDAY})


@kinds
def test_a_note_called_days_stays_a_note_beside_the_rule(read, kind):
    plan = replace(CROWDED, jobs=[Job("A", days=[TUESDAY], info={"Days": "3"})])
    assert read(render(kind, plan), f"plan{kind}") == plan


@kinds
def test_the_products_own_files_are_literal_and_get_a_warning(read, kind):
    with pytest.warns(InputWarning):
        plan = Instance(1, [Job("A", arrival="1:30")], clock=Clock("12:00", 10, end="18:00"))
    with pytest.warns(InputWarning, match="more than two hours before the start: 1:30"):
        assert read(render(kind, plan), f"plan{kind}").jobs[0].arrival == "1:30"


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"calendar": {}}, 'calendar: the field "start" is missing'),
        ({"calendar": {"start": TUESDAY, "holiday": []}}, 'calendar: unknown field "holiday"'),
        ({"calendar": {"start": "2.3.2027"}}, "calendar: the start must be a date such as 2027-03-02"),
        (
            {"clock": {"start": "9:00", "slot_minutes": 5, "days": ["2027-02-30"]}},
            "clock: day 1: .* no such date",
        ),
        ({"circuit": "yes"}, "circuit must be true or false"),
    ],
)
def test_a_bad_field_is_refused_with_its_place(read, fields, message):
    with pytest.raises(InputError, match=message):
        read(json.dumps({"machines": 1, **fields}), "plan.json")


def test_csv_gives_no_time_to_whoever_has_no_place():
    rows = list(csv.reader(io.StringIO(render(".csv", planned(CROWDED)).decode("utf-8-sig"))))
    assert [row[:1] + row[3:5] + row[6:] for row in rows] == [
        ["job", "start", "end", "late", "no_place"],
        ["Ash", f"{TUESDAY} 17:00", f"{TUESDAY} 17:10", "no", "no"],
        ["Birch", "", "", "yes", "yes"],
        ["Cedar", f"{THURSDAY} 17:00", f"{THURSDAY} 17:10", "no", "no"],
    ]


def test_csv_gives_each_students_wave_and_starting_station():
    rows = csv.DictReader(io.StringIO(render(".csv", EXAM).decode("utf-8-sig")))
    seats = {(row["job"], row["wave"], row["circuit"], row["starts_at"]) for row in rows}
    assert seats == {("Ann", "1", "1", "Heart"), ("Bo", "1", "1", "Lungs"), ("Cy", "2", "1", "Lungs")}


def test_the_grids_have_a_heading_for_each_day_and_list_those_with_no_place():
    assert rows_of(planned(CROWDED), "By machine")[1:] == [
        ["Tue, 2 Mar 2027", None],
        ["17:00–17:10", "Ash"],
        ["Thu, 4 Mar 2027", None],
        ["17:00–17:10", "Cedar"],
        ["No place", None],
        ["Birch", None],
    ]
    assert [row[:3] for row in rows_of(planned(CROWDED), "By job")] == [
        ["Job", "Date", "Maths"],
        ["Ash", "Tue 2 Mar", "17:00"],
        ["Birch", "No place", None],
        ["Cedar", "Thu 4 Mar", "17:00"],
    ]


def test_a_calendars_grid_speaks_in_dates_and_working_days():
    headings, _, late = rows_of(LAB, "By job")
    assert headings[-1] == "Working days late"
    assert late == ["S2", "Mon 22 Mar – Tue 23 Mar", "Wed 24 Mar", "Wed 24 Mar", "Tue 23 Mar", 1]


def test_a_circuits_workbook_lists_its_waves():
    assert rows_of(EXAM, "Waves") == [
        ["Wave", "Circuit", "Time", "Heart", "Lungs"],
        [1, 1, "09:00–09:20", "Ann", "Bo"],
        [2, 1, "09:20–09:40", None, "Cy"],
    ]
