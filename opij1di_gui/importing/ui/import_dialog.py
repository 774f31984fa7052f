"""A job list before it becomes a plan. Its reading can be corrected, and machines and times given."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QSignalBlocker, QSize, QTimer
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QWidget

from opij1di_gui.app.kit import dialogs, widgets
from opij1di_gui.app.kit.progress import wait_for
from opij1di_gui.app.kit.rewording import reword
from opij1di_gui.app.workers.remote import CancelledError
from opij1di_gui.importing.list_reading import Findings, ReadAttempt, SheetCell, words_of
from opij1di_gui.importing.sources import UnreadListError, source_of_lines
from opij1di_gui.importing.ui.import_time import ImportTime
from opij1di_gui.importing.ui.preview.encoding_box import EncodingBox
from opij1di_gui.importing.ui.preview.fault_bar import FaultBar
from opij1di_gui.importing.ui.preview.machines_field import MachinesField
from opij1di_gui.importing.ui.preview.packages_dialog import PackagesQuestion
from opij1di_gui.importing.ui.preview.question_bar import QuestionBar
from opij1di_gui.importing.ui.preview.reader import PreviewReader
from opij1di_gui.importing.ui.preview.role_header import PACKAGES, HeaderColumn
from opij1di_gui.importing.ui.preview.sheet_view import SheetView
from opij1di_gui.importing.ui.preview.side_form import SIDE_IN_LINES, SideForm
from opij1di_gui.importing.ui.preview.summary_panel import SummaryPanel
from opij1di_gui.importing.ui.preview.table_box import TableBox
from opij1di_gui.planner.ui.jobs.time_editor import TimeKind
from opij1di_solver import InputError, Instance, limits
from opij1di_solver.editing.updating import corrections
from opij1di_solver.editing.updating.corrections import CorrectedCells
from opij1di_solver.editing.updating.listing import Listing
from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.columns.dated_layout import with_arrival_dates
from opij1di_solver.formats.lists.columns.finding import layout_from
from opij1di_solver.formats.lists.list_sheets import Machines, MachinesNeededError
from opij1di_solver.formats.lists.table.layout import NO_LAYOUT, ListLayout
from opij1di_solver.formats.reading import Doubt
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Cell, Sheet
from opij1di_solver.formats.source import Source
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.text import language
from opij1di_solver.text.language import tr
from opij1di_solver.text.wording import TEXTBOOK, Time

_AROUND_THE_TABLE_IN_LINES = QSize(SIDE_IN_LINES + 8, 24)
_SMALLEST_IN_LINES = QSize(62, 34)
_LARGEST_IN_LINES = QSize(110, 56)
_SHARE_OF_THE_SCREEN = 0.92
_TIMES: dict[TimeKind, Time] = {TimeKind.CLOCK: "clock", TimeKind.CALENDAR: "calendar"}


class Preset(NamedTuple):
    """Choices that are made already. The dialog guesses whichever is None, and all can be changed in it.

    `sheet` is one of the source's, and `layout` and `corrected` are that sheet's. Any other goes to
    `lay_out`. `encoding` is the one that the source was opened with. `title` and `action` are the texts of
    the dialog and of its button. `usual_machines` are offered to a list that names none.
    Side tables are looked for in `folder`.
    """

    sheet: Sheet | None = None
    layout: ListLayout | None = None
    machines: Machines | None = None
    options: TimeOptions | None = None
    encoding: str | None = None
    title: str | None = None
    action: str | None = None
    corrected: CorrectedCells | None = None
    lay_out: Callable[[Sheet], ListLayout | None] | None = None
    usual_machines: Machines = ()
    folder: Path | None = None

    def layout_of(self, sheet: Sheet) -> ListLayout | None:
        """Return a sheet's layout, or None where that is left to a guess."""
        if self.layout and sheet is self.sheet:
            return self.layout
        return self.lay_out(sheet) if self.lay_out else None


NO_PRESET = Preset()


class Imported(NamedTuple):
    """A list as it was read. `instance` is the plan that it makes, which remembers the `listing`."""

    instance: Instance
    listing: Listing


class ImportDialog(QDialog):
    """`source` is an error if the text makes no table yet. `reopen` reads it again in another encoding.

    Once the dialog is accepted, `imported` is its result. Unless it is opened in a plan's words, it takes
    those of the list, so make and run it inside `language.worded`.
    """

    def __init__(
        self,
        parent: QWidget,
        name: str,
        source: Source | UnreadListError,
        reopen: Callable[[str | None], Source] | None,
        preset: Preset = NO_PRESET,
    ) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(preset.title or tr("Import {name}", name=name))
        self.imported: Imported | None = None
        self._preset = preset
        self._takes_the_lists_words = language.wording() == TEXTBOOK
        self._reopen = reopen
        self._file = name if reopen else None  # Only the clipboard cannot be opened again.
        self._source: Source | None = None
        self._layout = NO_LAYOUT
        self._guessed_for: list[str] | None = None
        self._findings = Findings()
        self._corrections: dict[SheetCell, Cell | None] = {}
        self.reader = PreviewReader(self)
        self.sheets = QComboBox()
        self.encoding = EncodingBox(preset.encoding)
        self.header = widgets.number_box(0, limits.MAX_JOBS)
        self.header.setSpecialValueText(tr("none"))
        self.machines = MachinesField(preset.usual_machines)
        if preset.machines:
            self.machines.give(preset.machines)
        self.tables = TableBox(preset.folder or Path.home())
        self._packages = PackagesQuestion(self, self.machines)
        self.time = ImportTime()
        if preset.options is not None:
            self.time.show_options(preset.options)
        self.questions = QuestionBar()
        self.preview = SheetView()
        self.faults = FaultBar(self.preview)
        self.summary = SummaryPanel()
        self.buttons = dialogs.ok_and_cancel(self, preset.action or tr("Import"))
        self._side = SideForm(self.sheets, self.encoding, self.header, self.machines, self.tables, self.time)
        self._arrange()
        self.reader.found.connect(self._conclude)
        self._take(source)
        if self._takes_the_lists_words and language.wording() != TEXTBOOK and self._layout.doubts:
            self._take(source)  # The questions were put before the words were known.
        self._connect()
        self._fit_the_list()
        self._focus_on_what_is_needed()

    @property
    def instance(self) -> Instance | None:
        """What the list reads as, with the choices as they stand."""
        reading = self._findings.reading
        return reading.instance if reading and self.reader.pending is None else None

    @property
    def _sheet(self) -> Sheet:
        return self.preview.cells.sheet

    def accept(self) -> None:
        self.time.editor.commit()
        self.preview.commit()
        with suppress(CancelledError):
            self.reader.finish()
        if self.instance is None or self.questions.doubts:
            return
        instance = self.instance
        sheet = self._sheet
        layout = self._layout
        original = self.preview.cells.original
        choices = self.time.options(), self._file, self.encoding.currentData()
        # Contest text has only numbers, so there would be nobody to know again.
        is_contest = self._source is not None and self._source.machines is not None

        def imported(_: object) -> Imported:
            rows = corrections.without_emptied_rows(sheet, layout)
            listing = Listing(instance, rows, layout, *choices, corrections.made(original, sheet, layout))
            return Imported(instance if is_contest else listing.remembered(), listing)

        with suppress(CancelledError):
            self.imported = wait_for(self, imported)
            super().accept()

    def done(self, result: int) -> None:
        self.reader.close()
        super().done(result)

    def _arrange(self) -> None:
        table = widgets.column(self.questions, self.preview, self.faults, self.summary, grow=self.preview)
        middle = widgets.row(self._side, table, grow=table, spacing=14)
        self.setLayout(widgets.column(middle, self.buttons, grow=middle, margins=12))

    def _connect(self) -> None:
        self.sheets.currentIndexChanged.connect(lambda: self._choose_sheet())
        self.encoding.currentIndexChanged.connect(self._choose_encoding)
        self.header.valueChanged.connect(self._choose_header)
        self.machines.textChanged.connect(lambda: self._read())
        self.tables.changed.connect(self._take_tables)
        self.time.changed.connect(self._read)
        self.faults.packages_wanted.connect(self._ask_for_packages)
        self.questions.answered.connect(self._answer)
        self.preview.roles.chosen.connect(self._choose_role)
        self.preview.roles.focused.connect(self.questions.turn_to)
        self.preview.moved.connect(self._ask_about_the_current_column)
        self.preview.cells.corrected.connect(self._follow_corrections)

    def _fit_the_list(self) -> None:
        """Size the dialog: small for a short list, and never larger than the screen."""
        line = self.fontMetrics().height()
        table = QSize(self.preview.horizontalHeader().length(), self.preview.verticalHeader().length())
        wanted = table + _AROUND_THE_TABLE_IN_LINES * line
        size = wanted.expandedTo(_SMALLEST_IN_LINES * line).boundedTo(_LARGEST_IN_LINES * line)
        self.resize(size.boundedTo(self.screen().availableSize() * _SHARE_OF_THE_SCREEN))

    def _focus_on_what_is_needed(self) -> None:
        if self._source is None and self._reopen is not None:
            self.encoding.setFocus()
        elif self.questions.doubts:
            self.questions.question.setFocus()
        else:
            self.machines.setFocus()
            self.machines.selectAll()

    def _take(self, source: Source | UnreadListError) -> None:
        if isinstance(source, UnreadListError):
            self._show_lines(source)
        else:
            self._show_source(source)
        is_workbook = bool(self._sheet.name)
        self._side.show_what_applies(
            has_sheets=is_workbook,
            has_encoding=self._reopen is not None and not is_workbook,
            is_table=self._source is not None,
        )

    def _show_lines(self, unread: UnreadListError) -> None:
        self._source = None
        self.reader.cancel()
        self._layout = replace(self._layout, doubts=())
        self.preview.cells.show_sheet(unread.lines())
        self.preview.cells.show_table_from(0, 0)
        self.preview.show_columns({})
        self._conclude(unread.findings())

    def _show_source(self, source: Source) -> None:
        """Show a source's best sheet. In another encoding the columns are the same, so answers are kept."""
        self._source = source
        is_given = any(sheet is self._preset.sheet for sheet in source.sheets)
        first = self._preset.sheet if is_given else source.job_list.best_sheet()
        with QSignalBlocker(self.sheets):
            self.sheets.clear()
            self.sheets.addItems([sheet.name for sheet in source.sheets])
            self.sheets.setCurrentIndex([sheet is first for sheet in source.sheets].index(True))
        self._choose_sheet(keeps_answers=True)

    def _choose_encoding(self) -> None:
        if self._reopen is None:
            return
        if self._source is not None:  # They also outlive an encoding on the way that makes no table.
            self._corrections = self.preview.cells.corrections
        columns = self._layout.meanings.keys()
        try:
            self._take(self._reopen(self.encoding.currentData()))
        except UnreadListError as error:
            self._take(error)
        except InputError as error:
            self._take(UnreadListError(str(error)))
        except CancelledError:
            self.encoding.go_back()
            return
        self.encoding.keep()
        cells = self.preview.cells
        if self._source and self._layout.meanings.keys() == columns:
            cells.correct(
                {place: cell for place, cell in self._corrections.items() if cells.index_of(place).isValid()}
            )

    def _choose_sheet(self, keeps_answers: bool = False) -> None:
        if self._source is None:
            return
        sheet = self._source.sheets[self.sheets.currentIndex()]
        self.tables.offer([each for each in self._source.sheets if each is not sheet])
        self._guessed_for = self._machine_names()
        layout = self._preset.layout_of(sheet)
        if layout is None:
            given = self.machines.given_by_name() or None
            layout = self._source.job_list.layout(sheet, given)
            layout = self._source.job_list.with_packages_of_other_sheets(sheet, layout, given)
        if keeps_answers and layout.meanings.keys() == self._layout.meanings.keys():
            layout = layout.with_answers(self._layout)
        with QSignalBlocker(self.header):
            self.header.setValue(sheet.rows[layout.top_row].number if layout.has_header else 0)
        self.preview.cells.show_sheet(sheet)
        if self._preset.corrected and sheet is self._preset.sheet:
            with QSignalBlocker(self.preview.cells):  # The layout is already that of the corrected sheet.
                corrected = {SheetCell(*at): cell for at, cell in self._preset.corrected.items()}
                self.preview.cells.correct(corrected)
        self.preview.fit_columns(layout.first_row)
        self._offer(layout)

    def _choose_header(self, header_row: int) -> None:
        self._guess_again(first_row=sum(row.number <= header_row for row in self._sheet.rows))

    def _machine_names(self) -> list[str] | None:
        return [machine.name for machine in self.machines.given_by_name()] or None

    def _guess_again(self, first_row: int) -> None:
        self._guessed_for = self._machine_names()
        guess = layout_from(self._sheet, first_row, first_row > 0, self._guessed_for)
        self._offer(guess.with_answers(self._layout))

    def _offer(self, guess: ListLayout) -> None:
        """Use a guessed layout. With due dates, a column such as "Received" is the arrival."""
        self.time.look_at(self._sheet, guess)
        if self.time.editor.kind is TimeKind.CALENDAR:
            guess = with_arrival_dates(self._sheet, guess).with_answers(guess)
        self._use(guess)

    def _choose_role(self, column: int, role: str) -> None:
        if role == PACKAGES:
            self._ask_for_packages(column)
        else:
            self._use(self._layout.with_role(column, role))

    def _answer(self, doubts: Sequence[Doubt], keeps: bool) -> None:
        if doubts[0].is_package and not keeps:
            self._ask_for_packages(doubts[0].columns[0])
            return
        layout = self._layout
        for doubt in doubts:
            layout = layout.answered(doubt, keeps)
        was_asking = self.questions.isAncestorOf(self.focusWidget())
        self._use(layout)
        if was_asking and not self.questions.doubts:
            self._focus_on_what_is_needed()

    def _take_tables(self) -> None:
        layout = self.tables.with_packages(self._sheet, self._layout)
        if not self.tables.of_machines and not self.machines.isEnabled():  # They were a table's.
            self.machines.give(())
        self._use(layout)

    def _ask_for_packages(self, column: int) -> None:
        self._use(self._packages.ask(self._sheet, self._layout, column))

    def _ask_about_the_current_column(self) -> None:
        if self._source and (place := self.preview.place):
            self.questions.turn_to(place.column)

    def _follow_corrections(self, places: list[SheetCell]) -> None:
        if self._source is None:
            # Later, because the sheet may be replaced, and the cell's editor must have closed by then.
            QTimer.singleShot(0, self, self._follow_lines)
            return
        layout = self._layout
        if layout.has_header and self._sheet.rows[layout.top_row].number in {each.row for each in places}:
            self._guess_again(layout.first_row)
        else:
            self._use(layout)

    def _follow_lines(self) -> None:
        """Show the table in place of the corrected lines, once they make one."""
        if self._source is not None:
            return
        lines = self._sheet
        try:
            self._take(wait_for(self, lambda _: source_of_lines(lines)))
        except UnreadListError as error:
            self._conclude(error.findings())
        except CancelledError:
            return

    def _use(self, layout: ListLayout) -> None:
        self._layout = layout
        asked_before = self.questions.column
        self.questions.ask(layout, layout.doubts)
        self.preview.cells.show_table_from(layout.top_row, layout.first_row)
        self.preview.show_columns({column: self._column(column) for column in self.preview.cells.columns})
        if self.questions.column not in (None, asked_before):
            self.preview.reveal_column(self.questions.column)
        self.machines.offer(layout.has_visits, self._source.machines if self._source else None)
        self.time.look_at(self._sheet, layout)
        self._read()

    def _column(self, column: int) -> HeaderColumn:
        layout = self._layout
        doubt = next((each for each in layout.doubts if column in each.columns), None)
        heading = shown(layout.headings(self._sheet).get(column, ""))
        role = PACKAGES if column in layout.packages else layout.meanings.get(column, roles.INFO)
        return HeaderColumn(heading, role, doubt.question if doubt else "")

    def _read(self) -> None:
        if self._source is None:
            return
        if self._takes_the_lists_words:
            self._follow_the_words()
        self.machines.setEnabled(not self.tables.of_machines)
        try:
            options = self.time.options()
            if self.tables.of_machines:  # Their lengths and hours depend on the clock.
                self.machines.give(self.tables.machines(options))
            machines = self.machines.machines()
        except InputError as error:
            self.reader.cancel()
            # An answer may yet name the machines, and a number typed meanwhile would be in its way.
            may_be_answered = isinstance(error, MachinesNeededError) and self._layout.doubts
            self._conclude(Findings(problems=[] if may_be_answered else [str(error)]))
            return
        # Once machines are named, some columns may turn out to hold those, or to be headed by them.
        if self._layout.has_header and self._machine_names() != self._guessed_for:
            self._guess_again(self._layout.first_row)
            return
        sheet = corrections.without_emptied_rows(self._sheet, self._layout)
        self.reader.read(ReadAttempt(sheet, self._layout, machines, options, self._source.machines))
        if self.reader.pending:
            self.summary.show_reading(rows=len(self._sheet.rows) - self._layout.first_row)
            self._allow(not self._layout.doubts and not self.preview.cells.faults)

    def _follow_the_words(self) -> None:
        before = language.wording()
        words = words_of(self._sheet, self._layout)
        language.use_wording(words.wording(_TIMES.get(self.time.editor.kind, "slots")))
        if language.wording() != before:
            reword(self, before)

    def _conclude(self, findings: Findings) -> None:
        self._findings = findings
        # One answer cures all unsure dates, so they are not marked as cells to be typed over.
        about_dates = self.time.open_question if findings.needs_date_order else None
        self.preview.cells.show_faults({} if about_dates else findings.faults)
        self.faults.follow(self._layout.packages)
        of_the_reading = findings.reading.doubts if findings.reading else ()
        # A list that updates a plan has that plan's machines.
        of_the_tables = [] if self._preset.machines else self.tables.doubts(self._layout)
        self.questions.ask(self._layout, (*self._layout.doubts, *of_the_tables, *of_the_reading))
        doubts = len(self.questions.doubts)
        if about_dates:
            self.summary.ask_about_dates(about_dates)
        elif findings.reading is None and doubts and not findings.problems:
            self.summary.wait_for_answers(doubts)
        elif findings.reading is None:
            self.summary.refuse(findings.problems)
        else:
            of_the_file = self._source.notes if self._source else []
            notes = of_the_file + self.tables.notes + self.time.editor.remarks + findings.reading.notes
            self.summary.sum_up(findings.reading, doubts, notes)
        self._allow(findings.reading is not None and not doubts)

    def _allow(self, allowed: bool) -> None:
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(allowed)
