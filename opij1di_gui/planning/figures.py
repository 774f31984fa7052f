"""A plan's measures in words, in minutes if it has a clock."""

import numpy as np

from opij1di_solver import Instance, Result
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.text.language import number, tr
from opij1di_solver.views import sentences


def has_deadlines(instance: Instance) -> bool:
    """The end of the day counts as one."""
    return bool((instance.deadlines != NO_DEADLINE).any())


def figures_of(result: Result) -> list[str]:
    instance = result.instance
    figures = _lateness(result) if has_deadlines(instance) else []
    figures.append(tr("Done by: {end}", end=sentences.end(instance, result.measures.makespan)))
    figures.append(tr("Waiting: {time}", time=sentences.waiting(result.timetable)))
    if instance.scale.has_times:
        figures.append(tr("Longest stay: {time}", time=sentences.longest_stay(result.timetable)))
    return figures


def _lateness(result: Result) -> list[str]:
    measures = result.measures
    count = number(measures.late_jobs)
    if measures.weighted_late_jobs == measures.late_jobs:
        jobs = tr("Late jobs: {n}", n=count)
    else:
        jobs = tr("Late jobs: {n} (weight {weight})", n=count, weight=number(measures.weighted_late_jobs))
    late = np.flatnonzero(result.tardiness)
    return [
        jobs,
        tr("Worst delay: {time}", time=sentences.worst_delay(result.timetable, late)),
        tr("Total delay: {time}", time=sentences.total_delay(result.timetable, late)),
    ]
