"""Which kind of workbook a file is. Each kind's reader, with its library, is imported only when needed."""

import io

from opij1di_solver import limits
from opij1di_solver.formats.disk import MEGABYTE
from opij1di_solver.formats.sheets.sheet import Sheet
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr

WORKBOOK_KINDS = (".xlsx", ".xlsm", ".xls", ".ods")
_ZIP_MARK = b"PK\x03\x04"
_XLS_MARK = b"\xd0\xcf\x11\xe0"
_ODS_PART = "content.xml"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP_MARK, _XLS_MARK))


def read_sheets(content: bytes) -> list[Sheet]:
    """Read every sheet, with error cells kept apart from empty ones."""
    try:
        return _read(content)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # The libraries raise whatever a damaged file happens to cause.
        raise InputError(tr("this workbook is damaged, or protected by a password")) from error


def _read(content: bytes) -> list[Sheet]:
    if content.startswith(_XLS_MARK):
        from opij1di_solver.formats.sheets.xls import read_xls

        return read_xls(content)
    from zipfile import ZipFile

    with ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
            most = number(limits.MAX_UNPACKED_BYTES // MEGABYTE)
            raise InputError(tr("the workbook unpacks to more than the limit of {n} MB", n=most))
        if _ODS_PART in archive.namelist():
            from opij1di_solver.formats.sheets.ods import read_ods

            return read_ods(archive.open(_ODS_PART))
        from opij1di_solver.formats.sheets.xlsx import read_xlsx

        return read_xlsx(archive)
