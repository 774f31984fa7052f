"""The words by which the workbook's writer and reader understand each other."""

from opij1di_solver.model.clock import Clock

JOBS, SETTINGS = "Jobs", "Settings"
VERSION_KEY = "Opij1di workbook version"
NAME, DEADLINE, WEIGHT = "Job", "Deadline", "Weight"
SLOT_PREFIX, INFO_PREFIX = "Slot on ", "Info: "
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
    taken = key.casefold() in (NAME.casefold(), DEADLINE.casefold(), WEIGHT.casefold())
    unsafe = taken or key != key.strip() or not key or key.startswith((SLOT_PREFIX, INFO_PREFIX))
    return INFO_PREFIX + key if unsafe else key
