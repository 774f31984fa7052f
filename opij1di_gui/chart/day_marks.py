"""The day's own marks on a chart: closed time, breaks, and now."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.scene import Stage
from opij1di_solver.text.language import tr


def paint_gaps(ink: Ink, stage: Stage, geometry: Geometry) -> None:
    theme, rows = ink.theme, geometry.rows(stage)
    ink.use_font(0.8)
    for row, start, stop, word in stage.gaps:
        rect = geometry.cell(start, row).united(geometry.cell(stop - 1, row)).intersected(geometry.grid)
        if row in rows and start < stop and not rect.isEmpty():
            ink.box(rect, theme.tint(theme.muted, 0.22 if word else 0.14))
            if word and geometry.cell_height > 4 * ink.hair:
                ink.hatch(rect, ink.pen(theme.tint(theme.muted, 0.55).name()))
            if (
                word
                and ink.width(word) + 6 * ink.hair < rect.width()
                and ink.metrics.height() <= rect.height()
            ):
                _tag(ink, rect.center(), word, theme.tint(theme.muted, 0.22).name(), theme.text)


def paint_moments(ink: Ink, stage: Stage, geometry: Geometry) -> None:
    """Each is a bar through the grid, with its word in the load's band, where it hides no name."""
    clock, now, grid, theme = stage.instance.clock, stage.instance.day.now, geometry.grid, ink.theme
    moments = [(slot, tr("break"), theme.muted) for slot in (clock.slots_after_breaks if clock else ())]
    if now > 1:
        moments.append((now, tr("now"), theme.good))
        veil = QColor(theme.paper)
        veil.setAlpha(80)
        past = QRectF(
            grid.topLeft(), QPointF(max(grid.left(), geometry.x(stage.axis.column(now))), grid.bottom())
        )
        ink.painter.fillRect(past.intersected(grid), veil)
    ink.use_font(0.8)
    for slot, word, colour in moments:
        x = geometry.x(column := stage.axis.column(slot))
        if column < len(stage.axis) and grid.left() <= x <= grid.right():
            ink.line(x, grid.top(), x, grid.bottom(), ink.pen(colour, 3))
            ink.line(x, grid.bottom(), x, geometry.load.top(), ink.pen(colour))
            _tag(ink, QPointF(x, geometry.load.top() + ink.metrics.height() / 2), word, colour, theme.paper)


def _tag(ink: Ink, middle: QPointF, word: str, fill: str, colour: str) -> None:
    tag = QRectF(0, 0, ink.width(word) + 6 * ink.hair, ink.metrics.height())
    tag.moveCenter(middle)
    ink.box(tag, fill)
    ink.text(tag, word, colour)
