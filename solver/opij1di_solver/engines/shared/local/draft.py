"""A plan that is being worked on: which task is where, and what that leaves free."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.problem import Pool, Problem, Task, TaskPlan
from opij1di_solver.values import ANY_COPY


class Load:
    """Who is in one pool, step by step. `full` has the steps in which it takes nobody more."""

    def __init__(self, pool: Pool) -> None:
        self.copy = pool.copy
        self.full = pool.closed
        self.users: dict[int, list[int]] = defaultdict(list)
        self._pool = pool
        self._barred_by_length: dict[int, Bits] = {}

    def barred(self, length: int) -> Bits:
        """Return the steps at which a task of this length cannot begin in this pool."""
        if length == 1:
            return self.full
        if length not in self._barred_by_length:
            self._barred_by_length[length] = bits.reaching(self.full, length)
        return self._barred_by_length[length]

    def add(self, number: int, first: int, length: int) -> None:
        filled = 0
        for offset in range(length):
            users = self.users[first + offset]
            users.append(number)
            if len(users) >= self._pool.capacity:
                filled |= 1 << offset
        if filled:
            self.full |= filled << first
            self._barred_by_length.clear()

    def remove(self, number: int, first: int, length: int) -> None:
        for step in range(first, first + length):
            self.users[step].remove(number)
        self.full = self.full & ~bits.run(first, length) | self._pool.closed
        self._barred_by_length.clear()


class DraftPlan:
    """A plan that tasks are put into and lifted from. Those that stay put are there from the start.

    `steps` has each task's first step, or None while it is *lifted*, and `copies` its room if that matters.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.steps, self.copies = TaskPlan.empty(len(problem.tasks))
        self.loads = [Load(pool) for pool in problem.pools]
        self.last_used = problem.steps.last_mark
        """After this step everything is free, and always has been."""
        self._tasks = problem.tasks
        self._busy: list[Bits] = [0] * len(problem.parties)
        for number, task in enumerate(problem.tasks):
            if task.stays_put and task.fixed is not None:
                self._occupy(number, task.fixed, ANY_COPY)

    def plan(self, numbers: Sequence[int] | None = None) -> TaskPlan:
        """Return a copy of the places of these tasks, or of all."""
        if numbers is None:
            return TaskPlan(self.steps.copy(), self.copies.copy())
        return TaskPlan(self.steps, self.copies).of(numbers)

    def is_placed(self, job: int) -> bool:
        tasks = self.problem.tasks_of_job[job]
        return None not in self.steps[tasks.start : tasks.stop]

    def options(self, numbers: Sequence[int], on_time: bool, reaching: int = 0) -> list[Bits]:
        """Return the first steps that are open to each of these lifted tasks of one party.

        They go on to the step `reaching`, and so far past everything else that all the tasks find room.
        """
        tasks = [self._tasks[number] for number in numbers]
        needed = sum([task.length for task in tasks]) + self.problem.all_gaps
        enough = max(self.last_used, reaching) + 1 + needed
        busy = self.busy_steps(tasks[0].job)
        its_day = self.problem.day_of(busy) if busy and self.problem.chooses_a_day(tasks[0].job) else None
        options = []
        for task in tasks:
            steps = task.allowed & bits.below(min(task.on_time_steps, enough) if on_time else enough)
            if not task.stays_put:
                barred = self.loads[task.pools[0]].barred(task.length)
                if len(task.pools) > 1:  # This is the hot loop, and most tasks have one pool.
                    for pool in task.pools[1:]:
                        barred &= self.loads[pool].barred(task.length)
                if busy:
                    barred |= bits.reaching(busy, task.length)
                steps &= ~barred
            if its_day is not None and task.fixed is None:
                steps &= its_day
            options.append(steps)
        return options

    def busy_steps(self, job: int) -> Bits:
        """Return the steps in which the job's party is at some visit."""
        return self._busy[self.problem.party_of_job[job]]

    def is_room_open(self, number: int, step: int, copy: int) -> bool:
        """Could a lifted task begin at this step in this room? Any room is taken on trust."""
        task = self._tasks[number]
        if copy == ANY_COPY or task.stays_put:
            return True
        return any(load.copy == copy for load in self._open_loads(task, step))

    def put(
        self, numbers: Sequence[int], steps: Iterable[int | None], copies: Iterable[int] | None = None
    ) -> None:
        """Put tasks at open steps. None leaves a task lifted. With no `copies`, open rooms are chosen."""
        for number, step, copy in zip(numbers, steps, copies or [ANY_COPY] * len(numbers), strict=True):
            if step is not None and not self._tasks[number].stays_put:
                self._occupy(number, step, copy)

    def lift(self, numbers: Iterable[int]) -> None:
        for number in numbers:
            step = self.steps[number]
            task = self._tasks[number]
            if step is not None and not task.stays_put:
                self._load(task.machine, self.copies[number]).remove(number, step, task.length)
                self._busy[self.problem.party_of_job[task.job]] &= ~bits.run(step, task.length)
                self.steps[number] = None

    def move(self, numbers: Sequence[int], places: TaskPlan) -> None:
        """Lift these tasks, and put them where a plan of just these has them."""
        self.lift(numbers)
        self.put(numbers, *places)

    def _occupy(self, number: int, step: int, copy: int) -> None:
        task = self._tasks[number]
        if len(task.pools) == 1:
            load = self.loads[task.pools[0]]
        elif copy == ANY_COPY:
            load = self._best_load(task, step)
        else:
            load = self._load(task.machine, copy)
        load.add(number, step, task.length)
        self.steps[number] = step
        self.copies[number] = load.copy
        self._busy[self.problem.party_of_job[task.job]] |= bits.run(step, task.length)
        if step + task.length > self.last_used:
            self.last_used = step + task.length - 1

    def _load(self, machine: int, copy: int) -> Load:
        return self.loads[self.problem.pools_of_machine[machine][max(copy, 1) - 1]]

    def _open_loads(self, task: Task, step: int) -> list[Load]:
        held = bits.run(step, task.length)
        return [self.loads[pool] for pool in task.pools if not self.loads[pool].full & held]

    def _best_load(self, task: Task, step: int) -> Load:
        """Return the task's issued room, or else one in which it leaves no scrap of time beside it."""
        beside = bits.only(step + task.length) | bits.only(step) >> 1
        return max(
            self._open_loads(task, step) or [self.loads[task.pools[0]]],
            key=lambda load: (load.copy == task.issued_copy, (load.full & beside).bit_count()),
        )
