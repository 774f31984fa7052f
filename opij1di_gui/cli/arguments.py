"""The commands and their options."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

from opij1di_gui.cli import sending
from opij1di_gui.cli.argparse_words import translate_argparse
from opij1di_gui.cli.homework import homework_options, mark_options
from opij1di_gui.export import A4, PAPERS, WIDE
from opij1di_gui.export.outputs import MadeFrom, made_from
from opij1di_gui.export.page_kinds import AFTER_A_CHANGE, PAGE_KINDS, USUAL_PAGES, PageKind
from opij1di_gui.languages import speak
from opij1di_solver import Clock, InputError, __version__
from opij1di_solver.formats.lists.date_lists import pieces
from opij1di_solver.formats.lists.roles import ROLES
from opij1di_solver.model.aims import LATE_JOBS, LAYOUTS, REPAIRS
from opij1di_solver.model.machines import machines_from_text
from opij1di_solver.model.time.date_spellings import DATE_ORDERS
from opij1di_solver.model.time.guessing import AmbiguousDateError, read_time
from opij1di_solver.search.budget import DEFAULT_TIME_LIMIT
from opij1di_solver.text import catalogues
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import nearest_hint
from opij1di_solver.tracing import LEFT_SHIFT, TRACES


def parse(argv: Sequence[str]) -> Namespace:
    """With no command, the arguments are the window's.

    Besides the options, the result has the `command`, the `clock`, and by suffix the outputs on `offer`.
    `remarks` tell of options that were not taken as they were typed.
    """
    argv = _take_the_language(argv)
    if argv and argv[0] in _COMMANDS:
        parser = _command_parser(argv[0])
        arguments = parser.parse_args(argv[1:])
    else:
        parser = _window_parser()
        _refuse_a_misspelt_command(parser, argv)
        arguments = parser.parse_args(argv)
    if "start" in arguments:
        arguments.remarks = []
        arguments.clock = _clock(parser, arguments)
        _spell_out_dates(arguments)
        arguments.columns = dict(arguments.columns)
    return arguments


def _take_the_language(argv: Sequence[str]) -> Sequence[str]:
    """Speak it before any help or error is worded. Returns `argv` with the option behind the command."""
    speak()
    translate_argparse()
    early = ArgumentParser(prog="opij1di", add_help=False, allow_abbrev=False)
    _add_language(early)
    given, others = early.parse_known_args(argv)
    if given.language is None:
        return argv
    speak(given.language)
    command = others[:1] if others and others[0] in _COMMANDS else []
    return [*command, f"--language={given.language}", *others[len(command) :]]


def _add_language(parser: ArgumentParser) -> None:
    codes = catalogues.available(catalogues.CATALOGUES)
    parser.add_argument("--language", choices=codes, help=tr("the language to speak (default: the system's)"))


def _refuse_a_misspelt_command(parser: ArgumentParser, argv: Sequence[str]) -> None:
    """The window takes one file, so the first of two plain words was meant for a command."""
    if len(argv) > 1 and not argv[0].startswith("-") and not argv[1].startswith("-"):
        hint = nearest_hint(argv[0], _COMMANDS)
        parser.error(tr('"{word}" is not a command; {hint}', word=argv[0], hint=hint))


def _window_parser() -> ArgumentParser:
    description = [
        tr("Plan jobs that each visit several machines, one at a time, by their deadlines."),
        tr("With no command, opens the window."),
        "",
        tr("commands:"),
        *(f"  {name:<10}{command.summary()}" for name, command in _COMMANDS.items()),
    ]
    indent = " " * len(tr("usage: "))
    parser = ArgumentParser(
        prog="opij1di",
        usage=f"opij1di [FILE]\n{indent}opij1di COMMAND [--help] ...",
        description="\n".join(description),
        epilog=_exit_statuses(),
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.set_defaults(command="window", json=False)
    parser.add_argument(
        "--version", action="version", version=f"Opij1di {__version__}", help=tr("show the version and exit")
    )
    _add_language(parser)
    _add_file(parser, optional=True)
    return parser


def _command_parser(name: str) -> ArgumentParser:
    command = _COMMANDS[name]
    parser = ArgumentParser(
        prog=f"opij1di {name}", description=command.summary(), epilog=_exit_statuses(), allow_abbrev=False
    )
    parser.set_defaults(command=name)
    parser.add_argument("--json", action="store_true", help=tr("print the result as JSON, and nothing else"))
    _add_language(parser)
    command.add_options(parser)
    return parser


def _exit_statuses() -> str:
    return tr("exit status: 0 every deadline can be met, 1 not so, 2 bad input, 3 the time ran out")


def _solve_options(parser: ArgumentParser) -> None:
    _add_file(parser)
    _add_outputs(parser, MadeFrom.INSTANCE, MadeFrom.SCHEDULE, MadeFrom.DATES, MadeFrom.PAGES, MadeFrom.CHART)
    parser.add_argument(
        "--minimize",
        choices=REPAIRS,
        help=tr("what to give up when not all fit (default: the file's, else {name})", name=LATE_JOBS.name),
    )
    parser.add_argument("--prefer", choices=LAYOUTS, help=tr("lay the plan out afresh in this way"))
    parser.add_argument(
        "--pages",
        type=_pages,
        help=tr(
            "what a PDF holds: {usual} (the default), or after a change {changed}",
            usual=",".join(kind.name for kind in USUAL_PAGES),
            changed=",".join(kind.name for kind in AFTER_A_CHANGE),
        ),
    )
    parser.add_argument(
        "--notes", metavar="none|all|A,B", help=tr("the jobs' notes in a PDF (default: the file's, else all)")
    )
    _add_paper(parser, default=None)  # The file may have a choice of its own.
    _add_time_limit(parser)
    sending.add_options(parser)


def _check_options(parser: ArgumentParser) -> None:
    _add_file(parser)
    _add_time_limit(parser)


def _trace_options(parser: ArgumentParser) -> None:
    _add_file(parser)
    _add_outputs(parser, MadeFrom.STEPS)
    parser.add_argument(
        "--algorithm",
        choices=TRACES,
        default=LEFT_SHIFT,
        help=tr("which one (default: {name})", name=LEFT_SHIFT),
    )
    _add_paper(parser, (*PAPERS, WIDE))


def _verify_options(parser: ArgumentParser) -> None:
    _add_file(parser)
    parser.add_argument(
        "--against", type=Path, metavar="TASK", help=tr("judge by this file's rules, not FILE's own")
    )


def _generate_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--jobs", type=int, required=True, metavar="N")
    add("--machines", type=int, required=True, metavar="M")
    add("--seed", type=int, metavar="S", help=tr("the same seed always gives the same instance"))
    add("--infeasible", action="store_true", help=tr("one in which not every deadline can be met"))
    _add_outputs(parser, MadeFrom.INSTANCE)


class _Command(NamedTuple):
    summary: Callable[[], str]
    add_options: Callable[[ArgumentParser], None]


_COMMANDS = {
    "solve": _Command(lambda: tr("print the verdict, the conflicts and a complete schedule"), _solve_options),
    "check": _Command(lambda: tr("print the verdict and the conflicts only"), _check_options),
    "trace": _Command(lambda: tr("print the algorithm's steps, and h after each job"), _trace_options),
    "verify": _Command(lambda: tr("check the schedule saved in a file"), _verify_options),
    "generate": _Command(lambda: tr("print a random tight instance"), _generate_options),
    "homework": _Command(lambda: tr("write a task for each student, worksheets and a key"), homework_options),
    "mark": _Command(lambda: tr("mark the files that were handed in"), mark_options),
}


def _add_file(parser: ArgumentParser, optional: bool = False) -> None:
    """The file to read, and the options that say what a job list does not."""
    parser.add_argument(
        "file",
        nargs="?" if optional else None,
        type=Path,
        metavar="FILE",
        help=tr("an instance file, a job list or a shop file"),
    )
    add = parser.add_argument_group(tr("for a job list")).add_argument
    add(
        "--machines",
        type=machines_from_text,
        metavar="3|A,B,C",
        help=tr("the number of machines, or their names"),
    )
    add("--start", metavar="HH:MM", help=tr("when slot 1 begins"))
    add("--slot-minutes", type=int, metavar="N", help=tr("the length of a slot"))
    add("--end", metavar="HH:MM", help=tr("the end of the day, which caps every deadline"))
    add("--changeover-minutes", type=int, default=0, metavar="N", help=tr("the gap between slots"))
    add(
        "--break",
        dest="breaks",
        action="append",
        default=[],
        metavar="HH:MM-HH:MM",
        help=tr("may be repeated"),
    )
    add(
        "--days",
        action="append",
        default=[],
        metavar="DATE,DATE",
        help=tr("the dates of the clock, such as 2027-01-19,2027-01-21"),
    )
    add(
        "--first-day",
        metavar="DATE",
        help=tr("in place of a clock: a slot is a working day, from this one on"),
    )
    add(
        "--holiday",
        dest="holidays",
        action="append",
        default=[],
        metavar="DATE[/DATE]",
        help=tr("a day off, or a range of them; may be repeated"),
    )
    add("--date-order", choices=DATE_ORDERS, help=tr("whether 04/05/2027 has its day or its month first"))
    add(
        "--column",
        dest="columns",
        action="append",
        type=_heading_and_role,
        default=[],
        metavar="HEADING=ROLE",
        help=tr("what a column is: {roles}; may be repeated", roles=", ".join(ROLES)),
    )
    add("--encoding", metavar="NAME", help=tr("such as utf-8 or windows-1251 (default: detected)"))
    add(
        "--sheet",
        metavar="NAME|N",
        help=tr("a workbook's sheet (default: detected), or a shop file's N-th instance"),
    )


def _heading_and_role(text: str) -> tuple[str, str]:
    """A heading may have an = of its own, as "Priority (1 = highest)" has."""
    heading, _, role = text.rpartition("=")
    if not heading.strip():
        raise ArgumentTypeError(tr('write a heading and its role, such as "Ends=deadline"'))
    return heading, role


def _add_outputs(parser: ArgumentParser, *sources: MadeFrom) -> None:
    offer = {output.suffix: output for output in made_from(*sources)}
    *others, last = offer
    parser.set_defaults(offer=offer)
    parser.add_argument(
        "-o",
        dest="outputs",
        type=Path,
        action="append",
        default=[],
        metavar="OUT",
        help=tr("write a {suffixes} or {last} file; may be repeated", suffixes=", ".join(others), last=last),
    )


def _add_paper(parser: ArgumentParser, papers: Sequence[str] = PAPERS, default: str | None = A4) -> None:
    text = tr("a PDF's paper (default: {paper})", paper=A4)
    parser.add_argument("--paper", type=str.lower, choices=papers, default=default, help=text)


def _add_time_limit(parser: ArgumentParser) -> None:
    text = tr("for searches (default: {seconds})", seconds=f"{DEFAULT_TIME_LIMIT:g}")
    parser.add_argument("--time-limit", type=float, default=DEFAULT_TIME_LIMIT, metavar="SECONDS", help=text)


def _pages(text: str) -> list[PageKind]:
    names = dict.fromkeys(name.strip() for name in text.split(","))
    for name in names:
        if name not in PAGE_KINDS:
            hint = nearest_hint(name, PAGE_KINDS)
            raise ArgumentTypeError(tr('there are no pages called "{name}"; {hint}', name=name, hint=hint))
    return [PAGE_KINDS[name] for name in names]


def _clock(parser: ArgumentParser, given: Namespace) -> Clock | None:
    has_times = any(each is not None for each in (given.start, given.slot_minutes, given.end))
    if not (has_times or given.changeover_minutes or given.breaks):
        return None
    if given.start is None or given.slot_minutes is None:
        parser.error(tr("a clock needs both --start and --slot-minutes"))
    clock = Clock(given.start, given.slot_minutes, end=given.end, changeover_minutes=given.changeover_minutes)
    readings = {typed: read_time(typed, clock) for typed in given.breaks}
    given.remarks += [f"--break: {reading.remark}" for reading in readings.values() if reading.remark]
    return replace(clock, breaks=[each.text if each.remark else typed for typed, each in readings.items()])


def _spell_out_dates(given: Namespace) -> None:
    """They may be typed as in a list, and `load` takes them only as files hold them."""

    def spelt_out(option: str, text: str) -> str:
        with located(option):
            try:
                return read_time(text, None, given.date_order).text
            except AmbiguousDateError as error:
                raise InputError(tr("{problem}; give --date-order dmy or mdy", problem=error)) from None

    def each_of(option: str, texts: list[str]) -> list[str]:
        return [spelt_out(option, piece) for text in texts for piece in pieces(text, date.today()) or [text]]

    given.days = each_of("--days", given.days)
    given.holidays = each_of("--holiday", given.holidays)
    if given.first_day is not None:
        given.first_day = spelt_out("--first-day", given.first_day)
