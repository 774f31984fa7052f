"""The plan's walking times, and its limit on waiting."""

from PySide6.QtWidgets import QLayout, QWidget

from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.drafts.drafts import GridCell
from opij1di_gui.planner.drafts.walk_draft import WalkDraft
from opij1di_gui.planner.ui.jobs.draft_dialog import DraftDialog
from opij1di_solver.text.language import tr

_WIDTH = 32  # In line heights.


class WalkDialog(DraftDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        draft = WalkDraft(document)
        super().__init__(parent, tr("Walking and waiting"), draft, draft, tr("Walking and waiting"))
        self.times = self.grid
        self.arrange(self.times, self.help)
        self.times.horizontalHeader().setStretchLastSection(True)
        self.times.setFixedSize(
            _WIDTH * self.fontMetrics().height(), self.times.height_for(draft.row_count())
        )
        if layout := self.layout():  # A message makes it taller, and does not squeeze the rest.
            layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.refresh()
        self.times.go_to(GridCell(0, 0))
