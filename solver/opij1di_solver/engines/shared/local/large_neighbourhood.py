"""A large move, for when the small ones are stuck: CP-SAT plans one party and its neighbours in time again.

A tight spot, such as the first hour of a full day, may need a dozen jobs to move at once. That is beyond a
move that lifts a few, and yet far smaller than the whole day.
"""

import copy
import random
from collections import defaultdict
from contextlib import suppress

from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.budget import Budget, OutOfTimeError, TooLargeError
from opij1di_solver.engines.shared.draft import DraftPlan
from opij1di_solver.engines.shared.engine import Engine
from opij1di_solver.engines.shared.exact import TaskScope
from opij1di_solver.engines.shared.problem import Problem, TaskPlan

_FEWEST_TASKS = 80
_MOST_TASKS = 200
_MOST_SECONDS = 0.5


def large_move(
    draft: DraftPlan, party: int, on_time: list[int], engine: Engine, budget: Budget, draw: random.Random
) -> tuple[list[int], TaskPlan] | None:
    """Return a party with its neighbours among those `on_time`, and a plan that has all of these on time.

    Everybody else stays where they are. For a party that is on time already, the plan heeds the layout.
    The result is None if no plan is found.
    """
    problem = draft.problem
    if len(problem.tasks) <= _MOST_TASKS:  # So small a day goes to CP-SAT whole, soon enough.
        return None
    parties = _with_neighbours(draft, party, on_time, draw)
    jobs = [job for each in parties for job in problem.parties[each]]
    free = [number for job in jobs for number in problem.tasks_of_job[job]]
    part, taken = _with_the_others_held(draft, free)
    plans: list[TaskPlan] = []
    with suppress(TooLargeError, OutOfTimeError):
        model = engine.model(
            part, TaskScope(sorted(free), taken=taken), budget.share(1, at_most=_MOST_SECONDS)
        )
        objective = None
        if party in on_time:
            objective = model.measure(problem.goal.layout.measures[0], jobs)
            for number in draft.placed(model.left_out):  # No wish is lost.
                model.cp.add(model.left_out[number] == 0)
        model.search(plans.append, objective, hint=draft.plan())
    return (parties, plans[-1]) if plans else None


def _with_neighbours(draft: DraftPlan, party: int, others: list[int], draw: random.Random) -> list[int]:
    """Return the party, and those of `others`, which all have places, that are nearest to it in time."""
    problem = draft.problem
    first_task = problem.tasks[problem.tasks_of_party[party][0]]
    middle = _middle(draft, party)
    if middle is None:  # It is set aside, so go by its own time.
        middle = (bits.lowest(first_task.allowed) + min(first_task.on_time_steps, draft.last_used)) // 2
    chosen = [party]
    room = draw.randint(_FEWEST_TASKS, _MOST_TASKS)
    for other in sorted(others, key=lambda each: abs((_middle(draft, each) or 0) - middle)):
        room -= len(problem.tasks_of_party[other])
        if room < 0:
            break
        if other != party:
            chosen.append(other)
    return chosen


def _middle(draft: DraftPlan, party: int) -> int | None:
    steps = [
        step for number in draft.problem.tasks_of_party[party] if (step := draft.steps[number]) is not None
    ]
    return (min(steps) + max(steps)) // 2 if steps else None


def _with_the_others_held(draft: DraftPlan, free: list[int]) -> tuple[Problem, dict[int, dict[int, int]]]:
    """Return the problem with these tasks kept near the plan, and the places that the others take."""
    problem = draft.problem
    part = copy.copy(problem)
    part.tasks = problem.tasks.copy()
    so_far = bits.below(draft.last_used + 2)
    wanted: dict[int, int] = defaultdict(int)
    for number in free:
        task = problem.tasks[number]
        part.tasks[number] = task = task._replace(allowed=task.allowed & so_far)
        for pool in (*task.pools, *task.needs):
            wanted[pool] |= (
                so_far if problem.pools[pool].pauses else bits.covered(problem.steps_by(task), task.length)
            )
        for pool in problem.needs_of_party[problem.party_of_job[task.job]]:
            wanted[pool] = so_far
    inside = set(free)
    taken = {
        pool: {
            step: sum(user not in inside for user in draft.loads[pool].users.get(step, ()))
            for step in bits.members(steps)
        }
        for pool, steps in wanted.items()
    }
    return part, taken
