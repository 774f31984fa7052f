"""What one party adds to each measure, so that a move is judged without scoring the whole plan."""

from collections.abc import Callable, Sequence
from operator import add
from typing import NamedTuple

from opij1di_solver.model.aims import Measure
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.search.goals import Score
from opij1di_solver.search.local.draft import Draft

# A maximum does not add up over parties. A sum of high powers does, and the largest terms rule it. It also
# rewards a move that relieves one of several equally bad parties, which the maximum would not notice.
_POWER_FOR_WORST_DELAY = 3
_POWER_FOR_MAKESPAN = 8

_DELAY_OF_A_LIFTED_JOB = 1
"""It is known to be late, but not by how much."""


class _Stay(NamedTuple):
    """One party in the draft: its `jobs`, the slots of each that is on time, and the delay of each other."""

    jobs: list[int]
    on_time: dict[int, list[int]]
    delays: dict[int, int]


class Costs:
    """A cost of 0 means that the party could do no better. Changes that every plan has are not counted."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._problem = draft.problem
        parts: dict[Measure, Callable[[_Stay], int]] = {
            Measure.LATE_WEIGHT: self._late_weight,
            Measure.WORST_DELAY: self._worst_delay,
            Measure.TOTAL_DELAY: self._total_delay,
            Measure.MAKESPAN: self._makespan,
            Measure.WAITING: self._waiting,
            Measure.EARLINESS: self._earliness,
            Measure.CHANGED_JOBS: self._changed_jobs,
            Measure.CHANGED_VISITS: self._changed_visits,
            Measure.FINISHES: self._finishes,
        }
        goal = self._problem.goal
        self._lateness = parts[goal.repair.measure]
        self._layout = [parts[measure] for measure in goal.layout.measures]
        self._tie_breaks = [parts[measure] for measure in goal.layout.tie_breaks]

    def of(self, party: int) -> Score:
        stay = self._stay(party)
        return Score(
            lateness=self._lateness(stay) if stay.delays else 0,
            layout=tuple([part(stay) for part in self._layout]),
            overrun=self._total_delay(stay),
            tie_breaks=tuple([part(stay) for part in self._tie_breaks]),
        )

    def _stay(self, party: int) -> _Stay:
        problem = self._problem
        stay = _Stay(problem.parties[party], {}, {})
        for job in stay.jobs:
            tasks = problem.tasks_of_job[job]
            steps = self._draft.plan[tasks.start : tasks.stop]
            slots = [problem.steps.slot(step) for step in steps if step is not None]
            if len(slots) < len(steps):
                stay.delays[job] = _DELAY_OF_A_LIFTED_JOB
            elif (delay := max(slots) - problem.deadlines[job]) > 0:
                stay.delays[job] = delay
            else:
                stay.on_time[job] = slots
        return stay

    def _late_weight(self, stay: _Stay) -> int:
        return sum(self._problem.weights[job] for job in stay.delays)

    def _worst_delay(self, stay: _Stay) -> int:
        return sum(int(delay**_POWER_FOR_WORST_DELAY) for delay in stay.delays.values())

    def _total_delay(self, stay: _Stay) -> int:
        return sum(stay.delays.values())

    def _makespan(self, stay: _Stay) -> int:
        return int(max(map(max, stay.on_time.values()), default=0) ** _POWER_FOR_MAKESPAN)

    def _finishes(self, stay: _Stay) -> int:
        return sum(map(max, stay.on_time.values()))

    def _waiting(self, stay: _Stay) -> int:
        slots = [slot for own in stay.on_time.values() for slot in own]
        return max(slots) - min(slots) + 1 - len(slots) if slots else 0

    def _earliness(self, stay: _Stay) -> int:
        total = 0
        for job, slots in stay.on_time.items():
            deadline = self._problem.deadlines[job]
            total += sum(slots) if deadline == NO_DEADLINE else deadline * len(slots) - sum(slots)
        return total

    def _changed_jobs(self, stay: _Stay) -> int:
        return sum(1 for job in stay.jobs if not self._problem.forced_changes[job] and self._moved(job))

    def _changed_visits(self, stay: _Stay) -> int:
        return sum(map(self._moved, stay.jobs))

    def _moved(self, job: int) -> int:
        tasks = self._problem.tasks
        plan = self._draft.plan
        return sum(
            1 for each in self._problem.tasks_of_job[job] if tasks[each].told not in (None, plan[each])
        )


def total(costs: Sequence[Score]) -> Score:
    """Field by field."""
    lateness, layout, overrun, tie_breaks = costs[0]
    for cost in costs[1:]:
        lateness += cost.lateness
        layout = tuple(map(add, layout, cost.layout))
        overrun += cost.overrun
        tie_breaks = tuple(map(add, tie_breaks, cost.tie_breaks))
    return Score(lateness, layout, overrun, tie_breaks)
