"""Cells that were typed over in the preview. The file is never changed, so its next version has them too."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.table.header import ROWS_LOOKED_AT
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Cell, Row, Sheet
from opij1di_solver.model.list_source import Correction

CorrectedCells = Mapping[tuple[int, int], Cell | None]
"""By the row's number and the column. None is a blank."""


def made(original: Sheet, corrected: Sheet, layout: ListLayout) -> tuple[Correction, ...]:
    """Return the corrections that turn one sheet into the other. The two have the same rows."""
    found = []
    for position in range(layout.top_row, len(original.rows)):
        before = original.rows[position]
        after = corrected.rows[position]
        if before is after:
            continue
        who = _whose(before, layout) if position >= layout.first_row else None
        for column in sorted({*before.cells, *after.cells}):
            was = _text(before, column)
            now = _text(after, column)
            if was != now:
                found.append(Correction(who, layout.heading(corrected, column), was, now))
    return tuple(dict.fromkeys(found))


def in_the_header(sheet: Sheet, corrections: Iterable[Correction]) -> CorrectedCells:
    """Return the corrected cells of the header. Apply them first: columns go by their new headings."""
    wanted = {each.was: each.now for each in corrections if each.who is None}
    cells: dict[tuple[int, int], Cell | None] = {}
    for row in sheet.rows[:ROWS_LOOKED_AT]:
        for column, cell in row.cells.items():
            if shown(cell) in wanted:
                cells[row.number, column] = wanted.pop(shown(cell)) or None
    return cells


def in_the_rows(sheet: Sheet, layout: ListLayout, corrections: Iterable[Correction]) -> CorrectedCells:
    """Return the corrected cells in which the same person has the same text. Another's "soon" may differ."""
    columns = {layout.heading(sheet, column): column for column in layout.meanings}
    by_person: dict[str, list[Correction]] = {}
    for each in corrections:
        if each.who is not None and each.column in columns:
            by_person.setdefault(each.who, []).append(each)
    if not by_person:
        return {}
    cells: dict[tuple[int, int], Cell | None] = {}
    for row in sheet.rows[layout.first_row :]:
        for each in by_person.get(_whose(row, layout), ()):
            if _text(row, columns[each.column]) == each.was:
                cells[row.number, columns[each.column]] = each.now or None
    return cells


def applied(sheet: Sheet, cells: Iterable[tuple[tuple[int, int], Cell | None]]) -> Sheet:
    """Return the sheet with these cells. A row that is emptied stays, so that rows keep their positions."""
    changed: dict[int, dict[int, Cell | None]] = {}
    for (number, column), cell in cells:
        changed.setdefault(number, {})[column] = cell

    def corrected(row: Row) -> Row:
        if row.number not in changed:
            return row
        in_order = sorted({**row.cells, **changed[row.number]}.items())
        return Row(row.number, {column: cell for column, cell in in_order if cell is not None})

    return replace(sheet, rows=list(map(corrected, sheet.rows))) if changed else sheet


def without_emptied_rows(sheet: Sheet, layout: ListLayout) -> Sheet:
    """Return the sheet without the rows that corrections left blank, which no reader expects."""
    first = layout.first_row
    return replace(sheet, rows=sheet.rows[:first] + [row for row in sheet.rows[first:] if row.cells])


def _whose(row: Row, layout: ListLayout) -> str:
    """Identify a row by its name and address as they were written or, with neither, by all that it says."""
    own = [_text(row, column) for column in layout.columns_of(roles.NAME, roles.EMAIL)]
    texts = own if any(own) else map(shown, row.cells.values())
    return " ".join(sorted(filter(None, texts)))  # Sorted, since columns may be moved.


def _text(row: Row, column: int) -> str:
    return shown(row.cells.get(column, ""))
