"""One try at reading a list, for the import dialog. A long list is read in the child process, so no Qt."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from opij1di_solver import InputError, limits
from opij1di_solver.analysis import nouns
from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.list_sheets import ListSheets, Machines
from opij1di_solver.formats.lists.people.job_table import DeadlinesNeededError
from opij1di_solver.formats.lists.table.faults import BadCell, UnreadableCellsError
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.reading import Reading
from opij1di_solver.formats.sheets.sheet import Sheet, column_letter
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.model.records.words import Words
from opij1di_solver.text.language import tr, trn
from opij1di_solver.text.phrases import quoted, sentence
from opij1di_solver.time.date_spellings import AmbiguousDateError

_MOST_CELLS_READ_AT_ONCE = 6_000


class SheetCell(NamedTuple):
    """A cell of a sheet. `row` is the number that a spreadsheet shows, and `column` counts from 0."""

    row: int
    column: int


@dataclass(frozen=True)
class Findings:
    """A `reading`, or else the `problems` that stand in its way. `faults` has the cause for each bad cell."""

    reading: Reading | None = None
    problems: list[str] = field(default_factory=list)
    faults: Mapping[SheetCell, str] = field(default_factory=dict)
    needs_date_order: bool = False


class ReadAttempt(NamedTuple):
    """A sheet, and all that was chosen about it. `machine_count` is the source's own."""

    sheet: Sheet
    layout: ListLayout
    machines: Machines | None
    options: TimeOptions
    machine_count: int | None

    @property
    def is_long(self) -> bool:
        """Would reading it hold up the window?"""
        return len(self.sheet.rows) * len(self.layout.meanings) > _MOST_CELLS_READ_AT_ONCE


def try_reading(attempt: ReadAttempt) -> Findings:
    """Read a sheet as chosen, and return the reading or its problems. It never raises InputError."""
    job_list = ListSheets([attempt.sheet], attempt.machine_count)
    layout = replace(attempt.layout, doubts=())  # The dialog asks these itself, so they need no notes.
    try:
        reading = job_list.read_sheet(attempt.sheet, layout, attempt.machines, attempt.options)
        limits.check_operations(len(reading.instance.jobs), len(reading.instance.machines))
    except DeadlinesNeededError:  # The reader advises a new heading, but the dialog has quicker ways.
        problem = tr("No column is the deadline. Choose one in the boxes above, or give the end of the day.")
        return Findings(problems=[problem])
    except UnreadableCellsError as error:
        return Findings(
            problems=_by_column(error.cells, attempt),
            faults={SheetCell(cell.row, cell.column): str(cell.error) for cell in error.cells},
            needs_date_order=isinstance(error, AmbiguousDateError),
        )
    except InputError as error:
        return Findings(problems=[str(error)], needs_date_order=isinstance(error, AmbiguousDateError))
    if attempt.machines is None:
        reading = _with_the_registration_first(reading)
    words = words_of(attempt.sheet, attempt.layout)
    return Findings(reading._replace(instance=replace(reading.instance, words=words)))


def _with_the_registration_first(reading: Reading) -> Reading:
    """Put a machine such as "Registration" before the others, and say so: a list's visits have no order."""
    machines = reading.instance.machines
    desks = [each for each in machines if vocabulary.REGISTRATION.spell(each.name)]
    if len(desks) != 1 or len(machines) == 1:
        return reading
    note = tr(
        "{name} comes first, and the other visits in any order; the column Order changes that",
        name=quoted(desks[0].name),
    )
    ordered = [replace(each, position="first") if each in desks else each for each in machines]
    try:
        instance = replace(reading.instance, machines=tuple(ordered))
    except InputError:  # The list has booked somebody elsewhere before it.
        return reading
    return reading._replace(instance=instance, notes=[note, *reading.notes])


def words_of(sheet: Sheet, layout: ListLayout) -> Words:
    """Return what the list's own headings call its jobs and its machines."""

    def headings(*wanted: roles.Role) -> list[str]:
        return [layout.heading(sheet, column) for column in layout.columns_of(*wanted)]

    return Words(
        job=nouns.shared_by(headings(roles.NAME), nouns.for_jobs()),
        machine=nouns.shared_by(headings(*roles.OF_VISITS), nouns.for_machines()),
    )


def _by_column(cells: tuple[BadCell, ...], attempt: ReadAttempt) -> list[str]:
    """Return one sentence for each column, however many of its cells are bad."""
    columns: dict[int, list[BadCell]] = {}
    for cell in cells:
        columns.setdefault(cell.column, []).append(cell)
    headings = attempt.layout.headings(attempt.sheet)
    return [
        trn(
            "Column {column}: {n} cell cannot be read, in row {row}. {cause}",
            "Column {column}: {n} cells cannot be read, the first in row {row}. {cause}",
            len(bad),
            column=quoted(attempt.layout.heading(attempt.sheet, at)) if at in headings else column_letter(at),
            row=bad[0].row,
            cause=sentence(str(bad[0].error)),
        )
        for at, bad in sorted(columns.items())
    ]
