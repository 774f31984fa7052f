"""Large exports: their cost follows the number of visits, and what is too large is refused at once."""

import os
import time
from dataclasses import replace

import numpy as np
from measuring import shown

from opij1di_gui.exporting.outputs import OUTPUTS, Request
from opij1di_gui.exporting.page_kinds import USUAL_PAGES
from opij1di_solver import InputError, Instance, Job, Result, Schedule

_KINDS = {"xlsx": "A workbook", "pdf": "Handouts"}


def planned(jobs, machines, visits):
    """Each job visits so many machines in a row, in a wave of as many jobs as there are machines."""
    names = [f"M{k + 1}" for k in range(machines)]
    rows = np.arange(jobs)[:, None]
    steps = np.arange(visits)
    columns = (rows + steps) % machines
    slots = np.zeros((jobs, machines), np.int64)
    slots[rows, columns] = rows // machines * visits + steps + 1
    wanted = [None] * jobs if visits == machines else [[names[k] for k in own] for own in columns.tolist()]
    instance = Instance(names, [Job(f"Person {row + 1}", visits=own) for row, own in enumerate(wanted)])
    schedule = Schedule(instance.jobs.names, instance.machine_names, slots)
    instance = replace(instance, schedule=schedule)
    return Result(status="feasible", conflicts=(), instance=instance, schedule=schedule, optimal=False)


def processor_time(kind, result, is_refused=False):
    (output,) = (each for each in OUTPUTS if each.name == kind)
    began = time.process_time()
    try:
        output.write(Request(result.instance, result, pages=USUAL_PAGES))
    except InputError:
        assert is_refused
    else:
        assert not is_refused
    return time.process_time() - began


def exports():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtWidgets import QApplication

    _application = QApplication.instance() or QApplication([])
    for kind, name in _KINDS.items():
        processor_time(kind, planned(10, 5, 5))  # Imports are not measured.
        quarter = processor_time(kind, planned(1_500, 60, 5))
        narrow = processor_time(kind, planned(6_000, 60, 5))
        wide = processor_time(kind, planned(6_000, 600, 5))
        refusal = processor_time(kind, planned(6_000, 600, 600), is_refused=True)
        yield (
            f"{name}: 30,000 visits against 7,500",
            f"{shown(narrow)}, {narrow / quarter:.1f} times as long",
            "6 times",
            narrow <= 6 * quarter,
        )
        yield (
            f"{name}: 30,000 visits on 600 machines against 60",
            f"{shown(wide)}, {wide / narrow:.1f} times as long",
            "3 times",
            wide <= 3 * narrow,
        )
        yield (
            f"{name}: refusing 3,600,000 visits, against writing 7,500",
            f"{shown(refusal)}, {refusal / quarter:.2f} times as long",
            "0.5 times",
            refusal <= quarter / 2,
        )


BENCHMARKS = (exports,)
