"""Dates and circuits in the time dialog, the job table and the Machines table."""

from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtCore import QDate
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication

from opij1di_gui.planner.document import day_edits
from opij1di_gui.planner.drafts.drafts import GridCell
from opij1di_gui.planner.ui.jobs.job_model import DATES, DEADLINE, NAME
from opij1di_gui.planner.ui.jobs.time_editor import TimeKind
from opij1di_solver import Clock, Instance, Job, Machine
from opij1di_solver.time.calendar import Calendar
from support.columns import ARRIVAL, FIRST_STATION, WAVE, WHEN
from support.driver import shown

TUE, THU = "2027-03-02", "2027-03-04"
HOURS = Clock("17:00", 10, end="19:00")
EVENINGS = replace(HOURS, days=[TUE, THU])
CALENDAR = Calendar("2027-03-01")


@pytest.fixture
def evenings(app):
    app.open(Instance(["Art", "Maths"], [Job(name) for name in "ABC"], clock=EVENINGS))
    return app


def paste(app, text):
    QGuiApplication.clipboard().setText(text)
    app.press("Ctrl+V")


def pick(app, day):
    """With the keys, in the calendar that has dropped down."""
    calendar = QApplication.activePopupWidget().calendar
    calendar.setSelectedDate(QDate(day.year, day.month, day.day))
    app.qtbot.keyClick(calendar.focusWidget(), "\r")


def test_two_evenings_are_set_up_in_one_undo_step(app, person):
    def fill_in(dialog):
        app.type("17\t19\t10\t\t\t2 Mar 2027, 4 Mar 2027")
        assert dialog.summary.text() == "2 evenings, 24 slots."
        dialog.editor.times.hours.go_to(GridCell(1, 1))
        app.type("6:30\n")
        assert dialog.summary.text() == "2 evenings, 21 slots."
        assert "6:30 was read as 18:30" in dialog.converted.text()
        dialog.accept()

    before = app.instance
    person.in_dialogs.append(fill_in)
    app.press("Ctrl+T")
    assert app.instance.clock == replace(HOURS, days=[TUE, {"date": THU, "end": "18:30"}])
    app.press("Ctrl+Z")
    assert app.instance == before


def test_holidays_are_picked_from_a_calendar(app, person):
    def add_a_holiday(dialog):
        app.click(dialog.editor.days.holidays.button)
        for day in (3, 4, 9, 9):
            pick(app, date(2027, 3, day))
        QApplication.activePopupWidget().close()
        assert "take 2 working days" in dialog.converted.text()
        dialog.accept()

    app.open(Instance(1, [Job("A", 5)], calendar=CALENDAR))
    person.in_dialogs.append(add_a_holiday)
    app.click(app.window.panel.head.clock)
    assert app.instance.calendar.holidays == ("2027-03-03/2027-03-04",)
    assert app.column(DEADLINE) == ["Fri 5 Mar"]


def test_the_dialog_says_what_would_be_lost(evenings, person):
    def look(dialog):
        assert not dialog.lost.isVisible()
        evenings.click(dialog.editor.kinds[TimeKind.SLOTS])
        assert dialog.lost.isVisible()
        assert "just one of the days" in dialog.lost.text()

    person.in_dialogs.append(look)
    evenings.press("Ctrl+T")
    assert evenings.instance.clock == EVENINGS


def test_dates_are_ticked_for_many_jobs(evenings, person):
    def untick_tuesday(dialog):
        dialog.dates.setCurrentRow(0)
        dialog.dates.setFocus()
        evenings.press("Space")
        dialog.accept()

    evenings.click_cell(0, NAME)
    evenings.press("Shift+Down")
    person.in_dialogs.append(untick_tuesday)
    evenings.window.commands["dates"].trigger()
    assert evenings.column(DATES) == ["Thu 4 Mar", "Thu 4 Mar", "any"]
    assert evenings.column(WHEN)[0].startswith("Thu 1")


def test_a_job_that_fits_on_no_evening_has_no_place(evenings):
    evenings.click_cell(0, DEADLINE)
    evenings.type("5:10\n")
    assert evenings.window.notice.text.text() == "“5:10” was read as 17:10."
    assert evenings.column(WHEN)[0] == "no place"


def test_a_time_long_before_the_start_is_remarked_on(app):
    app.open(Instance(1, [Job("A", arrival="17:10")], clock=HOURS))
    app.click_cell(0, ARRIVAL)
    app.type("9:00\n")
    assert "more than two hours before the start" in app.window.notice.text.text()


def test_dated_jobs_are_copied_and_pasted(app):
    job = Job("A", f"{THU} 18:00", arrival="17:20", away=[f"{THU} 17:30-17:40"], days=[THU])
    app.open(Instance(1, [job], clock=EVENINGS))
    app.click_cell(0, NAME)
    app.press("Ctrl+C", "Ctrl+V")
    assert app.instance.jobs[1] == replace(job, name="A (2)")


def test_a_column_of_dates_is_pasted_and_sorts_by_date(app):
    app.open(Instance(1, [Job(name) for name in "ABC"], calendar=CALENDAR))
    app.click_cell(0, DEADLINE)
    paste(app, "Fri, 9 Apr\n04/03/2027\nMon, 3 May\n")
    app.table.sort_by(DEADLINE)
    assert app.jobs == [("B", THU), ("A", "2027-04-09"), ("C", "2027-05-03")]


def test_a_cell_offers_a_calendar(app):
    app.open(Instance(1, [Job("A", f"{TUE} 18:00")], clock=EVENINGS))
    app.table.edit_cell(0, DEADLINE)
    editor = QApplication.focusWidget()
    app.press("Alt+Down")
    pick(app, date(2027, 3, 4))
    app.qtbot.keyClick(editor, "\r")
    QApplication.processEvents()
    assert app.jobs == [("A", f"{THU} 18:00")]


def test_a_date_where_there_are_none_offers_to_set_them_up(app, person):
    app.open(Instance(1, [Job("A")]))
    app.click_cell(0, DEADLINE)
    app.type("9 Apr 2097\n")
    person.in_dialogs.append(lambda dialog: (app.type("1 Apr 2097"), dialog.accept()))
    assert app.table.offer.height() >= app.table.offer.sizeHint().height()
    app.click(app.table.offer)
    assert (app.instance.calendar, app.jobs) == (Calendar("2097-04-01"), [("A", "2097-04-09")])
    assert app.session.undo.count() == 1


def test_a_pasted_list_with_due_dates_offers_to_set_them_up(app, person):
    app.open(Instance(1))
    app.table.setFocus()
    person.answers.append("set-up")
    person.in_dialogs.append(lambda dialog: (app.type("1 Apr 2097"), dialog.accept()))
    paste(app, "Sample\tDue\nA\t09/04/2097\nB\t10/04/2097\n")
    assert app.jobs == [("A", "2097-04-09"), ("B", "2097-04-10")]


def test_now_needs_its_date(evenings, person):
    def fill_in(dialog):
        evenings.type("17:30\n")
        assert "Tue 2 Mar 17:30" in dialog.problem.text()
        evenings.retype(dialog.now, "Thu 17:30")
        dialog.accept()

    person.in_dialogs.append(fill_in)
    evenings.window.commands["now"].trigger()
    assert evenings.instance.now == f"{THU} 17:30"


def test_a_rig_takes_working_days_and_dated_closures(app, person):
    app.open(Instance(1, [Job("A")], calendar=CALENDAR))
    machines = app.machines()
    app.type_at(machines, 0, "Length", "2")
    app.type_at(machines, 0, "Closed", "8-12 Mar")
    assert shown(machines)[0] == ["M1", "2 working days", "Mon 8 Mar – Fri 12 Mar"]
    assert app.instance.machines[0] == Machine("M1", length=2, closed=["2027-03-08/2027-03-12"])


def test_one_entry_sets_all_the_stations_of_a_circuit(app):
    app.open(Instance(3, [Job(f"S{n}") for n in range(12)], clock=Clock("09:00", 5), circuit=True))
    machines = app.machines()
    app.type_at(machines, 1, "Length", "10")
    app.type_at(machines, 1, "Rooms", "2")
    app.type_at(machines, 3, "Station", "M4")
    assert app.instance.circuit
    assert {(machine.length, machine.copies) for machine in app.instance.machines} == {("10 min", 2)}
    app.settle()
    seats = list(zip(app.column(WAVE), app.column(FIRST_STATION), strict=True))
    assert len(set(seats)) == 12
    app.table.sort_by(WAVE)
    in_order = list(zip(app.column(WAVE), app.column(FIRST_STATION), strict=True))
    assert in_order in (sorted(seats), sorted(seats, reverse=True))


def test_what_cannot_be_a_circuit_says_why_and_stays(app, person):
    app.open(Instance([Machine("Suture", length=2), "History"], [Job("A")]))
    before = app.instance
    app.window.commands["circuit"].trigger()
    assert "equally long" in person.told[0]
    assert (app.instance, app.window.commands["circuit"].isChecked()) == (before, False)


def test_a_circuit_gains_and_loses_a_room_on_every_station(app):
    app.open(Instance([Machine(name, copies=2) for name in "AB"], [Job("S")], circuit=True))
    app.window.panel.apply("", lambda document: day_edits.add_copy(document, [1]))
    assert app.instance.compiled.copies == [3, 3]
    app.machines()
    app.go_to(app.window.panel.tabs.machines.rooms, 1, "Room")
    app.press("Del")
    assert app.instance.compiled.copies == [2, 2]


def test_names_keep_their_room_beside_wide_columns_of_dates(app):
    app.window.files.open_example("test-lab")
    app.settle()
    table = app.window.panel.table
    assert table.columnWidth(NAME) >= table.sizeHintForColumn(NAME)
