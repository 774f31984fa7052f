"""Seeded days of the kinds that planners have, in slots. `size` multiplies the people and the rooms."""

import random

from opij1di_solver import Instance, Job, Machine, Resource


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
