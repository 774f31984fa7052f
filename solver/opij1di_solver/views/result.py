"""The answers: a verdict with its conflicts, and a schedule with its measures."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from opij1di_solver.model.aims import LAYOUTS, REPAIRS, Measure
from opij1di_solver.model.features import Feature
from opij1di_solver.model.instance import Instance, default_layout
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.model.values import Ints
from opij1di_solver.views.bounds import least_makespan
from opij1di_solver.views.measuring import measured
from opij1di_solver.views.timetable import Timetable

Status = Literal["feasible", "infeasible", "unknown"]
ConflictKind = Literal["too-short", "overload", "rules"]


@dataclass(frozen=True, eq=False, kw_only=True)
class Conflict:
    """Jobs that, taken alone, cannot all be on time. `rows` are their positions in the instance.

    From `first_slot` to `last_slot` they need more than is available, perhaps of one `machine`. A
    conflict of kind "rules" has no numbers.
    """

    kind: ConflictKind
    rows: Ints
    first_slot: int = 0
    last_slot: int = 0
    needed: int = 0
    available: int = 0
    machine: str | None = None
    message: str
    _names: tuple[str, ...] = field(repr=False)

    @property
    def jobs(self) -> tuple[str, ...]:
        return tuple(self._names[row] for row in self.rows.tolist())

    def to_dict(self) -> dict[str, Any]:
        numbers = () if self.kind == "rules" else ("first_slot", "last_slot", "needed", "available")
        return {
            "kind": self.kind,
            "jobs": list(self.jobs),
            **{name: getattr(self, name) for name in numbers},
            **({} if self.machine is None else {"machine": self.machine}),
            "message": self.message,
        }


@dataclass(frozen=True, eq=False, kw_only=True)
class Verdict:
    """Whether every deadline can be met and, if not, why."""

    status: Status
    conflicts: tuple[Conflict, ...]

    def to_dict(self) -> dict[str, Any]:
        return {"status": self.status, "conflicts": [conflict.to_dict() for conflict in self.conflicts]}


@dataclass(frozen=True, kw_only=True)
class Measures:
    """How good a schedule is. The two counts of changes are None where no plan was saved."""

    late_jobs: int
    weighted_late_jobs: int
    max_tardiness: int
    total_tardiness: int
    makespan: int
    total_waiting: int
    changes: int | None = None
    changed_jobs: int | None = None

    def cost(self, minimize: str) -> int:
        """The measure that this value of `minimize` names."""
        values = {
            Measure.LATE_WEIGHT: self.weighted_late_jobs,
            Measure.WORST_DELAY: self.max_tardiness,
            Measure.TOTAL_DELAY: self.total_tardiness,
        }
        return values[REPAIRS[minimize].measure]

    def to_dict(self) -> dict[str, int]:
        return {name: value for name, value in asdict(self).items() if value is not None}


@dataclass(frozen=True, kw_only=True)
class LayoutProof:
    """`optimal` says that the layout's measure is proven best. No plan has less of it than `bound`."""

    prefer: str
    optimal: bool
    bound: int | None

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


@dataclass(frozen=True, eq=False, kw_only=True)
class Result(Verdict):
    """A verdict with a complete, valid schedule, whose rows and columns are the instance's.

    `optimal` says that the measure to be minimised is proven least. `layout` says the same of the layout,
    from `prefer`, the layout that was aimed at, and `bounds`, what has been proven of its measures.
    """

    instance: Instance
    schedule: Schedule
    optimal: bool
    prefer: str | None = None
    bounds: Mapping[Measure, int] | None = field(default=None, repr=False)

    @cached_property
    def timetable(self) -> Timetable:
        return Timetable(self.instance, self.schedule)

    @property
    def finishes(self) -> Ints:
        """Each job's last slot."""
        return self.timetable.finishes

    @property
    def tardiness(self) -> Ints:
        """The number of slots by which each job is late."""
        return self.timetable.tardiness

    @cached_property
    def measures(self) -> Measures:
        timetable = self.timetable
        has_plan = bool(self.instance.issued or self.instance.schedule)
        return Measures(
            late_jobs=int(np.count_nonzero(timetable.tardiness)),
            weighted_late_jobs=measured(Measure.LATE_WEIGHT, timetable),
            max_tardiness=measured(Measure.WORST_DELAY, timetable),
            total_tardiness=measured(Measure.TOTAL_DELAY, timetable),
            makespan=measured(Measure.MAKESPAN, timetable),
            total_waiting=measured(Measure.WAITING, timetable),
            changes=measured(Measure.CHANGED_VISITS, timetable) if has_plan else None,
            changed_jobs=measured(Measure.CHANGED_JOBS, timetable) if has_plan else None,
        )

    @cached_property
    def layout(self) -> LayoutProof:
        layout = default_layout(self.instance) if self.prefer is None else LAYOUTS[self.prefer]
        claimed = layout.measures[: layout.claims]
        bounds = [self._bound(measure) for measure in claimed]
        optimal = all(
            measured(measure, self.timetable) <= (bound or 0)
            for measure, bound in zip(claimed, bounds, strict=True)
        )
        return LayoutProof(prefer=layout.name, optimal=optimal, bound=bounds[0])

    def _bound(self, measure: Measure) -> int | None:
        proven = (self.bounds or {}).get(measure)
        if measure is Measure.MAKESPAN:
            return max(proven or 0, least_makespan(self.instance))
        return proven

    def to_dict(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "optimal": self.optimal,
            "machines": list(self.schedule.machines),
            "jobs": _job_rows(self.timetable),
            "measures": self.measures.to_dict(),
            "layout": self.layout.to_dict(),
            "conflicts": super().to_dict()["conflicts"],
        }


def _job_rows(timetable: Timetable) -> list[dict[str, Any]]:
    instance = timetable.instance
    count = len(instance.jobs)
    columns: dict[str, Sequence[object]] = {
        "name": instance.jobs.names,
        "arrival": [instance.day.arrivals.get(row, 1) for row in range(count)],
        "deadline": [None if slot == NO_DEADLINE else slot for slot in instance.deadlines.tolist()],
        "slots": _by_machine(timetable, timetable.first),
        "late": (timetable.tardiness > 0).tolist(),
    }
    if timetable.has_lengths:
        columns["lengths"] = _by_machine(timetable, timetable.last - timetable.first + 1)
    if instance.scale.has_times:
        columns["times"] = _by_machine(timetable, _each(instance.scale.stored, timetable.first))
        columns["ends"] = _by_machine(timetable, _each(instance.scale.stored_end, timetable.last))
    if Feature.COPIES in instance.features:
        columns["copies"] = _by_machine(timetable, _each(timetable.rooms.copy_of, timetable.room))
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _by_machine(timetable: Timetable, column: NDArray[Any]) -> list[list[object]]:
    """Return a column of the timetable as a list for each job, with None for a machine that the job skips."""
    if timetable.planned.all():
        return list(column.reshape(timetable.planned.shape).tolist())
    table = np.full(timetable.planned.shape, None)
    table[timetable.planned] = column
    return list(table.tolist())


def _each(convert: Callable[[int], object], column: Ints) -> NDArray[Any]:
    """Convert each value of a column. Each distinct value is converted only once."""
    distinct, back = np.unique(column, return_inverse=True)
    return np.array([convert(value) for value in distinct.tolist()], object)[back]
