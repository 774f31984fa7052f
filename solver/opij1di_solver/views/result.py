"""The answers: a verdict with its conflicts, and a schedule with its measures."""

from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np

from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.schedule import UNPLANNED, Schedule
from opij1di_solver.model.values import Ints, frozen
from opij1di_solver.views.changes import Told

Status = Literal["feasible", "infeasible", "unknown"]


@dataclass(frozen=True, eq=False, kw_only=True)
class Conflict:
    """Jobs that, taken alone, cannot all be on time. `rows` are their positions in the instance.

    From `first_slot` to `last_slot` they need more than is available, perhaps of one `machine`. A
    conflict of kind "rules" has no numbers.
    """

    kind: Literal["too-short", "overload", "rules"]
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
        slots, party, late = self.schedule.slots, self.instance.day.party, self.tardiness > 0
        first, last = np.full(len(slots), NO_DEADLINE), np.zeros(len(slots), np.int64)
        np.minimum.at(first, party, slots.min(axis=1, where=slots != UNPLANNED, initial=NO_DEADLINE))
        np.maximum.at(last, party, self.finishes)
        changes = {}
        if told := Told.of(self.instance):
            counts = told.changed(self.schedule).sum(axis=1) + told.lost
            changes = {"changes": int(counts.sum()), "changed_jobs": int(np.count_nonzero(counts))}
        return Measures(
            late_jobs=int(late.sum()),
            weighted_late_jobs=int(self.instance.jobs.weights[late].sum()),
            max_tardiness=int(self.tardiness.max(initial=0)),
            total_tardiness=int(self.tardiness.sum()),
            makespan=int(self.finishes.max(initial=0)),
            total_waiting=int((last - first + 1)[last > 0].sum()) - int(np.count_nonzero(slots)),
            **changes,
        )

    def to_dict(self) -> dict[str, Any]:
        instance, schedule = self.instance, self.schedule
        deadlines = [None if slot == NO_DEADLINE else slot for slot in instance.deadlines.tolist()]
        table = schedule.slots.tolist()
        if not schedule.slots.all():
            table = [[slot or None for slot in own] for own in table]
        columns = (schedule.jobs, deadlines, table, self.tardiness.tolist())
        jobs: list[dict[str, Any]] = [
            {
                "name": name,
                "arrival": instance.day.arrivals.get(row, 1),
                "deadline": deadline,
                "slots": slots,
                "late": tardiness > 0,
            }
            for row, (name, deadline, slots, tardiness) in enumerate(zip(*columns, strict=True))
        ]
        if clock := instance.clock:
            times = {slot: clock.start_text(slot) for slot in np.unique(schedule.slots).tolist()}
            for job in jobs:
                job["times"] = [slot and times[slot] for slot in job["slots"]]
        if "copies" in instance.day.rules:
            copies = np.zeros_like(schedule.slots) if schedule.copies is None else schedule.copies
            for job, own in zip(jobs, copies.tolist(), strict=True):
                job["copies"] = [slot and (copy or 1) for slot, copy in zip(job["slots"], own, strict=True)]
        return {
            "status": self.status,
            "optimal": self.optimal,
            "machines": list(schedule.machines),
            "jobs": jobs,
            "measures": self.measures.to_dict(),
            "conflicts": super().to_dict()["conflicts"],
        }
