"""The order in which a job must visit its machines, and the gaps that it must leave."""

from collections.abc import Callable, Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise, product
from typing import NamedTuple

from opij1di_solver.model.machines import POSITIONS, Machine, machine_place, unknown_machine
from opij1di_solver.model.time.values import Duration
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted

FIRST, ANYWHERE, LAST = RANKS = range(3)
_RANK_OF = dict(zip((None, *POSITIONS), (ANYWHERE, FIRST, LAST), strict=True))


class Link(NamedTuple):
    """The visit to `earlier` ends, and `gap` slots pass, before the visit to `later` begins."""

    earlier: int
    later: int
    gap: int


class Order:
    """`ranks` has each machine's position, and `gaps` the slots for each pair that `after` names.

    A rule binds only a job that visits both machines. Nothing is inherited through one that it skips.
    """

    def __init__(self, machines: Sequence[Machine], gap_in_slots: Callable[[Duration], int]) -> None:
        self._names = [machine.name for machine in machines]
        self.ranks = [_RANK_OF[machine.position] for machine in machines]
        self.gaps: dict[tuple[int, int], int] = {}
        self._links: dict[tuple[int, ...], tuple[Link, ...]] = {}
        columns = {name: column for column, name in enumerate(self._names)}
        for later, machine in enumerate(machines):
            if machine.after:
                with located(machine_place(later, machine.name)):
                    for name, gap in machine.after.items():
                        if name not in columns:
                            raise unknown_machine(name, columns)
                        self.gaps[columns[name], later] = gap_in_slots(gap)
        self.sequence = self._sequence() if self else list(range(len(machines)))
        """All the machines, in an order that keeps every rule."""

    def __bool__(self) -> bool:
        return bool(self.gaps) or len(set(self.ranks)) > 1

    def links(self, machines: tuple[int, ...]) -> tuple[Link, ...]:
        """For a job that visits these machines: links from which all of its order follows."""
        if machines not in self._links:
            gaps = dict.fromkeys(self._by_position(machines), 0)
            visited = set(machines)
            gaps |= {pair: gap for pair, gap in self.gaps.items() if visited.issuperset(pair)}
            self._links[machines] = tuple(Link(*pair, gap) for pair, gap in gaps.items())
        return self._links[machines]

    def gap(self, earlier: int, later: int) -> int | None:
        """The slots that must pass between these two, or None if this one need not come before that."""
        if (earlier, later) in self.gaps:
            return self.gaps[earlier, later]
        return 0 if self.ranks[earlier] < self.ranks[later] else None

    def _by_position(self, machines: Sequence[int]) -> Iterator[tuple[int, int]]:
        of_rank = ([machine for machine in machines if self.ranks[machine] == rank] for rank in RANKS)
        for earlier, later in pairwise(filter(None, of_rank)):
            yield from product(earlier, later)

    def _sequence(self) -> list[int]:
        sorter = TopologicalSorter[int](dict.fromkeys(range(len(self._names)), ()))
        for earlier, later in self.gaps:
            if self.ranks[earlier] > self.ranks[later]:  # Their positions say the opposite.
                raise self._circle([earlier, later, earlier])
            sorter.add(later, earlier)
        try:
            return sorted(sorter.static_order(), key=self.ranks.__getitem__)
        except CycleError as error:
            raise self._circle(error.args[1]) from None

    def _circle(self, machines: list[int]) -> InputError:
        circle = " → ".join(quoted(self._names[machine]) for machine in machines)
        return InputError(tr("the order of the machines goes round in a circle: {circle}", circle=circle))
