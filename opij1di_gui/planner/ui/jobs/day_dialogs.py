"""Dialogs for real days: a run of new jobs, a job's visits, the time, and what has changed."""

from collections.abc import Callable, Sequence
from itertools import compress

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QListWidgetItem, QWidget

from opij1di_gui.app.kit import dialogs, widgets
from opij1di_gui.planner.document import day_edits, edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.entry import typed
from opij1di_gui.planner.ui.date_fields import offer_dates
from opij1di_solver import InputError, limits
from opij1di_solver.analysis import sentences
from opij1di_solver.editing.visit_edits import listed_visits
from opij1di_solver.formats.sheets.sheet import tidy
from opij1di_solver.formats.typed import typed_times
from opij1di_solver.rules.days import DAYS
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed, sentence
from opij1di_solver.values import Flags

_State = Qt.CheckState
_USUAL_COUNT = 10


class EditDialog(QDialog):
    """Makes an edit of a document, and stays open, with the reason, for as long as that is refused."""

    def __init__(self, parent: QWidget, title: str, document: Document) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(title)
        self.document = document
        self.remarks: list[str] = []
        """How the entries were read, where that is not just as they were typed."""
        self.problem = widgets.label(role="danger", wrap=True)

    def edited(self) -> Document:
        """Return the document as the dialog now has it. Raises InputError if that cannot be."""
        raise NotImplementedError

    def arrange(self, hint: str, *parts: widgets.Part) -> None:
        """Lay out the dialog's own parts, between a hint and the buttons."""
        heading = widgets.label(hint, wrap=True)
        buttons = dialogs.ok_and_cancel(self, tr("OK"))
        self.setLayout(widgets.column(heading, *parts, self.problem, buttons, margins=12))
        self.setMinimumWidth(24 * self.fontMetrics().height())

    def accept(self) -> None:
        try:
            self.edited()
        except InputError as error:
            self.problem.setText(sentence(str(error)))
        else:
            super().accept()


MakeDialog = Callable[[QWidget, Document], EditDialog]


class SeriesDialog(EditDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, tr("Add many jobs"), document)
        self.count = widgets.number_box(1, limits.MAX_JOBS, _USUAL_COUNT)
        self.count.selectAll()
        self.name = QLineEdit(placeholderText=tr("such as Patient"))
        if document.instance.words.job:
            self.name.setText(document.instance.words.job_heading)
        form = widgets.form((tr("How &many"), self.count), (tr("&Called"), self.name))
        hint = tr("They are numbered 1, 2, 3, … If you have their names, paste those.")
        self.arrange(hint, form)

    def edited(self) -> Document:
        self.count.interpretText()
        return edits.add_series(self.document, tidy(self.name.text()), self.count.value())


class TicksDialog(EditDialog):
    """A list of ticks for some jobs. A line that holds for only some is half ticked, and may stay so."""

    def arrange_ticks(self, hint: str, name: str, texts: Sequence[str], before: Flags) -> QListWidget:
        """Lay out a line for each text, and return the list. `before` has their ticks, a row for each job."""
        self._before = before
        lines = QListWidget()
        lines.setAccessibleName(name)
        self._items = [QListWidgetItem(text, lines) for text in texts]
        for item, ticked in zip(self._items, before.T, strict=True):
            item.setCheckState(_state_of(ticked))
        buttons = [
            widgets.button(tr("All"), lambda: self._tick_all(_State.Checked)),
            widgets.button(tr("None"), lambda: self._tick_all(_State.Unchecked)),
        ]
        for button in buttons:
            button.setAutoDefault(False)
        self.arrange(hint, lines, widgets.row(*buttons, widgets.STRETCH))
        return lines

    def ticks(self) -> Flags:
        """Return each job's row of ticks."""
        ticks = self._before.copy()
        for column, item in enumerate(self._items):
            if item.checkState() != _State.PartiallyChecked:
                ticks[:, column] = item.checkState() == _State.Checked
        return ticks

    def _tick_all(self, state: Qt.CheckState) -> None:
        for item in self._items:
            item.setCheckState(state)


class VisitsDialog(TicksDialog):
    def __init__(self, parent: QWidget, document: Document, rows: Sequence[int]) -> None:
        super().__init__(parent, tr("Visits"), document)
        instance = document.instance
        self._rows = rows
        self._jobs = [instance.jobs[row] for row in rows]
        names = instance.machine_names
        hint = tr("Tick the machines for {names}.", names=sentences.names(instance, rows, most=3))
        if instance.scale.has_times and not instance.circuit:
            hint += "\n" + tr("If any three will do, type “any 3” in the cell instead.")
        visits = (set(listed_visits(job, names)) for job in self._jobs)
        before = np.array([[name in own for name in names] for own in visits], bool)
        wished = {name for job in self._jobs for name in job.wishes}
        texts = [tr("{machine} (a wish)", machine=name) if name in wished else name for name in names]
        self.machines = self.arrange_ticks(hint, tr("Machines to visit"), texts, before)

    def edited(self) -> Document:
        names = self.document.instance.machine_names
        visits = [list(compress(names, own)) for own in self.ticks()]
        pairs = list(zip(self._jobs, visits, strict=True))
        if not all(own or job.wishes for job, own in pairs):
            raise InputError(tr("A job needs at least one machine."))
        moved = sorted({name for job, own in pairs for name in own if name in job.wishes})
        remark = tr("Moved from the wishes to the visits: {machines}.", machines=listed(moved))
        self.remarks = [remark] if moved else []
        return day_edits.set_visits(self.document, dict(zip(self._rows, visits, strict=True)))


class DatesDialog(TicksDialog):
    """The dates on which jobs can come. With every tick, a job can also come on a date added later."""

    def __init__(self, parent: QWidget, document: Document, rows: Sequence[int]) -> None:
        super().__init__(parent, tr("Dates"), document)
        instance = document.instance
        scale = instance.scale
        self._rows = rows
        self._dates = [str(band.day) for band in scale.days]
        own = [instance.jobs.value(DAYS, row) or self._dates for row in rows]
        before = np.array([[day in days for day in self._dates] for days in own], bool)
        hint = tr("Tick the dates on which {names} can come.", names=sentences.names(instance, rows, most=3))
        texts = [scale.shown_date(band.first) for band in scale.days]
        self.dates = self.arrange_ticks(hint, tr("Dates to come on"), texts, before)

    def edited(self) -> Document:
        ticks = self.ticks()
        if not ticks.any(axis=1).all():
            raise InputError(tr("A job needs at least one date."))
        days = [None if own.all() else list(compress(self._dates, own)) for own in ticks]
        return day_edits.set_days(self.document, dict(zip(self._rows, days, strict=True)))


def _state_of(ticks: Flags) -> Qt.CheckState:
    if ticks.all():
        return _State.Checked
    return _State.PartiallyChecked if ticks.any() else _State.Unchecked


class NowDialog(EditDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, tr("It is now"), document)
        instance = document.instance
        scale = instance.scale
        self.now = QLineEdit("" if instance.now == 1 else typed.text_of_beginning(instance.now, scale))
        example = tr("such as {example}", example=typed_times.example_moment(scale))
        self.now.setPlaceholderText(example if scale.has_times else tr("a slot"))
        if near := scale.date_of(1):
            offer_dates(self.now, near)
        self.now.setAccessibleName(tr("Now"))
        self.now.selectAll()
        self.arrange(
            tr(
                "What is planned before this has happened, and nobody is moved into the "
                "past. Leave it empty if the day has not begun."
            ),
            self.now,
        )

    def edited(self) -> Document:
        instance = self.document.instance
        reader = typed_times.TypedTimes(instance)
        now = reader.beginning(self.now.text())
        if isinstance(now, str) and instance.scale.nights() and not now.day:
            example = typed.text_of_beginning(now.on(instance.scale.days[0].day), instance.scale)
            raise InputError(tr("With several days, give the date too, as in {example}.", example=example))
        self.remarks = reader.remarks
        return day_edits.set_now(self.document, now)
