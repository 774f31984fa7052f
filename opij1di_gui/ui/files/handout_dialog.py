"""Which pages to print, and on which paper. The answers are remembered."""

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QWidget

from opij1di_gui.export import A4, LETTER, PAPERS
from opij1di_gui.export.page_kinds import PAGE_KINDS, USUAL_PAGES, PageKind
from opij1di_gui.ui.kit import dialogs, widgets
from opij1di_gui.ui.kit.preferences import Preferences
from opij1di_solver.text.language import tr

_NOTES_KEY = "pages/info"
_PAPER_KEY = "pages/paper"
_USING_LETTER = (QLocale.Country.UnitedStates, QLocale.Country.Canada)


class HandoutDialog(QDialog):
    def __init__(self, parent: QWidget, preferences: Preferences, has_info: bool) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(tr("Handouts"))
        self._preferences = preferences
        self.kinds = {
            kind.name: widgets.check_box(kind.title(), preferences.flag(f"pages/{kind.name}", True))
            for kind in USUAL_PAGES
        }
        self.info = widgets.check_box(tr("With the &notes (other columns)"), wants_notes(preferences))
        self.paper = QComboBox()
        self.paper.addItem(tr("A4"), A4)
        self.paper.addItem(tr("Letter"), LETTER)
        self.paper.setCurrentIndex(self.paper.findData(usual_paper(preferences)))

        caption = widgets.label(tr("&Paper"))
        caption.setBuddy(self.paper)
        paper = widgets.row(caption, self.paper, widgets.STRETCH)
        buttons = dialogs.ok_and_cancel(self, tr("Continue"))
        self.setLayout(widgets.column(*self.kinds.values(), self.info, paper, buttons, margins=14, spacing=9))
        self.info.setVisible(has_info)

        ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        for box in self.kinds.values():
            box.toggled.connect(lambda: ok.setEnabled(bool(self.pages)))

    def accept(self) -> None:
        for name, box in self.kinds.items():
            self._preferences.set(f"pages/{name}", box.isChecked())
        self._preferences.set(_NOTES_KEY, self.info.isChecked())
        self._preferences.set(_PAPER_KEY, self.paper.currentData())
        super().accept()

    @property
    def pages(self) -> list[PageKind]:
        return [PAGE_KINDS[name] for name, box in self.kinds.items() if box.isChecked()]


def usual_paper(preferences: Preferences) -> str:
    """The one that was last chosen, else the country's."""
    local = LETTER if QLocale.system().territory() in _USING_LETTER else A4
    chosen = preferences.text(_PAPER_KEY, local)
    return chosen if chosen in PAPERS else local


def wants_notes(preferences: Preferences) -> bool:
    return preferences.flag(_NOTES_KEY, True)
