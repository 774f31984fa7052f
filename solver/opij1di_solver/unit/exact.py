"""The CP-SAT model: one boolean for each operation and each step that it may take."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from opij1di_solver import limits
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.values import Flags
from opij1di_solver.search.budget import Budget, TooLargeError
from opij1di_solver.search.cp_sat import run_cp_sat
from opij1di_solver.unit.problem import Plan, Problem, members

_sum, _weighted = cp_model.LinearExpr.sum, cp_model.LinearExpr.weighted_sum
Partial = list[int | None]


class Model:
    """`options` maps the operations that take part to their steps. If `optional`, one may go without."""

    def __init__(
        self, problem: Problem, options: dict[int, int], budget: Budget, optional: bool = False
    ) -> None:
        if budget.spent() or sum(each.bit_count() for each in options.values()) > limits.MAX_SEARCH_TERMS:
            raise TooLargeError
        self.problem, self.budget, self.cp = problem, budget, cp_model.CpModel()
        self.at: dict[int, dict[int, cp_model.IntVar]] = {}
        self.left_out: dict[int, cp_model.IntVar] = {}
        self.of_job: dict[int, list[int]] = defaultdict(list)
        on_machine: dict[tuple[int, int], list[cp_model.IntVar]] = defaultdict(list)
        self._in_party: dict[int, dict[int, list[cp_model.IntVar]]] = defaultdict(lambda: defaultdict(list))
        party, copies = problem.instance.day.party.tolist(), problem.instance.day.copies
        for number, steps in options.items():
            if budget.spent():
                raise TooLargeError
            operation = problem.operations[number]
            self.of_job[operation.job].append(number)
            own = self.at[number] = {step: self.cp.new_bool_var("") for step in members(steps)}
            if optional and not (operation.fixed and own):
                self.left_out[number] = self.cp.new_bool_var("")
            self.cp.add_exactly_one(
                [*own.values(), *([self.left_out[number]] if number in self.left_out else [])]
            )
            for step, variable in own.items():
                on_machine[operation.machine, step].append(variable)
                self._in_party[party[operation.job]][step].append(variable)
        for (machine, _), variables in on_machine.items():
            if len(variables) > copies[machine]:
                self.cp.add(_sum(variables) <= copies[machine])
        for by_step in self._in_party.values():
            for variables in by_step.values():
                if len(variables) > 1:
                    self.cp.add_at_most_one(variables)

    def search(
        self, found: Callable[[Partial], object], goal: Any = None, hint: Sequence[int | None] | None = None
    ) -> str:
        self.cp.clear_hints()  # type: ignore[no-untyped-call]
        pairs = [(number, step) for number, own in self.at.items() for step in own]
        variables = [self.at[number][step] for number, step in pairs]
        if hint is not None:
            for (number, step), variable in zip(pairs, variables, strict=True):
                self.cp.add_hint(variable, hint[number] == step)
        if goal is not None:
            self.cp.minimize(goal)

        def read(chosen: Flags) -> None:
            plan: Partial = [None] * len(self.problem.operations)
            for index in np.flatnonzero(chosen).tolist():
                plan[pairs[index][0]] = pairs[index][1]
            found(plan)

        return run_cp_sat(self.cp, variables, self.budget, read)

    def lateness(self, repair: str) -> Any:
        """The measure that `repair` names. An operation that is left out is late."""
        if repair == "late-jobs":
            return _sum([self.problem.weights[job] * self._late(job) for job in self.of_job])
        groups = [list(self.at)] if repair == "max-tardiness" else self.of_job.values()
        return _sum([self._most(self._overdue(number) for number in numbers) for numbers in groups])

    def goals(self, layout: str, plan: Plan) -> list[Callable[[], Any]]:
        """What the layout wants, most important first. `latest` takes its late jobs from `plan`."""
        goals: dict[str, list[Callable[[], Any]]] = {
            "earliest": [self._makespan],
            "least-waiting": [self._waiting],
            "latest": [lambda: self._earliness(plan)],
            "fewest-changes": [self._changed_jobs, self._changes, self._waiting],
        }
        return goals[layout]

    def _late(self, job: int) -> cp_model.IntVar:
        late = self.cp.new_bool_var("")
        for number in self.of_job[job]:
            overdue = self._valued(number, lambda slot: slot > self.problem.deadlines[job])
            self.cp.add(late >= overdue + self.left_out.get(number, 0))
        return late

    def _valued(self, number: int, value: Callable[[int], int]) -> Any:
        own = self.at[number]
        return _weighted(list(own.values()), [int(value(self.problem.slots[step])) for step in own])

    def _overdue(self, number: int) -> Any:
        due = self.problem.deadlines[self.problem.operations[number].job]
        return self._valued(number, lambda slot: max(0, slot - due))

    def _most(self, terms: Iterable[Any]) -> cp_model.IntVar:
        most = self.cp.new_int_var(0, self.problem.slots[-1], "")
        for term in terms:
            self.cp.add(most >= term)
        return most

    def _makespan(self) -> Any:
        return self._most(self._valued(number, int) for number in self.at)

    def _earliness(self, plan: Plan) -> Any:
        """How far on-time jobs are from their deadlines, and the others from the start."""
        problem, terms = self.problem, []
        for job, numbers in self.of_job.items():
            due = problem.deadlines[job]
            on_time = due != NO_DEADLINE and all(problem.slots[plan[number]] <= due for number in numbers)
            for slot in (self._valued(number, int) for number in numbers):
                terms.append(due - slot if on_time else slot)
                if on_time:
                    self.cp.add(slot <= due)
        return _sum(terms)

    def _waiting(self) -> Any:
        """A party is present at a step if it has begun by then and has not ended before."""
        problem, party_of, terms = self.problem, self.problem.instance.day.party, []
        for numbers in problem.parties:
            if self.budget.spent():
                raise TooLargeError
            by_step = self._in_party[int(party_of[problem.operations[numbers[0]].job])]
            span = range(min(by_step), max(by_step) + 1)
            if len(numbers) == 1:
                continue
            chains = []
            for steps in (span, span[::-1]):
                chain = [self.cp.new_bool_var("") for _ in steps]
                for index, step in enumerate(steps):
                    self.cp.add(chain[index] >= _sum(by_step.get(step, [])))
                    if index:
                        self.cp.add_implication(chain[index - 1], chain[index])
                chains.append(chain)
            # A step's slot may be followed by slots that were left out, in which the party waits too.
            gaps = [problem.slots[step + 1] - problem.slots[step] for step in span[:-1]]
            stay = _weighted(chains[0][:-1], gaps) + _weighted(chains[1][::-1][1:], gaps) - sum(gaps) + 1
            terms.append(self._most([stay - len(numbers)]))
        return _sum(terms)

    def _moved(self, number: int) -> Any:
        operation = self.problem.operations[number]
        return (
            0
            if not operation.was_told
            else 1
            if operation.told not in self.at[number]
            else 1 - self.at[number][operation.told]
        )

    def _changes(self) -> Any:
        return _sum([self._moved(number) for number in self.at])

    def _changed_jobs(self) -> Any:
        """A job that has lost a visit is changed whatever happens."""
        changed = {job: self.cp.new_bool_var("") for job in self.of_job}
        for job, numbers in self.of_job.items():
            for moved in (int(self.problem.forced_changes[job] > 0), *map(self._moved, numbers)):
                self.cp.add(changed[job] >= moved)
        return _sum(list(changed.values()))
