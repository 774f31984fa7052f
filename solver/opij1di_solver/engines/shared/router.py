"""What the local search needs of an engine: ways through the machines for one party."""

import random
from collections.abc import Callable, Sequence
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.draft import DraftPlan

Route = list[int]
"""A first step for each of a party's tasks, in their order, with the party in one place at a time."""


Prices = NDArray[np.float64]
"""For each task, the price of beginning at each step. From `BARRED` on, it cannot begin there."""

BARRED = 1e9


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

    def cheapest(self, prices: Prices, is_tight: bool, draw: random.Random) -> Route | None:
        """Return the route of least price that is found. If it `is_tight`, it has only its forced waiting."""


RouterFor = Callable[[DraftPlan, list[int]], Router]
"""Makes the router for these tasks of one party in a draft."""
