"""Which slot each job has on each machine."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from opij1di_solver import limits
from opij1di_solver.errors import InputError
from opij1di_solver.model import values
from opij1di_solver.model.values import Ints, frozen
from opij1di_solver.wording import quoted

UNPLANNED = 0


@dataclass(frozen=True, eq=False)
class Schedule:
    """`slots[i, k]` is the slot of `jobs[i]` on `machines[k]`, or 0 where it has none.

    A schedule carries its own names, so that it can be held against any instance. It may be
    partial, out of date or wrong: `verify` says how.
    """

    jobs: tuple[str, ...]
    machines: tuple[str, ...]
    slots: Ints

    def __post_init__(self) -> None:
        object.__setattr__(self, "jobs", tuple(self.jobs))
        object.__setattr__(self, "machines", tuple(self.machines))
        values.check_unique(self.jobs, "jobs")
        values.check_unique(self.machines, "machines")
        slots, shape = np.asarray(self.slots), (len(self.jobs), len(self.machines))
        if slots.size == 0 and 0 in shape:
            slots = np.zeros(shape, np.int64)
        if slots.shape != shape or slots.dtype.kind not in "iu":
            raise InputError(f"the slots must be {shape[0]} rows of {shape[1]} whole numbers")
        if slots.size and not 0 <= slots.min() <= slots.max() <= limits.MAX_SLOT:
            raise InputError(f"each slot must be from 1 to {limits.MAX_SLOT:,}, or 0 for none")
        object.__setattr__(self, "slots", frozen(slots.astype(np.int64)))

    @classmethod
    def from_dict(cls, plan: Mapping[str, Mapping[str, int]]) -> "Schedule":
        """From job name to machine name to slot."""
        names = dict.fromkeys(machine for slots in plan.values() for machine in slots)
        columns = {machine: column for column, machine in enumerate(names)}
        limits.check_operations(len(plan), len(columns))
        table = np.zeros((len(plan), len(columns)), np.int64)
        for row, (job, slots) in enumerate(plan.items()):
            for machine, slot in slots.items():
                if type(slot) is not int or not 1 <= slot <= limits.MAX_SLOT:
                    what = f"the slot of job {quoted(job)} on {quoted(machine)}"
                    slot = values.whole_number(slot, what, 1, limits.MAX_SLOT)
                table[row, columns[machine]] = slot
        return cls(tuple(plan), tuple(columns), table)

    def to_dict(self) -> dict[str, dict[str, int]]:
        return {
            job: {machine: slot for machine, slot in zip(self.machines, slots, strict=True) if slot}
            for job, slots in zip(self.jobs, self.slots.tolist(), strict=True)
        }

    def arranged(self, jobs: tuple[str, ...], machines: tuple[str, ...]) -> "Schedule":
        """This plan for exactly these jobs and machines, matched by name."""
        if (jobs, machines) == (self.jobs, self.machines):
            return self
        limits.check_operations(len(jobs), len(machines))
        padded = np.pad(self.slots, ((0, 1), (0, 1)))
        rows, columns = _positions(jobs, self.jobs), _positions(machines, self.machines)
        return Schedule(jobs, machines, padded[np.ix_(rows, columns)])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Schedule):
            return NotImplemented
        if (self.jobs, self.machines) == (other.jobs, other.machines):
            return np.array_equal(self.slots, other.slots)
        return self._operations() == other._operations()

    def __hash__(self) -> int:
        return hash(int(self.slots.sum()))

    def _operations(self) -> dict[str, dict[str, int]]:
        return {job: slots for job, slots in self.to_dict().items() if slots}


def _positions(wanted: Sequence[str], names: Sequence[str]) -> Ints:
    found = {name: position for position, name in enumerate(names)}
    return np.array([found.get(name, -1) for name in wanted], np.int64)
