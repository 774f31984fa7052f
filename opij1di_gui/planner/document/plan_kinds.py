"""The kinds of plan that File ▸ New offers, and the blank plan that each begins as."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from opij1di_gui.planner.document import machine_edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.document.stand_in import STAND_IN, has_no_machines
from opij1di_solver import Calendar, Clock, InputError, Instance
from opij1di_solver.analysis.nouns import known_word
from opij1di_solver.formats.typed.machine_fields import MachineColumn
from opij1di_solver.model.jobs import DEADLINE
from opij1di_solver.model.machines import machine_list
from opij1di_solver.model.records.words import USUAL_WORDS, Words
from opij1di_solver.rules.arrival import ARRIVAL
from opij1di_solver.rules.away import AWAY
from opij1di_solver.rules.group import GROUP
from opij1di_solver.rules.lengths import LENGTHS
from opij1di_solver.rules.rule import Field
from opij1di_solver.rules.visits import VISITS
from opij1di_solver.rules.wishes import WISHES
from opij1di_solver.text.language import tr

_MACHINES_OF_THE_TEXTBOOK = 3


@dataclass(frozen=True)
class PlanKind:
    """A kind of plan. Its `columns`, of the jobs and of the machines, are in sight before they are used."""

    title: str
    summary: str
    words: Words = USUAL_WORDS
    time: Clock | Calendar | None = None
    columns: tuple[Field[Any] | MachineColumn, ...] = ()
    circuit: bool = False

    def blank(self) -> Instance:
        if self.time is None:
            return Instance(_MACHINES_OF_THE_TEXTBOOK)
        return Instance(
            [STAND_IN],
            clock=self.time if isinstance(self.time, Clock) else None,
            calendar=self.time if isinstance(self.time, Calendar) else None,
            circuit=self.circuit,
            words=self.words,
        )


def plan_kinds() -> dict[str, PlanKind]:
    """Return the kinds by name, in the language that is spoken."""
    station = known_word("station, stations")
    return {
        "evening": PlanKind(
            tr("A parents' evening"),
            tr("Families meet the teachers of their choice, for five minutes each."),
            Words(job=known_word("pupil, pupils"), machine=known_word("teacher, teachers")),
            Clock("16:00", 5, end="19:00"),
            (WISHES, ARRIVAL, GROUP, MachineColumn.OPEN),
        ),
        "clinic": PlanKind(
            tr("A clinic"),
            tr("Patients go from station to station, and wait as little as they can."),
            Words(job=known_word("patient, patients"), machine=station),
            Clock("08:00", 5, end="16:00"),
            (VISITS, ARRIVAL, MachineColumn.LENGTH, MachineColumn.ROOMS, MachineColumn.POSITION),
        ),
        "exam": PlanKind(
            tr("An exam circuit"),
            tr("Students go round the stations in waves, and all move on together."),
            Words(job=known_word("student, students"), machine=station),
            Clock("09:00", 8, end="17:00", changeover_minutes=2),
            (MachineColumn.ROOMS,),
            circuit=True,
        ),
        "interviews": PlanKind(
            tr("An interview day"),
            tr("Candidates meet several interviewers, one after another."),
            Words(
                job=known_word("candidate, candidates"),
                machine=known_word("interviewer, interviewers"),
            ),
            Clock("09:00", 15, end="17:00"),
            (VISITS, AWAY, MachineColumn.LENGTH, MachineColumn.OPEN),
        ),
        "lab": PlanKind(
            tr("A lab"),
            tr("Samples take days on each rig, and have due dates."),
            Words(job=known_word("sample, samples"), machine=known_word("rig, rigs")),
            Calendar(str(date.today())),
            (DEADLINE, ARRIVAL, VISITS, LENGTHS, MachineColumn.LENGTH, MachineColumn.CLOSED),
        ),
        "textbook": PlanKind(
            tr("The textbook problem"), tr("An open shop with unit times: O | pᵢⱼ = 1, dᵢ | −")
        ),
    }


def is_blank(plan: Instance) -> bool:
    """Has the plan no more than its kind, its times and its title, so that a list can fill it?"""
    return has_no_machines(plan) and not plan.jobs and not plan.resources


def filled(blank: Instance, listed: Instance) -> tuple[Instance, list[str]]:
    """Return a list's plan as one of the blank plan's kind, and a note if it cannot be that.

    The list was read with the blank plan's times, so it has those already.
    """
    plan = replace(listed, words=blank.words, title=blank.title or listed.title)
    if listed.scale.has_minutes and blank.scale.has_minutes:
        plan = replace(plan, walk=blank.walk, most_waiting=blank.most_waiting)
    document = Document.of(plan)
    count = len(plan.machines)
    if plan.machine_names == tuple(each.name for each in machine_list(count)):  # Only a number was given.
        names = [f"{blank.words.machine_heading} {number}" for number in range(1, count + 1)]
        with suppress(InputError):
            document = machine_edits.name_machines(document, names)
    try:
        return machine_edits.set_circuit(document, blank.circuit or plan.circuit).instance, []
    except InputError as error:
        return document.instance, [str(error)]
