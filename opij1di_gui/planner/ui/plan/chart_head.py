"""What stands over a real plan's chart: its days, and the choices of rows and of colours."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QComboBox, QSizePolicy, QTabBar, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.chart.sections import ChartSection, sections
from opij1di_gui.chart.view import ChartView
from opij1di_solver import Instance
from opij1di_solver.analysis.palette import is_crowded, notes_to_colour_by
from opij1di_solver.text.language import tr
from opij1di_solver.text.printable import one_line

_WIDEST_WORD = 7
"""In lines of text."""


class ChartHead(QWidget):
    """`rows_chosen` carries "machines" or "jobs", and `colours_chosen` the heading of a note, or nothing."""

    rows_chosen = Signal(str)
    colours_chosen = Signal(str)

    def __init__(self, chart: ChartView) -> None:
        super().__init__()
        self._chart = chart
        self._sections: list[ChartSection] = []
        self.tabs = QTabBar(drawBase=False, expanding=False)
        self.tabs.setAccessibleName(tr("Part of the plan"))
        self.tabs.setStyleSheet("QTabBar::tab { padding: 4px 8px; }")
        self.tabs.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.rows = _choice(tr("Rows"))
        self.colours = _choice(tr("Colour"))
        self.colours.setToolTip(tr("Colour the blocks by a note, such as a class or a department."))
        self.setLayout(widgets.row(self.tabs, self.rows, self.colours, grow=self.tabs))

        self.tabs.currentChanged.connect(self._go_to)
        self.tabs.tabBarClicked.connect(self._go_to)  # Also the current one, back to its beginning.
        self.rows.activated.connect(lambda: self.rows_chosen.emit(self.rows.currentData()))
        self.colours.activated.connect(lambda: self.colours_chosen.emit(self.colours.currentData()))
        chart.moved.connect(self._follow_the_chart)

    def show_plan(self, instance: Instance, by_job: bool) -> None:
        """Show the choices for this instance, and the sections of whatever the chart shows."""
        scene = self._chart.scene
        self._show_sections(sections(scene.stage) if scene else [])
        self._follow_the_chart()
        headings = {"machines": instance.words.machines_heading, "jobs": instance.words.jobs_heading}
        texts = {key: tr("Rows: {what}", what=self._short(text)) for key, text in headings.items()}
        _fill(self.rows, texts, "jobs" if by_job else "machines")
        self._show_colours(instance)

    def _show_sections(self, found: list[ChartSection]) -> None:
        names = [section.name for section in found]
        if names != [section.name for section in self._sections]:
            with QSignalBlocker(self.tabs):
                while self.tabs.count():
                    self.tabs.removeTab(0)
                for name in names:
                    self.tabs.addTab(name)
        self._sections = found
        self.tabs.setFocusPolicy(Qt.FocusPolicy.TabFocus if found else Qt.FocusPolicy.NoFocus)

    def _show_colours(self, instance: Instance) -> None:
        chosen = instance.colours.by if instance.colours else ""
        suitable = notes_to_colour_by(instance)
        headings = [key for key in instance.jobs.info_keys if key in suitable or key == chosen]
        texts = {"": tr("Colour: none") if is_crowded(instance) else tr("Colour: each their own")}
        texts |= {heading: tr("Colour: {note}", note=self._short(heading)) for heading in headings}
        _fill(self.colours, texts, chosen)
        for index, heading in enumerate(headings, 1):
            self.colours.setItemData(index, widgets.plain_tip(heading), Qt.ItemDataRole.ToolTipRole)
        self.colours.setVisible(bool(headings))

    def _short(self, text: str) -> str:
        metrics = self.fontMetrics()
        return metrics.elidedText(
            one_line(text), Qt.TextElideMode.ElideRight, _WIDEST_WORD * metrics.height()
        )

    def _go_to(self, tab: int) -> None:
        if tab >= 0:
            self._chart.go_to(self._sections[tab].start)
            self._mark(tab)

    def _follow_the_chart(self) -> None:
        """Mark the section in the middle of the chart. One that is wholly in sight keeps its mark."""
        shape = self._chart.shape
        if shape is None or not self._sections:
            return
        window = shape.window
        current = self._sections[self.tabs.currentIndex()]
        if window.left() <= current.start and current.stop <= round(window.right()):
            return
        begun = [tab for tab, section in enumerate(self._sections) if section.start <= window.center().x()]
        self._mark(max(begun, default=0))

    def _mark(self, tab: int) -> None:
        with QSignalBlocker(self.tabs):
            self.tabs.setCurrentIndex(tab)


def _choice(name: str) -> QComboBox:
    box = QComboBox()
    box.setAccessibleName(name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
    return box


def _fill(box: QComboBox, texts: dict[str, str], current: str) -> None:
    """Give a box these texts, by key. One that has them already is left alone, as it may be open."""
    if list(texts.items()) != [(box.itemData(at), box.itemText(at)) for at in range(box.count())]:
        box.clear()
        for key, text in texts.items():
            box.addItem(text, key)
    if not box.view().isVisible():
        box.setCurrentIndex(max(0, box.findData(current)))
