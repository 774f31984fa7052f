"""A plan that is being worked on: which task is where, and what that leaves free."""

from collections import defaultdict
from collections.abc import Iterable

from opij1di_solver.search import bits
from opij1di_solver.search.bits import Bits
from opij1di_solver.search.problem import Plan, Problem


class Draft:
    """Fixed tasks are in their places from the start, and stay there. The others come and go, job by job."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.plan: Plan = [None] * len(problem.tasks)
        self.last_used = problem.steps.last_mark
        """After this step everything is free, and always has been."""
        self._tasks = problem.tasks
        self._capacity = problem.instance.day.copies
        self._users: list[dict[int, list[int]]] = [defaultdict(list) for _ in self._capacity]
        self._full: list[Bits] = [0] * len(self._capacity)
        self._busy: list[Bits] = [0] * len(problem.parties)
        for number, task in enumerate(problem.tasks):
            if task.fixed is not None:
                self._occupy(number, task.fixed)

    def is_placed(self, job: int) -> bool:
        tasks = self.problem.tasks_of_job[job]
        return None not in self.plan[tasks.start : tasks.stop]

    def options(self, numbers: list[int], on_time: bool, reaching: int = 0) -> list[Bits]:
        """For each of these lifted tasks of one party, the steps that are open to it.

        They go on to the step `reaching`, and so far past everything else that all the tasks find room.
        """
        enough = max(self.last_used, reaching) + 1 + len(numbers)
        party_is_free = ~self.busy_steps(self._tasks[numbers[0]].job)
        options = []
        for number in numbers:
            task = self._tasks[number]
            steps = task.allowed & bits.below(min(task.on_time_steps, enough) if on_time else enough)
            if task.fixed is None:
                steps &= party_is_free & ~self._full[task.machine]
            options.append(steps)
        return options

    def busy_steps(self, job: int) -> Bits:
        """When the job's party is somewhere."""
        return self._busy[self.problem.party_of_job[job]]

    def full_steps(self, machine: int) -> Bits:
        return self._full[machine]

    def users(self, machine: int, step: int) -> list[int]:
        """The tasks that are there."""
        return self._users[machine].get(step, [])

    def put(self, numbers: Iterable[int], steps: Iterable[int | None]) -> None:
        """None leaves a task without a place."""
        for number, step in zip(numbers, steps, strict=True):
            if step is not None and self._tasks[number].fixed is None:
                self._occupy(number, step)

    def lift(self, numbers: Iterable[int]) -> None:
        for number in numbers:
            step = self.plan[number]
            task = self._tasks[number]
            if step is not None and task.fixed is None:
                self.plan[number] = None
                self._users[task.machine][step].remove(number)
                self._full[task.machine] &= ~bits.only(step)
                self._busy[self.problem.party_of_job[task.job]] &= ~bits.only(step)

    def _occupy(self, number: int, step: int) -> None:
        task = self._tasks[number]
        self.plan[number] = step
        self.last_used = max(self.last_used, step)
        self._busy[self.problem.party_of_job[task.job]] |= bits.only(step)
        users = self._users[task.machine][step]
        users.append(number)
        if len(users) == self._capacity[task.machine]:
            self._full[task.machine] |= bits.only(step)
