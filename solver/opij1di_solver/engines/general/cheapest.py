"""The cheapest route for visits of any shape, where each start has a price. It tries orders of the tasks."""

import random
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise, permutations

import numpy as np

from opij1di_solver.engines.general.shapes import Shape
from opij1di_solver.engines.shared.assignment import cheapest_matching
from opij1di_solver.engines.shared.router import BARRED, Prices, Route
from opij1di_solver.values import Ints

_MOST_ORDERS = 720
_MOST_LOOSE_ORDERS = 6
_MOST_PRICES_SUMMED = 60_000
_SEED = 0


class CheapestRoutes:
    """For tasks of one shape. An order is held as *offsets*: each task as soon after the first as can be."""

    def __init__(self, shape: Shape) -> None:
        self._shape = shape
        self._count = len(shape.lengths)
        is_free = not shape.links and not shape.walk.least_in_all(shape.areas)
        self._is_a_matching = is_free and max(shape.lengths, default=1) == 1

    def find(self, prices: Prices, is_tight: bool, draw: random.Random) -> Route | None:
        if self._is_a_matching:
            return cheapest_matching(prices, is_tight)
        if is_tight:
            return self._tight(prices, draw)
        # Of many orders only a few can be tried with waiting, but all of them without.
        routes = [self._tight(prices, draw)] if len(self._orders) > _MOST_LOOSE_ORDERS else []
        routes.append(self._loose(prices, draw))
        return min(
            filter(None, routes), key=lambda route: prices[range(self._count), route].sum(), default=None
        )

    def _tight(self, prices: Prices, draw: random.Random) -> Route | None:
        """Price each of the shortest orders at every start at once."""
        offsets = self._shortest
        steps = prices.shape[1]
        starts = steps - int(offsets.max(axis=1).min())
        if starts <= 0:
            return None
        most = max(1, _MOST_PRICES_SUMMED // (starts * self._count))
        if len(offsets) > most:
            first = draw.randrange(len(offsets) - most + 1)
            offsets = offsets[first : first + most]
        padded = np.full((self._count, starts + int(offsets.max())), BARRED)
        padded[:, : min(steps, padded.shape[1])] = prices[:, : padded.shape[1]]
        windows = np.lib.stride_tricks.sliding_window_view(padded, starts, axis=1)
        totals = windows[np.arange(self._count), offsets].sum(axis=1)
        order, start = divmod(int(totals.argmin()), starts)
        return (offsets[order] + start).tolist() if totals[order, start] < BARRED else None

    def _loose(self, prices: Prices, draw: random.Random) -> Route | None:
        """Try a few orders, in each of which a task may wait for a cheaper start."""
        orders = self._orders
        if len(orders) > _MOST_LOOSE_ORDERS:
            orders = [self._in_order(prices.argmin(axis=1).tolist()), *draw.sample(orders, 2)]
        price, route = min(self._in_this_order(prices, order) for order in orders)
        return route if price < BARRED else None

    def _in_this_order(self, prices: Prices, order: Sequence[int]) -> tuple[float, Route]:
        offsets = self._offsets(order)
        delays = prices.shape[1] - offsets[order[-1]]
        if delays <= 0:
            return BARRED, []
        # Each task is delayed from its offset by no less than the one before, which keeps every gap.
        totals = [prices[order[0], :delays]]
        for task in order[1:]:
            totals.append(np.minimum.accumulate(totals[-1]) + prices[task, offsets[task] :][:delays])
        route = offsets.copy()
        for task, own in zip(reversed(order), reversed(totals), strict=True):
            delays = int(own[:delays].argmin()) + 1
            route[task] += delays - 1
        return totals[-1][route[order[-1]] - offsets[order[-1]]], route

    @cached_property
    def _orders(self) -> list[tuple[int, ...]]:
        """All the orders that the links allow or, where they are many, a sample."""
        tasks = range(self._count)
        if self._count <= 4:
            return list(dict.fromkeys(map(self._in_order, permutations(tasks))))
        draw = random.Random(_SEED)
        drawn = [draw.sample(tasks, self._count) for _ in range(_MOST_ORDERS)]
        if self._shape.walk.between > self._shape.walk.within:  # Few random orders go area by area.
            for keys in drawn[::2]:
                turns = draw.sample(tasks, self._count)
                keys[:] = [
                    turns[area] * self._count + key for area, key in zip(self._shape.areas, keys, strict=True)
                ]
        return list(dict.fromkeys(map(self._in_order, drawn)))

    @cached_property
    def _shortest(self) -> Ints:
        """The offsets of those orders that take the least time."""
        offsets = np.array([self._offsets(order) for order in self._orders])
        spans = (offsets + self._shape.lengths).max(axis=1)
        shortest: Ints = offsets[spans == spans.min()]
        return shortest

    @cached_property
    def _forerunners(self) -> list[set[int]]:
        return [
            {link.earlier for link in self._shape.links if link.later == task} for task in range(self._count)
        ]

    def _in_order(self, keys: Sequence[int]) -> tuple[int, ...]:
        """Return the tasks by rising keys, as far as their links allow."""
        left = sorted(range(self._count), key=keys.__getitem__)
        order: list[int] = []
        while left:
            order.append(next(task for task in left if self._forerunners[task].issubset(order)))
            left.remove(order[-1])
        return tuple(order)

    def _offsets(self, order: Sequence[int]) -> list[int]:
        lengths, links, areas, walk, _ = self._shape
        offsets = [0] * self._count
        for last, task in pairwise(order):
            after_gaps = [offsets[each] + lengths[each] + gap for each, later, gap in links if later == task]
            offsets[task] = max(
                [offsets[last] + lengths[last] + walk.gap(areas[last], areas[task]), *after_gaps]
            )
        return offsets
