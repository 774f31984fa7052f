"""The marks as a table, for the window, for a workbook and for a gradebook."""

import io
import textwrap

from opij1di_gui.teaching.homework.marking import ClassMarks
from opij1di_solver.formats.outputs.book import add_table, width_for, write_row
from opij1di_solver.formats.outputs.csv_writer import csv_bytes, inert
from opij1di_solver.text.language import tr
from opij1di_solver.text.printable import one_line

Cell = str | int | None

_WIDEST_NAME = 30
"""In digits. Longer names wrap, so that the scores stay in sight beside them."""
_LINE_HEIGHT = 15
"""In points."""
_LETTERS_TO_A_DIGIT = 0.9


def table_of(marks: ClassMarks, with_parts: bool = True) -> tuple[list[str], list[list[Cell]]]:
    """Return the headings and the rows. The remarks come last, and files of no task have rows at the end."""
    parts = list(dict.fromkeys(title for row in marks.rows for title in row.points)) if with_parts else []
    headings = [tr("Task"), tr("Student"), tr("Score"), tr("Out of"), tr("ID"), tr("E-mail")]
    headings += [*parts, tr("File"), tr("Remarks")]
    rows: list[list[Cell]] = [
        [
            row.task,
            row.student,
            row.score,
            row.out_of,
            row.id,
            row.email,
            *map(row.points.get, parts),
            row.file,
            "\n".join(row.remarks),
        ]
        for row in marks.rows
    ]
    blanks: list[Cell] = [None] * (len(headings) - 1)
    return headings, rows + [[*blanks, remark] for remark in marks.unmatched]


def csv(marks: ClassMarks) -> bytes:
    """Return one line for each task, and none for stray files, which a gradebook would refuse."""
    headings, rows = table_of(marks._replace(unmatched=[]))
    return csv_bytes(
        headings, ([inert(one_line(cell)) if isinstance(cell, str) else cell for cell in row] for row in rows)
    )


def workbook(marks: ClassMarks) -> bytes:
    import xlsxwriter

    headings, rows = table_of(marks)
    widths = [width_for(str(cell or "") for cell in column) for column in zip(*rows, strict=True)]
    widths[:-1] = [min(width, _WIDEST_NAME) for width in widths[:-1]]
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        page = add_table(book, tr("Marks"), headings, widths)
        style = book.add_format({"valign": "top", "text_wrap": True})
        for line, row in enumerate(rows, 1):
            write_row(page, line, row, style)
            # LibreOffice does not make a row higher by itself, and would show only the first remark.
            page.set_row(line, _LINE_HEIGHT * max(map(_lines, row, widths)))
    return content.getvalue()


WRITERS = {".xlsx": workbook, ".csv": csv}


def _lines(cell: Cell, width: int) -> int:
    letters = int(width * _LETTERS_TO_A_DIGIT)
    return sum(len(textwrap.wrap(paragraph, letters)) for paragraph in str(cell).splitlines()) or 1
