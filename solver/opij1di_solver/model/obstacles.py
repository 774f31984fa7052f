"""The rules that can keep one visit out of one place, each with its one sentence."""

from enum import Enum, auto

from opij1di_solver.model.time.scale import TimeScale
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import named


class Obstacle(Enum):
    """A deadline is no obstacle: that is for a plan to weigh."""

    ARRIVAL = auto()
    AWAY = auto()
    CLOSED = auto()
    ROOM_CLOSED = auto()
    BREAK = auto()
    NOT_ITS_TIME = auto()
    OTHER_DAY = auto()
    PAST = auto()
    HAPPENED = auto()
    PINNED = auto()
    NO_OTHER_PLACE = auto()
    """This and the rest come up only in a change by hand."""
    TOO_FAR = auto()
    OUT_OF_STEP = auto()
    OVERNIGHT = auto()
    TAKEN = auto()
    BUSY = auto()
    GROUP_BUSY = auto()

    def sentence(self, job: str, machine: str, when: str) -> str:
        """`when` is a phrase of the time scale: "at 09:20"."""
        sentences = {
            Obstacle.ARRIVAL: tr("{job} cannot be on {machine} {when}, before it has arrived."),
            Obstacle.AWAY: tr("{job} cannot be on {machine} {when}: it is away."),
            Obstacle.CLOSED: tr("{job} cannot be on {machine} {when}: that machine is closed."),
            Obstacle.ROOM_CLOSED: tr("{job} cannot be on {machine} {when}: that room is closed."),
            Obstacle.BREAK: tr("{job} cannot be on {machine} {when}: the visit would run into a break."),
            Obstacle.NOT_ITS_TIME: tr("{job} cannot be on {machine} {when}: it cannot come then."),
            Obstacle.OTHER_DAY: tr("{job} cannot be on {machine} {when}: it comes on another day."),
            Obstacle.PAST: tr("{job} cannot be on {machine} {when}, which is past."),
            Obstacle.HAPPENED: tr("{job} cannot be on {machine} {when}: it has been there already."),
            Obstacle.NO_OTHER_PLACE: tr("{job} is on {machine} {when}, and has no other place to go."),
            Obstacle.TOO_FAR: tr(
                "{job} cannot be on {machine} {when}: that is too far from everything else."
            ),
            Obstacle.OUT_OF_STEP: tr(
                "{job} cannot be on {machine} {when}: its round would be out of step with a wave."
            ),
            Obstacle.OVERNIGHT: tr(
                "{job} cannot be on {machine} {when}: its round would not fit into the day."
            ),
            Obstacle.TAKEN: tr("{job} cannot be on {machine} {when}: that room is taken."),
            Obstacle.BUSY: tr("{job} cannot be on {machine} {when}: it is elsewhere then."),
            Obstacle.GROUP_BUSY: tr("{job} cannot be on {machine} {when}: another of its group is busy."),
            Obstacle.PINNED: tr("{job} cannot be on {machine} {when}: that visit is pinned."),
        }
        return sentences[self].format(job=named(job), machine=named(machine), when=when)


def too_soon(job: str, machine: str, earlier: str, slot: int, gap: int, scale: TimeScale) -> str:
    """The sentence for a visit that breaks the order. `earlier` is the machine that must come before it."""
    if gap:
        text = tr("{job} cannot be on {machine} {when}: that must come at least {gap} after {earlier}.")
    else:
        text = tr("{job} cannot be on {machine} {when}: that must come after {earlier}.")
    return text.format(
        job=named(job),
        machine=named(machine),
        when=scale.at(slot),
        gap=scale.amount(scale.gap_amount(gap)),
        earlier=named(earlier),
    )
