"""The local search: a first plan, and moves that improve it."""

import random
from collections.abc import Iterator

from opij1di_solver.model.aims import Measure
from opij1di_solver.search import bits
from opij1di_solver.search.budget import Budget
from opij1di_solver.search.goals import Score
from opij1di_solver.search.local.costs import Costs, total
from opij1di_solver.search.local.draft import Draft
from opij1di_solver.search.local.placing import Placer
from opij1di_solver.search.problem import Plan, Problem, Task
from opij1di_solver.search.router import RouterFor

_SEED = 0

# The search gives up after this many moves in a row that gain nothing.
_PATIENCE = 150
_PATIENCE_FOR_EACH_PARTY = 25

_LEAST_MOVES_BETWEEN_REPORTS = 200
_MOST_RIVALS = 4

# How often a move does each of these.
_STARTS_FROM_A_LATE_PARTY = 2 / 3
_CLEARS_THE_TOLD_STEP = 0.5
_CLEARS_A_DISTANT_STEP = 0.4
_LOOKS_FROM_A_RANDOM_STEP = 0.5


class LocalSearch:
    """Holds a valid draft, and changes it only in ways that cost no more.

    A *move* lifts a party that has some cost, and a few rivals that are in its way, and puts them back in
    that order. Moves that cost the same are kept too: they let the search drift to where a gain is possible.

    Where only the weight of late jobs counts, a job that cannot be on time may be *set aside*: it pays its
    weight but takes no room, so it makes nobody else late. It gets a place only in the plans that are handed
    out, after all the others.
    """

    def __init__(
        self,
        problem: Problem,
        router_for: RouterFor,
        budget: Budget,
        start: Plan | None = None,
        setting_aside: bool = True,
        packing: bool = False,
    ) -> None:
        """Jobs keep their steps of `start` if they can. With no `start`, they keep what they were told.

        `packing` is for a day that is short of room: see `Placer`. The layout then counts for nothing.
        """
        self._problem = problem
        self._budget = budget
        self._sets_aside = setting_aside and problem.goal.repair.measure is Measure.LATE_WEIGHT
        self.packs = packing
        self._draw = random.Random(_SEED)
        self._draft = Draft(problem)
        self._placer = Placer(self._draft, router_for, self._draw)
        self._tasks_of_party = [
            [number for job in jobs for number in problem.tasks_of_job[job]] for jobs in problem.parties
        ]
        self._by_urgency = sorted(range(len(problem.parties)), key=self._urgency)
        self._fill(start)
        self._steps_in_use = self._draft.last_used + 1
        self._costs = Costs(self._draft)
        self._cost_of_party = [self._costs.of(party) for party in range(len(problem.parties))]

    def plan(self) -> Plan:
        """The draft, with a place for every task."""
        plan = self._draft.plan
        if None not in plan:
            return plan.copy()
        set_aside = [number for number, step in enumerate(plan) if step is None]
        for party in self._by_urgency:
            if self._cost_of_party[party].lateness:
                self._placer.packing = self._budget.overdue()
                self._placer.place_late(party)
        complete = plan.copy()
        self._draft.lift(set_aside)
        return complete

    def gains(self, budget: Budget, only_lateness: bool = False) -> Iterator[None]:
        """Make moves until they stop gaining, and pause now and then when there is a better `plan`.

        With `only_lateness`, no move starts from a party that is on time.
        """
        parties = len(self._problem.parties)
        patience = _PATIENCE + _PATIENCE_FOR_EACH_PARTY * parties
        # Handing a plan out takes time in step with its size, so a large one is handed out less often.
        between_reports = max(_LEAST_MOVES_BETWEEN_REPORTS, parties)
        moves_since_gain = 0
        while moves_since_gain < patience and not budget.spent():
            late = [party for party in range(parties) if self._is_late(party)]
            awkward = [] if only_lateness else [party for party in range(parties) if self._is_awkward(party)]
            if not late and not awkward:
                return
            gained = self._make_moves(between_reports, late, awkward, budget)
            moves_since_gain = 0 if gained else moves_since_gain + between_reports
            if gained:
                yield

    def tidy(self, budget: Budget) -> None:
        """Let each party go as early as costs nothing, since the moves pay no heed to tie-breaks."""
        earliest_first = sorted(self._by_urgency, key=lambda party: self._cost_of_party[party].tie_breaks[-1])
        for party in sorted(earliest_first, key=self._is_late):
            if budget.spent():
                return
            self._put_back([party], wander=False)

    def _fill(self, start: Plan | None) -> None:
        """The first plan: those who can stay where they were, and then the others, most urgent first."""
        wanted = [task.told for task in self._problem.tasks] if start is None else start
        if any(step is not None for step in wanted):
            must_be_on_time = start is None or self._sets_aside
            for party in self._by_urgency:
                for job in self._problem.parties[party]:
                    self._placer.keep(job, wanted, must_be_on_time)
        for party in self._by_urgency:
            # There must be a plan even when the time is up, but it need not be a pretty one.
            self._placer.packing = self.packs or self._budget.overdue()
            self._placer.place_on_time(party)
            if not self._sets_aside:
                self._placer.place_late(party)

    def _urgency(self, party: int) -> tuple[int, float]:
        """The earliest deadline first. Then the hardest to place or, if not all will fit, the cheapest."""
        problem = self._problem
        job = problem.parties[party][0]
        tasks = self._tasks_of_party[party]
        if self.packs:
            return problem.deadlines[job], len(tasks) / problem.weights[job]
        spare_steps = problem.steps_by(problem.tasks[tasks[0]]).bit_count() - len(tasks)
        return problem.deadlines[job], spare_steps

    def _is_late(self, party: int) -> bool:
        return self._cost_of_party[party].lateness > 0

    def _is_awkward(self, party: int) -> bool:
        return any(self._cost_of_party[party].layout)

    def _make_moves(self, count: int, late: list[int], awkward: list[int], budget: Budget) -> bool:
        """Up to so many, from the parties in these lists, which it keeps up to date. Did any move gain?"""
        self._placer.packing = self.packs
        gained = False
        for _ in range(count):
            if budget.spent() or not (late or awkward):
                break
            from_late = not awkward or (late and self._draw.random() < _STARTS_FROM_A_LATE_PARTY)
            party = self._draw.choice(late if from_late else awkward)
            parties = self._with_rivals(party)
            gained |= self._put_back(parties, wander=True)
            for each in parties:
                _set_member(late, each, self._is_late(each))
                if awkward:
                    _set_member(awkward, each, self._is_awkward(each))
        return gained

    def _with_rivals(self, party: int) -> list[int]:
        """The party, and a few that hold places which it, or a rival found so far, could use."""
        chosen = [party]
        # A task that has nowhere at all to go must get a place cleared, or the move is in vain.
        shut_out = self._shut_out_tasks(party)
        for number in shut_out:
            self._add_rival(chosen, number)
        for _ in range(self._draw.randint(0 if shut_out else 1, _MOST_RIVALS - len(shut_out))):
            # Mostly the party's own way is cleared. Sometimes a rival's is, so that it has somewhere to go.
            helped = self._draw.choice([party, *chosen])
            self._add_rival(chosen, self._draw.choice(self._tasks_of_party[helped]))
        return chosen

    def _shut_out_tasks(self, party: int) -> list[int]:
        lifted = [number for number in self._tasks_of_party[party] if self._draft.plan[number] is None]
        options = self._draft.options(lifted, on_time=True) if lifted else []
        return [number for number, steps in zip(lifted, options, strict=True) if not steps][:_MOST_RIVALS]

    def _add_rival(self, chosen: list[int], number: int) -> None:
        """Add a party that is where this task would like to be. The first of `chosen` began the move."""
        task = self._problem.tasks[number]
        if users := self._draft.users(task.machine, self._wanted_step(task, chosen[0])):
            rival = self._problem.party_of_job[self._problem.tasks[self._draw.choice(users)].job]
            if rival not in chosen:
                chosen.append(rival)

    def _wanted_step(self, task: Task, party: int) -> int:
        """A step that the task would like: its told one, one beside the party, or any that is taken."""
        draw = self._draw
        if task.told is not None and draw.random() < _CLEARS_THE_TOLD_STEP:
            return task.told
        on_time = self._problem.steps_by(task)
        own_tasks = self._tasks_of_party[party]
        beside = self._draft.plan[draw.choice(own_tasks)]
        if beside is not None and draw.random() >= _CLEARS_A_DISTANT_STEP:
            near = max(0, beside + draw.randint(-len(own_tasks), len(own_tasks)))
            if on_time & bits.only(near):
                return near
        taken = on_time & self._draft.full_steps(task.machine)
        if not taken:
            return 0
        return bits.lowest(bits.at_least(taken, draw.randint(bits.lowest(taken), bits.highest(taken))))

    def _put_back(self, parties: list[int], wander: bool) -> bool:
        """Lift these parties and place them again in turn. Undo that if it costs more. Does it cost less?

        To `wander` is to look from random steps and to ignore tie-breaks, so that equal plans take turns.
        """
        tasks = [number for party in parties for number in self._tasks_of_party[party]]
        steps_before = [self._draft.plan[number] for number in tasks]
        self._draft.lift(tasks)
        for party in parties:
            self._placer.place_on_time(party, self._start_at(party) if wander else 0)
            if not self._sets_aside:
                self._placer.place_late(party)

        costs = [self._costs.of(party) for party in parties]
        new = total(costs)
        old = total([self._cost_of_party[party] for party in parties])
        if self.packs:
            new = Score(new.lateness, (), 0, ())
            old = Score(old.lateness, (), 0, ())
        elif wander:
            new = new.without_tie_breaks()
            old = old.without_tie_breaks()
        if new > old:
            self._draft.lift(tasks)
            self._draft.put(tasks, steps_before)
            return False
        for party, cost in zip(parties, costs, strict=True):
            self._cost_of_party[party] = cost
        return new < old

    def _start_at(self, party: int) -> int:
        if self._draw.random() >= _LOOKS_FROM_A_RANDOM_STEP:
            return 0
        # Never past the first plan's end, or jobs with no deadline would drift ever later.
        task = self._problem.tasks[self._tasks_of_party[party][0]]
        return self._draw.randrange(max(1, min(task.on_time_steps, self._steps_in_use)))


def _set_member(parties: list[int], party: int, is_member: bool) -> None:
    if is_member and party not in parties:
        parties.append(party)
    elif not is_member and party in parties:
        parties.remove(party)
