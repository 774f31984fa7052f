"""Deadline marks: flags above the grid, and in a row for each job a bracket on that row."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from opij1di_gui import words
from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.chart.ink import Ink, one_line
from opij1di_gui.chart.scene import Overlay, Scene
from opij1di_gui.planning.trouble import Trouble
from opij1di_solver.model.values import Ints
from opij1di_solver.text.language import tr

_MOST_LINES = 30


class Flag(NamedTuple):
    """The jobs that are due at one column boundary, and the room to its left for their names."""

    edge: int
    jobs: Ints
    room: QRectF


def flags(scene: Scene, geometry: Geometry) -> list[Flag]:
    """The flags in sight. Of those that would touch, only the first is kept."""
    order, edges = scene.stage.by_deadline
    lane, window, unit = geometry.flags, geometry.window, geometry.unit
    start, stop = np.searchsorted(edges, [max(0.0, window.left()) - 1e-6, window.right() + 1e-6])
    spaced = np.floor(edges[start:stop] * min(1.0, geometry.cell_width / (0.55 * unit)))
    firsts = start + np.flatnonzero(np.diff(spaced, prepend=-1))
    found, left = [], lane.left() - 0.4 * unit
    for first, end in zip(
        firsts.tolist(), np.searchsorted(edges, edges[firsts], "right").tolist(), strict=True
    ):
        x = geometry.x(int(edges[first]))
        left = max(left, x - max(geometry.cell_width, 7 * unit))
        found.append(
            Flag(int(edges[first]), order[first:end], QRectF(left, lane.top(), x - left, lane.height()))
        )
        left = x + 0.15 * unit
    return found


def due_at(scene: Scene, geometry: Geometry, point: QPointF) -> Ints | None:
    """The jobs whose deadline mark is under this point."""
    reach = 0.35 * geometry.unit
    if scene.stage.by_job and geometry.grid.adjusted(-reach, 0, reach, 0).contains(point):
        job, edges = int(geometry.position(point)[1]), scene.stage.deadline_edges
        near = job < len(edges) and edges[job] >= 0 and abs(geometry.x(int(edges[job])) - point.x()) <= reach
        return np.array([job]) if near else None
    return next(
        (flag.jobs for flag in flags(scene, geometry) if flag.room.adjusted(0, 0, reach, 0).contains(point)),
        None,
    )


def paint_flags(ink: Ink, scene: Scene, geometry: Geometry, overlay: Overlay) -> None:
    theme, unit, grid = ink.theme, geometry.unit, geometry.grid
    chosen = np.zeros(len(scene.trouble), bool) if overlay.selected is None else overlay.selected.copy()
    chosen[list(scene.lines)] = True
    late = scene.trouble & (Trouble.LATE | Trouble.IMPOSSIBLE).value > 0
    ink.use_font(0.85)
    for _, jobs, room in flags(scene, geometry):
        x, top, bottom = room.right(), room.top() + 0.15 * unit, room.bottom() - 0.35 * unit
        is_chosen, is_late = bool(chosen[jobs].any()), bool(late[jobs].any())
        colour = theme.danger if is_late else theme.accent if is_chosen else theme.muted
        text = ""
        if room.width() > unit:
            leading = jobs[np.argsort(-(2 * chosen[jobs] + late[jobs]), kind="stable")]
            text = _flag_text(ink, scene, leading, room.width() - 0.6 * unit)
        if text:
            width = ink.width(text) + 0.6 * unit
            cloth = QRectF(x - width, top, width, bottom - top)
            ink.box(cloth, colour if is_chosen else theme.tint(colour, 0.16), radius=3)
            ink.text(cloth, text, theme.on_accent if is_chosen else theme.danger if is_late else theme.text)
        else:
            ink.polygon(colour, (x, top + 0.3 * unit), (x, bottom), (x - 0.4 * unit, bottom - 0.4 * unit))
            top += 0.3 * unit
        ink.line(x, top, x, grid.top(), ink.pen(colour, 1.3))
    edges = scene.stage.deadline_edges
    with ink.clipped(grid.adjusted(-2, 0, 2, 0)):
        for edge in set(lines.tolist()) if len(lines := edges[chosen & (edges >= 0)]) <= _MOST_LINES else ():
            ink.line(
                geometry.x(edge),
                grid.top(),
                geometry.x(edge),
                grid.bottom(),
                ink.pen(theme.accent, 2, dashed=True),
            )
        if scene.stage.by_job and geometry.cell_height >= 0.3 * unit:
            for job in geometry.rows(scene.stage):
                if job < len(edges) and edges[job] >= 0:
                    x, colour = geometry.x(int(edges[job])), theme.danger if late[job] else theme.text
                    ink.line(x, geometry.y(job + 0.08), x, geometry.y(job + 0.92), ink.pen(colour, 3))


def _flag_text(ink: Ink, scene: Scene, jobs: Ints, width: float) -> str:
    """All the names, else the first and a count, else as much as can be read."""
    names = [one_line(scene.stage.instance.jobs.names[job]) for job in jobs[:8].tolist()]
    choices = [", ".join(names)] if len(jobs) <= len(names) else []
    if len(jobs) > 1:
        choices += [
            tr("{name} & {n} more", name=names[0], n=len(jobs) - 1),
            words.jobs(len(jobs)),
            f"×{len(jobs)}",
        ]
    elif len(elided := ink.shortened(names[0], width)) > 3 or ("…" not in elided and elided):
        choices.append(elided)
    return next((text for text in choices if ink.width(text) <= width), "")
