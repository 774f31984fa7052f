"""What the local search needs of an engine: ways through the machines for one party."""

from collections.abc import Callable, Sequence
from typing import Protocol

from opij1di_solver.search.bits import Bits
from opij1di_solver.search.problem import Problem

Route = list[int]
"""A step for each of a party's tasks, such that the party is never in two places at once."""


class Router(Protocol):
    """Finds routes for one list of tasks, or None. `options` has the steps that are open to each."""

    def any_route(self, options: Sequence[Bits]) -> Route | None:
        """The quickest to find, with a leaning to early steps."""

    def soonest(self, options: Sequence[Bits]) -> Route | None:
        """One that ends as early as can be."""

    def latest(self, options: Sequence[Bits]) -> Route | None:
        """One with a leaning to late steps."""

    def tightest(self, options: Sequence[Bits], start_at: int) -> Route | None:
        """One with the least waiting. Of those, the first from `start_at` on, or else the first of all."""


RouterFor = Callable[[Problem, list[int]], Router]
"""Makes the router for these tasks of one party."""
