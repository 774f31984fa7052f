"""A job list before it becomes a plan: its sheet, encoding and columns can be corrected, and machines and
clock given.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import get_args

from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from opij1di_gui import words
from opij1di_gui.ui.jobs.clock_editor import ClockEditor
from opij1di_gui.ui.kit import dialogs, look, widgets
from opij1di_gui.ui.kit.waiting import wait_for
from opij1di_gui.workers.remote import CancelledError
from opij1di_solver import InputError, Instance, limits
from opij1di_solver.formats.lists.columns import Meaning, layout_from
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Sheet, column_letter
from opij1di_solver.formats.source import Source
from opij1di_solver.model.machines import machine_list, machines_from_text
from opij1di_solver.model.time.parsing import parse_time
from opij1di_solver.text.language import tr

_ROWS_SHOWN, _COLUMNS_SHOWN, _ROWS_READ_AT_ONCE = 100, 60, 2_000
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


def _meaning_names() -> list[str]:
    rules = [tr("the arrival"), tr("times away"), tr("the group"), tr("the visits"), tr("a machine's ticks")]
    return [tr("the name"), tr("the deadline"), tr("the weight"), *rules, tr("a note"), tr("left out")]


class ImportDialog(QDialog):
    """`reopen` reads the source again in another encoding, if it has one.

    `like` lends its machines and clock.
    """

    def __init__(
        self,
        parent: QWidget,
        name: str,
        source: Source,
        reopen: Callable[[str | None], Source] | None,
        like: Instance,
    ) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(tr("Import {name}", name=name))
        self.instance: Instance | None = None
        self._source, self._reopen = source, reopen
        self._layout = source.layout(source.best_sheet())
        self.sheets, self.encoding = QComboBox(), QComboBox()
        self.sheets.addItems([sheet.name for sheet in source.sheets])
        self.sheets.setCurrentIndex(source.sheets.index(source.best_sheet()))
        self.encoding.addItems([tr("detected"), *_ENCODINGS])
        self.header = widgets.number_box(0, limits.MAX_JOBS)
        self.header.setSpecialValueText(tr("none"))
        named = like.machines != machine_list(len(like.machines))
        self.machines = QLineEdit(
            str(source.machines or (", ".join(like.machine_names) if named else len(like.machines)))
        )
        if self._layout.has_visits:
            self.machines.clear()
        self.clock = ClockEditor(like.clock, on=False)
        self.preview = QTableWidget()
        self.preview.setTabKeyNavigation(False)
        self.preview.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.preview.setAccessibleName(tr("Preview"))
        self.meanings: dict[int, QComboBox] = {}
        self.summary, self.report = (
            widgets.label(bold=True, wrap=True),
            QPlainTextEdit(readOnly=True, tabChangesFocus=True),
        )
        self.report.setAccessibleName(tr("Remarks"))
        self.report.setFixedHeight(6 * self.fontMetrics().height())
        self.buttons = dialogs.ok_and_cancel(self, tr("Import"))
        self._arrange()
        self._choose_sheet()
        self.sheets.currentIndexChanged.connect(self._choose_sheet)
        self.encoding.currentIndexChanged.connect(self._choose_encoding)
        self.header.valueChanged.connect(self._choose_header)
        self.machines.textChanged.connect(lambda: self._read())
        self.clock.changed.connect(self._read)
        self.preview.itemChanged.connect(self._correct)
        self.machines.setFocus()
        self.machines.selectAll()

    @property
    def _sheet(self) -> Sheet:
        return self._source.sheets[self.sheets.currentIndex()]

    def accept(self) -> None:
        if len(self._sheet.rows) > _ROWS_READ_AT_ONCE:
            self._read(whole=True)
        if self.instance is not None:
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
        side, line = (
            widgets.holding(widgets.column(form, self.clock, widgets.STRETCH, spacing=14)),
            self.fontMetrics().height(),
        )
        side.setFixedWidth(22 * line)
        middle = widgets.row(side, self.preview, grow=self.preview, spacing=14)
        self.setLayout(
            widgets.column(middle, self.summary, self.report, self.buttons, grow=middle, margins=12)
        )
        self.resize(76 * line, 38 * line)

    def _choose_encoding(self) -> None:
        try:
            if self._reopen:
                self._source = self._reopen(
                    self.encoding.currentText() if self.encoding.currentIndex() else None
                )
        except (InputError, CancelledError):
            self._conclude(
                None, [tr("The file is not in the encoding {name}.", name=self.encoding.currentText())]
            )
        else:
            self._choose_sheet()

    def _choose_sheet(self) -> None:
        layout = self._layout = self._source.layout(self._sheet)
        self.header.blockSignals(True)
        self.header.setValue(self._sheet.rows[layout.first_row - 1].number if layout.has_header else 0)
        self.header.blockSignals(False)
        at, rows = (
            next(iter(layout.columns_of("deadline") + layout.columns_of("arrival")), None),
            self._sheet.rows[layout.first_row :][:_ROWS_SHOWN],
        )
        cells = [shown(row.cells[at]) for row in rows if at in row.cells]
        if (at is None and layout.has_visits) or any(
            parse_time(text) is not None and not text.replace(".", "").isdigit() for text in cells
        ):
            self.clock.on.setChecked(True)
        self._show_sheet()

    def _choose_header(self, number: int) -> None:
        above = sum(row.number <= number for row in self._sheet.rows)
        self._layout = layout_from(self._sheet, above, above > 0)
        self._show_sheet()

    def _choose_meaning(self, column: int, meaning: Meaning) -> None:
        """Only one column can be the name, the deadline, and so on."""
        meanings = dict(self._layout.meanings)
        if (
            meaning not in ("tick", "info", "ignore")
            and (other := self._layout.column_of(meaning)) is not None
        ):
            meanings[other] = "info"
        self._layout = replace(self._layout, meanings=meanings | {column: meaning})
        for each, box in self.meanings.items():
            box.setCurrentIndex(box.findData(self._layout.meanings[each]))
        self._read()

    def _show_sheet(self) -> None:
        rows, layout, table = self._sheet.rows[:_ROWS_SHOWN], self._layout, self.preview
        columns = list(layout.meanings)[:_COLUMNS_SHOWN]
        table.blockSignals(True)
        table.clear()
        table.setRowCount(len(rows) + 1)
        table.setColumnCount(len(columns))
        table.setHorizontalHeaderLabels([column_letter(column) for column in columns])
        table.setVerticalHeaderLabels([tr("is"), *(str(row.number) for row in rows)])
        self.meanings, bold = {}, QFont()
        bold.setBold(True)
        for at, column in enumerate(columns):
            box = self.meanings[column] = QComboBox()
            box.setAccessibleName(tr("What column {letter} is", letter=column_letter(column)))
            for text, meaning in zip(
                _meaning_names(),
                get_args(Meaning),
                strict=True,
            ):
                box.addItem(text, meaning)
            box.setCurrentIndex(box.findData(layout.meanings[column]))
            box.activated.connect(
                lambda _, box=box, column=column: self._choose_meaning(column, box.currentData())
            )
            table.setCellWidget(0, at, box)
            for line, row in enumerate(rows):
                table.setItem(line + 1, at, item := QTableWidgetItem(shown(row.cells.get(column, ""))))
                if line < layout.first_row - layout.has_header:
                    item.setForeground(QColor(look.current().muted))
                elif line < layout.first_row:
                    item.setFont(bold)
            table.setColumnWidth(at, max(box.sizeHint().width(), min(table.sizeHintForColumn(at) + 8, 220)))
        table.blockSignals(False)
        self._read()

    def _correct(self, item: QTableWidgetItem) -> None:
        """A cell that is typed over changes this import, never the file."""
        cells, column = self._sheet.rows[item.row() - 1].cells, list(self.meanings)[item.column()]
        if item.text().strip():
            cells[column] = item.text()
        else:
            cells.pop(column, None)
        self._read()

    def _read(self, whole: bool = False) -> None:
        """Of a long list only the beginning, until it is to be imported."""
        sheet = self._sheet if whole else replace(self._sheet, rows=self._sheet.rows[:_ROWS_READ_AT_ONCE])
        self.machines.setPlaceholderText(tr("those that the visits name") if self._layout.has_visits else "")
        try:
            if not (text := self.machines.text().strip()) and not self._layout.has_visits:
                raise InputError(tr("Give the number of machines, or their names."))
            machines = machine_list(machines_from_text(text)) if text else None
            read = partial(self._source.read_sheet, sheet, self._layout, machines, self.clock.clock())
            instance, notes = wait_for(self, lambda _: read()) if whole else read()
            limits.check_operations(len(instance.jobs), len(instance.machines))
        except CancelledError:
            self.instance = None
        except InputError as error:
            self._conclude(None, [str(error)])
        else:
            if len(sheet.rows) < len(self._sheet.rows):
                notes.insert(
                    0,
                    tr(
                        "So far, only the first {n} of {total} rows have been looked at.",
                        n=f"{len(sheet.rows):,}",
                        total=f"{len(self._sheet.rows):,}",
                    ),
                )
            self._conclude(instance, self._source.notes + notes)

    def _conclude(self, instance: Instance | None, remarks: list[str]) -> None:
        self.instance = instance
        if instance is None:
            self.summary.setText(tr("This cannot be imported yet. Cells can be corrected in the preview."))
        else:
            self.summary.setText(
                tr(
                    "{jobs} on {machines}.",
                    jobs=words.jobs(len(instance.jobs)),
                    machines=words.machines(len(instance.machines)),
                )
            )
        widgets.restyle(self.summary, "role", "good" if instance else "danger")
        self.report.setPlainText(
            "\n".join(map(words.sentence, remarks)) or tr("Everything is taken as it is written.")
        )
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(instance is not None)
