"""The time that a party needs to get from one visit to the next."""

from collections.abc import Sequence
from typing import NamedTuple


class Walk(NamedTuple):
    """The least slots between two visits of a party: `within` one area, and `between` two."""

    within: int = 0
    between: int = 0

    def gap(self, area: int, other_area: int) -> int:
        return self.within if area == other_area else self.between

    def least_in_all(self, areas: Sequence[int]) -> int:
        """Return the slots of walking on the best route through visits in these areas: area by area."""
        if not areas:
            return 0
        changes_of_area = len(set(areas)) - 1
        return changes_of_area * self.between + (len(areas) - 1 - changes_of_area) * self.within
