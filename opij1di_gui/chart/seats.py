"""Each job's wave, circuit and starting station, as the chart and the handouts name them."""

from typing import NamedTuple

from opij1di_solver import Instance
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.analysis.waves import Wave, waves
from opij1di_solver.text.language import tr


class WaveSeat(NamedTuple):
    """A job's wave, and the `machine` at which the job begins its round."""

    wave: Wave
    machine: int

    def lines(self, instance: Instance) -> list[str]:
        return [
            wave_name(instance, self.wave),
            tr("Starts at {station}", station=instance.machine_names[self.machine]),
        ]


def placed_waves(timetable: Timetable) -> list[Wave]:
    """Return the waves that anyone can be sent to: not those past the last day's end."""
    dates = timetable.instance.compiled.dates
    return [wave for wave in waves(timetable) if not (dates and dates.has_no_place(wave.first))]


def seats_of(placed: list[Wave]) -> dict[int, WaveSeat]:
    return {job: WaveSeat(wave, machine) for wave in placed for job, machine in wave.seats}


def has_several_circuits(instance: Instance) -> bool:
    return instance.machines[0].room_count > 1


def circuit_name(instance: Instance, copy: int) -> str:
    """Return a circuit's number or, if its rooms all have one name, such as "Red", that name."""
    names = {each.rooms[copy - 1].name if each.rooms else str(copy) for each in instance.machines}
    return names.pop() if len(names) == 1 else str(copy)


def wave_name(instance: Instance, wave: Wave) -> str:
    if not has_several_circuits(instance):
        return tr("Wave {n}", n=wave.number)
    return tr("Wave {n}, circuit {circuit}", n=wave.number, circuit=circuit_name(instance, wave.copy))
