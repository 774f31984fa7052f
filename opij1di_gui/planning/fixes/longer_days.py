"""With several days, the fixes that end the last one later, or each."""

from collections.abc import Sequence

from opij1di_gui.planning import hours
from opij1di_gui.planning.fixes.search import Fix, Search, cost_line
from opij1di_gui.planning.fixes.trials import Trials
from opij1di_solver import Clock, Instance
from opij1di_solver.model.time.parsing import DAY, HOUR, MINUTE, time_of_day
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr

_MOST_SECONDS_MORE = 4 * HOUR


def longer_last_day(search: Search) -> Fix:
    return _longer(search, [len(search.current.instance.scale.days) - 1])


def longer_days(search: Search) -> Fix:
    return _longer(search, range(len(search.current.instance.scale.days)))


def _longer(search: Search, days: Sequence[int]) -> Fix:
    document = search.current.document
    clock = document.instance.clock
    assert clock is not None
    trials = Trials(search.stop)
    found = trials.least(
        lambda slots: document.changed(clock=hours.longer(clock, days, slots)), _most_slots(clock, days)
    )
    if found is None:
        return Fix(tr("No later end was found to be enough"))

    _, trial = found
    longer = trial.document.instance
    assert longer.clock is not None
    gains = {(_end(longer.clock, day) - _end(clock, day)) // MINUTE for day in days}
    text = tr("{time} longer") if len(gains) == 1 else tr("up to {time} longer")
    items = [text.format(time=phrases.minutes(max(gains)))]
    if not trials.all_were_decided:
        items.append(tr("not proven earliest"))
    outcome = search.plan_on_time(trial.document, trial.result.schedule)
    return Fix(_sentence(longer, days), cost_line(items), outcome)


def _most_slots(clock: Clock, days: Sequence[int]) -> int:
    """No day may run on into the next morning's start."""
    earliest_start = min(own.begins(1) for own in hours.of_days(clock))
    latest_end = max(_end(clock, day) for day in days)
    seconds = min(_MOST_SECONDS_MORE, DAY + earliest_start - latest_end)
    return max(0, seconds // ((clock.slot_minutes + clock.changeover_minutes) * MINUTE))


def _end(clock: Clock, day: int) -> int:
    return time_of_day(hours.of_days(clock)[day].end, tr("the end"))


def _sentence(longer: Instance, days: Sequence[int]) -> str:
    scale = longer.scale
    last_slots = [scale.nights()[day] for day in days]
    times = [scale.shown_end_time(slot) for slot in last_slots]
    if len(days) == 1:
        return tr("End {date} at {time}", date=scale.shown_date(last_slots[0]), time=times[0])
    if len(set(times)) == 1:
        return tr("End each day at {time}", time=times[0])
    return tr("End the days at {times}", times=phrases.listed(times, most=4))
