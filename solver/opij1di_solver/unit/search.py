"""Solve a real day: the cheapest method first, and a search only for what is still open after it."""

import contextlib
import time
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from opij1di_solver import limits
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.values import Ints
from opij1di_solver.plain.colouring import colour
from opij1di_solver.plain.layouts import lay_out
from opij1di_solver.search.budget import Budget, TooLargeError
from opij1di_solver.textbook.demand import fits
from opij1di_solver.unit import counting
from opij1di_solver.unit.local_search import LocalSearch
from opij1di_solver.unit.problem import Plan, Problem
from opij1di_solver.views.changes import Told
from opij1di_solver.views.conflicts import clash
from opij1di_solver.views.result import Conflict, Result, Status
from opij1di_solver.views.rooms import with_copies

if TYPE_CHECKING:
    from opij1di_solver.unit.exact import Model

_SECONDS_BETWEEN_REPORTS = 0.3


class DaySearch:
    """Holds the best plan so far, and what has been proven. There is a valid plan from the start.

    Call `decide`, `repair` and `lay_out` in this order, as far as is wanted.
    """

    def __init__(
        self,
        instance: Instance,
        repair: str,
        layout: str,
        budget: Budget,
        report: Callable[[Result], object] | None = None,
    ) -> None:
        self._instance, self._repair, self._layout, self._budget, self._report = (
            instance,
            repair,
            layout,
            budget,
            report,
        )
        self._problem, self._told = Problem(instance, layout), Told.of(instance)
        self._conflicts: tuple[Conflict, ...] = ()
        self._least: int | None = None
        self._saved = instance.schedule and instance.schedule.arranged(
            instance.jobs.names, instance.machine_names
        )
        self._familiar = False
        self._reported = -np.inf
        self._patience = 150 + 25 * len(self._problem.parties)
        self._plan = LocalSearch(self._problem, repair, layout).plan
        self._rank = self._ranked(self._plan)

    def result(self) -> Result:
        on_time = self._rank[0] == 0
        status: Status = "feasible" if on_time else "infeasible" if self._conflicts else "unknown"
        return self._result(self._plan, status, optimal=on_time or self._rank[0] == self._least)

    def begin_from(self, slots: Ints, proven: Result | None = None) -> None:
        """Take a valid schedule into account. The saved one is given up only for one that is really better.

        `proven` is a result whose verdict and measure are known.
        """
        if proven is not None:
            self._conflicts = proven.conflicts
            self._least = proven.measures.cost(self._repair) if proven.optimal else None
        if (plan := self._problem.plan_of(slots)) is not None and (rank := self._ranked(plan))[
            :-1
        ] <= self._rank[:-1]:
            self._plan, self._rank, self._familiar = plan, rank, proven is None

    def decide(self) -> None:
        """Can every deadline be met?"""
        self._announce()
        if self._undecided():
            self._conflicts = counting.counted_conflicts(self._problem)
        if self._undecided():
            self._try_the_plain_plan()
        if self._undecided() and self._flow_is_exact():
            self._by_flow(len(self._problem.slots))
        if self._undecided():
            self._improve(self._budget.share(0.35), lambda: not self._rank[0])
        if self._undecided() and self._fit(range(len(self._instance.jobs)), self._budget) is False:
            self._conflicts = (clash(self._instance, self._smallest_clash()),)
        self._announce(always=bool(self._conflicts))

    def repair(self) -> None:
        """Give up as little as can be."""
        if not self._conflicts or self._rank[0] == self._least:
            return
        self._improve(self._budget.share(0.25), lambda: self._rank[0] == self._least)
        optional = self._repair == "late-jobs"  # Whatever is late can be put after everything else.
        with contextlib.suppress(TooLargeError):
            if self._rank[0] != self._least:
                model = self._model(
                    0 if optional else self._rank[0], self._budget.share(0.8), optional, only_binding=True
                )
                if model.search(self._offer_part, model.lateness(self._repair), self._plan) == "optimal":
                    self._least = self._rank[0]
                    self._announce(always=True)

    def lay_out(self) -> None:
        """Improve the layout, with the measure no worse."""
        if (
            self._layout == "earliest"
            and not self._rank[0]
            and self._flow_is_exact()
            and self._end_earliest()
        ):
            return
        self._improve(self._budget.share(0.6), lambda: not any(self._rank[1:-1]))
        with contextlib.suppress(TooLargeError):
            if any(self._rank[1:-1]):
                self._lay_out_exactly()
        if not self._budget.spent():
            self._offer(LocalSearch(self._problem, self._repair, self._layout, self._plan).tidy(self._budget))

    def _end_earliest(self) -> bool:
        """Binary search with the flow. False if that is too large to build."""
        too_few = 0
        while (enough := max(self._plan, default=0) + 1) > too_few + 1 and not self._budget.spent():
            steps = (too_few + enough) // 2
            if (found := self._by_flow(steps)) is None:
                return False
            too_few = too_few if found else steps
        return True

    def _lay_out_exactly(self) -> None:
        cost = self._rank[0]
        model = self._model(
            NO_DEADLINE if cost and self._repair == "late-jobs" else cost, self._budget.share(0.95)
        )
        if cost:
            model.cp.add(model.lateness(self._repair) <= cost)
        for place, make_goal in enumerate(model.goals(self._layout, self._plan), 1):
            goal = make_goal()
            if self._rank[place] and model.search(self._offer_part, goal, self._plan) != "optimal":
                return
            model.cp.add(goal <= self._rank[place])

    def _try_the_plain_plan(self) -> None:
        """Rules often bind few jobs, and a tight plain instance is hard for every other method here."""
        deadlines, m = self._instance.deadlines, len(self._instance.machines)
        if (
            not self._budget.spent()
            and deadlines.size * m <= limits.MAX_SEARCH_OPERATIONS
            and fits(deadlines, m)
        ):
            slots = lay_out(deadlines, m, "earliest")[self._instance.day.visits]
            self._offer(
                LocalSearch(
                    self._problem,
                    self._repair,
                    self._layout,
                    np.searchsorted(self._problem.slots, slots).tolist(),
                ).plan
            )

    def _undecided(self) -> bool:
        return bool(self._rank[0]) and not self._conflicts

    def _flow_is_exact(self) -> bool:
        """With only these rules the machines are alike, and edge colouring can assign them afterwards."""
        return (
            set(self._instance.day.binding_rules) <= {"arrival", "away", "now"}
            and not self._instance.day.fixed
        )

    def _by_flow(self, steps: int) -> bool | None:
        """Offer a plan that is on time and within the first so many steps, if there is one.

        None: too large.
        """
        flow = counting.flow_for(self._problem, self._problem.operations, (1 << steps) - 1)
        if flow and flow.fits:
            self._offer(colour(flow.steps().reshape(len(self._instance.jobs), -1)).ravel().tolist())
        return flow.fits if flow else None

    def _improve(self, budget: Budget, enough: Callable[[], bool]) -> None:
        def found(plan: Plan) -> bool:
            self._offer(plan)
            return enough()

        if not enough() and not budget.spent():
            LocalSearch(self._problem, self._repair, self._layout, self._plan).improve(
                budget, found, self._patience
            )

    def _model(
        self,
        extension: int,
        budget: Budget,
        optional: bool = False,
        only_binding: bool = False,
        jobs: Iterable[int] | None = None,
    ) -> "Model":
        """A model in which no job is more than `extension` slots late."""
        if budget.spent():
            raise TooLargeError
        from opij1di_solver.unit.exact import Model

        problem, chosen = self._problem, None if jobs is None else set(jobs)
        options = {
            number: each.allowed
            & (-1 if each.fixed and optional else problem.up_to(problem.deadlines[each.job] + extension))
            for number, each in enumerate(problem.operations)
            if (problem.binds(each) or not only_binding) and (chosen is None or each.job in chosen)
        }
        return Model(problem, options, budget, optional)

    def _fit(self, jobs: Sequence[int], budget: Budget) -> bool | None:
        """Can these jobs, taken alone, be on time? None if that stays open."""
        whole = len(jobs) == len(self._instance.jobs)
        try:
            model = self._model(0, budget, only_binding=True, jobs=jobs)
        except TooLargeError:
            return None
        status = model.search(self._offer_part if whole else bool, hint=self._plan)
        return None if status == "unknown" else status == "optimal"

    def _smallest_clash(self) -> list[int]:
        """Leave out runs of jobs, ever shorter, for as long as the rest still do not fit."""
        jobs = sorted(
            {each.job for each in self._problem.operations if self._problem.binds(each)},
            key=self._problem.deadlines.__getitem__,
            reverse=True,
        )
        budget, length = self._budget.share(0.4), len(jobs)
        while length > 1 and not budget.spent():
            length, start = (length + 1) // 2, 0
            while start < len(jobs):
                rest = jobs[:start] + jobs[start + length :]
                if rest and self._fit(rest, budget) is False:
                    jobs = rest
                else:
                    start += length
        return jobs

    def _offer_part(self, steps: list[int | None]) -> None:
        self._offer(self._problem.completed(steps))

    def _offer(self, plan: Plan) -> None:
        rank, compared = self._ranked(plan), slice(-1 if self._familiar and not self._rank[0] else None)
        if rank[compared] < self._rank[compared]:
            self._familiar = False
            on_time_at_last = self._rank[0] > rank[0] == 0
            self._plan, self._rank = plan, rank
            self._announce(always=on_time_at_last)

    def _announce(self, always: bool = False) -> None:
        if self._report and (always or time.monotonic() - self._reported > _SECONDS_BETWEEN_REPORTS):
            self._report(self.result())
            self._reported = time.monotonic()

    def _result(self, plan: Plan, status: Status, optimal: bool) -> Result:
        slots = self._problem.table(plan)
        wanted = None
        if "copies" in self._instance.day.rules:
            # A visit that keeps its slot keeps its room, a past one above all.
            wanted = np.zeros_like(slots)
            for before, where in (
                (self._saved, True),
                (self._told, True),
                (self._saved, slots < self._instance.day.now),
            ):
                if before is not None:
                    rooms = 1 if before.copies is None else before.copies.clip(min=1)
                    wanted = np.where(where & (before.slots == slots), rooms, wanted)
        return Result(
            status=status,
            conflicts=self._conflicts,
            instance=self._instance,
            schedule=with_copies(self._instance, slots, wanted),
            optimal=optimal,
        )

    def _ranked(self, plan: Plan) -> tuple[int, ...]:
        """The measure, what the layout wants, and last a preference for finishing early. Less is better."""
        result = self._result(plan, "unknown", optimal=False)
        measures, slots, deadlines = result.measures, result.schedule.slots, self._instance.deadlines
        if self._layout == "latest":
            aims = np.where((deadlines == NO_DEADLINE) | (result.tardiness > 0), 0, deadlines)
            wants: tuple[int, ...] = (int(np.abs(aims[:, None] - slots)[slots > 0].sum()),)
        elif self._layout == "fewest-changes":
            forced = int(self._problem.forced_changes.sum())
            wants = (measures.changed_jobs or 0, (measures.changes or 0) - forced, measures.total_waiting)
        else:
            wants = (measures.makespan if self._layout == "earliest" else measures.total_waiting,)
        return (
            measures.cost(self._repair),
            *wants,
            measures.total_waiting * (self._layout == "earliest") + int(result.finishes.sum()),
        )
