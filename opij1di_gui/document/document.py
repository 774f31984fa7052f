"""What is edited, saved and restored by undo, and whose its schedule is."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Any

import numpy as np

from opij1di_gui.document.retiming import at_the_same_times
from opij1di_solver import Instance, Schedule
from opij1di_solver.model.jobs import JobList
from opij1di_solver.model.time.scale import TimeScale
from opij1di_solver.model.values import Ints

NEW = -1
"""Among the rows that an edited list came from: a job, or a machine, that was not there before."""


class Standing(Enum):
    """Whose a document's schedule is, and so whether the next plan keeps it.

    The transitions are `Document`'s methods:

        of         →  OPENED
        changed    OPENED, SOLVED → OUTDATED;  ARRANGED → ARRANGED_THEN_EDITED;
                   with an issued plan, OPENED, SOLVED, OUTDATED → ISSUED_THEN_EDITED
        arranged   any → ARRANGED
        afresh     any → OUTDATED
        anew       any → DISCARDED
        issued     see there
        planned    any → SOLVED or ARRANGED, as `planning` decides
    """

    OPENED = auto()
    """It came with the file, and whose it is remains to be seen. It is kept if it is valid."""

    SOLVED = auto()
    """The solver's, for exactly these jobs and rules. It is kept."""

    ARRANGED = auto()
    """The user's, for exactly these jobs and rules. It is kept."""

    ARRANGED_THEN_EDITED = auto()
    """The user's, from before an edit. It is kept if it is still valid, and no further from the best.

    Once a plan was issued, being valid is enough.
    """

    ISSUED_THEN_EDITED = auto()
    """The solver's, from before an edit of an issued plan.

    If what was issued, or else this schedule, is still valid, it is kept, however late. Only a plan that
    is no later, and changes fewer of those who were told, takes its place unasked.
    """

    OUTDATED = auto()
    """The solver plans again, and stays near it."""

    DISCARDED = auto()
    """The solver lays the plan out from nothing, even if it was issued. Only the past stays."""

    @property
    def is_settled(self) -> bool:
        """Was the schedule shown for, or saved with, exactly these jobs and rules?"""
        return self in (Standing.OPENED, Standing.SOLVED, Standing.ARRANGED)

    @property
    def is_the_users(self) -> bool:
        return self in (Standing.ARRANGED, Standing.ARRANGED_THEN_EDITED)

    @property
    def is_left_to_the_solver(self) -> bool:
        """Has the schedule no claim to be kept?"""
        return self in (Standing.OUTDATED, Standing.DISCARDED)


_AFTER_AN_EDIT = {
    Standing.OPENED: Standing.OUTDATED,
    Standing.SOLVED: Standing.OUTDATED,
    Standing.ARRANGED: Standing.ARRANGED_THEN_EDITED,
}


@dataclass(frozen=True, eq=False)
class Document:
    """An instance with its settings and the schedule last shown. Both of its schedules have its rows.

    `ids` follow jobs through edits, and give them their colours. `excess` is how much more lateness the
    schedule had than the best when it was last shown, in the measure that is minimised.
    """

    instance: Instance
    ids: Ints
    standing: Standing = Standing.OPENED
    excess: int = 0

    @classmethod
    def of(cls, instance: Instance) -> "Document":
        """A document that has just been opened."""
        names = instance.jobs.names
        schedule = instance.schedule and instance.schedule.arranged(names, instance.machine_names)
        # What was issued keeps its own machines: one that is gone is a change to be told.
        issued = instance.issued and instance.issued.arranged(names, instance.issued.machines)
        if schedule or issued:
            instance = replace(instance, schedule=schedule, issued=issued)
        return cls(instance, np.arange(len(names)))

    def changed(self, **fields: Any) -> "Document":
        """After an edit of these fields of the instance. For other rows of jobs, use `with_jobs`."""
        instance = replace(self.instance, **fields)
        standing = _AFTER_AN_EDIT.get(self.standing, self.standing)
        if standing is Standing.OUTDATED and instance.issued is not None:
            standing = Standing.ISSUED_THEN_EDITED
        edited = replace(self, instance=instance, standing=standing)
        if instance.clock == self.instance.clock or "schedule" in fields:
            return edited
        return edited._retimed(self.instance.scale)

    def with_jobs(self, jobs: JobList, came_from: Ints) -> "Document":
        """With other jobs, each of which keeps the id and the slots of the row that it came from."""
        is_new = came_from == NEW
        ids = np.empty(len(came_from), np.int64)
        ids[~is_new] = self.ids[came_from[~is_new]]
        first_unused = self.ids.max(initial=-1) + 1
        ids[is_new] = first_unused + np.arange(np.count_nonzero(is_new))

        def followed(old: Schedule | None) -> Schedule | None:
            return old and old.picked(jobs.names, old.machines, came_from, np.arange(len(old.machines)))

        schedule = followed(self.instance.schedule)
        issued = followed(self.instance.issued)
        return replace(self.changed(jobs=jobs, schedule=schedule, issued=issued), ids=ids)

    def arranged(self, schedule: Schedule) -> "Document":
        """With a schedule that the user has made."""
        return replace(self, instance=replace(self.instance, schedule=schedule), standing=Standing.ARRANGED)

    def afresh(self, **fields: Any) -> "Document":
        """With the schedule left to the solver again. An issued plan still changes as little as it can."""
        return replace(self.changed(**fields), standing=Standing.OUTDATED, excess=0)

    def anew(self, **fields: Any) -> "Document":
        """As `afresh`, but to be laid out from nothing."""
        return replace(self.afresh(**fields), standing=Standing.DISCARDED)

    def issued(self, told: Schedule | None) -> "Document":
        """With this as what everyone was told, or with nothing.

        The solver itself keeps to an issued plan, so that need not count as the user's. Once what was
        issued is forgotten it must, or the next edit would reshuffle it.
        """
        if self.standing.is_settled:
            standing = Standing.ARRANGED if told is None else Standing.SOLVED
        elif self.standing is Standing.DISCARDED:
            standing = self.standing
        else:
            standing = Standing.OUTDATED
        return replace(self, instance=replace(self.instance, issued=told), standing=standing)

    def planned(self, schedule: Schedule, standing: Standing, excess: int = 0) -> "Document":
        """With the schedule that is shown for it."""
        return Document(replace(self.instance, schedule=schedule), self.ids, standing, excess)

    @property
    def standing_once_solved(self) -> Standing:
        """What a plan that the solver now makes will count as.

        Laying a day out anew while it is under way is the user's choice. It counts as arranged, or the next
        edit would take everyone back to what was issued.
        """
        if self.standing is Standing.DISCARDED and self.instance.under_way:
            return Standing.ARRANGED
        return Standing.SOLVED

    def _retimed(self, old: TimeScale) -> "Document":
        """After a change of the clock. People were told times, so those stay, and not the slots."""
        instance = self.instance
        times_were_told = instance.issued is not None and instance.issued.times is not None
        if instance.schedule is None or not (times_were_told and old.has_times and instance.scale.has_times):
            return self
        if schedule := at_the_same_times(instance.schedule, old, instance.scale):
            return replace(self, instance=replace(instance, schedule=schedule))
        return self.afresh()
