"""What it costs a task to begin at each step: the weights of the parties that would have to leave."""

from collections.abc import Sequence

import numpy as np

from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.draft import DraftPlan
from opij1di_solver.engines.shared.problem import Task
from opij1di_solver.engines.shared.router import BARRED, Prices

_NOBODY = -1
_NOISE = 0.2
"""It breaks ties at random. A party's weight is at least 1."""


class PriceList:
    """Keeps, for each pool and step, the lightest party among those that fill it. `weights` are by party.

    A weight may change only while its party is lifted. One of `BARRED` never leaves.
    """

    def __init__(self, draft: DraftPlan, weights: list[float], steps: int) -> None:
        problem = draft.problem
        self._draft = draft
        self._problem = problem
        self.weights = weights
        self.party_of_task = [problem.party_of_job[task.job] for task in problem.tasks]
        self._steps = steps + max(task.length for task in problem.tasks)
        self._rows: dict[int, tuple[Prices, Prices]] = {}
        self._noise = np.random.default_rng(0)

    def of(self, tasks: Sequence[Task], allowed: Prices, first: int, party: int) -> Prices:
        """Return the prices of a lifted party's tasks from the step `first` on, on top of `allowed`."""
        width = allowed.shape[1]
        prices = allowed + self._noise.random(allowed.shape) * (_NOISE / len(tasks))
        stay = self._problem.needs_of_party[party]
        for row, task in zip(prices, tasks, strict=True):
            if len(task.pools) == 1:
                row += self._of_starts(task.pools[0], task.length, first, width)
            else:
                row += np.min(
                    [self._of_starts(pool, task.length, first, width) for pool in task.pools], axis=0
                )
            for pool in task.needs:
                row += self._of_starts(pool, task.length, first, width)
            for pool in stay:  # The same party is mostly in the way of the whole stay.
                row += self._of_starts(pool, task.length, first, width) / len(tasks)
        return prices

    def lightest(self, users: Sequence[int]) -> int:
        """Return the lightest of the parties of these tasks."""
        return min([self.party_of_task[user] for user in users], key=self.weights.__getitem__)

    def _of_starts(self, pool: int, length: int, first: int, width: int) -> Prices:
        load = self._draft.loads[pool]
        if pool not in self._rows:
            self._rows[pool] = np.zeros(self._steps + 1), np.zeros(self._steps + 1)
            load.touched = bits.below(self._steps)
        if stale := load.touched & bits.run(first, width + length - 1):
            self._refresh(pool, stale)
        prices, leavers = self._rows[pool]
        found = prices[first : first + width]
        if length > 1:
            # A party that is in the way for several steps in a row need leave only once.
            stop = first + width + length - 1
            is_another = leavers[first + 1 : stop] != leavers[first : stop - 1]
            found = found + np.convolve(prices[first + 1 : stop] * is_another, np.ones(length - 1), "valid")
        if load.pool.pauses:
            takes_a_pause = load.barred(length) & ~bits.reaching(load.full, length)
            found = found + bits.as_flags(takes_a_pause >> first, width) * (2.0 * length)
        return found

    def _refresh(self, pool: int, stale: int) -> None:
        load = self._draft.loads[pool]
        prices, leavers = self._rows[pool]
        load.touched &= ~stale
        for step in bits.members(stale):
            if not load.full >> step & 1:
                prices[step] = 0
                leavers[step] = _NOBODY
            elif load.pool.closed >> step & 1:
                prices[step] = BARRED
                leavers[step] = _NOBODY - 1
            else:
                leavers[step] = party = self.lightest(load.users[step])
                prices[step] = self.weights[party]
