"""A plan's `now`: what its saved schedule begins before then has happened, and nothing else goes there."""

from collections.abc import Iterator, Mapping

import numpy as np

from opij1di_solver.compiled import obstacles
from opij1di_solver.compiled.builder import Builder
from opij1di_solver.rules import kinds
from opij1di_solver.rules.audit import Audit, Violation
from opij1di_solver.rules.rule import Rule
from opij1di_solver.text.language import tr
from opij1di_solver.time.values import Moment
from opij1di_solver.values import UNPLANNED


def _compile(_plan: int, now: Moment, builder: Builder) -> None:
    builder.check_is_one_moment(now, "now")
    builder.form.now = builder.scale.first_slot_from(now)


def _check(given: Mapping[int, Moment], audit: Audit) -> Iterator[Violation]:
    for now in map(audit.scale.first_slot_from, given.values()):
        for (job, machine), slot in audit.happened.items():
            if audit.firsts[job, machine] not in (UNPLANNED, slot):
                yield audit.violation(job, machine, obstacles.HAPPENED)
        for job, machine in np.argwhere((audit.firsts != UNPLANNED) & (audit.firsts < now)).tolist():
            if (job, machine) not in audit.happened:
                yield audit.violation(job, machine, obstacles.PAST)


NOW = Rule[Moment](
    name="now",
    kind=kinds.NOW,
    default=1,
    heading="Now",
    counted=lambda _: tr("“It is now”"),
    compile=_compile,
    check=_check,
)
