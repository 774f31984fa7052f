"""The dialog that chooses how time is told, and says beforehand what that does to the plan."""

from datetime import date, timedelta

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from opij1di_gui.app.kit import dialogs, widgets
from opij1di_gui.app.kit.progress import wait_for
from opij1di_gui.app.workers.remote import CancelledError
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.document.time_edits import TimeChange, change_timing
from opij1di_gui.planner.ui.jobs.time_editor import USUAL_CLOCK, TimeEditor, TimeKind
from opij1di_solver import Clock, InputError
from opij1di_solver.formats.typed.typed_times import WantedTiming
from opij1di_solver.model.timing import Timing
from opij1di_solver.text import phrases
from opij1di_solver.text.dates import shown_date
from opij1di_solver.text.language import number, tr, trn
from opij1di_solver.text.phrases import sentence
from opij1di_solver.time.calendar import Calendar
from opij1di_solver.time.times_of_day import HOUR

_WIDTH_IN_LINES = 35
_MOST_JOBS_AT_EACH_KEY = 5_000
"""With more, the plan is converted only when OK is pressed."""
_EVENING = 16 * HOUR
_A_YEAR = timedelta(days=364)


class TimeDialog(QDialog):
    """Edits the clock or the calendar, starting from any `suggestion`. `change` is the accepted edit."""

    def __init__(self, parent: QWidget, document: Document, suggestion: Timing | None = None) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(tr("Times and dates"))
        self._document = document
        self._is_worked_out = False
        self.change = TimeChange(document, [], [])
        timing = suggestion or Timing.of(document.instance)
        self.editor = TimeEditor(timing if any(timing) else Timing(USUAL_CLOCK))
        self.summary = widgets.label(wrap=True, bold=True)
        self.converted = widgets.label(role="muted", wrap=True)
        self.lost = widgets.label(wrap=True)
        self._lost_part = widgets.container(widgets.column(self.lost, margins=8), tone="warning")
        self.buttons = dialogs.ok_and_cancel(self, tr("OK"))
        messages = (self.summary, self.converted, self._lost_part)
        self.setLayout(
            widgets.column(self.editor, *messages, widgets.STRETCH, self.buttons, margins=12, spacing=10)
        )
        self.setMinimumWidth(_WIDTH_IN_LINES * self.fontMetrics().height())
        self.editor.changed.connect(self._check)
        self.editor.times.hours.finished.connect(self.accept)
        is_calendar = self.editor.kind is TimeKind.CALENDAR
        first = self.editor.days.first_day if is_calendar else self.editor.times.start
        first.setFocus()
        first.selectAll()
        self._check()

    @classmethod
    def wanting(cls, parent: QWidget, document: Document, wanted: WantedTiming) -> "TimeDialog":
        """Return a dialog that suggests the times or dates which a refused entry needs."""
        dialog = cls(parent, document, wanted.suggestion(Timing.of(document.instance), USUAL_CLOCK))
        if dialog.editor.kind is TimeKind.CLOCK:
            dialog.editor.show_dates(wanted.dates)
        return dialog

    def accept(self) -> None:
        """Close with the change, unless a loss comes to light only now and has not been read."""
        lost = self.change.lost
        self.editor.commit()
        if not self._is_worked_out:
            self._check(whatever_the_size=True)
        if self._is_worked_out and self.change.lost in ([], lost):
            super().accept()

    def _check(self, whatever_the_size: bool = False) -> None:
        """Work out the `change` that the fields ask for, and show what it converts and loses."""
        self._is_worked_out = False
        self.change = TimeChange(self._document, [], [])
        details: list[str] = []
        is_valid = True
        try:
            timing = self.editor.timing()
            headline, *details = _summary(timing)
            self._work_out(timing, whatever_the_size)
        except CancelledError:
            return
        except InputError as error:
            headline = sentence(str(error)).removesuffix(".") + "."
            details = []
            is_valid = False
        self.summary.setText(headline)
        widgets.restyle(self.summary, "role", "" if is_valid else "danger")
        self.converted.setText("\n".join([*details, *self.editor.remarks, *self.change.converted]))
        self.lost.setText("\n• ".join([tr("This would be lost:"), *self.change.lost]))
        self._lost_part.setVisible(bool(self.change.lost))
        ok = self.buttons.button(QDialogButtonBox.StandardButton.Ok)
        ok.setEnabled(is_valid)
        ok.setText(tr("Change anyway") if self.change.lost else tr("OK"))
        QTimer.singleShot(0, self, self._grow)

    def _work_out(self, timing: Timing, whatever_the_size: bool) -> None:
        if len(self._document.ids) <= _MOST_JOBS_AT_EACH_KEY:
            self.change = change_timing(self._document, timing)
        elif whatever_the_size:
            self.change = wait_for(self, lambda _: change_timing(self._document, timing))
        else:
            return
        self._is_worked_out = True

    def _grow(self) -> None:
        """Make room for wrapped text, which Qt does not. The dialog never shrinks, so OK does not jump."""
        needed = self.heightForWidth(self.width())
        if needed > self.height():
            self.resize(self.width(), needed)
            room = self.screen().availableGeometry()
            self.move(self.x(), max(room.top(), min(self.y(), room.bottom() - self.frameGeometry().height())))


def _summary(timing: Timing) -> list[str]:
    """Return a headline, and then details, that say which slots a timing gives."""
    if timing.calendar:
        return _summary_of_days(timing.calendar)
    if timing.clock:
        return _summary_of_times(timing.clock)
    return [tr("Slots are numbered 1, 2, 3, …")]


def _summary_of_times(clock: Clock) -> list[str]:
    scale = Timing(clock).scale
    begins = tr("Slots begin at {times}, …", times=", ".join(map(scale.shown_time, (1, 2, 3))))
    if scale.last_slot is None:
        return [begins]
    count = len(scale.days)
    if count <= 1:
        return [trn("The day has {n} slot.", "The day has {n} slots.", scale.last_slot), begins]
    slots = phrases.slots(scale.last_slot)
    if all(own.opens >= _EVENING for own in clock.daily_clocks):
        headline = trn("{n} evening, {slots}.", "{n} evenings, {slots}.", count, slots=slots)
    else:
        headline = trn("{n} day, {slots}.", "{n} days, {slots}.", count, slots=slots)
    return [headline, tr("Each job or group has all its visits on one of them."), begins]


def _summary_of_days(calendar: Calendar) -> list[str]:
    first = calendar.date_of(1)
    in_a_year = calendar.slots_by(min(first, date.max - _A_YEAR) + _A_YEAR)
    usual = Calendar(calendar.start, weekdays=calendar.weekdays, workdays=calendar.workdays)
    taken = usual.slots_by(date.max) - calendar.slots_by(date.max)
    details = [tr("Slot 1 is {date}.", date=shown_date(first, with_year=True))]
    if calendar.holidays:
        details.append(
            trn("The holidays take {n} working day.", "The holidays take {n} working days.", taken)
        )
    return [tr("{n} working days in the first year.", n=number(in_a_year)), *details]
