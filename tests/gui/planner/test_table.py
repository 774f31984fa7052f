import threading

import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent

from opij1di_gui.planner.session import session
from opij1di_gui.planner.ui.jobs.job_columns import COLUMNS
from opij1di_gui.planner.ui.jobs.job_model import DEADLINE, EARLIEST, NAME, STATUS, WEIGHT
from opij1di_gui.planner.ui.jobs.time_editor import TimeKind
from opij1di_solver import Clock, Instance, Job
from opij1di_solver.model.jobs import ID, JOB_FIELDS
from opij1di_solver.rules.absent import ABSENT
from opij1di_solver.rules.pins import PINS
from support.columns import FIRST_INFO
from support.instances import instance


def test_the_model_keeps_qts_rules_through_edits(app, qtmodeltester):
    qtmodeltester.check(app.table.jobs)
    app.click_cell(2, NAME)
    app.press("Ctrl+D", "Del", "Ctrl+A", "Del", "Ctrl+Z")
    app.open(Instance(2, [Job("A", 3, info={"Room": "7"})]))
    qtmodeltester.check(app.table.jobs)
    assert app.column(FIRST_INFO) == ["7"]


def test_keys_typed_ahead_of_a_busy_window_go_to_their_own_cells(app):
    app.open(instance(2, [2, 5]))
    app.click_cell(0, DEADLINE)
    for key, text in [(Qt.Key.Key_7, "7"), (Qt.Key.Key_Return, "\r"), (Qt.Key.Key_8, "8")]:
        press = QKeyEvent(QEvent.Type.KeyPress, key, Qt.KeyboardModifier.NoModifier, text)
        QGuiApplication.sendEvent(QGuiApplication.focusObject(), press)  # With no turn of the event loop.
    app.press("Return")
    assert app.jobs == [("A", 7), ("B", 8)]


def test_every_job_field_has_a_column():
    """Pins are set in the chart, an absence comes with a file, and nobody types an id."""
    assert {column.field for column in COLUMNS if column.field} == set(JOB_FIELDS) - {PINS, ABSENT, ID}


def test_add_duplicate_rename_and_remove_can_each_be_undone_and_redone(app):
    app.open(instance(2, [2, 5]))
    states = [app.jobs]
    for act in (
        lambda: app.press("Ctrl+J", "Esc"),
        lambda: (app.click_cell(1, NAME), app.press("Ctrl+D")),
        lambda: (app.click_cell(0, NAME), app.press("F2"), app.type("Zed\n")),
        lambda: (
            app.click_cell(1, NAME),
            app.click_cell(3, NAME, Qt.KeyboardModifier.ControlModifier),
            app.press("Del"),
        ),
    ):
        act()
        states.append(app.jobs)
    assert states[2] == [("A", 2), ("B", 5), ("B (2)", 5), ("C", None)]
    assert states[4] == [("Zed", 2), ("B (2)", 5)]
    for state in states[-2::-1]:
        app.press("Ctrl+Z")
        assert app.jobs == state
    assert not app.window.isWindowModified()
    for state in states[1:]:
        app.press("Ctrl+Shift+Z")
        assert app.jobs == state


def test_enter_alone_types_in_a_list(app):
    app.new()
    app.type("X\n3\nY\n5\n")
    assert app.jobs == [("X", 3), ("Y", 5)]
    app.type("Ada\nBo\nCy 2\nDi\t4\n")
    assert app.jobs[2:] == [("Ada", None), ("Bo", None), ("Cy 2", None), ("Di", 4)]


@pytest.mark.parametrize(
    ("column", "text", "reason"),
    [
        (DEADLINE, "soon", "not a slot"),
        (DEADLINE, "-1", "not a slot"),
        (DEADLINE, "9:30", "Set the clock"),
        (NAME, "B", "already called B"),
        (NAME, " ", "needs a name"),
        (WEIGHT, "0", "not a weight"),
    ],
)
def test_a_bad_entry_is_refused_in_its_cell(app, column, text, reason):
    before = app.jobs
    app.click_cell(0, column)
    app.press("F2")
    app.type(text + "\n")
    assert reason in app.table.reason.text()
    app.click_cell(5, NAME)
    assert app.table.reason.isVisible()
    assert app.table.currentIndex().row() == 0
    app.press("Esc")
    assert not app.table.reason.isVisible()
    assert (app.jobs, app.session.undo.count()) == (before, 0)


def test_a_refused_entry_can_be_corrected(app):
    app.click_cell(0, DEADLINE)
    app.type("x\n9\n")
    assert app.jobs[0] == ("A", 9)


def test_sorting_is_natural_reversible_and_keeps_colours_and_selection(app):
    app.open(Instance(1, [Job("J10", 2), Job("j9", None), Job("Åsa", 1)]))
    header = app.table.horizontalHeader()

    def sort(column):
        app.click(header.viewport(), QPoint(header.sectionViewportPosition(column) + 20, 8))
        return app.column(NAME)

    app.click_cell(0, NAME)
    assert sort(NAME) == ["Åsa", "j9", "J10"]
    assert app.chart.scene.stage.colours.tolist() == [2, 1, 0]
    assert app.session.selection.rows.tolist() == [2]
    assert sort(NAME) == ["J10", "j9", "Åsa"]
    assert sort(DEADLINE) == ["Åsa", "J10", "j9"]
    assert sort(EARLIEST) == ["j9", "J10", "Åsa"]


@pytest.mark.parametrize(
    ("cell", "text", "expected"),
    [
        ((0, NAME), "X\t5\r\nA\t6\r\n", [("A", 2), ("X", 5), ("A (2)", 6), ("B", 3)]),
        ((1, NAME), "Deadline\tJob\n7\t007\n", [("A", 2), ("B", 3), ("007", 7)]),
        ((0, DEADLINE), "8\n\n9\n", [("A", 8), ("B", None), ("C", 9)]),
        ((1, NAME), "Smith, Ann\nLee, Bo\n", [("A", 2), ("Smith, Ann", 3), ("Lee, Bo", None)]),
    ],
)
def test_pasting_from_a_spreadsheet_is_one_undo_step(app, cell, text, expected):
    app.open(instance(2, [2, 3]))
    QGuiApplication.clipboard().setText(text)
    app.click_cell(*cell)
    app.press("Ctrl+V")
    assert (app.jobs, app.session.undo.count()) == (expected, 1)


def test_a_bad_paste_names_its_rows_and_changes_nothing(app, person):
    QGuiApplication.clipboard().setText("X\t5\nY\tsoon\nZ\t4\n")
    app.press("Ctrl+V")
    assert "row 2" in person.told[0].lower()
    assert app.session.undo.count() == 0


def test_what_is_copied_pastes_back_and_runs_as_no_formula(app):
    jobs = [Job("=1+1", 3, weight=2, info={"Room": "B 1"}), Job('say "hi"', None)]
    app.open(Instance(2, jobs))
    app.press("Ctrl+A", "Ctrl+X")
    assert "\n'=1+1\t" in QGuiApplication.clipboard().text()
    assert app.jobs == []
    app.press("Ctrl+V")
    assert app.instance.jobs == jobs


def test_machines_are_counted_on_enter_and_named(app):
    app.click(app.window.panel.head.edit_button)
    app.type("ECG\nECG\n")
    assert app.window.panel.tabs.table.reason.text().startswith("Two machines are called ECG.")
    app.press("Esc", "Ctrl+A")
    app.paste("Blood\n\nECG\n")
    box = app.window.panel.machines
    box.setFocus()
    box.selectAll()
    app.type("12\n")
    assert app.instance.machine_names[:3] == ("Blood", "ECG", "M3")
    assert (len(app.instance.machines), app.session.undo.count()) == (12, 3)


def test_with_a_clock_everything_speaks_in_times(app, person):
    def set_clock(dialog):
        app.retype(dialog.editor.times.start, "late")
        assert "must be a time of day" in dialog.summary.text()
        app.retype(dialog.editor.times.start, "23:00")
        app.retype(dialog.editor.times.breaks, "23:30-23:45")
        dialog.accept()

    app.open(instance(2, [2, 2, 9]))
    person.in_dialogs.append(set_clock)
    app.click(app.window.panel.head.clock)
    assert app.instance.clock == Clock("23:00", 15, breaks=["23:30-23:45"])
    app.click_cell(2, DEADLINE)
    app.type("11:59 pm\n")
    assert app.column(DEADLINE)[2] == "23:59"
    assert app.window.verdict.reason.text().startswith("A, B and C need the stations for 90 min")
    assert app.column(EARLIEST) == ["00:15+1"] * 3
    assert app.column(STATUS)[2] == "16 min late"
    person.in_dialogs.append(lambda dialog: (dialog.editor.choose(TimeKind.SLOTS), dialog.accept()))
    app.click(app.window.panel.head.clock)
    assert (app.instance.clock, app.jobs[2]) == (None, ("C", 2))


def test_earliest_deadlines_are_shown(app):
    app.open(instance(2, [2, 2, 9]))
    assert app.column(EARLIEST) == ["2", "2", "4"]
    assert app.window.panel.one_more.text() == "One more job could be done by the end of slot 4."


def test_a_stale_result_is_never_shown_as_current(app, monkeypatch):
    go, plan, shown = threading.Event(), session.plan, []
    monkeypatch.setattr(session, "plan", lambda *given: go.wait(60) and plan(*given))
    app.session.planned.connect(lambda: shown.append(app.session.outcome))
    app.click_cell(0, DEADLINE)
    app.type("1\n")
    app.click_cell(0, DEADLINE)
    app.type("9\n")
    assert app.window.verdict.headline.text() == "Planning…"
    assert app.chart.stale
    assert app.table.jobs.index(0, STATUS).data() is None
    assert app.window.measures.text() == ""
    app.type("7")
    go.set()
    assert app.headline == "Every deadline can be met."
    assert [each.instance.jobs[0].deadline for each in shown if each] == [9]
    assert app.session.undo.count() == 2
    app.type("7\n")
    assert app.jobs[1] == ("B", 77)  # The result's arrival left the open cell alone.
