"""The ids of a plan, its jobs, its parties and their events.

Until they are saved, at the first issue, they are worked out from names. So a calendar that was sent before
that has the same ids as those that follow.
"""

import hashlib
import json
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from opij1di_solver.model.instance import Instance
from opij1di_solver.model.records.issue import Issue, RemovedJob

_DIGITS_OF_A_JOB = 10
_DIGITS_OF_A_PLAN = 16
_DIGITS_OF_AN_EVENT = 32


def digest(*parts: str) -> str:
    """Return a hash of these texts, in hexadecimal digits."""
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def issue_of(instance: Instance) -> Issue:
    """Return the plan's `Issue` with an id and a number, even if its file has no record of an issue."""
    issue = instance.issue or Issue()
    number = issue.number if instance.issued is None else max(1, issue.number)
    return replace(issue, id=issue.id or _plan_id(instance), number=number)


def job_ids(instance: Instance) -> tuple[str, ...]:
    """Return each job's id. One that was removed, and typed in again before the next issue, keeps its id."""
    jobs = instance.jobs
    taken = set(jobs.ids)
    issue = instance.issue or Issue()
    left = [job for job in issue.removed if job.id not in taken]
    taken.update(job.id for job in left)
    # Of those who left before the last issue, only the ids are known. A namesake who took one of them
    # would be sent the other's cancelled visits.
    taken.update(each.job for each in issue.cancelled)
    left_by_name = {job.name: job for job in left}

    def new_id(name: str, email: tuple[str, ...]) -> str:
        namesake = left_by_name.get(name)
        if namesake and _may_be_the_same(namesake, email):
            return namesake.id
        found = digest(name)[:_DIGITS_OF_A_JOB]
        while found in taken:  # Another job had this name first.
            found = digest(found)[:_DIGITS_OF_A_JOB]
        taken.add(found)
        return found

    columns = zip(jobs.ids, jobs.names, jobs.emails, strict=True)
    return tuple(own or new_id(name, email) for own, name, email in columns)


def party_keys(ids: Sequence[str], groups: Mapping[int, str], issue: Issue) -> list[str]:
    """Return the key of each job's party. A party keeps its key through a new name, and new members."""
    before = issue.told or {}
    members: dict[str | int, list[int]] = defaultdict(list)
    for row in range(len(ids)):
        members[groups.get(row, row)].append(row)
    of_groups: dict[object, str] = {own.group: own.party for own in before.values() if own.group is not None}
    # A group that is still there, or is still to hear of its leavers, has the first claim to its key.
    taken = {
        of_groups[name]
        for name in (*groups.values(), *(job.group for job in issue.removed))
        if name in of_groups
    }
    used = {own.party for own in before.values()}

    def new_key(name: str | int, rows: list[int]) -> str:
        earlier = (before[ids[row]].party for row in rows if ids[row] in before)
        key = next((each for each in earlier if each not in taken), None)
        if key is None:
            key = ids[name] if isinstance(name, int) else digest("group", name)[:_DIGITS_OF_A_JOB]
            while key in taken or key in used:
                key = digest(key)[:_DIGITS_OF_A_JOB]
        taken.add(key)
        return key

    keys = {name: of_groups.get(name) or new_key(name, rows) for name, rows in members.items()}
    return [keys[groups.get(row, row)] for row in range(len(ids))]


def event_id(issue: Issue, *whose: str) -> str:
    """Return the id of an event. That of a visit's own is made of its job's id and its machine's key."""
    return digest(issue.id, *whose)[:_DIGITS_OF_AN_EVENT]


def _may_be_the_same(namesake: RemovedJob, email: tuple[str, ...]) -> bool:
    return not (namesake.email and email) or not set(email).isdisjoint(namesake.email)


def _plan_id(instance: Instance) -> str:
    """Return an id made of what tells one occasion from another and is seldom edited."""
    names = [instance.title] if instance.title else instance.machine_names
    return digest(str(instance.scale.date_of(1)), *names)[:_DIGITS_OF_A_PLAN]
