"""Unit-time open shop with deadlines, O | p_ij = 1, d_i | −.

The names in `__all__` are the public API. The modules below this package are not.
"""

from opij1di_solver.analysis.result import Conflict, Measures, Result, Verdict
from opij1di_solver.editing.postponing import postpone
from opij1di_solver.formats import load, save
from opij1di_solver.generating import generate
from opij1di_solver.model.instance import Instance, Settings
from opij1di_solver.model.jobs import Job
from opij1di_solver.model.machines import Machine
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.rules.audit import Violation
from opij1di_solver.rules.needs import Resource
from opij1di_solver.rules.rooms import Room
from opij1di_solver.solving import check, solve
from opij1di_solver.text.errors import InputError, InputWarning
from opij1di_solver.text.language import use_language
from opij1di_solver.textbook.demand import demand_test
from opij1di_solver.textbook.window import window_test
from opij1di_solver.time.calendar import Calendar
from opij1di_solver.time.clock import Clock
from opij1di_solver.tracing import Step, trace
from opij1di_solver.verifying import verify

__version__ = "3.0.0"

__all__ = [
    "Calendar",
    "Clock",
    "Conflict",
    "InputError",
    "InputWarning",
    "Instance",
    "Job",
    "Machine",
    "Measures",
    "Resource",
    "Result",
    "Room",
    "Schedule",
    "Settings",
    "Step",
    "Verdict",
    "Violation",
    "check",
    "demand_test",
    "generate",
    "load",
    "postpone",
    "save",
    "solve",
    "trace",
    "use_language",
    "verify",
    "window_test",
]
