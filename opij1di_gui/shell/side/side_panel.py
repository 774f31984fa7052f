"""The panel to the right of the chart."""

from PySide6.QtWidgets import QFrame

from opij1di_gui.app.kit import widgets
from opij1di_gui.planner.session.session import Session


class SidePanel(QFrame):
    """The plan's figures."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.figures = widgets.label(wrap=True)
        self.setProperty("role", "paper")
        self.setLayout(widgets.column(self.figures, widgets.STRETCH, margins=8))
        session.planned.connect(self._show_figures)

    def _show_figures(self) -> None:
        outcome = self._session.shown
        self.figures.setText("\n".join(outcome.figures) if outcome else "")
