"""Tiny days with staff, seats, pauses, walks and wishes, and an oracle that tries every plan.

A day is a dict as the instance file has it, in slots. A plan maps (job, machine) to (slot, copy). The
oracle does not use the solver.
"""

import json
import random
from collections import Counter
from itertools import combinations, product
from operator import add

from opij1di_solver import Schedule
from opij1di_solver.formats.native.json_reader import read_json

DATES = ["2027-03-02", "2027-03-04"]
SLOTS_OF_A_DATE = 5
HORIZON = 19


def random_day(seed, dated=False):
    draw = random.Random(seed)

    def sometimes(chance, **fields):
        return fields if draw.random() < chance else {}

    def slots(most):
        return sorted(draw.sample(range(1, 8), draw.randint(1, most)))

    def pause():
        first, length = draw.randint(1, 3), draw.randint(1, 2)
        return [{"length": length, "from": first, "until": first + length - 1 + draw.randint(0, 2)}]

    machines = [
        {"name": name, "length": draw.choice([1, 1, 2])}
        | sometimes(0.2, closed=slots(2))
        | sometimes(0.3, needs=["Nurse"])
        | sometimes(0.3, pauses=pause())
        | sometimes(0.4, area="Annexe")
        for name in "ABC"
    ]
    machines[1] |= draw.choice([{}, {}, {"seats": 2}, {"copies": 2}])
    machines[2] |= sometimes(0.25, needs=["A"]) | draw.choice(
        [{}, {}, {"after": {"B": 2}}, {"position": "last"}]
    )
    jobs = []
    for name in ("P", "Q", "R"):
        own = draw.sample("ABC", draw.choice([1, 2, 2]))
        required = draw.randint(0, len(own)) if draw.random() < 0.5 else len(own)
        job = {"name": name, "weight": draw.choice([1, 1, 3])}
        job |= {"visits": own[:required]} if required else {}
        if wishes := own[required:]:
            job |= {"wishes": {on: draw.randint(1, 2) for on in wishes}} | sometimes(0.3, most_wishes=1)
        job |= (
            sometimes(0.3, days=[draw.choice(DATES)])
            if dated
            else sometimes(0.9, deadline=draw.randint(2, 7))
        )
        job |= sometimes(0.25, away=slots(2)) | sometimes(0.3, needs=["Guide"]) | sometimes(0.07, absent=True)
        job |= sometimes(0.1, pins={own[0]: draw.randint(1, 4)})
        jobs.append(job)
    if draw.random() < 0.4 and sum(len(asked(job)) for job in jobs[:2]) <= 3:
        jobs[0]["group"] = jobs[1]["group"] = "G"
    day = {"version": 3, "machines": machines, "jobs": jobs}
    day["resources"] = [
        {"name": name, "capacity": draw.choice([1, 1, 2])} | sometimes(0.3, closed=slots(1))
        for name in ("Nurse", "Guide")
    ]
    within = draw.randint(0, 1)
    day |= sometimes(0.5, walk={"within_area": within, "between_areas": within + draw.randint(0, 1)})
    day |= sometimes(0.4, most_waiting=draw.randint(0, 3))
    if dated:
        day["clock"] = {"start": "17:00", "end": "17:50", "slot_minutes": 10, "days": DATES}
    return day


def asked(job):
    return [*job.get("visits", ()), *job.get("wishes", ())]


def instance_of(day):
    return read_json(json.dumps(day)).instance


def plan_of(schedule):
    return {
        (job, on): (given["slot"], given.get("copy", 1)) if isinstance(given, dict) else (given, 1)
        for job, own in schedule.to_dict().items()
        for on, given in own.items()
    }


def entries(plan, job):
    return {on: {"slot": slot, "copy": copy} for (name, on), (slot, copy) in plan.items() if name == job}


def schedule_of(day, plan):
    return Schedule.from_dict({job["name"]: entries(plan, job["name"]) for job in day["jobs"]})


class Oracle:
    def __init__(self, day):
        self.day = day
        self.machines = {each["name"]: each for each in day["machines"]}
        self.jobs = {each["name"]: each for each in day["jobs"]}
        self.things = self.machines | {each["name"]: each for each in day["resources"]}
        self.now = day.get("now", 1)
        self.is_dated = "clock" in day
        self.issued = self._saved("issued")
        self.past = {visit: place for visit, place in self._saved("schedule").items() if place[0] < self.now}
        present = [job for job in day["jobs"] if not job.get("absent")]
        self.pins = {(job["name"], on): slot for job in present for on, slot in job.get("pins", {}).items()}
        self.fixed = self.pins | {visit: slot for visit, (slot, _) in self.past.items()}
        groups = {}
        for job in day["jobs"]:
            groups.setdefault(job.get("group", job["name"]), []).append(job["name"])
        self.parties = list(groups.values())

    def _saved(self, key):
        return {
            (job["name"], on): (place["slot"], place["copy"])
            for job in self.day["jobs"]
            for on, place in job.get(key, {}).items()
        }

    def given(self, job, field, default=()):
        """A field that an absent job does without."""
        return default if self.jobs[job].get("absent") else self.jobs[job].get(field, default)

    def held(self, on, slot):
        return range(slot, slot + self.machines[on]["length"])

    def date(self, slot):
        return min((slot - 1) // SLOTS_OF_A_DATE, len(DATES)) if self.is_dated else 0

    def dates_of(self, job):
        party = next(party for party in self.parties if job in party)
        return [
            at
            for at, date in enumerate(DATES)
            if all(date in self.given(each, "days", DATES) for each in party)
        ]

    def delay(self, job, plan):
        due = (
            SLOTS_OF_A_DATE * (max(self.dates_of(job)) + 1)
            if self.is_dated
            else self.jobs[job].get("deadline")
        )
        ends = [self.held(on, slot)[-1] for (name, on), (slot, _) in plan.items() if name == job]
        return 0 if due is None or self.jobs[job].get("absent") else max(0, max(ends, default=0) - due)

    def may_begin(self, job, on, slot):
        if (job, on) in self.fixed and slot != self.fixed[job, on]:
            return False
        if (job, on) in self.past:
            return True
        machine = self.machines[on]
        closed = [t for name in [on, *machine.get("needs", ())] for t in self.things[name].get("closed", ())]
        held = self.held(on, slot)
        is_its_date = not self.is_dated or self.date(slot) in [*self.dates_of(job), len(DATES)]
        is_free = set(held).isdisjoint([*closed, *self.jobs[job].get("away", ())])
        return slot >= self.now and is_its_date and is_free and self.date(held[0]) == self.date(held[-1])

    def is_right_for(self, job, plan):
        own = {on: slot for (name, on), (slot, _) in plan.items() if name == job}
        settled = {on for name, on in self.fixed if name == job}
        required = settled.union(self.given(job, "visits"))
        wishes = self.given(job, "wishes", {})
        granted = own.keys() - required
        if not required <= own.keys() or not granted <= wishes.keys():
            return False
        if granted and (
            self.delay(job, plan) or len(own.keys() & wishes) > self.jobs[job].get("most_wishes", 9)
        ):
            return False
        for earlier, later in product(own, repeat=2):
            gap = self.machines[later].get("after", {}).get(earlier)
            if gap is None and earlier != later and self.machines[later].get("position") == "last":
                gap = 0
            is_open = gap is not None and (job, later) not in self.past
            if is_open and own[later] <= self.held(earlier, own[earlier])[-1] + gap:
                return False
        return all(self.may_begin(job, on, slot) for on, slot in own.items())

    def holds(self, party, plan):
        """What a party holds, as (thing, copy, slot, has begun), or None if it breaks a rule by itself."""
        plan = {visit: place for visit, place in plan.items() if visit[0] in party}
        if not all(self.is_right_for(job, plan) for job in party):
            return None
        today = {
            v: p for v, p in plan.items() if v not in self.past or self.date(p[0]) == self.date(self.now)
        }
        to_come = {self.date(slot) for visit, (slot, _) in plan.items() if visit not in self.past}
        ties = [self.date(slot) for visit, (slot, _) in today.items() if visit in self.fixed]
        if not to_come <= {min(ties), len(DATES)} if ties else len(to_come) > 1:
            return None
        walks = self.day.get("walk", {})
        for (first, a), (second, b) in combinations(sorted((slot, v) for v, (slot, _) in today.items()), 2):
            is_near = self.machines[a[1]].get("area") == self.machines[b[1]].get("area")
            walk = walks.get("within_area" if is_near else "between_areas", 0)
            if b not in self.past and second <= self.held(a[1], first)[-1] + walk:
                return None
        busy = {t for (_, on), (slot, _) in today.items() for t in self.held(on, slot)}
        stay = range(min(busy), max(busy) + 1) if busy else ()
        if sum(t >= self.now and t not in busy for t in stay) > self.day.get("most_waiting", HORIZON * 9):
            return None
        holds = [
            (name, number, t, visit in self.past)
            for visit, (slot, copy) in plan.items()
            for name, number in [
                (visit[1], copy),
                *((each, 1) for each in self.machines[visit[1]].get("needs", ())),
            ]
            for t in self.held(visit[1], slot)
        ]
        over = max((self.held(v[1], p[0])[-1] for v, p in today.items() if v in self.past), default=0)
        for name in {name for job in party for name in self.given(job, "needs")}:
            if any(t >= self.now and t > over and t in stay for t in self.things[name].get("closed", ())):
                return None
            holds += [(name, 1, t, bool(over)) for t in stay]
        return holds

    def fit_together(self, holds):
        counts = Counter(hold[:3] for hold in holds)
        for name, copy, slot, has_begun in holds:
            thing = self.things[name]
            if not has_begun and counts[name, copy, slot] > thing.get("capacity", thing.get("seats", 1)):
                return False
        for name, machine in self.machines.items():
            for pause, copy in product(machine.get("pauses", ()), (1, 2)):
                period = range(pause["from"], pause["until"] + 1)
                if "." * pause["length"] not in "".join(".x"[(name, copy, t) in counts] for t in period):
                    return False
        return True

    def is_valid(self, plan):
        of_parties = [self.holds(party, plan) for party in self.parties]
        return None not in of_parties and self.fit_together([hold for own in of_parties for hold in own])

    def score(self, party, plan, aims):
        """A party's part of each aim: a measure's name, or a rank, whose granted wishes count against it."""
        plan = {visit: place for visit, place in plan.items() if visit[0] in party}
        busy = [t for (_, on), (slot, _) in plan.items() for t in self.held(on, slot)]
        changed = [
            visit for visit, place in self.issued.items() if visit[0] in party and plan.get(visit) != place
        ]
        values = Counter(
            weighted_late_jobs=sum(self.jobs[job]["weight"] for job in party if self.delay(job, plan)),
            total_tardiness=sum(self.delay(job, plan) for job in party),
            total_waiting=max(busy) - min(busy) + 1 - len(busy) if busy else 0,
            changed_jobs=len({job for job, _ in changed}),
            changes=len(changed),
        )
        values.subtract(self.given(job, "wishes", {}).get(on) for job, on in plan)
        return tuple(values[aim] for aim in aims)

    def total(self, plan, aims):
        return tuple(map(sum, zip(*(self.score(party, plan, aims) for party in self.parties), strict=True)))

    def routes(self, party, aims):
        visits = [(job, on) for job in party for on in asked(self.jobs[job])]
        choices = [
            [None]
            + [
                (slot, copy)
                for slot in range(1, HORIZON + 1)
                for copy in range(1, self.machines[on].get("copies", 1) + 1)
                if self.may_begin(job, on, slot) and self.past.get((job, on), (slot, copy)) == (slot, copy)
            ]
            for job, on in visits
        ]
        plans = ({v: p for v, p in zip(visits, places, strict=True) if p} for places in product(*choices))
        found = ((plan, self.holds(party, plan)) for plan in plans)
        return sorted((self.score(party, plan, aims), holds) for plan, holds in found if holds is not None)

    def best(self, aims):
        """The least score of any plan, or None if there is no plan."""
        routes = sorted((self.routes(party, aims) for party in self.parties), key=len)
        if not all(routes):
            return None
        best = None

        def extend(depth, score, holds):
            nonlocal best
            if depth == len(routes):
                best = score
                return
            at_best = [sum(own[0][0][at] for own in routes[depth + 1 :]) for at in range(len(aims))]
            for more, own in routes[depth]:
                so_far = tuple(map(add, score, more))
                if best is not None and tuple(map(add, so_far, at_best)) >= best:
                    return
                if self.fit_together(holds + own):
                    extend(depth + 1, so_far, holds + own)

        extend(0, (0,) * len(aims), [])
        return best
