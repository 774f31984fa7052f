"""Room for a late party in a full, issued plan, by the chain of moves that changes the fewest jobs.

A visit takes another's place on its machine, and that one does the same, until the chain reaches free room.
Small moves cannot find such a chain, since each link but the last moves somebody and gains nothing. It is a
shortest path, so a breadth-first search finds it.
"""

from collections import defaultdict, deque
from collections.abc import Iterator

from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.draft import DraftPlan
from opij1di_solver.engines.shared.load import PoolLoad
from opij1di_solver.engines.shared.local.placing import Placer
from opij1di_solver.engines.shared.problem import TaskPlan

_MOST_CHAINS_TRIED = 12

_Chain = list[tuple[int, int]]
"""Tasks with their new steps. Each but the first takes the place that the one before it leaves."""


class ShortestChains:
    """Brings parties on time. While it is in use, nothing else may change the draft."""

    def __init__(self, draft: DraftPlan, placer: Placer) -> None:
        self._draft = draft
        self._problem = draft.problem
        self._tasks = draft.problem.tasks
        self._placer = placer
        self._party_of = [draft.problem.party_of_job[task.job] for task in self._tasks]
        self._steps_beside: dict[int, Bits] = {}
        self._before: dict[int, TaskPlan] = {}
        self._has_changed = [self._is_changed(party) for party in range(len(draft.problem.parties))]

    def bring_on_time(self, party: int, budget: Budget) -> list[int]:
        """Put a late party on time, and return the parties moved. With none, the draft is unchanged."""
        self._before = {}
        self._lift(party)
        blocked = self._put_what_fits(party)
        is_done = all(self._make_room(number, budget) for number in blocked)
        if not is_done or not all(map(self._draft.keeps_its_stay, self._before)):
            self._restore(self._before)
            return []
        for each in self._before:
            self._has_changed[each] = self._is_changed(each)
        return list(self._before)

    def _put_what_fits(self, party: int) -> list[int]:
        """Put as many of a lifted party's tasks on time as find a route, and return the others."""
        required = self._problem.required_of_party[party]
        options = dict(zip(required, self._draft.options(required, on_time=True), strict=True))
        fitting = [number for number in required if options[number]]
        while fitting and not self._placer.put_within(fitting, [options[each] for each in fitting]):
            fitting.remove(min(fitting, key=lambda each: options[each].bit_count()))
        return [number for number in required if number not in fitting]

    def _make_room(self, number: int, budget: Budget) -> bool:
        """Give a lifted task a place. First each job's other visits stay put, and then they may move too."""
        for reroutes in (False, True):
            unwilling: set[int] = set()
            for _ in range(_MOST_CHAINS_TRIED):
                chain = None if budget.spent() else self._shortest_chain(number, reroutes, unwilling)
                if chain is None:
                    break
                stuck = self._follow(chain)
                if stuck is None:
                    return True
                # The search saw each link by itself. Where they fail together, it must look for others.
                unwilling.add(stuck if stuck != number or len(chain) == 1 else chain[-2][0])
        return False

    def _shortest_chain(self, root: int, reroutes: bool, unwilling: set[int]) -> _Chain | None:
        """Return the chain that ends with this task and changes the fewest more jobs, or None."""
        taken_by: dict[int, tuple[int, int] | None] = {root: None}
        seen: dict[tuple[int, int], Bits] = defaultdict(int)
        """By pool and length, the starts that have been looked at."""
        reached: dict[int, Bits] = defaultdict(int)
        """By length, the starts that some task in the queue will look at."""
        parties = {self._party_of[root], *map(self._party_of.__getitem__, unwilling)}
        queue = deque([root])
        while queue:
            number = queue.popleft()
            task = self._tasks[number]
            for pool in task.pools:
                load = self._draft.loads[pool]
                new = self._steps_for(number, reroutes) & ~seen[pool, task.length]
                seen[pool, task.length] |= new
                if free := new & ~load.barred(task.length):
                    chain = [(number, bits.nearest(free, task.issued_step or 0))]
                    while link := taken_by[chain[-1][0]]:
                        chain.append(link)
                    return chain
                for step, user in self._who_could_leave(load, task.machine, new, task.length):
                    party = self._party_of[user]
                    steps = 0 if party in parties else self._steps_for(user, reroutes)
                    length = self._tasks[user].length
                    # To move a job that has changed already costs nothing more, so it goes first.
                    is_free = self._has_changed[party]
                    if steps & ~(seen[pool, length] if is_free else reached[length]):
                        reached[length] |= steps
                        parties.add(party)
                        taken_by[user] = number, step
                        queue.insert(0 if is_free else len(queue), user)
        return None

    def _who_could_leave(
        self, load: PoolLoad, machine: int, starts: Bits, length: int
    ) -> Iterator[tuple[int, int]]:
        """Yield each of these starts with each task whose leaving would be enough to open it."""
        steps = self._draft.steps
        for start in bits.members(starts & ~bits.reaching(load.pool.closed, length)):
            full = load.full & bits.run(start, length)
            for user in load.users.get(bits.lowest(full), ()) if full else ():
                task = self._tasks[user]
                is_enough = not full >> (steps[user] or 0) + task.length
                if is_enough and task.fixed is None and task.machine == machine:
                    yield start, user

    def _steps_for(self, number: int, reroutes: bool) -> Bits:
        """Return where a task could begin on time if its room were free."""
        task = self._tasks[number]
        if reroutes:
            steps = task.allowed & bits.below(min(task.on_time_steps, self._draft.last_used + 2))
        else:
            if number not in self._steps_beside:
                self._steps_beside[number] = self._draft.steps_beside_its_party(number)
            steps = self._steps_beside[number]
        for pool in task.needs:
            steps &= ~self._draft.loads[pool].barred(task.length)
        return steps

    def _follow(self, chain: _Chain) -> int | None:
        """Make the moves of a chain. If one fails, undo them, and return its task."""
        draft = self._draft
        before = {}
        for number, step in chain:
            party = self._party_of[number]
            own = self._problem.tasks_of_party[party]
            before[party] = draft.plan(own)
            numbers = sorted({number, *draft.placed(own)})
            self._lift(party)
            options = draft.options(numbers, on_time=True, reaching=step)
            options[numbers.index(number)] &= bits.only(step)
            if not self._placer.put_within(numbers, options):
                self._restore(before)
                return number
        return None

    def _lift(self, party: int) -> None:
        own = self._problem.tasks_of_party[party]
        self._before.setdefault(party, self._draft.plan(own))
        self._draft.lift(own)
        self._forget_steps(party)

    def _restore(self, places: dict[int, TaskPlan]) -> None:
        self._draft.restore(places)
        for party in places:
            self._forget_steps(party)

    def _forget_steps(self, party: int) -> None:
        for number in self._problem.tasks_of_party[party]:
            self._steps_beside.pop(number, None)

    def _is_changed(self, party: int) -> bool:
        numbers = self._problem.tasks_of_party[party]
        issued = [(self._tasks[number].issued_step, self._draft.steps[number]) for number in numbers]
        return all(step is None for step, _ in issued) or any(was not in (None, step) for was, step in issued)
