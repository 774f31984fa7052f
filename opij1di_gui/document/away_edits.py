"""A job's absences, edited by slots. One that contradicts a pin raises InputError."""

from opij1di_gui.document import room_edits
from opij1di_gui.document.document import Document


def set_away(document: Document, job: int, slots: range, away: bool = True) -> Document:
    """Have a job away in these slots too, or have it there again."""
    instance = document.instance
    change = room_edits.with_slots if away else room_edits.without_slots
    periods = change(tuple(instance.jobs.rules[job].away), slots, instance.scale)
    return document.changed(jobs=instance.jobs.with_rules({job: {"away": periods}}))
