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
    """An instance with its settings and the schedule last shown. Both of its schedules have its rows.

    `ids` follow jobs through edits, and give them their colours. `settled` says that the schedule was shown
    for, or saved with, exactly these jobs. `by_hand` says that it is not the solver's own (None: not yet
    known), and `excess` by how much its measure is worse than the best. `anew` asks for a fresh layout even
    if the plan was issued.
    """

    instance: Instance
    ids: Ints
    settled: bool = True
    by_hand: bool | None = None
    excess: int = 0
    anew: bool = False

    @classmethod
    def of(cls, instance: Instance) -> "Document":
        names, schedule, issued = instance.jobs.names, instance.schedule, instance.issued
        if schedule or issued:
            schedule = schedule and schedule.arranged(names, instance.machine_names)
            instance = replace(
                instance, schedule=schedule, issued=issued and issued.arranged(names, issued.machines)
            )
        return cls(instance, np.arange(len(names)))

    def changed(self, **fields: Any) -> "Document":
        """With other settings, clock or rules: the names of jobs and machines stay."""
        return replace(self, instance=replace(self.instance, **fields), settled=False)

    def with_jobs(self, jobs: JobList, came_from: Ints) -> "Document":
        """With other jobs, each of which keeps the id and the slots of the row that it came from."""
        new = came_from == NEW
        ids = np.append(self.ids, 0)[came_from]
        ids[new] = self.ids.max(initial=-1) + 1 + np.arange(np.count_nonzero(new))

        def followed(old: Schedule | None) -> Schedule | None:
            return old and old.picked(jobs.names, old.machines, came_from, np.arange(len(old.machines)))

        return replace(
            self.changed(
                jobs=jobs, schedule=followed(self.instance.schedule), issued=followed(self.instance.issued)
            ),
            ids=ids,
        )

    def afresh(self, anew: bool = False, **fields: Any) -> "Document":
        """With the schedule left to the solver again."""
        return replace(self.changed(**fields), by_hand=False, excess=0, anew=anew)
