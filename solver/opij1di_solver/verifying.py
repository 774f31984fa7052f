"""Check a schedule against the rules alone, one function for each. Shares no code with the engines."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from opij1di_solver.model.features import Feature
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.obstacles import Obstacle
from opij1di_solver.model.schedule import ANY_COPY, UNPLANNED, Schedule
from opij1di_solver.model.values import Flags, Ints
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed

_KINDS = {
    Obstacle.ARRIVAL: "arrival",
    Obstacle.AWAY: "away",
    Obstacle.CLOSED: "closed",
    Obstacle.PAST: "now",
    Obstacle.HAPPENED: "now",
    Obstacle.PINNED: "pins",
}


@dataclass(frozen=True)
class Violation:
    """One rule that a schedule breaks. docs/commands.md lists the kinds."""

    kind: str
    jobs: tuple[str, ...]
    message: str

    def __str__(self) -> str:
        return self.message

    def to_dict(self) -> dict[str, Any]:
        return {"kind": self.kind, "jobs": list(self.jobs), "message": self.message}


def verify(instance: Instance, schedule: Schedule | None = None) -> list[Violation]:
    """The rules of `instance` that `schedule` breaks: none, if it is valid and on time.

    Jobs and machines are matched by name. Without `schedule`, the instance's saved one is checked.
    """
    given = schedule or instance.schedule or Schedule.from_dict({})
    own = given.arranged(instance.jobs.names, instance.machine_names)
    return [*_strangers(given, own), *_broken_rules(instance, own), *_late_jobs(instance, own)]


def is_valid(instance: Instance, schedule: Schedule) -> bool:
    """Does a schedule with the instance's rows and columns keep every rule but the deadlines?"""
    return next(_broken_rules(instance, schedule), None) is None


def _broken_rules(instance: Instance, schedule: Schedule) -> Iterator[Violation]:
    for rule in _RULES:
        yield from rule(instance, schedule)


def _strangers(given: Schedule, own: Schedule) -> Iterator[Violation]:
    if given is own:
        return
    planned = given.slots != UNPLANNED
    known_jobs = set(own.jobs)
    for row in np.flatnonzero(planned.any(axis=1)).tolist():
        if (job := given.jobs[row]) not in known_jobs:
            message = tr("{job} is in the schedule, but is not one of the jobs.", job=job)
            yield Violation("unknown-job", (job,), message)
    for column, machine in enumerate(given.machines):
        if machine not in own.machines and planned[:, column].any():
            users = tuple(given.jobs[row] for row in np.flatnonzero(planned[:, column]).tolist())
            text = tr("{machine} is in the schedule of {jobs}, but is not one of the machines.")
            yield Violation("unknown-machine", users, text.format(machine=machine, jobs=listed(users)))


def _missing_visits(instance: Instance, schedule: Schedule) -> Iterator[Violation]:
    for job, machines in _named(schedule, instance.day.visits & (schedule.slots == UNPLANNED)):
        yield Violation("missing", (job,), tr("{job} has no slot on {machines}.", job=job, machines=machines))


def _extra_visits(instance: Instance, schedule: Schedule) -> Iterator[Violation]:
    for job, machines in _named(schedule, ~instance.day.visits & (schedule.slots != UNPLANNED)):
        message = tr("{job} is on {machines}, which it does not visit.", job=job, machines=machines)
        yield Violation("extra", (job,), message)


def _jobs_in_two_places(instance: Instance, schedule: Schedule) -> Iterator[Violation]:
    for row, slot, columns in _repeats(schedule.slots):
        job = schedule.jobs[row]
        message = tr(
            "{job} is on {machines} at once {when}.",
            job=job,
            machines=listed([schedule.machines[column] for column in columns]),
            when=instance.scale.at(slot),
        )
        yield Violation("job-clash", (job,), message)


def _crowded_machines(instance: Instance, schedule: Schedule) -> Iterator[Violation]:
    for column, slot, rows in _repeats(schedule.slots.T):
        copies = [] if schedule.copies is None else schedule.copies[rows, column].tolist()
        said = [copy for copy in copies if copy != ANY_COPY]
        if len(rows) > instance.day.copies[column] or len(set(said)) < len(said):
            jobs = tuple(schedule.jobs[row] for row in rows)
            message = tr(
                "{machine} has {jobs} at once {when}.",
                machine=schedule.machines[column],
                jobs=listed(jobs),
                when=instance.scale.at(slot),
            )
            yield Violation("machine-clash", jobs, message)


def _unknown_copies(instance: Instance, schedule: Schedule) -> Iterator[Violation]:
    if schedule.copies is None:
        return
    for row, column in np.argwhere(schedule.copies > instance.day.copies).tolist():
        message = tr(
            "{job} is on copy {copy} of {machine}, which has {count}.",
            job=schedule.jobs[row],
            copy=schedule.copies[row, column],
            machine=schedule.machines[column],
            count=instance.day.copies[column],
        )
        yield Violation("copies", (schedule.jobs[row],), message)


def _obstacles(instance: Instance, schedule: Schedule) -> Iterator[Violation]:
    """Arrivals, times away, closures, pins and the past."""
    if not instance.features:
        return
    for row, column in np.argwhere(schedule.slots).tolist():
        slot = int(schedule.slots[row, column])
        if obstacle := instance.day.obstacle(row, column, slot):
            job = schedule.jobs[row]
            message = obstacle.sentence(job, schedule.machines[column], instance.scale.at(slot))
            yield Violation(_KINDS[obstacle], (job,), message)


def _groups_in_two_places(instance: Instance, schedule: Schedule) -> Iterator[Violation]:
    if Feature.GROUP not in instance.features:
        return
    for members in instance.day.groups.values():
        busy: dict[int, int] = {}
        for row in members:
            for slot in filter(None, schedule.slots[row].tolist()):
                if (other := busy.setdefault(slot, row)) != row:
                    first, second = schedule.jobs[other], schedule.jobs[row]
                    text = tr("{first} and {second} are of one group, and are both busy {when}.")
                    message = text.format(first=first, second=second, when=instance.scale.at(slot))
                    yield Violation("group", (first, second), message)


_RULES: tuple[Callable[[Instance, Schedule], Iterator[Violation]], ...] = (
    _missing_visits,
    _extra_visits,
    _jobs_in_two_places,
    _crowded_machines,
    _unknown_copies,
    _obstacles,
    _groups_in_two_places,
)


def _late_jobs(instance: Instance, schedule: Schedule) -> Iterator[Violation]:
    finishes = schedule.slots.max(axis=1)
    for row in np.flatnonzero(finishes > instance.deadlines).tolist():
        finish = int(finishes[row])
        deadline = int(instance.deadlines[row])
        message = tr(
            "{job} is {slots} late: it is due {by}, and is only done {done_by}.",
            job=schedule.jobs[row],
            slots=phrases.slots(finish - deadline),
            by=instance.scale.by(deadline),
            done_by=instance.scale.by(finish),
        )
        yield Violation("late", (schedule.jobs[row],), message)


def _named(schedule: Schedule, marked: Flags) -> Iterator[tuple[str, str]]:
    """Each job that has a mark, with its marked machines as a phrase."""
    for row in np.flatnonzero(marked.any(axis=1)).tolist():
        machines = [schedule.machines[column] for column in np.flatnonzero(marked[row]).tolist()]
        yield schedule.jobs[row], listed(machines)


def _repeats(table: Ints) -> Iterator[tuple[int, int, list[int]]]:
    """Each line of the table that holds a slot more than once, with that slot and its positions."""
    rising = np.sort(table, axis=1)
    repeated = (rising[:, 1:] == rising[:, :-1]) & (rising[:, 1:] != UNPLANNED)
    for line in np.flatnonzero(repeated.any(axis=1)).tolist():
        order = np.argsort(table[line], kind="stable")
        for slot in np.unique(rising[line, 1:][repeated[line]]).tolist():
            start, stop = np.searchsorted(rising[line], [slot, slot + 1])
            yield line, slot, order[start:stop].tolist()
