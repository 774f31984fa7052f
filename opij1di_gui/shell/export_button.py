"""The Export button of the teaching tabs."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QPushButton

from opij1di_gui.app.kit import dialogs, widgets
from opij1di_gui.exporting.outputs import MadeFrom, Output, made_from
from opij1di_gui.shell import when
from opij1di_gui.shell.tabbed_window import TabbedWindow
from opij1di_solver.text.language import tr


class ExportButton(QPushButton):
    """Exports the step, the run or the lesson that is in sight. `entries` has its actions by output."""

    def __init__(self, window: TabbedWindow) -> None:
        super().__init__(tr("Export"))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._window = window
        self.entries: dict[str, QAction] = {}
        menu = QMenu(self)
        for source in (MadeFrom.CHART, MadeFrom.STEPS, MadeFrom.LESSON):
            for output in made_from(source):
                assert output.title
                export = partial(self._export, output)
                self.entries[output.name] = widgets.add_to_menu(menu, f"{output.title()}…", export)
            menu.addSeparator()
        self.setMenu(menu)
        widgets.keep_its_place(self)  # So that the tabs beside it do not move.
        window.view_changed.connect(self._follow)
        window.export_menu_wanted.connect(self.showMenu)
        self.hide()

    def _follow(self) -> None:
        window = self._window
        self.setVisible(window.is_teaching and not window.presenting)
        self.setEnabled(when.no_exercise_is_open(window))

    def _export(self, output: Output) -> None:
        window = self._window
        if output.made_from is MadeFrom.LESSON:
            window.exports.export_lesson(output)
        elif window.story and output.made_from is MadeFrom.STEPS:
            window.exports.export_steps(output, window.story)
        elif window.story and window.frame:
            window.exports.export_frame(output, window.frame)
        else:
            dialogs.tell(window, tr("This tab shows no steps now, so there are none to export."))
