"""Ways to fix an instance that does not fit: the three repairs, in words and as edits."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from opij1di_gui.i18n import tr
from opij1di_gui.state import edits, words
from opij1di_gui.state.document import Document
from opij1di_gui.state.planning import Outcome, judge, plan
from opij1di_solver.model.instance import REPAIRS
from opij1di_solver.model.values import Ints


def repair_names() -> dict[str, str]:
    return dict(
        zip(REPAIRS, (tr("Fewest late jobs"), tr("Least worst delay"), tr("Least total delay")), strict=True)
    )


@dataclass(frozen=True)
class Fix:
    """The outcome of the document under one repair."""

    outcome: Outcome

    @property
    def repair(self) -> str:
        return self.outcome.instance.settings.repair

    @property
    def late(self) -> Ints:
        return np.flatnonzero(self.outcome.result.tardiness)

    def sentence(self) -> str:
        measures, late = self.outcome.result.measures, self.late
        if len(late) == 1:
            text = tr("Let {names} finish {worst} late")
        elif self.repair == "late-jobs":
            text = tr("Let {names} finish up to {worst} late")
        elif self.repair == "max-tardiness":
            text = tr("Extend {n} deadlines by at most {worst}")
        else:
            text = tr("Extend {n} deadlines by {total} in all")
        return text.format(
            names=words.names(self.outcome.instance, late, most=3),
            n=f"{len(late):,}",
            worst=words.slots(measures.max_tardiness),
            total=words.slots(measures.total_tardiness),
        )

    def cost(self) -> str:
        result, clock = self.outcome.result, self.outcome.instance.clock
        measures = result.measures
        parts = [tr("{n} late", n=f"{measures.late_jobs:,}")]
        if measures.weighted_late_jobs != measures.late_jobs:
            parts.append(tr("weight {n}", n=f"{measures.weighted_late_jobs:,}"))
        parts += [
            tr("worst {n}", n=f"{measures.max_tardiness:,}"),
            tr("total {n}", n=f"{measures.total_tardiness:,}"),
        ]
        if (longer := edits.lengthened(clock, measures.makespan)) and longer != clock:
            parts.append(tr("day ends {time}", time=longer.end))
        if not result.optimal:
            parts.append(tr("not proven best"))
        return " · ".join(parts)

    def with_deadlines_changed(self) -> Document:
        finishes = self.outcome.result.finishes
        return edits.set_deadlines(
            self.outcome.document, {row: int(finishes[row]) for row in self.late.tolist()}
        )

    def with_late_jobs_removed(self) -> Document:
        return edits.remove(self.outcome.document, self.late)


def find_fixes(
    current: Outcome, stop: Callable[[], bool], report: Callable[[dict[str, Fix]], None]
) -> dict[str, Fix]:
    """The one that may need a search comes last, so that the others are there to look at."""
    found: dict[str, Fix] = {}
    for repair in reversed(REPAIRS):
        document = current.document.afresh(settings=replace(current.instance.settings, minimize=repair))
        if repair == current.instance.settings.repair:
            found[repair] = Fix(judge(document, current.best))
        elif not stop():
            found[repair] = Fix(plan(document, stop, lambda _: None))
        report(dict(found))
    return found
