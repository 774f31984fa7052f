"""What merged cells mean in a list: among the jobs a value for several rows, and above them a tall header."""

from collections import defaultdict
from collections.abc import Iterator

from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.columns.finding import find_layout
from opij1di_solver.formats.lists.headings import recognise, rule_meant_by
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Cell, Merge, Row, Sheet

_MOST_HEADER_ROWS = 3


def unmerged(sheet: Sheet) -> Sheet:
    """Return the sheet as if typed with no merges. A value stays in its merge's first column."""
    if not sheet.merges or not sheet.rows:
        return sheet
    sheet = _with_flat_header(sheet)
    return Sheet.of(sheet.name, _filled_rows(sheet, find_layout(sheet)), sheet.hidden)


def _filled_rows(sheet: Sheet, layout: ListLayout) -> Iterator[tuple[int, list[tuple[int, Cell]]]]:
    """Fill merged values down into rows with something of their own, so a tall job stays one job."""
    beginning: dict[int, list[Merge]] = defaultdict(list)
    for merge in sheet.merges:
        if merge.bottom > merge.top:
            beginning[merge.top].append(merge)
    for row in sheet.rows[: layout.first_row]:
        yield row.number, list(row.cells.items())
    name_at = layout.column_of(roles.NAME)
    running: dict[Merge, Cell] = {}
    for row in sheet.rows[layout.first_row :]:
        running = {merge: cell for merge, cell in running.items() if merge.bottom >= row.number}
        inherited = {merge.left: cell for merge, cell in running.items()}
        if name_at in inherited and all(layout.meanings[column] == roles.INFO for column in row.cells):
            inherited = {}  # A second line of notes is no second job.
        yield row.number, sorted((inherited | row.cells).items())
        for merge in beginning.get(row.number, ()):
            if merge.left in row.cells:
                running[merge] = row.cells[merge.left]


def _with_flat_header(sheet: Sheet) -> Sheet:
    """Make one row of a header in which "Name" is two rows tall, and "Stations" spans "Blood" and "ECG"."""
    layout = find_layout(sheet)
    if not layout.has_header:
        return sheet
    found = sheet.rows[layout.top_row].number
    tall = [
        merge
        for merge in sheet.merges
        if merge.top <= found <= merge.bottom and 0 < merge.bottom - merge.top < _MOST_HEADER_ROWS
    ]
    if not tall:
        return sheet
    top = min(merge.top for merge in tall)
    bottom = max(merge.bottom for merge in tall)
    tiers = sheet.rows_between(top, bottom)
    headings = _headings(tiers, [merge for merge in sheet.merges if top <= merge.top <= bottom])
    if headings is None:
        return sheet
    above = [row for row in sheet.rows if row.number < top]
    below = [row for row in sheet.rows if row.number > bottom]
    return Sheet(sheet.name, [*above, Row(tiers[-1].number, headings), *below], sheet.hidden, sheet.merges)


def _headings(tiers: list[Row], merges: list[Merge]) -> dict[int, Cell] | None:
    """Join the tiers' headings. Return None if a cell is under a heading of its own, and so is a job's."""
    wide = [merge for merge in merges if merge.right > merge.left]
    rows = {row.number: row for row in tiers}
    headings: dict[int, Cell] = {}
    for row in tiers:
        for column, cell in row.cells.items():
            over = [
                merge for merge in wide if merge.bottom < row.number and merge.left <= column <= merge.right
            ]
            groups = [rows[merge.top].cells.get(merge.left, "") for merge in over if merge.top in rows]
            if column in headings and not groups:
                return None
            said = [shown(group) for group in groups if _names_one_field(group)]
            headings[column] = " ".join([*said, shown(cell)]) if said else cell
    return dict(sorted(headings.items()))


def _names_one_field(group: Cell) -> bool:
    """Is the group a part of its headings, as "Due" over "date" is and "Stations" over machines is not?"""
    rule = rule_meant_by(group)
    return rule != roles.VISITS and (rule is not None or recognise(group) is not None)
