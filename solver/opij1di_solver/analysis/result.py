"""The answers: a verdict with its conflicts, and a schedule with its measures."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from opij1di_solver.analysis.bounds import least_makespan
from opij1di_solver.analysis.measuring import measured
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.analysis.wishes import count_wishes
from opij1di_solver.compiled.features import Feature
from opij1di_solver.model.aims import LAYOUTS, REPAIRS, Layout, Measure
from opij1di_solver.model.instance import Instance, default_layout
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.values import Ints, mapped

Status = Literal["feasible", "infeasible", "unknown"]
ConflictKind = Literal["too-short", "overload", "rules"]


@dataclass(frozen=True, eq=False, kw_only=True)
class Conflict:
    """Jobs that, taken alone, cannot all be on time. `message` says why, in one sentence.

    `jobs` has their names, and `rows` their positions in the instance. `kind` is one of:

    - "too-short": one job whose own time cannot hold its visits.
    - "overload": from `first_slot` to `last_slot`, more is `needed` than is `available`: of the `machine`
      or the `resource` that is named or else of all machines, of a group's time or of a circuit's seats.
    - "rules": the jobs' rules clash in a way that no count shows. The four numbers are then 0.

    >>> from opij1di_solver import Instance, Job, check
    >>> (conflict,) = check(Instance(2, [Job("A", 2), Job("B", 2), Job("C", 2)])).conflicts
    >>> conflict.kind, conflict.jobs, conflict.needed, conflict.available
    ('overload', ('A', 'B', 'C'), 6, 4)
    """

    kind: ConflictKind
    rows: Ints
    first_slot: int = 0
    last_slot: int = 0
    needed: int = 0
    available: int = 0
    machine: str | None = None
    resource: str | None = None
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
            **({} if self.resource is None else {"resource": self.resource}),
            "message": self.message,
        }


@dataclass(frozen=True, eq=False, kw_only=True)
class Verdict:
    """Whether every deadline can be met and, if not, why. `check` returns one.

    `status` is "feasible", "infeasible", or "unknown" if the search ended before that was settled.
    `conflicts` has the `Conflict`s that prove it infeasible. `to_dict` gives what `check --json` prints.

    >>> from opij1di_solver import Instance, Job, check
    >>> check(Instance(2, [Job("A", 2), Job("B", 2)])).status
    'feasible'
    """

    status: Status
    conflicts: tuple[Conflict, ...]

    def to_dict(self) -> dict[str, Any]:
        return {"status": self.status, "conflicts": [conflict.to_dict() for conflict in self.conflicts]}


@dataclass(frozen=True, kw_only=True)
class Measures:
    """How good a schedule is. All times are in slots.

    - `late_jobs`, `weighted_late_jobs`: how many jobs miss their deadlines, and the sum of their weights.
    - `max_tardiness`, `total_tardiness`: how late the latest job is, and how late all are together.
    - `makespan`: the last slot that is used.
    - `total_waiting`: the idle slots between the first visit and the last of each job or group.
    - `changes`, `changed_jobs`: how many visits differ from the issued plan or else from the saved schedule,
      and of how many jobs. Both are None if the instance has neither.
    """

    late_jobs: int
    weighted_late_jobs: int
    max_tardiness: int
    total_tardiness: int
    makespan: int
    total_waiting: int
    changes: int | None = None
    changed_jobs: int | None = None

    def cost(self, minimize: str) -> int:
        """Return the measure that `minimize` names: "late-jobs", "max-tardiness" or "total-tardiness"."""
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


@dataclass(frozen=True, kw_only=True)
class WishProof:
    """`granted` counts wishes by rank, and `refused` how many more the jobs would have taken.

    `optimal` says that `granted` is proven best, given all that comes before the wishes.
    """

    granted: list[int]
    refused: int
    optimal: bool

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


@dataclass(frozen=True, eq=False, kw_only=True)
class Result(Verdict):
    """A `Verdict` with a complete, valid schedule. `solve` returns one.

    - `schedule`: its rows and columns are the jobs and machines of `instance`. Jobs may be late in it.
    - `optimal`: whether the measure that `minimize` names is proven least.
    - `measures`: the schedule's `Measures`. `finishes` and `tardiness` have a number for each job.
    - `layout`: the layout that was aimed at (`prefer`), whether its measure is proven best (`optimal`), and
      a proven `bound` on that measure, or None. It comes from the fields `prefer`, which is None for the
      instance's default layout, and `bounds`, which has what was proven of each measure.
    - `wishes`: None if there are none. Else the counts by rank that are `granted`, how many are `refused`,
      and whether that is proven best (`optimal`).

    `to_dict` gives what `solve --json` prints.

    >>> from opij1di_solver import Instance, Job, solve
    >>> result = solve(Instance(2, [Job("A", 2), Job("B", 2), Job("C", 2)]))
    >>> result.status, result.optimal, result.measures.late_jobs, result.measures.makespan
    ('infeasible', True, 1, 4)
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
        layout = self._layout
        optimal = all(map(self._is_least, layout.measures[: layout.claims]))
        if self.instance.compiled.wishes and not layout.before_wishes:
            optimal = optimal and self.optimal and self._is_least(Measure.REFUSALS)
        return LayoutProof(prefer=layout.name, optimal=optimal, bound=self._bound(layout.measures[0]))

    @cached_property
    def wishes(self) -> WishProof | None:
        count = count_wishes(self.timetable)
        if count is None:
            return None
        deciding = (*self._layout.measures[: self._layout.before_wishes], Measure.REFUSALS)
        return WishProof(**count._asdict(), optimal=self.optimal and all(map(self._is_least, deciding)))

    def _repr_html_(self) -> str:
        """Return the table that Jupyter shows."""
        from opij1di_solver.notebook import result_html

        return result_html(self)

    @property
    def _layout(self) -> Layout:
        return default_layout(self.instance) if self.prefer is None else LAYOUTS[self.prefer]

    def _is_least(self, measure: Measure) -> bool:
        return measured(measure, self.timetable) <= (self._bound(measure) or 0)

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
            **({} if self.wishes is None else {"wishes": self.wishes.to_dict()}),
            "conflicts": super().to_dict()["conflicts"],
        }


def _job_rows(timetable: Timetable) -> list[dict[str, Any]]:
    instance = timetable.instance
    count = len(instance.jobs)
    columns: dict[str, Sequence[object]] = {
        "name": instance.jobs.names,
        "arrival": [instance.compiled.arrivals.get(row, 1) for row in range(count)],
        "deadline": [None if slot == NO_DEADLINE else slot for slot in instance.deadlines.tolist()],
        "slots": _by_machine(timetable, timetable.first),
        "late": (timetable.tardiness > 0).tolist(),
    }
    if timetable.has_lengths:
        columns["lengths"] = _by_machine(timetable, timetable.last - timetable.first + 1)
    if instance.scale.has_times:
        columns["times"] = _by_machine(timetable, mapped(timetable.first, instance.scale.stored, object))
        columns["ends"] = _by_machine(timetable, mapped(timetable.last, instance.scale.stored_end, object))
    if Feature.COPIES in instance.features:
        columns["copies"] = _by_machine(timetable, mapped(timetable.room, timetable.rooms.copy_of, object))
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _by_machine(timetable: Timetable, column: NDArray[Any]) -> list[list[object]]:
    """Return a column of the timetable as a list for each job, with None for a machine that the job skips."""
    if timetable.planned.all():
        return list(column.reshape(timetable.planned.shape).tolist())
    table = np.full(timetable.planned.shape, None)
    table[timetable.planned] = column
    return list(table.tolist())
