"""How a plan tells time: in slots, by a clock, or by a calendar."""

from typing import NamedTuple

from opij1di_solver.model.instance import Instance
from opij1di_solver.time.calendar import Calendar
from opij1di_solver.time.clock import Clock
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.scales import scale_of


class Timing(NamedTuple):
    """A clock or a calendar, but not both. With neither, slots are just numbered."""

    clock: Clock | None = None
    calendar: Calendar | None = None

    @classmethod
    def of(cls, instance: Instance) -> "Timing":
        return cls(instance.clock, instance.calendar)

    @property
    def scale(self) -> TimeScale:
        return scale_of(self.clock, self.calendar)
