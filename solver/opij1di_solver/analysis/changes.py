"""The issued plan, and how a schedule differs from it."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from opij1di_solver.analysis.ids import job_ids
from opij1di_solver.analysis.slip_details import new_locations, newcomers, readdressed, regrouped
from opij1di_solver.analysis.timetable import Timetable, Visit, placed_slots
from opij1di_solver.analysis.wishes import waiting_list
from opij1di_solver.compiled.features import Feature
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.records.issue import RemovedJob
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
    Both are None for a newcomer's wish that is not met.
    `old_room` is None where there was none, or it is gone. `where` names that room, or else the `machine`.
    `location` has the notes of its room that are new.
    """

    name: str
    job: int | None
    machine: str
    where: str
    old_room: int | None
    was: str | None
    now: Visit | None = None
    location: str = ""
    group: str | None = None


class News:
    """What differs from the issued plan, new visits included. If nothing was issued, nothing does.

    `visits` has a flag for each visit of the timetable, and `jobs` marks those who need a new slip. That
    includes whoever shares a slip with a job that was `removed`, was `regrouped` or `readdressed`, or
    `lost_a_machine`.
    """

    def __init__(self, timetable: Timetable) -> None:
        instance = timetable.instance
        self._timetable = timetable
        self._table = np.zeros(timetable.planned.shape, bool)
        self.lost_a_machine: Flags = np.zeros(len(self._table), bool)
        self.removed = removed_jobs(instance)
        self.regrouped = regrouped(instance)
        self.readdressed = readdressed(instance)
        self._locations = new_locations(instance)
        if instance.issued is not None and (issued := IssuedTimes.of(instance)):
            # A newcomer must hear that there is no place, but anyone else has heard it already.
            is_first_answer = timetable.planned & newcomers(instance)[:, np.newaxis]
            new = (issued.slots == UNPLANNED) & (timetable.placed | is_first_answer)
            self._table = issued.changed(timetable.schedule) | new | _changed_ends(timetable)
            self._table |= _refused_to_newcomers(timetable)
            if self._locations:
                rooms = timetable.rooms.of(timetable.schedule)
                self._table |= timetable.placed & np.isin(rooms, list(self._locations))
            self.lost_a_machine = issued.lost > 0

    @property
    def visits(self) -> Flags:
        return self._table[self._timetable.planned]

    @property
    def jobs(self) -> Flags:
        jobs: Flags = self._table.any(axis=1) | self.lost_a_machine | self.regrouped | self.readdressed
        if groups := {job.group for job in self.removed if job.group is not None}:
            of_rows = self._timetable.instance.jobs.given(GROUP)
            jobs[[row for row, group in of_rows.items() if group in groups]] = True
        return jobs

    def for_jobs(self) -> dict[int, list[VisitChange]]:
        """Return the changes of each job that needs a new slip."""
        instance = self._timetable.instance
        if instance.issued is None:
            return {}
        issued = instance.issued.arranged(instance.jobs.names, instance.machine_names)
        return {
            job: [self._change(issued, job, machine) for machine in np.flatnonzero(self._table[job]).tolist()]
            for job in np.flatnonzero(self.jobs).tolist()
        }

    def _change(self, issued: Schedule, job: int, machine: int) -> VisitChange:
        timetable = self._timetable
        instance = timetable.instance
        now = timetable.visit(job, machine)
        location = self._locations.get(now.room, "") if now and timetable.has_place(now) else ""
        was = None
        old_room = None
        if slot := int(issued.slots[job, machine]):
            was = shown_start(instance, slot, stored_time(issued.times, job, machine))
            copy = 1 if issued.copies is None else max(1, int(issued.copies[job, machine]))
            rooms = timetable.rooms.of_machine(machine)
            old_room = rooms[copy - 1] if copy <= len(rooms) else None
        name = instance.machine_names[machine]
        where = name if old_room is None else timetable.rooms.names[old_room]
        return VisitChange(instance.jobs.names[job], job, name, where, old_room, was, now, location)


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


def _refused_to_newcomers(timetable: Timetable) -> Flags:
    """Flag the waiting wishes of those who came after the plan was issued, and have had no answer yet."""
    instance = timetable.instance
    assert instance.issued is not None
    refused = np.zeros_like(timetable.planned)
    if waiting := waiting_list(timetable):
        is_new = newcomers(instance)
        if instance.issue is None:  # With no record of ids, the names must do.
            is_new = ~np.isin(instance.jobs.names, instance.issued.jobs)
        for _, job, machine in waiting:
            refused[job, machine] = is_new[job]
    return refused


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
