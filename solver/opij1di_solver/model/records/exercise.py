"""A homework task, and its answers."""

from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from opij1di_solver import values
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr

HomeworkAnswer: TypeAlias = int | str
"""A number, a job's name, or a fixed word such as "yes". It is never translated."""

USUAL_TOPIC = "left-shift"
LARGEST_ANSWER = 10**15
_TEXTS = ("topic", "task", "student")


class GivenAnswer(NamedTuple):
    """An answer, with the kind of question that it was given to."""

    question: str
    answer: HomeworkAnswer


@dataclass(frozen=True, kw_only=True)
class Exercise:
    """A homework task. `task` is its name in the teacher's folder. Its score comes from the `answers`."""

    topic: str = USUAL_TOPIC
    task: str = ""
    student: str = ""
    answers: tuple[GivenAnswer, ...] = ()

    def to_json(self) -> dict[str, Any]:
        fields = {name: getattr(self, name) for name in _TEXTS}
        fields["answers"] = [list(given) for given in self.answers]
        return {name: value for name, value in fields.items() if value}

    @classmethod
    def from_json(cls, value: object) -> "Exercise":
        fields = values.arguments_for(cls, value)
        texts = {name: values.text(fields[name], name) for name in _TEXTS if name in fields}
        answers = []
        for position, pair in enumerate(values.items(fields.get("answers"), "answers"), 1):
            with located(tr("answer {n}", n=position)):
                answers.append(_given(pair))
        return cls(**texts, answers=tuple(answers))


def _given(pair: object) -> GivenAnswer:
    match values.items(pair, tr("an answer")):
        case [question, str() as word]:
            return GivenAnswer(values.text(question, tr("the question")), values.text(word, tr("an answer")))
        case [question, count]:
            number = values.whole_number(count, tr("an answer"), -LARGEST_ANSWER, LARGEST_ANSWER)
            return GivenAnswer(values.text(question, tr("the question")), number)
    raise InputError(tr("this must be a list of two: the question, and its answer"))
