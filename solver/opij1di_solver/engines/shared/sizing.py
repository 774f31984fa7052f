"""How much time a search must look at, and whether that is too much."""

from itertools import chain

import numpy as np

from opij1di_solver import limits
from opij1di_solver.analysis.changes import IssuedTimes
from opij1di_solver.compiled.features import Feature
from opij1di_solver.engines.shared.goals import Goal
from opij1di_solver.engines.shared.steps import Steps
from opij1di_solver.model.aims import Measure
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr

_SMALL_DAY = 40


def usual_span(instance: Instance) -> int:
    """Return about how many slots a plan takes: the longest party's and the busiest machine's together."""
    compiled = instance.compiled
    work = compiled.possible_work
    walks = compiled.possible.sum(axis=1) * compiled.walk.between
    longest_party = int(np.bincount(compiled.party, work.sum(axis=1) + walks).max(initial=1))
    busiest_machine = int(np.ceil(work.sum(axis=0) / compiled.copies / compiled.seats).max())
    # A small day gets more, since a plan in which nobody waits can take longer.
    busiest_machine = max(busiest_machine, min(len(instance.jobs), _SMALL_DAY))
    return longest_party + sum(compiled.order.gaps.values()) + busiest_machine


def steps_for(instance: Instance, goal: Goal, reach: int, is_planned: bool = False) -> Steps:
    """Return the steps that a search must look at, or raise InputError if it is too large.

    Beyond `reach` of every mark, no plan must be better, unless by spreading out to wait less. An instance
    that `is_planned` lies within the marks.
    """
    compiled = instance.compiled
    closures = [*compiled.closed, *(closed for rooms in compiled.closed_rooms.values() for closed in rooms)]
    marks = {compiled.now, *compiled.arrivals.values(), *compiled.fixed.values()}
    marks.update(*closures, *set(compiled.away.values()))
    for bar in chain.from_iterable(compiled.visit_bars.values()):
        marks.update([bar.first], bar.slots)
    marks.update(*(resource.closed for resource in compiled.resources))
    marks.update(*(range(first, last + 1) for first, last, _ in set().union(*compiled.pauses.values())))
    if compiled.dates:
        marks.update(compiled.dates.nights, instance.deadlines.tolist())
    if Feature.LENGTH in instance.features:
        marks.update(compiled.cuts)
    if goal.counts_changes and (issued := IssuedTimes.of(instance)):
        marks.update(np.unique(issued.slots[issued.slots > 0]).tolist())
    if goal.wants(Measure.EARLINESS):  # Other layouts pull to the left, away from the deadlines.
        marks.update(due for due in instance.deadlines.tolist() if 0 < due != NO_DEADLINE)
    steps = Steps(marks, reach)
    _check_the_size(instance, slots=steps.last_mark + 1 + (0 if is_planned else usual_span(instance)))
    return steps


def _check_the_size(instance: Instance, slots: int) -> None:
    compiled = instance.compiled
    tasks = int(compiled.possible.sum())
    sizes = (
        (tasks, limits.MAX_SEARCH_OPERATIONS, tr("{n} operations")),
        (slots, limits.MAX_SEARCH_SLOTS, tr("{n} slots")),
        (tasks * slots, limits.MAX_SEARCH_PAIRS, tr("{n} pairs of an operation and a slot")),
        (int(compiled.possible_work.sum()), limits.MAX_SEARCH_WORK, tr("{n} slots of work in all")),
        (_link_count(instance), limits.MAX_SEARCH_LINKS, tr("{n} pairs of visits that have an order")),
    )
    for size, limit, text in sizes:
        if size > limit:
            message = tr("this needs a search, which is limited to {limit}, and it has {size}")
            raise InputError(message.format(limit=text.format(n=number(limit)), size=number(size)))


def _link_count(instance: Instance) -> int:
    compiled = instance.compiled
    if not compiled.order:
        return 0
    ranks = np.array(compiled.order.ranks)
    counts = [compiled.possible[:, ranks == rank].sum(axis=1) for rank in np.unique(ranks)]
    by_position = (sum(counts) ** 2 - sum(count**2 for count in counts)) // 2
    return int(np.sum(by_position)) + len(instance.jobs) * len(compiled.order.gaps)
