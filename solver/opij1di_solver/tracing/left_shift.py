"""The trace of the left shift."""

from collections.abc import Iterator

import numpy as np

from opij1di_solver.analysis import sentences
from opij1di_solver.engines.plain.repairs import with_earliest_for_undated
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr, trn
from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.demand import fits
from opij1di_solver.textbook.left_shift import Placement, Shift, Stuck, assign_machines, left_shift
from opij1di_solver.tracing.step import Fields, Lines, Step, during, refuse_rules
from opij1di_solver.values import Ints

_MOST_SLOTS_OF_A_SWAP = 12


def left_shift_deadlines(instance: Instance) -> Ints:
    """Return each job's deadline, as the left shift takes it.

    If all fit, a job with no deadline gets the earliest that hurts nobody. If not, it stays without one,
    since the run would stop before it.
    """
    deadlines = instance.deadlines
    m = len(instance.machines)
    return with_earliest_for_undated(deadlines, m) if fits(deadlines, m) else deadlines


def dated_rows(deadlines: Ints) -> Ints:
    """Return the rows of the jobs that have a deadline, by rising deadline: the order of their turns."""
    return np.argsort(deadlines, kind="stable")[: np.count_nonzero(deadlines != NO_DEADLINE)]


def steps(instance: Instance) -> Iterator[Step]:
    """Yield a step for each placement and shift, the verdict, and then the swaps that assign machines."""
    message = tr("there is no trace, since the left shift knows nothing of {fields}")
    refuse_rules(instance.features, message)
    due = left_shift_deadlines(instance)
    rows = dated_rows(due)
    deadlines = due[rows]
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
            case Placement(job, deadline):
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


def _place(fields: Fields) -> str:
    slots = fields["slots"]
    return tr("place {job} {during}", job=fields["job"], during=during(slots[0], slots[-1]))


def _shift(fields: Fields) -> str:
    text = tr("shift {job} from slot {old} to slot {new}")
    return "  " + text.format(job=fields["job"], old=fields["from"], new=fields["to"])


def _load(fields: Fields) -> str:
    loads = fields["h"]
    first = fields["first_slot"]
    slots = during(first, first + len(loads) - 1)
    return "  " + tr("h = {loads} {during}", loads=" ".join(map(str, loads)), during=slots)


def _too_short(fields: Fields) -> str:
    return tr("{job} cannot be placed: a deadline of {deadline} leaves it too few slots", **fields)


def _overflow(fields: Fields) -> str:
    return "  " + tr("slot 1 overflows, and there is no slot before it")


def _swap(fields: Fields) -> str:
    slots = [str(slot) for slot in fields["slots"]]
    return trn(
        "assign {job}: swap {machines} in slot {slots}",
        "assign {job}: swap {machines} in slots {slots}",
        len(slots),
        job=fields["job"],
        machines=phrases.listed(fields["machines"]),
        slots=phrases.listed(slots, most=_MOST_SLOTS_OF_A_SWAP),
    )


def _verdict(fields: Fields) -> str:
    return sentences.verdict("feasible" if fields["feasible"] else "infeasible")


LINES: Lines = {
    "place": _place,
    "shift": _shift,
    "load": _load,
    "too-short": _too_short,
    "overflow": _overflow,
    "swap": _swap,
    "verdict": _verdict,
}
