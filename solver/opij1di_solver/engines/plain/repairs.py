"""When not all jobs fit: effective deadlines that do, at the least cost.

Each repair returns a deadline for every job: its own, or a later one. Jobs with no deadline keep none.
"""

from bisect import bisect_left, bisect_right

import numpy as np

from opij1di_solver.engines.plain.slack import Slack
from opij1di_solver.engines.plain.sweep import final_load
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.textbook import demand
from opij1di_solver.values import Flags, Ints


def fewest_late(deadlines: Ints, m: int) -> Flags:
    """Mark a smallest set of jobs without which the others fit. The k latest are the best k to keep."""
    order = np.argsort(deadlines, kind="stable")
    rising = deadlines[order]
    count = bisect_left(range(len(rising)), True, key=lambda late: demand.fits(rising[late:], m))
    late = np.zeros(len(deadlines), bool)
    late[order[:count]] = True
    return late


def spare_the_urgent(deadlines: Ints, weights: Ints, m: int, late: Flags) -> Flags:
    """Trade each late job for the on-time job of equal weight with the latest deadline that lets all fit.

    Of two jobs that are alike, the one further down the table is late. A late job that fits with
    no trade is taken back.
    """
    order = np.lexsort((deadlines, weights))
    due = deadlines[order].tolist()
    class_ends = np.searchsorted(weights[order], weights[order], "right").tolist()
    on_time = bytearray((~late[order]).tobytes())
    slack = Slack(deadlines[~late], m, len(deadlines))
    for job in reversed(np.flatnonzero(late[order] & (deadlines[order] >= m)).tolist()):
        slack.add(due[job])
        on_time[job] = True
        bound = slack.latest_to_drop()
        if bound is not None:
            other = on_time.rfind(1, job, bisect_right(due, bound, job, class_ends[job]))
            slack.remove(due[other])
            on_time[other] = False
    traded = np.empty_like(late)
    traded[order] = ~np.frombuffer(on_time, bool)
    return traded


def put_off(deadlines: Ints, m: int, chosen: Flags) -> Ints:
    """Give the chosen jobs, most urgent first, the earliest deadline that hurts nobody."""
    effective = deadlines.copy()
    slack = Slack(deadlines[~chosen], m, len(deadlines))
    for job in _by_deadline(deadlines, chosen):
        effective[job] = earliest = slack.earliest()
        slack.add(earliest)
    return effective


def with_earliest_for_undated(deadlines: Ints, m: int) -> Ints:
    """Give each job with no deadline the first m slots in a row that the left shift leaves room in.

    Nothing overflows there, so the jobs with deadlines keep the slots that they would have alone.
    """
    undated = np.flatnonzero(deadlines == NO_DEADLINE)
    if not len(undated):
        return deadlines
    # At most n slots are full, and each puts a run off by at most m.
    horizon = (len(deadlines) + 1) * m
    in_reach = deadlines < horizon + len(deadlines) + m
    load = final_load(deadlines[in_reach], m)[0][:horizon]
    load = np.pad(load, (0, horizon - len(load)))

    effective = deadlines.copy()
    start = 0
    while len(undated):
        run = load[start : start + m]
        room = m - int(run.max())
        effective[undated[:room]] = start + m
        undated = undated[room:]
        run += room
        start += int(np.flatnonzero(run == m)[-1]) + 1
    return effective


def least_max_tardiness(deadlines: Ints, m: int) -> Ints:
    """Extend all deadlines alike, as little as will do. Then take back from each what it does not need."""
    involved = _in_an_overload(deadlines, m)
    extension = bisect_left(range(len(deadlines) + m), True, key=lambda by: demand.fits(deadlines + by, m))
    effective = deadlines + extension * involved
    slack = Slack(effective, m, len(deadlines))
    for job in _by_deadline(deadlines, involved):
        slack.remove(int(effective[job]))
        effective[job] = deadline = max(int(deadlines[job]), slack.earliest())
        slack.add(deadline)
    return effective


def least_total_tardiness(deadlines: Ints, m: int) -> Ints:
    """By rising deadline, give each job the earliest deadline that fits and is not before its own."""
    effective = deadlines.copy()
    slack = Slack(deadlines[:0], m, len(deadlines))
    for job in _by_deadline(deadlines, deadlines < len(deadlines) + m):
        effective[job] = deadline = max(int(deadlines[job]), slack.earliest())
        slack.add(deadline)
    return effective


def _in_an_overload(deadlines: Ints, m: int) -> Flags:
    """Mark the jobs with work due by some slot at which the demand test fails."""
    failing = np.flatnonzero(demand.slack(deadlines, m) < 0)
    return deadlines < (failing[-1] + m if len(failing) else 0)


def _by_deadline(deadlines: Ints, chosen: Flags) -> list[int]:
    rows = np.flatnonzero(chosen)
    ordered: list[int] = rows[np.argsort(deadlines[rows], kind="stable")].tolist()
    return ordered
