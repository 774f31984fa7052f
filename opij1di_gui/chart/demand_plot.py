"""Demand against capacity over time, with what is left between them underneath."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from opij1di_gui.chart.theme import Theme
from opij1di_solver import Clock
from opij1di_solver.model.values import Ints
from opij1di_solver.text.language import tr

_MOST_POINTS_MARKED = 80


class _SlotTicks(pg.AxisItem):  # type: ignore[misc]
    """Whole numbers only, and along the bottom the clock's times."""

    clock: Clock | None = None

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        return [(max(1, round(super().tickSpacing(low, high, size * 1.6)[0][0])), 0)]

    def tickStrings(self, values: list[float], *_: float) -> list[str]:
        return [
            self.clock.end_text(max(0, round(value))) if self.clock else f"{round(value):,}"
            for value in values
        ]


class DemandPlot(QWidget):
    """`picked` gives the slot T that was clicked."""

    picked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._data: tuple[Ints, int, int | None, Clock | None] | None = None
        self.canvas = pg.GraphicsLayoutWidget()
        self.canvas.setAccessibleName(tr("Demand against capacity"))
        self.canvas.setAcceptDrops(False)
        self.plots = [
            self.canvas.addPlot(
                row=row,
                col=0,
                enableMenu=False,
                axisItems={side: _SlotTicks(side) for side in ("left", "bottom")},
            )
            for row in (0, 1)
        ]
        self._legend = self.plots[0].addLegend(offset=(12, 6))
        self._cursors = [pg.InfiniteLine() for _ in self.plots]
        for row, plot in enumerate(self.plots):
            plot.hideButtons()
            plot.setMouseEnabled(x=True, y=False)
            plot.getViewBox().setAutoVisible(y=True)
            self.canvas.ci.layout.setRowStretchFactor(row, 2 - row)
        self.plots[1].setXLink(self.plots[0])
        self.canvas.scene().sigMouseClicked.connect(self._clicked)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.canvas)

    def show_demand(self, demand: Ints, m: int, crossing: int | None, clock: Clock | None) -> None:
        """`demand[T]` is the work due by the end of slot T. `crossing` is the T to be marked, if any."""
        self._data = demand, m, crossing, clock
        theme, slots = Theme.of(self.palette()), np.arange(len(demand))
        upper, lower = self.plots
        self.canvas.setBackground(theme.paper)
        self._legend.setLabelTextColor(theme.text)
        self._legend.setBrush(theme.paper)
        self._legend.setLabelTextSize(f"{self.font().pointSizeF()}pt")
        for plot, cursor, title in zip(
            self.plots, self._cursors, (tr("machine slots"), tr("slack")), strict=True
        ):
            plot.clear()
            cursor.setPen(pg.mkPen(theme.muted, style=Qt.PenStyle.DotLine, width=2))
            plot.addItem(cursor, ignoreBounds=True)
            plot.setLimits(xMin=-0.6, xMax=len(demand) - 0.4)
            plot.getAxis("bottom").clock = clock
            for side, text in (
                ("left", title),
                ("bottom", tr("by the end of slot T") if plot is lower else None),
            ):
                axis = plot.getAxis(side)
                axis.enableAutoSIPrefix(False)
                axis.setPen(theme.line)
                axis.setTextPen(theme.muted)
                axis.setTickFont(self.font())
                axis.setLabel(text, **{"color": theme.muted, "font-size": f"{self.font().pointSizeF()}pt"})
            plot.getAxis("left").setWidth(
                self.fontMetrics().horizontalAdvance(f"−{m * len(demand):,}")
                + 2.2 * self.fontMetrics().height()
            )
        few = len(demand) <= _MOST_POINTS_MARKED
        dots = {"symbol": "o", "symbolSize": 7, "symbolBrush": theme.accent, "symbolPen": None} if few else {}
        slack = m * slots - demand
        upper.plot(
            slots,
            m * slots,
            pen=pg.mkPen(theme.text, width=2, style=Qt.PenStyle.DashLine),
            name=tr("capacity: m·T"),
            antialias=few,
        )
        upper.plot(
            slots,
            demand,
            pen=pg.mkPen(theme.accent, width=2),
            name=tr("demand: work due by T"),
            antialias=few,
            **dots,
        )
        for part, colour in ((np.maximum(slack, 0), theme.good), (np.minimum(slack, 0), theme.danger)):
            edges = np.arange(len(demand) + 1) - 0.5
            lower.plot(
                edges,
                part,
                stepMode="center",
                fillLevel=0,
                brush=theme.tint(colour, 0.45),
                pen=pg.mkPen(theme.line),
            )
        if crossing is not None:
            upper.plot(
                [crossing],
                [demand[crossing]],
                symbol="o",
                symbolSize=20,
                symbolBrush=None,
                symbolPen=pg.mkPen(theme.danger, width=3),
            )
            text = tr(
                "{needed} needed, {available} available",
                needed=f"{demand[crossing]:,}",
                available=f"{m * crossing:,}",
            )
            label = pg.TextItem(
                text,
                color=theme.danger,
                fill=theme.paper,
                border=theme.danger,
                anchor=(1.08, 1.2) if 3 * crossing > len(demand) else (-0.1, 1.6),
            )
            label.setFont(self.font())
            label.setPos(crossing, demand[crossing])
            upper.addItem(label, ignoreBounds=True)
        self.fit()

    def zoom(self, factor: float) -> None:
        self.plots[0].getViewBox().scaleBy(x=1 / factor, center=(self._cursors[0].value(), 0))

    def fit(self) -> None:
        if self._data:
            self.plots[0].setXRange(-0.6, len(self._data[0]) - 0.4, padding=0)

    def mark(self, slot: int) -> None:
        for cursor in self._cursors:
            cursor.setValue(slot)

    def changeEvent(self, event: QEvent) -> None:
        if self._data and event.type() in (QEvent.Type.FontChange, QEvent.Type.PaletteChange):
            self.show_demand(*self._data)
        super().changeEvent(event)

    def _clicked(self, event: Any) -> None:
        self.picked.emit(round(self.plots[0].getViewBox().mapSceneToView(event.scenePos()).x()))
