"""Handouts of plans with dates or a circuit."""

from dataclasses import replace

import pytest

from opij1di_gui.exporting.content.overview import Overview, no_place_tables, wave_tables
from opij1di_gui.exporting.content.printed_plan import PrintedPlan
from opij1di_gui.exporting.content.rooms import room_lists
from opij1di_gui.exporting.content.slips import new_slips, slips
from opij1di_gui.exporting.handouts import handout_pages
from opij1di_gui.exporting.layout.timelines import RoomTimeline
from opij1di_gui.exporting.page_kinds import JOBS
from opij1di_gui.exporting.paper import area_of, page_layout
from opij1di_solver import Calendar, Clock, Instance, Job, Machine, solve
from opij1di_solver.analysis.changes import as_issued
from opij1di_solver.analysis.issuing import newly_issued
from opij1di_solver.analysis.waves import waves
from support.dated_plans import exam, lab
from support.shared_evening import as_result, with_plan

TUESDAY = "2027-03-02"
THURSDAY = "2027-03-04"
HEADINGS = ["Tue, 2 Mar 2027", "Thu, 4 Mar 2027"]


def crowded(length=1):
    """Each evening holds one visit. Dee weighs least, and finds no place."""
    jobs = [Job("Ann", weight=2, days=[TUESDAY]), Job("Cy", weight=2, days=[THURSDAY]), Job("Dee")]
    clock = Clock("17:00", 20 // length, end="17:20", days=[TUESDAY, THURSDAY])
    return Instance([Machine("Art", length=length)], jobs, clock=clock)


def plan_of(instance):
    return PrintedPlan(solve(instance))


def cells(table):
    return [[entry.text for entry in row] for row in table.rows]


@pytest.mark.parametrize("length", [1, 2])
def test_slips_and_machines_give_the_date_once_and_leave_out_who_has_no_place(length):
    plan = plan_of(crowded(length))
    assert [(each.title, each.banner, cells(each)) for each in slips(plan)] == [
        ("Ann", f"{HEADINGS[0]} · Arrive by 17:00", [["17:00–17:20", "Art"]]),
        ("Cy", f"{HEADINGS[1]} · Arrive by 17:00", [["17:00–17:20", "Art"]]),
    ]
    assert [(each.banner, cells(each)) for each in next(room_lists(plan))] == [
        (HEADINGS[0], [["17:00–17:20", "Ann"]]),
        (HEADINGS[1], [["17:00–17:20", "Cy"]]),
    ]


@pytest.mark.parametrize("length", [1, 2])
def test_the_overview_lists_who_has_no_place_and_goes_day_by_day(length):
    plan = plan_of(crowded(length))
    (no_place,) = no_place_tables(plan)
    days = list(Overview(plan).days())
    assert (no_place.title, cells(no_place)) == ("No place", [["Dee", "Art"]])
    assert [each.banner for each in days] == HEADINGS
    for day, name in zip(days, ["Ann", "Cy"], strict=True):
        if isinstance(day, RoomTimeline):
            assert [span.entry.text for span in day.columns[0]] == [name]
        else:
            assert [[entry.text for entry in row] for row in day.rows(range(1))] == [["17:00–17:20", name]]


def test_slips_alone_come_with_the_list_of_who_has_none():
    assert len(handout_pages(solve(crowded()), [JOBS], area_of(page_layout("a4"))).pages) == 2


def test_whoever_loses_a_place_is_told_so_with_no_times():
    before = replace(crowded(), jobs=[Job("Ann", days=[TUESDAY])])
    issued = as_issued(before, solve(before).schedule)
    after = replace(before, machines=[Machine("Art", closed=[TUESDAY])], issued=issued)
    (slip,) = new_slips(plan_of(after))
    assert (slip.banner, cells(slip)) == ("", [["No place\nwas Tue 2 Mar 17:00", "Art"]])


def test_a_lab_is_told_dates():
    plan = plan_of(lab(samples=1))
    (slip,) = slips(plan)
    assert [row[0] for row in cells(slip)] == [
        "Tue 2 Mar",
        "Wed 3 Mar",
        "Thu 4 Mar",
        "Fri 5 Mar",
        "Mon 8 Mar",
    ]
    (rig,) = next(room_lists(plan))
    assert rig.headings[0] == "Date"
    assert cells(rig) == [["Mon 1 Mar", ""], ["Tue 2 Mar", "S-1000"]]


def test_a_circuit_has_a_page_of_waves_and_each_slip_says_where_to_start():
    result = solve(exam())
    instance = result.instance
    plan = PrintedPlan(result)
    (page,) = wave_tables(plan)
    assert page.headings == ["Wave", "Time", "Circuit", "Name", "Starting station"]
    assert len(page.rows) == len(instance.jobs)
    wave = waves(result.timetable)[-1]
    job, machine = wave.seats[-1]
    name = instance.jobs.names[job]
    station = instance.machine_names[machine]
    assert cells(page)[-1] == ["3", "11:40–12:58", "2", name, station]
    slip = next(each for each in slips(plan) if each.title == name)
    assert slip.banner.splitlines() == [
        f"{HEADINGS[0]} · Arrive by 11:40",
        f"Wave 3, circuit 2 · Starts at {station}",
    ]
    assert cells(slip)[0] == ["11:40–11:48", f"{station} 2"]


def test_a_slip_has_the_due_date_that_was_given_though_nobody_works_then():
    instance = Instance(["Drop"], [Job("S-1", "2027-04-04")], calendar=Calendar("2027-03-29"))
    assert next(slips(plan_of(instance))).subtitle == "Due by Sun, 4 Apr 2027"


def test_a_slip_has_the_break_that_one_waits_through_and_a_change_to_it_is_news():
    def clock(lunch):
        return Clock("11:00", 30, breaks=[lunch], days=[TUESDAY])

    bare = Instance(["Art", "Maths"], [Job("Ann"), Job("Bo", visits=["Art"])], clock=clock("11:30-12:30"))
    instance = with_plan(bare, {"Ann": {"Art": 1, "Maths": 2}, "Bo": {"Art": 2}})
    ann, bo = slips(PrintedPlan(as_result(instance)))
    assert (cells(ann)[1], cells(bo)) == (["11:30–12:30  break"], [["12:30–13:00", "Art"]])
    shorter = replace(newly_issued(instance), clock=clock("11:45-12:30"))
    assert [each.title for each in new_slips(PrintedPlan(as_result(shorter)))] == ["Ann"]
