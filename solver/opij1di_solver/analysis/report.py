"""The report for whoever is in charge, as tables that the printed page and the workbook share."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.loads import Loads, monday_of
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.analysis.waiting_list import WaitingList
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.text import phrases
from opij1di_solver.text.dates import in_pattern
from opij1di_solver.text.language import number, tr
from opij1di_solver.time.scale import TimeScale

_MOST_WAITS = 5
_MOST_LATE_JOBS = 1_000
_NAMES_IN_A_ROW = 8

ReportCell = str | int | float | None
"""A float is a share, where 1 is all. None is a share of no open time."""


class ReportTable(NamedTuple):
    """One part of the report. The `remark` stands under its title, and may be all that there is to say."""

    title: str
    remark: str
    headings: Sequence[str] = ()
    rows: Sequence[Sequence[ReportCell]] = ()


def summary(timetable: Timetable) -> str:
    """Return the line under the report's title: the plan's size, the time, and who is absent."""
    instance = timetable.instance
    compiled = instance.compiled
    said = [sentences.size(instance)]
    if compiled.now > 1:
        said.append(tr("As of {time}", time=sentences.moment(instance, compiled.now)))
    if compiled.absent:
        said.append(tr("Absent: {names}", names=sentences.names(instance, sorted(compiled.absent))))
    return " · ".join(said)


def report_tables(timetable: Timetable) -> list[ReportTable]:
    """Return who is late, the waiting list if anybody has wishes, the longest waits, and last the loads."""
    waiting = [_waiting_list(timetable)] if timetable.instance.compiled.wishes else []
    return [_late_jobs(timetable), *waiting, _longest_waits(timetable), _loads(timetable)]


def _late_jobs(timetable: Timetable) -> ReportTable:
    instance = timetable.instance
    late = np.flatnonzero(timetable.tardiness)
    if not len(late):
        return ReportTable(tr("Late"), tr("Nobody is late."))
    rows: list[list[ReportCell]] = []
    for job in late[np.argsort(-timetable.tardiness[late], kind="stable")][:_MOST_LATE_JOBS].tolist():
        name = instance.jobs.names[job]
        finish = int(timetable.finishes[job])
        if instance.compiled.dates:
            rows.append([name, "", "", tr("no place")])
        else:
            delay = sentences.worst_delay(timetable, [job])
            rows.append([name, sentences.due(instance, job), instance.scale.by(finish), delay])
    remark = tr("{n} of {total}, the latest first.", n=number(len(late)), total=number(len(instance.jobs)))
    if len(rows) < len(late):
        remark += " " + tr("Only the first {n} are listed.", n=number(len(rows)))
    headings = [instance.words.job_heading, tr("Due"), tr("Finished"), tr("Late by")]
    return ReportTable(tr("Late"), remark, headings, rows)


def _waiting_list(timetable: Timetable) -> ReportTable:
    instance = timetable.instance
    waiting: dict[int, list[str]] = {}
    for wish in WaitingList(timetable).all:
        waiting.setdefault(wish.machine, []).append(phrases.short(instance.jobs.names[wish.job]))
    rows: list[list[ReportCell]] = []
    for machine, names in sorted(waiting.items(), key=lambda each: -len(each[1])):
        lead: list[ReportCell] = [instance.machine_names[machine], len(names)]
        for start in range(0, len(names), _NAMES_IN_A_ROW):
            rows.append([*lead, phrases.in_a_row(names[start : start + _NAMES_IN_A_ROW])])
            lead = ["", ""]
    headings = [instance.words.machine_heading, tr("How many"), tr("Who, the best rank first")]
    return ReportTable(tr("Waiting list"), sentences.wishes(timetable), headings if rows else (), rows)


def _longest_waits(timetable: Timetable) -> ReportTable:
    timetable = timetable.without_unplaced_visits()
    instance = timetable.instance
    scale = instance.scale
    party = instance.compiled.party
    starts = np.full(len(party), NO_DEADLINE)
    ends = np.zeros(len(party), np.int64)
    np.minimum.at(starts, party, timetable.starts)
    np.maximum.at(ends, party, timetable.finishes)
    work = np.bincount(party[timetable.job], timetable.last - timetable.first + 1, len(party))
    idle = (ends - starts + 1 - work.astype(np.int64)).clip(min=0)
    rows = [
        [
            phrases.listed([instance.jobs.names[job] for job in np.flatnonzero(party == first)], most=3),
            scale.shown_span(int(starts[first]), int(ends[first])),
            scale.amount(scale.total_amount(int(idle[first]))),
        ]
        for first in np.argsort(-idle, kind="stable")[:_MOST_WAITS].tolist()
        if idle[first]
    ]
    if not rows:
        return ReportTable(tr("The longest waits"), tr("Nobody waits between visits."))
    headings = [instance.words.job_heading, tr("Stay"), tr("Waits between visits")]
    return ReportTable(tr("The longest waits"), "", headings, rows)


def _loads(timetable: Timetable) -> ReportTable:
    instance = timetable.instance
    loads = Loads(timetable)
    has_periods = len(loads.periods) > 1
    periods = [_heading(instance.scale, each.start, loads.by_week) for each in loads.periods if has_periods]
    rows: list[list[ReportCell]] = [
        [name, loads.visits[name], loads.in_all(name).share, *(load.share for load in own if has_periods)]
        for name, own in loads.of.items()
    ]
    if loads.by_week:
        remark = tr("The share of the open time that is taken, in the week from each date.")
    else:
        remark = tr("The share of the open time that is taken.")
    headings = [instance.words.machine_heading, tr("Visits"), tr("In all"), *periods]
    return ReportTable(tr("Load"), remark, headings, rows)


def _heading(scale: TimeScale, slot: int, by_week: bool) -> str:
    day = scale.date_of(slot)
    first = scale.date_of(1)
    if not (by_week and day and first):
        return scale.shown_date(slot)
    return in_pattern(monday_of(day), "MMMd" if day.year == first.year else "yMMMd")
