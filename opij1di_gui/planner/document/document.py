"""What is edited, saved and restored by undo, and whose its schedule is."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from opij1di_solver import Instance, Schedule
from opij1di_solver.analysis.changes import as_saved
from opij1di_solver.analysis.issuing import issue_with_rows, with_whole_issue
from opij1di_solver.analysis.palette import Colouring, colouring
from opij1di_solver.editing.renaming import with_needed_resources
from opij1di_solver.model.jobs import JobList
from opij1di_solver.model.list_source import ListSource
from opij1di_solver.time.converting import KeepingTimes
from opij1di_solver.values import Flags, Ints

NEW = -1
"""Among the rows that an edited list came from: a job, or a machine, that was not there before."""


class Standing(Enum):
    """Whose a document's schedule is, and so whether the next plan keeps it.

    The transitions are `Document`'s methods:

        of         →  OPENED
        changed    OPENED, SOLVED, STAYED → OUTDATED;  ARRANGED → ARRANGED_THEN_EDITED;
                   in place of OUTDATED: with an issued plan, ISSUED_THEN_EDITED;
                   with other dates, or within a circuit, HELD
        with_jobs  as `changed`, but when jobs are only sorted, or only leave a circuit,
                   SOLVED → STAYED, and any other that is settled stays
        held       OUTDATED → HELD;  ARRANGED_THEN_EDITED → ARRANGED_THEN_HELD, unless it was issued
        arranged, postponed   any → ARRANGED
        replan_nearby        any → OUTDATED
        replan_from_scratch  any → DISCARDED
        issued     see there
        planned    any → SOLVED, STAYED or ARRANGED, as `planning` decides
    """

    OPENED = auto()
    """It came with the file, and whose it is remains to be seen. It is kept if it is valid."""

    SOLVED = auto()
    """The solver's, for exactly these jobs and rules. It is kept."""

    STAYED = auto()
    """As SOLVED, but it stayed put through an edit, so that planning afresh might come to another."""

    ARRANGED = auto()
    """The user's, for exactly these jobs and rules. It is kept."""

    ARRANGED_THEN_EDITED = auto()
    """The user's, from before an edit. It is kept if it is still valid, and no further from the best.

    Once a plan was issued, being valid is enough.
    """

    ARRANGED_THEN_HELD = auto()
    """As ARRANGED_THEN_EDITED, but if it cannot be kept, as few are moved as can be."""

    ISSUED_THEN_EDITED = auto()
    """The solver's, from before an edit of an issued plan.

    If what was issued, or else this schedule, is still valid, it is kept, however late. Only a plan that
    is no later, and changes fewer of those who were issued times, takes its place unasked.
    """

    HELD = auto()
    """The solver's, from before an edit that should move nobody, such as a new holiday.

    It is kept if it is still valid, and no further from the best. Otherwise as few are moved as can be.
    """

    OUTDATED = auto()
    """The solver plans again, and stays near it."""

    DISCARDED = auto()
    """The solver lays the plan out from nothing, even if it was issued. Only the past stays."""

    @property
    def is_settled(self) -> bool:
        """Was the schedule shown for, or saved with, exactly these jobs and rules?"""
        return self in (Standing.OPENED, Standing.SOLVED, Standing.STAYED, Standing.ARRANGED)

    @property
    def is_the_users(self) -> bool:
        return self in (Standing.ARRANGED, Standing.ARRANGED_THEN_EDITED, Standing.ARRANGED_THEN_HELD)

    @property
    def is_left_to_the_solver(self) -> bool:
        """Has the schedule no claim to be kept?"""
        return self in (Standing.OUTDATED, Standing.DISCARDED)


_AFTER_AN_EDIT = {
    Standing.OPENED: Standing.OUTDATED,
    Standing.SOLVED: Standing.OUTDATED,
    Standing.STAYED: Standing.OUTDATED,
    Standing.ARRANGED: Standing.ARRANGED_THEN_EDITED,
}
_ONCE_HELD = {
    Standing.OUTDATED: Standing.HELD,
    Standing.ARRANGED_THEN_EDITED: Standing.ARRANGED_THEN_HELD,
}


class Delay(NamedTuple):
    """The `plan` that was shown until it was pushed later, who `were_late` in it, and the pins that went."""

    plan: Schedule
    were_late: Flags
    lifted_pins: int


@dataclass(frozen=True, eq=False)
class Document:
    """An instance with its settings and the schedule last shown. Both of its schedules have its rows.

    `ids` follow jobs through edits, and give them their colours. `excess` is how much more lateness the
    schedule had than the best when it was last shown, in the measure that is minimised.

    A plan that was pushed later has its `delay` until the next edit. It `may_break_rules` such as pauses,
    for as long as it is kept and does.
    """

    instance: Instance
    ids: Ints
    standing: Standing = Standing.OPENED
    excess: int = 0
    delay: Delay | None = None
    may_break_rules: bool = False

    @classmethod
    def of(cls, instance: Instance) -> "Document":
        """Return the document of an instance that has just been opened."""
        names = instance.jobs.names
        schedule = instance.schedule and instance.schedule.arranged(names, instance.machine_names)
        # What was issued keeps its own machines: one that is gone is a change to be issued.
        issued = instance.issued and instance.issued.arranged(names, instance.issued.machines)
        if schedule or issued:
            instance = replace(instance, schedule=schedule, issued=issued)
        # A plan that was saved in the middle of its day may have been pushed later.
        return cls(instance, np.arange(len(names)), may_break_rules=instance.compiled.now > 1)

    @cached_property
    def colouring(self) -> Colouring:
        """The jobs' colours, as the chart has them."""
        return colouring(self.instance, self.ids)

    def changed(self, **fields: Any) -> "Document":
        """Return the document with these fields of the instance edited. For other rows, use `with_jobs`."""
        old = self.instance
        is_retimed = any(
            fields[name] != getattr(old, name) for name in ("clock", "calendar") if name in fields
        )
        if is_retimed and old.issued is not None:
            fields = {"issued": as_saved(old, old.issued), **fields}
        edited = self.with_instance(replace(old, **fields))
        return edited._retimed(old) if is_retimed and "schedule" not in fields else edited

    def with_instance(self, edited: Instance) -> "Document":
        """Return the document after an edit that has made this instance, with the same rows of jobs."""
        edited = with_whole_issue(edited, self.instance)
        return replace(self, instance=edited, standing=self._standing_with(edited), delay=None)

    def with_jobs(self, jobs: JobList, came_from: Ints) -> "Document":
        """Return the document with other jobs. Each keeps the id and the slots of the row it came from.

        The resources follow what they need.
        """
        is_new = came_from == NEW
        ids = np.empty(len(came_from), np.int64)
        ids[~is_new] = self.ids[came_from[~is_new]]
        first_unused = self.ids.max(initial=-1) + 1
        ids[is_new] = first_unused + np.arange(np.count_nonzero(is_new))

        def followed(old: Schedule | None) -> Schedule | None:
            return old and old.picked(jobs.names, old.machines, came_from, np.arange(len(old.machines)))

        schedule = followed(self.instance.schedule)
        issued = followed(self.instance.issued)
        source = self._source_with(jobs, came_from)
        issue = issue_with_rows(self.instance, came_from[~is_new])
        resources = with_needed_resources(self.instance, self.instance.machines, jobs)
        edited = self.changed(
            jobs=jobs, resources=resources, schedule=schedule, issued=issued, issue=issue, source=source
        )
        edited = replace(edited, ids=ids)
        if self.standing.is_settled and self._need_move_nobody(jobs, came_from):
            standing = Standing.STAYED if self.standing is Standing.SOLVED else self.standing
            return replace(edited, standing=standing)
        return edited

    def held(self) -> "Document":
        """Mark the last edit as one that should move as few as it can. An issued plan does so anyway."""
        if self.instance.issued is not None or self.instance.schedule is None:
            return self
        return replace(self, standing=_ONCE_HELD.get(self.standing, self.standing))

    def arranged(self, schedule: Schedule) -> "Document":
        """Return the document with a schedule that the user has made."""
        instance = replace(self.instance, schedule=schedule)
        return replace(self, instance=instance, standing=Standing.ARRANGED, delay=None)

    def postponed(self, later: Instance, delay: Delay) -> "Document":
        """Return the document with the instance that `postpone` has made of it."""
        return replace(self, instance=later, standing=Standing.ARRANGED, delay=delay, may_break_rules=True)

    def replan_nearby(self, **fields: Any) -> "Document":
        """Leave the schedule to the solver again. An issued plan still changes as little as it can."""
        return replace(self.changed(**fields), standing=Standing.OUTDATED, excess=0)

    def replan_from_scratch(self, **fields: Any) -> "Document":
        """Leave the schedule to the solver again, to be laid out from nothing."""
        return replace(self.replan_nearby(**fields), standing=Standing.DISCARDED)

    def issued(self, schedule: Schedule | None) -> "Document":
        """Return the document with this schedule as the issued one, or with none.

        The solver itself keeps to an issued plan, so that need not count as the user's. Once what was
        issued is forgotten it must, or the next edit would reshuffle it.
        """
        if self.standing.is_settled:
            standing = Standing.ARRANGED if schedule is None else Standing.SOLVED
        elif self.standing is Standing.DISCARDED:
            standing = self.standing
        else:
            standing = Standing.OUTDATED
        instance = self.instance
        source = instance.source and instance.source.with_ids_of(instance.jobs)
        return replace(
            self, instance=replace(instance, issued=schedule, source=source), standing=standing, delay=None
        )

    def planned(self, schedule: Schedule, standing: Standing, excess: int = 0) -> "Document":
        """Return the document with the schedule that is shown for it."""
        return Document(replace(self.instance, schedule=schedule), self.ids, standing, excess)

    def kept(self, schedule: Schedule, standing: Standing, excess: int, breaks_rules: bool) -> "Document":
        """Return the document with its own schedule as the one that is shown."""
        return replace(
            self.planned(schedule, standing, excess), delay=self.delay, may_break_rules=breaks_rules
        )

    @property
    def standing_once_solved(self) -> Standing:
        """The standing that a plan which the solver now makes will have.

        Laying a day out anew while it is under way is the user's choice. It counts as arranged, or the next
        edit would take everyone back to what was issued.
        """
        if self.standing is Standing.DISCARDED and self.instance.under_way:
            return Standing.ARRANGED
        return Standing.STAYED if self.moves_few else Standing.SOLVED

    @property
    def moves_few(self) -> bool:
        """If the schedule cannot stay as it is, must the next be as like it as can be?"""
        if self.standing is Standing.ARRANGED_THEN_EDITED:
            return self.instance.issued is None and (self.instance.scale.has_dates or self.instance.circuit)
        return self.standing in (Standing.HELD, Standing.ARRANGED_THEN_HELD)

    def _standing_with(self, edited: Instance) -> Standing:
        standing = _AFTER_AN_EDIT.get(self.standing, self.standing)
        if standing is not Standing.OUTDATED:
            return standing
        if edited.issued is not None:
            return Standing.ISSUED_THEN_EDITED
        old = self.instance
        has_a_plan = old.schedule is not None and len(old.jobs) > 0
        if has_a_plan and (_has_other_dates(old, edited) or _has_the_same_seats(old, edited)):
            return Standing.HELD
        return standing

    def _source_with(self, jobs: JobList, came_from: Ints) -> ListSource | None:
        """Return the record of the list, in which a renamed job is still the one that it speaks of."""
        source = self.instance.source
        if source is None:
            return None
        old_names = self.instance.jobs.names
        pairs = zip(came_from.tolist(), jobs.names, strict=True)
        renamed = {old_names[row]: name for row, name in pairs if row != NEW and old_names[row] != name}
        return source.with_jobs_renamed(renamed) if renamed else source

    def _need_move_nobody(self, jobs: JobList, came_from: Ints) -> bool:
        """Are these the same jobs in another order or, in a circuit, some of them?"""
        old = self.instance.jobs
        if NEW in came_from or np.array_equal(came_from, np.arange(len(old))):
            return False
        return (self.instance.circuit or len(jobs) == len(old)) and jobs == old.take(came_from)

    def _retimed(self, old: Instance) -> "Document":
        """Fit the schedule to a new clock or calendar. Dates stay, and so do times that were issued."""
        instance = self.instance
        if old.schedule is None:
            return self
        times_were_issued = instance.issued is not None and instance.issued.times is not None
        keeps_its_times = times_were_issued and old.scale.has_times and instance.scale.has_times
        if not (keeps_its_times or _has_other_dates(old, instance)):
            return self
        # Times would go on counting in place of the slots after a move by hand.
        unstamped = replace(old.schedule, times=None, ends=None)
        schedule = replace(unstamped, slots=KeepingTimes(old.scale, instance.scale).planned(unstamped.slots))
        if not schedule.slots.any():  # The whole plan has moved, as when it is put off for a week.
            moved = replace(self, instance=replace(instance, schedule=unstamped))
            return moved.replan_nearby() if times_were_issued else moved
        return replace(self, instance=replace(instance, schedule=schedule))


def _has_other_dates(old: Instance, new: Instance) -> bool:
    """Are the slots as long as they were, while a slot's number may now stand for another date?"""
    if old.calendar and new.calendar:
        return old.calendar != new.calendar
    if not (old.scale.days and new.scale.days) or old.clock == new.clock:
        return False
    if old.scale.total_amount(1) != new.scale.total_amount(1):
        return False
    return len(old.scale.days) > 1 or len(new.scale.days) > 1


def _has_the_same_seats(old: Instance, new: Instance) -> bool:
    """Are both circuits, with waves of the same size and length, and nobody new to be seated?"""
    return (
        old.circuit
        and new.circuit
        and old.clock == new.clock
        and old.compiled.copies == new.compiled.copies
        and old.compiled.machine_lengths == new.compiled.machine_lengths
        and len(new.jobs) <= len(old.jobs)
    )


Apply = Callable[[str, Callable[[Document], Document]], object]
"""Makes a change to the open document, as a step that Undo calls by this text."""
