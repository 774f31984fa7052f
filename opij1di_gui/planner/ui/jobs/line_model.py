"""The machines, the rooms or the resources of the open plan, as Qt's model."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from opij1di_gui.app.kit import appearance
from opij1di_gui.app.kit.widgets import Index
from opij1di_gui.chart.ink import LEFT
from opij1di_gui.chart.tips import tip
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.drafts.drafts import GridCell, one_line
from opij1di_gui.planner.drafts.line_cells import BadCellsError, LineCells
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.jobs.cell_editor import CALENDAR_ROLE, CellCalendar, Role
from opij1di_gui.planner.ui.jobs.column_widths import ROWS_MEASURED, Claim, Sizing
from opij1di_gui.planner.ui.jobs.plan_table import NAME, CellEntry, PlanModel
from opij1di_solver import InputError

Typing = Callable[[LineCells], object]
"""Something that is done to the cells: an entry, a paste or a removal."""

_WIDEST_NAME = 25  # In line heights.
_WIDEST_COLUMN = 11


class LineModel(PlanModel):
    """`make` gives the cells of a document. An entry goes into all that are `filled`, if its own is one."""

    def __init__(
        self, session: Session, make: Callable[[Document], LineCells], step: Callable[[], str]
    ) -> None:
        self.cells = make(session.document)
        super().__init__(session, self.cells.row_count(), len(self.cells.parts))
        self.filled: Sequence[GridCell] = ()
        self._make = make
        self._step = step
        self._headings = self.cells.headings()
        session.edited.connect(self._follow)

    @property
    def new_row(self) -> int | None:
        return super().new_row if self.cells.can_grow else None

    def key(self, column: int) -> Hashable:
        return self.cells.key(column)

    def is_used(self, column: int) -> bool:
        return self.cells.is_used(column)

    def is_on_offer(self, column: int) -> bool:
        return self.cells.is_on_offer(column)

    def sizing(self, column: int) -> Sizing:
        count = self.rowCount()
        rows = [*range(min(count, ROWS_MEASURED)), *range(count)[-1:]]
        texts = [self.index(row, column).data() or "" for row in rows]
        if column == NAME:
            return Sizing(self._headings[column], texts, _WIDEST_NAME)
        has_arrow = self.cells.has_choices(GridCell(0, column))
        claim = Claim.SPARE_ROOM if self.cells.dates_near(GridCell(0, column)) else Claim.NONE
        return Sizing(self._headings[column], texts, _WIDEST_COLUMN, has_arrow, claim)

    def is_editable(self, index: Index) -> bool:
        return self._has(index) and self.cells.takes_text(GridCell(index.row(), index.column()))

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            has_it = role == Role.DisplayRole and 0 <= section < len(self.cells.lines())
            return self.cells.row_heading(section) if has_it else None
        if not 0 <= section < len(self._headings):
            return None
        if role == Role.DisplayRole:
            return self._headings[section]
        if role == Role.ToolTipRole:
            return tip([self._headings[section], self.cells.help(section)])
        return LEFT if role == Role.TextAlignmentRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not self._has(index):
            return None
        cells = self.cells
        cell = GridCell(index.row(), index.column())
        if role == Role.TextAlignmentRole:
            return LEFT
        if role == Role.DisplayRole:
            return cells.text(cell) or cells.placeholder(cell)
        if role == Role.EditRole:
            return cells.text(cell)
        if role == Role.ToolTipRole:
            return tip([cells.text(cell)])
        if role == Role.ForegroundRole and not (cells.takes_text(cell) and cells.text(cell)):
            return QColor(appearance.current().muted)
        if role == CALENDAR_ROLE and (near := cells.dates_near(cell)):
            return CellCalendar(near, is_list=True)
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        cell = GridCell(index.row(), index.column())
        filled = self.filled if cell in self.filled else [cell]
        text = one_line(value)
        try:
            self.edit(lambda cells: cells.enter(filled, text))
        except RefusedError as refusal:
            reasons = list(refusal.cause.reasons.values()) if isinstance(refusal.cause, BadCellsError) else []
            self.refused.emit(reasons[0] if len(reasons) == 1 else str(refusal.cause), refusal.entry)
            return False
        return True

    def edit(self, typing: Typing, skips_bad_cells: bool = False) -> None:
        """Make one undo step of what is done to the cells. Raise RefusedError if that cannot be."""

        def change(document: Document) -> Document:
            again = self._make(document)
            typing(again)
            return again.edited(skips_bad_cells).document

        cells = self._make(self.session.document)
        try:
            typing(cells)
            edited = cells.edited(skips_bad_cells)
        except InputError as error:
            entry = CellEntry(change, cells.draft.needed_timing)
            raise RefusedError(error, entry, cells.can_skip_bad_cells()) from None
        before = self.session.document
        self.session.edit(self._step(), edited.document)
        rounding = cells.draft.minutes.rounding(before.instance)
        if rounding and rounding == self._rounding_in(before):  # It was told when it was typed.
            rounding = None
        self.entered.emit(CellEntry(change, cells.draft.wanted, edited.notes, rounding))

    def _rounding_in(self, document: Document) -> object:
        draft = self._make(document).draft
        draft.review()
        return draft.minutes.rounding(document.instance)

    def _follow(self) -> None:
        self.cells = self._make(self.session.document)
        self._headings = self.cells.headings()
        self._announce(self.cells.row_count(), len(self._headings))
        self.followed.emit()

    def _has(self, index: Index) -> bool:
        """Do the cells have this index? Qt may ask about a row that they have just lost."""
        return 0 <= index.row() < self.cells.row_count() and index.column() < len(self._headings)


class RefusedError(Exception):
    """Why an `entry` was refused, and whether the rest of it would stand without its bad cells."""

    def __init__(self, cause: InputError, entry: CellEntry, has_a_good_rest: bool) -> None:
        super().__init__(str(cause))
        self.cause = cause
        self.entry = entry
        self.has_a_good_rest = has_a_good_rest
