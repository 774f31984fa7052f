import os
import struct
import threading
import time

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressDialog, QPushButton

from opij1di_gui.app.kit.progress import wait_for
from opij1di_gui.app.workers import remote
from opij1di_solver import InputError, Instance, Job, generate, solve
from opij1di_solver.model.jobs import NO_RULES
from opij1di_solver.text import catalogues, language, phrases


def test_a_child_gives_results_progress_and_errors():
    case, seen = Instance(2, [Job("A", 4, arrival=2), Job("B")]), []
    result = remote.call(solve, case, stop=bool, searches=True, on_progress=seen.append)
    assert (result.instance, result.schedule) == (case, solve(case).schedule)
    assert result.instance.jobs.rules[1] is NO_RULES
    assert seen
    with pytest.raises(InputError, match="number of machines"):
        remote.call(generate, 1, 0, stop=bool)


def test_a_child_leaves_standard_input_alone():
    """On Windows, scipy cannot be loaded while a thread waits there."""
    began = time.monotonic()
    assert remote.call(os.read, 0, 1, stop=lambda: time.monotonic() - began > 60) == b""


def write_catalogue(folder, code, text, translation):
    """A gettext catalogue of one entry: a header, the length and place of each string, and the strings."""
    header = struct.pack("<7I", 0x950412DE, 0, 1, 28, 36, 0, 0)
    places = struct.pack("<4I", len(text), 44, len(translation), 45 + len(text))
    path = folder / code / "LC_MESSAGES" / f"{catalogues.DOMAIN}.mo"
    path.parent.mkdir(parents=True)
    path.write_bytes(header + places + f"{text}\0{translation}\0".encode())


def test_a_child_speaks_the_language_that_the_window_has_at_each_call(tmp_path):
    write_catalogue(tmp_path, "de", "{n} min", "{n} Minuten")
    before = language.chosen()
    assert remote.call(phrases.minutes, 5, stop=bool) == "5 min"
    try:
        language.use(["de"], tmp_path)
        assert remote.call(phrases.minutes, 5, stop=bool) == "5 Minuten"
    finally:
        language.use(*before)
    assert remote.call(phrases.minutes, 5, stop=bool) == "5 min"


def test_a_child_that_does_not_stop_is_killed_and_one_that_dies_is_reported():
    with pytest.raises(remote.CancelledError):
        remote.call(time.sleep, 3_600, stop=lambda: True)
    with pytest.raises(RuntimeError, match="ended unexpectedly"):
        remote.call(os._exit, 1, stop=bool)
    assert remote.call(abs, -3, stop=bool) == 3


def test_long_work_shows_progress_and_can_be_cancelled(app):
    ended, seen = threading.Event(), []

    def endless(watch):
        try:
            while True:
                watch.progress(3, 10)
                time.sleep(0.005)
        finally:
            ended.set()

    def cancel():
        for dialog in app.window.findChildren(QProgressDialog):
            if dialog.isVisible() and dialog.maximum():
                seen.append((dialog.value(), dialog.maximum()))
                dialog.findChild(QPushButton).click()

    watcher = QTimer(interval=20)
    watcher.timeout.connect(cancel)
    watcher.start()
    with pytest.raises(remote.CancelledError):
        wait_for(app.window, endless)
    watcher.stop()
    assert (seen, ended.wait(30)) == ([(3, 10)], True)


def test_a_large_plan_is_solved_saved_and_autosaved_in_a_child(app, person, tmp_path, qtbot):
    app.open(generate(4_000, 10, seed=1))
    assert remote.is_large(app.instance)
    app.table.sort_by(1)
    shown = app.settle().instance
    app.window.files.safety.timer.timeout.emit()
    qtbot.waitUntil(app.window.files.safety.autosave.path.exists, timeout=60_000)
    person.paths += [tmp_path / "large.json"] * 2
    app.press("Ctrl+S", "Ctrl+O")
    assert app.settle().instance == shown
    assert not app.window.files.safety.autosave.path.exists()
