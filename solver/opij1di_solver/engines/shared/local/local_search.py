"""The local search: a first plan, and moves that improve it."""

import random
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property

from opij1di_solver.engines.shared.anchoring import plan_of_the_anchored
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.draft import DraftPlan
from opij1di_solver.engines.shared.engine import Engine
from opij1di_solver.engines.shared.goals import Score
from opij1di_solver.engines.shared.local.costs import PartyCosts, total
from opij1di_solver.engines.shared.local.ejecting import Ejection, Ejector, PartyDemand
from opij1di_solver.engines.shared.local.ejection_chain import ShortestChains
from opij1di_solver.engines.shared.local.placing import MOST_ROUTED_TOGETHER, Placer
from opij1di_solver.engines.shared.local.rivals import Rivals
from opij1di_solver.engines.shared.local.wishing import Wishing
from opij1di_solver.engines.shared.problem import Problem, TaskPlan
from opij1di_solver.engines.shared.wish_bounds import WishBounds
from opij1di_solver.model.aims import Measure

_SEED = 0

# The search gives up after this many moves in a row that gain nothing.
_PATIENCE = 150
_PATIENCE_FOR_EACH_PARTY = 25

MANY_TASKS = 600
"""With more, CP-SAT seldom does better than the moves, so they go on for longer."""
_MORE_PATIENCE_IF_MANY = 4

_LEAST_MOVES_BETWEEN_REPORTS = 200

# How often a move does each of these.
_STARTS_FROM_A_LATE_PARTY = 2 / 3
_STARTS_FROM_A_WISH = 0.5
_LOOKS_FROM_A_RANDOM_STEP = 0.5

_MOVES_FOR_FAIRNESS = 10

SMALL_DAY = 200
"""A day with no more tasks goes to CP-SAT whole soon enough, and needs no ejections."""
_ROUNDS_OF_EJECTION = 6
"""Ejections get so many vain rounds for each one of small moves, since on tight days they gain more."""
_EJECTS_TIGHTLY = 0.7
_CHAINS_FOR_A_LATE_STAY = 4


class LocalSearch:
    """Holds a valid draft, and changes it only in ways that cost no more.

    A *move* lifts a party that has some cost, and a few rivals that are in its way, and puts them back in
    that order. Moves that cost the same are kept too: they let the search drift to where a gain is possible.

    When such moves are stuck, chains of ejections take turns with them: see `ejecting.py`.

    Where only the weight of late jobs counts, a job that cannot be on time may be *set aside*: it pays its
    weight but takes no room, so it makes nobody else late. It gets a place only in the plans that are handed
    out, after all the others.

    The first plan has no wishes but those that it keeps: `grant_wishes` adds them, once lateness is settled.
    """

    def __init__(
        self,
        problem: Problem,
        engine: Engine,
        budget: Budget,
        start: TaskPlan | None = None,
        setting_aside: bool = True,
        packing: bool = False,
        left_out: Collection[int] = (),
    ) -> None:
        """Make the first plan. Where they can, jobs keep their steps of `start`, by default the issued ones.

        `packing` is for a day that is short of room: see `Placer`. The layout then counts for nothing.
        The parties in `left_out` are set aside, and no move starts from them until `take_all_in`.
        """
        self._problem = problem
        self._engine = engine
        self._budget = budget
        self._sets_aside = setting_aside and problem.goal.ignores_delays
        self.packs = packing
        self.has_granted_wishes = False
        self._left_out = set(left_out)
        self._draw = random.Random(_SEED)
        self._draft = DraftPlan(problem)
        self._placer = Placer(self._draft, engine.router_for, self._draw)
        self._rivals = Rivals(self._draft, self._placer, self._draw)
        self._wishing = Wishing(self._draft, self._draw)
        self._most_wishes: Mapping[tuple[int, int], int] = {}
        self._by_urgency = sorted(range(len(problem.parties)), key=self._urgency)
        self._fill(start)
        self._steps_in_use = self._draft.last_used + 1
        self.forced_waiting = list(map(self._least_waiting, range(len(problem.parties))))
        goal = problem.goal
        self._layout_aims = [(goal.aims.index(measure), measure) for measure in goal.layout.measures]
        self._costs = PartyCosts(self._draft, self.forced_waiting)

    @cached_property
    def _cost_of_party(self) -> list[Score]:
        """It is worked out at first use, since a search whose time is up needs only its first plan."""
        return [self._costs.of(party) for party in range(len(self._problem.parties))]

    @property
    def lateness(self) -> int:
        """The draft's lateness as the search counts it, which is enough to compare two searches."""
        return sum(cost.lateness for cost in self._cost_of_party)

    @property
    def late_parties(self) -> int:
        return sum(map(self._is_late, self._by_urgency))

    def plan(self) -> TaskPlan:
        """Return the draft as a plan, with a place for every task but the refused wishes."""
        is_placed = self._draft.is_placed
        late = [party for party in self._by_urgency if not all(map(is_placed, self._problem.parties[party]))]
        tasks = [number for party in late for number in self._problem.tasks_of_party[party]]
        before = self._draft.plan(tasks)
        last_used = self._draft.last_used
        for party in late:
            self._placer.packing = self._budget.overdue()
            self._placer.place_late(self._problem.parties[party])
        plan = self._draft.plan()
        self._draft.move(tasks, before)
        self._draft.last_used = last_used
        return plan

    def grant_wishes(self, bounds: WishBounds) -> None:
        """Grant what wishes fit, rank by rank over all parties. For each, its own party may be rerouted."""
        self.has_granted_wishes = True
        self._most_wishes = bounds.most
        self._placer.packing = False

        def grant(number: int) -> None:
            if not self._budget.overdue():
                party = self._problem.party_of_job[self._problem.tasks[number].job]
                self._put_back([party], starts_at=[0], wander=True, wanted=number)

        self._wishing.grant_rank_by_rank(self._by_urgency, grant)
        self._steps_in_use = self._draft.last_used + 1

    def take_all_in(self) -> None:
        self._left_out.clear()

    def waiting_with_every_wish(self) -> int:
        """Return the waiting that is forced in any plan that refuses no wish."""
        limited = self._problem.instance.compiled.most_wishes
        return sum(
            self._forced_waiting(tasks) if limited.keys().isdisjoint(jobs) else least
            for jobs, tasks, least in zip(
                self._problem.parties, self._problem.tasks_of_party, self.forced_waiting, strict=True
            )
        )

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
        moves_since_gain = 0
        may_eject = len(self._problem.tasks) > SMALL_DAY
        ejects = False
        rounds_left = 1
        while moves_since_gain < patience and not budget.spent():
            late = [party for party in range(parties) if self._is_late(party) and party not in self._left_out]
            costly = [] if only_lateness else [party for party in range(parties) if self._is_costly(party)]
            if self._most_wishes and not only_lateness:
                self._wishing.update_hopes(self._most_wishes)
            if not (late or costly or self._wishing.hopes):
                return
            roots = self._roots(late, costly, only_lateness) if ejects else []
            if roots:
                gained = self._make_ejections(between_reports, roots, budget)
            else:
                gained = self._make_moves(between_reports, late, costly, budget)
            # Each kind of move goes on for as long as it gains.
            rounds_left = (_ROUNDS_OF_EJECTION if ejects else 1) if gained else rounds_left - 1
            if may_eject and (not rounds_left or (ejects and not roots)):
                ejects = not ejects
                rounds_left = _ROUNDS_OF_EJECTION if ejects else 1
            moves_since_gain = 0 if gained else moves_since_gain + between_reports
            if gained:
                yield

    def try_ejection_chains(self, budget: Budget) -> None:
        """Bring each late party on time by a chain of others, where there is one."""
        self._placer.packing = False
        chains = ShortestChains(self._draft, self._placer)
        for party in filter(self._is_late, self._by_urgency):
            if budget.spent():
                return
            for moved in chains.bring_on_time(party, budget):
                self._cost_of_party[moved] = self._costs.of(moved)

    def tidy(self, budget: Budget) -> None:
        """Let each party go as early as costs nothing, since the moves pay no heed to tie-breaks."""
        self._spread_refusals(budget)
        in_turn = sorted(self._by_urgency, key=lambda party: self._cost_of_party[party].tie_breaks[-1:])
        for party in sorted(in_turn, key=self._is_late):
            if budget.spent():
                return
            self._put_back([party], starts_at=[0], wander=False)
        if self._problem.goal.wants_least_waiting and len(self._problem.tasks) > SMALL_DAY:
            for party in list(filter(self._is_late, in_turn)):
                self._close_up(party, budget)

    def _close_up(self, party: int, budget: Budget) -> None:
        """Eject others so that a late party need not wait, though it ends no later."""
        problem = self._problem
        for _ in range(_CHAINS_FOR_A_LATE_STAY):
            tasks = self._draft.placed(problem.tasks_of_party[party])
            waiting = self._cost_of_party[party].tie_breaks[
                problem.goal.tie_breaks.index(Measure.ALL_WAITING)
            ]
            if not waiting or budget.spent():
                return
            stop = self._draft.busy_steps(problem.parties[party][0]).bit_length()
            # Its late jobs come last, since the others' waiting is counted without them.
            late = [each for each in tasks if self._draft.ends_late(problem.tasks[each].job)]
            late_from = stop - sum(problem.tasks[each].length for each in late) - self._forced_waiting(late)
            demand = self._ejector.demand(party, tasks, stop, max(0, late_from))
            self._settle(self._ejector.run(party, demand, True, budget), for_lateness=False, wander=False)

    def _spread_refusals(self, budget: Budget) -> None:
        """Let those who were refused most take a wish from somebody else, where the plan stays as good."""
        refused = self._wishing.refused(self._by_urgency) if self._problem.goal.has_wishes else []
        party_of = {each: self._problem.party_of_job[self._problem.tasks[each].job] for each in refused}
        for number in sorted(refused, key=lambda each: -self._cost_of_party[party_of[each]].tie_breaks[0]):
            for _ in range(_MOVES_FOR_FAIRNESS):
                # A single refusal is as fair as it can be.
                is_unfair = self._cost_of_party[party_of[number]].tie_breaks[0] > 1
                if is_unfair and self._wishing.would_gain(number) and not budget.spent():
                    self._move(party_of[number], wanted=number, wander=False)

    def _least_waiting(self, party: int) -> int:
        """Return the waiting that a party has in any plan. A wish may fill a gap, but spares no walk."""
        problem = self._problem
        required = problem.required_of_party[party]
        if len(required) == len(problem.tasks_of_party[party]):
            return self._forced_waiting(required)
        compiled = problem.instance.compiled
        machines = [problem.tasks[number].machine for number in problem.on_the_route(required)]
        return compiled.walk.least_in_all([compiled.areas[machine] for machine in machines])

    def _forced_waiting(self, tasks: list[int]) -> int:
        has_gaps = self._problem.all_gaps or self._problem.instance.compiled.walk.between
        if not has_gaps or not 0 < len(tasks) <= MOST_ROUTED_TOGETHER:
            return 0
        return self._placer.router(tasks).forced_waiting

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
                if jobs := [job for job in problem.parties[party] if job not in problem.anchored]:
                    self._placer.keep(jobs, wanted, must_be_on_time)
        for party in self._by_urgency:
            # There must be a plan even when the time is up, but it need not be a pretty one.
            self._placer.packing = self.packs or self._budget.overdue()
            if party not in self._left_out:
                self._place(party, start_at=0)

    def _fill_anchored(self, wanted: TaskPlan) -> None:
        """Place the anchored jobs. They go before all others, since they alone can be shut out."""
        problem = self._problem
        jobs_of = {
            party: own
            for party, jobs in enumerate(problem.parties)
            if (own := sorted(problem.anchored.intersection(jobs)))
        }
        for own in jobs_of.values():
            self._placer.keep(own, wanted, on_time=False)
        jobs = [job for own in jobs_of.values() for job in own]
        for job in jobs:
            self._placer.place_on_time([job])
        if not self._placer.place_late(jobs) or not all(map(self._draft.keeps_its_stay, jobs_of)):
            tasks = [number for job in jobs for number in problem.tasks_of_job[job]]
            sure = problem.plan_of_the_anchored or plan_of_the_anchored(problem, self._engine, self._budget)
            problem.plan_of_the_anchored = sure
            self._draft.move(tasks, sure.of(tasks))

    def _place(self, party: int, start_at: int, wishes: Sequence[int] = ()) -> bool:
        """Place a party's lifted jobs with these wishes, or set them aside. False if a pin fails."""
        if wishes and self._placer.place_with_wishes(party, list(wishes), start_at):
            return True
        jobs = self._problem.parties[party]
        self._placer.place_on_time(jobs, start_at)
        if self._sets_aside:
            jobs = [job for job in jobs if job in self._problem.anchored]
        if not self._placer.place_late(jobs):
            return False
        for number in wishes:
            self._placer.add_wish(number)
        # Pins that only a wish held together may be too far apart without it.
        return self._problem.anchored.isdisjoint(jobs) or self._draft.keeps_its_stay(party)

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
        """Does this party add to any of the layout's measures, more than its wishes force it to?"""
        costs = self._cost_of_party[party].aims
        for position, measure in self._layout_aims:
            if costs[position] and (
                measure is not Measure.WAITING or self._waits_needlessly(party, costs[position])
            ):
                return True
        return False

    def _waits_needlessly(self, party: int, cost: int) -> bool:
        if not self._problem.goal.has_wishes:
            return True
        placed = self._draft.placed(self._problem.tasks_of_party[party])
        return cost + self.forced_waiting[party] > self._forced_waiting(placed)

    def _make_moves(self, count: int, late: list[int], costly: list[int], budget: Budget) -> bool:
        """Make up to `count` moves from the parties in these lists, and update those. Did any gain?"""
        self._placer.packing = self.packs
        improves_the_layout = bool(costly or self._wishing.hopes)
        hopes = [(party, each) for party, own in self._wishing.hopes.items() for each in own]
        gained = False
        for _ in range(count):
            if budget.spent() or not (late or costly or hopes):
                break
            wanted = None
            if hopes and (not (late or costly) or self._draw.random() < _STARTS_FROM_A_WISH):
                party, wanted = self._draw.choice(hopes)
            else:
                from_late = not costly or (late and self._draw.random() < _STARTS_FROM_A_LATE_PARTY)
                party = self._draw.choice(late if from_late else costly)
            parties, has_gained = self._move(party, wanted, wander=True)
            gained |= has_gained
            for each in parties:
                _set_member(late, each, self._is_late(each) and each not in self._left_out)
                if improves_the_layout:
                    _set_member(costly, each, self._is_costly(each))
        return gained

    def _roots(self, late: list[int], costly: list[int], only_lateness: bool) -> list[int]:
        """Return the parties that ejections could help: those who are late, or who wait."""
        waiting = costly if self._problem.goal.wants_least_waiting else []
        roots = (late or waiting) if only_lateness or self._sets_aside else (waiting or late)
        return list(filter(self._ejector.can_move, roots)) if roots else []

    def _make_ejections(self, count: int, roots: list[int], budget: Budget) -> bool:
        """Make chains of ejections from these parties, of about `count` links in all. Did any gain?"""
        self._placer.packing = self.packs
        is_root = self._is_late if self._is_late(roots[0]) else self._is_costly
        gained = False
        while count > 0 and roots and not budget.spent():
            party = self._draw.choice(roots)
            ejection = self._ejector.run(party, self._demand(party), self._ejects_tightly(party), budget)
            count -= ejection.links
            gained |= self._settle(ejection, for_lateness=self._is_late(party) and self._sets_aside)
            for each in ejection.before:
                _set_member(roots, each, is_root(each) and each not in self._left_out)
        return gained

    def _demand(self, party: int) -> PartyDemand:
        """Return what a party asks of ejections: to be on time or, if it has a late place, to end sooner."""
        problem = self._problem
        tasks = sorted({*problem.required_of_party[party], *self._wishing.granted(party)})
        if self._sets_aside or not self._is_late(party):
            return self._ejector.demand(party, tasks)
        job = problem.parties[party][0]
        stop = self._draft.busy_steps(job).bit_length()
        on_time = min(problem.steps.count_to(problem.deadlines[job]), stop - 1)
        # Small gains are the likelier, so they are tried more often.
        return self._ejector.demand(party, tasks, stop - 1 - int((stop - on_time) * self._draw.random() ** 2))

    def _ejects_tightly(self, party: int) -> bool:
        """Draw whether the routes of a chain may have no needless waiting."""
        if self.packs or not self._problem.goal.wants_least_waiting:
            return False
        return not self._is_late(party) or self._draw.random() < _EJECTS_TIGHTLY

    def _settle(self, ejection: Ejection, for_lateness: bool, wander: bool = True) -> bool:
        """Place those whom ejections left homeless, and undo all if that costs more. Does it cost less?"""
        is_placed = True
        for party, demand in ejection.homeless.items():
            is_placed &= self._place(
                party, 0, [each for each in demand.tasks if self._problem.tasks[each].rank]
            )
        costs = {party: self._costs.of(party) for party in ejection.before}
        old = self._what_counts(total([self._cost_of_party[party] for party in costs]), wander)
        new = self._what_counts(total(list(costs.values())), wander)
        if for_lateness and not self._problem.goal.counts_changes:
            # The layout can be mended later, and heeding it now would stop the drift that finds room.
            new = new._replace(aims=old.aims, overrun=old.overrun)
        if not is_placed or new > old:
            self._draft.restore(ejection.before)
            return False
        for party, cost in costs.items():
            self._cost_of_party[party] = cost
        return new < old

    @cached_property
    def _ejector(self) -> Ejector:
        return Ejector(self._draft, self._placer, self._draw)

    def _move(self, party: int, wanted: int | None, wander: bool) -> tuple[list[int], bool]:
        """Make one move from a party, which may want a wish. Return who took part, and whether it gained."""
        start_at = self._start_at(party)
        tasks = self._problem.required_of_party[party]
        if self._problem.instance.compiled.wishes:
            tasks = sorted(tasks + self._placer.within_the_most(self._wishing.asked_for(party, wanted)))
        parties = self._rivals.with_rivals(party, tasks, start_at, wanted)
        return parties, self._put_back(parties, [start_at, *map(self._start_at, parties[1:])], wander, wanted)

    def _put_back(
        self, parties: list[int], starts_at: list[int], wander: bool, wanted: int | None = None
    ) -> bool:
        """Lift these parties and place them again in turn. Undo that if it costs more. Does it cost less?

        Each looks from its step in `starts_at`. To `wander` is to ignore tie-breaks, so that equal plans
        take turns. Each asks for the wishes that it had, and for `wanted` if that is its own.
        """
        tasks = [number for party in parties for number in self._problem.tasks_of_party[party]]
        before = self._draft.plan(tasks)
        old = self._what_counts(total([self._cost_of_party[party] for party in parties]), wander)
        asked = [self._wishing.asked_for(party, wanted) for party in parties]
        self._draft.lift(tasks)
        costs = []
        for party, start_at, wishes in zip(parties, starts_at, asked, strict=True):
            is_placed = self._place(party, start_at, wishes)
            costs.append(self._costs.of(party))
            new = self._what_counts(total(costs), wander)
            if not is_placed or new > old:  # The others could only add to it.
                self._draft.move(tasks, before)
                return False
        for party, cost in zip(parties, costs, strict=True):
            self._cost_of_party[party] = cost
        return new < old

    def _what_counts(self, cost: Score, wander: bool) -> Score:
        if self.packs:
            return Score(cost.lateness, aims=(), overrun=0, tie_breaks=())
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
