"""One background task at a time. Starting another cancels it, and a cancelled task is never heard from."""

import threading
from collections import deque
from collections.abc import Callable
from contextvars import Context, copy_context
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Qt, Signal

_GRACE_SECONDS = 0.04
_CLOSING_SECONDS = 3.0
_THREAD_NAME = "opij1di-background"

Work = Callable[[Callable[[], bool], Callable[[Any], None]], Any]
"""Takes a function that says whether to stop, and one to which it may report on the way."""


def any_running() -> bool:
    return any(thread.name == _THREAD_NAME for thread in threading.enumerate())


class _News(NamedTuple):
    """A report, a result or a failure, waiting to be delivered in the window's thread."""

    deliver: Callable[[], None]
    is_last: bool


@dataclass(eq=False)
class _Task:
    work: Work
    receive: Callable[[Any], None]
    context: Context = field(default_factory=copy_context)  # It holds the wording of the texts.
    stop: threading.Event = field(default_factory=threading.Event)
    ended: threading.Event = field(default_factory=threading.Event)
    newest: deque[_News] = field(default_factory=lambda: deque(maxlen=1))  # Older reports are dropped.


class Background(QObject):
    """Runs work in a thread, and hands its reports and its result to `receive` in the window's thread.

    Quick work is waited for, so that nothing flickers.
    The task that is `_running` may no longer be the `_wanted` one, which then waits for it to end.
    """

    failed = Signal(object)
    _has_news = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._wanted: _Task | None = None
        self._running: _Task | None = None
        self._closed = False
        self._closing = threading.Lock()
        self._has_news.connect(self._collect, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._wanted is not None

    def start(self, work: Work, receive: Callable[[Any], None]) -> None:
        self.cancel()
        task = _Task(work, receive)
        self._wanted = task
        self._collect()
        if self._running is task and task.ended.wait(_GRACE_SECONDS):
            self._collect()

    def cancel(self) -> None:
        if self._wanted:
            self._wanted.stop.set()
        self._wanted = None

    def close(self, wait: bool = True) -> None:
        """Cancel the work, and take no more. Work soon stops when it is told to, so the `wait` is brief."""
        self.cancel()
        with self._closing:
            self._closed = True
        if wait and self._running:
            self._running.ended.wait(_CLOSING_SECONDS)

    def _collect(self) -> None:
        if self._running is not None:
            self._deliver_newest(self._running)
        if self._running is None and self._wanted is not None and not self._closed:
            self._running = self._wanted
            threading.Thread(target=self._run, args=(self._running,), name=_THREAD_NAME, daemon=True).start()

    def _deliver_newest(self, task: _Task) -> None:
        """Hand over the task's newest report or its result, if it has one."""
        if not task.newest:
            return
        newest = task.newest.pop()
        is_wanted = task is self._wanted
        if newest.is_last:  # Noted before the delivery, since the receiver may start another task.
            self._running = None
            if is_wanted:
                self._wanted = None
        if is_wanted:
            newest.deliver()

    def _run(self, task: _Task) -> None:
        """Do the task's work. This runs in the background thread."""

        def report(value: Any) -> None:
            task.newest.append(_News(partial(task.receive, value), is_last=False))
            self._wake()

        try:
            result = task.context.run(task.work, task.stop.is_set, report)
            task.newest.append(_News(partial(task.receive, result), is_last=True))
        except Exception as error:  # Whatever it is, the window must hear of it.
            task.newest.append(_News(partial(self._fail, error), is_last=True))
        task.ended.set()
        self._wake()

    def _fail(self, error: Exception) -> None:
        self.failed.emit(error)

    def _wake(self) -> None:
        """Wake the window's thread, unless this object is closed, and so may be deleted at any time."""
        with self._closing:
            if not self._closed:
                self._has_news.emit()
