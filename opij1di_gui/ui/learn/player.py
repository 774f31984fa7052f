"""Plays a story: the chart, the pseudocode, the sentence, and the controls."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QComboBox

from opij1di_gui.chart.ink import scaled
from opij1di_gui.chart.view import ChartView
from opij1di_gui.session.playback import Playback
from opij1di_gui.teaching.story import Frame, Story, gliding
from opij1di_gui.ui.kit import look, widgets
from opij1di_gui.ui.learn.code_pane import CodePane
from opij1di_gui.ui.learn.timeline import Timeline
from opij1di_solver.text.language import tr

_SPEEDS = (0.5, 1, 2, 4, 16, 100, 2_000)


class Player(widgets.Page):
    def __init__(self) -> None:
        super().__init__()
        self.story: Story | None = None
        self.playback = Playback(self)
        self._frames: dict[int, Frame] = {}
        self.chart, self.code, self.timeline = ChartView(), CodePane(), Timeline()
        self.caption, self.position = widgets.label(wrap=True), widgets.label(role="muted")
        self.caption.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.caption.setContentsMargins(8, 0, 8, 0)
        self.speed = QComboBox()
        self.speed.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.speed.setAccessibleName(tr("Speed"))
        self.speed.setToolTip(tr("Speed"))
        for speed in _SPEEDS:
            self.speed.addItem(tr("{n}×", n=speed), speed)
        self.speed.setCurrentIndex(_SPEEDS.index(1))
        self.controls = self._controls()
        self.buttons = {
            key: widgets.tool(self.controls[key])
            for key in ("start", "job-back", "step-back", "play", "step-on", "job-on", "end")
        }
        self.phase_buttons = [widgets.tool(self.controls[key]) for key in ("phase-back", "phase-on")]
        stage = widgets.row(self.chart, self.code, grow=self.chart)
        bar = widgets.row(
            *self.buttons.values(), self.speed, *self.phase_buttons, widgets.STRETCH, self.position, spacing=3
        )
        bar.setContentsMargins(0, 0, 8, 0)
        self.setLayout(widgets.column(stage, self.caption, self.timeline, bar, grow=stage, spacing=3))
        self.main_part = self.chart
        self.playback.moved.connect(self._show_step)
        self.playback.glided.connect(self._show_scene)
        self.playback.toggled.connect(
            lambda: look.set_icon(self.controls["play"], "pause" if self.playback.playing else "play")
        )
        self.timeline.valueChanged.connect(self._scrub)
        self.speed.currentIndexChanged.connect(
            lambda: setattr(self.playback, "speed", self.speed.currentData())
        )
        self._size_text()

    def tell(self, story: Story | None, step: int = 0) -> None:
        """With no story, what is there is greyed out until the next one comes."""
        self.story = self.timeline.story = story
        self._frames = {}
        if story is None:
            self.chart.veil()
            self.caption.clear()
            self.position.clear()
        self.playback.reset(story.last if story else 0, step)
        if story:
            self.chart.fit()
            self.chart.zoom_to_blocks()
            self._show_scene()

    def conceal(self, concealed: bool) -> None:
        self.timeline.concealed = concealed
        self._show_step()

    def jump_to_job(self, row: int) -> None:
        """To where this row of the instance has its turn, if the run gets that far."""
        if self.story and row in (order := self.story.run.rows.tolist()[: len(self.story.job_steps)]):
            self.playback.seek(self.story.job_steps[order.index(row)])

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._size_text()
        super().changeEvent(event)

    def hideEvent(self, event: QEvent) -> None:
        self.playback.pause()

    def _size_text(self) -> None:
        line = self.fontMetrics().height()
        self.caption.setFont(scaled(self.font(), 1.08))
        self.caption.setMinimumHeight(3 * self.caption.fontMetrics().lineSpacing() + 2)
        for key, each in self.buttons.items():
            each.setIconSize(QSize(line, line) * (1.6 if key == "play" else 1.15))

    def _controls(self) -> dict[str, QAction]:
        playback = self.playback
        table: dict[str, tuple[str, str, Callable[[], None]]] = {
            "start": (tr("To the start"), "Home", lambda: playback.seek(0)),
            "job-back": (tr("Previous job"), "PgUp", lambda: self._jump(-1, by_job=True)),
            "step-back": (tr("Step back"), "Left", lambda: playback.seek(playback.step - 1, glide=True)),
            "play": (tr("Play or pause"), "Space", playback.toggle),
            "step-on": (tr("Step forward"), "Right", lambda: playback.seek(playback.step + 1, glide=True)),
            "job-on": (tr("Next job"), "PgDown", lambda: self._jump(+1, by_job=True)),
            "end": (tr("To the end"), "End", lambda: playback.seek(playback.last)),
            "phase-back": (tr("‹ Phase"), "Shift+Left", lambda: self._jump(-1, by_job=False)),
            "phase-on": (tr("Phase ›"), "Shift+Right", lambda: self._jump(+1, by_job=False)),
        }
        actions = {}
        for key, (text, keys, act) in table.items():
            action = actions[key] = QAction(
                text,
                self,
                shortcut=QKeySequence(keys),
                shortcutContext=Qt.ShortcutContext.WidgetWithChildrenShortcut,
            )
            action.setToolTip(
                tr(
                    "{action} ({keys})",
                    action=text,
                    keys=action.shortcut().toString(QKeySequence.SequenceFormat.NativeText),
                )
            )
            action.triggered.connect(lambda _=False, act=act: act())
            if not key.startswith("phase"):
                look.set_icon(action, key)
            self.addAction(action)
        return actions

    def _jump(self, direction: int, by_job: bool) -> None:
        if story := self.story:
            marks = sorted(
                {0, story.last, *(story.job_steps if by_job else (step for step, _ in story.phases))}
            )[::direction]
            step = self.playback.step
            self.playback.seek(
                next((mark for mark in marks if (mark - step) * direction > 0), step), glide=True
            )

    def _scrub(self, step: int) -> None:
        if step != self.playback.step:
            self.playback.seek(step)

    def _show_step(self) -> None:
        story, playback = self.story, self.playback
        self.timeline.blockSignals(True)
        self.timeline.setMaximum(playback.last)
        self.timeline.setValue(playback.step)
        self.timeline.blockSignals(False)
        self.timeline.update()
        if story is None:
            return
        wanted = {playback.step, playback.origin if playback.progress < 1 else playback.step}
        self._frames = {step: self._frames.get(step) or story.frame(step) for step in wanted}
        frame = self._frames[playback.step]
        self.caption.setText(frame.caption)
        self.code.show_frame(story.code(), frame)
        text = tr("{phase} · step {n}") if self.timeline.concealed else tr("{phase} · step {n} of {total}")
        self.position.setText(
            text.format(phase=frame.phase.title(), n=f"{playback.step:,}", total=f"{playback.last:,}")
        )
        self._show_scene()

    def _show_scene(self) -> None:
        playback = self.playback
        if target := self._frames.get(playback.step):
            origin = self._frames.get(playback.origin, target)
            self.chart.show_scene(gliding(origin, target, playback.step > playback.origin, playback.progress))
