"""What lies under the grid and to its left: the load, and the names of the rows."""

import math
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from opij1di_gui.chart.geometry import BESIDE_ROW_NAMES, ROW_LOAD, Geometry
from opij1di_gui.chart.ink import LEFT, RIGHT, Ink
from opij1di_gui.chart.ruler import next_multiple, round_step
from opij1di_gui.chart.scene import Scene, Stage
from opij1di_gui.chart.short_names import shortened
from opij1di_gui.chart.theme import Theme
from opij1di_gui.chart.trouble import Trouble
from opij1di_solver.analysis.loads import Load
from opij1di_solver.text.language import tr
from opij1di_solver.values import Ints

_WIDTH_OF_A_TIME = 1.5  # In lines of text, less what the gap beside the grid takes up.
_INDENT = 0.3
_MOST_RIVALS = 60
"""Of more rows than this, only those in sight are told apart."""
_NARROWEST_BAR_HAIRS = 3
_NARROWEST_NUMBERED_STEP = 1.5
"""In lines of text."""


def paint_load(ink: Ink, scene: Scene, geometry: Geometry) -> None:
    """Paint a bar for each slot's load, under a dashed line at the number of rooms."""
    stage = scene.stage
    if not geometry.columns(stage):
        return
    lane = geometry.load
    capacity = len(stage.rooms.names)
    highest = capacity + 1 if stage.overflow_row else capacity
    per_job = (lane.height() - 3 * ink.hair) / highest
    if scene.load_columns is None:
        _load_bars(ink, scene, geometry, capacity, per_job)
    else:
        _load_steps(ink, scene, geometry, scene.load_columns, per_job)
    right = geometry.x(len(stage.axis))
    full = lane.bottom() - capacity * per_job
    ink.line(lane.left(), full, right, full, ink.pen(ink.theme.muted, dashed=True))
    ink.line(lane.left(), lane.bottom(), right, lane.bottom(), ink.pen(ink.theme.line, 2))


def _load_bars(ink: Ink, scene: Scene, geometry: Geometry, capacity: int, per_job: float) -> None:
    """Paint a bar for each column. Columns too narrow for that share one, which has their highest load."""
    columns = geometry.columns(scene.stage)
    bottom = geometry.load.bottom()
    together = max(1, math.ceil(_NARROWEST_BAR_HAIRS * ink.hair / geometry.cell_width))
    starts = np.arange(0, len(columns), together)
    loads = np.maximum.reduceat(scene.loads[columns.start : columns.stop], starts).tolist()
    fills = {load: _bar_fill(ink.theme, load, capacity) for load in set(loads)}
    width = together * geometry.cell_width
    gap = min(0.14 * geometry.unit, 0.07 * width) if geometry.is_detailed else 0
    ink.use_font(0.92)
    numbered = together == 1 and ink.width(str(capacity + 1)) < 0.66 * width
    # Smoothed edges would leave seams between bars that touch.
    ink.painter.setRenderHint(QPainter.RenderHint.Antialiasing, gap > 0)
    for column, load in zip(columns[::together], loads, strict=True):
        left = geometry.x(column)
        height = load * per_job
        ink.painter.fillRect(QRectF(left + gap, bottom - height, width - 2 * gap, height), fills[load])
        if numbered and scene.stage.axis.slot(column):
            rect = QRectF(left, bottom - 1.2 * geometry.unit, width, geometry.unit)
            ink.text(rect, str(load), ink.theme.text if load else ink.theme.muted)
    ink.painter.setRenderHint(QPainter.RenderHint.Antialiasing)


def _load_steps(ink: Ink, scene: Scene, geometry: Geometry, changes: Ints, per_job: float) -> None:
    """Paint one bar for as long as the load is the same. Columns in one pixel have their highest load."""
    columns = geometry.columns(scene.stage)
    capacity = len(scene.stage.rooms.names)
    bottom = geometry.load.bottom()
    together = max(1, math.ceil(ink.hair / geometry.cell_width))
    starts = np.arange(columns.start, columns.stop, together)
    loads = scene.loads_at(starts)
    in_sight = slice(*np.searchsorted(changes, [columns.start, columns.stop]))
    np.maximum.at(loads, (changes[in_sight] - columns.start) // together, scene.loads[in_sight])
    is_new = np.diff(loads, prepend=-1) != 0
    edges = [*starts[is_new].tolist(), columns.stop]

    ink.use_font(0.8)
    ink.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    for (start, stop), load in zip(pairwise(edges), loads[is_new].tolist(), strict=True):
        bar = QRectF(QPointF(geometry.x(start), bottom - load * per_job), QPointF(geometry.x(stop), bottom))
        ink.painter.fillRect(bar, _bar_fill(ink.theme, load, capacity))
        if load and bar.width() > _NARROWEST_NUMBERED_STEP * geometry.unit:
            rect = QRectF(bar.left(), bottom - 1.1 * geometry.unit, bar.width(), geometry.unit)
            ink.text(rect, str(load), ink.theme.text)
    ink.painter.setRenderHint(QPainter.RenderHint.Antialiasing)


def _bar_fill(theme: Theme, load: int, capacity: int) -> QColor:
    if load > capacity:
        return theme.tint(theme.danger, 0.4)
    return theme.tint(theme.muted, 0.38 if load == capacity else 0.2)


def paint_row_names(ink: Ink, scene: Scene, geometry: Geometry) -> None:
    """Name the rows. Where they are too low for a name each, only every 2nd, 5th, 10th and so on has one.

    The rows of resources only repeat visits, so a line and a colour set them apart.
    """
    stage = scene.stage
    if not stage.is_real:
        _lane_names(ink, stage, geometry)
    factor = max(0.75, min(1.0, geometry.cell_height / geometry.unit))
    ink.use_font(factor, bold=factor == 1 and scene.assigned and not stage.is_real)
    colour = ink.theme.text if scene.assigned else ink.theme.muted
    rows = geometry.rows(stage)
    every = round_step(0.9 * factor * geometry.unit / geometry.cell_height)
    named = [
        row - stage.first_row
        for row in range(next_multiple(rows.start, every), rows.stop, every)
        if 0 <= row - stage.first_row < len(stage.row_names)
        and (stage.is_real or geometry.grid.top() <= geometry.y(row + 0.5) <= geometry.grid.bottom())
    ]
    rivals = range(len(stage.row_names)) if len(stage.row_names) <= _MOST_RIVALS else named
    room = _room_for_a_name(geometry) - (ROW_LOAD * geometry.unit if stage.row_loads else 0)
    shown = shortened([scene.row_name(index) for index in rivals], ink.metrics, room)
    names = dict(zip(rivals, shown, strict=True))
    lines = {}
    resources = range(0)
    if stage.resources and not stage.by_job:
        resources = range(len(stage.rooms.names), stage.rows)
    for index in named:
        is_late = stage.by_job and scene.trouble[index] & Trouble.LATE
        own_colour = ink.theme.danger if is_late else ink.theme.accent if index in resources else colour
        if not stage.is_real:
            _name(ink, geometry, geometry.y(stage.first_row + index + 0.5), names[index], own_colour)
        elif line := _line_in_sight(geometry, index, ink.metrics.ascent()):
            lines[index] = line
            ink.text(line.translated(_INDENT * geometry.unit, 0), names[index], own_colour, LEFT)
    if stage.row_loads and every == 1:
        _row_loads(ink, stage.row_loads, geometry, lines)
    if resources and geometry.grid.top() < (y := geometry.y(resources.start)) < geometry.grid.bottom():
        ink.line(geometry.area.left(), y, geometry.grid.right(), y, ink.pen(ink.theme.accent, 1.4))


def _line_in_sight(geometry: Geometry, row: int, least: float) -> QRectF | None:
    """Return the part of a row's margin that is in sight, unless the grid's edge leaves too little of it."""
    margin = geometry.row_names
    line = QRectF(margin.left(), geometry.y(row), margin.width(), geometry.cell_height).intersected(margin)
    return line if line.height() >= min(least, 0.9 * geometry.cell_height) else None


def _row_loads(ink: Ink, loads: tuple[Load, ...], geometry: Geometry, lines: dict[int, QRectF]) -> None:
    """Write the share of each row's open time that is taken, on a bar of that length."""
    unit = geometry.unit
    theme = ink.theme
    left = geometry.grid.left() - (ROW_LOAD + _INDENT) * unit
    ink.use_font(0.78)
    heading = QRectF(left, geometry.grid.top() - 1.25 * unit, ROW_LOAD * unit, unit)
    ink.text(heading, tr("busy"), theme.muted, LEFT)
    width = ROW_LOAD * unit
    height = min(unit, max(0.9 * geometry.cell_height, 0.7 * unit))
    free = theme.tint(theme.muted, 0.08)
    taken = theme.tint(theme.muted, 0.3)
    for row, line in lines.items():
        if (share := loads[row].share) is None:
            continue
        top = line.center().y() - height / 2
        ink.painter.fillRect(QRectF(left, top, width, height), free)
        ink.painter.fillRect(QRectF(left, top, min(share, 1) * width, height), taken)
        ink.text(QRectF(left, top, width - 2 * ink.hair, height), percent(share), theme.text, RIGHT)


def percent(share: float) -> str:
    """Return a share as "85%". Only nothing is 0%, and only all is 100%."""
    rounded = round(100 * share)
    return f"{min(max(rounded, 1), 99) if 0 < share < 1 else rounded}%"


def _lane_names(ink: Ink, stage: Stage, geometry: Geometry) -> None:
    unit = geometry.unit
    muted = ink.theme.muted
    ink.use_font(0.9)
    _name(ink, geometry, geometry.flags.center().y() - 0.1 * unit, tr("deadline"), muted)
    for line, text in enumerate(_ruler_names(stage, geometry)):
        _name(ink, geometry, geometry.ruler.top() + (0.75 + line) * unit, text, muted)
    _name(ink, geometry, geometry.load.bottom() - 0.7 * unit, tr("load h(t)"), muted)
    if stage.overflow_row and geometry.grid.top() <= geometry.y(0.5):
        _name(ink, geometry, geometry.y(0.5), tr("overflow"), ink.theme.danger)


def _ruler_names(stage: Stage, geometry: Geometry) -> list[str]:
    """Return the words that stand beside the ruler's first lines."""
    if stage.instance.calendar:
        return [tr("slot"), tr("date")] if stage.overflow_row else [tr("date")]
    if not stage.instance.scale.has_times:
        return [tr("slot")]
    is_narrow = geometry.cell_width < _WIDTH_OF_A_TIME * geometry.unit and not stage.overflow_row
    if stage.has_lengths or is_narrow:  # The first time of day reaches into this place.
        return []
    return [tr("time"), tr("slot")] if stage.overflow_row else [tr("time")]


def _room_for_a_name(geometry: Geometry) -> float:
    return geometry.grid.left() - geometry.area.left() - BESIDE_ROW_NAMES * geometry.unit


def _name(ink: Ink, geometry: Geometry, middle: float, text: str, colour: str) -> None:
    unit = geometry.unit
    room = _room_for_a_name(geometry)
    rect = QRectF(geometry.area.left() + 0.2 * unit, middle - unit / 2, room, unit)
    ink.text(rect, ink.elided(text, room), colour, RIGHT)
