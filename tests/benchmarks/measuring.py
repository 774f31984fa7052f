"""Timers and instances that the benchmarks share."""

import math
import random
import statistics
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

from opij1di_solver import Instance, Job, Machine, generate

COMMAND = Path(sys.executable).with_name("opij1di")


def seconds(work, repeats=5):
    """The median time."""
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def in_turn(first, second, repeats):
    """The median times of two pieces of work, done in turn so that both meet the same conditions."""
    times = [(seconds(first, 1), seconds(second, 1)) for _ in range(repeats + 1)][1:]
    return [statistics.median(each) for each in zip(*times, strict=True)]


def processes(*commands, repeats=21):
    return in_turn(
        *(partial(subprocess.run, each, stdout=subprocess.DEVNULL, check=True) for each in commands), repeats
    )


def peak_kilobytes():
    """Of this process's resident memory."""
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(line.split()[1] for line in lines if "VmHWM" in line)


def shown(time_taken):
    return f"{time_taken:.2f} s" if time_taken >= 1 else f"{1000 * time_taken:.3g} ms"


def plain(deadlines, m):
    return Instance(m, [Job(f"J{row + 1}", deadline) for row, deadline in enumerate(deadlines)])


def of_kind(kind, n, m):
    return (
        generate(n, m, seed=1)
        if kind == "random"
        else plain([n] * n if kind == "equal" else range(m, n + m), m)
    )


# Name, slots of 5 minutes, rooms for every 50 patients, and the share of patients who go there.
_STATIONS = (
    ("Blood", 2, 1.2, 1.0),
    ("ECG", 3, 1.5, 0.8),
    ("X-ray", 2, 0.9, 0.6),
    ("Ultrasound", 4, 1.2, 0.4),
    ("Lungs", 2, 0.8, 0.5),
    ("Eyes", 1, 0.5, 0.5),
)


def check_up_day(patients, seed=1):
    """Registration first, the doctor last and 30 minutes after Blood. Everyone has a window of three hours.

    500 patients fill about two thirds of the rooms for a day. More patients get as many more days.
    """
    draw, rooms, slots = random.Random(seed), min(patients, 500) / 50, 120 * max(1, patients // 500)
    machines = [
        Machine("Registration", copies=math.ceil(0.6 * rooms), position="first"),
        *(
            Machine(name, length=length, copies=math.ceil(share * rooms))
            for name, length, share, _ in _STATIONS
        ),
        Machine("Doctor", length=3, copies=math.ceil(1.8 * rooms), position="last", after={"Blood": 6}),
    ]
    jobs = []
    for row in range(patients):
        arrival = 1 + row * (slots - 24) // patients
        visits = ["Registration", "Doctor", *(name for name, *_, share in _STATIONS if draw.random() < share)]
        jobs.append(Job(f"P{row}", arrival + 35, arrival=arrival, visits=visits))
    return Instance(machines, jobs)


def shop(times):
    """From a row of times for each job, with 0 for no visit."""
    rows = [{f"M{k}": time for k, time in enumerate(row, 1) if time} for row in times]
    return Instance(
        len(times[0]), [Job(f"J{row}", visits=list(own), lengths=own) for row, own in enumerate(rows)]
    )


def planted_day(jobs, machines, slots, visits, most_copies, seed=1):
    """A day that is known to fit: each job's window is drawn around a stay in a hidden plan."""
    draw = random.Random(seed)
    stations = [
        Machine(f"S{k}", copies=draw.randint(1, most_copies), closed=[draw.randint(1, slots)])
        for k in range(machines)
    ]
    free = {
        (each.name, slot): each.copies * (slot not in each.closed)
        for each in stations
        for slot in range(1, slots + 1)
    }
    made = []
    while len(made) < jobs:
        count = draw.randint(*visits)
        first, own = draw.randint(1, slots - count + 1), {}
        for slot in range(first, first + count):
            if options := [each.name for each in stations if free[each.name, slot] and each.name not in own]:
                own[draw.choice(options)] = slot
        if len(own) == count:
            for visit in own.items():
                free[visit] -= 1
            last = min(slots, first + count - 1 + draw.randint(0, 4))
            made.append(
                Job(f"P{len(made)}", last, arrival=max(1, first - draw.randint(0, 4)), visits=list(own))
            )
    return Instance(stations, made)
