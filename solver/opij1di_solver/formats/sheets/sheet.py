"""A table as it was found, from whichever kind of file."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

from opij1di_solver import limits
from opij1di_solver.text.errors import InputError


class Broken(NamedTuple):
    """A cell that holds an error, such as #N/A, in place of a value."""

    text: str


class Padded(NamedTuple):
    """A number that its cell shows with leading zeros."""

    text: str


Cell: TypeAlias = (
    str | bool | int | float | datetime.date | datetime.time | datetime.timedelta | Broken | Padded
)

UNCALCULATED = Broken("a formula with no stored value")


class Row(NamedTuple):
    """`number` is what a spreadsheet or an editor shows. `cells` has the columns that are not blank."""

    number: int
    cells: dict[int, Cell]


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: list[Row]
    hidden: bool = False

    @cached_property
    def columns(self) -> set[int]:
        """Those that have anything in them."""
        return {column for row in self.rows for column in row.cells}

    @classmethod
    def of(
        cls, name: str, rows: Iterable[tuple[int, Iterable[tuple[int, Cell | None]]]], hidden: bool = False
    ) -> "Sheet":
        """Keep the cells and rows that are not blank, up to the limits."""
        kept, count = [], 0
        for number, found in rows:
            cells = {
                at: cell
                for at, cell in found
                if cell is not None and not (isinstance(cell, str) and not tidy(cell))
            }
            if cells:
                kept.append(Row(number, cells))
                count += len(cells)
                if count > limits.MAX_CELLS or len(kept) > limits.MAX_JOBS + 100:
                    raise InputError(
                        f"row {number}: the table is larger than the limit of "
                        f"{limits.MAX_JOBS:,} jobs or {limits.MAX_CELLS:,} cells"
                    )
        return cls(name, kept, hidden)


def tidy(text: str) -> str:
    """Text without stray, non-breaking or invisible spaces."""
    if not text.isascii():
        text = text.replace("\xa0", " ").replace("\u202f", " ").replace("\u200b", "").replace("\ufeff", "")
    return text.strip()


def column_letter(column: int) -> str:
    return (column_letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
