"""The CP-SAT model for one-slot visits: a boolean for each task and each step that it may take."""

from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from opij1di_solver import limits
from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.budget import Budget, TooLargeError
from opij1di_solver.engines.shared.cp_sat import Expression, Tuning
from opij1di_solver.engines.shared.exact import ANY_DELAY, Omissible, TaskModel, TaskScope
from opij1di_solver.engines.shared.problem import Problem, Task, TaskPlan
from opij1di_solver.values import Ints


class SlotModel(TaskModel):
    # With few workers the default mix lacks the full linear relaxation, which is what proves counting bounds.
    TUNING = Tuning(workers=4, subsolvers=("max_lp", "core"))

    def __init__(self, problem: Problem, scope: TaskScope, budget: Budget) -> None:
        budget.check()
        options = {number: _options(problem, problem.tasks[number], scope) for number in scope.tasks}
        if sum(steps.bit_count() for steps in options.values()) > limits.MAX_SEARCH_TERMS:
            raise TooLargeError
        super().__init__(problem, scope, budget)
        self._is_at: dict[int, dict[int, Expression]] = {}
        for number, steps in options.items():
            budget.check()
            self._add_task(number, steps, scope.omissible)
        self._limit_machines()
        self._limit_parties()
        self._choices = [(number, step) for number, own in self._is_at.items() for step in own]
        self._indices = [self._is_at[number][step].index for number, step in self._choices]

    def _add_task(self, number: int, steps: Bits, omissible: Omissible) -> None:
        """Make a task take exactly one of its steps, or be left out."""
        self._is_at[number] = {step: self.cp.new_bool_var("") for step in bits.members(steps)}
        choices = list(self._is_at[number].values())
        must_stay = self.problem.tasks[number].fixed is not None and steps
        if omissible is not Omissible.NOTHING and not must_stay:
            self.left_out[number] = self.cp.new_bool_var("")
            choices.append(self.left_out[number])
        self.cp.add_exactly_one(choices)

    def _limit_machines(self) -> None:
        """Let each machine take only as many jobs at a time as it has rooms."""
        for machine, numbers in self.tasks_of_machine.items():
            copies = self.problem.instance.compiled.copies[machine]
            for present in self._by_step(numbers).values():
                if len(present) > copies:
                    self.cp.add(self.sum(present) <= copies)

    def _limit_parties(self) -> None:
        """Keep each party in one place at a time."""
        for jobs in self.problem.parties:
            for present in self._by_step(self._tasks(jobs)).values():
                if len(present) > 1:
                    self.cp.add_at_most_one(present)

    def _by_step(self, numbers: list[int]) -> dict[int, list[Expression]]:
        self.budget.check()
        by_step = defaultdict(list)
        for number in numbers:
            for step, is_at in self._is_at[number].items():
                by_step[step].append(is_at)
        return by_step

    def _value_of_its_slot(self, number: int, value_of_slot: Callable[[int], int]) -> Expression:
        """Return the value of whichever slot the task takes."""
        own = self._is_at[number]
        values = [value_of_slot(self.problem.steps.slot(step)) for step in own]
        return self.weighted_sum(list(own.values()), values)

    def _last_slot(self, number: int) -> Expression:
        return self._value_of_its_slot(number, lambda slot: slot)

    def _delay(self, number: int) -> Expression:
        deadline = self.problem.deadlines[self.problem.tasks[number].job]
        return self._value_of_its_slot(number, lambda slot: max(0, slot - deadline))

    def _forbid_lateness(self, number: int, unless: Expression) -> None:
        on_time_steps = self.problem.tasks[number].on_time_steps
        if late := [is_at for step, is_at in self._is_at[number].items() if step >= on_time_steps]:
            self.cp.add(self.sum(late) <= (0 if unless is None else unless))

    def _moved(self, number: int) -> Expression:
        issued = self.problem.tasks[number].issued_step
        return 1 - self._is_at[number][issued] if issued in self._is_at[number] else 1

    def _party_waiting(self, numbers: list[int]) -> Expression:
        """Count the idle slots. A party stays between two steps if it has begun and has work left."""
        by_step = self._by_step(numbers)
        steps = range(min(by_step), max(by_step) + 1)
        has_begun = self._has_worked_by(steps, by_step)
        has_work_left = self._has_worked_by(steps[::-1], by_step)
        # Slots that are no steps may lie between two steps. The party waits through those too.
        distances = [later - earlier for earlier, later in pairwise(map(self.problem.steps.slot, steps))]
        begun = self.weighted_sum([has_begun[step] for step in steps[:-1]], distances)
        work_left = self.weighted_sum([has_work_left[step] for step in steps[1:]], distances)
        # At least one of the two holds everywhere, so their sum less 1 says whether both do.
        stay = begun + work_left - sum(distances) + 1
        return self._at_least([stay - len(numbers)])

    def _has_worked_by(self, steps: range, by_step: dict[int, list[Expression]]) -> dict[int, Expression]:
        """Return a boolean for each step, true once the party has worked, going in this order."""
        latch = {step: self.cp.new_bool_var("") for step in steps}
        for step in steps:
            self.cp.add(latch[step] >= self.sum(by_step.get(step, [])))
        for before, after in pairwise(steps):
            self.cp.add_implication(latch[before], latch[after])
        return latch

    def _hint(self, plan: TaskPlan) -> None:
        hint = self.cp.proto.solution_hint  # Filled at once, since `add_hint` is slow for a million booleans.
        hint.vars.extend(self._indices)
        hint.values.extend([int(plan.steps[number] == step) for number, step in self._choices])
        super()._hint(plan)

    def _plan(self, values: Ints) -> TaskPlan:
        plan = TaskPlan.empty(len(self.problem.tasks))
        for choice in np.flatnonzero(values[self._indices]).tolist():
            number, step = self._choices[choice]
            plan.steps[number] = step
        return plan


def _options(problem: Problem, task: Task, scope: TaskScope) -> Bits:
    stays_though_late = task.fixed is not None and scope.omissible is Omissible.JOBS
    return problem.steps_by(task, ANY_DELAY if stays_though_late else scope.delay)
