"""CSV, TSV and the clipboard: text with one of the usual separators."""

import contextlib
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from opij1di_solver.formats.lists.columns import find_layout, recognise
from opij1di_solver.formats.lists.rule_columns import is_rule_word
from opij1di_solver.formats.sheets.cells import as_deadline
from opij1di_solver.formats.sheets.sheet import Sheet, column_letter
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.phrases import quoted

_NONE = "\0"
_SEPARATORS = (_NONE, "\t", ";", "|", ",", " ")
"""On a tie the earlier wins: a comma is as often part of a name or a number as it is a separator."""

_SEP_LINE = re.compile(r'\A\s*"?sep=(.)"?[^\r\n]*', re.IGNORECASE)
_RULE = re.compile(r"\s*(:?-{3,}:?\s*)?")
_ROWS_LOOKED_AT = 200


def split(text: str, separator: str | None = None) -> Sheet:
    if declared := _SEP_LINE.match(text):
        text, separator = text[declared.end() :], declared[1]
    separator = separator or max(_SEPARATORS, key=lambda each: _merit(text[:100_000], each))
    sheet = _sheet(_records(text, separator))
    if '"' in text:
        _check_quotes(text, separator, sheet)
    if separator == ",":
        _check_split_numbers(text, sheet)
    return sheet


def _records(text: str, separator: str, strict: bool = False) -> Iterator[tuple[int, list[str]]]:
    """Each record, with the line on which it begins."""
    line = 1
    try:
        lines = io.StringIO(text, newline=None)
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
        for record in reader:
            yield line, record
            line = reader.line_num + 1
    except (csv.Error, ValueError):
        raise InputError(f"row {line}: a quotation mark is not closed, or a cell is far too long") from None


def _sheet(records: Iterator[tuple[int, list[str]]]) -> Sheet:
    return Sheet.of("", ((line, enumerate(record)) for line, record in records if not _is_rule(record)))


def _is_rule(record: list[str]) -> bool:
    """The line under the header of a Markdown table, or of one typed in plain text."""
    return len(record) > 1 and all(map(_RULE.fullmatch, record))


def _check_split_numbers(text: str, sheet: Sheet) -> None:
    """An unquoted 1,200 makes its row longer than the others, and would be read as 1."""
    layout = find_layout(Sheet("", sheet.rows[:_ROWS_LOOKED_AT]))
    if not layout.has_header:
        return
    header, body = sheet.rows[layout.first_row - 1], sheet.rows[layout.first_row :]
    width = next(len(record) for line, record in _records(text, ",") if line == header.number)
    longer = [row for row in body if max(row.cells) >= width]
    faults = [
        f"row {number}, column {column_letter(column)}: {quoted(joined)} could be one number or two cells"
        for number, cells in (longer if len(longer) < len(body) else ())
        for column in (layout.column_of("deadline"), layout.column_of("weight"))
        if column in cells
        and re.fullmatch(r"[1-9]\d{0,2},\d{3}", joined := f"{cells[column]},{cells.get(column + 1)}")
    ]
    if faults:
        advice = "Write the number without the comma, or give the last column a heading."
        raise InputError("\n  ".join([*faults[:_ROWS_LOOKED_AT], advice]))


def _check_quotes(text: str, separator: str, sheet: Sheet) -> None:
    """A stray quotation mark is harmless within its line. One that swallows lines would lose jobs."""
    if any("\n" in str(cell) for row in sheet.rows for cell in row.cells.values()):
        snug = re.sub(rf'"[ \xa0]+(?={re.escape(separator)}|\r|$)', '"', text, flags=re.MULTILINE)
        for _ in _records(snug, separator, strict=True):
            pass


def _merit(text: str, separator: str) -> tuple[int, bool, int, int]:
    """Known headings count first, then readable deadlines, then rows of equal length."""
    if separator != _NONE and separator not in text:
        return -1, False, 0, 0
    records: list[tuple[int, list[str]]] = []
    with contextlib.suppress(InputError):
        records.extend(islice(_records(text, separator), _ROWS_LOOKED_AT))
    sheet = _sheet(iter(records))
    layout = find_layout(sheet)
    body = sheet.rows[layout.first_row :]
    headings = sheet.rows[layout.first_row - 1].cells.values() if layout.has_header else []
    known = len({found[0] for found in map(recognise, headings) if found}) + sum(map(is_rule_word, headings))
    column, readable = layout.column_of("deadline"), 0
    for row in body:
        with contextlib.suppress(InputError):
            readable += column in row.cells and as_deadline(row.cells[column], has_clock=True) is not None
    lengths = {line: len(record) for line, record in records}
    table = sheet.rows[layout.first_row - layout.has_header :]
    even = max(Counter(lengths[row.number] for row in table).values(), default=0)
    if separator == " " and not (known > 1 and even == len(table)):
        return -1, False, 0, 0
    if separator == _NONE:
        head = "".join(map(str, headings or [cell for row in body[:1] for cell in row.cells.values()]))
        if re.search(r"[\t;|,]" if layout.has_header else r"[\t;|]|,[^\s\d]", head):
            return -1, False, 0, 0
    return known, readable > 0, readable, even
