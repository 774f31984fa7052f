"""Whether the day or the month comes first in a list, going by dates such as 13/04/2027."""

import re
from collections.abc import Collection, Iterable
from datetime import date

from opij1di_solver.formats.sheets.sheet import Row
from opij1di_solver.time.date_spellings import order_shown_by

_WITH_A_YEAR = re.compile(r"(?<![\w/-])\d\d?([-/])\d\d?\1(?:\d{4}|\d\d)(?![\d/])")
_WITH_NO_YEAR = re.compile(r"(?<![\w/:-])\d\d?/\d\d?(?![\d/:])")


def order_in(rows: list[Row], columns: Collection[int], near: date) -> str | None:
    """Return "dmy" or "mdy", or None if no date shows the order, or some show one and some the other.

    These columns have the first say. In the others, 3/14 may be a room and 12-25-01 a code, so only a date
    with its whole year counts.
    """
    own = _texts(rows, columns)
    orders = _orders([*_found(_WITH_A_YEAR, own), *_found(_WITH_NO_YEAR, own)], near)
    if not orders:
        others = _texts(rows, {column for row in rows for column in row.cells}.difference(columns))
        orders = _orders([text for text in _found(_WITH_A_YEAR, others) if text[-4:].isdecimal()], near)
    return orders.pop() if len(orders) == 1 else None


def _texts(rows: list[Row], columns: Collection[int]) -> set[str]:
    return {cell for row in rows for column in columns if isinstance(cell := row.cells.get(column), str)}


def _found(pattern: re.Pattern[str], texts: Iterable[str]) -> set[str]:
    """Search all texts in one go, since a long list has a hundred thousand, and the dialog waits."""
    return {found[0] for found in pattern.finditer("\n".join(texts))}


def _orders(texts: Iterable[str], near: date) -> set[str]:
    return {order for text in texts if (order := order_shown_by(text, near))}
