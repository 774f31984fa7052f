"""The demand test for slides: the work due against the capacity, deadline by deadline."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from opij1di_gui.chart.demand import Demand
from opij1di_gui.chart.ink import LEFT, RIGHT, Ink
from opij1di_gui.chart.ruler import round_step
from opij1di_gui.chart.scene import Stage
from opij1di_gui.teaching.job_strip import JobStrip, StripColumn
from opij1di_gui.teaching.scenes import scene_of, stage_for
from opij1di_gui.teaching.story import Frame, FrameList, Phase
from opij1di_solver import Instance, Result
from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.axis import SlotAxis
from opij1di_solver.model.instance import plain_version
from opij1di_solver.text.language import number, tr
from opij1di_solver.tracing.left_shift import dated_rows
from opij1di_solver.values import Ints

_MOST_SLOTS_SHOWN = 6
_MOST_JOBS_LISTED = 40
_MOST_POINTS = 400

# In lines of text.
_AXIS = 3.0
_RULER = 2.4
_TICK_PITCH = 2.2


def why_not_story(
    instance: Instance, plan: Result | None, colours: Ints | None, stop: Callable[[], bool]
) -> FrameList:
    """Return a frame for each deadline up to the first T that fails: of many, the last or tightest few."""
    instance = plain_version(instance)
    return FrameList(instance, why_not_frames(instance, colours))


def why_not_frames(instance: Instance, colours: Ints | None, chosen: int | None = None) -> list[Frame]:
    """Return the frames for a plain instance, ending in the verdict, or only that of a `chosen` slot."""
    rows = dated_rows(instance.deadlines)
    demand = Demand.of(instance, instance.deadlines[rows])
    stage = stage_for(instance, SlotAxis.around(np.array([1])), colours)
    slots = _slots_shown(demand).tolist() if chosen is None else [min(chosen, len(demand.due) - 1)]

    blank = scene_of(stage, assigned=True)  # The plot is painted in its place.
    frames = []
    for slot in slots:
        fails = bool(demand.slack[slot] < 0)
        caption = tr(
            "By the end of slot T = {t}, each job must have done what no longer fits before its deadline. "
            "Together that is {needed}, and the machines can do m·T = {available}.",
            t=slot,
            needed=number(int(demand.due[slot])),
            available=number(demand.m * slot),
        )
        if fails:
            caption += " " + sentences.verdict("infeasible")
        elif slot == slots[-1] and chosen is None:
            caption += " " + tr("The demand never rises above the capacity, so every deadline can be met.")
        phase = Phase.FAIL if fails else Phase.TEST
        plot = partial(_paint_plot, demand, slot)
        frames.append(Frame(blank, phase, caption, side=_strip(stage, rows, demand, slot), figure=plot))
    return frames


def _slots_shown(demand: Demand) -> Ints:
    """Return the last few deadlines up to the first that fails, or else the tightest few, rising."""
    slack = demand.slack
    deadlines = np.unique(demand.deadlines[demand.deadlines < len(slack)])
    if slack[0] < 0:  # A job is due before slot m.
        return np.array([0])
    if not len(deadlines):
        return np.array([len(slack) - 1])
    if len(failing := np.flatnonzero(slack[deadlines] < 0)):
        return deadlines[: failing[0] + 1][-_MOST_SLOTS_SHOWN:]
    return np.sort(deadlines[np.argsort(slack[deadlines], kind="stable")[:_MOST_SLOTS_SHOWN]])


def _strip(stage: Stage, rows: Ints, demand: Demand, slot: int) -> JobStrip | None:
    if not 0 < len(rows) <= _MOST_JOBS_LISTED:
        return None
    numbers = zip(rows.tolist(), demand.deadlines.tolist(), demand.shares(slot).tolist(), strict=True)
    columns = [StripColumn(row, (due, share), is_faded=not share) for row, due, share in numbers]
    return JobStrip(stage, ("dᵢ", tr("due by T")), columns)


def _paint_plot(demand: Demand, slot: int, ink: Ink, rect: QRectF) -> None:
    """Paint the demand and the capacity over T, with their numbers at this slot."""
    due = demand.due
    m = demand.m
    theme = ink.theme
    unit = ink.metrics.height()
    last = len(due) - 1
    top = max(m * last, int(due[-1]))
    lead = max(_AXIS * unit, ink.width(number(top)) + unit)
    plot = rect.adjusted(lead, 1.5 * unit, -unit, -_RULER * unit)

    def point(t: float, work: float) -> QPointF:
        return QPointF(plot.left() + plot.width() * t / last, plot.bottom() - plot.height() * work / top)

    for work in range(0, top + 1, round_step(_TICK_PITCH * unit * top / plot.height())):
        y = point(0, work).y()
        ink.line(plot.left(), y, plot.right(), y, ink.pen(theme.line, 0.6))
        ink.text(QRectF(rect.left(), y - unit / 2, lead - unit / 2, unit), number(work), theme.muted, RIGHT)
    pitch = ink.width(number(last)) + unit
    for t in range(0, last + 1, round_step(pitch * last / plot.width())):
        ink.text(QRectF(point(t, 0).x(), plot.bottom(), 0, 1.3 * unit), number(t), theme.muted)
    below = QRectF(plot.left(), rect.bottom() - 1.2 * unit, plot.width(), unit)
    ink.text(below, tr("by the end of slot T"), theme.muted)

    capacity_pen = ink.pen(theme.text, 2, dashed=True)
    demand_pen = ink.pen(theme.accent, 2.5)
    ink.painter.setPen(capacity_pen)
    ink.painter.drawLine(point(0, 0), point(last, m * last))
    drawn = sorted({*range(0, last, 1 + last // _MOST_POINTS), slot, last})
    ink.painter.setPen(demand_pen)
    ink.painter.drawPolyline([point(t, due[t]) for t in drawn])

    tone = theme.danger if due[slot] > m * slot else theme.good
    marked = point(slot, due[slot])
    ink.line(marked.x(), plot.bottom(), marked.x(), marked.y(), ink.pen(tone, 1.2, dashed=True))
    ink.circle(marked, 0.35 * unit, theme.paper, ink.pen(tone, 2.5))

    # The key stands above the plot and the numbers in its top left corner, where they cover nothing.
    line = QRectF(plot.left(), rect.top(), plot.width(), unit)
    left = line.left()
    for pen, text in ((demand_pen, tr("demand: work due by T")), (capacity_pen, tr("capacity: m·T"))):
        ink.line(left, line.center().y(), left + 1.5 * unit, line.center().y(), pen)
        ink.text(QRectF(left + 2 * unit, line.top(), 0, unit), text, theme.text, LEFT)
        left += ink.width(text) + 3.5 * unit
    ink.use_font(bold=True)
    ink.text(line.translated(unit / 2, 1.6 * unit), demand.balance(slot), tone, LEFT)
