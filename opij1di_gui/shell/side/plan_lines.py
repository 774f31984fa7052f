"""What the side panel says of a plan: in all, of one person or one room, and of its changes.

A day is worded by the slips and the rooms' lists, so the panel says what will be handed out.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from opij1di_gui.exporting.content.printed_plan import PrintedPlan, in_lines
from opij1di_gui.exporting.content.rooms import host_list
from opij1di_gui.exporting.content.slips import Slip
from opij1di_gui.exporting.layout.blocks import TableEntry
from opij1di_gui.planner.planning import change_phrases, verdict
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_gui.shell.side.lines import Line
from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.timetable import Visit
from opij1di_solver.model.records.handouts import Handouts
from opij1di_solver.text.language import number, tr

_MOST_LISTED = 200


def overview(outcome: Outcome) -> list[Line]:
    """Return the plan's figures, what is wrong with it, and who is late or waits."""
    if not outcome.instance.jobs:
        return []
    lines = [Line(figure) for figure in outcome.figures]
    late = np.flatnonzero(outcome.result.tardiness).tolist()
    if outcome.broken_rules:
        lines.append(Line(verdict.broken(outcome.broken_rules)[0], tone="heading"))
        lines += [Line(each.message, tone="danger") for each in outcome.broken_rules[:_MOST_LISTED]]
    if late:
        lines.append(Line(tr("Why not all fit"), tone="heading"))
        lines.append(Line(verdict.reason(outcome.result, outcome.is_kept)))
        lines.append(Line(tr("No place") if outcome.instance.compiled.dates else tr("Late"), tone="heading"))
        lines += _people(outcome, late)
    if outcome.instance.compiled.wishes and (waiting := _printed(outcome).waiting).all:
        names = outcome.instance.jobs.names
        jobs = sorted(waiting.of_job)
        lines.append(Line(tr("Waiting list"), tone="heading"))
        lines += [Line("", names[job], waiting.machines_of(job), job=job) for job in jobs[:_MOST_LISTED]]
        lines += _the_rest(jobs)
    hint = tr("Click a name in the table or in the chart to see that day here.")
    return [*lines, Line(hint, tone="remark")]


def of_jobs(outcome: Outcome, jobs: list[int]) -> list[Line]:
    """Return one job's day, with that of its group, or a line for each of several."""
    if len(jobs) > 1:
        return _people(outcome, jobs)
    (job,) = jobs
    instance = outcome.instance
    plan = _printed(outcome)
    slip = Slip(plan, int(instance.compiled.party[job])).table()
    lines = []
    if job in instance.compiled.absent:
        lines.append(Line(tr("Absent"), tone="danger"))
    if outcome.result.tardiness[job]:
        lateness, *causes = verdict.explain(outcome.result, job, int(outcome.trouble[job]))
        lines += [Line(lateness, tone="danger"), *map(Line, causes)]
    party = instance.compiled.party
    if others := [each for each in np.flatnonzero(party == party[job]).tolist() if each != job]:
        lines.append(Line(tr("Together with: {names}", names=sentences.names(instance, others))))
    lines.append(Line(_one_to_a_line(slip.banner), tone="heading"))
    lines += [_line(plan, row) for row in slip.rows]
    notes = slip.subtitle.removeprefix(instance.title or "").strip()
    lines += [Line(slip.footer, tone="remark"), Line(_one_to_a_line(notes), tone="remark")]
    return [line for line in lines if line.spoken]


def of_host(outcome: Outcome, host: int) -> list[Line]:
    """Return the day of a room or a resource."""
    plan = _printed(outcome)
    tables = host_list(plan, host)
    if not tables:
        return [Line(tr("Nobody comes here."), tone="muted")]
    columns = 3 if host in plan.holdings.resources else 2  # The others have each visitor's notes.
    lines = [Line(tables[0].subtitle, tone="muted")]
    for table in tables:
        lines.append(Line(table.banner, tone="heading"))
        lines += [_line(plan, row[:columns]) for row in table.rows]
    return [line for line in lines if line.spoken]


def changes(outcome: Outcome) -> list[Line]:
    """Return, under the name of each who is to be told again, what was and what is."""
    return list(_changes(outcome)) or [Line(tr("Nothing has changed."), tone="muted")]


def _changes(outcome: Outcome) -> Iterator[Line]:
    for each in change_phrases.listing(outcome):
        name = tr("{name} was removed", name=each.name) if each.job is None else each.name
        yield Line(name, tone="heading", job=each.job)
        yield from (Line(what, was, now, job=each.job) for what, was, now in each.items)


@lru_cache(maxsize=1)
def _printed(outcome: Outcome) -> PrintedPlan:
    """Return the plan as it is printed, but with every note and no message."""
    choices = replace(outcome.instance.handouts or Handouts(), message="", notes=None)
    return PrintedPlan(outcome.result, choices)


def _line(plan: PrintedPlan, row: Sequence[TableEntry]) -> Line:
    first, *others = row
    if not others:
        return Line(first.text, tone="heading" if first.fill else "muted")
    was = (
        plan.differences.remark(first.about)
        if plan.instance.issued and isinstance(first.about, Visit)
        else ""
    )
    is_over = isinstance(first.about, Visit) and first.about.last < plan.instance.compiled.now
    tone = "danger" if any(entry.alarm for entry in row) else "muted" if first.muted or is_over else ""
    what, *details = others
    detail = " · ".join(line for entry in details for line in entry.text.splitlines())
    if plan.instance.calendar and what.text:  # A span of dates is too wide for a column.
        return Line(what.text, tone=tone, detail=in_lines([first.text, was, detail]), about=first.about)
    return Line("", in_lines([first.text, was]), what.text, tone, detail, about=first.about)


def _one_to_a_line(text: str) -> str:
    """Break what a slip has in a row, since the panel is too narrow for that."""
    return text.replace(" · ", "\n")


def _people(outcome: Outcome, jobs: list[int]) -> list[Line]:
    """Return a line for each job, with when it is there or, if it is late, when it is done."""
    instance = outcome.instance
    timetable = outcome.result.timetable
    lines = []
    for job in jobs[:_MOST_LISTED]:
        name = instance.jobs.names[job]
        last = int(timetable.finishes[job])
        if not last or instance.scale.has_no_place(last):
            lines.append(Line(name, job=job))
        elif outcome.result.tardiness[job]:
            done = tr("done {by}", by=instance.scale.by(last))
            delay = tr("{delay} late", delay=sentences.worst_delay(timetable, [job]))
            lines.append(Line("", name, done, detail=delay, job=job))
        else:
            lines.append(Line("", name, instance.scale.shown_span(int(timetable.starts[job]), last), job=job))
    return [*lines, *_the_rest(jobs)]


def _the_rest(jobs: list[int]) -> list[Line]:
    more = len(jobs) - _MOST_LISTED
    return [Line(tr("Not listed: {n}", n=number(more)), tone="muted")] if more > 0 else []
