"""Jobs as the text that spreadsheet programs exchange."""

import csv
import io
import re
from collections.abc import Sequence

from opij1di_gui import words
from opij1di_gui.document import edits, typed
from opij1di_gui.document.document import Document
from opij1di_solver.formats.lists.columns import find_layout, recognise
from opij1di_solver.formats.lists.delimited import split
from opij1di_solver.formats.lists.job_table import read_jobs
from opij1di_solver.formats.lists.rule_columns import periods_text
from opij1di_solver.formats.native.workbook_layout import ARRIVAL, AWAY, DEADLINE, GROUP, NAME, WEIGHT
from opij1di_solver.formats.outputs.csv_writer import inert
from opij1di_solver.formats.sheets.cells import looks_like_value, shown
from opij1di_solver.formats.sheets.sheet import Row, Sheet
from opij1di_solver.model.jobs import JobList
from opij1di_solver.text.language import tr


def copied(jobs: JobList) -> str:
    """A name and a deadline to a line.

    Weights, rules and info are added, under a header, if there are any.
    """
    weighted, keys = bool((jobs.weights != 1).any()), jobs.info_keys
    ruled: dict[str, Sequence[object]] = (
        {
            ARRIVAL: [None if each.arrival == 1 else each.arrival for each in jobs.rules],
            "Visits": [inert(", ".join(each.visits or ())) for each in jobs.rules],
            AWAY: [periods_text(each.away) for each in jobs.rules],
            GROUP: [inert(each.group or "") for each in jobs.rules],
        }
        if jobs.ruled
        else {}
    )
    ruled = {heading: cells for heading, cells in ruled.items() if any(cells)}
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    if weighted or keys or ruled:
        writer.writerow([NAME, DEADLINE, *[WEIGHT] * weighted, *ruled, *map(inert, keys)])
    for row, job in enumerate(jobs):
        writer.writerow(
            [
                inert(job.name),
                job.deadline,
                *[job.weight] * weighted,
                *(cells[row] for cells in ruled.values()),
                *(inert(job.info.get(key, "")) for key in keys),
            ]
        )
    return text.getvalue()


def pasted(document: Document, text: str, row: int, field: typed.Field) -> tuple[Document, list[str]]:
    """One column is typed in downwards from this cell. More columns are new jobs, put in after this row."""
    sheet = split(text, "\t" if "\t" in text else None)
    sheet = Sheet(
        "",
        [
            Row(number, {at: re.sub(r"^'(?=\s*[=+\-@])", "", shown(cell)) for at, cell in cells.items()})
            for number, cells in sheet.rows
        ],
    )
    count = len(document.ids)
    if not sheet.rows:
        return document, []
    if "\t" not in text and {at for each in sheet.rows for at in each.cells} == {0}:
        lines = {number: shown(cells[0]) for number, cells in sheet.rows}
        first, heading = min(lines), recognise(lines[min(lines)])
        first += len(lines) > 1 and heading is not None and heading[1] < 99
        if (
            row == count
            and field == typed.NAME
            and all(looks_like_value(lines[n]) for n in lines if n >= first)
        ):
            field = typed.DEADLINE
        numbers = [n for n in range(first, max(lines) + 1) if n in lines or field != typed.NAME]
        if row == count and field == typed.NAME:
            return edits.insert(
                document, count, JobList.from_values([lines[n] for n in numbers], [None] * len(numbers))
            ), []
        return edits.fill(document, field, row, [lines.get(n, "") for n in numbers]), []
    notes: list[str] = []
    machines = document.instance.machine_names
    jobs = read_jobs(
        sheet,
        find_layout(sheet, machines),
        document.instance.clock,
        notes,
        machines=machines,
        names_suffice=True,
    ).jobs
    if taken := sorted(set(jobs.names).intersection(document.instance.jobs.names)):
        notes.append(tr("These names were taken, so a number was added: {names}", names=words.listed(taken)))
    return edits.insert(document, min(row + 1, count), jobs), notes
