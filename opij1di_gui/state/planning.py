"""From a document to what the window shows for it. This runs in the background."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum, IntFlag, auto
from functools import cached_property

import numpy as np

from opij1di_gui.state.document import Document
from opij1di_solver import Conflict, Instance, Result, Schedule, solve
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.values import Ints
from opij1di_solver.plain.moves import fitted_in
from opij1di_solver.plain.sooner import earliest_for_each, earliest_for_one_more
from opij1di_solver.solving import with_schedule


class Trouble(IntFlag):
    OVERLOAD = 1
    LATE = 2
    IMPOSSIBLE = 4


class Dropped(Enum):
    """Why a saved or hand-made schedule was not kept."""

    INVALID = auto()
    NEEDLESSLY_LATE = auto()


@dataclass(frozen=True, eq=False)
class Outcome:
    """`result` is what is shown, and `best` the solver's own. `document` holds the shown schedule.

    `earliest` is each job's earliest possible deadline, and `one_more` that of a further job.
    """

    document: Document
    result: Result
    best: Result
    earliest: Ints
    one_more: int
    dropped: Dropped | None = None
    searching: bool = False

    @property
    def instance(self) -> Instance:
        return self.document.instance

    @cached_property
    def trouble(self) -> Ints:
        return trouble_of(self.result)


def trouble_of(result: Result) -> Ints:
    """Each job's Trouble flags."""
    flags = np.where(result.tardiness > 0, Trouble.LATE.value, 0)
    for conflict in result.conflicts:
        flags[conflict.rows] |= (
            Trouble.IMPOSSIBLE if conflict.kind == "too-short" else Trouble.OVERLOAD
        ).value
    return flags


def overload_of(conflicts: tuple[Conflict, ...]) -> Conflict | None:
    return conflicts[-1] if conflicts and conflicts[-1].kind == "overload" else None


def same_problem(one: Instance, other: Instance) -> bool:
    """Do they differ at most in title and schedule? Edits share what they leave alone, so this is quick."""
    return one.jobs is other.jobs and (one.machines, one.clock, one.settings) == (
        other.machines,
        other.clock,
        other.settings,
    )


def plan(document: Document, stop: Callable[[], bool], report: Callable[[Outcome], None]) -> Outcome:
    """Solve. During a search, `report` gets the best so far."""
    problem = replace(document.instance, schedule=None)
    best = solve(
        problem, stop=stop, on_progress=lambda found: report(replace(judge(document, found), searching=True))
    )
    return judge(document, best)


def judge(document: Document, best: Result) -> Outcome:
    """Choose between the document's schedule and the solver's.

    One that is settled stays if it is valid. One made by hand also outlives an edit, with new jobs
    fitted in around it, unless the edit leaves it further from the best than it was.
    """
    instance, repair = document.instance, document.instance.settings.repair
    best = replace(best, instance=replace(instance, schedule=None))
    result, dropped, excess = best, None, 0
    if (own := instance.schedule) is not None and (document.settled or document.by_hand):
        slots = fitted_in(own.slots, instance.deadlines)
        kept = None if slots is None else with_schedule(best, Schedule(own.jobs, own.machines, slots), repair)
        gap = kept.measures.cost(repair) - best.measures.cost(repair) if kept else 0
        if kept is None:
            dropped = Dropped.INVALID
        elif gap <= document.excess or (document.settled and slots is own.slots):
            result, excess = kept, max(0, gap)
        else:
            dropped = Dropped.NEEDLESSLY_LATE
    by_hand = result is not best and (document.by_hand or result.schedule != best.schedule)
    shown = Document(replace(instance, schedule=result.schedule), document.ids, True, by_hand, excess)
    m = len(instance.machines)
    promised = np.where(
        instance.deadlines == NO_DEADLINE, NO_DEADLINE, np.maximum(instance.deadlines, best.finishes)
    )
    return Outcome(
        shown,
        result,
        best,
        earliest_for_each(instance.deadlines, m),
        earliest_for_one_more(promised, m),
        dropped,
    )
