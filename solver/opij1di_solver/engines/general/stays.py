"""Routes that keep the rules on a party's whole stay: one day, what it needs, and the limit on waiting."""

import random
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from opij1di_solver.engines.general.routing import router_of
from opij1di_solver.engines.general.shapes import shape_of
from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.draft import DraftPlan
from opij1di_solver.engines.shared.problem import Problem
from opij1di_solver.engines.shared.router import Prices, Route, Router


def router_for(draft: DraftPlan, numbers: list[int]) -> Router:
    """Return the router for these tasks of one party. A party with a bound stay must bring all its tasks."""
    problem = draft.problem
    job = problem.tasks[numbers[0]].job
    has_a_past = any(problem.tasks[number].has_happened for number in numbers)
    if has_a_past or problem.chooses_a_day(job) or problem.has_a_bound_stay[problem.party_of_job[job]]:
        return _StayRouter(draft, numbers)
    return router_of(shape_of(problem, numbers))


def jobs_that_cannot_wait(problem: Problem) -> Iterator[int]:
    """Yield the jobs whose own gaps may break the limit on waiting, unless a wish fills them."""
    compiled = problem.instance.compiled
    if compiled.most_waiting is None or not (problem.all_gaps or compiled.walk.between):
        return
    for jobs, numbers in zip(problem.parties, problem.required_of_party, strict=True):
        shape = shape_of(problem, problem.on_the_route(numbers))
        if not router_of(shape._replace(most_waiting=compiled.most_waiting)).can_wait:
            yield from jobs


class _StayRouter:
    """Routes a party within one *stretch* at a time: a run of steps on one day, with all its needs."""

    def __init__(self, draft: DraftPlan, numbers: list[int]) -> None:
        problem = draft.problem
        job = problem.tasks[numbers[0]].job
        self._draft = draft
        self._party = problem.party_of_job[job]
        self._has_needs = bool(problem.needs_of_party[self._party])
        routed = problem.on_the_route(numbers)
        self._positions = [numbers.index(number) for number in routed]
        self._fixed_steps = [problem.tasks[number].fixed or 0 for number in numbers]

        most_waiting = problem.instance.compiled.most_waiting
        self._spans = problem.days if problem.chooses_a_day(job) else [~0]
        if most_waiting is not None:
            self._spans = _cut_at_the_seams(self._spans, problem)
            # The limit counts from now, so the time since the last visit is free.
            past = [problem.stop_of(number) for number in routed if problem.tasks[number].has_happened]
            most_waiting += max(0, problem.now - past[0]) if past else 0
        self._router = router_of(shape_of(problem, routed)._replace(most_waiting=most_waiting))

    @property
    def forced_waiting(self) -> int:
        return self._router.forced_waiting

    def any_route(self, options: Sequence[Bits]) -> Route | None:
        return self._first(self._router.any_route, self._stretches(options))

    def soonest(self, options: Sequence[Bits]) -> Route | None:
        return self._first(self._router.soonest, self._stretches(options))

    def latest(self, options: Sequence[Bits]) -> Route | None:
        return self._first(self._router.latest, self._stretches(options)[::-1])

    def tightest(self, options: Sequence[Bits], start_at: int) -> Route | None:
        router = self._router
        # Those that end before `start_at` come last.
        stretches = sorted(self._stretches(options), key=lambda own: max(own, default=0) >> start_at == 0)
        if route := self._first(lambda own: router.with_no_needless_waiting(own, start_at), stretches):
            return route
        routes = filter(None, (router.with_some_waiting(own, start_at) for own in stretches))
        return self._whole(min(routes, key=router.waiting, default=None))

    def cheapest(self, prices: Prices, is_tight: bool, draw: random.Random) -> Route | None:
        """Return the cheapest route of a party with no past. The prices must keep it to one day."""
        return self._router.cheapest(prices, is_tight, draw)

    def _first(
        self, find: Callable[[Sequence[Bits]], Route | None], stretches: list[list[Bits]]
    ) -> Route | None:
        if not self._positions:
            return self._fixed_steps
        return self._whole(next(filter(None, map(find, stretches)), None))

    def _whole(self, route: Route | None) -> Route | None:
        """Return a route with the steps of the tasks that are behind it."""
        if route is None or len(route) == len(self._fixed_steps):
            return route
        steps = self._fixed_steps.copy()
        for position, step in zip(self._positions, route, strict=True):
            steps[position] = step
        return steps

    def _stretches(self, options: Sequence[Bits]) -> list[list[Bits]]:
        """Return the options of the routed tasks within each stretch that leaves every task some."""
        if not all(options):
            return []
        own = [options[position] for position in self._positions]
        if not self._has_needs:
            return [narrowed for span in self._spans if all(narrowed := [steps & span for steps in own])]
        lengths = self._router.lengths
        in_reach = bits.below(max(own, default=0).bit_length() + max(lengths, default=0))
        free = in_reach & ~self._draft.blocked_steps(self._party)
        least = self._router.work + self._router.forced_waiting
        found = []
        runs = (run for span in self._spans for run in bits.runs(free & span) if run.bit_count() >= least)
        for run in runs:
            narrowed = [steps & run & run >> length - 1 for steps, length in zip(own, lengths, strict=True)]
            if all(narrowed):
                found.append(narrowed)
        return found


def _cut_at_the_seams(spans: list[Bits], problem: Problem) -> list[Bits]:
    """Return the spans cut wherever slots are left out, since a route across would wait through those."""
    edges = [0, *(step + 1 for step in bits.members(problem.steps.seams()))]
    pieces = [*(bits.run(first, stop - first) for first, stop in pairwise(edges)), ~bits.below(edges[-1])]
    return [span & piece for span in spans for piece in pieces if span & piece]
