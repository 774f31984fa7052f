"""What a plan's chart has between its blocks: crowds, pauses and walks."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from opij1di_gui.chart.blocks import paint_block
from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.scene import Overlay, Scene, Stage
from opij1di_solver.text.language import number, tr

_TEXT = 0.8
_MOST_JOBS_WITH_WALKS = 6
_LOWEST_ROW_WITH_WALKS_HAIRS = 5


def paint_crowds(ink: Ink, scene: Scene, geometry: Geometry) -> None:
    """Paint a plain block for each crowd, with its count. One that takes every place is stronger."""
    ink.use_font(_TEXT)
    for row, start, stop, count, marks in scene.crowds:
        if not _is_in_sight(scene.stage, geometry, row, start, stop):
            continue
        places = scene.stage.places[row]
        rect = geometry.block(start, row, stop - start)
        fill = ink.theme.tint(ink.theme.accent, 0.45 if count >= places else 0.2)
        paint_block(ink, rect, fill.name(), 0, marks)
        texts = (tr("{n} of {total}", n=number(count), total=number(places)), number(count))
        _write_first_that_fits(ink, rect.intersected(geometry.grid), texts)


def paint_pauses(ink: Ink, scene: Scene, geometry: Geometry) -> None:
    ink.use_font(_TEXT)
    for row, start, stop, word in scene.pauses:
        if _is_in_sight(scene.stage, geometry, row, start, stop):
            paint_pause(ink, geometry.block(start, row, stop - start), word)


def paint_pause(ink: Ink, rect: QRectF, word: str = "") -> None:
    """Paint an empty frame with a word or, where that does not fit, the two bars of a pause."""
    ink.box(rect, ink.theme.paper, ink.pen(ink.theme.muted, 1, dashed=True))
    if word and _write_first_that_fits(ink, rect, (word,)):
        return
    reach = min(4 * ink.hair, 0.28 * rect.height(), 0.4 * rect.width())
    middle = rect.center()
    pen = ink.pen(ink.theme.muted, 0.45 * reach / ink.hair)
    for x in (middle.x() - reach / 2, middle.x() + reach / 2):
        ink.line(x, middle.y() - reach, x, middle.y() + reach, pen)


def paint_walks(ink: Ink, scene: Scene, geometry: Geometry, overlay: Overlay) -> None:
    """Paint every walk in the rows of jobs. Among machines they cross, so only a few selected jobs' show."""
    walks = scene.walks
    if not walks or overlay.held:
        return
    if not scene.stage.by_job:
        selected = overlay.selected
        if selected is None or np.count_nonzero(selected) > _MOST_JOBS_WITH_WALKS:
            return
        walks = tuple(walk for walk in walks if selected[list(walk.jobs)].any())
    elif geometry.cell_height < _LOWEST_ROW_WITH_WALKS_HAIRS * ink.hair:
        return
    rows = geometry.rows(scene.stage)
    for walk in walks:
        if not scene.stage.by_job or walk.row in rows:
            start = QPointF(geometry.x(walk.start), geometry.y(walk.row + 0.5))
            ink.arrow(start, QPointF(geometry.x(walk.stop), geometry.y(walk.to_row + 0.5)), ink.theme.muted)


def _is_in_sight(stage: Stage, geometry: Geometry, row: int, start: int, stop: int) -> bool:
    return row in geometry.rows(stage) and start < geometry.window.right() and stop > geometry.window.left()


def _write_first_that_fits(ink: Ink, rect: QRectF, texts: tuple[str, ...]) -> bool:
    """Write the first of the texts that fits, and return whether any did."""
    fitting = [text for text in texts if ink.width(text) + ink.hair <= rect.width()]
    if not fitting or ink.metrics.ascent() > rect.height():
        return False
    ink.text(rect, fitting[0], ink.theme.text)
    return True
