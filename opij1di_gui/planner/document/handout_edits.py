"""Keeping the choices for handouts and letters with the plan."""

from dataclasses import replace

from opij1di_gui.planner.document.document import Document
from opij1di_solver.model.records.handouts import Handouts


def set_handouts(document: Document, handouts: Handouts) -> Document:
    """They are no rule, so the schedule's standing stays as it is."""
    chosen = handouts if handouts.to_json() else None
    return replace(document, instance=replace(document.instance, handouts=chosen))
