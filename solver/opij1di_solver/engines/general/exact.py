"""The CP-SAT model for any day: an interval for each task, whose start is a slot."""

from collections import defaultdict
from itertools import combinations, product
from typing import NamedTuple

from opij1di_solver import limits
from opij1di_solver.engines.general.pool_limits import PoolLimits
from opij1di_solver.engines.general.routing import router_of
from opij1di_solver.engines.general.shapes import shape_of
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
        self._pools = PoolLimits(self.cp, problem, budget)
        self._is_out: dict[int, Expression] = {}
        for job, numbers in self.tasks_of_job.items():
            budget.check()
            self._add_job(job, numbers, scope)
        for party in sorted({problem.party_of_job[job] for job in self.tasks_of_job}):
            budget.check()
            self._add_party(party)
        self._pools.limit()
        self._limit_machines_of_several_pools()
        self._count_the_work()

    def _add_job(self, job: int, numbers: list[int], scope: TaskScope) -> None:
        problem = self.problem
        party = problem.party_of_job[job]
        shares_a_stay = problem.has_a_bound_stay[party] and len(problem.parties[party]) > 1
        omits = scope.omissible is Omissible.JOBS
        # A late job is left out as a whole, which spares the search a choice for each of its tasks.
        can_go_last = job not in problem.anchored and not shares_a_stay
        is_out = self._leaving_out(job) if omits and can_go_last else None
        for number in numbers:
            task = problem.tasks[number]
            if task.rank:
                self.left_out[number] = self.cp.new_bool_var("")
                delay = 0
            elif is_out is not None and task.fixed is None:
                self.left_out[number] = is_out
                delay = scope.delay
            else:
                delay = ANY_DELAY if omits else scope.delay
            self._add_task(number, task, problem.steps_by(task, delay))
        self._keep_the_order(self._required([job]))
        self._limit_wishes(job)

    def _limit_wishes(self, job: int) -> None:
        """Grant a job only so many wishes, only if it is on time, and only in their place in its order."""
        wishes = self._wishes([job])
        if not wishes:
            return
        compiled = self.problem.instance.compiled
        required = self._required([job])
        has_some = self.cp.new_bool_var("")
        self.cp.add(
            self.sum([~self.left_out[each] for each in wishes]) <= compiled.wishes_left(job) * has_some
        )
        for number in required if self._dated([job]) else ():
            self._forbid_lateness(number, unless=~has_some)
        # No link may be left to follow from others, since the wish between them may be refused.
        for pair in (*combinations(wishes, 2), *product(wishes, required)) if compiled.order else ():
            self._keep_the_order(list(pair))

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
        interval = self._interval(number, start, task.length)
        in_pool = {}
        for pool in (*task.pools, *task.needs) if len(task.pools) == 1 else task.needs:
            if task.has_happened:
                self._pools.add_past(pool, task.fixed or 0, task.length)
            else:
                self._pools.add(pool, interval)
        if len(task.pools) > 1:
            in_pool = {pool: self.cp.new_bool_var("") for pool in task.pools}
            self.cp.add_exactly_one([*in_pool.values(), *self._absences([number])])
            for pool, is_in in in_pool.items():
                own = self.cp.new_optional_fixed_size_interval_var(start, task.length, is_in, "")
                self._pools.add(pool, own)
        self._variables[number] = _TaskVariables(start, interval, in_pool)

    def _keep_the_order(self, numbers: list[int]) -> None:
        for link in self.problem.links(numbers):
            earlier, later = numbers[link.earlier], numbers[link.later]
            rule = self.cp.add(self._variables[later].start > self._last_slot(earlier) + link.gap)
            rule.only_enforce_if(self._presences([earlier, later]))

    def _interval(self, number: int, start: Expression, length: int) -> Expression:
        """Return an interval that counts only if the task has a place."""
        is_there = ~self.left_out[number] if number in self.left_out else True
        return self.cp.new_optional_fixed_size_interval_var(start, length, is_there, "")

    def _limit_machines_of_several_pools(self) -> None:
        """Limit each machine as a whole. That is implied, but works before any room is chosen."""
        for machine, numbers in self.tasks_of_machine.items():
            if (count := len(self.problem.pools_of_machine[machine])) > 1:
                to_come = [number for number in numbers if not self.problem.tasks[number].has_happened]
                intervals = [self._variables[number].interval for number in to_come]
                self.cp.add_cumulative(intervals, [1] * len(intervals), count)

    def _add_party(self, party: int) -> None:
        problem = self.problem
        numbers = self._tasks(problem.parties[party])
        past = [number for number in numbers if problem.tasks[number].has_happened]
        to_come = [number for number in numbers if not problem.tasks[number].has_happened]
        today = [number for number in past if problem.tasks[number].allowed & problem.from_today]
        self._keep_apart(today, to_come)
        if problem.chooses_a_day(problem.parties[party][0]) and len(to_come) > 1:
            self._keep_to_one_day(to_come)
        if problem.has_a_bound_stay[party]:
            self._limit_the_stay(party, today, to_come)

    def _keep_apart(self, past: list[int], to_come: list[int]) -> None:
        """Keep a party in one place at a time, with its walks between."""
        compiled = self.problem.instance.compiled
        tasks = self.problem.tasks

        def with_a_walk(number: int, walk: int) -> Expression:
            visit = self._variables[number]
            return (
                self._interval(number, visit.start, tasks[number].length + walk) if walk else visit.interval
            )

        within, between = compiled.walk
        self.cp.add_no_overlap([with_a_walk(number, within) for number in to_come])
        for pair in combinations(to_come, 2) if between > within else ():
            self.budget.check()
            if len({compiled.areas[tasks[number].machine] for number in pair}) > 1:
                self.cp.add_no_overlap([with_a_walk(number, between) for number in pair])
        for earlier, later in product(past, to_come):
            walk = compiled.walk_between(tasks[earlier].machine, tasks[later].machine)
            rule = self.cp.add(self._variables[later].start > self._last_slot(earlier) + walk)
            rule.only_enforce_if(self._presences([later]))

    def _keep_to_one_day(self, numbers: list[int]) -> None:
        problem = self.problem
        days = [day & bits.below(problem.steps.horizon) for day in problem.days]
        usable = [day for day in days if any(day & problem.tasks[number].allowed for number in numbers)]
        comes = [self.cp.new_bool_var("") for _ in usable]
        self.cp.add_exactly_one(comes)
        for (day, comes_then), number in product(zip(usable, comes, strict=True), numbers):
            first, last = map(problem.steps.slot, (bits.lowest(day), bits.highest(day)))
            rule = self.cp.add_linear_constraint(self._variables[number].start, first, last)
            rule.only_enforce_if([comes_then, *self._presences([number])])

    def _limit_the_stay(self, party: int, past: list[int], to_come: list[int]) -> None:
        """Let a party hold what it needs from its first slot to its last, and keep the limit on waiting."""
        problem = self.problem
        compiled = problem.instance.compiled
        first, stop, idle = self._stay(to_come)
        if past:  # What is left of the stay begins now, or when the visit that is under way ends.
            self.cp.add(
                first == max(compiled.now, problem.steps.slot(max(map(problem.stop_of, past)) - 1) + 1)
            )
        if compiled.most_waiting is not None:
            self.cp.add(idle <= compiled.most_waiting)
        if pools := problem.needs_of_party[party]:
            size = self.cp.new_int_var(0, self._last_conceivable_slot, "")
            stay = self.cp.new_interval_var(first, size, stop, "")
            for pool in pools:
                self._pools.add_stay(pool, stay, stop if past else None)

    def _stay(self, numbers: list[int]) -> tuple[Expression, Expression, Expression]:
        """Return a slot by which these tasks begin, one before which they end, and the idle slots between."""
        first = self.cp.new_int_var(1, self._last_conceivable_slot, "")
        stop = self.cp.new_int_var(1, self._last_conceivable_slot, "")
        work = []
        for number in numbers:
            is_there = self._presences([number])
            self.cp.add(first <= self._variables[number].start).only_enforce_if(is_there)
            self.cp.add(stop > self._last_slot(number)).only_enforce_if(is_there)
            work.append(self.problem.tasks[number].length * (is_there[0] if is_there else 1))
        idle = self._at_least([])
        self.cp.add(idle == stop - first - self.sum(work))
        return first, stop, idle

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

    def _presences(self, numbers: list[int]) -> list[Expression]:
        return [~is_out for is_out in self._absences(numbers)]

    def _slots(self, steps: Bits) -> Expression:
        """Return the slots of these steps as a domain."""
        from ortools.sat.python.cp_model import Domain

        return Domain.from_intervals([list(run) for run in self.problem.steps.slot_runs(steps)])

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
        if task.rank:
            self.cp.add_implication(stays, ~self.left_out[number])
        if task.issued_copy != ANY_COPY:
            self.cp.add_implication(stays, rooms[task.issued_copy])
        return 1 - stays

    def _party_waiting(self, numbers: list[int]) -> Expression:
        _, _, idle = self._stay(numbers)
        required = self.problem.required(numbers)
        router = router_of(shape_of(self.problem, self.problem.on_the_route(required)))
        if len(required) == len(numbers):
            self.cp.add(idle >= router.forced_waiting)
        elif router.shape.walk.between:
            self.cp.add(idle >= self._least_walking(numbers))
        return idle

    def _least_walking(self, numbers: list[int]) -> Expression:
        """Return the walks between those of these tasks that have places. That is implied, but is a bound."""
        compiled = self.problem.instance.compiled
        within, between = compiled.walk
        routed = self.problem.on_the_route(numbers)
        is_used: dict[int, Expression] = defaultdict(lambda: self.cp.new_bool_var(""))
        for number in routed:
            area = compiled.areas[self.problem.tasks[number].machine]
            self.cp.add_bool_or([is_used[area], *self._absences([number])])
        visits = len(routed) - self.sum(self._absences(routed))
        return within * (visits - 1) + (between - within) * (self.sum(list(is_used.values())) - 1)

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
