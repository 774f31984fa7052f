"""What the window and its child process say to each other, as pickles down a pipe."""

import pickle
from collections.abc import Callable
from typing import IO, Any, NamedTuple

from opij1di_solver.text.language import LanguageChoice
from opij1di_solver.text.wording import Wording


class Call(NamedTuple):
    """To the child: call this function, speaking this language, in this wording.

    One that `searches` is given a `stop`, and one that `reports` an `on_progress`.
    """

    function: Callable[..., Any]
    arguments: tuple[object, ...]
    options: dict[str, Any]
    searches: bool
    reports: bool
    language: LanguageChoice
    wording: Wording


class Stop:
    """To the child: the last call is to end with what it has."""


class Progress(NamedTuple):
    """From the child: a report, any number of times during a call."""

    value: Any


class Returned(NamedTuple):
    """From the child: the call has ended with this result."""

    value: Any


class Raised(NamedTuple):
    """From the child: the call has ended with this error."""

    error: Exception


Request = Call | Stop
Answer = Progress | Returned | Raised


def send(pipe: IO[bytes], message: Request | Answer) -> None:
    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def receive(pipe: IO[bytes]) -> Any:
    """Wait for the next message. Raises EOFError once the other side is gone."""
    return pickle.load(pipe)
