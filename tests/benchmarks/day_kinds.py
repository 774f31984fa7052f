"""Seeded days of the kinds that planners have, in slots. `size` multiplies the people and the rooms."""

import random
from collections import Counter
from dataclasses import replace

from opij1di_solver import Instance, Job, Machine, Resource, Schedule


def school(size=1, seed=1):
    """150 families rank up to six of 30 teachers, in two buildings. The popular teachers are overbooked."""
    draw = random.Random(seed)
    pause = [{"length": 2, "from": 17, "until": 32}]
    machines, jobs = [], []
    for part in range(size):
        teachers = [f"T{part}.{k}" for k in range(30)]
        machines += [
            Machine(name, area=draw.choice(["Main", "Main", "Annexe"]), pauses=pause) for name in teachers
        ]
        machines.append(Machine(f"Joint {part}", area="Main", needs=teachers[10:12]))
        for family in range(150):
            arrival, deadline = draw.choice(
                [(1, 48), (1, 48), (1, 48), (25, 48), (13, 48), (1, 24), (13, 36)]
            )
            for child in range(1 + (family % 10 == 9)):
                choices = draw.choices([*teachers, f"Joint {part}"], [3] * 6 + [1] * 25, k=draw.randint(3, 6))
                jobs.append(
                    Job(
                        f"F{part}.{family}.{child}",
                        deadline,
                        arrival=arrival,
                        group=f"F{part}.{family}",
                        wishes=list(dict.fromkeys(choices)),
                        needs=["Interpreter"] if family < 3 else [],
                    )
                )
    resources = [Resource("Interpreter", capacity=size)]
    return Instance(machines, jobs, resources=resources, walk={"between_areas": 1}, most_waiting=6)


def clinic(size=1, seed=1):
    """80 employees. Two nurses serve two stations, and each department can spare three people at a time."""
    draw = random.Random(seed)
    machines = [
        Machine("Registration", copies=size, position="first"),
        Machine("Blood", length=2, copies=2 * size),
        *(Machine(name, length=2, copies=2 * size, needs=["Nurse"]) for name in ("ECG", "Lungs")),
        Machine("Eyes", length=2, copies=2 * size),
        Machine("Doctor", length=3, copies=3 * size, position="last", after={"Blood": 4}),
    ]
    departments = [Resource(f"Department {k}", capacity=3) for k in range(4 * size)]
    jobs = [
        Job(
            f"P{row}",
            108,
            visits=[
                "Registration",
                "Blood",
                "Doctor",
                *(on for on in ("ECG", "Lungs", "Eyes") if draw.random() < 0.6),
            ],
            needs=[departments[row // 20].name],
        )
        for row in range(80 * size)
    ]
    return Instance(machines, jobs, resources=[Resource("Nurse", capacity=2 * size), *departments])


def interviews(size=1, seed=1):
    """30 candidates hear a talk, have lunch, and see any three of four hosts, who need a lunch too."""
    draw = random.Random(seed)
    pause = [{"length": 6, "from": 37, "until": 60}]
    hosts = [Machine(f"Host {k}", length=5, pauses=pause) for k in range(12 * size)]
    talk = Machine("Talk", length=11, seats=1000, closed=[*range(1, 25), *range(36, 85)])
    lunch = Machine("Lunch", length=6, seats=1000, closed=[*range(1, 37), *range(61, 85)])
    jobs = []
    for row in range(30 * size):
        panel = 4 * draw.randrange(3 * size)
        wishes = {host.name: 1 for host in hosts[panel : panel + 4]}
        jobs.append(Job(f"C{row}", 84, visits=["Talk", "Lunch"], wishes=wishes, most_wishes=3))
    return Instance([talk, lunch, *hosts], jobs, walk={"within_area": 1})


def closed_rig(seed, samples=6_000):
    """An issued plan in which two of five rigs are nearly full, and one of those closes for a day."""
    draw = random.Random(seed)
    rigs = [Machine(f"R{k}", copies=samples // 200, length=1 + k % 2) for k in range(5)]
    load, jobs, plan = Counter(), [], {}
    while len(jobs) < samples:
        arrival = draw.randint(1, 234)
        deadline = arrival + draw.randint(10, 25)
        own, busy = {}, set()
        for rig in draw.sample(rigs, draw.randint(2, 4)):
            held = [range(slot, slot + rig.length) for slot in range(arrival, deadline - rig.length + 2)]
            free = [
                each
                for each in held
                if busy.isdisjoint(each) and all(load[rig.name, t] < rig.copies for t in each)
            ]
            own[rig.name] = free[0] if free else None
            busy.update(own[rig.name] or ())
        if all(own.values()):
            load.update((name, slot) for name, slots in own.items() for slot in slots)
            jobs.append(Job(f"S{len(jobs)}", deadline, arrival=arrival, visits=list(own)))
            plan[jobs[-1].name] = {name: slots[0] for name, slots in own.items()}
    rigs[1] = replace(rigs[1], closed=[draw.randint(90, 140)])
    return Instance(rigs, jobs, schedule=Schedule.from_dict(plan), issued=Schedule.from_dict(plan))


def busy_lab(seed, samples=600):
    """Six rigs, four fifths full on average, and so overbooked now and then."""
    draw = random.Random(seed)
    rigs = [f"R{k}" for k in range(6)]
    jobs = []
    for row in range(samples):
        arrival = draw.randint(1, samples * 4 // 5)
        lengths = {rig: draw.randint(1, 5) for rig in draw.sample(rigs, draw.choice([1, 1, 2]))}
        jobs.append(
            Job(
                f"S{row}",
                arrival + draw.randint(10, 25),
                arrival=arrival,
                visits=list(lengths),
                lengths=lengths,
            )
        )
    return Instance(rigs, jobs)


def full_fair(seed, people=600):
    """Each visits a few of 60 stalls within a window, and the stalls are just about full on average."""
    draw = random.Random(seed)
    stalls = [Machine(f"S{k}", closed=[draw.randint(1, 48)]) for k in range(people // 10)]
    jobs = []
    for row in range(people):
        visits = [stall.name for stall in draw.sample(stalls, draw.randint(3, 6))]
        first = draw.randint(1, 49 - len(visits))
        arrival, deadline = first - draw.randint(0, 8), first + len(visits) - 1 + draw.randint(0, 8)
        jobs.append(Job(f"P{row}", min(48, deadline), arrival=max(1, arrival), visits=visits))
    return Instance(stalls, jobs)


def one_visit_too_many(seed, teachers=100):
    """An evening that is built so that nobody need wait, and one more visit to a teacher who is full."""
    draw = random.Random(seed)
    free = {slot: {f"T{k}" for k in range(teachers)} for slot in range(1, 61)}
    jobs = []
    for family in range(teachers * 12):
        counts = [draw.randint(4, 7) for _ in range(draw.choice([1, 1, 2]))]
        first = slot = draw.randint(1, 61 - sum(counts))
        children, taken = [], []
        for count in counts:
            children.append([])
            for _ in range(count):
                if choices := sorted(free[slot].difference(children[-1])):
                    children[-1].append("T0" if "T0" in choices else draw.choice(choices))
                    taken.append((slot, children[-1][-1]))
                slot += 1
        if len(taken) == slot - first and sum(len(job.visits) for job in jobs) < 50 * teachers:
            for at, teacher in taken:
                free[at].remove(teacher)
            arrival = 20 if first >= 20 and draw.random() < 0.3 else 1
            jobs += [
                Job(f"F{family}.{k}", 60, arrival=arrival, visits=own, group=f"F{family}")
                for k, own in enumerate(children)
            ]
    spare = sum("T0" in names for names in free.values())
    jobs += [Job(f"Extra {k}", 60, visits=["T0"]) for k in range(spare + 1)]
    return Instance([f"T{k}" for k in range(teachers)], jobs)


def narrow_windows(seed, patients=240):
    """A clinic three quarters full. Each window is drawn closely around a stay with no needless waiting."""
    draw = random.Random(seed)
    stations = {
        "Blood": (2, 6),
        "ECG": (3, 8),
        "X-ray": (2, 5),
        "Ultrasound": (4, 6),
        "Lungs": (3, 5),
        "Eyes": (2, 4),
    }
    machines = [
        Machine("Registration", copies=3, position="first"),
        *(Machine(name, length=length, copies=copies) for name, (length, copies) in stations.items()),
        Machine("Doctor", length=4, copies=12, position="last", after={"Blood": 6}),
    ]
    by_name = {machine.name: machine for machine in machines}
    load, jobs = Counter(), []
    for _ in range(100 * patients):  # The last few find no room.
        if len(jobs) == patients:
            break
        others = [name for name in list(stations)[1:] if draw.random() < 0.75]
        draw.shuffle(others)
        route = ["Registration", "Blood", *others, "Doctor"]
        if sum(by_name[name].length for name in others[1:]) >= 6:  # The rest still fill the gap after Blood.
            route.insert(1, route.pop(2))
        first = slot = draw.randint(1, 92)
        held = []
        for name in route:
            if name == "Doctor":
                slot = max(slot, max(t for on, t in held if on == "Blood") + 7)
            held += [(name, t) for t in range(slot, slot + by_name[name].length)]
            slot += by_name[name].length
        if slot <= 109 and all(load[each] < by_name[each[0]].copies for each in held):
            load.update(held)
            deadline = min(108, slot - 1 + draw.randint(0, 3))
            jobs.append(
                Job(f"P{len(jobs)}", deadline, arrival=max(1, first - draw.randint(0, 3)), visits=route)
            )
    return Instance(machines, jobs)
