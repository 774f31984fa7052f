"""Give a few operations a step each, all different. Sets of steps are bits."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import islice
from operator import or_

from opij1di_solver.unit.problem import members

_MOST_WINDOWS_TRIED = 40
_MOST_WAITING_TRIED = 60


def partial_match(options: Sequence[int], late: bool = False) -> list[int | None]:
    """A largest matching, by augmenting paths, that takes early steps first, or late ones."""
    steps: list[int | None] = [None] * len(options)
    holder: dict[int, int] = {}
    taken = 0
    for start in range(len(options)):
        queue, wanted_by, seen = [start], {start: start}, 0
        for each in queue:  # It grows as it is read.
            if free := options[each] & ~taken:
                step: int | None = (free if late else free & -free).bit_length() - 1
                taken |= 1 << (step or 0)
                while step is not None:
                    holder[step] = each
                    step, steps[each], each = steps[each], step, wanted_by[each]
                break
            for step in members(options[each] & ~seen):
                wanted_by[holder[step]] = each
                queue.append(holder[step])
            seen |= options[each]
    return steps


def match(options: Sequence[int], late: bool = False) -> list[int] | None:
    if not all(options) or reduce(or_, options, 0).bit_count() < len(options):
        return None
    steps = [step for step in partial_match(options, late) if step is not None]
    return steps if len(steps) == len(options) else None


def least_that_matches(count: int, options_for: Callable[[int], list[int]]) -> int:
    """The least number below `count` whose options can be matched, if larger numbers give larger options."""
    return bisect_left(range(count), True, key=lambda number: match(options_for(number)) is not None)


def closest_together(options: Sequence[int], start_at: int = 0) -> list[int] | None:
    """A matching in the shortest window that is found. Of equal windows, the first from `start_at` on."""
    anyhow = match(options)
    if anyhow is None:
        return None
    count, reachable = len(options), list(options)
    for length in range(1, min(max(anyhow) - min(anyhow) + 1, count + _MOST_WAITING_TRIED) + 1):
        starts, union = -1, 0
        for index, each in enumerate(options):
            reachable[index] |= each >> length - 1
            starts &= reachable[index]
            union |= each
        if length < count:
            continue
        starts &= union & union >> length - 1
        later = starts >> start_at << start_at
        for part in (later, starts ^ later):
            for start in islice(members(part), _MOST_WINDOWS_TRIED):
                if steps := match([each >> start & (1 << length) - 1 for each in options]):
                    return [start + step for step in steps]
    return anyhow
