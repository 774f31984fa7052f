"""The route of a selected job through a real plan: a line from visit to visit, and signs to those unseen."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFont

from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.chart.ink import Ink, font_and_metrics
from opij1di_gui.chart.scene import Scene
from opij1di_solver.values import Flags, Ints

_TEXT = 0.8
_PADDING = 0.5
"""In lines of text."""
_MOST_SIGNS = 30


class Sign(NamedTuple):
    """A tag on the edge of the grid, which points to a block that is out of sight."""

    block: int
    text: str
    rect: QRectF


def route_of(scene: Scene, job: int) -> Ints:
    """Return the blocks of a job's own visits, in order of time."""
    blocks = np.flatnonzero(scene.jobs == job)
    if scene.sources is not None:
        blocks = blocks[scene.sources[blocks] == blocks]
    return blocks[np.argsort(scene.columns[blocks], kind="stable")]


def paint_route(ink: Ink, scene: Scene, geometry: Geometry, selected: Flags | None) -> None:
    """Join the visits. The line keeps to the gaps between blocks, which are painted over it."""
    if scene.stage.by_job:
        return
    for before, after in pairwise(map(scene.place, _shown_route(scene, selected).tolist())):
        down = after.row > before.row
        gap = geometry.y(before.row + (1 if down else 0))
        corners = [
            QPointF(geometry.x(before.stop), geometry.y(before.row + 0.5)),
            QPointF(geometry.x(before.stop), gap),
            QPointF(geometry.x(after.column), gap),
            QPointF(geometry.x(after.column), geometry.y(after.row + 0.5)),
        ]
        ink.painter.setPen(ink.pen(ink.theme.accent, 2.4))
        ink.painter.drawPolyline(corners)


def paint_signs(ink: Ink, scene: Scene, geometry: Geometry, selected: Flags | None) -> None:
    ink.use_font(_TEXT, bold=True)
    for sign in signs(scene, geometry, selected, ink.font):
        ink.box(sign.rect, ink.theme.accent, ink.pen(ink.theme.paper, 1.2))
        ink.text(sign.rect, sign.text, ink.theme.on_accent)


def signs(scene: Scene, geometry: Geometry, selected: Flags | None, font: QFont) -> list[Sign]:
    """Return a sign with the time of each visit that is out of sight, but for those that would overlap."""
    grid = geometry.grid
    scale = scene.stage.instance.scale
    _, metrics = font_and_metrics(font, _TEXT, True)
    found: list[Sign] = []
    for block in _shown_route(scene, selected)[:_MOST_SIGNS].tolist():
        place = scene.place(block)
        rect = geometry.block(*place)
        slot, _ = scene.stage.axis.span(place.column)
        if not (arrow := _arrow_to(rect, grid)):
            continue
        when = scale.shown_time(slot) if scale.has_minutes else scale.shown_date(slot)
        text = arrow if scale.has_no_place(slot) else f"{arrow} {when}"
        tag = QRectF(0, 0, metrics.horizontalAdvance(text) + _PADDING * geometry.unit, metrics.height() + 2)
        tag.moveCenter(rect.center())
        tag.moveLeft(max(grid.left(), min(tag.left(), grid.right() - tag.width())))
        tag.moveTop(max(grid.top(), min(tag.top(), grid.bottom() - tag.height())))
        if not any(tag.intersects(each.rect) for each in found):
            found.append(Sign(block, text, tag))
    return found


def _shown_route(scene: Scene, selected: Flags | None) -> Ints:
    if not scene.stage.is_real or selected is None or np.count_nonzero(selected) != 1:
        return scene.jobs[:0]
    return route_of(scene, int(selected.argmax()))


def _arrow_to(block: QRectF, grid: QRectF) -> str:
    """Return the arrow that points from the grid to a block, or nothing if the block is in sight."""
    middle = block.center().y()
    if block.left() >= grid.right():
        return "→"
    if block.right() <= grid.left():
        return "←"
    if middle > grid.bottom():
        return "↓"
    return "↑" if middle < grid.top() else ""
