"""New visits in the free places of a finished plan, with nothing else moved."""

import random
from dataclasses import replace
from itertools import filterfalse

import numpy as np

from opij1di_solver.analysis.rooms import with_copies
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.analysis.wishes import waiting_list
from opij1di_solver.editing.engines import engine_for, has_simple_visits, problem_as_planned
from opij1di_solver.editing.keeping import has_the_same_visits, valid_schedule
from opij1di_solver.engines.circuit.problem import CircuitProblem
from opij1di_solver.engines.circuit.seating import completed
from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.best import Best
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.draft import DraftPlan
from opij1di_solver.engines.shared.local.placing import Placer
from opij1di_solver.engines.shared.local.wishing import Wishing
from opij1di_solver.engines.unit.matching import match
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.text.errors import InputError
from opij1di_solver.values import UNPLANNED, Ints

_MOST_TO_FIT_IN = 2_000


def fitted_in(instance: Instance, schedule: Schedule) -> Schedule | None:
    """Return the schedule without the visits that are no more, and with new ones in free places.

    None if a new one finds no place by its deadline. The schedule has the instance's rows and columns.
    """
    if has_the_same_visits(instance, schedule):
        return schedule
    visits = instance.compiled.visits
    missing = (schedule.slots == UNPLANNED) & visits
    if missing.sum() > _MOST_TO_FIT_IN or (missing.any() and not schedule.slots.any()):
        return None
    slots = schedule.slots * instance.compiled.possible
    rows = np.flatnonzero(missing.any(axis=1))
    jobs = rows[np.argsort(instance.deadlines[rows], kind="stable")].tolist()
    if instance.circuit:
        return _seated_in(instance, schedule)
    if not has_simple_visits(instance):
        return _routed_in(instance, replace(schedule, slots=slots), jobs)
    for job in jobs:
        if not _fit_job(instance, slots, job, np.flatnonzero(missing[job]).tolist()):
            return None
    return with_copies(instance, slots, schedule.copies)


def with_wishes_fitted_in(instance: Instance, valid: Schedule) -> Schedule:
    """Return a valid schedule with the refused wishes that fit into its free places, best rank first."""
    if not instance.compiled.wishes or not waiting_list(Timetable(instance, valid)):
        return valid
    try:
        draft = _draft_of(instance, valid)
    except InputError:  # Too large, which the solver will say when it is asked.
        return valid
    draw = random.Random(0)
    placer = Placer(draft, engine_for(instance).router_for, draw)
    before = draft.plan()
    Wishing(draft, draw).grant_rank_by_rank(list(range(len(draft.problem.parties))), placer.add_wish)
    return valid if draft.plan() == before else draft.problem.schedule(draft.plan())


def offer_with_nobody_moved(best: Best, _budget: Budget) -> None:
    """Offer the issued plan with the new jobs fitted in, if that is valid."""
    instance = best.instance
    if issued := instance.issued or instance.schedule:
        own = issued.arranged(instance.jobs.names, instance.machine_names)
        if valid := valid_schedule(instance, fitted_in(instance, own)):
            best.offer(valid, quietly=True)


def _seated_in(instance: Instance, schedule: Schedule) -> Schedule | None:
    """Give each new job of a circuit the soonest free seat. A new machine would change every round."""
    problem = CircuitProblem(instance)
    old = problem.plan_of(schedule)
    if old is None or (plan := completed(problem, old)) is None:
        return None
    if any(problem.delay(piece, plan[piece].first) for piece in plan.keys() - old.keys()):
        return None
    return problem.schedule(plan)


def _routed_in(instance: Instance, schedule: Schedule, jobs: list[int]) -> Schedule | None:
    """Give each of these jobs a route, for visits of any kind, on which its old visits stay put."""
    try:
        draft = _draft_of(instance, schedule)
    except InputError:  # Too large, which the solver will say when it is asked.
        return None
    problem = draft.problem
    for job in filterfalse(draft.is_placed, jobs):
        party = problem.party_of_job[job]
        own = problem.tasks_of_party[party] if problem.has_a_bound_stay[party] else problem.tasks_of_job[job]
        numbers = sorted({*problem.required(own), *draft.placed(own)})
        before = draft.plan(numbers)
        draft.lift(numbers)
        options = [
            steps if step is None else bits.only(step)
            for steps, step in zip(draft.options(numbers, on_time=True), before.steps, strict=True)
        ]
        router = engine_for(instance).router_for(draft, numbers)
        route = router.tightest(options, start_at=0) if all(options) else None
        if route is None:
            return None
        draft.put(numbers, route, before.copies)
    return problem.schedule(draft.plan()) if problem.is_complete(draft.plan()) else None


def _draft_of(instance: Instance, schedule: Schedule) -> DraftPlan:
    problem = problem_as_planned(instance, schedule)
    tasks = problem.tasks
    draft = DraftPlan(problem)
    draft.put(range(len(tasks)), [task.issued_step for task in tasks], [task.issued_copy for task in tasks])
    return draft


def _fit_job(instance: Instance, slots: Ints, job: int, machines: list[int]) -> bool:
    """Enter these visits in `slots`: close to the deadline or, with none, early. Was there room?"""
    compiled = instance.compiled
    has_deadline = instance.deadlines[job] != NO_DEADLINE
    # In any run of so many slots, each machine is free often enough, unless a rule forbids it.
    reach = len(slots) + 2 * len(instance.machines)
    earliest = max(compiled.now, compiled.arrivals.get(job, 1))
    last = int(instance.deadlines[job]) if has_deadline else earliest + reach
    party_is_busy = slots[compiled.party == compiled.party[job]]
    near = np.setdiff1d(np.arange(max(1, last - reach), last + 1), party_is_busy)
    options = []
    for machine in machines:
        used, loads = np.unique(slots[:, machine], return_counts=True)
        free = np.flatnonzero(~np.isin(near, used[loads >= compiled.copies[machine]])).tolist()
        options.append(bits.of(at for at in free if not compiled.obstacle(job, machine, int(near[at]))))
    chosen = match(options, late=has_deadline)
    if chosen is not None:
        slots[job, machines] = near[chosen]
    return chosen is not None
