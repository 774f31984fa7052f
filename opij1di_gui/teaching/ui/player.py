"""Plays a story: the chart, the pseudocode, the sentence, and the controls."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QAction, QFont, QKeySequence
from PySide6.QtWidgets import QApplication, QComboBox

from opij1di_gui.app.kit import appearance, widgets
from opij1di_gui.chart.ink import RIGHT, scaled
from opij1di_gui.teaching.playback import Playback
from opij1di_gui.teaching.story import Frame, Story, gliding
from opij1di_gui.teaching.ui.frame_view import FrameView
from opij1di_gui.teaching.ui.scrubber import Scrubber
from opij1di_solver.text.language import number, tr

_SPEEDS = (0.5, 1, 2, 4, 16, 100, 2_000)
_POSITION_LINES = 18
_WITH_ICONS = ("start", "job-back", "step-back", "play", "step-on", "job-on", "end")
_WITH_TEXT = ("phase-back", "phase-on")


class Player(widgets.Page):
    def __init__(self) -> None:
        super().__init__()
        self.story: Story | None = None
        self.playback = Playback(self)
        self._frames: dict[int, Frame] = {}
        self.view = FrameView()
        self.chart = self.view.chart
        self.code = self.view.code
        self.timeline = Scrubber()
        self.position = widgets.label(role="muted")
        self.position.setMinimumWidth(1)  # A long text must not widen the window.
        self.position.setAlignment(RIGHT)
        self.caption = widgets.label(wrap=True)
        self.caption.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.caption.setContentsMargins(8, 0, 8, 0)
        self.speed = _speed_box()
        self.controls = self._controls()
        self.buttons = {key: widgets.tool(self.controls[key]) for key in _WITH_ICONS}
        self.phase_buttons = [widgets.tool(self.controls[key]) for key in _WITH_TEXT]
        self.timeline.setMinimumWidth(1)

        self._spare = widgets.row()
        self._spare.addStretch(0)
        row: tuple[widgets.Part, ...] = (
            *self.buttons.values(),
            self.speed,
            *self.phase_buttons,
            self._spare,
            self.position,
        )
        self._rows = widgets.column(self.timeline, widgets.row(*row, grow=self._spare, spacing=3), spacing=3)
        self._rows.setContentsMargins(0, 0, 8, 0)
        self._bar = widgets.container(self._rows)
        self.setLayout(widgets.column(self.view, self.caption, self._bar, grow=self.view, spacing=3))
        self.main_part = self.chart

        self.playback.moved.connect(self._show_step)
        self.playback.glided.connect(self._show_scene)
        self.playback.toggled.connect(self._show_play_icon)
        self.timeline.valueChanged.connect(self._scrub)
        self.speed.currentIndexChanged.connect(self._set_speed)
        self._size_text()

    @property
    def frame(self) -> Frame | None:
        """The step that is in sight."""
        return self._frames.get(self.playback.step)

    def show_story(self, story: Story | None) -> None:
        """Show a story at its start. With no story, the old one is greyed out until the next one comes."""
        self.story = self.timeline.story = story
        self._frames = {}
        if story is None:
            self.chart.veil()
            self.caption.clear()
            self.position.clear()
        self.playback.reset(story.last if story else 0)
        if story:
            self.chart.fit()
            if not (self.chart.scene and self.chart.scene.stage.has_lengths):  # Those are wider than a slot.
                self.chart.zoom_to_blocks()
            self._show_scene()

    def conceal(self, concealed: bool) -> None:
        self.timeline.concealed = concealed
        self._show_step()

    def present(self, presenting: bool) -> None:
        """Give the chart all the room that can be spared, or give that back.

        Only the lecturer reads the controls, so they keep their size, and share one row with the timeline.
        """
        (self._spare if presenting else self._rows).insertWidget(0, self.timeline)
        self._bar.setFont(scaled(QApplication.font(), 1) if presenting else QFont())
        # Beside the timeline, a text that changed its width would move the steps under the pointer.
        self.position.setMinimumWidth(_POSITION_LINES * self._bar.fontMetrics().height() if presenting else 1)
        for each in self.phase_buttons:
            each.setHidden(presenting)
        self.view.present(presenting)
        self._size_text()

    def step(self, direction: int) -> bool:
        """Go one step on or back, and say whether there was one."""
        here = self.playback.step
        self.playback.seek(here + direction, glide=True)
        return self.playback.step != here

    def jump_to_job(self, row: int) -> None:
        """Go to the step at which this row of the instance has its turn, if the run gets that far."""
        if self.story is None:
            return
        turns = dict(zip(self.story.rows.tolist(), self.story.job_steps, strict=False))
        if row in turns:
            self.playback.seek(turns[row])

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._size_text()
        super().changeEvent(event)

    def hideEvent(self, event: QEvent) -> None:
        self.playback.pause()

    def _size_text(self) -> None:
        line = self._bar.fontMetrics().height()
        self.caption.setFont(scaled(self.font(), 1 if self.view.presenting else 1.08))
        lines = 2 if self.view.presenting else 3
        self.caption.setMinimumHeight(lines * self.caption.fontMetrics().lineSpacing() + 2)
        for key, each in self.buttons.items():
            each.setIconSize(QSize(line, line) * (1.6 if key == "play" else 1.15))

    def _controls(self) -> dict[str, QAction]:
        playback = self.playback
        table: dict[str, tuple[str, str, Callable[[], object]]] = {
            "start": (tr("To the start"), "Home", lambda: playback.seek(0)),
            "job-back": (tr("Previous job"), "Ctrl+Left", lambda: self.jump(-1, by_job=True)),
            "step-back": (tr("Step back"), "Left", lambda: self.step(-1)),
            "play": (tr("Play or pause"), "Space", playback.toggle),
            "step-on": (tr("Step forward"), "Right", lambda: self.step(+1)),
            "job-on": (tr("Next job"), "Ctrl+Right", lambda: self.jump(+1, by_job=True)),
            "end": (tr("To the end"), "End", lambda: playback.seek(playback.last)),
            "phase-back": (tr("‹ Phase"), "Shift+Left", lambda: self.jump(-1, by_job=False)),
            "phase-on": (tr("Phase ›"), "Shift+Right", lambda: self.jump(+1, by_job=False)),
        }
        actions = {key: self._action(text, keys, act) for key, (text, keys, act) in table.items()}
        for key in _WITH_ICONS:
            appearance.set_icon(actions[key], key)
        return actions

    def _action(self, text: str, keys: str, act: Callable[[], object]) -> QAction:
        action = QAction(text, self)
        action.setShortcut(QKeySequence(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        shown_keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(tr("{action} ({keys})", action=text, keys=shown_keys))
        action.triggered.connect(lambda: act())
        self.addAction(action)
        return action

    def jump(self, direction: int, by_job: bool) -> None:
        """Go to the nearest step, in this direction, at which a job's turn or else a phase begins."""
        story = self.story
        if story is None:
            return
        stops = story.job_steps if by_job and story.job_steps else [step for step, _ in story.phases]
        here = self.playback.step
        if direction > 0:
            target = min((stop for stop in stops if stop > here), default=story.last)
        else:
            target = max((stop for stop in stops if stop < here), default=0)
        self.playback.seek(target, glide=True)

    def _show_play_icon(self) -> None:
        appearance.set_icon(self.controls["play"], "pause" if self.playback.playing else "play")

    def _set_speed(self) -> None:
        self.playback.speed = self.speed.currentData()

    def _scrub(self, step: int) -> None:
        if step != self.playback.step:
            self.playback.seek(step)

    def _show_step(self) -> None:
        story = self.story
        playback = self.playback
        with QSignalBlocker(self.timeline):
            self.timeline.setMaximum(playback.last)
            self.timeline.setValue(playback.step)
        self.timeline.update()
        if story is None:
            return
        # Only the frames at the two ends of a glide are kept.
        wanted = {playback.step, playback.origin} if playback.progress < 1 else {playback.step}
        self._frames = {step: self._frames.get(step) or story.frame(step) for step in wanted}
        frame = self._frames[playback.step]
        self.caption.setText(frame.caption)
        self.view.show_frame(story.code, frame)
        text = tr("{phase} · step {n}") if self.timeline.concealed else tr("{phase} · step {n} of {total}")
        self.position.setText(
            text.format(phase=frame.phase.title(), n=number(playback.step), total=number(playback.last))
        )
        self._show_scene()

    def _show_scene(self) -> None:
        playback = self.playback
        if target := self._frames.get(playback.step):
            origin = self._frames.get(playback.origin, target)
            forward = playback.step > playback.origin
            self.chart.show_scene(gliding(origin, target, forward, playback.progress))


def _speed_box() -> QComboBox:
    box = QComboBox()
    box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    box.setAccessibleName(tr("Speed"))
    box.setToolTip(tr("Speed"))
    for speed in _SPEEDS:
        box.addItem(tr("{n}×", n=speed), speed)
    box.setCurrentIndex(_SPEEDS.index(1))
    return box
