"""The local search: a first plan, and moves that improve it."""

import random
from collections.abc import Iterator

from opij1di_solver.engines.shared.anchoring import plan_of_the_anchored
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.engine import Engine
from opij1di_solver.engines.shared.goals import Score
from opij1di_solver.engines.shared.local.costs import PartyCosts, total
from opij1di_solver.engines.shared.local.draft import DraftPlan
from opij1di_solver.engines.shared.local.ejection_chain import make_room_by_a_chain
from opij1di_solver.engines.shared.local.large_neighbourhood import large_move
from opij1di_solver.engines.shared.local.placing import MOST_ROUTED_TOGETHER, Placer
from opij1di_solver.engines.shared.local.rivals import Rivals
from opij1di_solver.engines.shared.problem import Problem, TaskPlan

_SEED = 0

# The search gives up after this many moves in a row that gain nothing.
_PATIENCE = 150
_PATIENCE_FOR_EACH_PARTY = 25

MANY_TASKS = 600
"""With more, CP-SAT seldom does better than the moves, so they go on for longer."""
_MORE_PATIENCE_IF_MANY = 4

_LEAST_MOVES_BETWEEN_REPORTS = 200

# When the moves are stuck on only a few parties, CP-SAT is asked to help.
_FEW_TROUBLED = 8
_MOVES_BEFORE_A_LARGE_MOVE = 1_500

# How often a move does each of these.
_STARTS_FROM_A_LATE_PARTY = 2 / 3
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
        engine: Engine,
        budget: Budget,
        start: TaskPlan | None = None,
        setting_aside: bool = True,
        packing: bool = False,
    ) -> None:
        """Make the first plan. Where they can, jobs keep their steps of `start`, by default the issued ones.

        `packing` is for a day that is short of room: see `Placer`. The layout then counts for nothing.
        """
        self._problem = problem
        self._engine = engine
        self._budget = budget
        self._sets_aside = setting_aside and problem.goal.ignores_delays
        self.packs = packing
        self._draw = random.Random(_SEED)
        self._draft = DraftPlan(problem)
        self._placer = Placer(self._draft, engine.router_for, self._draw)
        self._rivals = Rivals(self._draft, self._placer, self._draw)
        self._by_urgency = sorted(range(len(problem.parties)), key=self._urgency)
        self._fill(start)
        self._steps_in_use = self._draft.last_used + 1
        self.forced_waiting = [
            self._placer.router(tasks).forced_waiting
            if problem.all_gaps and len(tasks) <= MOST_ROUTED_TOGETHER
            else 0
            for tasks in self._problem.tasks_of_party
        ]
        self._costs = PartyCosts(self._draft, self.forced_waiting)
        self._cost_of_party = [self._costs.of(party) for party in range(len(problem.parties))]

    @property
    def lateness(self) -> int:
        """The draft's lateness as the search counts it, which is enough to compare two searches."""
        return sum(cost.lateness for cost in self._cost_of_party)

    def plan(self) -> TaskPlan:
        """Return the draft as a plan, with a place for every task."""
        set_aside = [number for number, step in enumerate(self._draft.steps) if step is None]
        if set_aside:
            for party in filter(self._is_late, self._by_urgency):
                self._placer.packing = self._budget.overdue()
                self._placer.place_late(self._problem.parties[party])
        plan = self._draft.plan()
        self._draft.lift(set_aside)
        return plan

    def gains(self, budget: Budget, only_lateness: bool = False) -> Iterator[None]:
        """Make moves until they stop gaining, and pause now and then when there is a better `plan`.

        With `only_lateness`, no move starts from a party that is on time.
        """
        parties = len(self._problem.parties)
        patience = _PATIENCE + _PATIENCE_FOR_EACH_PARTY * parties
        if len(self._problem.tasks) > MANY_TASKS:
            patience *= _MORE_PATIENCE_IF_MANY
        # Handing a plan out takes time in step with its size, so a large one is handed out less often.
        between_reports = max(_LEAST_MOVES_BETWEEN_REPORTS, parties)
        moves_since_gain = moves_stuck = 0
        while moves_since_gain < patience and not budget.spent():
            late = [party for party in range(parties) if self._is_late(party)]
            costly = [] if only_lateness else [party for party in range(parties) if self._is_costly(party)]
            if not late and not costly:
                return
            gained = self._make_moves(between_reports, late, costly, budget)
            moves_since_gain = 0 if gained else moves_since_gain + between_reports
            moves_stuck = 0 if gained else moves_stuck + between_reports
            troubled = late + costly
            if moves_stuck >= _MOVES_BEFORE_A_LARGE_MOVE and 0 < len(troubled) <= _FEW_TROUBLED:
                moves_stuck = 0
                gained = self._make_large_move(self._draw.choice(troubled), budget)
            if gained:
                yield

    def try_ejection_chains(self, budget: Budget) -> None:
        """Bring each late party on time by a chain of others, where there is one."""
        self._placer.packing = False
        for party in filter(self._is_late, self._by_urgency):
            if budget.spent():
                return
            for moved in make_room_by_a_chain(self._draft, self._placer, party, budget):
                self._cost_of_party[moved] = self._costs.of(moved)

    def tidy(self, budget: Budget) -> None:
        """Let each party go as early as costs nothing, since the moves pay no heed to tie-breaks."""
        in_turn = sorted(self._by_urgency, key=lambda party: self._cost_of_party[party].tie_breaks[-1:])
        for party in sorted(in_turn, key=self._is_late):
            if budget.spent():
                return
            self._put_back([party], starts_at=[0], wander=False)

    def _fill(self, start: TaskPlan | None) -> None:
        """Make the first plan: keep those who can stay where they were, then add the most urgent first."""
        problem = self._problem
        wanted = start or TaskPlan(
            [task.issued_step for task in problem.tasks], [task.issued_copy for task in problem.tasks]
        )
        self._fill_anchored(wanted)
        if any(step is not None for step in wanted.steps):
            must_be_on_time = start is None or self._sets_aside
            for party in self._by_urgency:
                for job in problem.parties[party]:
                    if job not in problem.anchored:
                        self._placer.keep(job, wanted, must_be_on_time)
        for party in self._by_urgency:
            # There must be a plan even when the time is up, but it need not be a pretty one.
            self._placer.packing = self.packs or self._budget.overdue()
            self._place(party, start_at=0)

    def _fill_anchored(self, wanted: TaskPlan) -> None:
        """Place the anchored jobs. They go before all others, since they alone can be shut out."""
        problem = self._problem
        jobs = sorted(problem.anchored)
        for job in jobs:
            self._placer.keep(job, wanted, on_time=False)
        for job in jobs:
            self._placer.place_on_time([job])
        if not self._placer.place_late(jobs):
            tasks = [number for job in jobs for number in problem.tasks_of_job[job]]
            sure = problem.plan_of_the_anchored or plan_of_the_anchored(problem, self._engine, self._budget)
            problem.plan_of_the_anchored = sure
            self._draft.move(tasks, sure.of(tasks))

    def _place(self, party: int, start_at: int) -> bool:
        """Place a party's lifted jobs, or set them aside. False if an anchored one finds no room."""
        jobs = self._problem.parties[party]
        self._placer.place_on_time(jobs, start_at)
        if self._sets_aside:
            jobs = [job for job in jobs if job in self._problem.anchored]
        return self._placer.place_late(jobs)

    def _urgency(self, party: int) -> tuple[int, float]:
        """Rank a party by deadline, and then the hardest to place or, when packing, the cheapest first."""
        problem = self._problem
        job = problem.parties[party][0]
        if self.packs:
            return problem.deadlines[job], problem.work_of_party[party] / problem.weights[job]
        first_task = problem.tasks[problem.tasks_of_job[job][0]]
        spare_steps = (
            problem.steps_by(first_task).bit_count() + first_task.length - problem.work_of_party[party]
        )
        return problem.deadlines[job], spare_steps

    def _is_late(self, party: int) -> bool:
        return self._cost_of_party[party].lateness > 0

    def _is_costly(self, party: int) -> bool:
        """Does this party add to any of the layout's measures?"""
        return any(self._cost_of_party[party].layout)

    def _make_moves(self, count: int, late: list[int], costly: list[int], budget: Budget) -> bool:
        """Make up to `count` moves from the parties in these lists, and update those. Did any gain?"""
        self._placer.packing = self.packs
        improves_the_layout = bool(costly)
        gained = False
        for _ in range(count):
            if budget.spent() or not (late or costly):
                break
            from_late = not costly or (late and self._draw.random() < _STARTS_FROM_A_LATE_PARTY)
            party = self._draw.choice(late if from_late else costly)
            start_at = self._start_at(party)
            parties = self._rivals.with_rivals(party, start_at)
            gained |= self._put_back(parties, [start_at, *map(self._start_at, parties[1:])], wander=True)
            for each in parties:
                _set_member(late, each, self._is_late(each))
                if improves_the_layout:
                    _set_member(costly, each, self._is_costly(each))
        return gained

    def _put_back(self, parties: list[int], starts_at: list[int], wander: bool) -> bool:
        """Lift these parties and place them again in turn. Undo that if it costs more. Does it cost less?

        Each looks from its step in `starts_at`. To `wander` is to ignore tie-breaks, so that equal plans
        take turns.
        """
        tasks = [number for party in parties for number in self._problem.tasks_of_party[party]]
        before = self._draft.plan(tasks)
        old = self._what_counts(total([self._cost_of_party[party] for party in parties]), wander)
        self._draft.lift(tasks)
        costs = []
        for party, start_at in zip(parties, starts_at, strict=True):
            is_placed = self._place(party, start_at)
            costs.append(self._costs.of(party))
            new = self._what_counts(total(costs), wander)
            if not is_placed or new > old:  # The others could only add to it.
                self._draft.move(tasks, before)
                return False
        for party, cost in zip(parties, costs, strict=True):
            self._cost_of_party[party] = cost
        return new < old

    def _make_large_move(self, party: int, budget: Budget) -> bool:
        """Let CP-SAT place this party and its neighbours again. Return whether that gained, or undo it."""
        on_time = [each for each in self._by_urgency if not self._is_late(each)]
        move = large_move(self._draft, party, on_time, self._engine, budget, self._draw)
        if move is None:
            return False
        parties, plan = move
        tasks = [number for each in parties for number in self._problem.tasks_of_party[each]]
        before = self._draft.plan(tasks)
        self._draft.move(tasks, plan.of(tasks))
        costs = [self._costs.of(each) for each in parties]
        old = total([self._cost_of_party[each] for each in parties])
        if self._what_counts(total(costs), wander=True) >= self._what_counts(old, wander=True):
            self._draft.move(tasks, before)
            return False
        for each, cost in zip(parties, costs, strict=True):
            self._cost_of_party[each] = cost
        return True

    def _what_counts(self, cost: Score, wander: bool) -> Score:
        if self.packs:
            return Score(cost.lateness, late_jobs=0, layout=(), overrun=0, tie_breaks=())
        return cost.without_tie_breaks() if wander else cost

    def _start_at(self, party: int) -> int:
        if self._draw.random() >= _LOOKS_FROM_A_RANDOM_STEP:
            return 0
        # Never past the first plan's end, or jobs with no deadline would drift ever later.
        task = self._problem.tasks[self._problem.tasks_of_party[party][0]]
        return self._draw.randrange(max(1, min(task.on_time_steps, self._steps_in_use)))


def _set_member(parties: list[int], party: int, is_member: bool) -> None:
    if is_member and party not in parties:
        parties.append(party)
    elif not is_member and party in parties:
        parties.remove(party)
