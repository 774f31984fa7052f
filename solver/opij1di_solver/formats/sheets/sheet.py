"""A table as it was found, from whichever kind of file."""

import datetime
import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

from opij1di_solver import limits
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import quoted

MOST_ROWS = 1_048_576
MOST_COLUMNS = 16_384
"""The size of a sheet in a spreadsheet program."""

INVISIBLE = re.compile(
    "[\xad\u034f\u061c\u115f\u1160\u180e\u200b-\u200f\u202a-\u202e\u2060-\u206f\u2800\u3164"
    "\ufe00-\ufe0f\ufeff\uffa0]"
)
"""Joiners, marks of direction, fillers and the like, which show nothing."""

_ROWS_BESIDES_JOBS = 100
_LETTERS = 26


class Broken(NamedTuple):
    """A cell that holds an error, such as #N/A, in place of a value."""

    text: str


class Padded(NamedTuple):
    """A number that its cell shows with leading zeros."""

    text: str


Cell: TypeAlias = (
    str | bool | int | float | datetime.date | datetime.time | datetime.timedelta | Broken | Padded
)

UNCALCULATED = Broken("=")
"""A formula with no stored value."""


class Row(NamedTuple):
    """`number` is what a spreadsheet or an editor shows. `cells` has the columns that are not blank."""

    number: int
    cells: dict[int, Cell]


class Merge(NamedTuple):
    """Merged cells, from row number `top` to `bottom` and from column `left` to `right`, inclusive."""

    top: int
    bottom: int
    left: int
    right: int


@dataclass(frozen=True)
class Sheet:
    """Of each of `merges`, only the first cell is in `rows`."""

    name: str
    rows: list[Row]
    hidden: bool = False
    merges: tuple[Merge, ...] = ()

    @property
    def place(self) -> str:
        """How a message points at the sheet. A text file's has no name, and needs no pointing at."""
        return tr("sheet {name}", name=quoted(self.name)) if self.name else ""

    @cached_property
    def columns(self) -> set[int]:
        """The columns that have anything in them."""
        return {column for row in self.rows for column in row.cells}

    def rows_between(self, top: int, bottom: int) -> list[Row]:
        """Return the rows with numbers from `top` to `bottom`, inclusive."""
        return _between(self.rows, top, bottom)

    def with_merges(self, merges: Sequence[Merge]) -> "Sheet":
        """Return the sheet without what its merges hide, which may still be stored from before."""
        if not merges:
            return self
        # The work goes by the cells in use, not by a merge's area.
        by_column: dict[int, list[Row]] = defaultdict(list)
        for row in self.rows:
            for column in row.cells:
                by_column[column].append(row)
        columns = sorted(by_column)
        for merge in merges:
            for column in columns[bisect_left(columns, merge.left) : bisect_right(columns, merge.right)]:
                top = merge.top + 1 if column == merge.left else merge.top
                for row in _between(by_column[column], top, merge.bottom):
                    row.cells.pop(column, None)
        return Sheet(self.name, [row for row in self.rows if row.cells], self.hidden, tuple(merges))

    @classmethod
    def of(
        cls, name: str, rows: Iterable[tuple[int, Iterable[tuple[int, Cell | None]]]], hidden: bool = False
    ) -> "Sheet":
        """Keep the cells and rows that are not blank, up to the limits."""
        kept = []
        count = 0
        for row_number, found in rows:
            cells = {
                at: cell
                for at, cell in found
                if cell is not None and not (isinstance(cell, str) and not tidy(cell))
            }
            if cells:
                kept.append(Row(row_number, cells))
                count += len(cells)
                if count > limits.MAX_CELLS or len(kept) > limits.MAX_JOBS + _ROWS_BESIDES_JOBS:
                    raise InputError(
                        tr(
                            "row {row}: the table is larger than the limit of {jobs} jobs or {cells} cells",
                            row=row_number,
                            jobs=number(limits.MAX_JOBS),
                            cells=number(limits.MAX_CELLS),
                        )
                    )
        return cls(name, kept, hidden)


def _between(rows: list[Row], top: int, bottom: int) -> list[Row]:
    first = bisect_left(rows, top, key=lambda row: row.number)
    return rows[first : bisect_right(rows, bottom, key=lambda row: row.number)]


def padded(value: float, style: str | None) -> Cell:
    """Return a number as it is or, if its cell's format is such as 000, with its leading zeros."""
    if style and re.fullmatch("00+", style) and value >= 0 and float(value).is_integer():
        return Padded(str(int(value)).zfill(len(style)))
    return value


def tidy(text: str) -> str:
    """Return the text without stray, non-breaking or invisible spaces."""
    if not text.isascii():
        text = text.replace("\xa0", " ").replace("\u202f", " ").replace("\u200b", "").replace("\ufeff", "")
        if not INVISIBLE.sub("", text).strip():  # Among letters, a joiner is part of the spelling.
            return ""
    return text.strip()


def column_letter(column: int) -> str:
    """Return A, B, …, Z, AA, … for the columns from 0."""
    rounds, letter = divmod(column, _LETTERS)
    before = column_letter(rounds - 1) if rounds else ""
    return before + chr(ord("A") + letter)
