"""The earliest ends for a plan's late jobs. A planner will quote them, so the layout must yield to them."""

from dataclasses import replace

import numpy as np

from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.editing.engines import engine_for
from opij1di_solver.engines.shared.best import Best, Protection
from opij1di_solver.engines.shared.budget import Budget, Stop
from opij1di_solver.engines.shared.day_search import DaySearch
from opij1di_solver.engines.shared.goals import Goal
from opij1di_solver.model import aims
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.schedule import Schedule


def with_the_late_hurried(
    instance: Instance, valid: Schedule, time_limit: float, stop: Stop | None = None
) -> Schedule:
    """Return a schedule whose late jobs end as early as is found, with nobody else made late. No circuit."""
    is_late = Timetable(instance, valid).tardiness > 0
    # One more late job must outweigh all those who are late now.
    weights = np.where(is_late, 1, is_late.sum() + 1)
    trial = replace(instance, jobs=replace(instance.jobs, weights=weights))
    usual = Goal.of(trial, aims.LATE_JOBS.name, None)
    layout = usual.layout._replace(
        measures=(aims.Measure.TOTAL_DELAY, *usual.layout.measures), before_wishes=0
    )
    best = Best(trial, replace(usual, layout=layout))
    best.begin_with(valid, Protection.NONE)
    engine = engine_for(trial)
    DaySearch(engine.problem(trial, best.goal), engine, best, Budget(time_limit, stop)).lay_out()
    return best.timetable.schedule
