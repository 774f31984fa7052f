"""The Practice tab: the student runs a random task, the open plan, or the exercise that is open."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QEvent, Qt, QVariantAnimation
from PySide6.QtGui import QKeyEvent

from opij1di_gui.app.kit import widgets
from opij1di_gui.chart.scene import Scene, between
from opij1di_gui.chart.tips import Hit
from opij1di_gui.chart.view import ChartView
from opij1di_gui.planner.session.session import Session
from opij1di_gui.teaching.practice.drill_scenes import DrillScenes
from opij1di_gui.teaching.practice.drill_sessions import DrillSession, Exam, Practice
from opij1di_gui.teaching.practice.questions import About
from opij1di_gui.teaching.practice.topics import task_of
from opij1di_gui.teaching.scope import plain_version_warning
from opij1di_gui.teaching.story import Frame, Phase, Story, grows_from
from opij1di_gui.teaching.ui.answer_bar import AnswerBar
from opij1di_gui.teaching.ui.task_panels import ExercisePanel, SettingsPanel
from opij1di_solver import InputError, Instance
from opij1di_solver.compiled.features import described
from opij1di_solver.model.records.exercise import HomeworkAnswer
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.values import Ints

_GLIDE_MS = 450


class PracticeView(widgets.Page):
    """Asks a drill's questions. An open exercise is the drill, and each answer edits its document."""

    def __init__(
        self, session: Session, save_exercise: Callable[[Instance], object], save: Callable[[], object]
    ) -> None:
        super().__init__()
        self._session = session
        self._save_exercise = save_exercise
        self.drill: DrillSession | None = None
        self.motion = True
        self.settings = SettingsPanel()
        self.exercise = ExercisePanel()
        self.hint = widgets.button(tr("Hint"), self._give_hint)
        self.reveal = widgets.button(tr("Show the answer"), self._reveal)
        self.again = widgets.button(tr("Start again"), self._start_again)
        self.chart = ChartView()
        self.bar = AnswerBar()
        self.title = widgets.label(role="muted", wrap=True)
        self.facts = widgets.label(wrap=True)
        self.score = widgets.label(bold=True)
        self.prompt = widgets.label(wrap=True, bold=True)
        self.feedback = widgets.label(wrap=True)
        self._scenes = DrillScenes(Instance(1))
        self._answered: Instance | None = None
        self._glide = QVariantAnimation(self, startValue=0.0, endValue=1.0, duration=_GLIDE_MS)
        self._before: Scene | None = None
        self._after: Scene | None = None
        self._arrange()

        self.settings.changed.connect(self._generate)
        self.settings.own.clicked.connect(self._begin_on_the_open_plan)
        self.settings.another.clicked.connect(lambda: self.bar.setFocus())
        self.settings.save.clicked.connect(self.save_as_exercise)
        self.exercise.save.clicked.connect(lambda: save())
        self.bar.answered.connect(self._answer)
        self.chart.clicked.connect(self._click)
        self._glide.valueChanged.connect(self._show_glide)
        session.edited.connect(self._follow_the_document)
        self._follow_the_document()

    @property
    def story(self) -> Story | None:
        """The questions so far, and nothing of what is still to come."""
        return self._scenes.story(self.drill.attempt) if self.drill else None

    @property
    def frame(self) -> Frame | None:
        """The picture that is in sight."""
        return Frame(self.chart.scene, Phase.TEST, "") if self.drill and self.chart.scene else None

    def save_as_exercise(self) -> None:
        """Save the task that is shown as an exercise, with no answers."""
        if self.drill:
            self._save_exercise(self.drill.task.as_exercise())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Take a digit as an answer wherever the focus is, unless a field has taken the digit."""
        if event.text().isdecimal():
            self.bar.setFocus()
            self.bar.keyPressEvent(event)
        else:
            event.ignore()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange and self.drill:  # The answers are sized by the font.
            self._ask(glide=False)
        super().changeEvent(event)

    def _arrange(self) -> None:
        head = widgets.row(self.title, self.score, self.again, grow=self.title, spacing=10)
        asking = widgets.row(self.prompt, self.hint, self.reveal, grow=self.prompt)
        for button in (self.hint, self.reveal):
            button.setToolTip(tr("This costs the question's point."))
        self.feedback.setAlignment(Qt.AlignmentFlag.AlignTop)
        parts = (head, self.facts, self.chart, self.feedback, asking, self.bar)
        paper = widgets.container(widgets.column(*parts, grow=self.chart, margins=10), "paper")
        self.setLayout(widgets.row(self.settings, self.exercise, paper, grow=paper, spacing=12))
        self.main_part = self.bar

    def _follow_the_document(self) -> None:
        instance = self._session.document.instance
        is_an_exercise = instance.exercise is not None
        was_an_exercise = self.bar.confirms
        self.bar.confirms = is_an_exercise
        self.exercise.setVisible(is_an_exercise)
        for part in (self.settings, self.hint, self.reveal, self.again):
            part.setVisible(not is_an_exercise)
        if is_an_exercise and instance is not self._answered:
            self._open_exercise(instance)
        elif not is_an_exercise and (was_an_exercise or self.drill is None):
            self._generate()

    def _open_exercise(self, instance: Instance) -> None:
        assert instance.exercise is not None
        self.exercise.student.setText(instance.exercise.student)
        self.exercise.student.setVisible(bool(instance.exercise.student))
        try:
            exam = Exam(task_of(instance), instance.exercise.answers)
        except InputError as reason:
            self._clear()
            self._say(phrases.sentence(str(reason)), "danger")
            return
        self._start(exam)
        if not exam.is_whole:
            text = tr(
                "The saved answers do not fit this task from number {n} on. Answering now replaces those.",
                n=len(exam.attempt.steps) + 1,
            )
            self._say(text, "danger")

    def _generate(self) -> None:
        self._start(Practice(self.settings.task()))

    def _begin_on_the_open_plan(self) -> None:
        document = self._session.document
        try:
            task = self.settings.topic.begin(document.instance)
        except InputError as reason:
            self._say(str(reason), "danger")
            return
        self._start(Practice(task), document.ids)
        self.bar.setFocus()
        if dropped := document.instance.features - task.instance.features:
            self.title.setText(tr("{title}: the plain version", title=self.title.text()))
            text = tr("The open plan has {rules}, which this task leaves out.", rules=described(dropped))
            self._say(f"{text} {plain_version_warning(dropped)}".strip())

    def _start_again(self) -> None:
        if self.drill:
            self.drill = Practice(self.drill.task)
            self._say("")
            self._ask(glide=False)
            self.bar.setFocus()

    def _start(self, drill: DrillSession, colours: Ints | None = None) -> None:
        topic, instance = drill.task
        self.drill = drill
        self._scenes = DrillScenes(instance, colours)
        self.title.setText(instance.title or tr("The open plan"))
        self.facts.setText(topic.facts(instance))
        self.facts.setVisible(bool(self.facts.text()))
        self._say("")
        self._ask(glide=False)
        self.chart.fit()

    def _clear(self) -> None:
        self.drill = None
        self._glide.stop()
        self.chart.show_scene(None)
        self.bar.ask(None)
        for label in (self.title, self.facts, self.score, self.prompt):
            label.clear()

    def _answer(self, answer: HomeworkAnswer) -> None:
        drill = self.drill
        if drill is None or (question := drill.question) is None:
            return
        feedback = drill.answer(answer)
        self._say(feedback.text, "good" if feedback.right else "danger")
        if drill.question is not question:
            self._ask(glide=self.motion)
        document = self._session.document
        if exercise := document.instance.exercise:
            answered = document.changed(exercise=replace(exercise, answers=drill.attempt.answers))
            self._answered = answered.instance
            self._session.edit(tr("Answer"), answered)

    def _ask(self, glide: bool) -> None:
        drill = self.drill
        assert drill is not None
        question = drill.question
        self.prompt.setText(question.prompt if question else drill.ending())
        self.score.setText(drill.progress())
        self.hint.setEnabled(question is not None)
        self.reveal.setEnabled(question is not None)
        # Room for two lines each, so that the chart does not jump from one question to the next.
        for label in (self.feedback, self.prompt):
            label.setMinimumHeight(2 * self.fontMetrics().height() + 4)
        self.bar.ask(question, drill.task.instance.jobs.names)
        self._glide.stop()
        self._before = self._after
        self._after = self._scenes.scene(drill.attempt.picture)
        if glide and self._before and grows_from(self._after, self._before):
            self._glide.start()
            self._show_glide(0.0)
        else:
            self._show_glide(1.0)

    def _show_glide(self, progress: float) -> None:
        if self._before and self._after and progress < 1:
            self.chart.show_scene(between(self._before, self._after, progress))
        else:
            self.chart.show_scene(self._after)

    def _click(self, hit: Hit) -> None:
        """Answer a question about a job by a block or a deadline's mark, and one about a slot by a column."""
        scene = self.chart.scene
        if self.drill is None or (question := self.drill.question) is None or scene is None:
            return
        self.bar.setFocus()
        names = scene.stage.instance.jobs.names
        slot = scene.stage.axis.slot(hit.column)
        if question.about is About.JOB and hit.block is not None:
            self.bar.choose(names[scene.jobs[hit.block]])
        elif question.about is About.JOB and hit.due is not None:
            offered = [names[job] for job in hit.due if question.takes(names[job])]
            # A placed job's own blocks say more exactly than a mark that it shares with others.
            if offered and names.index(offered[0]) not in scene.jobs:
                self.bar.choose(offered[0])
        elif question.about is About.SLOT and hit.due is None and slot:
            self.bar.choose(slot)

    def _give_hint(self) -> None:
        if isinstance(self.drill, Practice):
            self._say(self.drill.hint())
            self.bar.setFocus()

    def _reveal(self) -> None:
        if isinstance(self.drill, Practice):
            self._say(self.drill.reveal())
            self._ask(glide=self.motion)
            self.bar.setFocus()

    def _say(self, text: str, role: str = "") -> None:
        self.feedback.setText(text)
        widgets.restyle(self.feedback, "role", role)
