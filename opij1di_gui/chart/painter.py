"""Draw a scene: the same code for the window, pictures, slides and GIF frames."""

import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QPainter, QPainterPath

from opij1di_gui.chart.blocks import detailed, paint_blocks
from opij1di_gui.chart.day_marks import paint_gaps, paint_moments
from opij1di_gui.chart.flags import paint_flags
from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.chart.ink import RIGHT, Ink
from opij1di_gui.chart.scene import Arrow, Overlay, Scene
from opij1di_gui.chart.theme import Theme
from opij1di_gui.planning.trouble import Trouble
from opij1di_solver.text.language import tr


def paint(
    painter: QPainter,
    scene: Scene,
    geometry: Geometry,
    theme: Theme,
    font: QFont,
    overlay: Overlay | None = None,
) -> None:
    overlay = overlay or Overlay()
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    ink = Ink(painter, theme, font)
    with ink.clipped(geometry.grid.united(geometry.captions).united(geometry.load)):
        _shades(ink, scene, geometry)
        _load(ink, scene, geometry)
    with ink.clipped(geometry.grid.adjusted(-1, -1, 1, 1)):
        _cells(ink, scene, geometry)
        paint_gaps(ink, scene.stage, geometry)
        paint_blocks(ink, scene, geometry, overlay)
        for shade in scene.shades:
            if shade.rows:
                corners = (
                    QPointF(geometry.x(shade.start), geometry.y(shade.rows[0])),
                    QPointF(geometry.x(shade.stop), geometry.y(shade.rows[1])),
                )
                ink.box(QRectF(*corners), None, ink.pen(getattr(theme, shade.tone), 3))
        for column, row in scene.outlines:
            ink.box(geometry.cell(column, row), None, ink.pen(theme.accent, 2.4, dashed=True))
        _dividers(ink, scene, geometry)
        _overlay(ink, scene, geometry, overlay)
    _ruler(ink, scene, geometry)
    paint_moments(ink, scene.stage, geometry)
    _row_names(ink, scene, geometry)
    paint_flags(ink, scene, geometry, overlay)
    painter.restore()


def _shades(ink: Ink, scene: Scene, geometry: Geometry) -> None:
    lane, grid = geometry.captions, geometry.grid
    ink.use_font(0.9, bold=True)
    taken = -math.inf
    for start, stop, tone, label, rows in scene.shades:
        colour = getattr(ink.theme, tone)
        left, right = max(geometry.x(start), grid.left()), min(geometry.x(stop), grid.right())
        if right <= left:
            continue
        top = lane.top() if label else grid.top()
        if rows is None:
            ink.painter.fillRect(
                QRectF(left, top, right - left, geometry.ruler.bottom() - top), ink.theme.tint(colour, 0.17)
            )
        if label and taken + ink.width(label) <= grid.right():
            if rows is None:
                ink.line(left, top + ink.hair, right, top + ink.hair, ink.pen(colour, 2))
            width = ink.width(label)
            x = max(grid.left(), min((left + right - width) / 2, grid.right() - width), taken)
            ink.text(QRectF(x, top + 2 * ink.hair, width, lane.height()), label, colour)
            taken = x + width + geometry.unit


def _cells(ink: Ink, scene: Scene, geometry: Geometry) -> None:
    """Empty places, faint enough for a shade to show through."""
    stage = scene.stage
    colour = QColor(ink.theme.muted)
    colour.setAlpha(20)
    rows = [row for row in geometry.rows(stage) if row >= stage.overflow_row]
    if detailed(geometry):
        columns = [column for column in geometry.columns(stage) if stage.axis.slot(column)]
        near = (scene.columns > geometry.window.left() - 1) & (scene.columns < geometry.window.right())
        taken = set(zip(scene.columns[near].tolist(), scene.rows[near].tolist(), strict=True))
        for cell in ((column, row) for column in columns for row in rows):
            if cell not in taken:
                ink.box(geometry.cell(*cell), colour)
    else:
        ink.painter.fillRect(
            QRectF(
                QPointF(geometry.x(0), geometry.y(stage.overflow_row)),
                QPointF(geometry.x(len(stage.axis)), geometry.y(stage.rows)),
            ),
            colour,
        )


def _dividers(ink: Ink, scene: Scene, geometry: Geometry) -> None:
    """Folds, and the capacity line under the overflow row."""
    stage, grid, theme = scene.stage, geometry.grid, ink.theme
    columns = geometry.columns(stage)
    if detailed(geometry):
        tooth = min(0.3 * geometry.unit, geometry.cell_width / 5)
        for x in (geometry.x(column + 0.5) for column in columns if stage.axis.slot(column) is None):
            teeth = range(int(grid.height() / (2 * tooth)) + 1)
            for shift in (-tooth, tooth):
                ink.painter.setPen(ink.pen(theme.line, 1.3))
                ink.painter.drawPolyline(
                    [QPointF(x + shift + tooth * (at % 2 - 0.5), grid.top() + 2 * tooth * at) for at in teeth]
                )
    if stage.overflow_row:
        ink.line(
            grid.left(),
            geometry.y(1),
            geometry.x(len(stage.axis)),
            geometry.y(1),
            ink.pen(theme.danger, 1.5, dashed=True),
        )


def _overlay(ink: Ink, scene: Scene, geometry: Geometry, overlay: Overlay) -> None:
    theme = ink.theme
    if overlay.held:
        _spotlight(
            ink,
            geometry,
            [overlay.held, *overlay.lit, *((round(each.column), round(each.row)) for each in overlay.arrows)],
        )
    for cell in overlay.lit:
        ink.box(geometry.cell(*cell), None, ink.pen(theme.paper, 6))
        ink.box(geometry.cell(*cell), None, ink.pen(theme.good, 3.5))
    if overlay.refused:
        rect, pen = geometry.cell(*overlay.refused), ink.pen(theme.danger, 3)
        ink.box(rect, None, pen)
        ink.painter.drawLines(
            [QLineF(rect.topLeft(), rect.bottomRight()), QLineF(rect.topRight(), rect.bottomLeft())]
        )
    if overlay.cursor:
        inset = min(4 * ink.hair, geometry.cell_width / 6)
        rect = geometry.cell(*overlay.cursor).adjusted(inset, inset, -inset, -inset)
        ink.box(rect, None, ink.pen(theme.paper, 3))
        ink.box(rect, None, ink.pen(theme.accent, 1.8))
    for arrow in (*scene.arrows, *overlay.arrows):
        _arrow(ink, geometry, arrow)


def _spotlight(ink: Ink, geometry: Geometry, cells: list[tuple[int, int]]) -> None:
    """Dim everything but these cells."""
    dimmed, veil = QPainterPath(), QColor(ink.theme.paper)
    dimmed.addRect(geometry.grid)
    for cell in set(cells):
        dimmed.addRect(geometry.cell(*cell))
    veil.setAlpha(150)
    ink.painter.fillPath(dimmed, veil)


def _arrow(ink: Ink, geometry: Geometry, arrow: Arrow) -> None:
    """Clear of the names, and to one side, so that two arrows between the same cells stay apart."""
    right, down = np.sign(arrow.to_column - arrow.column), np.sign(arrow.to_row - arrow.row)
    x, y = 0.5 + 0.36 * down, 0.5 + 0.3 * right
    start = QPointF(geometry.x(arrow.column + x + 0.2 * right), geometry.y(arrow.row + y + 0.15 * down))
    end = QPointF(geometry.x(arrow.to_column + x - 0.2 * right), geometry.y(arrow.to_row + y - 0.15 * down))
    ink.arrow(start, end, ink.theme.text)


def _ruler(ink: Ink, scene: Scene, geometry: Geometry) -> None:
    stage, lane, clock = scene.stage, geometry.ruler, scene.stage.instance.clock
    columns, unit = geometry.columns(stage), geometry.unit
    if not columns:
        return

    def lines(slot: int) -> list[str]:
        if clock is None:
            return [str(slot)]
        return [clock.start_text(slot), str(slot) if stage.overflow_row else f"–{clock.end_text(slot)}"]

    ink.use_font(0.92)
    needed = max(map(ink.width, lines(stage.axis.span(columns[-1])[1]))) + 0.35 * unit
    every = _round_step(needed / geometry.cell_width)
    for column in range(columns.start + (-columns.start - 1) % every, columns.stop, every):
        x, slot = geometry.x(column + 0.5), stage.axis.slot(column)
        if lane.left() <= x <= min(lane.right(), geometry.area.right() - needed / 2):
            for at, text in enumerate(["…"] if slot is None else lines(slot)):
                rect = QRectF(x - needed / 2, lane.top() + (0.25 + at) * unit, needed, unit)
                ink.text(rect, text, ink.theme.muted if at else ink.theme.text)
            if every > 1:
                ink.line(x, lane.top(), x, lane.top() + 0.25 * unit, ink.pen(ink.theme.muted))


def _round_step(least: float) -> int:
    power = 10 ** math.floor(math.log10(max(least, 1)))
    return int(next(step * power for step in (1, 2, 5, 10) if step * power >= least))


def _load(ink: Ink, scene: Scene, geometry: Geometry) -> None:
    """A bar for each slot, under a dashed line at the number of machines."""
    lane, theme, m = geometry.load, ink.theme, len(scene.stage.rooms.names)
    columns = geometry.columns(scene.stage)
    if not columns:
        return
    per_job = (lane.height() - 3 * ink.hair) / (m + scene.stage.overflow_row)
    together = max(1, math.ceil(3 * ink.hair / geometry.cell_width))
    starts = np.arange(0, len(columns), together)
    loads = np.maximum.reduceat(scene.loads[columns.start : columns.stop], starts)
    width = together * geometry.cell_width
    gap = min(0.14 * geometry.unit, 0.07 * width) if detailed(geometry) else 0
    ink.use_font(0.92)
    numbered = together == 1 and ink.width(str(m + 1)) < 0.66 * width
    fills = [theme.tint(theme.muted, 0.2), theme.tint(theme.muted, 0.38), theme.tint(theme.danger, 0.4)]
    for column, load in zip((starts + columns.start).tolist(), loads.tolist(), strict=True):
        left = geometry.x(column)
        ink.painter.setRenderHint(QPainter.RenderHint.Antialiasing, bool(gap))
        ink.painter.fillRect(
            QRectF(left + gap, lane.bottom() - load * per_job, width - 2 * gap, load * per_job),
            fills[(load >= m) + (load > m)],
        )
        if numbered and scene.stage.axis.slot(column):
            ink.text(
                QRectF(left, lane.bottom() - 1.2 * geometry.unit, width, geometry.unit),
                str(load),
                theme.text if load else theme.muted,
            )
    ink.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    right = geometry.x(len(scene.stage.axis))
    ink.line(
        lane.left(),
        lane.bottom() - m * per_job,
        right,
        lane.bottom() - m * per_job,
        ink.pen(theme.muted, dashed=True),
    )
    ink.line(lane.left(), lane.bottom(), right, lane.bottom(), ink.pen(theme.line, 2))


def _row_names(ink: Ink, scene: Scene, geometry: Geometry) -> None:
    stage, unit, grid, theme = scene.stage, geometry.unit, geometry.grid, ink.theme
    left, width = geometry.area.left(), grid.left() - geometry.area.left() - 0.7 * unit

    def write(middle: float, text: str, colour: str) -> None:
        ink.text(
            QRectF(left, middle - unit / 2, width, unit), ink.elided(text, width - 0.2 * unit), colour, RIGHT
        )

    ink.use_font(0.9)
    write(geometry.flags.center().y() - 0.1 * unit, tr("deadline"), theme.muted)
    write(geometry.ruler.top() + 0.75 * unit, tr("time") if stage.instance.clock else tr("slot"), theme.muted)
    if stage.instance.clock and stage.overflow_row:
        write(geometry.ruler.top() + 1.75 * unit, tr("slot"), theme.muted)
    write(geometry.load.bottom() - 0.7 * unit, tr("load h(t)"), theme.muted)
    if stage.overflow_row and grid.top() <= geometry.y(0.5):
        write(geometry.y(0.5), tr("overflow"), theme.danger)
    factor = max(0.75, min(1.0, geometry.cell_height / unit))
    ink.use_font(factor, bold=factor == 1)
    rows, every = geometry.rows(stage), _round_step(0.9 * factor * unit / geometry.cell_height)
    for row in range(rows.start + -rows.start % every, rows.stop, every):
        index, middle = row - stage.overflow_row, geometry.y(row + 0.5)
        if 0 <= index < len(stage.row_names) and grid.top() <= middle <= grid.bottom():
            late = stage.by_job and scene.trouble[index] & Trouble.LATE
            write(middle, stage.row_names[index], theme.danger if late else theme.text)
