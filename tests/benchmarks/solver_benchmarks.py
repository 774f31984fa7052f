"""Each benchmark yields rows: the work, what was measured, the target, and whether it holds."""

import random
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
import peers
from measuring import COMMAND, in_turn, of_kind, peak_kilobytes, plain, planted_day, processes, seconds, shown

from opij1di_solver import check, generate, save, solve

_PEER_SECONDS = 20


def against_peers():
    for warm_up in (peers.pyjobshop, peers.cp_sat):
        warm_up([2, 2], 2, 5)
    for n, m, target in ((20, 5, None), (50, 8, 100), (100, 10, 2_000)):
        for infeasible in (False, True):
            case = generate(n, m, seed=1, infeasible=infeasible)
            ours, theirs = seconds(partial(solve, case), 301), {}
            for name, peer in (("PyJobShop", peers.pyjobshop), ("CP-SAT", peers.cp_sat)):
                began = time.perf_counter()
                answer = peer(case.deadlines.tolist(), m, _PEER_SECONDS)
                assert answer in (None, not infeasible)
                theirs[name] = time.perf_counter() - began, "" if answer is not None else "over "
            best, bound = min(theirs.values())
            others = ", ".join(f"{name} {over}{shown(taken)}" for name, (taken, over) in theirs.items())
            work = f"`solve`, {n}×{m}, {'infeasible' if infeasible else 'feasible'}"
            yield (
                work,
                f"{bound}{best / ours:,.0f}× faster: {shown(ours)}; {others}",
                f"{target:,}×" if target else "none",
                best / ours >= (target or 0),
            )


def million_jobs():
    case = generate(1_000_000, 10, seed=1)
    ours, base = seconds(partial(check, case)), seconds(partial(np.sort, case.deadlines))
    yield (
        "`check`, 1,000,000 jobs, loaded",
        f"{ours / base:.1f}× `numpy.sort`: {shown(ours)}",
        "10×",
        ours <= 10 * base,
    )
    with tempfile.TemporaryDirectory() as folder:
        save(path := Path(folder, "million.json"), case)
        ours, base = processes(
            [COMMAND, "check", path],
            [sys.executable, "-c", "import json, sys; json.load(open(sys.argv[1]))", path],
            repeats=3,
        )
    yield (
        "`opij1di check` on that as JSON",
        f"{ours / base:.1f}× `json.load`: {shown(ours)}",
        "5×",
        ours <= 5 * base,
    )


def scaling():
    solve(generate(500, 20, seed=1))
    for layout in ("latest", "earliest", "least-waiting"):
        for kind in ("equal", "staggered", "random"):
            small, large = in_turn(
                *(partial(solve, of_kind(kind, n, 20), prefer=layout) for n in (5_000, 50_000)), 5
            )
            peak = int(subprocess.check_output([sys.executable, __file__, kind, layout])) / 1024
            measured = f"{large / small:.1f}×: {shown(small)} to {shown(large)}; {peak:.0f} MB"
            yield (
                f"`{layout}`, {kind}, 5,000×20 to 50,000×20",
                measured,
                "12×; 500 MB",
                large <= 12 * small and peak < 500,
            )
    taken = max(
        seconds(partial(solve, of_kind(kind, 10_000, 20)), 3) for kind in ("equal", "staggered", "random")
    )
    yield "`solve`, 10,000×20, slowest of the three kinds", shown(taken), "1 s", taken <= 1


def repairs():
    draw = random.Random(1)
    case = plain([draw.randint(10, 5_000) for _ in range(10_000)], 10)
    for minimize in ("late-jobs", "max-tardiness", "total-tardiness"):
        taken = seconds(partial(solve, case, minimize=minimize), 3)
        yield f"`{minimize}`, 10,000×10, half too many", shown(taken), "2 s", taken <= 2


def big_days():
    for name, size in (
        ("parents' evening", (120, 25, 36, (4, 7), 1)),
        ("clinic", (100, 8, 48, (4, 7), 3)),
        ("careers fair", (600, 60, 48, (3, 5), 1)),
    ):
        case, times, began = planted_day(*size), [], time.perf_counter()
        result = solve(
            case, on_progress=lambda found, times=times: times.append((time.perf_counter(), found.status))
        )
        times.append((time.perf_counter(), result.status))
        on_time = next((at for at, status in times if status == "feasible"), np.inf) - began
        measured = (
            f"{shown(times[0][0] - began)}; on time after {shown(on_time)}; "
            f"{result.measures.total_waiting} slots of waiting after {shown(times[-1][0] - began)}"
        )
        yield f"First valid plan, {name}, {size[0]}×{size[1]}", measured, "3 s", on_time <= 3


def start_up():
    with tempfile.TemporaryDirectory() as folder:
        save(path := Path(folder, "ten.json"), generate(10, 3, seed=1))
        ours, base = processes([COMMAND, "solve", path], [sys.executable, "-c", "import numpy"])
    yield (
        "`opij1di solve`, 10 jobs, whole process",
        f"{ours / base:.2f}× `import numpy`: {shown(ours)}",
        "2.5×",
        ours <= 2.5 * base,
    )


BENCHMARKS = (against_peers, million_jobs, scaling, repairs, big_days, start_up)

if __name__ == "__main__":  # The peak memory of one solve, in kB, in a process of its own.
    solve(of_kind(sys.argv[1], 50_000, 20), prefer=sys.argv[2])
    print(peak_kilobytes())
