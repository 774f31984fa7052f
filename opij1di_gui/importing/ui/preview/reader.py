"""Reads a list again after each choice: a short one at once, and a long one in the child process."""

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from opij1di_gui.app.kit.progress import wait_for
from opij1di_gui.app.workers import remote
from opij1di_gui.app.workers.background import Background
from opij1di_gui.importing.list_reading import Findings, ReadAttempt, try_reading

_PAUSE_IN_TYPING_MS = 250


class PreviewReader(QObject):
    """`found` has the Findings of the last attempt only. Until then, that attempt is `pending`."""

    found = Signal(object)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._parent = parent
        self.pending: ReadAttempt | None = None
        self._background = Background(self)
        self._background.failed.connect(lambda error: self._deliver(Findings(problems=[str(error)])))
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_IN_TYPING_MS)
        self._pause.timeout.connect(self._start)

    def read(self, attempt: ReadAttempt) -> None:
        self.cancel()
        if attempt.is_long:
            self.pending = attempt
            self._pause.start()
        else:
            self._deliver(try_reading(attempt))

    def finish(self) -> None:
        """Wait for the pending attempt, if there is one. Raises CancelledError, and it is then still read."""
        if (attempt := self.pending) is None:
            return
        self.cancel()
        try:
            findings = wait_for(
                self._parent, lambda watch: remote.call(try_reading, attempt, stop=watch.stop)
            )
        except remote.CancelledError:
            self.read(attempt)
            raise
        self._deliver(findings)

    def cancel(self) -> None:
        self.pending = None
        self._pause.stop()
        self._background.cancel()

    def close(self) -> None:
        self.cancel()
        self._background.close(wait=False)

    def _start(self) -> None:
        if (attempt := self.pending) is not None:
            self._background.start(
                lambda stop, _: remote.call(try_reading, attempt, stop=stop), self._deliver
            )

    def _deliver(self, findings: Findings) -> None:
        self.pending = None
        self.found.emit(findings)
