"""From a path to an instance, with no questions asked."""

import os
import warnings
from collections.abc import Iterable, Mapping
from datetime import date
from pathlib import Path

from opij1di_solver import values
from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.machines import Machine
from opij1di_solver.text.errors import InputError, InputWarning, located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted
from opij1di_solver.time import dates
from opij1di_solver.time.calendar import Calendar
from opij1di_solver.time.clock import Clock
from opij1di_solver.time.date_spellings import DATE_ORDERS
from opij1di_solver.values import collection_paused


def load(
    path: str | os.PathLike[str],
    *,
    machines: int | Iterable[str | Machine] | None = None,
    clock: Clock | None = None,
    days: Iterable[str | date] = (),
    first_day: str | date | None = None,
    holidays: Iterable[str | date] = (),
    date_order: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    columns: Mapping[str, str] | None = None,
    machine_table: str | os.PathLike[str] | None = None,
) -> Instance:
    """Read a saved plan, a shop file, or a job list: CSV, TSV, xlsx, xls, ods or contest text.

    Raises `InputError`, which names the place. Whatever is not taken just as written gives an `InputWarning`.

    - `machines`: their number, or their names or `Machine`s, for a file that does not give them.
    - `clock`: a `Clock`, for a file that has no clock and no calendar.
    - `days`: the dates of the clock, whether that is the file's or `clock`. Each is a `date` or "2027-03-02".
    - `first_day`: in place of a clock, the date on which a calendar of working days begins.
    - `holidays`: dates, or ranges such as "2027-12-24/2027-12-31", to add to that calendar or the file's.
    - `date_order`: "dmy" or "mdy", for a list's dates such as 04/05/2027, if its other dates do not tell.
    - `encoding`: the name of a text's encoding, such as "windows-1251". By default it is detected.
    - `sheet`: the name of a workbook's sheet, or the number of a shop file's instance, from 1.
    - `columns`: the roles of a list's columns, by heading or letter. The others are guessed at. The roles are
      "name", "deadline", "arrival", "weight", "rank", "away", "group", "visits", "wishes", "avoids", "needs",
      "days", "free", "email", "tick", "length", "booked", "info" and "ignore".
    - `machine_table`: in place of `machines`, a file with a row for each machine, or with their free times.
      It may be the list's own workbook.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "list.csv")
    ...     _ = path.write_text("Who,Ends\\nAnn,3\\nBo,4\\n")
    ...     instance = load(path, machines=2, columns={"Who": "name", "Ends": "deadline"})
    >>> [(job.name, job.deadline) for job in instance.jobs]
    [('Ann', 3), ('Bo', 4)]
    """
    from opij1di_solver.formats.source import Source  # Whoever reads no file can spare its readers.

    options = _time_options(clock, days, first_day, holidays, date_order)
    given_roles = _checked_columns(columns)
    sheet_name = None if sheet is None else str(sheet)
    if machine_table is not None:
        if machines is not None:
            raise InputError(
                tr("a table of machines takes the place of the machines, so give only one of the two")
            )
        machines = _machines_in(Path(machine_table), options)
    with located(str(path)), collection_paused():
        source = Source.open(Path(path), encoding)
        reading = source.read(machines=machines, options=options, sheet=sheet_name, columns=given_roles)
    for note in reading.notes:
        warnings.warn(f"{path}: {note}", InputWarning, stacklevel=2)
    return reading.instance


def _machines_in(path: Path, options: TimeOptions) -> tuple[Machine, ...]:
    from opij1di_solver.formats.source import Source
    from opij1di_solver.formats.typed.machine_table import read_machines, tables_of_machines

    with located(str(path)):
        source = Source.open(path).as_list()
        notes = list(source.notes)
        machines = read_machines(tables_of_machines(source.sheets), options.for_list(), notes)
    for note in notes:
        warnings.warn(f"{path}: {note}", InputWarning, stacklevel=3)
    return machines


def _checked_columns(given: object) -> dict[str, roles.Role]:
    if given is None:
        return {}
    if not isinstance(given, Mapping):
        raise InputError(tr("columns must map headings to roles, not {value}", value=quoted(given)))
    checked = {}
    for heading, role in given.items():
        what = tr("the role of column {heading}", heading=quoted(values.text(heading, tr("a heading"))))
        checked[heading] = values.text(role, what).strip().lower()
        values.check_choice(what, checked[heading], roles.ROLES)
    return checked


def _time_options(
    clock: Clock | None, days: object, first_day: object, holidays: object, order: str | None
) -> TimeOptions:
    values.check_choice("date_order", order, DATE_ORDERS)
    days_off = tuple(str(each) for each in values.items(holidays, "holidays"))
    options = TimeOptions(clock, days=dates.date_texts(days, "days"), holidays=days_off, date_order=order)
    if first_day is None:
        return options
    if clock or options.days:
        raise InputError(tr("a calendar takes the place of a clock, so give only one of the two"))
    calendar = Calendar(dates.date_text(first_day, tr("the first day")), holidays=days_off)
    return options._replace(calendar=calendar, holidays=())
