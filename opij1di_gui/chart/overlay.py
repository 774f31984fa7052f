"""What is drawn over the blocks while one is being moved, and the keyboard's cell."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPainterPath

from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.scene import Arrow, Overlay
from opij1di_gui.chart.theme import translucent


def paint_overlay(ink: Ink, geometry: Geometry, overlay: Overlay) -> None:
    """Each frame has a wider one of the paper's colour under it, so that it shows on any block."""
    theme = ink.theme
    if overlay.held:
        partners = [(round(arrow.column), round(arrow.row)) for arrow in overlay.arrows]
        _spotlight(ink, geometry, {overlay.held, *overlay.lit, *partners})
    for cell in overlay.lit:
        ink.box(geometry.cell(*cell), None, ink.pen(theme.paper, 6))
        ink.box(geometry.cell(*cell), None, ink.pen(theme.good, 3.5))
    if overlay.refused:
        rect = geometry.cell(*overlay.refused)
        ink.box(rect, None, ink.pen(theme.danger, 3))
        cross = [QLineF(rect.topLeft(), rect.bottomRight()), QLineF(rect.topRight(), rect.bottomLeft())]
        ink.painter.drawLines(cross)
    if overlay.cursor:
        inset = min(4 * ink.hair, geometry.cell_width / 6)
        rect = geometry.cell(*overlay.cursor).adjusted(inset, inset, -inset, -inset)
        ink.box(rect, None, ink.pen(theme.paper, 3))
        ink.box(rect, None, ink.pen(theme.accent, 1.8))


def paint_arrow(ink: Ink, geometry: Geometry, arrow: Arrow) -> None:
    """Clear of the names, and to one side, so that two arrows between the same cells stay apart."""
    right = np.sign(arrow.to_column - arrow.column)
    down = np.sign(arrow.to_row - arrow.row)
    # In parts of a cell: where the arrow's line lies, and how much shorter it is at each end.
    x = 0.5 + 0.36 * down
    y = 0.5 + 0.3 * right
    cut_x = 0.2 * right
    cut_y = 0.15 * down
    start = QPointF(geometry.x(arrow.column + x + cut_x), geometry.y(arrow.row + y + cut_y))
    end = QPointF(geometry.x(arrow.to_column + x - cut_x), geometry.y(arrow.to_row + y - cut_y))
    ink.arrow(start, end, ink.theme.text)


def _spotlight(ink: Ink, geometry: Geometry, cells: set[tuple[int, int]]) -> None:
    """Dim everything but these cells. A rectangle inside another is a hole in a path."""
    dimmed = QPainterPath()
    dimmed.addRect(geometry.grid)
    for cell in cells:
        dimmed.addRect(geometry.cell(*cell))
    ink.painter.fillPath(dimmed, translucent(ink.theme.paper, 150))
