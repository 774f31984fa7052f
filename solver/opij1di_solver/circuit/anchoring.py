"""Seats for the anchored pieces, where seating them one by one has failed. That takes an exact search."""

from opij1di_solver import limits
from opij1di_solver.circuit.course import Course, Plan
from opij1di_solver.circuit.exact import Scope, WaveModel
from opij1di_solver.search.anchoring import plan_or_culprits
from opij1di_solver.search.budget import Budget
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.views import sentences

_LEAST_SECONDS = 5.0
"""Without these seats there is no plan at all, so the search for them may run past the time limit."""


def plan_of_the_anchored(course: Course, budget: Budget) -> Plan:
    """Raises InputError if the pins leave no complete schedule, or none is found."""
    for piece, seats in course.anchored.items():
        if not seats:
            text = tr(
                "the pins of {names} leave no complete schedule, since no round of the circuit keeps them"
            )
            raise InputError(text.format(names=sentences.names(course.instance, [piece.job])))
    budget = Budget(max(_LEAST_SECONDS, budget.seconds_left))
    jobs = sorted({piece.job for piece in course.anchored})

    def model_of(some: set[int]) -> WaveModel:
        pieces = [piece for piece in course.anchored if piece.job in some]
        return WaveModel(course, Scope(pieces, starts=(), delay=limits.MAX_SLOT), budget)

    plan, culprits = plan_or_culprits(jobs, model_of)
    if plan is not None:
        return plan
    if not culprits:
        text = tr("no waves were found that keep the pins of {names}; take some out, or allow more time")
    elif any(job in culprits for job, _ in course.day.pins.keys() - course.day.happened.keys()):
        text = tr("the pins of {names} leave no complete schedule, since their rounds do not fit into waves")
    else:
        text = tr("the schedule of {names} before now cannot hold, since too few rooms were open for them")
    raise InputError(text.format(names=sentences.names(course.instance, culprits or jobs)))
