"""What every way to fix is given and gives back, and its trials of whether all would fit."""

from collections.abc import Callable
from dataclasses import dataclass

from opij1di_gui.app.workers import remote
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_gui.planner.planning.planning import plan
from opij1di_solver import Instance, Result, Schedule, solve
from opij1di_solver.engines.shared.budget import Budget, Stop
from opij1di_solver.model import aims
from opij1di_solver.text.language import tr

SECONDS_FOR_A_PLAN = 4.0
MOST_NAMES = 4
_SECONDS_IN_ALL = 10.0
_SECONDS_FOR_A_TRIAL = 2.0


@dataclass(frozen=True)
class Fix:
    """What a way to fix found. `outcome` has the fix in place. With none, `sentence` says why not."""

    sentence: str
    cost: str = ""
    outcome: Outcome | None = None


@dataclass(frozen=True)
class FixSearch:
    """The plan that is to be fixed, and the way to learn that a fix is no longer wanted."""

    current: Outcome
    stop: Callable[[], bool]

    def plan(self, document: Document) -> Outcome:
        """Return the outcome of a document that is being tried, with its schedule left to the solver."""
        return self.as_it_stands(document.replan_nearby())

    def as_it_stands(self, document: Document) -> Outcome:
        """Return the outcome that the document would have as an edit."""
        return plan(document, self.stop, report=lambda _: None, seconds=SECONDS_FOR_A_PLAN)

    def solve(self, instance: Instance, layout: aims.Layout, seconds: float) -> Result:
        """Return the solver's answer for an instance, from the child process."""
        return remote.call(
            solve, instance, stop=self.stop, searches=True, prefer=layout.name, time_limit=seconds
        )

    def plan_on_time(self, document: Document, on_time: Schedule) -> Outcome:
        """Return an outcome with nobody late, given a schedule of the document that is on time."""
        instance = document.instance
        # Where changes are counted from the document's own schedule, that has the first try.
        if document.moves_few or (instance.under_way and instance.issued is None):
            outcome = self.as_it_stands(document) if document.moves_few else self.plan(document)
            if not outcome.result.measures.late_jobs:
                return outcome
        return self.plan(document.arranged(on_time))


def cost_line(items: list[str], proven: bool = True) -> str:
    """Return what a fix costs, as a line for its card."""
    if not proven:
        items = [*items, tr("not proven best")]
    return " · ".join(filter(None, items))


@dataclass(frozen=True)
class FitTrial:
    document: Document
    result: Result

    @property
    def fits(self) -> bool:
        return not self.result.measures.late_jobs


class FitTrials:
    """Tries documents within one budget of time. While `all_were_decided`, each failure to fit is proven."""

    def __init__(self, stop: Callable[[], bool]) -> None:
        self._stop = stop
        self._budget = Budget(_SECONDS_IN_ALL, stop)
        self.all_were_decided = True

    def of(self, document: Document) -> FitTrial | None:
        """Return the trial of a document, or None if the time is up."""
        if self._budget.spent():
            self.all_were_decided = False
            return None
        result = remote.call(_until_decided, document.instance, stop=self._stop, searches=True)
        if result.status == "unknown":
            self.all_were_decided = False
        return FitTrial(document, result)

    def fitting(self, document: Document) -> FitTrial | None:
        trial = self.of(document)
        return trial if trial and trial.fits else None

    def least(self, with_more: Callable[[int], Document], most: int) -> tuple[int, FitTrial] | None:
        """Find the least amount, from 1 to `most`, with which all fit. More must never do harm."""
        found = self.fitting(with_more(most)) if most else None
        if found is None:
            return None
        too_little = 0
        enough = most
        while enough - too_little > 1:
            # A little is usually enough, so the amount is doubled for as long as that is less than halfway.
            amount = min(2 * too_little + 1, (too_little + enough) // 2)
            if trial := self.fitting(with_more(amount)):
                found = trial
                enough = amount
            else:
                too_little = amount
        return enough, found


def _until_decided(instance: Instance, stop: Stop) -> Result:
    """Solve only until the status is known. A layout would be wasted on a change that is not enough."""
    statuses = ["unknown"]
    is_unwanted = Budget(None, stop).spent
    return solve(
        instance,
        minimize=aims.TOTAL_TARDINESS.name,
        time_limit=_SECONDS_FOR_A_TRIAL,
        stop=lambda: statuses[-1] != "unknown" or is_unwanted(),
        on_progress=lambda found: statuses.append(found.status),
    )
