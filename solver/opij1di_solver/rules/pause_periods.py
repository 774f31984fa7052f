"""A pause as a whole: its period, and whether a scale has room for it."""

from opij1di_solver.rules.pauses import GivenPause
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.values import Period, Time


def fits(pause: GivenPause, scale: TimeScale) -> bool:
    """Does a pause hold on any day, and is its period long enough on each of those?"""
    periods = scale.periods(pause["from"], pause["until"])
    return bool(periods) and min(map(len, periods)) >= scale.length_in_slots(pause["length"])


def period_of(pause: GivenPause, scale: TimeScale) -> str:
    """Return a pause's period as files spell periods or, with no times, as a run of slots."""
    first, last = pause["from"], pause["until"]
    if not scale.has_times:
        return f"{first}-{last}"
    begins = Time.stored(scale.stored(first)) if isinstance(first, int) else first
    ends = Time.stored(scale.stored_end(last)) if isinstance(last, int) else last
    day = begins.day or ends.day
    if begins.seconds is not None and ends.seconds is not None and ends.day in (None, day):
        return Period.within(day, begins.seconds, ends.seconds)
    assert day is not None
    return f"{begins.on(day)}/{ends.on(day)}"


def for_each_day(pause: GivenPause, scale: TimeScale) -> list[GivenPause]:
    """Return a pause in slots for each day on which this one holds."""
    periods = scale.periods(pause["from"], pause["until"])
    return [{**pause, "from": each.start, "until": each.stop - 1} for each in periods]
