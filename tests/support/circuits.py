"""Small random circuits with every rule, and an oracle that tries every seat in every slot."""

import random
import warnings
from collections import defaultdict
from dataclasses import replace
from itertools import combinations, product

from ortools.sat.python import cp_model

from opij1di_solver import Clock, InputError, Instance, Job, Machine, Room, solve

DATES = ("2027-03-02", "2027-03-04")


def random_circuit(seed):
    """None if the dice give pins that contradict each other outright."""
    dice = random.Random(seed)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            case = _fresh(dice)
            return _under_way(case, dice) if dice.random() < 0.5 else case
        except InputError:
            return None


def _fresh(dice):
    size = dice.randint(1, 3)
    copies = dice.choice([1, 1, 2])
    length = dice.choice([1, 1, 2])
    busy = 3 * size * length
    clock = dice.choice(
        [
            None,
            None,
            Clock("09:00", 10, breaks=["09:30-09:40"]),
            Clock("09:00", 10, end=dice.choice(["09:50", "10:20"]), days=DATES),
        ]
    )

    def some_slots(chance):
        return dice.sample(range(1, busy + 1), dice.randint(1, 2)) if dice.random() < chance else []

    machines = [
        Machine(
            f"S{number}",
            length=length,
            closed=some_slots(0.15),
            rooms=[Room(f"R{copy}", closed=some_slots(0.15)) for copy in range(copies)],
        )
        for number in range(size)
    ]
    jobs = []
    for number in range(dice.randint(1, 5)):
        pin = dice.choice(
            [dice.randint(1, busy), {"copy": copies}, {"slot": dice.randint(1, busy), "copy": 1}]
        )
        job = Job(
            f"J{number}",
            dice.choice([None, busy, busy + 3, dice.randint(1, busy)]),
            weight=dice.choice([1, 1, 3]),
            arrival=dice.choice([1, 1, 1, dice.randint(1, busy // 2 + 1)]),
            away=some_slots(0.2),
            group=dice.choice([None, None, None, "Fox", "Fox", "Owl"]),
            pins={dice.choice(machines).name: pin} if dice.random() < 0.15 else {},
            days=[dice.choice(DATES)] if clock and clock.days and dice.random() < 0.3 else None,
        )
        jobs.append(job)
    return Instance(machines, jobs, clock=clock, circuit=True)


def _under_way(case, dice):
    """A plan was issued, perhaps not as a circuit. Then a room closes or a job is late, and time passes."""
    plan = solve(replace(case, circuit=dice.random() < 0.8), time_limit=0).schedule
    last = int(plan.slots.max())
    machines = list(case.machines)
    jobs = list(case.jobs)
    if dice.random() < 0.7:
        at = dice.randrange(len(machines))
        rooms = list(machines[at].rooms)
        rooms[0] = replace(rooms[0], closed=[*rooms[0].closed, dice.randint(1, last)])
        machines[at] = replace(machines[at], rooms=rooms)
    if dice.random() < 0.3:
        jobs[0] = replace(jobs[0], arrival=dice.randint(1, last))
    if dice.random() < 0.3:
        jobs.append(Job("New", dice.choice([None, last])))
    now = dice.choice([1, dice.randint(1, last)])
    return replace(case, machines=machines, jobs=jobs, issued=plan, schedule=plan, now=now)


class Oracle:
    """A boolean for each way to go round, and each place of a visit where the rule yields.

    Of the solver it uses only what the rules say about one visit, and whose round is broken.
    """

    def __init__(self, case, rows=None):
        self.case = case
        self.cp = cp_model.CpModel()
        self.rows = list(range(len(case.jobs)) if rows is None else rows)
        self.size = len(case.machines)
        self.length = case.compiled.machine_lengths[0]
        self.horizon = 26 + len(case.jobs) * self.size * self.length
        self.visits = defaultdict(list)
        """For each job and machine: the first slot, the copy, and the boolean."""
        self._waves = defaultdict(list)
        for row in self.rows:
            if row in case.rounds.broken:
                self._add_visits(row)
            else:
                self._add_rounds(row)
        self._keep_apart()
        self.firsts = {
            visit: sum(slot * taken for slot, _, taken in places) for visit, places in self.visits.items()
        }
        self.finishes = {
            row: self._extreme(self.cp.add_max_equality, [row], self.length - 1) for row in self.rows
        }

    def least(self, expression):
        """It is then held there. None if there is no plan."""
        self.cp.minimize(expression)
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = 1
        solver.parameters.linearization_level = 2
        solver.parameters.cp_model_probing_level = 0
        if solver.solve(self.cp) != cp_model.OPTIMAL:
            return None
        self.cp.add(expression <= round(solver.objective_value))
        return round(solver.objective_value)

    def lateness(self, minimize):
        delays = []
        weights = []
        for row in self.rows:
            delay = self.cp.new_int_var(0, 2 * self.horizon, "")
            is_late = self.cp.new_bool_var("")
            self.cp.add(delay >= self.finishes[row] - int(self.case.deadlines[row]))
            self.cp.add(delay == 0).only_enforce_if(~is_late)
            delays.append(delay)
            weights.append(int(self.case.jobs.weights[row]) * is_late)
        return {
            "late-jobs": sum(weights),
            "total-tardiness": sum(delays),
            "max-tardiness": self._max(delays),
        }[minimize]

    def makespan(self):
        return self._max(self.finishes.values())

    def waiting(self):
        return sum(
            self._extreme(self.cp.add_max_equality, rows, self.length)
            - self._extreme(self.cp.add_min_equality, rows, 0)
            - len(rows) * self.size * self.length
            for rows in self._parties()
        )

    def earliness(self):
        """Of a plan that is on time."""
        dues = self.case.deadlines.tolist()
        return sum(
            (dues[row] - slot - self.length + 1) * taken * (dues[row] <= 10**9)
            for (row, _), places in self.visits.items()
            for slot, _, taken in places
        )

    def changes(self):
        """The changed jobs, and the changed visits."""
        issued = self.case.issued.arranged(self.case.jobs.names, self.case.machine_names)
        of_job = defaultdict(list)
        for visit, places in self.visits.items():
            if issued.slots[visit]:
                told = issued.slots[visit], 1 if issued.copies is None else issued.copies[visit]
                of_job[visit[0]].append(sum(taken for slot, copy, taken in places if (slot, copy) != told))
        return sum(map(self._max, of_job.values())), sum(map(sum, of_job.values()))

    def _places(self):
        return product(range(1, self.horizon), range(1, self.case.compiled.copies[0] + 1))

    def _is_allowed(self, row, machine, slot, copy):
        compiled = self.case.compiled
        return compiled.fixed_copies.get((row, machine), copy) == copy and not compiled.obstacle(
            row, machine, slot, copy
        )

    def _add_visits(self, row):
        for machine in range(self.size):
            own = [
                (slot, copy, self.cp.new_bool_var(""))
                for slot, copy in self._places()
                if self._is_allowed(row, machine, slot, copy)
            ]
            self.visits[row, machine] = own
            self.cp.add_exactly_one(taken for *_, taken in own)

    def _add_rounds(self, row):
        own = []
        for (first, copy), start in product(self._places(), range(self.size)):
            route = [((start + turn) % self.size, first + turn * self.length) for turn in range(self.size)]
            is_within_a_day = self._day(first) == self._day(first + self.size * self.length - 1)
            if is_within_a_day and all(self._is_allowed(row, *visit, copy) for visit in route):
                own.append(self.cp.new_bool_var(""))
                self._waves[copy, first].append(own[-1])
                for machine, slot in route:
                    self.visits[row, machine].append((slot, copy, own[-1]))
        self.cp.add_exactly_one(own)

    def _keep_apart(self):
        compiled = self.case.compiled
        users = defaultdict(list)
        on_day = defaultdict(list)
        for (row, machine), places in self.visits.items():
            party = int(compiled.party[row])
            for first, copy, taken in places:
                for slot in range(first, first + self.length):
                    users["room", machine, copy, slot].append(taken)
                    users["party", party, slot].append(taken)
                if (
                    compiled.dates
                    and party not in compiled.dates.ties
                    and (row, machine) not in compiled.happened
                ):
                    on_day[party, self._day(first)].append(taken)
        for rivals in users.values():
            self.cp.add_at_most_one(rivals)
        waves = {place: self._any(taken) for place, taken in self._waves.items()}
        for (copy, first), (other_copy, other_first) in combinations(waves, 2):
            if copy == other_copy and abs(first - other_first) < self.size * self.length:
                self.cp.add_at_most_one(waves[copy, first], waves[copy, other_first])
        days = {place: self._any(taken) for place, taken in on_day.items()}
        for one, other in combinations(days, 2):
            if one[0] == other[0]:
                self.cp.add_at_most_one(days[one], days[other])

    def _day(self, slot):
        return sum(slot > night for night in self.case.scale.nights())

    def _parties(self):
        parties = defaultdict(list)
        for row in self.rows:
            parties[int(self.case.compiled.party[row])].append(row)
        return parties.values()

    def _any(self, literals):
        result = self.cp.new_bool_var("")
        for literal in literals:
            self.cp.add_implication(literal, result)
        return result

    def _max(self, values):
        result = self.cp.new_int_var(0, 2 * self.horizon, "")
        for value in values:
            self.cp.add(result >= value)
        return result

    def _extreme(self, equate, rows, offset):
        result = self.cp.new_int_var(0, 2 * self.horizon, "")
        equate(result, [self.firsts.get((row, on), 0) + offset for row in rows for on in range(self.size)])
        return result
