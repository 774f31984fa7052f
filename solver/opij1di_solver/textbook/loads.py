"""The vector h alone, job by job: where the left shift ends up, without its shifts."""

from collections import Counter
from collections.abc import Iterable, Iterator


def raised_slots(rising_deadlines: Iterable[int], m: int) -> Iterator[tuple[int, ...]]:
    """Yield, for each job, the m slots whose load its turn raises by one. A slot may occur more than once.

    An operation that meets a full slot is passed left until it meets one that is not. It ends before the
    first job that does not fit. Full slots are skipped in runs, so this takes little more than O(nm).
    """
    loads: Counter[int] = Counter()
    left_of_full: dict[int, int] = {}  # For each full slot, an earlier one with only full slots between.
    for deadline in rising_deadlines:
        raised = []
        for wanted in range(deadline - m + 1, deadline + 1):
            slot = _first_with_room(wanted, left_of_full)
            if slot < 1:
                return
            raised.append(slot)
            loads[slot] += 1
            if loads[slot] == m:
                left_of_full[slot] = slot - 1
        yield tuple(raised)


def _first_with_room(slot: int, left_of_full: dict[int, int]) -> int:
    """Return the first slot that is not full, from `slot` leftwards. Those passed learn the short cut."""
    passed = []
    while slot in left_of_full:
        passed.append(slot)
        slot = left_of_full[slot]
    left_of_full.update(dict.fromkeys(passed, slot))
    return slot
