"""Measure the product beside its peers and baselines: python tests/benchmarks/run.py [NAME ...] [FILE.jsonl]

Needs the `benchmark` extra. Prints the table of docs/performance.md, and exits with 1 if a target is missed.
"""

import compileall
import importlib
import os
import platform
import sys
from functools import partial

import date_benchmarks
import export_benchmarks
import length_benchmarks
import list_benchmarks
import sending_benchmarks
import solver_benchmarks
import window_benchmarks

BENCHMARKS = {
    each.__name__: each
    for module in (
        solver_benchmarks,
        length_benchmarks,
        date_benchmarks,
        list_benchmarks,
        export_benchmarks,
        sending_benchmarks,
        window_benchmarks,
    )
    for each in module.BENCHMARKS
}


def main(names):
    for path in [name for name in names if name.endswith(".jsonl")]:
        BENCHMARKS[path] = partial(length_benchmarks.open_shops, path)
    if unknown := set(names) - set(BENCHMARKS):
        return f"unknown: {', '.join(unknown)}; there are {', '.join(BENCHMARKS)}"
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    print("| Work | Measured | Target | Holds |\n| --- | --- | --- | --- |")
    for package in ("opij1di_solver", "opij1di_gui"):  # As installing it would.
        compileall.compile_dir(importlib.import_module(package).__path__[0], quiet=1)
    missed = False
    for name in names or BENCHMARKS:
        for work, measured, target, holds in BENCHMARKS[name]():
            print(f"| {work} | {measured} | {target} | {'yes' if holds else '**no**'} |", flush=True)
            missed |= not holds
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
