"""Long work that the user waits for: it runs in the background, shows progress, and can be cancelled."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Generic, NamedTuple, TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from opij1di_gui.app.workers.background import Background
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
    return _Wait[_T](parent).run(work)


class _Wait(Generic[_T]):
    """Keeps the window painted, in an event loop of its own, until one piece of work has ended."""

    def __init__(self, parent: QWidget) -> None:
        self._parent = parent
        self._runner = Background(parent)
        self._loop = QEventLoop()
        self._dialog: QProgressDialog | None = None
        self._result: _T
        self._error: Exception | None = CancelledError()  # Unless the work ends first.
        self._runner.failed.connect(self._end)

    def run(self, work: Callable[[ProgressMonitor], _T]) -> _T:
        self._runner.start(lambda stop, report: work(ProgressMonitor(stop, report)), self._receive)
        if self._runner.busy:
            self._wait_a_little(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        if self._runner.busy:
            self._wait_with_a_dialog()
        self._runner.close(wait=False)
        self._runner.deleteLater()
        if self._error is not None:
            raise self._error
        return self._result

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

    def _receive(self, news: _Progress | _T) -> None:
        if not isinstance(news, _Progress):
            self._result = news
            self._end(None)
        elif self._dialog:
            self._dialog.setMaximum(news.total)
            self._dialog.setValue(news.done)

    def _end(self, error: Exception | None) -> None:
        self._error = error
        self._loop.quit()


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
