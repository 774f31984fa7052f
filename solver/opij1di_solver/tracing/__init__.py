"""An algorithm's steps for an instance, by name, one at a time."""

from collections.abc import Iterator
from itertools import chain

from opij1di_solver import limits
from opij1di_solver.model.instance import Instance
from opij1di_solver.tracing import late_jobs, left_shift, two_machines
from opij1di_solver.tracing.step import Step
from opij1di_solver.values import check_choice

__all__ = ["LEFT_SHIFT", "TRACES", "Step", "line_of_step", "trace"]

LEFT_SHIFT = "left-shift"
TRACES = {LEFT_SHIFT: left_shift.steps, "late-jobs": late_jobs.steps, "two-machines": two_machines.steps}
_LINES = {**left_shift.LINES, **late_jobs.LINES, **two_machines.LINES}


def trace(instance: Instance, *, algorithm: str = LEFT_SHIFT) -> Iterator[Step]:
    """Return the steps of a textbook algorithm on an instance. They are made as they are asked for.

    For n jobs on m machines, `algorithm` is one of:

    - "left-shift": can every deadline be met, and how? (Brucker, Scheduling Algorithms, 5th edition,
      pp. 163-168.) The number of shifts can be quadratic in n. The instance must have no rule but deadlines.
    - "late-jobs": the fewest late jobs, whatever their weights, by a binary search in O(nm log n) (the same
      book). The instance must have no rule but deadlines.
    - "two-machines": the earliest finish, in O(n) (Gonzalez and Sahni, 1976). The instance must have two
      machines, and no rule but lengths and skipped machines. A long visit must not be able to run into a
      break. Deadlines play no part.

    Any other name, an instance that the algorithm does not apply to, and more than 10,000,000 jobs ×
    machines raise `InputError` at once, before the first step.

    >>> from opij1di_solver import Instance, Job
    >>> instance = Instance(1, [Job("A", 2), Job("B", 2)])
    >>> [step.kind for step in trace(instance)]
    ['place', 'load', 'place', 'shift', 'load', 'verdict']
    """
    check_choice("algorithm", algorithm, TRACES)
    limits.check_operations(len(instance.jobs), len(instance.machines))
    steps = TRACES[algorithm](instance)
    return chain([next(steps)], steps)  # A refusal comes before the first step, and is due now.


def line_of_step(step: Step) -> str:
    """Return a step as a line of text. A step that follows from another is indented under it."""
    return _LINES[step.kind](step.fields)
