"""An instance as the searches see it: a list of tasks, each with the steps at which it may begin."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, cached_property, reduce
from itertools import compress, pairwise
from operator import or_
from typing import NamedTuple

import numpy as np

from opij1di_solver.analysis.changes import IssuedTimes, previous_copies
from opij1di_solver.analysis.rooms import with_copies
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.compiled.features import Feature
from opij1di_solver.compiled.order import Link
from opij1di_solver.compiled.pauses import Pause
from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.goals import Goal
from opij1di_solver.engines.shared.steps import Steps
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.model.schedule_times import LOST
from opij1di_solver.values import ANY_COPY, UNPLANNED, Ints


class TaskPlan(NamedTuple):
    """For each task, its first step, or None if it has no place yet, and its room if that matters."""

    steps: list[int | None]
    copies: list[int]

    @classmethod
    def empty(cls, tasks: int) -> "TaskPlan":
        return cls([None] * tasks, [ANY_COPY] * tasks)

    def of(self, numbers: Sequence[int]) -> "TaskPlan":
        """Return the part of the plan that is about these tasks."""
        return TaskPlan([self.steps[each] for each in numbers], [self.copies[each] for each in numbers])


class Pool(NamedTuple):
    """Rooms of one machine that are alike, so that it is enough to count the visits in each step.

    That is all of a machine's rooms or seats or, where it matters which room is which, one `copy`. A resource
    is a pool too.
    """

    copy: int
    capacity: int
    closed: Bits
    """Besides the closures of its machine."""
    pauses: Sequence[Pause] = ()
    """In steps."""


class Task(NamedTuple):
    """One visit, to be given a first step and a pool."""

    job: int
    machine: int
    length: int
    pools: Sequence[int]
    allowed: Bits
    """The first steps that its rules allow, its deadline aside. The set is endless unless it is fixed."""
    on_time_steps: int
    """It is on time if it begins in the first so many steps."""
    fixed: int | None
    """The step at which it is pinned or has happened."""
    stays_put: bool
    """Is it fixed, with no choice of pool either?"""
    issued_step: int | None
    """The step that is no change, if the goal counts changes and there is such a step."""
    issued_copy: int
    """The room that is no change, if its machine's rooms are distinct."""
    needs: Sequence[int]
    """The pools of which it holds a place besides its room."""
    rank: int
    """That of a wish, which a plan may leave out. It is 0 for a task that must have a place."""
    has_happened: bool


class Problem:
    """An instance as tasks, numbered job after job.

    With `rooms_apart`, every room is a pool of its own, as it must be for changes by hand.

    `parties` lists the jobs of each party, most urgent first. Most jobs can be put after everything else.
    The `anchored` ones cannot, since a pin or the past holds them down: it needs a room yet, or visits
    before it, or the rest of a stay beside it.

    With several days, `days` has the steps of each that is not over, and then those past the last one's end.
    """

    def __init__(
        self,
        instance: Instance,
        goal: Goal,
        steps: Steps,
        rooms_apart: bool = False,
    ) -> None:
        compiled = instance.compiled
        self.instance = instance
        self.goal = goal
        self.steps = steps
        self.visits = compiled.possible
        self.deadlines: list[int] = instance.deadlines.tolist()
        self.weights: list[int] = instance.jobs.weights.tolist()
        self._closed_needs = [steps.of_marks(slots) for slots in compiled.closed]
        self._closed_needs += [steps.of_marks(resource.closed) for resource in compiled.resources]
        self.closed = [
            self._closed(on, *compiled.machine_needs.get(on, ())) for on in range(len(compiled.closed))
        ]
        """The steps in which each machine is closed, or something that it needs is."""
        self.now = steps.count_to(compiled.now - 1)
        self.all_gaps = sum(compiled.order.gaps.values())
        has_lengths = Feature.LENGTH in instance.features
        self._cuts = steps.of_marks(compiled.cuts) | steps.seams() if has_lengths else 0
        self._steps_of_days = self._day_by_day()
        self.days = self._steps_of_days[compiled.dates.day_of(compiled.now) :] if compiled.dates else []
        self._step_of = cache(steps.step)  # A long list has few different slots.
        self._steps_of_set: dict[frozenset[int], Bits] = {}
        self._allowed_by_case: dict[tuple[Bits, int, int], Bits] = {}

        self._issued = IssuedTimes.of(instance) if goal.counts_changes else None
        self.forced_changes = self._forced_changes()
        self.pools: list[Pool] = []
        self.pools_of_machine = [
            self._add_pools(machine, rooms_apart) for machine in range(len(instance.machines))
        ]
        self.pool_of_need = [pools[0] for pools in self.pools_of_machine]
        for need, resource in enumerate(compiled.resources, len(instance.machines)):
            self.pool_of_need.append(len(self.pools))
            self.pools.append(Pool(ANY_COPY, resource.places, self._closed(need)))
        self.tasks: list[Task] = []
        self.tasks_of_job = [self._add_tasks(job) for job in range(len(self.deadlines))]
        self.required_of_job = [self.required(numbers) for numbers in self.tasks_of_job]
        self.anchored = compiled.with_their_stays(
            filter(self._is_anchored, {job for job, _ in compiled.fixed})
        )
        self.plan_of_the_anchored: TaskPlan | None = None
        """Places for the anchored jobs that are known to work, once they have been needed."""

        members: dict[int, list[int]] = defaultdict(list)
        for job in np.argsort(instance.deadlines, kind="stable").tolist():
            if self.tasks_of_job[job]:
                members[int(compiled.party[job])].append(job)
        self.parties = list(members.values())
        self.tasks_of_party = [
            [each for job in jobs for each in self.tasks_of_job[job]] for jobs in self.parties
        ]
        self.required_of_party = [self.required(numbers) for numbers in self.tasks_of_party]
        self.has_a_bound_stay = [compiled.has_a_bound_stay(jobs[0]) for jobs in self.parties]
        self.needs_of_party = [
            self._pools_for(compiled.party_needs.get(int(compiled.party[jobs[0]]), ()))
            for jobs in self.parties
        ]
        """The pools of which each party holds a place from its first step to its last."""
        work_of_job = compiled.work.sum(axis=1).tolist()
        self.work_of_party: list[int] = [sum(work_of_job[job] for job in jobs) for jobs in self.parties]
        self.party_of_job = {job: party for party, jobs in enumerate(self.parties) for job in jobs}

    def required(self, numbers: Iterable[int]) -> list[int]:
        """Return those of these tasks that are no wishes."""
        if not self.instance.compiled.wishes:
            return list(numbers)
        return [number for number in numbers if not self.tasks[number].rank]

    def on_the_route(self, numbers: Sequence[int]) -> list[int]:
        """Return these tasks of one party with only the last of today's that have happened.

        The past may break any rule, so no route could hold all of it. Where it ended still matters.
        """
        tasks = self.tasks
        past = [number for number in numbers if tasks[number].has_happened] if self.now else ()
        if not past:
            return list(numbers)
        last = max(past, key=self.stop_of)
        kept = last if tasks[last].allowed & self.from_today else None
        return [number for number in numbers if not tasks[number].has_happened or number == kept]

    def stop_of(self, number: int) -> int:
        """Return the step after a fixed task."""
        return (self.tasks[number].fixed or 0) + self.tasks[number].length

    @cached_property
    def from_today(self) -> Bits:
        """All the steps but those of the days that are over."""
        return ~bits.below(bits.lowest(self.days[0])) if self.days else ~0

    def least_changes(self) -> list[int]:
        """Count each job's `forced_changes`, and its issued visits whose time its rules no longer allow."""
        changes = self.forced_changes.copy()
        for task in self.tasks if self._issued else ():
            changes[task.job] += task.issued_step is not None and not task.allowed >> task.issued_step & 1
        return changes

    def binds(self, task: Task) -> bool:
        """Can a task be part of a conflict? One with no deadline can always wait, unless it is pinned."""
        return task.fixed is not None or self.deadlines[task.job] != NO_DEADLINE or task.job in self.anchored

    def binding_tasks(self) -> list[int]:
        """Return the tasks that can be part of a conflict, and the wishes that might avoid one."""
        compiled = self.instance.compiled
        binding = [number for number, task in enumerate(self.tasks) if not task.rank and self.binds(task)]
        if not any(self.has_a_bound_stay):
            return binding
        parties = {self.party_of_job[self.tasks[number].job] for number in binding}
        # A wish can fill a gap, and so keep a party within the limit on waiting.
        of_party = self.required_of_party if compiled.most_waiting is None else self.tasks_of_party
        return sorted(
            set(binding).union(*(of_party[each] for each in parties if self.has_a_bound_stay[each]))
        )

    def chooses_a_day(self, job: int) -> bool:
        """Must a job's party choose a day? Then it is placed as a whole, and all is on time or none."""
        compiled = self.instance.compiled
        return compiled.dates is not None and int(compiled.party[job]) not in compiled.dates.ties

    def day_of(self, busy: Bits) -> Bits:
        """Return the steps of the day that a party has chosen by being busy in these. With none, all."""
        return next((day for day in self.days if day & busy), ~0)

    def steps_by(self, task: Task, delay: int = 0) -> Bits:
        """Return the first steps, up to the horizon, that leave a task at most `delay` slots late."""
        count = self.steps.count_to(self.deadlines[task.job] + delay) if delay else 0
        count = max(count - task.length + 1, task.on_time_steps)
        return task.allowed & bits.below(min(count, self.steps.horizon))

    def links(self, numbers: Sequence[int]) -> list[Link]:
        """Return the order among these tasks, by their positions in `numbers`."""
        compiled = self.instance.compiled
        if not compiled.order:
            return []
        positions_of_job: dict[int, dict[int, int]] = defaultdict(dict)
        for position, number in enumerate(numbers):
            positions_of_job[self.tasks[number].job][self.tasks[number].machine] = position
        return [
            Link(position_on[link.earlier], position_on[link.later], link.gap)
            for job, position_on in positions_of_job.items()
            for link in compiled.links(job, tuple(position_on))
        ]

    def schedule(self, plan: TaskPlan) -> Schedule:
        """Return the schedule of a plan in which every task has its step, but for refused wishes."""
        slots = np.full(self.visits.shape, UNPLANNED)
        steps = np.array([-1 if step is None else step for step in plan.steps], np.int64)
        slots[self.visits] = np.where(steps < 0, UNPLANNED, self.steps.slots(steps))
        wanted = previous_copies(self.instance, slots)
        if any(plan.copies):
            chosen = np.full_like(slots, ANY_COPY)
            chosen[self.visits] = plan.copies
            wanted = chosen if wanted is None else np.where(chosen == ANY_COPY, wanted, chosen)
        return with_copies(self.instance, slots, wanted)

    def is_complete(self, plan: TaskPlan) -> bool:
        """Has every task a step, but for wishes?"""
        return all(step is not None or task.rank for step, task in zip(plan.steps, self.tasks, strict=True))

    def plan_of(self, timetable: Timetable) -> TaskPlan:
        return self.plan_at(timetable.schedule.slots, timetable.schedule.copies)

    def plan_at(self, slots: Ints, copies: Ints | None = None) -> TaskPlan:
        """Return the plan for tables of jobs and machines. A slot that is no step leaves its task out."""
        wanted = slots[self.visits].tolist()
        steps = list(map(self._step_of, wanted))
        if copies is None:
            return TaskPlan(steps, [ANY_COPY] * len(steps))
        rooms_differ = np.array([len(pools) > 1 for pools in self.pools_of_machine])
        return TaskPlan(steps, (copies * rooms_differ)[self.visits].tolist())

    def _day_by_day(self) -> list[Bits]:
        dates = self.instance.compiled.dates
        if dates is None:
            return []
        edges = [0, *map(self.steps.count_to, dates.nights)]
        return [*(bits.run(first, stop - first) for first, stop in pairwise(edges)), ~bits.below(edges[-1])]

    def _closed(self, *needs: int) -> Bits:
        return reduce(or_, [self._closed_needs[need] for need in needs], 0)

    def _pools_for(self, needs: Iterable[int]) -> Sequence[int]:
        return tuple([self.pool_of_need[need] for need in needs])

    def _absences(self, job: int) -> Bits:
        compiled = self.instance.compiled
        absent = bits.below(self.steps.count_to(max(compiled.now, compiled.arrivals.get(job, 1)) - 1))
        if away := compiled.away.get(job):
            if away not in self._steps_of_set:
                self._steps_of_set[away] = self.steps.of_marks(away)
            absent |= self._steps_of_set[away]
        if compiled.dates and (tie := compiled.dates.ties.get(int(compiled.party[job]))) is not None:
            absent |= ~(self._steps_of_days[tie] | self._steps_of_days[-1])
        return absent | self._closed(*compiled.job_needs[job]) if job in compiled.job_needs else absent

    def _own_bars(self, job: int, machine: int) -> Bits:
        """Return the steps that one visit may not hold, though the job's others may."""
        compiled = self.instance.compiled
        barred = 0
        for (earlier, later), gap in compiled.order.gaps.items() if self.now else ():
            if later == machine and (began := compiled.happened.get((job, earlier))):
                barred |= bits.below(self.steps.count_to(compiled.held(job, earlier, began)[-1] + gap))
        for bar in compiled.visit_bars.get((job, machine), ()):
            barred |= bits.below(self.steps.count_to(bar.first - 1)) | self.steps.of_marks(bar.slots)
        return barred

    def _add_pools(self, machine: int, rooms_apart: bool) -> range:
        compiled = self.instance.compiled
        first = len(self.pools)
        if compiled.copies[machine] > 1 and (rooms_apart or self._needs_a_pool_for_each_room(machine)):
            closures = compiled.closed_rooms.get(machine, [frozenset()] * compiled.copies[machine])
            for copy, own in enumerate(closures, 1):
                self.pools.append(Pool(copy, 1, self.steps.of_marks(own), self._pauses(machine, copy)))
        else:
            self.pools.append(Pool(ANY_COPY, compiled.supply(machine).places, 0, self._pauses(machine, 1)))
        return range(first, len(self.pools))

    def _pauses(self, machine: int, copy: int) -> list[Pause]:
        return [
            Pause(self.steps.count_to(first) - 1, self.steps.count_to(last) - 1, length)
            for first, last, length in self.instance.compiled.pauses_in(machine, copy)
        ]

    def _needs_a_pool_for_each_room(self, machine: int) -> bool:
        compiled = self.instance.compiled
        if machine in compiled.closed_rooms or machine in compiled.pauses or machine in compiled.overfilled:
            return True
        if any(on == machine for _, on in compiled.pinned_copies):
            return True
        # One-slot visits that keep their slots can always keep their rooms. Longer ones cannot.
        were_issued = self._issued is not None and self._issued.copies[:, machine].any()
        return bool(were_issued and compiled.possible_work[:, machine].max() > 1)

    def _add_tasks(self, job: int) -> range:
        compiled = self.instance.compiled
        absent = self._absences(job)
        steps_to_the_deadline = self.steps.count_to(self.deadlines[job])
        lengths = compiled.lengths[job].tolist()
        has_own_bars = bool(compiled.visit_bars or compiled.happened)
        ranks = compiled.open_wishes.get(job, {})
        first = len(self.tasks)
        for machine in compress(range(len(lengths)), self.visits[job].tolist()):
            length = lengths[machine]
            pools = self.pools_of_machine[machine]
            if len(pools) > 1 and (copy := compiled.fixed_copies.get((job, machine))):
                pools = pools[copy - 1 : copy]
            fixed_slot = compiled.fixed.get((job, machine))
            fixed = None if fixed_slot is None else self.steps.step(fixed_slot)
            barred = absent | self._own_bars(job, machine) if has_own_bars else absent
            allowed = self._allowed(barred, machine, length) if fixed is None else bits.only(fixed)
            on_time_steps = max(0, steps_to_the_deadline - length + 1)
            stays_put = fixed is not None and len(pools) == 1
            issued = self._issued_place(job, machine)
            needs = (
                self._pools_for(compiled.machine_needs[machine]) if machine in compiled.machine_needs else ()
            )
            standing = (
                fixed,
                stays_put,
                *issued,
                needs,
                ranks.get(machine, 0),
                (job, machine) in compiled.happened,
            )
            self.tasks.append(Task(job, machine, length, pools, allowed, on_time_steps, *standing))
        return range(first, len(self.tasks))

    def _allowed(self, absent: Bits, machine: int, length: int) -> Bits:
        case = absent, machine, length
        if case not in self._allowed_by_case:
            ruled_out = bits.reaching(absent | self.closed[machine], length)
            if length > 1:  # Its last step may be a cut, but no other.
                ruled_out |= bits.reaching(self._cuts, length - 1)
            self._allowed_by_case[case] = ~ruled_out
        return self._allowed_by_case[case]

    def _issued_place(self, job: int, machine: int) -> tuple[int | None, int]:
        if self._issued is None:
            return None, ANY_COPY
        step = self._step_of(self._issued.slots.item(job, machine))
        rooms_are_alike = len(self.pools_of_machine[machine]) == 1
        return step, ANY_COPY if step is None or rooms_are_alike else int(self._issued.copies[job, machine])

    def _is_anchored(self, job: int) -> bool:
        tasks = [self.tasks[number] for number in self.tasks_of_job[job]]
        if any(task.fixed is not None and not task.stays_put for task in tasks):
            return True
        if self.instance.compiled.has_a_bound_stay(job):
            return any(task.fixed is not None and task.allowed & self.from_today for task in tasks)
        links = self.links(self.required_of_job[job])
        return any(
            tasks[link.later].fixed is not None and tasks[link.earlier].fixed is None for link in links
        )

    def _forced_changes(self) -> list[int]:
        """Count each job's issued visits that every plan changes: they, their time or room are gone."""
        issued = self._issued
        if issued is None:
            return [0] * len(self.deadlines)
        forced = (issued.slots == LOST) | ((issued.slots != UNPLANNED) & ~self.visits)
        return list((issued.lost + forced.sum(axis=1)).tolist())
