"""The words by which the workbook's writer and reader understand each other."""

import re
from typing import Any

from opij1di_solver.formats.lists.columns import Meaning
from opij1di_solver.formats.sheets.cells import as_slot, shown
from opij1di_solver.formats.sheets.sheet import Cell
from opij1di_solver.model.time.clock import Clock

JOBS, SETTINGS = "Jobs", "Settings"
VERSION_KEY = "Opij1di workbook version"
NAME, DEADLINE, WEIGHT = "Job", "Deadline", "Weight"
ARRIVAL, AWAY, GROUP = "Arrival", "Away", "Group"
MEANINGS: dict[str, Meaning] = {
    NAME: "name",
    DEADLINE: "deadline",
    WEIGHT: "weight",
    ARRIVAL: "arrival",
    AWAY: "away",
    GROUP: "group",
}
VISITS_PREFIX, PIN_PREFIX, SLOT_PREFIX, ISSUED_PREFIX = MACHINE_PREFIXES = (
    "Visits ",
    "Pin on ",
    "Slot on ",
    "Issued on ",
)
INFO_PREFIX = "Info: "
COPIES, CLOSED, NOW = "Copies", "Closed", "Now"
TITLE, MINIMIZE, PREFER, BREAK, MACHINE, INFO = "Title", "Minimize", "Prefer", "Break", "Machine", "Info"
CLOCK_KEYS = {
    "Start": "start",
    "End": "end",
    "Slot minutes": "slot_minutes",
    "Changeover minutes": "changeover_minutes",
}


def clock_rows(clock: Clock) -> list[tuple[str, str | int]]:
    rows = [
        (key, getattr(clock, field)) for key, field in CLOCK_KEYS.items() if getattr(clock, field) is not None
    ]
    return rows + [(BREAK, each) for each in clock.breaks]


def info_heading(key: str) -> str:
    """The key itself, unless the reader would take it for something else."""
    taken = key.casefold() in map(str.casefold, MEANINGS)
    unsafe = taken or key != key.strip() or not key or key.startswith((*MACHINE_PREFIXES, INFO_PREFIX))
    return INFO_PREFIX + key if unsafe else key


def operation_text(given: int | dict[str, Any] | None) -> int | str | None:
    """A slot, or "3, copy 2, time 09:30"."""
    if not isinstance(given, dict):
        return given
    return ", ".join(
        [str(given["slot"]), *(f"{key} {given[key]}" for key in ("copy", "time") if key in given)]
    )


def as_operation(cell: Cell) -> int | dict[str, Any]:
    found = re.fullmatch(r"(\d+)(?:, copy (\d{1,9}))?(?:, time (\S+))?", shown(cell))
    if not found or not (found[2] or found[3]):
        return as_slot(cell)
    return {"slot": as_slot(found[1]), "copy": found[2] and int(found[2]), "time": found[3]}
