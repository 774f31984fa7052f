"""A plan's measures in words, in minutes with a clock and in working days with a calendar."""

import numpy as np

from opij1di_solver import Instance, Result
from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.waves import waves
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.text.language import number, tr


def has_deadlines(instance: Instance) -> bool:
    """Has any job a deadline? The end of the day counts as one."""
    return bool((instance.deadlines != NO_DEADLINE).any())


def figures_of(result: Result) -> list[str]:
    instance = result.instance
    timetable = result.timetable
    figures = []
    if instance.compiled.dates:  # Where those with no place are put means nothing, so it is not measured.
        timetable = timetable.without_late_jobs()
        figures.append(tr("No place: {count}", count=_late_jobs(result)))
    elif has_deadlines(instance):
        figures += _lateness(result)
    figures.append(tr("Done by: {end}", end=sentences.end(instance, int(timetable.finishes.max(initial=0)))))
    if instance.circuit:  # Nobody waits, and all stay for as long.
        count = max((wave.number for wave in waves(timetable)), default=0)
        return [*figures, tr("Waves: {n}", n=number(count))]
    figures.append(tr("Waiting: {time}", time=sentences.waiting(timetable)))
    if instance.scale.has_times:
        figures.append(tr("Longest stay: {time}", time=sentences.longest_stay(timetable)))
    return figures


def _lateness(result: Result) -> list[str]:
    late = np.flatnonzero(result.tardiness)
    counted = tr("Late jobs: {count}", count=_late_jobs(result))
    if not len(late) and result.instance.scale.has_times:  # The textbook's measures are shown even at zero.
        return [counted]
    return [
        counted,
        tr("Worst delay: {time}", time=sentences.worst_delay(result.timetable, late)),
        tr("Total delay: {time}", time=sentences.total_delay(result.timetable, late)),
    ]


def _late_jobs(result: Result) -> str:
    measures = result.measures
    count = number(measures.late_jobs)
    if measures.weighted_late_jobs == measures.late_jobs:
        return count
    return tr("{n} (weight {weight})", n=count, weight=number(measures.weighted_late_jobs))
