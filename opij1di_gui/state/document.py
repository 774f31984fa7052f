"""What is edited, saved and restored by undo."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from opij1di_solver import Instance, Schedule
from opij1di_solver.model.jobs import JobList
from opij1di_solver.model.values import Ints

NEW = -1
"""Among the rows that an edited list came from: a job, or a machine, that was not there before."""


@dataclass(frozen=True, eq=False)
class Document:
    """An instance with its settings and the schedule last shown.

    `ids` follow jobs through edits, and give them their colours. `settled` says that the schedule
    was shown for, or saved with, exactly these jobs. `by_hand` says that it is not the solver's
    own, and `excess` by how much its measure is worse than the best.
    """

    instance: Instance
    ids: Ints
    settled: bool = True
    by_hand: bool = False
    excess: int = 0

    @classmethod
    def of(cls, instance: Instance) -> "Document":
        if instance.schedule is not None:
            instance = replace(
                instance, schedule=instance.schedule.arranged(instance.jobs.names, instance.machine_names)
            )
        return cls(instance, np.arange(len(instance.jobs)))

    def changed(self, **fields: Any) -> "Document":
        """With other settings, clock or deadlines: the names of jobs and machines stay."""
        return replace(self, instance=replace(self.instance, **fields), settled=False)

    def with_jobs(self, jobs: JobList, came_from: Ints) -> "Document":
        """With other jobs, each of which keeps the id and the slots of the row that it came from."""
        new = came_from == NEW
        ids = np.append(self.ids, 0)[came_from]
        ids[new] = self.ids.max(initial=-1) + 1 + np.arange(np.count_nonzero(new))
        schedule = self.instance.schedule
        if schedule is not None:
            schedule = Schedule(
                jobs.names, schedule.machines, np.pad(schedule.slots, ((0, 1), (0, 0)))[came_from]
            )
        return replace(self.changed(jobs=jobs, schedule=schedule), ids=ids)

    def afresh(self, **fields: Any) -> "Document":
        """With the schedule left to the solver again."""
        return replace(self.changed(**fields), by_hand=False, excess=0)
