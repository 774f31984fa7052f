"""How a message points at a job or a machine."""

from collections.abc import Iterable

from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import nearest_hint, quoted


def job_place(position: int, name: object) -> str:
    """Return a phrase for the job in this position, counted from 0."""
    if isinstance(name, str):
        return tr("job {n} ({name})", n=position + 1, name=quoted(name))
    return tr("job {n}", n=position + 1)


def machine_place(position: int, name: object = None) -> str:
    """Return a phrase for the machine in this position, counted from 0."""
    if isinstance(name, str):
        return tr("machine {n} ({name})", n=position + 1, name=quoted(name))
    return tr("machine {n}", n=position + 1)


def unknown_machine(name: str, known: Iterable[str]) -> InputError:
    hint = nearest_hint(name, known)
    return InputError(tr("there is no machine {name}; {hint}", name=quoted(name), hint=hint))
