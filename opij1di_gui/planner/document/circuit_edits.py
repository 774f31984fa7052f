"""Making a plan a circuit, and keeping its stations alike."""

from typing import Any

from opij1di_gui.planner.document.document import Document
from opij1di_solver import InputError, Machine
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import sentence


def set_circuit(document: Document, circuit: bool, **fields: Any) -> Document:
    """With any other `fields` in the same edit. Nothing is changed to make a circuit fit: it is refused."""
    try:
        return document.changed(circuit=circuit, **fields)
    except InputError as error:
        document.changed(circuit=False, **fields)  # A fault that is not the circuit's is told as it is.
        raise InputError(tr("That makes no circuit. {reason}.", reason=sentence(str(error)))) from None


def like_the_others(name: str, other: Machine) -> Machine:
    """A new station for a circuit, with as many rooms as any other, and as long a visit."""
    return Machine(name, length=other.length, copies=other.room_count)
