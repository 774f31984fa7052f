"""The order in which a job must visit its machines, and the gaps that it must leave."""

from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise, product
from typing import NamedTuple

from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted

FIRST, ANYWHERE, LAST = RANKS = range(3)


class Link(NamedTuple):
    """The visit to `earlier` ends, and `gap` slots pass, before the visit to `later` begins."""

    earlier: int
    later: int
    gap: int


class Order:
    """`ranks` has each machine's position, and `gaps` the slots for each pair that `after` names.

    A rule binds only a job that visits both machines. Nothing is inherited through one that it skips.
    """

    def __init__(self, names: Sequence[str], ranks: list[int], gaps: dict[tuple[int, int], int]) -> None:
        """Raise InputError if the order goes round in a circle. `names` are the machines', for that error."""
        self._names = names
        self.ranks = ranks
        self.gaps = gaps
        self._links: dict[tuple[int, ...], tuple[Link, ...]] = {}
        self.sequence = self._sequence() if self else list(range(len(ranks)))
        """All the machines, in an order that keeps every rule."""

    @classmethod
    def free(cls, machines: int) -> "Order":
        """Return the order in which any machine may come at any time."""
        return cls((), [ANYWHERE] * machines, {})

    def __bool__(self) -> bool:
        return bool(self.gaps) or len(set(self.ranks)) > 1

    def links(self, machines: tuple[int, ...]) -> tuple[Link, ...]:
        """Return links from which all of the order follows, for a job that visits these machines."""
        if machines not in self._links:
            gaps = dict.fromkeys(self._by_position(machines), 0)
            visited = set(machines)
            gaps |= {pair: gap for pair, gap in self.gaps.items() if visited.issuperset(pair)}
            self._links[machines] = tuple(Link(*pair, gap) for pair, gap in gaps.items())
        return self._links[machines]

    def gap(self, earlier: int, later: int) -> int | None:
        """Return the slots that must pass between two visits, or None if `earlier` need not come first."""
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
