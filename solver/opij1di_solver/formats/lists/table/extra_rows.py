"""Rows within a table that are no jobs: totals, signatures, the columns' numbers, and the header again."""

import re
from collections.abc import Mapping
from itertools import takewhile

from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.table.foreign_rows import foreign_rows
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.sheets.cells import as_weight, looks_like_value, shown, texts_in
from opij1di_solver.formats.sheets.sheet import Cell, Row
from opij1di_solver.text.errors import InputError

_YEAR = re.compile(r"\d\d? ?\w?")
_COLUMN_NUMBER = re.compile(r"\(?(?P<number>\d{1,3})[^\W\d]?[.)]?")
_FEWEST_THAT_SHOW_A_RISE = 4
_LONGEST_TOTAL_LABEL = 40
_FEWEST_ROWS_ABOVE_A_TOTAL = 2
_LINE_TO_SIGN_ON = "___"
_MOST_SIGNATURE_ROWS = 8
_LONGEST_PART = 200
"""Of those that are summed for a subtotal, so that a list of many rows called Total is still quick."""


def likely_jobs(rows: list[Row], header: Mapping[int, Cell]) -> list[Row]:
    """Return a sample to judge the columns by, which can do without a few true jobs."""
    body = rows[1:] if header and numbers_the_columns(rows) else rows
    others = {row.number for row in (*signatures_under(body), *foreign_rows(body, header))}
    body = [row for row in body if row.number not in others]
    if _counts_the_ticks(body):
        body = body[:-1]
    return [row for row in body if row.cells != header and not has_a_total_label(row)] or body


def numbers_the_columns(rows: list[Row]) -> bool:
    """Is the first row 1, 2, 3 and so on, above a column of words?

    Columns may have been moved, added or taken out since: "0, 1, 3, 2" and "1, 2, 2a, 5" count too.
    """
    if len(rows) < 2 or len(rows[0].cells) < 2:
        return False
    cells = sorted(rows[0].cells.items())
    found = [_COLUMN_NUMBER.fullmatch(shown(cell)) for _, cell in cells]
    numbers = [int(each["number"]) for each in found if each]
    if len({each[0] for each in found if each}) < len(cells):
        return False
    first = 0 if 0 in numbers and len(cells) > 2 else 1
    rises = len(cells) >= _FEWEST_THAT_SHOW_A_RISE and numbers == sorted(numbers) and numbers[0] == first
    if not rises and sorted(numbers) != list(range(first, first + len(cells))):
        return False
    return any(not looks_like_value(rows[1].cells.get(at, 0)) for at, _ in cells)


def heads_a_part(row: Row) -> bool:
    """Is the row a class on a line of its own, such as "Year 7"?"""
    if len(row.cells) != 1:
        return False
    text = shown(*row.cells.values()).rstrip(":")
    return vocabulary.SCHOOL_YEAR.within(text) and bool(
        _YEAR.fullmatch(vocabulary.SCHOOL_YEAR.taken_from(text))
    )


def signatures_under(rows: list[Row]) -> list[Row]:
    """Return the last rows, if they are for signing. A title is not enough: a dean may be a patient."""
    foot = list(takewhile(_may_be_for_signing, reversed(rows[-_MOST_SIGNATURE_ROWS:])))[::-1]
    for index, row in enumerate(foot):
        position = len(rows) - len(foot) + index
        if position == 0 or _has_a_line_to_sign_on(rows[0]):  # Then everybody on the list signs.
            return []
        above = rows[position - 1]
        is_set_off = row.number > above.number + 1 or has_a_total_label(above)
        is_sparse = len(row.cells) < len(rows[0].cells)
        if _has_a_line_to_sign_on(row) or (is_set_off and is_sparse):
            return foot[index:]
    return []


def _has_a_line_to_sign_on(row: Row) -> bool:
    return any(isinstance(cell, str) and _LINE_TO_SIGN_ON in cell for cell in row.cells.values())


def _may_be_for_signing(row: Row) -> bool:
    """Could the row be for a signature? One that begins with its number is one of the list."""
    label = next(iter(row.cells.values()), "")
    if not isinstance(label, str) or looks_like_value(label):
        return False
    return _has_a_line_to_sign_on(row) or vocabulary.SIGNING.within(label)


def says_total(name: Cell) -> bool:
    """Does a name say that it is a total, as "Total:" and "Total: 25" do, and "Total Energy" does not?"""
    return isinstance(name, str) and name.partition(":")[0].strip() in vocabulary.TOTAL


def has_a_total_label(row: Row) -> bool:
    """Does the row begin with a word for a total, and hold only numbers besides?"""
    label, *others = row.cells.values() or ("",)
    if not isinstance(label, str) or len(label) > _LONGEST_TOTAL_LABEL:
        return False
    if not says_total(label.strip().partition(" ")[0]) and not (" " in label and says_total(label)):
        return False
    return (bool(others) or says_total(label)) and all(map(looks_like_value, others))


def totals_among(rows: list[Row], layout: ListLayout) -> list[Row]:
    """Return the totals of the table and its parts. A job may be called Total, so a number must agree."""
    totals = []
    part_begins = 0
    for index, row in enumerate(rows):
        could_be_one = has_a_total_label(row) and not _is_a_task(row, layout)
        if could_be_one and (
            layout.has_visits or _sums_up(row, rows[max(part_begins, index - _LONGEST_PART) : index])
        ):
            totals.append(row)
            part_begins = index + 1
    if not rows or (totals and totals[-1] is rows[-1]):
        return totals
    last = rows[-1]
    names = [last.cells[at] for at in layout.columns_of(roles.NAME) if at in last.cells]
    numbers = {row.number for row in totals}
    above = [row for row in rows[:-1] if row.number not in numbers]
    if layout.columns_of(roles.TICK) and _counts_the_ticks([*above, last]):
        is_a_total = True
    elif has_a_total_label(last) or any(map(says_total, names)):
        is_a_total = _sums_up(last, above)
    else:  # With no label, one number that is a sum may be chance.
        is_nameless = bool(layout.columns_of(roles.NAME)) and not names
        is_a_total = (
            is_nameless and len(last.cells) > 1 and all(_is_a_sum(last, at, above) for at in last.cells)
        )
    return [*totals, last] if is_a_total and not _is_a_task(last, layout) else totals


def _is_a_task(row: Row, layout: ListLayout) -> bool:
    """Is the row a job called "Count"? One that is due in slot 2 may well stand below two others."""
    names = [shown(row.cells.get(at, "")) for at in layout.columns_of(roles.NAME)]
    is_due = layout.column_of(roles.DEADLINE) in row.cells and not layout.has_visits
    return is_due and any(name in vocabulary.COUNT for name in names)


def _counts_the_ticks(rows: list[Row]) -> bool:
    """Does the last row, whatever its label, say how many ticks there are in each of several columns?"""
    if len(rows) <= _FEWEST_ROWS_ABOVE_A_TOTAL:
        return False
    numbers = {at: shown(cell) for at, cell in rows[-1].cells.items() if shown(cell).isdecimal()}
    if len(numbers) < 2 or set(numbers.values()) <= {"0", "1"}:
        return False
    for at, number in numbers.items():
        ticks = texts_in(rows[:-1], at)
        if number != str(len(ticks)) or len(set(ticks)) > 1 or any(map(looks_like_value, ticks)):
            return False
    return True


def _sums_up(row: Row, above: list[Row]) -> bool:
    """Is one of its numbers the sum of its column, or the number of rows? A bare label has none to doubt."""
    if len(above) < _FEWEST_ROWS_ABOVE_A_TOTAL:
        return False
    counts = any(
        shown(cell) == str(sum(at in each.cells for each in above)) for at, cell in row.cells.items()
    )
    return len(row.cells) == 1 or counts or any(_is_a_sum(row, at, above) for at in row.cells)


def _is_a_sum(row: Row, column: int, above: list[Row]) -> bool:
    cells = [each.cells[column] for each in above if column in each.cells]
    try:
        return len(above) >= _FEWEST_ROWS_ABOVE_A_TOTAL and as_weight(row.cells[column]) == sum(
            map(as_weight, cells)
        )
    except InputError:
        return False
