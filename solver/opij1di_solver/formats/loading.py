"""From a path to an instance, with no questions asked."""

import os
import warnings
from collections.abc import Iterable
from pathlib import Path

from opij1di_solver.model.instance import Instance
from opij1di_solver.model.machines import Machine
from opij1di_solver.model.time.clock import Clock
from opij1di_solver.text.errors import InputWarning, located


def load(
    path: str | os.PathLike[str],
    *,
    machines: int | Iterable[str | Machine] | None = None,
    clock: Clock | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
) -> Instance:
    """Read an instance file, a shop file, or a job list: CSV, TSV, xlsx, xls, ods or contest text.

    `machines` and `clock` are for a file that does not give them. `encoding` and `sheet` override
    what would be detected; in a shop file, `sheet` is the number of an instance, from 1.
    Whatever is not taken exactly as written gives an `InputWarning`.
    """
    from opij1di_solver.formats.source import Source

    with located(str(path)):
        source = Source.open(Path(path), encoding)
        reading = source.read(machines=machines, clock=clock, sheet=None if sheet is None else str(sheet))
    for note in reading.notes:
        warnings.warn(f"{path}: {note}", InputWarning, stacklevel=2)
    return reading.instance
