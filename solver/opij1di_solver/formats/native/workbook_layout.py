"""The words by which the workbook's writer and reader understand each other. They are never translated.

The headings of the fields are in `fields.py` and `machine_fields.py`.
"""

import re
from typing import Any

from opij1di_solver.formats.fields import ONE_CELL_FIELDS, Written
from opij1di_solver.formats.sheets.cells import as_slot, shown
from opij1di_solver.formats.sheets.sheet import Cell

JOBS = "Jobs"
SETTINGS = "Settings"

# The Jobs sheet. A prefix and a machine's name make a heading.
FIELDS_BY_HEADING = {field.heading: field for field in ONE_CELL_FIELDS}
VISITS_PREFIX = "Visits "
PIN_PREFIX = "Pin on "
SLOT_PREFIX = "Slot on "
ISSUED_PREFIX = "Issued on "
MACHINE_PREFIXES = (VISITS_PREFIX, PIN_PREFIX, SLOT_PREFIX, ISSUED_PREFIX)
INFO_PREFIX = "Info: "

# The Settings sheet. Each row is one of these keys, and then its values.
VERSION_KEY = "Opij1di workbook version"
TITLE = "Title"
MINIMIZE = "Minimize"
PREFER = "Prefer"
BREAK = "Break"
MACHINE = "Machine"
INFO = "Info"
NOW = "Now"
CLOCK_TIMES = {"Start": "start", "End": "end"}
CLOCK_MINUTES = {"Slot minutes": "slot_minutes", "Changeover minutes": "changeover_minutes"}
CLOCK_KEYS = CLOCK_TIMES | CLOCK_MINUTES
"""Each key's attribute of `Clock`."""

_OPERATION = re.compile(r"(?P<slot>\d+)(?:, copy (?P<copy>\d{1,9}))?(?:, time (?P<time>\S+))?")


def info_heading(key: str) -> str:
    """The key itself, unless the reader would take it for something else."""
    taken = key.casefold() in map(str.casefold, FIELDS_BY_HEADING)
    prefixed = key.startswith((*MACHINE_PREFIXES, INFO_PREFIX))
    untidy = not key or key != key.strip()
    return INFO_PREFIX + key if taken or prefixed or untidy else key


def operation_text(given: int | dict[str, Any] | None) -> Written:
    """An entry of `Schedule.to_dict` as a cell: a slot, or "3, copy 2, time 09:30"."""
    if not isinstance(given, dict):
        return given
    details = [f"{key} {given[key]}" for key in ("copy", "time") if key in given]
    return ", ".join([str(given["slot"]), *details])


def as_operation(cell: Cell) -> int | dict[str, Any]:
    """The reverse of `operation_text`."""
    found = _OPERATION.fullmatch(shown(cell))
    if not found or not (found["copy"] or found["time"]):
        return as_slot(cell)
    copy = int(found["copy"]) if found["copy"] else None
    return {"slot": as_slot(found["slot"]), "copy": copy, "time": found["time"]}
