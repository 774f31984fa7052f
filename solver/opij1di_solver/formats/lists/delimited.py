"""CSV, TSV and the clipboard: text with one of the usual separators."""

import contextlib
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.columns.finding import find_layout
from opij1di_solver.formats.lists.headings import is_rule_word, recognise
from opij1di_solver.formats.lists.table.faults import cell_fault
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.sheets.cells import as_deadline
from opij1di_solver.formats.sheets.sheet import Cell, Row, Sheet, column_letter
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted

_ONE_COLUMN = "\0"
"""A separator that no text has."""
_SEPARATORS = (_ONE_COLUMN, "\t", ";", "|", ",", " ")
"""On a tie the earlier wins: a comma is as often part of a name or a number as it is a separator."""

_EXCELS_SEP_LINE = re.compile(r'\A\s*"?sep=(?P<separator>.)"?[^\r\n]*', re.IGNORECASE)
_DASHES = re.compile(r"\s*(:?-{3,}:?\s*)?")
_HAS_CONTENT = re.compile(r"[^\s;|,]")
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")
_CHARACTERS_LOOKED_AT = 100_000
_ROWS_LOOKED_AT = 200
_MOST_FAULTS_LISTED = 200

_Record = tuple[int, list[str]]
"""The line on which a record begins, and its cells. Not a named tuple, since there may be a million."""


class _SeparatorMerit(NamedTuple):
    """How much of a job list a separator makes of a text. The earlier field counts for more."""

    gives_one_shape: bool
    """It parts most lines, as a semicolon in somebody's comment does not."""
    known_headings: int
    readable_deadlines: int
    rows_of_equal_length: int


_NO_MERIT = _SeparatorMerit(False, -1, 0, 0)


def split(text: str, separator: str | None = None) -> Sheet:
    """Split a text into a sheet. With no separator given or declared, the one that reads best is taken."""
    if declared := _EXCELS_SEP_LINE.match(text):
        text = text[declared.end() :]
        separator = declared["separator"]
    if not separator:
        beginning = text[:_CHARACTERS_LOOKED_AT]
        separator = max(_SEPARATORS, key=lambda each: _merit(beginning, each))
    sheet = _sheet(_records(text, separator))
    if '"' in text:
        _check_quotes(text, separator, sheet)
    if separator == ",":
        _check_split_numbers(text, sheet)
    return sheet


def _records(text: str, separator: str, strict: bool = False) -> Iterator[_Record]:
    line = 1
    try:
        lines = io.StringIO(text, newline=None)
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except (csv.Error, ValueError):
        message = tr("row {row}: a quotation mark is not closed, or a cell is far too long", row=line)
        raise InputError(message) from None


def _sheet(records: Iterable[_Record]) -> Sheet:
    return Sheet.of("", ((line, enumerate(cells)) for line, cells in records if not _is_underline(cells)))


def _is_underline(cells: list[str]) -> bool:
    """Is this the line under the header of a Markdown table, or of one typed in plain text?"""
    return len(cells) > 1 and all(map(_DASHES.fullmatch, cells))


def _check_split_numbers(text: str, sheet: Sheet) -> None:
    """Refuse an unquoted 1,200, which makes its row longer than the others and would be read as 1."""
    if not _THOUSANDS.search(text):
        return
    layout = find_layout(Sheet("", sheet.rows[:_ROWS_LOOKED_AT]))
    if not layout.has_header:
        return
    header_line = sheet.rows[layout.top_row].number
    width = next(len(cells) for line, cells in _records(text, ",") if line == header_line)
    body = sheet.rows[layout.first_row :]
    longer = [row for row in body if max(row.cells) >= width]
    if len(longer) == len(body):  # Then it is the header that is short.
        return
    columns = layout.columns_of(roles.DEADLINE) + layout.columns_of(roles.WEIGHT)
    faults = []
    for row in longer:
        for column in columns:
            joined = f"{row.cells.get(column)},{row.cells.get(column + 1)}"
            if _THOUSANDS.fullmatch(joined):
                problem = tr("{value} could be one number or two cells", value=quoted(joined))
                faults.append(cell_fault(row.number, column_letter(column), problem))
    if faults:
        advice = tr("Write the number without the comma, or give the last column a heading.")
        raise InputError("\n  ".join([*faults[:_MOST_FAULTS_LISTED], advice]))


def _check_quotes(text: str, separator: str, sheet: Sheet) -> None:
    """Refuse a stray quotation mark that swallows lines, and so jobs. Within its line it is harmless."""
    if not any("\n" in str(cell) for row in sheet.rows for cell in row.cells.values()):
        return
    # A strict reading finds it, but would also refuse a harmless space after a closing mark.
    snug = re.sub(rf'"[ \xa0]+(?={re.escape(separator)}|\r|$)', '"', text, flags=re.MULTILINE)
    for _ in _records(snug, separator, strict=True):
        pass


def _merit(text: str, separator: str) -> _SeparatorMerit:
    if separator != _ONE_COLUMN and separator not in text:
        return _NO_MERIT
    records: list[_Record] = []
    with contextlib.suppress(InputError):  # The text is cut short, perhaps within quotation marks.
        records.extend(islice(_records(text, separator), _ROWS_LOOKED_AT))
    sheet = _sheet(records)
    is_parted = any(len(cells) > 1 for _, cells in records)
    if separator != _ONE_COLUMN and not is_parted:  # It stands only within quotation marks.
        return _NO_MERIT
    layout = find_layout(sheet)
    table = sheet.rows[layout.top_row :]
    # An empty row of another separator's, such as ",,,", is no row of this one's.
    lengths = {line: len(cells) for line, cells in records if any(map(_HAS_CONTENT.search, cells))}
    rows_by_length = Counter(lengths[row.number] for row in table if row.number in lengths)
    known_headings = _known_headings(list(layout.headings(sheet).values()))
    parts_most = 2 * sum(length > 1 for length in lengths.values()) > len(lengths)
    merit = _SeparatorMerit(
        # A short table may have more lines of title than of jobs.
        gives_one_shape=separator == _ONE_COLUMN or parts_most or known_headings > 1,
        known_headings=known_headings,
        readable_deadlines=_readable_deadlines(sheet, layout),
        rows_of_equal_length=max(rows_by_length.values(), default=0),
    )
    # Most spaces are within names, so a table must be beyond doubt to be split at them.
    if separator == " " and (merit.known_headings < 2 or len(rows_by_length) > 1):
        return _NO_MERIT
    is_unparted = separator in (_ONE_COLUMN, " ") or (layout.has_header and len(table[0].cells) == 1)
    if is_unparted and table and _has_separator(table[0], layout.has_header):
        return _NO_MERIT
    return merit


def _known_headings(headings: list[Cell]) -> int:
    basic_roles = {match.role for match in map(recognise, headings) if match}
    return len(basic_roles) + sum(map(is_rule_word, headings))


def _readable_deadlines(sheet: Sheet, layout: ListLayout) -> int:
    column = layout.column_of(roles.DEADLINE)
    count = 0
    for row in sheet.rows[layout.first_row :]:
        if column in row.cells:
            with contextlib.suppress(InputError):
                as_deadline(row.cells[column], has_clock=True)
                count += 1
    return count


def _has_separator(row: Row, is_header: bool) -> bool:
    """Does a row hold a separator? Outside a header, the commas of "Smith, Ann" and "1,200" are none."""
    pattern = r"[\t;|,]" if is_header else r"[\t;|]|,[^\s\d]|[^\W\d],\d"
    return re.search(pattern, "".join(map(str, row.cells.values()))) is not None
