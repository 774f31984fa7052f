"""The demand test's slack, kept up to date while jobs come and go."""

import math

import numpy as np

from opij1di_solver.textbook import demand
from opij1di_solver.values import Ints


class Slack:
    """slack(T) for a changing set of at most `most_jobs` jobs, at O(√n + m) for each change or question.

    The values lie in rows of at least m, each with an offset and its least value. A job takes
    a ramp from at most two rows, and m from the offsets of all later rows.
    """

    def __init__(self, deadlines: Ints, m: int, most_jobs: int) -> None:
        self._m = m
        self._width = max(m, math.isqrt(most_jobs) + 1)
        self._slots = np.arange((most_jobs // self._width + 1) * self._width).reshape(-1, self._width)
        self._values = demand.slack(deadlines, m, self._slots.size - 1).reshape(self._slots.shape)
        self._least = self._values.min(axis=1)
        self._offsets = np.zeros(len(self._values), np.int64)

    def add(self, deadline: int) -> None:
        self._change(deadline, -1)

    def remove(self, deadline: int) -> None:
        self._change(deadline, +1)

    def earliest(self) -> int:
        """Return the earliest deadline for one more job that hurts nobody. The jobs so far must fit."""
        last = int((self._least + self._offsets < self._m).nonzero()[0][-1])
        slots, slack = self._rows(max(0, last - 1), last + 1)
        return int((slots - slack)[slack < self._m].max()) + self._m

    def latest_to_drop(self) -> int | None:
        """Return the latest deadline of a job whose removal makes the others fit, or None if all fit.

        No slot may be short of more than m.
        """
        short = (self._least + self._offsets < 0).nonzero()[0]
        if not len(short):
            return None
        slots, slack = self._rows(short[0], short[0] + 2)
        return int((slots + slack)[slack < 0].min()) + self._m

    def _rows(self, start: int, stop: int) -> tuple[Ints, Ints]:
        return self._slots[start:stop], self._values[start:stop] + self._offsets[start:stop, None]

    def _change(self, deadline: int, sign: int) -> None:
        m = self._m
        rows = slice(max(0, deadline - m) // self._width, deadline // self._width + 1)
        self._values[rows] += sign * np.minimum(np.maximum(self._slots[rows] - (deadline - m), 0), m)
        self._least[rows] = self._values[rows].min(axis=1)
        self._offsets[rows.stop :] += sign * m
