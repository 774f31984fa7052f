"""A time line on which long runs of empty slots are folded, for every view and export."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from opij1di_solver.model.values import Ints

_SHORTEST_FOLD = 5


@dataclass(frozen=True, eq=False)
class SlotAxis:
    """Column c stands for the slots from `starts[c]` to just before `starts[c + 1]`: one, or a fold."""

    starts: Ints

    @classmethod
    def around(cls, slots: Ints, margin: int = 0) -> "SlotAxis":
        """From slot 1 to the last of `slots`, with `margin` unfolded slots on either side of each."""
        slots = slots[slots > 0]
        if not slots.size:
            return cls(np.arange(1, margin + 2))
        dense = slots.max() <= 4 * slots.size  # Then counting is quicker than sorting.
        used = np.flatnonzero(np.bincount(slots)) if dense else np.unique(slots)
        # Before each used slot lies a run of empty ones, which is folded if it is long enough.
        fold_from = np.concatenate([[1], used[:-1] + margin + 1])
        hidden = used - margin - fold_from
        folded = hidden >= _SHORTEST_FOLD
        saved = hidden[folded] - 1
        # From one column to the next is one slot, or all the slots of a fold.
        steps = np.ones(int(used[-1]) + margin - int(saved.sum()) + 1, np.int64)
        steps[fold_from[folded] - (np.cumsum(saved) - saved)] += saved
        return cls(np.cumsum(steps))

    def __len__(self) -> int:
        return len(self.starts) - 1

    def columns(self, slots: Ints) -> Ints:
        if self.starts[-1] == len(self.starts):  # Nothing is folded.
            return np.minimum(slots, len(self.starts)) - 1
        return np.searchsorted(self.starts, slots, "right") - 1

    def column(self, slot: int) -> int:
        return int(np.searchsorted(self.starts, slot, "right")) - 1

    def unfolded_columns(self, slots: Iterable[int]) -> Ints:
        """The columns, rising, of those of these slots that have one of their own."""
        columns = map(self.column, sorted(slots))
        return np.array([column for column in columns if self.slot(column)], np.int64)

    def span(self, column: int) -> tuple[int, int]:
        """The first and the last slot of a column."""
        return int(self.starts[column]), int(self.starts[column + 1]) - 1

    def slot(self, column: int) -> int | None:
        """The slot of a column, or None for a fold or a column off the axis."""
        if not 0 <= column < len(self):
            return None
        first, last = self.span(column)
        return first if first == last else None
