"""An instance as the searches see it: operations, each with a set of steps at which it may take place."""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from opij1di_solver import limits
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.values import Ints
from opij1di_solver.text.errors import InputError
from opij1di_solver.views.changes import Told

Plan = list[int]
"""The step of each operation."""


class Operation(NamedTuple):
    """`allowed` and `on_time` are sets of steps, as bits. `told` is the step that is no change, if any."""

    job: int
    machine: int
    allowed: int
    on_time: int
    fixed: bool
    was_told: bool
    told: int | None


class Problem:
    """Time runs in *steps*: step s is slot `slots[s]`, and slots far from any rule are left out.

    Within `reach` slots of the last rule that holds it up, any operation finds its machine and its
    party free, so leaving the others out loses no best plan.
    """

    def __init__(self, instance: Instance, layout: str = "") -> None:
        self.instance, day = instance, instance.day
        pairs = np.argwhere(day.visits)
        _check_size(len(pairs), "operations", limits.MAX_SEARCH_OPERATIONS)
        self.deadlines: list[int] = instance.deadlines.tolist()
        self.weights: list[int] = instance.jobs.weights.tolist()
        self.told = Told.of(instance) if layout == "fewest-changes" else None
        self.slots = self._slots_in_reach(layout)
        self.forced_changes = np.zeros(
            len(self.deadlines), np.int64
        )  # Visits that were told, and are no more.
        if self.told:
            self.forced_changes += self.told.lost + ((self.told.slots != 0) & ~day.visits).sum(axis=1)
        everything = (1 << len(self.slots)) - 1
        self.open = [everything & ~self.steps(closed) for closed in day.closed]
        present = [
            everything
            & ~self.steps(day.away.get(job, ()))
            & ~self.up_to(max(day.now, day.arrivals.get(job, 1)) - 1)
            for job in range(len(self.deadlines))
        ]
        self.operations: list[Operation] = []
        parties: dict[int, list[int]] = defaultdict(list)
        for job, machine in pairs.tolist():
            fixed, told = (
                day.fixed.get((job, machine)),
                int(self.told.slots[job, machine]) if self.told else 0,
            )
            allowed = present[job] & self.open[machine] if fixed is None else self.steps([fixed])
            due = self.deadlines[job]
            parties[int(day.party[job])].append(len(self.operations))
            self.operations.append(
                Operation(
                    job,
                    machine,
                    allowed,
                    allowed if due >= self.slots[-1] else allowed & self.up_to(due),
                    fixed is not None,
                    told != 0,
                    bisect_left(self.slots, told) if told > 0 else None,
                )
            )
        self.parties = list(parties.values())

    def steps(self, slots: Iterable[int]) -> int:
        """These slots, all of which are kept, as a set of steps."""
        return sum(1 << bisect_left(self.slots, slot) for slot in slots)

    def up_to(self, slot: int) -> int:
        return (1 << bisect_right(self.slots, slot)) - 1

    def binds(self, operation: Operation) -> bool:
        """Can it have a part in a conflict? One with no deadline can always wait, unless it is fixed."""
        return operation.fixed or self.deadlines[operation.job] != NO_DEADLINE

    def completed(self, partial: Sequence[int | None], dropped: Collection[int] = ()) -> Plan:
        """Each operation that has no step gets the first at which its machine and its party are free.

        Those that are `dropped` take no room, and get step 0.
        """
        day, plan = self.instance.day, [0 if step is None else step for step in partial]
        free, loads, idle = list(self.open), Counter[tuple[int, int]](), defaultdict[int, int](lambda: -1)
        for number in sorted(
            set(range(len(plan))).difference(dropped), key=lambda each: partial[each] is None
        ):
            job, machine, allowed = self.operations[number][:3]
            if partial[number] is None:
                plan[number] = next(members(allowed & free[machine] & idle[int(day.party[job])]))
            loads[machine, plan[number]] += 1
            idle[int(day.party[job])] &= ~(1 << plan[number])
            if loads[machine, plan[number]] == day.copies[machine]:
                free[machine] &= ~(1 << plan[number])
        return plan

    def table(self, plan: Plan) -> Ints:
        slots = np.zeros(self.instance.day.visits.shape, np.int64)
        slots[self.instance.day.visits] = np.array(self.slots)[np.array(plan, np.int64)]
        return slots

    def plan_of(self, table: Ints) -> Plan | None:
        """None if the table uses a slot that was left out."""
        slots = table[self.instance.day.visits]
        steps: Plan = np.searchsorted(self.slots, slots).tolist()
        return steps if np.isin(slots, self.slots).all() else None

    def _slots_in_reach(self, layout: str) -> list[int]:
        day, n = self.instance.day, len(self.deadlines)
        longest = int(np.bincount(day.party, day.visits.sum(axis=1)).max(initial=1))
        busiest = int(np.ceil(day.visits.sum(axis=0) / day.copies).max())
        reach = longest + max(
            busiest, min(n, 40)
        )  # A small day gets more, since never waiting can take longer.
        marks = {day.now, *day.arrivals.values(), *day.fixed.values()}.union(*day.closed, *day.away.values())
        if self.told:
            marks.update(np.unique(self.told.slots[self.told.slots > 0]).tolist())
        if layout == "latest":
            marks.update(due for due in self.deadlines if 0 < due != NO_DEADLINE)
        slots: list[int] = []
        for mark in sorted(marks):
            slots.extend(range(max(mark - reach, slots[-1] + 1 if slots else 1), mark + reach + 1))
            _check_size(len(slots), "slots", limits.MAX_SEARCH_SLOTS)
        _check_size(
            len(slots) * int(day.visits.sum()), "pairs of an operation and a slot", limits.MAX_SEARCH_PAIRS
        )
        return slots


def members(steps: int) -> Iterator[int]:
    while steps:
        lowest = steps & -steps
        yield lowest.bit_length() - 1
        steps ^= lowest


def _check_size(count: int, what: str, limit: int) -> None:
    if count > limit:
        raise InputError(
            "real-day rules and fewest-changes need a search, which is limited "
            f"to {limit:,} {what}, and this has more"
        )
