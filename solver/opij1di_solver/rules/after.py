"""A machine's `after`: the machines that a job must have left before it comes here, each with a gap."""

from collections.abc import Iterator, Mapping

import numpy as np

from opij1di_solver.compiled.builder import Builder
from opij1di_solver.compiled.obstacles import too_soon
from opij1di_solver.rules import kinds
from opij1di_solver.rules.audit import Audit, Violation
from opij1di_solver.rules.kinds import NO_ENTRIES
from opij1di_solver.rules.rule import Rule
from opij1di_solver.text.language import trn
from opij1di_solver.time.values import Duration
from opij1di_solver.values import UNPLANNED, FrozenMap, Ints


def too_early(audit: Audit, kind: str, earlier: Ints, later: int, gap: int) -> Iterator[Violation]:
    """Yield the visits to `later` that begin within `gap` of the job's visit to its machine in `earlier`."""
    ends = audit.lasts[np.arange(len(earlier)), earlier]
    begins = audit.firsts[:, later]
    for row in np.flatnonzero((ends != UNPLANNED) & (begins != UNPLANNED) & (begins <= ends + gap)).tolist():
        if (row, later) not in audit.happened:
            machines = audit.machines[later], audit.machines[earlier[row]]
            message = too_soon(audit.jobs[row], *machines, int(ends[row]), int(begins[row]), gap, audit.scale)
            yield Violation(kind, (audit.jobs[row],), message)


def _compile(later: int, gaps: FrozenMap[Duration], builder: Builder) -> None:
    for name, gap in gaps.items():
        builder.gaps[builder.column(name), later] = builder.scale.gap_in_slots(gap)


def _check(given: Mapping[int, FrozenMap[Duration]], audit: Audit) -> Iterator[Violation]:
    for later, gaps in given.items():
        for name, gap in gaps.items():
            earlier = np.full(len(audit.jobs), audit.columns[name])
            yield from too_early(audit, "after", earlier, later, audit.scale.gap_in_slots(gap))


AFTER = Rule[FrozenMap[Duration]](
    name="after",
    kind=kinds.ByMachine(kinds.GAP),
    default=NO_ENTRIES,
    heading="After",
    since=2,
    counted=lambda count: trn("{n} gap", "{n} gaps", count),
    compile=_compile,
    check=_check,
)
