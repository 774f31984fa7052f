"""Ways to fix an instance that does not fit. A new way is a function in this folder, and a row in `WAYS`."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from opij1di_gui.planning.fixes.another_room import another_room
from opij1di_gui.planning.fixes.fewer_visits import fewer_visits
from opij1di_gui.planning.fixes.lateness import least_lateness
from opij1di_gui.planning.fixes.later_end import has_an_end, later_end
from opij1di_gui.planning.fixes.search import Fix, Search, cost_line
from opij1di_gui.planning.outcome import Outcome
from opij1di_solver import InputError, Instance
from opij1di_solver.model.aims import REPAIRS
from opij1di_solver.model.instance import is_for_people
from opij1di_solver.text.language import tr, trn


class Way(NamedTuple):
    """A kind of fix. One that `leaves_jobs_late` has the user choose what becomes of those jobs."""

    kind: str
    title: Callable[[], str]
    applies: Callable[[Instance], bool]
    find: Callable[[Search], Fix]
    leaves_jobs_late: bool = False


def _always(_: Instance) -> bool:
    return True


WAYS = (
    *(
        Way(repair.name, repair.title, _always, partial(least_lateness, repair), leaves_jobs_late=True)
        for repair in REPAIRS.values()
    ),
    Way("copy", lambda: tr("Another room"), is_for_people, another_room),
    Way("end", lambda: tr("A later end"), has_an_end, later_end),
    Way("visits", lambda: tr("Fewest visits dropped"), is_for_people, fewer_visits),
)


def find_fixes(
    current: Outcome, stop: Callable[[], bool], report: Callable[[dict[str, Fix]], None]
) -> dict[str, Fix]:
    """The fix of each kind that applies. All that are known are reported as each is found."""
    search = Search(current, stop)
    found: dict[str, Fix] = {}
    for way in _in_order_of_search(current.instance):
        if stop():
            break
        try:
            found[way.kind] = _with_the_changes(_checked(way, way.find(search)))
        except InputError as error:
            found[way.kind] = Fix(tr("No such fix was found"), str(error))
        report(dict(found))
    return found


def _checked(way: Way, fix: Fix) -> Fix:
    """A fix that promises to leave nobody late is offered only with a plan that does so."""
    if fix.outcome and fix.outcome.result.measures.late_jobs and not way.leaves_jobs_late:
        return Fix(tr("No such fix was found"))
    return fix


def _with_the_changes(fix: Fix) -> Fix:
    """Once a plan is issued, those who must be told again are part of the cost."""
    if fix.outcome is None or not fix.outcome.changed.any():
        return fix
    changes = trn("{n} to tell again", "{n} to tell again", int(fix.outcome.changed.sum()))
    return replace(fix, cost=cost_line([fix.cost, changes]))


def _in_order_of_search(instance: Instance) -> list[Way]:
    """The plan's own repair is known already. Next come those that leave none late."""
    ways = [way for way in WAYS if way.applies(instance)]
    return sorted(ways, key=lambda way: (way.kind != instance.settings.repair, way.leaves_jobs_late))
