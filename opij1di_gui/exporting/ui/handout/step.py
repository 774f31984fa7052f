"""What all steps of handing out share: choices on the left, and a preview that is made in the background."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Protocol

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QPushButton, QScrollArea, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.app.kit.progress import ProgressMonitor
from opij1di_gui.app.workers.background import Background
from opij1di_gui.exporting.outputs import FolderOutput, Output, Request
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_gui.planner.session.session import Session
from opij1di_solver import InputError
from opij1di_solver.model.records.handouts import Handouts
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr

_WIDTH_OF_THE_CHOICES = 21
"""In heights of a line."""

Narrowing = Callable[[Request], Request]
"""Makes the request for a whole plan into that for what a step has chosen."""


class Desk(Protocol):
    """What the window does for the steps. `write` and `print` say whether it was done."""

    session: Session

    def choices(self) -> Handouts: ...
    def choose(self, text: str, choices: Handouts) -> None: ...
    def request(self, outcome: Outcome) -> Request: ...
    def write(self, output: Output | FolderOutput, narrowed: Narrowing) -> bool: ...
    def print(self, narrowed: Narrowing) -> bool: ...
    def issue(self, issued: bool) -> None: ...
    def edit_dates(self) -> None: ...


class HandoutStep(QWidget):
    """One step. It works only while it is in sight, and its preview never touches the document.

    A subclass makes its parts and calls `arrange`. `done` says that something was handed out.
    """

    done = Signal()

    def __init__(self, desk: Desk, title: str, about: str) -> None:
        super().__init__()
        self.desk = desk
        self.title = title
        self.about = widgets.label(about, role="muted", wrap=True)
        self.buttons: list[QPushButton] = []
        self.previewer = Background(self)
        self.previewer.failed.connect(self._refuse)
        self.warning = widgets.label(wrap=True)
        self._warning_strip = widgets.container(widgets.row(self.warning, margins=8), tone="warning")
        self._state = widgets.label(role="muted")
        self._is_refused = False

    def arrange(self, choices: list[widgets.Part], preview: QWidget, grow: widgets.Part = None) -> None:
        """Lay out the choices, with the `buttons` below them and the preview beside them."""
        heading = widgets.label(self.title, bold=True, wrap=True)
        rest = [] if grow else [widgets.STRETCH]
        inside = widgets.column(heading, self.about, *choices, *rest, grow=grow, margins=2, spacing=8)
        scrolled = QScrollArea(widgetResizable=True)
        scrolled.setFrameShape(QFrame.Shape.NoFrame)
        scrolled.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scrolled.setWidget(widgets.container(inside))
        left = widgets.container(
            widgets.column(scrolled, self._warning_strip, widgets.row(*self.buttons), grow=scrolled)
        )
        left.setFixedWidth(_WIDTH_OF_THE_CHOICES * self.fontMetrics().height())
        right = widgets.container(widgets.column(self._state, preview, grow=preview, margins=2))
        self.setLayout(widgets.row(left, right, grow=right, spacing=14))
        self._warning_strip.hide()

    def add_button(self, text: str, act: Callable[[], bool | None]) -> QPushButton:
        """Make a button for the foot. The first is the main one. `act` says whether it handed out."""
        made = widgets.button(
            text, lambda: self.done.emit() if act() else None, role="" if self.buttons else "primary"
        )
        made.setAutoDefault(True)  # So that Enter presses it while it has the focus.
        self.buttons.append(made)
        return made

    def commit_on_leaving(self, *fields: QWidget) -> None:
        """Have what is typed in these fields saved when they are left, as one step of Undo."""
        for field in fields:
            field.installEventFilter(self)

    def commit(self) -> None:
        """Save in the plan what is typed and not yet saved."""

    def show_choices(self) -> None:
        """Show the choices as the document has them, and offer only those that apply to it."""

    def narrowed(self, request: Request) -> Request:
        """Return the request for just what is chosen here."""
        return request

    def previewing(self) -> Callable[[Request], Any]:
        """Return the function that makes the preview. It runs in the background, so it reads no widget."""
        raise NotImplementedError

    def show_preview(self, preview: Any) -> None:
        """Show what `previewing` has made, or nothing for None."""
        raise NotImplementedError

    def is_ready(self) -> bool:
        """Do the choices leave anything to make?"""
        return True

    def follow(self) -> None:
        """Follow a change of the document or of its plan."""
        if self.isVisible():
            self.show_choices()
            self.refresh()

    def refresh(self) -> None:
        """Have the preview made again."""
        self._is_refused = False
        outcome = self.desk.session.outcome
        if outcome is None or not self.isVisible():
            self.previewer.cancel()
            self._receive(None)
            return
        request = self.narrowed(self.desk.request(outcome))
        make = self.previewing()
        self._state.setText(tr("Preview: working…"))
        self.enable_buttons()
        self.previewer.start(
            lambda stop, _: make(
                replace(request, stop=stop, progress=ProgressMonitor(stop, lambda _: None).progress)
            ),
            self._receive,
        )

    def enable_buttons(self) -> None:
        has_a_plan = self.desk.session.outcome is not None
        for button in self.buttons:
            button.setEnabled(has_a_plan and not self._is_refused and self.is_ready())

    def warn(self, text: str) -> None:
        self.warning.setText(text)
        self._warning_strip.setVisible(bool(text))

    def showEvent(self, event: QShowEvent) -> None:
        self.follow()

    def hideEvent(self, event: QHideEvent) -> None:
        """Stop working, and drop the preview, which may be of another plan by the next time."""
        if not event.spontaneous():
            self.previewer.cancel()
            self.show_preview(None)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self.commit()
        return False

    def _receive(self, preview: Any) -> None:
        self._state.setText(tr("Preview"))
        self.warn("")
        self.show_preview(preview)
        self.enable_buttons()

    def _refuse(self, error: Exception) -> None:
        self._is_refused = True
        self._receive(None)
        if not isinstance(error, InputError):
            raise error
        self.warn(phrases.sentence(str(error)))
