"""Plans without CP-SAT: place party after party, then lift a few that compete and put them back better."""

import random
from collections import defaultdict
from collections.abc import Callable, Sequence

from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.search.budget import Budget
from opij1di_solver.unit.matching import closest_together, least_that_matches, match
from opij1di_solver.unit.problem import Plan, Problem, members

Cost = tuple[int, ...]
_MOVES_BETWEEN_REPORTS = 200


class LocalSearch:
    """Costs add up over parties, and compare as (lateness, layout, tie-break).

    For measures that are a maximum they are stand-ins, so the caller judges each plan by the real measure.
    """

    def __init__(self, problem: Problem, repair: str, layout: str, start: Plan | None = None) -> None:
        """Parties keep their steps of `start`, or else what they were told, if they can.

        The rest go by urgency.
        """
        self._problem, self._repair, self._layout = problem, repair, layout
        self._random = random.Random(0)
        self._copies, self._free = problem.instance.day.copies, list(problem.open)
        self._users: dict[tuple[int, int], list[int]] = defaultdict(list)
        operations, parties = problem.operations, range(len(problem.parties))
        self._party_of = {operation: party for party in parties for operation in problem.parties[party]}
        self.plan: Plan = [0] * len(operations)
        for number, operation in enumerate(operations):
            if operation.fixed:
                self._occupy(number, operation.allowed.bit_length() - 1)
        given: Sequence[int | None] = [each.told for each in operations] if start is None else start
        left = []
        for party in sorted(parties, key=self._urgency):
            steps = [given[operation] for operation in problem.parties[party]]
            options = self._options(party, on_time=start is None)
            kept = match(
                [0 if step is None else each & 1 << step for each, step in zip(options, steps, strict=True)]
            )
            if kept:
                self._put(party, kept)
            else:
                left.append(party)
        for party in left:
            self._put(party, self._choose(party))
        self._costs = [self._cost(party) for party in parties]

    def improve(self, budget: Budget, found: Callable[[Plan], bool], patience: int) -> None:
        """Until `patience` moves in a row gain nothing, or `found` says that a plan is good enough."""
        idle = moves = 0
        improved, troubled = False, self._troubled()
        while idle < patience and troubled and not budget.spent():
            gained = self._move(self._random.choice(troubled))
            idle, moves, improved = 0 if gained else idle + 1, moves + 1, improved or gained
            if moves % _MOVES_BETWEEN_REPORTS == 0 or (gained and len(troubled) < 10):
                if improved and found(self.plan[:]):
                    return
                improved, troubled = False, self._troubled()
        found(self.plan[:])

    def tidy(self, budget: Budget) -> Plan:
        """Let each party go as early as costs nothing, so that late jobs are no later than they need be."""
        for party in sorted(range(len(self._costs)), key=lambda each: self._costs[each][-1]):
            if not budget.spent():
                self._try([party], wander=False)
        return self.plan[:]

    def _troubled(self) -> list[int]:
        """The parties to start a move from: late ones twice as often."""
        late = [party for party, cost in enumerate(self._costs) if cost[0]]
        awkward = [party for party, cost in enumerate(self._costs) if any(cost[1:-1])]
        return late * max(1, 2 * len(awkward) // max(1, len(late))) + awkward

    def _urgency(self, party: int) -> tuple[int, int]:
        operations = [self._problem.operations[each] for each in self._problem.parties[party]]
        return min(self._problem.deadlines[each.job] for each in operations), min(
            each.on_time.bit_count() for each in operations
        ) - len(operations)

    def _move(self, party: int) -> bool:
        draw, own, rivals = self._random, self._problem.parties[party], list[int]()
        for _ in range(draw.randint(1, 4)):
            operation = self._problem.operations[
                draw.choice(self._problem.parties[draw.choice([party, party, *rivals])])
            ]
            near = self.plan[draw.choice(own)] + draw.randint(-len(own), len(own))
            if operation.told is not None and draw.random() < 0.5:
                near = operation.told
            elif draw.random() < 0.4 or near < 0 or not operation.on_time >> near & 1:
                near = draw.choice(list(members(operation.on_time & ~self._free[operation.machine])) or [0])
            if users := self._users.get((operation.machine, near)):
                rivals.append(self._party_of[draw.choice(users)])
        return self._try(list(dict.fromkeys([party, *rivals])), wander=True)

    def _try(self, parties: list[int], wander: bool) -> bool:
        """Put these parties back one by one, and keep that if it is no worse. Is it better?"""
        before = [[self.plan[operation] for operation in self._problem.parties[party]] for party in parties]
        for party in parties:
            self._lift(party)
        for party in parties:
            self._put(party, self._choose(party, wander))
        costs = [self._cost(party) for party in parties]
        new, old = (
            tuple(map(sum, zip(*each, strict=True)))[: -1 if wander else None]
            for each in (costs, [self._costs[party] for party in parties])
        )
        if new <= old:
            for party, cost in zip(parties, costs, strict=True):
                self._costs[party] = cost
            return new < old
        for party in parties:
            self._lift(party)
        for party, steps in zip(parties, before, strict=True):
            self._put(party, steps)
        return False

    def _options(self, party: int, on_time: bool) -> list[int]:
        operations = (self._problem.operations[each] for each in self._problem.parties[party])
        return [
            (each.on_time if on_time else each.allowed) & (-1 if each.fixed else self._free[each.machine])
            for each in operations
        ]

    def _choose(self, party: int, wander: bool = False) -> list[int]:
        """Steps that are on time, or as little late as can be, and among those good for the layout."""
        problem, options = self._problem, self._options(party, on_time=True)
        operations = [problem.operations[each] for each in problem.parties[party]]
        if is_late := match(options) is None:
            options = self._earliest(self._options(party, on_time=False), options)
        if self._layout == "earliest":
            options = self._earliest(options, [0] * len(options))
        elif self._layout == "fewest-changes":
            for at in self._random.sample(range(len(options)), len(options)):
                if (told := operations[at].told) is not None:
                    narrowed = [*options[:at], options[at] & 1 << told, *options[at + 1 :]]
                    options = narrowed if match(narrowed) else options
        if self._layout == "latest":
            steps = match(options, late=not is_late and problem.deadlines[operations[0].job] != NO_DEADLINE)
        else:
            steps = closest_together(
                options,
                self._random.randrange(options[0].bit_length())
                if wander and self._random.random() < 0.5
                else 0,
            )
        assert steps is not None, "the steps in reach always hold every operation"
        return steps

    def _earliest(self, options: list[int], besides: list[int]) -> list[int]:
        """`besides`, and as few of the first steps of `options` as can be matched."""

        def cut(count: int) -> list[int]:
            return [each & (1 << count) - 1 | also for each, also in zip(options, besides, strict=True)]

        return cut(least_that_matches(len(self._problem.slots), cut))

    def _cost(self, party: int) -> Cost:
        problem, finishes, changed = self._problem, dict[int, int](), []
        operations = [(problem.operations[each], self.plan[each]) for each in problem.parties[party]]
        slots = [problem.slots[step] for _, step in operations]
        for (operation, step), slot in zip(operations, slots, strict=True):
            finishes[operation.job] = max(slot, finishes.get(operation.job, 0))
            changed += [operation.job] * (operation.was_told and step != operation.told)
        late = {
            job: end - problem.deadlines[job] for job, end in finishes.items() if end > problem.deadlines[job]
        }
        if self._repair == "late-jobs":
            lateness = sum(problem.weights[job] for job in late)
        else:
            lateness = sum(each ** (3 if self._repair == "max-tardiness" else 1) for each in late.values())
        waiting = max(slots) - min(slots) + 1 - len(slots)
        if self._layout == "fewest-changes":
            return lateness, len(set(changed)), len(changed), waiting, max(slots)
        if self._layout == "latest":
            dues = [
                0 if each.job in late else problem.deadlines[each.job] % NO_DEADLINE for each, _ in operations
            ]
            return lateness, sum(abs(due - slot) for due, slot in zip(dues, slots, strict=True)), max(slots)
        if self._layout == "earliest":
            return lateness, max(slots) ** 8, waiting, max(slots)
        return lateness, waiting if self._layout else 0, max(slots)

    def _put(self, party: int, steps: list[int]) -> None:
        for operation, step in zip(self._problem.parties[party], steps, strict=True):
            if not self._problem.operations[operation].fixed:
                self._occupy(operation, step)

    def _occupy(self, operation: int, step: int) -> None:
        machine = self._problem.operations[operation].machine
        self.plan[operation] = step
        self._users[machine, step].append(operation)
        if len(self._users[machine, step]) == self._copies[machine]:
            self._free[machine] &= ~(1 << step)

    def _lift(self, party: int) -> None:
        """Fixed operations keep their places."""
        for number in self._problem.parties[party]:
            if not (operation := self._problem.operations[number]).fixed:
                self._users[operation.machine, self.plan[number]].remove(number)
                self._free[operation.machine] |= 1 << self.plan[number]
