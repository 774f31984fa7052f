"""Beside the Practice chart: the settings of a random task, or else whose exercise is open."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.app.kit.widgets import STRETCH
from opij1di_gui.teaching.practice.topics import MOST_MACHINES, TOPICS, DrillTask, PracticeTopic, TaskSettings
from opij1di_solver.generating import new_seed
from opij1di_solver.text.language import tr

_MOST_JOBS = 30
_FEWEST_JOBS = 2
_FEWEST_MACHINES = 2
_LARGEST_SEED = 2**31 - 1
_WIDTH_IN_LINES = 13

# One bit of a multiplicative hash, so that neighbouring seeds show no pattern.
_HASH_FACTOR = 2_654_435_761
_HASH_BIT = 1 << 13


def is_infeasible(kind: str, seed: int) -> bool:
    """Should the task have no schedule? A surprise goes by the seed, so a class gets one exercise."""
    if kind == "surprise":
        return bool(seed * _HASH_FACTOR & _HASH_BIT)
    return kind == "infeasible"


class SettingsPanel(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.topics = QComboBox()
        for topic in TOPICS.values():
            self.topics.addItem(topic.title(), topic.name)
        self.jobs = widgets.number_box(_FEWEST_JOBS, _MOST_JOBS, 5)
        self.machines = widgets.number_box(_FEWEST_MACHINES, MOST_MACHINES, 3)
        self.seed = widgets.number_box(0, _LARGEST_SEED, 1)
        self.kind = QComboBox()
        for kind, text in (("surprise", tr("a surprise")), ("feasible", tr("yes")), ("infeasible", tr("no"))):
            self.kind.addItem(text, kind)
        self.another = widgets.button(
            tr("Another like this"), lambda: self.seed.setValue(new_seed()), "primary"
        )
        self.own = widgets.button(tr("Practise on the open plan"))
        self.save = widgets.button(tr("Save as exercise…"))
        self._form = QFormLayout()
        for text, field in (
            (tr("T&opic"), self.topics),
            (tr("&Jobs"), self.jobs),
            (tr("&Machines"), self.machines),
            (tr("&All fit"), self.kind),
            (tr("&Seed"), self.seed),
        ):
            self._form.addRow(text, field)
        about = tr(
            "You make the moves. Click in the chart, choose an answer below it, or press its digit. "
            "The same settings give everybody the same task."
        )
        heading = widgets.label(tr("Task"), bold=True)
        parts = (
            heading,
            widgets.label(about, "muted", wrap=True),
            self._form,
            self.another,
            self.own,
            self.save,
        )
        self.setLayout(widgets.column(*parts, STRETCH, spacing=8))

        for box in (self.jobs, self.machines, self.seed):
            box.valueChanged.connect(self._change)
        for choice in (self.topics, self.kind):
            choice.currentIndexChanged.connect(self._change)
        self._change()

    @property
    def topic(self) -> PracticeTopic:
        return TOPICS[self.topics.currentData()]

    def task(self) -> DrillTask:
        seed = self.seed.value()
        infeasible = is_infeasible(self.kind.currentData(), seed)
        settings = TaskSettings(self.jobs.value(), self.machines.value(), seed, infeasible)
        return self.topic.begin(self.topic.task(settings))

    def _change(self) -> None:
        topic = self.topic
        self._form.setRowVisible(self.machines, topic.has_machine_count)
        self._form.setRowVisible(self.kind, topic.has_verdict)
        # With no more jobs than machines no slot ever overflows, and there would be nothing to do.
        self.jobs.setMinimum(self.machines.value() + 1 if topic.has_machine_count else _FEWEST_JOBS)
        self.changed.emit()


class ExercisePanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.student = widgets.label(wrap=True)
        self.save = widgets.button(tr("Save the answers"))
        about = tr(
            "Choose an answer, and give it with Enter. Each question gets one answer, and after "
            "a wrong one the run goes on from a right one.\n\n"
            "You can save, and go on later. Hand in the saved file."
        )
        heading = widgets.label(tr("Exercise"), bold=True)
        parts = (heading, self.student, widgets.label(about, "muted", wrap=True), self.save)
        self.setLayout(widgets.column(*parts, STRETCH, spacing=8))
        self.setMinimumWidth(_WIDTH_IN_LINES * self.fontMetrics().height())
