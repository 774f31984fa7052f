"""The left of the window: the title, the clock and the tables, and the edits made there."""

import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from PySide6.QtCore import QMimeData, QStringListModel, Qt, Signal
from PySide6.QtGui import QAction, QGuiApplication
from PySide6.QtWidgets import QDialog, QToolButton, QWidget

from opij1di_gui.app.kit import dialogs, widgets
from opij1di_gui.app.kit.progress import ProgressMonitor, wait_for
from opij1di_gui.app.kit.widgets import STRETCH
from opij1di_gui.app.workers.remote import CancelledError
from opij1di_gui.planner.clipboard import exact_clipboard
from opij1di_gui.planner.document import attendance, edits, machine_edits, plan_kinds, time_edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.jobs import day_dialogs
from opij1di_gui.planner.ui.jobs.job_model import DATES, LENGTHS, NAME, VISITS
from opij1di_gui.planner.ui.jobs.job_table import JobTable
from opij1di_gui.planner.ui.jobs.next_steps import NextSteps
from opij1di_gui.planner.ui.jobs.on_the_day_dialogs import WalkInDialog
from opij1di_gui.planner.ui.jobs.plan_head import PlanHead
from opij1di_gui.planner.ui.jobs.plan_table import CellEntry, PlanTable, columns_button, help_label
from opij1di_gui.planner.ui.jobs.remarks import Remarks
from opij1di_gui.planner.ui.jobs.table_tabs import TableTabs
from opij1di_gui.planner.ui.jobs.words_dialog import WordsDialog
from opij1di_solver import InputError
from opij1di_solver.analysis import sentences
from opij1di_solver.formats.typed.typed_times import TimingNeededError, TypedTimes, WantedTiming
from opij1di_solver.model import jobs as fields
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import sentence
from opij1di_solver.time.scale import TimeScale

if TYPE_CHECKING:  # The larger dialogs are loaded when they are opened, which keeps the launch quick.
    from opij1di_gui.planner.ui.jobs.draft_dialog import DraftDialog

_Dialog = TypeVar("_Dialog", bound=QDialog)
_POLL_SECONDS = 0.01


class JobsPanel(QWidget):
    """The tables with their controls. `table` is the jobs'. `columns_changed` says it may want another width.

    `new_wanted` asks for File ▸ New, and `list_wanted` and `pasted_list_wanted` for a list to fill the plan.
    """

    columns_changed = Signal()
    new_wanted = Signal()
    list_wanted = Signal()
    pasted_list_wanted = Signal()
    committing = Signal()
    """Other parts of the window are to enter what is typed in them, too."""

    def __init__(self, session: Session, notice: widgets.Notice) -> None:
        super().__init__()
        self._session = session
        self._notice = notice
        self.head = PlanHead()
        self.title = self.head.title
        self.machines = self.head.machines
        editors = {VISITS: self.edit_visits, LENGTHS: self.edit_lengths, DATES: self.edit_dates}
        self.table = JobTable(session, editors)
        self.columns = columns_button(self.table)
        self.one_more = widgets.label(role="muted", wrap=True)
        self._tools = widgets.row(STRETCH, self.columns, spacing=2)
        self._lesser_tools: list[QToolButton] = []
        self.help = help_label()
        jobs_page = widgets.container(
            widgets.column(self.table, self._tools, self.one_more, self.help, grow=self.table)
        )
        self.tabs = TableTabs(session, self.table, jobs_page, self.apply)
        self.remarks = Remarks(session, notice)
        self.next_steps = NextSteps(
            self.list_wanted.emit, self.add_many, self.begin_jobs, self.begin_machines
        )
        self.way_in = widgets.button(tr("Planning a real event? Start here…"), self.new_wanted.emit, "link")
        self.way_in.setCursor(Qt.CursorShape.PointingHandCursor)

        self.setLayout(widgets.column(self.head, self.tabs, self.next_steps, self.way_in, grow=self.tabs))
        self._take_in(self.table)
        self.table.paste_wanted.connect(self.paste)
        self.table.columns_changed.connect(self.columns_changed)
        self.table.selectionModel().currentChanged.connect(self._show_help)
        self.tabs.table_made.connect(self._take_in)
        self.tabs.switched.connect(self._show_next_steps)
        self.head.clock.clicked.connect(lambda: self.edit_clock())
        self.head.edit_button.clicked.connect(lambda: self.edit_machines())
        self.title.editingFinished.connect(self._apply_title)
        self.machines.valueChanged.connect(self._apply_machines)
        session.edited.connect(self._follow)
        session.planned.connect(self._show_outcome)

    @property
    def has_typing(self) -> bool:
        return any(table.has_typing for table in self.tabs.tables)

    def add_tools(self, add: QAction, *others: QAction) -> None:
        """Put buttons for these commands beneath the jobs."""
        previous: QWidget = self.table
        for position, action in enumerate((add, *others)):
            tool = widgets.tool(action, with_text=True)
            self._tools.insertWidget(position, tool)
            self.setTabOrder(previous, tool)
            previous = tool
            if action is not add:
                self._lesser_tools.append(tool)
        self.setTabOrder(previous, self.columns)

    def commit(self) -> bool:
        """Enter whatever is typed but not yet entered. Return False if a cell is refused."""
        self.committing.emit()
        self.machines.interpretText()
        self._apply_title()
        return self.tabs.commit()

    def abandon(self) -> None:
        for table in self.tabs.tables:
            table.abandon()

    def focus_the_table(self) -> None:
        self.tabs.table.setFocus()

    def begin_jobs(self) -> None:
        if self.tabs.show_tab("jobs"):
            self.table.begin_a_row()

    def begin_machines(self) -> None:
        if self.tabs.show_tab("machines"):
            self.tabs.machines.machines.begin_a_row()

    def select_all(self) -> None:
        self.tabs.table.selectAll()

    def settle(self) -> Outcome | None:
        """Commit, wait for the plan, and end its search, so that what is saved or printed is what is seen."""
        session = self._session

        def until_planned(watch: ProgressMonitor) -> None:
            while session.outcome is None and session.error is None and not watch.stop():
                time.sleep(_POLL_SECONDS)

        if not self.commit():
            return None
        with suppress(CancelledError):
            wait_for(self, until_planned)
        session.stop_search()
        return session.outcome

    def add(self) -> None:
        if self.tabs.show_tab("jobs") and self.apply(tr("Add a job"), edits.add_jobs):
            self.table.edit_cell(len(self._session.document.ids) - 1, NAME)

    def add_many(self) -> None:
        self.edit_in_dialog(tr("Add jobs"), day_dialogs.SeriesDialog)

    def add_walk_in(self) -> None:
        """Add somebody who is at the door, with visits like the selected job's, and select them."""
        count = len(self._session.document.ids)
        like = next(iter(self._session.selection.rows.tolist()), None)
        self.edit_in_dialog(tr("Add a walk-in"), partial(WalkInDialog, like=like))
        if len(self._session.document.ids) > count:
            self._session.selection.select([count])

    def toggle_absent(self) -> None:
        """Make the selected jobs absent or, if they all are, take that back."""
        rows = self._session.selection.rows.tolist()
        if not rows or not self.commit():
            return
        self.settle()
        instance = self._session.document.instance
        step = tr("Change who is absent")
        if instance.compiled.absent.issuperset(rows):
            self.apply(step, partial(attendance.set_present, rows=rows))
            return
        answer: str | None = "never"
        if begun := attendance.have_begun(instance, rows):
            question = tr(
                "By the plan, a visit has begun for {names}. Has it?", names=sentences.names(instance, begun)
            )
            answer = dialogs.ask(
                self,
                question,
                "",
                {"never": tr("No, they have not come"), "left": tr("Yes, and they have left")},
            )
        if answer:
            self.apply(step, partial(attendance.set_absent, rows=rows, has_come=answer == "left"))

    def duplicate(self) -> None:
        """Copy the selected jobs to below the last of them, and select the copies."""
        rows = self._session.selection.rows
        if len(rows) and self.apply(tr("Duplicate jobs"), lambda document: edits.duplicate(document, rows)):
            self._session.selection.select(rows.max() + 1 + np.arange(len(rows)))

    def remove(self) -> None:
        """Remove the selected jobs, and select the one that takes their place."""
        rows = self._session.selection.rows
        if len(rows) and self.apply(tr("Remove jobs"), lambda document: edits.remove(document, rows)):
            left = len(self._session.document.ids)
            self._session.selection.select([min(int(rows[0]), left - 1)] if left else [])

    def rename(self) -> None:
        rows = self._session.selection.rows
        if len(rows) and self.tabs.show_tab("jobs"):
            self.table.edit_cell(int(rows[0]), NAME)

    def copy(self, moving: bool = False) -> bool:
        """Put the selected jobs on the clipboard. Return False if nothing was put there."""
        from opij1di_gui.planner.clipboard import text_clipboard  # Not at launch: it loads the list reader.

        rows = self._session.selection.rows
        if not len(rows):
            return False
        instance = self._session.document.instance
        try:
            text = wait_for(self, lambda _: text_clipboard.copied(instance.jobs.take(rows), instance.scale))
            exact = wait_for(self, lambda _: exact_clipboard.copied(instance, rows, moving))
        except CancelledError:
            return False
        content = _empty_content()
        content.setText(text)
        content.setData(exact_clipboard.MEDIA_TYPE, exact)
        QGuiApplication.clipboard().setMimeData(content)
        return True

    def cut(self) -> None:
        if self.copy(moving=True):
            self.remove()

    def paste(self) -> None:
        """Paste at the cursor, or else at the end, and select the jobs that are new."""
        from opij1di_gui.planner.clipboard import text_clipboard  # Not at launch: it loads the list reader.

        if page := self.tabs.line_page:
            page.table.paste()
            return
        text = QGuiApplication.clipboard().text()
        if "\t" in text.strip() and plan_kinds.is_blank(self._session.document.instance):
            self.pasted_list_wanted.emit()  # A whole list may name its machines, and needs its preview.
            return
        index = self.table.currentIndex()
        old_ids = self._session.document.ids
        row = min(index.row(), len(old_ids)) if index.isValid() else len(old_ids)
        field = self.table.jobs.field(index.column()) or fields.NAME
        content = QGuiApplication.clipboard().mimeData()
        exact = bytes(content.data(exact_clipboard.MEDIA_TYPE).data()) if content else b""
        selected = self._session.selection.rows.tolist()
        notes: list[str] = []
        reader = TypedTimes(self._session.document.instance)

        def paste_into(document: Document) -> Document:
            nonlocal reader
            reader = TypedTimes(document.instance)
            names = document.instance.jobs.names
            if len(selected) > 1 and (filling := text_clipboard.filling(text, field, exact, names)):
                return edits.fill_rows(document, field, dict.fromkeys(selected, filling), reader)
            pasted = text_clipboard.pasted(document, text, row, field, reader, exact)
            notes.extend(pasted.notes)
            return pasted.document

        if not self.apply(tr("Paste"), paste_into, failure=tr("Nothing was pasted.")):
            return
        self.remarks.add(reader.remarks)
        if not len(old_ids):
            self.columns_changed.emit()
        new_rows = np.flatnonzero(~np.isin(self._session.document.ids, old_ids))
        if len(new_rows):
            self._session.selection.select(new_rows)
        self._tell(list(map(sentence, notes)))

    def edit_machines(self) -> None:
        self.tabs.show_tab("machines")

    def edit_lengths(self) -> None:
        """Open the grid of lengths for the selected jobs or, if none is selected, for all."""
        from opij1di_gui.planner.ui.jobs.lengths_dialog import LengthsDialog

        if not self.commit():
            return
        if rows := self._session.selection.rows.tolist() or range(len(self._session.document.ids)):
            self._edit_in_grids(tr("Change lengths"), partial(LengthsDialog, rows=rows))

    def edit_resources(self) -> None:
        self.tabs.show_tab("shared")

    def edit_walks(self) -> None:
        from opij1di_gui.planner.ui.jobs.walk_dialog import WalkDialog

        self._edit_in_grids(tr("Change walking and waiting"), WalkDialog)

    def edit_now(self) -> None:
        self.edit_in_dialog(tr("Set the time"), day_dialogs.NowDialog)

    def edit_words(self) -> None:
        self.edit_in_dialog(tr("Change the words"), WordsDialog)

    def edit_visits(self) -> None:
        if rows := self._session.selection.rows.tolist():
            self.edit_in_dialog(tr("Change visits"), partial(day_dialogs.VisitsDialog, rows=rows))

    def edit_dates(self) -> None:
        rows = self._session.selection.rows.tolist()
        if rows and self._session.document.instance.scale.days:
            self.edit_in_dialog(tr("Change dates"), partial(day_dialogs.DatesDialog, rows=rows))

    def toggle_circuit(self) -> None:
        wanted = not self._session.document.instance.circuit
        text = tr("Make a circuit") if wanted else tr("Leave the circuit")
        self.apply(text, partial(machine_edits.set_circuit, circuit=wanted))
        self.columns_changed.emit()

    def toggle_day_columns(self) -> None:
        """Bring the real-day columns into sight, or leave only those in use."""
        self.table.toggle_all_columns()

    def edit_clock(self) -> None:
        from opij1di_gui.planner.ui.jobs.time_dialog import TimeDialog

        if dialog := self._run_dialog(TimeDialog):
            self._session.edit(tr("Change times and dates"), dialog.change.document)
            self.columns_changed.emit()

    def edit_in_dialog(self, text: str, make: day_dialogs.MakeDialog) -> None:
        """Make the edit that a dialog asks about, which Undo calls `text`."""
        if dialog := self._run_dialog(make):
            self._session.edit(text, dialog.edited())
            self.remarks.add(dialog.remarks)

    def apply(self, text: str, change: Callable[[Document], Document], failure: str = "") -> bool:
        """Make an edit, which Undo calls `text`. If it is refused, say why, under the headline `failure`."""
        if not self.tabs.commit():
            return False
        before = self._session.document
        try:
            document = wait_for(self, lambda _: change(before))
        except CancelledError:
            return False
        except TimingNeededError as error:
            choices = {"set-up": tr("Set up times and dates…")}
            wants_them = dialogs.ask(self, failure, str(error), choices)
            return bool(wants_them) and self._apply_with_timing(text, change, error.wanted)
        except InputError as error:
            reason = sentence(str(error))
            dialogs.tell(self, failure or reason, reason if failure else "")
            return False
        self._session.edit(text, document)
        return True

    def _apply_with_timing(
        self, text: str, change: Callable[[Document], Document], wanted: WantedTiming
    ) -> bool:
        """Have the times or dates that an edit needs set up, and make both in one undo step."""
        from opij1di_gui.planner.ui.jobs.time_dialog import TimeDialog

        dialog = TimeDialog.wanting(self, self._session.document, wanted)
        if not dialogs.run(dialog):
            return False
        timed = dialog.change.document
        try:
            edited = wait_for(self, lambda _: change(timed))
        except (CancelledError, InputError) as error:
            self._session.edit(tr("Change times and dates"), timed)
            if isinstance(error, InputError):
                dialogs.tell(self, sentence(str(error)), "")
            return False
        self._session.edit(text, edited)
        self.columns_changed.emit()
        return True

    def _take_in(self, table: PlanTable) -> None:
        table.timing_wanted.connect(self._enter_with_timing)
        table.entered.connect(self._tell_the_reading)

    def _enter_with_timing(self, entry: CellEntry) -> None:
        if self.tabs.commit():
            self._apply_with_timing(tr("Change times and dates"), entry.change, entry.wanted)
        self.focus_the_table()

    def _tell_the_reading(self, entry: CellEntry) -> None:
        rounding = entry.rounding
        if rounding and rounding.finer_slot:
            refine = partial(time_edits.refine, slot_minutes=rounding.finer_slot)
            offer = tr("U&se {n}-minute slots", n=rounding.finer_slot)
            act = partial(self.apply, tr("Change times and dates"), refine)
            self.remarks.add([rounding.sentence, *entry.remarks], offer, act)
        else:
            offer = tr("Set up dates…") if entry.wanted else ""
            lines = [rounding.sentence, *entry.remarks] if rounding else entry.remarks
            self.remarks.add(lines, offer, partial(self._enter_with_timing, entry))

    def _run_dialog(self, make: Callable[[QWidget, Document], _Dialog]) -> _Dialog | None:
        """Open a dialog on the document as it is seen, and return the dialog if it is accepted."""
        if not self.commit():
            return None
        self.settle()
        dialog = make(self, self._session.document)
        return dialog if dialogs.run(dialog) else None

    def _edit_in_grids(self, text: str, make: Callable[[QWidget, Document], "DraftDialog"]) -> None:
        if dialog := self._run_dialog(make):
            self._session.edit(text, dialog.edited.document)
            self._tell(dialog.edited.notes)
            self.columns_changed.emit()

    def _tell(self, notes: list[str]) -> None:
        if notes:
            self._notice.tell("\n".join(notes))

    def _apply_title(self) -> None:
        if self.title.isModified():
            self.title.setModified(False)
            self._session.edit(
                tr("Change the title"), edits.set_title(self._session.document, self.title.text())
            )

    def _apply_machines(self, count: int) -> None:
        if count != len(self._session.document.instance.machines):
            self.apply(tr("Change the machines"), partial(machine_edits.set_machine_count, count=count))
            self._follow()  # If the edit was refused, the box goes back.

    def _follow(self) -> None:
        instance = self._session.document.instance
        self.head.follow(instance)
        is_textbook = not instance.scale.has_times
        self.one_more.setVisible(is_textbook)
        self.way_in.setVisible(is_textbook)
        self.columns.setText(tr("More") if is_textbook else tr("Columns"))
        style = Qt.ToolButtonStyle
        for tool in self._lesser_tools:  # A planner's tables are narrow.
            tool.setToolButtonStyle(
                style.ToolButtonTextBesideIcon if is_textbook else style.ToolButtonIconOnly
            )
        self._show_next_steps()

    def _show_next_steps(self) -> None:
        self.next_steps.follow(self._session.document.instance, self.tabs.tab)
        self._show_help()

    def _show_help(self) -> None:
        """Say what the cursor's column takes, unless a card or the textbook's own line stands there."""
        self.help.setVisible(self.one_more.isHidden() and self.next_steps.isHidden())
        self.help.setText(self.table.jobs.columns[self.table.cell.column].tip())

    def _show_outcome(self) -> None:
        outcome = self._session.shown
        if outcome is None or outcome.one_more is None:
            self.one_more.setText(" ")  # An empty label would lose its height, and the table would jump.
        else:
            self.one_more.setText(_one_more_text(outcome.instance.scale, outcome.one_more))


def _empty_content() -> QMimeData:
    """Return empty content for the clipboard."""
    # Qt must make it. One made by Python crashes if the clipboard destroys it after Python has ended.
    model = QStringListModel([""])
    content = model.mimeData([model.index(0)])
    content.clear()
    return content


def _one_more_text(scale: TimeScale, finish: int) -> str:
    if scale.last_slot is not None and finish > scale.last_slot:
        return tr("One more job would run past the day's end, to {end}.", end=scale.shown_end(finish))
    return tr("One more job could be done {by}.", by=scale.by(finish))
