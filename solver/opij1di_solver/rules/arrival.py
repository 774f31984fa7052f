"""A job's `arrival`: none of its visits begins before it."""

from collections.abc import Iterator, Mapping
from functools import cache

import numpy as np

from opij1di_solver.compiled.builder import Builder
from opij1di_solver.compiled.form import Bar
from opij1di_solver.compiled.obstacles import Obstacle
from opij1di_solver.rules import kinds
from opij1di_solver.rules.audit import Audit, Barred
from opij1di_solver.rules.rule import Rule
from opij1di_solver.text.language import tr, tr_later, trn
from opij1di_solver.time.values import Moment
from opij1di_solver.values import UNPLANNED

NOT_YET_THERE = Obstacle("arrival", tr_later("{job} cannot be on {machine} {when}, before it has arrived."))


def _compile(job: int, arrival: Moment, builder: Builder) -> None:
    if builder.has_several_days:  # A time with no date then holds on each day, so `days` takes it up.
        builder.daily_arrivals[job] = arrival
    else:
        builder.bar_job(job, Bar(NOT_YET_THERE, builder.first_slot_from(arrival)))


def _barred_visits(arrivals: Mapping[int, Moment], audit: Audit) -> Iterator[Barred]:
    if not arrivals or audit.scale.nights():
        return
    first_slots = np.ones(len(audit.jobs), np.int64)
    first_slots[list(arrivals)] = list(map(cache(audit.scale.first_slot_from), arrivals.values()))
    too_early = (audit.firsts != UNPLANNED) & (audit.firsts < first_slots[:, np.newaxis])
    for job, machine in np.argwhere(too_early).tolist():
        yield Barred(job, machine, NOT_YET_THERE)


ARRIVAL = Rule[Moment](
    name="arrival",
    kind=kinds.FIRST_SLOT,
    default=1,
    heading="Arrival",
    label=lambda: tr("Arrival"),
    noun=lambda: tr("the arrival"),
    counted=lambda count: trn("{n} arrival", "{n} arrivals", count),
    compile=_compile,
    find_barred=_barred_visits,
)
