"""The picture of a finished plan."""

from collections.abc import Iterable, Iterator

import numpy as np

from opij1di_gui import words
from opij1di_gui.chart.scene import Gap, Mark, Scene, Shade, Stage
from opij1di_gui.planning.trouble import trouble_of
from opij1di_solver import Conflict, Instance, Result
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.values import Ints, consecutive_runs
from opij1di_solver.text.language import tr
from opij1di_solver.views.axis import SlotAxis
from opij1di_solver.views.changes import Told
from opij1di_solver.views.rooms import Rooms

_MOST_OVERLOADS_SHOWN = 30


def plan_scene(
    result: Result,
    colours: Ints | None = None,
    by_job: bool = False,
    margin: int = 0,
    covering: SlotAxis | None = None,
) -> Scene:
    """The axis shows at least what `covering` does."""
    instance, schedule, rooms = result.instance, result.schedule, Rooms(result.instance)
    jobs, machines = np.nonzero(schedule.slots)
    slots, in_rooms = schedule.slots[jobs, machines], rooms.of(schedule)[jobs, machines]
    needed = [
        slots,
        instance.deadlines[instance.deadlines != NO_DEADLINE],
        np.array([1 if len(jobs) else len(instance.machines)]),
    ]
    if covering is not None:
        needed.append(covering.starts[:-1][np.diff(covering.starts) == 1])
    axis = SlotAxis.around(np.concatenate(needed), margin if covering is None else 0)
    marks = (schedule.slots > instance.deadlines[:, None]) * Mark.OVERDUE.value
    for operation in instance.day.pins:
        marks[operation] |= Mark.PINNED.value
    if instance.issued is not None and (told := Told.of(instance)):
        marks |= (told.changed(schedule) | (told.slots == 0)) * Mark.CHANGED.value
    columns, overloads = axis.columns(slots), [each for each in result.conflicts if each.kind == "overload"]
    colours = np.arange(len(instance.jobs)) if colours is None else colours
    return Scene(
        Stage(
            instance,
            axis,
            colours,
            instance.deadlines,
            by_job,
            gaps=tuple(_gaps(instance, rooms, axis, by_job)),
        ),
        jobs=jobs,
        labels=in_rooms if by_job else jobs,
        columns=columns.astype(float),
        rows=(jobs if by_job else in_rooms).astype(float),
        marks=marks[jobs, machines],
        trouble=trouble_of(result),
        loads=np.bincount(columns, minlength=len(axis)),
        shades=tuple(
            _shade(instance, each, rooms, axis, by_job) for each in overloads[:_MOST_OVERLOADS_SHOWN]
        ),
    )


def _shade(instance: Instance, overload: Conflict, rooms: Rooms, axis: SlotAxis, by_job: bool) -> Shade:
    label = tr(
        "{what}: {needed} needed, {available} available",
        what=words.short(overload.machine or tr("Overload")),
        needed=f"{overload.needed:,}",
        available=f"{overload.available:,}",
    )
    rows = None
    if overload.machine and not by_job:
        machine = instance.machine_names.index(overload.machine)
        rows = int(rooms.first[machine]), int(rooms.first[machine]) + instance.day.copies[machine]
    return Shade(
        axis.column(overload.first_slot), axis.column(overload.last_slot) + 1, "warning", label, rows
    )


def _gaps(instance: Instance, rooms: Rooms, axis: SlotAxis, by_job: bool) -> Iterator[Gap]:
    """When a machine is closed or, in a row for each job, when the job is not there."""

    def runs(row: int, slots: Iterable[int], word: str) -> Iterator[Gap]:
        columns = np.array(
            [column for slot in sorted(slots) if axis.slot(column := axis.column(slot))], np.int64
        )
        for run in consecutive_runs(columns):
            yield Gap(row, int(run[0]), int(run[-1]) + 1, word)

    day = instance.day
    if by_job:
        yield from (Gap(job, 0, axis.column(arrival), "") for job, arrival in day.arrivals.items())
        for job, away in day.away.items():
            yield from runs(job, away, tr("away"))
    else:
        for room, machine in enumerate(rooms.machines.tolist()):
            yield from runs(room, day.closed[machine], tr("closed"))
