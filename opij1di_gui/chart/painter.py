"""Draw a scene: the same code for the window, pictures, slides and GIF frames."""

import math
from itertools import product

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QPainter

from opij1di_gui.chart.bands import paint_days, paint_waves
from opij1di_gui.chart.blocks import paint_blocks
from opij1di_gui.chart.colour_key import paint_key
from opij1di_gui.chart.day_marks import paint_gaps, paint_time_bars, paint_time_tags, veil_the_past
from opij1di_gui.chart.deadline_flags import paint_deadline_lines, paint_flags
from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.margins import paint_load, paint_row_names
from opij1di_gui.chart.overlay import paint_arrow, paint_overlay
from opij1di_gui.chart.plan_marks import paint_crowds, paint_pauses, paint_walks
from opij1di_gui.chart.route import paint_route, paint_signs
from opij1di_gui.chart.ruler import paint_ruler, ruled_columns
from opij1di_gui.chart.scene import Overlay, Scene, Stage
from opij1di_gui.chart.theme import Theme, translucent

_SMALLEST_ROUNDED_REAL_BLOCK_HAIRS = 22


def paint(
    painter: QPainter,
    scene: Scene,
    geometry: Geometry,
    theme: Theme,
    font: QFont,
    overlay: Overlay | None = None,
) -> None:
    """Paint a scene, layer by layer from the back to the front."""
    overlay = overlay or Overlay()
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    ink = Ink(painter, theme, font)
    if scene.stage.is_real:  # Hundreds of blocks are in sight until they are this large.
        ink.smallest_rounded_hairs = _SMALLEST_ROUNDED_REAL_BLOCK_HAIRS
    with ink.clipped(geometry.grid.united(geometry.captions).united(geometry.load)):
        _no_place(ink, scene.stage, geometry)
        _shades(ink, scene, geometry)
        if not scene.stage.is_real:
            paint_load(ink, scene, geometry)
    _picked_row(ink, geometry, overlay)
    with ink.clipped(geometry.grid.adjusted(-1, -1, 1, 1)):
        if scene.stage.has_lengths or scene.stage.is_real:
            _lanes(ink, scene.stage, geometry)
        else:
            _empty_cells(ink, scene, geometry)
        paint_gaps(ink, scene.stage, geometry)
        paint_pauses(ink, scene, geometry)
        if scene.stage.is_real:  # Under the blocks, lines strike no name out.
            _lines_down_the_grid(ink, scene, geometry, overlay)
            paint_route(ink, scene, geometry, overlay.selected)
        paint_crowds(ink, scene, geometry)
        paint_blocks(ink, scene, geometry, overlay)
        paint_walks(ink, scene, geometry, overlay)
        _frames(ink, scene, geometry)
        _folds(ink, scene.stage, geometry)
        _capacity_line(ink, scene.stage, geometry)
        paint_overlay(ink, geometry, overlay)
        for arrow in (*scene.arrows, *overlay.arrows):
            paint_arrow(ink, geometry, arrow)
    paint_ruler(ink, scene.stage, geometry)
    paint_days(ink, scene.stage, geometry)
    paint_waves(ink, scene.stage, geometry)
    veil_the_past(ink, scene.stage, geometry)
    if not scene.stage.is_real:
        _lines_down_the_grid(ink, scene, geometry, overlay)
    paint_row_names(ink, scene, geometry)
    cloths = paint_flags(ink, scene, geometry, overlay)
    paint_time_tags(ink, scene.stage, geometry, cloths)
    paint_key(ink, scene.stage, geometry.key)
    if not overlay.held:
        paint_signs(ink, scene, geometry, overlay.selected)
    painter.restore()


def _lines_down_the_grid(ink: Ink, scene: Scene, geometry: Geometry, overlay: Overlay) -> None:
    paint_time_bars(ink, scene.stage, geometry)
    paint_deadline_lines(ink, scene, geometry, overlay)


def _picked_row(ink: Ink, geometry: Geometry, overlay: Overlay) -> None:
    """Frame the row whose name was clicked, with that name."""
    if overlay.row is not None:
        rows = geometry.row_names.united(geometry.grid)
        row = QRectF(rows.left() + 1, geometry.y(overlay.row), rows.width() - 2, geometry.cell_height)
        with ink.clipped(rows):
            ink.box(row, ink.theme.tint(ink.theme.accent, 0.08), ink.pen(ink.theme.accent, 1.6))


def _no_place(ink: Ink, stage: Stage, geometry: Geometry) -> None:
    """Tint the columns that lie past the last day's end."""
    if stage.days and stage.days[-1].day is None:
        start, stop, _ = stage.days[-1]
        ink.painter.fillRect(
            geometry.part_of(geometry.grid, start, stop), ink.theme.tint(ink.theme.danger, 0.08)
        )


def _shades(ink: Ink, scene: Scene, geometry: Geometry) -> None:
    """Tint the shades that cover all rows, and write as many of the shades' labels as fit."""
    lane = geometry.captions
    grid = geometry.grid
    free_from = -math.inf
    for shade in scene.shades:
        left = max(geometry.x(shade.start), grid.left())
        right = min(geometry.x(shade.stop), grid.right())
        if right <= left:
            continue
        colour = ink.theme.of_tone(shade.tone)
        top = lane.top() if shade.label else grid.top()
        if shade.rows is None:
            tinted = QRectF(left, top, right - left, geometry.ruler.bottom() - top)
            if geometry.is_real:
                tinted = geometry.part_of(grid.united(lane), shade.start, shade.stop)
            ink.painter.fillRect(tinted, ink.theme.tint(colour, 0.17))
        label = ink.fit_font(shade.label, grid.width(), 0.9, bold=True)
        width = ink.width(label)
        if shade.label and free_from + width <= grid.right():
            if shade.rows is None:
                ink.line(left, top + ink.hair, right, top + ink.hair, ink.pen(colour, 2))
            centred = (left + right - width) / 2
            x = max(grid.left(), free_from, min(centred, grid.right() - width))
            ink.text(QRectF(x, top + 2 * ink.hair, width, lane.height()), label, colour)
            free_from = x + width + geometry.unit


def _empty_cells(ink: Ink, scene: Scene, geometry: Geometry) -> None:
    """Paint the cells that have no block, faintly enough for a shade to show through."""
    stage = scene.stage
    colour = translucent(ink.theme.muted, 20)
    if not geometry.is_detailed:
        everything = geometry.region(range(len(stage.axis)), range(stage.first_row, stage.rows))
        ink.painter.fillRect(everything, colour)
        return
    columns = [column for column in geometry.columns(stage) if stage.axis.slot(column)]
    rows = [row for row in geometry.rows(stage) if row >= stage.first_row]
    near = (scene.columns > geometry.window.left() - 1) & (scene.columns < geometry.window.right())
    taken = set(zip(scene.columns[near].tolist(), scene.rows[near].tolist(), strict=True))
    for cell in product(columns, rows):
        if cell not in taken:
            ink.box(geometry.cell(*cell), colour)


def _lanes(ink: Ink, stage: Stage, geometry: Geometry) -> None:
    """Paint a band for each row, and a line at each tick of the ruler, in place of empty cells."""
    colour = translucent(ink.theme.muted, 20)
    columns = geometry.columns(stage)
    if math.isinf(geometry.narrowest_clear_block):
        ink.painter.fillRect(geometry.region(columns, geometry.rows(stage)), colour)
    else:
        for row in geometry.rows(stage):
            ink.painter.fillRect(geometry.block(columns.start, row, len(columns)), colour)
    pen = ink.pen(ink.theme.line, 0.8)
    for x in map(geometry.x, ruled_columns(ink, stage, geometry)):
        ink.line(x, geometry.grid.top(), x, geometry.grid.bottom(), pen)


def _frames(ink: Ink, scene: Scene, geometry: Geometry) -> None:
    """Draw a frame around each shade that covers only some rows, and around each outlined cell."""
    for shade in scene.shades:
        if shade.rows:
            region = geometry.region(range(shade.start, shade.stop), shade.rows)
            ink.box(region, None, ink.pen(ink.theme.of_tone(shade.tone), 3))
    for column, row in scene.outlines:
        ink.box(geometry.cell(column, row), None, ink.pen(ink.theme.accent, 2.4, dashed=True))


def _folds(ink: Ink, stage: Stage, geometry: Geometry) -> None:
    """Draw two zigzags down each fold, which stands for a run of empty slots."""
    width = stage.axis.fold_width
    if width < geometry.narrowest_clear_block:
        return
    grid = geometry.grid
    tooth = min(0.3 * geometry.unit, width * geometry.cell_width / 5)
    corners = range(int(grid.height() / (2 * tooth)) + 1)
    for fold in stage.axis.folds(geometry.columns(stage)):
        middle = geometry.x(fold.start + width / 2)
        if stage.has_lengths or stage.is_real:  # The lanes run through it.
            ink.painter.fillRect(geometry.region(fold, geometry.rows(stage)), QColor(ink.theme.paper))
        ink.painter.setPen(ink.pen(ink.theme.line, 1.3))
        for x in (middle - tooth, middle + tooth):
            zigzag = [QPointF(x + tooth * (at % 2 - 0.5), grid.top() + 2 * tooth * at) for at in corners]
            ink.painter.drawPolyline(zigzag)


def _capacity_line(ink: Ink, stage: Stage, geometry: Geometry) -> None:
    if stage.overflow_row:
        y = geometry.y(stage.first_row)
        pen = ink.pen(ink.theme.danger, 1.5, dashed=True)
        ink.line(geometry.grid.left(), y, geometry.x(len(stage.axis)), y, pen)
