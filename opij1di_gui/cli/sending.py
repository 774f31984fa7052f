"""The options of `solve` that write itineraries, letters and calendars."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from opij1di_gui.cli import destinations, qt_checks
from opij1di_gui.cli.text import warn
from opij1di_gui.exporting.outputs import CALENDARS, LETTERS, FolderOutput, MadeFrom, Request, made_from
from opij1di_gui.exporting.sending import check_has_a_date
from opij1di_solver import InputError, Instance
from opij1di_solver.formats.disk import read_bytes
from opij1di_solver.model.instance import wording_of
from opij1di_solver.model.records.handouts import Handouts
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import tr, worded
from opij1di_solver.text.phrases import listed

_TABLES = {output.suffix: output for output in made_from(MadeFrom.ITINERARIES)}


def add_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group(tr("for sending people their times")).add_argument
    add(
        "--itineraries",
        type=Path,
        metavar="OUT.csv|OUT.xlsx",
        help=tr("a row for each job or group, for a mail merge"),
    )
    add("--calendars", type=Path, metavar="DIR", help=tr("an .ics for each job or group, and each machine"))
    add("--letters", type=Path, metavar="DIR", help=tr("a PDF, an .ics and a draft for each job or group"))
    add("--letter-text", type=Path, metavar="FILE", help=tr("the text of the drafts"))
    add("--only-changed", action="store_true", help=tr("no letters for those who have their times"))


def is_wanted(args: Namespace) -> bool:
    return bool(args.itineraries or _folders(args))


def check(args: Namespace, instance: Instance) -> str | None:
    """Refuse what cannot be written, before any time is spent on solving. Returns the letter's text."""
    if not args.letters and (args.letter_text or args.only_changed):
        raise InputError(tr("--letter-text and --only-changed need --letters DIR"))
    if args.itineraries:
        with located(str(args.itineraries)):
            _check_table(args)
    for folder, _ in _folders(args):
        with located(str(folder)):
            destinations.check_folder(folder)
            destinations.check_is_no_output(folder, args.outputs)
    outputs = (args.offer[path.suffix.lower()] for path in args.outputs)
    if _folders(args) or any(output.made_from is MadeFrom.DATES for output in outputs):
        with located(str(args.file)):
            check_has_a_date(instance)
        _warn_of_the_zone(instance)
    if not args.letters:
        return None
    qt_checks.start_for_pictures()  # It refuses where the slips cannot be drawn.
    return _letter_text(args, instance)


def table(args: Namespace, request: Request) -> dict[Path, bytes]:
    """Return the file of itineraries, if it is wanted, for the caller to write with its other files."""
    path = args.itineraries
    if path is None:
        return {}
    with located(str(path)):
        return {path: _TABLES[path.suffix.lower()].write(request)}


def write_folders(args: Namespace, request: Request, letter_text: str | None) -> None:
    from opij1di_gui.exporting.sending.folders import leftovers, write_folder

    if letter_text is not None:
        handouts = replace(request.instance.handouts or Handouts(), letter=letter_text)
        instance = replace(request.instance, handouts=handouts)
        request = replace(request, instance=instance, only_changed=args.only_changed)
    for folder, output in _folders(args):
        with located(str(folder)), worded(wording_of(request.instance)):
            written = write_folder(folder, output.files(request))
        if older := leftovers(folder, written):
            warn(tr("{folder} also holds older files: {names}", folder=folder, names=listed(older)))
    if args.letters:
        _warn_of_the_letters(request)


def _folders(args: Namespace) -> list[tuple[Path, FolderOutput]]:
    wanted = ((args.letters, LETTERS), (args.calendars, CALENDARS))
    return [(folder, output) for folder, output in wanted if folder is not None]


def _check_table(args: Namespace) -> None:
    path = args.itineraries
    if path.suffix.lower() not in _TABLES:
        raise InputError(tr("the name must end in one of {endings}", endings=listed(list(_TABLES))))
    destinations.check_file(path)
    destinations.check_is_not_the_input(path, args.file)
    destinations.check_is_no_output(path, args.outputs)


def _letter_text(args: Namespace, instance: Instance) -> str:
    from opij1di_gui.exporting.sending.letter_text import LetterText
    from opij1di_solver.formats.sheets.decoding import decode

    with located(str(args.letter_text or args.file)):
        if args.letter_text is None:
            text = LetterText.of(instance)
        else:
            guesses: list[str] = []
            text = LetterText.read(decode(read_bytes(args.letter_text), None, guesses), instance)
            if guesses:
                warn(tr("{name} is not UTF-8, so check the letters' accents", name=args.letter_text))
        text.check(instance)
    return text.saved(instance)


def _warn_of_the_zone(instance: Instance) -> None:
    from opij1di_gui.exporting.sending.zoned_times import ZonedTimes

    times = ZonedTimes(instance)
    if instance.clock and not instance.clock.zone:
        warn(f"{times.remark()} {tr('For another, give --zone.')}")
    warn(times.warning())


def _warn_of_the_letters(request: Request) -> None:
    from opij1di_gui.exporting.fonts import missing_glyphs

    warn(missing_glyphs(request.instance, request.choices))
    itineraries = request.itineraries()
    parties = itineraries.to_write_to(request.only_changed)
    if not parties:
        warn(tr("everyone has their times, so no letter was written"))
    elif names := itineraries.without_an_address(parties):
        warn(tr("no address, so no draft, for {names}", names=names))
