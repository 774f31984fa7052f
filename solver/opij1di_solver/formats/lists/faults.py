"""The cells of a table that cannot be read, gathered so that all are reported at once."""

from collections.abc import Callable
from typing import TypeVar

from opij1di_solver.formats.lists.columns import Layout
from opij1di_solver.formats.sheets.cells import ClockNeededError
from opij1di_solver.formats.sheets.sheet import Cell, Row, Sheet, column_letter
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.phrases import quoted

_T = TypeVar("_T")
_MOST_FAULTS_LISTED = 1_000


class Faults:
    def __init__(self, sheet: Sheet, layout: Layout) -> None:
        self._sheet, self._layout = sheet, layout
        self._found: list[tuple[int, int, InputError]] = []

    def column(self, rows: list[Row], column: int | None, read: Callable[[Cell], _T]) -> list[_T | None]:
        values: list[_T | None] = [None] * len(rows)
        for index, (number, cells) in enumerate(rows if column is not None else ()):
            if column in cells:
                try:
                    values[index] = read(cells[column])
                except InputError as error:
                    self.add(number, column, error)
        return values

    def add(self, row: int, column: int, error: InputError) -> None:
        self._found.append((row, column, error))

    def raise_any(self) -> None:
        lines = [
            f"row {number}, column {self._name(column)}: {error}"
            for number, column, error in sorted(self._found, key=lambda fault: fault[:2])[
                :_MOST_FAULTS_LISTED
            ]
        ]
        if len(self._found) > len(lines):
            lines.append(f"and {len(self._found) - len(lines):,} more")
        if len(lines) > 1:
            lines.insert(0, f"{len(self._found):,} cells cannot be read:")
        if any(isinstance(error, ClockNeededError) for _, _, error in self._found):
            raise ClockNeededError("\n  ".join(lines))
        if lines:
            raise InputError("\n  ".join(lines))

    def _name(self, column: int) -> str:
        heading = f" ({quoted(self._layout.heading(self._sheet, column))})" if self._layout.has_header else ""
        return column_letter(column) + heading
