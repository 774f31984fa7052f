"""A lower bound on the makespan, from counting alone."""

import numpy as np

from opij1di_solver.compiled.order import RANKS, Link, backwards, lead_times
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.values import Ints


def least_makespan(instance: Instance) -> int:
    """Return a slot before which no plan ends: when the longest party, or busiest machine, could be done."""
    if not instance.jobs:
        return 0
    if not instance.features:
        return max(len(instance.jobs), len(instance.machines))
    compiled = instance.compiled
    if compiled.overlapping:  # The past has done more at once than these sums allow.
        return max(compiled.held(*visit, slot)[-1] for visit, slot in compiled.happened.items())
    before_arrival = np.zeros(len(instance.jobs), np.int64)
    before_arrival[list(compiled.arrivals)] = [slot - 1 for slot in compiled.arrivals.values()]
    # The past may have broken the order, and then the order says nothing.
    is_ordered = bool(compiled.order) and not compiled.happened
    heads = before_arrival[:, None] + (_heads(instance, forwards=True) if is_ordered else 0 * compiled.work)
    tails = _heads(instance, forwards=False) if is_ordered else 0 * compiled.work

    bounds = [
        int((before_arrival + compiled.work.sum(axis=1))[compiled.visits.any(axis=1)].max(initial=0)),
        int(np.bincount(compiled.party, compiled.work.sum(axis=1)).max()),
        int((heads + compiled.work + tails)[compiled.visits].max(initial=0)),
    ]
    for machine in np.flatnonzero(compiled.visits.any(axis=0)).tolist():
        jobs = compiled.visits[:, machine]
        load = -(-int(compiled.work[:, machine].sum()) // compiled.supply(machine).places)  # Rounded up.
        first = int(heads[jobs, machine].min()) + 1
        work_ends = _last_open_slot(compiled.closed[machine], first, load)
        bounds.append(work_ends + int(tails[jobs, machine].min()))
    if instance.rounds and not compiled.happened and compiled.visits.any():
        seats_at_once = instance.rounds.size * instance.rounds.copies
        waves = -(-(len(instance.jobs) - len(compiled.absent)) // seats_at_once)  # Rounded up.
        bounds.append(max(compiled.now - 1, int(before_arrival.min())) + waves * instance.rounds.span)
    return max(bounds)


def _heads(instance: Instance, forwards: bool) -> Ints:
    """Return, for each visit, the slots that the order puts before it or, backwards, after it."""
    compiled = instance.compiled
    order = compiled.order
    leads = np.zeros_like(compiled.work)
    ranks = np.array(order.ranks)
    for rank in RANKS:
        ahead = ranks < rank if forwards else ranks > rank
        leads[:, ranks == rank] = compiled.work[:, ahead].sum(axis=1, keepdims=True)
    links = [Link(*pair, gap) for pair, gap in order.gaps.items()]
    lengths = np.where(compiled.visits, compiled.work, -NO_DEADLINE)  # No chain goes through a skipped visit.
    by_machine = lead_times(leads.T, list(lengths.T), links if forwards else backwards(links), np.maximum)
    return np.column_stack(by_machine)


def _last_open_slot(closed: frozenset[int], first: int, count: int) -> int:
    """Return the last of the first `count` open slots from `first` on."""
    last = first + count - 1
    for slot in sorted(closed):
        if first <= slot <= last:
            last += 1
    return last
