"""How long a search may go on."""

import math
import time
from collections.abc import Callable
from typing import Protocol, TypeAlias

from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted

DEFAULT_TIME_LIMIT = 10.0
_GRACE_SECONDS = 0.5


class _Event(Protocol):
    def is_set(self) -> bool: ...


Stop: TypeAlias = Callable[[], bool] | _Event


class OutOfTimeError(Exception):
    """The budget ran out in the middle of work that is of no use half done."""


class TooLargeError(Exception):
    """A model would pass the limit on its size, so the search must do without it."""


class Budget:
    """A time limit that starts now (None is the default), and the caller's way to end a search sooner."""

    def __init__(self, seconds: float | None, stop: Stop | None = None) -> None:
        seconds = DEFAULT_TIME_LIMIT if seconds is None else seconds
        if not isinstance(seconds, int | float) or math.isnan(seconds) or seconds < 0:
            message = tr("the time limit must be a number of seconds, 0 or more, not {value}")
            raise InputError(message.format(value=quoted(seconds)))
        self._ends = time.monotonic() + seconds
        self._stop = stop if stop is None or callable(stop) else stop.is_set

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._ends - time.monotonic())

    def share(self, part: float, at_most: float = math.inf) -> "Budget":
        """Return a budget for a part of the time that is left."""
        return Budget(min(self.seconds_left * part, at_most), self._stop)

    def spent(self) -> bool:
        now = time.monotonic()
        if now < self._ends and self._stop is not None and self._stop():
            self._ends = now
        return now >= self._ends

    def overdue(self) -> bool:
        """Is even a little more time up? Cheap work that is always worth doing goes on until then."""
        return self.spent() and time.monotonic() >= self._ends + _GRACE_SECONDS

    def check(self) -> None:
        """Raise OutOfTimeError if the budget is spent."""
        if self.spent():
            raise OutOfTimeError
