"""Letters, itineraries and calendars from the Hand out page."""

import time
from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QProgressDialog, QPushButton

from opij1di_gui.exporting.handouts import OwnSlips
from opij1di_gui.planner.ui.jobs.job_model import NAME
from opij1di_solver import Clock, Instance, Job
from support.sent import draft, events
from support.shared_evening import evening

CLOCK = Clock("16:00", 10, end="18:00", days=["2027-03-02"])
JOBS = [Job("Ann", email=["ann@example.org"]), Job("Bo", email=["bo@example.org"]), Job("Cy")]
EVENING = Instance(["Art", "Maths"], JOBS, clock=CLOCK)
UNDATED = replace(EVENING, clock=replace(CLOCK, days=()))


def ok(dialog):
    return dialog.buttons.button(QDialogButtonBox.StandardButton.Ok)


def ticked(page):
    return [row for row in range(page.list.count()) if "✓" in page.list.item(row).text()]


@pytest.fixture
def out(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out"


def test_letters_are_written_and_after_a_change_only_to_those_it_concerns(app, person, out):
    app.open(EVENING)
    before = app.plan
    step = app.hand_out("letters")
    assert ": Cy." in step.summary.text()
    assert not step.merge.isVisible()
    assert not step.only_changed.isVisible()
    app.retype(step.body, "Dear {nme}")
    assert 'did you mean "name"' in step.warning.text()
    assert not step.save.isEnabled()
    app.retype(step.body, "Dear ")
    step.insert.menu().actions()[0].trigger()
    assert step.preview.toPlainText().endswith("Dear Ann\n")
    person.paths += [out, out]
    app.click(step.save)
    (first,) = out.iterdir()
    assert draft((first / "Bo.eml").read_bytes()).body == "Dear Bo\n"
    assert app.plan == before
    page = app.window.handout
    assert "mark the plan as issued" in page.standing.text()

    app.window.activateWindow()  # With no window manager, a progress dialog does not give the focus back.
    app.qtbot.waitUntil(app.window.isActiveWindow)
    app.click(app.hand_out("issue").issue)
    app.settle()
    assert ticked(page) == [1, 5]
    app.window.show_tab("plan")
    app.click_cell(1, NAME)
    app.press("Del")
    app.settle()
    (row,) = app.hand_out("issue").tables.tables[0].rows
    assert (row[0], ticked(page)) == ("Bo", [])
    app.hand_out("letters")
    assert step.body.toPlainText() == "Dear {name}"
    assert step.only_changed.isChecked()
    app.click(step.save)
    second = first.with_name(f"{first.name} (2)")
    assert sorted(path.name for path in second.iterdir()) == ["Bo.eml", "Bo.ics"]
    assert events((second / "Bo.ics").read_bytes()).keys() == events((first / "Bo.ics").read_bytes()).keys()


def test_the_zone_is_typed_beside_the_dates_and_moves_nobody(app, person):
    def set_the_zone(dialog):
        app.retype(dialog.editor.times.zone, "Asia/Tokyo")
        dialog.editor.times.zone.completer().popup().hide()
        dialog.accept()

    app.open(EVENING)
    before = app.plan
    person.in_dialogs.append(set_the_zone)
    dates = app.hand_out("calendars").dates
    app.click(dates.button)
    app.settle()
    assert "Asia/Tokyo" in dates.text.text()
    assert (app.instance.clock.zone, app.plan) == ("Asia/Tokyo", before)


def test_many_drafts_lead_to_the_mail_merge(app, person, out):
    jobs = [Job(f"P{row}", email=[f"p{row}@example.org"]) for row in range(40)]
    app.open(Instance(1, jobs, clock=Clock("09:00", 5, days=["2027-03-02"], zone="Asia/Tokyo")))
    step = app.hand_out("letters")
    assert "Asia/Tokyo" in step.dates.text.text()
    app.click(step.merge)
    (table,) = app.previewed().tables.tables
    assert (table.headings[:2], table.rows[39][:2]) == (["name", "email"], ["P39", "p39@example.org"])
    person.paths.append(out / "merge.xlsx")
    app.click(app.window.handout.merge.save)
    assert [path.name for path in out.iterdir()] == ["merge.xlsx"]


def test_a_plan_with_no_date_asks_for_one(app, person, out):
    app.open(UNDATED)
    before = app.plan
    assert not app.hand_out("letters").save.isEnabled()
    step = app.hand_out("calendars")
    assert not step.save.isEnabled()
    person.in_dialogs.append(lambda dialog: (app.type("2027-05-04"), app.click(ok(dialog))))
    app.click(step.dates.button)
    app.settle()
    assert [row[0][:9] for row in app.previewed().tables.tables[0].rows] == ["Tue 4 May"] * 2
    person.paths.append(out / "plan.ics")
    app.export("ics")
    found = events((out / "plan.ics").read_bytes())
    assert [event.start.date() for event in found.values()] == [date(2027, 5, 4)] * 6
    assert app.plan == before


def test_wishes_that_are_not_met_are_in_the_mail_merge_and_the_workbook(app):
    app.open(evening())
    (merge,) = app.hand_out("merge").tables.tables
    waiting = {row[0]: row[merge.headings.index("waiting_list")] for row in merge.rows}
    assert waiting == {"Ann": "", "Bo": "", "Cy": "", "Di": "Art"}
    sheets = {table.name: table.rows for table in app.hand_out("workbook").tables.tables}
    assert {"Di", "Art"} <= set(sheets["Waiting list"][1])


def test_itineraries_need_no_date_and_calendars_fill_a_folder(app, person, out):
    app.open(UNDATED)
    person.paths += [out / "merge.csv", out]
    app.export("itineraries-csv")
    assert "Ann,ann@example.org,,16:" in (out / "merge.csv").read_text(encoding="utf-8")
    app.open(EVENING)
    app.export("calendars")
    assert sorted(path.stem for path in out.rglob("*.ics")) == ["Ann", "Art", "Bo", "Cy", "Maths"]


@pytest.mark.parametrize("jobs", [JOBS, JOBS[:1]], ids=["at the first", "at the last"])
def test_cancel_leaves_nothing_behind(app, person, out, monkeypatch, jobs):
    cancelled = []

    def slow_slip(_slips, _party):
        while not cancelled:
            time.sleep(0.01)
        time.sleep(0.1)
        return b""

    def cancel():
        if isinstance(shown := QApplication.activeModalWidget(), QProgressDialog) and any(out.iterdir()):
            app.click(shown.findChild(QPushButton))
            cancelled.append(True)

    app.open(replace(EVENING, jobs=jobs))
    monkeypatch.setattr(OwnSlips, "pdf", slow_slip)
    timer = QTimer(interval=20)
    timer.timeout.connect(cancel)
    timer.start()
    person.paths.append(out)
    app.export("letters")
    timer.stop()
    app.qtbot.waitUntil(lambda: not any(out.iterdir()))
    assert app.window.statusBar().currentMessage() == "Nothing was written."
