"""What a drill asks, and the picture that goes with it."""

from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Literal, NamedTuple, TypeAlias

from opij1di_solver.model.records.exercise import LARGEST_ANSWER, HomeworkAnswer
from opij1di_solver.text.language import tr

YES = "yes"
NO = "no"
NONE = 0
"""The answer "none", in place of a job or of a slot."""


class Block(NamedTuple):
    """A visit in a picture. `job` is a row of the instance, and row m is the overflow row."""

    job: int
    slot: int
    row: int
    length: int = 1


class Tint(NamedTuple):
    """Slots that are tinted."""

    first: int
    last: int
    tone: Literal["accent", "warning", "danger"]
    label: str = ""


class Picture(NamedTuple):
    """What the chart shows with a question, in slots and with no Qt.

    `active` are (job, slot) pairs, `lines` the jobs whose deadline is drawn, and `focus` a slot. Until it
    `has_machines`, a row is only a place to stand.
    """

    blocks: Sequence[Block] = ()
    active: Sequence[tuple[int, int]] = ()
    tints: Sequence[Tint] = ()
    lines: Sequence[int] = ()
    focus: int | None = None
    has_machines: bool = False


class Part(NamedTuple):
    """Questions that share some points, however many of them a task has."""

    title: Callable[[], str]
    points: int


class About(Enum):
    """What a click in the chart stands for."""

    JOB = auto()
    SLOT = auto()
    OTHER = auto()


@dataclass(frozen=True, kw_only=True)
class Question:
    """One question of a drill. `kind` is saved with the answer, and `choices` have the buttons' texts.

    `right` has every right answer, the algorithm's own first. `why` explains a right answer, and `why_not`
    a wrong one without giving the right one away. Each is a text, or makes one from the answer.
    """

    kind: str
    part: Part
    prompt: str
    hint: str
    picture: Picture
    right: Sequence[HomeworkAnswer]
    why: str | Callable[[HomeworkAnswer], str]
    why_not: str | Callable[[HomeworkAnswer], str] = ""
    choices: Mapping[HomeworkAnswer, str] = field(default_factory=dict)
    about: About = About.OTHER

    @property
    def typed(self) -> bool:
        """Can any whole number be typed? It can wherever no button offers one."""
        return self.about is not About.JOB and self.choices.keys() <= {NONE}

    def explain(self, answer: HomeworkAnswer) -> str:
        """Return why an answer is right or wrong. With no `why_not`, a wrong one gets the hint."""
        reason = self.why if answer in self.right else self.why_not or self.hint
        return reason if isinstance(reason, str) else reason(answer)

    def takes(self, answer: HomeworkAnswer) -> bool:
        """Can this answer be given at all, rightly or wrongly?"""
        is_a_number = isinstance(answer, int) and abs(answer) <= LARGEST_ANSWER
        return answer in self.choices or (self.typed and is_a_number)

    def text_of(self, answer: HomeworkAnswer) -> str:
        return self.choices.get(answer, str(answer))


Asking: TypeAlias = Generator[Question, HomeworkAnswer, None]
Drill: TypeAlias = Generator[Question, HomeworkAnswer, Picture]
"""Yields each question, is sent the answer to go on from, and returns the picture to end on."""


def yes_or_no() -> dict[HomeworkAnswer, str]:
    return {YES: tr("Yes"), NO: tr("No")}


def numbered(numbers: Iterable[int]) -> dict[HomeworkAnswer, str]:
    return {each: str(each) for each in numbers}
