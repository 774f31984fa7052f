"""An instance as the searches see it: a list of tasks, each with the steps at which it may take place."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from opij1di_solver import limits
from opij1di_solver.model.aims import Measure
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.schedule import UNPLANNED, Schedule
from opij1di_solver.model.values import Flags, Ints
from opij1di_solver.search import bits
from opij1di_solver.search.bits import Bits
from opij1di_solver.search.goals import Goal
from opij1di_solver.search.steps import Steps
from opij1di_solver.text.language import number, tr
from opij1di_solver.views.changes import GONE, Told, familiar_copies
from opij1di_solver.views.rooms import with_copies
from opij1di_solver.views.timetable import Timetable

Plan = list[int | None]
"""The step of each task, or None for one that has no place yet."""


class Task(NamedTuple):
    """One visit, to be given a step."""

    job: int
    machine: int
    allowed: Bits
    """The steps that its rules allow, its deadline aside. The set is endless unless the task is fixed."""
    on_time_steps: int
    """It is on time in the first so many steps."""
    fixed: int | None
    """The step at which it is pinned or has happened."""
    told: int | None
    """The step that is no change, if the goal counts changes and there is such a step."""


def steps_for(instance: Instance, goal: Goal, reach: int) -> Steps:
    """`reach` must be so large that leaving out the slots beyond it loses no best plan."""
    day = instance.day
    marks = {day.now, *day.arrivals.values(), *day.fixed.values()}.union(*day.closed, *day.away.values())
    if goal.wants(Measure.CHANGED_JOBS) and (told := Told.of(instance)):
        marks.update(np.unique(told.slots[told.slots > 0]).tolist())
    if goal.wants(Measure.EARLINESS):  # Other layouts pull to the left, away from the deadlines.
        marks.update(due for due in instance.deadlines.tolist() if 0 < due != NO_DEADLINE)
    return Steps(marks, reach)


def size_objection(instance: Instance, steps: Steps) -> str | None:
    """Why this is too large to search, if it is."""
    tasks = int(instance.day.visits.sum())
    sizes = (
        (tasks, limits.MAX_SEARCH_OPERATIONS, tr("a search is limited to {n} operations")),
        (steps.horizon, limits.MAX_SEARCH_SLOTS, tr("a search is limited to {n} slots")),
        (
            tasks * steps.horizon,
            limits.MAX_SEARCH_PAIRS,
            tr("a search is limited to {n} pairs of an operation and a slot"),
        ),
    )
    for size, limit, text in sizes:
        if size > limit:
            return tr(
                "real-day rules need a search; {limit}, and this has more", limit=text.format(n=number(limit))
            )
    return None


class Problem:
    """Tasks are numbered job after job. `visits` are those to be planned, if not all of the instance's.

    `parties` lists the jobs of each party, most urgent first.
    """

    def __init__(self, instance: Instance, goal: Goal, steps: Steps, visits: Flags | None = None) -> None:
        self.instance = instance
        self.goal = goal
        self.steps = steps
        self.visits = instance.day.visits if visits is None else visits
        self.deadlines: list[int] = instance.deadlines.tolist()
        self.weights: list[int] = instance.jobs.weights.tolist()
        self.closed = [steps.of_marks(slots) for slots in instance.day.closed]

        told = Told.of(instance) if goal.wants(Measure.CHANGED_JOBS) else None
        self.forced_changes = self._forced_changes(told)
        self.tasks: list[Task] = []
        self.tasks_of_job: list[range] = []
        for job in range(len(self.deadlines)):
            self._add_tasks(job, None if told is None else told.slots[job].tolist())

        members: dict[int, list[int]] = defaultdict(list)
        for job in np.argsort(instance.deadlines, kind="stable").tolist():
            if self.tasks_of_job[job]:
                members[int(instance.day.party[job])].append(job)
        self.parties = list(members.values())
        self.party_of_job = {job: party for party, jobs in enumerate(self.parties) for job in jobs}

    def binds(self, task: Task) -> bool:
        """Can it have a part in a conflict? One with no deadline can always wait, unless it is fixed."""
        return task.fixed is not None or self.deadlines[task.job] != NO_DEADLINE

    def steps_by(self, task: Task, delay: int = 0) -> Bits:
        """The steps, up to the horizon, that leave it at most so many slots late."""
        count = self.steps.count_to(self.deadlines[task.job] + delay) if delay else task.on_time_steps
        return task.allowed & bits.below(min(count, self.steps.horizon))

    def schedule(self, plan: Sequence[int | None]) -> Schedule:
        """Of a plan in which every task has its step."""
        slots = np.full(self.visits.shape, UNPLANNED)
        slots[self.visits] = self.steps.slots(np.array(plan, np.int64))
        return with_copies(self.instance, slots, familiar_copies(self.instance, slots))

    def plan_of(self, timetable: Timetable) -> Plan:
        return self.plan_at(timetable.schedule.slots)

    def plan_at(self, slots: Ints) -> Plan:
        """From a table of jobs and machines. A slot that is no step is no place."""
        wanted = slots[self.visits].tolist()
        step_of = {slot: self.steps.step(slot) for slot in set(wanted)}
        return [step_of[slot] for slot in wanted]

    def _add_tasks(self, job: int, told_slots: list[int] | None) -> None:
        day = self.instance.day
        first_step = self.steps.count_to(max(day.now, day.arrivals.get(job, 1)) - 1)
        present = bits.at_least(~self.steps.of_marks(day.away.get(job, ())), first_step)
        on_time_steps = self.steps.count_to(self.deadlines[job])
        first_task = len(self.tasks)
        for machine in np.flatnonzero(self.visits[job]).tolist():
            fixed = self.steps.step(day.fixed[job, machine]) if (job, machine) in day.fixed else None
            allowed = present & ~self.closed[machine] if fixed is None else bits.only(fixed)
            told = None if told_slots is None else self.steps.step(told_slots[machine])
            self.tasks.append(Task(job, machine, allowed, on_time_steps, fixed, told))
        self.tasks_of_job.append(range(first_task, len(self.tasks)))

    def _forced_changes(self, told: Told | None) -> list[int]:
        """For each job, the told visits that every plan changes: they, their time or their room are gone."""
        if told is None:
            return [0] * len(self.deadlines)
        forced = (told.slots == GONE) | ((told.slots != UNPLANNED) & ~self.visits)
        return list((told.lost + forced.sum(axis=1)).tolist())
