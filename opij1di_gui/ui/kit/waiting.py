"""Long work that the user waits for: it runs in the background, shows progress, and can be cancelled."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from opij1di_gui.workers.background import Background
from opij1di_gui.workers.remote import CancelledError
from opij1di_solver.text.language import tr

_T = TypeVar("_T")
_UNSEEN_MS = 300


class Watch:
    """What the work is given: `stop` says whether to give up, and `progress` is told how much is done."""

    def __init__(self, stop: Callable[[], bool], report: Callable[[Any], None]) -> None:
        self.stop, self._report = stop, report

    def progress(self, done: int, total: int) -> None:
        if self.stop():
            raise CancelledError
        self._report((done, total))


def wait_for(parent: QWidget, work: Callable[[Watch], _T]) -> _T:
    """The work's result. Raises what it raises, or CancelledError. The window takes no input meanwhile."""
    results: list[_T] = []
    errors: list[BaseException] = []
    loop, dialog, runner = QEventLoop(), None, Background(parent)

    def receive(progress: tuple[int, int] | None) -> None:
        if progress is None:
            loop.quit()
        elif dialog:
            dialog.setMaximum(progress[1])
            dialog.setValue(progress[0])

    def run(stop: Callable[[], bool], report: Callable[[Any], None]) -> None:
        try:
            results.append(work(Watch(stop, report)))
        except Exception as error:  # It is raised again below, in the window's thread.
            errors.append(error)

    runner.start(run, receive)
    if runner.busy:
        QTimer.singleShot(_UNSEEN_MS, loop, loop.quit)
        loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if runner.busy:
        dialog = QProgressDialog(tr("Working…"), tr("Cancel"), 0, 0, parent.window(), autoReset=False)
        dialog.canceled.connect(loop.quit)
        dialog.setWindowFlag(Qt.WindowType.WindowCloseButtonHint, False)
        dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
        dialog.show()
        while runner.busy and not dialog.wasCanceled() and dialog.isVisible():
            QTimer.singleShot(_UNSEEN_MS, loop, loop.quit)
            loop.exec()
        dialog.hide()
        dialog.deleteLater()
    cancelled = runner.busy
    runner.close(wait=False)
    runner.deleteLater()
    if cancelled or errors:
        raise CancelledError if cancelled else errors[0]
    return results[0]


@contextmanager
def progress_here(parent: QWidget) -> Iterator[Callable[[int, int], None]]:
    """For work that must be done in the window's thread, in small parts.

    Reporting one may raise CancelledError.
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
