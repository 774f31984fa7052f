"""The three everyday jobs that need dates, at a real size."""

import random

from opij1di_solver import Calendar, Clock, Instance, Job, Machine

EVENINGS = ["2027-03-02", "2027-03-04", "2027-03-09"]
_FIRST_NAMES = ["Alexandra", "Jo", "Maximilian", "Priyanka", "Oluwaseun", "Tom", "Wilhelmina", "Chen"]
_SURNAMES = ["Featherstonehaugh", "Ng", "Vanderbilt-Okafor", "Smith", "Raghunathan", "Kowalczyk", "O'Neill"]
_STATIONS = ["History", "Chest", "Abdomen", "Suturing", "ECG", "Prescribing", "Bad news", "Resuscitation"]


def _name(row):
    return f"{_FIRST_NAMES[row % 8]} {_SURNAMES[row % 7]} {row + 1}"


def evenings(families=120, teachers=25, days=3, end="19:00", length=1):
    chance = random.Random(1)
    names = [f"Ms {_SURNAMES[row % 7]} {row + 1}" for row in range(teachers)]
    jobs = [
        Job(_name(row), visits=chance.sample(names, min(5, teachers)), days=chance.sample(EVENINGS[:days], 2))
        for row in range(families)
    ]
    clock = Clock("17:00", 10 // length, end=end, days=EVENINGS[:days], breaks=["18:00-18:10"])
    return Instance(
        [Machine(name, length=length) for name in names], jobs, title="Parents' evening", clock=clock
    )


def lab(samples=200, spread=250):
    calendar = Calendar(
        "2027-03-01", holidays=["2027-03-26/2027-03-29", "2027-05-03", "2027-12-24/2027-12-31"]
    )
    jobs = [
        Job(f"S-{1000 + row}", str(calendar.date_of(6 + row * spread // samples))) for row in range(samples)
    ]
    return Instance([f"Rig {letter}" for letter in "ABCDE"], jobs, title="Test lab", calendar=calendar)


def exam(students=48, stations=8):
    machines = [Machine(name, copies=2) for name in _STATIONS[:stations]]
    clock = Clock("09:00", 8, changeover_minutes=2, end="13:30", days=EVENINGS[:1])
    jobs = [Job(_name(row)) for row in range(students)]
    return Instance(machines, jobs, title="Clinical exam", clock=clock, circuit=True)
