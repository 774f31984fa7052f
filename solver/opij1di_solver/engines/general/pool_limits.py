"""The part of the CP-SAT model that keeps each pool within its capacity, and gives its pauses a place."""

from collections import Counter, defaultdict
from typing import Any

from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.cp_sat import Expression
from opij1di_solver.engines.shared.problem import Problem

_Demands = list[tuple[Expression, int]]
"""Intervals, each with the places that it takes."""


class PoolLimits:
    """Gathers what holds each pool."""

    def __init__(self, cp: Any, problem: Problem, budget: Budget) -> None:
        self._cp = cp
        self._problem = problem
        self._budget = budget
        self._intervals: dict[int, list[Expression]] = defaultdict(list)
        self._past: dict[int, list[range]] = defaultdict(list)
        self._stops_of_the_begun: dict[int, list[Expression]] = defaultdict(list)

    def add(self, pool: int, interval: Expression) -> None:
        self._intervals[pool].append(interval)

    def add_past(self, pool: int, step: int, length: int) -> None:
        """Note a visit that has happened. Such visits may overfill a pool between them."""
        self._past[pool].append(range(step, step + length))

    def add_stay(self, pool: int, interval: Expression, stop_if_begun: Expression) -> None:
        """Note what is left of a party's stay. For one that has begun, give the slot after its last too."""
        if closures := self._fixed_intervals(self._problem.pools[pool].closed):
            # A stay of no slots at all may lie anywhere, which only a cumulative constraint allows.
            self._cp.add_cumulative([interval, *closures], [1] * (len(closures) + 1), 1)
        if stop_if_begun is None:
            self.add(pool, interval)
        else:
            self._stops_of_the_begun[pool].append(stop_if_begun)

    def limit(self) -> None:
        """Add the constraints, once everything is noted."""
        problem = self._problem
        machine_of = {pool: on for on, pools in enumerate(problem.pools_of_machine) for pool in pools}
        needed: set[int] = set()
        if problem.instance.compiled.machine_needs:
            needed = {pool for task in problem.tasks for pool in task.needs}
        for number, intervals in self._intervals.items():
            self._budget.check()
            pool = problem.pools[number]
            demands = [(interval, 1) for interval in intervals]
            if number in self._stops_of_the_begun:
                demands += self._of_the_begun(number)
            else:
                closed = 0 if pool.pauses else pool.closed
                if number in machine_of and number not in needed and not pool.pauses:
                    # No visit lies there, but it helps to count.
                    closed |= problem.closed[machine_of[number]]
                demands += self._closed_or_past(number, closed) + self._pauses(number)
            if pool.pauses and pool.closed:  # A pause may lie within a room's closure, and a visit may not.
                self._cp.add_no_overlap(intervals + self._fixed_intervals(pool.closed))
            if pool.capacity == 1 and number in machine_of:
                self._cp.add_no_overlap([interval for interval, _ in demands])
            else:
                self._cp.add_cumulative(*zip(*demands, strict=True), pool.capacity)

    def _pauses(self, number: int) -> _Demands:
        pool = self._problem.pools[number]
        slot = self._problem.steps.slot
        demands = []
        for first, last, length in pool.pauses:
            start = self._cp.new_int_var(slot(first), slot(last) - length + 1, "")
            demands.append((self._cp.new_fixed_size_interval_var(start, length, ""), pool.capacity))
        return demands

    def _closed_or_past(self, number: int, closed: Bits) -> _Demands:
        """Return fixed intervals for a pool's closed steps and its past, within its capacity."""
        capacity = self._problem.pools[number].capacity
        counts = Counter(step for steps in self._past[number] for step in steps)
        steps_with = defaultdict(int, {capacity: closed})
        for step, count in counts.items():
            steps_with[min(count, capacity)] |= bits.only(step) & ~closed
        return [
            (interval, count)
            for count, steps in steps_with.items()
            for interval in (self._fixed_intervals(steps) if count else ())
        ]

    def _of_the_begun(self, number: int) -> _Demands:
        """Return intervals from now on for what has begun, which together never take more than all places.

        Those who have begun may overfill a resource. So only the ones that go on longest are counted.
        """
        problem = self._problem
        now = problem.instance.compiled.now
        under_way = [steps for steps in self._past[number] if steps.stop > problem.now]
        stops = self._stops_of_the_begun[number] + [problem.steps.slot(steps[-1]) + 1 for steps in under_way]
        far = problem.steps.slot(problem.steps.horizon) + max(task.length for task in problem.tasks)
        threshold = self._cp.new_int_var(0, far, "")
        counted = [self._cp.new_bool_var("") for _ in stops]
        self._cp.add(sum(counted) == min(len(stops), problem.pools[number].capacity))
        demands = []
        for stop, is_counted in zip(stops, counted, strict=True):
            self._cp.add(threshold <= stop).only_enforce_if(is_counted)
            self._cp.add(threshold >= stop).only_enforce_if(~is_counted)
            size = self._cp.new_int_var(0, far, "")
            demands.append((self._cp.new_optional_interval_var(now, size, stop, is_counted, ""), 1))
        return demands

    def _fixed_intervals(self, steps: Bits) -> list[Expression]:
        runs = self._problem.steps.slot_runs(steps)
        return [self._cp.new_fixed_size_interval_var(first, last - first + 1, "") for first, last in runs]
