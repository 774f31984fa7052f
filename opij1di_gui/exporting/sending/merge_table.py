"""Itineraries as a table for a mail merge: one row for each job or group.

The headings are never translated, since people's templates name them. Every cell is text, because Word
shows a cell that holds a time as a fraction of a day.
"""

import io
from collections.abc import Iterator

from opij1di_gui.exporting import Progress
from opij1di_gui.exporting.sending.itineraries import Itineraries, Recipient
from opij1di_solver import InputError
from opij1di_solver.formats.outputs.book import HEADING, width_for, write_cell, write_row
from opij1di_solver.formats.outputs.csv_writer import csv_bytes, inert
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import in_a_row
from opij1di_solver.text.printable import single_spaced

_FIRST_HEADINGS = ("name", "email", "date", "arrive", "first_time", "last_time", "itinerary")
_MOST_COLUMNS = 16_384
"""Of a spreadsheet."""
_ROWS_THAT_SET_WIDTHS = 200
_ROWS_THAT_WORD_SAMPLES = 8
_LONGEST_SHORT_TEXT = 255


class MergeTable:
    def __init__(self, itineraries: Itineraries) -> None:
        self._itineraries = itineraries
        # Whoever has left or is absent has no row: a mail merge must not invite them.
        self._parties = [party for party in itineraries.parties if party.asks_for_a_visit]
        self.headings = self._own_headings()
        self._note_headings = self._headings_of_notes()
        self.headings += self._note_headings.values()
        if len(self.headings) > _MOST_COLUMNS:
            message = tr("the table would have {count} columns, and a spreadsheet holds {most}")
            raise InputError(message.format(count=number(len(self.headings)), most=number(_MOST_COLUMNS)))
        self._columns = {heading: column for column, heading in enumerate(self.headings)}

    def rows(self, progress: Progress) -> Iterator[dict[int, str]]:
        """Yield, for each party, the cells that are not empty, by column."""
        for done, party in enumerate(self._parties):
            progress(done, len(self._parties))
            cells = self._cells(party).items()
            yield {
                self._columns[heading]: text for heading, text in cells if text and heading in self._columns
            }

    def full_rows(self, progress: Progress) -> Iterator[list[str]]:
        """Yield, for each party, a cell for each heading."""
        for cells in self.rows(progress):
            row = [""] * len(self.headings)
            for column, cell in cells.items():
                row[column] = cell
            yield row

    def _own_headings(self) -> list[str]:
        itineraries = self._itineraries
        parties = self._parties
        has_groups = any(party.is_group for party in parties)
        headings = [*_FIRST_HEADINGS, "status", "changes"]
        if has_groups:
            headings.append("members")
        if any(party.unplaced or not party.visits for party in parties):
            headings.append("no_place")
        if any(party.waiting for party in parties):
            headings.append("waiting_list")
        most_addresses = max((len(itineraries.addresses(party)) for party in parties), default=0)
        if most_addresses > 1:  # Some programs take only one address from a cell.
            headings += [f"email_{n}" for n in range(1, most_addresses + 1)]
        of_a_visit = ["time", "end", "machine", "room", "location", *(["for"] if has_groups else [])]
        most_visits = max((len(party.visits) for party in parties), default=0)
        return headings + [f"{each}_{n}" for n in range(1, most_visits + 1) for each in of_a_visit]

    def _headings_of_notes(self) -> dict[str, str]:
        """Return a heading for each note that no other has. Word takes "Email" and "email" for one field."""
        taken = {*self.headings, "members", "no_place", "email_1"}
        headings = {}
        for key in self._itineraries.instance.jobs.info_keys:
            heading = single_spaced(key)
            while not heading or heading.casefold().replace(" ", "_") in taken or heading.startswith("for_"):
                heading = f"note_{heading}"
            taken.add(heading.casefold().replace(" ", "_"))
            headings[key] = heading
        return headings

    def _cells(self, party: Recipient) -> dict[str, str]:
        itineraries = self._itineraries
        addresses = itineraries.addresses(party)
        cells = itineraries.facts(party) | {
            "email": ", ".join(addresses),
            "status": party.status.value,
            "members": in_a_row(party.own_names[: len(party.jobs)]),
            "no_place": "yes" if party.unplaced or not party.visits else "no",
        }
        if party.waiting:
            cells["waiting_list"] = in_a_row(itineraries.waited_for(party))
        cells |= {f"email_{n}": address for n, address in enumerate(addresses, 1)}
        for n, visit in enumerate(party.visits, 1):
            cells |= {
                f"time_{n}": itineraries.start(visit.first),
                f"end_{n}": itineraries.end(visit.last),
                f"machine_{n}": single_spaced(itineraries.instance.machines[visit.machine].name),
                f"room_{n}": itineraries.room_names[visit.room],
                f"location_{n}": itineraries.locations[visit.room],
                f"for_{n}": itineraries.own_name(party, visit.job),
            }
        return cells | {self._note_headings[key]: text for key, text in itineraries.notes(party).items()}


def as_csv(itineraries: Itineraries, progress: Progress) -> bytes:
    table = MergeTable(itineraries)
    return csv_bytes(table.headings, (map(inert, row) for row in table.full_rows(progress)))


def _safe_from_cutting(rows: list[dict[int, str]]) -> list[dict[int, str]]:
    """Pad the first rows with spaces, in each column that has a long text anywhere.

    Word's reader of workbooks takes a column's type from those rows. If they are short, it cuts all the rest.
    """
    long = {
        column
        for row in rows
        for column, cell in row.items()
        if len(cell.encode("utf-16-le")) // 2 > _LONGEST_SHORT_TEXT
    }
    for row in rows[:_ROWS_THAT_WORD_SAMPLES]:
        row |= {column: row.get(column, "").ljust(_LONGEST_SHORT_TEXT + 1) for column in long}
    return rows


def as_workbook(itineraries: Itineraries, progress: Progress) -> bytes:
    import xlsxwriter

    table = MergeTable(itineraries)
    content = io.BytesIO()
    book = xlsxwriter.Workbook(content, {"in_memory": True})
    sheet = book.add_worksheet("Itineraries")
    write_row(sheet, 0, table.headings, book.add_format(HEADING))
    sheet.freeze_panes(1, 1)
    style = book.add_format({"valign": "top", "text_wrap": True})
    widths = [width_for([heading]) for heading in table.headings]
    for line, cells in enumerate(_safe_from_cutting(list(table.rows(progress))), 1):
        for column, cell in cells.items():
            write_cell(sheet, line, column, cell, style)
            if line <= _ROWS_THAT_SET_WIDTHS:
                widths[column] = max(widths[column], width_for(cell.rstrip(" ").split("\n")))
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    book.close()
    return content.getvalue()
