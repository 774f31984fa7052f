"""What stands above the tables: the title, the times and dates and, in the textbook, the machines' number."""

from PySide6.QtWidgets import QLineEdit, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_solver import Instance, limits
from opij1di_solver.text.dates import in_pattern
from opij1di_solver.text.language import tr, trn


class PlanHead(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title = QLineEdit(placeholderText=tr("Title, for the handouts"))
        self.title.setAccessibleName(tr("Title"))
        self.machines = widgets.number_box(1, limits.MAX_MACHINES)
        self.caption = widgets.caption(tr("&Machines"), self.machines)
        self.edit_button = widgets.button(tr("Edit…"))
        self.edit_button.setAccessibleName(tr("Edit the machines"))
        self.edit_button.setToolTip(tr("Names, lengths, rooms, order and closed times"))
        self.clock = widgets.button("", symbol="late")
        count = widgets.row(self.caption, self.machines, self.edit_button, widgets.STRETCH)
        self._count = widgets.container(count)
        self.setLayout(widgets.column(self.title, widgets.row(self._count, self.clock, grow=self._count)))

    def follow(self, instance: Instance) -> None:
        self.title.setText(instance.title or "")
        self.title.setCursorPosition(0)
        self.machines.setValue(len(instance.machines))
        words = instance.words
        self.caption.setText(widgets.caption_of(words.machines_heading) if words.machine else tr("&Machines"))
        self.clock.setText(_time_caption(instance))
        self._count.setVisible(not instance.scale.has_times)


def _time_caption(instance: Instance) -> str:
    """Return the text of the button that opens the dialog of times and dates."""
    scale = instance.scale
    if instance.calendar:
        return tr("Working days from {date}…", date=in_pattern(instance.calendar.date_of(1), "MMMd"))
    if instance.clock is None:
        return tr("Times and dates…")
    minutes = instance.clock.slot_minutes
    if len(scale.days) > 1:
        return trn("{n} day, {minutes} min…", "{n} days, {minutes} min…", len(scale.days), minutes=minutes)
    hours = scale.shown_time(1)
    if end := instance.clock.daily_clocks[0].end:
        hours += f"–{end}"
    start = " ".join([*(in_pattern(band.day, "MMMd") for band in scale.days), hours])
    return tr("{start}, {n} min…", start=start, n=minutes)
