"""Changes to a finished schedule that keep it valid: moving one operation, and fitting new ones in."""

from typing import NamedTuple

import numpy as np

from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.schedule import UNPLANNED
from opij1di_solver.model.values import Ints

_MOST_TO_FIT_IN = 2_000


class Chain(NamedTuple):
    """Operations that change slot together, as (job, machine, new slot), the one that was asked for first.

    `hurt` is a job that this would make late, or later than it is. Then the move cannot be made.
    """

    steps: list[tuple[int, int, int]]
    hurt: int | None

    def applied(self, slots: Ints) -> Ints:
        moved = slots.copy()
        for job, machine, slot in self.steps:
            moved[job, machine] = slot
        return moved


class Mover:
    """Finds what has to move with an operation."""

    def __init__(self, slots: Ints, deadlines: Ints) -> None:
        self._slots = slots
        self._last_allowed = np.maximum(deadlines, slots.max(axis=1))
        self._by_slot = np.argsort(slots, axis=None)
        self._rising = slots.ravel()[self._by_slot]

    def chain(self, job: int, machine: int, target: int) -> Chain:
        """Whatever is in the way, on the same machine or of the same job, trades between the two slots.

        Each such trade is forced, so no smaller set of trades between the two slots is valid.
        """
        source = int(self._slots[job, machine])
        other = {source: target, target: source}
        job_on = {slot: self._working(slot) for slot in other}
        machine_of = {slot: {each: on for on, each in job_on[slot].items()} for slot in other}
        steps, seen = [(job, machine, target)], {(job, machine)}
        for mover, on, slot in steps:  # It grows as it is read.
            for blocker, their in ((job_on[slot].get(on), on), (mover, machine_of[slot].get(mover))):
                if blocker is not None and their is not None and (blocker, their) not in seen:
                    seen.add((blocker, their))
                    steps.append((blocker, their, other[slot]))
        return Chain(steps, next((each for each, _, slot in steps if slot > self._last_allowed[each]), None))

    def _working(self, slot: int) -> dict[int, int]:
        start, stop = np.searchsorted(self._rising, [slot, slot + 1])
        jobs, machines = np.divmod(self._by_slot[start:stop], self._slots.shape[1])
        return dict(zip(machines.tolist(), jobs.tolist(), strict=True))


def fitted_in(slots: Ints, deadlines: Ints) -> Ints | None:
    """The schedule with its missing operations in free places and nothing moved, or None if that fails.

    Jobs go by rising deadline. Each one's machines are matched to slots that are as late as allowed.
    """
    missing = slots == UNPLANNED
    if not missing.any():
        return slots
    if missing.all() or missing.sum() > _MOST_TO_FIT_IN:
        return None
    from scipy.optimize import linear_sum_assignment

    slots, m = slots.copy(), slots.shape[1]
    rows = np.flatnonzero(missing.any(axis=1))
    for job in rows[np.argsort(deadlines[rows], kind="stable")].tolist():
        machines, reach = np.flatnonzero(missing[job]), len(slots) + 2 * m
        undated = deadlines[job] == NO_DEADLINE
        last = reach if undated else int(deadlines[job])
        options = np.setdiff1d(np.arange(max(1, last - reach), last + 1), slots[job])
        taken = np.array([np.isin(options, slots[:, machine]) for machine in machines])
        try:
            matched, chosen = linear_sum_assignment(
                np.where(taken, np.inf, options if undated else last - options)
            )
        except ValueError:
            return None
        if len(matched) < len(machines):
            return None
        slots[job, machines] = options[chosen]
    return slots
