"""A change by hand: the visits that move together, and what speaks against it."""

from typing import Literal, NamedTuple

from opij1di_solver.compiled import obstacles
from opij1di_solver.compiled.obstacles import Obstacle
from opij1di_solver.model.instance import Instance

Objection = Obstacle | Literal["deadline"]


class Move(NamedTuple):
    """A visit's new place: its first `slot` and its room."""

    job: int
    machine: int
    slot: int
    copy: int


class Chain(NamedTuple):
    """Visits that change place together, the one that was asked for first.

    `objection` is the first move that breaks a rule or makes a job later, and what it breaks.
    """

    moves: list[Move]
    objection: tuple[Move, Objection] | None


def objection_to(move: Move, instance: Instance, last_allowed: int) -> Objection | None:
    """Return what forbids a move, other visits aside, or None.

    `last_allowed` is the job's deadline or, if it is late already, its end.
    """
    compiled = instance.compiled
    if (move.job, move.machine) in compiled.happened:
        return obstacles.HAPPENED
    if obstacle := compiled.obstacle(move.job, move.machine, move.slot, move.copy):
        return obstacle
    last = move.slot + compiled.length(move.job, move.machine) - 1
    return "deadline" if last > last_allowed else None
