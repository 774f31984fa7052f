"""Staff, walks, wishes and pauses: how soon there is a plan, and how good it gets beside CP-SAT alone."""

import subprocess
import sys
from functools import partial

import day_kinds
import peers
from measuring import in_turn, peak_kilobytes, shown

from opij1di_solver import solve, verify

_SECONDS = 10
_KINDS = {each.__name__: each for each in (day_kinds.school, day_kinds.clinic, day_kinds.interviews)}


def first_plan(case):
    """The first plan that a user sees with nobody late."""
    seen = []

    def note(result):
        if not result.measures.late_jobs:
            seen.append(result)

    solve(case, time_limit=60, on_progress=note, stop=lambda: bool(seen))
    return seen[0]


def described(result):
    if result is None:
        return "no plan"
    wishes = f"wishes by rank {result.wishes.granted}, " if result.wishes else ""
    return f"{wishes}{result.measures.total_waiting:,} slots of waiting"


def rank(result):
    granted = result.wishes.granted if result.wishes else []
    return [-count for count in granted], result.measures.total_waiting


def shared_days():
    for name, kind in _KINDS.items():
        small, large = kind(), kind(size=10)
        assert not verify(small, first_plan(small).schedule) + verify(large, first_plan(large).schedule)
        quick, slow = in_turn(partial(first_plan, small), partial(first_plan, large), repeats=3)
        yield f"A first plan: {name}", shown(quick), "0.5 s", quick <= 0.5
        peak = int(subprocess.check_output([sys.executable, __file__, name])) / 1024
        measured = f"{slow / quick:.1f}× the time; {peak:.0f} MB"
        yield (
            f"A first plan: {name}, ten times the size",
            measured,
            "15×; 300 MB",
            slow <= 15 * quick and peak < 300,
        )
        ours, theirs = solve(small, time_limit=_SECONDS), peers.cp_sat_day(small, _SECONDS)
        measured = f"{described(ours)}; CP-SAT alone: {described(theirs)}"
        yield (
            f"After {_SECONDS} s: {name}",
            measured,
            "no worse",
            theirs is None or rank(ours) <= rank(theirs),
        )


BENCHMARKS = (shared_days,)

if __name__ == "__main__":  # The peak memory of one first plan, in a process of its own.
    first_plan(_KINDS[sys.argv[1]](size=10))
    print(peak_kilobytes())
