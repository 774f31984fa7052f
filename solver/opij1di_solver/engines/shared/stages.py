"""The stages of every search, for a real day or a circuit: the verdict, the least lateness, and the layout.

Each stage tries its cheapest means first, and stops as soon as its question is settled. CP-SAT comes last: it
proves, but is slow to find large plans. Whatever is found goes to `Best`, so there is a valid plan whenever
the time runs out.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection
from contextlib import suppress
from typing import Generic

from opij1di_solver.analysis.conflicts import clash
from opij1di_solver.engines.shared.best import Best
from opij1di_solver.engines.shared.budget import Budget, OutOfTimeError, TooLargeError
from opij1di_solver.engines.shared.cp_sat import CpSatOutcome, Ending, PlanT

# Each is a part of the time that is still left, so that every later step gets some too.
_SHARE_FOR_PROVING_THE_VERDICT = 0.9
_SHARE_FOR_A_SMALL_CLASH = 0.4
_SHARE_FOR_PROVING_THE_LATENESS = 0.7

MOST_SECONDS_FOR_A_TIE_BREAK = 1.0
"""Its least is quick to find, slow to prove, and no part of what a result claims."""


class StagedSearch(ABC, Generic[PlanT]):
    """The sequence of the stages. A subclass offers a first plan as it is built, and supplies the means."""

    def __init__(self, best: Best, budget: Budget) -> None:
        self._best = best
        self._budget = budget

    def solve(self) -> None:
        self.decide()
        self.repair()
        if not self._best.is_kept:
            self.lay_out()

    def decide(self) -> None:
        """Settle whether every deadline can be met. An on-time plan says yes, and a conflict says no."""
        best = self._best
        if best.is_decided:
            return
        self._decide_cheaply()
        jobs = self._binding_jobs()
        budget = self._budget.share(_SHARE_FOR_PROVING_THE_VERDICT)
        if not best.is_decided and self._cannot_fit(jobs, budget, self._offer_part):
            best.prove_infeasible((clash(best.instance, self._whole(self._small_clash(jobs))),))
        best.announce(at_once=bool(best.conflicts))

    def repair(self) -> None:
        """Bring the lateness to its least, if not all jobs fit."""
        best = self._best
        self._repair_cheaply()
        if best.is_optimal or not best.conflicts:  # With no verdict, CP-SAT has failed at an easier question.
            return
        with suppress(TooLargeError, OutOfTimeError):
            outcome = self._repair_exactly(self._budget.share(_SHARE_FOR_PROVING_THE_LATENESS))
            best.prove_at_least(best.goal.repair.measure, outcome.bound)
            best.announce(at_once=best.is_optimal)

    @abstractmethod
    def lay_out(self) -> None:
        """Improve the layout, with the lateness no worse."""

    def _decide_cheaply(self) -> None:
        """Look for an on-time plan or a conflict, by any means that come before CP-SAT."""

    def _repair_cheaply(self) -> None:
        """Look for a plan with less lateness, by any means that come before CP-SAT."""

    @abstractmethod
    def _binding_jobs(self) -> set[int]:
        """Return the jobs that can have a part in a conflict: they have a deadline, or a pin holds them."""

    @abstractmethod
    def _fit_exactly(self, jobs: set[int], budget: Budget, found: Callable[[PlanT], object]) -> Ending:
        """Ask CP-SAT for a plan of these jobs alone in which all are on time, and hand it to `found`."""

    @abstractmethod
    def _repair_exactly(self, budget: Budget) -> CpSatOutcome:
        """Ask CP-SAT for the least lateness, and offer each plan that it finds."""

    @abstractmethod
    def _offer_part(self, part: PlanT) -> None:
        """Complete and offer a plan of CP-SAT's, in which late and undated jobs may lack places."""

    def _cannot_fit(self, jobs: Collection[int], budget: Budget, found: Callable[[PlanT], object]) -> bool:
        """Is it proven that these jobs alone cannot all be on time? If they can, `found` hears how."""
        try:
            return self._fit_exactly(self._whole(jobs), budget, found) is Ending.INFEASIBLE
        except (TooLargeError, OutOfTimeError):
            return False

    def _whole(self, jobs: Collection[int]) -> set[int]:
        """Return these jobs with the rest of each bound stay, a part of which might be harder than all."""
        return self._best.instance.compiled.with_their_stays(jobs)

    def _small_clash(self, clashing: Collection[int]) -> list[int]:
        """Return few of these jobs that still cannot fit, by leaving out ever shorter runs of them."""
        budget = self._budget.share(_SHARE_FOR_A_SMALL_CLASH)
        # The least urgent matter least often.
        jobs = sorted(clashing, key=lambda job: (-self._best.instance.deadlines[job], job))
        run = len(jobs)
        while run > 1:
            run = (run + 1) // 2
            start = 0
            while start < len(jobs) and not budget.spent():
                rest = jobs[:start] + jobs[start + run :]
                if rest and self._cannot_fit(rest, budget, found=lambda _: None):
                    jobs = rest
                else:
                    start += run
        return jobs
