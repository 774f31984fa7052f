"""What workbooks, CSV files and calendars will hold, as small tables. They come from the real writers."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, timedelta
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

from opij1di_gui.app.workers import remote
from opij1di_gui.exporting import Progress, no_progress
from opij1di_gui.exporting.outputs import CALENDARS, FolderOutput, MadeFrom, Output, Request, output_named
from opij1di_gui.exporting.sending.merge_table import MergeTable
from opij1di_solver import Instance, Result
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.text.dates import shown_date
from opij1di_solver.text.language import tr
from opij1di_solver.values import Ints

if TYPE_CHECKING:
    from icalendar import Event

MOST_ROWS = 200
_MOST_COLUMNS = 100
_MOST_CALENDARS = 3_000
_MOST_VISITS_OF_A_WORKBOOK = 50_000


class PreviewTable(NamedTuple):
    """The first rows of a sheet or a file. With no `headings`, the columns are a spreadsheet's A, B, C."""

    name: str
    headings: Sequence[str]
    rows: list[list[str]]
    is_cut: bool = False

    @classmethod
    def of(cls, name: str, headings: Sequence[str], rows: Iterable[Iterable[str]]) -> "PreviewTable":
        first = [list(islice(row, _MOST_COLUMNS)) for row in islice(rows, MOST_ROWS + 1)]
        return cls(name, headings[:_MOST_COLUMNS], first[:MOST_ROWS], len(first) > MOST_ROWS)


def preview_tables(output: Output | FolderOutput, request: Request) -> list[PreviewTable]:
    """Return a table for each sheet or calendar of an output. Call this from a background thread."""
    given = (output.name, request.instance, request.result(), request.colours)
    if remote.is_large(request.instance):
        return remote.call(_tables, *given, stop=request.stop)
    return _tables(*given, request.progress)


def _tables(
    name: str, instance: Instance, result: Result, colours: Ints | None, progress: Progress = no_progress
) -> list[PreviewTable]:
    """Make the output of this name, and read it. An output itself cannot be sent to a child process."""
    output = output_named(name)
    request = Request(instance, result, colours=colours, progress=progress)
    if isinstance(output, FolderOutput) or output.made_from is MadeFrom.DATES:
        return _of_calendars(request, output is CALENDARS)
    if output.made_from is MadeFrom.ITINERARIES:
        table = MergeTable(request.itineraries())
        return [PreviewTable.of("", table.headings, table.full_rows(progress))]
    if output.suffix == ".csv":
        rows = csv.reader(io.StringIO(output.write(request).decode("utf-8-sig"), newline=""))
        return [PreviewTable.of("", next(rows), rows)]
    return _of_workbook(output.write(request))


def is_worth_a_preview(output: Output | FolderOutput, result: Result) -> bool:
    """Would the preview come soon? That of a workbook needs all of it to be written first."""
    is_a_workbook = isinstance(output, Output) and output.made_from is MadeFrom.INSTANCE
    return not is_a_workbook or len(result.timetable.job) <= _MOST_VISITS_OF_A_WORKBOOK


def _of_workbook(content: bytes) -> list[PreviewTable]:
    import openpyxl

    def text(cell: Any) -> str:
        if cell.value is None:
            return ""
        if isinstance(cell.value, str):
            return cell.value
        return f"{cell.value:.0%}" if cell.number_format.endswith("%") else shown(cell.value)

    tables = []
    for sheet in openpyxl.load_workbook(io.BytesIO(content), read_only=True):
        rows = (map(text, row) for row in sheet.iter_rows(max_col=min(sheet.max_column, _MOST_COLUMNS)))
        tables.append(PreviewTable.of(sheet.title, (), rows))
    return tables


def _of_calendars(request: Request, one_for_each: bool) -> list[PreviewTable]:
    from opij1di_gui.exporting.sending.calendars import Calendars

    calendars = Calendars(request.itineraries())
    progress = request.progress
    named = calendars.each(progress) if one_for_each else [("", calendars.all_events(progress))]
    headings = [tr("When"), tr("Event"), tr("Where")]
    return [
        PreviewTable.of(name, headings, map(_row_of, events))
        for name, events in islice(named, _MOST_CALENDARS)
    ]


def _row_of(event: "Event") -> Iterator[str]:
    start = event.decoded("dtstart")
    yield _when(start, event.decoded("dtend", start))
    yield from (str(event.get(name, "")) for name in ("summary", "location"))


def _when(start: date, end: date) -> str:
    if isinstance(start, datetime):
        return f"{shown_date(start.date())}, {start:%H:%M}–{end:%H:%M}"
    last = max(start, end - timedelta(days=1))  # An event of whole days ends on the day after its last.
    return " – ".join(dict.fromkeys(map(shown_date, (start, last))))


def news_table(request: Request) -> PreviewTable:
    """Return the times of all who have something new since the issue, with what that is, or of everyone."""
    itineraries = request.itineraries()
    changed = itineraries.to_write_to(only_changed=True) if request.instance.issued is not None else []
    columns = {"changes": tr("What has changed")} if changed else {}
    columns["itinerary"] = tr("When and where")
    parties = changed or itineraries.to_write_to(only_changed=False)
    facts = ((party.name, itineraries.facts(party)) for party in parties)
    rows = ([name, *(own[column] for column in columns)] for name, own in facts)
    return PreviewTable.of("", [tr("Name"), *columns.values()], rows)
