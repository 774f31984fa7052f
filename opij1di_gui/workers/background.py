"""One background task at a time. Starting another cancels it, and a cancelled task is never heard from."""

import threading
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

_GRACE_SECONDS = 0.04
_CLOSING_SECONDS = 3.0
_THREAD_NAME = "opij1di-background"

Work = Callable[[Callable[[], bool], Callable[[Any], None]], Any]
"""Takes a function that says whether to stop, and one to which it may report on the way."""


def any_running() -> bool:
    return any(thread.name == _THREAD_NAME for thread in threading.enumerate())


@dataclass(eq=False)
class _Task:
    work: Work
    receive: Callable[[Any], None]
    stop: threading.Event = field(default_factory=threading.Event)
    ended: threading.Event = field(default_factory=threading.Event)
    news: deque[tuple[Callable[[], None], bool]] = field(default_factory=deque)


class Background(QObject):
    """`receive` is called in the window's thread. Quick work is waited for, so that nothing flickers."""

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
        self._wanted = task = _Task(work, receive)
        self._collect()
        if self._running is task and task.ended.wait(_GRACE_SECONDS):
            self._collect()

    def cancel(self) -> None:
        if self._wanted:
            self._wanted.stop.set()
        self._wanted = None

    def close(self, wait: bool = True) -> None:
        """Work that is told to stop soon does, so waiting for it is brief."""
        self.cancel()
        with self._closing:
            self._closed = True
        if wait and self._running:
            self._running.ended.wait(_CLOSING_SECONDS)

    def _collect(self) -> None:
        """Of several reports only the newest is handed over."""
        task, newest = self._running, None
        while task and task.news:
            newest = task.news.popleft()
        if task and newest:
            deliver, is_last = newest
            wanted = task is self._wanted
            if is_last:
                self._running, self._wanted = None, None if wanted else self._wanted
            if wanted:
                deliver()
        if self._running is None and self._wanted is not None and not self._closed:
            self._running = self._wanted
            threading.Thread(target=self._run, args=(self._running,), name=_THREAD_NAME, daemon=True).start()

    def _run(self, task: _Task) -> None:
        def report(value: Any) -> None:
            task.news.append((partial(task.receive, value), False))
            self._wake()

        try:
            task.news.append((partial(task.receive, task.work(task.stop.is_set, report)), True))
        except Exception as error:  # Whatever it is, the window must hear of it.
            task.news.append((partial(self._fail, error), True))
        task.ended.set()
        self._wake()

    def _fail(self, error: Exception) -> None:
        self.failed.emit(error)

    def _wake(self) -> None:
        with self._closing:
            if not self._closed:
                self._has_news.emit()
