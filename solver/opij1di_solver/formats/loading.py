"""From a path to an instance, with no questions asked."""

import os
import warnings
from collections.abc import Iterable, Mapping
from datetime import date
from pathlib import Path

from opij1di_solver.formats.disk import read_bytes
from opij1di_solver.formats.reading import Reading
from opij1di_solver.formats.time_options import NO_TIME_OPTIONS, TimeOptions
from opij1di_solver.model import values
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.machines import Machine
from opij1di_solver.model.time import dates
from opij1di_solver.model.time.calendar import Calendar
from opij1di_solver.model.time.clock import Clock
from opij1di_solver.model.time.date_spellings import DATE_ORDERS
from opij1di_solver.text.errors import InputError, InputWarning, located
from opij1di_solver.text.language import tr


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
) -> Instance:
    """Read an instance file, a shop file, or a job list: CSV, TSV, xlsx, xls, ods or contest text.

    `machines` and `clock` are for a file that does not give them, and so is `first_day`, which begins a
    calendar of working days. `days` are the dates of the clock, and `holidays` are added to the calendar,
    whichever gives it. `date_order`, "dmy" or "mdy", is for a list's dates such as 04/05/2027.

    `columns` says what a list's columns are, such as `{"Who": "name", "Ends": "deadline"}`. The roles are
    those of `--column`, and the other columns are guessed at.

    `encoding` and `sheet` override what would be detected; in a shop file, `sheet` is the number of an
    instance, from 1. Whatever is not taken exactly as written gives an `InputWarning`.
    """
    options = _time_options(clock, days, first_day, holidays, date_order)
    is_told_nothing = (
        options == NO_TIME_OPTIONS and machines is None and encoding is None and columns in (None, {})
    )
    with located(str(path)):
        reading = _as_saved(Path(path)) if is_told_nothing else None
    if reading is None:
        from opij1di_solver.formats.lists.told import checked_columns
        from opij1di_solver.formats.source import Source

        told = checked_columns(columns)
        sheet_name = None if sheet is None else str(sheet)
        with located(str(path)):
            source = Source.open(Path(path), encoding)
            reading = source.read(machines=machines, options=options, sheet=sheet_name, columns=told)
    for note in reading.notes:
        warnings.warn(f"{path}: {note}", InputWarning, stacklevel=2)
    return reading.instance


def _as_saved(path: Path) -> Reading | None:
    """An instance file as `save` writes it. The other readers take longer to load than it takes to solve."""
    from opij1di_solver.formats.native.json_reader import read_json

    if path.suffix.lower() != ".json" or not path.is_file():  # A pipe could not be read a second time.
        return None
    content = read_bytes(path)
    try:
        text = content.decode()
    except UnicodeDecodeError:
        return None
    return read_json(text) if text.startswith("{\n") else None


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
