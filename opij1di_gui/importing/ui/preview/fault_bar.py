"""The strip under the preview: why a cell cannot be read, and the way to the next such cell."""

from bisect import bisect_left, bisect_right
from collections.abc import Container
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame

from opij1di_gui.app.kit import widgets
from opij1di_gui.importing.list_reading import SheetCell
from opij1di_gui.importing.ui.preview.sheet_view import SheetView
from opij1di_solver.formats.sheets.sheet import Cell, column_letter
from opij1di_solver.text.language import number, tr, trn
from opij1di_solver.text.phrases import sentence


class _Alike(NamedTuple):
    """Bad cells that hold just what a corrected one held, and what that one holds now."""

    places: list[SheetCell]
    correction: Cell | None


class FaultBar(QFrame):
    """It is hidden while every cell can be read. `packages_wanted` has a column whose values lack answers."""

    packages_wanted = Signal(int)

    def __init__(self, view: SheetView) -> None:
        super().__init__()
        self._view = view
        self._places: list[SheetCell] = []
        self._bad_cells: dict[SheetCell, Cell | None] = {}
        self._alike = _Alike([], None)
        self._unanswered: int | None = None
        self.answer = widgets.button(
            tr("Give the visits…"), lambda: self.packages_wanted.emit(self._unanswered)
        )
        self.text = widgets.label(wrap=True)
        self.same = widgets.button("", self._correct_alike)
        self.previous = widgets.button(tr("Previous"), self._go_back)
        self.next = widgets.button(tr("Next"), self._go_on)
        for button, keys in ((self.next, "F8"), (self.previous, "Shift+F8")):
            # A button's own shortcut clicks a moment later, and a quick typist would be in the wrong cell.
            QShortcut(QKeySequence(keys), self).activated.connect(button.click)
            button.setToolTip(keys)
        for button in (self.answer, self.same, self.previous, self.next):
            button.setAutoDefault(False)
        self.setProperty("tone", "danger")
        layout = widgets.row(self.text, self.answer, self.same, self.previous, self.next, grow=self.text)
        layout.setContentsMargins(10, 4, 4, 4)
        self.setLayout(layout)
        self.hide()
        view.moved.connect(self._describe)
        view.cells.corrected.connect(self._find_alike)

    def follow(self, package_columns: Container[int]) -> None:
        """Take the faults that the preview now marks."""
        columns = (place.column for place in self._view.cells.faults)
        self._unanswered = next((column for column in columns if column in package_columns), None)
        self.answer.setVisible(self._unanswered is not None)
        self._take_faults()

    def _take_faults(self) -> None:
        cells = self._view.cells
        self._places = sorted(cells.faults)
        self._bad_cells = {place: cells.cell(place) for place in self._places}
        still_bad = [place for place in self._alike.places if place in cells.faults]
        self._alike = self._alike._replace(places=still_bad)
        self._describe()

    def _find_alike(self, corrected: list[SheetCell]) -> None:
        place = corrected[0]
        others = []
        if len(corrected) == 1 and place in self._bad_cells:
            held = self._bad_cells[place]
            in_column = (each for each in self._places if each.column == place.column)
            others = [each for each in in_column if self._bad_cells[each] == held]
        self._alike = _Alike(others, self._view.cells.cell(place))
        self._take_faults()

    def _correct_alike(self) -> None:
        self._view.cells.correct(dict.fromkeys(self._alike.places, self._alike.correction))
        self._view.setFocus()

    def _go_on(self) -> None:
        self._view.commit()
        if self._places:
            here = self._view.place
            following = bisect_right(self._places, here) if here else 0
            self._view.go_to(self._places[following % len(self._places)])

    def _go_back(self) -> None:
        self._view.commit()
        if self._places:
            here = self._view.place
            self._view.go_to(self._places[(bisect_left(self._places, here) if here else 0) - 1])

    def _describe(self) -> None:
        count = len(self._places)
        self.setVisible(count > 0)
        alike = len(self._alike.places)
        self.same.setVisible(alike > 0)
        self.same.setText(trn("Correct {n} more like it", "Correct {n} more like it", alike))
        faults = self._view.cells.faults
        here = self._view.place
        is_text = self._view.roles.isHidden()
        if is_text:
            text = trn(
                "{n} line is marked. Go to it, and press F2 to correct it.",
                "{n} lines are marked. Go to each, and press F2 to correct it.",
                count,
            )
        elif here is not None and here in faults:
            text = tr(
                "Cell {cell}, {position} of {count}. {cause}",
                cell=f"{column_letter(here.column)}{here.row}",
                position=number(bisect_left(self._places, here) + 1),
                count=number(count),
                cause=sentence(faults[here]),
            )
        else:
            text = trn(
                "{n} cell is marked. Go to it, and type over it.",
                "{n} cells are marked. Go to each, and type over it.",
                count,
            )
        self.text.setText(text)
