"""A job's `away`: the times at which it cannot be anywhere."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from opij1di_solver.compiled.builder import Builder
from opij1di_solver.compiled.form import Bar
from opij1di_solver.compiled.obstacles import Obstacle
from opij1di_solver.rules import kinds
from opij1di_solver.rules.audit import Audit, Barred
from opij1di_solver.rules.rule import Rule
from opij1di_solver.text.language import tr, tr_later, trn
from opij1di_solver.time.spans import slots_in
from opij1di_solver.time.values import Span

IS_AWAY = Obstacle("away", tr_later("{job} cannot be on {machine} {when}: it is away."))


def _compile(job: int, spans: tuple[Span, ...], builder: Builder) -> None:
    builder.bar_job(job, Bar(IS_AWAY, slots=builder.slots_in(spans)))


def _barred_visits(given: Mapping[int, tuple[Span, ...]], audit: Audit) -> Iterator[Barred]:
    jobs_with = defaultdict(list)
    for job, spans in given.items():
        jobs_with[spans].append(job)
    for spans, jobs in jobs_with.items():
        for at, machine in np.argwhere(audit.holding(slots_in(spans, audit.scale), jobs)).tolist():
            yield Barred(jobs[at], machine, IS_AWAY)


AWAY = Rule[tuple[Span, ...]](
    name="away",
    kind=kinds.PERIODS,
    default=(),
    heading="Away",
    label=lambda: tr("Away"),
    noun=lambda: tr("times away"),
    counted=lambda count: trn("{n} time away", "{n} times away", count),
    compile=_compile,
    find_barred=_barred_visits,
)
