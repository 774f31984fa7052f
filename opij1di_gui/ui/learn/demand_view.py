"""Why not: demand against capacity, and the jobs that make up the demand at one slot."""

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QSizePolicy, QSpinBox

from opij1di_gui import words
from opij1di_gui.chart.blocks import job_colour
from opij1di_gui.chart.demand_plot import DemandPlot
from opij1di_gui.planning import verdict
from opij1di_gui.planning.trouble import overload_of
from opij1di_gui.ui.kit import widgets
from opij1di_solver import Instance, check
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.values import Ints
from opij1di_solver.text.language import tr
from opij1di_solver.textbook import demand

_MOST_LISTED = 300


class DemandView(widgets.Page):
    """`picked` carries the rows of jobs that the user pointed at."""

    picked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._instance, self._concealed = Instance(1), False
        self._colours = self._deadlines = np.zeros(0, np.int64)
        self.plot, self.slot, self.jobs = DemandPlot(), QSpinBox(), QListWidget()
        self.jobs.setWordWrap(True)
        self.jobs.setAccessibleName(tr("Work due from each job"))
        self.jobs.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.total, self.caption = widgets.label(bold=True, wrap=True), widgets.label(wrap=True)
        self.caption.setContentsMargins(8, 4, 8, 4)
        asking = widgets.label(tr("Work due by the end of slot &T ="))
        asking.setBuddy(self.slot)
        side = widgets.column(widgets.row(asking, self.slot), self.jobs, self.total, grow=self.jobs)
        top = widgets.row(self.plot, side, grow=self.plot)
        self.setLayout(widgets.column(top, self.caption, grow=top))
        self.main_part = self.slot
        self.slot.valueChanged.connect(self._show_slot)
        self.plot.picked.connect(self._pick_slot)
        self.jobs.currentItemChanged.connect(
            lambda item: self.picked.emit([item.data(Qt.ItemDataRole.UserRole)]) if item else None
        )

    def show_instance(self, instance: Instance, colours: Ints, concealed: bool) -> None:
        """Jobs that are impossible alone are left out of an overload's count, as in the verdict."""
        m, conflicts = len(instance.machines), check(instance).conflicts
        overload = overload_of(conflicts)
        deadlines = (
            np.where(instance.deadlines < m, NO_DEADLINE, instance.deadlines)
            if overload
            else instance.deadlines
        )
        self._instance, self._colours, self._deadlines, self._concealed = (
            instance,
            colours,
            deadlines,
            concealed,
        )
        last = int(min(deadlines[deadlines != NO_DEADLINE].max(initial=m), len(deadlines) + m)) + 1
        due = demand.demand(deadlines, m, np.arange(last + 1))
        slack = m * np.arange(last + 1) - due
        crossing = overload.last_slot if overload else 0 if conflicts else None
        rule = tr(
            "By the end of slot T, each job must have done what no longer fits between T "
            "and its deadline, and the machines can have done m·T."
        )
        if concealed:
            crossing, answer = None, tr("Does the demand ever rise above the capacity?")
        elif conflicts:
            answer = verdict.conflicts(instance, conflicts)
        else:
            answer = tr("The demand never rises above the capacity, so every deadline can be met.")
        self.caption.setText(f"{rule} {answer}")
        self.plot.show_demand(due, m, crossing, instance.clock)
        self.slot.setMaximum(last)
        self.slot.setValue(
            crossing if crossing is not None else 1 if concealed else int(slack[m:].argmin()) + m
        )
        self._show_slot()

    def _due(self) -> Ints:
        return demand.work_due(self._deadlines, len(self._instance.machines), self.slot.value())

    def _pick_slot(self, slot: int) -> None:
        self.slot.setValue(slot)
        self.picked.emit(np.flatnonzero(self._due()))

    def _show_slot(self) -> None:
        due, m, slot = self._due(), len(self._instance.machines), self.slot.value()
        self.plot.mark(slot)
        rows = np.flatnonzero(due)
        self.jobs.clear()
        for row in rows[np.argsort(self._deadlines[rows], kind="stable")][:_MOST_LISTED].tolist():
            text = tr(
                "{name}: {n} of {m} (deadline {deadline})",
                name=words.names(self._instance, [row]),
                n=due[row],
                m=m,
                deadline=words.deadline(self._instance.clock, int(self._deadlines[row])),
            )
            item = QListWidgetItem(text, self.jobs)
            item.setData(Qt.ItemDataRole.DecorationRole, QColor(job_colour(int(self._colours[row]))))
            item.setData(Qt.ItemDataRole.UserRole, row)
        needed, over = int(due.sum()), int(due.sum()) > m * slot
        self.total.setText(
            tr(
                "{needed} needed {sign} {m}·{t} = {available} available",
                needed=f"{needed:,}",
                sign=">" if over else "≤",
                m=m,
                t=slot,
                available=f"{m * slot:,}",
            )
        )
        widgets.restyle(self.total, "role", "" if self._concealed else "danger" if over else "good")
