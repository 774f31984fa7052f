"""The rules that can keep one visit out of one place, each with its one sentence."""

from enum import Enum, auto

from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import short


class Obstacle(Enum):
    """Deadlines and other visits are no obstacles: those are for a plan to weigh."""

    ARRIVAL = auto()
    AWAY = auto()
    CLOSED = auto()
    PAST = auto()
    HAPPENED = auto()
    PINNED = auto()

    def sentence(self, job: str, machine: str, when: str) -> str:
        """`when` is a phrase of the time scale: "at 09:20"."""
        sentences = {
            Obstacle.ARRIVAL: tr("{job} cannot be on {machine} {when}, before it has arrived."),
            Obstacle.AWAY: tr("{job} cannot be on {machine} {when}: it is away."),
            Obstacle.CLOSED: tr("{job} cannot be on {machine} {when}: that machine is closed."),
            Obstacle.PAST: tr("{job} cannot be on {machine} {when}, which is past."),
            Obstacle.HAPPENED: tr("{job} cannot be on {machine} {when}: it has been there already."),
            Obstacle.PINNED: tr("{job} cannot be on {machine} {when}: that visit is pinned."),
        }
        return sentences[self].format(job=short(job), machine=short(machine), when=when)
