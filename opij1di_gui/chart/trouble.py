"""What is wrong with each job, as flags."""

import numpy as np

from opij1di_solver import Result
from opij1di_solver.values import Ints


class Trouble:
    """The bits of a job's trouble. They are plain numbers, as those of `Mark` are."""

    OVERLOAD = 1
    """It is one of several jobs that cannot all be on time."""
    LATE = 2
    IMPOSSIBLE = 4
    """It could not be on time even alone."""
    LATE_OR_IMPOSSIBLE = LATE | IMPOSSIBLE


def trouble_of(result: Result) -> Ints:
    """Return each job's `Trouble` flags."""
    flags = np.where(result.tardiness > 0, Trouble.LATE, 0)
    for conflict in result.conflicts:
        trouble = Trouble.IMPOSSIBLE if conflict.kind == "too-short" else Trouble.OVERLOAD
        flags[conflict.rows] |= trouble
    return flags
