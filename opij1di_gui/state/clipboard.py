"""Jobs as the text that spreadsheet programs exchange."""

import csv
import io
import re

from opij1di_gui.state import edits
from opij1di_gui.state.document import Document
from opij1di_solver.formats.cells import looks_like_value, shown
from opij1di_solver.formats.columns import find_layout, recognise
from opij1di_solver.formats.csv_writer import inert
from opij1di_solver.formats.delimited import split
from opij1di_solver.formats.job_table import read_jobs
from opij1di_solver.formats.sheet import Row, Sheet
from opij1di_solver.formats.workbook_layout import DEADLINE, NAME, WEIGHT
from opij1di_solver.model.jobs import JobList


def copied(jobs: JobList) -> str:
    """A name and a deadline to a line. Weights and info are added, under a header, if there are any."""
    weighted, keys = bool((jobs.weights != 1).any()), jobs.info_keys
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    if weighted or keys:
        writer.writerow([NAME, DEADLINE, *[WEIGHT] * weighted, *map(inert, keys)])
    for job in jobs:
        writer.writerow(
            [
                inert(job.name),
                job.deadline,
                *[job.weight] * weighted,
                *(inert(job.info.get(key, "")) for key in keys),
            ]
        )
    return text.getvalue()


def pasted(document: Document, text: str, row: int, field: edits.Field) -> tuple[Document, list[str]]:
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
            and field == edits.NAME
            and all(looks_like_value(lines[n]) for n in lines if n >= first)
        ):
            field = edits.DEADLINE
        numbers = [n for n in range(first, max(lines) + 1) if n in lines or field != edits.NAME]
        if row == count and field == edits.NAME:
            return edits.insert(
                document, count, JobList.from_values([lines[n] for n in numbers], [None] * len(numbers))
            ), []
        return edits.fill(document, field, row, [lines.get(n, "") for n in numbers]), []
    notes: list[str] = []
    jobs = read_jobs(sheet, find_layout(sheet), document.instance.clock, notes, names_suffice=True).jobs
    return edits.insert(document, min(row + 1, count), jobs), notes
