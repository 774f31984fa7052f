"""Whom to lift together with a party, so that it can do better."""

import random

from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.local.draft import DraftPlan, Load
from opij1di_solver.engines.shared.local.placing import MOST_ROUTED_TOGETHER, Placer
from opij1di_solver.engines.shared.problem import Task

_MOST_PARTIES = 6
_MOST_TASKS_GIVEN_WAY = 3
_MOST_PLACES_CLEARED = 4
_MOST_PLACES_BESIDES_A_ROUTE = 2

# How often each of these is done.
_CLEARS_A_ROUTE = 0.7
_CLEARS_THE_ISSUED_STEP = 0.5
_CLEARS_A_DISTANT_STEP = 0.4


class Rivals:
    """Chooses a party's *rivals*: those who hold places that it could use."""

    def __init__(self, draft: DraftPlan, placer: Placer, draw: random.Random) -> None:
        self._draft = draft
        self._problem = draft.problem
        self._placer = placer
        self._draw = draw

    def with_rivals(self, party: int, start_at: int) -> list[int]:
        """Return the party, followed by a few rivals, of its own or of each other."""
        chosen = [party]
        tasks = self._problem.tasks_of_party[party]
        if len(tasks) <= MOST_ROUTED_TOGETHER and self._draw.random() < _CLEARS_A_ROUTE:
            self._clear_a_route(chosen, tasks, start_at)
        if len(chosen) > 1:
            # The rivals must go somewhere in their turn.
            for _ in range(self._draw.randint(0, _MOST_PLACES_BESIDES_A_ROUTE)):
                self._clear_a_place(chosen, self._draw.choice(chosen[1:]))
        else:
            for _ in range(self._draw.randint(1, _MOST_PLACES_CLEARED)):
                self._clear_a_place(chosen, self._draw.choice([party, *chosen]))
        return chosen

    def _clear_a_route(self, chosen: list[int], numbers: list[int], start_at: int) -> None:
        """Let a few of the party's tasks go where they like, route it so, and add whoever is there."""
        draft = self._draft
        before = draft.plan(numbers)
        draft.lift(numbers)
        options = draft.options(numbers, on_time=True)
        # A task that has nowhere at all to go must be among them, or the move is in vain.
        given_way = {at for at, steps in enumerate(options) if not steps}
        given_way.update(
            self._draw.choices(range(len(numbers)), k=self._draw.randint(1, _MOST_TASKS_GIVEN_WAY))
        )
        for at in given_way:
            options[at] = self._on_time_steps(self._problem.tasks[numbers[at]])
        if route := self._placer.route(numbers, options, start_at):
            for at in given_way:
                task = self._problem.tasks[numbers[at]]
                held = bits.run(route[at], task.length)
                loads = [draft.loads[pool] for pool in task.pools]
                if all(load.full & held for load in loads):
                    self._add_users(chosen, self._draw.choice(loads), held)
        draft.put(numbers, *before)

    def _clear_a_place(self, chosen: list[int], party: int) -> None:
        """Add whoever fills a place that one of this party's tasks would like."""
        task = self._problem.tasks[self._draw.choice(self._problem.tasks_of_party[party])]
        load = self._draft.loads[self._draw.choice(task.pools)]
        if (step := self._wanted_step(task, party, load)) is not None:
            self._add_users(chosen, load, bits.run(step, task.length))

    def _wanted_step(self, task: Task, party: int, load: Load) -> int | None:
        """Draw a step for a task: its issued one, one beside the rest of its party, or any that is taken."""
        draw = self._draw
        if task.issued_step is not None and draw.random() < _CLEARS_THE_ISSUED_STEP:
            return task.issued_step
        on_time = self._on_time_steps(task)
        beside = self._draft.steps[draw.choice(self._problem.tasks_of_party[party])]
        if beside is not None and draw.random() >= _CLEARS_A_DISTANT_STEP:
            work = self._problem.work_of_party[party]
            near = max(0, beside + draw.randint(-work, work))
            if on_time & bits.only(near):
                return near
        taken = on_time & load.barred(task.length)
        if not taken:
            return None
        return bits.lowest(bits.at_least(taken, draw.randint(bits.lowest(taken), bits.highest(taken))))

    def _on_time_steps(self, task: Task) -> int:
        """Return a task's on-time steps, whoever else is there, but not past the end of the plan."""
        return task.allowed & bits.below(min(task.on_time_steps, self._draft.last_used + 2))

    def _add_users(self, chosen: list[int], load: Load, wanted: int) -> None:
        """Add to `chosen` one party from each of the wanted steps that is full."""
        tasks = self._problem.tasks
        in_the_way = load.full & wanted
        while in_the_way and len(chosen) < _MOST_PARTIES:
            users = load.users.get(bits.lowest(in_the_way))
            if not users:  # The room is closed, and nobody can make way.
                return
            user = self._draw.choice(users)
            if (rival := self._problem.party_of_job[tasks[user].job]) not in chosen:
                chosen.append(rival)
            in_the_way &= ~bits.run(self._draft.steps[user] or 0, tasks[user].length)
