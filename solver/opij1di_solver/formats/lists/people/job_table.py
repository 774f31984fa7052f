"""The one reader of tables: from a sheet and its layout to jobs."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from opij1di_solver.formats.codecs import LISTED_FIELDS
from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.columns.dated_layout import heads_any_date, unusable_days
from opij1di_solver.formats.lists.headings import recognise
from opij1di_solver.formats.lists.people.draft import ListDraft
from opij1di_solver.formats.lists.people.job_rows import JobRows
from opij1di_solver.formats.lists.people.remarks import has_an_end, remark
from opij1di_solver.formats.lists.people.sign_ups import merge_rows
from opij1di_solver.formats.lists.people.visit_columns import (
    AVOIDED,
    EVERY_MACHINE,
    REQUIRED,
    Requests,
    united,
)
from opij1di_solver.formats.lists.priorities import NORMAL_WEIGHT, weight_of_word, weights_of_ranks
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.outputs.csv_writer import is_schedule_header
from opij1di_solver.formats.reading import Answer, Doubt, job_names
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Row, Sheet, column_letter
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.model.identity import ADDRESS
from opij1di_solver.model.jobs import DEADLINE, JOB_RULES, NAME, WEIGHT, JobList
from opij1di_solver.rules.group import GROUP
from opij1di_solver.rules.visits import VISITS
from opij1di_solver.rules.wishes import MOST_WISHES
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr, trn
from opij1di_solver.text.phrases import listed, quoted

_AROUND_AN_ADDRESS = re.compile(r"""[\s,;:<>()\[\]"/]+""")


class DeadlinesNeededError(InputError):
    """No column holds deadlines, and nothing else says what each job needs."""


class ListedJobs(NamedTuple):
    """`rows` has each job's row. `machines` are those that the visits name, if there are visits.

    `replaced` counts the earlier answers, and `left_out` the other rows that gave no job. `joint_meetings`
    are among the machines, and each has those that it needs.
    """

    jobs: JobList
    rows: list[Row]
    title: str | None
    machines: list[str]
    replaced: int
    left_out: int
    joint_meetings: dict[str, list[str]]
    doubts: list[Doubt]


def read_jobs(
    sheet: Sheet,
    layout: ListLayout,
    options: TimeOptions,
    notes: list[str],
    *,
    machines: Sequence[str] | None = None,
    saved_plan: bool = False,
    names_suffice: bool = False,
) -> ListedJobs:
    """Read the jobs, and add to `notes` whatever was not taken exactly as written.

    The deadline column may be missing if `names_suffice`, if the day ends, or if there are visits. Visits
    must be among `machines`, if those are given. In a `saved_plan`, one that Opij1di wrote, text is taken
    exactly as it stands.
    """
    clock = options.clock
    day_ends = has_an_end(clock)
    unusable = [] if saved_plan else unusable_days(sheet, layout, options)
    doubts = [] if clock and clock.by_date else _on_unused_days(sheet, layout, unusable)
    layout = replace(layout, meanings=layout.meanings | dict.fromkeys(unusable, roles.INFO))
    _check_headings(
        sheet,
        layout,
        needs_deadlines=not (
            names_suffice or day_ends or layout.has_visits or roles.FREE in layout.meanings.values()
        ),
    )
    table = JobRows(sheet, layout, saved_plan, options.date_order)
    draft = ListDraft(table, options, machines)
    merge_rows(draft)
    draft.faults.raise_any()
    remark(draft, clock)
    if clock and layout.columns_of(roles.FREE):
        draft.keep_to_free_times(clock)
    jobs = _jobs(draft)
    notes += table.notes
    named = draft.machines.names if layout.speaks_of_visits else []
    doubts = [doubt for doubt in (*doubts, *table.doubts) if doubt.question not in layout.settled]
    counts = table.replaced, table.left_out
    return ListedJobs(jobs, draft.rows, table.title, named, *counts, draft.joint_meetings, doubts)


def _jobs(draft: ListDraft) -> JobList:
    values = draft.values
    everybody = [name for name in draft.machines.names if name not in draft.joint_meetings]
    # A blank cannot stay "all" once a joint meeting is among the machines.
    blank = {EVERY_MACHINE: REQUIRED} if draft.joint_meetings else None
    asked = [_spelt_out(requests or blank, everybody, bool(blank)) for requests in values[VISITS]]
    has_wishes = draft.layout.columns_of(roles.WISHES) or any(
        most is not None for most in values[MOST_WISHES]
    )
    wishes = [
        each and {name: rank for name, rank in each.items() if rank > REQUIRED}
        for each in asked
        if has_wishes
    ]
    values[VISITS] = [each and [name for name, rank in each.items() if rank == REQUIRED] for each in asked]
    rules = {
        field.name: values[field]
        for field in LISTED_FIELDS
        if field in JOB_RULES and (any(values[field]) or 0 in values[field])
    }
    rules |= {name: column for name, column in draft.by_machine.items() if any(column)}
    if any(wishes):
        rules["wishes"] = wishes
    weights = _weights(draft)
    emails = _emails(draft)
    names = job_names(values[NAME], draft.notes)
    infos = _by_row(draft.infos)
    return JobList.from_values(names, values[DEADLINE], weights, infos, _by_row(rules), emails=emails)


def _spelt_out(requests: Requests | None, machines: list[str], always: bool) -> Requests | None:
    """Return the requests with these machines in place of "all", or None if all of them must be visited."""
    if requests is None or EVERY_MACHINE not in requests:
        return requests
    rank = requests[EVERY_MACHINE]
    if rank == REQUIRED and AVOIDED not in requests.values() and not always:
        return None
    named = {name: own for name, own in requests.items() if name != EVERY_MACHINE}
    return united(named, dict.fromkeys(machines, rank))


def _weights(draft: ListDraft) -> list[int | None]:
    given = draft.values[WEIGHT]
    column = draft.column_of(WEIGHT)
    if column is None or draft.context.exact:
        return given
    heading = quoted(draft.heading(WEIGHT))
    if not draft.layout.has(WEIGHT):
        if not draft.layout.is_in_doubt(column):
            note = tr("{heading} is read as ranks, so the first has the largest weight")
            draft.notes.append(note.format(heading=heading))
        return weights_of_ranks(given)
    texts = {cell for row in draft.rows if isinstance(cell := row.cells.get(column), str)}
    words = sorted((weight, shown(text)) for text in texts if (weight := weight_of_word(shown(text))))
    if not words:
        return given
    readings = listed([f"{word} = {weight}" for weight, word in words])
    draft.notes.append(
        tr("the words in {heading} are read as weights: {readings}", heading=heading, readings=readings)
    )
    return [weight or NORMAL_WEIGHT for weight in given]


def _emails(draft: ListDraft) -> list[list[str]] | None:
    """Return each job's addresses. A mistyped one changes no plan, so it is only remarked on."""
    meanings = draft.layout.meanings
    columns = [draft.infos[key] for key, at in draft.info_columns.items() if meanings[at] == roles.EMAIL]
    # Whoever is known by an address has that address.
    for field in () if draft.context.exact else (NAME, GROUP):
        if draft.layout.has(field) and _are_addresses(draft.values[field]):
            columns.append(draft.values[field])
    if not columns:
        return None
    emails = []
    mistyped = []
    for row, *cells in zip(draft.rows, *columns, strict=True):
        texts = [text for text in cells if text and text not in vocabulary.NONE]
        found = [_addresses(text) for text in texts]
        if not all(found):
            mistyped.append(row)
        emails.append(list({each.casefold(): each for addresses in found for each in addresses}.values()))
    draft.table.note(mistyped, tr("the email address cannot be read, and is only a note"), with_names=True)
    return emails


def _are_addresses(texts: list[str | None]) -> bool:
    return any(texts) and all(_addresses(text) == [text] for text in texts if text)


def _addresses(text: str) -> list[str]:
    """Return the addresses in a text, also of "Ann <ann@example.org>" and "mailto:ann@example.org"."""
    words = (word.strip(".'") for word in _AROUND_AN_ADDRESS.split(text))
    return [word for word in words if ADDRESS.fullmatch(word) and "." in word.partition("@")[2]]


def _on_unused_days(sheet: Sheet, layout: ListLayout, columns: list[int]) -> list[Doubt]:
    headings = [layout.heading(sheet, at) for at in columns]
    telling = [quoted(heading) for heading in headings if not heads_any_date(heading)]
    question = trn(
        "The column {headings} counts only if the clock has days. Give its dates, or people may be booked "
        "when they cannot come.",
        "The columns {headings} count only if the clock has days. Give its dates, or people may be booked "
        "when they cannot come.",
        len(telling),
        headings=listed(telling),
    )
    advice = tr("For example: --days 2027-03-02,2027-03-04")
    return [Doubt(question, kept=Answer(words=tr("Go on without days")), advice=advice)] if telling else []


def _by_row(columns: dict[str, list[Any]]) -> list[dict[str, Any]] | None:
    """Turn named columns into a dict for each row, or None if there are no columns."""
    rows = zip(*columns.values(), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows] or None


def _check_headings(sheet: Sheet, layout: ListLayout, needs_deadlines: bool) -> None:
    headings = {column: layout.heading(sheet, column) for column in layout.meanings}
    if is_schedule_header(list(headings.values())):
        raise InputError(
            tr(
                "this is an exported schedule, with a row for each operation; "
                "open the plan's .json or .xlsx file"
            )
        )
    deadline_at = layout.column_of(roles.DEADLINE)
    if deadline_at is None and needs_deadlines:
        raise DeadlinesNeededError(
            tr(
                "no column holds deadlines (found: {headings}); "
                'head one of them "deadline", or give the day an end',
                headings=listed([quoted(each) for each in headings.values()], most=12),
            )
        )
    if deadline_at is not None and deadline_at not in layout.overridden and recognise(headings[deadline_at]):
        _check_no_twin(headings[deadline_at], headings, layout)


def _check_no_twin(heading: str, headings: dict[int, str], layout: ListLayout) -> None:
    """Refuse two columns with one heading, since which was meant cannot be guessed."""
    twins = [
        column_letter(column)
        for column, other in headings.items()
        if layout.meanings[column] != roles.IGNORE and other.casefold() == heading.casefold()
    ]
    if len(twins) > 1:
        message = tr("columns {letters} are each headed {heading}; rename all but one")
        raise InputError(message.format(letters=listed(twins), heading=quoted(heading)))
