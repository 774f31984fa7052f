"""The record of an issue, made whole for a plan whose file has only the times, or that of version 2."""

from dataclasses import replace

import numpy as np

from opij1di_solver.analysis.ids import issue_of, job_ids
from opij1di_solver.analysis.postings import postings
from opij1di_solver.analysis.telling import Topic, short_digest, told_by
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.records.handouts import SLIPS, Handouts
from opij1di_solver.model.records.issue import Issue
from opij1di_solver.model.records.told import Told
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.model.schedule_times import LOST, slots_of_times
from opij1di_solver.values import UNPLANNED, Flags


def whole_issue(instance: Instance, schedule: Schedule | None = None) -> Issue:
    """Return the plan's `Issue` with `told`. What was not recorded is taken to have been as it is now.

    `schedule` is the present one, if that is not the instance's own.
    """
    issue = issue_of(instance)
    if issue.told is not None:
        return issue
    issue = replace(issue, visit_events=issue.id if issue.number else "")
    if instance.issued is None:
        return replace(issue, told={})
    timetable = _as_it_was(instance, instance.issued, schedule or instance.schedule)
    ids = job_ids(instance)
    then = issue.groups
    groups = None if then is None else {row: then[own] for row, own in enumerate(ids) if own in then}
    told = told_by(timetable, issue, groups)
    events = {
        calendar: {key: each.event for key, each in own.items()}
        for calendar, own in postings(timetable, issue, told).items()
    }
    _mark_new_locations(timetable, issue, told)
    were_there = np.flatnonzero(~_newcomers(instance, timetable)).tolist()
    told = {ids[row]: _with_its_address(told[ids[row]], issue.addresses.get(ids[row])) for row in were_there}
    return replace(issue, told=told, events=events, groups=None, addresses={}, locations={})


def _as_it_was(instance: Instance, issued: Schedule, present: Schedule | None) -> Timetable:
    """Return the issued plan. Whoever has no place now, and was issued none, has heard of that already."""
    issued = issued.arranged(instance.jobs.names, instance.machine_names)
    slots = slots_of_times(issued, instance.scale) if instance.scale.has_times else issued.slots
    slots = np.where(slots == LOST, issued.slots, slots)
    if present is not None:
        now = Timetable(instance, present)
        slots = np.where((slots == UNPLANNED) & ~now.placed, now.schedule.slots, slots)
    return Timetable(instance, Schedule(issued.jobs, issued.machines, slots, copies=issued.copies))


def _newcomers(instance: Instance, as_it_was: Timetable) -> Flags:
    """Flag the jobs that came after the last issue, at which all the others got their ids."""
    assert instance.issued is not None
    if instance.issue is None or instance.issue.groups is None:  # With no record of ids, the names must do.
        return ~np.isin(instance.jobs.names, instance.issued.jobs)
    is_new: Flags = np.array([own is None for own in instance.jobs.ids], bool) & ~as_it_was.placed.any(axis=1)
    return is_new


def _with_its_address(told: Told, address: str | None) -> Told:
    return told if address is None else replace(told, topics={**told.topics, Topic.ADDRESS.value: address})


def _mark_new_locations(timetable: Timetable, issue: Issue, told: dict[str, Told]) -> None:
    """Blank the digest of each visit to a room with a note that it did not have."""
    instance = timetable.instance
    handouts = instance.handouts or Handouts()
    rooms = timetable.rooms
    ids = list(told)
    for room, visits in enumerate(timetable.by_room() if issue.locations else ()):
        machine = issue.machine_key(instance.machines[rooms.machines[room]].name)
        recorded = issue.locations.get(f"{machine} {rooms.copy_of(room)}")
        shown = handouts.shown_notes(rooms.location(room), SLIPS).values()
        if recorded is not None and any(short_digest(text) not in recorded for text in shown):
            for job_id in (ids[visit.job] for visit in visits if timetable.has_place(visit)):
                told[job_id] = replace(told[job_id], visits={**told[job_id].visits, machine: ""})
