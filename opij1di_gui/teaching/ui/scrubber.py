"""The scrubber: a band coloured by phase, with a mark for each job and for the point of failure."""

from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPaintEvent, QPixmap
from PySide6.QtWidgets import QSizePolicy, QSlider

from opij1di_gui.app.kit import appearance
from opij1di_gui.chart.ink import LEFT, Ink, ink_on
from opij1di_gui.teaching.story import Phase, Story
from opij1di_solver.text.language import tr


class Scrubber(QSlider):
    """A slider over a story's steps. While `concealed` it has no marks, which would give the answer away."""

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.story: Story | None = None
        self.concealed = False
        self._drawn = QPixmap()
        self._drawn_for: object = None
        self.setAccessibleName(tr("Timeline"))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def sizeHint(self) -> QSize:
        return QSize(200, round(2.5 * self.fontMetrics().height()))

    def x_of(self, step: float) -> float:
        margin = 0.6 * self.fontMetrics().height()
        return margin + (self.width() - 2 * margin) * step / max(1, self.maximum())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        step_width = self.x_of(1) - self.x_of(0)
        self.setValue(round((event.position().x() - self.x_of(0)) / step_width))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons():
            self.mousePressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with ink_on(self, appearance.current(), self.font()) as ink:
            unit = ink.metrics.height()
            width = self.x_of(max(1, self.maximum())) - self.x_of(0)
            band = QRectF(self.x_of(0), 1.45 * unit, width, 0.5 * unit)
            ink.painter.drawPixmap(0, 0, self._background(band))
            ring = ink.pen(ink.theme.accent if self.hasFocus() else ink.theme.paper, 2)
            ink.circle(QPointF(self.x_of(self.value()), band.center().y()), 0.48 * unit, ink.theme.text, ring)

    def _background(self, band: QRectF) -> QPixmap:
        """Return the band with its marks, drawn again only when more than the position has changed."""
        ratio = self.devicePixelRatio()
        key = self.story, self.concealed, band, ratio, appearance.current(), self.font()
        if key != self._drawn_for:
            self._drawn_for = key
            self._drawn = QPixmap(self.size() * ratio)
            self._drawn.setDevicePixelRatio(ratio)
            self._drawn.fill(QColor(appearance.current().paper))
            with ink_on(self._drawn, appearance.current(), self.font()) as ink:
                ink.box(band, ink.theme.line, radius=2)
                if self.story and not self.concealed:
                    self._colour_phases(ink, self.story, band)
                    self._mark_turns(ink, self.story, band)
        return self._drawn

    def _colour_phases(self, ink: Ink, story: Story, band: QRectF) -> None:
        """Colour the band by phase. A step's colour fills the way to that step, so the start has none."""
        phases = dict(story.phases[1:])
        for step, end in pairwise([*phases, story.last + 1]):
            left = self.x_of(step - 1)
            rect = QRectF(left, band.top(), self.x_of(end - 1) - left, band.height())
            ink.painter.fillRect(rect, ink.theme.tint(ink.theme.of_tone(phases[step].tone), 0.7))

    def _mark_turns(self, ink: Ink, story: Story, band: QRectF) -> None:
        """Mark each turn and the ending. Labels are placed from the right, so a crowd keeps the ending's."""
        unit = ink.metrics.height()
        theme = ink.theme
        labels = [(step, story.name(job), theme.text) for job, step in enumerate(story.job_steps)]
        ending, phase = story.phases[-1]
        if phase is Phase.FAIL:
            labels.append((ending, tr("✕ fails"), theme.danger))
        elif phase is Phase.ASSIGN:
            labels.append((ending, tr("machines"), theme.good))
        ink.use_font(0.85)
        free_up_to = float(self.width())
        for step, text, colour in reversed(labels):
            x = self.x_of(step)
            width = ink.width(text)
            ink.line(x, band.top() - 0.3 * unit, x, band.bottom(), ink.pen(colour))
            left = max(0.0, min(x - width / 2, self.width() - width))
            if left + width <= free_up_to:
                ink.text(QRectF(left, 0, width, 1.1 * unit), text, colour, LEFT)
                free_up_to = left - 0.25 * unit
