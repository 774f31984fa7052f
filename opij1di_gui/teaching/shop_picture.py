"""The chart on which the two-machine algorithm is shown."""

from collections.abc import Sequence

import numpy as np

from opij1di_gui.chart.scene import Lengths, Mark, Scene, Stage
from opij1di_solver import Instance, Job
from opij1di_solver.model.jobs import NO_DEADLINE, JobList
from opij1di_solver.model.values import Ints
from opij1di_solver.textbook.two_machines import Put, lower_bound
from opij1di_solver.views.axis import SlotAxis

_MACHINES = 2


class ShopPicture:
    """The chart of a shop with two machines, in slots, with no clock and no deadlines.

    `a` and `b` are the jobs' lengths, with 0 for a visit that is not made.
    """

    def __init__(self, instance: Instance, colours: Ints | None = None) -> None:
        work = instance.day.work
        self.a: list[int] = work[:, 0].tolist()
        self.b: list[int] = work[:, 1].tolist()
        self.makespan = lower_bound(self.a, self.b).makespan if self.a else 0
        machines = instance.machine_names
        jobs = []
        for name, own in zip(instance.jobs.names, work.tolist(), strict=True):
            lengths = {machine: length for machine, length in zip(machines, own, strict=True) if length}
            jobs.append(Job(name, lengths=lengths, visits=list(lengths)))
        self.stage = Stage(
            Instance(machines, JobList.of(jobs), title=instance.title),
            SlotAxis.over(np.array([1]), np.array([max(self.makespan, _MACHINES)])),
            np.arange(len(jobs)) if colours is None else colours,
            np.full(len(jobs), NO_DEADLINE),
            lengths=Lengths.of(work[work > 0]),
        )

    def scene(self, puts: Sequence[Put] = (), newest_stands_out: bool = False) -> Scene:
        table = np.array([(put.job, put.machine, put.start, put.end) for put in puts], np.int64)
        jobs, machines, starts, ends = table.reshape(-1, 4).T
        marks = np.zeros(len(puts), np.int64)
        if newest_stands_out:
            marks[-1] = Mark.ACTIVE.value
        has_lengths = self.stage.has_lengths
        columns = np.unique([0, *starts, *ends]) if has_lengths else np.arange(len(self.stage.axis))
        begun = np.searchsorted(np.sort(starts), columns, "right")
        ended = np.searchsorted(np.sort(ends), columns, "right")
        return Scene(
            self.stage,
            jobs=jobs,
            labels=jobs,
            columns=starts.astype(float),
            rows=machines.astype(float),
            marks=marks,
            trouble=np.zeros(len(self.a), np.int64),
            loads=begun - ended,
            widths=ends - starts if has_lengths else None,
            load_columns=columns if has_lengths else None,
        )
