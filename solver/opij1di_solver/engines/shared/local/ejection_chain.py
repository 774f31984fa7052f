"""Room for a late party in a full plan, with few moved: it takes the place of one that is due later.

That one does the same in its turn, until the chain reaches free room. The small moves cannot find such a
chain, since each link but the last moves somebody and gains nothing.
"""

from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.draft import DraftPlan
from opij1di_solver.engines.shared.local.placing import Placer
from opij1di_solver.engines.shared.problem import TaskPlan

_MOST_TRIED_FOR_A_LINK = 30


def make_room_by_a_chain(draft: DraftPlan, placer: Placer, party: int, budget: Budget) -> list[int]:
    """Bring a late party on time, and return the parties moved. With none, the draft is unchanged."""
    tasks_of = draft.problem.tasks_of_party
    before: dict[int, TaskPlan] = {party: draft.plan(tasks_of[party])}
    draft.lift(tasks_of[party])
    while not _placed(draft, placer, party):
        link = None if budget.spent() else _take_a_place(draft, placer, party)
        if link is None:
            draft.lift([number for each in before for number in tasks_of[each]])
            for each, plan in before.items():
                draft.put(tasks_of[each], *plan)
            return []
        party, was = link
        before[party] = was
    return list(before)


def _placed(draft: DraftPlan, placer: Placer, party: int) -> bool:
    """Put all of a lifted party on time, or none of it, and say which."""
    jobs = draft.problem.parties[party]
    placer.place_on_time(jobs)
    if all(map(draft.is_placed, jobs)):
        return True
    draft.lift(draft.problem.tasks_of_party[party])
    return False


def _take_a_place(draft: DraftPlan, placer: Placer, party: int) -> tuple[int, TaskPlan] | None:
    """Put a party in another's place, and return that one with its old places, or None.

    Those due last are tried first, so that the chain is short.
    """
    for other in _due_later_and_in_the_way(draft, party)[:_MOST_TRIED_FOR_A_LINK]:
        tasks = draft.problem.tasks_of_party[other]
        was = draft.plan(tasks)
        draft.lift(tasks)
        if _placed(draft, placer, party):
            return other, was
        draft.put(tasks, *was)
    return None


def _due_later_and_in_the_way(draft: DraftPlan, party: int) -> list[int]:
    problem = draft.problem
    wanted = 0
    for task in map(problem.tasks.__getitem__, problem.tasks_of_party[party]):
        wanted |= bits.covered(problem.steps_by(task), task.length)
    due = [problem.deadlines[jobs[0]] for jobs in problem.parties]
    found = []
    for other, jobs in enumerate(problem.parties):
        # One that is partly elsewhere would not free a whole route.
        busy = draft.busy_steps(jobs[0])
        if due[other] > due[party] and busy and not busy & ~wanted and problem.anchored.isdisjoint(jobs):
            found.append(other)
    return sorted(found, key=due.__getitem__, reverse=True)
