"""The picture that the algorithm works on: a column for each slot, a row for each machine."""

from collections.abc import Iterable, Iterator

FREE = -1
_NOBODY = (FREE,)


class Board:
    """Blocks in columns of m rows, and one overflow row, number m.

    Jobs are numbers. Until machines are assigned a row is only a place to stand: a job may
    stand on one row in several slots.
    """

    def __init__(self, m: int) -> None:
        self.m = m
        self.overflowing: set[int] = set()
        self._columns: dict[int, list[int]] = {}

    def copy(self) -> "Board":
        board = Board(self.m)
        board.overflowing = set(self.overflowing)
        board._columns = {slot: column[:] for slot, column in self._columns.items()}
        return board

    def column(self, slot: int) -> list[int]:
        """Return the job on each row of this slot, or FREE."""
        return self._columns.get(slot) or [FREE] * (self.m + 1)

    def load(self, slot: int) -> int:
        """Return h(slot), the number of jobs in a slot."""
        return self.m + 1 - self.column(slot).count(FREE)

    def jobs_in(self, slot: int) -> list[int]:
        return [job for job in self.column(slot) if job != FREE]

    def slots_of(self, job: int) -> list[int]:
        return sorted(slot for slot, column in self._columns.items() if job in column)

    def last_of_the_full_slots(self) -> int:
        """Return the largest T for which slots 1 … T all have m jobs or more. T proves a run's no."""
        last = 0
        while self.load(last + 1) >= self.m:
            last += 1
        return last

    def movable(self, slot: int) -> set[int]:
        """Return the jobs that work in this slot, but not in the one before."""
        return set(self._columns.get(slot, ())).difference(self._columns.get(slot - 1, ()), _NOBODY)

    def blocks(self) -> Iterator[tuple[int, int, int]]:
        """Yield each block's job, slot and row."""
        for slot, column in self._columns.items():
            for row, job in enumerate(column):
                if job != FREE:
                    yield job, slot, row

    def put(self, job: int, slot: int, row: int) -> None:
        """Stand a block on this row if that is free, else on the first free row, else above them all."""
        if (column := self._columns.get(slot)) is None:
            column = self._columns[slot] = self.column(slot)
        if row == self.m or column[row] != FREE:
            row = column.index(FREE)
        column[row] = job
        if row == self.m:
            self.overflowing.add(slot)

    def place(self, job: int, deadline: int) -> None:
        """Place a job's staircase: the first machine m−1 slots before the deadline, the last one at it."""
        for row in range(self.m):
            self.put(job, deadline - self.m + 1 + row, row)

    def shift(self, job: int, slot: int) -> None:
        """Move a block out of an overflowing slot to the left, and let the overflow drop into the gap."""
        column = self._columns[slot]
        row = column.index(job)
        column[row] = column[self.m]
        column[self.m] = FREE
        self.overflowing.remove(slot)
        self.put(job, slot - 1, row)

    def swap(self, slots: Iterable[int], row: int, other: int) -> None:
        for slot in slots:
            column = self._columns[slot]
            column[row], column[other] = column[other], column[row]
