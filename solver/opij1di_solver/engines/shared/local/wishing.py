"""Which wishes the local search asks for, and in what order."""

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping

from opij1di_solver.engines.shared.draft import DraftPlan


class Wishing:
    """The wishes of a draft's parties. `hopes` has, by party, the refused ones that are worth a move."""

    def __init__(self, draft: DraftPlan, draw: random.Random) -> None:
        self._draft = draft
        self._problem = problem = draft.problem
        self._draw = draw
        self._tasks = problem.tasks
        self._of_party = [[each for each in own if self._tasks[each].rank] for own in problem.tasks_of_party]
        self.hopes: dict[int, list[int]] = {}

    def grant_rank_by_rank(self, parties: list[int], grant: Callable[[int], object]) -> None:
        """Offer `grant` the refused wishes of these parties, best rank first.

        Within a rank the jobs take turns, each until it gains one, which spreads the refusals.
        """
        demand = Counter(task.machine for task in self._tasks)
        queues: dict[int, dict[int, list[int]]] = defaultdict(dict)
        for number in self.refused(parties):
            queues[self._tasks[number].rank].setdefault(self._tasks[number].job, []).append(number)
        for _, of_job in sorted(queues.items()):
            # Of equal wishes, the one that fewest want leaves most for the others. It is popped first.
            waiting = [
                sorted(own, key=lambda each: -demand[self._tasks[each].machine]) for own in of_job.values()
            ]
            while waiting:
                for queue in waiting:
                    while queue:
                        number = queue.pop()
                        if self.would_gain(number):
                            grant(number)
                        if self._draft.steps[number] is not None:
                            break
                waiting = list(filter(None, waiting))

    def refused(self, parties: Iterable[int]) -> list[int]:
        """Return the wishes of these parties that are refused, and would be taken."""
        return [number for party in parties for number in self._of_party[party] if self.would_gain(number)]

    def granted(self, party: int) -> list[int]:
        return self._draft.placed(self._of_party[party])

    def asked_for(self, party: int, wanted: int | None = None) -> list[int]:
        """Return the wishes that a party asks for when it is placed again, best first.

        They are those that it has, and `wanted`. A job that has a choice also brings the others, as spares.
        """
        steps = self._draft.steps
        limited = self._problem.instance.compiled.most_wishes
        asked = [
            (self._tasks[each].rank, each != wanted, steps[each] is None, self._draw.random(), each)
            for each in self._of_party[party]
            if steps[each] is not None or each == wanted or self._tasks[each].job in limited
        ]
        return [each[-1] for each in sorted(asked)]

    def would_gain(self, number: int) -> bool:
        """Is a wish refused, and would its job take it, if need be in place of a worse one?"""
        task = self._tasks[number]
        if self._draft.steps[number] is not None:
            return False
        own = [self._tasks[each].rank for each in self._draft.placed(self._problem.tasks_of_job[task.job])]
        as_good = sum(0 < rank <= task.rank for rank in own)
        return as_good < self._problem.instance.compiled.wishes_left(task.job)

    def update_hopes(self, most: Mapping[tuple[int, int], int]) -> None:
        """Find the `hopes`. `most` bounds each machine's wishes up to each rank, and so ends hope."""
        granted = Counter(
            (task.machine, task.rank)
            for task, step in zip(self._tasks, self._draft.steps, strict=True)
            if task.rank and step is not None
        )

        def has_room(machine: int, rank: int) -> bool:
            return sum(granted[machine, each] for each in range(1, rank + 1)) < most.get((machine, rank), 0)

        self.hopes = {}
        for party, own in enumerate(self._of_party):
            for number in filter(self.would_gain, own):
                if has_room(self._tasks[number].machine, self._tasks[number].rank):
                    self.hopes.setdefault(party, []).append(number)
