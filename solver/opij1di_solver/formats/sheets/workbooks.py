"""Which kind of workbook a file is. Each kind's reader, with its library, is imported only when needed."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from typing import TYPE_CHECKING

from opij1di_solver import limits
from opij1di_solver.formats.disk import MEGABYTE
from opij1di_solver.formats.sheets.sheet import Sheet
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr

if TYPE_CHECKING:
    from zipfile import ZipFile, ZipInfo

WORKBOOK_KINDS = (".xlsx", ".xlsm", ".xls", ".ods")
_TABLE_KINDS = (".csv", ".tsv", *WORKBOOK_KINDS)
_WORKBOOK_PARTS = ("content.xml", "[content_types].xml", "workbook.xml", ".rels")
_ZIP_MARK = b"PK\x03\x04"
_XLS_MARK = b"\xd0\xcf\x11\xe0"
_ODS_PART = "content.xml"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP_MARK, _XLS_MARK))


def zipped_files(content: bytes) -> dict[str, bytes] | None:
    """Return the tables in a zip by name, as a form's download has one. Return None for a workbook."""
    if not content.startswith(_ZIP_MARK):
        return None
    from zipfile import ZipFile

    with _blaming_the_file(), ZipFile(io.BytesIO(content)) as archive:
        names = [name.casefold() for name in archive.namelist()]
        if any(name.endswith(_WORKBOOK_PARTS) for name in names):
            return None
        _check_unpacked_size(archive)
        # macOS adds a hidden twin of each file.
        paths = ((PurePosixPath(part.filename), part) for part in archive.infolist())
        return {
            path.name: _unpacked(archive, part)
            for path, part in paths
            if path.suffix.lower() in _TABLE_KINDS and not path.name.startswith(".")
        }


def read_sheets(content: bytes) -> list[Sheet]:
    """Read every sheet, with error cells kept apart from empty ones."""
    with _blaming_the_file():
        return _read(content)


@contextmanager
def _blaming_the_file() -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # The libraries raise whatever a damaged file happens to cause.
        raise InputError(tr("this workbook is damaged, or protected by a password")) from error


def _unpacked(archive: "ZipFile", part: "ZipInfo") -> bytes:
    """Read no more than the size that the zip declares, which is what was checked."""
    with archive.open(part) as file:
        return file.read(part.file_size)


def _check_unpacked_size(archive: "ZipFile") -> None:
    if sum(part.file_size for part in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
        most = number(limits.MAX_UNPACKED_BYTES // MEGABYTE)
        raise InputError(tr("the workbook unpacks to more than the limit of {n} MB", n=most))


def _read(content: bytes) -> list[Sheet]:
    if content.startswith(_XLS_MARK):
        from opij1di_solver.formats.sheets.xls import read_xls

        return read_xls(content)
    from zipfile import ZipFile

    with ZipFile(io.BytesIO(content)) as archive:
        _check_unpacked_size(archive)
        if _ODS_PART in archive.namelist():
            from opij1di_solver.formats.sheets.ods import read_ods

            return read_ods(archive.open(_ODS_PART))
        from opij1di_solver.formats.sheets.xlsx import read_xlsx

        return read_xlsx(archive)
