"""Giving a document another clock, as the time dialog does."""

from opij1di_gui.planner.document.time_edits import change_timing
from opij1di_solver.model.timing import Timing


def set_clock(document, clock):
    """Tell time by this clock, or in slots, with no account of what that does."""
    return change_timing(document, Timing(clock)).document
