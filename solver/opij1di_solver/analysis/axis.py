"""A time line on which long runs of empty slots are folded, for every view and export."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from opij1di_solver.values import Ints

_SHORTEST_FOLD = 5
"""In widths of a fold."""


@dataclass(eq=False)
class SlotAxis:
    """Parts of the time line that have a column for each slot, with a fold between each and the next.

    Part p has the slots from `firsts[p]` to `lasts[p]`. The first begins at slot 1, and may be empty. A fold
    is `fold_width` columns wide. Nothing is kept for each column, since there may be a billion.
    """

    firsts: Ints
    lasts: Ints
    fold_width: int = 1

    def __post_init__(self) -> None:
        widths = self.lasts - self.firsts + 1 + self.fold_width
        self._starts: Ints = np.cumsum(widths) - widths  # Each part's first column.
        # Lists are many times quicker than arrays for one number at a time.
        self._part_firsts: list[int] = self.firsts.tolist()
        self._part_starts: list[int] = self._starts.tolist()
        self._part_stops: list[int] = (self._starts + widths - self.fold_width).tolist()

    @classmethod
    def around(cls, slots: Ints, margin: int = 0) -> "SlotAxis":
        """Return the axis from slot 1 to the last of `slots`, with `margin` slots unfolded beside each."""
        slots = slots[slots > 0]
        dense = slots.max(initial=0) <= 4 * slots.size  # Then counting is quicker than sorting.
        used = np.flatnonzero(np.bincount(slots)) if dense else np.unique(slots)
        return cls.over(used, used, margin)

    @classmethod
    def over(cls, firsts: Ints, lasts: Ints, margin: int = 0, fold_width: int = 1) -> "SlotAxis":
        """Return the axis `around` runs of slots, which may overlap. No part of a run is folded."""
        is_real = lasts > 0
        if not is_real.any():
            return cls(np.array([1]), np.array([margin]), fold_width)
        order = np.argsort(firsts[is_real], kind="stable")
        begins = firsts[is_real][order] - margin
        reaches = np.maximum.accumulate(lasts[is_real][order]) + margin
        # Before each run lie empty slots, which are folded if they are enough.
        reached_before = np.concatenate([[0], reaches[:-1]])
        follows_a_fold = begins - reached_before - 1 >= _SHORTEST_FOLD * fold_width
        return cls(
            np.concatenate([[1], begins[follows_a_fold]]),
            np.concatenate([reached_before[follows_a_fold], reaches[-1:]]),
            fold_width,
        )

    def __len__(self) -> int:
        return self._part_stops[-1]

    def columns(self, slots: Ints) -> Ints:
        """Return each slot's column: for a folded slot its fold's first, and past the axis the next one."""
        if len(self.firsts) == 1:
            return np.minimum(slots - 1, len(self))
        parts = np.searchsorted(self.firsts[1:], slots, "right")
        columns: Ints = self._starts[parts] + np.minimum(slots, self.lasts[parts] + 1) - self.firsts[parts]
        return columns

    def column(self, slot: int) -> int:
        part = max(0, bisect_right(self._part_firsts, slot) - 1)
        return min(self._part_starts[part] + slot - self._part_firsts[part], self._part_stops[part])

    def unfolded_columns(self, slots: Iterable[int]) -> Ints:
        """Return the columns, rising, of those of these slots that are not folded."""
        columns = map(self.column, sorted(slots))
        return np.array([column for column in columns if self.slot(column)], np.int64)

    def span(self, column: int) -> tuple[int, int]:
        """Return the first and last slot of a column, or of its fold. Past the axis the slots go on."""
        part = self._part_at(column)
        first = self._part_firsts[part] + column - self._part_starts[part]
        if column < self._part_stops[part] or column >= len(self):
            return first, first
        return int(self.lasts[part]) + 1, self._part_firsts[part + 1] - 1

    def slot(self, column: int) -> int | None:
        """Return the slot of a column, or None for a fold or a column off the axis."""
        if not 0 <= column < len(self):
            return None
        first, last = self.span(column)
        return first if first == last else None

    def parts(self, within: range) -> Iterator[range]:
        """Yield the runs of these columns that are not folded."""
        for part in self._parts_in(within):
            start = max(self._part_starts[part], within.start)
            if columns := range(start, min(self._part_stops[part], within.stop)):
                yield columns

    def folds(self, within: range) -> Iterator[range]:
        """Yield the columns of each fold that reaches into these columns."""
        for part in self._parts_in(within):
            start = self._part_stops[part]
            if start < min(len(self), within.stop):
                yield range(start, start + self.fold_width)

    def _parts_in(self, columns: range) -> range:
        return range(self._part_at(columns.start), self._part_at(columns.stop - 1) + 1)

    def _part_at(self, column: int) -> int:
        """Return the part that a column is in. A fold counts with the part before it."""
        return max(0, bisect_right(self._part_starts, column) - 1)
