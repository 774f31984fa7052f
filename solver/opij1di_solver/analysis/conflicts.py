"""Each kind of conflict, with its one sentence. The engines supply only jobs and numbers."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.result import Conflict, ConflictKind
from opij1di_solver.model.instance import Instance
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr, trn
from opij1di_solver.values import Ints, frozen

_MOST_NAMES_AT_A_MACHINE = 4


class Shortage(NamedTuple):
    """From the first slot to the last, the jobs in these rows need more slots than there are."""

    rows: Ints
    first_slot: int
    last_slot: int
    needed: int
    available: int


def too_short(instance: Instance, row: int, needed: int, available: int) -> Conflict:
    """Return the conflict of a job whose own time cannot hold its visits."""
    if instance.scale.has_times:
        return too_long(instance, row, needed, available)
    if instance.features:
        text = tr("{name} is impossible alone: it needs {slots}, and its rules leave it {available} {by}.")
    else:
        text = tr(
            "{name} is impossible alone: it needs {slots}, one on each machine, and has {available} {by}."
        )
    message = text.format(
        name=sentences.names(instance, [row]),
        slots=phrases.slots(needed),
        available=number(available),
        by=sentences.due(instance, row),
    )
    return _too_short(instance, row, needed, available, message)


def too_long(
    instance: Instance,
    row: int,
    needed: int,
    available: int,
    gap_after: int | None = None,
    walks: bool = False,
) -> Conflict:
    """Return the conflict of a job whose visits outlast its time, with any gap after a machine, or walks."""
    if instance.compiled.now > max(1, instance.deadlines[row]):
        text = tr("{name} was due {by}, which has passed.")
    elif gap_after is not None:
        text = tr(
            "{name} is impossible alone: it needs {needed}, with the gap after {machine}, "
            "and has {available} {by}."
        )
    elif walks:
        text = tr("{name} is impossible alone: it needs {needed}, with its walks, and has {available} {by}.")
    else:
        text = tr("{name} is impossible alone: it needs {needed}, and has {available} {by}.")
    scale = instance.scale
    message = text.format(
        name=sentences.names(instance, [row]),
        needed=scale.amount(scale.length_amount(needed)),
        available=number(scale.length_amount(available)),
        machine="" if gap_after is None else phrases.named(instance.machine_names[gap_after]),
        by=sentences.due(instance, row),
    )
    return _too_short(instance, row, needed, available, message)


def ends_too_late(instance: Instance, row: int, first_slot: int, soonest_end: int) -> Conflict:
    """Return the conflict of a job with time enough, but that closures, breaks, absences or pins delay."""
    message = tr(
        "{name} is impossible alone: it is due {by}, and even with nobody else there, "
        "its rules only let it be done {done_by}.",
        name=sentences.names(instance, [row]),
        by=sentences.due(instance, row),
        done_by=instance.scale.by(soonest_end),
    )
    available = int(instance.deadlines[row]) - first_slot + 1
    return _too_short(instance, row, soonest_end - first_slot + 1, available, message)


def on_no_day(instance: Instance, row: int, needed: int) -> Conflict:
    """Return the conflict of a job that cannot be done within any one of its days."""
    message = tr(
        "{name} is impossible alone: it needs {needed} on one day, and none of its dates has room for that.",
        name=sentences.names(instance, [row]),
        needed=instance.scale.amount(instance.scale.length_amount(needed)),
    )
    return Conflict(kind="rules", rows=frozen(np.array([row])), message=message, _names=instance.jobs.names)


def with_the_break_blamed(conflict: Conflict) -> Conflict:
    """Return the conflict of a job that would fit if a break counted towards its gaps and walks."""
    remark = tr("It would fit if a break counted towards a gap or a walk, but only slots do.")
    return replace(conflict, message=f"{conflict.message} {remark}")


def with_the_visits_blamed(
    instance: Instance, conflict: Conflict, has_a_time: Mapping[int, bool]
) -> Conflict:
    """Return a job's conflict, naming the machines at which it has no time, if it has at some other."""
    names = [instance.machine_names[machine] for machine, has_one in has_a_time.items() if not has_one]
    if not 0 < len(names) < len(has_a_time):
        return conflict
    remark = tr("No time before then is possible at {machines}.", machines=phrases.all_named(names))
    return replace(conflict, message=f"{conflict.message} {remark}")


def with_binding_siblings(instance: Instance, conflict: Conflict) -> Conflict:
    """Return a conflict that holds for its jobs alone: with any siblings who keep them to some days."""
    dates = instance.compiled.dates
    rows = conflict.rows.tolist()
    siblings = {each for row in rows for each in dates.bound_by.get(row, ())} - set(rows) if dates else ()
    if not siblings:
        return conflict
    everybody = sorted([*rows, *siblings])
    if len(rows) > 1 and conflict.kind == "rules":
        return clash(instance, everybody)
    if conflict.kind == "overload":
        return replace(conflict, rows=frozen(np.array(everybody)))
    message = tr(
        "{name} comes on one day with {others}, of its group, and fits on no day that is left to them.",
        name=sentences.names(instance, rows),
        others=sentences.names(instance, sorted(siblings)),
    )
    return Conflict(
        kind="rules", rows=frozen(np.array(everybody)), message=message, _names=instance.jobs.names
    )


def overload(instance: Instance, shortage: Shortage) -> Conflict:
    """Return the conflict of jobs that need more than all the machines together can give."""
    scale = instance.scale
    if scale.has_minutes:
        text = tr("{names} need the machines for {needed} in all {during}, and can have only {available}.")
        return _conflict("overload", instance, shortage, text.format(**_durations(instance, shortage)))
    if scale.has_dates and instance.features:
        text = tr("{names} need {needed} machine-days {during}, and can use only {available}.")
    elif scale.has_dates:
        text = tr("{By}, {names} need {needed} machine-days, and there are only {available}.")
    elif instance.features:
        text = tr("{names} need {needed} machine slots {during}, and can use only {available}.")
    else:
        text = tr("{By}, {names} need {needed} machine slots, and there are only {available}.")
    message = text.format(By=phrases.sentence(scale.by(shortage.last_slot)), **_counts(instance, shortage))
    return _conflict("overload", instance, shortage, message)


def overloaded_machine(instance: Instance, shortage: Shortage, machine: int) -> Conflict:
    """Return the conflict of more jobs than one machine can take. The shortage counts jobs."""
    name = instance.machine_names[machine]
    message = trn(
        "{machine} can take {n} job {during}, and {needed} need it then: {names}.",
        "{machine} can take {n} jobs {during}, and {needed} need it then: {names}.",
        shortage.available,
        machine=phrases.named(name),
        **_counts(instance, shortage, _MOST_NAMES_AT_A_MACHINE),
    )
    return _conflict("overload", instance, shortage, message, name)


def overworked_machine(instance: Instance, shortage: Shortage, machine: int) -> Conflict:
    """Return the conflict of more work than one machine can take. The shortage counts slots."""
    name = instance.machine_names[machine]
    if machine in instance.compiled.pauses:
        text = tr("{machine} is needed for {needed} {during}, and has {available} besides its pauses.")
    elif instance.compiled.seats[machine] > 1:
        text = tr("{machine} is needed for {needed} {during}, and its seats together have {available}.")
    elif instance.compiled.copies[machine] > 1:
        text = tr(
            "{machine} is needed for {needed} {during}, and its rooms together are open for {available}."
        )
    else:
        text = tr("{machine} is needed for {needed} {during}, and is open for {available}.")
    message = text.format(machine=phrases.named(name), **_durations(instance, shortage))
    return _conflict("overload", instance, shortage, message, name)


def overworked_resource(instance: Instance, shortage: Shortage, need: int) -> Conflict:
    """Return the conflict of more work than a resource can take. The shortage counts slots."""
    name = instance.need_names[need]
    if instance.compiled.supply(need).places > 1:
        text = tr(
            "{name} is needed for {needed} {during}, and all {count} together are there for {available}."
        )
    else:
        text = tr("{name} is needed for {needed} {during}, and is there for {available}.")
    count = number(instance.compiled.supply(need).places)
    message = text.format(name=phrases.named(name), count=count, **_durations(instance, shortage))
    return replace(_conflict("overload", instance, shortage, message), resource=name)


def overloaded_group(instance: Instance, shortage: Shortage) -> Conflict:
    """Return the conflict of a group that has too little time, since it is in one place at a time."""
    text = tr("{names} are of one group, which needs {needed} {during} and has only {available}.")
    return _conflict("overload", instance, shortage, text.format(**_durations(instance, shortage)))


def too_few_seats(instance: Instance, shortage: Shortage) -> Conflict:
    """Return the conflict of a circuit with too few seats. The rows include jobs whose waves have begun."""
    scale = instance.scale
    if shortage.first_slot > 1:
        when = scale.during(shortage.first_slot, shortage.last_slot)
    else:
        when = scale.by(shortage.last_slot)
    message = trn(
        "{n} job needs a place in a wave {when}, and there is room for {available}.",
        "{n} jobs need a place in a wave {when}, and there is room for {available}.",
        shortage.needed,
        when=when,
        available=number(shortage.available),
    )
    return _conflict("overload", instance, shortage, message)


def clash(instance: Instance, jobs: Collection[int]) -> Conflict:
    """Return the conflict of jobs that cannot all be on time, though no counting argument was found."""
    rows = np.array(sorted(jobs))
    message = tr(
        "The rules of {names} clash: they cannot all be on time.", names=sentences.names(instance, rows)
    )
    return Conflict(kind="rules", rows=frozen(rows), message=message, _names=instance.jobs.names)


def _counts(instance: Instance, shortage: Shortage, most_names: int = 6) -> dict[str, str]:
    """Return the fields of a sentence about a shortage, with its numbers as they are."""
    return {
        "names": sentences.names(instance, shortage.rows, most_names),
        "during": instance.scale.during(shortage.first_slot, shortage.last_slot),
        "needed": number(shortage.needed),
        "available": number(shortage.available),
    }


def _durations(instance: Instance, shortage: Shortage) -> dict[str, str]:
    """Return the fields of `_counts`, with the slots of work given in the unit of the plan's time."""
    scale = instance.scale
    return _counts(instance, shortage) | {
        "needed": scale.amount(scale.total_amount(shortage.needed)),
        "available": number(scale.total_amount(shortage.available)),
    }


def _too_short(instance: Instance, row: int, needed: int, available: int, message: str) -> Conflict:
    shortage = Shortage(np.array([row]), 1, int(instance.deadlines[row]), needed, available)
    return _conflict("too-short", instance, shortage, message)


def _conflict(
    kind: ConflictKind, instance: Instance, shortage: Shortage, message: str, machine: str | None = None
) -> Conflict:
    fields = shortage._replace(rows=frozen(shortage.rows))._asdict()
    return Conflict(kind=kind, machine=machine, message=message, _names=instance.jobs.names, **fields)
