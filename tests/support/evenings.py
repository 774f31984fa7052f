"""Random plans on several dates, and an oracle that works from `datetime` and uses nothing of the solver."""

import random
from collections import defaultdict
from datetime import datetime, timedelta
from itertools import pairwise

from opij1di_solver import Clock, InputError, Instance, Job, Machine
from support.oracles import small_model_solver

DATES = ("2027-03-02", "2027-03-03", "2027-03-09")
SLOT = timedelta(minutes=10)
_SLOTS_PAST_THE_END = 40


def random_evenings(seed, most_jobs=6, pins=True):
    for attempt in range(100):
        try:
            return _drawn(random.Random(100 * seed + attempt), most_jobs, pins)
        except InputError:  # A group with no date in common, or pins that clash.
            continue
    raise AssertionError("no plan could be drawn")


def _drawn(draw, most_jobs, pins):
    def sometimes(value, usual=None):
        return value if draw.random() < 0.25 else usual

    dates = DATES[: draw.randint(2, 3)]
    days = [sometimes({"date": each, "start": "17:10", "end": "17:50"}, each) for each in dates]
    clock = Clock("17:00", 10, end="18:10", breaks=sometimes(["17:20-17:30"], []), days=days)
    machines = [
        Machine(
            name,
            length=sometimes(2, 1),
            copies=sometimes(2, 1),
            closed=sometimes([draw.choice([dates[0], "17:30-17:40", f"{dates[1]} 17:00-17:30"])], []),
            position=sometimes("last") if name == "Z" else None,
        )
        for name in "XYZ"
    ]
    jobs = []
    for row in range(draw.randint(3, most_jobs)):
        visits = draw.sample("XYZ", draw.randint(1, 3))
        pin = {visits[0]: f"{draw.choice(dates)} 17:30"} if pins and draw.random() < 0.1 else {}
        jobs.append(
            Job(
                f"P{row}",
                sometimes(draw.choice(["17:50", dates[0], f"{dates[1]} 17:40"])),
                weight=draw.choice([1, 1, 3]),
                arrival=sometimes(draw.choice(["17:30", dates[1], f"{dates[0]} 17:40"]), 1),
                away=sometimes([draw.choice(["17:10-17:20", dates[-1], f"{dates[0]}/{dates[1]}"])], []),
                days=sometimes(draw.sample(dates, len(dates) - 1)),
                group=sometimes("family"),
                visits=visits,
                pins=pin,
            )
        )
    return Instance(machines, jobs, clock=clock)


def _at(date, time):
    return datetime.fromisoformat(f"{date} {time}")


def slots(case):
    """When each slot begins, and its date. Those past the last day's end have the date None."""
    found = []
    for given in case.clock.days:
        own = {"date": given} if isinstance(given, str) else given
        date = own["date"]
        begins = _at(date, own.get("start", case.clock.start))
        end = _at(date, own.get("end", case.clock.end))
        past_the_end = _SLOTS_PAST_THE_END if given is case.clock.days[-1] else 0
        while begins < end + past_the_end * SLOT:
            if not any(_touches(begins, each, date) for each in case.clock.breaks):
                found.append((begins, date if begins < end else None))
            begins += SLOT
    return dict(enumerate(found, 1))


def _touches(begins, period, date):
    if ":" not in period:  # Whole days, of which the slots past the end are no part.
        return date is not None and period[:10] <= date <= period[-10:]
    start, end = period[-11:].split("-")
    day = period[:10] if " " in period else begins.date()
    return _at(day, start) <= begins < _at(day, end)


def _as_moment(text, date, time_of_a_bare_date):
    if ":" not in text:
        return _at(text, time_of_a_bare_date)
    return datetime.fromisoformat(text) if " " in text else _at(date, text)


def _can_come(job, members, begins, date):
    return (
        all(each.days is None or date in each.days for each in members)
        and (job.arrival == 1 or begins >= _as_moment(job.arrival, date, "00:00"))
        and (job.deadline is None or begins + SLOT <= _as_moment(job.deadline, date, "23:59"))
    )


def places(case, job, machine):
    """The slots in which a visit may begin, other visits aside."""
    table = slots(case)
    members = [each for each in case.jobs if each.name == job.name or (job.group and each.group == job.group)]
    found = []
    for slot in list(table)[: -machine.length]:
        held = [table[each] for each in range(slot, slot + machine.length)]
        is_unbroken = all(b[0] - a[0] == SLOT and a[1] == b[1] for a, b in pairwise(held))
        is_barred = any(
            _touches(at, each, date) for at, date in held for each in (*job.away, *machine.closed)
        )
        comes = all(date is None or _can_come(job, members, at, date) for at, date in held)
        pin = job.pins.get(machine.name)
        if (
            is_unbroken
            and comes
            and not is_barred
            and (pin is None or datetime.fromisoformat(pin) == held[0][0])
        ):
            found.append(slot)
    return found


class _Model:
    def __init__(self, case, jobs):
        from ortools.sat.python import cp_model

        self.cp = cp_model.CpModel()
        self.at, self.late, self.first = {}, {}, {}
        table = slots(case)
        users = defaultdict(list)
        comes_on = defaultdict(dict)
        pinned_on = {job.group or job.name: pin[:10] for job in case.jobs for pin in job.pins.values()}
        for job in jobs:
            party = job.group or job.name
            self.late[job] = self.cp.new_bool_var("")
            machines = [each for each in case.machines if each.name in job.visits]
            for on in machines:
                own = self.at[job, on] = {slot: self.cp.new_bool_var("") for slot in places(case, job, on)}
                self.cp.add_exactly_one(own.values())
                self.first[job, on] = sum(slot * is_at for slot, is_at in own.items())
                for slot, is_at in own.items():
                    date = table[slot][1]
                    if date is None:
                        self.cp.add_implication(is_at, self.late[job])
                    if party not in pinned_on:
                        self.cp.add_implication(
                            is_at, comes_on[party].setdefault(date, self.cp.new_bool_var(""))
                        )
                    elif date not in (None, pinned_on[party]):
                        self.cp.add(is_at == 0)
                    for each in range(slot, slot + on.length):
                        users[on, each].append(is_at)
                        users[party, each].append(is_at)
            self._keep_the_order(job, machines)
        for (who, _), booleans in users.items():
            self.cp.add(sum(booleans) <= getattr(who, "copies", 1))
        for dates in comes_on.values():
            self.cp.add_at_most_one(dates.values())

    def _keep_the_order(self, job, machines):
        for on in machines[:-1] if machines[-1].position == "last" else ():
            self.cp.add(self.first[job, machines[-1]] >= self.first[job, on] + on.length)

    def least(self, objective):
        from ortools.sat.python import cp_model

        self.cp.minimize(objective)
        solver = small_model_solver()
        status = solver.solve(self.cp)
        assert status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
        return round(solver.objective_value) if status == cp_model.OPTIMAL else None

    def span(self, visits):
        begins, ends = self.cp.new_int_var(0, 999, ""), self.cp.new_int_var(0, 999, "")
        for job, on in visits:
            self.cp.add(begins <= self.first[job, on])
            self.cp.add(ends >= self.first[job, on] + on.length - 1)
        return begins, ends


def least_late_weight(case, names=None):
    """None if there is no schedule at all."""
    model = _Model(case, [job for job in case.jobs if names is None or job.name in names])
    return model.least(sum(job.weight * is_late for job, is_late in model.late.items()))


def least_on_time(case, measure):
    model = _Model(case, case.jobs)
    model.cp.add(sum(model.late.values()) == 0)
    if measure == "makespan":
        return model.least(model.span(model.at)[1])
    of_party = defaultdict(list)
    for job, on in model.at:
        of_party[job.group or job.name].append((job, on))
    stays = [model.span(visits) for visits in of_party.values()]
    return model.least(
        sum(ends - begins + 1 for begins, ends in stays) - sum(on.length for _, on in model.at)
    )


def keeps_the_rules(case, schedule):
    model = _Model(case, case.jobs)
    for (job, on), own in model.at.items():
        slot = schedule.slots[case.jobs.names.index(job.name), case.machines.index(on)]
        model.cp.add(own.get(slot, 0) == 1)
    return model.least(0) is not None
