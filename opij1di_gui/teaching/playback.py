"""Where an animation stands, and its running."""

from PySide6.QtCore import QElapsedTimer, QObject, QTimer, Signal

_STEP_MS = 1_300
_GLIDE_MS = 520
_FRAME_MS = 16
_FIRST_WAIT_MS = 390
"""Shorter than a step, so that Play is seen to answer."""
_SHORTEST_GLIDE_MS = 3 * _FRAME_MS
_LONGEST_TICK_MS = 100
"""If the window was held up for longer, the animation goes on from where it stood."""


class Playback(QObject):
    """Plays steps 0 to `last`. The picture glides from `origin` to `step`, and has made `progress`."""

    moved = Signal()
    glided = Signal()
    toggled = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.last = 0
        self.step = 0
        self.origin = 0
        self.progress = 1.0
        self.speed = 1.0
        self.playing = False
        self.motion = True
        self._waited = 0.0
        self._clock = QElapsedTimer()
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(lambda: self.advance(self._clock.restart()))

    def reset(self, last: int) -> None:
        self.last = last
        self.seek(0)

    def seek(self, step: int, glide: bool = False) -> None:
        self.pause()
        self._go(step, glide)

    def play(self) -> None:
        if self.step == self.last:
            self._go(0, glide=False)
        self.playing = self.last > 0
        self._waited = _STEP_MS - _FIRST_WAIT_MS
        self._run()
        self.toggled.emit()

    def pause(self) -> None:
        if self.playing:
            self.playing = False
            self.toggled.emit()

    def toggle(self) -> None:
        if self.playing:
            self.pause()
        else:
            self.play()

    def advance(self, milliseconds: float) -> None:
        """Let time pass. At high speed, steps are skipped rather than fallen behind on."""
        passed = min(milliseconds, _LONGEST_TICK_MS) * self.speed
        self._waited += passed
        if self.playing and self._waited >= _STEP_MS:
            steps, self._waited = divmod(self._waited, _STEP_MS)
            self._go(self.step + int(steps), glide=True)
            if self.step == self.last:
                self.pause()
        elif self.progress < 1:
            self.progress = min(1.0, self.progress + passed / _GLIDE_MS)
            self.glided.emit()
        elif not self.playing:
            self._timer.stop()

    def _go(self, step: int, glide: bool) -> None:
        self.origin = self.step
        self.step = max(0, min(step, self.last))
        is_next_door = abs(self.step - self.origin) == 1
        has_time = _GLIDE_MS / self.speed >= _SHORTEST_GLIDE_MS
        if glide and self.motion and is_next_door and has_time:
            self.progress = 0.0
            self._run()
        else:
            self.progress = 1.0
        self.moved.emit()

    def _run(self) -> None:
        self._clock.start()
        self._timer.start()
