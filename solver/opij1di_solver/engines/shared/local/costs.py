"""What one party adds to each measure, so that a move is judged without scoring the whole plan."""

from collections.abc import Callable, Sequence
from operator import add
from typing import NamedTuple

from opij1di_solver.analysis.wishes import WishScores
from opij1di_solver.compiled.features import Feature
from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.draft import DraftPlan
from opij1di_solver.engines.shared.goals import Score
from opij1di_solver.model.aims import Measure
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.values import ANY_COPY

# A maximum does not add up over parties. A sum of high powers does, and the largest terms rule it. It also
# rewards a move that relieves one of several equally bad parties, which the maximum would not notice.
_POWER_FOR_WORST_DELAY = 3
_POWER_FOR_MAKESPAN = 8

_DELAY_OF_A_LIFTED_JOB = 1
"""It is known to be late, but not by how much."""


class _Visits(NamedTuple):
    """The first slots of a job's visits, and the last."""

    firsts: list[int]
    lasts: list[int]


class _PartyTimes(NamedTuple):
    """One party in the draft: the visits of each of its jobs that is on time, and the delay of each other."""

    party: int
    on_time: dict[int, _Visits]
    delays: dict[int, int]
    granted: dict[int, list[int]]
    """For each job that has wishes, the ranks of those that it has got."""


class PartyCosts:
    """Each party's score in a draft, with a method for each `Measure`.

    A cost of 0 means that the party could do no better. What every plan has is not counted.
    """

    def __init__(self, draft: DraftPlan, forced_waiting: Sequence[int]) -> None:
        self._forced_waiting = forced_waiting
        self._has_lengths = Feature.LENGTH in draft.problem.instance.features
        self._draft = draft
        self._problem = draft.problem
        goal = self._problem.goal
        self._wishes = WishScores(draft.problem.instance.compiled)
        self._lateness = self._counter(goal.repair.measure)
        self._aims = [self._counter(measure) for measure in goal.aims]
        self._tie_breaks = [self._counter(measure) for measure in goal.tie_breaks]

    def of(self, party: int) -> Score:
        times = self._times_of(party)
        return Score(
            lateness=self._lateness(times) if times.delays else 0,
            aims=tuple([part(times) for part in self._aims]),
            overrun=self.total_delay(times),
            tie_breaks=tuple([part(times) for part in self._tie_breaks]),
        )

    def _counter(self, measure: Measure) -> Callable[[_PartyTimes], int]:
        counter: Callable[[_PartyTimes], int] = getattr(self, measure.value)
        return counter

    def _times_of(self, party: int) -> _PartyTimes:
        problem = self._problem
        times = _PartyTimes(party, {}, {}, {})
        for job in problem.parties[party]:
            tasks = problem.required_of_job[job]
            if len(tasks) < len(problem.tasks_of_job[job]):
                wishes = [each for each in self._draft.placed(problem.tasks_of_job[job]) if each not in tasks]
                times.granted[job] = [problem.tasks[each].rank for each in wishes]
                tasks = tasks + wishes
            if not tasks:
                continue
            steps = [self._draft.steps[each] for each in tasks]
            firsts = lasts = [problem.steps.slot(step) for step in steps if step is not None]
            if len(firsts) < len(steps):
                times.delays[job] = _DELAY_OF_A_LIFTED_JOB
                continue
            if self._has_lengths:
                lasts = [
                    first + problem.tasks[each].length - 1 for first, each in zip(firsts, tasks, strict=True)
                ]
            if (delay := max(lasts) - problem.deadlines[job]) > 0:
                times.delays[job] = delay
            else:
                times.on_time[job] = _Visits(firsts, lasts)
        return times

    def late_weight(self, times: _PartyTimes) -> int:
        return sum(self._problem.weights[job] for job in times.delays)

    def late_jobs(self, times: _PartyTimes) -> int:
        return len(times.delays)

    def refusals(self, times: _PartyTimes) -> int:
        return sum([self._wishes.refusals(job, ranks) for job, ranks in times.granted.items()])

    def unfairness(self, times: _PartyTimes) -> int:
        return sum([self._wishes.unfairness(job, ranks) for job, ranks in times.granted.items()])

    def worst_delay(self, times: _PartyTimes) -> int:
        return sum(int(delay**_POWER_FOR_WORST_DELAY) for delay in times.delays.values())

    def total_delay(self, times: _PartyTimes) -> int:
        return sum(times.delays.values())

    def makespan(self, times: _PartyTimes) -> int:
        finish = max((max(visits.lasts) for visits in times.on_time.values()), default=0)
        return int(finish**_POWER_FOR_MAKESPAN)

    def finishes(self, times: _PartyTimes) -> int:
        return sum([max(visits.lasts) for visits in times.on_time.values()])

    def waiting(self, times: _PartyTimes) -> int:
        firsts = [slot for visits in times.on_time.values() for slot in visits.firsts]
        lasts = [slot for visits in times.on_time.values() for slot in visits.lasts]
        if not firsts:
            return 0
        work = sum(lasts) - sum(firsts) + len(firsts)
        idle = max(lasts) - min(firsts) + 1 - work
        return max(0, idle - self._forced_waiting[times.party])

    def all_waiting(self, times: _PartyTimes) -> int:
        """Return a party's needless idle steps. Unlike the other measures, it takes a step for a slot."""
        busy = self._draft.busy_steps(self._problem.parties[times.party][0])
        idle = bits.span(busy).bit_count() - busy.bit_count() if busy else 0
        return max(0, idle - self._forced_waiting[times.party])

    def earliness(self, times: _PartyTimes) -> int:
        total = 0
        for job, (_, lasts) in times.on_time.items():
            deadline = self._problem.deadlines[job]
            if deadline != NO_DEADLINE:
                total += deadline * len(lasts) - sum(lasts)
        return total

    def undated_slots(self, times: _PartyTimes) -> int:
        deadlines = self._problem.deadlines
        return sum(sum(lasts) for job, (_, lasts) in times.on_time.items() if deadlines[job] == NO_DEADLINE)

    def changed_jobs(self, times: _PartyTimes) -> int:
        jobs = self._problem.parties[times.party]
        return sum(1 for job in jobs if not self._problem.forced_changes[job] and self._moved(job))

    def changed_visits(self, times: _PartyTimes) -> int:
        return sum(map(self._moved, self._problem.parties[times.party]))

    def _moved(self, job: int) -> int:
        count = 0
        for number in self._problem.tasks_of_job[job]:
            task = self._problem.tasks[number]
            keeps_its_time = task.issued_step in (None, self._draft.steps[number])
            keeps_its_room = task.issued_copy in (ANY_COPY, self._draft.copies[number])
            count += not (keeps_its_time and keeps_its_room)
        return count


def total(costs: Sequence[Score]) -> Score:
    """Return the sum of these scores, field by field."""
    lateness, aims, overrun, tie_breaks = costs[0]
    for cost in costs[1:]:
        lateness += cost.lateness
        aims = tuple(map(add, aims, cost.aims))
        overrun += cost.overrun
        tie_breaks = tuple(map(add, tie_breaks, cost.tie_breaks))
    return Score(lateness, aims, overrun, tie_breaks)
