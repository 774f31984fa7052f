"""The ids of a plan and of its jobs.

Until they are saved, at the first issue, they are worked out from names. So a calendar that was sent before
that has the same ids as those that follow.
"""

import hashlib
import json
from dataclasses import replace

from opij1di_solver.model.instance import Instance
from opij1di_solver.model.records.issue import Issue, RemovedJob

_DIGITS_OF_A_JOB = 10
_DIGITS_OF_A_PLAN = 16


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


def _may_be_the_same(namesake: RemovedJob, email: tuple[str, ...]) -> bool:
    return not (namesake.email and email) or not set(email).isdisjoint(namesake.email)


def _plan_id(instance: Instance) -> str:
    """Return an id made of what tells one occasion from another and is seldom edited."""
    names = [instance.title] if instance.title else instance.machine_names
    return digest(str(instance.scale.date_of(1)), *names)[:_DIGITS_OF_A_PLAN]
