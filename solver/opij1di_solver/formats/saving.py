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
    """Return the content of the kind of file whose name ends in `suffix`."""
    writer = WRITERS.get(suffix.lower())
    if writer is None:
        raise InputError(tr("the name must end in one of {endings}", endings=listed(SAVED_KINDS)))
    return writer(instance)


def save(path: str | os.PathLike[str], instance: Instance, schedule: Schedule | None = None) -> None:
    """Write a plan to a file. The write is atomic: on an `OSError`, a file that was there is untouched.

    - `path`: its ending says what is written. ".json" is the instance file and ".xlsx" a workbook, and `load`
      reads both back. ".csv" has a row for each operation of the schedule. Any other raises `InputError`.
    - `schedule`: the schedule to write. By default it is the instance's own, if that has one.

    >>> import pathlib, tempfile
    >>> from opij1di_solver import Instance, Job, load, solve
    >>> instance = Instance(2, [Job("Ann", 2), Job("Bo", 3)])
    >>> schedule = solve(instance).schedule
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save(pathlib.Path(folder, "plan.json"), instance, schedule)
    ...     load(pathlib.Path(folder, "plan.json")).schedule == schedule
    True
    """
    with located(str(path)):
        if schedule is not None:
            instance = replace(instance, schedule=schedule)
        content = render(Path(path).suffix, instance)
    write_atomically(Path(path), content)
