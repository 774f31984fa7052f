"""The one place for notices: a line in the verdict's bar, and a list that drops down from it."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QAccessible, QAccessibleEvent, QCursor
from PySide6.QtWidgets import QFrame, QWidget

from opij1di_gui.app.kit import appearance, widgets
from opij1di_gui.app.kit.fitted_label import FittedLabel
from opij1di_gui.app.kit.widgets import Act
from opij1di_solver.text.language import trn

_LIST_WIDTH_IN_LINES = 44
_MOST_TOLD = 4
_COUNTS_OF_EACH_PLURAL = (1, 2, 5)
_CLEAR_OF_THE_POINTER = 8
"""In pixels."""


class Note(NamedTuple):
    """A notice. One that is `quiet` is only counted, and waits in the list."""

    text: str
    offer: str = ""
    act: Act | None = None
    quiet: bool = False


class Notices(widgets.Notice):
    """Shows one notice at a time, and has a `count` button that lists them all.

    What is told answers the user, so it is shown at once, and lasts until it is closed or forgotten.
    What is posted holds of the plan. It waits its turn and, once closed, is still in the list.
    """

    changed = Signal()

    def __init__(self) -> None:
        super().__init__(FittedLabel(lines=2))
        self._told: list[Note] = []
        self.posted: dict[str, Note] = {}
        self._closed: set[str] = set()
        self._topic = ""
        self._shown: Note | None = None
        self.list: QFrame | None = None
        self.count = widgets.button("", self._drop_down, "segment")
        self.count.setLayoutDirection(Qt.LayoutDirection.RightToLeft)  # That puts the arrow last.
        appearance.set_icon(self.count, "choose")
        self.count.hide()
        self._gap = QWidget()
        self.parts.insertWidget(self.parts.indexOf(self.offer) + 1, self._gap)
        self.parts.setContentsMargins(8, 0, 2, 0)

    @property
    def notes(self) -> list[Note]:
        return [*self._told, *self.posted.values()]

    def tell(self, text: str, offer: str = "", act: Act | None = None) -> None:
        others = [each for each in self._told if (each.offer or each.text) != (offer or text)]
        self._told = [Note(text, offer, act), *others][:_MOST_TOLD]
        self._refresh()

    def post(self, notes: dict[str, Note | None]) -> None:
        """Replace all that is posted. The notes are under their topics, the most pressing first."""
        self.posted = {topic: note for topic, note in notes.items() if note}
        self._refresh()

    def forget(self, closed_too: bool = False) -> None:
        """Drop all that was told and, if asked, the memory of what was closed."""
        self._told = []
        if closed_too:
            self._closed.clear()
        self._refresh()

    def dismiss(self) -> None:
        if self._told:
            del self._told[0]
        elif self._shown:
            self._closed.add(self._shown.text)
        self._refresh()

    def _next(self) -> Note | None:
        """Return the note for the line. One that is being read is not pushed out by a newly posted one."""
        if self._told:
            return self._told[0]
        waiting = {
            topic: note
            for topic, note in self.posted.items()
            if not note.quiet and note.text not in self._closed
        }
        if self._topic not in waiting:
            self._topic = next(iter(waiting), "")
        return waiting.get(self._topic)

    def _refresh(self) -> None:
        before = self._shown
        self._shown = note = self._next()
        notes = self.notes
        self._show_the_count(len(notes))
        if self.list and self.list.property("texts") != [each.text for each in notes]:
            self.list.close()  # Its buttons must not change under the pointer, nor outlive their plan.
        if note is None:
            self.text.setText("")
            self.hide()
        else:
            super().tell(note.text, note.offer, note.act)
        self.changed.emit()
        if note and (before is None or before.offer != note.offer):
            self._keep_clear_of_the_pointer()
        if note and (before is None or before.text != note.text):
            QAccessible.updateAccessibility(QAccessibleEvent(self.text, QAccessible.Event.Alert))

    def _show_the_count(self, count: int) -> None:
        """Name the button, at the width of its longest plural, so that the offer beside it stays still."""
        widths = []
        for each in (*_COUNTS_OF_EACH_PLURAL, count):
            self.count.setText(trn("{n} notice", "{n} notices", each))
            widths.append(self.count.sizeHint().width())
        self.count.setFixedWidth(max(widths))
        self.count.setVisible(count > 0)

    def _keep_clear_of_the_pointer(self) -> None:
        """Set a new offer beside the pointer, so that a click that was meant for the last cannot take it."""
        self._gap.setFixedWidth(0)
        parent = self.parentWidget()
        if not self.offer.isVisible() or parent is None:
            return
        for layout in filter(None, (parent.layout(), self.parts)):
            layout.activate()
        pointer = self.offer.mapFromGlobal(QCursor.pos())
        if self.offer.rect().contains(pointer):
            self._gap.setFixedWidth(self.offer.width() - pointer.x() + _CLEAR_OF_THE_POINTER)

    def _drop_down(self) -> None:
        if self.list:
            self.list.deleteLater()
        self.list = popup = QFrame(self.count.window(), Qt.WindowType.Popup)
        popup.setProperty("role", "paper")
        popup.setProperty("texts", [note.text for note in self.notes])
        popup.setAccessibleName(self.count.text())
        popup.setAttribute(Qt.WidgetAttribute.WA_NoMouseReplay)  # Or a click on `count` would open it again.
        strips = [widgets.Notice() for _ in self.notes]
        popup.setLayout(widgets.column(*strips, margins=6))
        for strip, note in zip(strips, self.notes, strict=True):
            strip.tell(note.text, note.offer, partial(self._take_from_the_list, note))
            strip.closer.hide()
            strip.parts.setContentsMargins(10, 6, 6, 6)
        width = min(_LIST_WIDTH_IN_LINES * self.fontMetrics().height(), self.window().width())
        popup.setFixedSize(width, popup.heightForWidth(width))
        popup.move(self.count.mapToGlobal(QPoint(self.count.width() - width, self.count.height() + 2)))
        popup.show()
        popup.setFocus()
        popup.focusNextChild()

    def _take_from_the_list(self, note: Note) -> None:
        if self.list:
            self.list.close()
        if note.act:
            note.act()
