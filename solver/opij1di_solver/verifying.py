"""Check a schedule against the rules alone. Shares no code with the algorithms that make schedules."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from opij1di_solver.model.day import OBSTACLES
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.schedule import UNPLANNED, Schedule
from opij1di_solver.model.time.clock import at_slot, slot_end
from opij1di_solver.model.values import Ints
from opij1di_solver.text.phrases import counted, listed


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
    return [*_strangers(given, own), *_invalid(own, instance), *_late(own, instance)]


def is_valid(instance: Instance, schedule: Schedule) -> bool:
    """Does a schedule with the instance's rows and columns keep every rule but the deadlines?"""
    return next(_invalid(schedule, instance), None) is None


def _strangers(given: Schedule, own: Schedule) -> Iterator[Violation]:
    if given is own:
        return
    jobs, machines, planned = set(own.jobs), set(own.machines), given.slots != UNPLANNED
    for row in np.flatnonzero(planned.any(axis=1)).tolist():
        if (job := given.jobs[row]) not in jobs:
            yield Violation("unknown-job", (job,), f"{job} is in the schedule, but is not one of the jobs.")
    for column, machine in enumerate(given.machines):
        if machine not in machines and planned[:, column].any():
            users = tuple(given.jobs[row] for row in np.flatnonzero(planned[:, column]).tolist())
            message = f"{machine} is in the schedule of {listed(users)}, but is not one of the machines."
            yield Violation("unknown-machine", users, message)


def _invalid(schedule: Schedule, instance: Instance) -> Iterator[Violation]:
    jobs, machines, slots, day = schedule.jobs, schedule.machines, schedule.slots, instance.day
    for kind, wrong, text in (
        ("missing", day.visits & (slots == UNPLANNED), "{} has no slot on {}."),
        ("extra", ~day.visits & (slots != UNPLANNED), "{} is on {}, which it does not visit."),
    ):
        for row in np.flatnonzero(wrong.any(axis=1)).tolist():
            where = listed([machines[column] for column in np.flatnonzero(wrong[row]).tolist()])
            yield Violation(kind, (jobs[row],), text.format(jobs[row], where))
    for row, slot, columns in _repeats(slots):
        where, when = listed([machines[column] for column in columns]), at_slot(instance.clock, slot)
        yield Violation("job-clash", (jobs[row],), f"{jobs[row]} is on {where} at once {when}.")
    for column, slot, rows in _repeats(slots.T):
        said = (
            []
            if schedule.copies is None
            else [copy for copy in schedule.copies[rows, column].tolist() if copy]
        )
        if len(rows) > day.copies[column] or len(set(said)) < len(said):
            who, when = tuple(jobs[row] for row in rows), at_slot(instance.clock, slot)
            yield Violation("machine-clash", who, f"{machines[column]} has {listed(who)} at once {when}.")
    if schedule.copies is not None:
        for row, column in np.argwhere(schedule.copies > day.copies).tolist():
            message = (
                f"{jobs[row]} is on copy {schedule.copies[row, column]} of "
                f"{machines[column]}, which has {day.copies[column]}."
            )
            yield Violation("copies", (jobs[row],), message)
    if day.rules:
        yield from _against_the_day(schedule, instance)


def _against_the_day(schedule: Schedule, instance: Instance) -> Iterator[Violation]:
    day, jobs, busy = instance.day, schedule.jobs, dict[tuple[int, int], int]()
    for row, column in np.argwhere(schedule.slots).tolist():
        slot = int(schedule.slots[row, column])
        if obstacle := day.obstacle(row, column, slot):
            message = (
                f"{jobs[row]} is on {schedule.machines[column]} "
                f"{at_slot(instance.clock, slot)}, {OBSTACLES[obstacle]}."
            )
            yield Violation("now" if obstacle == "happened" else obstacle, (jobs[row],), message)
        if (other := busy.setdefault((int(day.party[row]), slot), row)) != row:
            message = (
                f"{jobs[other]} and {jobs[row]} are of one group, and are both "
                f"busy {at_slot(instance.clock, slot)}."
            )
            yield Violation("group", (jobs[other], jobs[row]), message)


def _repeats(table: Ints) -> Iterator[tuple[int, int, list[int]]]:
    """Each line of the table that holds a slot more than once, with that slot and its positions."""
    rising = np.sort(table, axis=1)
    repeated = (rising[:, 1:] == rising[:, :-1]) & (rising[:, 1:] != UNPLANNED)
    for line in np.flatnonzero(repeated.any(axis=1)).tolist():
        order = np.argsort(table[line], kind="stable")
        for slot in np.unique(rising[line, 1:][repeated[line]]).tolist():
            start, stop = np.searchsorted(rising[line], [slot, slot + 1])
            yield line, slot, order[start:stop].tolist()


def _late(schedule: Schedule, instance: Instance) -> Iterator[Violation]:
    finishes, deadlines, clock = schedule.slots.max(axis=1), instance.deadlines, instance.clock
    for row in np.flatnonzero(finishes > deadlines).tolist():
        job, finish, deadline = schedule.jobs[row], int(finishes[row]), int(deadlines[row])
        message = (
            f"{job} is {counted(finish - deadline, 'slot')} late: it is due by {slot_end(clock, deadline)}, "
            f"and done at {slot_end(clock, finish)}."
        )
        yield Violation("late", (job,), message)
