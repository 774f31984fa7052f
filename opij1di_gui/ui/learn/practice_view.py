"""The Practice tab: an exercise from a seed, or the open instance, run by the student."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt, QVariantAnimation
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QFormLayout, QListView, QListWidget, QListWidgetItem

from opij1di_gui.chart.scene import Scene, between
from opij1di_gui.chart.tips import Hit
from opij1di_gui.chart.view import ChartView
from opij1di_gui.planning import verdict
from opij1di_gui.session.session import Session
from opij1di_gui.teaching.practice import Practice, Question
from opij1di_gui.teaching.run import MOST_MACHINES, Run, what_is_dropped
from opij1di_gui.ui.kit import widgets
from opij1di_gui.ui.kit.widgets import STRETCH
from opij1di_solver import InputError, Instance, check, generate, trace
from opij1di_solver.generating import new_seed
from opij1di_solver.model.features import described
from opij1di_solver.model.values import Ints
from opij1di_solver.text.language import tr
from opij1di_solver.views import sentences

_MOST_JOBS = 30
_LARGEST_SEED = 2**31 - 1
_SEEDS_TRIED = 12
_GLIDE_MS = 450

# One bit of a multiplicative hash, so that neighbouring seeds show no pattern.
_HASH_FACTOR = 2_654_435_761
_HASH_BIT = 1 << 13


def is_infeasible(kind: str, seed: int) -> bool:
    """A surprise goes by the seed, so that a class that shares one gets the same exercise."""
    if kind == "surprise":
        return bool(seed * _HASH_FACTOR & _HASH_BIT)
    return kind == "infeasible"


class _Choices(QListWidget):
    """The answers, as a wrapping row of buttons."""

    def __init__(self) -> None:
        super().__init__()
        self.setFlow(QListView.Flow.LeftToRight)
        self.setWrapping(True)
        self.setSpacing(3)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setSelectionMode(QListView.SelectionMode.NoSelection)
        self.setProperty("role", "choices")
        self.setAccessibleName(tr("Answers"))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space) and self.currentItem():
            self.itemClicked.emit(self.currentItem())
        else:
            super().keyPressEvent(event)


class PracticeView(widgets.Page):
    def __init__(self, session: Session, save_exercise: Callable[[Instance], object]) -> None:
        super().__init__()
        self._session = session
        self._save_exercise = save_exercise
        self.practice: Practice | None = None
        self.motion = True
        self.jobs = widgets.number_box(1, _MOST_JOBS, 5)
        self.machines = widgets.number_box(1, MOST_MACHINES, 3)
        self.seed = widgets.number_box(0, _LARGEST_SEED, 1)
        self.kind = QComboBox()
        for kind, text in (("surprise", tr("a surprise")), ("feasible", tr("yes")), ("infeasible", tr("no"))):
            self.kind.addItem(text, kind)
        self.another = widgets.button(tr("Another like this"), self._another, "primary")
        self.own = widgets.button(tr("Practise on the open plan"), self._begin_on_the_open_plan)
        self.save = widgets.button(tr("Save as exercise…"), self._save)
        self.hint = widgets.button(tr("Hint"), self._give_hint)
        self.reveal = widgets.button(tr("Reveal the verdict"), self._reveal)
        self.again = widgets.button(tr("Start again"), self._start_again)
        self.chart = ChartView()
        self.choices = _Choices()
        self.title = widgets.label(role="muted", wrap=True)
        self.score = widgets.label(bold=True)
        self.prompt = widgets.label(wrap=True, bold=True)
        self.feedback = widgets.label(wrap=True)
        self._glide = QVariantAnimation(self, startValue=0.0, endValue=1.0, duration=_GLIDE_MS)
        self._before: Scene | None = None
        self._after: Scene | None = None
        self._arrange()

        for box in (self.jobs, self.machines, self.seed):
            box.valueChanged.connect(self._generate)
        self.kind.currentIndexChanged.connect(self._generate)
        self.choices.itemClicked.connect(lambda item: self.answer(item.data(Qt.ItemDataRole.UserRole)))
        self.chart.clicked.connect(self._click)
        self._glide.valueChanged.connect(self._show_glide)
        self._generate()

    def begin(self, instance: Instance, colours: Ints | None = None) -> None:
        try:
            self._start(Run(instance, colours))
        except InputError as reason:
            self._say(str(reason), "danger")
            return
        if instance.features:
            text = tr(
                "The open plan has {rules}, so this is its plain version: machines and deadlines only.",
                rules=described(instance.features),
            )
            self._say(f"{text} {what_is_dropped(instance.features)}".strip(), "")

    def answer(self, choice: int) -> None:
        if self.practice is None or self.practice.question is None:
            return
        feedback = self.practice.answer(choice)
        if feedback.right:
            self._say(tr("Right. {reason}", reason=feedback.text), "good")
            self._ask(glide=self.motion)
        else:
            self._say(tr("Not so. {reason}", reason=feedback.text), "danger")

    def _arrange(self) -> None:
        form = QFormLayout()
        for text, field in (
            (tr("&Jobs"), self.jobs),
            (tr("&Machines"), self.machines),
            (tr("&All fit"), self.kind),
            (tr("&Seed"), self.seed),
        ):
            form.addRow(text, field)
        about = widgets.label(
            tr(
                "You make the moves. Click in the chart, or choose an answer below it. The "
                "same four settings give everybody the same exercise."
            ),
            "muted",
            wrap=True,
        )
        side = widgets.column(
            widgets.label(tr("Exercise"), bold=True),
            about,
            form,
            self.another,
            self.own,
            self.save,
            STRETCH,
            spacing=8,
        )
        head = widgets.row(self.title, self.score, self.again, self.reveal, grow=self.title, spacing=10)
        asking = widgets.row(self.prompt, self.hint, grow=self.prompt)
        line = self.fontMetrics().height()
        self.feedback.setMinimumHeight(2 * line + 4)
        self.feedback.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.choices.setFixedHeight(round(5.2 * line))
        paper = widgets.holding(
            widgets.column(
                head, self.chart, self.feedback, asking, self.choices, grow=self.chart, margins=10
            ),
            "paper",
        )
        self.setLayout(widgets.row(side, paper, grow=paper, spacing=12))
        self.main_part = self.choices

    def _exercise(self, seed: int) -> Instance:
        infeasible = is_infeasible(self.kind.currentData(), seed)
        return generate(self.jobs.value(), self.machines.value(), seed=seed, infeasible=infeasible)

    def _generate(self) -> None:
        self.begin(self._exercise(self.seed.value()))

    def _another(self) -> None:
        """Of a few new seeds, the first whose exercise has a shift to make."""
        seeds = [new_seed() for _ in range(_SEEDS_TRIED)]
        lively = (seed for seed in seeds if any(step.kind == "shift" for step in trace(self._exercise(seed))))
        self.seed.setValue(next(lively, seeds[0]))

    def _begin_on_the_open_plan(self) -> None:
        self.begin(self._session.document.instance, self._session.document.ids)

    def _save(self) -> None:
        if self.practice:
            self._save_exercise(self.practice.run.instance)

    def _start_again(self) -> None:
        if self.practice:
            self._start(self.practice.run)

    def _start(self, run: Run) -> None:
        self.practice = Practice(run)
        title = run.instance.title or tr("The open plan")
        self.title.setText(tr("{title}: the plain version", title=title) if run.is_simplified else title)
        self._say("", "")
        self._ask(glide=False)
        self.chart.fit()

    def _ask(self, glide: bool) -> None:
        practice = self.practice
        if practice is None:
            return
        self.prompt.setText(practice.prompt())
        self.score.setText(tr("Score: {points} of {asked}", points=practice.points, asked=practice.asked))
        self.hint.setEnabled(practice.question is not None)
        self.choices.clear()
        metrics = self.fontMetrics()
        for choice, text in practice.choices():
            item = QListWidgetItem(text, self.choices)
            item.setData(Qt.ItemDataRole.UserRole, choice)
            item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
            item.setSizeHint(
                QSize(metrics.horizontalAdvance(text) + 2 * metrics.height(), 2 * metrics.height())
            )
        self.choices.setCurrentRow(0)
        self._glide.stop()
        self._before = self._after
        self._after = practice.scene()
        if glide:
            self._glide.start()
        self._show_glide(0.0 if glide else 1.0)

    def _show_glide(self, progress: float) -> None:
        if self._before and self._after and progress < 1:
            self.chart.show_scene(between(self._before, self._after, progress))
        else:
            self.chart.show_scene(self._after)

    def _click(self, hit: Hit) -> None:
        """A block answers a question about a job, and a column one about a slot."""
        practice = self.practice
        scene = self.chart.scene
        if practice is None or scene is None or hit.due is not None:
            return
        slot = scene.stage.axis.slot(hit.column)
        if practice.question is Question.JOB and hit.block is not None:
            self.answer(practice.run.rows.tolist().index(scene.jobs[hit.block]))
        elif practice.question in (Question.STAIRCASE, Question.SLOT) and slot:
            self.answer(slot)

    def _give_hint(self) -> None:
        if self.practice:
            self._say(self.practice.hint(), "")

    def _reveal(self) -> None:
        if self.practice:
            instance = self.practice.run.instance
            found = check(instance)
            said = [sentences.verdict(found.status)]
            if found.conflicts:
                said.append(verdict.conflicts(instance, found.conflicts))
            self._say(" ".join(said), "")

    def _say(self, text: str, role: str) -> None:
        self.feedback.setText(text)
        widgets.restyle(self.feedback, "role", role)
