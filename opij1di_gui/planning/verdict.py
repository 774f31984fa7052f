"""An outcome in words."""

import numpy as np

from opij1di_gui import words
from opij1di_gui.planning.trouble import Trouble
from opij1di_solver import Conflict, Instance, Result
from opij1di_solver.text.language import tr


def headline(result: Result) -> str:
    total, late = len(result.instance.jobs), np.flatnonzero(result.tardiness)
    if not total:
        return tr("There are no jobs yet.")
    if not len(late):
        return tr("Every deadline can be met.")
    if result.status == "unknown":
        return tr("No plan has been found in which all are on time.")
    if len(late) == 1:
        text = tr("1 of {jobs} will be late: {names}, by {slots}.")
    else:
        text = tr("{n} of {jobs} will be late: {names}, by up to {slots}.")
    return text.format(
        n=f"{len(late):,}",
        jobs=words.jobs(total),
        names=words.names(result.instance, late, most=3),
        slots=words.delay(result, late),
    )


def reason(result: Result) -> str:
    instance = result.instance
    if not instance.jobs:
        return tr("Type a name in the table, or paste rows from a spreadsheet.")
    if result.conflicts:
        return conflicts(instance, result.conflicts)
    if result.status == "unknown":
        return tr(
            "Nor is it proven that there is none. In this one, {jobs} will be late.",
            jobs=words.jobs(result.measures.late_jobs),
        )
    if result.measures.late_jobs:
        return tr("That is how the plan was saved. Every deadline could be met.")
    return tr(
        "{jobs} on {machines}, done by {end}.",
        jobs=words.jobs(len(instance.jobs)),
        machines=words.machines(len(instance.machines)),
        end=words.slot_end(instance.clock, result.measures.makespan),
    )


def conflicts(instance: Instance, found: tuple[Conflict, ...]) -> str:
    """The first of each sort in full, and the others by name."""
    alone, together = (
        [each for each in found if (each.kind == "too-short") == short] for short in (True, False)
    )
    sentences = [conflict(instance, each) for each in (*alone[:1], *together[:1])]
    if len(alone) > 1:
        sentences.insert(
            1,
            tr(
                "Also impossible alone: {names}.",
                names=words.names(instance, [int(each.rows[0]) for each in alone[1:]], most=4),
            ),
        )
    if len(together) > 1:
        sentences.append(
            tr(
                "Also overbooked: {machines}.",
                machines=words.listed([words.short(each.machine or "") for each in together[1:]], most=4),
            )
        )
    return " ".join(sentences)


def conflict(instance: Instance, found: Conflict) -> str:
    plain = not instance.day.binding_rules
    if found.kind == "rules":
        text = tr("The rules of {names} clash: they cannot all be on time.")
    elif found.kind == "too-short" and plain:
        text = tr(
            "{names} is impossible alone: it needs {slots}, one on each "
            "machine, and has {available} by {due}."
        )
    elif found.kind == "too-short":
        text = tr(
            "{names} is impossible alone: it needs {slots}, and its rules leave it {available} by {due}."
        )
    elif found.machine:
        text = tr("{machine} can take {jobs} {span}, and {needed} need it then.")
    elif plain:
        text = tr(
            "By {end}, {names} need {needed} machine slots to be on time, and there are only {available}."
        )
    else:
        text = tr("{names} need {needed} slots {span}, and there are only {available} that they can use.")
    return text.format(
        names=words.names(instance, found.rows),
        slots=words.slots(found.needed),
        jobs=words.jobs(found.available),
        needed=f"{found.needed:,}",
        available=f"{found.available:,}",
        due=words.due(instance, int(found.rows[0])),
        end=words.slot_end(instance.clock, found.last_slot),
        span=words.span(instance.clock, found.first_slot, found.last_slot),
        machine=words.short(found.machine or ""),
    )


def status(result: Result, row: int, trouble: int, changed: bool) -> str:
    """A job's worst trouble, in a word or two."""
    if trouble & Trouble.IMPOSSIBLE:
        text = tr("impossible")
    elif trouble & Trouble.LATE:
        text = tr("{slots} late", slots=words.delay(result, [row]))
    else:
        return tr("changed") if changed else tr("in overload") if trouble else tr("on time")
    return tr("{trouble}, changed", trouble=text) if changed else text


def explain(result: Result, row: int, trouble: int) -> list[str]:
    """All there is to say about one job."""
    instance, lines = result.instance, []
    done = words.slot_end(instance.clock, int(result.finishes[row]))
    if trouble & Trouble.LATE:
        lines.append(
            tr(
                "Done by {end}, which is {slots} late.",
                end=done,
                slots=words.delay(result, [row]),
            )
        )
    else:
        lines.append(tr("Done by {end}.", end=done))
    return lines + [
        conflict(instance, each) for each in (result.conflicts if trouble else ()) if row in each.rows
    ]
