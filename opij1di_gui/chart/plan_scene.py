"""The picture of a finished plan."""

from collections.abc import Iterable, Iterator

import numpy as np

from opij1di_gui.chart.scene import Gap, Mark, Scene, Shade, Stage
from opij1di_gui.planning.trouble import trouble_of
from opij1di_solver import Conflict, Result
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.values import Ints, consecutive_runs
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr
from opij1di_solver.views.axis import SlotAxis
from opij1di_solver.views.changes import News
from opij1di_solver.views.timetable import Timetable

_MOST_OVERLOADS_SHOWN = 30


def plan_scene(
    result: Result,
    colours: Ints | None = None,
    by_job: bool = False,
    margin: int = 0,
    covering: SlotAxis | None = None,
) -> Scene:
    """A row for each room, or `by_job` for each job.

    The axis leaves `margin` slots unfolded around those in use, or else all that `covering` does.
    """
    instance = result.instance
    timetable = result.timetable
    axis = _axis(timetable, margin, covering)
    if colours is None:
        colours = np.arange(len(instance.jobs))
    gaps = _absences(timetable, axis) if by_job else _closures(timetable, axis)
    overloads = [each for each in result.conflicts if each.kind == "overload"]
    columns = axis.columns(timetable.first)
    return Scene(
        Stage(instance, axis, colours, instance.deadlines, by_job, gaps=tuple(gaps)),
        jobs=timetable.job,
        labels=timetable.room if by_job else timetable.job,
        columns=columns.astype(float),
        rows=(timetable.job if by_job else timetable.room).astype(float),
        marks=_marks(timetable),
        trouble=trouble_of(result),
        loads=np.bincount(columns, minlength=len(axis)),
        shades=tuple(_shade(timetable, each, axis, by_job) for each in overloads[:_MOST_OVERLOADS_SHOWN]),
    )


def _axis(timetable: Timetable, margin: int, covering: SlotAxis | None) -> SlotAxis:
    instance = timetable.instance
    needed = [timetable.first, timetable.last, instance.deadlines[instance.deadlines != NO_DEADLINE]]
    # An empty plan shows as many slots as its first job will need.
    needed.append(np.array([1 if len(timetable.job) else len(instance.machines)]))
    if covering is not None:
        is_unfolded = np.diff(covering.starts) == 1
        needed.append(covering.starts[:-1][is_unfolded])
        margin = 0
    return SlotAxis.around(np.concatenate(needed), margin)


def _marks(timetable: Timetable) -> Ints:
    instance = timetable.instance
    marks = np.where(timetable.last > instance.deadlines[timetable.job], Mark.OVERDUE.value, 0)
    if instance.day.pins:
        pinned = np.zeros_like(timetable.planned)
        for job, machine in instance.day.pins:
            pinned[job, machine] = True
        marks[pinned[timetable.planned]] |= Mark.PINNED.value
    marks[News(timetable).visits] |= Mark.CHANGED.value
    return marks


def _shade(timetable: Timetable, overload: Conflict, axis: SlotAxis, by_job: bool) -> Shade:
    label = tr(
        "{what}: {needed} needed, {available} available",
        what=phrases.short(overload.machine or tr("Overload")),
        needed=number(overload.needed),
        available=number(overload.available),
    )
    rows = None
    if overload.machine and not by_job:
        rows = timetable.rooms.of_machine(timetable.instance.machine_names.index(overload.machine))
    return Shade(
        axis.column(overload.first_slot), axis.column(overload.last_slot) + 1, "warning", label, rows
    )


def _closures(timetable: Timetable, axis: SlotAxis) -> Iterator[Gap]:
    for room, machine in enumerate(timetable.rooms.machines.tolist()):
        yield from _gaps(axis, room, timetable.instance.day.closed[machine], tr("closed"))


def _absences(timetable: Timetable, axis: SlotAxis) -> Iterator[Gap]:
    day = timetable.instance.day
    for job, arrival in day.arrivals.items():
        yield Gap(job, 0, axis.column(arrival), "")
    for job, away in day.away.items():
        yield from _gaps(axis, job, away, tr("away"))


def _gaps(axis: SlotAxis, row: int, slots: Iterable[int], word: str) -> Iterator[Gap]:
    for run in consecutive_runs(axis.unfolded_columns(slots)):
        yield Gap(row, int(run[0]), int(run[-1]) + 1, word)
