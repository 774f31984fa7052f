"""Dense schedules for the classic open shop: no machine is idle while a job that needs it is idle too.

A large shop nearly always has a dense schedule that ends at its longest row or column, which proves it best.
The search builds one forwards in time, preferring the job and the machine with most work left, plus noise.
When something can no longer end by the target, it takes back its last few choices and tries other noise.
"""

import heapq
import random
from itertools import islice
from typing import NamedTuple

import numpy as np

from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.values import Ints

_SEED = 0

_MOST_NOISE = 8.0
"""How far a priority may stray, in mean times of an operation."""

_USUALLY_TAKEN_BACK = 10
_TRIES_BEFORE_A_RESTART = 100

# A freed job or machine looks at only so many partners: fewer in a huge shop, where any will do.
_MOST_PARTNERS = 24
_PARTNERS_IN_ALL = 100_000


class _Operation(NamedTuple):
    end: int
    start: int
    job: int
    machine: int


class DenseSearch:
    """A search for dense schedules. `times` has a row for each job, with 0 for no operation.

    `starts` and `makespan` are those of the best schedule so far. There is one from the start.
    """

    def __init__(self, times: Ints) -> None:
        # Of too many partners, those with low numbers are looked at. So the longest jobs get those.
        self._rows = np.argsort(-times.sum(axis=1), kind="stable")
        times = times[self._rows]
        operations = int(np.count_nonzero(times))
        self._times: list[list[int]] = times.tolist()
        self._longest_time = int(times.max())
        self._mean_time = int(times.sum()) / operations
        self._partners = min(_MOST_PARTNERS, 1 + _PARTNERS_IN_ALL // operations)
        self._draw = random.Random(_SEED).random

        self._job_work: list[int] = times.sum(axis=1).tolist()
        self._machine_work: list[int] = times.sum(axis=0).tolist()
        self._job_needs = [bits.of_flags(row) for row in times > 0]
        self._machine_needs = [bits.of_flags(column) for column in times.T > 0]
        self._begun: list[_Operation] = []

        self.starts = np.zeros_like(times)
        self.makespan = 0
        self._complete(target=int(times.sum()), noise=0.0)

    def reach(self, target: int, tries: int, budget: Budget) -> int:
        """Look for a schedule that ends by `target`. Returns the tries left, or 0 if it finds none."""
        self._take_back(len(self._begun))
        furthest = 0
        tries_in_vain = 0
        while tries > 0 and not budget.spent():
            if self._complete(target, noise=self._draw() * _MOST_NOISE * self._mean_time):
                return tries
            tries -= 1
            tries_in_vain = 0 if len(self._begun) > furthest else tries_in_vain + 1
            furthest = max(furthest, len(self._begun))
            if tries_in_vain > _TRIES_BEFORE_A_RESTART:  # An early choice has used up some slack for good.
                furthest = 0
                self._take_back(len(self._begun))
            else:  # Mostly a few, and now and then many.
                self._take_back(int(_USUALLY_TAKEN_BACK / (1 - self._draw()) ** 0.5))
        return 0

    def _complete(self, target: int, noise: float) -> bool:
        """Complete the schedule, and keep it as the best. False as soon as it must end after `target`."""
        now, running = self._running_now()
        idle_jobs = bits.below(len(self._job_work)) & ~bits.of(each.job for each in running)
        idle_machines = bits.below(len(self._machine_work)) & ~bits.of(each.machine for each in running)
        freed_jobs: list[int] = []
        freed_machines = list(bits.members(idle_machines))
        while True:
            pairs = self._pairs(freed_jobs, freed_machines, idle_jobs, idle_machines, noise)
            for _, job, machine in pairs:
                if idle_jobs >> job & 1 and idle_machines >> machine & 1:
                    if now + self._job_work[job] > target or now + self._machine_work[machine] > target:
                        return False
                    idle_jobs ^= 1 << job
                    idle_machines ^= 1 << machine
                    heapq.heappush(running, self._begin(job, machine, now))
            if len(pairs) >= self._partners:  # Some partners may not have been looked at.
                freed_jobs = [job for job in freed_jobs if idle_jobs >> job & 1]
                freed_machines = [machine for machine in freed_machines if idle_machines >> machine & 1]
                continue
            if not running:
                self._keep(now)
                return True
            now = running[0].end
            freed_jobs = []
            freed_machines = []
            while running and running[0].end == now:
                _, _, job, machine = heapq.heappop(running)
                freed_jobs.append(job)
                freed_machines.append(machine)
                idle_jobs |= 1 << job
                idle_machines |= 1 << machine

    def _pairs(
        self, jobs: list[int], machines: list[int], idle_jobs: Bits, idle_machines: Bits, noise: float
    ) -> list[tuple[float, int, int]]:
        """Return the operations that could begin on these freed jobs and machines, most pressing first."""
        job_work = self._job_work
        machine_work = self._machine_work
        draw = self._draw
        pairs = []
        for machine in machines:
            if partners := self._machine_needs[machine] & idle_jobs:
                for job in islice(bits.members(partners), self._partners):
                    pairs.append((job_work[job] + machine_work[machine] + noise * draw(), job, machine))
        for job in jobs:
            if partners := self._job_needs[job] & idle_machines:
                for machine in islice(bits.members(partners), self._partners):
                    pairs.append((job_work[job] + machine_work[machine] + noise * draw(), job, machine))
        pairs.sort(reverse=True)
        return pairs

    def _running_now(self) -> tuple[int, list[_Operation]]:
        """Return when the last operation began, and a heap of those that are running then."""
        now = self._begun[-1].start if self._begun else 0
        running = []
        for operation in reversed(self._begun):
            if operation.start + self._longest_time <= now:
                break
            if operation.end > now:
                running.append(operation)
        heapq.heapify(running)
        return now, running

    def _begin(self, job: int, machine: int, now: int) -> _Operation:
        time = self._times[job][machine]
        self._job_work[job] -= time
        self._machine_work[machine] -= time
        self._job_needs[job] ^= 1 << machine
        self._machine_needs[machine] ^= 1 << job
        operation = _Operation(now + time, now, job, machine)
        self._begun.append(operation)
        return operation

    def _take_back(self, count: int) -> None:
        for _ in range(min(count, len(self._begun))):
            end, start, job, machine = self._begun.pop()
            self._job_work[job] += end - start
            self._machine_work[machine] += end - start
            self._job_needs[job] |= 1 << machine
            self._machine_needs[machine] |= 1 << job

    def _keep(self, makespan: int) -> None:
        _, starts, jobs, machines = zip(*self._begun, strict=True)
        self.starts[self._rows[list(jobs)], machines] = starts
        self.makespan = makespan
