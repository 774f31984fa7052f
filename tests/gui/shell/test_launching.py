"""What happens between the command line and the first window."""

import os
import re
import subprocess
import sys

import pytest

from opij1di_gui.cli import qt_checks
from opij1di_gui.importing.storage import Autosave
from opij1di_gui.shell.application import ErrorReporter
from opij1di_solver import save
from opij1di_solver.formats import render
from support.instances import instance


@pytest.fixture
def named(app, tmp_path):
    """A file for the command line, and unsaved work that a crash has left."""
    copy = Autosave(app.window.files.safety.autosave.path.parent)
    copy.write(render(".json", instance(1, [7])), "Crashed")
    copy.release()
    save(path := tmp_path / "named.json", instance(1, [4]))
    return path


def test_after_restore_the_named_file_is_offered(app, person, named):
    person.answers += ["restore", "discard"]
    app.window.files.begin(named)
    app.settle()
    assert app.jobs == [("A", 7)]
    assert "named.json has not been opened" in app.window.notice.text.text()
    app.click(app.window.notice.offer)
    assert "Crashed" in person.asked[-1]
    assert app.jobs == [("A", 4)]


@pytest.mark.parametrize("answer", ["discard", None])
def test_without_restore_the_named_file_is_opened(app, person, named, answer):
    person.answers.append(answer)
    app.window.files.begin(named)
    assert app.jobs == [("A", 4)]


def test_the_guard_follows_to_the_window_that_takes_over(app, launch):
    guard = ErrorReporter(app.window)
    successor = launch().window
    app.window.replaced_by.emit(successor)
    assert guard.window is successor


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has two kinds of screen")
@pytest.mark.parametrize(
    ("asked", "socket", "used"),
    [
        ("wayland", "gone", "xcb"),
        ("wayland-egl;wayland", "gone", "xcb"),
        ("wayland", "there", "wayland;xcb"),
        ("offscreen", "gone", "offscreen"),
        ("", "there", ""),
    ],
)
def test_qt_is_never_left_with_wayland_alone(monkeypatch, tmp_path, asked, socket, used):
    (tmp_path / "there").touch()
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path))
    monkeypatch.setenv("WAYLAND_DISPLAY", socket)
    monkeypatch.setenv("QT_QPA_PLATFORM", asked)
    qt_checks.window_problem()
    assert os.environ["QT_QPA_PLATFORM"] == used


HANDED_A_FILE = """
import sys
from pathlib import Path
from PySide6.QtCore import QTimer
from PySide6.QtGui import QFileOpenEvent
from opij1di_gui.shell import application

def start(begin=application.start):
    window = begin(Path(sys.argv[1]).parent)
    program = application.QApplication.instance()
    QTimer.singleShot(0, lambda: program.sendEvent(program, QFileOpenEvent(sys.argv[1])))
    window.files.opened.connect(lambda: (print(window.files.home.path.name), window.close()))
    return window

application.start = start
application.run()
"""


def test_a_file_that_macos_hands_over_is_opened(tmp_path):
    save(path := tmp_path / "handed.json", instance(1, [4]))
    done = subprocess.run(
        [sys.executable, "-c", HANDED_A_FILE, path], capture_output=True, text=True, timeout=120
    )
    assert done.stdout.split() == ["handed.json"], done.stderr


WITH_NO_CONSOLE = """
import ctypes, sys
from opij1di_gui.cli import main

sys.stdout = sys.stderr = None
ctypes.windll.user32.MessageBoxW = lambda _owner, text, *_: print(ascii(text), file=sys.__stdout__)
sys.exit(main())
"""


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows has programs with no console")
@pytest.mark.parametrize(
    ("arguments", "said"),
    [(["--nonsense"], "--nonsense"), (["solve", "gone.json"], "gone.json"), (["--version"], "")],
)
def test_with_no_console_a_refusal_is_shown_in_a_box(arguments, said):
    done = subprocess.run([sys.executable, "-c", WITH_NO_CONSOLE, *arguments], capture_output=True, text=True)
    assert said in done.stdout
    assert (done.returncode, bool(done.stdout)) == ((2, True) if said else (0, False))


def test_the_first_screen_loads_no_search_and_no_list_reader():
    code = (
        "import sys, opij1di_gui.shell.application, opij1di_solver as solver;"
        "solver.solve(solver.generate(7, 4, seed=1)); print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "opij1di_solver.engines.plain.method" in loaded
    assert not re.findall(r"engines\.(?:unit|general|circuit|shop)|lists\.(?:columns|people|table)", loaded)


def test_pyqtgraph_copies_none_of_qt_and_both_still_have_all_their_names():
    code = (
        "from opij1di_gui.chart.plotting import pg, QtWidgets;"
        "print('QWizard' in vars(pg.QtWidgets), pg.QtWidgets.QWizard is QtWidgets.QWizard,"
        "'QDial' in dir(QtWidgets))"
    )
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert printed.split() == ["False", "True", "True"]
