"""Reading long lists: time and memory must grow in step with the rows."""

import csv
import random
import tempfile
import time
import tracemalloc
import warnings
from pathlib import Path

import xlsxwriter
from measuring import shown

from opij1di_solver import Clock, load

_SHORT = 5_000
_LONG = 50_000
_MOST_GROWTH = 13
_TEACHERS = [f"Teacher {letter}" for letter in "ABCDEFGHIJKLMNOPQRSTUVWXY"]
_EVENING = Clock("16:00", 10, end="19:00")


def form(rows, draw):
    """A tenth of the answers are sent again, and every name is shared by two families."""
    yield ["Timestamp", "Email", "Name", "Which teachers?", "Available from", "Available until"]
    for row in range(rows):
        family = draw.randrange(row + 1) if row % 10 == 9 else row
        stamp = f"2027-01-04 {row // 3600:02}:{row // 60 % 60:02}:{row % 60:02}"
        teachers = ", ".join(draw.sample(_TEACHERS, 4))
        yield [stamp, f"f{family}@example.org", f"Family {family // 2}", teachers, "4:30pm", "18:30"]


def requests(rows, draw):
    yield ["Pupil", "Class", "Teacher", "Comment"]
    for row in range(rows):
        yield [f"Pupil {row // 5}", f"{5 + row // 5 % 7}a", draw.choice(_TEACHERS), f"Comment {row}"]


def one_person(rows, draw):
    """The worst case for merging."""
    yield ["Name", "Teacher", "Comment"]
    for row in range(rows):
        yield ["Family 1", draw.choice(_TEACHERS), f"Comment {row}"]


def lengths(rows, draw):
    yield ["Patient", "Blood", "ECG", "Doctor"]
    for row in range(rows):
        yield [f"Patient {row}", "10 min", draw.choice(["", "20 min"]), draw.choice(["x", "30 min"])]


def _write(path, rows):
    if path.suffix == ".csv":
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
        return
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)


def _cost(path):
    """The least processor time of three readings, and the peak of memory in a fourth."""
    times = []
    for _ in range(3):
        began = time.process_time()
        load(path, clock=_EVENING)
        times.append(time.process_time() - began)
    tracemalloc.start()
    load(path, clock=_EVENING)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(times), peak / 1e6


def lists():
    cases = {
        "a form's answers, CSV": (form, ".csv"),
        "a form's answers, xlsx": (form, ".xlsx"),
        "a row for each request": (requests, ".csv"),
        "one person in every row": (one_person, ".csv"),
        "a column of lengths for each machine": (lengths, ".csv"),
    }
    for name, (make, suffix) in cases.items():
        costs = []
        with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            for rows in (_SHORT, _LONG):
                path = Path(folder, f"list{suffix}")
                _write(path, make(rows, random.Random(1)))
                costs.append(_cost(path))
        (short_time, short_peak), (long_time, long_peak) = costs
        slower = long_time / short_time
        larger = long_peak / short_peak
        yield (
            f"Reading {_SHORT:,} and {_LONG:,} rows: {name}",
            f"{shown(short_time)} and {shown(long_time)} ({slower:.1f}×); "
            f"{short_peak:.1f} and {long_peak:.0f} MB ({larger:.1f}×)",
            f"at most {_MOST_GROWTH}× each",
            max(slower, larger) <= _MOST_GROWTH,
        )


BENCHMARKS = (lists,)
