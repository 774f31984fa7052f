"""How long a search may go on."""

import math
import time
from collections.abc import Callable
from typing import Protocol, TypeAlias

from opij1di_solver.text.errors import InputError
from opij1di_solver.text.phrases import quoted

DEFAULT_TIME_LIMIT = 10.0


class _Event(Protocol):
    def is_set(self) -> bool: ...


Stop: TypeAlias = Callable[[], bool] | _Event


class TooLargeError(Exception):
    """A model would pass the limit on its size, or the time ran out while it was being built."""


class Budget:
    """A time limit that starts now, and the caller's way to end a search sooner."""

    def __init__(self, seconds: float | None, stop: Stop | None) -> None:
        seconds = DEFAULT_TIME_LIMIT if seconds is None else seconds
        if not isinstance(seconds, int | float) or math.isnan(seconds) or seconds < 0:
            raise InputError(f"the time limit must be a number of seconds, 0 or more, not {quoted(seconds)}")
        self._ends = time.monotonic() + seconds
        self._stop = stop if stop is None or callable(stop) else stop.is_set

    def share(self, part: float) -> "Budget":
        """A part of the time that is left."""
        return Budget(max(0.0, self._ends - time.monotonic()) * part, self._stop)

    def spent(self) -> bool:
        return time.monotonic() >= self._ends or (self._stop is not None and self._stop())
