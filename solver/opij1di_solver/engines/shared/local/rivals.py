"""Whom to lift together with a party, so that it can do better."""

import random

from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.draft import DraftPlan
from opij1di_solver.engines.shared.load import PoolLoad
from opij1di_solver.engines.shared.local.placing import MOST_ROUTED_TOGETHER, Placer
from opij1di_solver.engines.shared.problem import Task

_MOST_PARTIES = 6
_MOST_TASKS_GIVEN_WAY = 3
_MOST_PLACES_CLEARED = 4
_MOST_PLACES_BESIDES_A_ROUTE = 2

# How often each of these is done.
_CLEARS_A_ROUTE = 0.7
_CLEARS_A_STAY = 0.5
_TAKES_A_WORSE_WISH = 0.6
_CLEARS_THE_ISSUED_STEP = 0.5
_CLEARS_A_DISTANT_STEP = 0.4


class Rivals:
    """Chooses a party's *rivals*: those who hold places that it could use."""

    def __init__(self, draft: DraftPlan, placer: Placer, draw: random.Random) -> None:
        self._draft = draft
        self._problem = draft.problem
        self._placer = placer
        self._draw = draw

    def with_rivals(
        self, party: int, tasks: list[int], start_at: int, wanted: int | None = None
    ) -> list[int]:
        """Return the party, followed by a few rivals, of its own or of each other.

        It wants places for `tasks`. Among them, `wanted` is a wish that it has not got.
        """
        chosen = [party]
        clears_a_route = wanted is not None or self._draw.random() < _CLEARS_A_ROUTE
        if 0 < len(tasks) <= MOST_ROUTED_TOGETHER and clears_a_route:
            self._clear_a_route(chosen, tasks, start_at, wanted)
        if self._problem.needs_of_party[party] and self._draw.random() < _CLEARS_A_STAY:
            self._clear_a_stay(chosen, party)
        if len(chosen) > 1:
            # The rivals must go somewhere in their turn.
            for _ in range(self._draw.randint(0, _MOST_PLACES_BESIDES_A_ROUTE)):
                self._clear_a_place(chosen, self._draw.choice(chosen[1:]))
        else:
            for _ in range(self._draw.randint(1, _MOST_PLACES_CLEARED)):
                self._clear_a_place(chosen, self._draw.choice([party, *chosen]))
        return chosen

    def _clear_a_route(
        self, chosen: list[int], numbers: list[int], start_at: int, wanted: int | None
    ) -> None:
        """Let a few of the party's tasks go where they like, route it so, and add whoever is there."""
        draft = self._draft
        everything = self._problem.tasks_of_party[chosen[0]]
        before = draft.plan(everything)
        draft.lift(everything)
        options = draft.options(numbers, on_time=True)
        # A task that has nowhere at all to go must be among them, or the move is in vain.
        given_way = {at for at, steps in enumerate(options) if not steps or numbers[at] == wanted}
        more = self._draw.randint(1, _MOST_TASKS_GIVEN_WAY) - (wanted is not None)
        given_way.update(self._draw.choices(range(len(numbers)), k=more))
        for at in given_way:
            task = self._problem.tasks[numbers[at]]
            worse = self._held_by_worse_wishes(task) if numbers[at] == wanted else 0
            options[at] = (
                worse if worse and self._draw.random() < _TAKES_A_WORSE_WISH else self._on_time_steps(task)
            )
        if route := self._placer.route(numbers, options, start_at):
            for at in given_way:
                self._clear_the_way(chosen, self._problem.tasks[numbers[at]], route[at])
        draft.put(everything, *before)

    def _held_by_worse_wishes(self, task: Task) -> int:
        """Return the on-time steps at which a wish of a worse rank begins on a task's machine."""
        tasks = self._problem.tasks
        starts = {
            self._draft.steps[user] or 0
            for pool in task.pools
            for users in self._draft.loads[pool].users.values()
            for user in users
            if tasks[user].rank > task.rank
        }
        return bits.of(starts) & self._on_time_steps(task)

    def _clear_a_place(self, chosen: list[int], party: int) -> None:
        """Add whoever fills a place that one of this party's tasks would like."""
        task = self._problem.tasks[self._draw.choice(self._problem.tasks_of_party[party])]
        load = self._draft.loads[self._draw.choice([*task.pools, *task.needs])]
        if (step := self._wanted_step(task, party, load)) is not None:
            self._add_users(chosen, load, step, task.length)

    def _clear_the_way(self, chosen: list[int], task: Task, step: int) -> None:
        """Add whoever keeps a task from beginning at this step: in its rooms, or at what it needs."""
        rooms = [self._draft.loads[pool] for pool in task.pools]
        if not any(load.takes(step, task.length) for load in rooms):
            self._add_users(chosen, self._draw.choice(rooms), step, task.length)
        for pool in task.needs:
            self._add_users(chosen, self._draft.loads[pool], step, task.length)

    def _clear_a_stay(self, chosen: list[int], party: int) -> None:
        """Add somebody who has what a party needs for its stay, at a time when it could come."""
        load = self._draft.loads[self._draw.choice(self._problem.needs_of_party[party])]
        task = self._problem.tasks[self._draw.choice(self._problem.tasks_of_party[party])]
        if (step := self._wanted_step(task, party, load)) is not None:
            self._add_users(chosen, load, step, task.length)

    def _wanted_step(self, task: Task, party: int, load: PoolLoad) -> int | None:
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

    def _add_users(self, chosen: list[int], load: PoolLoad, step: int, length: int) -> None:
        """Add one party from each of these steps that is full or, if a pause is in the way, from that."""
        tasks = self._problem.tasks
        in_the_way = load.full & bits.run(step, length)
        if not in_the_way and not load.takes(step, length):
            pause = next(each for each in load.pool.pauses if each.last >= step)
            used = [each for each in range(pause.first, pause.last + 1) if load.users.get(each)]
            in_the_way = bits.only(self._draw.choice(used)) if used else 0
        while in_the_way and len(chosen) < _MOST_PARTIES:
            users = load.users.get(bits.lowest(in_the_way))
            if not users:  # The room is closed, and nobody can make way.
                return
            user = self._draw.choice(users)
            if (rival := self._problem.party_of_job[tasks[user].job]) not in chosen:
                chosen.append(rival)
            in_the_way = bits.of(
                each for each in bits.members(in_the_way) if user not in load.users.get(each, ())
            )
