"""Jobs as the text that spreadsheet programs exchange."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from itertools import chain
from typing import Any

from opij1di_gui.planner.clipboard import exact_clipboard
from opij1di_gui.planner.document import edits, list_update, typed_line
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.document.edits import Edited
from opij1di_gui.planner.entry.typed import TIME_FIELDS, TableField, text_of, tidied
from opij1di_solver import InputError, Instance
from opij1di_solver.editing import addresses
from opij1di_solver.editing.updating import rereading
from opij1di_solver.editing.updating.merging import with_machines_called
from opij1di_solver.formats import codecs
from opij1di_solver.formats.lists.columns.dated_layout import sample, with_arrival_dates
from opij1di_solver.formats.lists.columns.finding import find_layout
from opij1di_solver.formats.lists.delimited import split
from opij1di_solver.formats.lists.headings import Fit, recognise
from opij1di_solver.formats.lists.people.job_table import read_jobs
from opij1di_solver.formats.lists.people.remarks import on_blank_visits
from opij1di_solver.formats.lists.roles import IGNORE, INFO, LENGTH
from opij1di_solver.formats.lists.table.faults import Faults
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.native.workbook_layout import INFO_PREFIX, info_heading
from opij1di_solver.formats.native.workbook_reader import per_machine_rules, without_info_prefixes
from opij1di_solver.formats.outputs.csv_writer import inert
from opij1di_solver.formats.sheets.cells import looks_like_value, shown
from opij1di_solver.formats.sheets.sheet import Cell, Row, Sheet
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.formats.typed import typed_times
from opij1di_solver.formats.typed.typed_times import TimingNeededError, TypedTimes, WantedTiming
from opij1di_solver.model.jobs import DEADLINE, EMAIL, NAME, WEIGHT, JobList
from opij1di_solver.model.timing import Timing
from opij1di_solver.rules.absent import ABSENT
from opij1di_solver.rules.arrival import ARRIVAL
from opij1di_solver.rules.lengths import LENGTHS
from opij1di_solver.rules.needs import JOB_NEEDS
from opij1di_solver.rules.rule import Field
from opij1di_solver.rules.visits import VISITS
from opij1di_solver.rules.wishes import MOST_WISHES, WISHES
from opij1di_solver.text.phrases import joined_names, sentence
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.slot_spellings import ClockNeededError, DatesNeededError
from opij1di_solver.time.splitting import taken_apart
from opij1di_solver.time.wording import date_order, first_date
from opij1di_solver.values import Notes

_INERT_MARK = re.compile(r"^'(?=\s*[=+\-@])")
"""What `inert` puts before a text that would run as a formula."""
_COPIED_FIELDS = (*codecs.LISTED_FIELDS, EMAIL)
_NOT_IN_LISTS = [field for field in codecs.PER_MACHINE_FIELDS if field is not LENGTHS]
"""The list reader has no role for these, so they are read as a workbook's are."""
_READ_AS_COPIED: dict[str, Field[Any]] = {each.heading: each for each in (ABSENT, MOST_WISHES, JOB_NEEDS)}
"""So are these, which have one column each."""


def copied(jobs: JobList, scale: TimeScale) -> str:
    """Return the jobs as text, with a name and a deadline to a line.

    Weights, rules, addresses and notes are added, under the workbook's headings, if there are any.
    """
    # With no column of visits, the columns of lengths would be read as all that the jobs visit.
    fields = [
        each
        for each in _COPIED_FIELDS
        if codecs.has_a_column(each, jobs) or (each is VISITS and jobs.has(LENGTHS))
    ]
    if not jobs.has(WEIGHT):
        fields.remove(WEIGHT)
    per_machine = {
        field.heading + machine: _written_for(machine, field, jobs, scale)
        for field in codecs.PER_MACHINE_FIELDS
        for machine in dict.fromkeys(chain.from_iterable(jobs.given(field).values()))
    }
    columns = [*(_written(field, jobs) for field in fields), *per_machine.values()]
    repeating = addresses.repeating_keys(jobs)
    info_keys = [key for key in jobs.info_keys if key not in repeating]
    columns += [[info.get(key) for info in jobs.infos] for key in info_keys]

    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    more_headings = [*per_machine, *map(_note_heading, info_keys)]
    if fields != [NAME, DEADLINE] or more_headings:
        writer.writerow([*(field.heading for field in fields), *more_headings])
    for cells in zip(*columns, strict=True):
        writer.writerow([inert(cell) if isinstance(cell, str) else cell for cell in cells])
    return text.getvalue()


def _written(field: Field[Any], jobs: JobList) -> list[codecs.Written]:
    if field is VISITS:
        visits = jobs.given(VISITS)
        return [joined_names(visits.get(row) or ()) or None for row in range(len(jobs))]
    return codecs.written_column(field, jobs)


def _written_for(machine: str, field: Field[Any], jobs: JobList, scale: TimeScale) -> list[codecs.Written]:
    """Return each job's cell in one machine's column of a field."""

    def written(value: Any) -> codecs.Written:
        if field is LENGTHS and isinstance(value, int) and scale.has_minutes:
            return scale.stored_length(value)  # With a clock, a bare number would be read back as minutes.
        return None if value is None else codecs.codec_of(field.kind).write(value)

    return [written(jobs.value(field, row).get(machine)) for row in range(len(jobs))]


def _note_heading(key: str) -> str:
    """Return a heading for a note that no reader takes for a rule."""
    return INFO_PREFIX + key if recognise(key) else inert(info_heading(key))


def filling(text: str, field: TableField, exact: bytes, names: Sequence[str]) -> str | None:
    """Return the one cell's text that goes into each of several selected rows, or None. Names never do.

    One copied job gives its own text for the field, as its cell would in a spreadsheet.
    One that is not among the plan's `names` was cut, or is from elsewhere, and must come whole.
    """
    if field is NAME:
        return None
    if exact:
        part = exact_clipboard.read(exact)
        if part is None or len(part.jobs) != 1 or part.jobs.names[0] not in names:
            return None
        return text_of(part, field, 0) or None
    is_one_cell = len(text.strip().splitlines()) == 1 and "\t" not in text
    return text.strip() if is_one_cell and not typed_line.pasted_deadlines(text) else None


def pasted(
    document: Document,
    text: str,
    row: int,
    field: TableField,
    reader: TypedTimes | None = None,
    exact: bytes = b"",
) -> Edited:
    """Paste text. One column is typed in downwards from this cell, and more are new jobs after this row.

    `exact` is the product's own form of the text, if the clipboard has it.
    """
    if exact and (part := exact_clipboard.read(exact)):
        return _with_exact_jobs(document, part, text, row)
    takes_numbers = field in (NAME, DEADLINE) and not document.instance.scale.has_times
    if takes_numbers and (deadlines := typed_line.pasted_deadlines(text)):
        return Edited(edits.fill(document, DEADLINE, row, deadlines, reader), [])
    has_tabs = "\t" in text
    near = first_date(document.instance.scale)
    # The commas of "Tue, Mar 2" or of a list of periods or of names part no columns.
    is_times = field in TIME_FIELDS and typed_times.are_times(text.strip().rpartition("\n")[2], near)
    is_names = field in (WISHES, VISITS, JOB_NEEDS)
    sheet = _without_inert_marks(split(text, "\t" if has_tabs or is_times or is_names else None))
    if not sheet.rows:
        return Edited(document, [])
    if not has_tabs and sheet.columns == {0}:
        return Edited(_with_column(document, _lines(sheet), row, field, reader), [])
    # Blank cells at the end of a row count too, and only the tabs show them.
    tabs = max(line.count("\t") for line in text.split("\n"))
    return _with_table(document, sheet, row, width=max(tabs, *sheet.columns) + 1)


def _without_inert_marks(sheet: Sheet) -> Sheet:
    rows = [
        Row(number, {column: _INERT_MARK.sub("", shown(cell)) for column, cell in cells.items()})
        for number, cells in sheet.rows
    ]
    return Sheet(sheet.name, rows)


def _lines(sheet: Sheet) -> list[str]:
    """Return the texts of a sheet of one column, with its blank lines and without its heading."""
    texts = {number: shown(cells[0]) for number, cells in sheet.rows}
    lines = [texts.get(number, "") for number in range(min(texts), max(texts) + 1)]
    heading = recognise(lines[0])
    if len(lines) > 1 and heading is not None and heading.fit is Fit.WHOLE:
        return lines[1:]
    return lines


def _with_column(
    document: Document, lines: list[str], row: int, field: TableField, reader: TypedTimes | None
) -> Document:
    if field is not NAME:
        return edits.fill(document, field, row, lines, reader)
    names = [line for line in lines if tidied(line)]
    if row < len(document.ids):
        return edits.fill(document, NAME, row, names)
    if all(map(looks_like_value, names)):  # Below the last job, a column of numbers is new jobs' deadlines.
        return edits.fill(document, DEADLINE, row, lines, reader)
    return edits.insert(document, row, JobList.from_values(names, [None] * len(names)))


def _with_exact_jobs(document: Document, part: Instance, text: str, row: int) -> Edited:
    try:
        return exact_clipboard.pasted(document, part, row)
    except InputError as error:
        refusal = error
    if Timing.of(part) != Timing.of(document.instance):  # The text's reader knows which times to ask for.
        try:
            pasted(document, text, row, NAME)
        except TimingNeededError:
            raise
        except InputError:
            pass
    raise refusal


def _with_table(document: Document, sheet: Sheet, row: int, width: int) -> Edited:
    instance = document.instance
    notes: list[str] = []
    as_the_list = rereading.layout_of_rows(instance, sheet, width)
    if as_the_list and _is_our_own(sheet) and as_the_list.meanings.keys() != as_the_list.overridden:
        as_the_list = None  # The list only happens to begin with the same two headings.
    layout = as_the_list or _guessed_layout(instance, sheet)
    options = rereading.options_of(instance)
    options = options._replace(date_order=options.date_order or date_order())
    try:
        machines = rereading.machines_for(instance, sheet, layout) if as_the_list else instance.machine_names
        table = read_jobs(sheet, layout, options, notes, machines=machines, names_suffice=True)
    except (DatesNeededError, ClockNeededError) as error:
        if not instance.scale.has_dates and (wanted := _wanted_by(sheet, layout)):
            raise TimingNeededError(sentence(str(error)), wanted) from None
        raise
    jobs = rereading.with_the_lists_weights(instance, table, layout) if as_the_list else table.jobs
    if _is_our_own(sheet):
        jobs = _with_notes_as_copied(jobs).with_rules(_rules_as_copied(sheet, layout, table.rows, options))
        if jobs.has(WISHES):  # The reader did not see them, and beside wishes a blank is no visit.
            notes = [note for note in notes if on_blank_visits() not in note]
    if as_the_list:
        names = rereading.plans_needs(instance, jobs) | rereading.plans_names(
            instance, [*machines, *table.machines]
        )
        joint = {names[name]: [names[host] for host in hosts] for name, hosts in table.joint_meetings.items()}
        jobs = JobList.of(with_machines_called(job, names) for job in jobs)
        if added := list_update.new_machines(instance, jobs, joint):
            document = list_update.with_machines(document, added)
            notes.append(list_update.note_on_machines(added))
    inserted = exact_clipboard.with_jobs_after(document, jobs, row)
    return Edited(inserted.document, notes + inserted.notes)


def _rules_as_copied(
    sheet: Sheet, layout: ListLayout, rows: list[Row], options: TimeOptions
) -> dict[int, dict[str, Any]]:
    faults = Faults(sheet, layout)
    headings = {column: shown(cell) for column, cell in layout.headings(sheet).items()}
    context = options.context(exact=True)
    rules = defaultdict(dict, per_machine_rules(_NOT_IN_LISTS, headings, rows, faults, context))
    for column, heading in headings.items():
        if field := _READ_AS_COPIED.get(heading):
            values = faults.column(rows, column, partial(_read_with, field, context))
            for job, value in enumerate(values):
                rules[job][field.name] = value
    faults.raise_any()
    return rules


def _read_with(field: Field[Any], context: codecs.Context, cell: Cell) -> Any:
    return codecs.codec_of(field.kind).read(cell, context)


def _is_our_own(sheet: Sheet) -> bool:
    """Is it headed as `copied` does it? It may have been through a spreadsheet, and lost its exact form."""
    header = sheet.rows[0].cells
    return (header.get(0), header.get(1)) == (NAME.heading, DEADLINE.heading)


def _with_notes_as_copied(jobs: JobList) -> JobList:
    """Return the jobs without the note that the reader makes of the addresses, and with their notes' keys."""
    if EMAIL.heading in addresses.repeating_keys(jobs):
        others = ({key: text for key, text in info.items() if key != EMAIL.heading} for info in jobs.infos)
        jobs = replace(jobs, infos=tuple(map(Notes.of, others)))
    return without_info_prefixes(jobs)


def _guessed_layout(instance: Instance, sheet: Sheet) -> ListLayout:
    layout = find_layout(sheet, instance.machine_names)
    if instance.calendar:
        layout = with_arrival_dates(sheet, layout)
    if _is_our_own(sheet):
        roles = {field.heading: field.name for field in _COPIED_FIELDS}
        for column, heading in layout.headings(sheet).items():
            if heading in _READ_AS_COPIED:
                layout = layout.with_role(column, IGNORE)
            elif heading in roles:
                layout = layout.with_role(column, roles[shown(heading)])
            elif shown(heading).startswith(INFO_PREFIX):
                layout = layout.with_role(column, INFO)
            elif shown(heading).startswith(LENGTHS.heading):
                layout = layout.with_role(column, LENGTH)
            elif shown(heading).startswith(tuple(field.heading for field in _NOT_IN_LISTS)):
                layout = layout.with_role(column, IGNORE)
    return layout


def _wanted_by(sheet: Sheet, layout: ListLayout) -> WantedTiming:
    """Return the dates and times among a table's deadlines and arrivals."""
    wanted = WantedTiming()
    today = date.today()
    for column in layout.columns_of(DEADLINE.name) + layout.columns_of(ARRIVAL.name):
        for cell in sample(sheet, layout, column):
            if parts := taken_apart(shown(cell), today):
                wanted.add(parts, today)
    return wanted
