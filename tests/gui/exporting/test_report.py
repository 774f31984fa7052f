"""The report for whoever is in charge: its figures, its page and its sheet."""

from dataclasses import replace

import openpyxl

from opij1di_gui.exporting import A4, page_kinds
from opij1di_gui.exporting.handouts import handout_pages
from opij1di_gui.exporting.paper import area_of, page_layout
from opij1di_solver import Calendar, Clock, Instance, Job, Machine, Resource, Schedule, load, save, solve
from opij1di_solver.analysis.report import report_tables
from opij1di_solver.analysis.timetable import Timetable

MORNING = Instance(
    [Machine("Scan", needs=["Nurse"], closed=["09:50-10:00"]), Machine("Desk", copies=2)],
    [Job("=Ada", "09:20"), Job("Bo", visits=["Desk"], wishes=["Scan"])],
    clock=Clock("09:00", 10, end="10:00"),
    resources=[Resource("Nurse", capacity=2)],
    schedule=Schedule.from_dict({"=Ada": {"Scan": 1, "Desk": 4}, "Bo": {"Desk": 1}}),
)


def rows_of(instance):
    return {table.title: table.rows for table in report_tables(Timetable(instance, instance.schedule))}


def test_the_report_has_the_late_the_waiting_and_the_load():
    assert rows_of(MORNING) == {
        "Late": [["=Ada", "by 09:20", "by 09:40", "20 min"]],
        "Waiting list": [["Scan", 1, "Bo"]],
        "The longest waits": [["=Ada", "09:00–09:40", "20 min"]],
        "Load": [["Scan", 1, 1 / 5], ["Desk", 2, 2 / 12], ["Nurse", 1, 1 / 12]],
    }


def test_a_long_calendar_is_counted_by_the_week():
    rig = Machine("Rig", length=4, closed=["2027-01-15"])
    schedule = Schedule.from_dict({"A": {"Rig": 1}, "B": {"Rig": 14}})
    lab = Instance([rig], [Job("A"), Job("B")], calendar=Calendar("2027-01-06"), schedule=schedule)
    assert rows_of(lab)["Load"] == [["Rig", 2, 8 / 12, 1.0, 1 / 4, 4 / 5]]


def test_the_workbook_has_the_report_and_opens_again(tmp_path):
    save(tmp_path / "plan.xlsx", MORNING)
    cells = {
        cell.value: cell for row in openpyxl.load_workbook(tmp_path / "plan.xlsx")["Report"] for cell in row
    }
    assert cells["=Ada"].data_type == "s"
    assert cells[0.2].number_format == "0%"
    assert load(tmp_path / "plan.xlsx").jobs == MORNING.jobs


def test_it_takes_one_page_unless_very_many_are_late(qapp):
    def pages(instance):
        return len(handout_pages(solve(instance), [page_kinds.REPORT], area_of(page_layout(A4))).pages)

    assert pages(replace(MORNING, schedule=None)) == 1
    assert pages(Instance(1)) == 1
    assert pages(Instance(1, [Job(f"J{n}", 1) for n in range(120)])) in (3, 4)  # By the system's font.
