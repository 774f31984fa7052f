"""Random days with lengths, an order and rooms, and an oracle for them that uses nothing of the solver.

All their rules are in slots. With `break_after`, a clock has a break after that slot.
"""

import random
from collections import Counter, defaultdict
from itertools import permutations

from opij1di_solver import Clock, InputError, Instance, Job, Machine, Room
from support.oracles import small_model_solver

RULES = (
    "arrival",
    "away",
    "visits",
    "closed",
    "copies",
    "rooms",
    "group",
    "pins",
    "position",
    "after",
    "break",
)
BREAK_AFTER = 6
_CLOCK = Clock("09:00", 10, breaks=["10:00-10:20"])
_RANK = {"first": 0, None: 1, "last": 2}


def random_day(seed, rules=RULES, most_jobs=5, most_machines=3):
    for attempt in range(100):
        try:
            return _drawn(random.Random(100 * seed + attempt), rules, most_jobs, most_machines)
        except InputError:  # Pins or an order that contradict each other.
            continue
    raise AssertionError("no day could be drawn")


def _drawn(draw, rules, most_jobs, most_machines):
    rules = [rule for rule in rules if draw.random() < 0.6]

    def sometimes(rule, value, usual):
        return value if rule in rules and draw.random() < 0.45 else usual

    names = "XYZUV"[: draw.randint(2, most_machines)]
    machines = []
    for name in names:
        rooms = sometimes("rooms", [Room("a", closed=draw.sample(range(1, 9), 2)), Room("b")], [])
        machines.append(
            Machine(
                name,
                length=draw.randint(2 if name == "X" else 1, 3),
                rooms=rooms,
                copies=1 if rooms else sometimes("copies", 2, 1),
                closed=sometimes("closed", [draw.randint(1, 10)], []),
                position=sometimes("position", draw.choice(["first", "last"]), None),
                after=sometimes("after", {draw.choice(names.replace(name, "")): draw.randint(0, 3)}, {}),
            )
        )
    jobs = []
    for row in range(draw.randint(3, most_jobs)):
        arrival = sometimes("arrival", draw.randint(1, 5), 1)
        visits = ["X", *sometimes("visits", draw.sample(names[1:], len(names) - 2), names[1:])]
        pinned = draw.choice([each for each in machines if each.name in visits])
        slot, copy = arrival + draw.randint(0, 8), draw.randint(1, len(pinned.rooms) or pinned.copies)
        pin = draw.choice([slot, {"copy": copy}, {"slot": slot, "copy": copy}])
        jobs.append(
            Job(
                f"P{row}",
                None if draw.random() < 0.1 else arrival + 3 * len(visits) + draw.randint(-1, 4),
                weight=draw.choice([1, 1, 3]),
                arrival=arrival,
                away=sometimes("away", [draw.randint(1, 10)], []),
                visits=visits,
                lengths={draw.choice(visits): draw.randint(2, 4)} if draw.random() < 0.3 else {},
                group=sometimes("group", "family", None),
                pins=sometimes("pins", {pinned.name: pin}, {}),
            )
        )
    return Instance(machines, jobs, clock=_CLOCK if "break" in rules else None)


def length(job, machine):
    return job.lengths.get(machine.name, machine.length)


def visited(case, job):
    return [each for each in case.machines if each.name in (job.visits or [each.name])]


def copies(machine):
    return range(1, (len(machine.rooms) or machine.copies) + 1)


def place_in(schedule, job, machine):
    """The slot and the copy, or None."""
    given = schedule and schedule.to_dict().get(job.name, {}).get(machine.name)
    return (given["slot"], given.get("copy", 1)) if isinstance(given, dict) else given and (given, 1)


def _is_there(case, job, machine, slot, copy):
    held = set(range(slot, slot + length(job, machine)))
    closed = {*job.away, *machine.closed, *(machine.rooms[copy - 1].closed if machine.rooms else ())}
    runs_into_the_break = case.clock and {BREAK_AFTER, BREAK_AFTER + 1} <= held
    return slot >= job.arrival and not held & closed and not runs_into_the_break


def happened(case, job, machine):
    saved = place_in(case.schedule, job, machine)
    return saved if saved and saved[0] < case.now and _is_there(case, job, machine, *saved) else None


def may(case, job, machine, slot, copy):
    pin = job.pins.get(machine.name, {})
    pin = {"slot": pin} if isinstance(pin, int) else pin
    keeps_the_pin = (pin.get("slot", slot), pin.get("copy", copy)) == (slot, copy)
    return keeps_the_pin and slot >= case.now and _is_there(case, job, machine, slot, copy)


def orders(case, job, machines):
    for earlier, later in permutations(machines, 2):
        is_ordered = earlier.name in later.after or _RANK[earlier.position] < _RANK[later.position]
        if is_ordered and not happened(case, job, later):
            yield earlier, later, later.after.get(earlier.name, 0)


def keeps_the_rules(case, schedule):
    held = Counter()
    for job in case.jobs:
        places = {machine: place_in(schedule, job, machine) for machine in visited(case, job)}
        if None in places.values() or len(schedule.to_dict()[job.name]) > len(places):
            return False
        for machine, (slot, copy) in places.items():
            past = happened(case, job, machine)
            if not (slot == past[0] if past else may(case, job, machine, slot, copy)):
                return False
            for each in range(slot, slot + length(job, machine)):
                held.update([(machine.name, copy, each), (job.group or job.name, each)])
        for earlier, later, gap in orders(case, job, places):
            if places[later][0] < places[earlier][0] + length(job, earlier) + gap:
                return False
    return max(held.values(), default=1) == 1


class _Model:
    """A boolean for each visit, room and first slot."""

    def __init__(self, case, visits):
        from ortools.sat.python import cp_model

        self.case, self.cp = case, cp_model.CpModel()
        self.horizon = 22 + sum(length(job, on) + max(on.after.values(), default=0) for job, on in visits)
        self.at, self.first, self.last = {}, {}, {}
        held = defaultdict(list)
        for job, on in visits:
            past = happened(case, job, on)
            every = [(slot, copy) for slot in range(1, self.horizon) for copy in copies(on)]
            places = [past] if past else [place for place in every if may(case, job, on, *place)]
            own = self.at[job, on] = {place: self.cp.new_bool_var("") for place in places}
            self.cp.add_exactly_one(own.values())
            self.first[job, on] = self.extreme(
                self.cp.add_max_equality, [sum(s * x for (s, _), x in own.items())]
            )
            self.last[job, on] = self.first[job, on] + length(job, on) - 1
            for (slot, copy), is_at in own.items():
                for each in range(slot, slot + length(job, on)):
                    held[on.name, copy, each].append(is_at)
                    held[job.group or job.name, each].append(is_at)
        for users in held.values():
            self.cp.add_at_most_one(users)
        self.machines_of = defaultdict(list)
        for job, on in visits:
            self.machines_of[job].append(on)
        for job, machines in self.machines_of.items():
            for earlier, later, gap in orders(case, job, machines):
                self.cp.add(self.first[job, later] > self.last[job, earlier] + gap)

    def extreme(self, add, terms):
        variable = self.cp.new_int_var(0, self.horizon + 9, "")
        add(variable, list(terms))
        return variable

    def most(self, terms):
        return self.extreme(self.cp.add_max_equality, [0, *terms])

    def delays(self):
        return {
            job: self.most(self.last[job, on] - job.deadline for on in machines)
            for job, machines in self.machines_of.items()
            if job.deadline is not None
        }

    def waiting(self):
        parties = defaultdict(list)
        for job, on in self.at:
            parties[job.group or job.name].append((job, on))
        total = 0
        for own in parties.values():
            begins = self.extreme(self.cp.add_min_equality, (self.first[each] for each in own))
            work = sum(length(*each) for each in own)
            total += self.most([self.most(self.last[each] for each in own) - begins + 1 - work])
        return total

    def changes(self):
        """100 for each changed job, and 1 for each changed visit."""
        total = 0
        for job, machines in self.machines_of.items():
            told = {on: place_in(self.case.issued, job, on) for on in machines}
            moved = [1 - self.at[job, on].get(place, 0) for on, place in told.items() if place]
            total += 100 * self.most(moved) + sum(moved)
        return total


def least(case, measure, visits=None):
    """The least value of a measure, or None if there is no schedule. Layouts keep every deadline."""
    from ortools.sat.python import cp_model

    model = _Model(case, visits or [(job, on) for job in case.jobs for on in visited(case, job)])
    delays = model.delays()
    if measure not in ("weighted_late_jobs", "max_tardiness", "total_tardiness"):
        model.cp.add(model.most(delays.values()) == 0)
    goals = {
        "feasible": lambda: 0,
        "weighted_late_jobs": lambda: sum(
            job.weight * model.extreme(model.cp.add_min_equality, [1, delay]) for job, delay in delays.items()
        ),
        "max_tardiness": lambda: model.most(delays.values()),
        "total_tardiness": lambda: sum(delays.values()),
        "makespan": lambda: model.most(model.last.values()),
        "total_waiting": model.waiting,
        "changes": model.changes,
    }
    model.cp.minimize(goals[measure]())
    solver = small_model_solver()
    status = solver.solve(model.cp)
    assert status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return round(solver.objective_value) if status == cp_model.OPTIMAL else None


def fits(case, names=None):
    jobs = [job for job in case.jobs if names is None or job.name in names]
    return least(case, "feasible", [(job, on) for job in jobs for on in visited(case, job)]) is not None
