"""Where a table ends: rows below it of another shape or kind, such as footnotes or a second table."""

from collections import Counter
from collections.abc import Iterator, Mapping
from enum import Enum, auto
from itertools import dropwhile, pairwise, takewhile

from opij1di_solver.formats.lists.headings import heading_key, is_known_word, is_usual_heading
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Cell, Row

_ROWS_THAT_SHOW_THE_SHAPE = 50
_NEARLY_ALL = 0.9
_FEWEST_WORDS_OF_A_SENTENCE = 4


class _CellKind(Enum):
    BLANK = auto()
    NUMBER = auto()
    TIME = auto()
    TEXT = auto()


class _Shape:
    """What nearly all of a table's first rows have in common."""

    def __init__(self, rows: list[Row]) -> None:
        counts = Counter((at, _kind(row, at)) for row in rows for at in row.cells)
        self._kinds = {at: kind for (at, kind), count in counts.items() if count >= _NEARLY_ALL * len(rows)}
        self._rows = rows

    def is_broken_by(self, row: Row) -> bool:
        """Does the row differ in most of the columns that the table always fills, or leave just one?"""
        differing = sum(_kind(row, at) is not kind for at, kind in self._kinds.items())
        return 2 * differing > len(self._kinds) or (differing > 0 and len(row.cells) == 1)

    def has_other_kinds(self, row: Row) -> bool:
        """Has the row something else in such a column, as against merely less?"""
        return any(_kind(row, at) not in (kind, _CellKind.BLANK) for at, kind in self._kinds.items())

    def is_a_remark(self, row: Row) -> bool:
        """Is the row one cell that ends in a colon, or has far more words than those above it?"""
        if len(row.cells) > 1:
            return False
        ((at, cell),) = row.cells.items()
        usual = max(len(shown(each.cells.get(at, "")).split()) for each in self._rows)
        words = len(shown(cell).split())
        return shown(cell).endswith(":") or words >= max(_FEWEST_WORDS_OF_A_SENTENCE, 2 * usual)


def foreign_rows(rows: list[Row], header: Mapping[int, Cell]) -> list[Row]:
    """Return the rows that are not the table's own. They follow an empty row, or else are the last."""
    own: list[Row] = []
    foreign: list[Row] = []
    shape = None
    blocks = _blocks(rows)
    for block in blocks:
        if shape and header and _is_another_header(block[0], header):
            return [*foreign, *block, *(row for later in blocks for row in later)]
        if shape and _is_foreign(block, shape):
            foreign += block
        elif len(own) < _ROWS_THAT_SHOW_THE_SHAPE:
            own += block[:_ROWS_THAT_SHOW_THE_SHAPE]
            shape = _Shape(own) if len(own) > 1 else None
    return foreign or _footnotes(rows)


def _is_foreign(block: list[Row], shape: _Shape) -> bool:
    """Is each row unlike the table, and by more than latecomers are, of whom only the names were written?"""
    if not shape.is_broken_by(block[0]):
        return False
    if not all(shape.is_broken_by(row) or shape.has_other_kinds(row) for row in block):
        return False
    return any(map(shape.is_a_remark, block)) or (len(block) > 1 and any(map(shape.has_other_kinds, block)))


def _footnotes(rows: list[Row]) -> list[Row]:
    """Return the remarks that follow the last job with no empty row between."""
    lone = len(list(takewhile(lambda row: len(row.cells) == 1, reversed(rows))))
    if not lone or len(rows) - lone < 2:
        return []
    shape = _Shape(rows[:-lone][:_ROWS_THAT_SHOW_THE_SHAPE])
    return list(dropwhile(lambda row: not (shape.is_broken_by(row) and shape.is_a_remark(row)), rows[-lone:]))


def _blocks(rows: list[Row]) -> Iterator[list[Row]]:
    """Yield the runs of rows between empty ones."""
    start = 0
    for position, (above, row) in enumerate(pairwise(rows), 1):
        skipped = row.number - above.number - 1
        # In a text, the lines within a cell are numbered too.
        if skipped and skipped != sum(str(cell).count("\n") for cell in above.cells.values()):
            yield rows[start:position]
            start = position
    if rows:
        yield rows[start:]


def _is_another_header(row: Row, header: Mapping[int, Cell]) -> bool:
    first = next(iter(row.cells.values()), "")
    if len(row.cells) < 2 or not _is_a_heading(first):
        return False
    if list(map(heading_key, row.cells.values())) == list(map(heading_key, header.values())):
        return False
    return is_usual_heading(first) or sum(map(_is_a_heading, row.cells.values())) > 1


def _is_a_heading(cell: Cell) -> bool:
    return is_usual_heading(cell) or is_known_word(cell)


def _kind(row: Row, column: int) -> _CellKind:
    cell = row.cells.get(column)
    if cell is None:
        return _CellKind.BLANK
    text = shown(cell)
    if not text[:1].isdigit():
        return _CellKind.TEXT
    return _CellKind.TIME if ":" in text else _CellKind.NUMBER
