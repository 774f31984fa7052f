import re
import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication, QMenu

from opij1di_gui.app.workers import remote
from opij1di_gui.chart.scene import Mark
from opij1di_gui.planner.document import day_edits, edits
from opij1di_gui.planner.ui.jobs.job_model import DEADLINE, NAME, STATUS, VISITS
from opij1di_gui.planner.ui.jobs.time_editor import TimeKind
from opij1di_solver import Clock, Instance, Job, Machine, Schedule, load, verify
from opij1di_solver.compiled.features import Feature
from support.columns import ARRIVAL, AWAY, GROUP
from support.instances import instance

CLOCK = Clock("16:00", 10, end="17:00")


def from_the_menu(app, point, start):
    viewport = app.chart.canvas.viewport()
    QApplication.sendEvent(
        viewport, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, viewport.mapToGlobal(point))
    )
    menu = next(each for each in app.window.plan.findChildren(QMenu) if each.isVisible())
    action = next(each for each in menu.actions() if each.text().startswith(start))
    app.click(menu, menu.actionGeometry(action).center())
    app.window.activateWindow()
    app.qtbot.waitUntil(app.window.isActiveWindow)
    app.settle()


@pytest.fixture
def evening(app):
    app.open(Instance(["Maths", "Art"], [Job(f"F{row}") for row in range(4)], clock=CLOCK))
    return app


def test_a_student_sees_no_real_day_columns_until_they_are_wanted(app, person):
    def tick(dialog):
        dialog.machines.item(0).setCheckState(Qt.CheckState.Unchecked)
        dialog.accept()

    columns = (ARRIVAL, VISITS, AWAY, GROUP)
    assert all(map(app.table.isColumnHidden, columns))
    app.open(instance(2, [9, 9]))
    app.window.commands["day"].trigger()
    for column, text in ((ARRIVAL, "3"), (AWAY, "5-6, 8"), (GROUP, "Fox")):
        app.table.scrollTo(app.table.jobs.index(0, column))
        app.click_cell(0, column)
        app.type(text + "\n")
    person.in_dialogs.append(tick)
    app.click_cell(0, VISITS)
    app.press("Return")
    assert app.instance.jobs[0] == Job("A", 9, arrival=3, away=[5, 6, 8], group="Fox", visits=["M2"])
    assert (list(app.plan["A"]), verify(app.instance)) == (["M2"], [])
    app.window.commands["day"].trigger()
    assert not any(map(app.table.isColumnHidden, columns))


def test_with_a_clock_a_bare_number_is_an_hour_or_else_a_slot_and_that_is_told(evening):
    evening.click_cell(0, DEADLINE)
    evening.type("18\n12\n")
    assert [deadline for _, deadline in evening.jobs[:2]] == ["18:00", 12]
    assert "was read as a time step" in evening.window.notice.text.text()


def test_rooms_are_sub_rows_and_closed_time_is_drawn(evening):
    machines = evening.machines()
    evening.type_at(machines, 0, "Rooms", "2")
    evening.type_at(machines, 1, "Closed", "at four")
    assert "at four" in machines.reason.text()
    evening.type("16:00-16:15\n")
    evening.settle()
    stage = evening.chart.scene.stage
    assert (stage.row_names, stage.gaps) == (("Maths 1", "Maths 2", "Art"), ((2, 0, 2, "closed"),))


def test_closing_and_pinning_from_the_canvas(evening):
    app = evening
    from_the_menu(app, app.block("F0", "Maths"), "Pin F0")
    assert app.instance.jobs[0].pins == {"Maths": "16:00"}
    assert app.chart.scene.marks[0] == Mark.PINNED
    app.drag(app.block("F0", "Maths"), app.place(5, "Maths"))
    assert app.window.plan.hint.text() == "F0 cannot be at Maths at 16:40: that visit is pinned."
    from_the_menu(app, app.place(2, "Art"), "Close Art for half an hour")
    assert app.instance.machines[1].closed == ("16:10-16:40",)
    from_the_menu(app, app.place(3, "Art"), "Open Art at")
    assert app.instance.machines[1].closed == ("16:10-16:20", "16:30-16:40")
    assert verify(app.instance) == []


def test_an_edit_that_contradicts_a_pin_is_refused(evening, person):
    from_the_menu(evening, evening.block("F0", "Maths"), "Pin F0")
    from_the_menu(evening, evening.block("F0", "Maths"), "Close Maths at")
    assert "that time is closed" in person.told[0]
    assert evening.instance.machines[0].closed == ()


def test_a_late_change_disturbs_as_few_as_can_be_and_only_they_get_new_slips(evening, person, tmp_path):
    app = evening
    person.paths += [tmp_path / "all.pdf", tmp_path / "new.pdf", tmp_path / "plan.json"]
    app.export("pdf")
    app.click(app.window.notice.offer)
    issued = app.plan
    app.click_cell(0, NAME)
    app.press("Del")
    assert app.plan == {job: own for job, own in issued.items() if job != "F0"}

    from_the_menu(app, app.block("F3", "Art"), "Close Art at")
    assert app.column(STATUS) == ["fits", "fits", "changed"]
    assert (app.chart.scene.marks & Mark.CHANGED > 0).sum() == 1

    app.click(app.window.notice.offer)
    removed, *_, name, moved = app.side_lines()
    assert (removed, name) == ("F0 was removed", "F3")
    assert re.fullmatch(r"Art, 16:20, 16:\d0", moved)
    app.click(app.window.side.changes.slips)
    step = app.previewed()
    app.click(step.save)
    app.window.show_tab("plan")
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "new.pdf").read_bytes())) == 1
    app.press("Ctrl+S")
    assert load(tmp_path / "plan.json") == app.instance

    from_the_menu(app, app.place(3, "Art"), "Open Art")
    assert app.plan["F3"] == issued["F3"]


def test_nobody_is_moved_into_the_past(evening, person):
    app, before = evening, evening.plan
    person.in_dialogs.append(lambda dialog: (app.retype(dialog.now, "16:15"), dialog.accept()))
    app.window.commands["now"].trigger()
    app.click_cell(1, NAME)
    app.press("Del", "Ctrl+J", "Esc")
    assert app.plan["F0"] == before["F0"]
    assert min(app.plan["F4"].values()) >= 3
    app.drag(app.block("F4", "Art"), app.place(1, "Art"))
    assert "which is past" in app.window.plan.hint.text()


@pytest.mark.parametrize(
    ("kind", "sentence"),
    [("copy", "Give Maths one more room"), ("visits", "Make 2 visits wishes, spread over 2 people")],
)
def test_an_overbooked_teacher_has_two_more_ways_to_fix(app, kind, sentence):
    app.open(Instance(["Maths", Machine("Art", copies=2)], [Job(f"F{row}") for row in range(8)], clock=CLOCK))
    # A slow machine may run out of time to prove the lateness least, and then goes on to say so.
    assert app.window.verdict.reason.text().startswith(
        "Maths can take 6 people from 16:00 to 17:00, and 8 need a visit then: F0, F1, F2 and 5 more."
    )
    card = app.choose_fix(kind)
    app.qtbot.waitUntil(app.window.fixes.apply.isEnabled, timeout=60_000)
    assert card.sentence.text() == sentence
    app.click(app.window.fixes.apply)
    assert (app.all_fit, app.session.undo.count(), len(app.jobs)) == (True, 1, 8)


def test_renaming_machines_and_removing_the_clock_keep_every_rule(app, person):
    job = Job("A", arrival="16:10", visits=["X"], away=["16:20-16:30"], pins={"X": "16:30"})
    app.open(Instance([Machine("X", closed=["16:40-16:50"]), "Y"], [job], clock=CLOCK))
    app.window.commands["issue"].trigger()
    app.machines()
    app.type("Z\n")
    person.in_dialogs.append(lambda dialog: (dialog.editor.choose(TimeKind.SLOTS), dialog.accept()))
    app.window.commands["clock"].trigger()
    job = app.instance.jobs[0]
    assert job == Job("A", 6, id=job.id, arrival=2, visits=["Z"], away=[3], pins={"Z": 4})
    assert (app.instance.machines[0].closed, app.column(STATUS)) == ((5,), ["changed"])


def test_the_algorithm_view_names_the_rule_and_offers_the_plain_version(app):
    app.open(Instance(2, [Job("A", 4, arrival=2)]))
    app.press("Ctrl+2")
    assert "has arrivals" in app.window.algorithm.message.text()
    app.click(app.window.algorithm.simplify)
    assert (app.story().run.instance.jobs, app.instance.features) == ([Job("A", 4)], {Feature.ARRIVAL})


def test_a_search_shows_its_first_plan_and_can_be_stopped(app, monkeypatch, qtbot):
    stopped = threading.Event()

    def slow(solve, case, stop, on_progress, **_):
        on_progress(first := solve(case))
        while not stop():
            stopped.wait(0.005)
        stopped.set()
        return first

    monkeypatch.setattr(remote, "call", slow)
    app.session.open(Instance(2, [Job("A", 4, arrival=2)]))
    qtbot.waitUntil(app.window.verdict.stop.isVisible)
    assert (app.chart.stale, len(app.chart.scene.jobs)) == (False, 2)
    app.click(app.window.verdict.stop)
    assert stopped.wait(30)
    assert (app.headline, app.window.verdict.stop.isVisible()) == ("Every deadline can be met.", False)


def test_a_sign_up_list_is_imported_with_its_machines(app, person, tmp_path):
    def correct(dialog):
        assert not dialog.instance
        dialog.preview.cells.setData(dialog.preview.cells.index(2, 2), "17:00")
        dialog.accept()

    (path := tmp_path / "list.csv").write_text("Family,Teacher,Arrives\nFox,Maths,16:30\nLee,Art,teatime\n")
    person.paths.append(path)
    person.in_dialogs.append(correct)
    app.press("Ctrl+O")
    assert (app.instance.machine_names, app.column(ARRIVAL)) == (("Maths", "Art"), ["16:30", "17:00"])
    person.answers.append("discard")
    app.new()
    assert not app.window.isWindowModified()


@pytest.fixture
def searching(app, monkeypatch):
    """A search that hands over one plan at once, and ends with another when `finish` is set."""
    finish = threading.Event()

    def slow(function, case, *arguments, stop, on_progress=None, **_):
        if on_progress is None:
            return function(case, *arguments)
        on_progress(function(case, prefer="earliest"))
        while not (stop() or finish.wait(0.005)):
            pass
        return function(case, prefer="latest")

    monkeypatch.setattr(remote, "call", slow)
    app.session.open(Instance(1, [Job("A", 9, arrival=2)]))
    app.qtbot.waitUntil(app.window.verdict.stop.isVisible)
    return finish


def test_what_is_saved_during_a_search_is_what_stays_shown(app, searching, person, tmp_path):
    person.paths.append(path := tmp_path / "plan.json")
    app.press("Ctrl+S")
    searching.set()
    assert app.plan == load(path).schedule.to_dict() == {"A": {"M1": 2}}


def test_undo_and_a_new_title_take_a_search_up_again(app, searching):
    app.press("Ctrl+J", "Esc", "Ctrl+Z")
    app.window.panel.title.setFocus()
    app.type("Monday\n")
    searching.set()
    assert app.plan == {"A": {"M1": 9}}


def test_the_better_plan_for_an_issued_one_changes_only_what_it_must(app):
    told = Schedule.from_dict({"A": {"M1": 7}, "B": {"M1": 5}, "C": {"M1": 3}})
    app.open(instance(1, [6, 9, 9], schedule=told, issued=told))
    app.click(app.window.notice.offer)
    assert app.column(STATUS) == ["changed", "on time", "on time"]


def test_the_times_of_what_has_happened_cannot_be_changed(evening, person):
    evening.window.panel.apply("", lambda document: day_edits.set_now(document, "16:20"))

    def shorten(dialog):
        dialog.editor.times.length.setValue(5)
        dialog.accept()
        assert "has happened" in dialog.summary.text()

    person.in_dialogs.append(shorten)
    evening.window.commands["clock"].trigger()
    assert evening.instance.clock == CLOCK


def test_a_machine_that_comes_back_keeps_what_was_issued(app):
    app.window.commands["issue"].trigger()
    issued = app.plan
    for count in (3, 4):
        app.window.panel.machines.setValue(count)
        app.settle()
    assert (app.plan, set(app.column(STATUS))) == (issued, {"on time"})


def test_a_fix_past_the_limits_is_refused(app, person):
    app.open(Instance(2, [Job("A", 10**9, arrival=10**9)]))
    app.click(app.window.verdict.fixes)
    app.qtbot.waitUntil(app.window.fixes.extend.isEnabled, timeout=60_000)
    app.click(app.window.fixes.extend)
    assert "1,000,000,000" in person.told[0]


def test_a_new_room_goes_to_the_newcomer_and_a_change_of_room_is_a_change(app, person, tmp_path):
    app.open(Instance(["X"], [Job("A", 1)]))
    app.window.commands["issue"].trigger()
    app.window.panel.apply("", lambda document: day_edits.add_copy(document, [0]))
    app.window.panel.apply("", lambda document: edits.insert(document, 0, Instance(1, [Job("New", 1)]).jobs))
    assert (app.plan["A"]["X"]["copy"], app.session.outcome.result.measures.changes) == (1, 0)
    app.window.commands["issue"].trigger()  # The room is no longer called X, but X 1.
    assert app.column(STATUS) == ["on time", "on time"]
    app.drag(app.chart.point_of(0, 0), app.chart.point_of(0, 1))
    person.paths += [tmp_path / "plan.json"] * 2
    app.press("Ctrl+S", "Ctrl+O")
    app.settle()
    app.click_cell(0, NAME)
    app.type("Renamed\n")
    assert (app.plan["A"]["X"]["copy"], app.column(STATUS)) == (2, ["changed", "changed"])


def test_an_edit_that_the_plan_already_meets_moves_nobody(evening):
    app = evening
    app.window.panel.apply("", lambda document: day_edits.close(document, 0, range(1, 2)))
    before = app.plan
    from_the_menu(app, app.block("F2", "Art"), "Pin F2")
    app.click_cell(0, NAME)
    app.press("Del")
    assert app.plan == {job: own for job, own in before.items() if job != "F0"}
