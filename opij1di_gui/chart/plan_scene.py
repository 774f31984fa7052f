"""The picture of a finished plan."""

import numpy as np

from opij1di_gui.chart.scene import Mark, Scene, Shade, Stage
from opij1di_gui.i18n import tr
from opij1di_gui.state.planning import overload_of, trouble_of
from opij1di_solver import Result
from opij1di_solver.model.axis import SlotAxis
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.values import Ints


def plan_scene(
    result: Result,
    colours: Ints | None = None,
    by_job: bool = False,
    margin: int = 0,
    covering: SlotAxis | None = None,
) -> Scene:
    """Block number `job · m + machine` is that operation. The axis shows at least what `covering` does."""
    instance, slots = result.instance, result.schedule.slots
    n, m = slots.shape
    needed = [slots.ravel(), instance.deadlines[instance.deadlines != NO_DEADLINE], np.array([m])]
    if covering is not None:
        needed.append(covering.starts[:-1][np.diff(covering.starts) == 1])
    axis = SlotAxis.around(np.concatenate(needed), margin if covering is None else 0)
    jobs, machines, columns = (
        np.repeat(np.arange(n), m),
        np.tile(np.arange(m), n),
        axis.columns(slots.ravel()),
    )
    shades = []
    if overload := overload_of(result.conflicts):
        label = tr(
            "Overload: {needed} needed, {available} available",
            needed=f"{overload.needed:,}",
            available=f"{overload.available:,}",
        )
        shades.append(
            Shade(axis.column(overload.first_slot), axis.column(overload.last_slot) + 1, "warning", label)
        )
    return Scene(
        Stage(instance, axis, np.arange(n) if colours is None else colours, instance.deadlines, by_job),
        jobs=jobs,
        labels=machines if by_job else jobs,
        columns=columns.astype(float),
        rows=(jobs if by_job else machines).astype(float),
        marks=(slots > instance.deadlines[:, None]).ravel() * Mark.OVERDUE.value,
        trouble=trouble_of(result),
        loads=np.bincount(columns, minlength=len(axis)),
        shades=tuple(shades),
    )
