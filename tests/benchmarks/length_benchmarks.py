"""Lengths and order: check-up days, the public open shops, and how well the time limit holds."""

import json
import random
import statistics
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import peers
from measuring import check_up_day, in_turn, peak_kilobytes, shop, shown

from opij1di_solver import Instance, Job, Machine, solve, verify

_SECONDS = 10


def timed(work):
    began = time.perf_counter()
    return work(), time.perf_counter() - began


def check_ups():
    small, large = check_up_day(500), check_up_day(5_000)
    results = [solve(case, time_limit=60) for case in (small, large)]
    assert not verify(small, results[0].schedule) + verify(large, results[1].schedule)
    is_least = [each.layout.optimal for each in results]
    quick, slow = in_turn(*(partial(solve, case, time_limit=60) for case in (small, large)), repeats=3)
    peak = int(subprocess.check_output([sys.executable, __file__])) / 1024
    waiting, theirs = timed(partial(peers.pyjobshop_day, small, _SECONDS))
    peer = f"PyJobShop, any plan: {'none' if waiting is None else f'{waiting:,} slots'} after {shown(theirs)}"
    measured = f"{results[0].measures.total_waiting} slots in {shown(quick)}; {peak:.0f} MB; {peer}"
    yield (
        "Least waiting, 500 check-ups",
        measured,
        "proven; 1 s; 300 MB",
        is_least[0] and quick <= 1 and peak < 300,
    )
    measured = f"{slow / quick:.1f}× the time: {results[1].measures.total_waiting} slots in {shown(slow)}"
    yield "Least waiting, 5,000 check-ups", measured, "proven; 15×", is_least[1] and slow <= 15 * quick


def open_shops(path):
    """Each line of the file is a JSON object with "times", a row for each job, perhaps under "instance"."""
    lines = [json.loads(line) for line in Path(path).read_text(encoding="utf-8").splitlines()]
    shops = [line.get("instance", line)["times"] for line in lines]
    peers.pyjobshop_shop(shops[0], 1)  # Both import CP-SAT at first use.
    ratios, ours, theirs = [], [], []
    for times in shops:
        result, taken = timed(lambda times=times: solve(shop(times), prefer="earliest", time_limit=_SECONDS))
        assert not verify(result.instance, result.schedule)
        ours.append((result.measures.makespan, result.layout.optimal))
        answer, peers_time = timed(partial(peers.pyjobshop_shop, times, _SECONDS))
        theirs.append(answer)
        ratios.append(peers_time / taken)
    speed = statistics.geometric_mean(ratios)
    work = f"{len(shops)} open shops, {_SECONDS} s each"
    yield f"{work}: speed", f"{speed:.1f}× PyJobShop, by geometric mean", "4×", speed >= 4
    proven = [sum(is_proven for _, is_proven in side) for side in (ours, theirs)]
    yield f"{work}: proven optima", f"{proven[0]}; PyJobShop {proven[1]}", "as many", proven[0] >= proven[1]
    shorter = [
        sum(a < b for (a, _), (b, _) in zip(*sides, strict=True))
        for sides in ((ours, theirs), (theirs, ours))
    ]
    measured = f"ours on {shorter[0]}; PyJobShop's on {shorter[1]}"
    yield f"{work}: the shorter makespan", measured, "as often", shorter[0] >= shorter[1]


def time_limits():
    draw = random.Random(1)
    long_machines = [
        Machine(str(k), length=1 + k % 3, position={0: "first", 1: "last"}.get(k)) for k in range(1_000)
    ]
    arrivals = [Job(str(row), arrival=draw.randint(1, 50)) for row in range(200)]
    due = [Job(str(row), draw.randint(10, 9_000), arrival=draw.randint(1, 9)) for row in range(10_000)]
    cases = {
        "200×1,000 with arrivals": Instance(1_000, arrivals),
        "200×1,000 with lengths and an order": Instance(long_machines, arrivals),
        "One group of 600 on 8 machines": Instance(8, [Job(str(row), group="all") for row in range(600)]),
        "10,000×10, overbooked": Instance(10, due),
        "10,000×6 with lengths, overbooked": Instance(long_machines[:6], due),
        "A shop of 400×400": shop([[draw.randint(1, 99) for _ in range(400)] for _ in range(400)]),
    }
    for name, case in cases.items():
        result, taken = timed(
            partial(solve, case, time_limit=1, prefer="earliest" if "shop" in name else None)
        )
        assert {each.kind for each in verify(case, result.schedule)} <= {"late"}
        yield f"A time limit of 1 s: {name}", shown(taken), "3 s", taken <= 3


BENCHMARKS = (check_ups, time_limits)

if __name__ == "__main__":  # The peak memory of one solve, in a process of its own.
    solve(check_up_day(500))
    print(peak_kilobytes())
