"""Fields in which dates are typed or, from a calendar that drops down, picked."""

from collections.abc import Callable, Collection
from contextlib import suppress
from datetime import date

from PySide6.QtCore import QDate, QEvent, QLocale, QObject, QPoint, Qt, Signal
from PySide6.QtGui import (
    QAccessible,
    QAction,
    QColor,
    QFocusEvent,
    QFont,
    QGuiApplication,
    QKeyEvent,
    QShowEvent,
    QTextCharFormat,
    QTextCursor,
)
from PySide6.QtWidgets import (
    QCalendarWidget,
    QFrame,
    QLineEdit,
    QPlainTextEdit,
    QSizePolicy,
    QTableView,
    QWidget,
)

from opij1di_gui.app.kit import appearance, widgets
from opij1di_solver import InputError
from opij1di_solver.formats.typed import typed_dates, typed_times
from opij1di_solver.formats.typed.typed_dates import DateRange
from opij1di_solver.text.language import chosen, tr
from opij1di_solver.time.dates import FIRST_YEAR, LAST_YEAR
from opij1di_solver.time.wording import BETWEEN_DATES, text_of_date

_CALENDAR_KEYS = "Alt+Down"
_PICKING_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space)
_WIDTH_IN_LINES = 19
_HEIGHT_IN_LINES = 14


def _qt_date(day: date) -> QDate:
    return QDate(day.year, day.month, day.day)


class CalendarPopup(QFrame):
    """A calendar that drops down under a widget. For `several` dates it stays open until it is closed."""

    picked = Signal(object)

    def __init__(self, under: QWidget, shown: date, several: bool = False) -> None:
        super().__init__(under, Qt.WindowType.Popup)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setProperty("role", "paper")
        self.calendar = QCalendarWidget()
        self.calendar.setAccessibleName(tr("Calendar"))
        self.calendar.setLocale(QLocale(chosen().locale))
        self.calendar.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
        self.calendar.setDateRange(QDate(FIRST_YEAR, 1, 1), QDate(LAST_YEAR, 12, 31))
        self.calendar.setSelectedDate(_qt_date(shown))
        line = self.fontMetrics().height()
        self.calendar.setMinimumSize(_WIDTH_IN_LINES * line, _HEIGHT_IN_LINES * line)
        weekend = QTextCharFormat()
        weekend.setForeground(QColor(appearance.current().muted))  # Qt's red is kept for trouble.
        for weekday in set(Qt.DayOfWeek).difference(self.calendar.locale().weekdays()):
            self.calendar.setWeekdayTextFormat(weekday, weekend)
        layout = widgets.column(self.calendar, margins=4)
        if several:
            hint = widgets.label(tr("Click each date, or Shift+click for a range."), role="muted", wrap=True)
            layout.addLayout(widgets.row(hint, widgets.button(tr("Done"), self.close), grow=hint, margins=4))
        else:
            self.picked.connect(self.close)
        self.setLayout(layout)
        self.calendar.clicked.connect(self._pick)
        for grid in self.calendar.findChildren(QTableView):
            grid.installEventFilter(self)
        self._drop_down(under)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Pick a date by key. Qt's `activated` would do, but some desktops also send it at each click."""
        is_a_press = event.type() == QEvent.Type.KeyPress
        if is_a_press and isinstance(event, QKeyEvent) and event.key() in _PICKING_KEYS:
            self._pick(self.calendar.selectedDate())
            return True
        return False

    def mark(self, days: Collection[date]) -> None:
        theme = appearance.current()
        marked = QTextCharFormat()
        marked.setBackground(QColor(theme.accent))
        marked.setForeground(QColor(theme.on_accent))
        marked.setFontWeight(QFont.Weight.Bold)
        self.calendar.setDateTextFormat(QDate(), QTextCharFormat())
        for day in days:
            self.calendar.setDateTextFormat(_qt_date(day), marked)
        # The cursor is painted over a mark, and must not hide it.
        is_on_a_mark = self.calendar.selectedDate().toPython() in days
        background = theme.accent if is_on_a_mark else theme.line
        text = theme.on_accent if is_on_a_mark else theme.text
        self.calendar.setStyleSheet(
            f"QTableView {{ selection-background-color: {background}; selection-color: {text}; }}"
        )

    def _pick(self, day: QDate) -> None:
        self.picked.emit(day.toPython())

    def _drop_down(self, under: QWidget) -> None:
        self.adjustSize()
        room = under.screen().availableGeometry()
        corner = under.mapToGlobal(QPoint(0, under.height()))
        top = corner.y()
        if top + self.height() > room.bottom():
            top = max(room.top(), top - under.height() - self.height())
        self.move(max(room.left(), min(corner.x(), room.right() - self.width())), top)
        self.show()
        self.calendar.setFocus()


def _calendar_action(field: QWidget, act: Callable[[], object]) -> QAction:
    """Return the action that opens a field's calendar. Its keys work while the field has the focus."""
    action = QAction(tr("Pick from a calendar"), field)
    action.setShortcut(_CALENDAR_KEYS)
    action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
    appearance.set_icon(action, "calendar")
    action.triggered.connect(lambda: act())
    return action


def _offer_calendar(field: QLineEdit, shown: Callable[[], date], picked: Callable[[date], object]) -> None:
    """Give a field a button that drops a calendar down, open at the date that is to be `shown`."""

    def drop_down() -> None:
        CalendarPopup(field, shown()).picked.connect(picked)

    field.addAction(_calendar_action(field, drop_down), QLineEdit.ActionPosition.TrailingPosition)


def offer_dates(field: QLineEdit, near: date, is_list: bool = False) -> None:
    """Give a field of typed times a calendar, whose date goes into the text. `near` gives missing years."""

    def pick(day: date) -> None:
        field.setText(typed_times.with_picked_date(field.text(), day, near, is_list))
        field.setModified(True)

    _offer_calendar(field, lambda: typed_times.last_date_in(field.text(), near), pick)


class DateField(QLineEdit):
    """A field for one date."""

    def __init__(self, day: date) -> None:
        super().__init__()
        self.show_date(day)
        _offer_calendar(self, self.date_or_today, self.show_date)
        self.editingFinished.connect(self._tidy)

    def day(self) -> date:
        """Return the typed date. Raises InputError if the text is no date."""
        return typed_dates.typed_date(self.text().strip(), date.today())

    def date_or_today(self) -> date:
        with suppress(InputError):
            return self.day()
        return date.today()

    def show_date(self, day: date) -> None:
        self.setText(text_of_date(day))

    def _tidy(self) -> None:
        with suppress(InputError):
            self.show_date(self.day())


class _WrappedLine(QPlainTextEdit):
    left = Signal()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            event.ignore()  # It is for the dialog's OK button.
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.ActiveWindowFocusReason:
            self.left.emit()


class DatesField(QWidget):
    """A field for dates and ranges of them. A date with no year is the first such from `earliest` on."""

    changed = Signal()

    def __init__(self, earliest: Callable[[], date], example: str, lines: int) -> None:
        super().__init__()
        self._earliest = earliest
        self._last_picked: date | None = None
        self.text = _WrappedLine(tabChangesFocus=True, placeholderText=example)
        margins = 2 * (self.text.frameWidth() + round(self.text.document().documentMargin()))
        self.text.setFixedHeight(lines * (self.fontMetrics().lineSpacing() + 1) + margins)
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        action = _calendar_action(self, self._drop_down)
        self.addAction(action)
        self.button = widgets.tool(action)
        self.button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setLayout(widgets.row(self.text, self.button, grow=self.text, spacing=2))
        self.setFocusProxy(self.text)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)  # Or the key of its label would do nothing.
        self.text.textChanged.connect(self.changed)
        self.text.left.connect(self._tidy)

    def showEvent(self, event: QShowEvent) -> None:
        """Name the line as this field's caption does: it is the line that a screen reader meets."""
        self.text.setAccessibleName(QAccessible.queryAccessibleInterface(self).text(QAccessible.Text.Name))
        super().showEvent(event)

    def ranges(self) -> list[DateRange]:
        """Return the typed ranges of dates. Raises InputError if the text cannot be read."""
        return typed_dates.typed_days(self.text.toPlainText(), self._earliest(), ahead=True)

    def dates(self) -> list[date]:
        return sorted({day for days in self.ranges() for day in days.each()})

    def show_ranges(self, ranges: Collection[DateRange]) -> None:
        text = typed_dates.text_of_days(sorted(set(ranges)))
        if text != self.text.toPlainText():
            self.text.setPlainText(text)
            self.text.moveCursor(QTextCursor.MoveOperation.End)

    def _tidy(self) -> None:
        with suppress(InputError):
            self.show_ranges(self.ranges())

    def _drop_down(self) -> None:
        days = []
        with suppress(InputError):
            days = self.dates()
        self._last_picked = None
        popup = CalendarPopup(self, days[-1] if days else self._earliest(), several=True)
        self._mark(popup)
        popup.picked.connect(lambda day: self._toggle(day, popup))
        popup.calendar.selectionChanged.connect(lambda: self._mark(popup))

    def _mark(self, popup: CalendarPopup) -> None:
        with suppress(InputError):
            popup.mark(set(self.dates()))

    def _toggle(self, day: date, popup: CalendarPopup) -> None:
        try:
            days = set(self.dates())
        except InputError:  # What was typed stays, to be mended.
            addition = BETWEEN_DATES + text_of_date(day)
            self.text.setPlainText(self.text.toPlainText() + addition)
            return
        with_shift = QGuiApplication.keyboardModifiers() & Qt.KeyboardModifier.ShiftModifier
        if with_shift and self._last_picked:
            days.update(DateRange(*sorted((self._last_picked, day))).each())
        else:
            days ^= {day}
        self._last_picked = day
        self.show_ranges(typed_dates.runs_of(days))
        popup.mark(days)
