"""An outcome in words."""

import numpy as np

from opij1di_gui.i18n import tr
from opij1di_gui.state import words
from opij1di_gui.state.planning import Trouble, overload_of
from opij1di_solver import Conflict, Instance, Result


def headline(result: Result) -> str:
    total, late = len(result.instance.jobs), np.flatnonzero(result.tardiness)
    if not total:
        return tr("There are no jobs yet.")
    if not len(late):
        return tr("Every deadline can be met.")
    if len(late) == 1:
        text = tr("1 of {jobs} will be late: {names}, by {slots}.")
    else:
        text = tr("{n} of {jobs} will be late: {names}, by up to {slots}.")
    return text.format(
        n=f"{len(late):,}",
        jobs=words.jobs(total),
        names=words.names(result.instance, late, most=3),
        slots=words.slots(result.measures.max_tardiness),
    )


def reason(result: Result) -> str:
    instance = result.instance
    if not instance.jobs:
        return tr("Type a name in the table, or paste rows from a spreadsheet.")
    if result.conflicts:
        return conflicts(instance, result.conflicts)
    if result.measures.late_jobs:
        return tr("That is how the plan was saved. Every deadline could be met.")
    return tr(
        "{jobs} on {machines}, done by {end}.",
        jobs=words.jobs(len(instance.jobs)),
        machines=words.machines(len(instance.machines)),
        end=words.slot_end(instance.clock, result.measures.makespan),
    )


def conflicts(instance: Instance, found: tuple[Conflict, ...]) -> str:
    overload, sentences = overload_of(found), []
    alone = [int(each.rows[0]) for each in found if each is not overload]
    if len(alone) == 1:
        sentences.append(impossible(instance, alone[0]))
    elif alone:
        sentences.append(
            tr(
                "{names} are impossible alone: each needs {slots}, and is due before {end}.",
                names=words.names(instance, alone, most=4),
                slots=words.slots(len(instance.machines)),
                end=words.slot_end(instance.clock, len(instance.machines)),
            )
        )
    if overload:
        sentences.append(overloaded(instance, overload))
    return " ".join(sentences)


def impossible(instance: Instance, row: int) -> str:
    return tr(
        "{name} is impossible alone: it needs {needed}, one on each machine, and has {available} by {due}.",
        name=words.names(instance, [row]),
        needed=words.slots(len(instance.machines)),
        available=int(instance.deadlines[row]),
        due=words.due(instance, row),
    )


def overloaded(instance: Instance, overload: Conflict) -> str:
    return tr(
        "By {end}, {names} need {needed} machine slots, and the machines have only {available}.",
        end=words.slot_end(instance.clock, overload.last_slot),
        names=words.names(instance, overload.rows),
        needed=f"{overload.needed:,}",
        available=f"{overload.available:,}",
    )


def status(trouble: int, tardiness: int) -> str:
    """A job's worst trouble, in a word or two."""
    if trouble & Trouble.IMPOSSIBLE:
        return tr("impossible")
    if trouble & Trouble.LATE:
        return tr("{slots} late", slots=words.slots(tardiness))
    return tr("in overload") if trouble else tr("on time")


def explain(result: Result, row: int, trouble: int) -> list[str]:
    """All there is to say about one job."""
    instance, lines = result.instance, []
    done = words.slot_end(instance.clock, int(result.finishes[row]))
    if trouble & Trouble.LATE:
        lines.append(
            tr(
                "Done by {end}, which is {slots} late.",
                end=done,
                slots=words.slots(int(result.tardiness[row])),
            )
        )
    else:
        lines.append(tr("Done by {end}.", end=done))
    if trouble & Trouble.IMPOSSIBLE:
        lines.append(impossible(instance, row))
    if trouble & Trouble.OVERLOAD and (overload := overload_of(result.conflicts)):
        lines.append(overloaded(instance, overload))
    return lines
