"""What the solver raises, or warns of, when its input is at fault."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Input that cannot be used. The message names the place and the cause, in the chosen language.

    >>> from opij1di_solver import Instance, Job
    >>> Instance(2, [Job("A", -1)])
    Traceback (most recent call last):
    opij1di_solver.text.errors.InputError: job "A": the deadline must be from 0 to 1,000,000,000, not -1
    """


class InputWarning(UserWarning):
    """Input that was used, but not exactly as it was written, such as minutes rounded up to whole slots.

    `load` and `Instance` give it through `warnings`. To refuse such input, filter it with the action "error".
    """


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of the message of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}" if place else str(error)) from None
