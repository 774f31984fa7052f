"""Jobs as the text that spreadsheet programs exchange."""

import csv
import io
import re

from opij1di_gui.document import edits
from opij1di_gui.document.document import Document
from opij1di_gui.document.edits import Edited
from opij1di_gui.document.typed import Field
from opij1di_solver.formats.fields import DEADLINE, JOB_FIELDS, NAME, WEIGHT, Written
from opij1di_solver.formats.lists.columns import find_layout
from opij1di_solver.formats.lists.delimited import split
from opij1di_solver.formats.lists.headings import Fit, recognise
from opij1di_solver.formats.lists.job_table import read_jobs
from opij1di_solver.formats.outputs.csv_writer import inert
from opij1di_solver.formats.sheets.cells import looks_like_value, shown
from opij1di_solver.formats.sheets.sheet import Row, Sheet
from opij1di_solver.model.jobs import JobList
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed

_INERT_MARK = re.compile(r"^'(?=\s*[=+\-@])")
"""What `inert` puts before a text that would run as a formula."""


def copied(jobs: JobList) -> str:
    """A name and a deadline to a line.

    Weights, rules and info are added, under a header, if there are any.
    """
    fields = [field for field in JOB_FIELDS if field.is_given(jobs)]
    if (jobs.weights == 1).all():
        fields.remove(WEIGHT)
    columns: list[list[Written]] = [field.written(jobs) for field in fields]
    columns += [[info.get(key) for info in jobs.infos] for key in jobs.info_keys]

    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    if fields != [NAME, DEADLINE] or jobs.info_keys:
        writer.writerow([*(field.heading for field in fields), *map(inert, jobs.info_keys)])
    for cells in zip(*columns, strict=True):
        writer.writerow([inert(cell) if isinstance(cell, str) else cell for cell in cells])
    return text.getvalue()


def pasted(document: Document, text: str, row: int, field: Field) -> Edited:
    """One column is typed in downwards from this cell. More columns are new jobs, put in after this row."""
    has_tabs = "\t" in text
    sheet = _without_inert_marks(split(text, "\t" if has_tabs else None))
    if not sheet.rows:
        return Edited(document, [])
    if not has_tabs and sheet.columns == {0}:
        return Edited(_with_column(document, _lines(sheet), row, field), [])
    return _with_table(document, sheet, row)


def _without_inert_marks(sheet: Sheet) -> Sheet:
    rows = [
        Row(number, {column: _INERT_MARK.sub("", shown(cell)) for column, cell in cells.items()})
        for number, cells in sheet.rows
    ]
    return Sheet(sheet.name, rows)


def _lines(sheet: Sheet) -> list[str]:
    """The texts of a sheet of one column, with its blank lines and without its heading."""
    texts = {number: shown(cells[0]) for number, cells in sheet.rows}
    lines = [texts.get(number, "") for number in range(min(texts), max(texts) + 1)]
    heading = recognise(lines[0])
    if len(lines) > 1 and heading is not None and heading.fit is Fit.WHOLE:
        return lines[1:]
    return lines


def _with_column(document: Document, lines: list[str], row: int, field: Field) -> Document:
    if field is not NAME:
        return edits.fill(document, field, row, lines)
    names = [line for line in lines if line]
    if row < len(document.ids):
        return edits.fill(document, NAME, row, names)
    if all(map(looks_like_value, names)):  # Below the last job, a column of numbers is new jobs' deadlines.
        return edits.fill(document, DEADLINE, row, lines)
    return edits.insert(document, row, JobList.from_values(names, [None] * len(names)))


def _with_table(document: Document, sheet: Sheet, row: int) -> Edited:
    instance = document.instance
    machines = instance.machine_names
    notes: list[str] = []
    layout = find_layout(sheet, machines)
    jobs = read_jobs(sheet, layout, instance.clock, notes, machines=machines, names_suffice=True).jobs
    taken = sorted(set(jobs.names).intersection(instance.jobs.names))
    if taken:
        notes.append(tr("These names were taken, so a number was added: {names}", names=listed(taken)))
    return Edited(edits.insert(document, min(row + 1, len(document.ids)), jobs), notes)
