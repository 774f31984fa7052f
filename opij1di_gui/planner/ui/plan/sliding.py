"""The blocks of a plan that was pushed later, sliding there from where they were."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QVariantAnimation

from opij1di_gui.chart.scene import Scene, between
from opij1di_gui.chart.view import ChartView
from opij1di_gui.planner.document.document import Delay
from opij1di_gui.planner.planning.outcome import Outcome

_MILLISECONDS = 700


class Slide(QVariantAnimation):
    """Shows a plan's scenes on a chart. Each delay slides once, however often its plan is shown."""

    def __init__(self, chart: ChartView) -> None:
        super().__init__(chart)
        self.motion = True
        self._chart = chart
        self._delay: Delay | None = None
        self._scenes: tuple[Scene, Scene] | None = None
        self.setStartValue(0.0)
        self.setEndValue(1.0)
        self.setDuration(_MILLISECONDS)
        self.valueChanged.connect(self._show_frame)

    def show_scene(self, scene: Scene, outcome: Outcome) -> None:
        delay = outcome.document.delay
        is_new = delay is not None and delay is not self._delay
        is_running = self.state() is QVariantAnimation.State.Running
        self._delay = delay or self._delay
        if delay is None or not self.motion or not (is_new or is_running):
            self.stop()
            self._chart.show_scene(scene)
            return
        self._scenes = _as_it_was(scene, outcome, delay), scene
        if is_new:
            self.stop()
            self.start()
        self._show_frame(self.currentValue())

    def _show_frame(self, progress: float) -> None:
        if self._scenes:
            before, after = self._scenes
            self._chart.show_scene(after if progress >= 1 else between(before, after, progress))


def _as_it_was(scene: Scene, outcome: Outcome, delay: Delay) -> Scene:
    """Return the scene with each block where its visit was before the delay."""
    timetable = outcome.result.timetable
    old = delay.plan.slots[timetable.planned]
    axis = scene.stage.axis
    shifts = axis.columns(timetable.first) - axis.columns(np.where(old, old, timetable.first))
    return replace(
        scene, columns=scene.columns - (shifts if scene.sources is None else shifts[scene.sources])
    )
