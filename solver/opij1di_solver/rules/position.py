"""A machine's `position`: a job visits those that are "first" before all others, and the "last" after."""

from collections.abc import Iterator, Mapping

import numpy as np

from opij1di_solver.compiled.builder import Builder
from opij1di_solver.compiled.order import ANYWHERE, FIRST, LAST
from opij1di_solver.rules import kinds
from opij1di_solver.rules.after import too_early
from opij1di_solver.rules.audit import Audit, Violation
from opij1di_solver.rules.rule import Rule

RANK_OF = {"first": FIRST, None: ANYWHERE, "last": LAST}


def _compile(machine: int, position: str | None, builder: Builder) -> None:
    builder.ranks[machine] = RANK_OF[position]


def _check(given: Mapping[int, str | None], audit: Audit) -> Iterator[Violation]:
    ranks = np.array([RANK_OF[given.get(machine)] for machine in range(len(audit.machines))])
    for rank in np.unique(ranks)[1:].tolist():
        before = np.flatnonzero(ranks < rank)
        last_before = before[audit.lasts[:, before].argmax(axis=1)]
        for later in np.flatnonzero(ranks == rank).tolist():
            yield from too_early(audit, "position", last_before, later, gap=0)


POSITION = Rule[str | None](
    name="position",
    kind=kinds.Choice(("first", "last")),
    default=None,
    heading="Position",
    since=2,
    compile=_compile,
    check=_check,
)
