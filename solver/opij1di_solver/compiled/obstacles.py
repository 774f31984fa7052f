"""What can keep one visit out of one place. A rule that bars slots has its own, in its file."""

from typing import NamedTuple

from opij1di_solver.text.language import tr, tr_later
from opij1di_solver.text.phrases import named
from opij1di_solver.time.scale import TimeScale


class Obstacle(NamedTuple):
    """`kind` is that of its violation. A deadline is no obstacle: that is for a plan to weigh."""

    kind: str
    text: str
    other: str = ""
    """The name of a third thing that the text speaks of."""

    def sentence(self, job: str, machine: str, when: str) -> str:
        """Return the reason in words. `when` is a phrase of the time scale: "at 09:20"."""
        return tr(self.text, job=named(job), machine=named(machine), when=when, other=named(self.other))


ROOM_CLOSED = Obstacle("closed", tr_later("{job} cannot be on {machine} {when}: that room is closed."))
BREAK = Obstacle("break", tr_later("{job} cannot be on {machine} {when}: the visit would run into a break."))
NOT_ITS_TIME = Obstacle("days", tr_later("{job} cannot be on {machine} {when}: it cannot come then."))
OTHER_DAY = Obstacle("days", tr_later("{job} cannot be on {machine} {when}: it comes on another day."))
NEED_CLOSED = Obstacle("needs", tr_later("{job} cannot be on {machine} {when}: {other} is not there."))
PAST = Obstacle("now", tr_later("{job} cannot be on {machine} {when}, which is past."))
HAPPENED = Obstacle("now", tr_later("{job} cannot be on {machine} {when}: it has been there already."))
PINNED = Obstacle("pins", tr_later("{job} cannot be on {machine} {when}: that visit is pinned."))

# These come up only in a change by hand.
NO_OTHER_PLACE = Obstacle("move", tr_later("{job} is on {machine} {when}, and has no other place to go."))
TOO_FAR = Obstacle(
    "move", tr_later("{job} cannot be on {machine} {when}: that is too far from everything else.")
)
OUT_OF_STEP = Obstacle(
    "circuit", tr_later("{job} cannot be on {machine} {when}: its round would be out of step with a wave.")
)
OVERNIGHT = Obstacle(
    "circuit", tr_later("{job} cannot be on {machine} {when}: its round would not fit into the day.")
)
TAKEN = Obstacle("machine-clash", tr_later("{job} cannot be on {machine} {when}: that room is taken."))
NO_ROOM = Obstacle(
    "move", tr_later("{job} cannot be on {machine} {when}: what it needs is taken, or has its pause then.")
)
BREAKS_A_STAY = Obstacle(
    "move", tr_later("{job} cannot be on {machine} {when}: it would wait too long, or lack what it needs.")
)
BUSY = Obstacle("job-clash", tr_later("{job} cannot be on {machine} {when}: it is elsewhere then."))
GROUP_BUSY = Obstacle("group", tr_later("{job} cannot be on {machine} {when}: another of its group is busy."))


def too_soon(job: str, machine: str, earlier: str, last: int, slot: int, gap: int, scale: TimeScale) -> str:
    """Return the sentence for a visit that breaks the order. `earlier` comes first, and ends in `last`."""
    if not gap:
        text = tr("{job} cannot be on {machine} {when}: that must come after {earlier}.")
    elif scale.is_gap_covered(last, slot, gap):
        text = tr(
            "{job} cannot be on {machine} {when}: that must come at least {gap} after {earlier}, "
            "and a break does not count towards that."
        )
    else:
        text = tr("{job} cannot be on {machine} {when}: that must come at least {gap} after {earlier}.")
    return text.format(
        job=named(job),
        machine=named(machine),
        when=scale.at(slot),
        gap=scale.amount(scale.gap_amount(gap)),
        earlier=named(earlier),
    )


def no_time_to_walk(job: str, machine: str, earlier: str, slot: int, walk: int, scale: TimeScale) -> str:
    """Return the sentence for a visit that follows its party's visit to `earlier` too closely."""
    return tr(
        "{job} cannot be on {machine} {when}: the walk from {earlier} takes {walk}.",
        job=named(job),
        machine=named(machine),
        when=scale.at(slot),
        walk=scale.amount(scale.gap_amount(walk)),
        earlier=named(earlier),
    )
