import gc

import pytest
from PySide6.QtCore import QCoreApplication, QEvent

from opij1di_gui.ui.kit.preferences import Preferences
from opij1di_gui.ui.shell.main_window import MainWindow
from support.driver import Driver, Person


@pytest.fixture(autouse=True)
def _collect_only_between_tests(qapp):
    """As in the application, a solver thread must not be the one that destroys Qt objects."""
    gc.disable()
    yield
    gc.collect(1)
    gc.enable()


@pytest.fixture
def person(monkeypatch):
    return Person(monkeypatch)


@pytest.fixture
def launch(qtbot, person, tmp_path):
    """Opens windows that share one folder of preferences."""
    windows, failures = [], []

    def launched():
        windows.append(window := MainWindow(Preferences(tmp_path / "preferences")))
        window.session.failed.connect(failures.append)
        window.showNormal()
        window.resize(1280, 720)
        window.activateWindow()
        qtbot.waitUntil(window.isActiveWindow)
        driver = Driver(window, qtbot)
        driver.settle()
        return driver

    yield launched
    unused = person.answers + person.paths + person.in_dialogs
    for window in windows:
        person.answers = ["discard"]
        window.close()
        window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not failures
    assert not unused


@pytest.fixture
def app(launch):
    return launch()
