"""The choice of how time is told, as part of the time dialog and of the import preview."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from enum import Enum, auto

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QCompleter, QGridLayout, QLineEdit, QRadioButton, QSpinBox, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.planner.drafts.day_hours import DayHours, with_hours
from opij1di_gui.planner.ui.date_fields import DateField, DatesField
from opij1di_gui.planner.ui.jobs.draft_grid import Change, DraftGrid
from opij1di_solver import Clock, InputError, limits
from opij1di_solver.formats.typed.typed_dates import DateRange
from opij1di_solver.model.timing import Timing
from opij1di_solver.text.dates import in_pattern
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import tr
from opij1di_solver.time.calendar import WEEKDAYS, Calendar
from opij1di_solver.time.clock import MOST_MINUTES
from opij1di_solver.time.zones import computer_zone, zone_names

USUAL_START = "09:00"
USUAL_CLOCK = Clock(USUAL_START, 15)

_A_MONDAY = date(2024, 1, 1)
_MOST_ROWS = 4
_WEEKDAYS_IN_A_ROW = 4
_TIME_WIDTH_IN_LINES = 3.6


class TimeKind(Enum):
    """The kinds of time that a plan can have."""

    SLOTS = auto()
    CLOCK = auto()
    CALENDAR = auto()


def _example_dates(*days_from_now: int) -> list[str]:
    return [in_pattern(date.today() + timedelta(days=days), "MMMd") for days in days_from_now]


def _zone_field() -> QLineEdit:
    """Make a field that offers the zones with the typed text in their names."""
    own = computer_zone()
    field = QLineEdit(
        placeholderText=tr("this computer’s: {zone}", zone=own) if own else tr("this computer’s")
    )
    field.setToolTip(tr("Only calendars use it. Type the name of a large city, in English."))
    completer = QCompleter(sorted(zone_names()), field)
    completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
    completer.setFilterMode(Qt.MatchFlag.MatchContains)
    field.setCompleter(completer)
    return field


class ClockFields(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.start = QLineEdit()
        self.end = QLineEdit(placeholderText=tr("optional"))
        self.length = QSpinBox(minimum=1, maximum=MOST_MINUTES, suffix=tr(" min"))
        self.changeover = QSpinBox(maximum=MOST_MINUTES, suffix=tr(" min"))
        self.breaks = QLineEdit(placeholderText=tr("such as 10:00-10:15, 12:00-12:30"))
        one, other = _example_dates(14, 16)
        self.dates = DatesField(date.today, tr("optional, such as {one}; {other}", one=one, other=other), 2)
        self.zone = _zone_field()
        self._hours = DayHours()
        self.hours = DraftGrid(self._hours, tr("The hours of each date"), self._change_hours)
        header = self.hours.horizontalHeader()
        header.setStretchLastSection(True)
        for_a_time = round(_TIME_WIDTH_IN_LINES * self.fontMetrics().height())
        for_a_heading = self.fontMetrics().horizontalAdvance(tr("Start")) + self.fontMetrics().height()
        header.setDefaultSectionSize(max(for_a_time, for_a_heading))
        caption = widgets.label(self._hours.help(0), role="muted", wrap=True)
        self._hours_part = widgets.container(widgets.column(self.hours, caption))
        form = widgets.form(
            (tr("&Start"), self.start),
            (tr("&End of the day"), self.end),
            (tr("Slot &length"), self.length),
            (tr("&Changeover"), self.changeover),
            (tr("&Breaks"), self.breaks),
            (tr("&Dates"), self.dates),
            (tr("Time &zone"), self.zone),
        )
        self.setLayout(widgets.column(form, self._hours_part))
        for field in (self.start, self.end, self.length, self.changeover, self.breaks, self.zone):
            field.textChanged.connect(self._follow)
        self.dates.changed.connect(self._follow)

    def show_clock(self, clock: Clock) -> None:
        self.start.setText(clock.start)
        self.end.setText(clock.end or "")
        self.length.setValue(clock.slot_minutes)
        self.changeover.setValue(clock.changeover_minutes)
        self.breaks.setText(", ".join(clock.breaks))
        self.zone.setText(clock.zone or "")
        self._hours.take(clock)
        self.dates.show_ranges([DateRange(day, day) for day, _ in clock.by_date])
        self._follow()

    def clock(self, remarks: list[str]) -> Clock:
        """Return the typed clock, or raise InputError. `remarks` gains how unclear times were read."""
        bare = Clock(USUAL_START, self.length.value(), changeover_minutes=self.changeover.value())
        usual = with_hours(bare, self._hours.usual, remarks)
        dates = self._typed_dates()
        days = self._hours.days(usual, remarks)
        if len(dates) > 1 and not usual.end and not any("end" in day for day in days):
            raise InputError(tr("With several dates, give the end of the day."))
        return replace(usual, days=days, zone=self.zone.text().strip() or None)

    def _typed_dates(self) -> list[date]:
        if sum((last - first).days + 1 for first, last in self.dates.ranges()) > limits.MAX_DAYS:
            raise InputError(tr("A clock has at most {n} dates.", n=limits.MAX_DAYS))
        return self.dates.dates()

    def _change_hours(self, change: Change) -> None:
        with suppress(InputError):  # A pasted block that does not fit changes nothing.
            change()
        self._follow()

    def _follow(self) -> None:
        fields = {"start": self.start, "end": self.end, "breaks": self.breaks}
        self._hours.usual = {name: field.text().strip() for name, field in fields.items()}
        with suppress(InputError):  # The rows stay while a date is only half typed.
            self._hours.dates = self._typed_dates()
        self.end.setPlaceholderText(tr("needed") if len(self._hours.dates) > 1 else tr("optional"))
        self.hours.follow()
        self.hours.setFixedHeight(self.hours.height_for(min(self._hours.row_count(), _MOST_ROWS)))
        self._hours_part.setVisible(self._hours.is_needed)
        self.changed.emit()


class CalendarFields(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.first_day = DateField(date.today())
        self.weekdays = {}
        for step, name in enumerate(WEEKDAYS):
            self.weekdays[name] = widgets.check_box(in_pattern(_A_MONDAY + timedelta(days=step), "E"), False)
            self.weekdays[name].toggled.connect(self.changed)
        one, first, last = _example_dates(30, 60, 64)
        example = tr("such as {one}; {first} – {last}", one=one, first=first, last=last)
        self.holidays = DatesField(self.first_day.date_or_today, example, 4)
        self.workdays = DatesField(self.first_day.date_or_today, tr("such as a working Saturday"), 2)
        ticks = QGridLayout()
        ticks.setContentsMargins(0, 0, 0, 0)
        for position, box in enumerate(self.weekdays.values()):
            ticks.addWidget(box, *divmod(position, _WEEKDAYS_IN_A_ROW))
        week = widgets.container(ticks)
        week.setFocusProxy(self.weekdays[WEEKDAYS[0]])
        week.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setLayout(
            widgets.form(
                (tr("&First day"), self.first_day),
                (tr("Wee&kdays"), week),
                (tr("H&olidays"), self.holidays),
                (tr("E&xtra workdays"), self.workdays),
            )
        )
        self.first_day.textChanged.connect(self.changed)
        self.holidays.changed.connect(self.changed)
        self.workdays.changed.connect(self.changed)

    def show_calendar(self, calendar: Calendar) -> None:
        self.first_day.show_date(date.fromisoformat(calendar.start))
        for name, box in self.weekdays.items():
            box.setChecked(name in calendar.weekdays)
        self.holidays.show_ranges(list(map(DateRange.of, calendar.holidays)))
        self.workdays.show_ranges(list(map(DateRange.of, calendar.workdays)))

    def calendar(self) -> Calendar:
        weekdays = [name for name, box in self.weekdays.items() if box.isChecked()]
        if not weekdays:
            raise InputError(tr("Tick at least one weekday."))
        with located(tr("First day")):
            start = self.first_day.day()
        with located(tr("Holidays")):
            holidays = [days.stored() for days in self.holidays.ranges()]
        with located(tr("Extra workdays")):
            workdays = list(map(str, self.workdays.dates()))
        return Calendar(str(start), weekdays=weekdays, holidays=holidays, workdays=workdays)


class TimeEditor(QWidget):
    """A choice of numbered slots, a clock or a calendar, with the fields of the chosen kind.

    The fields of the other kinds keep what they hold, or suggest something.
    After `timing`, `remarks` has a sentence for each time that was not read just as it was typed.
    """

    changed = Signal()

    def __init__(self, timing: Timing) -> None:
        super().__init__()
        self.remarks: list[str] = []
        self.kinds = {
            TimeKind.SLOTS: QRadioButton(tr("N&umbered slots")),
            TimeKind.CLOCK: QRadioButton(tr("&Times of day, on one date or several")),
            TimeKind.CALENDAR: QRadioButton(tr("&Working days, one slot each")),
        }
        self.times = ClockFields()
        self.days = CalendarFields()
        self.times.show_clock(USUAL_CLOCK)
        self.days.show_calendar(Calendar(str(date.today())))
        choices = widgets.column(*self.kinds.values(), spacing=4)
        self.setLayout(widgets.column(choices, self.times, self.days, spacing=12))
        self.show_timing(timing)
        widgets.make_exclusive(self, self.kinds.values(), self._follow)
        self.times.changed.connect(self.changed)
        self.days.changed.connect(self.changed)

    @property
    def kind(self) -> TimeKind:
        return next(kind for kind, button in self.kinds.items() if button.isChecked())

    def choose(self, kind: TimeKind) -> None:
        self.kinds[kind].setChecked(True)

    def show_timing(self, timing: Timing) -> None:
        """Fill the fields in from a timing, and choose its kind. `changed` is sent once."""
        with QSignalBlocker(self):
            self.choose(TimeKind.SLOTS)
            if timing.clock:
                self.times.show_clock(timing.clock)
                self.choose(TimeKind.CLOCK)
                if timing.clock.by_date:
                    self.days.first_day.show_date(timing.clock.by_date[0][0])
            if timing.calendar:
                self.days.show_calendar(timing.calendar)
                self.choose(TimeKind.CALENDAR)
        self._follow()

    def show_dates(self, dates: Iterable[date]) -> None:
        """Give the clock these dates, whether or not its other fields make one yet."""
        self.times.dates.show_ranges([DateRange(day, day) for day in dates])

    def commit(self) -> None:
        """Enter the text of an open cell."""
        self.times.hours.commit()

    def timing(self) -> Timing:
        """Return the chosen timing. Raises InputError if its fields make no clock, or no calendar."""
        self.remarks = []
        if self.kind is TimeKind.CLOCK:
            return Timing(clock=self.times.clock(self.remarks))
        if self.kind is TimeKind.CALENDAR:
            return Timing(calendar=self.days.calendar())
        return Timing()

    def _follow(self) -> None:
        self.times.setVisible(self.kind is TimeKind.CLOCK)
        self.days.setVisible(self.kind is TimeKind.CALENDAR)
        self.changed.emit()
