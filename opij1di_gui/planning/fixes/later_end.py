"""The fix that lets the day go on for longer."""

from collections import Counter
from dataclasses import replace

from opij1di_gui.planning import hours
from opij1di_gui.planning.fixes.search import Fix, Search, cost_line
from opij1di_gui.workers import remote
from opij1di_solver import Instance, solve
from opij1di_solver.model import aims
from opij1di_solver.model.time.values import Time
from opij1di_solver.text.language import tr, trn
from opij1di_solver.views.timetable import Timetable
from opij1di_solver.views.waves import waves

_SECONDS_FOR_THE_END = 5.0


def has_an_end(instance: Instance) -> bool:
    """Is it a single day, with an end?"""
    return instance.scale.last_slot is not None and instance.day.dates is None


def later_end(search: Search) -> Fix:
    """The earliest end with which all fit is the least makespan of the same day with no end."""
    document = search.current.document
    instance = document.instance
    clock = instance.clock
    scale = instance.scale
    assert clock is not None
    (end,) = (own.end for own in hours.of_days(clock))
    assert end is not None
    assert scale.last_slot is not None
    endless = replace(instance, clock=hours.endless(clock))
    if (endless.deadlines == instance.deadlines).all():
        return _not_enough()

    found = remote.call(
        solve,
        endless,
        stop=search.stop,
        searches=True,
        prefer=aims.EARLIEST.name,
        time_limit=_SECONDS_FOR_THE_END,
    )
    if found.status == "infeasible":
        return _not_enough()
    if found.measures.late_jobs:
        return Fix(tr("No later end was found to be enough"))

    last_slot = found.measures.makespan
    if last_slot <= scale.last_slot:
        return Fix(tr("The day is long enough as it is"))
    longer = document.changed(clock=hours.longer(clock, [0], last_slot - scale.last_slot))
    items = [tr("{time} longer", time=scale.amount(scale.overrun(last_slot, Time.stored(end))))]
    more_waves = _waves(found.timetable) - _waves(search.current.result.timetable.without_late_jobs())
    if more_waves > 0:
        items.append(trn("{n} more wave", "{n} more waves", more_waves))
    if not found.layout.optimal:
        items.append(tr("not proven earliest"))
    sentence = tr("End the day at {time}", time=scale.shown_end(last_slot))
    return Fix(sentence, cost_line(items), search.plan_on_time(longer, found.schedule))


def _waves(timetable: Timetable) -> int:
    """On the circuit that has the most."""
    return max(Counter(wave.copy for wave in waves(timetable)).values(), default=0)


def _not_enough() -> Fix:
    return Fix(tr("A later end is not enough"), tr("the jobs' own deadlines cannot all be met"))
