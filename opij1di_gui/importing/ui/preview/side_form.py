"""Beside the preview: the fields that say how a list is read."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QScrollArea, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_solver.text.language import tr

SIDE_IN_LINES = 26
_GAP_BEFORE_A_SCROLL_BAR_PIXELS = 8


class SideForm(QScrollArea):
    """It scrolls, since dates with their own hours are taller than a small screen."""

    def __init__(
        self,
        sheets: QWidget,
        encoding: QWidget,
        header: QWidget,
        machines: QWidget,
        tables: QWidget,
        time: QWidget,
    ) -> None:
        super().__init__(widgetResizable=True)
        hint = widgets.label(tr("A number, or names with commas"), role="muted")
        self._sheets = sheets
        self._encoding = encoding
        self._of_a_table = (header, machines, hint, tables)
        self._time = time
        self._form = QFormLayout()
        self._form.addRow(tr("S&heet"), sheets)
        self._form.addRow(tr("E&ncoding"), encoding)
        self._form.addRow(tr("Header &row"), header)
        self._form.addRow(tr("&Machines"), machines)
        self._form.addRow("", hint)
        self._form.addRow(tr("Tables"), tables)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        fields = widgets.column(self._form, time, widgets.STRETCH, spacing=14)
        fields.setContentsMargins(0, 0, _GAP_BEFORE_A_SCROLL_BAR_PIXELS, 0)
        self.setWidget(widgets.container(fields))
        needed = fields.minimumSize().width() + self.verticalScrollBar().sizeHint().width()
        self.setFixedWidth(max(SIDE_IN_LINES * self.fontMetrics().height(), needed))

    def show_what_applies(self, has_sheets: bool, has_encoding: bool, is_table: bool) -> None:
        self._form.setRowVisible(self._sheets, has_sheets)
        self._form.setRowVisible(self._encoding, has_encoding)
        for field in self._of_a_table:
            self._form.setRowVisible(field, is_table)
        self._time.setVisible(is_table)
