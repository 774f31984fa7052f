"""Ejection with growing weights, for a day so tight that small moves are stuck.

A party takes the route that suits it, and ejects whoever is in its way. Each of those does the same in its
turn. A party gains weight whenever it has had to eject, and routes avoid the heavy, so the search never goes
round in a circle. After Nagata and Bräysy's guided ejection search (2009).
"""

import random
from collections.abc import Callable, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.draft import DraftPlan
from opij1di_solver.engines.shared.load import PoolLoad
from opij1di_solver.engines.shared.local.placing import MOST_ROUTED_TOGETHER, Placer
from opij1di_solver.engines.shared.local.prices import PriceList
from opij1di_solver.engines.shared.problem import TaskPlan
from opij1di_solver.engines.shared.router import BARRED, Prices, Route

_MOST_LINKS = 400
_MOST_HOMELESS = 14
"""A chain that has ejected so many is seldom going to house them all."""
_MOST_STEPS_PRICED = 400
_PRICE_OF_A_CHANGE = 0.3


class PartyDemand(NamedTuple):
    """What a party wants: places for `tasks`, each at one of its `starts`."""

    tasks: tuple[int, ...]
    starts: tuple[Bits, ...]


class Ejection(NamedTuple):
    """`before` has the old places of each party that was touched. The `homeless` among them are lifted."""

    before: dict[int, TaskPlan]
    homeless: dict[int, PartyDemand]
    links: int


class Ejector:
    """Makes chains of ejections in a draft. The weights go on growing from one chain to the next."""

    def __init__(self, draft: DraftPlan, placer: Placer, draw: random.Random) -> None:
        problem = draft.problem
        self._draft = draft
        self._problem = problem
        self._placer = placer
        self._draw = draw
        self._steps = draft.last_used + 1 + 2 * max(problem.work_of_party)
        self._base = [float(self._base_weight(party)) for party in range(len(problem.parties))]
        self._prices = PriceList(draft, self._base.copy(), self._steps)
        self._allowed: dict[tuple[PartyDemand, Bits], tuple[int, Prices]] = {}

    def can_move(self, party: int) -> bool:
        return self._base[party] < BARRED

    def run(self, party: int, demand: PartyDemand, is_tight: bool, budget: Budget) -> Ejection:
        """Give a party what it wants by a chain of ejections, cut where it left the least weight out."""
        draft = self._draft
        tasks_of = self._problem.tasks_of_party
        if not self.can_move(party):
            return Ejection({party: draft.plan(tasks_of[party])}, {}, links=1)
        history = [(party, draft.plan(tasks_of[party]))]
        draft.lift(tasks_of[party])
        homeless = {party: demand}
        least, cut, homeless_at_the_cut = self._base[party], len(history), homeless.copy()
        links = 0
        while homeless and links < _MOST_LINKS and len(homeless) <= _MOST_HOMELESS and not budget.spent():
            links += 1
            party, demand = homeless.popitem()
            if not self._take_a_route(party, demand, is_tight, history, homeless):
                break
            weight = sum([self._base[each] for each in homeless])
            if weight <= least:
                least, cut, homeless_at_the_cut = weight, len(history), homeless.copy()
        draft.restore(dict(reversed(history[cut:])))
        return Ejection(dict(reversed(history[:cut])), homeless_at_the_cut, links)

    def _base_weight(self, party: int) -> float:
        """Return what a party weighs before it has ejected anybody. A pin or the past makes it stay."""
        problem = self._problem
        jobs = problem.parties[party]
        tasks = problem.tasks_of_party[party]
        is_held = any(problem.tasks[each].fixed is not None for each in tasks) or jobs[0] in problem.anchored
        if is_held or len(tasks) > MOST_ROUTED_TOGETHER:
            return BARRED
        return min(max(problem.weights[job] for job in jobs), 1000)

    def _take_a_route(
        self,
        party: int,
        demand: PartyDemand,
        is_tight: bool,
        history: list[tuple[int, TaskPlan]],
        homeless: dict[int, PartyDemand],
    ) -> bool:
        """Put a lifted party on its cheapest route, and add those whom it ejects to the homeless."""
        draft = self._draft
        problem = self._problem
        route = self._cheapest_route(party, demand, is_tight)
        if route is None:
            return False
        was_homeless = len(homeless)

        def eject(other: int) -> None:
            history.append((other, draft.plan(problem.tasks_of_party[other])))
            homeless[other] = self._present_demand(other)
            draft.lift(problem.tasks_of_party[other])

        if not self._clear(party, demand.tasks, route, eject):
            return False
        history.append((party, draft.plan(problem.tasks_of_party[party])))
        if len(homeless) > was_homeless:
            self._prices.weights[party] += 1
        return self._placer.put_on(list(demand.tasks), route)

    def demand(
        self, party: int, tasks: Sequence[int], late_stop: int | None = None, late_from: int = 0
    ) -> PartyDemand:
        """Return the demand for these tasks to be on time.

        With a `late_stop`, the party's jobs that are late now need only end before that step. They then begin
        at `late_from` or later, and the party's other jobs end before that, if it is given.
        """
        problem = self._problem
        late = set(filter(self._draft.ends_late, problem.parties[party])) if late_stop else ()
        starts = []
        for task in map(problem.tasks.__getitem__, tasks):
            if late_stop and task.job in late:
                count = max(late_stop - task.length + 1, task.on_time_steps)
                starts.append(bits.at_least(bits.below(min(count, self._steps)), late_from))
            else:
                count = task.on_time_steps
                if late_from:
                    count = min(count, late_from - task.length + 1)
                starts.append(bits.below(max(0, min(count, self._steps))))
        return PartyDemand(tuple(tasks), tuple(starts))

    def _present_demand(self, party: int) -> PartyDemand:
        """Return the demand for what a placed party has: its wishes and, if it is late, its present end."""
        stop = self._draft.busy_steps(self._problem.parties[party][0]).bit_length()
        return self.demand(party, self._draft.placed(self._problem.tasks_of_party[party]), late_stop=stop)

    def _cheapest_route(self, party: int, demand: PartyDemand, is_tight: bool) -> Route | None:
        first, allowed = self._allowed_starts(party, demand)
        if not allowed.size:
            return None
        tasks = [self._problem.tasks[number] for number in demand.tasks]
        prices = self._prices.of(tasks, allowed, first, party)
        router = self._placer.router(list(demand.tasks))
        route = router.cheapest(prices, is_tight, self._draw)
        if route is None and is_tight:  # Its own rules may leave it no tight route at all.
            route = router.cheapest(prices, False, self._draw)
        return route and [first + step for step in route]

    def _allowed_starts(self, party: int, demand: PartyDemand) -> tuple[int, Prices]:
        """Return a first step, and from there the prices that a party's own rules put on its starts."""
        problem = self._problem
        tasks = [problem.tasks[number] for number in demand.tasks]
        options = [task.allowed & starts for task, starts in zip(tasks, demand.starts, strict=True)]
        within = self._part_of_time(party, options)
        key = demand, within
        if key not in self._allowed:
            anybody = within & reduce(or_, options)
            first = bits.lowest(anybody) if anybody else 0
            width = max(0, anybody.bit_length() - first)
            is_open = np.array([bits.as_flags((steps & within) >> first, width) for steps in options])
            allowed = np.where(is_open, 0.0, BARRED)
            for row, task in zip(allowed, tasks, strict=True):
                if task.issued_step is not None and first <= task.issued_step < first + width:
                    row += _PRICE_OF_A_CHANGE
                    row[task.issued_step - first] -= _PRICE_OF_A_CHANGE
            self._allowed[key] = first, allowed
        return self._allowed[key]

    def _part_of_time(self, party: int, options: list[int]) -> int:
        """Draw the steps that a route may use: one of the party's days, or a part of a very long time."""
        problem = self._problem
        if problem.chooses_a_day(problem.parties[party][0]):
            days = [day for day in problem.days if all(steps & day for steps in options)]
            return self._draw.choice(days) if days else 0
        anybody = reduce(or_, options)
        if not anybody or bits.span(anybody).bit_count() <= _MOST_STEPS_PRICED:
            return ~0
        half = _MOST_STEPS_PRICED // 2
        first = self._draw.randrange(bits.lowest(anybody), bits.highest(anybody) - half, half)
        return bits.run(first, 2 * half)

    def _clear(self, party: int, numbers: Sequence[int], route: Route, eject: Callable[[int], None]) -> bool:
        """Eject whoever is in the way of a route. Return False if one of them cannot move."""
        loads = self._draft.loads
        problem = self._problem
        claims = []
        for number, step in zip(numbers, route, strict=True):
            task = problem.tasks[number]
            rooms = [loads[pool] for pool in task.pools]
            room = rooms[0]
            if len(rooms) > 1:
                room = min(rooms, key=lambda load: self._price(load, step, task.length))
            claims += [(load, step, task.length) for load in (room, *map(loads.__getitem__, task.needs))]
        for pool in problem.needs_of_party[party]:
            stop = max(step + length for _, step, length in claims)
            claims.append((loads[pool], min(route), stop - min(route)))
        for load, step, length in claims:
            while (held := self._step_in_the_way(load, step, length)) is not None:
                users = load.users.get(held)
                if not users or not self.can_move(other := self._prices.lightest(users)):
                    return False
                eject(other)
        return True

    def _price(self, load: PoolLoad, step: int, length: int) -> float:
        full = bits.members(load.full & bits.run(step, length))
        leavers = {self._prices.lightest(users) if (users := load.users.get(held)) else None for held in full}
        return sum(BARRED if party is None else self._prices.weights[party] for party in leavers)

    def _step_in_the_way(self, load: PoolLoad, step: int, length: int) -> int | None:
        """Return a step that somebody must leave: a full one or, to spare a pause, any in its period."""
        if full := load.full >> step & bits.below(length):
            return step + bits.lowest(full)
        if not load.takes(step, length):
            first, last, _ = next(each for each in load.pool.pauses if each.last >= step)
            used = [held for held in range(first, last + 1) if load.users.get(held)]
            return self._draw.choice(used or [step])
        return None
