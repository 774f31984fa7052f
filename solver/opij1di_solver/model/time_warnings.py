"""Times that are not taken exactly as they were given, or that have no effect and so were hardly meant."""

from collections.abc import Iterator, Sequence
from functools import cache, partial

from opij1di_solver.rules import kinds
from opij1di_solver.rules.kinds import TimeValue
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed, short
from opij1di_solver.time.clock import Clock
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.times_of_day import LONG_BEFORE
from opij1di_solver.time.values import Minutes, Period, Span, Time

OwnedTimes = Sequence[tuple[str, TimeValue]]
"""Each with the name of its job or machine, or with none if it is the plan's."""


def time_warnings(times: OwnedTimes, scale: TimeScale, clock: Clock | None) -> list[str]:
    """Return one sentence for each kind of doubt, however many jobs it concerns."""
    doubts = {
        tr("these times touch no slot of the plan, and change nothing: {cases}"): [
            *_periods_off_the_slots(times, scale),
            *(_breaks_off_the_day(clock) if clock else ()),
        ],
        tr("these times lie more than two hours before the start: {cases}"): list(
            _early_moments(times, clock)
        ),
        tr("these dates are not among the days of the plan: {cases}"): list(_unknown_dates(times, scale)),
        tr("minutes were rounded up to whole slots: {cases}"): list(dict.fromkeys(_roundings(times, scale))),
    }
    return [text.format(cases=listed(cases)) for text, cases in doubts.items() if cases]


def _case(time: str, owner: str, part: str = "") -> str:
    return f"{time} ({short(', '.join(filter(None, [owner, part])))})"


def _periods_off_the_slots(times: OwnedTimes, scale: TimeScale) -> Iterator[str]:
    for owner, (kind, spans, part) in times:
        for period in spans if kind is kinds.PERIODS else ():
            if isinstance(period, Period):
                slots = scale.slots_in(period)
                if not slots or _lies_past_the_end(slots[0], spans, scale):
                    yield _case(period, owner, part)


def _lies_past_the_end(first: int, spans: Sequence[Span], scale: TimeScale) -> bool:
    """Does a period begin after the day? One that carries another on is meant: it keeps late visits out."""
    last = scale.last_slot
    if last is None or first <= last:
        return False
    periods = (each for each in spans if isinstance(each, Period))
    return first > last + 1 or not any(last in scale.slots_in(each) for each in periods)


def _breaks_off_the_day(clock: Clock) -> Iterator[str]:
    days = clock.daily_clocks
    for pause in dict.fromkeys(pause for day in days for pause in day.breaks):
        if not any(_lies_in_the_day(pause, day) for day in days if pause in day.breaks):
            yield _case(pause, tr("a break"))


def _lies_in_the_day(pause: str, day: Clock) -> bool:
    begins, ends = Period.parse(pause, tr("a break")).times
    return ends > day.opens and (day.closes is None or begins < day.closes)


def _early_moments(times: OwnedTimes, clock: Clock | None) -> Iterator[str]:
    if clock:
        is_early = cache(partial(_is_early, clock))
        for owner, (_, time, part) in times:
            if isinstance(time, Time) and is_early(time):
                yield _case(time, owner or tr("now"), part)


def _is_early(clock: Clock, time: Time) -> bool:
    if time.day and clock.by_date and time.day < clock.by_date[0][0]:
        return True
    days = [own for on, own in clock.by_date if on == time.day] if time.day else clock.daily_clocks
    if time.seconds is None or not days:
        return False
    return time.seconds < min(own.opens for own in days) - LONG_BEFORE


def _unknown_dates(times: OwnedTimes, scale: TimeScale) -> Iterator[str]:
    known = {str(band.day) for band in scale.days}
    for owner, (kind, days, _) in times:
        if kind is kinds.DATES:
            yield from (_case(day, owner) for day in days if day not in known)


def _roundings(times: OwnedTimes, scale: TimeScale) -> Iterator[str]:
    in_minutes = (
        (time.kind, time.value, time.part or owner)
        for owner, time in times
        if isinstance(time.value, Minutes)
    )
    for kind, given, machine in dict.fromkeys(in_minutes):
        if kind is kinds.LENGTH:
            text = tr("{given} on {machine} to {covered}")
            covered = scale.rounded_length(given)
        elif kind is kinds.GAP and machine:
            text = tr("the gap of {given} after {machine} to {covered}")
            covered = scale.rounded_gap(given)
        elif kind is kinds.GAP:
            text = tr("the walk of {given} to {covered}")
            covered = scale.rounded_gap(given)
        else:
            continue
        if given.minutes < covered:
            yield text.format(given=given, machine=short(machine), covered=phrases.minutes(covered))
