"""Keeping the record of a plan's issues: when it is issued, when jobs leave, and when it is forgotten."""

import time
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import UTC, datetime
from functools import cached_property

import numpy as np

from opij1di_solver.analysis.changes import News, as_issued, stored_time
from opij1di_solver.analysis.ids import issue_of, job_ids
from opij1di_solver.analysis.older_issues import whole_issue
from opij1di_solver.analysis.postings import Posting, Reader, postings
from opij1di_solver.analysis.rooms import Rooms
from opij1di_solver.analysis.timetable import Timetable, placed_slots
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.records.issue import MOST_ISSUES, Cancellation, Issue, IssuedVisit, RemovedJob
from opij1di_solver.model.records.told import HIGHEST_SEQUENCE, SentEvent
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.rules.group import GROUP
from opij1di_solver.values import UNPLANNED, Ints

_EPOCH = datetime(2026, 1, 1, tzinfo=UTC)


def seconds_now() -> int:
    """Return the time as a number that a SEQUENCE can hold until 2094."""
    return int((datetime.now(UTC) - _EPOCH).total_seconds())


def use_up(sequence: int) -> None:
    """Wait out the second that a sequence stands for, so that not even a script's next export shares it."""
    if sequence == seconds_now():
        time.sleep(1 - time.time() % 1)


class Revisions:
    """The ids, sequences and cancellations that calendars need.

    A visit is known by its job's id and its machine's key. An event that is as it was issued keeps its
    *sequence*. That of any other is the present time, so that it rises from one export to the next though
    nothing is saved between them.
    """

    def __init__(self, timetable: Timetable) -> None:
        instance = timetable.instance
        self._timetable = timetable
        self._instance = instance
        self.news = News(timetable)
        self.issue = self.news.issue
        self.job_ids = job_ids(instance)
        self.machine_keys = [self.issue.machine_key(name) for name in instance.machine_names]

    @cached_property
    def _next_sequence(self) -> int:
        """The sequence of what has changed. It passes all on record, even if the clock is behind."""
        issue = self.issue
        if issue.number == 0:
            return 0
        recorded = [sequence for own in issue.sequences.values() for sequence in own.values()]
        recorded += [event.sequence for own in issue.events.values() for event in own.values()]
        return min(max(seconds_now(), issue.number, max(recorded, default=0) + 1), HIGHEST_SEQUENCE)

    @cached_property
    def postings(self) -> dict[str, dict[str, Posting]]:
        """The present events that are more than a visit's own, by calendar and id."""
        return postings(self._timetable, self.issue, self.news.told)

    def events(self, calendar: str) -> dict[str, SentEvent]:
        """Return a calendar's `postings` with their sequences, and then the events that have left it."""
        before = self.issue.events.get(calendar, {})
        events = {key: each.event for key, each in self.postings.get(calendar, {}).items()}
        events |= {key: replace(event, digest="") for key, event in before.items() if key not in events}
        for key, event in events.items():
            is_as_issued = key in before and before[key].digest == event.digest
            events[key] = replace(
                event, sequence=before[key].sequence if is_as_issued else self._next_sequence
            )
        return events

    def all_events(self) -> dict[str, dict[str, SentEvent]]:
        """Return the events of each calendar whose reader is still in the plan, as `Issue` keeps them."""
        parties = {own.party for own in self.news.told.values()}
        hosts = map(self.issue.machine_key, self._instance.need_names)
        present = {*map(Reader.LETTER.calendar, parties), *map(Reader.GROUP.calendar, parties)}
        present.update(map(Reader.HOST.calendar, hosts))
        calendars = dict.fromkeys([*self.postings, *self.issue.events])
        return {calendar: self.events(calendar) for calendar in calendars if calendar in present}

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
        number = self._next_sequence
        if number == 0:
            return {}
        sequences = defaultdict(dict, {job: dict(own) for job, own in self.issue.sequences.items()})
        timetable = self._timetable
        # Once what was issued is forgotten, any visit may have moved.
        differs = timetable.placed[timetable.planned]
        if self._instance.issued is not None:
            differs &= self.news.visits | np.isin(timetable.job, list(self.news.topics))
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
    told = revisions.news.told
    if issued != instance.issued or issue.removed or told != issue.told:
        issue = replace(
            issue,
            number=min(issue.number + 1, MOST_ISSUES),
            removed=(),
            cancelled=tuple(revisions.cancelled),
            sequences=revisions.sequences,
            told=told,
            events=revisions.all_events(),
        )
    jobs = instance.jobs
    if jobs.ids != revisions.job_ids:
        jobs = replace(jobs, ids=revisions.job_ids)
    return replace(instance, jobs=jobs, issued=issued, issue=issue)


def without_issue(instance: Instance) -> Instance:
    """Return the instance with nothing issued.

    The id goes, so that a file which is used again for another date makes new events. On the same date the
    same id is worked out again, and the number stays so that those events' sequences go on rising.
    """
    if instance.issue is None:
        return replace(instance, issued=None)
    old = whole_issue(instance)
    issue = Issue(number=old.number, machine_keys=old.machine_keys, told={}, visit_events=old.visit_events)
    return replace(instance, issued=None, issue=issue)


def with_whole_issue(edited: Instance, before: Instance) -> Instance:
    """Return an edited plan with a record of what was handed out. If its file had none, `before` tells."""
    if edited.issued is None or before.issued is None or (edited.issue and edited.issue.told is not None):
        return edited
    whole = whole_issue(before)
    own = edited.issue or whole
    return replace(
        edited,
        issue=replace(whole, removed=own.removed, cancelled=own.cancelled, machine_keys=own.machine_keys),
    )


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
    was_never_issued = instance.issue is None and instance.issued is None
    if was_never_issued or all(old == new for old, new in new_names.items()):
        return instance.issue
    return (instance.issue or issue_of(instance)).with_machines_renamed(new_names)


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
