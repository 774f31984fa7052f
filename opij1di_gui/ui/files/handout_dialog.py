"""Which pages to print, and on which paper."""

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QWidget

from opij1di_gui.export import PAGE_KINDS, PAPERS
from opij1di_gui.ui.kit import dialogs, widgets
from opij1di_gui.ui.kit.preferences import Preferences
from opij1di_solver.text.language import tr


class HandoutDialog(QDialog):
    def __init__(self, parent: QWidget, preferences: Preferences, has_info: bool) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(tr("Handouts"))
        self._preferences = preferences
        texts = (tr("The &overview"), tr("A page for each &machine"), tr("A slip for each &job"))
        self.kinds = {
            kind: widgets.check_box(text, preferences.flag(f"pages/{kind}", True))
            for kind, text in zip(PAGE_KINDS, texts, strict=True)
        }
        self.info = widgets.check_box(
            tr("With the &notes (other columns)"), preferences.flag("pages/info", True)
        )
        self.paper = QComboBox()
        for paper, text in zip(PAPERS, (tr("A4"), tr("Letter")), strict=True):
            self.paper.addItem(text, paper)
        self.paper.setCurrentIndex(self.paper.findData(usual_paper(preferences)))
        caption, buttons = widgets.label(tr("&Paper")), dialogs.ok_and_cancel(self, tr("Continue"))
        caption.setBuddy(self.paper)
        self.setLayout(
            widgets.column(
                *self.kinds.values(),
                self.info,
                widgets.row(caption, self.paper, widgets.STRETCH),
                buttons,
                margins=14,
                spacing=9,
            )
        )
        self.info.setVisible(has_info)
        for box in self.kinds.values():
            box.toggled.connect(
                lambda: buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(self.pages))
            )

    def accept(self) -> None:
        for key, box in {**self.kinds, "info": self.info}.items():
            self._preferences.set(f"pages/{key}", box.isChecked())
        self._preferences.set("pages/paper", self.paper.currentData())
        super().accept()

    @property
    def pages(self) -> list[str]:
        return [kind for kind, box in self.kinds.items() if box.isChecked()]


def usual_paper(preferences: Preferences) -> str:
    american = QLocale.system().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)
    return preferences.text("pages/paper", PAPERS[american])
