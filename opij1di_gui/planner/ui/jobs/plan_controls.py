"""Controls that stand both above the job table and in the Machines dialog."""

from PySide6.QtWidgets import QCheckBox

from opij1di_gui.app.kit import widgets
from opij1di_solver import Instance
from opij1di_solver.text.dates import in_pattern
from opij1di_solver.text.language import tr, trn


def circuit_box() -> QCheckBox:
    box = widgets.check_box(tr("&Circuit: all go round in order, in waves"), False)
    box.setToolTip(tr("As in a practical exam: each starts at another station, and all move on together."))
    return box


def time_caption(instance: Instance) -> str:
    """Return the text of a button that opens the dialog of times and dates."""
    scale = instance.scale
    if instance.calendar:
        return tr("Days from {date}…", date=in_pattern(instance.calendar.date_of(1), "MMMd"))
    if instance.clock is None:
        return tr("Times and dates…")
    minutes = instance.clock.slot_minutes
    if len(scale.days) > 1:
        return trn("{n} day, {minutes} min…", "{n} days, {minutes} min…", len(scale.days), minutes=minutes)
    start = " ".join([*(in_pattern(band.day, "MMMd") for band in scale.days), scale.shown(1)])
    return tr("{start}, {n} min…", start=start, n=minutes)
