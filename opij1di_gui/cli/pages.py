"""What a PDF holds: as the options say, else as was saved with the plan, else as usual."""

import warnings
from argparse import Namespace
from dataclasses import replace

from opij1di_gui.export import A4
from opij1di_gui.export.outputs import MadeFrom, Output, Request
from opij1di_gui.export.page_kinds import PAGE_KINDS
from opij1di_solver import InputError, InputWarning, Instance
from opij1di_solver.model.handouts import Handouts, NoteChoice
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import nearest_hint, quoted

ALL_NOTES = "all"
NO_NOTES = "none"


def page_request(given: Namespace, instance: Instance) -> Request:
    """With no plan yet, so that a wrong option is refused before any time is spent on solving."""
    choices = instance.handouts or Handouts()
    if given.notes is not None:
        choices = replace(choices, notes=NoteChoice.everywhere(_headings(given.notes, instance)))
    pages = given.pages or [PAGE_KINDS[name] for name in choices.pages]
    return Request(instance, pages=pages, paper=given.paper or choices.paper or A4, choices=choices)


def warn_of_missing_letters(output: Output, request: Request) -> None:
    """For an output that is drawn, once Qt has been started."""
    from opij1di_gui.export.fonts import missing_letters

    choices = request.choices if output.made_from is MadeFrom.PAGES else None
    if warning := missing_letters(request.instance, choices):
        warnings.warn(warning, InputWarning, stacklevel=1)


def _headings(text: str, instance: Instance) -> list[str]:
    known = list(instance.jobs.info_keys)
    if text in (ALL_NOTES, NO_NOTES):
        return known if text == ALL_NOTES else []
    # A form's question often has a comma in it, so the longest run of parts that is a heading counts.
    parts = text.split(",")
    found = []
    while parts:
        runs = {",".join(parts[:count]).strip(): count for count in range(len(parts), 0, -1)}
        heading = next((run for run in runs if run in known), None)
        if heading is None:
            name = parts[0].strip()
            hint = nearest_hint(name, [*known, ALL_NOTES, NO_NOTES])
            raise InputError(
                tr("--notes: no job has a note called {name}; {hint}", name=quoted(name), hint=hint)
            )
        found.append(heading)
        parts = parts[runs[heading] :]
    return found
