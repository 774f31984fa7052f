"""What the engines' CP-SAT models share: each measure as an expression, and the search for its least."""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from opij1di_solver.analysis.wishes import WishScores
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.cp_sat import Expression, SearchModel
from opij1di_solver.engines.shared.problem import Problem, TaskPlan
from opij1di_solver.model.aims import Measure
from opij1di_solver.model.jobs import NO_DEADLINE

ANY_DELAY = NO_DEADLINE


class Omissible(Enum):
    """What a model may leave without a place, besides wishes."""

    NOTHING = auto()
    JOBS = auto()
    """Their fixed tasks stay. Such a job counts as late, since it can be put after everything else."""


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
        if jobs is None:  # A job with no task at all may still have lost issued visits.
            of_jobs = enumerate(self.problem.tasks_of_job)
            jobs = [job for job, numbers in of_jobs if job in self.tasks_of_job or not numbers]
        return getattr(self, measure.value)(jobs)

    def keep_on_time(self, jobs: Collection[int]) -> None:
        for number in self._required(jobs):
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

    def _required(self, jobs: Iterable[int]) -> list[int]:
        return self.problem.required(self._tasks(jobs))

    def _wishes(self, jobs: Iterable[int]) -> list[int]:
        return [number for number in self._tasks(jobs) if self.problem.tasks[number].rank]

    def _if_placed(self, number: int, value: Expression, most: int | None = None) -> Expression:
        """Return at least this value, which is not negative, or at least 0 for a wish that is refused."""
        if not self.problem.tasks[number].rank:
            return value
        counted = self.cp.new_int_var(0, most or self._last_conceivable_slot, "")
        self.cp.add(counted >= value).only_enforce_if(~self.left_out[number])
        return counted

    def _dated(self, jobs: Iterable[int]) -> list[int]:
        return [job for job in jobs if self.problem.deadlines[job] != NO_DEADLINE]

    def late_weight(self, jobs: Collection[int]) -> Expression:
        return self._late(jobs, self.problem.weights.__getitem__)

    def late_jobs(self, jobs: Collection[int]) -> Expression:
        return self._late(jobs, lambda _job: 1)

    def _late(self, jobs: Collection[int], weight: Callable[[int], int]) -> Expression:
        terms = []
        for job in self._dated(jobs):
            self.budget.check()
            is_late = self.cp.new_bool_var("")
            for number in self._required([job]):
                self._forbid_lateness(number, unless=is_late)
                if number in self.left_out:
                    self.cp.add_implication(self.left_out[number], is_late)
            terms.append(weight(job) * is_late)
        return self.sum(terms)

    def worst_delay(self, jobs: Collection[int]) -> Expression:
        return self._at_least(map(self._delay, self._required(self._dated(jobs))))

    def total_delay(self, jobs: Collection[int]) -> Expression:
        return self.sum([self.worst_delay([job]) for job in self._dated(jobs)])

    def makespan(self, jobs: Collection[int]) -> Expression:
        return self._at_least(
            self._if_placed(number, self._last_slot(number)) for number in self._tasks(jobs)
        )

    def waiting(self, jobs: Collection[int]) -> Expression:
        tasks_of_party: dict[int, list[int]] = defaultdict(list)
        for number in self._tasks(jobs):
            tasks_of_party[self.problem.party_of_job[self.problem.tasks[number].job]].append(number)
        return self.sum([self._party_waiting(tasks) for tasks in tasks_of_party.values() if len(tasks) > 1])

    all_waiting = waiting

    def earliness(self, jobs: Collection[int]) -> Expression:
        """Return how far the visits are from their deadlines. The jobs must be kept on time."""
        terms = []
        for number in self._tasks(self._dated(jobs)):
            self.budget.check()
            deadline = self.problem.deadlines[self.problem.tasks[number].job]
            terms.append(self._if_placed(number, deadline - self._last_slot(number), most=deadline))
        return self.sum(terms)

    def undated_slots(self, jobs: Collection[int]) -> Expression:
        terms = []
        for number in self._tasks(job for job in jobs if self.problem.deadlines[job] == NO_DEADLINE):
            self.budget.check()
            terms.append(self._if_placed(number, self._last_slot(number)))
        return self.sum(terms)

    def finishes(self, jobs: Collection[int]) -> Expression:
        return self.sum([self.makespan([job]) for job in jobs])

    def refused(self, rank: int) -> Expression:
        """Return how many wishes of one rank are not granted."""
        tasks = self.problem.tasks
        return self.sum([is_out for number, is_out in self.left_out.items() if tasks[number].rank == rank])

    def refusals(self, jobs: Collection[int]) -> Expression:
        """Return the measure as one number. With many ranks it is too large: then use `refused`."""
        scores = WishScores(self.problem.instance.compiled)
        wishes = self._wishes(jobs)
        worth = [scores.worth[self.problem.tasks[number].rank] for number in wishes]
        ideal = sum(
            scores.refusals(job, []) for job in jobs if job in self.problem.instance.compiled.open_wishes
        )
        return ideal - sum(worth) + self.weighted_sum([self.left_out[number] for number in wishes], worth)

    def unfairness(self, jobs: Collection[int]) -> Expression:
        compiled = self.problem.instance.compiled
        scores = WishScores(compiled)
        terms = []
        for job in jobs:
            if wishes := self._wishes([job]):
                granted = self.sum([~self.left_out[number] for number in wishes])
                # Only the number of its wishes matters, and not their ranks.
                costs = [
                    scores.unfairness(job, [0] * count) for count in range(compiled.wishes_left(job) + 1)
                ]
                cost = self.cp.new_int_var(0, costs[0], "")
                # The costs are convex, so the lines through each two of them make the curve.
                for count, (here, there) in enumerate(pairwise(costs)):
                    self.cp.add(cost >= here + (there - here) * (granted - count))
                terms.append(cost)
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
