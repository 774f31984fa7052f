"""Telling time in another way, with other hours, dates or holidays, or in finer slots."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from opij1di_gui.planner.document.document import Document
from opij1di_solver import Clock
from opij1di_solver.editing import retiming
from opij1di_solver.model.timing import Timing


class TimeChange(NamedTuple):
    """The changed document, with sentences on what was converted and on what was lost."""

    document: Document
    converted: list[str]
    lost: list[str]


def change_timing(document: Document, timing: Timing) -> TimeChange:
    """Tell time in this way. Raise InputError if what has happened would move, or the rules cannot hold."""
    if timing == Timing.of(document.instance):
        return TimeChange(document, [], [])
    instance, account = retiming.retimed(document.instance, timing, document.standing.is_the_users)
    return TimeChange(document.with_instance(instance), account.converted, account.lost)


def finer_slot(clock: Clock, lengths: Iterable[int], gaps: Iterable[int]) -> int | None:
    """Return the longest slot that makes these minutes whole, and still begins wherever one does now.

    None if the present one does, or if the changeover leaves room for none.
    """
    changeover = clock.changeover_minutes
    pace = math.gcd(
        clock.slot_minutes + changeover,
        *(length + changeover for length in lengths),
        *(max(0, gap - changeover) for gap in gaps),
    )
    minutes = pace - changeover
    return minutes if 1 <= minutes < clock.slot_minutes else None


def refine(document: Document, slot_minutes: int) -> Document:
    """Take a `finer_slot`. Every rule, and every planned visit, stays at the time that it meant."""
    return document.with_instance(retiming.refined(document.instance, slot_minutes))
