"""Times that have no effect where they stand, and so are probably not what was meant."""

from collections.abc import Iterator, Sequence

from opij1di_solver.model.jobs import JobList
from opij1di_solver.model.machines import Machine
from opij1di_solver.model.time.clock import Clock
from opij1di_solver.model.time.parsing import LONG_BEFORE
from opij1di_solver.model.time.scale import TimeScale
from opij1di_solver.model.time.values import Moment, Period, Span
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed, short


def stray_times(
    machines: Sequence[Machine], jobs: JobList, scale: TimeScale, clock: Clock | None, now: Moment
) -> Iterator[str]:
    """One sentence for each kind."""
    ranges = [*_ranges_off_the_slots(machines, jobs, scale), *(_breaks_off_the_day(clock) if clock else ())]
    if ranges:
        yield tr("these times touch no slot of the plan, and change nothing: {cases}", cases=listed(ranges))
    if clock and (early := list(_early_moments(jobs, clock, now))):
        yield tr("these times lie more than two hours before the start: {cases}", cases=listed(early))
    known = {str(band.day) for band in scale.days}
    if unknown := [
        _case(day, jobs.names[row])
        for row in jobs.ruled
        for day in jobs.rules[row].days or ()
        if day not in known
    ]:
        yield tr("these dates are not among the days of the plan: {cases}", cases=listed(unknown))


def _case(time: str, owner: str) -> str:
    return f"{time} ({short(owner)})"


def _ranges_off_the_slots(machines: Sequence[Machine], jobs: JobList, scale: TimeScale) -> Iterator[str]:
    owners = [(machine.name, machine.closed) for machine in machines]
    owners += [
        (f"{machine.name}, {room.name}", room.closed) for machine in machines for room in machine.rooms
    ]
    owners += [(jobs.names[row], jobs.rules[row].away) for row in jobs.ruled]
    for owner, periods in owners:
        for period in periods:
            if isinstance(period, str):
                slots = scale.slots_in(period)
                if not slots or _lies_past_the_end(slots[0], periods, scale):
                    yield _case(period, owner)


def _lies_past_the_end(first: int, periods: Sequence[Span], scale: TimeScale) -> bool:
    """One that only carries another on past the day's end is meant: it keeps the late visits out."""
    last = scale.last_slot
    if last is None or first <= last:
        return False
    return first > last + 1 or not any(
        last in scale.slots_in(each) for each in periods if isinstance(each, str)
    )


def _breaks_off_the_day(clock: Clock) -> Iterator[str]:
    days = clock.daily_clocks
    for pause in dict.fromkeys(pause for day in days for pause in day.breaks):
        if not any(_lies_in_the_day(pause, day) for day in days if pause in day.breaks):
            yield _case(pause, tr("a break"))


def _lies_in_the_day(pause: str, day: Clock) -> bool:
    begins, ends = Period.parse(pause, tr("a break")).times
    return ends > day.opens and (day.closes is None or begins < day.closes)


def _early_moments(jobs: JobList, clock: Clock, now: Moment) -> Iterator[str]:
    moments: list[tuple[str, Moment | None]] = [(tr("now"), now)]
    moments += [(jobs.names[row], jobs.rules[row].arrival) for row in jobs.ruled]
    moments += zip(jobs.names, jobs.due_times, strict=True) if any(jobs.due_times) else []
    is_early = {moment: _is_early(moment, clock) for moment in {moment for _, moment in moments}}
    for owner, moment in moments:
        if is_early[moment]:
            yield _case(str(moment), owner)


def _is_early(moment: Moment | None, clock: Clock) -> bool:
    if not isinstance(moment, str):
        return False
    day, seconds = moment.day, moment.seconds
    if day and clock.by_date and day < clock.by_date[0][0]:
        return True
    days = clock.daily_clocks if day is None else [own for on, own in clock.by_date if on == day]
    starts = [own.opens for own in days]
    return seconds is not None and bool(starts) and seconds < min(starts) - LONG_BEFORE
