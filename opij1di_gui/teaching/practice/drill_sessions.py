"""The two ways to work through a task: practising, with help, and an exercise, whose answers count."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from opij1di_gui.teaching.practice.attempt import AskedQuestion
from opij1di_gui.teaching.practice.questions import Question
from opij1di_gui.teaching.practice.topics import DrillTask
from opij1di_solver.model.records.exercise import GivenAnswer, HomeworkAnswer
from opij1di_solver.text.language import tr


class Feedback(NamedTuple):
    right: bool
    text: str


class DrillSession(ABC):
    """A student's work on one task."""

    def __init__(self, task: DrillTask) -> None:
        self.task = task
        self.attempt = task.attempt()

    @property
    def question(self) -> Question | None:
        return self.attempt.question

    @abstractmethod
    def answer(self, answer: HomeworkAnswer) -> Feedback:
        """Answer the open question, which must take the answer, and return what the student is to read."""

    @abstractmethod
    def progress(self) -> str:
        """Return a text on how far the student has come."""

    @abstractmethod
    def ending(self) -> str:
        """Return the text that is shown in place of a question, once there is none."""


class Practice(DrillSession):
    """A session in which a question stays until it is right. A point is a right first answer, unhelped."""

    def __init__(self, task: DrillTask) -> None:
        super().__init__(task)
        self.points = 0
        self._helped = False

    def answer(self, answer: HomeworkAnswer) -> Feedback:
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
        """Return the right answer in words, and go on from it with no point."""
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
    """A session with one answer to each question. It `is_whole` if every saved answer could be replayed."""

    def __init__(self, task: DrillTask, answers: tuple[GivenAnswer, ...]) -> None:
        super().__init__(task)
        self.is_whole = self.attempt.replay(answers)

    def answer(self, answer: HomeworkAnswer) -> Feedback:
        step = self.attempt.answer(answer)
        if step.is_right:
            return _praise(step)
        return Feedback(False, tr("Not so. {reason}", reason=right_answer_text(step)))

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
    """Return the answer that the run went on from, and why it is right."""
    question = step.question
    return tr(
        "Right answer: {answer}. {reason}",
        answer=question.text_of(step.taken),
        reason=question.explain(step.taken),
    )


def _praise(step: AskedQuestion) -> Feedback:
    return Feedback(True, tr("Right. {reason}", reason=step.question.explain(step.taken)))
