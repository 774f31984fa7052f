"""Where an animation stands, and its running."""

from PySide6.QtCore import QElapsedTimer, QObject, QTimer, Signal

_STEP_MS, _GLIDE_MS, _FRAME_MS = 1_300, 520, 16


class Playback(QObject):
    """The picture is on its way from step `origin` to `step`, and `progress` is how far it has come."""

    moved = Signal()
    glided = Signal()
    toggled = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.last = self.step = self.origin = 0
        self.progress = self.speed = 1.0
        self.playing = False
        self.motion = True
        self._waited = 0.0
        self._clock = QElapsedTimer()
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(lambda: self.advance(self._clock.restart()))

    def reset(self, last: int, step: int = 0) -> None:
        self.last = last
        self.seek(step)

    def seek(self, step: int, glide: bool = False) -> None:
        self.pause()
        self._go(step, glide)

    def play(self) -> None:
        if self.step == self.last:
            self._go(0, glide=False)
        self.playing, self._waited = self.last > 0, 0.7 * _STEP_MS
        self._run()
        self.toggled.emit()

    def pause(self) -> None:
        if self.playing:
            self.playing = False
            self.toggled.emit()

    def toggle(self) -> None:
        (self.pause if self.playing else self.play)()

    def advance(self, milliseconds: float) -> None:
        """Let time pass. At high speed, steps are skipped rather than fallen behind on."""
        passed = min(milliseconds, 100) * self.speed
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
        self.origin, self.step = self.step, max(0, min(step, self.last))
        quick = _GLIDE_MS / self.speed < 3 * _FRAME_MS
        self.progress = (
            0.0 if glide and self.motion and not quick and abs(self.step - self.origin) == 1 else 1.0
        )
        if self.progress < 1:
            self._run()
        self.moved.emit()

    def _run(self) -> None:
        self._clock.start()
        self._timer.start()
