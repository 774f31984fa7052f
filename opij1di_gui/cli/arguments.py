"""The commands and their options."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from opij1di_gui.export import CHANGED_PAGES, PAGE_KINDS, PAPERS
from opij1di_solver import Clock, __version__
from opij1di_solver.model.aims import LAYOUTS, REPAIRS
from opij1di_solver.model.machines import machines_from_text
from opij1di_solver.search.budget import DEFAULT_TIME_LIMIT
from opij1di_solver.text.phrases import nearest_hint

_SUMMARIES = {
    "solve": "print the verdict, the conflicts and a complete schedule",
    "check": "print the verdict and the conflicts only",
    "trace": "print the algorithm's steps, and h after each job",
    "verify": "check the schedule saved in a file",
    "generate": "print a random tight instance",
}
_STATUS = "exit status: 0 every deadline can be met, 1 not so, 2 bad input, 3 the time ran out"


def parse(argv: Sequence[str]) -> argparse.Namespace:
    """With no command, the arguments are the window's."""
    command = argv[0] if argv and argv[0] in _SUMMARIES else "window"
    parser = _window_parser() if command == "window" else _command_parser(command)
    if command == "window" and len(argv) > 1 and not argv[0].startswith("-") and not argv[1].startswith("-"):
        parser.error(f'"{argv[0]}" is not a command; {nearest_hint(argv[0], _SUMMARIES)}')
    arguments = parser.parse_args(argv if command == "window" else argv[1:])
    arguments.command = command
    if command != "generate":
        arguments.clock = _clock(parser, arguments)
    return arguments


def _window_parser() -> argparse.ArgumentParser:
    commands = "\n".join(f"  {name:<10}{summary}" for name, summary in _SUMMARIES.items())
    parser = argparse.ArgumentParser(
        prog="opij1di",
        usage="opij1di [FILE]\n       opij1di COMMAND [--help] ...",
        description="Plan jobs that each need one slot on every machine, by their deadlines.\n"
        f"With no command, opens the window.\n\ncommands:\n{commands}",
        epilog=_STATUS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="an instance file or a job list")
    parser.add_argument("--version", action="version", version=f"Opij1di {__version__}")
    _add_reading(parser)
    return parser


def _command_parser(command: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=f"opij1di {command}", description=_SUMMARIES[command], epilog=_STATUS, allow_abbrev=False
    )
    add = parser.add_argument
    add("--json", action="store_true", help="print the result as JSON, and nothing else")
    if command == "generate":
        add("--jobs", type=int, required=True, metavar="N")
        add("--machines", type=int, required=True, metavar="M")
        add("--seed", type=int, metavar="S", help="the same seed always gives the same instance")
        add("--infeasible", action="store_true", help="one in which not every deadline can be met")
    else:
        add("file", type=Path, metavar="FILE", help="an instance file or a job list")
        _add_reading(parser)
    if kinds := {
        "solve": ".json, .csv, .xlsx, .pdf, .png or .svg",
        "trace": ".gif or .pdf",
        "generate": ".json or .xlsx",
    }.get(command):
        add(
            "-o",
            dest="outputs",
            type=Path,
            action="append",
            default=[],
            metavar="OUT",
            help=f"write a {kinds} file; may be repeated",
        )
    if command == "verify":
        add("--against", type=Path, metavar="TASK", help="judge by this file's rules, not FILE's own")
    if command == "solve":
        add(
            "--minimize",
            choices=REPAIRS,
            help="what to give up when not all fit (default: the file's, else late-jobs)",
        )
        add("--prefer", choices=LAYOUTS, help="lay the plan out afresh in this way")
        add(
            "--pages",
            type=_pages,
            default=PAGE_KINDS,
            help=f"what a PDF holds: {','.join(PAGE_KINDS)} (the default), or {CHANGED_PAGES} slips",
        )
    if command in ("solve", "trace"):
        add("--paper", type=str.lower, choices=PAPERS, default=PAPERS[0], help="a PDF's paper (default: a4)")
    if command in ("solve", "check"):
        add(
            "--time-limit",
            type=float,
            default=DEFAULT_TIME_LIMIT,
            metavar="SECONDS",
            help="for searches (default: 10)",
        )
    return parser


def _add_reading(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("for a job list").add_argument
    add(
        "--machines",
        type=machines_from_text,
        metavar="3|A,B,C",
        help="the number of machines, or their names",
    )
    add("--start", metavar="HH:MM", help="when slot 1 begins")
    add("--slot-minutes", type=int, metavar="N", help="the length of a slot")
    add("--end", metavar="HH:MM", help="the end of the day, which caps every deadline")
    add("--changeover-minutes", type=int, default=0, metavar="N", help="the gap between slots")
    add("--break", dest="breaks", action="append", default=[], metavar="HH:MM-HH:MM", help="may be repeated")
    add("--encoding", metavar="NAME", help="such as utf-8 or windows-1251 (default: detected)")
    add("--sheet", metavar="NAME", help="the workbook's sheet (default: detected)")


def _pages(text: str) -> tuple[str, ...]:
    kinds = tuple(dict.fromkeys(kind.strip() for kind in text.split(",")))
    for kind in kinds:
        if kind not in (*PAGE_KINDS, CHANGED_PAGES):
            raise argparse.ArgumentTypeError(
                f'there are no pages called "{kind}"; {nearest_hint(kind, PAGE_KINDS)}'
            )
    return kinds


def _clock(parser: argparse.ArgumentParser, given: argparse.Namespace) -> Clock | None:
    if (given.start, given.slot_minutes, given.end, given.changeover_minutes, given.breaks) == (
        None,
        None,
        None,
        0,
        [],
    ):
        return None
    if given.start is None or given.slot_minutes is None:
        parser.error("a clock needs both --start and --slot-minutes")
    return Clock(
        given.start,
        given.slot_minutes,
        end=given.end,
        changeover_minutes=given.changeover_minutes,
        breaks=given.breaks,
    )
