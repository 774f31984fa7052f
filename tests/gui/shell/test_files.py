import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QApplication

from opij1di_gui.planner.ui.jobs.job_model import DEADLINE
from opij1di_gui.planner.ui.jobs.time_editor import TimeKind
from opij1di_gui.shell.application import ErrorReporter
from opij1di_solver import Clock, load, save
from support.instances import instance


@pytest.fixture
def saved(app, person, tmp_path):
    save(path := tmp_path / "plan.json", instance(2, [2, 3]))
    person.paths.append(path)
    app.press("Ctrl+O")
    return path


def change(app, text="9\n"):
    app.click_cell(0, DEADLINE)
    app.type(text)


def test_saving_takes_the_open_cell_and_the_open_title(app, saved):
    change(app, "17")
    app.press("Ctrl+S")
    app.window.panel.title.setFocus()
    app.type("Monday")
    app.press("Ctrl+S")
    assert (load(saved).jobs[0].deadline, load(saved).title) == (17, "Monday")


def test_closing_with_an_open_cell_asks_and_saves_it(app, saved, person):
    change(app, "17")
    person.answers.append(None)
    assert not app.window.close()
    person.answers.append("save")
    assert app.window.close()
    assert load(saved).jobs[0].deadline == 17


def test_a_refused_cell_holds_up_the_save(app, saved):
    before = saved.read_bytes()
    change(app, "soon")
    app.press("Ctrl+S")
    assert app.table.reason.isVisible()
    assert saved.read_bytes() == before


def test_unsaved_work_is_dropped_only_when_the_user_says_so(app, person):
    change(app)
    person.answers += [None, "save", "discard"]
    person.paths.append(None)
    for _ in range(2):
        app.new()
        assert app.jobs[0] == ("A", 9)
    app.new()
    assert app.jobs == []


def test_files_that_cannot_be_read_or_written_leave_the_work_alone(app, person, tmp_path):
    change(app)
    (bad := tmp_path / "bad.json").write_text('{"machines": 2, "jobs": [{"dedline": 3}]}')
    person.paths += [bad, tmp_path / "missing.json", tmp_path / "no folder" / "plan.json"]
    app.press("Ctrl+O", "Ctrl+O", "Ctrl+S")
    assert [
        '"deadline"' in person.told[0],
        "cannot be read" in person.told[1],
        "cannot be written" in person.told[2],
    ] == [True] * 3
    assert (app.jobs[0], app.window.isWindowModified()) == (("A", 9), True)


def test_saving_over_a_file_that_changed_on_disk_asks_first(app, saved, person):
    change(app)
    save(saved, instance(5, []))
    person.answers += [None, "replace"]
    app.press("Ctrl+S")
    assert len(load(saved).machines) == 5
    app.press("Ctrl+S", "Ctrl+S")
    assert load(saved).jobs[0].deadline == 9


def test_recent_files_and_dropping_open_a_file(app, saved, launch):
    other = launch()
    menu = other.window.commands["recent"].menu()
    menu.aboutToShow.emit()
    menu.actions()[0].trigger()
    assert other.jobs == [("A", 2), ("B", 3)]
    save(dropped := saved.with_name("dropped.json"), instance(1, [4]))
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(dropped)])
    rest = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    for event in (QDragEnterEvent(QPointF(700, 400), *rest), QDropEvent(QPointF(700, 400), *rest)):
        QApplication.sendEvent(other.window.windowHandle(), event)
    other.qtbot.waitUntil(lambda: other.jobs == [("A", 4)])


def test_the_import_preview_can_be_corrected_and_save_never_writes_over_the_list(app, person, tmp_path):
    content = "Кто;Когда;Room\nВал;9:45;007\nОсь;10:00;12\n".encode("koi8-r")
    (path := tmp_path / "list.csv").write_bytes(content)

    def correct(dialog):
        dialog.encoding.setCurrentIndex(dialog.encoding.findData("koi8-r"))
        box = dialog.preview.roles.box(1)
        box.showPopup()
        for key in (Qt.Key.Key_Home, Qt.Key.Key_Down, Qt.Key.Key_Return):
            app.qtbot.keyClick(box.view(), key)
        assert dialog.time.editor.kind is TimeKind.CLOCK
        app.retype(dialog.machines, "Lathe, Drill")
        assert dialog.summary.headline.text().startswith("2 jobs")
        dialog.accept()

    person.paths += [path, tmp_path / "list.json"]
    person.in_dialogs.append(correct)
    app.press("Ctrl+O")
    assert (app.jobs, app.instance.clock) == ([("Вал", "09:45"), ("Ось", "10:00")], Clock("09:00", 15))
    assert app.window.isWindowModified()
    app.press("Ctrl+S")
    assert path.read_bytes() == content
    assert load(tmp_path / "list.json").jobs[0].info == {"Room": "007"}


def test_importing_from_the_clipboard(app, person):
    QGuiApplication.clipboard().setText("job\tdue\nX\t10:00\n")
    person.in_dialogs.append(lambda dialog: (app.retype(dialog.machines, "2"), dialog.accept()))
    app.press("Ctrl+Shift+V")
    assert app.jobs == [("X", "10:00")]


CRASHING = """
import sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from opij1di_gui.planner.document import edits
from opij1di_solver.formats.codecs import NAME
from opij1di_gui.shell.main_window import MainWindow
from opij1di_gui.app.kit.preferences import Preferences

application = QApplication([])
window = MainWindow(Preferences(Path(sys.argv[1])))
window.session.edit("", edits.fill(window.session.document, NAME, 0, ["Survivor"]))
window.files.safety.timer.timeout.connect(lambda: print("kept", flush=True))
application.exec()
"""


def test_unsaved_work_is_offered_after_a_kill_and_not_before(app, person, launch):
    command = [sys.executable, "-c", CRASHING, app.window.preferences.folder]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=os.environ) as child:
        try:
            assert child.stdout.readline() == "kept\n"
            app.window.files.offer_recovery()
            assert person.asked == []
        finally:
            child.kill()
    person.answers += [None, "restore", "discard"]
    for _ in range(2):
        app.window.files.offer_recovery()
    assert (app.jobs[0][0], app.window.isWindowModified()) == ("Survivor", True)
    app.window.close()
    launch().window.files.offer_recovery()
    assert len(person.asked) == 3


def test_an_unexpected_error_is_shown_and_logged_and_the_work_is_kept(app, person):
    change(app)
    guard = ErrorReporter(app.window)
    guard.report(ZeroDivisionError("made up"))
    assert "ZeroDivisionError: made up" in person.told[0]
    assert "made up" in guard.log.read_text()
    assert load(app.window.files.safety.autosave.path).jobs[0].deadline == 9
