"""What a plan's chart has between its blocks: crowds, pauses and walks."""

from collections.abc import Iterable
from typing import TypeVar

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from opij1di_gui.chart.blocks import paint_block
from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.scene import Crowd, Gap, Overlay, Scene, Stage
from opij1di_solver.text.language import number, tr

_Span = TypeVar("_Span", Crowd, Gap)

_TEXT = 0.8
_LOWEST_FRAMED_PAUSE_HAIRS = 18
_LOWEST_ROW_WITH_PAUSES_HAIRS = 4
_MOST_JOBS_WITH_WALKS = 6
_LOWEST_ROW_WITH_WALKS_HAIRS = 10


def paint_crowds(ink: Ink, scene: Scene, geometry: Geometry) -> None:
    """Paint a plain block for each crowd, with its count. One that takes every place is stronger."""
    ink.use_font(_TEXT)
    for row, start, stop, count, marks in _in_sight(scene.stage, geometry, scene.crowds):
        places = scene.stage.places[row]
        rect = geometry.block(start, row, stop - start)
        fill = ink.theme.tint(ink.theme.accent, 0.45 if count >= places else 0.2)
        paint_block(ink, rect, fill.name(), 0, marks)
        texts = (tr("{n} of {total}", n=number(count), total=number(places)), number(count))
        _write_first_that_fits(ink, rect.intersected(geometry.grid), texts)


def paint_pauses(ink: Ink, scene: Scene, geometry: Geometry) -> None:
    if geometry.cell_height < _LOWEST_ROW_WITH_PAUSES_HAIRS * ink.hair:
        return
    ink.use_font(_TEXT)
    is_framed = geometry.cell_height >= _LOWEST_FRAMED_PAUSE_HAIRS * ink.hair
    around_the_grid = geometry.grid.adjusted(-2, -geometry.cell_height, 2, geometry.cell_height)
    plain = ink.theme.tint(ink.theme.muted, 0.3)
    for row, start, stop, word in _in_sight(scene.stage, geometry, scene.pauses):
        rect = geometry.block(start, row, stop - start)
        if is_framed:
            paint_pause(ink, rect.intersected(around_the_grid), word)
        else:
            ink.painter.fillRect(rect, plain)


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
    if not scene.walks or overlay.held:
        return
    if scene.stage.by_job:
        is_roomy = geometry.cell_height >= _LOWEST_ROW_WITH_WALKS_HAIRS * ink.hair
        jobs = list(geometry.rows(scene.stage)) if is_roomy else []
    else:
        selected = [] if overlay.selected is None else np.flatnonzero(overlay.selected).tolist()
        jobs = selected if len(selected) <= _MOST_JOBS_WITH_WALKS else []
    for walk in dict.fromkeys(walk for job in jobs for walk in scene.walks_by_job.get(job, ())):
        start = QPointF(geometry.x(walk.start), geometry.y(walk.row + 0.5))
        ink.arrow(start, QPointF(geometry.x(walk.stop), geometry.y(walk.to_row + 0.5)), ink.theme.muted)


def _in_sight(stage: Stage, geometry: Geometry, spans: Iterable[_Span]) -> list[_Span]:
    rows = geometry.rows(stage)
    left = geometry.window.left()
    right = geometry.window.right()
    return [each for each in spans if each.row in rows and each.start < right and each.stop > left]


def _write_first_that_fits(ink: Ink, rect: QRectF, texts: tuple[str, ...]) -> bool:
    """Write the first of the texts that fits, and return whether any did."""
    fitting = [text for text in texts if ink.width(text) + ink.hair <= rect.width()]
    if not fitting or ink.metrics.ascent() > rect.height():
        return False
    ink.text(rect, fitting[0], ink.theme.text)
    return True
