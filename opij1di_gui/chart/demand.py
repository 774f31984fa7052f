"""The numbers of the demand test, as they are plotted."""

from typing import NamedTuple

import numpy as np

from opij1di_gui.chart.trouble import overload_of
from opij1di_solver import Conflict, Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.text.language import number, tr
from opij1di_solver.textbook import demand
from opij1di_solver.time.calendar import Calendar
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.values import Ints

_MARGIN_IN_SLOTS = 0.6


class Demand(NamedTuple):
    """The curves of the demand test.

    `due[T]` is the work due by the end of slot T. `crossing` is the T to be marked, if any. `deadlines` has
    an entry for each job, and none is given for a job that is not counted.
    """

    due: Ints
    m: int
    crossing: int | None
    deadlines: Ints
    scale: TimeScale
    calendar: Calendar | None = None

    @classmethod
    def of(cls, instance: Instance, conflicts: tuple[Conflict, ...]) -> "Demand":
        """Return the demand of a plain instance, given the conflicts that `check` finds in the instance."""
        m = len(instance.machines)
        deadlines = instance.deadlines
        crossing = 0 if conflicts else None  # A job that is impossible alone has work due by slot 0.
        if overload := overload_of(conflicts):  # As in the verdict, it does not count such jobs.
            deadlines = np.where(deadlines < m, NO_DEADLINE, deadlines)
            crossing = overload.last_slot

        # After n + m slots the machines could have done all the work, so nothing happens beyond that.
        latest = deadlines[deadlines != NO_DEADLINE].max(initial=m)
        last = int(min(latest, len(instance.jobs) + m)) + 1
        due = demand.demand(deadlines, m, np.arange(last + 1))
        return cls(due, m, crossing, deadlines, instance.scale, instance.calendar)

    @property
    def capacity(self) -> Ints:
        return self.m * np.arange(len(self.due))

    @property
    def limits(self) -> tuple[float, float]:
        return -_MARGIN_IN_SLOTS, len(self.due) - 1 + _MARGIN_IN_SLOTS

    @property
    def key_slot(self) -> int:
        """The crossing, or else the tightest slot among those by which a job can be done."""
        if self.crossing is not None:
            return self.crossing
        slack = self.capacity - self.due
        return self.m + int(slack[self.m :].argmin())

    def shares(self, slot: int) -> Ints:
        """Each job's work that is due by this slot."""
        return demand.work_due(self.deadlines, self.m, slot)

    def balance(self, slot: int) -> str:
        needed = number(int(self.due[slot]))
        return tr("{needed} needed, {available} available", needed=needed, available=number(self.m * slot))
