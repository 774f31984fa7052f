"""Demand against capacity over time, with what is left between them underneath."""

import math
from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QFontMetricsF, QPaintEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from opij1di_gui.chart import calendar_units
from opij1di_gui.chart.demand import Demand
from opij1di_gui.chart.ink import LEFT, Ink, ink_on, scaled
from opij1di_gui.chart.plotting import pg
from opij1di_gui.chart.theme import Theme
from opij1di_solver.analysis.axis import SlotAxis
from opij1di_solver.text.language import number, tr
from opij1di_solver.time.calendar import Calendar
from opij1di_solver.time.scale import TimeScale

_MOST_POINTS_MARKED = 80
_TICK_DENSITY = 1.6
_MOST_HOLIDAYS_MARKED = 60

# In lines of text.
_KEY_HEIGHT = 1.5
_KEY_STROKE = 1.8
_KEY_GAP = 0.5
_KEY_RING = 0.45


class _Key(QWidget):
    """The key to the two curves and the ring. It is above the plot, where it covers nothing."""

    crossing = ""

    def sizeHint(self) -> QSize:
        return QSize(0, round(_KEY_HEIGHT * self.fontMetrics().height()))

    def paintEvent(self, event: QPaintEvent) -> None:
        with ink_on(self, Theme.of(self.palette()), self.font()) as ink:
            self._paint(ink)

    def _paint(self, ink: Ink) -> None:
        theme = ink.theme
        curves = {
            tr("capacity: m·T"): ink.pen(theme.text, 2, dashed=True),
            tr("demand: work due by T"): ink.pen(theme.accent, 2),
        }

        def width_of(names: list[str]) -> float:
            return sum(
                ink.width(name) + (_KEY_STROKE + 4 * _KEY_GAP) * ink.metrics.height() for name in names
            )

        names = list(curves)
        if self.crossing and width_of([*names, self.crossing]) <= self.width():
            names.append(self.crossing)  # Otherwise it is enough that the view's own sum says the same.
        ink.use_font(min(1.0, self.width() / width_of(names)))
        unit = ink.metrics.height()
        rest = QRectF(self.rect())
        y = rest.center().y()
        for name in names:
            start = rest.left() + 2 * _KEY_GAP * unit
            end = start + _KEY_STROKE * unit
            if name in curves:
                ink.line(start, y, end, y, curves[name])
            else:
                radius = _KEY_RING * unit
                ink.circle(QPointF(end - radius, y), radius, None, ink.pen(theme.danger, 2.5))
            rest.setLeft(end + _KEY_GAP * unit)
            ink.text(rest, name, theme.text if name in curves else theme.danger, LEFT)
            rest.setLeft(rest.left() + ink.width(name))


class _WholeTicks(pg.AxisItem):  # type: ignore[misc]
    """An axis with ticks at whole numbers or, given a scale that has times, at the ends of slots.

    With a calendar, they are at the first working days of weeks or months, unless each day has room.
    """

    time_scale: TimeScale | None = None
    calendar: Calendar | None = None
    _unit = calendar_units.DAY

    def tickValues(self, low: float, high: float, size: float) -> Any:
        calendar = self.calendar
        if calendar is None or size <= 0 or high <= low:
            return super().tickValues(low, high, size)
        metrics = QFontMetricsF(self.style["tickFont"])

        def slots_for(text: str) -> float:
            return (metrics.horizontalAdvance(text) + metrics.height()) * (high - low) / size

        self._unit = calendar_units.finest(calendar_units.UNITS_ALONE, calendar, slots_for)
        columns = range(max(0, math.floor(low) - 2), math.ceil(high))
        unfolded = SlotAxis(np.array([1]), np.array([columns.stop]))
        slots = [
            period.start + 1 for period in calendar_units.periods(calendar, unfolded, columns, self._unit)
        ]
        if self._unit is not calendar_units.DAY:  # The first may be the rest of one, and crowd the second.
            slots = slots[1:]
        return [(1, slots)]

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        (major, _), *_ = super().tickSpacing(low, high, size * _TICK_DENSITY)
        return [(max(1, round(major)), 0)]

    def tickStrings(self, values: list[float], *_: float) -> list[str]:
        if self.calendar:
            return [self._unit.text(self.calendar.date_of(round(value))) for value in values]
        if self.time_scale and self.time_scale.has_times:
            return [self.time_scale.shown_end(max(0, round(value))) for value in values]
        return [number(round(value)) for value in values]


class DemandPlot(QWidget):
    """The plots of demand against capacity, and of slack. `picked` gives the slot T that was clicked."""

    picked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._demand: Demand | None = None
        self.canvas = pg.GraphicsLayoutWidget()
        self.canvas.setAccessibleName(tr("Demand against capacity"))
        self.canvas.setAcceptDrops(False)
        self._upper = self._add_plot(row=0, stretch=2)
        self._lower = self._add_plot(row=1, stretch=1)
        self._lower.setXLink(self._upper)
        self.plots = [self._upper, self._lower]
        self.key = _Key()
        self._cursors = [pg.InfiniteLine() for _ in self.plots]
        self.canvas.scene().sigMouseClicked.connect(self._clicked)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.key)
        layout.addWidget(self.canvas, stretch=1)

    def show_demand(self, demand: Demand) -> None:
        self._demand = demand
        theme = Theme.of(self.palette())
        self.canvas.setBackground(theme.paper)
        for plot, cursor in zip(self.plots, self._cursors, strict=True):
            plot.clear()
            cursor.setPen(pg.mkPen(theme.muted, style=Qt.PenStyle.DotLine, width=2))
            plot.addItem(cursor, ignoreBounds=True)
        self._set_axes(self._upper, demand, theme, tr("machine slots"), None)
        self._set_axes(self._lower, demand, theme, tr("slack"), _time_title(demand.instance.scale))
        self._mark_days_off(demand, theme)
        self._plot_curves(demand, theme)
        self._plot_slack(demand, theme)
        self.key.crossing = ""
        self.key.update()
        if demand.crossing is not None:
            self._mark_crossing(demand, demand.crossing, theme)
        self.fit()

    def zoom(self, factor: float) -> None:
        self._upper.getViewBox().scaleBy(x=1 / factor, center=(self._cursors[0].value(), 0))

    def fit(self) -> None:
        if self._demand:
            self._upper.setXRange(*self._demand.limits, padding=0)

    def mark(self, slot: int) -> None:
        """Put the dotted line at this slot."""
        for cursor in self._cursors:
            cursor.setValue(slot)

    def changeEvent(self, event: QEvent) -> None:
        if self._demand and event.type() in (QEvent.Type.FontChange, QEvent.Type.PaletteChange):
            self.show_demand(self._demand)
        super().changeEvent(event)

    def _add_plot(self, row: int, stretch: int) -> Any:
        axes = {side: _WholeTicks(side) for side in ("left", "bottom")}
        plot = self.canvas.addPlot(row=row, col=0, enableMenu=False, axisItems=axes)
        plot.hideButtons()
        plot.setMouseEnabled(x=True, y=False)
        plot.getViewBox().setAutoVisible(y=True)
        self.canvas.ci.layout.setRowStretchFactor(row, stretch)
        return plot

    def _set_axes(self, plot: Any, demand: Demand, theme: Theme, left: str, bottom: str | None) -> None:
        low, high = demand.limits
        plot.setLimits(xMin=low, xMax=high)
        plot.getAxis("bottom").time_scale = demand.instance.scale
        plot.getAxis("bottom").calendar = demand.instance.calendar
        for side, title in (("left", left), ("bottom", bottom)):
            axis = plot.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setPen(theme.line)
            axis.setTextPen(theme.muted)
            axis.setTickFont(scaled(self.font(), 1.0))  # A size that is only inherited would be ignored.
            axis.setLabel(title, **{"color": theme.muted, "font-size": f"{self.font().pointSizeF()}pt"})
        # The same width in both plots, so that their slots are in line.
        metrics = self.fontMetrics()
        widest = metrics.horizontalAdvance(f"−{number(demand.m * len(demand.due))}")
        plot.getAxis("left").setWidth(widest + 2.2 * metrics.height())

    def _mark_days_off(self, demand: Demand, theme: Theme) -> None:
        """Draw a line before each working day that follows days off: over a long time, only holidays."""
        calendar = demand.instance.calendar
        if calendar is None:
            return
        count = len(demand.due)
        holidays = [
            each
            for each in calendar_units.slots_after_holidays(calendar, demand.instance.scale)
            if each < count
        ]
        colours = {}
        if count <= _MOST_POINTS_MARKED:
            colours = {
                each: theme.line for each in range(count) if calendar_units.days_off_before(calendar, each)
            }
        if len(holidays) <= _MOST_HOLIDAYS_MARKED:
            colours.update(dict.fromkeys(holidays, theme.muted))
        for slot, colour in colours.items():
            for plot in self.plots:
                plot.addItem(pg.InfiniteLine(slot - 0.5, pen=pg.mkPen(colour)), ignoreBounds=True)

    def _plot_curves(self, demand: Demand, theme: Theme) -> None:
        slots = np.arange(len(demand.due))
        few = len(slots) <= _MOST_POINTS_MARKED
        dots = {"symbol": "o", "symbolSize": 7, "symbolBrush": theme.accent, "symbolPen": None} if few else {}
        dashed = pg.mkPen(theme.text, width=2, style=Qt.PenStyle.DashLine)
        solid = pg.mkPen(theme.accent, width=2)
        self._upper.plot(slots, demand.capacity, pen=dashed, antialias=few)
        self._upper.plot(slots, demand.due, pen=solid, antialias=few, **dots)

    def _plot_slack(self, demand: Demand, theme: Theme) -> None:
        slack = demand.slack
        edges = np.arange(len(slack) + 1) - 0.5
        for part, colour in ((np.maximum(slack, 0), theme.good), (np.minimum(slack, 0), theme.danger)):
            brush = theme.tint(colour, 0.45)
            self._lower.plot(
                edges, part, stepMode="center", fillLevel=0, brush=brush, pen=pg.mkPen(theme.line)
            )

    def _mark_crossing(self, demand: Demand, slot: int, theme: Theme) -> None:
        needed = int(demand.due[slot])
        ring = pg.mkPen(theme.danger, width=3)
        self._upper.plot([slot], [needed], symbol="o", symbolSize=20, symbolBrush=None, symbolPen=ring)
        self.key.crossing = demand.balance(slot)

    def _clicked(self, event: Any) -> None:
        self.picked.emit(round(self._upper.getViewBox().mapSceneToView(event.scenePos()).x()))


def _time_title(scale: TimeScale) -> str:
    if scale.days:
        return tr("by the end of slot T, on {date}", date=scale.shown_date(1))
    return tr("by the end of working day T") if scale.has_dates else tr("by the end of slot T")
