"""The scales that give slots times or dates, and the choice of a plan's scale."""

from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.time.calendar import Calendar
from opij1di_solver.time.clock import Clock
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.scales.clock_times import ClockTimes
from opij1di_solver.time.scales.dated_times import DatedTimes
from opij1di_solver.time.scales.working_days import WorkingDays


def scale_of(clock: Clock | None, calendar: Calendar | None = None) -> TimeScale:
    """Return the scale of this clock or this calendar or, with neither, that of slot numbers."""
    if clock and calendar:
        raise InputError(tr("a calendar takes the place of a clock, so give only one of the two"))
    if calendar:
        return WorkingDays(calendar)
    if clock is None:
        return TimeScale()
    return DatedTimes(clock) if clock.days else ClockTimes(clock)
