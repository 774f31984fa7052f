"""Why not all jobs fit, in numbers that a person can check."""

import numpy as np

from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.time.clock import slot_end
from opij1di_solver.model.values import Ints, frozen
from opij1di_solver.text.phrases import counted, listed
from opij1di_solver.textbook.demand import failing_deadlines
from opij1di_solver.views.result import Conflict

_MOST_NAMES = 6


def find_conflicts(instance: Instance) -> tuple[Conflict, ...]:
    """Each job that is due before slot m and, among the others, the first overload."""
    deadlines, m = instance.deadlines, len(instance.machines)
    too_short = np.flatnonzero(deadlines < m)
    conflicts = [_too_short(instance, row) for row in too_short.tolist()]
    if conflicts:
        deadlines = np.where(deadlines < m, NO_DEADLINE, deadlines)
    failing, short = failing_deadlines(deadlines, m)
    if len(failing):
        slot = int(failing[0])
        conflicts.append(_overload(instance, np.flatnonzero(deadlines < slot + m), slot, int(short[0])))
    return tuple(conflicts)


def _too_short(instance: Instance, row: int) -> Conflict:
    jobs, m, deadline = instance.jobs, len(instance.machines), int(instance.deadlines[row])
    by = f" of {jobs.due_times[row] or instance.clock.end_text(deadline)}" if instance.clock else ""
    return Conflict(
        kind="too-short",
        rows=frozen(np.array([row])),
        first_slot=1,
        last_slot=deadline,
        needed=m,
        available=deadline,
        message=(
            f"{jobs.names[row]} needs {counted(m, 'slot')}, one on each machine, "
            f"and its deadline{by} leaves it {deadline}."
        ),
        _names=jobs.names,
    )


def _overload(instance: Instance, rows: Ints, slot: int, short: int) -> Conflict:
    jobs, m = instance.jobs, len(instance.machines)
    who = listed([jobs.names[row] for row in rows[:_MOST_NAMES].tolist()], len(rows), _MOST_NAMES)
    available = m * slot
    return Conflict(
        kind="overload",
        rows=frozen(rows),
        first_slot=1,
        last_slot=slot,
        needed=available + short,
        available=available,
        message=(
            f"By {slot_end(instance.clock, slot)}, {who} need {available + short} machine slots, "
            f"and there {'is' if available == 1 else 'are'} only {available}."
        ),
        _names=jobs.names,
    )
