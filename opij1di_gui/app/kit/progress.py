"""Long work that the user waits for: it runs in the background, shows progress, and can be cancelled."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from opij1di_gui.app.workers.background import Background, Work
from opij1di_gui.app.workers.remote import CancelledError
from opij1di_solver.text.language import tr

_T = TypeVar("_T")
_UNSEEN_MS = 300
"""Work that ends within this time shows no dialog."""


class _Progress(NamedTuple):
    done: int
    total: int


class ProgressMonitor:
    """What the work is given: `stop` says whether to give up, and `progress` is told how much is done."""

    def __init__(self, stop: Callable[[], bool], report: Callable[[Any], None]) -> None:
        self.stop = stop
        self._report = report

    def progress(self, done: int, total: int) -> None:
        if self.stop():
            raise CancelledError
        self._report(_Progress(done, total))


def wait_for(parent: QWidget, work: Callable[[ProgressMonitor], _T]) -> _T:
    """Return the work's result, or raise its error or CancelledError. Meanwhile no input is taken."""
    results: list[_T] = []
    errors: list[BaseException] = []

    def run_work(stop: Callable[[], bool], report: Callable[[Any], None]) -> None:
        try:
            results.append(work(ProgressMonitor(stop, report)))
        except Exception as error:  # It is raised again below, in the window's thread.
            errors.append(error)

    if not _Wait(parent).run(run_work):
        raise CancelledError
    if errors:
        raise errors[0]
    return results[0]


class _Wait:
    """Keeps the window painted, in an event loop of its own, until one piece of work has ended."""

    def __init__(self, parent: QWidget) -> None:
        self._parent = parent
        self._runner = Background(parent)
        self._loop = QEventLoop()
        self._has_ended = False
        self._dialog: QProgressDialog | None = None

    def run(self, work: Work) -> bool:
        """Run work that reports `_Progress` and returns None. Return False if it was cancelled."""
        self._runner.start(work, self._receive)
        if self._runner.busy:
            self._wait_a_little(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        if self._runner.busy:
            self._wait_with_a_dialog()
        self._runner.close(wait=False)
        self._runner.deleteLater()
        return self._has_ended

    def _wait_a_little(self, events: QEventLoop.ProcessEventsFlag) -> None:
        QTimer.singleShot(_UNSEEN_MS, self._loop, self._loop.quit)
        self._loop.exec(events)

    def _wait_with_a_dialog(self) -> None:
        dialog = QProgressDialog(tr("Working…"), tr("Cancel"), 0, 0, self._parent.window(), autoReset=False)
        self._dialog = dialog
        dialog.canceled.connect(self._loop.quit)
        dialog.setWindowFlag(Qt.WindowType.WindowCloseButtonHint, False)
        dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
        dialog.show()
        while self._runner.busy and not dialog.wasCanceled() and dialog.isVisible():
            self._wait_a_little(QEventLoop.ProcessEventsFlag.AllEvents)
        dialog.hide()
        dialog.deleteLater()

    def _receive(self, progress: _Progress | None) -> None:
        if progress is None:
            self._has_ended = True
            self._loop.quit()
        elif self._dialog:
            self._dialog.setMaximum(progress.total)
            self._dialog.setValue(progress.done)


@contextmanager
def foreground_progress(parent: QWidget) -> Iterator[Callable[[int, int], None]]:
    """Show the progress of work that must be done in the window's thread, in small parts.

    The function that is yielded takes the parts done and their total, and may raise CancelledError.
    """
    dialog = QProgressDialog(tr("Working…"), tr("Cancel"), 0, 0, parent.window(), minimumDuration=_UNSEEN_MS)
    dialog.setWindowModality(Qt.WindowModality.ApplicationModal)

    def progress(done: int, total: int) -> None:
        dialog.setMaximum(total)
        dialog.setValue(done)  # A modal progress dialog lets the window's events through here.
        if dialog.wasCanceled():
            raise CancelledError

    try:
        yield progress
    finally:
        dialog.reset()
        dialog.deleteLater()
