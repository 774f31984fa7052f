"""The table of shared resources."""

from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.planner.document import resource_edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.drafts.drafts import GridCell
from opij1di_gui.planner.drafts.resource_draft import ResourceDraft
from opij1di_gui.planner.ui.jobs.draft_dialog import DraftDialog
from opij1di_solver.text.language import tr

# In line heights.
_COLUMN_WIDTHS = (11, 5, 11, 11)
_WIDTH = 58
_EXTRA_HEIGHT = 12

_LEAST_ROWS = 9


class ResourcesDialog(DraftDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        draft = ResourceDraft(document)
        super().__init__(parent, tr("Shared resources"), draft)
        self._resource_draft = draft
        self.resources = self.add_grid(draft, tr("Shared resources"))
        self.remove = self.button(tr("&Remove"), self.resources.remove_rows, "remove")
        self.from_a_note = self.button(tr("&From a column of the jobs…"), self._offer_notes)
        self.from_a_note.setToolTip(tr("Each job needs what that column says, such as its department."))
        self._notes = resource_edits.notes_that_group(document.instance)
        add = self.button(tr("&Add"), self.resources.begin_a_row, "add")
        self.arrange(
            widgets.row(add, self.remove, self.from_a_note, widgets.STRETCH), self.resources, self.help
        )
        self.from_a_note.setVisible(bool(self._notes))
        self.resources.keep_names_in_sight()
        self.resources.horizontalHeader().setStretchLastSection(True)
        self.refresh()
        line = self.fontMetrics().height()
        for column, width in enumerate(_COLUMN_WIDTHS):
            self.resources.setColumnWidth(column, width * line)
        height = self.resources.height_for(max(_LEAST_ROWS, draft.row_count()))
        self.resize_within_screen(_WIDTH * line, height + _EXTRA_HEIGHT * line)
        self.resources.go_to(GridCell(0, 0))

    def _offer_notes(self) -> None:
        menu = QMenu(self)
        menu.aboutToHide.connect(menu.deleteLater)
        for note in self._notes:
            widgets.add_to_menu(menu, note, partial(self._take_needs_from, note))
        menu.popup(self.from_a_note.mapToGlobal(self.from_a_note.rect().bottomLeft()))

    def _take_needs_from(self, note: str) -> None:
        self.apply(partial(self._resource_draft.take_needs_from, note))
        self.resources.setFocus()
