"""What the engines' CP-SAT models share: each measure as an expression, and the search for its least."""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.cp_sat import Expression, SearchModel
from opij1di_solver.engines.shared.problem import Problem, TaskPlan
from opij1di_solver.model.aims import Measure
from opij1di_solver.model.jobs import NO_DEADLINE

ANY_DELAY = NO_DEADLINE


class Omissible(Enum):
    """What a model may leave without a place."""

    NOTHING = auto()
    JOBS = auto()
    """Their fixed tasks stay. Such a job counts as late, since it can be put after everything else."""
    VISITS = auto()
    """To be dropped. A fixed task stays if it is on time."""


class TaskScope(NamedTuple):
    """The `tasks` that take part in a model, by number, and by how many slots a job may be late."""

    tasks: Sequence[int]
    delay: int = 0
    omissible: Omissible = Omissible.NOTHING


class TaskModel(SearchModel[TaskPlan]):
    """A model of some tasks of a `Problem`, with a method for each `Measure`.

    Asking it for a measure may raise OutOfTimeError. `left_out` has a boolean for each task that may go
    without a place.
    """

    def __init__(self, problem: Problem, scope: TaskScope, budget: Budget) -> None:
        super().__init__(budget)
        self.problem = problem
        longest = max((problem.tasks[number].length for number in scope.tasks), default=1)
        self._last_conceivable_slot = problem.steps.slot(problem.steps.horizon) + longest
        self.left_out: dict[int, Expression] = {}
        self.tasks_of_job: dict[int, list[int]] = defaultdict(list)
        self.tasks_of_machine: dict[int, list[int]] = defaultdict(list)
        for number in scope.tasks:
            self.tasks_of_job[problem.tasks[number].job].append(number)
            self.tasks_of_machine[problem.tasks[number].machine].append(number)

    def measure(self, measure: Measure, jobs: Collection[int] | None = None) -> Expression:
        """Return a measure of these jobs, or of all, as an expression that is exact where it is minimised."""
        return getattr(self, measure.value)(list(self.tasks_of_job) if jobs is None else jobs)

    def keep_on_time(self, jobs: Collection[int]) -> None:
        for number in self._tasks(jobs):
            self._forbid_lateness(number, unless=None)

    @abstractmethod
    def _last_slot(self, number: int) -> Expression:
        """Return the last slot of a task that has a place."""

    @abstractmethod
    def _delay(self, number: int) -> Expression:
        """Return by how many slots a task is late. For one that is on time it is 0, or less."""

    @abstractmethod
    def _forbid_lateness(self, number: int, unless: Expression) -> None:
        """Keep a task from being placed late, unless this boolean, if there is one, is true."""

    @abstractmethod
    def _moved(self, number: int) -> Expression:
        """Return 1 if a task is not in its issued place, and otherwise 0."""

    @abstractmethod
    def _party_waiting(self, numbers: list[int]) -> Expression:
        """Return at least the idle slots between the first of these tasks and the last."""

    def _hint(self, plan: TaskPlan) -> None:
        """Hint which tasks are left out. Each model hints the places itself."""
        # Several tasks may share one boolean, which must be hinted only once.
        absences = {each.index: (each, plan.steps[number] is None) for number, each in self.left_out.items()}
        for is_out, value in absences.values():
            self.cp.add_hint(is_out, value)

    def _at_least(self, terms: Iterable[Expression]) -> Expression:
        """Return a variable that is at least 0, and at least each term."""
        most = self.cp.new_int_var(0, self._last_conceivable_slot, "")
        for term in terms:
            self.budget.check()
            self.cp.add(most >= term)
        return most

    def _tasks(self, jobs: Iterable[int]) -> list[int]:
        return [number for job in jobs for number in self.tasks_of_job.get(job, ())]

    def _dated(self, jobs: Iterable[int]) -> list[int]:
        return [job for job in jobs if self.problem.deadlines[job] != NO_DEADLINE]

    def late_weight(self, jobs: Collection[int]) -> Expression:
        terms = []
        for job in self._dated(jobs):
            self.budget.check()
            is_late = self.cp.new_bool_var("")
            for number in self.tasks_of_job[job]:
                self._forbid_lateness(number, unless=is_late)
                if number in self.left_out:
                    self.cp.add_implication(self.left_out[number], is_late)
            terms.append(self.problem.weights[job] * is_late)
        return self.sum(terms)

    def worst_delay(self, jobs: Collection[int]) -> Expression:
        return self._at_least(map(self._delay, self._tasks(self._dated(jobs))))

    def total_delay(self, jobs: Collection[int]) -> Expression:
        return self.sum([self.worst_delay([job]) for job in self._dated(jobs)])

    def makespan(self, jobs: Collection[int]) -> Expression:
        return self._at_least(map(self._last_slot, self._tasks(jobs)))

    def waiting(self, jobs: Collection[int]) -> Expression:
        tasks_of_party: dict[int, list[int]] = defaultdict(list)
        for job in jobs:
            tasks_of_party[self.problem.party_of_job[job]] += self.tasks_of_job[job]
        return self.sum([self._party_waiting(tasks) for tasks in tasks_of_party.values() if len(tasks) > 1])

    def earliness(self, jobs: Collection[int]) -> Expression:
        """Return how far the visits are from their deadlines. The jobs must be kept on time."""
        dated = self._dated(jobs)
        at_the_deadlines = sum(self.problem.deadlines[job] * len(self.tasks_of_job[job]) for job in dated)
        return at_the_deadlines - self._sum_of_last_slots(dated)

    def undated_slots(self, jobs: Collection[int]) -> Expression:
        return self._sum_of_last_slots([job for job in jobs if self.problem.deadlines[job] == NO_DEADLINE])

    def finishes(self, jobs: Collection[int]) -> Expression:
        return self.sum([self.makespan([job]) for job in jobs])

    def _sum_of_last_slots(self, jobs: list[int]) -> Expression:
        terms = []
        for number in self._tasks(jobs):
            self.budget.check()
            terms.append(self._last_slot(number))
        return self.sum(terms)

    def _issued_tasks(self, jobs: Iterable[int]) -> list[int]:
        return [number for number in self._tasks(jobs) if self.problem.tasks[number].issued_step is not None]

    def changed_jobs(self, jobs: Collection[int]) -> Expression:
        terms = []
        for job in jobs:
            is_changed = self.cp.new_int_var(min(1, self.problem.forced_changes[job]), 1, "")
            for number in self._issued_tasks([job]):
                self.cp.add(is_changed >= self._moved(number))
            terms.append(is_changed)
        return self.sum(terms)

    def changed_visits(self, jobs: Collection[int]) -> Expression:
        forced = sum(self.problem.forced_changes[job] for job in jobs)
        return forced + self.sum([self._moved(number) for number in self._issued_tasks(jobs)])
