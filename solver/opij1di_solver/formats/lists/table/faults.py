"""The cells of a table that cannot be read, gathered so that all are reported at once."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from opij1di_solver import limits
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.sheets.sheet import Cell, Row, Sheet, column_letter
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr, trn
from opij1di_solver.text.phrases import quoted
from opij1di_solver.time.date_spellings import AmbiguousDateError
from opij1di_solver.time.slot_spellings import ClockNeededError, DatesNeededError

_T = TypeVar("_T")
_MOST_FAULTS_LISTED = 1_000
_CURED_AT_ONCE = (DatesNeededError, AmbiguousDateError)
"""One answer cures all faults of such a kind, so a few examples are enough."""
_EXAMPLES = 3


class BadCell(NamedTuple):
    """`row` is the number that a spreadsheet shows, and `column` counts from 0."""

    row: int
    column: int
    error: InputError


class UnreadableCellsError(InputError):
    """`cells` has all of them, from the top down, however few the message lists."""

    cells: tuple[BadCell, ...] = ()


class _CellsNeedDatesError(UnreadableCellsError, DatesNeededError):
    pass


class _CellsNeedAnOrderError(UnreadableCellsError, AmbiguousDateError):
    pass


class _CellsNeedAClockError(UnreadableCellsError, ClockNeededError):
    pass


_ERROR_FOR: dict[type[InputError], type[UnreadableCellsError]] = {
    DatesNeededError: _CellsNeedDatesError,
    AmbiguousDateError: _CellsNeedAnOrderError,
    ClockNeededError: _CellsNeedAClockError,
    InputError: UnreadableCellsError,
}
"""The first kind that is among the faults tells the caller what to ask for."""


class Faults:
    def __init__(self, sheet: Sheet, layout: ListLayout) -> None:
        self._sheet = sheet
        self._layout = layout
        self.found: list[BadCell] = []

    def column(self, rows: list[Row], column: int | None, read: Callable[[Cell], _T]) -> list[_T | None]:
        """Read a value for each row: None where the cell is blank or at fault, or there is no column."""
        values: list[_T | None] = [None] * len(rows)
        if column is None:
            return values
        items = 0
        for index, (row_number, cells) in enumerate(rows):
            if column in cells:
                try:
                    values[index] = value = read(cells[column])
                except InputError as error:
                    self.add(row_number, column, error)
                    continue
                if isinstance(value, tuple):  # A few letters, such as 10-49000, stand for very many slots.
                    items += len(value)
                    try:  # Not `located`, which would word the place of each of many rows.
                        limits.check_unusable_slots(items)
                    except InputError as error:
                        raise InputError(f"{tr('row {n}', n=row_number)}: {error}") from None
        return values

    def add(self, row: int, column: int, error: InputError) -> None:
        self.found.append(BadCell(row, column, error))

    def raise_any(self) -> None:
        """Raise one error that lists the faults, from the top of the sheet down."""
        count = len(self.found)
        if not count:
            return
        in_order = sorted(self.found, key=lambda fault: (fault.row, fault.column))
        lines = [self._line(fault) for fault in _worth_listing(in_order)[:_MOST_FAULTS_LISTED]]
        if count > len(lines):
            lines.append(tr("and {n} more", n=number(count - len(lines))))
        if count > 1:
            lines.insert(0, trn("{n} cell cannot be read:", "{n} cells cannot be read:", count))
        kind = next(kind for kind in _ERROR_FOR if any(isinstance(each.error, kind) for each in in_order))
        error = _ERROR_FOR[kind]("\n  ".join(lines))
        error.cells = tuple(in_order)
        raise error

    def _line(self, fault: BadCell) -> str:
        column = column_letter(fault.column)
        if self._layout.has_header:
            column += f" ({quoted(self._layout.heading(self._sheet, fault.column))})"
        return cell_fault(fault.row, column, str(fault.error))


def _worth_listing(faults: list[BadCell]) -> list[BadCell]:
    seen: Counter[type] = Counter()
    kept = []
    for fault in faults:
        seen[type(fault.error)] += 1
        if not isinstance(fault.error, _CURED_AT_ONCE) or seen[type(fault.error)] <= _EXAMPLES:
            kept.append(fault)
    return kept


def cell_fault(row: int, column: str, problem: str) -> str:
    return tr("row {row}, column {column}: {problem}", row=row, column=column, problem=problem)
