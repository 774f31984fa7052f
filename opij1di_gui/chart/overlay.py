"""What is drawn over the blocks while one is being moved, and the keyboard's place."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPainterPath

from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.scene import Arrow, BlockPlace, Overlay
from opij1di_gui.chart.theme import translucent

# In columns and rows: how far an elbow reaches into each of its two cells, and how far down in them it lies.
_ELBOW_REACH = 0.3
_ELBOW_DEPTH = 0.78
_LONGEST_REACH = 1.1
"""In lines of text. A wide cell has a long name."""


def paint_overlay(ink: Ink, geometry: Geometry, overlay: Overlay) -> None:
    """Paint a move's places and the cursor. A wider frame of paper under each makes it show on any block."""
    theme = ink.theme
    if overlay.held:
        partners = [BlockPlace(round(each.column), round(each.row), each.width) for each in overlay.arrows]
        _spotlight(ink, geometry, {overlay.held, *overlay.lit, *partners})
    weight = 0.6 if geometry.has_lengths else 1.0  # Long blocks are often narrow.
    for place in _joined(overlay.lit):
        ink.box(geometry.block(*place), None, ink.pen(theme.paper, 6 * weight))
        ink.box(geometry.block(*place), None, ink.pen(theme.good, 3.5 * weight))
    if overlay.target:
        ink.box(geometry.block(*overlay.target), translucent(theme.good, 150), ink.pen(theme.text, 2))
    if overlay.refused:
        rect = geometry.block(*overlay.refused)
        ink.box(rect, None, ink.pen(theme.danger, 3))
        cross = [QLineF(rect.topLeft(), rect.bottomRight()), QLineF(rect.topRight(), rect.bottomLeft())]
        ink.painter.drawLines(cross)
    if overlay.cursor:
        inset = min(4 * ink.hair, overlay.cursor.width * geometry.cell_width / 6)
        if geometry.is_real:  # Its names fill its blocks.
            inset = 0
        rect = geometry.block(*overlay.cursor).adjusted(inset, inset, -inset, -inset)
        ink.box(rect, None, ink.pen(theme.paper, 3))
        ink.box(rect, None, ink.pen(theme.accent, 1.8))


def paint_arrow(ink: Ink, geometry: Geometry, arrow: Arrow) -> None:
    *shaft, head = arrow_path(geometry, arrow)
    if arrow.elbow:
        ink.painter.setPen(ink.pen(ink.theme.paper, 5))
        ink.painter.drawPolyline(shaft)
    ink.arrow(shaft[-1], head, ink.theme.text)
    if arrow.elbow:  # On into the last stretch, so that no halo cuts the corner.
        ink.painter.setPen(ink.pen(ink.theme.text, 2.6))
        ink.painter.drawPolyline([*shaft, shaft[-1] + (head - shaft[-1]) * 0.3])


def arrow_path(geometry: Geometry, arrow: Arrow) -> list[QPointF]:
    """Return an arrow's points: clear of names, and to one side, so that opposite arrows stay apart."""
    if arrow.elbow:
        gap = geometry.x(arrow.column)
        reach = min(_ELBOW_REACH * geometry.cell_width, _LONGEST_REACH * geometry.unit)
        y = geometry.y(arrow.row + _ELBOW_DEPTH)
        to_y = geometry.y(arrow.to_row + _ELBOW_DEPTH)
        return [QPointF(gap + reach, y), QPointF(gap, y), QPointF(gap, to_y), QPointF(gap - reach, to_y)]
    right = np.sign(arrow.to_column - arrow.column)
    down = np.sign(arrow.to_row - arrow.row)
    # In columns and rows: where the arrow's line lies, and how much shorter it is at each end.
    x = (0.5 + 0.36 * down) * arrow.width
    y = 0.5 + 0.3 * right
    cut_x = 0.2 * right
    cut_y = 0.15 * down
    start = QPointF(geometry.x(arrow.column + x + cut_x), geometry.y(arrow.row + y + cut_y))
    end = QPointF(geometry.x(arrow.to_column + x - cut_x), geometry.y(arrow.to_row + y - cut_y))
    return [start, end]


def _spotlight(ink: Ink, geometry: Geometry, places: Iterable[BlockPlace]) -> None:
    """Dim everything but these places. A rectangle inside another is a hole in a path."""
    dimmed = QPainterPath()
    dimmed.addRect(geometry.grid)
    for place in _joined(places):
        dimmed.addRect(geometry.block(*place))
    ink.painter.fillPath(dimmed, translucent(ink.theme.paper, 150))


def _joined(places: Iterable[BlockPlace]) -> list[BlockPlace]:
    """Join the places that overlap, or their frames would cross, and a hole in a hole would be filled."""
    joined: list[BlockPlace] = []
    for place in sorted(places, key=lambda each: (each.row, each.column)):
        if joined and joined[-1].row == place.row and place.column < joined[-1].stop:
            before = joined.pop()
            joined.append(before._replace(width=max(before.stop, place.stop) - before.column))
        else:
            joined.append(place)
    return joined
