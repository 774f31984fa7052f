"""Moving one visit where visits differ in length or have an order, so that two slots cannot simply trade."""

from collections.abc import Iterable

from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.compiled import obstacles
from opij1di_solver.editing.engines import problem_as_planned
from opij1di_solver.editing.moves import Chain, Move, objection_to
from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.draft import DraftPlan
from opij1di_solver.engines.shared.load import PoolLoad
from opij1di_solver.engines.shared.problem import TaskPlan
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.values import ANY_COPY


class Shifter:
    """Sends whatever is in a visit's way to the free place nearest to where it, or the visit, was."""

    def __init__(self, instance: Instance, schedule: Schedule) -> None:
        self._instance = instance
        self._timetable = Timetable(instance, schedule)
        self._problem = problem_as_planned(instance, schedule)
        self._tasks = self._problem.tasks
        self._draft = DraftPlan(self._problem)
        self._draft.put(range(len(self._tasks)), *self._problem.plan_of(self._timetable))
        self._last_allowed = instance.deadlines.clip(min=self._timetable.finishes).tolist()

    def chain(self, job: int, machine: int, target: int, copy: int | None) -> Chain:
        number = next(
            each for each in self._problem.tasks_of_job[job] if self._tasks[each].machine == machine
        )
        step = self._problem.steps.step(target)
        load = self._load_for(number, target, copy)
        asked = Move(job, machine, target, max(1, copy or load.copy))
        if reason := objection_to(asked, self._instance, self._last_allowed[job]):
            return Chain([asked], (asked, reason))
        if self._tasks[number].stays_put:  # With no objection, it was asked to go where it is.
            return Chain([asked], None)
        if step is None:
            return Chain([asked], (asked, obstacles.TOO_FAR))

        in_the_way = self._in_the_way(number, step, load)
        party = self._problem.party_of_job[job]
        attempts = [in_the_way]
        if self._problem.has_a_bound_stay[party]:  # The rest of the party may have to come along.
            own = self._draft.placed(self._problem.tasks_of_party[party])
            along = [each for each in own if each != number and self._tasks[each].fixed is None]
            attempts.append(list(dict.fromkeys([*along, *in_the_way])))
        for lifted in attempts:
            touched = [number, *lifted]
            before = self._draft.plan(touched)
            self._draft.lift(touched)
            chain = self._make_way(asked, number, load, lifted, is_followed=lifted is not in_the_way)
            self._draft.move(touched, before)
            if chain.objection is None:
                break
        return chain

    def _load_for(self, number: int, target: int, copy: int | None) -> PoolLoad:
        """Return the room that is asked for, or else an open, empty one: the task's own, if that will do."""
        task = self._tasks[number]
        loads = [self._draft.loads[pool] for pool in self._problem.pools_of_machine[task.machine]]
        if copy:
            return loads[copy - 1]
        step = self._problem.steps.step(target) or 0

        def trouble(load: PoolLoad) -> tuple[bool, int, bool]:
            obstacle = self._instance.compiled.obstacle(task.job, task.machine, target, load.copy)
            others = set(self._users(load, step, task.length)) - {number}
            return obstacle is not None, len(others), load.copy != self._draft.copies[number]

        return min(loads, key=trouble)

    def _in_the_way(self, number: int, step: int, load: PoolLoad) -> list[int]:
        """Return the tasks that hold what this one needs, and those of its party that it leaves no room."""
        problem = self._problem
        task = self._tasks[number]
        found = self._holders(number, step, load)
        its_day = problem.day_of(bits.only(step)) if problem.chooses_a_day(task.job) else ~0
        for other in self._draft.placed(problem.tasks_of_party[problem.party_of_job[task.job]]):
            others = self._tasks[other]
            first = self._first_step(other)
            held = bits.run(first, others.length)
            walk = self._instance.compiled.walk_between(task.machine, others.machine)
            is_too_near = held & bits.run(step, task.length + 2 * walk) >> walk
            in_order = others.job != task.job or self._draft.in_order_with(other, number, step) >> first & 1
            is_left_behind = not held & its_day and others.fixed is None
            if is_too_near or not in_order or is_left_behind:
                found.add(other)
        return sorted(found - {number}, key=self._first_step)

    def _holders(self, number: int, step: int, room: PoolLoad) -> set[int]:
        """Return as few visits as must leave a task's room and its needs, for it to begin at this step."""
        task = self._tasks[number]
        draft = self._draft
        before = draft.plan()
        leaving = [number]
        draft.lift(leaving)
        for load in (room, *map(draft.loads.__getitem__, task.needs)):
            for held in range(step, step + task.length):
                if load.full >> held & 1:
                    leaving += self._visits_in(load, held)[-1:]
                    draft.lift(leaving)
            # If it would still take the last place of a pause, the nearest visits make room for that.
            periods = (range(first, last + 1) for first, last, _ in load.pool.pauses if last >= step)
            for held in sorted(next(periods, ()), key=lambda each: abs(each - step)):
                if not load.takes(step, task.length):
                    leaving += self._visits_in(load, held)
                    draft.lift(leaving)
        draft.put(leaving, *before.of(leaving))
        return set(leaving)

    def _visits_in(self, load: PoolLoad, step: int) -> list[int]:
        """Return the visits that hold a pool at a step, those that can move last. A stay is not one."""
        users = (each for each in load.users.get(step, ()) if self._draft.steps[each] is not None)
        there = [each for each in users if 0 <= step - self._first_step(each) < self._tasks[each].length]
        return sorted(there, key=lambda each: self._tasks[each].fixed is None)

    def _make_way(
        self, asked: Move, moved: int, load: PoolLoad, lifted: list[int], is_followed: bool
    ) -> Chain:
        """Put a task where it was asked to go, then the lifted ones. If it `is_followed`, its own go too."""
        problem = self._problem
        draft = self._draft
        target = problem.steps.step(asked.slot) or 0
        vacated = self._first_step(moved)
        for number in lifted:
            if self._tasks[number].fixed is not None:
                return Chain([asked], (self._where_it_was(number), obstacles.NO_OTHER_PLACE))
        if not draft.is_open(moved, target, load.copy, on_time=False):
            return Chain([asked], (asked, obstacles.NO_ROOM))
        draft.put([moved], [target], [load.copy])
        moves = [asked]
        for number in lifted:
            was = self._first_step(number)
            task = self._tasks[number]
            options = self._options(number)
            if not options:
                return Chain(moves, (self._where_it_was(number), obstacles.NO_OTHER_PLACE))
            is_its_own = problem.party_of_job[task.job] == problem.party_of_job[asked.job]
            # Somebody else takes the place that was given up, if that works. The job's own stay close.
            trades = task.job != asked.job and options & bits.only(vacated) and not options & bits.only(was)
            near = bits.nearest(
                options, max(0, was + target - vacated) if is_followed and is_its_own else was
            )
            draft.put([number], [vacated if trades else near])
            if trades and not draft.keeps_its_stay(problem.party_of_job[task.job]):
                draft.move([number], TaskPlan([near], [ANY_COPY]))
            slot = problem.steps.slot(draft.steps[number] or 0)
            moves.append(Move(task.job, task.machine, slot, max(1, draft.copies[number])))
        for move in moves:
            if not draft.keeps_its_stay(problem.party_of_job[move.job]):
                return Chain(moves, (move, obstacles.BREAKS_A_STAY))
        return Chain(moves, None)

    def _where_it_was(self, number: int) -> Move:
        task = self._tasks[number]
        return Move(
            task.job,
            task.machine,
            self._problem.steps.slot(self._first_step(number)),
            max(1, task.issued_copy),
        )

    def _options(self, number: int) -> Bits:
        """Return where a lifted task can go with nothing else moved, and its job no later than allowed."""
        task = self._tasks[number]
        options = self._draft.options_beside_its_job(number, on_time=False)
        steps_allowed = self._problem.steps.count_to(self._last_allowed[task.job]) - task.length + 1
        return options & bits.below(max(0, min(steps_allowed, options.bit_length())))

    def _first_step(self, number: int) -> int:
        """Return the step at which a task begins in the plan."""
        step = self._tasks[number].issued_step
        assert step is not None, "the problem counts changes from this very plan"
        return step

    @staticmethod
    def _users(load: PoolLoad, step: int, length: int) -> Iterable[int]:
        return (user for held in range(step, step + length) for user in load.users.get(held, ()))
