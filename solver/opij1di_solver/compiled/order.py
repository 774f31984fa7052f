"""The order in which a job must visit its machines, and the gaps that it must leave."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise, product
from typing import Any, NamedTuple

from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted

FIRST, ANYWHERE, LAST = RANKS = range(3)


class Link(NamedTuple):
    """The visit to `earlier` ends, and `gap` slots pass, before the visit to `later` begins."""

    earlier: int
    later: int
    gap: int


def backwards(links: Iterable[Link]) -> tuple[Link, ...]:
    """Return the links as they are when time runs backwards."""
    return tuple(Link(later, earlier, gap) for earlier, later, gap in links)


@lru_cache(maxsize=1024)
def in_turn(links: tuple[Link, ...]) -> tuple[Link, ...]:
    """Return the links so that those into a visit come before those out of it."""
    sorter = TopologicalSorter[int]()
    for link in links:
        sorter.add(link.later, link.earlier)
    turn = {visit: at for at, visit in enumerate(sorter.static_order())}
    return tuple(sorted(links, key=lambda link: turn[link.earlier]))


def lead_times(
    least: Iterable[Any],
    lengths: Sequence[Any],
    links: Iterable[Link],
    larger: Callable[[Any, Any], Any] = max,
) -> list[Any]:
    """Return the slots that must pass before each visit: its `least`, or the longest chain of links to it.

    The numbers may be arrays with an entry for each job, if `larger` is `np.maximum`.
    """
    leads = list(least)
    for earlier, later, gap in in_turn(tuple(links)):
        leads[later] = larger(leads[later], leads[earlier] + lengths[earlier] + gap)
    return leads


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
        self._check_no_circle()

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

    def _check_no_circle(self) -> None:
        sorter = TopologicalSorter[int]()
        for earlier, later in self.gaps:
            if self.ranks[earlier] > self.ranks[later]:  # Their positions say the opposite.
                raise self._circle([earlier, later, earlier])
            sorter.add(later, earlier)
        try:
            sorter.prepare()
        except CycleError as error:
            raise self._circle(error.args[1]) from None

    def _circle(self, machines: list[int]) -> InputError:
        circle = " → ".join(quoted(self._names[machine]) for machine in machines)
        return InputError(tr("the order of the machines goes round in a circle: {circle}", circle=circle))
