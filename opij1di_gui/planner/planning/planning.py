"""From a document to what the window shows for it. This runs in the background.

Which plan is best is the solver's business. Here it is only decided what to ask it, and whether the
document's own schedule is shown in place of its answer: see `Standing`.
"""

from collections.abc import Callable
from dataclasses import fields, replace
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from opij1di_gui.app.workers import remote
from opij1di_gui.planner.document.document import Document, Standing
from opij1di_gui.planner.planning.kept_plan import broken_rules, own_plan
from opij1di_gui.planner.planning.later_start import later_start
from opij1di_gui.planner.planning.outcome import Dropped, Outcome
from opij1di_solver import InputError, Instance, Result, solve
from opij1di_solver.analysis.changes import News
from opij1di_solver.editing.earliest_deadlines import earliest_for_each, earliest_for_one_more
from opij1di_solver.editing.keeping import has_the_same_visits, past_of, with_schedule
from opij1di_solver.engines.shared.budget import DEFAULT_TIME_LIMIT
from opij1di_solver.model import aims
from opij1di_solver.model.instance import PLAN_RULES, chosen_layout, default_layout
from opij1di_solver.model.jobs import NO_DEADLINE, JobList
from opij1di_solver.solving import may_search

_SHARE_FOR_FEW_MOVES = 0.5


class _SolveArguments(NamedTuple):
    """The arguments for `solve`."""

    instance: Instance
    prefer: str | None


def plan(
    document: Document,
    stop: Callable[[], bool],
    report: Callable[[Outcome], None],
    seconds: float = DEFAULT_TIME_LIMIT,
) -> Outcome:
    """Solve, and judge the answer. During a search, `report` gets the best so far."""
    own = own_plan(document)
    args = _solve_arguments(document, own)
    meanwhile = own if own is not None and _stays_however_late(document) else None
    if meanwhile is not None and not _is_quick(args):
        report(_interim_outcome(document, meanwhile, own))

    def search(args: _SolveArguments, limit: float, on_progress: Callable[[Result], None] | None) -> Result:
        return remote.call(
            solve,
            args.instance,
            stop=stop,
            here=_is_quick(args),
            searches=True,
            prefer=args.prefer,
            time_limit=limit,
            on_progress=on_progress,
        )

    is_held = _must_move_some(document, own)
    limit = seconds * _SHARE_FOR_FEW_MOVES if is_held else seconds
    try:
        best = search(args, limit, lambda found: report(_interim_outcome(document, found, own)))
        if is_held and not best.optimal and not stop():
            # To move few is not worth a late job, and a plan from nothing may find what small moves do not.
            fresh = search(_solve_arguments(document.replan_from_scratch(), None), seconds - limit, None)
            best = _less_late_of(best, fresh)
    except InputError:
        if meanwhile is None:
            raise
        best = meanwhile  # That no better plan can be looked for takes nothing from this one.
    return _outcome(document, best, own)


def judge(document: Document, best: Result) -> Outcome:
    """Return the outcome as `plan` does, where the solver's answer is known already."""
    return _outcome(document, best, own_plan(document))


def same_problem(one: Instance, other: Instance) -> bool:
    """Do two instances differ at most in their title, their schedule and what was issued?"""
    rules = attrgetter("machines", "clock", "calendar", "settings", *(rule.name for rule in PLAN_RULES))
    return _same_jobs(one.jobs, other.jobs) and rules(one) == rules(other)


def _same_jobs(one: JobList, other: JobList) -> bool:
    """Are the jobs' columns the same objects, as edits leave them? Ids, which issuing gives, do not count."""
    columns = (column.name for column in fields(JobList) if column.name != "ids")
    return all(getattr(one, name) is getattr(other, name) for name in columns)


def _is_quick(args: _SolveArguments) -> bool:
    return not may_search(*args) and not remote.is_large(args.instance)


def _must_move_some(document: Document, own: Result | None) -> bool:
    """Should the plan stay put, while it is not known to be both valid and on time?"""
    return document.moves_few and (own is None or bool(own.measures.late_jobs))


def _less_late_of(held: Result, fresh: Result) -> Result:
    """Return the result with less lateness. If they are equal it is `held`, with what `fresh` has proven."""
    repair = held.instance.settings.repair
    if fresh.measures.cost(repair) < held.measures.cost(repair):
        return fresh
    return with_schedule(fresh, held.schedule, repair) if fresh.optimal else held


def _solve_arguments(document: Document, own: Result | None) -> _SolveArguments:
    """Choose which layout to ask for, and which schedule to hand over with the instance."""
    instance = document.instance
    is_discarded = document.standing is Standing.DISCARDED
    layout = chosen_layout(instance) if is_discarded else default_layout(instance)
    counts_changes = layout is aims.FEWEST_CHANGES

    if _must_move_some(document, own):
        start = instance.schedule if own is None else own.schedule
        return _SolveArguments(replace(instance, schedule=start), aims.FEWEST_CHANGES.name)
    if not instance.features and not counts_changes:
        # A plain plan depends on its jobs alone, so the last one would only be more to send.
        return _SolveArguments(replace(instance, schedule=None), layout.name)
    if own is not None:
        # Laying out a plan that will not be shown would only be a wait.
        prefer = layout.name if _layout_matters(document, own, layout) else None
        return _SolveArguments(replace(instance, schedule=own.schedule), prefer)
    last = instance.schedule
    if last is None or counts_changes:  # Changes may be counted from the last plan, so it goes as it is.
        return _SolveArguments(instance, layout.name)
    if is_discarded:
        return _SolveArguments(replace(instance, schedule=past_of(instance, last)), layout.name)
    from opij1di_solver.editing.fitting import fitted_in  # The launch can spare the engines.

    # The last plan is where the search begins, so that a small edit does not reshuffle everyone.
    return _SolveArguments(replace(instance, schedule=fitted_in(instance, last) or last), layout.name)


def _layout_matters(document: Document, own: Result, layout: aims.Layout) -> bool:
    """Could a search for the layout tell something about a plan that is kept?"""
    if layout is aims.EARLIEST:  # It proves the makespan least, or finds a plan to offer.
        return not own.measures.late_jobs and not own.layout.optimal
    return document.standing is Standing.ISSUED_THEN_EDITED and bool(own.measures.changed_jobs)


def _stays_however_late(document: Document) -> bool:
    """Is a valid schedule kept even if another is less late? It is if issued, or just as saved or shown."""
    instance = document.instance
    if instance.issued is not None:
        return True
    shown = instance.schedule
    return document.standing.is_settled and shown is not None and has_the_same_visits(instance, shown)


def _interim_outcome(document: Document, found: Result, own: Result | None) -> Outcome:
    """Return the outcome in the middle of a search."""
    outcome = replace(_outcome(document, found, own), searching=True)
    if outcome.is_kept:
        return outcome
    # The solver's plan is not settled yet, so that an edit or an undo takes the search up again.
    goes_on_as_it_was = document.standing in (Standing.DISCARDED, Standing.HELD, Standing.ARRANGED_THEN_HELD)
    standing = document.standing if goes_on_as_it_was else Standing.OUTDATED
    return replace(outcome, document=replace(outcome.document, standing=standing))


def _outcome(document: Document, best: Result, own: Result | None) -> Outcome:
    outcome = replace(_chosen_outcome(document, best, own), later_start=later_start(document))
    _ = outcome.result.measures  # Worked out here, they do not hold up the window's thread.
    return outcome


def _chosen_outcome(document: Document, best: Result, own: Result | None) -> Outcome:
    """Choose between the document's own schedule and the solver's."""
    instance = document.instance
    best = replace(best, instance=instance)
    follows_the_issue = document.standing is Standing.ISSUED_THEN_EDITED
    if own is None:
        had_a_claim = instance.schedule is not None and not document.standing.is_left_to_the_solver
        dropped = Dropped.INVALID if had_a_claim and not follows_the_issue else None
        return _solvers_outcome(document, best, dropped)

    repair = instance.settings.repair
    kept = with_schedule(best, own.schedule, repair)
    excess = kept.measures.cost(repair) - best.measures.cost(repair)
    best_moves_fewer = (best.measures.changed_jobs or 0) < (kept.measures.changed_jobs or 0)
    if follows_the_issue and excess >= 0 and best_moves_fewer:
        return _solvers_outcome(document, best)
    excess = max(0, excess)
    # After an edit, or with new visits fitted in, it stays only if it is as near the best as it was.
    if excess > document.excess and not _stays_however_late(document):
        return _solvers_outcome(document, best, Dropped.NEEDLESSLY_LATE)

    standing = _standing_once_kept(document, kept, best)
    broken = broken_rules(document, own)
    shown = document.kept(kept.schedule, standing, excess, breaks_rules=bool(broken))
    return _with_earliest_deadlines(Outcome(shown, kept, best, broken_rules=broken))


def _solvers_outcome(document: Document, best: Result, dropped: Dropped | None = None) -> Outcome:
    # Nobody arranged it, or as much of it stays as can, so nobody's work is lost.
    if document.standing in (Standing.HELD, Standing.STAYED, Standing.ARRANGED_THEN_HELD):
        dropped = None
    shown = document.planned(best.schedule, document.standing_once_solved)
    return _with_earliest_deadlines(Outcome(shown, best, best, dropped=dropped))


def _standing_once_kept(document: Document, kept: Result, best: Result) -> Standing:
    if _is_the_users(document, kept, best):
        return Standing.ARRANGED
    return Standing.STAYED if document.standing in (Standing.HELD, Standing.STAYED) else Standing.SOLVED


def _is_the_users(document: Document, kept: Result, best: Result) -> bool:
    """Did the user make the kept schedule? A file's is the solver's if the solver would come to the same."""
    if document.standing is not Standing.OPENED:
        return document.standing.is_the_users
    if document.instance.under_way:  # The solver would keep to what was issued.
        return bool(News(kept.timetable).moved.any())
    if document.instance.features:  # Two searches need not come to the same, so there is no telling.
        return True
    return kept.schedule != best.schedule


def _with_earliest_deadlines(outcome: Outcome) -> Outcome:
    """Return the outcome with the earliest deadlines that could be promised, if they are cheap to know."""
    instance = outcome.instance
    if instance.features:
        return outcome
    machines = len(instance.machines)
    deadlines = instance.deadlines
    # A further job must make nobody later: a late job counts as due when the best plan ends it.
    promised = np.where(deadlines == NO_DEADLINE, NO_DEADLINE, np.maximum(deadlines, outcome.best.finishes))
    return replace(
        outcome,
        earliest=earliest_for_each(deadlines, machines),
        one_more=earliest_for_one_more(promised, machines),
    )
