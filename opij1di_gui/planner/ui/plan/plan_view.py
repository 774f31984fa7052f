"""The Plan tab: the schedule's chart, how it is laid out, and selection by mouse and keys."""

import math
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox

from opij1di_gui.app.kit import widgets
from opij1di_gui.app.kit.widgets import STRETCH
from opij1di_gui.chart.plan_scene import plan_scene
from opij1di_gui.chart.route import route_of
from opij1di_gui.chart.scene import BlockPlace, Overlay, Scene
from opij1di_gui.chart.tips import Hit, describe
from opij1di_gui.chart.view import ChartView
from opij1di_gui.planner.document import edits
from opij1di_gui.planner.document.document import Apply
from opij1di_gui.planner.document.stand_in import has_no_machines
from opij1di_gui.planner.planning import verdict
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.plan.chart_editor import ChartEditor
from opij1di_gui.planner.ui.plan.chart_head import ChartHead
from opij1di_gui.planner.ui.plan.chart_menu import Ask, chart_menu
from opij1di_gui.planner.ui.plan.cursor import CursorStep, place_at, stepped
from opij1di_gui.planner.ui.plan.legend import Legend
from opij1di_gui.planner.ui.plan.sliding import Slide
from opij1di_solver.analysis.waiting_list import waiting_lines
from opij1di_solver.model.aims import LAYOUTS
from opij1di_solver.model.instance import default_layout
from opij1di_solver.model.records.words import USUAL_WORDS, Words
from opij1di_solver.text.language import tr
from opij1di_solver.values import Ints

_MOST_ENTRIES_BESIDE_TEXT = 2
_ARROWS = {
    Qt.Key.Key_Left: CursorStep(right=-1),
    Qt.Key.Key_Right: CursorStep(right=1),
    Qt.Key.Key_Up: CursorStep(down=-1),
    Qt.Key.Key_Down: CursorStep(down=1),
}
_PAGES = {Qt.Key.Key_PageUp: -1, Qt.Key.Key_PageDown: 1}
_PICKING_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class PlanView(widgets.Page):
    """The plan's chart, with what stands over and under it.

    `row_picked` carries the host, as `Holdings` numbers them, of a room or a resource whose name was clicked.
    """

    row_picked = Signal(int)

    def __init__(self, session: Session, apply: Apply, ask: Ask) -> None:
        super().__init__()
        self._session = session
        self._apply = apply
        self._ask = ask
        self._cursor: BlockPlace | None = None
        self._picked: str | None = None  # The name of the row, which outlives its number.
        self._moving = Overlay()
        self._message = ""
        self._is_refusal = False

        self.chart = ChartView(editable=True)
        self.chart.describe = self._describe
        self.slide = Slide(self.chart)
        self._editor = ChartEditor(session, self.chart)
        self.head = ChartHead(self.chart)
        self.rows = widgets.SegmentedButtons(_row_texts(USUAL_WORDS))
        self.layouts = QComboBox()
        self.layouts.setAccessibleName(tr("Layout"))
        self.layouts.setToolTip(tr("How the plan is laid out"))
        for layout in LAYOUTS.values():
            self.layouts.addItem(layout.title(), layout.name)
        self.afresh = widgets.button(tr("Plan afresh"), self.plan_afresh)
        self.afresh.setToolTip(tr("Leave the plan to the solver again, and lay it out anew."))
        self.watch = widgets.button(tr("Watch the left shift"), role="primary", symbol="play")
        self._textbook_head = widgets.container(
            widgets.row(self.rows, self.layouts, self.afresh, STRETCH, self.watch)
        )
        self.tools = widgets.row(spacing=0)
        self.hint = widgets.label(wrap=True)
        self.legend = Legend()
        self.main_part = self.chart
        self._arrange()

        self.rows.chosen.connect(self._show_other_rows)
        self.head.rows_chosen.connect(self.rows.choose)
        self.head.colours_chosen.connect(self._colour_by)
        self.chart.moved.connect(self._say_again)
        self.layouts.activated.connect(lambda: self.choose_layout(self.layouts.currentData()))
        self.chart.clicked.connect(self._click)
        self.chart.key_pressed.connect(self._press_key)
        self.chart.menu_wanted.connect(self._show_menu)
        self._editor.said.connect(self._say)
        self._editor.showing.connect(self._show_move)
        session.replaced.connect(self._start_over)
        session.edited.connect(self._say)
        session.edited.connect(self._name_the_rows)
        session.planned.connect(self._show_plan)
        session.selection.changed.connect(self._show_selection)
        self._say()

    @property
    def by_job(self) -> bool:
        return self.rows.current == "jobs"

    def transpose(self) -> None:
        """Switch from rows of machines to rows of jobs, or back."""
        self.rows.choose("machines" if self.by_job else "jobs")

    def go_to_machine(self, machine: int) -> None:
        """Put the cursor on the first block of a machine's row, and bring that into sight."""
        if self.by_job:
            self.transpose()
        scene = self.chart.scene
        if scene is None or self.chart.stale:
            return
        room = scene.stage.rooms.of_machine(machine)[0]
        self._cursor = place_at(scene, int(min(scene.columns[scene.rows == room], default=0)), room)
        self.chart.reveal(self._cursor.column, self._cursor.stop, room)
        self._show_selection(self)

    def choose_layout(self, layout: str) -> None:
        document = self._session.document
        settings = replace(document.instance.settings, prefer=layout)
        self._session.edit(tr("Choose the layout"), document.replan_from_scratch(settings=settings))

    def choose_repair(self, repair: str) -> None:
        document = self._session.document
        settings = replace(document.instance.settings, minimize=repair)
        self._session.edit(tr("Choose what to give up"), document.replan_nearby(settings=settings))

    def plan_afresh(self) -> None:
        self._session.edit(tr("Plan afresh"), self._session.document.replan_from_scratch())

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._give_the_hint_two_lines()
        super().changeEvent(event)

    def _colour_by(self, heading: str) -> None:
        self._session.stop_search()
        self._session.annotate(tr("Choose the colours"), edits.colour_by(self._session.document, heading))

    def _name_the_rows(self) -> None:
        for key, text in _row_texts(self._session.document.instance.words).items():
            self.rows.buttons[key].setText(widgets.caption_of(text))

    def _arrange(self) -> None:
        self._give_the_hint_two_lines()
        self.head.hide()
        foot = widgets.row(self.hint, self.legend, self.tools, grow=self.hint, spacing=12)
        foot.setContentsMargins(6, 0, 0, 0)
        parts = (self._textbook_head, self.head, self.chart, foot)
        paper = widgets.container(widgets.column(*parts, grow=self.chart, margins=6), "paper")
        self.setLayout(widgets.column(paper))

    def _give_the_hint_two_lines(self) -> None:
        """Fix the hint's height, whatever it says, so that the chart stays still during a drag."""
        self.hint.setFixedHeight(2 * self.fontMetrics().height() + 2)

    def _show_plan(self) -> None:
        outcome = self._session.shown
        document = self._session.document
        self.layouts.setCurrentIndex(self.layouts.findData(default_layout(document.instance).name))
        self.afresh.setVisible(self._session.can_plan_afresh)
        self.watch.setVisible(not document.instance.features)
        is_real = document.instance.scale.has_times
        self._textbook_head.setVisible(not is_real)
        self.head.setVisible(is_real)
        self._show_outcome(outcome)
        if is_real:
            self.head.show_plan(document.instance, self.by_job)
        self._say_again()

    def _show_outcome(self, outcome: Outcome | None) -> None:
        is_empty = has_no_machines(self._session.document.instance)
        if outcome is None or is_empty:
            self.slide.stop()
            if self._session.error or is_empty:  # No plan will come to replace the last one.
                self.chart.show_scene(None)
                self.legend.clear()
            self.chart.veil()
            return
        scene = plan_scene(
            outcome.result, outcome.document.ids, self.by_job, margin=1, covering=self._editor.held_axis
        )
        before = self.chart.scene
        self.slide.show_scene(scene, outcome)
        if before and before.stage.instance.compiled.now != outcome.instance.compiled.now:
            self._follow_the_time(scene)
        if self._cursor:  # Another block may be there now.
            self._cursor = place_at(scene, self._cursor.column, self._cursor.row)
        self.legend.explain(scene)
        self._show_selection(self)

    def _follow_the_time(self, scene: Scene) -> None:
        """Scroll to now, unless what comes next fills half of the chart already."""
        shape = self.chart.shape
        now = scene.stage.instance.compiled.now
        column = scene.stage.axis.column(now)
        if shape is None or now == 1 or self.chart.is_overview:
            return
        if not shape.window.left() <= column <= shape.window.center().x():
            self.chart.go_to(max(0, column - 1))

    def _start_over(self) -> None:
        self._cursor = None
        self._picked = None
        self.slide.stop()
        self.chart.start_over()

    def _show_other_rows(self) -> None:
        """Show the other rows at the same time of day, and whoever is selected among them."""
        self._cursor = None
        self._show_plan()
        if self.chart.is_real:
            self._show_selection(None)
        else:
            self.chart.fit()

    def _show_move(self, overlay: Overlay) -> None:
        self._moving = overlay
        self.chart.show_overlay(replace(overlay, selected=self.chart.overlay.selected))

    def _show_selection(self, source: object) -> None:
        scene = self.chart.scene
        if scene is None or self._session.shown is None:
            return
        job_count = len(scene.trouble)
        if job_count != len(self._session.document.ids):  # It shows a fix that removes jobs.
            self.chart.show_overlay(Overlay())
            return
        rows = self._session.selection.rows
        selected = np.zeros(job_count, bool)
        selected[rows] = True
        dragging = self.chart.canvas.dragging
        if source is not self and len(rows) == 1 and not dragging:
            self._go_to_job(scene, int(rows[0]))
        cursor = None if dragging else self._cursor
        if len(rows) or source is not self:
            self._picked = None
        names = () if self.by_job or self._picked is None else scene.stage.row_names
        picked = next((row for row, name in enumerate(names) if name == self._picked), None)
        self.chart.show_overlay(replace(self._moving, selected=selected, row=picked, cursor=cursor))

    def _go_to_job(self, scene: Scene, job: int) -> None:
        """Put the cursor on a job's first block, and bring its blocks into sight."""
        blocks = route_of(scene, job)
        if not len(blocks):  # It is absent, or none of its wishes is met.
            self._cursor = BlockPlace(0, job) if self.by_job else None
            if self.by_job:
                self.chart.reveal(0, 1, job)
            return
        self._cursor = scene.place(int(blocks[0]))
        self.chart.reveal_route(job)

    def _click(self, hit: Hit, modifiers: Qt.KeyboardModifier) -> None:
        if hit.is_on_a_name and not self.by_job:
            self.pick_row(hit.row)
            return
        self._picked = None
        selection = self._session.selection
        rows = self._jobs_at(hit)
        if modifiers & Qt.KeyboardModifier.ControlModifier:
            rows = np.setxor1d(selection.rows, rows)
        self._say()
        scene = self.chart.scene
        self._cursor = None
        if scene is not None and hit.block is not None:
            self._cursor = scene.place(hit.block)
        elif scene is not None and hit.due is None and len(self._jobs_at(hit)):
            self._cursor = place_at(scene, hit.column, hit.row)
        if hit.is_on_a_sign and self._cursor:
            self.chart.reveal(self._cursor.column, self._cursor.stop, self._cursor.row)
        selection.select(rows, self)

    def pick_row(self, row: int) -> None:
        """Light the row of a room or a resource, in place of any selected job."""
        scene = self.chart.scene
        shape = self.chart.shape
        if scene is None or shape is None or row >= len(scene.stage.row_names):
            return
        if self._cursor is None or self._cursor.row != row:
            self._cursor = place_at(scene, math.ceil(shape.window.left()), row)
        self._picked = scene.stage.row_names[row]
        self._say()
        self._session.selection.select([], self)
        self.row_picked.emit(row)

    def _jobs_at(self, hit: Hit) -> Ints:
        if hit.due is not None:
            return hit.due
        scene = self.chart.scene
        if scene is None:
            return np.zeros(0, np.int64)
        if hit.block is not None:
            return scene.jobs[[hit.block]]
        if hit.is_on_a_name and self.by_job:
            return np.array([hit.row])
        return (
            np.unique(scene.jobs[scene.blocks_at(hit.column, hit.row)])
            if hit.row in scene.stage.places
            else scene.jobs[:0]
        )

    def _press_key(self, event: QKeyEvent) -> None:
        scene = self.chart.scene
        if scene is None or self.chart.stale:
            return
        key = Qt.Key(event.key())
        with_shift = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if key in _ARROWS:
            self._step(scene, _ARROWS[key], with_shift)
        elif key in _PAGES:
            self.chart.turn_page(_PAGES[key], sideways=with_shift)
        elif key in _PICKING_KEYS and self._cursor and not self.by_job:
            self.pick_row(self._cursor.row)
        else:
            return
        event.accept()

    def _step(self, scene: Scene, step: CursorStep, with_the_block: bool) -> None:
        """Move the cursor, or the block under it. A cursor that has scrolled away begins anew, in sight."""
        shape = self.chart.shape
        assert shape is not None
        window = shape.window
        place = self._cursor
        if place is None or not window.intersects(QRectF(place.column, place.row, place.width, 1)):
            before = BlockPlace(math.ceil(window.left()) - 1, math.ceil(window.top()))
            self._put_cursor(scene, stepped(scene, before, CursorStep(right=1)))
        elif with_the_block:
            self._nudge(scene, place, step.right)
        else:
            self._put_cursor(scene, stepped(scene, place, step))

    def _nudge(self, scene: Scene, place: BlockPlace, direction: int) -> None:
        block = scene.block_at(place.column, place.row, self.chart.selected)
        move = self._editor.nudge(block, direction) if direction and block is not None else None
        if move is not None:
            scene = self.chart.scene or scene  # The move has made a new one, perhaps with another axis.
            room = scene.stage.rooms.of_machine(move.machine)[move.copy - 1]
            place = place_at(scene, scene.stage.axis.column(move.slot), move.job if self.by_job else room)
        self._put_cursor(scene, place)

    def _put_cursor(self, scene: Scene, place: BlockPlace) -> None:
        """Put the cursor on a place, select what is there, and describe it for screen readers."""
        self._cursor = place
        self._picked = None
        column, row, _ = place
        hit = Hit(column, row, scene.block_at(column, row, self.chart.selected), None)
        self.chart.reveal(column, place.stop, row)
        lines = self._describe(scene, hit)
        self.chart.canvas.setAccessibleDescription(". ".join(lines))
        self._session.selection.select(self._jobs_at(hit), self)

    def _show_menu(self, hit: Hit, where: QPoint) -> None:
        self._session.stop_search()
        if self.chart.scene and not self._session.preview:
            menu = chart_menu(self, self.chart.scene, hit, self._apply, self._ask)
            if not menu.isEmpty():
                menu.popup(where)

    def _say(self, text: str = "", refusal: bool = False) -> None:
        """Show a message, or else the hint, beside the legend. A long legend gives way only to a message.

        Beside the side panel there is less room, so a real plan's legend gives way to any message.
        """
        self._message = text
        self._is_refusal = refusal
        crowded = len(self.legend.entries) > _MOST_ENTRIES_BESIDE_TEXT
        self.legend.setVisible(not (text and (crowded or self.chart.is_real)))
        if text:
            self.hint.setText(text)
            widgets.restyle(self.hint, "role", "danger" if refusal else "")
        else:
            self.hint.setText("" if crowded else self._usual_hint())
            widgets.restyle(self.hint, "role", "muted")

    def _say_again(self) -> None:
        self._say(self._message, self._is_refusal)

    def _usual_hint(self) -> str:
        if self.chart.is_overview:
            return tr("Fit again to read the names.")
        if self._session.document.instance.scale.has_times:
            return tr("Drag or right-click. Ctrl+wheel zooms.")
        return tr("Drag a block or a flag. Right-click for more. The wheel zooms.")

    def _describe(self, scene: Scene, hit: Hit) -> list[str]:
        lines = describe(scene, hit)
        outcome = self._session.shown
        if outcome and hit.block is not None:
            job = int(scene.jobs[hit.block])
            lines += verdict.explain(outcome.result, job, int(scene.trouble[job]))
            lines += waiting_lines(outcome.result.timetable, job)
        elif hit.due is not None and len(hit.due) > 1:
            lines.append(tr("Select one of them to drag its deadline."))
        return lines


def _row_texts(words: Words) -> dict[str, str]:
    if words == USUAL_WORDS:
        return {"machines": tr("By machine"), "jobs": tr("By job")}
    return {"machines": words.machines_heading, "jobs": words.jobs_heading}
