"""The numbers of the demand test, as the window and the slides plot them."""

from typing import NamedTuple

import numpy as np

from opij1di_solver import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.text.language import number, tr
from opij1di_solver.textbook import demand
from opij1di_solver.values import Ints

_MARGIN_IN_SLOTS = 0.6


class Demand(NamedTuple):
    """The curves of the demand test.

    `due[T]` is the work due by the end of slot T, of jobs with these `deadlines`. `crossing` is the T to be
    marked, if any.
    """

    instance: Instance
    deadlines: Ints
    due: Ints
    crossing: int | None

    @classmethod
    def of(cls, instance: Instance, deadlines: Ints, crossing: int | None = None) -> "Demand":
        """Return the demand of jobs with these deadlines on the machines of a plain instance."""
        m = len(instance.machines)
        # After n + m slots the machines could have done all the work, so nothing happens beyond that.
        latest = deadlines[deadlines != NO_DEADLINE].max(initial=m)
        last = int(min(latest, len(deadlines) + m)) + 1
        return cls(instance, deadlines, demand.demand(deadlines, m, np.arange(last + 1)), crossing)

    @property
    def m(self) -> int:
        return len(self.instance.machines)

    @property
    def capacity(self) -> Ints:
        return self.m * np.arange(len(self.due))

    @property
    def slack(self) -> Ints:
        return self.capacity - self.due

    @property
    def limits(self) -> tuple[float, float]:
        return -_MARGIN_IN_SLOTS, len(self.due) - 1 + _MARGIN_IN_SLOTS

    @property
    def key_slot(self) -> int:
        """The crossing, or else the tightest slot among those by which a job can be done."""
        if self.crossing is not None:
            return self.crossing
        return self.m + int(self.slack[self.m :].argmin())

    def shares(self, slot: int) -> Ints:
        """Return each job's work that is due by this slot."""
        return demand.work_due(self.deadlines, self.m, slot)

    def balance(self, slot: int) -> str:
        needed = number(int(self.due[slot]))
        return tr("{needed} needed, {available} available", needed=needed, available=number(self.m * slot))
