"""Why not: demand against capacity, and the jobs that make up the demand at one slot."""

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QSizePolicy, QSpinBox

from opij1di_gui.app.kit import widgets
from opij1di_gui.chart.blocks import job_colour
from opij1di_gui.chart.demand import Demand
from opij1di_gui.chart.demand_plot import DemandPlot
from opij1di_gui.planner.planning import verdict
from opij1di_solver import Conflict, Instance, check
from opij1di_solver.analysis import sentences
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.text.language import number, tr
from opij1di_solver.values import Ints

_MOST_LISTED = 300


class DemandView(widgets.Page):
    """The plot, and the jobs with work due by one slot. `picked` has the rows of jobs pointed at."""

    picked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._concealed = False
        self._colours = np.zeros(0, np.int64)
        self._demand = _demand_of(Instance(1), ())

        self.plot = DemandPlot()
        self.slot = QSpinBox()
        self.jobs = QListWidget()
        self.jobs.setWordWrap(True)
        self.jobs.setAccessibleName(tr("Work due from each job"))
        self.jobs.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.date = widgets.label()
        self.total = widgets.label(bold=True, wrap=True)
        self.caption = widgets.label(wrap=True)
        self.caption.setContentsMargins(8, 4, 8, 4)
        asking = widgets.caption(tr("Work due by the end of slot &T ="), self.slot)
        side = widgets.column(
            widgets.row(asking, self.slot), self.date, self.jobs, self.total, grow=self.jobs
        )
        top = widgets.row(self.plot, side, grow=self.plot)
        self.setLayout(widgets.column(top, self.caption, grow=top))
        self.main_part = self.slot
        self.slot.valueChanged.connect(self._show_slot)
        self.plot.picked.connect(self._pick_slot)
        self.jobs.currentItemChanged.connect(self._pick_job)

    def show_instance(self, instance: Instance, colours: Ints, concealed: bool) -> None:
        """Plot a plain instance. While `concealed`, nothing shows whether demand exceeds capacity."""
        conflicts = check(instance).conflicts
        self._colours = colours
        self._concealed = concealed
        shown = self._demand = _demand_of(instance, conflicts)
        self.caption.setText(self._caption(conflicts))
        self.plot.show_demand(shown._replace(crossing=None) if concealed else shown)
        self.slot.setMaximum(len(shown.due) - 1)
        self.slot.setValue(1 if concealed else shown.key_slot)
        self._show_slot()

    def _caption(self, conflicts: tuple[Conflict, ...]) -> str:
        rule = tr(
            "By the end of slot T, each job must have done what no longer fits between T "
            "and its deadline, and the machines can have done m·T."
        )
        if self._concealed:
            answer = tr("Does the demand ever rise above the capacity?")
        elif conflicts:
            answer = verdict.conflicts(self._demand.instance, conflicts)
        else:
            answer = tr("The demand never rises above the capacity, so every deadline can be met.")
        return f"{rule} {answer}"

    def _pick_slot(self, slot: int) -> None:
        self.slot.setValue(slot)
        self.picked.emit(np.flatnonzero(self._demand.shares(slot)))

    def _pick_job(self, item: QListWidgetItem | None) -> None:
        if item:
            self.picked.emit([item.data(Qt.ItemDataRole.UserRole)])

    def _show_slot(self) -> None:
        due = self._demand.shares(self.slot.value())
        self.plot.mark(self.slot.value())
        scale = self._demand.instance.scale
        self.date.setVisible(scale.has_dates)
        self.date.setText(tr("That is {by}.", by=scale.by(self.slot.value())))
        self.jobs.clear()
        rows = np.flatnonzero(due)
        by_deadline = rows[np.argsort(self._demand.deadlines[rows], kind="stable")]
        for row in by_deadline[:_MOST_LISTED].tolist():
            self._list_job(row, int(due[row]))
        self._show_total(int(due.sum()))

    def _list_job(self, row: int, due: int) -> None:
        instance = self._demand.instance
        text = tr(
            "{name}: {n} of {m} (deadline {deadline})",
            name=sentences.names(instance, [row]),
            n=due,
            m=len(instance.machines),
            deadline=instance.scale.shown_end(int(self._demand.deadlines[row])),
        )
        item = QListWidgetItem(text, self.jobs)
        item.setData(Qt.ItemDataRole.DecorationRole, QColor(job_colour(int(self._colours[row]))))
        item.setData(Qt.ItemDataRole.UserRole, row)

    def _show_total(self, needed: int) -> None:
        m = self._demand.m
        slot = self.slot.value()
        is_over = needed > m * slot
        self.total.setText(
            tr(
                "{needed} needed {sign} {m}·{t} = {available} available",
                needed=number(needed),
                sign=">" if is_over else "≤",
                m=m,
                t=slot,
                available=number(m * slot),
            )
        )
        role = "danger" if is_over else "good"
        widgets.restyle(self.total, "role", "" if self._concealed else role)


def _demand_of(instance: Instance, conflicts: tuple[Conflict, ...]) -> Demand:
    """Return the demand of a plain instance, marked where the conflicts that `check` finds in it lie."""
    deadlines = instance.deadlines
    if conflicts and conflicts[-1].kind == "overload":  # There is at most one, and it comes last.
        # As in the verdict, a job that is impossible alone is not counted.
        counted = np.where(deadlines < len(instance.machines), NO_DEADLINE, deadlines)
        return Demand.of(instance, counted, conflicts[-1].last_slot)
    return Demand.of(instance, deadlines, 0 if conflicts else None)  # Such a job has work due by slot 0.
