"""The students, with any IDs and addresses, from a text file or a spreadsheet with one to a row."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from opij1di_solver import InputError
from opij1di_solver.formats.disk import read_bytes
from opij1di_solver.formats.lists.delimited import split
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.decoding import decode
from opij1di_solver.formats.sheets.sheet import Row
from opij1di_solver.formats.sheets.workbooks import is_workbook, read_sheets
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import tr

_NAME_HEADING = re.compile(
    r"((student|full|first|last|given|family|middle)[ _]?)?names?|surname|students?"
    r"|ф\.? ?и\.? ?о\.?( студента)?|фамилия|имя|отчество|фамилия,? имя(,? отчество)?|студенты?",
    re.IGNORECASE,
)
_ROWS_THAT_MAY_BE_HEADINGS = 5
_ID_HEADINGS = (
    r"(id|student|matriculation|roll|registration)[ _]?(number|no\.?)|(student|sis user|sis)[ _]?id"
    r"|индивидуальный номер|(номер|№) (зач[её]тки|зач[её]тной книжки|студенческого( билета)?)"
    r"|табельный номер",
    r"id|identifier|идентификатор",
    r"user ?name|login|логин",
)
"""The best first: a gradebook knows a student's number sooner than a list's own."""
_ADDRESS = re.compile(r"[^\s@]+@[^\s@]+")
_LONG_NUMBER = re.compile(r"\d{4,}")
"""With no heading, a shorter one may be the number of a row or a group."""
_NO_PART_OF_A_NAME = re.compile(r".*@.*|[\d\W]*")
"""An address, or a number."""


class Student(NamedTuple):
    name: str = ""
    id: str = ""
    email: str = ""


def read_roster(path: Path) -> list[Student]:
    """Return the students. A name is the columns headed as names, or else all but numbers and addresses."""
    with located(str(path)):
        students = _students(_rows(read_bytes(path)))
        if not students:
            raise InputError(tr("there are no names in this file; give one student to a row"))
    return students


def as_text(students: Sequence[Student]) -> str:
    """Return a line for each student, for editing. Any IDs and addresses are columns under headings."""
    if not any(each.id or each.email for each in students):
        return "\n".join(each.name for each in students)
    return "\n".join([_heading_line(), *map("\t".join, students)])


def from_text(text: str) -> list[Student]:
    """Return the students of lines that were typed, pasted from a spreadsheet, or made by `as_text`."""
    lines = [line for line in text.splitlines() if line.strip()]
    if lines[:1] == [_heading_line()]:
        return [Student(*(cell.strip() for cell in line.split("\t")[:3])) for line in lines[1:]]
    if "\t" in text:
        return _students(split(text).rows)
    return [Student(" ".join(line.split())) for line in lines]


def _heading_line() -> str:
    return "\t".join([tr("Student"), tr("ID"), tr("E-mail")])


def _students(rows: list[Row]) -> list[Student]:
    headings, rows = _below_the_headings(rows)
    name_columns = [column for column, text in headings.items() if _NAME_HEADING.fullmatch(text)]
    id_columns = [
        column
        for pattern in _ID_HEADINGS
        for column, text in headings.items()
        if re.fullmatch(pattern, text, re.IGNORECASE)
    ]
    texts = [{column: shown(cell).strip() for column, cell in row.cells.items()} for row in rows]
    if not headings:
        id_columns = [
            column for column in (texts[0] if texts else ()) if _has_numbers_that_differ(texts, column)
        ]
    id_column = next((column for column in id_columns if any(cells.get(column) for cells in texts)), -1)
    students = [
        Student(
            _name(row, name_columns),
            cells.get(id_column, ""),
            next(filter(_ADDRESS.fullmatch, cells.values()), ""),
        )
        for row, cells in zip(rows, texts, strict=True)
    ]
    return [each for each in students if each.name]


def _has_numbers_that_differ(rows: list[dict[int, str]], column: int) -> bool:
    cells = [row.get(column, "") for row in rows if row]
    return len(set(cells)) == len(cells) and all(map(_LONG_NUMBER.fullmatch, cells))


def _rows(content: bytes) -> list[Row]:
    if not is_workbook(content):
        return split(decode(content, None, [])).rows
    return next((sheet.rows for sheet in read_sheets(content) if sheet.rows and not sheet.hidden), [])


def _below_the_headings(rows: list[Row]) -> tuple[dict[int, str], list[Row]]:
    """Return any headings, by column, and the students' rows. A title may come first."""
    for position, row in enumerate(rows[:_ROWS_THAT_MAY_BE_HEADINGS], 1):
        headings = {column: shown(cell) for column, cell in row.cells.items()}
        if any(map(_NAME_HEADING.fullmatch, headings.values())):
            return headings, rows[position:]
    return {}, rows


def _name(row: Row, columns: list[int]) -> str:
    if columns:
        parts = [shown(row.cells[column]) for column in columns if column in row.cells]
    else:
        parts = [text for text in map(shown, row.cells.values()) if not _NO_PART_OF_A_NAME.fullmatch(text)]
    # A class may be listed by its numbers alone.
    if not (parts or columns):
        parts = [shown(cell) for cell in row.cells.values()]
    return " ".join(" ".join(parts).split())
