"""Time as the searches count it: in *steps* from 0, with the slots that are far from every rule left out."""

from bisect import bisect_right
from collections.abc import Iterable

import numpy as np

from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.values import Ints


class Steps:
    """The slots within `reach` of some mark, in runs. The last run goes on for ever.

    A *mark* is a slot at which a rule begins or ends. An arrival in slot 10⁹ thus costs no more than one in
    slot 100. `horizon` counts the steps up to the end of the last mark's reach.
    """

    def __init__(self, marks: Iterable[int], reach: int) -> None:
        self._first_slots: list[int] = []
        self._first_steps: list[int] = []
        self.reach = reach
        self.horizon = 0
        covered_to = 0
        rising = sorted(marks)
        for mark in rising:
            first = max(mark - reach, covered_to + 1)
            if not self._first_slots or first > covered_to + 1:
                self._first_slots.append(first)
                self._first_steps.append(self.horizon)
            covered_to = mark + reach
            self.horizon += covered_to - first + 1
        self.last_mark = self.count_to(rising[-1]) - 1

    def slot(self, step: int) -> int:
        run = bisect_right(self._first_steps, step) - 1
        return self._first_slots[run] + step - self._first_steps[run]

    def slots(self, steps: Ints) -> Ints:
        runs = np.searchsorted(self._first_steps, steps, "right") - 1
        slots: Ints = steps + np.subtract(self._first_slots, self._first_steps)[runs]
        return slots

    def count_to(self, slot: int) -> int:
        """Return how many steps there are up to this slot, itself included."""
        run = bisect_right(self._first_slots, slot) - 1
        if run < 0:
            return 0
        count = self._first_steps[run] + slot - self._first_slots[run] + 1
        is_last_run = run + 1 == len(self._first_steps)
        return count if is_last_run else min(count, self._first_steps[run + 1])

    def step(self, slot: int) -> int | None:
        """Return the step of a slot, or None if the slot is left out or lies far past the horizon."""
        step = self.count_to(slot) - 1
        return step if 0 <= step < 2 * self.horizon and self.slot(step) == slot else None

    def of_marks(self, slots: Iterable[int]) -> Bits:
        """Return the steps of these slots. They are marks, so none of them is left out."""
        return bits.of(self.count_to(slot) - 1 for slot in slots)

    def seams(self) -> Bits:
        """Return the steps after which slots are left out."""
        return bits.of(first - 1 for first in self._first_steps[1:])

    def slot_runs(self, steps: Bits) -> list[tuple[int, int]]:
        """Return the first and the last slot of each run in a finite set of steps."""
        seams = self.seams()
        firsts = steps & (~(steps << 1) | seams << 1)
        lasts = steps & (~(steps >> 1) | seams)
        pairs = zip(bits.members(firsts), bits.members(lasts), strict=True)
        return [(self.slot(first), self.slot(last)) for first, last in pairs]
