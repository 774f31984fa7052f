"""The answers: a verdict with its conflicts, and a schedule with its measures."""

from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np

from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.schedule import UNPLANNED, Schedule
from opij1di_solver.model.values import Ints, frozen

Status = Literal["feasible", "infeasible", "unknown"]


@dataclass(frozen=True, eq=False, kw_only=True)
class Conflict:
    """Jobs that, taken alone, cannot all be on time. `rows` are their positions in the instance."""

    kind: Literal["too-short", "overload"]
    rows: Ints
    first_slot: int
    last_slot: int
    needed: int
    available: int
    message: str
    _names: tuple[str, ...] = field(repr=False)

    @property
    def jobs(self) -> tuple[str, ...]:
        return tuple(self._names[row] for row in self.rows.tolist())

    def to_dict(self) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "jobs": list(self.jobs),
            "first_slot": self.first_slot,
            "last_slot": self.last_slot,
            "needed": self.needed,
            "available": self.available,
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
        return {
            "late-jobs": self.weighted_late_jobs,
            "max-tardiness": self.max_tardiness,
            "total-tardiness": self.total_tardiness,
        }[minimize]

    def to_dict(self) -> dict[str, int]:
        return {name: value for name, value in asdict(self).items() if value is not None}


@dataclass(frozen=True, eq=False, kw_only=True)
class Result(Verdict):
    """A verdict with a complete, valid schedule, whose rows and columns are the instance's.

    `optimal` says that the measure to be minimised is proven least.
    """

    instance: Instance
    schedule: Schedule
    optimal: bool

    @cached_property
    def finishes(self) -> Ints:
        """Each job's last slot."""
        return frozen(self.schedule.slots.max(axis=1))

    @cached_property
    def tardiness(self) -> Ints:
        """The number of slots by which each job is late."""
        return frozen(np.maximum(0, self.finishes - self.instance.deadlines))

    @cached_property
    def measures(self) -> Measures:
        slots, late = self.schedule.slots, self.tardiness > 0
        changes = {}
        if self.instance.schedule is not None:
            before = self.instance.schedule.arranged(self.schedule.jobs, self.schedule.machines).slots
            moved = (before != UNPLANNED) & (before != slots)
            changes = {"changes": int(moved.sum()), "changed_jobs": int(moved.any(axis=1).sum())}
        return Measures(
            late_jobs=int(late.sum()),
            weighted_late_jobs=int(self.instance.jobs.weights[late].sum()),
            max_tardiness=int(self.tardiness.max(initial=0)),
            total_tardiness=int(self.tardiness.sum()),
            makespan=int(self.finishes.max(initial=0)),
            total_waiting=int((self.finishes - slots.min(axis=1) + 1).sum()) - slots.size,
            **changes,
        )

    def to_dict(self) -> dict[str, Any]:
        deadlines = [None if slot == NO_DEADLINE else slot for slot in self.instance.deadlines.tolist()]
        columns = (self.schedule.jobs, deadlines, self.schedule.slots.tolist(), self.tardiness.tolist())
        jobs: list[dict[str, Any]] = [
            {"name": name, "arrival": 1, "deadline": deadline, "slots": slots, "late": tardiness > 0}
            for name, deadline, slots, tardiness in zip(*columns, strict=True)
        ]
        if clock := self.instance.clock:
            times = {slot: clock.start_text(slot) for slot in np.unique(self.schedule.slots).tolist()}
            for job in jobs:
                job["times"] = [times[slot] for slot in job["slots"]]
        return {
            "status": self.status,
            "optimal": self.optimal,
            "machines": list(self.schedule.machines),
            "jobs": jobs,
            "measures": self.measures.to_dict(),
            "conflicts": super().to_dict()["conflicts"],
        }
