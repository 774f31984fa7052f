"""Trying whether all would fit in a changed document, within one budget of time."""

from collections.abc import Callable
from typing import NamedTuple

from opij1di_gui.document.document import Document
from opij1di_gui.workers import remote
from opij1di_solver import Instance, Result, solve
from opij1di_solver.model import aims
from opij1di_solver.search.budget import Budget, Stop

_SECONDS_IN_ALL = 10.0
_SECONDS_FOR_A_TRIAL = 2.0


class Trial(NamedTuple):
    document: Document
    result: Result

    @property
    def fits(self) -> bool:
        return not self.result.measures.late_jobs


class Trials:
    """While `all_were_decided`, whatever was found not to fit is proven not to."""

    def __init__(self, stop: Callable[[], bool]) -> None:
        self._stop = stop
        self._budget = Budget(_SECONDS_IN_ALL, stop)
        self.all_were_decided = True

    def of(self, document: Document) -> Trial | None:
        """None if the time is up."""
        if self._budget.spent():
            self.all_were_decided = False
            return None
        result = remote.call(_until_decided, document.instance, stop=self._stop, searches=True)
        if result.status == "unknown":
            self.all_were_decided = False
        return Trial(document, result)

    def fitting(self, document: Document) -> Trial | None:
        trial = self.of(document)
        return trial if trial and trial.fits else None

    def least(self, with_more: Callable[[int], Document], most: int) -> tuple[int, Trial] | None:
        """The least amount of something, from 1 to `most`, with which all fit. More must never do harm."""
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
    """As `check`, but with the plan. Laying it out would be wasted on a change that is not enough."""
    statuses = ["unknown"]
    is_unwanted = Budget(None, stop).spent
    return solve(
        instance,
        minimize=aims.TOTAL_TARDINESS.name,
        time_limit=_SECONDS_FOR_A_TRIAL,
        stop=lambda: statuses[-1] != "unknown" or is_unwanted(),
        on_progress=lambda found: statuses.append(found.status),
    )
