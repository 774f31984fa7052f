"""The CP-SAT model for any day: an interval for each task, whose start is a slot."""

from collections import defaultdict
from itertools import combinations, product
from typing import NamedTuple

from opij1di_solver import limits
from opij1di_solver.engines.general.routing import router_for
from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.budget import Budget, TooLargeError
from opij1di_solver.engines.shared.cp_sat import Expression, Tuning
from opij1di_solver.engines.shared.exact import ANY_DELAY, Omissible, TaskModel, TaskScope
from opij1di_solver.engines.shared.problem import Problem, Task, TaskPlan
from opij1di_solver.values import ANY_COPY, Ints


class _TaskVariables(NamedTuple):
    """A task's variables. `in_pool` has a boolean for each pool, where there is a choice."""

    start: Expression
    interval: Expression
    in_pool: dict[int, Expression]


class IntervalModel(TaskModel):
    # The other two workers search neighbourhoods, which is what improves a large plan.
    TUNING = Tuning(workers=4, subsolvers=("default_lp", "quick_restart_no_lp"), linearization_level=1)

    def __init__(self, problem: Problem, scope: TaskScope, budget: Budget) -> None:
        if sum(len(problem.tasks[number].pools) for number in scope.tasks) > limits.MAX_SEARCH_INTERVALS:
            raise TooLargeError
        super().__init__(problem, scope, budget)
        self._variables: dict[int, _TaskVariables] = {}
        self._intervals_in_pool: dict[int, list[Expression]] = defaultdict(list)
        self._is_out: dict[int, Expression] = {}
        for job, numbers in self.tasks_of_job.items():
            budget.check()
            self._add_job(job, numbers, scope)
            if scope.omissible is Omissible.VISITS and problem.instance.compiled.order:
                # No link may be left to follow from others, since the visit between them may be dropped.
                for pair in combinations(numbers, 2):
                    self._keep_the_order(list(pair))
            else:
                self._keep_the_order(numbers)
        self._limit_pools()
        self._limit_machines_of_several_pools()
        self._limit_parties()
        if problem.days:
            self._keep_to_one_day()
        self._count_the_work()

    def _add_job(self, job: int, numbers: list[int], scope: TaskScope) -> None:
        is_anchored = job in self.problem.anchored
        # A late job is left out as a whole, which spares the search a choice for each of its tasks.
        is_out = self._leaving_out(job) if scope.omissible is Omissible.JOBS and not is_anchored else None
        for number in numbers:
            task = self.problem.tasks[number]
            stays_though_late = scope.omissible is Omissible.JOBS and (is_anchored or task.fixed is not None)
            steps = self.problem.steps_by(task, ANY_DELAY if stays_though_late else scope.delay)
            if scope.omissible is Omissible.VISITS and (task.fixed is None or not steps):
                self.left_out[number] = self.cp.new_bool_var("")
            elif is_out is not None and task.fixed is None:
                self.left_out[number] = is_out
            self._add_task(number, task, steps)

    def _leaving_out(self, job: int) -> Expression:
        """Return the boolean that leaves a job out, which a group that chooses a day shares."""
        key = int(self.problem.instance.compiled.party[job]) if self.problem.chooses_a_day(job) else job
        if key not in self._is_out:
            self._is_out[key] = self.cp.new_bool_var("")
        return self._is_out[key]

    def _add_task(self, number: int, task: Task, steps: Bits) -> None:
        if not steps:  # It must be left out, and if it may not be, there is no solution.
            self.cp.add_bool_or(self._absences([number]))
        start = self.cp.new_int_var_from_domain(self._slots(steps or bits.only(0)), "")
        is_there = ~self.left_out[number] if number in self.left_out else True
        interval = self.cp.new_optional_fixed_size_interval_var(start, task.length, is_there, "")
        in_pool = {}
        if len(task.pools) == 1:
            self._intervals_in_pool[task.pools[0]].append(interval)
        else:
            in_pool = {pool: self.cp.new_bool_var("") for pool in task.pools}
            self.cp.add_exactly_one([*in_pool.values(), *self._absences([number])])
            for pool, is_in in in_pool.items():
                own = self.cp.new_optional_fixed_size_interval_var(start, task.length, is_in, "")
                self._intervals_in_pool[pool].append(own)
        self._variables[number] = _TaskVariables(start, interval, in_pool)

    def _keep_the_order(self, numbers: list[int]) -> None:
        for link in self.problem.links(numbers):
            earlier, later = numbers[link.earlier], numbers[link.later]
            rule = self.cp.add(self._variables[later].start > self._last_slot(earlier) + link.gap)
            rule.only_enforce_if([~is_out for is_out in self._absences([earlier, later])])

    def _limit_pools(self) -> None:
        """Keep each pool within its capacity. A whole machine's closures are added only to help count."""
        for machine, pools in enumerate(self.problem.pools_of_machine):
            for number in pools:
                self.budget.check()
                pool = self.problem.pools[number]
                visits = self._intervals_in_pool[number]
                closures = self._fixed_intervals(self.problem.closed[machine] | pool.closed) if visits else []
                if pool.capacity == 1:
                    self.cp.add_no_overlap(visits + closures)
                elif visits:
                    demands = [1] * len(visits) + [pool.capacity] * len(closures)
                    self.cp.add_cumulative(visits + closures, demands, pool.capacity)

    def _limit_machines_of_several_pools(self) -> None:
        """Limit each machine as a whole. That is implied, but works before any room is chosen."""
        for machine, numbers in self.tasks_of_machine.items():
            if (count := len(self.problem.pools_of_machine[machine])) > 1:
                intervals = [self._variables[number].interval for number in numbers]
                self.cp.add_cumulative(intervals, [1] * len(intervals), count)

    def _limit_parties(self) -> None:
        for jobs in self.problem.parties:
            self.cp.add_no_overlap([self._variables[number].interval for number in self._tasks(jobs)])

    def _keep_to_one_day(self) -> None:
        problem = self.problem
        so_far = bits.below(problem.steps.horizon)
        days = [day & so_far for day in problem.days]
        for jobs in problem.parties:
            self.budget.check()
            numbers = [number for number in self._tasks(jobs) if problem.tasks[number].fixed is None]
            if len(numbers) < 2 or not problem.chooses_a_day(jobs[0]):
                continue
            usable = [day for day in days if any(day & problem.tasks[number].allowed for number in numbers)]
            comes = [self.cp.new_bool_var("") for _ in usable]
            self.cp.add_exactly_one(comes)
            for (day, comes_then), number in product(zip(usable, comes, strict=True), numbers):
                first, last = map(problem.steps.slot, (bits.lowest(day), bits.highest(day)))
                rule = self.cp.add_linear_constraint(self._variables[number].start, first, last)
                rule.only_enforce_if([comes_then, *(~is_out for is_out in self._absences([number]))])

    def _count_the_work(self) -> None:
        """Make what is not left out fit its machine's open time. That is implied, but gives a bound."""
        problem = self.problem
        optional_on = defaultdict(list)
        for number in self.left_out:
            optional_on[problem.tasks[number].machine].append(number)
        for machine, numbers in optional_on.items():
            usable = 0
            for task in map(problem.tasks.__getitem__, numbers):
                usable |= bits.covered(problem.steps_by(task), task.length)
            pools = [problem.pools[pool] for pool in problem.pools_of_machine[machine]]
            capacity = sum((usable & ~pool.closed).bit_count() * pool.capacity for pool in pools)
            lengths = [problem.tasks[number].length for number in numbers]
            spared = self.weighted_sum([self.left_out[number] for number in numbers], lengths)
            self.cp.add(sum(lengths) - spared <= capacity)

    def _absences(self, numbers: list[int]) -> list[Expression]:
        return [self.left_out[number] for number in numbers if number in self.left_out]

    def _slots(self, steps: Bits) -> Expression:
        """Return the slots of these steps as a domain."""
        from ortools.sat.python.cp_model import Domain

        return Domain.from_intervals([list(run) for run in self.problem.steps.slot_runs(steps)])

    def _fixed_intervals(self, steps: Bits) -> list[Expression]:
        runs = self.problem.steps.slot_runs(steps)
        return [self.cp.new_fixed_size_interval_var(first, last - first + 1, "") for first, last in runs]

    def _last_slot(self, number: int) -> Expression:
        return self._variables[number].start + (self.problem.tasks[number].length - 1)

    def _delay(self, number: int) -> Expression:
        return self._last_slot(number) - self.problem.deadlines[self.problem.tasks[number].job]

    def _forbid_lateness(self, number: int, unless: Expression) -> None:
        rule = self.cp.add(self._delay(number) <= 0)
        if unless is not None:
            rule.only_enforce_if(~unless)

    def _moved(self, number: int) -> Expression:
        task = self.problem.tasks[number]
        visit = self._variables[number]
        assert task.issued_step is not None
        rooms = {self.problem.pools[pool].copy: visit.in_pool.get(pool, True) for pool in task.pools}
        if task.issued_copy != ANY_COPY and task.issued_copy not in rooms:
            return 1
        stays = self.cp.new_bool_var("")
        self.cp.add(visit.start == self.problem.steps.slot(task.issued_step)).only_enforce_if(stays)
        if task.issued_copy != ANY_COPY:
            self.cp.add_implication(stays, rooms[task.issued_copy])
        return 1 - stays

    def _party_waiting(self, numbers: list[int]) -> Expression:
        router = router_for(self.problem, numbers)
        last = self._at_least(map(self._last_slot, numbers))
        first = self.cp.new_int_var(1, self._last_conceivable_slot, "")
        for number in numbers:
            self.cp.add(first <= self._variables[number].start)
        waiting = self._at_least([router.forced_waiting])
        self.cp.add(waiting == last - first + 1 - router.work)
        return waiting

    def _hint(self, plan: TaskPlan) -> None:
        for number, visit in self._variables.items():
            if (step := plan.steps[number]) is not None:
                self.cp.add_hint(visit.start, self.problem.steps.slot(step))
                for pool, is_in in visit.in_pool.items():
                    self.cp.add_hint(is_in, self.problem.pools[pool].copy == plan.copies[number])
        super()._hint(plan)

    def _plan(self, values: Ints) -> TaskPlan:
        plan = TaskPlan.empty(len(self.problem.tasks))
        for number, visit in self._variables.items():
            if number in self.left_out and values[self.left_out[number].index]:
                continue
            plan.steps[number] = self.problem.steps.step(int(values[visit.start.index]))
            pools = self.problem.tasks[number].pools
            chosen = next((pool for pool, is_in in visit.in_pool.items() if values[is_in.index]), pools[0])
            plan.copies[number] = self.problem.pools[chosen].copy
        return plan
