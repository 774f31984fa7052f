"""How many wishes can be granted at most, by counting the time of each machine alone."""

import heapq
from collections import defaultdict

from opij1di_solver.analysis.wishes import WishScores
from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.capacity import WorkClaim, capacity_of, open_rooms, pause_claims
from opij1di_solver.engines.shared.problem import Problem, Task


class WishBounds:
    """`most[machine, rank]` bounds the wishes for a machine that are granted, of that rank or a better one.

    If `all_are_on_time`, the other visits take their share of each machine first.
    """

    def __init__(self, problem: Problem, all_are_on_time: bool) -> None:
        self._problem = problem
        self._scores = WishScores(problem.instance.compiled)
        self.most: dict[tuple[int, int], int] = {}
        tasks_on = defaultdict(list)
        for task in problem.tasks:
            if (task.rank or all_are_on_time) and not task.has_happened and problem.steps_by(task):
                tasks_on[task.machine].append(task)
        for machine, tasks in tasks_on.items():
            if any(task.rank for task in tasks):
                self._count(machine, tasks)

    def least_refusals(self) -> int:
        """Return a bound on `Measure.REFUSALS`."""
        scores = self._scores
        on_machines = dict.fromkeys(scores.ranks, 0)
        for (_, rank), most in self.most.items():
            on_machines[rank] += most
        worth = better = 0
        for rank in scores.ranks:
            most = min(on_machines[rank], scores.most_up_to(rank))
            worth += (most - better) * scores.worth[rank]
            better = most
        return scores.ideal - worth

    def _count(self, machine: int, tasks: list[Task]) -> None:
        claims = [(task.rank, self._claim(task)) for task in tasks]
        stop = max(claim.last for _, claim in claims) + 1
        rooms = open_rooms(self._problem, machine, stop)
        capacity = capacity_of(rooms, stop).tolist()
        required = [*pause_claims(rooms, stop), *(claim for rank, claim in claims if not rank)]
        taken = _most_work(required, capacity)
        for rank in self._scores.ranks:
            wishes = [claim for own, claim in claims if 0 < own <= rank]
            left = _most_work(required + wishes, capacity) - taken
            count = 0
            for length in sorted(claim.length for claim in wishes):
                left -= length
                count += left >= 0
            self.most[machine, rank] = count

    def _claim(self, task: Task) -> WorkClaim:
        steps = self._problem.steps_by(task)
        return WorkClaim(task.job, bits.lowest(steps), bits.highest(steps) + task.length - 1, task.length)


def _most_work(claims: list[WorkClaim], capacity: list[int]) -> int:
    """Return how many claimed steps can be had, if a claim may be split. The earliest due goes first."""
    arriving = sorted(claims, key=lambda claim: claim.first, reverse=True)
    waiting: list[list[int]] = []
    done = step = 0
    while arriving or waiting:
        if not waiting:
            step = max(step, arriving[-1].first)
        while arriving and arriving[-1].first <= step:
            claim = arriving.pop()
            heapq.heappush(waiting, [claim.last, claim.length])
        places = capacity[step]
        while waiting and places:
            served = min(places, waiting[0][1])
            waiting[0][1] -= served
            places -= served
            done += served
            if not waiting[0][1]:
                heapq.heappop(waiting)
        step += 1
        while waiting and waiting[0][0] < step:
            heapq.heappop(waiting)
    return done
