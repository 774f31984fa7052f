"""What every way to fix is given, and what it gives back."""

from collections.abc import Callable
from dataclasses import dataclass

from opij1di_gui.document.document import Document
from opij1di_gui.planning.outcome import Outcome
from opij1di_gui.planning.planning import plan
from opij1di_solver import Schedule
from opij1di_solver.text.language import tr

SECONDS_FOR_A_PLAN = 4.0
MOST_NAMES = 4


@dataclass(frozen=True)
class Fix:
    """`outcome` is the document with the fix in place. With none, `sentence` says why there is no fix."""

    sentence: str
    cost: str = ""
    outcome: Outcome | None = None


@dataclass(frozen=True)
class Search:
    """The plan that is to be fixed, and the way to learn that a fix is no longer wanted."""

    current: Outcome
    stop: Callable[[], bool]

    def plan(self, document: Document) -> Outcome:
        """The outcome of a document that is being tried, with its schedule left to the solver."""
        return self.as_it_stands(document.afresh())

    def as_it_stands(self, document: Document) -> Outcome:
        """The outcome that the document would have as an edit."""
        return plan(document, self.stop, report=lambda _: None, seconds=SECONDS_FOR_A_PLAN)

    def plan_on_time(self, document: Document, on_time: Schedule) -> Outcome:
        """As `plan`, from a schedule that is known to be on time, so that the outcome is too."""
        instance = document.instance
        if document.moves_few:
            outcome = self.as_it_stands(document)
            if not outcome.result.measures.late_jobs:
                return outcome
        elif instance.under_way and instance.issued is None:
            # Changes are then counted from the document's own schedule, so that has the first try.
            outcome = self.plan(document)
            if not outcome.result.measures.late_jobs:
                return outcome
        return self.plan(document.arranged(on_time))


def cost_line(items: list[str], proven: bool = True) -> str:
    """What a fix costs, as a line for its card."""
    if not proven:
        items = [*items, tr("not proven best")]
    return " · ".join(filter(None, items))
