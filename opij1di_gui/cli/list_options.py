"""The options that say what a job list does not, and the reading of a file by them."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

import opij1di_solver as solver
from opij1di_solver import Clock, InputError, Instance
from opij1di_solver.formats.lists.roles import ROLES
from opij1di_solver.model.machines import machines_from_text
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import tr
from opij1di_solver.time.date_spellings import DATE_ORDERS, AmbiguousDateError
from opij1di_solver.time.splitting import entries, read_time

_ARGUMENTS_OF_LOAD = (
    "machines",
    "clock",
    "days",
    "first_day",
    "holidays",
    "date_order",
    "encoding",
    "sheet",
    "columns",
    "machine_table",
)


def add_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group(tr("for a job list")).add_argument
    add_repeated = partial(add, action="append", default=[])
    add(
        "--machines",
        type=machines_from_text,
        metavar="3|A,B,C",
        help=tr("the number of machines, or their names"),
    )
    add(
        "--machine-table",
        type=Path,
        metavar="FILE",
        help=tr("a table of the machines, with their lengths, rooms and hours, or of their free times"),
    )
    add("--start", metavar="HH:MM", help=tr("when slot 1 begins"))
    add("--slot-minutes", type=int, metavar="N", help=tr("the length of a slot"))
    add("--end", metavar="HH:MM", help=tr("the end of the day, which caps every deadline"))
    add("--changeover-minutes", type=int, default=0, metavar="N", help=tr("the gap between slots"))
    add_repeated("--break", dest="breaks", metavar="HH:MM-HH:MM", help=tr("may be repeated"))
    add_repeated(
        "--days", metavar="DATE,DATE", help=tr("the dates of the clock, such as 2027-01-19,2027-01-21")
    )
    add("--zone", metavar="NAME", help=tr("the time zone of calendars, such as Europe/London"))
    add(
        "--first-day",
        metavar="DATE",
        help=tr("in place of a clock: a slot is a working day, from this one on"),
    )
    add_repeated(
        "--holiday",
        dest="holidays",
        metavar="DATE[/DATE]",
        help=tr("a day off, or a range of them; may be repeated"),
    )
    add("--date-order", choices=DATE_ORDERS, help=tr("whether 04/05/2027 has its day or its month first"))
    add_repeated(
        "--column",
        dest="columns",
        type=_heading_and_role,
        metavar="HEADING=ROLE",
        help=tr("what a column is: {roles}; may be repeated", roles=", ".join(ROLES)),
    )
    add("--encoding", metavar="NAME", help=tr("such as utf-8 or windows-1251 (default: detected)"))
    add(
        "--sheet",
        metavar="NAME|N",
        help=tr("a workbook's sheet (default: detected), or a shop file's N-th instance"),
    )


def interpret(parser: ArgumentParser, args: Namespace) -> None:
    """Turn what was typed into what `load` takes. `args.remarks` gets whatever was not taken as typed."""
    args.remarks = []
    args.clock = _clock(parser, args)
    _spell_out_dates(args)
    args.columns = dict(args.columns)


def any_is_given(args: Namespace) -> bool:
    return args.zone is not None or any(getattr(args, name) for name in _ARGUMENTS_OF_LOAD)


def load(path: Path, args: Namespace) -> Instance:
    instance = solver.load(path, **{name: getattr(args, name) for name in _ARGUMENTS_OF_LOAD})
    if args.zone is None:
        return instance
    with located("--zone"):
        if instance.clock is None:
            raise InputError(tr("a zone needs a clock: give --start and --slot-minutes too"))
        return replace(instance, clock=replace(instance.clock, zone=args.zone))


def _heading_and_role(text: str) -> tuple[str, str]:
    """Split HEADING=ROLE at its last =. A heading may have one too, as "Priority (1 = highest)" has."""
    heading, _, role = text.rpartition("=")
    if not heading.strip():
        raise ArgumentTypeError(tr('write a heading and its role, such as "Ends=deadline"'))
    return heading, role


def _clock(parser: ArgumentParser, args: Namespace) -> Clock | None:
    has_times = any(each is not None for each in (args.start, args.slot_minutes, args.end))
    if not (has_times or args.changeover_minutes or args.breaks):
        return None
    if args.start is None or args.slot_minutes is None:
        parser.error(tr("a clock needs both --start and --slot-minutes"))
    clock = Clock(args.start, args.slot_minutes, end=args.end, changeover_minutes=args.changeover_minutes)
    readings = {typed: read_time(typed, clock) for typed in args.breaks}
    args.remarks += [f"--break: {reading.remark}" for reading in readings.values() if reading.remark]
    return replace(clock, breaks=[each.text if each.remark else typed for typed, each in readings.items()])


def _spell_out_dates(args: Namespace) -> None:
    """Rewrite the dates as files hold them, which `load` needs. They may be typed as in a list."""

    def spelt_out(option: str, text: str) -> str:
        with located(option):
            try:
                return read_time(text, None, args.date_order).text
            except AmbiguousDateError as error:
                raise InputError(tr("{problem}; give --date-order dmy or mdy", problem=error)) from None

    def each_of(option: str, texts: list[str]) -> list[str]:
        return [spelt_out(option, piece) for text in texts for piece in entries(text, date.today()) or [text]]

    args.days = each_of("--days", args.days)
    args.holidays = each_of("--holiday", args.holidays)
    if args.first_day is not None:
        args.first_day = spelt_out("--first-day", args.first_day)
