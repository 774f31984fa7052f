"""The demand test: by the end of slot T, is more work due than the machines can have done?"""

from collections.abc import Iterable

import numpy as np

from opij1di_solver.model.jobs import checked_deadline
from opij1di_solver.model.machines import checked_machine_count
from opij1di_solver.values import Ints


def work_due(deadlines: Ints, m: int, slots: Ints | int) -> Ints:
    """Return c_i(T): the operations that a job must have done by the end of slot T."""
    return np.minimum(np.maximum(slots - deadlines + m, 0), m)


def slack(deadlines: Ints, m: int, horizon: int | None = None) -> Ints:
    """Return m·T − Σ c_i(T), for T = 0 … horizon, in O(n + m + horizon).

    The default horizon is n. That is far enough: n jobs never need more than m·n machine slots.
    """
    horizon = len(deadlines) if horizon is None else horizon
    beyond = horizon + m
    begun = np.cumsum(np.bincount(np.minimum(deadlines, beyond), minlength=beyond + 1)[:beyond])
    # ramp[t] is Σ max(0, t − d_i), and c_i(T) is the difference of two such ramps.
    ramp = np.concatenate([[0], np.cumsum(begun)])
    room: Ints = m * np.arange(horizon + 1) - (ramp[m:] - ramp[:-m])
    return room


def demand(deadlines: Ints, m: int, slots: Ints) -> Ints:
    """Return Σ c_i(T) for each T in `slots`, which may be as far off as they like."""
    rising = np.sort(deadlines)
    sums = np.concatenate([[0], np.cumsum(rising)])
    done, begun = np.searchsorted(rising, slots, "right"), np.searchsorted(rising, slots + m)
    total: Ints = m * done + (begun - done) * (slots + m) - (sums[begun] - sums[done])
    return total


def fits(deadlines: Ints, m: int) -> bool:
    """Can jobs with these deadlines all be on time? Unlike `demand_test`, this trusts its input."""
    return bool(slack(deadlines, m).min() >= 0)


def failing_deadlines(deadlines: Ints, m: int) -> tuple[Ints, Ints]:
    """Return the deadlines T at which the test fails, rising, and the machine slots that each is short of."""
    room = slack(deadlines, m)
    is_deadline = np.zeros(len(room) + 1, bool)
    is_deadline[np.minimum(deadlines, len(room))] = True
    failing = np.flatnonzero(is_deadline[:-1] & (room < 0))
    return failing, -room[failing]


def demand_test(deadlines: Iterable[int], m: int) -> bool:
    """Return whether jobs with these deadlines can all be on time, by counting the work due by each slot.

    Each job takes one slot on each of `m` machines, in any order. By the end of slot T, a job that is due
    by slot d must have done T − d + m operations: at least 0, and at most m. A schedule exists exactly when
    these never add up to more than m·T. The test takes O(n + m) for n jobs, and agrees with `window_test`.

    `deadlines` are slots from 0 to 10⁹, in any order, and `m` is from 1 to 1,000. Any other value, None
    included, raises `InputError`.

    >>> demand_test([3, 3, 3, 6], m=3)
    True
    >>> demand_test([3, 3, 3, 4], m=3)  # 11 operations are due by slot 3, and 9 can be done.
    False
    """
    return fits(np.array([checked_deadline(each) for each in deadlines], np.int64), checked_machine_count(m))
