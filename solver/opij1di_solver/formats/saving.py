"""The table of the files that the solver writes. A writer is imported only when it is used."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from opij1di_solver.formats.disk import write_atomically
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed


def _json(instance: Instance) -> bytes:
    from opij1di_solver.formats.native.json_writer import instance_json

    return instance_json(instance).encode()


def _csv(instance: Instance) -> bytes:
    from opij1di_solver.formats.outputs.csv_writer import schedule_csv

    return schedule_csv(instance)


def _xlsx(instance: Instance) -> bytes:
    from opij1di_solver.formats.native.workbook_writer import workbook

    return workbook(instance)


WRITERS: dict[str, Callable[[Instance], bytes]] = {".json": _json, ".csv": _csv, ".xlsx": _xlsx}
SAVED_KINDS = tuple(WRITERS)


def render(suffix: str, instance: Instance) -> bytes:
    """The content of the kind of file whose name ends in `suffix`."""
    writer = WRITERS.get(suffix.lower())
    if writer is None:
        raise InputError(tr("the name must end in one of {endings}", endings=listed(SAVED_KINDS)))
    return writer(instance)


def save(path: str | os.PathLike[str], instance: Instance, schedule: Schedule | None = None) -> None:
    """Write `.json` (the instance file), `.xlsx` (a workbook) or `.csv` (a row for each operation).

    Without `schedule`, the instance's own is written. The write is atomic: on an `OSError`, a file
    that was there is untouched.
    """
    with located(str(path)):
        if schedule is not None:
            instance = replace(instance, schedule=schedule)
        content = render(Path(path).suffix, instance)
    write_atomically(Path(path), content)
