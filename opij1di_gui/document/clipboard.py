"""Jobs as the text that spreadsheet programs exchange."""

import csv
import io
import re
from collections.abc import Collection, Mapping, Sequence
from datetime import date

from opij1di_gui.document import edits, typed_dates, typed_times
from opij1di_gui.document.document import Document
from opij1di_gui.document.edits import Edited
from opij1di_gui.document.typed import TIME_FIELDS, Field
from opij1di_gui.document.typed_times import TimeReader, TimingNeededError, Wanted
from opij1di_solver.formats.fields import ARRIVAL, DEADLINE, JOB_FIELDS, NAME, WEIGHT, Written
from opij1di_solver.formats.lists.columns import find_layout
from opij1di_solver.formats.lists.dated_layout import sample, with_arrival_dates
from opij1di_solver.formats.lists.delimited import split
from opij1di_solver.formats.lists.headings import Fit, recognise
from opij1di_solver.formats.lists.job_table import Table, read_jobs
from opij1di_solver.formats.lists.layout import Layout
from opij1di_solver.formats.outputs.csv_writer import inert
from opij1di_solver.formats.sheets.cells import ClockNeededError, as_duration, looks_like_value, shown
from opij1di_solver.formats.sheets.date_cells import DatesNeededError
from opij1di_solver.formats.sheets.sheet import Row, Sheet
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.model.jobs import JobList, job_place
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed, sentence

_INERT_MARK = re.compile(r"^'(?=\s*[=+\-@])")
"""What `inert` puts before a text that would run as a formula."""
_LENGTH_ON = "Length on "
"""With a machine's name, the heading over the jobs' own lengths there. It is the workbook's too."""


def copied(jobs: JobList) -> str:
    """A name and a deadline to a line.

    Weights, rules, own lengths and info are added, under a header, if there are any.
    """
    fields = [field for field in JOB_FIELDS if field.is_given(jobs)]
    if (jobs.weights == 1).all():
        fields.remove(WEIGHT)
    columns: list[list[Written]] = [field.written(jobs) for field in fields]
    with_lengths = list({machine: None for row in jobs.ruled for machine in jobs.rules[row].lengths})
    columns += [[rules.lengths.get(machine) for rules in jobs.rules] for machine in with_lengths]
    columns += [[info.get(key) for info in jobs.infos] for key in jobs.info_keys]

    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    more_headings = [*(_LENGTH_ON + machine for machine in with_lengths), *map(inert, jobs.info_keys)]
    if fields != [NAME, DEADLINE] or more_headings:
        writer.writerow([*(field.heading for field in fields), *more_headings])
    for cells in zip(*columns, strict=True):
        writer.writerow([inert(cell) if isinstance(cell, str) else cell for cell in cells])
    return text.getvalue()


def pasted(document: Document, text: str, row: int, field: Field, reader: TimeReader | None = None) -> Edited:
    """One column is typed in downwards from this cell. More columns are new jobs, put in after this row."""
    has_tabs = "\t" in text
    near = typed_times.first_date(document.instance.scale)
    # The commas of "Tue, Mar 2" or of a list of periods part no columns.
    is_times = field in TIME_FIELDS and typed_times.are_times(text.strip().rpartition("\n")[2], near)
    sheet = _without_inert_marks(split(text, "\t" if has_tabs or is_times else None))
    if not sheet.rows:
        return Edited(document, [])
    if not has_tabs and sheet.columns == {0}:
        return Edited(_with_column(document, _lines(sheet), row, field, reader), [])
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


def _with_column(
    document: Document, lines: list[str], row: int, field: Field, reader: TimeReader | None
) -> Document:
    if field is not NAME:
        return edits.fill(document, field, row, lines, reader)
    names = [line for line in lines if line]
    if row < len(document.ids):
        return edits.fill(document, NAME, row, names)
    if all(map(looks_like_value, names)):  # Below the last job, a column of numbers is new jobs' deadlines.
        return edits.fill(document, DEADLINE, row, lines, reader)
    return edits.insert(document, row, JobList.from_values(names, [None] * len(names)))


def _with_table(document: Document, sheet: Sheet, row: int) -> Edited:
    instance = document.instance
    machines = instance.machine_names
    notes: list[str] = []
    # The list reader knows nothing of lengths, and would take "Length on Teacher" for the visits.
    lengths = _length_columns(sheet, machines)
    rest = _without_columns(sheet, lengths) if lengths else sheet
    layout = find_layout(rest, machines)
    if instance.calendar:
        layout = with_arrival_dates(rest, layout)
    options = TimeOptions(instance.clock, instance.calendar, date_order=typed_dates.date_order())
    try:
        table = read_jobs(rest, layout, options, notes, machines=machines, names_suffice=True)
    except (DatesNeededError, ClockNeededError) as error:
        if not instance.scale.has_dates and (wanted := _wanted_by(rest, layout)):
            raise TimingNeededError(sentence(str(error)), wanted) from None
        raise
    jobs = _with_lengths(table, sheet, lengths, instance.scale.has_minutes) if lengths else table.jobs
    taken = sorted(set(jobs.names).intersection(instance.jobs.names))
    if taken:
        notes.append(tr("These names were taken, so a number was added: {names}", names=listed(taken)))
    return Edited(edits.insert(document, min(row + 1, len(document.ids)), jobs), notes)


def _wanted_by(sheet: Sheet, layout: Layout) -> Wanted:
    """The dates and times among a table's deadlines and arrivals."""
    wanted = Wanted()
    today = date.today()
    for column in layout.columns_of(DEADLINE.name) + layout.columns_of(ARRIVAL.name):
        for cell in sample(sheet, layout, column):
            for part in typed_dates.parts_of(shown(cell), today):
                wanted.has_times |= bool(part.time)
                if part.date:
                    wanted.dates.add(typed_dates.typed_date(part.date, today))
    return wanted


def _length_columns(sheet: Sheet, machines: Sequence[str]) -> dict[int, str]:
    """The machine of each column that is headed as one of lengths."""
    by_heading = {shown(_LENGTH_ON + name): name for name in machines}
    headings = {column: shown(cell) for column, cell in sheet.rows[0].cells.items()}
    return {column: by_heading[text] for column, text in headings.items() if text in by_heading}


def _without_columns(sheet: Sheet, columns: Collection[int]) -> Sheet:
    rows = (
        (number, [each for each in cells.items() if each[0] not in columns]) for number, cells in sheet.rows
    )
    return Sheet.of(sheet.name, rows)


def _with_lengths(table: Table, sheet: Sheet, columns: Mapping[int, str], has_clock: bool) -> JobList:
    cells_of_row = dict(sheet.rows)
    rules = {}
    for job, row in enumerate(table.rows):
        cells = cells_of_row[row.number]
        with located(job_place(job, table.jobs.names[job])):
            lengths = {
                name: as_duration(cells[at], has_clock, least=1)
                for at, name in columns.items()
                if at in cells
            }
        rules[job] = {"lengths": lengths}
    return table.jobs.with_rules(rules)
