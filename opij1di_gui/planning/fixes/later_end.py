"""The fix that lets the day go on for longer."""

from dataclasses import replace

from opij1di_gui.document import edits
from opij1di_gui.planning.fixes.search import Fix, Search, cost_line
from opij1di_gui.workers import remote
from opij1di_solver import Instance, solve
from opij1di_solver.model import aims
from opij1di_solver.text.language import tr

_SECONDS_FOR_THE_END = 5.0


def has_an_end(instance: Instance) -> bool:
    return instance.scale.last_slot is not None


def later_end(search: Search) -> Fix:
    """The earliest end with which all fit is the least makespan of the same day with no end."""
    document = search.current.document
    instance = document.instance
    clock = instance.clock
    assert clock is not None
    assert clock.end is not None
    endless = replace(instance, clock=replace(clock, end=None))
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
    longer = document.changed(clock=edits.lengthened(clock, last_slot))
    scale = instance.scale
    items = [tr("{time} longer", time=scale.amount(scale.overrun(last_slot, clock.end)))]
    if not found.layout.optimal:
        items.append(tr("not proven earliest"))
    sentence = tr("End the day at {time}", time=scale.shown_end(last_slot))
    return Fix(sentence, cost_line(items), search.plan_on_time(longer, found.schedule))


def _not_enough() -> Fix:
    return Fix(tr("A later end is not enough"), tr("the jobs' own deadlines cannot all be met"))
