"""Lists of slots and periods, such as a machine's closures, as sets of slots and back."""

from collections.abc import Collection, Iterable, Sequence

import numpy as np

from opij1di_solver import limits
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import quoted
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.values import Span
from opij1di_solver.values import consecutive_runs


def slots_in(spans: Iterable[Span], scale: TimeScale) -> frozenset[int]:
    """Return all the slots that these spans touch."""
    slots: set[int] = set()
    for span in spans:
        covered = scale.slots_in(span)
        if len(slots) + len(covered) > limits.MAX_SEARCH_SLOTS:
            message = tr("{period} goes past the limit of {limit} slots")
            raise InputError(message.format(period=quoted(span), limit=number(limits.MAX_SEARCH_SLOTS)))
        slots.update(covered)
    return frozenset(slots)


def spans_of(slots: Collection[int], scale: TimeScale) -> list[Span]:
    """Return spans for exactly these slots: periods, if the scale has times."""
    spans: list[Span] = []
    for run in consecutive_runs(np.array(sorted(slots), np.int64)):
        spans += scale.stored_periods(int(run[0]), int(run[-1]))
    return spans


def with_slots(spans: Sequence[Span], slots: Collection[int], scale: TimeScale) -> list[Span]:
    return _covering(spans, slots_in(spans, scale).union(slots), scale)


def without_slots(spans: Sequence[Span], slots: Collection[int], scale: TimeScale) -> list[Span]:
    return _covering(spans, slots_in(spans, scale).difference(slots), scale)


def overlap(slots: frozenset[int], held: range) -> bool:
    """Is any of `slots` in the range? Either may be very long, so go through the shorter."""
    if len(held) <= len(slots):
        return not slots.isdisjoint(held)
    return any(slot in held for slot in slots)


def _covering(old: Sequence[Span], slots: frozenset[int], scale: TimeScale) -> list[Span]:
    """Return spans for exactly these slots. The old ones that are left whole stay as they were typed."""
    kept = [span for span in old if slots_in([span], scale) <= slots]
    return kept + spans_of(slots - slots_in(kept, scale), scale)
