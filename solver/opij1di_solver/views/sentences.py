"""Phrases and sentences about an instance and its plan, which the window and the commands share."""

from collections.abc import Sequence

from opij1di_solver.model.instance import Instance, due_as_given
from opij1di_solver.model.values import Ints
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.views.result import Status
from opij1di_solver.views.timetable import Timetable

Rows = Ints | Sequence[int]


def verdict(status: Status) -> str:
    sentences = {
        "feasible": tr("Every deadline can be met."),
        "infeasible": tr("Not every deadline can be met."),
        "unknown": tr("The time ran out before it was settled whether every deadline can be met."),
    }
    return sentences[status]


def size(instance: Instance) -> str:
    """A phrase: "7 jobs on 4 machines"."""
    return tr(
        "{jobs} on {machines}",
        jobs=phrases.jobs(len(instance.jobs)),
        machines=phrases.machines(len(instance.machines)),
    )


def names(instance: Instance, rows: Rows, most: int = 6) -> str:
    """A phrase: "A, B and 7 more"."""
    return phrases.listed([phrases.short(instance.jobs.names[row]) for row in rows[:most]], len(rows), most)


def moment(instance: Instance, slot: int) -> str:
    """A phrase for the beginning of a slot: "09:20", or "slot 3"."""
    return instance.scale.shown(slot) if instance.scale.has_times else instance.scale.named(slot)


def end(instance: Instance, slot: int) -> str:
    """A phrase for the end of a slot: "09:30", or "slot 3"."""
    return instance.scale.shown_end(slot) if instance.scale.has_times else instance.scale.named(slot)


def due(instance: Instance, row: int) -> str:
    """A phrase for a job that has a deadline: "by 09:40", or "by the end of slot 3"."""
    return instance.scale.by(due_as_given(instance, row))


def worst_delay(timetable: Timetable, rows: Rows) -> str:
    """A phrase for how late the latest of these late jobs is: "3 slots", or "25 min"."""
    return timetable.instance.scale.amount(max(_delays(timetable, rows), default=0))


def total_delay(timetable: Timetable, rows: Rows) -> str:
    """A phrase for how late these late jobs are in all."""
    return timetable.instance.scale.amount(sum(_delays(timetable, rows)))


def _delays(timetable: Timetable, rows: Rows) -> list[int]:
    instance = timetable.instance
    if not instance.scale.has_times:  # The same numbers, but quick for a million jobs.
        return list(timetable.tardiness[rows].tolist())
    return [instance.scale.overrun(int(timetable.finishes[row]), due_as_given(instance, row)) for row in rows]
