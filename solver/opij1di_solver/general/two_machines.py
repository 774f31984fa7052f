"""O2 || Cmax in linear time (Gonzalez and Sahni, "Open shop scheduling to minimize finish time", 1976)."""

import numpy as np

from opij1di_solver.model.values import Ints


def least_makespan_starts(times: Ints) -> Ints:
    """When each job starts on each of two machines, from time 0, to end at the longest row or column.

    One job, the *pivot*, is last on one machine and first on the other. Of the others, those that are
    no longer on the first machine than on the second open both, and the rest close both.
    """
    makespan = max(times.sum(axis=0).max(), times.sum(axis=1).max())
    pivot = int(times.min(axis=1).argmax())
    first, second = (0, 1) if times[pivot, 0] <= times[pivot, 1] else (1, 0)
    others = np.delete(np.arange(len(times)), pivot)
    is_short_at_first = times[others, first] <= times[others, second]
    short_at_first = others[is_short_at_first]
    long_at_first = others[~is_short_at_first]

    starts = np.zeros_like(times)
    for machine, opening, closing in (
        (first, short_at_first, np.append(long_at_first, pivot)),
        (second, np.append(pivot, short_at_first), long_at_first),
    ):
        own = times[:, machine]
        starts[opening, machine] = _back_to_back(own[opening])
        starts[closing, machine] = _back_to_back(own[closing]) + makespan - own[closing].sum()
    return starts


def _back_to_back(times: Ints) -> Ints:
    return np.cumsum(times) - times
