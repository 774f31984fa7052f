"""The left of the window: the title, the machines, the clock and the job table, and the edits made there."""

import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QLineEdit, QWidget

from opij1di_gui import words
from opij1di_gui.document import clipboard, edits, typed
from opij1di_gui.document.document import Document
from opij1di_gui.planning.outcome import Outcome
from opij1di_gui.session.session import Session
from opij1di_gui.ui.jobs.clock_editor import ClockDialog
from opij1di_gui.ui.jobs.day_dialogs import EditDialog, MachinesDialog, NowDialog, RoomsDialog, VisitsDialog
from opij1di_gui.ui.jobs.job_model import NAME
from opij1di_gui.ui.jobs.job_table import JobTable
from opij1di_gui.ui.kit import dialogs, look, widgets
from opij1di_gui.ui.kit.waiting import Watch, wait_for
from opij1di_gui.ui.kit.widgets import STRETCH
from opij1di_gui.workers.remote import CancelledError
from opij1di_solver import InputError, limits
from opij1di_solver.text.language import tr


class JobsPanel(QWidget):
    def __init__(self, session: Session, notice: widgets.Notice) -> None:
        super().__init__()
        self._session, self._notice = session, notice
        self.title = QLineEdit(placeholderText=tr("Title, for the handouts"))
        self.title.setAccessibleName(tr("Title"))
        self.machines = widgets.number_box(1, limits.MAX_MACHINES)
        self.clock = widgets.button("", self.edit_clock)
        look.set_icon(self.clock, "late")
        self.names = widgets.button(tr("Names…"), self.name_machines)
        self.rooms = widgets.button(tr("Rooms…"), self.edit_rooms)
        self.table = JobTable(session)
        self.table.visits_wanted.connect(self.edit_visits)
        self.one_more = widgets.label(role="muted", wrap=True)
        self.tools = widgets.row(spacing=2)
        caption = widgets.label(tr("&Machines"))
        caption.setBuddy(self.machines)
        top = widgets.row(caption, self.machines, self.names, self.rooms, STRETCH, self.clock)
        self.setLayout(
            widgets.column(self.title, top, self.table, self.tools, self.one_more, grow=self.table)
        )
        self.title.editingFinished.connect(self._apply_title)
        self.machines.valueChanged.connect(self._apply_machines)
        session.edited.connect(self._follow)
        session.planned.connect(self._show_outcome)

    @property
    def has_typing(self) -> bool:
        return self.table.has_typing

    def commit(self) -> bool:
        """Take whatever is typed but not yet entered. False if a cell is refused."""
        self.machines.interpretText()
        self._apply_title()
        return self.table.commit()

    def settle(self) -> Outcome | None:
        """Commit, wait for the plan, and end its search, so that what is saved or printed is what is seen."""
        session = self._session

        def until_planned(watch: Watch) -> None:
            while session.outcome is None and session.error is None and not watch.stop():
                time.sleep(0.01)

        if not self.commit():
            return None
        with suppress(CancelledError):
            wait_for(self, until_planned)
        session.stop_search()
        return session.outcome

    def add(self) -> None:
        if self.apply(tr("Add a job"), edits.add_jobs):
            self.table.edit_cell(len(self._session.document.ids) - 1, NAME)

    def duplicate(self) -> None:
        rows = self._session.selection.rows
        if len(rows) and self.apply(tr("Duplicate jobs"), lambda document: edits.duplicate(document, rows)):
            self._session.selection.select(rows.max() + 1 + np.arange(len(rows)))

    def remove(self) -> None:
        rows = self._session.selection.rows
        if len(rows) and self.apply(tr("Remove jobs"), lambda document: edits.remove(document, rows)):
            left = len(self._session.document.ids)
            self._session.selection.select([min(int(rows[0]), left - 1)] if left else [])

    def rename(self) -> None:
        if len(rows := self._session.selection.rows) and self.commit():
            self.table.edit_cell(int(rows[0]), NAME)

    def copy(self) -> bool:
        if len(rows := self._session.selection.rows):
            jobs = self._session.document.instance.jobs
            with suppress(CancelledError):
                QGuiApplication.clipboard().setText(
                    wait_for(self, lambda _: clipboard.copied(jobs.take(rows)))
                )
                return True
        return False

    def cut(self) -> None:
        if self.copy():
            self.remove()

    def paste(self) -> None:
        index, notes, before = self.table.currentIndex(), [], self._session.document.ids
        row = min(index.row(), len(before)) if index.isValid() else len(before)
        field, text = self.table.jobs.field(index.column()) or typed.NAME, QGuiApplication.clipboard().text()

        def pasted(document: Document) -> Document:
            document, found = clipboard.pasted(document, text, row, field)
            notes.extend(found)
            return document

        if self.apply(tr("Paste"), pasted, tr("Nothing was pasted.")):
            if len(new := np.flatnonzero(~np.isin(self._session.document.ids, before))):
                self._session.selection.select(new)
            if notes:
                self._notice.tell("\n".join(map(words.sentence, notes)))

    def name_machines(self) -> None:
        self._ask(tr("Name the machines"), MachinesDialog)

    def edit_rooms(self) -> None:
        self._ask(tr("Change rooms and closed times"), RoomsDialog)

    def edit_now(self) -> None:
        self._ask(tr("Set the time"), NowDialog)

    def edit_visits(self) -> None:
        if rows := self._session.selection.rows.tolist():
            self._ask(tr("Change visits"), lambda parent, document: VisitsDialog(parent, document, rows))

    def show_day(self, wanted: bool) -> None:
        """Bring the real-day columns and the machines' editor into sight, or leave only those in use."""
        self.table.show_all_columns(wanted)
        self.rooms.setVisible(wanted or bool(self._session.document.instance.day.rules))

    def edit_clock(self) -> None:
        if self.commit() and dialogs.run(dialog := ClockDialog(self, self._session.document.instance.clock)):
            self.apply(tr("Set the clock"), partial(edits.set_clock, clock=dialog.editor.clock()))

    def apply(self, text: str, change: Callable[[Document], Document], failure: str = "") -> bool:
        if not self.table.commit():
            return False
        before = self._session.document
        try:
            document = wait_for(self, lambda _: change(before))
        except CancelledError:
            return False
        except InputError as error:
            dialogs.tell(
                self, failure or words.sentence(str(error)), words.sentence(str(error)) if failure else ""
            )
            return False
        self._session.edit(text, document)
        return True

    def _ask(self, text: str, make: Callable[[QWidget, Document], EditDialog]) -> None:
        if self.commit():
            self.settle()
            if dialogs.run(dialog := make(self, self._session.document)):
                self._session.edit(text, dialog.edited())

    def _apply_title(self) -> None:
        if self.title.isModified():
            self.title.setModified(False)
            self._session.edit(
                tr("Change the title"), edits.set_title(self._session.document, self.title.text())
            )

    def _apply_machines(self, count: int) -> None:
        if count != len(self._session.document.instance.machines):
            self.apply(tr("Change the machines"), lambda document: edits.set_machine_count(document, count))
            self._follow()

    def _follow(self) -> None:
        instance = self._session.document.instance
        self.title.setText(instance.title or "")
        self.title.setCursorPosition(0)
        self.machines.setValue(len(instance.machines))
        self.rooms.setVisible(self.table.all_columns or bool(instance.day.rules))
        clock = instance.clock
        self.clock.setText(
            tr("{start}, {n} min…", start=clock.start_text(1), n=clock.slot_minutes)
            if clock
            else tr("Clock…")
        )

    def _show_outcome(self) -> None:
        outcome, text = self._session.shown, ""
        if outcome and outcome.one_more is not None:
            clock = outcome.instance.clock
            text = tr("One more job could be done by {end}.", end=words.slot_end(clock, outcome.one_more))
            if edits.lengthened(clock, outcome.one_more) != clock:
                text = tr(
                    "One more job would run past the day's end, to {end}.",
                    end=words.slot_end(clock, outcome.one_more),
                )
        self.one_more.setText(text or " ")
