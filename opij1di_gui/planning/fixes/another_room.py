"""The fix that gives a machine one more room."""

import numpy as np

from opij1di_gui.document import day_edits
from opij1di_gui.planning.fixes.search import MOST_NAMES, Fix, Search
from opij1di_gui.planning.outcome import Outcome
from opij1di_gui.workers import remote
from opij1di_solver import check, limits
from opij1di_solver.search.budget import Budget
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr

_SECONDS_IN_ALL = 8.0
_SECONDS_FOR_A_CHECK = 2.0
_MOST_MACHINES_TRIED = 12


def another_room(search: Search) -> Fix:
    instance = search.current.instance
    budget = Budget(_SECONDS_IN_ALL, search.stop)
    for machines in _candidates(search.current):
        if budget.spent() or any(instance.day.copies[each] == limits.MAX_COPIES for each in machines):
            break
        if outcome := _on_time_with_more_rooms(search, machines):
            names = [phrases.short(instance.machine_names[each]) for each in machines]
            sentence = tr("Give {machines} one more room", machines=phrases.listed(names, most=MOST_NAMES))
            return Fix(sentence, tr("nobody is late"), outcome)
    return Fix(tr("No single extra room was found to be enough"))


def _candidates(current: Outcome) -> list[list[int]]:
    """The overbooked machines together, or else each of the busiest alone."""
    instance = current.instance
    conflicts = current.result.conflicts
    overbooked = [instance.machine_names.index(each.machine) for each in conflicts if each.machine]
    if overbooked:
        return [overbooked]
    if any(each.kind == "too-short" for each in conflicts):
        return []  # No room helps a job that is impossible alone.
    visits_to_a_room = instance.day.visits.sum(axis=0) / instance.day.copies
    busiest = np.argsort(-visits_to_a_room, kind="stable")[:_MOST_MACHINES_TRIED]
    return [[machine] for machine in busiest.tolist()]


def _on_time_with_more_rooms(search: Search, machines: list[int]) -> Outcome | None:
    document = day_edits.add_copy(search.current.document.afresh(), machines)
    # A verdict comes sooner than a plan, which would be wasted on a room that is not enough.
    verdict = remote.call(
        check, document.instance, stop=search.stop, searches=True, time_limit=_SECONDS_FOR_A_CHECK
    )
    if verdict.status != "feasible":
        return None
    outcome = search.plan(document)
    return None if outcome.result.measures.late_jobs else outcome
