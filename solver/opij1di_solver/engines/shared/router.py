"""What the local search needs of an engine: ways through the machines for one party."""

from collections.abc import Callable, Iterator, Sequence
from operator import add
from typing import Protocol

from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.problem import Problem

Route = list[int]
"""A first step for each of a party's tasks, in their order, with the party in one place at a time."""


class Router(Protocol):
    """A finder of routes for one list of tasks. `options` has each task's open steps. None is no route."""

    @property
    def forced_waiting(self) -> int:
        """The idle steps that every route has, whatever the options. There may be more."""

    def any_route(self, options: Sequence[Bits]) -> Route | None:
        """Return the route that is quickest to find, with a leaning to early steps."""

    def soonest(self, options: Sequence[Bits]) -> Route | None:
        """Return a route that ends as early as can be."""

    def latest(self, options: Sequence[Bits]) -> Route | None:
        """Return a route with a leaning to late steps."""

    def tightest(self, options: Sequence[Bits], start_at: int) -> Route | None:
        """Return a route with the least waiting found: the first from `start_at` on, or else of all."""


RouterFor = Callable[[Problem, list[int]], Router]
"""Makes the router for these tasks of one party."""


def within_a_day(router: Router, problem: Problem, tasks: list[int]) -> Router:
    """Return a router that keeps these tasks to one day, if their party must choose one."""
    if not tasks or not problem.chooses_a_day(problem.tasks[tasks[0]].job):
        return router
    return _OneDayRouter(router, problem, tasks)


class _OneDayRouter:
    """With several days, a party comes on one. Any router keeps that rule if it is given a day at a time."""

    def __init__(self, router: Router, problem: Problem, tasks: list[int]) -> None:
        self._router = router
        self._days = problem.days
        self._lengths = [problem.tasks[number].length for number in tasks]
        # A fixed visit that leaves the choice of a day open has happened on an earlier one.
        self._is_exempt = [problem.tasks[number].fixed is not None for number in tasks]

    @property
    def forced_waiting(self) -> int:
        return self._router.forced_waiting

    def any_route(self, options: Sequence[Bits]) -> Route | None:
        return self._first(self._router.any_route, options, self._days)

    def soonest(self, options: Sequence[Bits]) -> Route | None:
        return self._first(self._router.soonest, options, self._days)

    def latest(self, options: Sequence[Bits]) -> Route | None:
        return self._first(self._router.latest, options, self._days[::-1])

    def tightest(self, options: Sequence[Bits], start_at: int) -> Route | None:
        first = next((at for at, day in enumerate(self._days) if day & bits.only(start_at)), 0)
        best = None
        for narrowed in self._day_by_day(options, self._days[first:] + self._days[:first]):
            route = self._router.tightest(narrowed, start_at)
            if route and (best is None or self._waiting(route) < self._waiting(best)):
                best = route
            if best and self._waiting(best) <= self.forced_waiting:
                break
        return best

    def _first(
        self, find: Callable[[Sequence[Bits]], Route | None], options: Sequence[Bits], days: list[Bits]
    ) -> Route | None:
        return next(filter(None, map(find, self._day_by_day(options, days))), None)

    def _day_by_day(self, options: Sequence[Bits], days: list[Bits]) -> Iterator[list[Bits]]:
        """Yield the options on each day that leaves every task some."""
        for day in days:
            narrowed = [
                steps if is_exempt else steps & day
                for steps, is_exempt in zip(options, self._is_exempt, strict=True)
            ]
            if all(narrowed):
                yield narrowed

    def _waiting(self, route: Route) -> int:
        return int(max(map(add, route, self._lengths)) - min(route) - sum(self._lengths))
