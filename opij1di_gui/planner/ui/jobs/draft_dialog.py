"""What the grids of lengths and of walks share: undo, reasons, and the offers about the clock."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QWidget

from opij1di_gui.app.kit import dialogs, widgets
from opij1di_gui.planner.document import time_edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.document.edits import Edited
from opij1di_gui.planner.drafts.drafts import GridCells, GridDraft
from opij1di_gui.planner.ui.jobs.draft_grid import Change, DraftGrid
from opij1di_gui.planner.ui.jobs.time_dialog import TimeDialog
from opij1di_solver import InputError
from opij1di_solver.text.language import tr, tr_as, trn
from opij1di_solver.text.phrases import sentence

_MOST_OF_THE_SCREEN = 0.9


class _State(NamedTuple):
    document: Document
    entries: object


class DraftDialog(QDialog):
    """Edits a draft in a grid, and stays open while any of it is refused. `edited` is the accepted edit."""

    def __init__(self, parent: QWidget, title: str, draft: GridDraft, cells: GridCells, name: str) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(title)
        self.draft = draft
        self.edited = Edited(draft.document, [])
        self.grid = DraftGrid(cells, name, self.apply)
        self.grid.moved.connect(self._show_reason)
        self.grid.finished.connect(self.accept)
        self.help = widgets.label(role="muted", wrap=True)
        self.problem = widgets.label(role="danger", wrap=True)
        self.offer = widgets.Notice()
        self.notes = widgets.Notice()
        self.buttons = dialogs.ok_and_cancel(self, tr("OK"))
        self._refusal = ""
        self._undo: list[_State] = []
        self._redo: list[_State] = []
        for notice in (self.offer, self.notes):
            notice.offer.setAutoDefault(False)
        QShortcut(QKeySequence.StandardKey.Undo, self, lambda: self._restore(self._undo, self._redo))
        QShortcut(QKeySequence.StandardKey.Redo, self, lambda: self._restore(self._redo, self._undo))

    def arrange(self, *parts: widgets.Part) -> None:
        """Lay out the dialog's own parts, above the messages and the buttons."""
        messages = (self.offer, self.notes, self.problem)
        self.setLayout(widgets.column(*parts, *messages, self.buttons, grow=self.grid, margins=12))

    def resize_within_screen(self, width: int, height: int) -> None:
        room = self.screen().availableSize() * _MOST_OF_THE_SCREEN
        self.resize(min(width, room.width()), min(height, room.height()))

    def commit(self) -> None:
        self.grid.commit()

    def apply(self, change: Change) -> None:
        """Make one change of the draft, which Ctrl+Z takes back. If it is refused, say why."""
        before = self._state()
        self._refusal = ""
        try:
            change()
        except InputError as error:
            self._refusal = sentence(str(error))
        if self._state() != before:
            self._undo.append(before)
            self._redo.clear()
        self.refresh()

    def refresh(self) -> None:
        self.draft.review()
        self.grid.follow()
        self._show_offer()
        self._show_reason()
        self.notes.hide()
        if self.draft.notes:
            self.notes.tell("\n".join(self.draft.notes))

    def edit_clock(self) -> None:
        self.commit()
        dialog = TimeDialog.wanting(self, self.draft.document, self.draft.needed_timing)
        if dialogs.run(dialog):
            self._change_document(lambda _: dialog.change.document)
        self.grid.setFocus()

    def accept(self) -> None:
        """Close with the edit, unless a cell is bad or the last entry brings a warning not yet read."""
        warnings = self._warnings()
        self.commit()
        if faults := self.grid.cells.faults:
            self.grid.go_to(min(faults))
            return
        if self._warnings() - warnings:
            return
        try:
            self.edited = self.draft.edited()
        except InputError as error:
            self._refusal = sentence(str(error))
            self._show_reason()
        else:
            super().accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Ask before Esc discards changes: it also closes a cell, so it is easily pressed once too often."""
        if event.key() == Qt.Key.Key_Escape and self._undo:
            question = tr("Discard what you have changed here?")
            choices = {"discard": tr_as("changes in a dialog", "Discard")}
            if not dialogs.ask(self, question, "", choices, tr("Keep editing")):
                return
        super().keyPressEvent(event)

    def _warnings(self) -> set[str]:
        return {notice.text.text() for notice in (self.offer, self.notes) if not notice.isHidden()}

    def _state(self) -> _State:
        return _State(self.draft.document, self.draft.entries())

    def _restore(self, source: list[_State], other: list[_State]) -> None:
        """Undo or redo: take the last state of `source`, and put the present one on `other`."""
        self.commit()
        if source:
            other.append(self._state())
            self.draft.document, entries = source.pop()
            self.draft.restore(entries)
            self._refusal = ""
            self.refresh()

    def _change_document(self, change: Callable[[Document], Document]) -> None:
        def in_the_draft() -> None:
            self.draft.document = change(self.draft.document)

        self.commit()
        self.apply(in_the_draft)
        self.grid.setFocus()

    def _show_offer(self) -> None:
        minutes = self.draft.minutes
        rounding = minutes.rounding(self.draft.document.instance)
        if minutes.waiting:
            text = tr("Minutes need a clock, which says when the day starts.")
            self.offer.tell(text, tr("&Set the clock…"), self.edit_clock)
        elif self.draft.wanted:
            text = tr("This plan does not have the times or dates that were typed.")
            self.offer.tell(text, tr("&Set them up…"), self.edit_clock)
        elif rounding is None:
            self.offer.hide()
        elif rounding.finer_slot is None:
            self.offer.tell(rounding.sentence)
        else:
            refine = partial(time_edits.refine, slot_minutes=rounding.finer_slot)
            offer = tr("U&se {n}-minute slots", n=rounding.finer_slot)
            self.offer.tell(rounding.sentence, offer, partial(self._change_document, refine))

    def _show_reason(self) -> None:
        """Show what is wrong with the cursor's cell, else with the first bad cell, else with the whole."""
        grid = self.grid
        self.help.setText(grid.cells.help(min(grid.cell.column, len(grid.cells.headings()) - 1)))
        reason = self._refusal or self._fault() or self.draft.problem
        self.problem.setText(reason)
        self.problem.setVisible(bool(reason))

    def _fault(self) -> str:
        cells = self.grid.cells
        if not cells.faults:
            return ""
        cell = self.grid.cell if self.grid.cell in cells.faults else min(cells.faults)
        reason = f"{cells.place(cell)}: {cells.faults[cell]}"
        others = len(cells.faults) - 1
        if not others:
            return reason
        return reason + "\n" + trn("{n} more cell is marked.", "{n} more cells are marked.", others)
