"""Keeping the record of a plan's issues: when it is issued, when jobs leave, and when it is forgotten."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from opij1di_solver.analysis.changes import News, as_issued, stored_time
from opij1di_solver.analysis.ids import issue_of, job_ids
from opij1di_solver.analysis.rooms import Rooms
from opij1di_solver.analysis.slip_details import new_locations, with_slip_details
from opij1di_solver.analysis.timetable import Timetable, placed_slots
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.records.issue import MOST_ISSUES, Cancellation, Issue, IssuedVisit, RemovedJob
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.rules.group import GROUP
from opij1di_solver.values import UNPLANNED, Ints


class Revisions:
    """The ids, sequences and cancellations that calendars need. Issuing the plan changes none of them.

    A visit is known by its job's id and its machine's key. Its *sequence* is the number of issues that
    there had been when it last changed.
    """

    def __init__(self, timetable: Timetable) -> None:
        instance = timetable.instance
        self._timetable = timetable
        self._instance = instance
        self.issue = issue_of(instance)
        self.job_ids = job_ids(instance)
        self.machine_keys = [self.issue.machine_key(name) for name in instance.machine_names]

    def sequence(self, job_id: str, machine_key: str) -> int:
        """Return the sequence of a visit, whether it is in the plan or cancelled."""
        return self.sequences.get(job_id, {}).get(machine_key, 0)

    @cached_property
    def cancelled(self) -> list[Cancellation]:
        """Each visit that was ever issued and is not in the plan."""
        earlier = self._still_gone(self.issue.cancelled)
        return list((earlier | self._newly_cancelled).values())

    @cached_property
    def sequences(self) -> dict[str, dict[str, int]]:
        """The sequences that are not 0, by job id and machine key, as `Issue` keeps them."""
        number = self.issue.number
        if number == 0:
            return {}
        sequences = defaultdict(dict, {job: dict(own) for job, own in self.issue.sequences.items()})
        timetable = self._timetable
        # Once what was issued is forgotten, any visit may have moved.
        differs = timetable.placed[timetable.planned]
        if self._instance.issued is not None:
            differs &= News(timetable).visits
        for job, machine in np.column_stack([timetable.job, timetable.machine])[differs].tolist():
            sequences[self.job_ids[job]][self.machine_keys[machine]] = number
        for job_id, machine_key in self._newly_cancelled:
            sequences[job_id][machine_key] = number
        return dict(sequences)

    @cached_property
    def _newly_cancelled(self) -> dict[tuple[str, str], Cancellation]:
        instance = self._instance
        if instance.issued is None:
            return {}
        issued = instance.issued.arranged(instance.jobs.names, instance.issued.machines)
        planned = self._timetable.schedule
        placed = Schedule(planned.jobs, planned.machines, placed_slots(instance, planned))
        is_gone = placed.arranged(issued.jobs, issued.machines).slots == UNPLANNED
        places = np.argwhere(is_gone & (issued.slots != UNPLANNED))
        dropped = [
            Cancellation(job=self.job_ids[job], group=instance.jobs.value(GROUP, job), visit=visit)
            for job, visit in _issued_visits(instance, issued, places)
        ]
        of_removed_jobs = [
            Cancellation(job=job.id, group=job.group, visit=visit)
            for job in self.issue.removed
            for visit in job.visits
        ]
        return self._still_gone([*of_removed_jobs, *dropped])

    def _still_gone(self, cancellations: Iterable[Cancellation]) -> dict[tuple[str, str], Cancellation]:
        """Return the cancellations by job id and machine key, but for visits that have come back."""
        rows = {job_id: row for row, job_id in enumerate(self.job_ids)}
        columns = {key: column for column, key in enumerate(self.machine_keys)}
        placed = self._timetable.placed
        gone = {}
        for each in cancellations:
            key = self.issue.machine_key(each.visit.machine)
            if not (each.job in rows and key in columns and placed[rows[each.job], columns[key]]):
                gone[each.job, key] = each
        return gone


def newly_issued(instance: Instance) -> Instance:
    """Return the instance with its schedule as the issued one. Issuing the same plan twice counts once."""
    assert instance.schedule is not None
    issued = as_issued(instance, instance.schedule)
    revisions = Revisions(Timetable(instance, instance.schedule))
    issue = revisions.issue
    if issued != instance.issued or issue.removed or new_locations(instance):
        issue = replace(
            issue,
            number=min(issue.number + 1, MOST_ISSUES),
            removed=(),
            cancelled=tuple(revisions.cancelled),
            sequences=revisions.sequences,
        )
    jobs = instance.jobs
    if jobs.ids != revisions.job_ids:
        jobs = replace(jobs, ids=revisions.job_ids)
    return replace(instance, jobs=jobs, issued=issued, issue=with_slip_details(issue, instance))


def without_issue(instance: Instance) -> Instance:
    """Return the instance with nothing issued.

    The id goes, so that a file which is used again for another date makes new events. On the same date the
    same id is worked out again, and the number stays so that those events' sequences go on rising.
    """
    issue = instance.issue and Issue(number=instance.issue.number, machine_keys=instance.issue.machine_keys)
    return replace(instance, issued=None, issue=issue)


def issue_with_rows(instance: Instance, rows: Ints) -> Issue | None:
    """Return the `Issue` for when only these rows stay. It remembers others that were issued times."""
    leaving = np.setdiff1d(np.arange(len(instance.jobs)), rows)
    if instance.issued is None or not len(leaving):
        return instance.issue
    jobs = instance.jobs
    issued = instance.issued.arranged(jobs.names, instance.issued.machines)
    places = np.argwhere(issued.slots != UNPLANNED)
    visits = defaultdict(list)
    for job, visit in _issued_visits(instance, issued, places[np.isin(places[:, 0], leaving)]):
        visits[job].append(visit)
    if not visits:
        return instance.issue
    ids = job_ids(instance)
    newly_removed = [
        RemovedJob(
            id=ids[job],
            name=jobs.names[job],
            group=jobs.value(GROUP, job),
            email=jobs.emails[job],
            visits=tuple(sorted(own, key=lambda visit: visit.slot)),
        )
        for job, own in visits.items()
    ]
    issue = issue_of(instance)
    return replace(issue, removed=(*issue.removed, *newly_removed))


def issue_with_machines(instance: Instance, new_names: Mapping[str, str]) -> Issue | None:
    """Return the `Issue` for when the machines that stay have these names."""
    if instance.issue is None or all(old == new for old, new in new_names.items()):
        return instance.issue
    return instance.issue.with_machines_renamed(new_names)


def _issued_visits(instance: Instance, issued: Schedule, places: Ints) -> Iterator[tuple[int, IssuedVisit]]:
    """Yield the row and the visit for each of these rows and columns of the issued schedule."""
    rooms = Rooms(instance)
    positions = {name: position for position, name in enumerate(instance.machine_names)}
    for row, column in places.tolist():
        machine = issued.machines[column]
        copy = 1 if issued.copies is None else max(1, int(issued.copies[row, column]))
        own_rooms = rooms.of_machine(positions[machine]) if machine in positions else range(0)
        visit = IssuedVisit(
            machine=machine,
            room=rooms.names[own_rooms[copy - 1]] if copy <= len(own_rooms) else machine,
            slot=int(issued.slots[row, column]),
            time=stored_time(issued.times, row, column),
            end=stored_time(issued.ends, row, column),
        )
        yield row, visit
