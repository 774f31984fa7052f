"""The two ways to work through a task: practising, with help, and an exercise, whose answers count."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from opij1di_gui.teaching.practice.attempt import AskedQuestion
from opij1di_gui.teaching.practice.questions import Question
from opij1di_gui.teaching.practice.topics import DrillTask
from opij1di_solver.model.exercise import Answer, Given
from opij1di_solver.text.language import tr


class Feedback(NamedTuple):
    right: bool
    text: str


class DrillSession(ABC):
    def __init__(self, task: DrillTask) -> None:
        self.task = task
        self.attempt = task.attempt()

    @property
    def question(self) -> Question | None:
        return self.attempt.question

    @abstractmethod
    def answer(self, answer: Answer) -> Feedback:
        """To the open question, which takes it."""

    @abstractmethod
    def progress(self) -> str:
        """How far it has come."""

    @abstractmethod
    def ending(self) -> str:
        """In place of a question, once there is none."""


class Practice(DrillSession):
    """A question stays until it is answered rightly. A point is a right first answer with no help."""

    def __init__(self, task: DrillTask) -> None:
        super().__init__(task)
        self.points = 0
        self._helped = False

    def answer(self, answer: Answer) -> Feedback:
        question = self.question
        assert question is not None
        if answer not in question.right:
            self._helped = True
            return Feedback(False, tr("Not so. {reason}", reason=question.explain(answer)))
        if not self._helped:
            self.points += 1
        self._helped = False
        return _praise(self.attempt.answer(answer))

    def hint(self) -> str:
        assert self.question is not None
        self._helped = True
        return self.question.hint

    def reveal(self) -> str:
        """Tell the answer, and go on from it with no point."""
        self._helped = False
        return right_answer_text(self.attempt.answer(None))

    def progress(self) -> str:
        return tr("Score: {points} of {asked}", points=self.points, asked=len(self.attempt.steps))

    def ending(self) -> str:
        asked = len(self.attempt.steps)
        return tr(
            "Finished, with {points} of {asked} right at the first try.", points=self.points, asked=asked
        )


class Exam(DrillSession):
    """Each question gets one answer. `is_whole` says whether all the saved answers could be given again."""

    def __init__(self, task: DrillTask, answers: tuple[Given, ...]) -> None:
        super().__init__(task)
        self.is_whole = self.attempt.replay(answers)

    def answer(self, answer: Answer) -> Feedback:
        step = self.attempt.answer(answer)
        return (
            _praise(step)
            if step.is_right
            else Feedback(False, tr("Not so. {reason}", reason=right_answer_text(step)))
        )

    def progress(self) -> str:
        return tr("Answered: {n}", n=len(self.attempt.steps))

    def ending(self) -> str:
        points = self.attempt.points()
        return tr(
            "Finished, with a score of {score} out of {out_of}. Save the file, and hand it in.",
            score=sum(points.values()),
            out_of=sum(part.points for part in points),
        )


def right_answer_text(step: AskedQuestion) -> str:
    """The answer that the run went on from, and why it is right."""
    question = step.question
    return tr(
        "Right answer: {answer}. {reason}",
        answer=question.text_of(step.taken),
        reason=question.explain(step.taken),
    )


def _praise(step: AskedQuestion) -> Feedback:
    return Feedback(True, tr("Right. {reason}", reason=step.question.explain(step.taken)))
