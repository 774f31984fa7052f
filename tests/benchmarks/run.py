"""Measure the product beside its peers and baselines: python tests/benchmarks/run.py [NAME ...] [FILE.jsonl]

Needs the `benchmark` extra. Prints the table of docs/performance.md, and exits with 1 if a target is missed.
"""

import compileall
import importlib
import multiprocessing
import os
import platform
import sys
from functools import partial

import date_benchmarks
import export_benchmarks
import hard_benchmarks
import length_benchmarks
import list_benchmarks
import rule_benchmarks
import sending_benchmarks
import solver_benchmarks
import window_benchmarks

BENCHMARKS = {
    each.__name__: each
    for module in (
        solver_benchmarks,
        length_benchmarks,
        rule_benchmarks,
        hard_benchmarks,
        date_benchmarks,
        list_benchmarks,
        export_benchmarks,
        sending_benchmarks,
        window_benchmarks,
    )
    for each in module.BENCHMARKS
}


def main(names):
    if unknown := {name for name in names if not name.endswith(".jsonl")} - set(BENCHMARKS):
        return f"unknown: {', '.join(unknown)}; there are {', '.join(BENCHMARKS)}"
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    print("| Work | Measured | Target | Holds |\n| --- | --- | --- | --- |", flush=True)
    for package in ("opij1di_solver", "opij1di_gui"):  # As installing it would.
        compileall.compile_dir(importlib.import_module(package).__path__[0], quiet=1)
    missed = False
    for name in names or BENCHMARKS:
        # Each has a process of its own: Qt allows one application, and pages and windows need two kinds.
        process = multiprocessing.get_context("spawn").Process(target=_print_rows, args=(name,))
        process.start()
        process.join()
        missed |= process.exitcode != 0
    return int(missed)


def _print_rows(name):
    missed = False
    for work, measured, target, holds in BENCHMARKS.get(name, partial(length_benchmarks.open_shops, name))():
        print(f"| {work} | {measured} | {target} | {'yes' if holds else '**no**'} |", flush=True)
        missed |= not holds
    sys.exit(int(missed))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
