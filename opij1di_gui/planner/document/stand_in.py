"""A plan must have a machine. Until one is named, it has a stand-in, which the window does not show."""

from opij1di_solver import InputError, Instance
from opij1di_solver.text.language import tr

STAND_IN = "?"


def has_no_machines(plan: Instance) -> bool:
    return plan.machine_names == (STAND_IN,)


def lack_of_machines() -> InputError:
    """Return why a plan that `has_no_machines` is not planned."""
    return InputError(tr("there are no machines yet"))
