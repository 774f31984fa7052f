"""A circuit's plan as waves: who begins together, and where each of them begins."""

from collections import defaultdict
from typing import NamedTuple

from opij1di_solver.analysis.timetable import Timetable


class Wave(NamedTuple):
    """The jobs that go round one copy of the circuit together.

    `number` counts the distinct starts from 1, so waves that begin together in two copies share it. `seats`
    has each job's row and its starting machine, in the machines' order.
    """

    number: int
    copy: int
    first: int
    last: int
    seats: tuple[tuple[int, int], ...]


def waves(timetable: Timetable) -> list[Wave]:
    """Return the waves in order of time and copy. Without a circuit there are none."""
    if not timetable.instance.circuit:
        return []
    seats: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
    for visits in timetable.by_job():
        if visits:
            opening = visits[0]
            copy = timetable.rooms.of_machine(opening.machine).index(opening.room) + 1
            seats[opening.first, copy].append((opening.job, opening.machine))
    starts = sorted({first for first, _ in seats})
    numbers = {first: number for number, first in enumerate(starts, 1)}
    found = []
    for (first, copy), own in sorted(seats.items()):
        last = max(int(timetable.finishes[job]) for job, _ in own)
        in_order = tuple(sorted(own, key=lambda seat: seat[1]))
        found.append(Wave(numbers[first], copy, first, last, in_order))
    return found
