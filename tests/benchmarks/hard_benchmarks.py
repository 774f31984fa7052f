"""Tight days, each kind on ten seeds: the median and the worst, beside CP-SAT alone and a proven bound."""

import statistics
from dataclasses import replace
from functools import partial

import day_kinds
import peers
from length_benchmarks import timed
from measuring import shown

from opij1di_solver import Clock, Instance, Job, solve, verify
from opij1di_solver.model.aims import Measure

_SECONDS = 10
_SEEDS = range(1, 11)


def _on_ten_seeds(kind, field, measure, target, holds):
    """`holds` takes a value and its bound. A plan that leaves somebody needlessly late counts as no plan."""
    ours, bounds, theirs = [], [], []
    for seed in _SEEDS:
        case = kind(seed)
        result = solve(case, time_limit=_SECONDS)
        assert {each.kind for each in verify(case, result.schedule)} <= {"late"}
        assert field == "late_jobs" or result.optimal, f"seed {seed} is not settled"
        ours.append(getattr(result.measures, field))
        bounds.append(result.bounds.get(measure, 0))
        if peer := peers.cp_sat_day(case, _SECONDS, all_fit=result.status == "feasible"):
            theirs.append(getattr(peer.measures, field))
    above = [value - bound for value, bound in zip(ours, bounds, strict=True)]
    peer = f"a plan on {len(theirs)} seeds" + (f", {_summary(theirs)}" if theirs else "")
    measured = f"{_summary(ours)}; above the bound: {_summary(above)}; CP-SAT alone: {peer}"
    yield f"{kind.__name__}: {field}", measured, target, all(map(holds, ours, bounds))


def _summary(values):
    return f"median {statistics.median(values):g}, worst {max(values)}"


def closed_rigs():
    return _on_ten_seeds(
        day_kinds.closed_rig, "changed_jobs", Measure.CHANGED_JOBS, "490", lambda own, _: own <= 490
    )


def busy_labs():
    return _on_ten_seeds(
        day_kinds.busy_lab, "late_jobs", Measure.LATE_WEIGHT, "bound + 4", lambda own, bound: own <= bound + 4
    )


def full_fairs():
    return _on_ten_seeds(
        day_kinds.full_fair,
        "late_jobs",
        Measure.LATE_WEIGHT,
        "bound + 8",
        lambda own, bound: own <= bound + 8,
    )


def full_evenings():
    return _on_ten_seeds(
        day_kinds.one_visit_too_many, "total_waiting", Measure.WAITING, "0", lambda own, _: own == 0
    )


def narrow_windows():
    return _on_ten_seeds(
        day_kinds.narrow_windows,
        "total_waiting",
        Measure.WAITING,
        "the bound",
        lambda own, bound: own == bound,
    )


def large_limits():
    issued = day_kinds.closed_rig(1, samples=20_000)
    days = [f"2027-{month:02}-{day:02}" for month in range(1, 13) for day in range(1, 29)]
    year = Instance(
        6,
        [Job(f"S{row}") for row in range(2_500)],
        circuit=True,
        clock=Clock("09:00", 10, end="10:00", days=days),
    )
    for name, case, limit in (
        ("20,000 samples", replace(issued, schedule=None, issued=None), 1),
        ("their re-plan", issued, 1),
        ("their re-plan", issued, 10),
        ("a circuit of a year", year, 2),
    ):
        _, taken = timed(partial(solve, case, time_limit=limit))
        yield f"A time limit of {limit} s: {name}", shown(taken), f"{limit + 2} s", taken <= limit + 2


BENCHMARKS = (closed_rigs, busy_labs, full_fairs, full_evenings, narrow_windows, large_limits)
