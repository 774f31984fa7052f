"""The version of the format, which the instance file and the workbook share."""

from opij1di_solver.model.values import whole_number
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr

VERSION = 1
NEWEST = 2
_HIGHEST_CONCEIVABLE = 2**62


def check_version(given: object) -> None:
    """Refuse a file that a later program wrote."""
    version = whole_number(given, tr("the version"), 1, _HIGHEST_CONCEIVABLE)
    if version > NEWEST:
        raise InputError(
            tr(
                "the file has format version {found}, which is newer than this program's {own}; "
                "update Opij1di to open it",
                found=version,
                own=NEWEST,
            )
        )
