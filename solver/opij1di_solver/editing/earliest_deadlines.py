"""How early a deadline could be, with every other deadline as it is."""

import numpy as np

from opij1di_solver.engines.plain.slack import Slack
from opij1di_solver.textbook import demand
from opij1di_solver.values import Ints

NO_ANSWER = 0


def earliest_for_one_more(deadlines: Ints, m: int) -> int:
    """Return the earliest deadline that one more job could be promised. `deadlines` must fit."""
    return Slack(deadlines, m, len(deadlines) + 1).earliest()


def earliest_for_each(deadlines: Ints, m: int) -> Ints:
    """Return each job's earliest deadline with which all fit, or NO_ANSWER if the others do not.

    Without the job, slack(T) is larger by c(T): by nothing up to d−m, by a ramp, and by m from d on.
    So a prefix, m slots and a suffix are looked at, which makes O(nm) for all jobs together.
    """
    never = np.iinfo(np.int64).max
    horizon = len(deadlines) + 2 * m
    slack, slots = demand.slack(deadlines, m, horizon), np.arange(horizon + 1)

    def bound(at: Ints, room: Ints) -> Ints:
        return np.where(room < 0, never, np.where(room < m, at + m - room, 0))

    due, back = np.unique(np.minimum(deadlines, horizon), return_inverse=True)
    before = np.maximum.accumulate(bound(slots, slack))
    after = np.maximum.accumulate(bound(slots, slack + m)[::-1])[::-1]
    earliest = np.maximum(np.where(due >= m, before[np.maximum(due - m, 0)], m), after[due])
    for given_back in range(1, m):
        at = due - m + given_back
        earliest = np.maximum(earliest, np.where(at >= 0, bound(at, slack[at] + given_back), 0))
    return np.where(earliest == never, NO_ANSWER, earliest)[back]
