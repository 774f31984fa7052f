"""The shape of a party's tasks. Most parties share a few shapes, and so the work of routing them."""

from collections.abc import Sequence
from typing import NamedTuple

from opij1di_solver.compiled.order import Link
from opij1di_solver.compiled.walks import Walk
from opij1di_solver.engines.shared.problem import Problem


class Shape(NamedTuple):
    """All that a route depends on, but for the options. `areas` has each task's, where walks differ."""

    lengths: tuple[int, ...]
    links: tuple[Link, ...]
    areas: tuple[int, ...]
    walk: Walk
    most_waiting: int | None = None


def shape_of(problem: Problem, numbers: Sequence[int]) -> Shape:
    """Return the shape of these tasks of one party, with no limit on its waiting."""
    compiled = problem.instance.compiled
    tasks = [problem.tasks[number] for number in numbers]
    walk = compiled.walk
    areas = (0,) * len(tasks)
    if walk.between > walk.within:
        own = [compiled.areas[task.machine] for task in tasks]
        # Numbered as they come, more parties have the same shape.
        areas = tuple(map(list(dict.fromkeys(own)).index, own))
    return Shape(tuple([task.length for task in tasks]), tuple(problem.links(numbers)), areas, walk)
