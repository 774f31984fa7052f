"""Deadline marks: flags beside the grid, and in a row for each job a bracket on that row."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from opij1di_gui.chart.geometry import Geometry
from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.scene import NO_EDGE, Overlay, Scene, Stage
from opij1di_gui.chart.short_names import ShortNames, short_names
from opij1di_gui.chart.trouble import Trouble
from opij1di_solver.analysis import nouns
from opij1di_solver.analysis.palette import MOST_TOLD_APART, is_crowded
from opij1di_solver.text.language import tr
from opij1di_solver.text.printable import one_line
from opij1di_solver.values import Flags, Ints

_MOST_LINES = 30
_MOST_NAMES = 8
_ROUNDING = 1e-6

# In lines of text.
_CLOSEST_POLES = 0.55
_WIDEST_CLOTH = 7
_WIDEST_REAL_CLOTH = 11
_CLOTH_PADDING = 0.6
_PENNANT = 0.4
_POINTERS_REACH = 0.35
_LOWEST_ROW_WITH_A_BRACKET = 0.3


class Flag(NamedTuple):
    """The jobs that are due at one column boundary, and the room to its left for their names."""

    edge: int
    jobs: Ints
    room: QRectF


def flags(scene: Scene, geometry: Geometry, selected: Flags | None = None) -> list[Flag]:
    """Return the flags in sight. Of those that would touch, only the first is kept."""
    order, edges = scene.stage.by_deadline
    if scene.stage.is_real:
        is_flagged = _worth_a_flag(scene, selected)[order]
        order = order[is_flagged]
        edges = edges[is_flagged]
    if not len(order):
        return []
    lane = geometry.flags
    unit = geometry.unit
    in_sight = [max(0.0, geometry.window.left()) - _ROUNDING, geometry.window.right() + _ROUNDING]
    start, stop = np.searchsorted(edges, in_sight)
    # The lane is cut into places that hold one pole each. The first job in a place puts up its flag.
    places_to_a_column = min(1.0, geometry.cell_width / (_CLOSEST_POLES * unit))
    places = np.floor(edges[start:stop] * places_to_a_column)
    firsts = start + np.flatnonzero(np.diff(places, prepend=-1))
    ends = np.searchsorted(edges, edges[firsts], "right")

    found = []
    widest = (_WIDEST_REAL_CLOTH if geometry.is_real else _WIDEST_CLOTH) * unit
    free_from = lane.left() - _PENNANT * unit
    for first, end in zip(firsts.tolist(), ends.tolist(), strict=True):
        edge = int(edges[first])
        pole = geometry.x(edge)
        left = max(free_from, pole - max(geometry.cell_width, widest))
        found.append(Flag(edge, order[first:end], QRectF(left, lane.top(), pole - left, lane.height())))
        free_from = pole + 0.15 * unit
    return found


def _worth_a_flag(scene: Scene, selected: Flags | None) -> Flags:
    """Flag the jobs that were given a deadline. Of many, keep those in trouble or a selected few."""
    if not is_crowded(scene.stage.instance):
        return scene.stage.has_own_deadline
    matters = scene.trouble > 0
    if selected is not None and np.count_nonzero(selected) <= MOST_TOLD_APART:
        matters |= selected
    return scene.stage.has_own_deadline & matters


def due_at(scene: Scene, geometry: Geometry, point: QPointF, selected: Flags | None) -> Ints | None:
    """Return the jobs whose deadline mark is under this point."""
    reach = _POINTERS_REACH * geometry.unit
    if scene.stage.by_job and geometry.grid.adjusted(-reach, 0, reach, 0).contains(point):
        _, row = geometry.position(point)
        job = int(row)
        x = _bracket_x(scene.stage, geometry, job)
        return np.array([job]) if x is not None and abs(x - point.x()) <= reach else None
    for flag in flags(scene, geometry, selected):
        if flag.room.adjusted(0, 0, reach, 0).contains(point):
            return flag.jobs
    return None


def paint_flags(ink: Ink, scene: Scene, geometry: Geometry, overlay: Overlay) -> list[QRectF]:
    """Paint the flags and the brackets, and return the places of the flags."""
    chosen = _chosen(scene, overlay)
    late = (scene.trouble & Trouble.LATE_OR_IMPOSSIBLE) > 0
    ink.use_font(0.85)
    in_sight = flags(scene, geometry, overlay.selected)
    short = short_names(scene.stage.instance.jobs.names, [int(flag.jobs[0]) for flag in in_sight])
    cloths = [
        _flag(ink, scene.stage, geometry, short, flag, chosen[flag.jobs], late[flag.jobs])
        for flag in in_sight
    ]
    if scene.stage.by_job and geometry.cell_height >= _LOWEST_ROW_WITH_A_BRACKET * geometry.unit:
        with ink.clipped(geometry.grid.adjusted(-2, 0, 2, 0)):
            _brackets(ink, scene.stage, geometry, late)
    return cloths


def paint_deadline_lines(ink: Ink, scene: Scene, geometry: Geometry, overlay: Overlay) -> None:
    """Draw a line down the grid at the deadline of each job that is selected, or in the scene's `lines`."""
    stage = scene.stage
    is_due = stage.has_own_deadline if stage.is_real else True
    edges = stage.deadline_edges[_chosen(scene, overlay) & is_due & (stage.deadline_edges != NO_EDGE)]
    if len(edges) > _MOST_LINES:
        return
    pen = ink.pen(ink.theme.accent, 2, dashed=True)
    with ink.clipped(geometry.grid.adjusted(-2, 0, 2, 0)):
        for x in map(geometry.x, set(edges.tolist())):
            ink.line(x, geometry.grid.top(), x, geometry.grid.bottom(), pen)


def _chosen(scene: Scene, overlay: Overlay) -> Flags:
    chosen = np.zeros(len(scene.trouble), bool) if overlay.selected is None else overlay.selected.copy()
    chosen[list(scene.lines)] = True
    return chosen


def _flag(
    ink: Ink, stage: Stage, geometry: Geometry, short: ShortNames, flag: Flag, chosen: Flags, late: Flags
) -> QRectF:
    """Paint one flag, and return its place. `chosen` and `late` have an entry for each of the flag's jobs."""
    theme = ink.theme
    unit = geometry.unit
    is_chosen = bool(chosen.any())
    colour = theme.accent if is_chosen else theme.muted
    text_colour = theme.text
    if late.any():
        colour = text_colour = theme.danger
    text = ""
    if flag.room.width() > unit:
        chosen_and_late_first = flag.jobs[np.lexsort((~late, ~chosen))]
        room = flag.room.width() - _CLOTH_PADDING * unit
        text = _flag_text(ink, stage, short, chosen_and_late_first, room)
        # No heading says what a real plan's flags are.
        if text and stage.is_real and ink.width(told := tr("Due: {names}", names=text)) <= room:
            text = told

    pole = flag.room.right()
    top = flag.room.top() + 0.15 * unit
    bottom = flag.room.bottom() - 0.35 * unit
    width = ink.width(text) + _CLOTH_PADDING * unit
    cloth = QRectF(pole - width, top, width, bottom - top)
    if text:
        ink.box(cloth, colour if is_chosen else theme.tint(colour, 0.16), radius=3)
        ink.text(cloth, text, theme.on_accent if is_chosen else text_colour)
    else:
        top += 0.3 * unit
        ink.polygon(colour, (pole, top), (pole, bottom), (pole - _PENNANT * unit, bottom - _PENNANT * unit))
    ends = (geometry.grid.bottom(), bottom) if geometry.is_real else (top, geometry.grid.top())
    ink.line(pole, ends[0], pole, ends[1], ink.pen(colour, 1.3))
    return cloth


def _flag_text(ink: Ink, stage: Stage, short: ShortNames, jobs: Ints, width: float) -> str:
    """Return what fits on a flag: all the names, else the first and a count, else what can be read."""
    names = [one_line(stage.instance.jobs.names[job]) for job in jobs[:_MOST_NAMES].tolist()]
    choices = [", ".join(names)] if len(jobs) <= _MOST_NAMES else []
    if len(jobs) > 1 and stage.overflow_row:  # To the algorithm, the deadline matters more than the count.
        choices += [" ".join(names)] if choices else []
        choices += [f"d = {stage.deadlines[jobs[0]]}", str(stage.deadlines[jobs[0]])]
    elif len(jobs) > 1:
        choices.append(tr("{name} & {n} more", name=names[0], n=len(jobs) - 1))
        choices.append(nouns.jobs(stage.instance, len(jobs)))
        choices.append(f"×{len(jobs)}")
    elif ink.width(names[0]) > width:
        forms = short.recognisable if stage.is_real else short.of
        choices += forms(stage.instance.jobs.names[jobs[0]])
    return next((text for text in choices if ink.width(text) <= width), "")


def _brackets(ink: Ink, stage: Stage, geometry: Geometry, late: Flags) -> None:
    for job in geometry.rows(stage):
        x = _bracket_x(stage, geometry, job)
        if x is not None:
            pen = ink.pen(ink.theme.danger if late[job] else ink.theme.text, 3)
            ink.line(x, geometry.y(job + 0.08), x, geometry.y(job + 0.92), pen)


def _bracket_x(stage: Stage, geometry: Geometry, job: int) -> float | None:
    """Return the x of a job's deadline: None with no deadline, or in the one row of a chart of no jobs."""
    edges = stage.deadline_edges
    if job >= len(edges) or edges[job] == NO_EDGE or (stage.is_real and not stage.has_own_deadline[job]):
        return None
    return geometry.x(int(edges[job]))
