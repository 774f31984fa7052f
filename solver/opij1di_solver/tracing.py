"""The algorithm's steps for an instance, by name, one at a time."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from opij1di_solver import limits
from opij1di_solver.model.features import Feature
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.values import Ints
from opij1di_solver.plain.repairs import with_earliest_for_undated
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed, quoted
from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.demand import fits
from opij1di_solver.textbook.left_shift import Place, Shift, Stuck, assign_machines, left_shift


@dataclass(frozen=True)
class Step:
    """One step of the trace. docs/commands.md lists the kinds and their fields."""

    kind: str
    fields: Mapping[str, Any]

    def to_dict(self) -> dict[str, Any]:
        return {"step": self.kind, **self.fields}


def job_queue(instance: Instance) -> tuple[Ints, Ints]:
    """The rows of the jobs in the order in which the algorithm takes them, and their deadlines.

    If all fit, a job with no deadline gets the earliest that hurts nobody. If not, it is left
    out, since the run would stop before it.
    """
    deadlines, m = instance.deadlines, len(instance.machines)
    if fits(deadlines, m):
        deadlines = with_earliest_for_undated(deadlines, m)
    rows = np.argsort(deadlines, kind="stable")[: np.count_nonzero(deadlines != NO_DEADLINE)]
    return rows, deadlines[rows]


def trace(instance: Instance) -> Iterator[Step]:
    """Place, shift, the verdict, and then the swaps that assign machines. Each is made when asked for."""
    limits.check_operations(len(instance.jobs), len(instance.machines))
    if instance.features:
        fields = [quoted(each.value) for each in Feature if each in instance.features]
        message = tr("there is no trace, since the left shift knows nothing of {fields}")
        raise InputError(message.format(fields=listed(fields, most=len(Feature))))
    return _steps(instance)


def _steps(instance: Instance) -> Iterator[Step]:
    rows, deadlines = job_queue(instance)
    names, machines = [instance.jobs.names[row] for row in rows.tolist()], instance.machine_names
    m, board = len(machines), Board(len(machines))
    placed = touched_from = 0
    for move in left_shift(board, deadlines.tolist()):
        match move:
            case Stuck(job, too_short):
                kind = "too-short" if too_short else "overflow"
                yield Step(kind, {"job": names[job], "deadline": int(deadlines[job])})
                yield Step("verdict", {"feasible": False})
                return
            case Place(job, deadline):
                placed, touched_from = job, deadline - m + 1
                yield Step("place", {"job": names[job], "slots": list(range(touched_from, deadline + 1))})
            case Shift(job, slot):
                touched_from = min(touched_from, slot - 1)
                yield Step("shift", {"job": names[job], "from": slot, "to": slot - 1})
        if not board.overflowing:
            loads = [board.load(slot) for slot in range(touched_from, int(deadlines[placed]) + 1)]
            yield Step("load", {"job": names[placed], "first_slot": touched_from, "h": loads})
    yield Step("verdict", {"feasible": True})
    for swap in assign_machines(board):
        rows_swapped = [machines[swap.twice], machines[swap.missing]]
        yield Step("swap", {"job": names[swap.job], "machines": rows_swapped, "slots": list(swap.slots)})
