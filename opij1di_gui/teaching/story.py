"""What the player, the timeline and the exports need of an animation."""

from abc import ABC, abstractmethod
from enum import Enum, auto
from typing import NamedTuple

from opij1di_gui.chart.scene import Scene, between
from opij1di_gui.teaching.run import Run
from opij1di_solver.text.language import tr

NO_VALUE = "–"

Values = tuple[tuple[str, str], ...]
"""The name and the value of each variable of the pseudocode."""


class Phase(Enum):
    START = auto()
    PLACE = auto()
    SHIFT = auto()
    ASSIGN = auto()
    TEST = auto()
    FAIL = auto()

    def title(self) -> str:
        return {
            Phase.START: tr("Start"),
            Phase.PLACE: tr("Place"),
            Phase.SHIFT: tr("Shift left"),
            Phase.ASSIGN: tr("Assign machines"),
            Phase.TEST: tr("Test"),
            Phase.FAIL: tr("No schedule"),
        }[self]


class Frame(NamedTuple):
    """One step at rest. `line` is the line of pseudocode, and `values` its variables."""

    scene: Scene
    phase: Phase
    caption: str
    line: int | None = None
    values: Values = ()
    formula: str = ""


class Story(ABC):
    """Steps 0 to `last`. The frame of a step depends on nothing but the instance and the step.

    `job_steps[j]` is where job number j has its turn, and `phases` where each run of a phase begins.
    """

    last: int
    job_steps: list[int]
    phases: list[tuple[int, Phase]]

    def __init__(self, run: Run) -> None:
        self.run = run

    @abstractmethod
    def code(self) -> list[str]:
        """The lines of pseudocode."""

    @abstractmethod
    def frame(self, step: int) -> Frame: ...


def indent_of(line: str) -> int:
    """Of a line of pseudocode, in spaces."""
    return len(line) - len(line.lstrip())


def gliding(origin: Frame, target: Frame, forward: bool, progress: float) -> Scene:
    """The picture on the way from one frame to another. Going back is going forward in reverse."""
    if progress >= 1:
        return target.scene
    if forward:
        return between(origin.scene, target.scene, progress)
    return between(target.scene, origin.scene, 1 - progress)
