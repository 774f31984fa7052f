"""What the search for a real day needs of an engine, which knows one family of problems."""

from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from opij1di_solver.analysis.result import Conflict
from opij1di_solver.compiled.features import Feature
from opij1di_solver.engines.shared.best import Best
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.exact import TaskModel, TaskScope
from opij1di_solver.engines.shared.goals import Goal
from opij1di_solver.engines.shared.problem import Problem
from opij1di_solver.engines.shared.router import RouterFor
from opij1di_solver.engines.shared.sizing import steps_for
from opij1di_solver.model.instance import Instance

Shortcut = Callable[["Engine", Problem, Best, Budget], None]
"""A cheap method for a special case. It offers what it finds, and does nothing where it does not apply."""


class Engine(NamedTuple):
    features: frozenset[Feature]
    """Those that all its parts honour."""

    reach: Callable[[Instance], int]
    """How far from the nearest mark a best plan may need to go: see `Steps`."""

    router_for: RouterFor

    counted_conflicts: Callable[[Problem, Collection[int], Budget], tuple[Conflict, ...]]
    """Conflicts that a person can check by counting. If it finds none, there may still be one.

    It is given the jobs that are late in some plan, since no other can be impossible alone.
    """

    model: Callable[[Problem, TaskScope, Budget], TaskModel]

    shortcuts_to_a_verdict: tuple[Shortcut, ...] = ()

    shortcuts_to_a_layout: tuple[Shortcut, ...] = ()

    jobs_that_cannot_wait: Callable[[Problem], Iterable[int]] = lambda _problem: ()
    """The jobs that no pin anchors, and that might still find no room after everything else."""

    def problem(self, instance: Instance, goal: Goal, by_hand: bool = False) -> Problem:
        """Return the instance as this engine's searches see it. Raise InputError if it is too large.

        For changes `by_hand`, the issued plan is complete, and every room is a pool of its own.
        """
        steps = steps_for(instance, goal, self.reach(instance), is_planned=by_hand)
        problem = Problem(instance, goal, steps, rooms_apart=by_hand)
        problem.anchored.update(self.jobs_that_cannot_wait(problem))
        return problem
