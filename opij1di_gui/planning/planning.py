"""From a document to what the window shows for it. This runs in the background."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from opij1di_gui.document.document import Document
from opij1di_gui.planning.outcome import Dropped, Outcome
from opij1di_gui.workers import remote
from opij1di_solver import Instance, Result, Schedule, solve
from opij1di_solver.editing.keeping import valid_schedule, with_schedule
from opij1di_solver.editing.moving import fitted_in
from opij1di_solver.editing.sooner import earliest_for_each, earliest_for_one_more
from opij1di_solver.model.instance import chosen_layout
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.search.budget import DEFAULT_TIME_LIMIT
from opij1di_solver.views.changes import to_tell_again


def same_problem(one: Instance, other: Instance) -> bool:
    """Do they differ at most in title, schedule and what was issued?

    Edits share the jobs that they leave alone.
    """
    return one.jobs is other.jobs and all(
        getattr(one, each) == getattr(other, each) for each in ("machines", "clock", "settings", "now")
    )


def plan(
    document: Document,
    stop: Callable[[], bool],
    report: Callable[[Outcome], None],
    seconds: float = DEFAULT_TIME_LIMIT,
) -> Outcome:
    """Solve. During a search, `report` gets the best so far."""
    instance, own = document.instance, _own_schedule(document)
    layout: str | None = (
        "fewest-changes" if instance.under_way and not document.anew else chosen_layout(instance).name
    )
    if not instance.day.binding_rules and layout != "fewest-changes":
        instance = replace(instance, schedule=None)
    elif own is not None:  # Laying out a plan that will not be shown would only be a wait.
        instance, layout = replace(instance, schedule=own), None
    elif instance.schedule is not None and layout != "fewest-changes":
        # The last plan is where the search begins, so that a small edit does not reshuffle everyone.
        last = instance.schedule
        start = (
            replace(last, slots=last.slots * (last.slots < instance.day.now))
            if document.anew
            else fitted_in(instance, last)
        )
        instance = replace(instance, schedule=start or last)

    def progress(found: Result) -> None:
        """The solver's plan is not settled yet, so that an edit or an undo takes the search up again."""
        outcome = _judged(document, found, own)
        if outcome.result is outcome.best:
            outcome = replace(
                outcome, document=replace(outcome.document, settled=False, by_hand=False, anew=document.anew)
            )
        report(replace(outcome, searching=True))

    may_search = (
        instance.day.binding_rules or layout in (None, "fewest-changes") or (instance.jobs.weights != 1).any()
    )
    here = not may_search and not remote.is_large(instance)
    best = remote.call(
        solve,
        instance,
        stop=stop,
        here=here,
        searches=True,
        prefer=layout,
        time_limit=seconds,
        on_progress=progress,
    )
    return _judged(document, best, own)


def judge(document: Document, best: Result) -> Outcome:
    """As `plan`, when the solver's answer is known."""
    return _judged(document, best, _own_schedule(document))


def _own_schedule(document: Document) -> Schedule | None:
    """The document's schedule, with new jobs fitted in around it, if it has a claim to stay and is valid."""
    instance = document.instance
    if instance.schedule is None or not (document.settled or document.by_hand):
        return None
    return valid_schedule(instance, fitted_in(instance, instance.schedule))


def _judged(document: Document, best: Result, own: Schedule | None) -> Outcome:
    """A settled schedule stays.

    One made by hand also outlives an edit, unless that leaves it further from the best.
    """
    instance, repair = document.instance, document.instance.settings.repair
    best = replace(best, instance=instance)
    result, dropped, excess = best, None, 0
    if own is not None and instance.schedule is not None:
        kept = with_schedule(best, own, repair)
        gap = kept.measures.cost(repair) - best.measures.cost(repair)
        if gap <= document.excess or (
            document.settled and np.array_equal(own.slots, instance.schedule.slots)
        ):
            result, excess = kept, max(0, gap)
        else:
            dropped = Dropped.NEEDLESSLY_LATE
    elif instance.schedule is not None and (document.settled or document.by_hand):
        dropped = Dropped.INVALID
    if result is best:
        by_hand = document.anew and instance.under_way
    elif document.by_hand is None:  # Just opened: it is the solver's own if the solver comes to the same.
        arranged = bool(instance.day.binding_rules) or result.schedule != best.schedule
        by_hand = bool(to_tell_again(instance, result.schedule).any()) if instance.under_way else arranged
    else:
        by_hand = document.by_hand
    shown = Document(replace(instance, schedule=result.schedule), document.ids, True, by_hand, excess)
    outcome = Outcome(shown, result, best, dropped=dropped)
    if instance.day.binding_rules:
        return outcome
    m, deadlines = len(instance.machines), instance.deadlines
    promised = np.where(deadlines == NO_DEADLINE, NO_DEADLINE, np.maximum(deadlines, best.finishes))
    return replace(
        outcome, earliest=earliest_for_each(deadlines, m), one_more=earliest_for_one_more(promised, m)
    )
