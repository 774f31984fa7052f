"""Moving one visit where visits differ in length or have an order, so that two slots cannot simply trade."""

from collections.abc import Iterable

from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.compiled import obstacles
from opij1di_solver.editing.engines import problem_as_planned
from opij1di_solver.editing.moves import Chain, Move, objection_to
from opij1di_solver.engines.shared import bits
from opij1di_solver.engines.shared.bits import Bits
from opij1di_solver.engines.shared.local.draft import DraftPlan, Load
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.schedule import Schedule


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
        touched = [number, *in_the_way]
        before = self._draft.plan(touched)
        self._draft.lift(touched)
        self._draft.put([number], [step], [load.copy])
        chain = self._make_way(asked, in_the_way, vacated=self._first_step(number))
        self._draft.move(touched, before)
        return chain

    def _load_for(self, number: int, target: int, copy: int | None) -> Load:
        """Return the room that is asked for, or else an open, empty one: the task's own, if that will do."""
        task = self._tasks[number]
        loads = [self._draft.loads[pool] for pool in self._problem.pools_of_machine[task.machine]]
        if copy:
            return loads[copy - 1]
        step = self._problem.steps.step(target) or 0

        def trouble(load: Load) -> tuple[bool, int, bool]:
            obstacle = self._instance.compiled.obstacle(task.job, task.machine, target, load.copy)
            others = set(self._users(load, step, task.length)) - {number}
            return obstacle is not None, len(others), load.copy != self._draft.copies[number]

        return min(loads, key=trouble)

    def _in_the_way(self, number: int, step: int, load: Load) -> list[int]:
        """Return the tasks in that room or party at that time, and those left out of order or day."""
        task = self._tasks[number]
        found = set(self._users(load, step, task.length))
        its_day = self._problem.day_of(bits.only(step)) if self._problem.chooses_a_day(task.job) else ~0
        for job in self._problem.parties[self._problem.party_of_job[task.job]]:
            for other in self._problem.tasks_of_job[job]:
                first = self._first_step(other)
                held = bits.run(first, self._tasks[other].length)
                in_order = job != task.job or self._in_order_with(other, number, step) & bits.only(first)
                is_left_behind = not held & its_day and self._tasks[other].fixed is None
                if held & bits.run(step, task.length) or not in_order or is_left_behind:
                    found.add(other)
        return sorted(found - {number}, key=self._first_step)

    def _make_way(self, asked: Move, lifted: list[int], vacated: int) -> Chain:
        moves = [asked]
        for number in lifted:
            was = self._first_step(number)
            task = self._tasks[number]
            options = self._options(number)
            if task.fixed is not None or not options:
                old = Move(task.job, task.machine, self._problem.steps.slot(was), max(1, task.issued_copy))
                return Chain(moves, (old, obstacles.NO_OTHER_PLACE))
            # Somebody else takes the place that was given up, if that works. The job's own stay close.
            trades = task.job != asked.job and options & bits.only(vacated) and not options & bits.only(was)
            step = vacated if trades else bits.nearest(options, was)
            self._draft.put([number], [step])
            slot = self._problem.steps.slot(step)
            moves.append(Move(task.job, task.machine, slot, max(1, self._draft.copies[number])))
        return Chain(moves, None)

    def _options(self, number: int) -> Bits:
        """Return where a lifted task can go with nothing else moved, and its job no later than allowed."""
        task = self._tasks[number]
        (options,) = self._draft.options([number], on_time=False)
        steps_allowed = self._problem.steps.count_to(self._last_allowed[task.job]) - task.length + 1
        options &= bits.below(max(0, min(steps_allowed, options.bit_length())))
        for other in self._problem.tasks_of_job[task.job]:
            if (step := self._draft.steps[other]) is not None:
                options &= self._in_order_with(number, other, step)
        return options

    def _in_order_with(self, number: int, other: int, others_step: int) -> Bits:
        """Return the steps at which a task keeps its order with another of its job, at that step."""
        task = self._tasks[number]
        others = self._tasks[other]
        order = self._instance.compiled.order
        happened = self._instance.compiled.happened
        gap_before = order.gap(others.machine, task.machine)
        if gap_before is not None and (task.job, task.machine) not in happened:
            return ~bits.below(others_step + others.length + gap_before)
        gap_after = order.gap(task.machine, others.machine)
        if gap_after is not None and (others.job, others.machine) not in happened:
            return bits.below(max(0, others_step - gap_after - task.length + 1))
        return ~0

    def _first_step(self, number: int) -> int:
        """Return the step at which a task begins in the plan."""
        step = self._tasks[number].issued_step
        assert step is not None, "the problem counts changes from this very plan"
        return step

    @staticmethod
    def _users(load: Load, step: int, length: int) -> Iterable[int]:
        return (user for held in range(step, step + length) for user in load.users.get(held, ()))
