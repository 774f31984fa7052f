"""Which edits should move nobody."""

from opij1di_solver import Instance


def has_other_dates(old: Instance, new: Instance) -> bool:
    """Are the slots as long as they were, while a slot's number may now stand for another date?"""
    if old.calendar and new.calendar:
        return old.calendar != new.calendar
    if not (old.scale.days and new.scale.days) or old.clock == new.clock:
        return False
    if old.scale.total_amount(1) != new.scale.total_amount(1):
        return False
    return len(old.scale.days) > 1 or len(new.scale.days) > 1


def has_the_same_seats(old: Instance, new: Instance) -> bool:
    """Are both circuits, with waves of the same size and length, and nobody new to be seated?"""
    return (
        old.circuit
        and new.circuit
        and old.clock == new.clock
        and old.compiled.copies == new.compiled.copies
        and old.compiled.machine_lengths == new.compiled.machine_lengths
        and len(new.jobs) <= len(old.jobs)
    )
