"""A plan that is being worked on: which task is where, and what that leaves free."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.load import PoolLoad
from opij1di_solver.engines.shared.problem import Problem, Task, TaskPlan
from opij1di_solver.values import ANY_COPY


class _Stay(NamedTuple):
    """A party's steps from first to last. In a load it is its `holder`: a past task, if it has one."""

    holder: int
    first: int
    length: int


class DraftPlan:
    """A plan that tasks are put into and lifted from. Those that stay put are there from the start.

    `steps` has each task's first step, or None while it is *lifted*, and `copies` its room if that matters.
    A party holds what it needs from the first of its steps to the last, and that follows its tasks.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.steps, self.copies = TaskPlan.empty(len(problem.tasks))
        self.loads = [PoolLoad(pool) for pool in problem.pools]
        self.last_used = problem.steps.last_mark
        """After this step everything is free, and always has been."""
        self._tasks = problem.tasks
        self._busy: list[Bits] = [0] * len(problem.parties)
        self._compiled = problem.instance.compiled
        self._walk = self._compiled.walk.between
        self._holds_stays = any(problem.needs_of_party)
        self._stays: dict[int, _Stay] = {}
        for number, task in enumerate(problem.tasks):
            if task.stays_put and task.fixed is not None:
                self._occupy(number, task.fixed, ANY_COPY)
        self._update_stays(range(len(problem.tasks)))

    def plan(self, numbers: Sequence[int] | None = None) -> TaskPlan:
        """Return a copy of the places of these tasks, or of all."""
        if numbers is None:
            return TaskPlan(self.steps.copy(), self.copies.copy())
        return TaskPlan(self.steps, self.copies).of(numbers)

    def is_placed(self, job: int) -> bool:
        """Have all of a job's tasks a place, its wishes aside?"""
        return None not in [self.steps[number] for number in self.problem.required_of_job[job]]

    def ends_late(self, job: int) -> bool:
        """Has a job a task that is placed after its deadline?"""
        placed = self.placed(self.problem.tasks_of_job[job])
        return any((self.steps[number] or 0) >= self._tasks[number].on_time_steps for number in placed)

    def placed(self, numbers: Iterable[int]) -> list[int]:
        return [number for number in numbers if self.steps[number] is not None]

    def options(self, numbers: Sequence[int], on_time: bool, reaching: int = 0) -> list[Bits]:
        """Return the first steps that are open to each of these lifted tasks of one party.

        They go on to the step `reaching`, and so far past everything else that all the tasks find room.
        """
        tasks = [self._tasks[number] for number in numbers]
        needed = sum([task.length for task in tasks]) + self.problem.all_gaps + self._walk * len(tasks)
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
                for pool in task.needs:
                    barred |= self.loads[pool].barred(task.length)
                if busy:
                    held = busy | self._walks_around(task) if self._walk else busy
                    barred |= bits.reaching(held, task.length)
                steps &= ~barred
            if its_day is not None and task.fixed is None:
                steps &= its_day
            options.append(steps)
        return options

    def busy_steps(self, job: int) -> Bits:
        """Return the steps in which the job's party is at some visit."""
        return self._busy[self.problem.party_of_job[job]]

    def in_order_with(self, number: int, other: int, others_step: int) -> Bits:
        """Return the steps at which a task keeps its order with another of its job, at that step."""
        task = self._tasks[number]
        others = self._tasks[other]
        gap_before = self._compiled.order.gap(others.machine, task.machine)
        if gap_before is not None and not task.has_happened:
            return ~bits.below(others_step + others.length + gap_before)
        gap_after = self._compiled.order.gap(task.machine, others.machine)
        if gap_after is not None and not others.has_happened:
            return bits.below(max(0, others_step - gap_after - task.length + 1))
        return ~0

    def options_beside_its_job(self, number: int, on_time: bool) -> Bits:
        """Return the steps that are open to one lifted task, if the rest of its job stays where it is."""
        (options,) = self.options([number], on_time)
        for other in self.problem.tasks_of_job[self._tasks[number].job] if self._compiled.order else ():
            if (step := self.steps[other]) is not None and other != number:
                options &= self.in_order_with(number, other, step)
        return options

    def steps_beside_its_party(self, number: int) -> Bits:
        """Return where a task could begin on time if its pools were free, beside the rest of its party."""
        problem = self.problem
        task = self._tasks[number]
        steps = task.allowed & bits.below(min(task.on_time_steps, self.last_used + 2))
        for other in problem.tasks_of_party[problem.party_of_job[task.job]]:
            if (step := self.steps[other]) is not None and other != number:
                others = self._tasks[other]
                walk = self._walk and self._compiled.walk_between(task.machine, others.machine)
                steps &= ~bits.reaching(bits.run(step, others.length + 2 * walk) >> walk, task.length)
                if others.job == task.job and self._compiled.order:
                    steps &= self.in_order_with(number, other, step)
                if problem.chooses_a_day(task.job):
                    steps &= problem.day_of(bits.only(step))
        return steps

    def blocked_steps(self, party: int) -> Bits:
        """Return the steps that a party's stay cannot hold, since one of its needs is taken or closed."""
        problem = self.problem
        stay = self._stays.get(party)
        self._hold(party, None)
        has_begun = stay is not None and self._tasks[stay.holder].has_happened
        blocked = 0
        for load in map(self.loads.__getitem__, problem.needs_of_party[party]):
            blocked |= self._full_of_newcomers(load) if has_begun else load.full
        self._hold(party, stay)
        if stay and has_begun:
            return bits.at_least(blocked, max(problem.now, problem.stop_of(stay.holder)))
        return blocked

    def keeps_its_stay(self, party: int) -> bool:
        """Has a party, as it is placed now, all that it needs, and is it within the limit on waiting?"""
        problem = self.problem
        busy = self._busy[party] & problem.from_today
        if not problem.has_a_bound_stay[party] or busy.bit_length() <= problem.now:
            return True
        if problem.needs_of_party[party] and bits.span(busy) & self.blocked_steps(party):
            return False
        since = max(bits.lowest(busy), problem.now)
        slots = problem.steps.slot(bits.highest(busy)) - problem.steps.slot(since) + 1
        most = self._compiled.most_waiting
        return most is None or slots - (busy >> since).bit_count() <= most

    def try_put(self, numbers: Sequence[int], places: TaskPlan, on_time: bool) -> bool:
        """Put lifted tasks of one party at these places, unless that breaks a rule. Were they put?"""
        steps = [step for step in places.steps if step is not None]
        links = self.problem.links(numbers)
        if any(
            steps[later] < steps[earlier] + self._tasks[numbers[earlier]].length + gap
            for earlier, later, gap in links
        ):
            return False
        # One at a time, since each may take the last place of a pause that the next would have needed.
        for number, step, copy in zip(numbers, steps, places.copies, strict=True):
            if not self.is_open(number, step, copy, on_time):
                self.lift(numbers)
                return False
            if not self._tasks[number].stays_put:
                self._occupy(number, step, copy)
        self._update_stays(numbers)
        if not self.keeps_its_stay(self.problem.party_of_job[self._tasks[numbers[0]].job]):
            self.lift(numbers)
            return False
        return True

    def is_open(self, number: int, step: int, copy: int, on_time: bool) -> bool:
        """Is this step among a lifted task's `options`, in this room or in any?"""
        task = self._tasks[number]
        if not task.allowed >> step & 1 or (on_time and step >= task.on_time_steps):
            return False
        if task.stays_put:
            return True
        busy = self.busy_steps(task.job)
        if busy and self.problem.chooses_a_day(task.job) and not self.problem.day_of(busy) >> step & 1:
            return False
        held = busy | self._walks_around(task) if busy and self._walk else busy
        if held and held >> step & bits.below(task.length):
            return False
        has_a_room = any(copy in (ANY_COPY, load.copy) for load in self._open_loads(task, step))
        return has_a_room and all(self.loads[pool].takes(step, task.length) for pool in task.needs)

    def put(
        self, numbers: Sequence[int], steps: Iterable[int | None], copies: Iterable[int] | None = None
    ) -> None:
        """Put tasks at open steps. None leaves a task lifted. With no `copies`, open rooms are chosen."""
        for number, step, copy in zip(numbers, steps, copies or [ANY_COPY] * len(numbers), strict=True):
            if step is not None and not self._tasks[number].stays_put:
                self._occupy(number, step, copy)
        self._update_stays(numbers)

    def lift(self, numbers: Sequence[int]) -> None:
        for number in numbers:
            step = self.steps[number]
            task = self._tasks[number]
            if step is not None and not task.stays_put:
                self._load(task.machine, self.copies[number]).remove(number, step, task.length)
                for pool in task.needs:
                    self.loads[pool].remove(number, step, task.length)
                self._busy[self.problem.party_of_job[task.job]] &= ~bits.run(step, task.length)
                self.steps[number] = None
        self._update_stays(numbers)

    def move(self, numbers: Sequence[int], places: TaskPlan) -> None:
        """Lift these tasks, and put them where a plan of just these has them."""
        self.lift(numbers)
        self.put(numbers, *places)

    def restore(self, places: Mapping[int, TaskPlan]) -> None:
        """Put these parties back where they were. Each has a plan of just its tasks."""
        for party in places:
            self.lift(self.problem.tasks_of_party[party])
        for party, plan in places.items():
            self.put(self.problem.tasks_of_party[party], *plan)

    def _occupy(self, number: int, step: int, copy: int) -> None:
        task = self._tasks[number]
        if len(task.pools) == 1:
            load = self.loads[task.pools[0]]
        elif copy == ANY_COPY:
            load = self._best_load(task, step)
        else:
            load = self._load(task.machine, copy)
        load.add(number, step, task.length)
        for pool in task.needs:
            self.loads[pool].add(number, step, task.length)
        self.steps[number] = step
        self.copies[number] = load.copy
        self._busy[self.problem.party_of_job[task.job]] |= bits.run(step, task.length)
        if step + task.length > self.last_used:
            self.last_used = step + task.length - 1

    def _walks_around(self, task: Task) -> Bits:
        """Return the steps that a task's party needs for getting to and from its other visits."""
        problem = self.problem
        walks = 0
        for number in problem.tasks_of_party[problem.party_of_job[task.job]]:
            step = self.steps[number]
            if step is not None and problem.from_today >> step & 1:
                other = self._tasks[number]
                walk = self._compiled.walk_between(task.machine, other.machine)
                walks |= bits.run(step, other.length + 2 * walk) >> walk
        return walks

    def _update_stays(self, numbers: Iterable[int]) -> None:
        """Let the parties of these tasks hold what they need for just as long as they now stay."""
        if not self._holds_stays:
            return
        problem = self.problem
        for party in {problem.party_of_job[self._tasks[number].job] for number in numbers}:
            if problem.needs_of_party[party]:
                self._hold(party, self._stay_of(party))

    def _stay_of(self, party: int) -> _Stay | None:
        busy = self._busy[party] & self.problem.from_today
        if not busy:
            return None
        route = self.problem.on_the_route(self.problem.tasks_of_party[party])
        holder = max(route, key=lambda number: self._tasks[number].has_happened)
        return _Stay(holder, bits.lowest(busy), bits.span(busy).bit_count())

    def _hold(self, party: int, stay: _Stay | None) -> None:
        old = self._stays.pop(party, None)
        if stay:
            self._stays[party] = stay
        for pool in self.problem.needs_of_party[party] if stay != old else ():
            if old:
                self.loads[pool].remove(*old)
            if stay:
                self.loads[pool].add(*stay)

    def _full_of_newcomers(self, load: PoolLoad) -> Bits:
        """Return the steps that are closed, or full with somebody among them who has not begun."""
        return load.pool.closed | bits.of(
            step
            for step in bits.members(load.full)
            if not all(self._tasks[user].has_happened for user in load.users.get(step, ()))
        )

    def _load(self, machine: int, copy: int) -> PoolLoad:
        return self.loads[self.problem.pools_of_machine[machine][max(copy, 1) - 1]]

    def _open_loads(self, task: Task, step: int) -> list[PoolLoad]:
        return [self.loads[pool] for pool in task.pools if self.loads[pool].takes(step, task.length)]

    def _best_load(self, task: Task, step: int) -> PoolLoad:
        """Return the task's issued room, or else one in which it leaves no scrap of time beside it."""
        beside = bits.only(step + task.length) | bits.only(step) >> 1
        return max(
            self._open_loads(task, step) or [self.loads[task.pools[0]]],
            key=lambda load: (load.copy == task.issued_copy, (load.full & beside).bit_count()),
        )
