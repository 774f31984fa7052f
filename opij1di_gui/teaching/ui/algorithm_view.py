"""Any of the algorithms that are taught, on one instance."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFont, QKeySequence, QResizeEvent, QShortcut, QShowEvent
from PySide6.QtWidgets import QApplication, QBoxLayout, QSizePolicy, QStackedWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.app.workers.background import Background
from opij1di_gui.chart.demand_plot import DemandPlot
from opij1di_gui.chart.ink import scaled
from opij1di_gui.chart.scene import Overlay
from opij1di_gui.chart.tips import Hit
from opij1di_gui.chart.view import ChartView
from opij1di_gui.planner.planning.planning import same_problem
from opij1di_gui.teaching.algorithms import ALGORITHMS, WHY_NOT, Algorithm
from opij1di_gui.teaching.story import Frame, Story
from opij1di_gui.teaching.ui.demand_view import DemandView
from opij1di_gui.teaching.ui.line_field import LineField
from opij1di_gui.teaching.ui.player import Player
from opij1di_gui.teaching.why_not_story import why_not_frames
from opij1di_solver import InputError, Instance, Result
from opij1di_solver.model.instance import plain_version
from opij1di_solver.text.language import tr
from opij1di_solver.values import Ints

_ROOM_FOR_THE_FIELD = 26
"""In lines of text: what the field and the tools need beside the modes."""


class Subject(NamedTuple):
    """What the algorithm is shown on. `colours` numbers each job's colour. A `plan` is one in sight."""

    instance: Instance
    colours: Ints
    plan: Result | None = None

    @property
    def late(self) -> list[int]:
        return np.flatnonzero(self.plan.tardiness).tolist() if self.plan else []


class _Opening(NamedTuple):
    """Where to stand in a story, once it has been recorded."""

    step: int
    play: bool


class AlgorithmView(widgets.Page):
    """Shows an algorithm on a subject. A run is recorded in the background, once it is looked at.

    Within a lesson there are no modes to choose from, and the `clicker` gets PgUp as -1 and PgDown as +1.
    """

    picked = Signal(object)
    example_wanted = Signal(str)

    def __init__(self, field: LineField, clicker: Callable[[int], None] | None = None) -> None:
        super().__init__()
        self._subject: Subject | None = None
        self._recorded: dict[str, Story | str] = {}
        self._recording = ""
        self._opening: _Opening | None = None
        self._concealed = False
        self._presenting = False
        self._plain_wanted = False
        self.field = field
        self.recorder = Background(self)
        self.modes = widgets.SegmentedButtons({key: each.title() for key, each in ALGORITHMS.items()})
        self.player = Player()
        self.demand: DemandView | None = None
        self.message = widgets.label(role="muted", wrap=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.message.setContentsMargins(60, 0, 60, 10)
        self.simplify = widgets.button(tr("Show the plain version"), self._simplify, "primary")
        self.example = widgets.button(
            tr("Open an example"), lambda: self.example_wanted.emit(self.algorithm.example), "primary"
        )
        self.version = widgets.label(role="muted", wrap=True)
        self.refusal = widgets.label(role="danger", wrap=True)
        self.tools = widgets.row(spacing=0)
        self._is_in_a_lesson = clicker is not None
        self._page_keys = [
            QShortcut(QKeySequence(keys), self, partial(clicker or self._turn_page, direction))
            for keys, direction in (("PgUp", -1), ("PgDown", +1))
        ]
        self._arrange()
        self.present(False)
        self.main_part = self.player
        self.modes.chosen.connect(self._change_mode)
        self.player.chart.clicked.connect(self._click)
        field.left.connect(self._focus_page)
        field.refused.connect(self._show_refusal)

    @property
    def algorithm(self) -> Algorithm:
        return ALGORITHMS[self.modes.current]

    @property
    def chart(self) -> ChartView | DemandPlot:
        if self.demand and self._pages.currentWidget() is self.demand:
            return self.demand.plot
        return self.player.chart

    @property
    def story(self) -> Story | None:
        """The story that is in sight, as slides would show it."""
        page = self._pages.currentWidget()
        if self._subject and page is self.demand:
            return WHY_NOT.story(self._subject.instance, None, self._subject.colours)
        return self.player.story if page is self.player else None

    @property
    def frame(self) -> Frame | None:
        """The step that is in sight."""
        page = self._pages.currentWidget()
        if self._subject and self.demand and page is self.demand:
            instance = plain_version(self._subject.instance)
            return why_not_frames(instance, self._subject.colours, self.demand.slot.value())[0]
        return self.player.frame if page is self.player else None

    def show_subject(self, subject: Subject | None) -> None:
        """Show the algorithm on this subject. None says that what is shown is out of date."""
        old = self._subject
        self._subject = subject
        if old and subject and same_problem(old.instance, subject.instance):
            # The story of a run that fails names the plan's late jobs, so it holds only while those do.
            if old.late == subject.late:
                return
            # A search has found a better plan, which must not throw a lecture back to its start.
            if self.player.story:
                self._opening = _Opening(self.player.playback.step, self.player.playback.playing)
        self.recorder.cancel()
        self._recorded = {}
        self.player.show_story(None)
        self._refresh()

    def show_story(self, subject: Subject, story: Story | None) -> None:
        """Show a chapter's story of its subject or, with no story, the plot of the demand."""
        self._subject = subject
        if story:
            self._show_story(story)
        else:
            self.player.show_story(None)
            self._show_demand(subject)

    def play_from_the_start(self, mode: str) -> None:
        """Play the algorithm whose key is `mode`."""
        self._opening = _Opening(0, play=True)
        self.modes.choose(mode)
        self._refresh()

    def conceal(self, concealed: bool) -> None:
        self._concealed = concealed
        self.player.conceal(concealed)
        self._refresh()

    def present(self, presenting: bool) -> None:
        """Make PgUp and PgDown go one step, wherever the focus is. When not presenting they go one job."""
        self._presenting = presenting
        contexts = Qt.ShortcutContext
        is_anywhere = presenting or self._is_in_a_lesson
        for key in self._page_keys:
            key.setContext(contexts.WindowShortcut if is_anywhere else contexts.WidgetWithChildrenShortcut)
        self.field.stand_beside_the_table(not is_anywhere)
        self.modes.setFont(scaled(QApplication.font(), 1) if presenting else QFont())
        self.player.present(presenting)
        self._place_the_field()

    def step(self, direction: int) -> bool:
        """Go one step on or back, or move the plot's slot, and say whether that could be done."""
        if self.demand and self._pages.currentWidget() is self.demand:
            here = self.demand.slot.value()
            self.demand.slot.setValue(here + direction)
            return self.demand.slot.value() != here
        return self.player.step(direction)

    def select(self, rows: Ints, jump: bool) -> None:
        """Pick out a single job and, with `jump`, show its turn. Of several jobs, none is picked out."""
        if self._subject is None:
            return
        if len(rows) != 1:
            self.player.chart.show_overlay(Overlay())
            return
        selected = np.isin(np.arange(len(self._subject.colours)), rows)
        self.player.chart.show_overlay(Overlay(selected=selected))
        if jump and self.isVisible():
            self.player.jump_to_job(int(rows[0]))

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place_the_field()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange and self.layout():
            self._place_the_field()
        super().changeEvent(event)

    def _arrange(self) -> None:
        offer = widgets.row(widgets.STRETCH, self.simplify, self.example, widgets.STRETCH)
        self._note = widgets.container(widgets.column(widgets.STRETCH, self.message, offer, widgets.STRETCH))
        self._pages = QStackedWidget()
        self._pages.addWidget(self.player)
        self._pages.addWidget(self._note)
        self._choices = widgets.row(widgets.row(self.modes, widgets.STRETCH, spacing=0), spacing=10)
        self.field.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._choices.addWidget(self.field, 1)
        head = widgets.row(self._choices, self.tools, grow=self._choices)
        head.setAlignment(self.tools, Qt.AlignmentFlag.AlignTop)
        parts = widgets.column(head, self.refusal, self.version, self._pages, grow=self._pages, margins=6)
        self.setLayout(widgets.column(widgets.container(parts, "paper")))
        self.modes.setHidden(self._is_in_a_lesson)
        self.refusal.hide()
        self.version.hide()

    def _place_the_field(self) -> None:
        """Put the field beside the modes if there is space, and otherwise under them."""
        room = self.width() - self.modes.sizeHint().width()
        is_beside = self._is_in_a_lesson or room >= _ROOM_FOR_THE_FIELD * self.fontMetrics().height()
        direction = QBoxLayout.Direction
        self._choices.setDirection(direction.LeftToRight if is_beside else direction.TopToBottom)

    def _turn_page(self, direction: int) -> None:
        if self._presenting or self.algorithm is WHY_NOT:
            self.step(direction)
        else:
            self.player.jump(direction, by_job=True)

    def _show_refusal(self, reason: str) -> None:
        self.refusal.setText(reason)
        self.refusal.setVisible(bool(reason))

    def _change_mode(self) -> None:
        self.field.use(self.algorithm.line)
        self._refresh()
        if not self.modes.buttons[self.modes.current].hasFocus():
            self._focus_page()

    def _focus_page(self) -> None:
        """Focus the algorithm's page, even before its story has come, so that the keys are ready."""
        has_the_plot = (
            self._pages.currentWidget() is self.demand if self._is_in_a_lesson else self.algorithm is WHY_NOT
        )
        page = self.demand if has_the_plot else self.player
        if page:
            page.setFocus()

    def _refresh(self) -> None:
        if self._is_in_a_lesson or not self.isVisible():
            return
        subject = self._subject
        self.version.hide()
        if subject is None:
            self._say(tr("Planning…"))
            return
        algorithm = self.algorithm
        instance = subject.instance
        left_out = algorithm.left_out(instance)
        if not instance.features:
            self._plain_wanted = False  # So that the next plan with rules is asked about again.
        if obstacle := algorithm.obstacle(instance):
            self._say(obstacle, example=True)
        elif left_out and not self._plain_wanted:
            self._say(left_out, simplify=True)
        else:
            self.version.setText(tr("The plain version: real-day rules are left out."))
            self.version.setVisible(bool(left_out))
            self._show(algorithm, subject)

    def _show(self, algorithm: Algorithm, subject: Subject) -> None:
        recorded = self._recorded.get(algorithm.key)
        if algorithm is WHY_NOT:
            self._show_demand(subject)
        elif isinstance(recorded, Story):
            self._show_story(recorded)
        elif recorded:
            self._opening = None
            self._say(recorded)
        else:
            if not (self.recorder.busy and self._recording == algorithm.key):
                self._recording = algorithm.key
                self.recorder.start(
                    lambda stop, _: _record(algorithm, subject, stop), partial(self._receive, algorithm)
                )
            if self.recorder.busy:  # A short run has been received already.
                self.player.show_story(None)
                self._say(tr("Recording the steps…"))

    def _show_story(self, story: Story) -> None:
        self._pages.setCurrentWidget(self.player)
        if self.player.story is not story:
            self.player.chart.show_overlay(Overlay())
            self.player.show_story(story)
        opening = self._opening
        self._opening = None
        if opening:
            self.player.playback.seek(opening.step)
            if opening.play:
                self.player.playback.play()

    def _receive(self, algorithm: Algorithm, recorded: Story | str) -> None:
        self._recorded[algorithm.key] = recorded
        self._refresh()

    def _simplify(self) -> None:
        self._plain_wanted = True
        self._refresh()
        self._focus_page()

    def _say(self, text: str, simplify: bool = False, example: bool = False) -> None:
        self.message.setText(text)
        self.simplify.setVisible(simplify)
        self.example.setVisible(example)
        self._pages.setCurrentWidget(self._note)

    def _show_demand(self, subject: Subject) -> None:
        if self.demand is None:
            self.demand = DemandView()
            self.demand.picked.connect(self.picked)
            self._pages.addWidget(self.demand)
        self._opening = None
        self.demand.show_instance(plain_version(subject.instance), subject.colours, self._concealed)
        self._pages.setCurrentWidget(self.demand)

    def _click(self, hit: Hit) -> None:
        scene = self.player.chart.scene
        if hit.due is not None:
            self.picked.emit(hit.due)
        elif scene and hit.block is not None:
            self.picked.emit(scene.jobs[[hit.block]])
        else:
            self.picked.emit([])


def _record(algorithm: Algorithm, subject: Subject, stop: Callable[[], bool]) -> Story | str:
    """Return the story, or why there is none."""
    try:
        return algorithm.story(subject.instance, subject.plan, subject.colours, stop)
    except InputError as reason:
        return str(reason)
