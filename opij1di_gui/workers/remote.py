"""Heavy work in a child process.

A busy Python thread would slow the window's painting tenfold, and cannot be ended. A child is kept for
the next call, so that numpy, scipy and CP-SAT are imported once. Run as a program, this module is the
child.
"""

import atexit
import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable
from typing import IO, Any, TypeVar

from opij1di_solver import Instance

_T = TypeVar("_T")
_POLL_SECONDS, _PATIENCE_SECONDS = 0.02, 0.25
_MOST_KEPT, _FEW_OPERATIONS = 2, 30_000
_idle: "list[_Child]" = []


class CancelledError(Exception):
    """The work was told to stop, and has no result."""


def is_large(instance: Instance) -> bool:
    """Would solving or writing it take long enough to be worth a child?"""
    return len(instance.jobs) * len(instance.machines) > _FEW_OPERATIONS


def call(
    function: Callable[..., _T],
    *arguments: object,
    stop: Callable[[], bool],
    here: bool = False,
    searches: bool = False,
    **options: Any,
) -> _T:
    """`function(*arguments, **options)` in a child, from a background thread.

    An `on_progress` among the options is called in this thread. If the function `searches`, it gets a `stop`
    too. A child that does not stop when told is killed. `here` is for work too small to be worth sending.
    """
    if here:
        return function(*arguments, **options, **({"stop": stop} if searches else {}))
    report = options.pop("on_progress", None)
    try:
        child = _idle.pop()
    except IndexError:
        child = _Child()
    told_at = None
    try:
        child.send((function, arguments, options, searches, report is not None))
        while True:
            if told_at is None and stop():
                told_at = time.monotonic()
                child.send(None)
            if told_at is not None and time.monotonic() - told_at > _PATIENCE_SECONDS:
                raise CancelledError
            with contextlib.suppress(queue.Empty):
                kind, value = child.messages.get(timeout=_POLL_SECONDS)
                if kind != "progress":
                    break
                report(value)
    except BaseException:
        child.end()
        raise
    if kind == "gone" or len(_idle) >= _MOST_KEPT:
        child.end()
    else:
        _idle.append(child)
    if kind != "result":
        raise value
    result: _T = value
    return result


class _Child:
    def __init__(self) -> None:
        self.messages: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl-C is for the window.
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        threading.Thread(target=self._listen, daemon=True).start()

    def send(self, message: object) -> None:
        with contextlib.suppress(OSError):  # If it is gone, `_listen` says so.
            _write(self._process.stdin, message)

    def end(self) -> None:
        self._process.kill()
        with contextlib.suppress(OSError):
            if self._process.stdin:
                self._process.stdin.close()
        self._process.wait()

    def _listen(self) -> None:
        assert self._process.stdout
        with self._process.stdout as pipe, contextlib.suppress(Exception):
            while True:
                self.messages.put(pickle.load(pipe))
        self.messages.put(
            ("gone", RuntimeError("the solver's process ended unexpectedly, perhaps for lack of memory"))
        )


def _write(pipe: IO[bytes] | None, message: object) -> None:
    assert pipe
    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


@atexit.register
def _end_idle() -> None:
    while _idle:
        _idle.pop().end()


def _serve() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Whatever a library prints must not get among the answers.
    # On Windows, loading scipy deadlocks while a thread is blocked on descriptor 0 (numpy issue 24290).
    questions = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    requests: queue.SimpleQueue[tuple[Any, threading.Event]] = queue.SimpleQueue()

    def listen() -> None:
        """None means stop. The end of the pipe means that the window is gone."""
        stop = threading.Event()
        try:
            while True:
                if (request := pickle.load(questions)) is None:
                    stop.set()
                else:
                    requests.put((request, stop := threading.Event()))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        (function, arguments, options, searches, reports), stop = requests.get()
        if searches:
            options["stop"] = stop
        if reports:
            options["on_progress"] = lambda value: _write(answers, ("progress", value))
        try:
            _write(answers, ("result", function(*arguments, **options)))
        except Exception as error:  # It is raised again in the window's process.
            error.add_note(traceback.format_exc())
            _write(answers, ("error", error))
        del function, arguments, options


if __name__ == "__main__":
    _serve()
