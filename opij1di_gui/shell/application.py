"""Start the window, and keep it alive through whatever goes wrong."""

import contextlib
import datetime
import gc
import signal
import sys
import traceback
from pathlib import Path

from PySide6.QtCore import QEvent, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from opij1di_gui.app.kit import dialogs
from opij1di_gui.app.kit.preferences import Preferences
from opij1di_gui.app.workers import background
from opij1di_gui.shell.main_window import MainWindow
from opij1di_solver import Instance
from opij1di_solver.text.language import tr

_INTERRUPTED = 130
"""The exit status that shells give to a program that was ended by Ctrl-C."""
_THREAD_SWITCH_SECONDS = 0.0005
_COLLECTION_MS = 500


class Application(QApplication):
    """On macOS, a file that is opened with the program comes as an event, and not on the command line."""

    file_wanted = Signal(object)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self.file_wanted.emit(Path(event.file()))
            return True
        return super().event(event)


def start(folder: Path | None = None) -> MainWindow:
    """Build the application and return its window. `folder` holds the preferences, if not the usual one."""
    gc.disable()
    sys.setswitchinterval(_THREAD_SWITCH_SECONDS)  # So that background threads hold painting up less.
    application = Application(["opij1di"])
    application.setApplicationName("Opij1di")
    window = MainWindow(Preferences(folder))
    gc.freeze()  # What has been built so far stays for good, so no collection need look at it.
    # A collection in a background thread would destroy Qt objects there, so the window's thread does them
    # all. The timer also lets Python notice Ctrl-C.
    collector = QTimer(application, interval=_COLLECTION_MS)
    collector.timeout.connect(_collect)
    collector.start()
    return window


def run(path: Path | None = None, loaded: Instance | None = None) -> int:
    """Show the window until it is closed, with the file at `path`, which may be `loaded` already."""
    reporter = ErrorReporter(start())
    sys.excepthook = lambda _kind, error, _trace: reporter.report(error)
    signal.signal(signal.SIGINT, lambda *_: QApplication.exit(_INTERRUPTED))
    reporter.window.show()
    QTimer.singleShot(0, reporter.window, lambda: reporter.window.files.begin(path, loaded))
    application = QApplication.instance()
    assert isinstance(application, Application)
    application.file_wanted.connect(lambda wanted: reporter.window.open_soon(wanted))
    status = QApplication.exec()
    if status == _INTERRUPTED:
        reporter.window.files.safety.copy_now()
        reporter.window.stop_work()
    return status


class ErrorReporter:
    """Logs and shows an unexpected error, and keeps a copy of the work.

    It holds the `window`, which a change of language replaces with another.
    """

    def __init__(self, window: MainWindow) -> None:
        self._reporting = False
        self.log = window.preferences.folder / "errors.log"
        self._watch(window)

    def report(self, error: BaseException) -> None:
        self._write_log(error)
        if self._reporting:  # One dialog at a time: the error may come again while this one is open.
            return
        self._reporting = True
        try:
            self.window.files.safety.copy_now()
            details = tr(
                "{error}\n\nThe details are in {log}", error=f"{type(error).__name__}: {error}", log=self.log
            )
            dialogs.tell(
                self.window, tr("Something went wrong. Your work is still here, and can be saved."), details
            )
        finally:
            self._reporting = False

    def _watch(self, window: MainWindow) -> None:
        self.window = window
        window.session.failed.connect(self.report)
        window.replaced_by.connect(self._watch)

    def _write_log(self, error: BaseException) -> None:
        trace = "".join(traceback.format_exception(error))
        with contextlib.suppress(OSError):
            self.log.parent.mkdir(parents=True, exist_ok=True)
            with self.log.open("a", encoding="utf-8", errors="replace") as file:
                file.write(f"{datetime.datetime.now().isoformat()}\n{trace}\n")


def _collect() -> None:
    """Collect the oldest generation that is due, as Python itself would.

    Not during background work, whose many short-lived objects would make it slow.
    """
    counts = zip(gc.get_count(), gc.get_threshold(), strict=True)
    due = [generation for generation, (count, threshold) in enumerate(counts) if count > threshold]
    if 0 in due and not background.any_running():
        gc.collect(max(due))
