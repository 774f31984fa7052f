"""The load that the left shift ends on, and jobs to fill it, in vector steps and with no shifts."""

import numpy as np

from opij1di_solver.values import Ints


def sweep(rising_deadlines: Ints, m: int) -> Ints:
    """Return each job's m slots, for deadlines that can all be met.

    The i-th job's *turn* is the slot by which the final load has done i·m operations, and the job
    stays within m−1 slots of it. Going back in time, a crowded slot serves the jobs that can wait
    no longer, and then those with most work left. The others wait: their earlier operations all
    move one slot left. There are at most n crowded slots, with about 2m jobs in reach of each.
    """
    deadlines, skipped = _compacted(rising_deadlines, m)
    load, crowded = final_load(deadlines, m)
    turns = np.searchsorted(np.cumsum(load), m * np.arange(1, len(deadlines) + 1)) + 1
    deadlines, earliest = np.minimum(deadlines, turns + m - 1), turns - m + 1
    starts = deadlines - m + 1
    waits = np.zeros((len(deadlines), m), np.int64)  # [job, k]: slots waited after its k-th operation
    firsts, stops = np.searchsorted(deadlines, crowded), np.searchsorted(earliest, crowded, "right")
    for slot, first, stop in zip(*(each[::-1].tolist() for each in (crowded, firsts, stops)), strict=True):
        near = starts[first:stop]
        urgency = np.where(near == earliest[first:stop], 0, near)
        unserved = stop - 1 - urgency[::-1].argsort(kind="stable")[m:]
        waiting = unserved[starts[unserved] <= slot]
        waits[waiting, slot - starts[waiting]] += 1
        starts[waiting] -= 1
    slots: Ints = (starts + skipped)[:, None] + np.arange(m) + np.cumsum(waits, axis=1) - waits
    return slots


def _compacted(deadlines: Ints, m: int) -> tuple[Ints, Ints]:
    """Return the deadlines with the long empty runs cut out, and the slots skipped before each job.

    Served one a slot and as late as can be, the jobs would end at `queued`. None begins more than
    m−1 slots before that, nor needs to end more than m−1 after it.
    """
    steps = np.arange(len(deadlines))
    queued = np.minimum.accumulate((deadlines - steps)[::-1])[::-1] + steps
    cut = np.minimum(deadlines, queued + m - 1)
    skipped = np.cumsum(np.maximum(0, queued - m - np.concatenate([[0], cut[:-1]])))
    return cut - skipped, skipped


def final_load(deadlines: Ints, m: int) -> tuple[Ints, Ints]:
    """Return h(1), h(2), … once all overflow is carried left, and the slots that some is carried from."""
    horizon = int(deadlines.max(initial=0))
    ended = np.cumsum(np.bincount(deadlines, minlength=horizon + m))
    staircases = ended[m:] - ended[:-m]
    surplus = np.cumsum(np.append(0, (staircases - m)[::-1]))
    carried = (surplus - np.minimum.accumulate(surplus))[::-1]
    return staircases + carried[1:] - carried[:-1], np.flatnonzero(carried) + 1
