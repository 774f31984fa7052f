"""What is wrong with each job, as flags."""

import numpy as np

from opij1di_solver import Result
from opij1di_solver.values import Ints


class Trouble:
    """The bits of a job's trouble. They are plain numbers, as those of `Mark` are."""

    OVERLOAD = 1
    """It is one of several jobs that cannot all be on time. A plan with times marks only the late ones."""
    LATE = 2
    IMPOSSIBLE = 4
    """It could not be on time even alone."""
    LATE_OR_IMPOSSIBLE = LATE | IMPOSSIBLE


def trouble_of(result: Result) -> Ints:
    """Return each job's `Trouble` flags."""
    flags = np.where(result.tardiness > 0, Trouble.LATE, 0)
    for conflict in result.conflicts:
        if conflict.kind == "too-short":
            flags[conflict.rows] |= Trouble.IMPOSSIBLE
        elif not result.instance.scale.has_times:
            flags[conflict.rows] |= Trouble.OVERLOAD
    return flags
