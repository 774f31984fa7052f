"""Put jobs into a draft: on time if they can be, and among such places one that suits the layout."""

import random
from collections import Counter
from collections.abc import Callable
from itertools import filterfalse
from operator import add
from typing import NamedTuple

from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.draft import DraftPlan
from opij1di_solver.engines.shared.problem import TaskPlan
from opij1di_solver.engines.shared.router import Route, Router, RouterFor
from opij1di_solver.model.aims import Measure
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.values import ANY_COPY

MOST_ROUTED_TOGETHER = 40
"""A party with more tasks goes job by job, since routing takes more than linear time."""

_MOST_ROUTES_TRIED = 8
_MOST_PLACES_FOR_A_WISH = 100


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
        compiled = draft.problem.instance.compiled
        self._may_share = bool(compiled.pauses or (compiled.job_needs and compiled.machine_needs))
        ways: dict[Measure, Callable[[_Request], Route | None]] = {
            Measure.WAITING: self._waiting_least,
            Measure.EARLINESS: self._near_the_deadline,
            Measure.CHANGED_JOBS: self._as_issued,
            Measure.CHANGED_VISITS: self._as_issued,
        }
        # Every other measure is the lower for a job that ends sooner.
        of_the_on_time = [
            each for each in self._problem.goal.layout.measures if each is not Measure.TOTAL_DELAY
        ]
        self._for_the_layout = ways.get(next(iter(of_the_on_time), Measure.FINISHES), self._ending_soonest)

    def keep(self, jobs: list[int], plan: TaskPlan, on_time: bool) -> None:
        """Put these jobs of one party where `plan` has them, each if all of that is still open."""
        problem = self._problem
        is_bound = problem.has_a_bound_stay[problem.party_of_job[jobs[0]]]
        for together in [jobs] if is_bound else [[job] for job in jobs]:
            required = self._required(together)
            if any(plan.steps[number] is None for number in required):
                continue
            wishes = self._wishes_to_keep(together, plan)
            tasks = sorted(required + wishes)
            # A late member of a bound stay is kept with the others, who could not do without it.
            is_strict = on_time and len(together) == 1
            if not tasks or self._draft.try_put(tasks, plan.of(tasks), is_strict) or not wishes:
                continue
            if not required or self._draft.try_put(required, plan.of(required), is_strict):
                for number in wishes:
                    self._try_a_wish_at(number, plan.steps[number], plan.copies[number])

    def place_on_time(self, jobs: list[int], start_at: int = 0) -> None:
        """Place as many of these jobs of one party as are lifted and can be on time."""
        jobs = self._lifted(jobs)
        if not jobs:
            return
        party = self._problem.party_of_job[jobs[0]]
        if self._problem.has_a_bound_stay[party]:
            self._place_a_bound_stay(party, start_at)
            return
        if self._problem.chooses_a_day(jobs[0]):
            self._place_on_one_day(party, start_at)
            return
        # Together, the members of a group can fill each other's gaps. But their deadlines may differ.
        if len(jobs) > 1 and not self._problem.goal.wants(Measure.EARLINESS):
            tasks = self._required(jobs)
            if len(tasks) <= MOST_ROUTED_TOGETHER and self._place(tasks, start_at):
                return
        for job in jobs:
            after_the_others = self._draft.busy_steps(job).bit_length()
            self._place(self._problem.required_of_job[job], after_the_others or start_at)

    def place_with_wishes(self, party: int, wishes: list[int], start_at: int) -> bool:
        """Place all of a lifted party on time, with as many of these wishes from the front as then fit.

        Return False, with nothing placed, if none of them does.
        """
        required = self._problem.required_of_party[party]
        options = dict(
            zip(required + wishes, self._draft.options(required + wishes, on_time=True), strict=True)
        )
        chosen = self.within_the_most([number for number in wishes if options[number]])
        while chosen and len(required) + len(chosen) <= MOST_ROUTED_TOGETHER:
            tasks = sorted(required + chosen)
            request = self._request(tasks, [options[each] for each in tasks], start_at)
            if self._put(request, self._on_time_route):
                return True
            chosen.pop()
        return False

    def add_wish(self, number: int) -> bool:
        """Grant a wish with nothing moved, as near to its party's visits as can be. Was there room?"""
        draft = self._draft
        task = self._problem.tasks[number]
        options = draft.options_beside_its_job(number, on_time=True) if self._may_have_more(task.job) else 0
        busy = draft.busy_steps(task.job) & self._problem.from_today
        middle = max(0, bits.lowest(busy) + bits.highest(busy) - task.length + 1) // 2 if busy else 0
        for _ in range(_MOST_PLACES_FOR_A_WISH):
            if not options:
                break
            is_as_issued = task.issued_step is not None and options >> task.issued_step & 1
            step = task.issued_step if is_as_issued else bits.nearest(options, middle)
            if self._try_a_wish_at(number, step, ANY_COPY):
                return True
            options &= ~bits.only(step or 0)
        return False

    def place_late(self, jobs: list[int]) -> bool:
        """Place these jobs, if lifted, to end as early as they can, whatever their deadlines. Did all fit?

        That fails only for an anchored job: for any other there is room after everything else.
        """
        problem = self._problem
        for job in filterfalse(self._draft.is_placed, jobs):
            party = problem.party_of_job[job]
            tasks = problem.required_of_job[job]
            if problem.chooses_a_day(job) or problem.has_a_bound_stay[party]:
                tasks = problem.required_of_party[party]
                self._draft.lift(problem.tasks_of_party[party])
            request = self._request(tasks, self._draft.options(tasks, on_time=False), start_at=0)
            if not self._put(request, self._late_route):
                # Its own tasks may have been in each other's way. After everything else they cannot be.
                far = [bits.at_least(steps, self._draft.last_used + 1) for steps in request.options]
                if not self._put(request._replace(options=far), self._late_route):
                    return False
        return True

    def put_within(self, tasks: list[int], options: list[Bits]) -> bool:
        """Put these tasks of one party on the route that suits the layout, among these open steps, if any."""
        return self._put(self._request(tasks, options, start_at=0), self._on_time_route)

    def put_on(self, tasks: list[int], route: Route) -> bool:
        """Put tasks on a route that is open to each. Return False if it is not open to all together."""
        party = self._problem.party_of_job[self._problem.tasks[tasks[0]].job]
        if self._may_share or self._problem.has_a_bound_stay[party]:
            return self._draft.try_put(tasks, TaskPlan(list(route), [ANY_COPY] * len(route)), on_time=False)
        self._draft.put(tasks, route)
        return True

    def route(self, tasks: list[int], options: list[Bits], start_at: int) -> Route | None:
        """Return the route that these tasks of one party would take, if they had these options."""
        return self._on_time_route(self._request(tasks, options, start_at)) if all(options) else None

    def router(self, tasks: list[int]) -> Router:
        key = tuple(tasks)
        if key not in self._routers:
            self._routers[key] = self._router_for(self._draft, tasks)
        return self._routers[key]

    def _request(self, tasks: list[int], options: list[Bits], start_at: int) -> _Request:
        return _Request(tasks, self.router(tasks), options, start_at)

    def _lifted(self, jobs: list[int]) -> list[int]:
        return [job for job in jobs if not self._draft.is_placed(job)]

    def _required(self, jobs: list[int]) -> list[int]:
        return [number for job in jobs for number in self._problem.required_of_job[job]]

    def _wishes_to_keep(self, jobs: list[int], plan: TaskPlan) -> list[int]:
        """Return the wishes that `plan` grants these jobs, as far as they may still have them."""
        problem = self._problem
        wishes = []
        for job in jobs if problem.instance.compiled.wishes else ():
            steps = {
                each: step for each in problem.tasks_of_job[job] if (step := plan.steps[each]) is not None
            }
            in_time = [each for each, step in steps.items() if step < problem.tasks[each].on_time_steps]
            if set(in_time).issuperset(problem.required_of_job[job]):
                wishes += [each for each in in_time if problem.tasks[each].rank]
        return self.within_the_most(sorted(wishes, key=lambda each: problem.tasks[each].rank))

    def within_the_most(self, wishes: list[int]) -> list[int]:
        """Return these wishes without those that come after a job's last allowed one."""
        compiled = self._problem.instance.compiled
        if not compiled.most_wishes:
            return wishes
        counts: Counter[int] = Counter()
        kept = []
        for number in wishes:
            job = self._problem.tasks[number].job
            counts[job] += 1
            if counts[job] <= compiled.wishes_left(job):
                kept.append(number)
        return kept

    def _may_have_more(self, job: int) -> bool:
        """Is a job on time, and has it fewer wishes than it may?"""
        problem = self._problem
        required = problem.required_of_job[job]
        steps = [(self._draft.steps[number], problem.tasks[number].on_time_steps) for number in required]
        granted = len(self._draft.placed(problem.tasks_of_job[job])) - len(required)
        is_on_time = all(step is not None and step < on_time_steps for step, on_time_steps in steps)
        if problem.chooses_a_day(job) or problem.has_a_bound_stay[problem.party_of_job[job]]:
            # A party that is placed as a whole cannot begin with a wish.
            is_on_time = is_on_time and not self._lifted(problem.parties[problem.party_of_job[job]])
        return is_on_time and granted < problem.instance.compiled.wishes_left(job)

    def _try_a_wish_at(self, number: int, step: int | None, copy: int) -> bool:
        is_in_order = (
            step is not None and self._draft.options_beside_its_job(number, on_time=True) >> step & 1
        )
        return bool(is_in_order) and self._draft.try_put([number], TaskPlan([step], [copy]), on_time=True)

    def _place_on_one_day(self, party: int, start_at: int) -> None:
        """Place a party's lifted jobs beside its others, or else all anew. Failing that, lift all."""
        problem = self._problem
        lifted = self._required(self._lifted(problem.parties[party]))
        if not self._place(lifted, start_at) and self._draft.placed(problem.tasks_of_party[party]):
            self._draft.lift(problem.tasks_of_party[party])
            self._place(problem.required_of_party[party], start_at)

    def _place_a_bound_stay(self, party: int, start_at: int) -> None:
        """Place all of a party, with as many of its jobs on time as are found to fit. With none, lift all."""
        problem = self._problem
        tasks = problem.required_of_party[party]
        self._draft.lift(problem.tasks_of_party[party])
        if self._place(tasks, start_at) or len(problem.parties[party]) == 1:
            return
        request = self._request(tasks, self._draft.options(tasks, on_time=False), start_at)
        has_one_on_time = False
        for job in sorted(problem.parties[party], key=lambda each: -problem.weights[each]):
            narrowed = [
                steps & bits.below(min(task.on_time_steps, steps.bit_length())) if task.job == job else steps
                for steps, task in zip(request.options, map(problem.tasks.__getitem__, tasks), strict=True)
            ]
            if problem.required_of_job[job] and request.router.any_route(narrowed):
                request = request._replace(options=narrowed)
                has_one_on_time = True
        if has_one_on_time:
            self._put(request, self._late_route)

    def _place(self, tasks: list[int], start_at: int) -> bool:
        return self._put(
            self._request(tasks, self._draft.options(tasks, on_time=True), start_at), self._on_time_route
        )

    def _put(self, request: _Request, find: Callable[[_Request], Route | None]) -> bool:
        """Put tasks on the route that `find` gives them, and say whether there was one."""
        tasks = request.tasks
        sharing = self._sharing(tasks) if self._may_share else []
        for _ in range(_MOST_ROUTES_TRIED):
            route = find(request) if all(request.options) else None
            if route is None:
                return False
            if not sharing:
                self._draft.put(tasks, route)
                return True
            if self._draft.try_put(tasks, TaskPlan(list(route), [ANY_COPY] * len(route)), on_time=False):
                return True
            at = self._draw.choice(sharing)
            request = request._replace(options=request.options.copy())
            request.options[at] &= ~bits.only(route[at])
        return False

    def _sharing(self, numbers: list[int]) -> list[int]:
        """Return the positions of tasks that may each fit and not all together, which no router sees.

        Two visits may take the last places of one pause. A visit may need what its party holds already.
        """
        problem = self._problem
        tasks = [problem.tasks[number] for number in numbers]
        held = problem.needs_of_party[problem.party_of_job[tasks[0].job]]
        pools = [(at, pool) for at, task in enumerate(tasks) for pool in (*task.pools, *task.needs)]
        users = Counter([pool for _, pool in pools])
        return [at for at, pool in pools if pool in held or (users[pool] > 1 and problem.pools[pool].pauses)]

    def _on_time_route(self, request: _Request) -> Route | None:
        return request.router.any_route(request.options) if self.packing else self._for_the_layout(request)

    def _late_route(self, request: _Request) -> Route | None:
        if self._problem.goal.counts_changes and self._problem.goal.ignores_delays:
            request = self._held_to_issued_steps(request)
        return request.router.any_route(request.options) if self.packing else self._ending_soonest(request)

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
