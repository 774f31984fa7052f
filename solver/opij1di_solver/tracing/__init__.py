"""An algorithm's steps for an instance, by name, one at a time."""

from collections.abc import Iterator

from opij1di_solver import limits
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.values import check_choice
from opij1di_solver.tracing import late_jobs, left_shift, two_machines
from opij1di_solver.tracing.left_shift import job_queue
from opij1di_solver.tracing.step import Step

__all__ = ["LEFT_SHIFT", "TRACES", "Step", "job_queue", "line_of_step", "trace"]

LEFT_SHIFT = "left-shift"
TRACES = {LEFT_SHIFT: left_shift.steps, "late-jobs": late_jobs.steps, "two-machines": two_machines.steps}
_LINES = {**left_shift.LINES, **late_jobs.LINES, **two_machines.LINES}


def trace(instance: Instance, *, algorithm: str = LEFT_SHIFT) -> Iterator[Step]:
    """The steps of "left-shift", "late-jobs" or "two-machines". Each is made when asked for.

    An instance that the algorithm does not apply to is refused at once.
    """
    check_choice("algorithm", algorithm, TRACES)
    limits.check_operations(len(instance.jobs), len(instance.machines))
    return TRACES[algorithm](instance)


def line_of_step(step: Step) -> str:
    """What follows from another step is indented under it."""
    return _LINES[step.kind](step.fields)
