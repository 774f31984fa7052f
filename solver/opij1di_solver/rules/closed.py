"""A machine's `closed`: the times at which it takes no visit."""

from collections.abc import Iterator, Mapping

import numpy as np

from opij1di_solver.compiled.builder import Builder
from opij1di_solver.compiled.obstacles import Obstacle
from opij1di_solver.rules import kinds
from opij1di_solver.rules.audit import Audit, Barred
from opij1di_solver.rules.rule import Rule
from opij1di_solver.text.language import tr_later, trn
from opij1di_solver.time.spans import slots_in
from opij1di_solver.time.values import Span

IS_CLOSED = Obstacle("closed", tr_later("{job} cannot be on {machine} {when}: that machine is closed."))


def counted_closures(count: int) -> str:
    return trn("{n} closure", "{n} closures", count)


def _compile(machine: int, spans: tuple[Span, ...], builder: Builder) -> None:
    builder.bar_machine(machine, IS_CLOSED, builder.slots_in(spans))


def _barred_visits(given: Mapping[int, tuple[Span, ...]], audit: Audit) -> Iterator[Barred]:
    for machine, spans in given.items():
        is_closed = audit.holding(slots_in(spans, audit.scale), np.s_[:, machine])
        for job in np.flatnonzero(is_closed).tolist():
            yield Barred(job, machine, IS_CLOSED)


CLOSED = Rule[tuple[Span, ...]](
    name="closed",
    kind=kinds.PERIODS,
    default=(),
    heading="Closed",
    counted=counted_closures,
    compile=_compile,
    find_barred=_barred_visits,
)
