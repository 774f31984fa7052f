"""The slot that a typed moment of the day itself falls into. Real times need not be those of slots."""

from opij1di_gui.planner.entry.typed import tidied
from opij1di_solver import InputError, Instance
from opij1di_solver.formats.typed.typed_times import TypedTimes, example_moment
from opij1di_solver.text.language import tr
from opij1di_solver.time.values import Moment


def slot_begun_at(text: str, instance: Instance, near: int) -> int:
    """Return the slot in which something began. A time with no date is on the day of the slot `near`."""
    scale = instance.scale
    moment = _on_one_day(TypedTimes(instance).beginning(text) if tidied(text) else None, instance, near)
    slot = min(scale.first_slot_from(moment), scale.last_slot_by(moment) + 1)
    if scale.has_no_place(slot):
        raise InputError(tr("That is after the end of the last day."))
    return slot


def slot_ended_at(text: str, instance: Instance, near: int) -> int:
    """Return the slot in which something ended. A time with no date is on the day of the slot `near`."""
    scale = instance.scale
    moment = _on_one_day(TypedTimes(instance).deadline(text), instance, near)
    return max(scale.last_slot_by(moment), scale.first_slot_from(moment) - 1)


def _on_one_day(moment: Moment | None, instance: Instance, near: int) -> Moment:
    scale = instance.scale
    if moment is None:
        raise InputError(tr("Type a time, such as {example}.", example=example_moment(scale)))
    day = scale.date_of(near)
    return moment.on(day) if isinstance(moment, str) and not moment.day and day else moment
