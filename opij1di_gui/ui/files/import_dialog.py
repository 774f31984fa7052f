"""A job list before it becomes a plan. Its reading can be corrected, and machines and times given."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QScrollArea,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from opij1di_gui.ui.files.import_choices import NO_PRESET, Imported, Preset
from opij1di_gui.ui.files.import_time import ImportTime
from opij1di_gui.ui.jobs.time_editor import Way
from opij1di_gui.ui.kit import dialogs, look, widgets
from opij1di_gui.ui.kit.waiting import wait_for
from opij1di_gui.workers.remote import CancelledError
from opij1di_solver import InputError, Instance, limits
from opij1di_solver.formats.fields import ONE_CELL_FIELDS, VISITS
from opij1di_solver.formats.lists.columns import layout_from
from opij1di_solver.formats.lists.dated_layout import with_arrival_dates
from opij1di_solver.formats.lists.roles import IGNORE, INFO, TICK, Role
from opij1di_solver.formats.reading import Reading
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Sheet, column_letter
from opij1di_solver.formats.source import Source
from opij1di_solver.model.machines import machine_list, machines_from_text
from opij1di_solver.model.time.guessing import AmbiguousDateError
from opij1di_solver.text.language import number, tr, trn
from opij1di_solver.text.phrases import sentence
from opij1di_solver.views import sentences

_ROWS_SHOWN = 100
_COLUMNS_SHOWN = 60
_ROWS_READ_AT_ONCE = 2_000
_CELL_PADDING_PIXELS = 8
_WIDEST_COLUMN_PIXELS = 220
_ENCODINGS = (
    "utf-8",
    "utf-16",
    "windows-1252",
    "windows-1251",
    "windows-1250",
    "koi8-r",
    "cp866",
    "mac-roman",
)


def _meaning_names() -> dict[Role, str]:
    names = {field.name: field.noun() for field in (*ONE_CELL_FIELDS, VISITS)}
    return names | {TICK: tr("a machine's ticks"), INFO: tr("a note"), IGNORE: tr("left out")}


def _machines_text(like: Instance) -> str:
    """Its machines, as they would be typed."""
    count = len(like.machines)
    return str(count) if like.machines == machine_list(count) else ", ".join(like.machine_names)


class ImportDialog(QDialog):
    """`reopen` reads the source again in another encoding, if it has one.

    `like` lends its machines and clock. Once the dialog is accepted, `imported` is its result.
    """

    def __init__(
        self,
        parent: QWidget,
        name: str,
        source: Source,
        reopen: Callable[[str | None], Source] | None,
        like: Instance,
        preset: Preset = NO_PRESET,
    ) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(preset.title or tr("Import {name}", name=name))
        self.instance: Instance | None = None
        self.imported: Imported | None = None
        self._preset = preset
        self._source = source
        self._reopen = reopen
        best_sheet = preset.sheet or source.best_sheet()
        self._layout = source.layout(best_sheet)
        self.sheets = QComboBox()
        self.sheets.addItems([sheet.name for sheet in source.sheets])
        self.sheets.setCurrentIndex(source.sheets.index(best_sheet))
        self.encoding = QComboBox()
        self.encoding.addItems([tr("detected"), *_ENCODINGS])
        if preset.encoding:
            self.encoding.setCurrentText(preset.encoding)
        self.header = widgets.number_box(0, limits.MAX_JOBS)
        self.header.setSpecialValueText(tr("none"))
        self.machines = QLineEdit()
        if not self._layout.has_visits:  # Else the visits name the machines.
            self.machines.setText(str(source.machines or _machines_text(like)))
        if preset.machines:
            self.machines.setText(", ".join(machine.name for machine in preset.machines))
        self.time = ImportTime(like.clock)
        if preset.options is not None:
            self.time.show_options(preset.options)
        self.preview = QTableWidget()
        self.preview.setTabKeyNavigation(False)
        self.preview.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.preview.setAccessibleName(tr("Preview"))
        self.meanings: dict[int, QComboBox] = {}
        self.summary = widgets.label(bold=True, wrap=True)
        self.report = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.report.setAccessibleName(tr("Remarks"))
        self.report.setFixedHeight(6 * self.fontMetrics().height())
        self.buttons = dialogs.ok_and_cancel(self, preset.action or tr("Import"))
        self._arrange()
        self._choose_sheet()
        self.sheets.currentIndexChanged.connect(self._choose_sheet)
        self.encoding.currentIndexChanged.connect(self._choose_encoding)
        self.header.valueChanged.connect(self._choose_header)
        self.machines.textChanged.connect(lambda: self._read())
        self.time.changed.connect(self._read)
        self.preview.itemChanged.connect(self._correct)
        self.machines.setFocus()
        self.machines.selectAll()

    @property
    def _sheet(self) -> Sheet:
        return self._source.sheets[self.sheets.currentIndex()]

    def accept(self) -> None:
        self.time.editor.commit()
        if len(self._sheet.rows) > _ROWS_READ_AT_ONCE:
            self._read(whole=True)
        if self.instance is not None:
            encoding = self.encoding.currentText() if self.encoding.currentIndex() else None
            notes = self.report.toPlainText().splitlines()
            options = self.time.options()
            self.imported = Imported(self.instance, notes, self._sheet, self._layout, options, encoding)
            super().accept()

    def _arrange(self) -> None:
        form = QFormLayout()
        form.addRow(tr("S&heet"), self.sheets)
        form.addRow(tr("E&ncoding"), self.encoding)
        form.addRow(tr("Header &row"), self.header)
        form.addRow(tr("&Machines"), self.machines)
        form.addRow("", widgets.label(tr("A number, or names with commas"), role="muted"))
        form.setRowVisible(self.sheets, bool(self._sheet.name))
        form.setRowVisible(self.encoding, self._reopen is not None and not self._sheet.name)
        line = self.fontMetrics().height()
        side = QScrollArea(widgetResizable=True)  # Dates with their own hours are taller than a small screen.
        side.setFrameShape(QScrollArea.Shape.NoFrame)
        side.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        fields = widgets.column(form, self.time, widgets.STRETCH, spacing=14)
        fields.setContentsMargins(0, 0, _CELL_PADDING_PIXELS, 0)
        side.setWidget(widgets.holding(fields))
        side.setFixedWidth(26 * line)
        middle = widgets.row(side, self.preview, grow=self.preview, spacing=14)
        self.setLayout(
            widgets.column(middle, self.summary, self.report, self.buttons, grow=middle, margins=12)
        )
        self.resize(76 * line, 46 * line)

    def _choose_encoding(self) -> None:
        if self._reopen is None:
            return
        name = self.encoding.currentText()
        is_detected = self.encoding.currentIndex() == 0
        try:
            self._source = self._reopen(None if is_detected else name)
        except (InputError, CancelledError):
            self._conclude(None, [tr("The file is not in the encoding {name}.", name=name)])
        else:
            self._choose_sheet()

    def _choose_sheet(self) -> None:
        self._layout = self._source.layout(self._sheet)
        if self._preset.layout and self._sheet is self._preset.sheet:
            self._layout = self._preset.layout
        header_row = self._sheet.rows[self._layout.top_row].number if self._layout.has_header else 0
        with QSignalBlocker(self.header):
            self.header.setValue(header_row)
        self._offer_times()
        self._show_sheet()

    def _offer_times(self) -> None:
        """With due dates, a column such as "Received" is the arrival."""
        self.time.look_at(self._sheet, self._layout)
        if self.time.editor.way is Way.CALENDAR:
            self._layout = with_arrival_dates(self._sheet, self._layout)
            self.time.look_at(self._sheet, self._layout)

    def _choose_header(self, header_row: int) -> None:
        first_row = sum(row.number <= header_row for row in self._sheet.rows)
        self._layout = layout_from(self._sheet, first_row, has_header=first_row > 0)
        self._offer_times()
        self._show_sheet()

    def _choose_meaning(self, column: int, meaning: Role) -> None:
        """Only one column can be the name, the deadline, and so on."""
        self._layout = self._layout.with_role(column, meaning)
        for each, box in self.meanings.items():
            box.setCurrentIndex(box.findData(self._layout.meanings[each]))
        self.time.look_at(self._sheet, self._layout)
        self._read()

    def _show_sheet(self) -> None:
        """The preview's first row has a box for each column's meaning. The sheet's rows follow."""
        rows = self._sheet.rows[:_ROWS_SHOWN]
        columns = list(self._layout.meanings)[:_COLUMNS_SHOWN]
        table = self.preview
        with QSignalBlocker(table):
            table.clear()
            table.setRowCount(len(rows) + 1)
            table.setColumnCount(len(columns))
            table.setHorizontalHeaderLabels([column_letter(column) for column in columns])
            table.setVerticalHeaderLabels([tr("is"), *(str(row.number) for row in rows)])
            self.meanings = {column: self._meaning_box(column) for column in columns}
            for at, (column, box) in enumerate(self.meanings.items()):
                table.setCellWidget(0, at, box)
                for index, row in enumerate(rows):
                    table.setItem(index + 1, at, self._item(index, shown(row.cells.get(column, ""))))
                for_texts = min(table.sizeHintForColumn(at) + _CELL_PADDING_PIXELS, _WIDEST_COLUMN_PIXELS)
                table.setColumnWidth(at, max(box.sizeHint().width(), for_texts))
        self._read()

    def _meaning_box(self, column: int) -> QComboBox:
        box = QComboBox()
        box.setAccessibleName(tr("What column {letter} is", letter=column_letter(column)))
        for meaning, name in _meaning_names().items():
            box.addItem(name, meaning)
        box.setCurrentIndex(box.findData(self._layout.meanings[column]))
        box.activated.connect(lambda _: self._choose_meaning(column, box.currentData()))
        return box

    def _item(self, index: int, text: str) -> QTableWidgetItem:
        """What is above the table is muted, and the header is bold."""
        item = QTableWidgetItem(text)
        if index < self._layout.top_row:
            item.setForeground(QColor(look.current().muted))
        elif index < self._layout.first_row:
            bold = QFont()
            bold.setBold(True)
            item.setFont(bold)
        return item

    def _correct(self, item: QTableWidgetItem) -> None:
        """A cell that is typed over changes this import, never the file."""
        cells = self._sheet.rows[item.row() - 1].cells
        column = list(self.meanings)[item.column()]
        if item.text().strip():
            cells[column] = item.text()
        else:
            cells.pop(column, None)
        self.time.look_at(self._sheet, self._layout)
        self._read()

    def _read(self, whole: bool = False) -> None:
        """Of a long list only the beginning, until it is to be imported."""
        self.machines.setPlaceholderText(tr("those that the visits name") if self._layout.has_visits else "")
        try:
            instance, notes, _ = self._reading(whole)
        except CancelledError:
            self.instance = None
            return
        except AmbiguousDateError as error:
            question = self.time.open_question
            reason = tr("No date in the list shows whether the day or the month comes first.")
            self._conclude(None, [reason if question else str(error)])
            if question:
                self.summary.setText(question)
            return
        except InputError as error:
            self._conclude(None, [str(error)])
            return
        total = len(self._sheet.rows)
        if not whole and total > _ROWS_READ_AT_ONCE:
            so_far = trn(
                "So far, only the first {first} of {n} row have been looked at.",
                "So far, only the first {first} of {n} rows have been looked at.",
                total,
                first=number(_ROWS_READ_AT_ONCE),
            )
            notes.insert(0, so_far)
        self._conclude(instance, self._source.notes + self.time.editor.remarks + notes)

    def _reading(self, whole: bool) -> Reading:
        text = self.machines.text().strip()
        if not text and not self._layout.has_visits:
            raise InputError(tr("Give the number of machines, or their names."))
        machines = machine_list(machines_from_text(text)) if text else None
        sheet = self._sheet if whole else replace(self._sheet, rows=self._sheet.rows[:_ROWS_READ_AT_ONCE])
        read = partial(self._source.read_sheet, sheet, self._layout, machines, self.time.options())
        reading = wait_for(self, lambda _: read()) if whole else read()
        limits.check_operations(len(reading.instance.jobs), len(reading.instance.machines))
        return reading

    def _conclude(self, instance: Instance | None, remarks: list[str]) -> None:
        self.instance = instance
        if instance is None:
            self.summary.setText(tr("This cannot be imported yet. Cells can be corrected in the preview."))
        else:
            self.summary.setText(f"{sentences.size(instance)}.")
        widgets.restyle(self.summary, "role", "good" if instance else "danger")
        self.report.setPlainText(
            "\n".join(map(sentence, remarks)) or tr("Everything is taken as it is written.")
        )
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(instance is not None)
