"""What a new plan says to do next."""

from PySide6.QtWidgets import QFrame

from opij1di_gui.app.kit import widgets
from opij1di_gui.app.kit.widgets import Act
from opij1di_gui.planner.document.stand_in import has_no_machines
from opij1di_solver import Instance
from opij1di_solver.text.language import tr


class NextSteps(QFrame):
    """A card beneath the tables, for as long as the plan has no jobs or no machines."""

    def __init__(self, import_list: Act, add_many: Act, to_jobs: Act, to_machines: Act) -> None:
        super().__init__()
        self.setProperty("tone", "accent")
        self.text = widgets.label(wrap=True)
        self.import_list = widgets.button(tr("Import a list…"), import_list, symbol="open")
        self.many = widgets.button(tr("Add many jobs…"), add_many, symbol="add")
        self.to_jobs = widgets.button(tr("Next: the jobs"), to_jobs, symbol="step-on")
        self.to_machines = widgets.button(tr("Next: the machines"), to_machines, symbol="step-on")
        buttons = (self.import_list, self.many, self.to_machines, self.to_jobs)
        self.setLayout(widgets.column(self.text, *buttons, margins=10))

    def follow(self, plan: Instance, tab: str) -> None:
        needs_jobs = not plan.jobs
        needs_machines = has_no_machines(plan)
        on_jobs = tab == "jobs"
        if on_jobs and needs_jobs:
            text = tr("Type or paste the names of the jobs above, with Enter after each, or import a list.")
        elif on_jobs or tab == "shared":
            text = tr("Now name the machines that they visit.") if needs_machines else ""
        elif needs_machines:
            text = tr("Type the names of the machines above, with Enter after each, or paste a table.")
        else:
            text = tr("When all the machines are here, go on to the jobs.") if needs_jobs else ""
        if text and needs_jobs and on_jobs and plan.scale.has_times:
            text += " " + tr("The button at the top changes the times and dates.")
        self.text.setText(text)
        self.import_list.setVisible(needs_jobs and on_jobs)
        self.many.setVisible(needs_jobs and on_jobs)
        self.to_machines.setVisible(needs_machines and tab != "machines")
        self.to_jobs.setVisible(needs_jobs and not needs_machines and not on_jobs)
        self.setVisible(bool(text))
