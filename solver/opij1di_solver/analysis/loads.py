"""How busy each machine and each resource is, day by day or week by week."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np

from opij1di_solver.analysis.holdings import Holdings
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.time.calendar import Calendar
from opij1di_solver.values import Ints

_MOST_SINGLE_DAYS = 10
"""A longer plan is counted by the week."""
_SUNDAY = 6


class Load(NamedTuple):
    """The slots in which a machine's or a resource's places are `held`, and those in which they are open."""

    held: int = 0
    available: int = 0

    @property
    def share(self) -> float | None:
        """The share of the open time that is held. None if it is closed throughout."""
        return self.held / self.available if self.available else None


class Loads:
    """For each machine and resource by name: its count of `visits`, and its load in each of the `periods`.

    A period is a range of slots: a day, a week if `by_week`, or the whole plan if that has no dates.
    """

    def __init__(self, timetable: Timetable) -> None:
        self._timetable = timetable.without_unplaced_visits()
        self._holdings = Holdings(self._timetable)
        self._holds = _holds(self._holdings)
        self.by_week, self.periods = _periods(self._timetable)

    @cached_property
    def of_hosts(self) -> list[Load]:
        """The load of each room and each resource, over all the periods."""
        return self._within(self.periods)

    @cached_property
    def visits(self) -> dict[str, int]:
        visits = dict.fromkeys(self._timetable.instance.need_names, 0)
        hosts, _, _ = self._holds
        for host, count in enumerate(np.bincount(hosts).tolist()):
            visits[self._holdings.owner(host)] += count
        return visits

    @cached_property
    def of(self) -> dict[str, list[Load]]:
        loads = {name: [Load()] * len(self.periods) for name in self.visits}
        owners = list(map(self._holdings.owner, range(len(self._holdings.names))))
        for at, period in enumerate(self.periods):
            for owner, load in zip(owners, self._within([period]), strict=True):
                so_far = loads[owner][at]
                loads[owner][at] = Load(so_far.held + load.held, so_far.available + load.available)
        return loads

    def in_all(self, name: str) -> Load:
        return Load(*map(sum, zip(*self.of[name], strict=True)))

    def _within(self, periods: list[range]) -> list[Load]:
        """Return each host's load over a run of the periods. Nothing is held between two of them."""
        holdings = self._holdings
        if not periods:
            return [Load()] * len(holdings.names)
        hosts, firsts, lasts = self._holds
        within = np.minimum(lasts + 1, periods[-1].stop) - np.maximum(firsts, periods[0].start)
        held = np.bincount(hosts, within.clip(min=0), len(holdings.names))
        starts = [period.start for period in periods]
        slots = sum(map(len, periods))

        def is_counted(slot: int) -> bool:
            return slot in periods[bisect_right(starts, slot) - 1]

        return [
            Load(int(own), (slots - sum(map(is_counted, holdings.closed(host)))) * holdings.places(host))
            for host, own in enumerate(held)
        ]


def _holds(holdings: Holdings) -> tuple[Ints, Ints, Ints]:
    """Return the host, the first slot and the last of every hold, as three columns."""
    timetable = holdings.timetable
    plain = np.array([timetable.room, timetable.first, timetable.last])
    shared = [(host, hold.first, hold.last) for host, holds in holdings.shared.items() for hold in holds]
    is_shared = np.isin(timetable.room, list(holdings.shared))
    hosts, firsts, lasts = np.hstack([plain[:, ~is_shared], np.array(shared, np.int64).reshape(-1, 3).T])
    return hosts, firsts, lasts


def _periods(timetable: Timetable) -> tuple[bool, list[range]]:
    """Return whether the plan is counted by the week, and the slots of each period."""
    instance = timetable.instance
    scale = instance.scale
    end = int(timetable.finishes.max(initial=0))
    if calendar := instance.calendar:
        by_week = end - int(timetable.first.min(initial=end)) >= _MOST_SINGLE_DAYS
        around = (lambda slot: _week_of(calendar, slot)) if by_week else (lambda slot: range(slot, slot + 1))
        return by_week, list(_with_visits(timetable, around))
    if not (nights := scale.nights()):
        return False, [range(1, max(end, scale.last_slot or 0) + 1)]
    by_week = len(nights) > _MOST_SINGLE_DAYS
    days = zip(scale.days, nights, strict=True)
    runs = groupby(days, lambda each: monday_of(each[0].day) if by_week else each[0].day)
    return by_week, [range(run[0][0].first, run[-1][1] + 1) for run in (list(run) for _, run in runs)]


def monday_of(day: date) -> date:
    return day - timedelta(day.weekday())


def _week_of(calendar: Calendar, slot: int) -> range:
    day = calendar.date_of(slot)
    first = slot
    while first > 1 and calendar.date_of(first - 1) >= monday_of(day):
        first -= 1
    sunday = day + min(timedelta(_SUNDAY - day.weekday()), date.max - day)
    return range(first, calendar.slots_by(sunday) + 1)


def _with_visits(timetable: Timetable, period_around: Callable[[int], range]) -> Iterator[range]:
    """Yield the periods in which there is a visit. A calendar has no end, so the others are left out."""
    order = np.argsort(timetable.first)
    firsts = timetable.first[order]
    reaches = np.maximum.accumulate(timetable.last[order])
    slot = 1
    while (first_left := np.searchsorted(reaches, slot)) < len(firsts):
        period = period_around(max(slot, int(firsts[first_left])))
        yield period
        slot = period.stop
