"""The fixes that change the hours: a later end for one day or for several, and a later start."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from opij1di_gui.planner.planning import later_start
from opij1di_gui.planner.planning.fixes.search import FitTrials, Fix, FixSearch, cost_line
from opij1di_solver import Clock, Instance
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.analysis.waves import waves
from opij1di_solver.model import aims
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr, trn
from opij1di_solver.time import clock_hours
from opij1di_solver.time.times_of_day import DAY, HOUR, MINUTE
from opij1di_solver.time.values import Time

_SECONDS_FOR_THE_END = 5.0
_MOST_SECONDS_MORE = 4 * HOUR


def has_an_end(instance: Instance) -> bool:
    """Is the plan for a single day that has an end?"""
    return instance.scale.last_slot is not None and instance.compiled.dates is None


def later_end(search: FixSearch) -> Fix:
    """Return the fix that ends a single day later: at the least makespan of the same day with no end."""
    document = search.current.document
    instance = document.instance
    clock = instance.clock
    scale = instance.scale
    assert clock is not None
    end = clock.daily_clocks[0].end
    assert end is not None
    assert scale.last_slot is not None
    endless = replace(instance, clock=clock_hours.endless(clock))
    not_enough = Fix(tr("A later end is not enough"), tr("the jobs' own deadlines cannot all be met"))
    if (endless.deadlines == instance.deadlines).all():
        return not_enough

    found = search.solve(endless, aims.EARLIEST, _SECONDS_FOR_THE_END)
    if found.status == "infeasible":
        return not_enough
    if found.measures.late_jobs:
        return Fix(tr("No later end was found to be enough"))

    last_slot = found.measures.makespan
    if last_slot <= scale.last_slot:
        return Fix(tr("The day is long enough as it is"))
    longer = document.changed(clock=clock_hours.longer(clock, [0], last_slot - scale.last_slot))
    items = [tr("{time} longer", time=scale.long_amount(scale.overrun(last_slot, Time.stored(end))))]
    on_time = search.current.result.timetable.without_late_jobs()
    more_waves = _most_waves(found.timetable) - _most_waves(on_time)
    if more_waves > 0:
        items.append(trn("{n} more wave", "{n} more waves", more_waves))
    if not found.layout.optimal:
        items.append(tr("not proven earliest"))
    sentence = tr("End the day at {time}", time=scale.shown_end(last_slot))
    return Fix(sentence, cost_line(items), search.plan_on_time(longer, found.schedule))


def _most_waves(timetable: Timetable) -> int:
    """Count the waves on the circuit that has the most."""
    return max(Counter(wave.copy for wave in waves(timetable)).values(), default=0)


def longer_last_day(search: FixSearch) -> Fix:
    return _longer(search, [len(search.current.instance.scale.days) - 1])


def longer_days(search: FixSearch) -> Fix:
    return _longer(search, range(len(search.current.instance.scale.days)))


def _longer(search: FixSearch, days: Sequence[int]) -> Fix:
    """Return the fix that ends these days later, by as few slots as are enough."""
    document = search.current.document
    clock = document.instance.clock
    assert clock is not None
    trials = FitTrials(search.stop)
    most = _most_slots(clock, days)
    found = trials.least(lambda slots: document.changed(clock=clock_hours.longer(clock, days, slots)), most)
    if found is None:
        return Fix(tr("No later end was found to be enough"))

    _, trial = found
    longer = trial.document.instance
    assert longer.clock is not None
    gains = {(_end(longer.clock, day) - _end(clock, day)) // MINUTE for day in days}
    text = tr("{time} longer") if len(gains) == 1 else tr("up to {time} longer")
    items = [text.format(time=phrases.duration(max(gains)))]
    if not trials.all_were_decided:
        items.append(tr("not proven earliest"))
    outcome = search.plan_on_time(trial.document, trial.result.schedule)
    return Fix(_new_ends(longer, days), cost_line(items), outcome)


def _most_slots(clock: Clock, days: Sequence[int]) -> int:
    """Return how many slots these days may gain. No day may run on into the next morning's start."""
    earliest_start = min(own.begins(1) for own in clock.daily_clocks)
    latest_end = max(_end(clock, day) for day in days)
    seconds = min(_MOST_SECONDS_MORE, DAY + earliest_start - latest_end)
    return max(0, seconds // ((clock.slot_minutes + clock.changeover_minutes) * MINUTE))


def _end(clock: Clock, day: int) -> int:
    """Return when one of several days ends, in seconds from midnight. Each of them has an end."""
    return clock.daily_clocks[day].closes or 0


def _new_ends(longer: Instance, days: Sequence[int]) -> str:
    scale = longer.scale
    last_slots = [scale.nights()[day] for day in days]
    times = [scale.shown_end_time(slot) for slot in last_slots]
    if len(days) == 1:
        return tr("End {date} at {time}", date=scale.shown_date(last_slots[0]), time=times[0])
    if len(set(times)) == 1:
        return tr("End each day at {time}", time=times[0])
    return tr("End the days at {times}", times=phrases.listed(times, most=4))


def whole_day_later(search: FixSearch) -> Fix:
    """Return the fix that starts the whole day later, when a room opens late."""
    offer = search.current.later_start
    assert offer is not None
    if offer.late_jobs:
        return Fix(tr("A later start is not enough"))
    cost = tr("all keep their wave") if offer.document.instance.circuit else tr("all keep their turn")
    return Fix(later_start.proposal(offer), cost, search.as_it_stands(offer.document))
