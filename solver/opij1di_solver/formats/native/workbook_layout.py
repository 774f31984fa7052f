"""The words by which the workbook's writer and reader understand each other. They are never translated.

Each field has its own `heading`.
"""

import re
from typing import Any, NamedTuple

from opij1di_solver.formats.codecs import IDENTITY_FIELDS, ONE_CELL_FIELDS, PER_MACHINE_FIELDS, Written
from opij1di_solver.formats.native.version import NEWEST
from opij1di_solver.formats.sheets.cells import as_slot, shown
from opij1di_solver.formats.sheets.sheet import Cell
from opij1di_solver.model.records.table import RECORDS
from opij1di_solver.rules.rule import Field

JOBS = "Jobs"
SETTINGS = "Settings"

# The Jobs sheet. A prefix and a machine's name make a heading.
VISITS_PREFIX = "Visits "
SLOT_PREFIX = "Slot on "
ISSUED_PREFIX = "Issued on "
INFO_PREFIX = "Info: "

# The Settings sheet. Each row is one of these keys, and then its values.
VERSION_KEY = "Opij1di workbook version"
TITLE = "Title"
MINIMIZE = "Minimize"
PREFER = "Prefer"
BREAK = "Break"
MACHINE = "Machine"
INFO = "Info"
SOURCE = "Source"
SOURCE_SAID = "Source said"
RECORD_KEYS = {name.capitalize(): name for name in RECORDS}
"""Each key's attribute of `Instance`."""
DAY = "Day"
FIRST_DAY = "First day"
WEEKDAYS = "Weekdays"
HOLIDAY = "Holiday"
WORKDAY = "Workday"
CALENDAR_KEYS = (FIRST_DAY, WEEKDAYS, HOLIDAY, WORKDAY)
CLOCK_TEXTS = {"Start": "start", "End": "end", "Zone": "zone"}
CLOCK_MINUTES = {"Slot minutes": "slot_minutes", "Changeover minutes": "changeover_minutes"}
CLOCK_KEYS = CLOCK_TEXTS | CLOCK_MINUTES
"""Each key's attribute of `Clock`."""

_OPERATION = re.compile(
    r"(?P<slot>\d+)(?:, copy (?P<copy>\d{1,9}))?(?:, time (?P<time>[^,]+))?(?:, end (?P<end>[^,]+))?"
)


class Headings(NamedTuple):
    """What one version reads on the Jobs sheet. Under any other heading, a later version's too, is a note."""

    fields: dict[str, Field[Any]]
    per_machine: list[Field[Any]]

    @classmethod
    def of(cls, version: int) -> "Headings":
        return cls(
            {field.heading: field for field in ONE_CELL_FIELDS + IDENTITY_FIELDS if field.since <= version},
            [field for field in PER_MACHINE_FIELDS if field.since <= version],
        )

    def is_of_a_machine(self, heading: str) -> bool:
        of_fields = (field.heading for field in self.per_machine)
        return heading.startswith((VISITS_PREFIX, SLOT_PREFIX, ISSUED_PREFIX, *of_fields))


def info_heading(key: str) -> str:
    """Return the heading of a note: its key, unless the reader of any version could take that for more."""
    ours = Headings.of(NEWEST)
    taken = key.casefold() in map(str.casefold, ours.fields)
    prefixed = ours.is_of_a_machine(key) or key.startswith(INFO_PREFIX)
    untidy = not key or key != key.strip()
    return INFO_PREFIX + key if taken or prefixed or untidy else key


def operation_text(given: int | dict[str, Any] | None) -> Written:
    """Write an entry of `Schedule.to_dict` as a cell: a slot, or "3, copy 2, time 09:30"."""
    if not isinstance(given, dict):
        return given
    details = [f"{key} {given[key]}" for key in ("copy", "time", "end") if key in given]
    return ", ".join([str(given["slot"]), *details])


def as_operation(cell: Cell) -> int | dict[str, Any]:
    """Read what `operation_text` wrote."""
    found = _OPERATION.fullmatch(shown(cell))
    if not found or not (found["copy"] or found["time"] or found["end"]):
        return as_slot(cell)
    copy = int(found["copy"]) if found["copy"] else None
    return {"slot": as_slot(found["slot"]), "copy": copy, "time": found["time"], "end": found["end"]}
