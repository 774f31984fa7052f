"""Shared rooms and resources, pauses, walks and wishes: on paper, in calendars, in letters and as text."""

import csv
import io
import re
from dataclasses import replace

import openpyxl
import pytest

from opij1di_gui.cli import text
from opij1di_gui.exporting import no_progress
from opij1di_gui.exporting.content.overview import change_list
from opij1di_gui.exporting.content.printed_plan import PrintedPlan
from opij1di_gui.exporting.content.rooms import new_room_lists, room_lists
from opij1di_gui.exporting.content.slips import new_slips, slips
from opij1di_gui.exporting.outputs import HANDOUTS, Request
from opij1di_gui.exporting.page_kinds import OVERVIEW
from opij1di_gui.exporting.sending.calendars import Calendars
from opij1di_gui.exporting.sending.itineraries import Itineraries
from opij1di_gui.exporting.sending.letter_text import LetterText
from opij1di_gui.exporting.sending.merge_table import as_csv
from opij1di_solver import Clock, Instance, Job, Machine, load, save, solve
from opij1di_solver.analysis.holdings import Holdings
from opij1di_solver.analysis.issuing import newly_issued
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.model.records.handouts import Handouts
from support.sent import events, pdf_text
from support.shared_evening import MATHS, PLAN, as_result, evening, with_plan

both_kinds_of_grid = pytest.mark.parametrize("length", [1, 2])


def with_routes(instance):
    return replace(instance, handouts=Handouts(routes=True))


def rows_of(tables):
    return {table.title: [[entry.text for entry in row] for row in table.rows] for table in tables}


def lists_of(instance, make=room_lists):
    return [table for tables in make(PrintedPlan(as_result(instance))) for table in tables]


def calendars_of(instance):
    files = Calendars(Itineraries(instance, instance.schedule)).files(no_progress)
    return {
        file.name: [(each.summary, each.status[:4]) for each in events(file.content).values()]
        for file in files
    }


def letters_of(instance, only_changed=False):
    itineraries = Itineraries(instance, instance.schedule)
    parties = itineraries.to_write_to(only_changed)
    return {each.name: LetterText.of(instance).for_party(itineraries, each) for each in parties}


def after_the_issue(plan, edits=None, newcomers=()):
    issued = newly_issued(evening())
    jobs = [*(replace(job, **(edits or {}).get(job.name, {})) for job in issued.jobs), *newcomers]
    return with_plan(replace(issued, jobs=jobs, schedule=None), PLAN | plan)


@pytest.mark.parametrize(
    ("plan", "pause"),
    [({}, 4), ({"Ann": {"Talk": 1, "Maths": 2}}, 4), ({"Cy": {"Talk": 1, "Maths": 4}}, 5)],
)
def test_a_pause_avoids_joint_meetings_and_moves_only_for_its_own_room(plan, pause):
    instance = with_plan(evening(), PLAN | plan)
    assert Holdings(Timetable(instance, instance.schedule)).pauses == {MATHS: [range(pause, pause + 2)]}


def test_each_host_has_one_list_with_all_who_hold_it():
    lists = rows_of(lists_of(with_routes(evening(length=2))))
    joint = ["16:20–16:30", "Bo\nBoth (Area: Main · Room: Hall)"]
    assert lists["Talk"] == [["16:00–16:10", name] for name in ("Ann", "Bo", "Cy")]
    assert lists["Maths"][2:4] == [joint, ["16:30–16:50", "pause"]]
    assert lists["Art"][2:] == [joint, ["16:30–16:40", "Ann"], ["Waiting list"], ["1", "Di"]]
    assert lists["Interpreter"][::3] == [["16:00–16:40  Ann"], ["16:30–16:40", "Ann", "Art (Area: Annexe)"]]
    assert [row[1] for row in lists["Laptops"]] == ["Ann", "Cy"]


def test_slips_have_the_talk_the_walks_the_company_and_the_wishes_that_are_not_met():
    tables = list(slips(PrintedPlan(as_result(evening()))))
    found = rows_of(tables)
    assert list(found) == ["Ann", "Bo", "Cy", "Di"]
    assert [row[-1] for row in found["Ann"]] == [
        "Start in Main",
        "Talk",
        "Maths",
        "Walk to Annexe: 10 min",
        "Art",
    ]
    assert found["Bo"][-1] == ["16:20–16:30", "Both\nwith Maths and Art", "Hall"]
    assert (tables[-1].banner, found["Di"]) == ("No wish could be met so far.", [["Waiting list", "Art"]])


def test_a_building_is_printed_once_and_notes_are_named_above_their_column():
    plan = evening()
    machines = [replace(each, info={"Room": "R1", "Building": each.area}) for each in plan.machines]
    plan = replace(plan, machines=machines)
    assert lists_of(plan)[0].subtitle == "Room: R1 · Building: Main"
    slip = next(slips(PrintedPlan(as_result(plan))))
    assert (slip.headings[-1], slip.rows[-1][-1].text) == ("Room · Building", "R1 · Annexe")


def test_the_overview_ends_with_the_day_though_a_room_stays_closed(qapp):
    machines = [Machine("Talk", length="30 min", closed=["09:30-23:00"]), "Ash"]
    plan = Instance(machines, [Job("Ada")], clock=Clock("09:00", 15, end="12:00"))
    assert "09:30–12:00" in pdf_text(HANDOUTS.write(Request(plan, solve(plan), pages=[OVERVIEW])))


@both_kinds_of_grid
def test_nobody_vanishes_from_the_overview(qapp, length):
    instance = with_routes(evening(length))
    overview = pdf_text(HANDOUTS.write(Request(instance, as_result(instance), pages=[OVERVIEW])))
    # Ann has three visits, the laptops at one, and the interpreter for a stay: a bar, or a cell in each slot.
    of_ann = 4 + (1 if length > 1 else 4)
    assert [overview.count(name) for name in ("Ann", "Bo", "Cy")] == [of_ann, 4 + overview.count("Both"), 3]
    assert [overview.count(name) for name in ("Interpreter", "Laptops")] == [1, 1]
    assert "pause" in overview
    assert "1 of 3 wishes is not met." in " ".join(overview.split())


@both_kinds_of_grid
def test_nobody_vanishes_from_the_text(length):
    lines = list(text.result(as_result(evening(length))))
    assert lines[1:3] == ["1 of 3 wishes is not met.", "  Di waits for Art"]
    talk = next(line for line in lines if line.startswith("Talk"))
    assert talk.split()[2::2] == ["Ann", "Bo", "Cy"]
    assert "(pause)" in "".join(lines)
    assert "Ann" in next(line for line in lines if line.startswith("Interpreter"))


@both_kinds_of_grid
def test_nobody_vanishes_from_the_workbook(tmp_path, length):
    save(path := tmp_path / "plan.xlsx", evening(length))
    book = openpyxl.load_workbook(path)
    columns = {own[0]: list(filter(None, own[2:])) for own in zip(*book["By machine"].values, strict=True)}
    assert columns["Talk"] == ["3 jobs: Ann, Bo and Cy"]
    assert list(dict.fromkeys(columns["Maths"])) == ["Ann", "Bo", "pause", "Cy"]
    assert set(columns["Interpreter"]) == {"Ann"}
    assert list(book["By job"].values)[4][:6] == ("Di", None, None, "waiting list", None, None)
    assert list(book["Waiting list"].values)[1] == ("Art", "Di", 1)
    assert load(path).schedule.slots.tolist() == evening(length).schedule.slots.tolist()


def test_a_joint_meeting_is_in_each_teachers_calendar_and_a_resource_has_its_own():
    found = {name: [title for title, _ in own] for name, own in calendars_of(evening()).items()}
    assert found["machines/Maths.ics"] == ["Ann", "Bo: Both", "Cy"]
    assert found["machines/Art.ics"] == ["Bo: Both", "Ann"]
    assert found["resources/Interpreter.ics"] == ["Ann"]
    assert found["resources/Laptops.ics"] == ["Ann: Maths", "Cy: Maths"]


def test_one_who_is_granted_nothing_is_written_to_and_one_who_is_absent_is_not():
    instance = evening()
    letters = letters_of(instance)
    assert list(letters) == ["Ann", "Bo", "Cy", "Di"]
    assert letters["Di"].subject == "No place for Di"
    assert "On the waiting list: Art" in letters["Di"].body
    assert "Walk to Annexe: 10 min" in letters["Ann"].body
    table = as_csv(Itineraries(instance, instance.schedule), no_progress).decode("utf-8-sig")
    rows = [(row["name"], row["no_place"], row["waiting_list"]) for row in csv.DictReader(io.StringIO(table))]
    assert rows[2:] == [("Cy", "no", ""), ("Di", "yes", "Art")]


def test_a_withdrawn_wish_is_cancelled_and_waits():
    instance = after_the_issue({"Ann": {"Talk": 1, "Maths": 2}})
    (rows,) = rows_of(new_slips(PrintedPlan(as_result(instance)))).values()
    assert rows[-2:] == [["Cancelled\nwas 16:30", "Art"], ["Waiting list", "Art"]]
    assert as_result(instance).measures.changes == 1
    assert ("Cancelled: Art", "CANC") in calendars_of(instance)["jobs/Ann.ics"]


def test_a_newly_granted_wish_is_no_change_but_is_told():
    instance = after_the_issue({"Di": {"Art": 2}}, {"Di": {"deadline": None}})
    assert as_result(instance).measures.changes == 0
    assert list(letters_of(instance, only_changed=True)) == ["Di"]
    assert list(rows_of(lists_of(instance, new_room_lists))) == ["Art"]


def test_a_newcomer_who_is_granted_nothing_is_told_once():
    instance = after_the_issue({"Flo": {}}, newcomers=[Job("Flo", 1, wishes=["Art"])])
    plan = PrintedPlan(as_result(instance))
    assert rows_of(new_slips(plan)) == {"Flo": [["Waiting list", "Art"]]}
    assert rows_of(change_list(plan))["Changes"] == [["Flo", "Art", "", "Waiting list"]]
    assert list(letters_of(instance, only_changed=True)) == ["Flo"]
    assert not letters_of(newly_issued(instance), only_changed=True)


def test_the_visits_of_one_who_becomes_absent_are_cancelled_for_all_who_took_part():
    instance = after_the_issue({"Ann": {}, "Bo": {}}, {name: {"absent": True} for name in ("Ann", "Bo")})
    found = calendars_of(instance)
    for name in ("jobs/Ann.ics", "jobs/Bo.ics", "resources/Interpreter.ics", "machines/Art.ics"):
        assert {status for _, status in found[name]} == {"CANC"}
    assert [status for _, status in found["machines/Maths.ics"]] == ["CONF", "CANC", "CANC"]
    assert not letters_of(instance, only_changed=True)
    assert not list(new_slips(PrintedPlan(as_result(instance))))
    footers = {table.title: table.footer for table in lists_of(instance, new_room_lists)}
    assert footers["Maths"] == "No longer coming here: Ann (16:10) and Bo (16:20)"


def test_a_resources_list_says_who_has_come_to_need_it_and_who_no_longer_does():
    instance = after_the_issue({}, {"Ann": {"needs": None}, "Cy": {"needs": ["Interpreter"]}})
    (table,) = lists_of(instance, new_room_lists)
    assert (table.title, table.footer) == ("Interpreter", "No longer coming here: Ann (16:00)")
    assert any("new" in entry.text for row in table.rows for entry in row)


@pytest.mark.parametrize("plan", [{}, {"Ann": {"Talk": 1}}])
def test_unless_asked_a_department_is_told_the_times_and_none_of_the_visits(qapp, plan):
    instance = with_plan(evening(), PLAN | plan)
    assert rows_of(lists_of(instance))["Interpreter"] == [["16:00–16:10" if plan else "16:00–16:40", "Ann"]]
    overview = pdf_text(HANDOUTS.write(Request(instance, as_result(instance), pages=[OVERVIEW])))
    assert "Interpreter" not in overview

    def calendar(instance):
        files = Calendars(Itineraries(instance, instance.schedule)).files(no_progress)
        return dict(files)["resources/Interpreter.ics"]

    assert b"Ann" in calendar(instance)
    assert (b"Talk" in calendar(instance), b"Talk" in calendar(with_routes(instance))) == (False, True)


def test_a_departments_new_list_marks_a_stay_that_ends_later():
    instance = after_the_issue({"Ann": {"Talk": 1, "Maths": 2, "Art": 5}})
    assert rows_of(lists_of(instance, new_room_lists))["Interpreter"] == [["16:00–16:50", "Ann (changed)"]]


def test_changes_are_listed_in_order_of_time():
    instance = after_the_issue({"Ann": {"Talk": 1, "Maths": 8, "Art": 5}, "Cy": {"Talk": 1, "Maths": 2}})
    rows = rows_of(change_list(PrintedPlan(as_result(instance))))["Changes"]
    assert [row[:2] for row in rows] == [["Cy", "Maths"], ["Ann", "Art"], ["Ann", "Maths"]]


def test_a_room_that_shares_its_staff_is_not_called_free():
    lists = rows_of(lists_of(evening(length=2)))
    assert lists["Maths"][0] == ["16:00–16:10", "no visit"]
    assert ["16:10–16:20", "free"] in lists["Art"]


def test_pages_of_the_day_say_as_of_when_and_count_nobody_who_is_absent(qapp):
    instance = replace(evening(), now="16:20")
    overview = pdf_text(HANDOUTS.write(Request(instance, as_result(instance), pages=[OVERVIEW])))
    assert re.search(r"As of .*16:20", " ".join(overview.split()))
    assert "People: 4" in " ".join(overview.split())
