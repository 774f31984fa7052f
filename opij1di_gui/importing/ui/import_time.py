"""How time is told in a list that is imported: an offer that suits the list, and questions about it."""

from dataclasses import replace
from datetime import date
from itertools import pairwise

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.planner.ui.jobs.time_editor import USUAL_START, TimeEditor, TimeKind
from opij1di_solver import InputError
from opij1di_solver.formats.lists.columns.survey import Survey
from opij1di_solver.formats.lists.table.layout import NO_LAYOUT, ListLayout
from opij1di_solver.formats.sheets.sheet import Sheet
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.model.jobs import DEADLINE
from opij1di_solver.model.timing import Timing
from opij1di_solver.rules.arrival import ARRIVAL
from opij1di_solver.text.dates import in_pattern
from opij1di_solver.text.language import tr
from opij1di_solver.time.calendar import Calendar
from opij1di_solver.time.date_spellings import DATE_ORDERS, read_date
from opij1di_solver.time.times_of_day import DAY, HOUR, format_time

_SUITED_BY_THE_USUAL_START = range(9 * HOUR, 12 * HOUR)
"""A first arrival in the morning may be a latecomer's."""


class ImportTime(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._survey = Survey(Sheet("", []), NO_LAYOUT, date.today())
        self._is_users_own = False
        self._lacks_dates = False
        self.editor = TimeEditor(Timing())
        self.editor.choose(TimeKind.SLOTS)
        self.date_order = QComboBox(placeholderText=tr("choose which"))
        for order in DATE_ORDERS:
            self.date_order.addItem("", order)
        self._date_label = widgets.caption("", self.date_order, bold=True)
        self.numbers = QComboBox()
        self.numbers.addItem(tr("slots: 9 is the ninth"), False)
        self.numbers.addItem(tr("hours: 9 is 09:00"), True)
        self._questions = QFormLayout()
        self._questions.addRow(self._date_label, self.date_order)
        self._questions.addRow(widgets.caption(tr("Numbers &are"), self.numbers, bold=True), self.numbers)
        self.setLayout(widgets.column(self._questions, self.editor, spacing=12))
        self.editor.changed.connect(self._follow_the_user)
        self.date_order.currentIndexChanged.connect(self._follow_the_order)
        self.numbers.currentIndexChanged.connect(self._follow_the_user)

    def look_at(self, sheet: Sheet, layout: ListLayout) -> None:
        """Offer what suits the list, unless the user has already chosen, and ask what it leaves open."""
        self._survey = Survey(sheet, layout, date.today(), self.date_order.currentData())
        if not self._is_users_own:
            with QSignalBlocker(self.editor):
                self._offer(self._survey)
        elif self._lacks_dates:
            with QSignalBlocker(self.editor):
                self.editor.show_dates(self._survey.days)
        self._ask()

    def show_options(self, options: TimeOptions) -> None:
        """Take these as the user's own choice. Only a clock with no dates gets any from the list."""
        self._lacks_dates = options.clock is not None and not options.clock.days
        self._is_users_own = True
        with QSignalBlocker(self.editor), QSignalBlocker(self.date_order), QSignalBlocker(self.numbers):
            self.editor.show_timing(Timing(options.clock, options.calendar))
            self.date_order.setCurrentIndex(self.date_order.findData(options.date_order))
            self.numbers.setCurrentIndex(self.numbers.findData(options.numbers_are_hours))

    def options(self) -> TimeOptions:
        """Return the choices. Raise InputError while the fields make no clock, or no calendar."""
        clock, calendar = self.editor.timing()
        return TimeOptions(
            clock,
            calendar,
            date_order=self.date_order.currentData() if self._survey.unsure_date else None,
            numbers_are_hours=self._survey.has_bare_numbers and self.numbers.currentData(),
        )

    @property
    def open_question(self) -> str | None:
        """What must be answered before the list can be read."""
        unsure = self._survey.unsure_date
        if unsure is None or self.date_order.currentData():
            return None
        return tr("Choose which date {value} is. The others are then read in the same way.", value=unsure)

    def _offer(self, survey: Survey) -> None:
        layout = survey.layout
        days = survey.days
        first_day = survey.first_day
        # A list of names, or of visits, with no times at all is for a real day too.
        is_just_people = not layout.has(DEADLINE) and not layout.has(ARRIVAL) and not survey.has_bare_numbers
        if first_day and not (days and survey.has_times):
            self.editor.show_timing(Timing(calendar=Calendar(str(first_day))))
        elif survey.has_times or is_just_people or (days and not survey.has_bare_numbers):
            self.editor.choose(TimeKind.CLOCK)
        else:
            self.editor.choose(TimeKind.SLOTS)
        self.editor.show_dates(days)
        self.editor.times.start.setText(_start_for(survey))
        with QSignalBlocker(self.numbers):  # Among 9:30 and 10am, a 9 is a time too.
            self.numbers.setCurrentIndex(self.numbers.findData(survey.has_times))

    def _ask(self) -> None:
        way = self.editor.kind
        unsure = self._survey.unsure_date
        self._questions.setRowVisible(self.numbers, self._survey.has_bare_numbers and way is TimeKind.CLOCK)
        self._questions.setRowVisible(self.date_order, unsure is not None and way is not TimeKind.SLOTS)
        if unsure is not None:
            self._date_label.setText(tr("{date} &is", date=unsure))
            for position, day in enumerate(read_date(unsure, None, date.today())):
                self.date_order.setItemText(position, in_pattern(day, "yMMMd"))

    def _follow_the_user(self) -> None:
        self._lacks_dates = False
        self._is_users_own = True
        self._ask()
        self.changed.emit()

    def _follow_the_order(self) -> None:
        """Offer the dates again, since they were read in one order and must follow the answer."""
        before = self._survey
        self.look_at(before.sheet, before.layout)
        if self._is_users_own and self._shows_dates(before.days):
            self.editor.show_dates(replace(before, order=self.date_order.currentData()).days)
        self.changed.emit()

    def _shows_dates(self, days: list[date]) -> bool:
        try:
            return self.editor.times.dates.dates() == days
        except InputError:
            return False


def _start_for(survey: Survey) -> str:
    """Return the first arrival, unless the usual start suits it: an evening must not begin at nine."""
    times = survey.arrival_times
    if not times or not survey.has_times:
        return USUAL_START
    # A night runs through midnight, so the first time is the one after the longest pause.
    pauses = {time: (time - before) % DAY for before, time in pairwise([times[-1], *times])}
    first = max(pauses, key=pauses.__getitem__)
    return USUAL_START if first in _SUITED_BY_THE_USUAL_START else format_time(first)
