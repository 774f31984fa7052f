"""The dialogs for setting homework and for its marks."""

from collections.abc import Callable
from itertools import accumulate
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QFormLayout,
    QHeaderView,
    QPlainTextEdit,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from opij1di_gui.app.kit import dialogs, widgets
from opij1di_gui.app.kit.widgets import STRETCH
from opij1di_gui.teaching.homework import folder
from opij1di_gui.teaching.homework.folder import Assignment
from opij1di_gui.teaching.homework.marking import ClassMarks
from opij1di_gui.teaching.homework.marks_table import table_of
from opij1di_gui.teaching.homework.roster import Student, as_text, from_text, read_roster
from opij1di_solver import InputError
from opij1di_solver.generating import new_seed
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr

# In lines of text.
_SETTING_WIDTH = 36
_MARKS_WIDTH = 72
_MARKS_HEIGHT = 32
_WIDEST_COLUMN = 12


class HomeworkDialog(QDialog):
    """Once it is accepted, `assignments` has the tasks."""

    def __init__(self, parent: QWidget, working_folder: Path) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(tr("Set homework"))
        self._working_folder = working_folder
        self.assignments: list[Assignment] = []
        self.students = widgets.number_box(1, folder.MOST_STUDENTS, 30)
        self.names = QPlainTextEdit(tabChangesFocus=True)
        self.names.setPlaceholderText(tr("If you like: one to a line"))
        self.names.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)  # A wrapped name looks like two.
        self.roster = widgets.button(tr("Names from a file…"), self._read_names)
        self.roster.setAutoDefault(False)
        self.jobs = widgets.number_box(1, folder.MOST_JOBS, 6)
        self.machines = widgets.number_box(1, folder.MOST_MACHINES, 3)
        self.seed = widgets.number_box(0, folder.LARGEST_SEED, new_seed())
        self.quiz = widgets.check_box(tr("Also as a &quiz for Moodle"), False)
        self.problem = widgets.label(role="danger", wrap=True)
        self.problem.setMinimumHeight(2 * self.fontMetrics().height())
        form = QFormLayout()
        form.addRow(tr("S&tudents"), self.students)
        form.addRow(tr("&Names"), self.names)
        form.addRow("", widgets.row(self.roster, STRETCH))
        form.addRow(tr("&Jobs"), self.jobs)
        form.addRow(tr("&Machines"), self.machines)
        form.addRow(tr("&Seed"), self.seed)
        form.addRow("", self.quiz)
        about = tr(
            "Each student gets another task on the left shift, as a file and as a worksheet. You get the key."
        )
        buttons = dialogs.ok_and_cancel(self, tr("Choose a folder…"))
        self.setLayout(
            widgets.column(widgets.label(about, wrap=True), form, self.problem, buttons, margins=12)
        )
        self.setMinimumWidth(_SETTING_WIDTH * self.fontMetrics().height())
        self.names.textChanged.connect(self._count_the_names)

    def accept(self) -> None:
        for box in (self.students, self.jobs, self.machines, self.seed):
            box.interpretText()
        students = self._names or self.students.value()
        try:
            self.assignments = folder.assign(
                students, self.jobs.value(), self.machines.value(), self.seed.value()
            )
        except InputError as error:
            self.problem.setText(f"{phrases.sentence(str(error))}.")
        else:
            super().accept()

    @property
    def _names(self) -> list[Student]:
        return from_text(self.names.toPlainText())

    def _count_the_names(self) -> None:
        self.students.setEnabled(not self._names)
        if self._names:
            self.students.setValue(len(self._names))

    def _read_names(self) -> None:
        if path := dialogs.choose_to_open(self, self._working_folder, tr("The students' names")):
            try:
                self._show_roster(read_roster(path))
                self.problem.clear()
            except InputError as error:
                self.problem.setText(str(error))

    def _show_roster(self, students: list[Student]) -> None:
        """Show the students, with any IDs and addresses in columns as wide as they need."""
        text = as_text(students)
        metrics = self.fontMetrics()
        columns = zip(*(line.split("\t") for line in text.splitlines()), strict=False)
        widths = (max(map(metrics.horizontalAdvance, column)) + metrics.height() for column in columns)
        options = self.names.document().defaultTextOption()
        options.setTabArray(list(accumulate(widths)))
        self.names.document().setDefaultTextOption(options)
        self.names.setPlainText(text)


class MarksDialog(QDialog):
    def __init__(self, parent: QWidget, marks: ClassMarks, save: Callable[[str], object]) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(tr("Marks"))
        line = self.fontMetrics().height()
        headings, rows = table_of(marks, with_parts=False)
        self.table = QTableWidget(len(rows), len(headings))
        self.table.setAccessibleName(tr("Marks"))
        self.table.setHorizontalHeaderLabels(headings)
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setTabKeyNavigation(False)
        self.table.verticalHeader().hide()
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                item = QTableWidgetItem("" if cell is None else str(cell))
                if isinstance(cell, int):
                    item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                self.table.setItem(row, column, item)
        header = self.table.horizontalHeader()
        self.table.resizeColumnsToContents()
        for column in range(len(headings) - 1):
            header.resizeSection(column, min(header.sectionSize(column), _WIDEST_COLUMN * line))
            header.setSectionHidden(column, all(cells[column] in (None, "") for cells in rows))
        header.setSectionResizeMode(len(headings) - 1, QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.save = widgets.button(tr("Save as a workbook…"), lambda: save(".xlsx"), "primary")
        self.save_csv = widgets.button(tr("Save as CSV for a gradebook…"), lambda: save(".csv"))
        close = widgets.button(tr("Close"), self.reject)
        foot = widgets.row(widgets.label(marks.summary()), STRETCH, self.save, self.save_csv, close)
        self.setLayout(widgets.column(self.table, foot, grow=self.table, margins=12))
        self.resize(_MARKS_WIDTH * line, _MARKS_HEIGHT * line)
