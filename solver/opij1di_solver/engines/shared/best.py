"""The best plan so far, and what has been proven. Methods offer plans and bounds; this alone judges them."""

import math
import time
from collections.abc import Callable
from enum import Enum, auto
from functools import cached_property

from opij1di_solver.analysis.conflicts import with_binding_siblings
from opij1di_solver.analysis.result import Conflict, Result, Status, Verdict
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.engines.shared.goals import Goal, Score
from opij1di_solver.model.aims import OF_ON_TIME_JOBS, Measure
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.schedule import Schedule

_SECONDS_BETWEEN_REPORTS = 0.3

Report = Callable[[Result], object]


class Protection(Enum):
    """What it takes to replace the plan in hand."""

    NONE = auto()
    """Any better score."""
    FAMILIAR = auto()
    """More than a better tie-break: people have seen this plan."""
    KEPT = auto()
    """Less lateness: no fresh layout was asked for."""


class _Candidate:
    """A plan that is scored only when it has to be compared, which an exact method's answer seldom is."""

    def __init__(self, timetable: Timetable, goal: Goal, protection: Protection = Protection.NONE) -> None:
        self.timetable = timetable
        self.protection = protection
        self._goal = goal

    @cached_property
    def lateness(self) -> int:
        return self._goal.lateness(self.timetable)

    @cached_property
    def score(self) -> Score:
        return self._goal.score(self.timetable)

    def yields_to(self, other: "_Candidate") -> bool:
        if other.lateness != self.lateness:
            return other.lateness < self.lateness
        match self.protection:
            case Protection.KEPT:
                return False
            case Protection.FAMILIAR:
                return other.score.without_tie_breaks() < self.score.without_tie_breaks()
            case Protection.NONE:
                return other.score < self.score


class Best:
    """The best plan and bounds so far. A measure that meets its bound is proven. `report` hears of gains."""

    def __init__(self, instance: Instance, goal: Goal, report: Report | None = None) -> None:
        self.instance = instance
        self.goal = goal
        self.conflicts: tuple[Conflict, ...] = ()
        self._plan: _Candidate | None = None
        self._bounds: dict[Measure, int] = {}
        self._is_feasible = False
        self._is_concluded = False
        self._report = report
        self._reported_at = -math.inf

    @property
    def has_plan(self) -> bool:
        return self._plan is not None

    @property
    def timetable(self) -> Timetable:
        return self._held.timetable

    @property
    def lateness(self) -> int:
        return self._held.lateness

    @property
    def score(self) -> Score:
        return self._held.score

    @property
    def is_watched(self) -> bool:
        """Does anybody want to hear of plans on the way?"""
        return self._report is not None

    @property
    def is_decided(self) -> bool:
        """Is it known whether every deadline can be met?"""
        return self._is_feasible or bool(self.conflicts) or (self.has_plan and self.lateness == 0)

    @property
    def is_kept(self) -> bool:
        """Is the saved plan still in hand, and to be left as it is laid out?"""
        return self.has_plan and self._held.protection is Protection.KEPT

    @property
    def is_optimal(self) -> bool:
        """Is the lateness proven least? As in a `Result`, that says nothing of the layout."""
        return self.has_plan and self.lateness <= self.bound(self.goal.repair.measure)

    @property
    def is_final(self) -> bool:
        """Is there nothing left for a further method to do?"""
        return self._is_concluded or (self.is_kept and self.is_optimal)

    def layout_value(self, measure: Measure) -> int:
        return self.score.aims[self.goal.aims.index(measure)]

    def bound(self, measure: Measure) -> int:
        """Return the least that this measure of the score can be, as far as has been proven."""
        # A bound is for all the jobs, so it says nothing about the on-time ones among them.
        is_partial = measure in OF_ON_TIME_JOBS and self.lateness > 0
        return 0 if is_partial else self._bounds.get(measure, 0)

    def meets_bound(self, measure: Measure) -> bool:
        """Is this measure of the layout known to be as low as it can be?"""
        return self.layout_value(measure) <= self.bound(measure)

    def begin_with(self, saved: Schedule, protection: Protection) -> None:
        """Take a valid saved plan in hand, before any method runs."""
        self._plan = _Candidate(Timetable(self.instance, saved), self.goal, protection)

    def offer(self, schedule: Schedule, quietly: bool = False) -> bool:
        """Take a complete, valid schedule if it is better, and say so. It is reported unless `quietly`."""
        offered = _Candidate(Timetable(self.instance, schedule), self.goal)
        if self._plan is not None and not self._plan.yields_to(offered):
            return False
        was_decided = self.is_decided
        self._plan = offered
        if not quietly:
            self.announce(at_once=self.is_decided and not was_decided)
        return True

    def conclude(self, schedule: Schedule, is_least: bool) -> None:
        """Take a method's final schedule, and finish. Only a kept plan that is as good stands against it."""
        offered = _Candidate(Timetable(self.instance, schedule), self.goal)
        if self._is_feasible:
            offered.lateness = 0  # Known without a pass over what may be millions of visits.
        if not self.is_kept or self._held.yields_to(offered):
            self._plan = offered
        if is_least and self.conflicts:
            self.prove_at_least(self.goal.repair.measure, offered.lateness)
        self.finish()

    def finish(self) -> None:
        """Stop the later methods, none of which could do better."""
        self._is_concluded = True

    def prove_feasible(self) -> None:
        """Note that every deadline can be met, as shown by a test that makes no plan."""
        self._is_feasible = True

    def prove_infeasible(self, conflicts: tuple[Conflict, ...]) -> None:
        self.conflicts = tuple(with_binding_siblings(self.instance, each) for each in conflicts)
        self.prove_at_least(self.goal.repair.measure, 1)

    def prove_at_least(self, measure: Measure, bound: int) -> None:
        """Note a bound on a measure, for the plans that are as good by the measures before it."""
        self._bounds[measure] = max(bound, self._bounds.get(measure, 0))

    def announce(self, at_once: bool = False) -> None:
        """Report the plan in hand, unless the last report was only a moment ago."""
        is_due = at_once or time.monotonic() - self._reported_at > _SECONDS_BETWEEN_REPORTS
        if self._report and self.has_plan and is_due:
            self._report(self.result())
            self._reported_at = time.monotonic()

    def verdict(self) -> Verdict:
        return Verdict(status=self._status(), conflicts=self.conflicts)

    def result(self) -> Result:
        return Result(
            status=self._status(),
            conflicts=self.conflicts,
            instance=self.instance,
            schedule=self.timetable.schedule,
            optimal=self.is_optimal,
            prefer=self.goal.layout.name,
            bounds=dict(self._bounds),
        )

    @property
    def _held(self) -> _Candidate:
        assert self._plan is not None, "every method begins by offering a plan"
        return self._plan

    def _status(self) -> Status:
        if self.conflicts:
            return "infeasible"
        return "feasible" if self.is_decided else "unknown"
