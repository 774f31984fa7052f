"""A job's rules that have a value for each machine. In a workbook, each has a column for each machine."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from opij1di_solver.formats.fields import COUNT, FIRST_SLOT, LENGTH, Context, Kind, Written
from opij1di_solver.formats.sheets.sheet import Cell
from opij1di_solver.model.jobs import JobList
from opij1di_solver.model.rules import GivenPin, Pin, pin_parts

_COPY_AT_THE_END = re.compile(r"\bcopy\s*(?P<copy>\d{1,9})\s*$", re.IGNORECASE)


class VisitField(NamedTuple):
    """`name` is the attribute of `Rules`. `prefix` and a machine's name make a heading.

    `since` is the first version of the format that has the field. `needs` gives the version for one value,
    where some kinds of value came later.
    """

    name: str
    prefix: str
    kind: Kind
    since: int = 1
    needs: Callable[[Any], int] = lambda _: 1

    def given(self, jobs: JobList) -> Iterator[Mapping[str, Any]]:
        """The values by machine, for each job that has any."""
        return filter(None, (getattr(jobs.rules[row], self.name) for row in jobs.ruled))


def _pin_text(given: GivenPin) -> Written:
    """A slot or a time; "11:00, copy 2"; or "copy 2"."""
    moment, copy = pin_parts(given)
    if copy is None:
        return moment
    return f"copy {copy}" if moment is None else f"{moment}, copy {copy}"


def _as_pin(cell: Cell, context: Context) -> GivenPin | None:
    """The reverse of `_pin_text`."""
    found = _COPY_AT_THE_END.search(cell) if isinstance(cell, str) else None
    if found is None:
        return Pin(FIRST_SLOT.read(cell, context), None).given()
    before = found.string[: found.start()].rstrip().removesuffix(",")
    moment = FIRST_SLOT.read(before, context) if before else None
    return Pin(moment, COUNT.read(found["copy"], context)).given()


def _version_of_pin(given: GivenPin) -> int:
    return 1 if pin_parts(given).copy is None else 2


VISIT_FIELDS = (
    VisitField("pins", "Pin on ", Kind(_as_pin, _pin_text), needs=_version_of_pin),
    VisitField("lengths", "Length on ", LENGTH, since=2),
)
