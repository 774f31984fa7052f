"""Files in and out. The extension, or failing that the content, says which kind a file is."""

import os
import warnings
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from opij1di_solver.formats.disk import write_atomically
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.machines import Machine
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.model.time.clock import Clock
from opij1di_solver.text.errors import InputError, InputWarning, located
from opij1di_solver.text.phrases import listed

SAVED_KINDS = (".json", ".csv", ".xlsx")


def load(
    path: str | os.PathLike[str],
    *,
    machines: int | Iterable[str | Machine] | None = None,
    clock: Clock | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Instance:
    """Read an instance file, or a job list: CSV, TSV, xlsx, xls, ods or contest text.

    `machines` and `clock` are for a file that does not give them. `encoding` and `sheet` override
    what would be detected. Whatever is not taken exactly as written gives an `InputWarning`.
    """
    from opij1di_solver.formats.source import Source

    with located(str(path)):
        source = Source.open(Path(path), encoding)
        reading = source.read(machines=machines, clock=clock, sheet=sheet)
    for note in reading.notes:
        warnings.warn(f"{path}: {note}", InputWarning, stacklevel=2)
    return reading.instance


def save(path: str | os.PathLike[str], instance: Instance, schedule: Schedule | None = None) -> None:
    """Write `.json` (the instance file), `.xlsx` (a workbook) or `.csv` (a row for each operation).

    Without `schedule`, the instance's own is written. The write is atomic: on an `OSError`, a file
    that was there is untouched.
    """
    with located(str(path)):
        content = render(
            Path(path).suffix, instance if schedule is None else replace(instance, schedule=schedule)
        )
    write_atomically(Path(path), content)


def render(suffix: str, instance: Instance) -> bytes:
    match suffix.lower():
        case ".json":
            from opij1di_solver.formats.native.json_writer import instance_json

            return instance_json(instance).encode()
        case ".csv":
            from opij1di_solver.formats.outputs.csv_writer import schedule_csv

            return schedule_csv(instance)
        case ".xlsx":
            from opij1di_solver.formats.native.workbook_writer import workbook

            return workbook(instance)
    raise InputError(f"the name must end in one of {listed(SAVED_KINDS)}")
