"""The grid of some jobs' own lengths."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.drafts.drafts import GridCell
from opij1di_gui.planner.drafts.lengths_draft import LengthsDraft
from opij1di_gui.planner.ui.jobs.draft_dialog import DraftDialog
from opij1di_solver.analysis import sentences
from opij1di_solver.text.language import tr

# In line heights.
_NARROWEST_FOR_MINUTES = 5
_NARROWEST_FOR_SLOTS = 3
_WIDEST_COLUMN = 9
_WIDEST_NAME = 12
_LEAST_WIDTH = 34
_EXTRA_WIDTH = 4
_EXTRA_HEIGHT = 13


class LengthsDialog(DraftDialog):
    def __init__(self, parent: QWidget, document: Document, rows: Sequence[int]) -> None:
        draft = LengthsDraft(document, rows)
        super().__init__(parent, tr("Lengths"), draft, draft, tr("Lengths of visits"))
        self.lengths = self.grid
        hint = tr(
            "How long the visits take for {names}. "
            "Grey is the machine's usual length, and a dash is no visit.",
            names=sentences.names(document.instance, rows, most=3),
        )
        self.arrange(widgets.label(hint, wrap=True), self.lengths, self.help)
        self.refresh()
        self._fit_size()
        visited = document.instance.compiled.possible[rows[0]]
        self.lengths.go_to(GridCell(0, int(visited.argmax())))

    def _fit_size(self) -> None:
        metrics = self.fontMetrics()
        line = metrics.height()
        grid = self.lengths
        grid.verticalHeader().setMaximumWidth(_WIDEST_NAME * line)
        has_minutes = self.draft.scale.has_minutes
        narrowest = _NARROWEST_FOR_MINUTES if has_minutes else _NARROWEST_FOR_SLOTS
        for column, heading in enumerate(grid.cells.headings()):
            needed = min(metrics.horizontalAdvance(heading) + line, _WIDEST_COLUMN * line)
            grid.setColumnWidth(column, max(needed, narrowest * line))
        names = min(grid.verticalHeader().sizeHint().width(), _WIDEST_NAME * line)
        width = names + grid.horizontalHeader().length() + _EXTRA_WIDTH * line
        height = grid.height_for(grid.cells.row_count()) + _EXTRA_HEIGHT * line
        self.resize_within_screen(max(width, _LEAST_WIDTH * line), height)
