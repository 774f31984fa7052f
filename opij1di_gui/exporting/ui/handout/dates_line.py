"""What calendars need of a plan: a date, and the right time zone."""

from PySide6.QtWidgets import QFrame

from opij1di_gui.app.kit import widgets
from opij1di_gui.exporting.ui.handout.step import Desk
from opij1di_solver.text.language import tr


class DatesLine(QFrame):
    """Names the calendars' zone, or says that the date is missing. Its button changes either."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._session = desk.session
        self.text = widgets.label(wrap=True)
        self.button = widgets.button("", desk.edit_dates)
        self.setLayout(widgets.column(self.text, widgets.row(self.button, widgets.STRETCH), margins=8))

    def follow(self) -> None:
        from opij1di_gui.exporting.sending.zoned_times import ZonedTimes  # Printing can spare icalendar.

        instance = self._session.document.instance
        if instance.scale.has_dates:
            times = ZonedTimes(instance)
            warning = times.warning()
            self.text.setText(f"{times.remark()} {warning}".strip())
            self.button.setText(tr("Change the zone…"))
        else:
            warning = tr("A calendar needs a date, and this plan has none.")
            self.text.setText(warning)
            self.button.setText(tr("Set the date…"))
        widgets.restyle(self, "tone", "warning" if warning else "muted")
        self.setVisible(bool(self.text.text()))
