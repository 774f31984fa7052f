"""Routes for one-slot visits. Any different steps will do, so a route is a matching of tasks to steps."""

import random
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import islice
from operator import or_

from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.assignment import cheapest_matching
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.router import Prices, Route

_MOST_WINDOWS_TRIED = 40
_MOST_WAITING_TRIED = 60
_MOST_TASKS_DRAWN_TOGETHER = 60


class MatchingRouter:
    """A `Router` that misses no route."""

    forced_waiting = 0

    def any_route(self, options: Sequence[Bits]) -> Route | None:
        return match(options)

    def soonest(self, options: Sequence[Bits]) -> Route | None:
        route = match(options)
        if route is None:
            return None

        def within(count: int) -> Route | None:
            return match([each & bits.below(count) for each in options])

        # No route ends before every task has had its first option.
        counts = range(max(map(bits.lowest, options)) + 1, max(route) + 1)
        least = bisect_left(counts, True, key=lambda count: within(count) is not None)
        return within(counts[least]) if least < len(counts) else route

    def latest(self, options: Sequence[Bits]) -> Route | None:
        return match(options, late=True)

    def tightest(self, options: Sequence[Bits], start_at: int) -> Route | None:
        return closest_together(options, start_at)

    def cheapest(self, prices: Prices, is_tight: bool, draw: random.Random) -> Route | None:
        return cheapest_matching(prices, is_tight)


def match(options: Sequence[Bits], late: bool = False) -> Route | None:
    """Return a different step for each task, or None if there is no such choice."""
    if not all(options) or reduce(or_, options, 0).bit_count() < len(options):
        return None
    steps = [step for step in largest_matching(options, late) if step is not None]
    return steps if len(steps) == len(options) else None


def largest_matching(options: Sequence[Bits], late: bool = False) -> list[int | None]:
    """Return steps for as many tasks as can have one, early or `late` ones, by augmenting paths."""
    pick = bits.highest if late else bits.lowest
    step_of: list[int | None] = [None] * len(options)
    holder_of: dict[int, int] = {}
    taken = 0
    for newcomer in range(len(options)):
        # Breadth first, look for a task that has a free step and whose own step is wanted, by a chain of
        # such wants, by the newcomer. Mostly that is the newcomer itself.
        queue = [newcomer]
        wanted_by = {newcomer: newcomer}
        seen = 0
        for task in queue:  # It grows as it is read.
            if free := options[task] & ~taken:
                step: int | None = pick(free)
                taken |= 1 << pick(free)
                while step is not None:  # Each task on the chain hands its step to the one that wanted it.
                    holder_of[step] = task
                    step, step_of[task] = step_of[task], step
                    task = wanted_by[task]
                break
            for held in bits.members(options[task] & ~seen):
                wanted_by[holder_of[held]] = task
                queue.append(holder_of[held])
            seen |= options[task]
    return step_of


def closest_together(options: Sequence[Bits], start_at: int = 0) -> Route | None:
    """Return a matching in the shortest window found. Of equal windows, the first from `start_at` on."""
    anyhow = match(options)
    if anyhow is None or len(options) > _MOST_TASKS_DRAWN_TOGETHER:
        return anyhow
    longest = min(max(anyhow) - min(anyhow) + 1, len(options) + _MOST_WAITING_TRIED)
    for length, starts in _promising_windows(options, longest):
        window = bits.below(length)
        later = bits.at_least(starts, start_at)
        for part in (later, starts & ~later):
            for start in islice(bits.members(part), _MOST_WINDOWS_TRIED):
                if steps := match([each >> start & window for each in options]):
                    return [start + step for step in steps]
    return anyhow


def _promising_windows(options: Sequence[Bits], longest: int) -> Iterator[tuple[int, Bits]]:
    """Yield each length of window that could hold the tasks, rising, with the starts worth trying."""
    anybody = reduce(or_, options)
    # For each task, the starts from which a window of the present length holds one of its options.
    reached = list(options)
    for length in range(1, longest + 1):
        last = length - 1
        # A shortest window is used at both of its ends.
        starts = anybody & anybody >> last
        for task, steps in enumerate(options):
            reached[task] |= steps >> last
            starts &= reached[task]
        if length >= len(options):
            yield length, starts
