"""The side panel: a day in words and what can be done about it, the ways to fix, and the changes."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QAccessible
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QApplication, QLineEdit

from opij1di_gui.planner.document import edits
from opij1di_gui.planner.planning.fixes.search import Fix
from opij1di_solver import Calendar, Clock, Instance, Job, Machine, Resource, Room, Schedule

pytestmark = pytest.mark.usefixtures("solved_here")

PLAN = Schedule.from_dict({"Ann": {"Desk": 1, "Scan": 3}, "Bo": {"Desk": 2, "Scan": 5}})


def morning(**given):
    machines = [Machine("Desk", area="Hall"), Machine("Scan", area="Annexe", closed=["09:30-09:40"])]
    given = {"jobs": [Job("Ann"), Job("Bo")], "schedule": PLAN, "walk": {"between_areas": "10 min"}} | given
    return Instance(machines, clock=Clock("09:00", 10, end="10:30"), **given)


def overbooked():
    return Instance(["Desk"], [Job("Ann"), Job("Bo")], clock=Clock("09:00", 10, end="09:10"))


def delay(person, app):
    def accept(dialog):
        app.retype(dialog.delay, "10 min")
        dialog.accept()

    person.in_dialogs.append(accept)
    app.click(app.window.side.day.late)


def choose(app, start):
    menu = app.window.side.day.menu
    menu.aboutToShow.emit()
    next(action for action in menu.actions() if action.text().startswith(start)).trigger()


def click_name(app, row):
    app.click(
        app.chart.canvas.viewport(),
        QPoint(round(app.chart.shape.grid.left()) - 12, app.chart.point_of(0, row).y()),
    )


def test_a_persons_day_is_told_and_its_current_visit_can_run_late(app, person):
    side = app.window.side
    app.open(morning())
    assert "Done by: 09:50" in app.side_lines()
    app.click_cell(0, 0)
    assert side.title.text() == "Ann"
    assert app.side_lines()[1:] == [
        "Start in Hall",
        "09:00–09:10, Desk",
        "Walk to Annexe: 10 min",
        "09:20–09:30, Scan",
    ]
    delay(person, app)
    assert app.side_lines()[2].startswith("09:00–09:20")

    app.click(side.day.absent)
    assert (app.side_lines()[0], side.day.absent.isChecked()) == ("Absent", True)
    assert not side.day.late.isEnabled()
    app.click(side.closer)
    assert side.page is side.overview


def test_the_panel_begins_with_the_block_that_was_clicked(app):
    app.open(morning())
    app.click(app.chart.canvas.viewport(), app.block("Bo", "Scan"))
    app.side_lines()
    assert app.window.side.day.list.current.spoken == "09:40–09:50, Scan"
    choose(app, "Pin")
    assert app.instance.compiled.pins == {(1, 1): 5}


def test_a_rooms_day_is_found_by_keys_and_the_room_can_be_opened(app):
    side = app.window.side
    app.open(morning())
    app.press("Ctrl+F")
    app.type("Scan")
    assert side.title.text() == "Scan"
    assert app.side_lines()[-3:] == ["09:20–09:30, Ann", "09:30–09:40, closed", "09:40–09:50, Bo"]
    side.day.list.setFocus()
    app.press("Down")
    choose(app, "Open")
    assert not app.instance.machines[1].closed
    assert (side.title.text(), "closed" in "".join(app.side_lines())) == ("Scan", False)
    side.day.list.setFocus()
    app.press("Return")
    assert side.title.text() == "Ann"


def test_a_click_on_a_rows_name_shows_its_day_until_that_is_closed(app):
    side = app.window.side
    app.open(morning())
    click_name(app, 0)
    assert (side.title.text(), app.side_lines()[1:3]) == ("Desk", ["09:00–09:10, Ann", "09:10–09:20, Bo"])
    app.click(side.closer)
    assert (side.page, app.chart.overlay.row) == (side.overview, None)


def test_a_resources_day_says_where_it_is_needed_and_it_can_be_closed(app):
    side = app.window.side
    machines = [Machine(name, needs=["Nurse"]) for name in ("Desk", "Scan")]
    jobs = [Job("Ann", needs=["Sales"]), Job("Bo")]
    resources = [Resource("Nurse"), Resource("Sales")]
    app.open(Instance(machines, jobs, clock=Clock("09:00", 10), resources=resources, schedule=PLAN))
    click_name(app, 3)
    assert (side.title.text(), app.side_lines()) == (
        "Sales",
        ["09:00–09:30  Ann", "09:00–09:10, Ann, Desk", "09:20–09:30, Ann, Scan"],
    )
    click_name(app, 2)
    assert app.side_lines() == [
        "09:00–09:10, Ann, Desk",
        "09:10–09:20, Bo, Desk",
        "09:20–09:30, Ann, Scan",
        "09:40–09:50, Bo, Scan",
    ]
    side.day.list.setFocus()
    app.press("End")
    choose(app, "Nurse: unavailable at")
    assert app.instance.compiled.resources[0].closed == {5}
    assert side.title.text() == "Nurse"

    tabs = app.window.plan_page.panel.tabs
    for tab, name in (("machines", "Scan"), ("shared", "Sales")):
        tabs.show_tab(tab)
        app.click(tabs.table.viewport(), tabs.table.visualRect(tabs.table.model().index(1, 0)).center())
        assert side.title.text() == name == app.chart.scene.stage.row_names[app.chart.overlay.row]


def test_an_issued_plan_offers_the_time_and_a_walk_in_and_the_chart_follows_the_time(app, person):
    overview = app.window.side.overview
    names = [f"Patient {n}" for n in range(60)]
    schedule = Schedule.from_dict({name: {"Desk": at} for at, name in enumerate(names, 1)})
    app.open(Instance(["Desk"], list(map(Job, names)), clock=Clock("08:00", 5), schedule=schedule))
    assert not overview.now.isVisible()
    assert not overview.walk_in.isVisible()
    app.window.commands["issue"].trigger()
    app.side_lines()

    def enter(text, dialog):
        app.retype(dialog.findChild(QLineEdit), text)
        dialog.accept()

    person.in_dialogs.append(partial(enter, "10:30"))
    app.click(overview.now)
    app.side_lines()
    assert overview.now.text() == "It is now 10:30…"
    assert app.chart.shape.window.left() == pytest.approx(29)
    person.in_dialogs.append(partial(enter, "Walker"))
    app.click(overview.walk_in)
    assert app.instance.jobs.names[-1] == "Walker"


def test_visits_that_are_over_are_faint(app):
    app.open(morning(now="09:20"))
    app.click_cell(0, 0)
    app.side_lines()
    assert [line.tone for line in app.window.side.day.list.lines if line.about] == ["muted", ""]


def test_dates_stand_under_their_machine_and_an_overdue_job_is_called_so(app):
    jobs = [Job("S1", "2027-01-05", lengths={"Rig": 2})]
    schedule = Schedule.from_dict({"S1": {"Rig": 4}})
    app.open(Instance(["Rig"], jobs, calendar=Calendar("2027-01-04"), schedule=schedule, now=4))
    app.click_cell(0, 0)
    assert app.side_lines()[1:3] == [
        "S1 was due by Tue 5 Jan, which has passed.",
        "Rig, Thu 7 Jan – Fri 8 Jan",
    ]


def test_the_verdict_does_not_count_the_absent(app):
    app.open(morning())
    assert app.side_lines()[:2] == ["Late: 0", "Done by: 09:50"]
    for row, headline in enumerate(["1 person fits.", "All are absent."]):
        app.click_cell(row, 0)
        app.side_lines()
        app.click(app.window.side.day.absent)
        app.settle()
        assert app.headline == headline
        assert row or app.window.verdict.reason.text().endswith("Absent: Ann.")


def test_the_ways_to_fix_a_delay_outlast_its_notice(app, person):
    schedule = Schedule.from_dict({"Ann": {"Desk": 2}, "Bo": {"Desk": 3}})
    app.open(replace(overbooked(), clock=Clock("09:00", 10, end="09:30"), schedule=schedule))
    app.click_cell(0, 0)
    app.side_lines()
    delay(person, app)
    assert not app.settle().lacks_room
    assert app.window.notice.offer.text() == "Try to move fewer"
    app.window.notice.dismiss()
    app.click(app.window.verdict.fixes)
    assert app.window.fixes.cards["again"].isVisible()


def test_a_persons_changes_are_in_the_order_of_their_new_times(app):
    app.open(morning())
    app.window.commands["issue"].trigger()
    turned = Schedule.from_dict({"Ann": {"Desk": 1, "Scan": 3}, "Bo": {"Desk": 8, "Scan": 6}})
    app.session.edit("", app.session.document.arranged(turned))
    app.settle()
    app.window.side.show_changes()
    assert app.side_lines() == ["Bo", "Scan, 09:40, 09:50", "Desk, 09:10, 10:10"]


def test_a_new_plan_has_no_chart_until_it_has_a_machine(app):
    app.new("clinic")
    app.settle()
    assert app.chart.scene is None


def test_the_end_of_a_search_leaves_the_day_and_its_menu_in_place(app, monkeypatch):
    app.open(morning())
    app.click_cell(0, 0)
    app.side_lines()
    monkeypatch.setattr(app.window.side.day._worker, "start", lambda *_: None)  # As on a slow machine.
    app.session._arrive(replace(app.session.outcome, searching=True))
    choose(app, "Pin")
    assert app.instance.compiled.pins == {(0, 0): 1}


def test_those_who_are_late_or_wait_are_listed_and_lead_to_the_reason(app):
    side = app.window.side
    app.open(overbooked())
    lines = app.side_lines()
    row = lines.index("Late") + 1
    side.overview.list.setFocus()
    side.overview.list.go_to(row)
    app.press("Return")
    assert lines[row] == f"{side.title.text()}, done by 09:20, 10 min late"
    assert app.side_lines()[:2] == [
        "Done by 09:20, which is 10 min late.",
        app.session.outcome.result.conflicts[0].message,
    ]

    app.open(replace(overbooked(), jobs=[Job("Ann"), Job("Bo", visits=[], wishes={"Desk": 1})]))
    assert "Bo, Desk" in app.side_lines()
    app.click_cell(1, 0)
    assert "Waiting list, Desk" in app.side_lines()


@pytest.mark.parametrize("has_times", [True, False])
def test_the_changes_are_a_table_of_was_and_is(app, has_times):
    side = app.window.side
    app.open(morning() if has_times else Instance(["Desk", "Scan"], [Job("Ann"), Job("Bo")], schedule=PLAN))
    app.window.commands["issue"].trigger()
    moved = Schedule.from_dict({"Bo": {"Desk": 2, "Scan": 6}})
    app.session.edit("", edits.remove(app.session.document, np.array([0])).arranged(moved))
    app.settle()
    app.click(app.window.notice.offer)
    first, second, fifth, sixth = (
        ("09:00", "09:20", "09:40", "09:50") if has_times else (f"slot {n}" for n in (1, 3, 5, 6))
    )
    assert app.side_lines() == [
        "Ann was removed",
        f"Desk, {first}, Cancelled",
        f"Scan, {second}, Cancelled",
        "Bo",
        f"Scan, {fifth}, {sixth}",
    ]
    app.press("End", "Return")
    assert (app.session.selection.rows.tolist(), side.page) == ([0], side.changes)
    app.press("Esc")
    assert side.isVisible() == has_times
    if has_times:
        assert "09:50–10:00\nwas 09:40, Scan" in app.side_lines()


def test_the_first_three_fixes_that_work_are_shown_and_the_rest_add_below(app, monkeypatch):
    fixes = app.window.fixes
    monkeypatch.setattr(fixes.finder, "start", lambda *_: None)
    app.open(overbooked())
    app.press("Ctrl+I")

    def shown():
        QApplication.processEvents()
        cards = [card for card in fixes.cards.values() if card.isVisible()]
        return [card.way.kind for card in sorted(cards, key=lambda card: card.y())]

    works = Fix("It works", outcome=app.session.outcome)
    fixes._receive({"late-jobs": works})
    assert shown() == ["late-jobs", "visits"]
    fixes._receive({"late-jobs": works, "visits": Fix("It does not"), "end": works, "copy": works})
    assert shown() == ["late-jobs", "end", "copy"]
    app.click(fixes.more)
    assert shown() == ["late-jobs", "end", "copy", "max-tardiness", "total-tardiness", "visits"]


def test_each_control_has_a_name_and_is_reached_by_tab(app):
    window = app.window
    app.open(overbooked())
    window.commands["issue"].trigger()
    window.notice.tell("Something.", "Do it", print)
    app.press("Ctrl+F")
    for turn in (
        lambda: None,
        lambda: app.click_cell(0, 0),
        window.side.show_changes,
        window.verdict.fixes.click,
    ):
        turn()
        app.qtbot.waitUntil(lambda: not window.fixes.finder.busy)
        reached = set()
        for _ in range(50):
            window.focusNextChild()
            reached.add(QApplication.focusWidget())
        parts = (window.side, window.verdict, window.plan_page.find_bar)
        found = [
            each
            for part in parts
            for kind in (QAbstractButton, QAbstractItemView)
            for each in part.findChildren(kind)
        ]
        for control in (each for each in found if each.isVisible() and each.isEnabled()):
            name = QAccessible.queryAccessibleInterface(control).text(QAccessible.Text.Name)
            assert name
            # Arrow keys lead from the chosen way to the others.
            assert control in reached or (control.inherits("QRadioButton") and not control.isChecked()), name


def test_circuits_that_share_an_examiner_are_pointed_out(app):
    def exam(**rooms):
        stations = [Machine(name, info={"Examiner": f"Dr {name}"}, **rooms) for name in "AB"]
        return Instance(stations, [Job("Ann")], clock=Clock("09:00", 10), circuit=True)

    notice = app.window.notice
    app.open(exam(copies=2))
    assert 'the same "Examiner"' in notice.posted["circuits"].text
    app.click(notice.offer)
    assert app.window.plan_page.panel.tabs.bar.currentIndex() == 1
    for rooms in (["Red"], ["Red", Room("Blue", info={"Examiner": "Dr C"})]):
        app.open(exam(rooms=rooms))
        assert "circuits" not in notice.posted


def test_a_rooms_day_is_taken_up_where_the_chart_is(app):
    jobs = [Job(f"Person {number}") for number in range(60)]
    app.open(Instance(["Desk"], jobs, clock=Clock("09:00", 5)))
    app.chart.go_to(30)
    click_name(app, 0)
    assert app.window.side.day.list.current.about.first == 31


def test_a_visits_notes_share_a_line_and_long_times_are_in_hours(app):
    machines = [Machine("Desk", length="345 min", info={"Staff": "Jo", "Room": "G1"})]
    app.open(Instance(machines, [Job("Ann")], clock=Clock("09:00", 15)))
    assert "Longest stay: 5 h 45 min" in app.side_lines()
    app.click_cell(0, 0)
    assert "09:00–14:45, Desk, Jo · G1" in app.side_lines()
