"""What a PDF holds: as the options say, else as was saved with the plan, else as usual."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from dataclasses import replace

from opij1di_gui.cli.text import warn
from opij1di_gui.exporting import A4, PAPERS
from opij1di_gui.exporting.outputs import MadeFrom, Output, Request
from opij1di_gui.exporting.page_kinds import AFTER_A_CHANGE, PAGE_KINDS, REPORT, USUAL_PAGES, PageKind
from opij1di_solver import InputError, Instance
from opij1di_solver.model.records.handouts import Handouts, NoteChoice
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import nearest_hint, quoted

ALL_NOTES = "all"
NO_NOTES = "none"


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--pages",
        type=_pages,
        help=tr(
            "what a PDF holds: {usual} (the default), or after a change {changed}; or {report}",
            usual=",".join(kind.name for kind in USUAL_PAGES),
            changed=",".join(kind.name for kind in AFTER_A_CHANGE),
            report=REPORT.name,
        ),
    )
    parser.add_argument(
        "--notes", metavar="none|all|A,B", help=tr("the jobs' notes in a PDF (default: the file's, else all)")
    )
    add_paper(parser, default=None)  # The file may have a choice of its own.


def add_paper(parser: ArgumentParser, papers: Sequence[str] = PAPERS, default: str | None = A4) -> None:
    text = tr("a PDF's paper (default: {paper})", paper=A4)
    parser.add_argument("--paper", type=str.lower, choices=papers, default=default, help=text)


def page_request(args: Namespace, instance: Instance) -> Request:
    """Return the request for pages, with no plan yet, so that a wrong option is refused before solving."""
    choices = instance.handouts or Handouts()
    if args.notes is not None:
        choices = replace(choices, notes=NoteChoice.everywhere(_headings(args.notes, instance)))
    pages = args.pages or [PAGE_KINDS[name] for name in choices.pages]
    return Request(instance, pages=pages, paper=args.paper or choices.paper or A4, choices=choices)


def warn_of_missing_glyphs(output: Output, request: Request) -> None:
    """Warn of characters that a drawn output cannot show. Qt must have been started."""
    from opij1di_gui.exporting.fonts import missing_glyphs

    choices = request.choices if output.made_from is MadeFrom.PAGES else None
    warn(missing_glyphs(request.instance, choices))


def _pages(text: str) -> list[PageKind]:
    names = dict.fromkeys(name.strip() for name in text.split(","))
    for name in names:
        if name not in PAGE_KINDS:
            hint = nearest_hint(name, PAGE_KINDS)
            raise ArgumentTypeError(tr('there are no pages called "{name}"; {hint}', name=name, hint=hint))
    return [PAGE_KINDS[name] for name in names]


def _headings(text: str, instance: Instance) -> list[str]:
    """Return the headings of the notes that `--notes` names."""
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
