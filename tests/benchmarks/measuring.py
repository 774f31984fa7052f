"""Timers and instances that the benchmarks share."""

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
