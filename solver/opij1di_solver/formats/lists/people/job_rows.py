"""Which rows of a table count. Each that does not is named in a note."""

from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.people.namesakes import People, name_in
from opij1di_solver.formats.lists.table import extra_rows
from opij1di_solver.formats.lists.table.foreign_rows import foreign_rows
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.lists.visit_splitting import rough_parts
from opij1di_solver.formats.reading import Answer, Doubt
from opij1di_solver.formats.sheets.cells import shown, texts_in
from opij1di_solver.formats.sheets.sheet import Row, Sheet
from opij1di_solver.text.language import tr, trn
from opij1di_solver.text.phrases import listed, quoted

_LONGEST_DITTO = 10


class JobRows:
    """`rows` may still hold several for one job. If `exact`, Opij1di wrote the table, and nothing is guessed.

    `replaced` counts the earlier answers, and `left_out` the other rows below the header that give no job.
    """

    def __init__(self, sheet: Sheet, layout: ListLayout, exact: bool, date_order: str | None) -> None:
        self.sheet = sheet
        self.layout = layout
        self.exact = exact
        self.notes: list[str] = []
        self.doubts: list[Doubt] = []
        self.replaced = 0
        self.left_out = 0
        self._name_columns = layout.columns_of(roles.NAME)
        self.title = self._read_title()
        self.rows = sheet.rows[layout.first_row :]
        if not exact:
            self._drop_extra_rows()
            self._carry_names_down()
        self._drop_the_nameless()
        self.people = People(sheet, layout, self.rows)
        if not exact:
            self._drop_earlier_answers(date_order)

    def note(self, rows: list[Row], remark: str, with_names: bool = False) -> None:
        """Make one remark on these rows, if there are any."""
        if not rows:
            return
        numbers = listed([str(number) for number in sorted(row.number for row in rows)])
        if with_names and (names := dict.fromkeys(filter(None, map(self._name, rows)))):
            remark = f"{remark} ({listed([quoted(name) for name in names])})"
        self.notes.append(
            trn("row {rows}: {remark}", "rows {rows}: {remark}", len(rows), rows=numbers, remark=remark)
        )

    def note_left_out(self, rows: list[Row], remark: str, with_names: bool = False) -> None:
        self.left_out += len(rows)
        self.note(rows, remark, with_names)

    def _name(self, row: Row) -> str:
        return name_in(row, self._name_columns)

    def _leave_out(self, rows: list[Row], remark: str, with_names: bool = False) -> None:
        self.note_left_out(rows, remark, with_names)
        self._drop(rows)

    def _drop(self, rows: list[Row]) -> None:
        if numbers := {row.number for row in rows}:
            self.rows = [row for row in self.rows if row.number not in numbers]

    def _read_title(self) -> str | None:
        above = self.sheet.rows[: self.layout.top_row]
        title = None
        if above and len(above[0].cells) == 1:
            title = shown(*above.pop(0).cells.values())
        self.note(above, tr("above the table, and left out"))
        return title

    def _drop_foreign_rows(self, signatures: list[Row]) -> None:
        """Leave out what is below the table, but for totals and signatures, which are beyond doubt."""
        found = foreign_rows(self.rows, self.layout.headings(self.sheet))
        rows = [row for row in found if row not in signatures and not extra_rows.has_a_total_label(row)]
        if not rows or self.layout.takes_all_rows:
            return
        question = trn(
            "Row {rows} is unlike the table, and is left out: {text}. Is it a job?",
            "Rows {rows} are unlike the table, and are left out, beginning with {text}. Are they jobs?",
            len(rows),
            rows=listed([str(row.number) for row in rows]),
            text=quoted(shown(next(iter(rows[0].cells.values())))),
        )
        advice = tr(
            "If so, fill them in like the rows above, with no empty row between. If not, delete them."
        )
        taken = Answer(words=tr("Yes"), takes_all_rows=True)
        self.doubts.append(Doubt(question, taken, Answer(words=tr("No")), advice=advice))
        self.left_out += len(rows)
        self._drop(rows)

    def _drop_extra_rows(self) -> None:
        signatures = extra_rows.signatures_under(self.rows)
        self._drop_foreign_rows(signatures)
        if self.layout.has_header:
            if extra_rows.numbers_the_columns(self.rows):
                self._leave_out(self.rows[:1], tr("the numbers of the columns, so left out"))
            header = self.layout.headings(self.sheet)
            self._leave_out(
                [row for row in self.rows if row.cells == header], tr("the header again, so left out")
            )
        if self.layout.has_visits:
            titles = [row for row in self.rows if extra_rows.heads_a_part(row)]
            self._leave_out(titles, tr("the heading of the rows below, so left out"))
        self._leave_out(signatures, tr("a signature under the list, so left out"), with_names=True)
        self._leave_out(
            extra_rows.totals_among(self.rows, self.layout), tr("the total of the rows above, so left out")
        )

    def _carry_names_down(self) -> None:
        """Fill in a name that is written once, with a ditto mark or nothing for each further request."""
        visits = self.layout.columns_of(roles.VISITS, roles.WISHES)
        if not visits or not self._name_columns:
            return
        # An address or a time of its own speaks for somebody else, who forgot to give a name.
        own = [
            *People(self.sheet, self.layout, self.rows).telling_columns,
            *self.layout.columns_of(roles.DEADLINE),
        ]
        texts = set(texts_in(self.rows, *visits))
        lists_several = len(visits) > 1 or any(len(rough_parts(text)) > 2 or ";" in text for text in texts)
        # Looked for once among the different cells, since few lists have any.
        cells = {cell for row in self.rows for cell in row.cells.values() if isinstance(cell, str)}
        dittos = {cell for cell in cells if len(cell) <= _LONGEST_DITTO and cell.strip() in vocabulary.DITTO}
        carried = []
        for index in range(1, len(self.rows)):
            above = self.rows[index - 1]
            row = _without_dittos(self.rows[index], above, dittos) if dittos else self.rows[index]
            is_request = not lists_several and not self._name(row) and any(at in row.cells for at in visits)
            if is_request and self._name(above) and _agrees(row, above, own):
                shared = {at: above.cells[at] for at in (*self._name_columns, *own) if at in above.cells}
                row = Row(row.number, shared | row.cells)
                carried.append(row)
            self.rows[index] = row
        self.note(carried, tr("no name, so taken as a request of the one above"), with_names=True)

    def _drop_the_nameless(self) -> None:
        needed = self.layout.columns_of(roles.NAME, roles.DEADLINE)
        nameless = [row for row in self.rows if needed and row.cells.keys().isdisjoint(needed)]
        self._leave_out(nameless, tr("no name and no deadline, so left out"))

    def _drop_earlier_answers(self, date_order: str | None) -> None:
        earlier = self.people.earlier_answers(date_order)
        self.replaced = len(earlier)
        self.note(earlier, tr("replaced by a later answer"), with_names=True)
        self._drop(earlier)


def _without_dittos(row: Row, above: Row, dittos: set[str]) -> Row:
    repeated = {at: above.cells[at] for at, cell in row.cells.items() if cell in dittos and at in above.cells}
    return Row(row.number, row.cells | repeated) if repeated else row


def _agrees(row: Row, above: Row, columns: list[int]) -> bool:
    return all(row.cells[at] == above.cells.get(at) for at in columns if at in row.cells)
