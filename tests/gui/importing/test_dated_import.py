"""The import preview's offers and questions about time. The dates lie far ahead of any day that runs this."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from opij1di_gui.planner.ui.jobs.time_editor import TimeKind
from opij1di_solver import Calendar
from support.driver import give_machines_if_asked


@pytest.fixture
def imported(app, person):
    """Import this text, after `answer` has had the dialog."""

    def imported(text, answer):
        def answer_and_accept(dialog):
            give_machines_if_asked(dialog)
            answer(dialog)
            dialog.accept()

        QGuiApplication.clipboard().setText(text)
        person.in_dialogs.append(answer_and_accept)
        app.press("Ctrl+Shift+V")
        return app.instance

    return imported


def test_a_labs_list_opens_with_working_days(imported):
    def look(dialog):
        assert dialog.time.editor.kind is TimeKind.CALENDAR
        assert not dialog.time.date_order.isVisibleTo(dialog)

    plan = imported("Sample\tReceived\tDue date\nS1\t23/03/2099\t01/04/2099\n", look)
    assert plan.calendar == Calendar("2099-03-23")
    assert (plan.jobs[0].arrival, plan.jobs[0].deadline) == ("2099-03-23", "2099-04-01")


def test_an_unsure_date_is_asked_about_and_the_first_day_follows(app, imported):
    def answer(dialog):
        assert dialog.instance is None
        assert dialog.summary.headline.text().startswith("Choose which date 04/03/2099 is.")
        assert dialog.time.date_order.isVisibleTo(dialog)
        for _ in range(2):
            app.qtbot.keyClick(dialog.time.date_order, Qt.Key.Key_Down)
        assert dialog.time.date_order.currentText() == "3 Apr 2099"

    plan = imported("Sample\tReceived\tDue date\nS1\t04/02/2099\t04/03/2099\n", answer)
    assert (plan.calendar.start, plan.jobs[0].deadline) == ("2099-04-02", "2099-04-03")


def test_a_column_of_evenings_offers_its_dates(app, imported):
    def answer(dialog):
        app.retype(dialog.time.editor.times.start, "16:00")
        app.retype(dialog.time.editor.times.end, "19:00")

    plan = imported("Name\tEvening\tTeachers\nAsh\t22 Jan 2099\tMaths\nBirch\t20 Jan 2099\tArt\n", answer)
    assert plan.clock.days == ("2099-01-20", "2099-01-22")
    assert [job.days for job in plan.jobs] == [("2099-01-22",), ("2099-01-20",)]


def test_bare_numbers_among_times_are_hours_unless_the_user_says_otherwise(app, imported):
    def answer(dialog):
        app.retype(dialog.time.editor.times.end, "17:00")
        assert dialog.time.numbers.isVisibleTo(dialog)
        assert dialog.instance.jobs[0].away == ("09:00-10:00",)
        app.qtbot.keyClick(dialog.time.numbers, Qt.Key.Key_Up)
        app.qtbot.waitUntil(lambda: dialog.instance.jobs[0].away == (9, 10))
        app.qtbot.keyClick(dialog.time.numbers, Qt.Key.Key_Down)

    plan = imported("Name\tDue\tAway\nAsh\t3\t9-10\nBirch\t12:00\t\n", answer)
    assert (plan.jobs[0].deadline, plan.jobs[0].away) == ("15:00", ("09:00-10:00",))


def test_a_students_list_is_asked_nothing(imported):
    def look(dialog):
        assert dialog.time.editor.kind is TimeKind.SLOTS
        assert not dialog.time.numbers.isVisibleTo(dialog)

    assert imported("Job\tDeadline\nA\t3\n", look).jobs[0].deadline == 3
