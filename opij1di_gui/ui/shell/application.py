"""Start the window, and keep it alive through whatever goes wrong."""

import contextlib
import datetime
import gc
import signal
import sys
import traceback
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from opij1di_gui.ui.kit import dialogs
from opij1di_gui.ui.kit.preferences import Preferences
from opij1di_gui.ui.shell.main_window import MainWindow
from opij1di_gui.workers import background
from opij1di_solver import InputError, Instance
from opij1di_solver.text.language import tr

_INTERRUPTED = 130


def start(folder: Path | None = None) -> MainWindow:
    """The application and its window. `folder` holds the preferences, if not the usual one."""
    gc.disable()
    sys.setswitchinterval(0.0005)  # So that background threads hold painting up less.
    application = QApplication(["opij1di"])
    application.setApplicationName("Opij1di")
    window = MainWindow(Preferences(folder))
    gc.freeze()
    # A collection in a background thread would destroy Qt objects there, so the window's thread does them
    # all. The timer also lets Python notice Ctrl-C.
    collector = QTimer(application, interval=500)
    collector.timeout.connect(_collect)
    collector.start()
    return window


def run(path: Path | None = None, loaded: Instance | None = None) -> int:
    window = start()
    guard = Guard(window)
    sys.excepthook = lambda _kind, error, _trace: guard.report(error)
    window.session.failed.connect(guard.report)
    signal.signal(signal.SIGINT, lambda *_: QApplication.exit(_INTERRUPTED))
    window.show()
    QTimer.singleShot(0, window, lambda: _begin(window, path, loaded))
    status = QApplication.exec()
    if status == _INTERRUPTED:
        window.files.safety.copy_now()
        window.stop_work()
    return status


def _begin(window: MainWindow, path: Path | None, loaded: Instance | None) -> None:
    window.files.offer_recovery()
    if path and window.session.undo.isClean():
        window.files.open_path(path, loaded)


class Guard:
    """An unexpected error is logged and shown, and the work is kept."""

    def __init__(self, window: MainWindow) -> None:
        self._window, self._reporting = window, False
        self.log = window.preferences.folder / "errors.log"

    def report(self, error: BaseException) -> None:
        if error is self._window.session.error and isinstance(error, InputError):
            return  # The verdict says what is wrong.
        with contextlib.suppress(OSError):
            self.log.parent.mkdir(parents=True, exist_ok=True)
            with self.log.open("a", encoding="utf-8", errors="replace") as file:
                print(
                    datetime.datetime.now().isoformat(),
                    "".join(traceback.format_exception(error)),
                    sep="\n",
                    file=file,
                )
        if self._reporting:
            return
        self._reporting = True
        try:
            self._window.files.safety.copy_now()
            details = tr(
                "{error}\n\nThe details are in {log}", error=f"{type(error).__name__}: {error}", log=self.log
            )
            dialogs.tell(
                self._window, tr("Something went wrong. Your work is still here, and can be saved."), details
            )
        finally:
            self._reporting = False


def _collect() -> None:
    """Not during background work, whose many short-lived objects would make it slow."""
    due = [count > threshold for count, threshold in zip(gc.get_count(), gc.get_threshold(), strict=True)]
    if due[0] and not background.any_running():
        gc.collect(2 if due[2] else 1 if due[1] else 0)
