"""What each measure is. The engines keep their own running counts, which tests hold against these."""

from collections.abc import Callable
from functools import partial

import numpy as np

from opij1di_solver.analysis.changes import IssuedTimes
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.analysis.wishes import WishScores, granted_ranks
from opij1di_solver.model.aims import Measure
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.values import Ints


def measured(measure: Measure, timetable: Timetable) -> int:
    """Return the value of a measure in a timetable."""
    return int(_DEFINITIONS[measure](timetable))


def _earliness(timetable: Timetable) -> int:
    deadlines = timetable.instance.deadlines
    on_time = (deadlines != NO_DEADLINE) & (timetable.tardiness == 0)
    ahead = deadlines[timetable.job] - timetable.last
    return int(ahead[on_time[timetable.job]].sum())


def _undated_slots(timetable: Timetable) -> int:
    undated = timetable.instance.deadlines == NO_DEADLINE
    return int(timetable.last[undated[timetable.job]].sum())


def _changes(timetable: Timetable) -> Ints:
    issued = IssuedTimes.of(timetable.instance)
    return np.zeros(0, np.int64) if issued is None else issued.changes_of_jobs(timetable)


def _over_the_wishes(cost: Callable[[WishScores, int, list[int]], int], timetable: Timetable) -> int:
    scores = WishScores(timetable.instance.compiled)
    return sum(cost(scores, job, ranks) for job, ranks in granted_ranks(timetable).items())


_DEFINITIONS: dict[Measure, Callable[[Timetable], int | np.integer]] = {
    Measure.LATE_WEIGHT: lambda plan: plan.instance.jobs.weights[plan.tardiness > 0].sum(),
    Measure.LATE_JOBS: lambda plan: np.count_nonzero(plan.tardiness),
    Measure.WORST_DELAY: lambda plan: plan.tardiness.max(initial=0),
    Measure.TOTAL_DELAY: lambda plan: plan.tardiness.sum(),
    Measure.MAKESPAN: lambda plan: plan.finishes.max(initial=0),
    Measure.WAITING: lambda plan: plan.waiting,
    Measure.ALL_WAITING: lambda plan: plan.waiting,
    Measure.EARLINESS: _earliness,
    Measure.UNDATED_SLOTS: _undated_slots,
    Measure.CHANGED_JOBS: lambda plan: np.count_nonzero(_changes(plan)),
    Measure.CHANGED_VISITS: lambda plan: _changes(plan).sum(),
    Measure.FINISHES: lambda plan: plan.finishes.sum(),
    Measure.REFUSALS: partial(_over_the_wishes, WishScores.refusals),
    Measure.UNFAIRNESS: partial(_over_the_wishes, WishScores.unfairness),
}
