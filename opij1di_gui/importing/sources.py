"""Opening a file or the clipboard's text, which may be a list that makes no table yet.

The import dialog shows the lines of such a list, for correcting or decoding.
"""

import codecs
import re
from pathlib import Path

from opij1di_gui.importing.list_reading import Findings, SheetCell
from opij1di_gui.importing.storage import FileHome, OpenedFile, ReadingChoice
from opij1di_solver import InputError
from opij1di_solver.formats.disk import read_bytes
from opij1di_solver.formats.lists.delimited import split
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.decoding import decode
from opij1di_solver.formats.sheets.sheet import Row, Sheet
from opij1di_solver.formats.sheets.workbooks import is_workbook
from opij1di_solver.formats.source import Source
from opij1di_solver.text.language import tr

_TABLE_SUFFIXES = (".csv", ".tsv", ".tab")
_OTHER_TEXT_SUFFIXES = (".txt", ".dat", "")
_UNKNOWN_CHARACTER = "\N{REPLACEMENT CHARACTER}"
_LINE_END = re.compile(r"\r\n|\r|\n")
_PLACE_IN_A_MESSAGE = re.compile(r"^\s*\w+ (\d+)[:,]", re.MULTILINE)
_ONLY_COLUMN = 0


class UnreadListError(InputError):
    """A list's text makes no table. `text` is the list as far as it can be decoded."""

    def __init__(self, message: str, text: str = "") -> None:
        super().__init__(message)
        self.text = text  # Unpickling, as from the child process, passes only the message and then sets this.

    def lines(self) -> Sheet:
        """Return the text as a sheet of one column, with a row for each line that is not blank."""
        numbered = enumerate(_LINE_END.split(self.text), 1)
        return Sheet("", [Row(number, {_ONLY_COLUMN: line}) for number, line in numbered if line.strip()])

    def findings(self) -> Findings:
        """Return the lines at fault: those that cannot be decoded, or else those that the message names."""
        garbled = [row.number for row in self.lines().rows if _UNKNOWN_CHARACTER in str(row.cells[0])]
        if garbled:
            cause = tr("this line has characters that cannot be decoded")
            faults = {SheetCell(number, _ONLY_COLUMN): cause for number in garbled}
        else:
            named = [(_PLACE_IN_A_MESSAGE.match(line), line) for line in str(self).splitlines()]
            faults = {SheetCell(int(found[1]), _ONLY_COLUMN): line.strip() for found, line in named if found}
        return Findings(problems=[str(self)], faults=faults)


def open_file(path: Path, encoding: str | None, choice: ReadingChoice) -> OpenedFile | Source:
    """Read a file's instance or, if it is somebody's job list, return its source for the preview."""
    source = _open_source(path, encoding)
    if choice.as_list:
        source = source.as_list()
    if source.is_job_list:
        # What this works out about each sheet is kept for the preview.
        source.job_list.layout(source.job_list.best_sheet())
        return source
    home = FileHome.at(path)
    if source.shops is None:
        instance, notes, *_ = source.read()
        return OpenedFile(home, instance, notes)
    instance, notes, *_ = source.read(sheet=str(choice.instance))
    return OpenedFile(home, instance, notes, len(source.shops.shops), source.shops.doubtful)


def _open_source(path: Path, encoding: str | None) -> Source:
    """Open a file as `Source.open` does, but raise UnreadListError for a fault in the text of a list."""
    try:
        return Source.open(path, encoding)
    except InputError as error:
        suffix = path.suffix.lower()
        if suffix not in _TABLE_SUFFIXES + _OTHER_TEXT_SUFFIXES or is_workbook(content := read_bytes(path)):
            raise
        try:
            text = decode(content, encoding, [])
        except InputError:
            raise UnreadListError(_undecodable(encoding), _roughly_decoded(content, encoding)) from None
        if text.strip() and (suffix in _TABLE_SUFFIXES or _is_a_broken_table(text)):
            raise UnreadListError(str(error), text) from None
        raise


def source_of_text(text: str) -> Source:
    """Open the clipboard's text as `Source.of_text` does, but raise UnreadListError for a broken table."""
    try:
        return Source.of_text(text)
    except InputError as error:
        if _is_a_broken_table(text):
            raise UnreadListError(str(error), text) from None
        raise


def source_of_lines(lines: Sheet) -> Source:
    """Read the corrected lines of an UnreadListError. Raises another if they still make no list."""
    by_number = {row.number: row.cells.get(_ONLY_COLUMN, "") for row in lines.rows}
    cells = (by_number.get(number, "") for number in range(1, max(by_number, default=0) + 1))
    text = "\n".join(cell if isinstance(cell, str) else shown(cell) for cell in cells)
    if _UNKNOWN_CHARACTER in text:
        raise UnreadListError(_undecodable(None), text)
    try:
        source = Source.of_text(text).as_list()
    except InputError as error:
        raise UnreadListError(str(error), text) from None
    if not source.is_job_list:
        raise UnreadListError(tr("this is not a job list"), text)
    return source


def _is_a_broken_table(text: str) -> bool:
    """Does the text fail to split into cells? A shop file's fault is not that of a table."""
    try:
        split(text)
    except InputError:
        return True
    return False


def _undecodable(encoding: str | None) -> str:
    if encoding:
        return tr("The file is not in the encoding {name}. Choose another.", name=encoding)
    return tr("Some of the text cannot be decoded. Choose the encoding, or correct the marked lines.")


def _roughly_decoded(content: bytes, encoding: str | None) -> str:
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    usual = "utf-16" if is_utf16 else "utf-8-sig"
    try:
        text = content.decode(encoding or usual, errors="replace")
    except (LookupError, UnicodeError):
        text = content.decode(usual, errors="replace")
    return text.replace("\0", _UNKNOWN_CHARACTER)
