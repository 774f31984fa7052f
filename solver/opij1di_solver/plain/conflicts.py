"""Why not all jobs fit, in numbers that a person can check."""

import numpy as np

from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.textbook.demand import failing_deadlines
from opij1di_solver.views.conflicts import Shortage, overload, too_short
from opij1di_solver.views.result import Conflict


def find_conflicts(instance: Instance) -> tuple[Conflict, ...]:
    """Each job that is due before slot m and, among the others, the first overload."""
    deadlines = instance.deadlines
    m = len(instance.machines)
    conflicts = [
        too_short(instance, row, needed=m, available=int(deadlines[row]))
        for row in np.flatnonzero(deadlines < m).tolist()
    ]
    if conflicts:
        deadlines = np.where(deadlines < m, NO_DEADLINE, deadlines)
    failing, short = failing_deadlines(deadlines, m)
    if len(failing):
        slot = int(failing[0])
        shortage = Shortage(
            rows=np.flatnonzero(deadlines < slot + m),
            first_slot=1,
            last_slot=slot,
            needed=m * slot + int(short[0]),
            available=m * slot,
        )
        conflicts.append(overload(instance, shortage))
    return tuple(conflicts)
