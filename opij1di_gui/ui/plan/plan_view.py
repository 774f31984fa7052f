"""The Plan tab: the schedule's chart, how it is laid out, and selection by mouse and keys."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox

from opij1di_gui.chart.plan_scene import plan_scene
from opij1di_gui.chart.scene import Overlay, Scene
from opij1di_gui.chart.tips import Hit, describe
from opij1di_gui.chart.view import ChartView
from opij1di_gui.planning import verdict
from opij1di_gui.session.session import Session
from opij1di_gui.ui.kit import widgets
from opij1di_gui.ui.kit.widgets import STRETCH
from opij1di_gui.ui.plan.chart_menu import Change, chart_menu
from opij1di_gui.ui.plan.hand_moves import HandMoves
from opij1di_gui.ui.plan.legend import Legend
from opij1di_solver.model.aims import LAYOUTS
from opij1di_solver.model.instance import default_layout
from opij1di_solver.text.language import tr

_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


def layout_names() -> dict[str, str]:
    return dict(
        zip(
            LAYOUTS,
            (tr("As late as possible"), tr("Finish earliest"), tr("Least waiting"), tr("Fewest changes")),
            strict=True,
        )
    )


class PlanView(widgets.Page):
    def __init__(self, session: Session, apply: Callable[[str, Change], object]) -> None:
        """`apply` makes an edit that may be refused."""
        super().__init__()
        self._session, self._apply = session, apply
        self._cursor: tuple[int, int] | None = None
        self._moving, self._said = Overlay(), ("", False)
        self.chart = ChartView(editable=True)
        self.chart.describe = self._describe
        self.hand = HandMoves(session, self.chart)
        self.rows = widgets.Segments({"machines": tr("By machine"), "jobs": tr("By job")})
        self.layouts = QComboBox()
        self.layouts.setAccessibleName(tr("Layout"))
        self.layouts.setToolTip(tr("How the plan is laid out"))
        for layout, text in layout_names().items():
            self.layouts.addItem(text, layout)
        self.afresh = widgets.button(tr("Plan afresh"), self.plan_afresh)
        self.afresh.setToolTip(tr("Leave the plan to the solver again, and lay it out anew."))
        self.watch = widgets.button(tr("Watch the left shift"), role="primary", symbol="play")
        self.tools, self.hint, self.legend = widgets.row(spacing=0), widgets.label(wrap=True), Legend()
        self.hint.setFixedHeight(2 * self.fontMetrics().height() + 2)
        head = widgets.row(self.rows, self.layouts, self.afresh, STRETCH, self.watch)
        foot = widgets.row(self.hint, self.legend, self.tools, grow=self.hint, spacing=12)
        foot.setContentsMargins(6, 0, 0, 0)
        self.setLayout(
            widgets.column(
                widgets.holding(widgets.column(head, self.chart, foot, grow=self.chart, margins=6), "paper")
            )
        )
        self.main_part = self.chart
        self.rows.chosen.connect(self._turn)
        self.layouts.activated.connect(lambda: self.choose_layout(self.layouts.currentData()))
        self.chart.clicked.connect(self._click)
        self.chart.key_pressed.connect(self._key)
        self.chart.menu_wanted.connect(self._show_menu)
        self.hand.said.connect(self._say)
        self.hand.showing.connect(self._show_move)
        session.replaced.connect(self._start_over)
        session.edited.connect(self._say)
        session.planned.connect(self._show_plan)
        session.selection.changed.connect(self._show_selection)
        self._say()

    @property
    def by_job(self) -> bool:
        return self.rows.current == "jobs"

    def turn(self) -> None:
        self.rows.choose("machines" if self.by_job else "jobs")

    def choose_layout(self, layout: str) -> None:
        document = self._session.document
        self._session.edit(
            tr("Choose the layout"),
            document.afresh(anew=True, settings=replace(document.instance.settings, prefer=layout)),
        )

    def choose_repair(self, repair: str) -> None:
        document = self._session.document
        settings = replace(document.instance.settings, minimize=repair)
        self._session.edit(tr("Choose what to give up"), document.afresh(settings=settings))

    def plan_afresh(self) -> None:
        self._session.edit(tr("Plan afresh"), self._session.document.afresh(anew=True))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self.hint.setFixedHeight(2 * self.fontMetrics().height() + 2)
        super().changeEvent(event)

    def _show_plan(self) -> None:
        outcome, document = self._session.shown, self._session.document
        self.layouts.setCurrentIndex(self.layouts.findData(default_layout(document.instance).name))
        self.afresh.setVisible(self._session.can_plan_afresh)
        self.watch.setVisible(not document.instance.day.rules)
        if outcome is None:
            self.chart.veil()
            return
        scene = plan_scene(outcome.result, outcome.document.ids, self.by_job, 1, self.hand.held_axis)
        self.chart.show_scene(scene)
        self.legend.show_kinds(
            *(int(np.bitwise_or.reduce(each, initial=0)) for each in (scene.trouble, scene.marks))
        )
        self._show_selection(self)
        self._say(*self._said)

    def _start_over(self) -> None:
        self._cursor = None
        self.chart.fit()

    def _turn(self) -> None:
        self._show_plan()
        self._start_over()

    def _show_move(self, overlay: Overlay) -> None:
        self._moving = overlay
        self.chart.show_overlay(replace(overlay, selected=self.chart.overlay.selected))

    def _show_selection(self, source: object) -> None:
        scene, rows = self.chart.scene, self._session.selection.rows
        if (
            scene is None
            or len(scene.trouble) != len(self._session.document.ids)
            or self._session.shown is None
        ):
            return
        selected = np.zeros(len(scene.trouble), bool)
        selected[rows] = True
        if source is not self and len(rows) == 1 and not self.chart.canvas.dragging:
            own = np.flatnonzero(scene.jobs == rows[0])
            first = own[np.argmin(scene.columns[own])]
            self._cursor = int(scene.columns[first]), int(scene.rows[first])
            self.chart.reveal(
                self._cursor[0], int(scene.columns[own].max()) + 1, self._cursor[1] if self.by_job else None
            )
        cursor = None if self.chart.canvas.dragging else self._cursor
        self.chart.show_overlay(replace(self._moving, selected=selected, cursor=cursor))

    def _click(self, hit: Hit, modifiers: Qt.KeyboardModifier) -> None:
        scene, selection = self.chart.scene, self._session.selection
        rows = (
            hit.due
            if hit.due is not None
            else scene.jobs[[hit.block]]
            if scene and hit.block is not None
            else np.zeros(0, np.int64)
        )
        self._say()
        self._cursor = None if hit.block is None else (hit.column, hit.row)
        selection.select(
            np.setxor1d(selection.rows, rows) if modifiers & Qt.KeyboardModifier.ControlModifier else rows,
            self,
        )

    def _key(self, event: QKeyEvent) -> None:
        scene = self.chart.scene
        if scene is None or self.chart.stale or event.key() not in _ARROWS:
            return
        event.accept()
        right, down = _ARROWS[Qt.Key(event.key())]
        column, row = self._cursor or (-right, -down)
        if not event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            column, row = column + right, row + down
        elif (
            right
            and (block := scene.block_at(column, row)) is not None
            and (slot := self.hand.nudge(block, right))
        ):
            scene = self.chart.scene or scene
            column = scene.stage.axis.column(slot)
        column, row = self._cursor = (
            max(0, min(column, len(scene.stage.axis) - 1)),
            max(0, min(row, scene.stage.rows - 1)),
        )
        block = scene.block_at(column, row)
        self.chart.reveal(column, column + 1, row)
        self.chart.canvas.setAccessibleDescription(
            ". ".join(self._describe(scene, Hit(column, row, block, None)))
        )
        self._session.selection.select([] if block is None else scene.jobs[[block]], self)

    def _show_menu(self, hit: Hit, where: QPoint) -> None:
        self._session.stop_search()
        if self.chart.scene and not self._session.preview:
            menu = chart_menu(self, self.chart.scene, hit, self._apply)
            menu.aboutToHide.connect(menu.deleteLater)
            if not menu.isEmpty():
                menu.popup(where)

    def _say(self, text: str = "", refusal: bool = False) -> None:
        """The words and the legend share a line.

        A long legend gives way to a message, but not to the hint.
        """
        self._said, crowded = (text, refusal), len(self.legend.entries) > 2
        self.legend.setVisible(not (text and crowded))
        self.hint.setText(
            text or ("" if crowded else tr("Drag a block or a flag. Right-click for more. The wheel zooms."))
        )
        widgets.restyle(self.hint, "role", "danger" if refusal else "" if text else "muted")

    def _describe(self, scene: Scene, hit: Hit) -> list[str]:
        lines, outcome = describe(scene, hit), self._session.shown
        if outcome and hit.block is not None:
            job = int(scene.jobs[hit.block])
            lines += verdict.explain(outcome.result, job, int(scene.trouble[job]))
        elif hit.due is not None and len(hit.due) > 1:
            lines.append(tr("Select one of them to drag its deadline."))
        return lines
