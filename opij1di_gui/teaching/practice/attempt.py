"""One student's way through a drill."""

from collections import Counter
from typing import NamedTuple

from opij1di_gui.teaching.practice.questions import Drill, Part, Picture, Question
from opij1di_solver.model.records.exercise import GivenAnswer, HomeworkAnswer


class AskedQuestion(NamedTuple):
    """A question that is over. With no `answer`, it was passed over."""

    question: Question
    answer: HomeworkAnswer | None

    @property
    def is_right(self) -> bool:
        return self.answer in self.question.right

    @property
    def taken(self) -> HomeworkAnswer:
        """The answer that the run went on from."""
        return self.answer if self.answer is not None and self.is_right else self.question.right[0]


class Attempt:
    """A drill in progress. Each question gets one answer, and a wrong one gives way to the algorithm's."""

    def __init__(self, drill: Drill) -> None:
        self._drill = drill
        self.steps: list[AskedQuestion] = []
        self.question: Question | None = None
        self.picture = Picture()
        self._go_on(None)

    @property
    def answers(self) -> tuple[GivenAnswer, ...]:
        """The answers given so far, in the form in which they are saved."""
        given = ((step.question.kind, step.answer) for step in self.steps)
        return tuple(GivenAnswer(kind, answer) for kind, answer in given if answer is not None)

    def answer(self, answer: HomeworkAnswer | None) -> AskedQuestion:
        """Answer the open question, or pass it over with None, and go on to the next."""
        assert self.question is not None
        step = AskedQuestion(self.question, answer)
        self.steps.append(step)
        self._go_on(step.taken)
        return step

    def replay(self, answers: tuple[GivenAnswer, ...]) -> bool:
        """Give saved answers again. False if one does not belong to its question: the rest are left out."""
        for kind, answer in answers:
            question = self.question
            if question is None or question.kind != kind or not question.takes(answer):
                return False
            self.answer(answer)
        return True

    def pass_over_the_rest(self) -> None:
        while self.question:
            self.answer(None)

    def points(self) -> dict[Part, int]:
        """Return each part's points for a finished drill, by its share of right answers, rounded down."""
        asked = Counter(step.question.part for step in self.steps)
        right = Counter(step.question.part for step in self.steps if step.is_right)
        return {part: part.points * right[part] // asked[part] for part in asked}

    def _go_on(self, answer: HomeworkAnswer | None) -> None:
        try:
            self.question = next(self._drill) if answer is None else self._drill.send(answer)
            self.picture = self.question.picture
        except StopIteration as end:
            self.question = None
            self.picture = end.value
