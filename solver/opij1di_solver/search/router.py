"""What the local search needs of an engine: ways through the machines for one party."""

from collections.abc import Callable, Sequence
from typing import Protocol

from opij1di_solver.search.bits import Bits
from opij1di_solver.search.problem import Problem

Route = list[int]
"""A first step for each of a party's tasks, in their order, with the party in one place at a time."""


class Router(Protocol):
    """Finds routes for one list of tasks, or None. `options` has the steps that are open to each."""

    @property
    def forced_waiting(self) -> int:
        """Idle steps that every route has, whatever the options. There may be more."""

    def any_route(self, options: Sequence[Bits]) -> Route | None:
        """The quickest to find, with a leaning to early steps."""

    def soonest(self, options: Sequence[Bits]) -> Route | None:
        """One that ends as early as can be."""

    def latest(self, options: Sequence[Bits]) -> Route | None:
        """One with a leaning to late steps."""

    def tightest(self, options: Sequence[Bits], start_at: int) -> Route | None:
        """One with as little waiting as is found: the first such from `start_at` on, or else of all."""


RouterFor = Callable[[Problem, list[int]], Router]
"""Makes the router for these tasks of one party."""
