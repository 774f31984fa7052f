"""Who is in one pool of a draft, and where that leaves room for more."""

from collections import defaultdict

from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.problem import Pool


class PoolLoad:
    """The tasks in one pool, step by step. `full` has the steps in which it takes nobody more.

    A pause is given no place. Only the starts that would take its last possible place are barred.
    """

    def __init__(self, pool: Pool) -> None:
        self.pool = pool
        self.copy = pool.copy
        self.full = pool.closed
        self.users: dict[int, list[int]] = defaultdict(list)
        self.touched: Bits = 0
        """The steps whose users have changed since whoever keeps track of that last cleared them."""
        self._in_use: Bits = 0
        """The steps with any user. It is kept only where there are pauses."""
        self._barred_by_length: dict[int, Bits] = {}

    def barred(self, length: int) -> Bits:
        """Return the steps at which a task of this length cannot begin in this pool."""
        if length == 1 and not self.pool.pauses:
            return self.full
        if length not in self._barred_by_length:
            self._barred_by_length[length] = bits.reaching(self.full, length) | self._taking_a_pause(length)
        return self._barred_by_length[length]

    def takes(self, step: int, length: int) -> bool:
        """Can a task of this length begin at this step?"""
        if self.pool.pauses:
            return not self.barred(length) >> step & 1
        return not self.full >> step & (1 << length) - 1

    def add(self, number: int, first: int, length: int) -> None:
        filled = 0
        for offset in range(length):
            users = self.users[first + offset]
            users.append(number)
            if len(users) >= self.pool.capacity:
                filled |= 1 << offset
        self.full |= filled << first
        held = (1 << length) - 1 << first
        self.touched |= held
        if self.pool.pauses:
            self._in_use |= held
        self._barred_by_length.clear()

    def remove(self, number: int, first: int, length: int) -> None:
        freed = emptied = 0
        for offset in range(length):
            users = self.users[first + offset]
            users.remove(number)
            if len(users) < self.pool.capacity:  # The past may have overfilled it.
                freed |= 1 << offset
                emptied |= (not users) << offset
        self.full = self.full & ~(freed << first) | self.pool.closed
        self._in_use &= ~(emptied << first)
        self.touched |= (1 << length) - 1 << first
        self._barred_by_length.clear()

    def _taking_a_pause(self, length: int) -> Bits:
        """Return the starts at which a task would overlap both the first and the last place of a pause."""
        barred = 0
        for first, last, pause in self.pool.pauses:
            places = bits.run(first, last - first - pause + 2) & ~bits.reaching(self._in_use, pause)
            if places:
                before_the_first_ends = bits.below(bits.lowest(places) + pause)
                over_before_the_last = bits.below(max(0, bits.highest(places) - length + 1))
                barred |= before_the_first_ends & ~over_before_the_last
        return barred
