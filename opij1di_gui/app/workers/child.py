"""The child process, which `remote` runs as a program. It makes one call at a time."""

import os
import queue
import threading
import traceback
from typing import IO

from opij1di_gui.app.workers import messages
from opij1di_gui.app.workers.messages import Call, Progress, Raised, Returned, Stop
from opij1di_solver.text import language

_STDIN = 0
_STDOUT = 1
_STDERR = 2

_Calls = queue.SimpleQueue[tuple[Call, threading.Event]]
"""Calls that wait their turn, each with the event that stops it."""


def serve() -> None:
    """Answer calls until the window is gone."""
    answers = os.fdopen(os.dup(_STDOUT), "wb")
    os.dup2(_STDERR, _STDOUT)  # Whatever a library prints must not get among the answers.

    # On Windows, loading scipy deadlocks while a thread is blocked on descriptor 0 (numpy issue 24290).
    requests = os.fdopen(os.dup(_STDIN), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), _STDIN)

    calls: _Calls = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, calls), daemon=True).start()
    while True:
        _carry_out(*calls.get(), answers)


def _listen(requests: IO[bytes], calls: _Calls) -> None:
    """Read the window's requests. This has a thread of its own, so that a Stop is heard during a call."""
    stop = threading.Event()
    try:
        while True:
            request = messages.receive(requests)
            if isinstance(request, Stop):
                stop.set()
            else:
                stop = threading.Event()
                calls.put((request, stop))
    finally:
        os._exit(0)  # The pipe has ended, so the window is gone, and no call is worth finishing.


def _carry_out(call: Call, stop: threading.Event, answers: IO[bytes]) -> None:
    options = dict(call.options)
    if call.searches:
        options["stop"] = stop
    if call.reports:
        options["on_progress"] = lambda value: messages.send(answers, Progress(value))
    try:
        language.use(*call.language)
        language.use_wording(call.wording)
        result = call.function(*call.arguments, **options)
        messages.send(answers, Returned(result))
    except Exception as error:  # It is raised again in the window's process.
        error.add_note(traceback.format_exc())
        messages.send(answers, Raised(error))


if __name__ == "__main__":
    serve()
