"""A circuit's plan as waves: who begins together, where each of them begins, and what that is called."""

from collections import defaultdict
from typing import NamedTuple

from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.records.handouts import SLIPS, Handouts
from opij1di_solver.text.language import tr


class Wave(NamedTuple):
    """The jobs that go round one copy of the circuit together.

    `number` counts from 1. Waves that run side by side in different copies share it, even if they do not
    begin together, so a delay in one copy renumbers no other. `seats` has each job's row and its starting
    machine, in the machines' order.
    """

    number: int
    copy: int
    first: int
    last: int
    seats: tuple[tuple[int, int], ...]


class WaveSeat(NamedTuple):
    """A job's wave, and the `machine` at which the job begins its round."""

    wave: Wave
    machine: int

    def lines(self, instance: Instance) -> list[str]:
        return [
            wave_name(instance, self.wave),
            tr("Starts at {station}", station=instance.machine_names[self.machine]),
        ]


def waves(timetable: Timetable) -> list[Wave]:
    """Return the waves in order of time and copy. Without a circuit there are none."""
    if not timetable.instance.circuit:
        return []
    seats: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
    for visits in timetable.by_job():
        if visits:
            opening = visits[0]
            copy = timetable.rooms.copy_of(opening.room)
            seats[opening.first, copy].append((opening.job, opening.machine))
    found = []
    number = 1
    abreast: list[Wave] = []
    for (first, copy), own in sorted(seats.items()):
        if any(wave.copy == copy or wave.last < first for wave in abreast):
            number += 1
            abreast = []
        last = max(int(timetable.finishes[job]) for job, _ in own)
        in_order = tuple(sorted(own, key=lambda seat: seat[1]))
        wave = Wave(number, copy, first, last, in_order)
        abreast.append(wave)
        found.append(wave)
    return found


def placed_waves(timetable: Timetable) -> list[Wave]:
    """Return the waves that anyone can be sent to: not those past the last day's end."""
    return [wave for wave in waves(timetable) if not timetable.instance.scale.has_no_place(wave.first)]


def seats_of(placed: list[Wave]) -> dict[int, WaveSeat]:
    """Return the seat of each job of these waves."""
    return {job: WaveSeat(wave, machine) for wave in placed for job, machine in wave.seats}


def has_several_circuits(instance: Instance) -> bool:
    return instance.machines[0].room_count > 1


def circuit_name(instance: Instance, copy: int) -> str:
    """Return a circuit's number or, if its rooms all have one name, such as "Red", that name."""
    names = {each.rooms[copy - 1].name if each.rooms else str(copy) for each in instance.machines}
    return names.pop() if len(names) == 1 else str(copy)


def notes_of_all_circuits(instance: Instance) -> list[str]:
    """Return the headings of a machine's notes, such as its examiner, that several circuits' slips share."""
    if not instance.circuit:
        return []
    handouts = instance.handouts or Handouts()
    headings = [
        heading
        for machine in instance.machines
        for heading in handouts.shown_notes(machine.info, SLIPS)
        if machine.room_count - sum(heading in room.info for room in machine.rooms) > 1
    ]
    return list(dict.fromkeys(headings))


def wave_name(instance: Instance, wave: Wave) -> str:
    if not has_several_circuits(instance):
        return tr("Wave {n}", n=wave.number)
    return tr("Wave {n}, circuit {circuit}", n=wave.number, circuit=circuit_name(instance, wave.copy))
