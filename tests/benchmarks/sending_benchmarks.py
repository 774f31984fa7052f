"""Itineraries, calendars and letters: their cost follows the number of visits."""

import os
import time

from measuring import shown

from opij1di_gui.exporting.outputs import CALENDARS, LETTERS, MadeFrom, Request, made_from
from opij1di_solver import Clock, Instance, Job, Result, Schedule
from opij1di_solver.analysis.issuing import newly_issued

_VISITS = 3


def issued(jobs, machines):
    """Each job visits a few machines in a row, in a wave of as many jobs as there are machines."""
    names = [f"M{k + 1}" for k in range(machines)]
    plan = {
        f"P{row}": {names[(row + k) % machines]: row // machines * _VISITS + k + 1 for k in range(_VISITS)}
        for row in range(jobs)
    }
    people = [Job(name, visits=list(own), email=[f"{name}@example.org"]) for name, own in plan.items()]
    schedule = Schedule.from_dict(plan).arranged(tuple(plan), tuple(names))
    clock = Clock("08:00", 5, days=["2027-03-02"])
    instance = newly_issued(Instance(names, people, clock=clock, schedule=schedule))
    result = Result(status="feasible", conflicts=(), instance=instance, schedule=schedule, optimal=False)
    return Request(instance, result)


def processor_time(write, request):
    began = time.process_time()
    write(request)
    return time.process_time() - began


def sending():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtWidgets import QApplication

    _application = QApplication.instance() or QApplication([])
    workbook, _, calendar = made_from(MadeFrom.ITINERARIES, MadeFrom.DATES)
    writers = {
        "Itineraries": workbook.write,
        "One calendar": calendar.write,
        "A calendar for each": lambda request: list(CALENDARS.files(request)),
        "Letters": lambda request: list(LETTERS.files(request)),
    }
    for name, write in writers.items():
        write(issued(10, 5))  # Imports are not measured.
        small = processor_time(write, issued(200, 20))
        large = processor_time(write, issued(2_000, 200))
        work = f"{name}: 2,000 people on 200 machines, against a tenth of each"
        yield work, f"{shown(large)}, {large / small:.1f} times as long", "15 times", large <= 15 * small


BENCHMARKS = (sending,)
