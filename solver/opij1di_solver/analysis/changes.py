"""The issued plan, and how a schedule differs from it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from opij1di_solver.analysis.ids import job_ids
from opij1di_solver.analysis.older_issues import whole_issue
from opij1di_solver.analysis.telling import NO_PLACE, WAITING, Topic, new_topics, told_by
from opij1di_solver.analysis.timetable import Timetable, Visit, placed_slots
from opij1di_solver.compiled.features import Feature
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.records.issue import Issue, RemovedJob
from opij1di_solver.model.records.told import Told
from opij1di_solver.model.schedule import NO_TIME, Schedule, unpacked
from opij1di_solver.model.schedule_times import LOST, slots_of_times, stamped
from opij1di_solver.rules.group import GROUP
from opij1di_solver.time.values import Time
from opij1di_solver.values import ANY_COPY, UNPLANNED, Flags, Ints


@dataclass(frozen=True, eq=False)
class IssuedTimes:
    """For each job and machine, the slot and the copy that leave the issued visit unchanged.

    Both are 0 where nothing was issued. `lost` counts each job's issued visits to machines that are gone.
    """

    slots: Ints
    copies: Ints
    lost: Ints

    @classmethod
    def of(cls, instance: Instance) -> "IssuedTimes | None":
        """Return the times of `issued` or, if nothing was issued, of the saved schedule, if there is one."""
        given = instance.issued or instance.schedule
        if given is None:
            return None
        own = given.arranged(instance.jobs.names, instance.machine_names)
        slots = own.slots.copy()
        copies = np.full_like(slots, ANY_COPY) if own.copies is None else own.copies
        if own.times is not None and instance.scale.has_times:
            # People remember the time, so that counts, whichever slot it is by now.
            slots = slots_of_times(own, instance.scale)
        slots[copies > instance.compiled.copies] = LOST
        everything = given.arranged(instance.jobs.names, given.machines).slots
        lost = np.count_nonzero(everything, axis=1) - np.count_nonzero(own.slots, axis=1)
        return cls(slots, copies, lost)

    def changed(self, schedule: Schedule) -> Flags:
        """Return, for each job and machine, whether `schedule` moves or drops an issued visit."""
        differs = self.slots != schedule.slots
        if schedule.copies is not None:
            both_name_a_copy = (self.copies != ANY_COPY) & (schedule.copies != ANY_COPY)
            differs |= both_name_a_copy & (self.copies != schedule.copies)
        changed: Flags = (self.slots != UNPLANNED) & differs
        return changed

    def changes_of_jobs(self, timetable: Timetable) -> Ints:
        """Return, for each job, how many of its issued visits have changed."""
        counts: Ints = self.changed(timetable.schedule).sum(axis=1) + self.lost
        return counts


class VisitChange(NamedTuple):
    """How one visit differs from the issued plan. `job` is None if the job of this `name` was removed.

    `was` is the issued time as it is shown, or None for a new visit. `now` is None for one that was dropped.
    Both are None for a wish that is newly on the waiting list.
    `old_room` is None where there was none, or it is gone. `where` names that room, or else the `machine`.
    It `is_altered` if more than its start is new: its length, or what slips say of its room.
    """

    name: str
    job: int | None
    machine: str
    where: str
    old_room: int | None
    was: str | None
    now: Visit | None = None
    is_altered: bool = False
    group: str | None = None

    @property
    def first(self) -> int:
        """The slot in which the visit now begins, or 0 if there is none."""
        return self.now.first if self.now else 0


class News:
    """What differs from the issued plan, new visits included. If nothing was issued, nothing does.

    `visits` has a flag for each visit of the timetable, and `topics` has, by row, what else is new to a job.
    """

    def __init__(self, timetable: Timetable) -> None:
        instance = timetable.instance
        self._timetable = timetable
        self._moves = np.zeros(timetable.planned.shape, bool)
        self._altered = np.zeros_like(self._moves)
        self.lost_a_machine: Flags = np.zeros(len(self._moves), bool)
        self._had_visits = np.zeros_like(self.lost_a_machine)
        self.removed = removed_jobs(instance)
        self.topics: dict[int, list[Topic]] = {}
        if instance.issued is not None and (issued := IssuedTimes.of(instance)):
            self._moves = issued.changed(timetable.schedule) | (issued.slots == UNPLANNED) & timetable.placed
            self._altered = _changed_ends(timetable) & ~self._moves
            self.lost_a_machine = issued.lost > 0
            self._had_visits = issued.slots.any(axis=1) | self.lost_a_machine
            # Issued times with no record say nothing more, unless somebody may wait for a first answer.
            if instance.issue is not None or instance.compiled.wishes:
                self._compare()
        self._table = self._moves | self._altered

    @cached_property
    def issue(self) -> Issue:
        """The record of the last issue."""
        return whole_issue(self._timetable.instance, self._timetable.schedule)

    @cached_property
    def told(self) -> dict[str, Told]:
        """What the present plan tells each job, by its id and in the order of the list."""
        return told_by(self._timetable, self.issue)

    @property
    def visits(self) -> Flags:
        return self._table[self._timetable.planned]

    @property
    def moved(self) -> Flags:
        """The jobs with a visit that came, went, or has another start or room."""
        return self._without_the_absent(self._moves.any(axis=1) | self.lost_a_machine)

    @property
    def jobs(self) -> Flags:
        """The jobs to be told again. That includes whoever shared a slip with one that was removed."""
        return self._without_the_absent(self._differing())

    def has_issued_visits(self, jobs: list[int]) -> bool:
        """Was any of these jobs issued a visit, even to a machine that is gone?"""
        return bool(self._had_visits[jobs].any())

    def _differing(self) -> Flags:
        jobs: Flags = self._table.any(axis=1) | self.lost_a_machine
        jobs[list(self.topics)] = True
        if groups := {job.group for job in self.removed if job.group is not None}:
            of_rows = self._timetable.instance.jobs.given(GROUP)
            jobs[[row for row, group in of_rows.items() if group in groups]] = True
        return jobs

    def _without_the_absent(self, jobs: Flags) -> Flags:
        jobs[list(self._timetable.instance.compiled.absent)] = False
        return jobs

    def _compare(self) -> None:
        """Note each visit and topic whose digest is not that of the last issue."""
        before = self.issue.told or {}
        names = self._timetable.instance.machine_names
        columns = {self.issue.machine_key(name): column for column, name in enumerate(names)}
        for row, (job_id, now) in enumerate(self.told.items()):
            then = before.get(job_id)
            if then == now:
                continue
            for key, said in now.visits.items():
                was = then.visits.get(key) if then else None
                # A visit that was never told of is new. Having no place, or waiting, is news only once.
                if said != was and (was is not None or said in (WAITING, NO_PLACE)):
                    self._altered[row, columns[key]] = True
            if then and (then.visits or now.visits) and (topics := new_topics(then, now)):
                self.topics[row] = topics
            elif then is None and self._had_visits[row]:  # With no id of its own, it was known by its name.
                self.topics[row] = [Topic.NAME]

    def for_jobs(self) -> dict[int, list[VisitChange]]:
        """Return, in order of time, the changes of each job for which anything differs, absent or not."""
        instance = self._timetable.instance
        if instance.issued is None:
            return {}
        issued = instance.issued.arranged(instance.jobs.names, instance.machine_names)
        found = {}
        for job in np.flatnonzero(self._differing()).tolist():
            changes = (self._change(issued, job, at) for at in np.flatnonzero(self._table[job]).tolist())
            found[job] = sorted(changes, key=lambda change: change.first)
        return found

    def _change(self, issued: Schedule, job: int, machine: int) -> VisitChange:
        timetable = self._timetable
        instance = timetable.instance
        now = timetable.visit(job, machine)
        is_altered = bool(self._altered[job, machine] and timetable.placed[job, machine])
        was = None
        old_room = None
        if slot := int(issued.slots[job, machine]):
            was = shown_start(instance, slot, stored_time(issued.times, job, machine))
            copy = 1 if issued.copies is None else max(1, int(issued.copies[job, machine]))
            rooms = timetable.rooms.of_machine(machine)
            old_room = rooms[copy - 1] if copy <= len(rooms) else None
        name = instance.machine_names[machine]
        where = name if old_room is None else timetable.rooms.names[old_room]
        return VisitChange(instance.jobs.names[job], job, name, where, old_room, was, now, is_altered)


def removed_jobs(instance: Instance) -> list[RemovedJob]:
    """Return the jobs that were issued times, have left the plan since, and have not come back."""
    if instance.issued is None or instance.issue is None or not instance.issue.removed:
        return []
    present = set(job_ids(instance))
    return [job for job in instance.issue.removed if job.id not in present]


def shown_start(instance: Instance, slot: int, time: str | None) -> str:
    """Return when an issued visit was to begin, as people read it: its stored `time`, or else its slot."""
    return instance.scale.shown(slot) if time is None else instance.scale.shown_moment(Time.stored(time))


def stored_time(table: Ints | None, row: int, column: int) -> str | None:
    """Return an entry of a schedule's `times` or `ends` as files hold it, or None if it is not said."""
    if table is None or table[row, column] == NO_TIME:
        return None
    return unpacked(int(table[row, column]))


def _changed_ends(timetable: Timetable) -> Flags:
    """Flag the visits whose end is not the issued one, as when a new holiday falls within them."""
    instance = timetable.instance
    assert instance.issued is not None
    issued = instance.issued.arranged(instance.jobs.names, instance.machine_names).ends
    now = None if issued is None else as_issued(instance, timetable.schedule).ends
    if issued is None or now is None:
        return np.zeros_like(timetable.planned)
    differs: Flags = (issued != NO_TIME) & (issued != now)
    return differs


def as_opened(instance: Instance) -> Instance:
    """Return a plan that was read, as issued if its record says so. Files keep issued times with the jobs."""
    if instance.issued is not None or instance.issue is None or not instance.issue.is_in_force:
        return instance
    nothing = np.zeros((len(instance.jobs), len(instance.machines)), np.int64)
    return replace(instance, issued=Schedule(instance.jobs.names, instance.machine_names, nothing))


def as_saved(instance: Instance, schedule: Schedule) -> Schedule:
    """Return a schedule for a file. With dates, each visit carries its own, to stay there if days change."""
    if not instance.scale.has_dates or schedule.times is not None:
        return schedule
    return replace(schedule, times=stamped(schedule.slots, instance.scale.stored))


def previous_copies(instance: Instance, slots: Ints) -> Ints | None:
    """Return, for each visit that keeps its slot, the copy that it had there. None if there is no choice."""
    issued = IssuedTimes.of(instance) if Feature.COPIES in instance.features else None
    if issued is None:
        return None
    copies = np.where(slots == issued.slots, issued.copies.clip(min=1), ANY_COPY)
    if instance.schedule is not None:
        saved = instance.schedule.arranged(instance.jobs.names, instance.machine_names)
        saved_copies = 1 if saved.copies is None else saved.copies.clip(min=1)
        # What was issued comes before what was only shown, but what has happened comes before both.
        counts = (copies == ANY_COPY) | (slots < instance.compiled.now)
        copies = np.where(counts & (slots == saved.slots), saved_copies, copies)
    return copies


def as_issued(instance: Instance, schedule: Schedule) -> Schedule:
    """Return a schedule with its rooms and times spelt out, so that a new room or clock changes neither."""
    schedule = replace(schedule, slots=placed_slots(instance, schedule))
    copies = np.ones_like(schedule.slots) if schedule.copies is None else schedule.copies.clip(min=1)
    scale = instance.scale
    times = stamped(schedule.slots, scale.stored) if scale.has_times else None
    ends = None
    is_arranged = (schedule.jobs, schedule.machines) == (instance.jobs.names, instance.machine_names)
    if scale.has_dates and is_arranged:
        ends = stamped(schedule.slots + instance.compiled.lengths - 1, scale.stored_end)
    return replace(schedule, copies=copies, times=times, ends=ends)
