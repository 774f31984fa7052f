"""The algorithm on one instance, in three modes: the left shift, the fast test, and why not."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget

from opij1di_gui.chart.demand_plot import DemandPlot
from opij1di_gui.chart.scene import Overlay
from opij1di_gui.chart.tips import Hit
from opij1di_gui.chart.view import ChartView
from opij1di_gui.planning.planning import same_problem
from opij1di_gui.teaching.run import Run, what_is_dropped
from opij1di_gui.teaching.shift_story import ShiftStory
from opij1di_gui.teaching.story import Story
from opij1di_gui.teaching.window_story import WindowStory
from opij1di_gui.ui.kit import widgets
from opij1di_gui.ui.learn.demand_view import DemandView
from opij1di_gui.ui.learn.player import Player
from opij1di_gui.workers.background import Background
from opij1di_solver import InputError, Result
from opij1di_solver.model.features import described
from opij1di_solver.model.instance import plain_version
from opij1di_solver.model.values import Ints
from opij1di_solver.text.language import tr


class Subject(NamedTuple):
    """What the algorithm is shown on. `colours` numbers each job's colour."""

    plan: Result
    colours: Ints


class _Opening(NamedTuple):
    """Where to stand in a story, once it has been recorded."""

    place: str
    play: bool


class AlgorithmView(widgets.Page):
    """The run is recorded in the background, and only once it is looked at."""

    picked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._subject: Subject | None = None
        self._stories: dict[str, Story] = {}
        self._opening: _Opening | None = None
        self._concealed = False
        self._plain_wanted = False
        self.recorder = Background(self)
        self.modes = widgets.Segments(
            {"shift": tr("Left shift"), "test": tr("Fast test"), "demand": tr("Why not")}
        )
        self.player = Player()
        self.demand: DemandView | None = None
        self.message = widgets.label(role="muted", wrap=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.message.setContentsMargins(60, 0, 60, 10)
        self.simplify = widgets.button(tr("Show the plain version"), self._simplify, "primary")
        self.version = widgets.label(role="muted")
        self.tools = widgets.row(spacing=0)

        offer = widgets.row(widgets.STRETCH, self.simplify, widgets.STRETCH)
        self._note = widgets.holding(widgets.column(widgets.STRETCH, self.message, offer, widgets.STRETCH))
        self._pages = QStackedWidget()
        self._pages.addWidget(self.player)
        self._pages.addWidget(self._note)
        head = widgets.row(self.modes, widgets.STRETCH, self.version, self.tools)
        paper = widgets.holding(widgets.column(head, self._pages, grow=self._pages, margins=6), "paper")
        self.setLayout(widgets.column(paper))
        self.main_part = self.player
        self.modes.chosen.connect(self._change_mode)
        self.player.chart.clicked.connect(self._click)

    @property
    def chart(self) -> ChartView | DemandPlot:
        return self.demand.plot if self.demand and self.modes.current == "demand" else self.player.chart

    def show_subject(self, subject: Subject | None) -> None:
        """None says that what is shown is out of date."""
        old = self._subject
        self._subject = subject
        if not (old and subject and _have_the_same_story(old.plan, subject.plan)):
            self.recorder.cancel()
            self._stories = {}
            self.player.tell(None)
            self._refresh()

    def open_at(self, mode: str, place: str = "start", play: bool = False) -> None:
        """`place` is "start", "assign" or "end"."""
        self._opening = _Opening(place, play)
        self.modes.choose(mode)
        self._refresh()

    def conceal(self, concealed: bool) -> None:
        self._concealed = concealed
        self.player.conceal(concealed)
        self._refresh()

    def select(self, rows: Ints, jump: bool) -> None:
        """A single job is picked out and, with `jump`, its turn is shown. Of several, none is."""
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

    def _change_mode(self) -> None:
        self._refresh()
        page = self._pages.currentWidget()
        if page and not self.modes.buttons[self.modes.current].hasFocus():
            page.setFocus()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        subject = self._subject
        if subject is None:
            self.version.clear()
            self._say(tr("Planning…"))
            return
        features = subject.plan.instance.features
        if not features:
            self._plain_wanted = False  # So that the next plan with rules is asked about again.
        self.version.setText(tr("The plain version: deadlines only") if self._plain_wanted else "")
        if features and not self._plain_wanted:
            text = tr(
                "This plan has {rules}, which takes it beyond the textbook problem: the "
                "left shift knows only machines and deadlines. Your plan is not changed "
                "by looking at its plain version.",
                rules=described(features),
            )
            self._say(f"{text} {what_is_dropped(features)}".strip(), offer=True)
        elif self.modes.current == "demand":
            self._show_demand(subject)
        elif self._stories:
            self._show_story(self._stories[self.modes.current])
        elif not self.recorder.busy:
            self.recorder.start(lambda stop, _: _record(subject, stop), self._receive)
            if self.recorder.busy:  # A short run has been received already.
                self._say(tr("Recording the steps…"))

    def _show_story(self, story: Story) -> None:
        self._pages.setCurrentWidget(self.player)
        if self.player.story is not story:
            self.player.chart.show_overlay(Overlay())
            self.player.tell(story)
        opening = self._opening
        self._opening = None
        if opening:
            last_phase_begins, _ = story.phases[-1]
            steps = {"start": 0, "assign": last_phase_begins, "end": story.last}
            self.player.playback.seek(steps[opening.place])
            if opening.play:
                self.player.playback.play()

    def _receive(self, recorded: dict[str, Story] | str) -> None:
        if not isinstance(recorded, str):
            self._stories = recorded
            self._refresh()
        elif self.modes.current != "demand":
            self._opening = None
            self._say(recorded)

    def _simplify(self) -> None:
        self._plain_wanted = True
        self._refresh()

    def _say(self, text: str, offer: bool = False) -> None:
        self.message.setText(text)
        self.simplify.setVisible(offer)
        self._pages.setCurrentWidget(self._note)

    def _show_demand(self, subject: Subject) -> None:
        if self.demand is None:
            self.demand = DemandView()
            self.demand.picked.connect(self.picked)
            self._pages.addWidget(self.demand)
        self._opening = None
        self.demand.show_instance(plain_version(subject.plan.instance), subject.colours, self._concealed)
        self._pages.setCurrentWidget(self.demand)

    def _click(self, hit: Hit) -> None:
        scene = self.player.chart.scene
        if hit.due is not None:
            self.picked.emit(hit.due)
        elif scene and hit.block is not None:
            self.picked.emit(scene.jobs[[hit.block]])
        else:
            self.picked.emit([])


def _have_the_same_story(one: Result, other: Result) -> bool:
    """The story of a run that fails names the plan's late jobs."""
    return same_problem(one.instance, other.instance) and np.array_equal(one.tardiness, other.tardiness)


def _record(subject: Subject, stop: Callable[[], bool]) -> dict[str, Story] | str:
    """The stories, or why there are none."""
    try:
        run = Run(subject.plan.instance, subject.colours, stop)
    except InputError as reason:
        return str(reason)
    return {"shift": ShiftStory(run, subject.plan), "test": WindowStory(run)}
