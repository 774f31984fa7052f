import gc
from functools import partial

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, Qt

from opij1di_gui.app.kit.preferences import Preferences
from opij1di_gui.app.workers import remote
from opij1di_gui.shell.main_window import MainWindow
from support.driver import Driver, Person


@pytest.fixture(autouse=True)
def _collect_only_between_tests(qapp):
    """As in the application, a solver thread must not be the one that destroys Qt objects."""
    gc.disable()
    yield
    for widget in qapp.topLevelWidgets():  # Each that is left would be styled again for every later window.
        widget.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(1)
    gc.enable()


@pytest.fixture
def qtbot(qtbot):
    """Waits for a minute, since pytest-qt's five seconds can pass on a busy machine."""
    qtbot.waitUntil = partial(qtbot.waitUntil, timeout=60_000)
    return qtbot


@pytest.fixture
def solved_here(monkeypatch):
    """Searches run in this process, where they are brief, and not in the child."""
    call = remote.call
    monkeypatch.setattr(remote, "call", lambda *given, **options: call(*given, **options | {"here": True}))


@pytest.fixture
def person(monkeypatch):
    return Person(monkeypatch)


@pytest.fixture
def launch(qapp, qtbot, person, tmp_path):
    """Opens windows that share one folder of preferences."""
    windows, failures = [], []

    def launched():
        windows.append(window := MainWindow(Preferences(tmp_path / "preferences")))
        window.session.failed.connect(failures.append)
        window.setWindowState(Qt.WindowState.WindowNoState)
        window.resize(1280, 720)
        window.show()
        window.activateWindow()
        qtbot.waitUntil(window.isActiveWindow)
        driver = Driver(window, qtbot, person)
        driver.settle()
        return driver

    yield launched
    unused = person.answers + person.paths + person.in_dialogs
    for window in windows:
        person.answers = ["discard"]
        window.close()
        window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    qapp.setStyleSheet("")  # As at a real launch. The next window is built in half the time without it.
    assert not failures
    assert not unused


@pytest.fixture
def app(launch):
    return launch()
