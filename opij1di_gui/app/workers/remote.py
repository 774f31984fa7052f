"""Heavy work in a child process.

A busy Python thread would slow the window's painting tenfold, and cannot be ended. A child is kept for
the next call, so that numpy, scipy and CP-SAT are imported once.
"""

import atexit
import contextlib
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar

from opij1di_gui.app.workers import CHILD_OPTION, messages
from opij1di_gui.app.workers.messages import Answer, Call, Progress, Raised, Request, Returned, Stop
from opij1di_solver import Instance
from opij1di_solver.text import language
from opij1di_solver.text.language import tr

_T = TypeVar("_T")
_CHILD_MODULE = "opij1di_gui.app.workers.child"
_POLL_SECONDS = 0.02
_SECONDS_TO_STOP = 0.25
_MOST_IDLE_CHILDREN = 2
_MOST_VISITS_HERE = 30_000

_idle: "list[_Child]" = []


class CancelledError(Exception):
    """The work was told to stop, and has no result."""


def is_large(instance: Instance) -> bool:
    """Would solving or writing the instance take long enough to be worth a child?"""
    return len(instance.jobs) * len(instance.machines) > _MOST_VISITS_HERE


def call(
    function: Callable[..., _T],
    *arguments: object,
    stop: Callable[[], bool],
    here: bool = False,
    searches: bool = False,
    **options: Any,
) -> _T:
    """Return `function(*arguments, **options)`, worked out in a child. Call this from a background thread.

    An `on_progress` among the options is called in this thread. If the function `searches`, it gets a `stop`
    too. A child that does not stop when told is killed. `here` is for work too small to be worth sending.
    """
    if here:
        if searches:
            options["stop"] = stop
        return function(*arguments, **options)

    report = options.pop("on_progress", None)
    request = Call(
        function, arguments, options, searches, report is not None, language.chosen(), language.wording()
    )
    child = _take_child()
    try:
        answer = child.ask(request, stop, report)
    except BaseException:
        child.end()  # It may be in the middle of the call, so it is of no use for another.
        raise
    _put_back(child)
    if isinstance(answer, Raised):
        raise answer.error
    result: _T = answer.value
    return result


class _Child:
    """One child process. A None among its answers says that its pipe has ended."""

    def __init__(self) -> None:
        self._answers: queue.SimpleQueue[Answer | None] = queue.SimpleQueue()
        self._process = subprocess.Popen(
            _child_command(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl-C is for the window.
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        threading.Thread(target=self._listen, daemon=True).start()

    def ask(
        self, request: Call, stop: Callable[[], bool], report: Callable[[Any], object]
    ) -> Returned | Raised:
        """Send a call and wait for its end, passing a stop down and progress up."""
        self._send(request)
        told_to_stop_at = None
        while True:
            if told_to_stop_at is None and stop():
                told_to_stop_at = time.monotonic()
                self._send(Stop())
            if told_to_stop_at is not None and time.monotonic() - told_to_stop_at > _SECONDS_TO_STOP:
                raise CancelledError
            try:
                answer = self._answers.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                continue
            if answer is None:
                raise RuntimeError(tr("the solver's process ended unexpectedly, perhaps for lack of memory"))
            if not isinstance(answer, Progress):
                return answer
            report(answer.value)

    def end(self) -> None:
        self._process.kill()
        assert self._process.stdin
        with contextlib.suppress(OSError):
            self._process.stdin.close()
        self._process.wait()

    def _send(self, request: Request) -> None:
        assert self._process.stdin
        with contextlib.suppress(OSError):  # If it is gone, `_listen` says so.
            messages.send(self._process.stdin, request)

    def _listen(self) -> None:
        assert self._process.stdout
        # A child that dies in the middle of a message leaves a pickle that may raise anything.
        with self._process.stdout as pipe, contextlib.suppress(Exception):
            while True:
                self._answers.put(messages.receive(pipe))
        self._answers.put(None)


def _child_command() -> list[str]:
    if getattr(sys, "frozen", False):
        return [sys.executable, CHILD_OPTION]
    return [sys.executable, "-P", "-m", _CHILD_MODULE]


def _take_child() -> _Child:
    try:
        return _idle.pop()  # Not after a test for emptiness: another thread could come between.
    except IndexError:
        return _Child()


def _put_back(child: _Child) -> None:
    if len(_idle) < _MOST_IDLE_CHILDREN:
        _idle.append(child)
    else:
        child.end()


@atexit.register
def _end_idle() -> None:
    while _idle:
        _idle.pop().end()
