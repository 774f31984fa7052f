"""The scrubber: a band coloured by phase, with a mark for each job and for the point of failure."""

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QSizePolicy, QSlider

from opij1di_gui.chart.ink import LEFT, Ink
from opij1di_gui.teaching.story import Phase, Story
from opij1di_gui.ui.kit import look
from opij1di_solver.text.language import tr

TONES = {
    Phase.START: "muted",
    Phase.PLACE: "accent",
    Phase.SHIFT: "warning",
    Phase.ASSIGN: "good",
    Phase.TEST: "warning",
    Phase.FAIL: "danger",
}


class Timeline(QSlider):
    """While `concealed` it shows no marks, since they would give the answer away."""

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.story: Story | None = None
        self.concealed = False
        self._drawn: tuple[object, QPixmap] = None, QPixmap()
        self.setAccessibleName(tr("Timeline"))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def sizeHint(self) -> QSize:
        return QSize(200, round(2.5 * self.fontMetrics().height()))

    def x_of(self, step: float) -> float:
        margin = 0.6 * self.fontMetrics().height()
        return margin + (self.width() - 2 * margin) * step / max(1, self.maximum())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setValue(round((event.position().x() - self.x_of(0)) / (self.x_of(1) - self.x_of(0))))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons():
            self.mousePressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        painter = QPainter(self)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        ink = Ink(painter, look.current(), self.font())
        unit, theme = ink.metrics.height(), ink.theme
        band = QRectF(self.x_of(0), 1.45 * unit, self.x_of(max(1, self.maximum())) - self.x_of(0), 0.5 * unit)
        painter.drawPixmap(0, 0, self._background(band))
        painter.setPen(ink.pen(theme.accent if self.hasFocus() else theme.paper, 2))
        painter.setBrush(QColor(theme.text))
        painter.drawEllipse(
            QRectF(
                self.x_of(self.value()) - 0.48 * unit,
                band.center().y() - 0.48 * unit,
                0.96 * unit,
                0.96 * unit,
            )
        )
        painter.end()

    def _background(self, band: QRectF) -> QPixmap:
        """Drawn again only when more than the position has changed."""
        ratio = self.devicePixelRatio()
        key = self.story, self.concealed, band, ratio, look.current(), self.font()
        if key != self._drawn[0]:
            pixmap = QPixmap(self.size() * ratio)
            pixmap.setDevicePixelRatio(ratio)
            pixmap.fill(QColor(look.current().paper))
            painter = QPainter(pixmap)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            ink = Ink(painter, look.current(), self.font())
            ink.box(band, ink.theme.line, radius=2)
            if self.story and not self.concealed:
                self._marks(ink, self.story, band)
            painter.end()
            self._drawn = key, pixmap
        return self._drawn[1]

    def _marks(self, ink: Ink, story: Story, band: QRectF) -> None:
        """A step's colour fills the way that leads to it."""
        unit, theme = ink.metrics.height(), ink.theme
        ends = [step for step, _ in story.phases[1:]] + [story.last + 1]
        for (step, phase), end in list(zip(story.phases, ends, strict=True))[1:]:
            left, right = self.x_of(step - 1), self.x_of(end - 1)
            ink.painter.fillRect(
                QRectF(left, band.top(), right - left, band.height()),
                theme.tint(getattr(theme, TONES[phase]), 0.7),
            )
        labels = [(step, story.run.name(job), theme.text) for job, step in enumerate(story.job_steps)]
        step, phase = story.phases[-1]
        ink.use_font(0.85)
        right = float(self.width())
        if phase is Phase.FAIL:
            labels.append((step, "✕ " + tr("fails"), theme.danger))
        elif phase is Phase.ASSIGN:
            labels.append((step, tr("machines"), theme.good))
        for step, text, colour in reversed(labels):
            x, width = self.x_of(step), ink.width(text)
            ink.line(x, band.top() - 0.3 * unit, x, band.bottom(), ink.pen(colour))
            left = max(0.0, min(x - width / 2, self.width() - width))
            if left + width <= right:
                ink.text(QRectF(left, 0, width, 1.1 * unit), text, colour, LEFT)
                right = left - 0.25 * unit
