"""Routes for visits that differ in length and come in an order: searches over "which comes next"."""

import heapq
import random
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache, reduce
from itertools import pairwise
from operator import add, and_
from typing import NamedTuple

from opij1di_solver.compiled.order import Link, backwards, in_turn, lead_times
from opij1di_solver.engines.general.cheapest import CheapestRoutes
from opij1di_solver.engines.general.shapes import Shape
from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.router import Prices, Route

_MOST_TASKS_SEARCHED = 40
"""More are placed in one pass. That also bounds the depth of the recursion."""

# A search gives up after so many tries, with the best that it has.
_TRIES_FOR_A_ROUTE = 300
_TRIES_FOR_A_PROOF = 3_000
_TRIES_FOR_A_TIGHT_ROUTE = 1_500

_NEVER = 1 << 62

GapEnds = Callable[[int, int], int]
"""Takes the step after a task and the length of a gap, and gives the first step after the gap."""


@lru_cache(maxsize=4096)
def router_of(shape: Shape) -> "OrderedRouter":
    """Return the one router for a shape."""
    return OrderedRouter(shape)


class Soonest(NamedTuple):
    """A route, or None. If `is_proven`, no route ends earlier or, if there is none, no route exists."""

    route: Route | None
    is_proven: bool


class OrderedRouter:
    """A `Router` for tasks of one shape. It may miss a route where there are very many orders."""

    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        self.lengths = lengths = shape.lengths
        self.links = links = shape.links
        self.areas = shape.areas
        self.has_walks = bool(shape.walk.least_in_all(shape.areas))
        self.walks_from = [
            [shape.walk.gap(area, to) for to in self.areas] for area in range(max(self.areas, default=0) + 1)
        ]
        """From each area, the walk to each task."""
        self._walks_left: dict[tuple[Bits, int], int] = {}
        self.work = sum(lengths)
        self.everything = bits.below(len(lengths))
        self.links_to: list[list[Link]] = [[] for _ in lengths]
        self.links_from: list[list[Link]] = [[] for _ in lengths]
        for link in links:
            self.links_to[link.later].append(link)
            self.links_from[link.earlier].append(link)
        self.needs = [bits.of(link.earlier for link in own) for own in self.links_to]
        """For each task, the set of those that must be done before it."""
        self.gap_links = [link for link in links if link.gap]
        self.longest_gap_from = [max((link.gap for link in own), default=0) for own in self.links_from]
        self.by_priority = sorted(range(len(lengths)), key=lambda task: -self.longest_gap_from[task])
        """What starts a gap goes first, so that the others can fill it."""

    @cached_property
    def heads(self) -> list[int]:
        """For each task, the steps that the order puts before it."""
        return _steps_before(self.lengths, self.links)

    @cached_property
    def tails(self) -> list[int]:
        """For each task, its own steps and those that the order puts after it."""
        after = _steps_before(self.lengths, backwards(self.links))
        return [length + lead for length, lead in zip(self.lengths, after, strict=True)]

    @cached_property
    def forced_waiting(self) -> int:
        route, is_proven = self._with_nobody_else if self.gap_links or self.has_walks else (None, False)
        return self.waiting(route) if route and is_proven else self.shape.walk.least_in_all(self.areas)

    @cached_property
    def can_wait(self) -> bool:
        """Is it sure to find a route where nobody is in the way?"""
        return self._is_within_the_limit(self._with_nobody_else.route or [])

    @cached_property
    def _with_nobody_else(self) -> Soonest:
        """The shortest route that is found if every step is open."""
        if not self.links:
            return Soonest(self._area_by_area(), is_proven=True)
        gaps = sum(link.gap for link in self.gap_links) + self.shape.walk.between * len(self.lengths)
        return self.proven_soonest([bits.below(self.work + gaps)] * len(self.lengths))

    def walks_left(self, done: Bits, last: int) -> int:
        """Return the least walking that is still to come once these tasks are done, `last` the last."""
        if (done, last) not in self._walks_left:
            left = [area for task, area in enumerate(self.areas) if task == last or not done >> task & 1]
            self._walks_left[done, last] = self.shape.walk.least_in_all(left)
        return self._walks_left[done, last]

    def waiting(self, route: Route) -> int:
        return self.end_of(route) - min(route) - self.work

    def end_of(self, route: Route) -> int:
        """Return the step after a route's last."""
        return max(step + length for step, length in zip(route, self.lengths, strict=True))

    def any_route(self, options: Sequence[Bits]) -> Route | None:
        return self._limited(self._with_any_waiting(options), options)

    def soonest(self, options: Sequence[Bits]) -> Route | None:
        return self._limited(self._soonest(options, _TRIES_FOR_A_ROUTE, takes_the_first=False).route, options)

    def proven_soonest(self, options: Sequence[Bits], gap_ends: GapEnds = add) -> Soonest:
        """Return the soonest route with any waiting. `gap_ends` says when gaps are over, if not by slots."""
        return self._soonest(options, _TRIES_FOR_A_PROOF, takes_the_first=False, gap_ends=gap_ends)

    def latest(self, options: Sequence[Bits]) -> Route | None:
        """Return a late route: an early one in a mirror, in which time and the order run backwards."""
        width = max(steps.bit_length() + length for steps, length in zip(options, self.lengths, strict=True))
        mirror = router_of(self.shape._replace(links=backwards(self.links)))
        route = mirror.any_route(
            [
                bits.mirrored(steps, width - length + 1)
                for steps, length in zip(options, self.lengths, strict=True)
            ]
        )
        if route is None:
            return None
        return [width - length - step for step, length in zip(route, self.lengths, strict=True)]

    def with_no_needless_waiting(self, options: Sequence[Bits], start_at: int) -> Route | None:
        """Return a route that waits no more than it is forced to, if one is found."""
        if len(self.lengths) > _MOST_TASKS_SEARCHED or not self._allows(self.forced_waiting):
            return None
        return TightSearch(self, options, start_at).with_waiting(self.forced_waiting)

    def tightest(self, options: Sequence[Bits], start_at: int) -> Route | None:
        return self.with_no_needless_waiting(options, start_at) or self.with_some_waiting(options, start_at)

    def with_some_waiting(self, options: Sequence[Bits], start_at: int) -> Route | None:
        """Return the tightest route that is found, where none without needless waiting was."""
        anyhow = self._with_any_waiting(options)
        if anyhow is None:
            return None
        if len(self.lengths) <= _MOST_TASKS_SEARCHED:
            anyhow = self._compacted(anyhow, options)
            search = TightSearch(self, options, start_at)
            for waiting in range(self.forced_waiting + 1, self.waiting(anyhow)):
                if search.is_spent or not self._allows(waiting):
                    break
                if route := search.with_waiting(waiting):
                    return route
        return anyhow if self._is_within_the_limit(anyhow) else self._as_with_nobody_else(options)

    def cheapest(self, prices: Prices, is_tight: bool, draw: random.Random) -> Route | None:
        route = self._cheapest_routes.find(prices, is_tight, draw)
        if route and not self._is_within_the_limit(route):
            route = self._cheapest_routes.find(prices, True, draw)
        return route if route and self._is_within_the_limit(route) else None

    @cached_property
    def _cheapest_routes(self) -> CheapestRoutes:
        return CheapestRoutes(self.shape)

    def _allows(self, waiting: int) -> bool:
        return self.shape.most_waiting is None or waiting <= self.shape.most_waiting

    def _is_within_the_limit(self, route: Route) -> bool:
        return self.shape.most_waiting is None or not route or self._allows(self.waiting(route))

    def _limited(self, route: Route | None, options: Sequence[Bits]) -> Route | None:
        """Return this route, or else an early one that keeps the limit on waiting."""
        if route is None or self._is_within_the_limit(route):
            return route
        route = self._compacted(route, options)
        if self._is_within_the_limit(route):
            return route
        if len(self.lengths) > _MOST_TASKS_SEARCHED:
            return self._as_with_nobody_else(options)
        search = TightSearch(self, options, start_at=0)
        return search.with_waiting(self.shape.most_waiting or 0) or self._as_with_nobody_else(options)

    def _as_with_nobody_else(self, options: Sequence[Bits]) -> Route | None:
        """Return the shortest route of all, at the first start that is open to the whole of it."""
        offsets = self._with_nobody_else.route
        if offsets is None or not self.can_wait:
            return None
        starts = reduce(and_, (steps >> offset for steps, offset in zip(options, offsets, strict=True)))
        return [bits.lowest(starts) + offset for offset in offsets] if starts else None

    def _area_by_area(self) -> Route:
        route = [0] * len(self.lengths)
        for last, task in pairwise(sorted(range(len(route)), key=self.areas.__getitem__)):
            route[task] = route[last] + self.lengths[last] + self.walks_from[self.areas[last]][task]
        return route

    def _with_any_waiting(self, options: Sequence[Bits]) -> Route | None:
        if not all(options):
            return None
        return (
            self._in_one_pass(options)
            or self._soonest(options, _TRIES_FOR_A_ROUTE, takes_the_first=True).route
        )

    def _soonest(
        self, options: Sequence[Bits], tries: int, takes_the_first: bool, gap_ends: GapEnds = add
    ) -> Soonest:
        if not all(options):
            return Soonest(None, is_proven=True)
        if len(self.lengths) > _MOST_TASKS_SEARCHED:
            return Soonest(self._in_one_pass(options), is_proven=False)
        return SoonestSearch(self, options, tries, takes_the_first, gap_ends).run()

    def _in_one_pass(self, options: Sequence[Bits]) -> Route | None:
        """Return the route in which each task, once its turn has come, takes its first free option."""
        route = [0] * len(options)
        waiting_for = [len(own) for own in self.links_to]
        ready = [(bits.lowest(options[task]), task) for task, count in enumerate(waiting_for) if not count]
        heapq.heapify(ready)
        busy_for_area = [0] * len(self.walks_from)
        while ready:
            not_before, task = heapq.heappop(ready)
            busy = busy_for_area[self.areas[task]]
            free = bits.at_least(options[task], not_before) & ~bits.reaching(busy, self.lengths[task])
            if not free:
                return None
            route[task] = bits.lowest(free)
            for area, walks in enumerate(self.walks_from):
                busy_for_area[area] |= (
                    bits.run(route[task], self.lengths[task] + 2 * walks[task]) >> walks[task]
                )
            for link in self.links_from[task]:
                waiting_for[link.later] -= 1
                if not waiting_for[link.later]:
                    after = max(
                        route[each] + self.lengths[each] + gap for each, _, gap in self.links_to[link.later]
                    )
                    heapq.heappush(ready, (after, link.later))
        return route

    def _compacted(self, route: Route, options: Sequence[Bits]) -> Route:
        """Return the route with its last task kept, and each other as late as it can be before the next."""
        route = route.copy()
        latest_first = sorted(range(len(route)), key=route.__getitem__, reverse=True)
        for after, task in pairwise(latest_first):
            ends_by = route[after] - self.walks_from[self.areas[after]][task]
            ends_by = min([ends_by, *(route[link.later] - link.gap for link in self.links_from[task])])
            route[task] = bits.highest(options[task] & bits.below(ends_by - self.lengths[task] + 1))
        return route


def _steps_before(lengths: Sequence[int], links: Sequence[Link]) -> list[int]:
    """Return the steps before each task: all its forerunners, or their longest chain with its gaps."""
    forerunners = [0] * len(lengths)
    for earlier, later, _ in in_turn(tuple(links)):
        forerunners[later] |= forerunners[earlier] | bits.only(earlier)
    work_before = (sum(lengths[each] for each in bits.members(own)) for own in forerunners)
    return lead_times(work_before, lengths, links)


class SoonestSearch:
    """Tries orders of the tasks, each at its first option after the one before. Early starts go first."""

    def __init__(
        self,
        router: OrderedRouter,
        options: Sequence[Bits],
        tries: int,
        takes_the_first: bool,
        gap_ends: GapEnds,
    ) -> None:
        self._gap_ends = gap_ends
        self._router = router
        self._options = options
        self._tries_left = tries
        self._takes_the_first = takes_the_first
        self._route = [0] * len(options)
        self._best: Route | None = None
        self._best_end = max(map(add, map(int.bit_length, options), router.lengths))
        """A route must end before this to be of interest. At first, any that can end at all is."""
        if gap_ends is not add:  # The tails count gaps in slots, and must then rule nothing out.
            self._best_end += max(router.tails)
        self._reached_at: dict[tuple[int, ...], int] = {}

    def run(self) -> Soonest:
        self._extend(done=0, area=None, free_from=0, work_left=self._router.work)
        return Soonest(self._best, is_proven=self._tries_left > 0)

    def _extend(self, done: Bits, area: int | None, free_from: int, work_left: int) -> None:
        router = self._router
        if done == router.everything:
            self._best = self._route.copy()
            self._best_end = free_from
            if self._takes_the_first:
                self._tries_left = 0
            return
        if self._was_reached_sooner(done, area, free_from):
            return
        self._tries_left -= 1
        for start, _, task in sorted(self._next_tasks(done, area, free_from)):
            if self._tries_left <= 0 or start + work_left >= self._best_end:
                return
            self._route[task] = start
            length = router.lengths[task]
            self._extend(done | 1 << task, router.areas[task], start + length, work_left - length)

    def _was_reached_sooner(self, done: Bits, area: int | None, free_from: int) -> bool:
        """Was the party free sooner, with the same tasks done and gaps running? That is never worse."""
        running = [
            self._route[link.earlier]
            for link in self._router.gap_links
            if done >> link.earlier & 1 and not done >> link.later & 1
        ]
        state = done, area or 0, *running
        if self._reached_at.get(state, _NEVER) <= free_from:
            return True
        self._reached_at[state] = free_from
        return False

    def _next_tasks(self, done: Bits, area: int | None, free_from: int) -> list[tuple[int, int, int]]:
        """Return the start, priority and number of each possible next task, or none if one is too late."""
        router = self._router
        found = []
        for priority, task in enumerate(router.by_priority):
            if done >> task & 1:
                continue
            is_ready = not router.needs[task] & ~done
            not_before = free_from
            if router.has_walks and area is not None:
                not_before = self._gap_ends(free_from, router.walks_from[area][task])
            for earlier, _, gap in router.links_to[task] if is_ready else ():
                not_before = max(
                    not_before, self._gap_ends(self._route[earlier] + router.lengths[earlier], gap)
                )
            later_options = self._options[task] >> not_before
            if not later_options:
                return []
            start = not_before + bits.lowest(later_options)
            if start + router.tails[task] >= self._best_end:
                return []
            if is_ready:
                found.append((start, priority, task))
        return found


class TightSearch:
    """Tries orders of the tasks, with a few idle steps between them, for every start of the route at once.

    A task's place is an *offset* from the route's start. The starts that still work are a set, and shifting
    the task's options by its offset gives the starts that suit it, so one `&` tests them all.
    """

    def __init__(self, router: OrderedRouter, options: Sequence[Bits], start_at: int) -> None:
        self._router = router
        self._options = options
        self._start_at = start_at
        self._tries_left = _TRIES_FOR_A_TIGHT_ROUTE
        self._offsets = [0] * len(options)
        # Whenever anything is different, so is the order that goes first: a party tries many ways in time.
        shuffle = hash((start_at, *options))
        self._order = sorted(range(len(options)), key=lambda task: hash((shuffle, task)))
        self._found: Route | None = None
        self._wanted: Bits = 0
        self._latest_offsets: list[int] = []
        self._tried: dict[tuple[int, int, int, int], Bits] = {}

    @property
    def is_spent(self) -> bool:
        return self._tries_left <= 0

    def with_waiting(self, idle_steps: int) -> Route | None:
        """Return a route with at most so many idle steps, if one is found."""
        self._found = None
        router = self._router
        self._latest_offsets = [router.work + idle_steps - tail for tail in router.tails]
        # Only those starts are worth trying from which each task has an option where the order lets it be.
        self._wanted = ~0
        for steps, head, latest in zip(self._options, router.heads, self._latest_offsets, strict=True):
            self._wanted &= bits.reaching(steps >> head, latest - head + 1)
        self._tried = {}
        self._extend(done=0, area=0, offset=0, idle_left=idle_steps, gaps_end=0, starts=self._wanted)
        return self._found

    def _extend(
        self, done: Bits, area: int, offset: int, idle_left: int, gaps_end: int, starts: Bits
    ) -> None:
        router = self._router
        if done == router.everything:
            self._take(starts)
            return
        # Another order of the same tasks may have come to this point with some of these starts.
        state = done, area, offset, max(gaps_end, offset)
        tried = self._tried.get(state, 0)
        self._tried[state] = tried | starts
        starts &= ~tried
        if not starts:
            return
        for task in self._next_tasks(done, offset):
            earliest = offset
            latest = offset + idle_left if done else 0
            if router.has_walks:
                earliest += router.walks_from[area][task] if done else 0
                latest = min(latest, offset + idle_left - router.walks_left(done | 1 << task, task))
            for earlier, _, gap in router.links_to[task]:
                earliest = max(earliest, self._offsets[earlier] + router.lengths[earlier] + gap)
            for at in range(earliest, latest + 1):
                starts &= self._wanted
                self._tries_left -= 1
                if not starts or self._tries_left <= 0:
                    return
                if suited := starts & self._options[task] >> at:
                    self._offsets[task] = at
                    end = at + router.lengths[task]
                    new_gaps_end = max(gaps_end, end + router.longest_gap_from[task])
                    left = idle_left - (at - offset)
                    self._extend(done | 1 << task, router.areas[task], end, left, new_gaps_end, suited)

    def _next_tasks(self, done: Bits, offset: int) -> list[int]:
        """Return the tasks that may come next. None may, if it is too late for one that is left."""
        ready = []
        for task in self._order:
            if not done >> task & 1:
                if self._latest_offsets[task] < offset:
                    return []
                if not self._router.needs[task] & ~done:
                    ready.append(task)
        return ready

    def _take(self, starts: Bits) -> None:
        """Keep this route, and from now on want only starts that would be better."""
        later = bits.at_least(starts, self._start_at)
        start = bits.lowest(later or starts)
        self._found = [start + offset for offset in self._offsets]
        if not self._start_at:
            self._wanted = bits.below(start)
        else:  # To wander, any start from there on is good enough.
            self._wanted = 0 if later else bits.at_least(self._wanted, self._start_at)
