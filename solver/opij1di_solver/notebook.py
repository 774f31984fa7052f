"""An instance and a result as HTML tables, which is how Jupyter shows them. Long ones are cut short."""

from collections.abc import Iterable, Sequence
from html import escape

import numpy as np

from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.result import Result
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import JOB_RULES, NO_DEADLINE
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.printable import one_line

_MOST_JOBS = 60
_MOST_MACHINES = 20
_MOST_CONFLICTS = 5


def instance_html(instance: Instance) -> str:
    """Return a row for each job, with a column for each rule that one of those has, as the file names it."""
    jobs = [_fields(instance, row) for row in _shown_rows(instance)]
    fields = list(dict.fromkeys(["name", *(field for job in jobs for field in job)]))
    rows = ([_words_for(job.get(field, "")) for field in fields] for job in jobs)
    size = f"{sentences.size(instance)}: {phrases.listed(instance.machine_names, most=_MOST_MACHINES)}"
    return _page(instance, instance.title or "", [size], fields, rows)


def result_html(result: Result) -> str:
    """Return the verdict, and a row for each job with the time of its visit to each machine."""
    instance = result.instance
    machines = instance.machine_names[:_MOST_MACHINES]
    headings = [instance.words.jobs_heading, *machines, tr("Deadline"), tr("Status")]
    rows = []
    for row in _shown_rows(instance):
        visits = [_visit(result, row, machine) for machine in range(len(machines))]
        rows.append([instance.jobs.names[row], *visits, _deadline(instance, row), _status(result, row)])
    remarks = [conflict.message for conflict in result.conflicts[:_MOST_CONFLICTS]]
    if more := len(instance.machines) - len(machines):
        remarks.append(tr("Machines that are not shown: {n}.", n=number(more)))
    return _page(instance, sentences.verdict(result.status), remarks, headings, rows)


def _shown_rows(instance: Instance) -> range:
    return range(min(len(instance.jobs), _MOST_JOBS))


def _fields(instance: Instance, row: int) -> dict[str, object]:
    job = instance.jobs[row]
    given = instance.jobs.rules[row]
    rules = {rule.name: rule.kind.to_json(given[rule.name]) for rule in JOB_RULES if rule.name in given}
    weight = {} if job.weight == 1 else {"weight": job.weight}
    return {"name": job.name, "deadline": _deadline(instance, row), **weight, **rules}


def _deadline(instance: Instance, row: int) -> str:
    deadline = int(instance.deadlines[row])
    return "" if deadline == NO_DEADLINE else instance.scale.shown_end(deadline)


def _visit(result: Result, job: int, machine: int) -> str:
    timetable = result.timetable
    visit = timetable.visit(job, machine)
    if visit is None or not timetable.has_place(visit):
        return ""
    scale = result.instance.scale
    text = scale.shown(visit.first)
    if visit.last > visit.first:
        text += f"–{scale.shown_end(visit.last)}"
    if result.instance.machines[machine].room_count > 1:
        text += f" ({timetable.rooms.names[visit.room]})"
    return text


def _status(result: Result, job: int) -> str:
    timetable = result.timetable
    if not np.array_equal(timetable.placed[job], timetable.planned[job]):
        return tr("no place")
    if not timetable.planned[job].any():
        return ""
    return tr("late") if result.tardiness[job] else tr("on time")


def _words_for(value: object) -> str:
    """Return a value of the file without its brackets and quotes."""
    if isinstance(value, dict):
        return "; ".join(f"{key}: {_words_for(each)}" for key, each in value.items())
    if isinstance(value, list | tuple):
        return ", ".join(
            f"({_words_for(each)})" if isinstance(each, list) else _words_for(each) for each in value
        )
    return str(value)


def _page(
    instance: Instance,
    title: str,
    remarks: Sequence[str],
    headings: Sequence[str],
    rows: Iterable[Sequence[str]],
) -> str:
    parts = [f"<p><b>{_text(title)}</b></p>"] if title else []
    parts += [f"<p>{_text(remark)}</p>" for remark in remarks]
    parts.append(f"<table><thead>{_row(headings, 'th')}</thead><tbody>")
    parts += [_row(row, "td") for row in rows]
    parts.append("</tbody></table>")
    if (more := len(instance.jobs) - _MOST_JOBS) > 0:
        parts.append(f"<p>{_text(tr('Jobs that are not shown: {n}.', n=number(more)))}</p>")
    # These classes keep Jupyter from reading a name between $ signs as a formula.
    return "\n".join(['<div class="tex2jax_ignore mathjax_ignore">', *parts, "</div>"])


def _row(cells: Iterable[str], tag: str) -> str:
    return "<tr>" + "".join(f"<{tag}>{_text(cell)}</{tag}>" for cell in cells) + "</tr>"


def _text(text: str) -> str:
    return escape(one_line(text))
