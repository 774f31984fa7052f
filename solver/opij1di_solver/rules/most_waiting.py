"""A plan's `most_waiting`: no party has more idle slots than this in all, or from now if it has begun."""

from collections.abc import Iterator, Mapping
from typing import cast

from opij1di_solver.compiled.builder import Builder
from opij1di_solver.rules import kinds
from opij1di_solver.rules.audit import Audit, Violation
from opij1di_solver.rules.group import parties, route_of
from opij1di_solver.rules.kinds import Kind
from opij1di_solver.rules.rule import Rule
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import all_named
from opij1di_solver.time.values import Duration


def _compile(_plan: int, limit: Duration | None, builder: Builder) -> None:
    with located("most_waiting"):
        builder.form.most_waiting = builder.scale.slots_within(limit or 0)


def _check(given: Mapping[int, Duration | None], audit: Audit) -> Iterator[Violation]:
    if not given:
        return
    scale = audit.scale
    most = scale.slots_within(given[0] or 0)
    for jobs in parties(audit):
        route = route_of(jobs, audit)
        idle = 0
        free_from = max(route[0].first, audit.now) if route else 0
        for visit in route:
            idle += max(0, visit.first - free_from)
            free_from = max(free_from, visit.last + 1)
        if idle > most:
            names = tuple(dict.fromkeys(audit.jobs[visit.job] for visit in route))
            message = tr(
                "The waiting of {jobs} is {idle}, and the limit is {most}.",
                jobs=all_named(names),
                idle=scale.amount(scale.total_amount(idle)),
                most=scale.amount(scale.total_amount(most)),
            )
            yield Violation("most_waiting", names, message)


MOST_WAITING = Rule[Duration | None](
    name="most_waiting",
    kind=cast("Kind[Duration | None]", kinds.WAITING),
    default=None,
    heading="Most waiting",
    since=3,
    counted=lambda _: tr("the limit on waiting"),
    suits_a_circuit=False,
    compile=_compile,
    check=_check,
)
