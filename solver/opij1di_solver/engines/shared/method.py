"""A way to solve instances of some kind: a row of the table in `solving.py`."""

from collections.abc import Callable
from typing import NamedTuple

from opij1di_solver.compiled.features import Feature
from opij1di_solver.engines.shared.best import Best
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.goals import Goal
from opij1di_solver.model.instance import Instance


class Method(NamedTuple):
    handles: frozenset[Feature]
    """It is never given an instance with any other feature, so it cannot ignore a rule in silence."""

    solve: Callable[[Best, Budget], None] | None = None
    """Offers plans and bounds."""

    decide: Callable[[Best, Budget], None] | None = None
    """Settles only whether every deadline can be met, if it can do that with less work."""

    suits: Callable[[Instance, Goal], bool] | None = None
    """Any further condition."""

    def applies(self, instance: Instance, goal: Goal) -> bool:
        return instance.features <= self.handles and (self.suits is None or self.suits(instance, goal))


def unhandled(instance: Instance) -> NotImplementedError:
    """Return the error for an instance that no method handles, which is a fault of the program."""
    features = sorted(feature.value for feature in instance.features)
    return NotImplementedError(f"no method handles these features together: {', '.join(features)}")
