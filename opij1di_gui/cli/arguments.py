"""The commands and their options."""

import argparse
import textwrap
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from opij1di_gui.app.languages import speak
from opij1di_gui.cli import exit_status, list_options, pages, sending
from opij1di_gui.cli.homework import homework_options, mark_options
from opij1di_gui.exporting import PAPERS, WIDE
from opij1di_gui.exporting.outputs import MadeFrom, made_from
from opij1di_solver import __version__
from opij1di_solver.engines.shared.budget import DEFAULT_TIME_LIMIT
from opij1di_solver.model.aims import LATE_JOBS, LAYOUTS, REPAIRS
from opij1di_solver.text import catalogues
from opij1di_solver.text.language import tr, tr_later
from opij1di_solver.text.phrases import nearest_hint
from opij1di_solver.tracing import LEFT_SHIFT, TRACES

_TEXTS_OF_ARGPARSE = (
    tr_later("usage: "),
    tr_later("positional arguments"),
    tr_later("options"),
    tr_later("show this help message and exit"),
    tr_later("%(prog)s: error: %(message)s\n"),
    tr_later("argument %(argument_name)s: %(message)s"),
    tr_later("unrecognized arguments: %s"),
    tr_later("the following arguments are required: %s"),
    tr_later("one of the arguments %s is required"),
    tr_later("not allowed with argument %s"),
    tr_later("expected one argument"),
    tr_later("ignored explicit argument %r"),
    tr_later("invalid %(type)s value: %(value)r"),
    tr_later("invalid choice: %(value)r (choose from %(choices)s)"),
)
"""Those that a user can meet, marked for the catalogues. The fields in % are argparse's to fill."""


def parse(argv: Sequence[str]) -> Namespace:
    """Parse a command's arguments or, with no command, the window's.

    Besides the options, the result has the `command`, and by suffix the outputs on `offer`.
    """
    argv = _take_the_language(argv)
    if argv and argv[0] in _COMMANDS:
        parser = _command_parser(argv[0])
        arguments = parser.parse_args(argv[1:])
    else:
        parser = _window_parser()
        _refuse_a_misspelt_command(parser, argv)
        arguments = parser.parse_args(argv)
    if "file" in arguments:
        list_options.interpret(parser, arguments)
    return arguments


def _take_the_language(argv: Sequence[str]) -> Sequence[str]:
    """Switch to `--language` before any help is worded, and return `argv` with it behind the command."""
    speak()
    vars(argparse)["_"] = tr  # It asks gettext for its own texts, but Python comes with no translation.
    early = ArgumentParser(prog="opij1di", add_help=False, allow_abbrev=False)
    _add_language(early)
    args, others = early.parse_known_args(argv)
    if args.language is None:
        return argv
    speak(args.language)
    command = others[:1] if others and others[0] in _COMMANDS else []
    return [*command, f"--language={args.language}", *others[len(command) :]]


def _add_language(parser: ArgumentParser) -> None:
    codes = catalogues.available(catalogues.CATALOGUES)
    parser.add_argument("--language", choices=codes, help=tr("the language to speak (default: the system's)"))


def _refuse_a_misspelt_command(parser: ArgumentParser, argv: Sequence[str]) -> None:
    """Refuse two plain words. The window takes one file, so the first was meant for a command."""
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
        epilog=textwrap.fill(exit_status.explained()),  # This formatter wraps nothing.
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
        prog=f"opij1di {name}",
        description=command.summary(),
        epilog=exit_status.explained(),
        allow_abbrev=False,
    )
    parser.set_defaults(command=name)
    parser.add_argument("--json", action="store_true", help=tr("print the result as JSON, and nothing else"))
    _add_language(parser)
    command.add_options(parser)
    return parser


def _solve_options(parser: ArgumentParser) -> None:
    _add_file(parser)
    _add_outputs(parser, MadeFrom.INSTANCE, MadeFrom.SCHEDULE, MadeFrom.DATES, MadeFrom.PAGES, MadeFrom.CHART)
    parser.add_argument(
        "--minimize",
        choices=REPAIRS,
        help=tr("what to give up when not all fit (default: the file's, else {name})", name=LATE_JOBS.name),
    )
    parser.add_argument("--prefer", choices=LAYOUTS, help=tr("lay the plan out afresh in this way"))
    pages.add_options(parser)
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
    pages.add_paper(parser, (*PAPERS, WIDE))


def _lesson_options(parser: ArgumentParser) -> None:
    _add_outputs(parser, MadeFrom.LESSON, required=True)
    pages.add_paper(parser)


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
    "lesson": _Command(lambda: tr("write the lesson as a web page, or for print"), _lesson_options),
    "homework": _Command(lambda: tr("write a task for each student, worksheets and a key"), homework_options),
    "mark": _Command(lambda: tr("mark the files that were handed in"), mark_options),
}


def _add_file(parser: ArgumentParser, optional: bool = False) -> None:
    """Add the file to read, and the options that say what a job list does not."""
    parser.add_argument(
        "file",
        nargs="?" if optional else None,
        type=Path,
        metavar="FILE",
        help=tr("an instance file, a job list or a shop file"),
    )
    list_options.add_options(parser)


def _add_outputs(parser: ArgumentParser, *sources: MadeFrom, required: bool = False) -> None:
    offer = {output.suffix: output for output in made_from(*sources)}
    *others, last = offer
    parser.set_defaults(offer=offer)
    parser.add_argument(
        "-o",
        dest="outputs",
        type=Path,
        action="append",
        default=[],
        required=required,
        metavar="OUT",
        help=tr("write a {suffixes} or {last} file; may be repeated", suffixes=", ".join(others), last=last),
    )


def _add_time_limit(parser: ArgumentParser) -> None:
    text = tr("for searches (default: {seconds})", seconds=f"{DEFAULT_TIME_LIMIT:g}")
    parser.add_argument("--time-limit", type=float, default=DEFAULT_TIME_LIMIT, metavar="SECONDS", help=text)
