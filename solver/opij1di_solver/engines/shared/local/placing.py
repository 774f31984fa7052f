"""Put jobs into a draft: on time if they can be, and among such places one that suits the layout."""

import random
from collections.abc import Callable
from itertools import filterfalse
from operator import add
from typing import NamedTuple

from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.local.draft import DraftPlan
from opij1di_solver.engines.shared.problem import TaskPlan
from opij1di_solver.engines.shared.router import Route, Router, RouterFor, within_a_day
from opij1di_solver.model.aims import Measure
from opij1di_solver.model.jobs import NO_DEADLINE

MOST_ROUTED_TOGETHER = 40
"""A party with more tasks goes job by job, since routing takes more than linear time."""


class _Request(NamedTuple):
    """Tasks to be routed, with the steps that are open to each, and where to begin looking."""

    tasks: list[int]
    router: Router
    options: list[Bits]
    start_at: int


class Placer:
    """Puts jobs into a draft. While `packing`, it ignores the layout and puts each task as early as it can.

    That is quicker, and leaves more room for others, at the price of much waiting.
    """

    def __init__(self, draft: DraftPlan, router_for: RouterFor, draw: random.Random) -> None:
        self.packing = False
        self._draft = draft
        self._problem = draft.problem
        self._router_for = router_for
        self._routers: dict[tuple[int, ...], Router] = {}
        self._draw = draw
        ways: dict[Measure, Callable[[_Request], Route | None]] = {
            Measure.WAITING: self._waiting_least,
            Measure.EARLINESS: self._near_the_deadline,
            Measure.CHANGED_JOBS: self._as_issued,
            Measure.CHANGED_VISITS: self._as_issued,
        }
        # Every other measure is the lower for a job that ends sooner.
        self._for_the_layout = ways.get(self._problem.goal.layout.measures[0], self._ending_soonest)

    def keep(self, job: int, plan: TaskPlan, on_time: bool) -> None:
        """Put a job where `plan` has it, if all of that is still open."""
        tasks = list(self._problem.tasks_of_job[job])
        steps = [step for number in tasks if (step := plan.steps[number]) is not None]
        if len(steps) < len(tasks):
            return
        copies = [plan.copies[number] for number in tasks]
        options = self._draft.options(tasks, on_time, reaching=max(steps))
        exactly = [each & bits.only(step) for each, step in zip(options, steps, strict=True)]
        has_its_rooms = all(map(self._draft.is_room_open, tasks, steps, copies))
        if has_its_rooms and self.router(tasks).any_route(exactly):
            self._draft.put(tasks, steps, copies)

    def place_on_time(self, jobs: list[int], start_at: int = 0) -> None:
        """Place as many of these jobs of one party as are lifted and can be on time."""
        jobs = self._lifted(jobs)
        if jobs and self._problem.chooses_a_day(jobs[0]):
            self._place_on_one_day(self._problem.party_of_job[jobs[0]], start_at)
            return
        # Together, the members of a group can fill each other's gaps. But their deadlines may differ.
        if len(jobs) > 1 and not self._problem.goal.wants(Measure.EARLINESS):
            tasks = [number for job in jobs for number in self._problem.tasks_of_job[job]]
            if len(tasks) <= MOST_ROUTED_TOGETHER and self._place(tasks, start_at):
                return
        for job in jobs:
            after_the_others = self._draft.busy_steps(job).bit_length()
            self._place(list(self._problem.tasks_of_job[job]), after_the_others or start_at)

    def place_late(self, jobs: list[int]) -> bool:
        """Place these jobs, if lifted, to end as early as they can, whatever their deadlines. Did all fit?

        That fails only for an anchored job: for any other there is room after everything else.
        """
        for job in filterfalse(self._draft.is_placed, jobs):
            tasks = list(self._problem.tasks_of_job[job])
            if self._problem.chooses_a_day(job):
                tasks = self._problem.tasks_of_party[self._problem.party_of_job[job]]
                self._draft.lift(tasks)
            request = _Request(
                tasks, self.router(tasks), self._draft.options(tasks, on_time=False), start_at=0
            )
            if self._problem.goal.counts_changes and self._problem.goal.ignores_delays:
                request = self._held_to_issued_steps(request)
            route = (
                request.router.any_route(request.options) if self.packing else self._ending_soonest(request)
            )
            if route is None:
                return False
            self._draft.put(request.tasks, route)
        return True

    def route(self, tasks: list[int], options: list[Bits], start_at: int) -> Route | None:
        """Return the route that these tasks of one party would take, if they had these options."""
        if not all(options):
            return None
        request = _Request(tasks, self.router(tasks), options, start_at)
        return request.router.any_route(options) if self.packing else self._for_the_layout(request)

    def router(self, tasks: list[int]) -> Router:
        key = tuple(tasks)
        if key not in self._routers:
            self._routers[key] = within_a_day(self._router_for(self._problem, tasks), self._problem, tasks)
        return self._routers[key]

    def _lifted(self, jobs: list[int]) -> list[int]:
        return [job for job in jobs if not self._draft.is_placed(job)]

    def _place_on_one_day(self, party: int, start_at: int) -> None:
        """Place a party's lifted jobs beside its others, or else all anew. Failing that, lift all."""
        problem = self._problem
        everything = problem.tasks_of_party[party]
        lifted = [
            number for job in self._lifted(problem.parties[party]) for number in problem.tasks_of_job[job]
        ]
        if not self._place(lifted, start_at) and len(lifted) < len(everything):
            self._draft.lift(everything)
            self._place(everything, start_at)

    def _place(self, tasks: list[int], start_at: int) -> bool:
        route = self.route(tasks, self._draft.options(tasks, on_time=True), start_at)
        if route is not None:
            self._draft.put(tasks, route)
        return route is not None

    def _waiting_least(self, request: _Request) -> Route | None:
        return request.router.tightest(request.options, request.start_at)

    def _ending_soonest(self, request: _Request) -> Route | None:
        soonest = request.router.soonest(request.options)
        if soonest is None:
            return None
        lengths = [self._problem.tasks[number].length for number in request.tasks]
        end = max(map(add, soonest, lengths))
        options = [
            each & bits.below(end - length + 1) for each, length in zip(request.options, lengths, strict=True)
        ]
        return request.router.tightest(options, request.start_at) or soonest

    def _near_the_deadline(self, request: _Request) -> Route | None:
        job = self._problem.tasks[request.tasks[0]].job
        if self._problem.deadlines[job] == NO_DEADLINE:
            return request.router.any_route(request.options)
        return request.router.latest(request.options)

    def _as_issued(self, request: _Request) -> Route | None:
        return self._waiting_least(self._held_to_issued_steps(request))

    def _held_to_issued_steps(self, request: _Request) -> _Request:
        """Return the request with as many tasks held to their issued steps as still leaves a route."""
        issued = {
            position: bits.only(step)
            for position, number in enumerate(request.tasks)
            if (step := self._problem.tasks[number].issued_step) is not None
            and request.options[position] & bits.only(step)
        }
        all_held = [issued.get(position, each) for position, each in enumerate(request.options)]
        if not issued or request.router.any_route(all_held):
            return request._replace(options=all_held)
        options = request.options
        # In a random order, so that another move may find a better choice.
        for position in self._draw.sample(list(issued), min(len(issued), MOST_ROUTED_TOGETHER)):
            narrowed = options.copy()
            narrowed[position] = issued[position]
            if request.router.any_route(narrowed):
                options = narrowed
        return request._replace(options=options)
