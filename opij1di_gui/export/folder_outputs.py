"""The outputs that fill a folder. As in `outputs`, a writer imports what it needs when it is called."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from opij1di_gui.export.outputs import Request
from opij1di_gui.export.sending import File
from opij1di_solver.text.language import tr


class FolderOutput(NamedTuple):
    """Many files at once, of a plan with dates. `folder_name` is given the plan's name."""

    name: str
    files: Callable[[Request], Iterable[File]]
    folder_name: Callable[[str], str]
    title: Callable[[], str]


def _calendars(request: Request) -> Iterable[File]:
    from opij1di_gui.export.sending.calendars import Calendars

    return Calendars(request.itineraries()).files(request.progress)


def _letters(request: Request) -> Iterable[File]:
    from opij1di_gui.export.own_slips import OwnSlips
    from opij1di_gui.export.sending.letters import letter_files

    return letter_files(request.itineraries(), request.only_changed, OwnSlips(request).pdf, request.progress)


LETTERS = FolderOutput(
    "letters", _letters,
    lambda name: tr("{name} letters", name=name), lambda: tr("L&etters (e-mail drafts)…"),
)  # fmt: skip
CALENDARS = FolderOutput(
    "calendars", _calendars,
    lambda name: tr("{name} calendars", name=name), lambda: tr("A calendar &for each person and machine…"),
)  # fmt: skip
