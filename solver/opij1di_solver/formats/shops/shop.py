"""What every kind of shop file comes down to, and the instance that is made of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from opij1di_solver.formats.reading import Reading, reading_of
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.model import aims
from opij1di_solver.model.instance import Instance, Settings
from opij1di_solver.model.jobs import JobList, default_job_name
from opij1di_solver.model.machines import default_machine_name
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr, trn
from opij1di_solver.text.phrases import listed, quoted

_T = TypeVar("_T")


@dataclass(frozen=True)
class Shop:
    """`times` has a row for each job, with 0 for no visit. None is a visit of one slot to every machine."""

    jobs: int
    machines: int
    times: list[list[int]] | None = None
    arrivals: list[int] | None = None
    deadlines: list[int] | None = None
    weights: list[int] | None = None
    settings: Settings = field(default_factory=Settings)
    notes: Sequence[str] = ()


class ShopFile(NamedTuple):
    """For each instance in the file, a function that reads it. So a fault in one leaves the others readable.

    It is `doubtful` if it is also a regular table, which could as well be a list of numbered jobs.
    """

    shops: Sequence[Callable[[], Shop]]
    doubtful: bool = False

    def read(self, sheet: str | None, options: TimeOptions) -> Reading:
        """Read the instance whose number, from 1, is `sheet`, or else the first."""
        count = len(self.shops)
        notes = []
        if sheet is None and count > 1:
            text = tr("the file holds {count} instances, and the first was read; --sheet N picks another")
            notes.append(text.format(count=number(count)))
        shop = self.shops[0 if sheet is None else _position(sheet, count)]()
        notes += shop.notes
        settings = shop.settings
        if shop.deadlines is None:
            settings = settings.overridden(None, aims.EARLIEST.name)
        clock, calendar = options.for_file(None, None)
        instance = Instance(
            shop.machines, _jobs(shop, notes), settings=settings, clock=clock, calendar=calendar
        )
        return reading_of(instance, notes)


def _position(sheet: str, count: int) -> int:
    numbers = [str(position + 1) for position in range(count)]
    if sheet not in numbers:
        raise InputError(
            trn(
                "there is no instance {sheet}; the file holds only {n}",
                "there is no instance {sheet}; give a number from 1 to {n}",
                count,
                sheet=quoted(sheet),
            )
        )
    return numbers.index(sheet)


def _jobs(shop: Shop, notes: list[str]) -> JobList:
    """Make the jobs. One with no visit is left out, and the others keep their numbers."""
    rows = [row for row in range(shop.jobs) if shop.times is None or any(shop.times[row])]
    if len(rows) < shop.jobs:
        idle = [default_job_name(row) for row in sorted(set(range(shop.jobs)).difference(rows))]
        notes.append(tr("a job that visits no machine is left out: {names}", names=listed(idle)))

    def kept(column: list[_T] | None) -> list[_T | None]:
        return [None if column is None else column[row] for row in rows]

    machines = [default_machine_name(column) for column in range(shop.machines)]
    rules = [
        _rules(machines, times, arrival)
        for times, arrival in zip(kept(shop.times), kept(shop.arrivals), strict=True)
    ]
    names = [default_job_name(row) for row in rows]
    return JobList.from_values(names, kept(shop.deadlines), kept(shop.weights), rules=rules)


def _rules(machines: list[str], times: list[int] | None, arrival: int | None) -> dict[str, Any] | None:
    """Return only the rules that differ from the default, so that a matrix of ones is a plain instance."""
    if times is None:
        return None  # Only a contest's file has no times, and that has no arrivals either.
    visits = {machine: time for machine, time in zip(machines, times, strict=True) if time}
    return {
        "arrival": arrival,
        "visits": list(visits) if len(visits) < len(machines) else None,
        "lengths": {machine: time for machine, time in visits.items() if time > 1},
    }
